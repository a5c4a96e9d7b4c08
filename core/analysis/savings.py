"""The optimum beside the office's own shipments. Only the same deliveries at less cost are a saving."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from core.analysis.stock import charge
from core.analysis.trials import delivering, gain
from core.exact import ZERO, difference, percent, product, quotient, scaled, total
from core.job import UNWATCHED, Job
from core.plan import Plan
from core.solution import Solution
from core.solver import solve
from core.tariffs import Cell
from core.text import Text, listing


class RouteChange(NamedTuple):
    cell: Cell
    before: Decimal
    after: Decimal


class Savings(NamedTuple):
    baseline_cost: Decimal
    baseline_shipped: Decimal
    differing: tuple[int, ...]
    """The destinations that receive another amount than the office sent them."""
    like_for_like: Decimal | None
    """The saving for the very same deliveries, or the added profit. None if they cannot be planned."""
    changes: tuple[RouteChange, ...]


def actual_label(plan: Plan) -> Text:
    """As a heading."""
    if plan.actual_from_solver:
        return Text("Solver's last answer", "Jawaban terakhir Solver")
    return Text("Actual", "Realisasi")


def actual_name(plan: Plan) -> Text:
    """Within a sentence."""
    if plan.actual_from_solver:
        return Text("Solver's last answer", "jawaban terakhir Solver")
    return Text("the actual", "realisasi")


def actual_deliveries(plan: Plan) -> tuple[Decimal, ...]:
    """A transit place is taken to have served its own demand from what it did not send on."""
    sent, received = plan.actual_totals
    delivered = list(received)
    for row, column in plan.transit.items():
        left = difference(total((plan.warehouses[row].held, received[column])), sent[row])
        delivered[column] = min(max(left, ZERO), plan.destinations[column].demand)
    return tuple(delivered)


def baseline_cost(plan: Plan) -> Decimal | None:
    """The price of the office's own shipments; None without any, or if one has no tariff."""
    if not any(plan.actual.values()) or _unpriced(plan):
        return None
    costs = list(arrival_costs(plan, plan.actual))
    if plan.is_network:
        (sent, received), delivered = plan.actual_totals, actual_deliveries(plan)
        for row, warehouse in enumerate(plan.warehouses):
            column = plan.transit.get(row)
            kept = ZERO if column is None else difference(received[column], delivered[column])
            left = difference(total((warehouse.held, kept)), sent[row])
            costs.append(charge(plan, max(left, ZERO), warehouse.storage_cost))
    return total(costs)


def arrival_costs(plan: Plan, amounts: Mapping[Cell, Decimal]) -> list[Decimal]:
    """Transport and handling of those shipments, by destination."""
    costs = [ZERO] * plan.shape[1]
    for cell, amount in amounts.items():
        transport = product(amount, plan.tariffs[cell] or ZERO, plan.units.factor)
        handling = charge(plan, amount, plan.destinations[cell[1]].handling_cost)
        costs[cell[1]] = total((costs[cell[1]], transport, handling))
    return costs


def unpriced_warning(plan: Plan) -> Text | None:
    if not (cells := _unpriced(plan)):
        return None
    whose = Text("The actual shipments", "Realisasi")
    return Text(
        "{whose} cannot be priced, since there is no tariff for {routes}.",
        "{whose} tidak dapat dihitung biayanya karena tidak ada tarif untuk {routes}.",
        whose=actual_label(plan) if plan.actual_from_solver else whose,
        routes=listing([plan.route_name(cell) for cell in sorted(cells)], most=3),
    )


def delivering_the_actual(plan: Plan) -> Plan:
    """Without its lot size, if what the office delivered is not in whole lots."""
    amounts = actual_deliveries(plan)
    in_lots = plan.lot is not None and not any(scaled(amount) % scaled(plan.lot) for amount in amounts)
    return replace(delivering(plan, amounts), lot=plan.lot if in_lots else None)


def find_savings(solution: Solution, job: Job = UNWATCHED) -> Savings | None:
    plan, baseline = solution.plan, baseline_cost(solution.plan)
    if baseline is None or solution.total_cost is None:
        return None
    delivered = actual_deliveries(plan)
    differing = tuple(
        column for column, amount in enumerate(delivered) if amount != solution.delivered[column]
    )
    same: Decimal | None = solution.total_cost
    if solution.together:
        same = None
    elif differing:
        same = solve(delivering_the_actual(plan), job=job).total_cost
    return Savings(
        baseline,
        total(delivered),
        differing,
        None if same is None else gain(plan, baseline, same),
        tuple(
            RouteChange(cell, plan.actual.get(cell, ZERO), solution.quantities.get(cell, ZERO))
            for cell in sorted({*plan.actual, *solution.quantities})
            if plan.actual.get(cell, ZERO) != solution.quantities.get(cell, ZERO)
        ),
    )


