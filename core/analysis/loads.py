"""Whole sacks and trucks: what the rounding adds, and shipments too small for a trip of their own."""

from collections import defaultdict
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from core import edits
from core.analysis.trials import Change, Year, book_of, change_between, tried
from core.exact import ZERO, product, total
from core.job import UNWATCHED, Job
from core.plan import Limit, Plan
from core.solution import Shipment, Solution
from core.solver import solve_book
from core.text import Text

MOST_PRICED = 20
"""Each small shipment is priced by solving again."""

_PARTS_OF_A_TRUCK = Decimal(10)


class Merger(NamedTuple):
    """A small shipment's destination served from its main warehouse instead."""

    plan: Plan
    """With the rule that brings it about."""
    change: Change
    trips: int
    """The change in that month's trips."""


class SmallShipment(NamedTuple):
    shipment: Shipment
    main: Shipment
    """The largest to the same destination; itself if there is no larger."""


def total_trips(solution: Solution) -> int:
    return sum(solution.trips(shipment.quantity) or 0 for shipment in solution.shipments)


def rounding_change(solution: Solution, year: Year = (), job: Job = UNWATCHED) -> Change | None:
    """What whole lots add to the plan without them; over the `year`, where that is planned together."""
    if solution.together and solution not in year:
        return None
    months = year if solution.together else [solution]
    unrounded = edits.changed_plans(book_of(months), lambda plan: replace(plan, lot=None))
    return change_between(solve_book(unrounded, solution.start, job), months)


def small_shipments(solution: Solution) -> list[SmallShipment]:
    """Those under a tenth of a truck: first the ones whose destination has a main warehouse."""
    if (truck := solution.plan.truck) is None:
        return []
    arriving = defaultdict(list)
    for shipment in solution.shipments:
        arriving[shipment.column].append(shipment)
    found = [
        SmallShipment(shipment, max(arriving[shipment.column], key=lambda other: other.quantity))
        for shipment in solution.shipments
        if product(shipment.quantity, _PARTS_OF_A_TRUCK) < truck
    ]
    return sorted(found, key=lambda small: (small.main is small.shipment, small.shipment.quantity))


def merger(solution: Solution, small: SmallShipment, year: Year = (), job: Job = UNWATCHED) -> Merger | Text:
    """Or why there is none.

    A minimum on the main route does it if it can, since a closed route would carry on into next month.
    """
    plan, (shipment, main) = solution.plan, small
    if main is shipment:
        return Text("no larger shipment", "tidak ada kiriman lebih besar")
    if solution.together and solution not in year:
        return Text("not worked out", "tidak dihitung")
    both, most = total((main.quantity, shipment.quantity)), plan.limit(main.cell).maximum
    if plan.limit(shipment.cell).minimum or (most is not None and most < both):
        return Text("a route rule forbids it", "terhalang aturan rute")
    minimum = {main.cell: Limit(both, most)}
    for limits in (minimum, {**minimum, shipment.cell: Limit(maximum=ZERO)}):
        ruled = edits.with_limits(plan, limits)
        other, change = tried(solution, ruled, year, job)
        if change is None:
            break
        if shipment.cell not in other.quantities:
            return Merger(ruled, change, total_trips(other) - total_trips(solution))
    return Text("stock or rules forbid it", "terhalang stok atau aturan")


def with_merger(plan: Plan, merged: Merger) -> Plan:
    """For the plan as it is typed, without the stock that solving carried into it."""
    return replace(plan, limits=merged.plan.limits)
