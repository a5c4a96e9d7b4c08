"""What a map shows, as plain data: places, and what moves between them in one month or in several."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, cached_property
from typing import NamedTuple

from core.analysis.stock import is_full
from core.exact import ZERO, difference, exactly
from core.geography.positions import Positions, place_names
from core.geography.sphere import Floats, flattened
from core.plan import Plan, Position, name_key
from core.solution import Solution, Status
from core.tariffs import Cell
from core.units import Units

Shipped = Sequence[tuple[Plan, Mapping[Cell, Decimal]]]
"""Amounts by route, with the plan that names the routes."""


@dataclass(eq=False, repr=False)
class Site:
    """Filled in by `scene_of`, and not changed afterwards. Amounts are added up over the months."""

    key: str
    name: str
    position: Position | None
    is_suggested: bool = False
    """Its position is not confirmed, so nothing is drawn to it."""
    is_warehouse: bool = False
    is_destination: bool = False
    is_transit: bool = False
    is_full: bool = False
    """At its storage limit at the end of some month."""
    sent: Decimal = ZERO
    left: Decimal = ZERO
    """At the end of the last month."""
    demand: Decimal = ZERO
    unmet: Decimal = ZERO
    supplier: int | None = None
    """The site that sends it the most."""


class Leg(NamedTuple):
    """The ends index `Scene.sites`."""

    origin: int
    target: int
    amount: Decimal
    before: Decimal

    @property
    def change(self) -> Decimal:
        return difference(self.amount, self.before)


@dataclass(frozen=True, eq=False, repr=False)
class Scene:
    sites: tuple[Site, ...]
    """Warehouses first, so that a warehouse's number also picks its colour."""
    legs: tuple[Leg, ...]
    """The largest first."""
    units: Units
    months: int
    is_solved: bool
    is_compared: bool

    @cached_property
    def placed(self) -> list[int]:
        return [number for number, site in enumerate(self.sites) if site.position]

    @cached_property
    def unplaced(self) -> list[str]:
        return [site.name for site in self.sites if not site.position]

    @cached_property
    def drawn_legs(self) -> list[Leg]:
        known = [site.position and not site.is_suggested for site in self.sites]
        return [
            leg for leg in self.legs if leg.origin != leg.target and known[leg.origin] and known[leg.target]
        ]

    @cached_property
    def points(self) -> Floats:
        """Each site flattened; not a number where it has no position."""
        return flattened([site.position or (float("nan"),) * 2 for site in self.sites])

    @cached_property
    def numbers(self) -> dict[str, int]:
        return {site.key: number for number, site in enumerate(self.sites)}


def actual_shipments(solutions: Iterable[Solution]) -> Shipped:
    return [(solution.plan, solution.plan.actual) for solution in solutions]


def planned_shipments(solutions: Iterable[Solution]) -> Shipped:
    return [(solution.plan, solution.quantities) for solution in solutions]


def can_be_added(plans: Iterable[Plan]) -> bool:
    return len({(plan.commodity, plan.units, plan.maximize) for plan in plans}) == 1


def scene_of(
    plans: Sequence[Plan],
    solutions: Sequence[Solution],
    positions: Positions,
    before: Shipped = (),
    suggested: Positions | None = None,
) -> Scene:
    """Of plans that can be added. Without solutions there are only places; with `before`, also changes."""
    solved = [solution for solution in solutions if solution.status is not Status.INFEASIBLE]
    before = before if solved else ()
    names = place_names([*plans, *(plan for plan, _ in before)])
    offered = {key: position for key, position in (suggested or {}).items() if key not in positions}
    sites = tuple(
        Site(key, name, positions.get(key) or offered.get(key), key in offered) for key, name in names.items()
    )
    numbers = {key: number for number, key in enumerate(names)}
    number_of = cache(lambda name: numbers[name_key(name)])

    def by_leg(shipped: Shipped) -> dict[tuple[int, int], Decimal]:
        amounts: dict[tuple[int, int], Decimal] = defaultdict(Decimal)
        for plan, quantities in shipped:
            for (row, column), amount in quantities.items():
                ends = number_of(plan.warehouses[row].name), number_of(plan.destinations[column].name)
                amounts[ends] += amount
        return amounts

    for plan in (*plans, *(plan for plan, _ in before)):
        for warehouse in plan.warehouses:
            site = sites[number_of(warehouse.name)]
            site.is_warehouse = True
            site.is_transit |= warehouse.transit
        for destination in plan.destinations:
            sites[number_of(destination.name)].is_destination = True
    with exactly():
        for solution in solved:
            plan = solution.plan
            for row, warehouse in enumerate(plan.warehouses):
                site = sites[number_of(warehouse.name)]
                site.sent += solution.sent[row]
                site.left = solution.unused[row]
                site.is_full |= is_full(solution, row)
            for destination, unmet in zip(plan.destinations, solution.unmet, strict=True):
                site = sites[number_of(destination.name)]
                site.demand += destination.demand
                site.unmet += unmet
        now, then = by_leg(planned_shipments(solved)), by_leg(before)
    legs = [Leg(*ends, now.get(ends, ZERO), then.get(ends, ZERO)) for ends in {**now, **then}]
    legs = sorted((leg for leg in legs if leg.amount or leg.before), key=lambda leg: leg.amount, reverse=True)
    for leg in reversed(legs):
        if leg.amount:
            sites[leg.target].supplier = leg.origin
    return Scene(
        sites, tuple(legs), plans[0].units, len(plans), is_solved=bool(solved), is_compared=bool(before)
    )
