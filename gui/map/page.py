"""The Map tab: what to show, what is chosen, and the panel beside the map."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QShowEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QFrame, QStackedWidget, QWidget

from core.geography.positions import has_map, place_keys, place_names
from core.geography.scene import Scene, Shipped, actual_shipments, can_be_added, planned_shipments, scene_of
from core.plan import Plan, Position
from core.solution import Solution
from core.text import Text
from gui.language import language, tr
from gui.map.details import Details
from gui.map.estimates import offer_estimates
from gui.map.layout import Focus, Showing
from gui.map.picture import chart_of, write_picture
from gui.map.positions_panel import PositionsPanel
from gui.map.view import LegendStrip, MapView
from gui.results import Results
from gui.widgets import button, column, row, with_role

_PANEL_WIDTH = 316


class _Mode(NamedTuple):
    title: str
    showing: Showing
    before: Shipped = ()


class MapPage(QFrame):
    place_selected = Signal(object, object)
    """A row and a column for the tableau to follow; either may be None."""
    place_chosen = Signal(object, object)
    """The same, to be shown there."""

    def __init__(self, results: Results, positions_from_file: Callable[[], object]) -> None:
        super().__init__()
        self._results, self._document = results, results.document
        self.scene: Scene | None = None
        self._showing = Showing.FLOWS
        self._chosen: tuple[str, ...] = ()
        """The key of a place, or of a route's two ends."""
        self._tableau_cell: tuple[int | None, int | None] = None, None
        self._is_stale = True
        self._missing: int | None = None
        """How many places lack a position; None until this workbook has been shown."""

        self.modes = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.modes.setAccessibleName(tr("Show", "Tampilkan"))
        self.placing = button("", self._refresh)
        self.placing.setCheckable(True)
        self.tools = QWidget()
        self.tools.setLayout(row(self.modes, self.placing, spacing=6))
        self.all_months = QCheckBox(tr("All months", "Semua bulan"))
        self.view, self._legend = MapView(), LegendStrip()
        self.details, self.positions = Details(), PositionsPanel(self._document, positions_from_file)
        self.worker = self.positions.worker
        self._panels = QStackedWidget()
        self._panels.setFixedWidth(_PANEL_WIDTH)
        self._panels.addWidget(self.details)
        self._panels.addWidget(self.positions)
        foot = row(self._legend, self.all_months)
        foot.setStretch(0, 1)
        left = column(self.view, foot, spacing=4)
        left.setStretch(0, 1)
        with_role(self, "card").setLayout(row(left, self._panels, spacing=10, margins=(6, 6, 8, 5)))

        self.modes.activated.connect(self._refresh)
        self.all_months.clicked.connect(self._refresh)
        self.view.laid_out.connect(self._legend.explain)
        self.view.chosen.connect(self._choose)
        self.view.opened.connect(self._open_in_tableau)
        self.view.moved.connect(self._move)
        self.view.pointed.connect(lambda spot: self.positions.put(next(iter(self._chosen), None), spot))
        self.details.chosen.connect(self._choose)
        self.details.opened.connect(self._open_in_tableau)
        self.details.estimate.clicked.connect(self._estimate)
        self.positions.chosen.connect(self._choose_place)
        self.positions.offers_changed.connect(self._refresh)
        self._document.opened.connect(self._start_afresh)
        results.changed.connect(self._refresh)
        results.pin_changed.connect(self._refresh)

    @property
    def search(self) -> QWidget:
        return self.positions.search if self.placing.isChecked() else self.details.search

    def zoom(self, steps: int) -> None:
        self.view.zoom(steps)

    def select(self, row: int | None, column: int | None) -> None:
        """Follows the tableau, if its cursor has moved since the two last agreed."""
        if (row, column) != self._tableau_cell and not self.placing.isChecked():
            ends = zip(place_keys(self._document.plan), (row, column), strict=True)
            self._chosen = tuple(keys[at] for keys, at in ends if at is not None)
            self._show_choice(reveal=True)
        self._tableau_cell = row, column

    def save_picture(self, path: Path) -> None:
        plans, solutions = self._in_view()
        mode = self._mode(solutions)
        scene = scene_of(plans, solutions, self._document.book.positions, mode.before)
        title = Text.of(mode.title) if mode.before else None
        write_picture(chart_of(scene, solutions, mode.showing, title), path, language())

    def showEvent(self, event: QShowEvent) -> None:
        if self._is_stale:
            self._refresh()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self._chosen:
            self._chosen = ()
            self._refresh()
        else:
            super().keyPressEvent(event)

    def _start_afresh(self) -> None:
        self._chosen, self._tableau_cell, self._missing = (), (None, None), None
        self.all_months.setChecked(False)
        self.modes.setCurrentIndex(0)
        self.details.search.clear()
        self.view.forget()

    def _follow_positions(self) -> None:
        """The panel opens on a plan that has no position, and closes when the last place gets one."""
        book, missed = self._document.book, self._missing
        self._missing = len(place_names(book.plans).keys() - book.positions.keys())
        if missed is None:
            self.placing.setChecked(not has_map(self._document.plan, book.positions))
        elif missed and not self._missing and self.placing.isChecked():
            self._chosen = ()
            self.placing.setChecked(False)
            self.view.zoom(0)
        missing = tr("Positions ({n} missing)", "Posisi ({n} belum ada)", n=self._missing)
        self.placing.setText(missing if self._missing else tr("Positions", "Posisi"))

    def _in_view(self) -> tuple[list[Plan], list[Solution]]:
        document, known = self._document, self._results.solutions
        months = document.book.months_of(document.plan.commodity)
        adds_up = len(months) > 1 and can_be_added(document.book.plans[month] for month in months)
        self.all_months.setVisible(adds_up)
        if not (adds_up and self.all_months.isChecked()):
            months = [document.month]
        plans = [document.book.plans[month] for month in months]
        return plans, [known[month] for month in months if known and not known[month].plan.is_blank]

    def _mode(self, solutions: Sequence[Solution]) -> _Mode:
        """Offers the comparisons that can be made, and keeps the planner's choice while it is among them."""
        modes = [
            _Mode(tr("Flows", "Aliran"), Showing.FLOWS),
            _Mode(tr("Service areas", "Wilayah layanan"), Showing.AREAS),
        ]
        if not solutions:
            return modes[0]
        plan, pinned = solutions[0].plan, self._results.pinned
        if all(solution.plan.actual for solution in solutions):
            title = tr("Change from actual", "Beda dari realisasi")
            if plan.actual_from_solver:
                title = tr("Change from Excel Solver", "Beda dari Excel Solver")
            modes.append(_Mode(title, Showing.CHANGES, actual_shipments(solutions)))
        alike = pinned and (pinned.plan.commodity, pinned.plan.units.amount) == (
            plan.commodity,
            plan.units.amount,
        )
        if pinned and alike and len(solutions) == 1:
            title = tr("Change from pinned", "Beda dari sematan")
            modes.append(_Mode(title, Showing.CHANGES, planned_shipments([pinned])))
        titles, wanted = [mode.title for mode in modes], self.modes.currentText()
        self.modes.clear()
        self.modes.addItems(titles)
        self.modes.setCurrentIndex(titles.index(wanted) if wanted in titles else 0)
        return modes[self.modes.currentIndex()]

    def _refresh(self) -> None:
        self._is_stale = not (self.isVisible() and self._document.is_open)
        if self._is_stale:
            return
        plans, solutions = self._in_view()
        positions, mode = self._document.book.positions, self._mode(solutions)
        self._follow_positions()
        placing, offers = self.placing.isChecked(), None
        if placing:
            self._chosen = self._chosen[:1]
            current = next(iter(self._chosen), None)
            self.positions.refresh(current)
            offers = self.positions.offers
            if current and offers.get(current) not in (None, positions.get(current)):
                positions = {key: position for key, position in positions.items() if key != current}
        self.scene = scene_of(plans, solutions, positions, () if placing else mode.before, offers)
        self._showing = Showing.POSITIONS if placing else mode.showing
        self.modes.setVisible(self.scene.is_solved and not placing)
        self.view.may_move_places = placing
        self._panels.setCurrentWidget(self.positions if placing else self.details)
        self._show_choice()

    def _show_choice(self, *, reveal: bool = False) -> None:
        if self.scene is None or self._is_stale:
            return
        numbers = [self.scene.numbers[key] for key in self._chosen if key in self.scene.numbers]
        focus = Focus(*numbers) if numbers and len(numbers) == len(self._chosen) else None
        self.view.show_scene(self.scene, self._showing, focus)
        if not self.placing.isChecked():
            self.details.show_scene(self.scene, focus, self._tariff_line())
            self.details.estimate.setVisible(bool(focus and self._blank_lines()))
        if reveal and focus:
            self.view.reveal(numbers[-1])

    def _tariff_line(self) -> list[Text]:
        plan, (row, column) = self._document.plan, self._cell()
        tariff = None if row is None or column is None or len(self._chosen) < 2 else plan.tariffs[row, column]
        if tariff is None or self.all_months.isChecked():
            return []
        if (row, column) in plan.estimated:
            return [Text("≈{tariff}, an estimate", "≈{tariff}, perkiraan", tariff=plan.units.tariff(tariff))]
        return [plan.units.tariff(tariff)]

    def _blank_lines(self) -> tuple[Sequence[int], Sequence[int]] | None:
        """The rows and columns of what is chosen, if it has no tariff at all."""
        plan, cell = self._document.plan, self._cell()
        rows, columns = (
            range(size) if at is None else [at] for at, size in zip(cell, plan.shape, strict=True)
        )
        is_blank = cell != (None, None) and plan.tariffs.missing[np.ix_(rows, columns)].all()
        return (rows, columns) if is_blank else None

    def _estimate(self) -> None:
        if lines := self._blank_lines():
            offer_estimates(self.window(), self._document, *lines)

    def _cell(self) -> tuple[int | None, int | None]:
        if not self._chosen:
            return None, None
        rows, columns = place_keys(self._document.plan)
        row = rows.index(self._chosen[0]) if self._chosen[0] in rows else None
        column = columns.index(self._chosen[-1]) if self._chosen[-1] in columns else None
        return row, None if row is not None and len(self._chosen) == 1 else column

    def _choose(self, focus: Focus | None) -> None:
        assert self.scene
        keys = tuple(self.scene.sites[number].key for number in focus or () if number is not None)
        if self.placing.isChecked():
            # A click on open ground may be the first of the two that put the chosen place there.
            if len(keys) == 1:
                self._choose_place(keys[0])
            return
        self._chosen = keys
        self._show_choice(reveal=True)
        if (cell := self._cell()) != (None, None):
            self._tableau_cell = cell
            self.place_selected.emit(*cell)

    def _choose_place(self, key: str) -> None:
        self._chosen = (key,) if key else ()
        self._refresh()
        self._show_choice(reveal=True)

    def _move(self, site: int, position: Position) -> None:
        assert self.scene
        self._chosen = (self.scene.sites[site].key,)
        self.positions.put(self._chosen[0], position)

    def _open_in_tableau(self) -> None:
        if self._cell() != (None, None):
            self.place_chosen.emit(*self._cell())
