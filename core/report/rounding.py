"""Rounding for print, such that the lines a reader adds up give the total that is printed."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from core.analysis.recap import route_costs, why_money_not_added
from core.analysis.stock import charge
from core.exact import ZERO, total
from core.frozen import frozen
from core.report.blocks import Number
from core.solution import Shipment, Solution
from core.text import rounded_to_add_up
from core.units import Units


class Sum(NamedTuple):
    """A sum of money as it is and as it is printed."""

    exact: Decimal
    printed: Decimal
    places: int
    padded: bool
    """A currency shows its cents even when there are none."""

    @classmethod
    def of(cls, values: Sequence[Decimal], units: Units) -> "Sum":
        """The total of a column, to the nearest."""
        printed, places = units.money_column(values)
        return cls(total(values), total(printed), places, bool(units.currency))

    def split(self, parts: Sequence[Decimal]) -> "list[Sum]":
        """Parts whose exact sum is this one, each rounded down or up so that the printed ones add up too."""
        printed = rounded_to_add_up(parts, self.places, self.printed)
        return [Sum(*pair, self.places, self.padded) for pair in zip(parts, printed, strict=True)]

    def number(self, prefix: str = "") -> Number:
        return Number(self.printed, self.places if self.padded else None, prefix, exact=self.exact)


def added(sums: Sequence[Sum]) -> Sum:
    return sums[0]._replace(exact=total(s.exact for s in sums), printed=total(s.printed for s in sums))


def can_add_money(solutions: Sequence[Solution]) -> bool:
    return why_money_not_added(solutions) is None


class Kinds(NamedTuple):
    transport: Sum
    handling: Sum
    storage: Sum


@frozen
class PrintedCosts:
    """One rounding of a solution's costs, so that every page shows the same figure for a shipment."""

    solution: Solution
    total: Sum
    kinds: Kinds
    warehouses: Sequence[Kinds]
    """Each with the transport and handling of what it sends, and its own storage, as in the recap."""
    lines: Sequence[Sequence[tuple[Shipment, Sum]]]
    """For each warehouse, its shipments with their costs."""

    @classmethod
    def of_each(cls, solutions: Sequence[Solution]) -> "list[PrintedCosts]":
        """For one month's commodities, whose totals add up to the month's if their money is of one kind."""
        if len(solutions) > 1 and not can_add_money(solutions):
            return [cls.of_each([solution])[0] for solution in solutions]
        units = solutions[0].plan.units
        totals = [solution.total_cost or ZERO for solution in solutions]
        whole = Sum.of(totals, units)
        if not units.currency:  # Lines may have decimals that their total has not.
            every = [*totals, *(shipment.cost for s in solutions for shipment in s.shipments)]
            places = units.money_places(every)
            whole = whole._replace(printed=total(rounded_to_add_up(totals, places)), places=places)
        return [cls._shared_out(*pair) for pair in zip(solutions, whole.split(totals), strict=True)]

    @classmethod
    def _shared_out(cls, solution: Solution, whole: Sum) -> "PrintedCosts":
        plan = solution.plan
        groups: list[list[Shipment]] = [[] for _ in plan.warehouses]
        for shipment in solution.shipments:
            groups[shipment.row].append(shipment)
        kinds = Kinds(
            *whole.split([solution.transport_cost or ZERO, solution.handling_cost, solution.storage_cost])
        )
        transport = kinds.transport.split([total(shipment.cost for shipment in group) for group in groups])
        stored = zip(plan.warehouses, solution.unused, strict=True)
        storage = kinds.storage.split([charge(plan, left, w.storage_cost) for w, left in stored])
        handling = kinds.handling.split(route_costs(solution, 0)[1])
        lines = [
            list(zip(group, subtotal.split([shipment.cost for shipment in group]), strict=True))
            for group, subtotal in zip(groups, transport, strict=True)
        ]
        return cls(solution, whole, kinds, list(map(Kinds, transport, handling, storage)), lines)
