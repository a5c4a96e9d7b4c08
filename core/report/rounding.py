"""Rounding for print, such that the lines a reader adds up give the total that is printed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from core.exact import PLACES, ZERO, percent, places_of, rounded, scaled, total, unscaled
from core.solution import Shipment, Solution

_NEARLY_ALL = Decimal("99.9")
_NEARLY_NONE = Decimal("0.1")


def common_places(values: Iterable[Decimal]) -> int:
    """Enough decimals to show every value exactly, with the points in line."""
    return max(map(places_of, values), default=0)


def money_places(values: Iterable[Decimal], currency: str) -> int:
    """Money has no decimals or two. Figures with no currency may be small, so they keep more."""
    needed = common_places(values)
    return (2 if needed else 0) if currency else min(needed, PLACES)


def served_percent(received: Decimal, demand: Decimal) -> Decimal | None:
    """To one decimal, but never 100 for someone who is short, nor 0 for someone who gets a little."""
    share = percent(received, demand, 1)
    if share is None or received in (ZERO, demand):
        return share
    return min(max(share, _NEARLY_NONE), _NEARLY_ALL)


def rounded_to_add_up(values: Sequence[Decimal], places: int, target: Decimal | None = None) -> list[Decimal]:
    """Each value goes down or up, largest remainders up, until the sum is `target`.

    The target is their exact sum rounded either way; by default, to the nearest.
    """
    exact_places = common_places(values)
    if exact_places <= places:
        return list(values)
    if target is None:
        target = rounded(total(values), places)
    parts = [divmod(scaled(value, exact_places), 10 ** (exact_places - places)) for value in values]
    missing = scaled(target, places) - sum(floor for floor, _ in parts)
    raised = set(sorted(range(len(parts)), key=lambda line: -parts[line][1])[:missing])
    return [unscaled(floor + (line in raised), places) for line, (floor, _) in enumerate(parts)]


@dataclass(frozen=True)
class PrintedCosts:
    """One rounding of a solution's costs, so that every page shows the same figure for a shipment."""

    places: int
    total: Decimal
    subtotals: Sequence[Decimal]
    lines: Sequence[Sequence[tuple[Shipment, Decimal]]]
    """For each warehouse, its shipments with their printed costs."""
    is_exact: bool

    @classmethod
    def of(cls, solution: Solution) -> "PrintedCosts":
        groups: list[list[Shipment]] = [[] for _ in solution.plan.warehouses]
        for shipment in solution.shipments:
            groups[shipment.row].append(shipment)
        costs = [[shipment.cost for shipment in group] for group in groups]
        every_cost = [shipment.cost for shipment in solution.shipments]
        places = money_places(every_cost, solution.plan.units.currency)
        subtotals = rounded_to_add_up([total(group) for group in costs], places)
        lines = [
            list(zip(group, rounded_to_add_up(exact, places, subtotal), strict=True))
            for group, exact, subtotal in zip(groups, costs, subtotals, strict=True)
        ]
        return cls(places, total(subtotals), subtotals, lines, common_places(every_cost) <= places)
