"""The Table tab: the tableau at one of its two levels, the caption under it, and the steps beside it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSize, Signal
from PySide6.QtWidgets import QWidget

from core.plan import Plan
from core.solution import Solution
from core.steps import Frame, Loop, Stage
from core.tariffs import Cell
from core.text import Text
from gui.language import say, tr
from gui.panels.banner import Offer
from gui.panels.caption import Caption
from gui.panels.steps import StepPanel
from gui.results import Results
from gui.tableau import telling
from gui.tableau.axis import MARGIN, NAME
from gui.tableau.editor import TableauEditor
from gui.tableau.entries import Layer, real
from gui.tableau.frames import Frames
from gui.tableau.margins import actual_word
from gui.tableau.scene import Scene
from gui.tableau.telling import Telling
from gui.tableau.view import TableauView
from gui.widgets import Switch, card, column, grouped, row, search_field, tool, with_role

_AROUND_THE_TABLE = QSize(30, 212)
"""What the rest of the window takes from a small screen."""
_TITLE_BAR = QSize(0, 24)
USED_ONLY = Text("Only places with a shipment", "Hanya tempat yang ada pengirimannya")
_WIDTH_FOR_STEPS = 1050
_MOST_LINES_OF_WORKING = 40


class TablePage(QWidget):
    arranged = Signal()
    """What is shown, or how."""
    command_asked = Signal(str)

    def __init__(self, results: Results) -> None:
        super().__init__()
        self._results, self._document = results, results.document
        self._solution: Solution | None = None
        self.frames = Frames(self)
        self.layer, self.working, self.used_only, self.steps_shown = Layer.ALLOCATION, False, False, True
        self._asked = False
        """The caption is about the selection."""
        self._whole_loop = False
        self._lock: tuple[Plan, Sequence[Cell], Sequence[Solution]] | None = None
        """The plan that typing over allocations made, those routes, and the solutions before."""

        self.view = TableauView()
        self.editor = TableauEditor(self.view, self._document)
        self.steps = StepPanel(results)
        self.search = search_field()
        self.tools = self._make_tools()
        self.caption = self._make_caption()
        table = card(column(self.view, self.caption, spacing=0, margins=(3, 3, 3, 1)))
        self.setLayout(row(table, self.steps))

        results.changed.connect(self._follow_results)
        self._document.opened.connect(self._start_afresh)
        self.frames.arrived.connect(self._show_frame)
        self.steps.chosen.connect(self._follow_step)
        self.editor.locking.connect(self._note_lock)
        self.view.picked.connect(partial(self._ask, True))
        self.view.clicked.connect(partial(self._ask, True, whole_loop=True))
        self.view.escape_pressed.connect(partial(self._ask, False))
        self.view.moved_on_screen.connect(lambda: self._zoom.setText(f"{self.view.zoom:.0%}"))
        self.search.textChanged.connect(lambda: self._ask(False))
        self.search.returnPressed.connect(self._go_to_found)
        self._follow_results()

    def take_over(self, old: "TablePage") -> None:
        """Goes on from where the page that this replaces was."""
        self.layer, self.working = old.layer, old.working
        self.used_only, self.steps_shown = old.used_only, old.steps_shown
        self.view.chosen_zoom = old.view.chosen_zoom
        self.view.turn(old.view.turned)
        self.search.setText(old.search.text())
        self._rearrange()
        self.steps.go_to(old.steps.place)
        self.view.select(old.view.current, old.view.anchor)

    def use_layer(self, layer: Layer) -> None:
        self.layer = layer
        self.working &= layer is not Layer.ACTUAL
        self._rearrange()

    def show_working(self, working: bool) -> None:
        if working != self.working:
            self.working = working
            self.layer = Layer.ALLOCATION if self.layer is Layer.ACTUAL else self.layer
            self._rearrange()

    def show_steps(self, shown: bool) -> None:
        self.steps_shown = shown
        self.show_working(self.working or shown)
        self._rearrange()

    def show_used_only(self, used_only: bool) -> None:
        self.used_only = used_only
        self._rearrange()

    def turn(self) -> None:
        self.view.turn(not self.view.turned)
        self._rearrange()

    def zoom(self, steps: int) -> None:
        self.view.zoom_by(steps)

    def select(self, row: int | None, column: int | None) -> None:
        """A route, or the stock or demand of one line."""
        self.search.clear()
        self.used_only = False
        self._ask(False)
        if (row, column) != (None, None):
            self.view.select((MARGIN if row is None else row, MARGIN if column is None else column))
            self._ask(True, whole_loop=True)

    def go_to(self, row: int | None, column: int | None) -> None:
        self.select(row, column)
        self.view.setFocus()

    def rename(self, axis: int, line: int) -> None:
        self.go_to(*((NAME, line) if axis else (line, NAME)))
        self.view.typed.emit(None)
        self.editor.field.selectAll()

    def selected_lines(self) -> tuple[list[int], list[int]]:
        """The plan's own rows and columns that the selection touches."""
        (rows, columns), shape = self.view.selection(), self._document.plan.shape
        return real(rows, shape[0]), real(columns, shape[1])

    def picked_place(self) -> tuple[int | None, int | None]:
        """The warehouse and the destination under the cursor, once the user has put it somewhere."""
        pairs = zip(self.view.current, self._document.plan.shape, strict=True)
        row, column = (line if self._asked and 0 <= line < count else None for line, count in pairs)
        return row, column

    def _make_tools(self) -> QWidget:
        layers = {
            Layer.ALLOCATION: tr("Allocation", "Alokasi"),
            Layer.TARIFF: tr("Tariffs", "Tarif"),
            Layer.ACTUAL: tr("Actual", "Realisasi"),
        }
        self.layers = Switch(layers, self.use_layer)
        about = tr("Indices, steps and loops (F4)", "Indeks, langkah, dan jalur tertutup (F4)")
        self.level = tool(
            "loop", about, lambda: self.show_working(not self.working), tr("Working", "Perhitungan")
        )
        with_role(self.level, "outlined").setCheckable(True)
        return grouped(self.layers, self.level, self.search, spacing=8)

    def _make_caption(self) -> Caption:
        def toggle_steps() -> None:
            self.show_steps(not self.steps_shown)

        self._used = tool("filter", say(USED_ONLY), lambda: self.show_used_only(not self.used_only))
        self.fold = tool("panel", tr("The list of steps", "Daftar langkah"), toggle_steps)
        for toggle in (self._used, self.fold):
            toggle.setCheckable(True)
        self._zoom = tool(
            "", tr("Fit to the window (Ctrl+0)", "Paskan ke jendela (Ctrl+0)"), partial(self.zoom, 0)
        )
        self._zoom.setFixedWidth(46)
        controls = grouped(
            self._used,
            tool("turn", tr("Turn the table (Ctrl+T)", "Tukar baris dan kolom (Ctrl+T)"), self.turn),
            tool("minus", tr("Zoom out (Ctrl+-)", "Perkecil (Ctrl+-)"), partial(self.zoom, -1)),
            self._zoom,
            tool("plus", tr("Zoom in (Ctrl++)", "Perbesar (Ctrl++)"), partial(self.zoom, 1)),
            self.fold,
        )
        return Caption(self.steps.controls, controls)

    def _start_afresh(self) -> None:
        """A plan that fits whole opens on its working, laid out as in the textbook."""
        self._solution = self._lock = None
        self.frames.follow(None)
        self._asked = self.used_only = False
        self.view.chosen_zoom = None
        self.view.show_scene(None)
        self.view.select((0, 0))
        if self._document.is_open:
            plan, window = self._document.plan, _size_of(self.window())
            (rows, columns), blank = plan.shape, plan.is_blank
            lacking = plan.total_demand - plan.total_stock
            fits = rows + columns <= _MOST_LINES_OF_WORKING and self.view.would_fit(
                Scene(plan, working=True),
                (rows + (lacking > 0), columns + (lacking < 0)),
                window - _AROUND_THE_TABLE,
            )
            self.working = fits and not blank and not plan.is_network
            self.layer = Layer.TARIFF if blank else Layer.ALLOCATION
            self.steps_shown = window.width() >= _WIDTH_FOR_STEPS
            self.view.turn(not fits and columns > rows)
        self.caption.shrink(1 + self.working)
        self.search.clear()

    def _rearrange(self) -> None:
        self.caption.shrink(1 + self.working)
        self._whole_loop, self._lock = False, None
        self._offer_steps()
        self.view.reveal(self.view.current)
        self.view.setFocus()

    def _follow_results(self) -> None:
        solution = self._results.solution
        if solution is None or solution is not self._solution:
            self._solution = solution
            self.frames.follow(solution)
            self._asked = self._whole_loop = False
            self._offer_steps()

    def _offer_steps(self) -> None:
        self.steps.show_steps(self.frames.steps if self.working else None)
        self._redraw()

    def _follow_step(self) -> None:
        self._asked, self._whole_loop, self._lock = False, True, None
        self._show_frame()

    def _show_frame(self) -> None:
        """Until a step has been built, the one before stays in view."""
        if frame := self._current_frame():
            self._redraw()
            if frame.chosen and not self._asked:
                self.view.select(frame.chosen)

    def _current_frame(self) -> Frame | None:
        """The plan level has no use for one until a route is asked about."""
        return self.frames.at(self.steps.place if self.working else -1)

    def _ask(self, asked: bool, *, whole_loop: bool = False) -> None:
        self._asked, self._whole_loop, self._lock = asked, whole_loop, None
        was_narrowed = self.view.scene is not None and any(self.view.scene.narrowed)
        self._redraw()
        if was_narrowed and asked:
            self.view.reveal(self.view.current)

    def _note_lock(self, plan: Plan, cells: Sequence[Cell]) -> None:
        self._lock = plan, cells, self._bearing_solutions()

    def _bearing_solutions(self) -> Sequence[Solution]:
        solution = self._results.solution
        return self._results.year if self._document.book.is_linked else [solution] if solution else []

    def _go_to_found(self) -> None:
        if self.view.scene:
            (rows, columns), current = self.view.scene.found, self.view.current
            self.view.select((min(rows, default=current[0]), min(columns, default=current[1])))
            self.view.setFocus()

    def _redraw(self) -> None:
        self._show_controls()
        if not self._document.is_open:
            self.view.show_scene(None)
            return
        solution, frame = self._solution, self._current_frame() if self.working else None
        plan = solution.plan if solution else self._document.plan
        scene = Scene(
            plan,
            solution,
            self.layer,
            self.working,
            frame,
            used_only=self.used_only,
            query=self.search.text(),
        )
        words, loop, offer = self._words(scene)
        if loop:
            scene = replace(scene, frame=self._current_frame(), loop=loop)
        self.view.show_scene(scene)
        if loop:
            offer = self._show_loop(scene, loop) or offer
        self.caption.tell(words, telling.total_so_far(scene), offer)

    def _show_controls(self) -> None:
        if self._document.is_open:
            plan, actual = self._document.plan, self.layers.buttons[Layer.ACTUAL]
            actual.setText(actual_word(plan))
            actual.setVisible(bool(plan.actual) or self.layer is Layer.ACTUAL)
        self.layers.buttons[self.layer].setChecked(True)
        self.level.setChecked(self.working)
        self._used.setChecked(self.used_only)
        self.fold.setChecked(self.steps_shown)
        for widget in (self.fold, self.steps.controls):
            widget.setVisible(self.working)
        self.steps.setVisible(self.working and self.steps_shown)
        self.arranged.emit()

    def _show_loop(self, scene: Scene, loop: Loop) -> Offer | None:
        """Scrolls to it, or narrows the table to its lines. Returns the way to the other view, if any.

        A click never scrolls: a table that has moved by a row looks like one that has not.
        """
        rows, columns = (
            not ({*lines} <= {*axis.in_view()} if self._asked else axis.holds(lines))
            for axis, lines in zip(self.view.axes, zip(*loop.corners, strict=True), strict=True)
        )
        if self._whole_loop:
            if rows or columns:
                self.view.show_scene(replace(scene, narrowed=(rows, columns)))
            for corner in reversed(loop.corners):
                self.view.reveal(corner)
        if not rows and not columns:
            return None
        other_way = partial(self._ask, self._asked, whole_loop=not self._whole_loop)
        if self._whole_loop:
            return Text("Back to the whole table (Esc)", "Kembali ke seluruh tabel (Esc)"), other_way
        return Text("Show the whole loop", "Tampilkan seluruh jalurnya"), other_way

    def _words(self, scene: Scene) -> tuple[Telling, Loop | None, Offer | None]:
        if scene.query.strip() and not any(scene.found):
            return telling.of_nothing_found(scene.query), None, None
        if self._lock and self._lock[0] is self._document.plan and self._solution:
            words = telling.of_lock(scene.plan, self._lock[1], self._lock[2], self._bearing_solutions())
            return words, None, (Text("Undo", "Urungkan"), self._document.undo)
        if self._asked and self.layer is not Layer.ACTUAL and (answer := self._about_selection(scene)):
            return *answer, self._estimate_offer()
        if scene.frame:
            return telling.of_step(scene.frame), scene.frame.loop, self._estimate_offer()
        busy = self._results.worker.busy
        stopped = not busy and not self._results.solutions
        solve = Text("Solve (F9)", "Hitung (F9)"), self._results.solve_again
        offer = solve if stopped else self._estimate_offer()
        if any(scene.found) and scene.amounts and not self.used_only:
            offer = USED_ONLY, partial(self.show_used_only, True)
        return telling.of_table(scene, busy), None, offer

    def _about_selection(self, scene: Scene) -> tuple[Telling, Loop | None] | None:
        cell = self.view.current
        if scene.solution is None or scene.solution.conflicts:
            return None
        if cell == self.view.anchor and not {NAME, MARGIN} & {*cell}:
            return telling.of_cell(scene, cell, self._current_frame)
        if scene.frame is None or scene.frame.stage is Stage.RESULT:
            return telling.of_range(scene.solution, *self.selected_lines()), None
        return None

    def _estimate_offer(self) -> Offer | None:
        """For the blank tariff under the cursor, or a place that has no tariffs at all."""
        plan, (row, column) = self._document.plan, self.picked_place()
        if not self._document.book.positions:
            return None
        missing = plan.tariffs.missing
        if row is None or column is None:
            # A transit place may well only receive, or only send.
            rows, columns = ({*missing.all(axis=axis).nonzero()[0].tolist()} for axis in (1, 0))
            blank = bool(rows - plan.transit.keys() or columns - {*plan.transit.values()})
        else:
            blank = missing[row, column] and plan.transit.get(row) != column
        words = Text("Estimate from distance…", "Perkirakan tarif dari jarak…")
        return (words, partial(self.command_asked.emit, "estimate")) if blank else None


def _size_of(window: QWidget) -> QSize:
    """One that will open maximised has its smaller size until then."""
    if window.isMaximized() and not window.isVisible():
        return window.screen().availableSize() - _TITLE_BAR
    return window.size()
