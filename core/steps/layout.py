"""One month of the engine's tableau, in the plan's own names and numbers.

A cell here is a cell that is shown. The engine's own cells, which differ in a network, are called inner.
"""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import cached_property

from core.exact import scaled, unscaled
from core.plan import Plan
from core.solver.answer import money_of
from core.solver.margins import down_to, lot_of, up_to
from core.solver.starts.iapc import Penalties
from core.solver.tableau import Grid, Tableau
from core.solver.trace import Allocation
from core.tariffs import Cell
from core.text import Text, join


class Layout:
    """A plain plan's grid as it is. Rows and columns beyond the plan's own are the dummies."""

    def __init__(self, plan: Plan, tableau: Tableau) -> None:
        self.plan = plan
        self.tableau = tableau
        self.shape = tableau.rows, tableau.columns
        self.places = plan.tariffs.places
        """The decimals of the engine's costs."""

    @cached_property
    def margins(self) -> list[int]:
        """Of each row, then each column."""
        margins = self.tableau.supply + self.tableau.demand
        for (row, column), minimum in self.tableau.minimums.items():
            margins[row] += minimum
            margins[self.shape[0] + column] += minimum
        return margins

    @property
    def has_minimums(self) -> bool:
        """Some routes carry an amount before the start begins."""
        return any(limit.minimum for limit in self.plan.limits.values())

    def row_name(self, row: int) -> Text:
        if row < len(self.plan.warehouses):
            return Text.of(self.plan.warehouses[row].name)
        return Text("Dummy (shortfall)", "Dummy (kekurangan)")

    def column_name(self, column: int) -> Text:
        if column < len(self.plan.destinations):
            return Text.of(self.plan.destinations[column].name)
        return Text("Dummy (stock left)", "Dummy (sisa stok)")

    def everyday_name(self, axis: int, line: int) -> Text:
        """Of a line beyond the plan's own, for someone who has not asked for the method."""
        if axis:
            return Text("Stock still free to send", "Sisa yang dapat dikirim")
        return Text("Shortfall", "Kekurangan")

    def line_name(self, node: int) -> Text:
        if node < self.shape[0]:
            return Text("row {name}", "baris {name}", name=self.row_name(node))
        return Text("column {name}", "kolom {name}", name=self.column_name(node - self.shape[0]))

    def route_name(self, cell: Cell) -> Text:
        return join([self.row_name(cell[0]), self.column_name(cell[1])], " → ")

    def supply(self, row: int) -> Decimal:
        """After the reserve, unless the closing stock is shown whole."""
        return unscaled(self.margins[row])

    def demand(self, column: int) -> Decimal:
        """Its share, when a shortage is shared."""
        return unscaled(self.margins[self.shape[0] + column])

    def is_route(self, cell: Cell) -> bool:
        """From one of the plan's places to another, whether open or closed."""
        inside = cell[0] < self.plan.shape[0] and cell[1] < self.plan.shape[1]
        return inside and self.plan.transit.get(cell[0]) != cell[1]

    def tariff(self, cell: Cell) -> Decimal | None:
        if self.is_route(cell):
            return self.plan.tariffs[cell]
        return None if cell == self.plan.shape else Decimal(0)

    def is_fixed(self, cell: Cell) -> bool:
        """Closed or locked: no move can change what it carries."""
        return not any(map(self.tableau.cap_of, self.behind(cell)))

    def as_tariff(self, count: int) -> Decimal:
        """A cost as the engine holds it, in the tariffs' unit. The sign is left as it is."""
        return unscaled(count, self.places)

    def quantity(self, count: int) -> Text:
        return self.plan.units.quantity(unscaled(count))

    def money(self, count: int) -> Decimal:
        """An amount times a cost, as the engine holds them."""
        return money_of(self.plan, count, self.places)

    def is_ranked(self, cell: Cell) -> bool:
        """It takes part in IAPC's penalties."""
        return not self.is_fixed(cell)

    def penalties(self) -> Penalties:
        assert isinstance(self.tableau, Grid)
        return Penalties.of(self.tableau)

    def behind(self, cell: Cell) -> Sequence[Cell]:
        """The inner cells that it stands for."""
        return (cell,)

    def shown(self, inner: Cell) -> Cell | None:
        """None for a cell of another month."""
        return inner

    def corner(self, inner: Cell) -> Cell | None:
        """Where a loop through the inner cell turns."""
        return inner

    def amounts(self, inner: Mapping[Cell, int]) -> dict[Cell, int]:
        return dict(inner)

    def start(self, allocations: Sequence[Allocation]) -> list[tuple[int, Allocation]]:
        """Those that are shown as steps, each with its place in the whole start."""
        return list(enumerate(allocations))

    def amounts_so_far(self, allocations: Sequence[Allocation]) -> dict[Cell, int]:
        """Part of the way through the start."""
        return added_to(self.tableau.minimums, allocations)

    def remaining(self, amounts: Mapping[Cell, int]) -> list[int]:
        """What each row, then each column, still has to place."""
        remaining = list(self.margins)
        for (row, column), amount in amounts.items():
            remaining[row] -= amount
            remaining[self.shape[0] + column] -= amount
        return remaining

    def name(self, inner: Cell) -> Text:
        return self.route_name(inner)

    def terms(self, inner: Cell) -> Sequence[int]:
        """What an open cell's cost is the sum of; nothing for a cell that has no price to show."""
        return (self.tableau.cost_of(inner),)

    def bound(self, inner: Cell, rising: bool) -> Text | None:
        """The limit that the cell meets as it rises or falls, as a clause; None if it simply empties."""
        if self.is_route(inner):
            return route_bound(self.plan, inner, self.name(inner), rising)
        return down_to_service(self.column_name(inner[1])) if rising else None

    def passages(self, signs: Mapping[Cell, int]) -> list[Text]:
        """What a loop's inner cells mean, as clauses, where they are more than routes."""
        return []

    def leftover(self, cell: Cell, amount: Text) -> Text | None:
        """The sentence for an allocation that no start chose."""
        return None


def route_bound(plan: Plan, cell: Cell, name: Text, rising: bool) -> Text | None:
    limit, lot = plan.limit(cell), lot_of(plan)
    if rising and limit.maximum is not None:
        most = plan.units.quantity(unscaled(down_to(lot, scaled(limit.maximum))))
        return Text(
            "{route} reaches its maximum of {a}", "{route} mencapai maksimumnya, {a}", route=name, a=most
        )
    if limit.minimum:
        least = plan.units.quantity(unscaled(up_to(lot, scaled(limit.minimum))))
        return Text(
            "{route} reaches its minimum of {a}", "{route} mencapai minimumnya, {a}", route=name, a=least
        )
    return None


def down_to_service(name: Text) -> Text:
    return Text("{name} is down to its minimum service", "{name} sudah pada layanan minimumnya", name=name)


def added_to(minimums: Mapping[Cell, int], allocations: Sequence[Allocation]) -> dict[Cell, int]:
    amounts = dict(minimums)
    for allocation in allocations:
        amounts[allocation.cell] = amounts.get(allocation.cell, 0) + allocation.amount
    return amounts
