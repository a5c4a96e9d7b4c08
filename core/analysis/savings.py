"""The optimum beside the office's own shipments, told honestly."""

from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

from core.exact import ZERO, difference, percent, product, quotient, total
from core.job import UNWATCHED, Job
from core.plan import Destination, Plan, Shortage
from core.solution import Solution
from core.solver import solve
from core.tariffs import Cell
from core.text import Text, listing


class RouteChange(NamedTuple):
    cell: Cell
    before: Decimal
    after: Decimal


@dataclass(frozen=True)
class Savings:
    baseline_cost: Decimal
    baseline_shipped: Decimal
    saving: Decimal
    """Positive when the optimum is better: cheaper, or more profitable when maximising."""
    differing: tuple[int, ...]
    """The destinations that receive another amount than the office sent them."""
    like_for_like: Decimal | None
    """The saving for the very same deliveries; None if the plan's stock and rules do not allow them."""
    changes: tuple[RouteChange, ...]


def baseline_cost(plan: Plan) -> Decimal | None:
    """The price of the office's own shipments; None without any, or if one has no tariff."""
    priced = [(amount, plan.tariffs[cell]) for cell, amount in plan.actual.items() if amount]
    costs = [product(amount, tariff, plan.units.factor) for amount, tariff in priced if tariff is not None]
    return total(costs) if costs and len(costs) == len(priced) else None


def unpriced_warning(plan: Plan) -> Text | None:
    routes = [
        plan.route_name(c) for c, amount in sorted(plan.actual.items()) if amount and plan.tariffs.missing[c]
    ]
    if not routes:
        return None
    return Text(
        "The actual shipments cannot be priced, since there is no tariff for {routes}.",
        "Realisasi tidak dapat dihitung biayanya karena tidak ada tarif untuk {routes}.",
        routes=listing(routes, most=3),
    )


def find_savings(solution: Solution, job: Job = UNWATCHED) -> Savings | None:
    plan, baseline = solution.plan, baseline_cost(solution.plan)
    if baseline is None or solution.total_cost is None:
        return None
    delivered = plan.actual_totals[1]
    differing = tuple(
        column for column, amount in enumerate(delivered) if amount != solution.received[column]
    )
    same = _cost_of_deliveries(plan, delivered, job) if differing else solution.total_cost
    return Savings(
        baseline,
        total(delivered),
        _gain(plan, baseline, solution.total_cost),
        differing,
        None if same is None else _gain(plan, baseline, same),
        tuple(
            RouteChange(cell, plan.actual.get(cell, ZERO), solution.quantities.get(cell, ZERO))
            for cell in sorted({*plan.actual, *solution.quantities})
            if plan.actual.get(cell, ZERO) != solution.quantities.get(cell, ZERO)
        ),
    )


def cost_per_unit(cost: Decimal, shipped: Decimal) -> Decimal | None:
    return quotient(cost, shipped, 2) if shipped else None


def savings_sentences(solution: Solution, savings: Savings) -> list[Text]:
    plan = solution.plan
    sentences = [
        Text(
            "Against the actual shipments, this plan {verdict}.",
            "Dibandingkan realisasi, rencana ini {verdict}.",
            verdict=_verdict(plan, savings.saving, savings.baseline_cost),
        )
    ]
    if not savings.differing:
        return [
            *sentences,
            Text("Both deliver the same to everyone.", "Jumlah yang diterima tiap tujuan sama."),
        ]
    sentences.append(
        Text(
            "The two are not like for like: they deliver different amounts to {names}.",
            "Keduanya tidak sebanding: jumlah yang diterima {names} berbeda.",
            names=listing([plan.destinations[column].name for column in savings.differing], most=4),
        )
    )
    if savings.like_for_like is None:
        fair = Text(
            "The very same deliveries cannot be made with this plan's stock and rules.",
            "Pengiriman yang persis sama tidak dapat dipenuhi dengan persediaan dan aturan rencana ini.",
        )
    else:
        fair = Text(
            "For the very same deliveries, the best plan {verdict}.",
            "Untuk pengiriman yang persis sama, rencana terbaik {verdict}.",
            verdict=_verdict(plan, savings.like_for_like, savings.baseline_cost),
        )
    return [*sentences, fair]


def _gain(plan: Plan, before: Decimal, after: Decimal) -> Decimal:
    return difference(after, before) if plan.maximize else difference(before, after)


def _verdict(plan: Plan, gain: Decimal, baseline: Decimal) -> Text:
    if not gain:
        return Text("comes to the same total", "menghasilkan total yang sama")
    size = plan.units.money(gain.copy_abs())
    if (share := percent(gain.copy_abs(), baseline.copy_abs())) is not None:
        size = Text("{money} ({share}%)", "{money} ({share}%)", money=size, share=share)
    if plan.maximize and gain > 0:
        return Text("earns {size} more", "lebih untung {size}", size=size)
    if plan.maximize:
        return Text("earns {size} less", "kurang untung {size}", size=size)
    if gain > 0:
        return Text("saves {size}", "menghemat {size}", size=size)
    return Text("costs {size} more", "lebih mahal {size}", size=size)


def _cost_of_deliveries(plan: Plan, delivered: tuple[Decimal, ...], job: Job) -> Decimal | None:
    names = (destination.name for destination in plan.destinations)
    exact = replace(
        plan,
        destinations=tuple(map(Destination, names, delivered)),
        shortage=Shortage.CHEAPEST,
        min_service=Decimal(100),
        preferred=(),
    )
    return solve(exact, job=job).total_cost
