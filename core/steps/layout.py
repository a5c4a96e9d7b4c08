"""The balanced tableau in the plan's own names and numbers."""

from decimal import Decimal

from core.exact import unscaled
from core.plan import Plan
from core.solver.tableau import Tableau
from core.tariffs import Cell
from core.text import Text, join


class Layout:
    """Rows and columns beyond the plan's own are the dummies."""

    def __init__(self, plan: Plan, tableau: Tableau) -> None:
        self.plan = plan
        self.tableau = tableau
        self.shape = tableau.rows, tableau.columns
        self._margins = tableau.supply + tableau.demand
        for (row, column), minimum in tableau.minimums.items():
            self._margins[row] += minimum
            self._margins[tableau.rows + column] += minimum

    def row_name(self, row: int) -> Text:
        if row < len(self.plan.warehouses):
            return Text.of(self.plan.warehouses[row].name)
        return Text("Dummy (shortfall)", "Dummy (kekurangan)")

    def column_name(self, column: int) -> Text:
        if column < len(self.plan.destinations):
            return Text.of(self.plan.destinations[column].name)
        return Text("Dummy (stock left)", "Dummy (sisa stok)")

    def line_name(self, node: int) -> Text:
        if node < self.shape[0]:
            return Text("row {name}", "baris {name}", name=self.row_name(node))
        return Text("column {name}", "kolom {name}", name=self.column_name(node - self.shape[0]))

    def route_name(self, cell: Cell) -> Text:
        return join([self.row_name(cell[0]), self.column_name(cell[1])], " → ")

    def supply(self, row: int) -> Decimal:
        """After the reserve."""
        return unscaled(self._margins[row])

    def demand(self, column: int) -> Decimal:
        """Its share, when a shortage is shared."""
        return unscaled(self._margins[self.shape[0] + column])

    def tariff(self, cell: Cell) -> Decimal | None:
        if self.tableau.is_real(cell):
            return self.plan.tariffs[cell]
        return None if cell == self.plan.shape else Decimal(0)

    def is_fixed(self, cell: Cell) -> bool:
        """Closed or locked: no move can change what it carries."""
        return self.tableau.cap_of(cell) == 0

    def as_tariff(self, count: int) -> Decimal:
        """A cost as the engine holds it, in the tariffs' unit. The sign is left as it is."""
        return unscaled(count, self.plan.tariffs.places)

    def quantity(self, count: int) -> Text:
        return self.plan.units.quantity(unscaled(count))
