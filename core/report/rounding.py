"""Rounding for print, such that the lines a reader adds up give the total that is printed."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from core.exact import ZERO, percent, total
from core.solution import Shipment, Solution
from core.text import common_places, rounded_to_add_up

_NEARLY_ALL = Decimal("99.9")
_NEARLY_NONE = Decimal("0.1")


def served_percent(received: Decimal, demand: Decimal) -> Decimal | None:
    """To one decimal, but never 100 for someone who is short, nor 0 for someone who gets a little."""
    share = percent(received, demand, 1)
    if share is None or received in (ZERO, demand):
        return share
    return min(max(share, _NEARLY_NONE), _NEARLY_ALL)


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
        places = solution.plan.units.money_places(every_cost)
        subtotals = rounded_to_add_up([total(group) for group in costs], places)
        lines = [
            list(zip(group, rounded_to_add_up(exact, places, subtotal), strict=True))
            for group, exact, subtotal in zip(groups, costs, subtotals, strict=True)
        ]
        return cls(places, total(subtotals), subtotals, lines, common_places(every_cost) <= places)
