"""One commodity's year added up by month, by warehouse and by destination."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from decimal import Decimal
from typing import NamedTuple

from core.analysis.savings import actual_deliveries, arrival_costs, baseline_cost, delivering_the_actual
from core.analysis.stock import charge, movements
from core.analysis.trials import Year, book_of, gain, in_unit
from core.exact import ZERO, difference, exactly, product, tidy, total
from core.frozen import frozen
from core.job import UNWATCHED, Job
from core.months import skipped_months
from core.plan import name_key
from core.solution import Solution, Status
from core.solver import solve, solve_book
from core.text import Text
from core.units import Mass, Units


@frozen
class Line:
    name: str
    cost: Decimal = ZERO
    shipped: Decimal = ZERO
    """What reaches demand, so that nothing counts twice for passing through."""
    unmet: Decimal = ZERO
    left: Decimal = ZERO
    """Leftovers do not add up: a warehouse's is that of its last month, and the year's is their sum."""
    saving: Decimal | None = None
    """On the actual, for the very same deliveries. None where no month has such a figure."""
    handling: Decimal = ZERO
    storage: Decimal = ZERO
    opening: Decimal = ZERO
    """Of the first month."""
    added: Decimal = ZERO
    arrived: Decimal = ZERO
    passed_on: Decimal = ZERO

    @property
    def transport(self) -> Decimal:
        return difference(self.cost, total((self.handling, self.storage)))

    @property
    def lapsed(self) -> Decimal:
        """What earlier months left and the next did not open with."""
        came, went = (self.opening, self.added, self.arrived), (self.passed_on, self.shipped, self.left)
        return difference(total(came), total(went))


class Recap(NamedTuple):
    units: Units
    """The first month's, to which the other months' amounts are converted."""
    months: tuple[Line, ...]
    warehouses: tuple[Line, ...]
    """Each with the transport and handling of what it sends, and its own storage."""
    destinations: tuple[Line, ...]
    """Each with the transport and handling of what arrives there. Storage belongs to none of them."""
    year: Line
    without_plan: tuple[str, ...]
    """Infeasible months, which are left out of every figure."""
    skipped: list[Text]
    unmatched: tuple[str, ...]
    """Months whose actual deliveries cannot be planned, and which so have no saving."""


_SUMMED = [field.name for field in fields(Line) if field.name not in ("name", "left", "saving", "opening")]


def by_commodity(solutions: Sequence[Solution]) -> dict[str, list[Solution]]:
    years = defaultdict(list)
    for solution in solutions:
        years[solution.plan.commodity].append(solution)
    return dict(years)


def why_money_not_added(solutions: Sequence[Solution]) -> Text | None:
    if all(solution.status is Status.INFEASIBLE for solution in solutions):
        return Text("No month has a plan.", "Tidak ada bulan yang memiliki rencana.")
    return _UNLIKE if len({(s.plan.maximize, s.plan.units.currency) for s in solutions}) > 1 else None


def why_not_added(year: Year) -> Text | None:
    units = [(solution.plan.commodity, solution.plan.units) for solution in year]
    kinds = {(what, not u.amount, u.amount is Mass.LITRE, not u.tariff_per) for what, u in units}
    return why_money_not_added(year) or (_UNLIKE if len(kinds) > 1 else None)


_UNLIKE = Text(
    "These plans cannot be added up, because they differ in their units or in what they aim for.",
    "Rencana-rencana ini tidak dapat dijumlahkan karena satuan atau sasarannya berbeda.",
)


def recap_of(year: Year, job: Job = UNWATCHED, *, with_savings: bool = True) -> Recap:
    """Savings may need the months solved again."""
    units, months, unmatched = year[0].plan.units, [], []
    places: tuple[dict[str, list[Line]], ...] = (defaultdict(list), defaultdict(list))
    actuals = [
        baseline_cost(s.plan) if with_savings and not s.plan.actual_from_solver else None for s in year
    ]
    alikes = _like_the_actual(year, [cost is not None for cost in actuals], job)
    for solution, baseline, alike in zip(year, actuals, alikes, strict=True):
        job.check()
        if solution.total_cost is None:
            continue
        plan, saving = solution.plan, None
        if baseline is not None and alike and alike.total_cost is not None:
            saving = gain(plan, baseline, alike.total_cost)
        elif baseline is not None:
            unmatched.append(plan.name)
        stores = list(_warehouses(solution, units))
        for lines, new in zip(
            places, (stores, _destinations(solution, None if saving is None else alike, units)), strict=True
        ):
            for line in new:
                lines[name_key(line.name)].append(line)
        unmet = product(solution.total_unmet, in_unit(plan, units))
        months.append(replace(_across(plan.name, stores), unmet=unmet, saving=saving))
    warehouses, destinations = (
        tuple(_over_time(each[0].name, each) for each in lines.values()) for lines in places
    )
    stock = _across("", warehouses)
    return Recap(
        units,
        tuple(months),
        warehouses,
        destinations,
        replace(_over_time("", months), opening=stock.opening, left=stock.left),
        tuple(solution.plan.name for solution in year if solution.status is Status.INFEASIBLE),
        skipped_months([solution.plan.name for solution in year]),
        tuple(unmatched),
    )


def _like_the_actual(year: Year, priced: list[bool], job: Job) -> Sequence[Solution | None]:
    """The best plans that deliver what the office did, with stock carried from one such plan to the next."""
    if year[0].together and not all(priced):  # Cost could move to a month that is not compared.
        return [None] * len(year)
    differs = [
        known and actual_deliveries(s.plan) != s.delivered for s, known in zip(year, priced, strict=True)
    ]
    if not any(differs):
        return year
    if not year[0].linked:
        pairs = zip(year, differs, strict=True)
        return [solve(delivering_the_actual(s.plan), job=job) if unlike else s for s, unlike in pairs]
    months = [month for month, known in enumerate(priced) if known]
    while True:
        alike = [
            replace(s, plan=delivering_the_actual(s.plan)) if m in months else s for m, s in enumerate(year)
        ]
        found = solve_book(book_of(alike), job=job)
        failed = next((month for month in months if found[month].total_cost is None), None)
        if failed is None or year[0].together:
            return [solution if month in months else None for month, solution in enumerate(found)]
        months.remove(failed)  # Left without a plan, it would hand all its stock to the next.


def _over_time(name: str, lines: Sequence[Line]) -> Line:
    savings = [line.saving for line in lines if line.saving is not None]
    with exactly():
        sums = {field: tidy(sum((getattr(line, field) for line in lines), ZERO)) for field in _SUMMED}
    opening, left = (lines[0].opening, lines[-1].left) if lines else (ZERO, ZERO)
    return Line(name, left=left, opening=opening, saving=total(savings) if savings else None, **sums)


def _across(name: str, lines: Sequence[Line]) -> Line:
    opening, left = total(line.opening for line in lines), total(line.left for line in lines)
    return replace(_over_time(name, lines), opening=opening, left=left)


def route_costs(solution: Solution, axis: int) -> tuple[list[Decimal], list[Decimal]]:
    """Transport and handling together, and handling alone, by warehouse (axis 0) or destination (axis 1)."""
    plan = solution.plan
    both, handling = [ZERO] * plan.shape[axis], [ZERO] * plan.shape[axis]
    with exactly():
        for shipment in solution.shipments:
            line, rate = shipment.cell[axis], plan.destinations[shipment.column].handling_cost
            extra = charge(plan, shipment.quantity, rate) if rate else ZERO
            both[line] += shipment.cost + extra
            handling[line] += extra
    return both, handling


def _warehouses(solution: Solution, units: Units) -> Iterator[Line]:
    plan = solution.plan
    scale, (costs, handling) = in_unit(plan, units), route_costs(solution, 0)
    for row, (warehouse, moved) in enumerate(zip(plan.warehouses, movements(solution), strict=True)):
        opening, added, arrived, passed_on, shipped, left = (product(amount, scale) for amount in moved)
        storage = charge(plan, moved.closing, warehouse.storage_cost)
        cost = total((costs[row], storage))
        yield Line(
            warehouse.name,
            cost,
            shipped,
            ZERO,
            left,
            None,
            handling[row],
            storage,
            opening,
            added,
            arrived,
            passed_on,
        )


def _destinations(solution: Solution, alike: Solution | None, units: Units) -> Iterator[Line]:
    """In a network a saving cannot be told by destination, since legs and storage serve several."""
    plan = solution.plan
    scale, (costs, handling) = in_unit(plan, units), route_costs(solution, 1)
    savings: Sequence[Decimal | None] = [None] * plan.shape[1]
    if alike and not plan.is_network:
        pairs = zip(arrival_costs(plan, plan.actual), route_costs(alike, 1)[0], strict=True)
        savings = [gain(plan, before, after) for before, after in pairs]
    for column, destination in enumerate(plan.destinations):
        shipped, unmet = (product(amounts[column], scale) for amounts in (solution.delivered, solution.unmet))
        yield Line(destination.name, costs[column], shipped, unmet, ZERO, savings[column], handling[column])
