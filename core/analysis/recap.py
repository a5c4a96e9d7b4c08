"""The year added up by month, by warehouse and by destination."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from decimal import Decimal
from typing import Any, NamedTuple

from core.analysis.savings import baseline_cost
from core.exact import ONE, ZERO, difference, product, total
from core.months import skipped_months
from core.plan import name_key
from core.solution import Solution, Status
from core.text import Text
from core.units import Units


@dataclass(frozen=True)
class Line:
    """`saving` counts only the months with priced actual shipments, and is None without any."""

    name: str
    cost: Decimal
    shipped: Decimal
    unmet: Decimal
    left: Decimal
    """Leftovers do not add up: a warehouse's is that of its last month, and the year's is their sum."""
    saving: Decimal | None


class Recap(NamedTuple):
    units: Units
    """The first month's, to which the other months' amounts are converted."""
    months: tuple[Line, ...]
    warehouses: tuple[Line, ...]
    destinations: tuple[Line, ...]
    year: Line
    without_plan: tuple[str, ...]
    """Infeasible months, which are left out of every figure."""
    skipped: list[Text]


def why_not_added(solutions: Sequence[Solution]) -> Text | None:
    if all(solution.status is Status.INFEASIBLE for solution in solutions):
        return Text("No month has a plan.", "Tidak ada bulan yang memiliki rencana.")
    plans = [solution.plan for solution in solutions]
    if (
        len(
            {
                (plan.maximize, plan.units.currency, not plan.units.amount, not plan.units.tariff_per)
                for plan in plans
            }
        )
        > 1
    ):
        return Text(
            "These plans cannot be added up, because they differ in their units or in what they aim for.",
            "Rencana-rencana ini tidak dapat dijumlahkan karena satuan atau sasarannya berbeda.",
        )
    return None


def recap_of(solutions: Sequence[Solution]) -> Recap:
    import pandas as pd

    units = solutions[0].plan.units
    solved = [solution for solution in solutions if solution.status is not Status.INFEASIBLE]
    # Object columns keep the decimals exact.
    lines = pd.DataFrame(
        [
            (month, axis, name_key(line.name), *vars(line).values())
            for month, solution in enumerate(solved)
            for axis in (0, 1)
            for line in _lines(solution, axis, units)
        ],
        columns=["month", "axis", "key", *(field.name for field in fields(Line))],
        dtype=object,
    )

    def by_name(axis: int) -> tuple[Line, ...]:
        groups = lines[lines["axis"] == axis].groupby("key", sort=False).indices
        table = lines[lines["axis"] == axis][[field.name for field in fields(Line)]].to_numpy()
        return tuple(
            _added(table[rows[0]][0], [Line(*row) for row in table[rows]]) for rows in groups.values()
        )

    months = tuple(
        _month(solved[month].plan.name, group) for month, group in lines.groupby("month", sort=False)
    )
    missing = tuple(s.plan.name for s in solutions if s.status is Status.INFEASIBLE)
    warehouses = by_name(0)
    year = replace(_added("", months), left=total(line.left for line in warehouses))
    skipped = skipped_months([solution.plan.name for solution in solutions])
    return Recap(units, months, warehouses, by_name(1), year, missing, skipped)


def _month(name: str, lines: Any) -> Line:
    stores, places = lines[lines["axis"] == 0], lines[lines["axis"] == 1]
    amounts = map(total, (stores["cost"], stores["shipped"], places["unmet"], stores["left"]))
    cost, shipped, unmet, left = amounts
    return Line(name, cost, shipped, unmet, left, _saving(list(stores["saving"])))


def _added(name: str, lines: Sequence[Line]) -> Line:
    return Line(
        name,
        total(line.cost for line in lines),
        total(line.shipped for line in lines),
        total(line.unmet for line in lines),
        lines[-1].left if lines else ZERO,
        _saving([line.saving for line in lines]),
    )


def _saving(savings: Sequence[Decimal | None]) -> Decimal | None:
    known = [saving for saving in savings if saving is not None]
    return total(known) if known else None


def _lines(solution: Solution, axis: int, units: Units) -> list[Line]:
    """One month's warehouses (axis 0) or destinations (axis 1)."""
    plan = solution.plan
    scale = plan.units.amount.counted_in(units.amount) if plan.units.amount and units.amount else ONE
    costs: list[list[Decimal]] = [[] for _ in range(plan.shape[axis])]
    for shipment in solution.shipments:
        costs[shipment.cell[axis]].append(shipment.cost)
    actual: list[list[Decimal]] = [[] for _ in costs]
    for cell, amount in plan.actual.items():
        actual[cell[axis]].append(product(amount, plan.tariffs[cell] or ZERO, plan.units.factor))
    priced = baseline_cost(plan) is not None
    lines = []
    names = [d.name for d in plan.destinations] if axis else [w.name for w in plan.warehouses]
    for place, name in enumerate(names):
        cost, before = total(costs[place]), total(actual[place])
        saving = difference(cost, before) if plan.maximize else difference(before, cost)
        moved = (solution.sent, solution.received)[axis][place]
        unmet, left = (solution.unmet[place], ZERO) if axis else (ZERO, solution.unused[place])
        shipped, unmet, left = (product(amount, scale) for amount in (moved, unmet, left))
        lines.append(Line(name, cost, shipped, unmet, left, saving if priced else None))
    return lines
