"""The commands that change a plan's shape or rules. Each is one step of undo."""

from collections.abc import Callable
from dataclasses import replace
from itertools import product

from core import edits
from core.exact import ZERO
from core.plan import NO_LIMIT, InvalidPlan, Limit, Plan
from core.tariffs import Cell
from core.text import Text
from gui.book_commands import BookCommands
from gui.dialogs.form import Form, number_field, number_in, with_unit
from gui.dialogs.route_rule import LineChooser, RouteRuleForm
from gui.language import language, say, tr
from gui.panels.table_page import TablePage
from gui.results import Results
from gui.tableau.axis import NAME
from gui.tableau.entries import Layer
from gui.widgets import tell

_MOST_ROUTES_RULED = 100_000
_RULE = Text("rule", "aturan")


class PlanCommands:
    def __init__(self, results: Results, table: TablePage) -> None:
        self._results, self._document, self._table = results, results.document, table
        self.book = BookCommands(results.document, table)

    def add_line(self, axis: int) -> None:
        """After the cursor's row (axis 0) or column (axis 1), ready to be named."""
        plan = self._document.plan
        lines: list[list[int | None]] = [[*range(count)] for count in plan.shape]
        place = max(self._table.selected_lines()[axis], default=plan.shape[axis] - 1) + 1
        lines[axis].insert(place, None)
        what = Text("new destination", "tujuan baru") if axis else Text("new warehouse", "gudang baru")
        if self._attempt(what, lambda: edits.rearranged(plan, lines[0], lines[1], language())):
            self._table.go_to(*((NAME, place) if axis else (place, NAME)))

    def remove_lines(self, axis: int) -> None:
        plan, gone = self._document.plan, set(self._table.selected_lines()[axis])
        lines = [[*range(count)] for count in plan.shape]
        lines[axis] = [line for line in lines[axis] if line not in gone]
        self._attempt(
            Text("removal", "penghapusan"), lambda: edits.rearranged(plan, lines[0], lines[1], language())
        )

    def rename_line(self, axis: int) -> None:
        if lines := self._table.selected_lines()[axis]:
            self._table.rename(axis, lines[0])

    def close_routes(self) -> None:
        self._limit_selected(lambda cell: Limit(maximum=ZERO))

    def free_routes(self) -> None:
        self._limit_selected(lambda cell: NO_LIMIT)

    def lock_routes(self) -> None:
        """At what they carry now."""
        if solution := self._results.solution:
            amounts = solution.quantities
            self._limit_selected(lambda cell: Limit(amounts.get(cell, ZERO), amounts.get(cell, ZERO)))

    def limit_routes(self) -> None:
        plan, selected, solution = self._document.plan, self._table.selected_lines(), self._results.solution
        first = min(selected[0], default=0), min(selected[1], default=0)

        def apply(rows: list[int], columns: list[int], limit: Limit) -> None:
            self._document.edit(_RULE, _limited(plan, rows, columns, lambda cell: limit))

        RouteRuleForm(
            self._table, plan, selected, solution.quantities.get(first) if solution else None, apply
        ).run()

    def reserve_stock(self) -> None:
        plan, rows = self._document.plan, self._table.selected_lines()[0]
        who = LineChooser([warehouse.name for warehouse in plan.warehouses], rows)
        amount = number_field(plan.warehouses[min(rows, default=0)].reserve or None, tr("none", "tidak ada"))
        Form(
            self._table,
            tr("Reserve stock", "Stok minimum"),
            tr("This much stays in the warehouse.", "Sejumlah ini tetap disimpan di gudang."),
            [
                (tr("Warehouse", "Gudang"), who),
                (with_unit(tr("Reserve", "Stok minimum"), plan.units.amount_label), amount),
            ],
            lambda: self._document.edit(
                _RULE, edits.with_reserve(plan, who.lines(), number_in(amount) or ZERO)
            ),
        ).run()

    def require_service(self) -> None:
        plan, columns = self._document.plan, self._table.selected_lines()[1]
        who = LineChooser([destination.name for destination in plan.destinations], columns)
        level = number_field(plan.service_for(min(columns, default=0)) or None, tr("none", "tidak ada"))

        def apply() -> None:
            chosen = number_in(level) or ZERO
            if who.currentIndex() == 0:
                self._document.edit(
                    _RULE, replace(edits.with_service(plan, who.lines(), ZERO), min_service=chosen)
                )
            else:
                self._document.edit(_RULE, edits.with_service(plan, who.lines(), chosen))

        Form(
            self._table,
            tr("Minimum service", "Layanan minimum"),
            tr(
                "The least share of its demand that a destination receives. "
                "If there is also a figure for all, the higher applies.",
                "Bagian terkecil dari permintaan yang harus diterima tujuan. "
                "Jika ada angka untuk semua, yang lebih tinggi berlaku.",
            ),
            [(tr("Destination", "Tujuan"), who), (tr("At least (%)", "Sedikitnya (%)"), level)],
            apply,
        ).run()

    def raise_tariffs(self) -> None:
        plan, selected = self._document.plan, self._table.selected_lines()
        rows = LineChooser([warehouse.name for warehouse in plan.warehouses], selected[0])
        columns = LineChooser([destination.name for destination in plan.destinations], selected[1])
        change = number_field()

        def apply() -> None:
            raised = edits.with_tariffs_raised(plan, rows.lines(), columns.lines(), number_in(change) or ZERO)
            self._document.edit(Text("tariff change", "perubahan tarif"), raised)

        Form(
            self._table,
            tr("Change tariffs by a percentage", "Ubah tarif dengan persentase"),
            tr(
                "10 raises them by a tenth; -10 lowers them.",
                "10 menaikkan tarif sepersepuluh; -10 menurunkannya.",
            ),
            [
                (tr("From", "Dari gudang"), rows),
                (tr("To", "Ke tujuan"), columns),
                (tr("Change (%)", "Perubahan (%)"), change),
            ],
            apply,
        ).run()

    def edit_place(self) -> None:
        """The destination, if only its heading is selected; or else the warehouse."""
        from gui.dialogs.place import PlaceForm

        plan, (rows, columns) = self._document.plan, self._table.selected_lines()
        is_destination = columns and (not rows or len(columns) < len(rows) == plan.shape[0])
        place = plan.destinations[columns[0]] if is_destination else plan.warehouses[min(rows, default=0)]
        PlaceForm(self._table, self._document, place.name).run()
        if (shape := self._document.plan.shape) != plan.shape:
            # Its new side is at the end, out of sight, and carries nothing until it has tariffs.
            self._table.use_layer(Layer.TARIFF)
            self._table.go_to(*((0, shape[1] - 1) if shape[0] == plan.shape[0] else (shape[0] - 1, 0)))
            self._document.remarked.emit(
                Text(
                    "Type the tariffs of the transit place's new routes.",
                    "Ketik tarif untuk rute baru tempat transit ini.",
                )
            )

    def _limit_selected(self, limit_for: Callable[[Cell], Limit]) -> None:
        self._attempt(_RULE, lambda: _limited(self._document.plan, *self._table.selected_lines(), limit_for))

    def _attempt(self, what: Text, make: Callable[[], Plan]) -> bool:
        try:
            self._document.edit(what, make())
        except InvalidPlan as error:
            tell(self._table, say(error.reason))
            return False
        return True


def _limited(plan: Plan, rows: list[int], columns: list[int], limit_for: Callable[[Cell], Limit]) -> Plan:
    if len(rows) * len(columns) > _MOST_ROUTES_RULED:
        raise InvalidPlan(
            Text(
                "A rule can be set on {most} routes at a time.",
                "Aturan dapat diterapkan pada paling banyak {most} rute sekaligus.",
                most=_MOST_ROUTES_RULED,
            )
        )
    return edits.with_limits(plan, {cell: limit_for(cell) for cell in product(rows, columns)})
