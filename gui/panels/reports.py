"""A tab made of sections, each worked out in the background when it comes into view."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Union

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QHideEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QComboBox, QListWidget, QVBoxLayout, QWidget

from core.analysis.tables import Table
from core.frozen import frozen
from core.job import Job
from core.solution import Solution
from core.tariffs import Cell
from core.text import Text
from gui.language import say, tr
from gui.panels.figures import FiguresView
from gui.results import PATIENCE_SECONDS, Results
from gui.widgets import STRETCH, button, card, column, label, row, scrolling, search_field, with_role
from gui.worker import Worker

if TYPE_CHECKING:
    from gui.charts import Chart

Block = Union[Table, Text, "Chart"]
Task = Callable[[Job], Sequence[Block]]
Buttons = Sequence[tuple[str, Callable[[], object]]]

_FEWEST_ROWS_IN_VIEW = 4
_WIDTH_FOR_THE_LIST = 1050


@frozen
class Section:
    title: Text | Callable[[], Text]
    prepare: Callable[[Solution], Task]
    """Runs on the window's thread, and returns the work for the other."""
    buttons: Callable[[], Buttons] = tuple
    shown: Callable[[], object] = lambda: True
    """For what stays out of sight until a plan uses it."""
    needs_shipments: bool = True
    of_year: bool = False
    """It is the same whichever month is in view."""

    @property
    def name(self) -> str:
        return say(self.title if isinstance(self.title, Text) else self.title())


class ReportPage(QWidget):
    route_activated = Signal(object)

    def __init__(self, results: Results, sections: Sequence[Section]) -> None:
        super().__init__()
        self._results, self._sections = results, sections
        self._years: dict[Section, tuple[object, Sequence[Block]]] = {}
        """What each section of the year last showed, and for which solutions."""
        self.worker = Worker(self)
        self.tables: list[FiguresView] = []
        self.list = with_role(QListWidget(), "bare")
        self.list.ensurePolished()
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.addItems([""] * len(sections))
        self.search = search_field()
        self.folded = QComboBox()
        """Takes the list's place where the tables need its width."""
        self.folded.setAccessibleName(tr("Section", "Bagian"))
        self.folded.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.folded.setMaxVisibleItems(len(sections))
        self.folded.activated.connect(lambda: self.list.setCurrentRow(self.folded.currentData()))
        self.tools = QWidget()
        self.tools.setLayout(row(self.folded, self.search))
        self._area = scrolling(QWidget())
        self._side = card(column(self.list, margins=(6, 6, 6, 6)))
        self.setLayout(row(self._side, card(column(self._area, margins=(3, 3, 3, 3)))))
        self.list.currentRowChanged.connect(self.refresh)
        self.search.textChanged.connect(self._find)
        results.changed.connect(self.refresh)
        results.pin_changed.connect(self.refresh)
        results.document.opened.connect(self._start_afresh)

    def route(self) -> Cell | None:
        return self.tables[-1].route() if self.tables else None

    def refresh(self) -> None:
        if not self.isVisible() or not self._results.document.is_open:
            return
        self.worker.cancel()
        self._list_sections()
        section, solution = self._sections[self.list.currentRow()], self._results.solution
        year = self._results.year, self._results.solutions
        if solution is None:
            self._show(
                [Text("There is no current result yet.", "Belum ada hasil yang berlaku.")], ready=False
            )
        elif section in self._years and self._years[section][0] == year:
            self._show(self._years[section][1])
        elif (
            solution.reason
            and solution.total_cost is None
            and section.needs_shipments
            and not section.of_year
        ):
            self._show([solution.reason], ready=False)
        else:

            def done(blocks: Sequence[Block]) -> None:
                if section.of_year:
                    self._years[section] = year, blocks
                self._show(blocks)

            self._show([Text("Working it out…", "Sedang dihitung…")], ready=False)
            self.worker.run(section.prepare(solution), done, patience=PATIENCE_SECONDS)

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self.refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        is_narrow = self.width() < _WIDTH_FOR_THE_LIST
        self._side.setHidden(is_narrow)
        self.folded.setVisible(is_narrow)

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.worker.cancel()

    def _start_afresh(self) -> None:
        self._years.clear()
        self.search.clear()
        self.list.setCurrentRow(-1)

    def _list_sections(self) -> None:
        shown = [place for place, section in enumerate(self._sections) if section.shown()]
        self.list.blockSignals(True)
        for place, section in enumerate(self._sections):
            self.list.item(place).setText(section.name)
            self.list.setRowHidden(place, place not in shown)
        if self.list.currentRow() not in shown:
            self.list.setCurrentRow(shown[0] if shown else 0)
        self.list.blockSignals(False)
        names = [self._sections[place].name for place in shown]
        self.folded.clear()
        for name, place in zip(names, shown, strict=True):
            self.folded.addItem(name, place)
        self.folded.setCurrentIndex(self.folded.findData(self.list.currentRow()))
        self._side.setFixedWidth(max((90, *map(self.list.fontMetrics().horizontalAdvance, names))) + 54)

    def _find(self) -> None:
        for table in self.tables:
            table.figures.find(self.search.text())

    def _show(self, blocks: Sequence[Block], ready: bool = True) -> None:
        section, first = self._sections[self.list.currentRow()], blocks[0]
        layout, heading = column(margins=(12, 9, 12, 7)), row()
        self.tables = []
        if isinstance(first, Table | Text):
            heading = row(
                label(say(first.title) if isinstance(first, Table) else section.name, "figure"), STRETCH
            )
            layout.addLayout(heading)
        for block in blocks:
            if isinstance(block, Text):
                layout.addWidget(label(say(block), "" if ready else "muted", wrap=True))
            elif isinstance(block, Table):
                self._add_table(layout, block, first=block is first, last=block is blocks[-1])
            else:
                layout.addSpacing(0 if block is first else 6)
                layout.addWidget(_chart_view(block))
        layout.addStretch(1)
        for text, act in section.buttons() if ready else ():
            heading.addWidget(button(text, act, "small"))
        body = QWidget()
        body.setLayout(layout)
        # Later, because one of its buttons may be what asked for this.
        old = self._area.takeWidget()
        old.hide()
        old.deleteLater()
        self._area.setWidget(body)
        body.setAutoFillBackground(False)
        self.search.setEnabled(bool(self.tables))
        if self.search.text():
            self._find()

    def _add_table(self, layout: QVBoxLayout, table: Table, *, first: bool, last: bool) -> None:
        if not first:
            layout.addSpacing(4)
            layout.addWidget(label(say(table.title), "heading"))
        if table.notes:
            layout.addWidget(label("\n".join(map(say, table.notes)), wrap=True))
        if not table.rows:
            return
        view = FiguresView(table)
        view.route_activated.connect(self.route_activated)
        if table.cells:
            view.setAccessibleDescription(
                tr(
                    "Double-click a route to see it in the table.",
                    "Klik ganda rute untuk melihatnya di tabel.",
                )
            )
        view.keep_in_view(_FEWEST_ROWS_IN_VIEW if last else len(table.rows))
        layout.addWidget(view, 1000 if last else 0)
        self.tables.append(view)


def _chart_view(chart: "Chart") -> QWidget:
    from gui.charts import ChartView

    view = ChartView()
    view.show_chart(chart)
    return view