def cost_per_unit(cost: Decimal, shipped: Decimal) -> Decimal | None:
    return quotient(cost, shipped, 2) if shipped else None


def savings_sentences(solution: Solution, savings: Savings) -> list[Text]:
    plan, baseline = solution.plan, savings.baseline_cost
    is_saving = not savings.differing and not solution.together
    sentences = [
        Text(
            "Against {other}, this plan {verdict}.",
            "Dibandingkan {other}, rencana ini {verdict}.",
            other=actual_name(plan),
            verdict=verdict(
                plan, gain(plan, baseline, solution.total_cost or ZERO), baseline, is_saving=is_saving
            ),
        )
    ]
    if savings.differing:
        names = [plan.destinations[column].name for column in savings.differing]
        sentences.append(
            unlike_deliveries(plan, names, difference(solution.total_shipped, savings.baseline_shipped))
        )
    else:
        sentences.append(SAME_DELIVERIES)
    if solution.together:
        return [*sentences, ONE_OF_SEVERAL]
    if not savings.differing:
        return sentences
    if savings.like_for_like is None:
        impossible = Text(
            "The very same deliveries cannot be made with this plan's stock and rules.",
            "Pengiriman yang persis sama tidak dapat dipenuhi dengan persediaan dan aturan rencana ini.",
        )
        return [*sentences, impossible]
    unrounded = plan.lot is not None and delivering_the_actual(plan).lot is None
    fair = Text(
        "For the very same deliveries{how}, the best plan {verdict}.",
        "Untuk pengiriman yang persis sama{how}, rencana terbaik {verdict}.",
        how=Text(", without rounding to whole sacks", ", tanpa pembulatan ke karung utuh")
        if unrounded
        else "",
        verdict=verdict(plan, savings.like_for_like, baseline, is_saving=True),
    )
    return [*sentences, fair]


SAME_DELIVERIES = Text("Both deliver the same to everyone.", "Jumlah yang diterima tiap tujuan sama.")
ONE_OF_SEVERAL = Text(
    "The months are planned together, so one month's difference is not a saving: others may make up for it.",
    "Bulan-bulan direncanakan bersama, jadi selisih satu bulan bukan penghematan: bulan lain dapat "
    "mengimbanginya.",
)


def unlike_deliveries(plan: Plan, names: list[str], more: Decimal) -> Text:
    if not more:
        return Text(
            "The two are not like for like: they deliver different amounts to {names}.",
            "Keduanya tidak sebanding: jumlah yang diterima {names} berbeda.",
            names=listing(names, most=4),
        )
    return Text(
        "The two are not like for like: this plan delivers {change}, and the amounts for {names} differ.",
        "Keduanya tidak sebanding: rencana ini mengirim {change}, dan jumlah yang diterima {names} berbeda.",
        change=more_or_less(plan, more),
        names=listing(names, most=4),
    )


def more_or_less(plan: Plan, change: Decimal) -> Text:
    amount = plan.units.quantity(change.copy_abs())
    if change > 0:
        return Text("{amount} more", "{amount} lebih banyak", amount=amount)
    return Text("{amount} less", "{amount} lebih sedikit", amount=amount)


def verdict(plan: Plan, gained: Decimal, baseline: Decimal, *, is_saving: bool) -> Text:
    if not gained:
        return Text("comes to the same total", "menghasilkan total yang sama")
    size = plan.units.money(gained.copy_abs())
    if share := percent(gained.copy_abs(), baseline.copy_abs()):
        size = Text("{money} ({share}%)", "{money} ({share}%)", money=size, share=share)
    if plan.maximize and gained > 0:
        return Text("earns {size} more", "lebih untung {size}", size=size)
    if plan.maximize:
        return Text("earns {size} less", "kurang untung {size}", size=size)
    if gained < 0:
        return Text("costs {size} more", "lebih mahal {size}", size=size)
    if is_saving:
        return Text("saves {size}", "menghemat {size}", size=size)
    return Text("costs {size} less", "biayanya lebih rendah {size}", size=size)


def _unpriced(plan: Plan) -> list[Cell]:
    return [cell for cell, amount in plan.actual.items() if amount and plan.tariffs.missing[cell]]
