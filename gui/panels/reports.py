"""A tab made of sections, each worked out in the background when it comes into view."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Union

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QListWidget, QScrollArea, QVBoxLayout, QWidget

from core.analysis.tables import Table
from core.job import Job
from core.solution import Solution
from core.tariffs import Cell
from core.text import Text
from gui.language import say, tr
from gui.panels.figures import FiguresView
from gui.panels.table_page import search_field
from gui.results import PATIENCE_SECONDS, Results
from gui.widgets import STRETCH, button, card, column, label, row, scrolling, with_role
from gui.worker import Worker

if TYPE_CHECKING:
    from gui.charts import Chart

Block = Union[Table, Text, "Chart"]
Task = Callable[[Job], Sequence[Block]]

_SHORT_TABLE_ROWS = 6


@dataclass(frozen=True)
class Section:
    title: Text
    prepare: Callable[[Solution], Task]
    """Runs on the window's thread, and returns the work for the other."""
    buttons: Callable[[], Sequence[tuple[str, Callable[[], object]]]] = tuple
    needs_shipments: bool = True


class ReportPage(QWidget):
    route_activated = Signal(object)

    def __init__(self, results: Results, sections: Sequence[Section]) -> None:
        super().__init__()
        self._results, self._sections = results, sections
        self.worker = Worker(self)
        self.tables: list[FiguresView] = []
        self.list = with_role(QListWidget(), "bare")
        self.list.ensurePolished()
        self.list.addItems([say(section.title) for section in sections])
        self.list.setCurrentRow(0)
        self.search = search_field()
        self.tools = QWidget()
        self.tools.setLayout(row(self.search, margins=(0, 0, 0, 3)))
        self._body = QWidget()
        self._holder = column(self._body, margins=(14, 12, 14, 10))
        side = card(column(self.list, margins=(6, 6, 6, 6)))
        side.setFixedWidth(200)
        self.setLayout(row(side, card(self._holder)))
        self.list.currentRowChanged.connect(self.refresh)
        self.search.textChanged.connect(self._find)
        results.changed.connect(self.refresh)
        results.pin_changed.connect(self.refresh)

    def route(self) -> Cell | None:
        return self.tables[-1].route() if self.tables else None

    def refresh(self) -> None:
        if not self.isVisible():
            return
        self.worker.cancel()
        section, solution = self._sections[self.list.currentRow()], self._results.solution
        if solution is None:
            self._show(
                [Text("There is no current result yet.", "Belum ada hasil yang berlaku.")], ready=False
            )
        elif solution.reason and solution.trace is None and section.needs_shipments:
            self._show([solution.reason], ready=False)
        else:
            self._show([Text("Working it out…", "Sedang dihitung…")], ready=False)
            self.worker.run(section.prepare(solution), self._show, patience=PATIENCE_SECONDS)

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.worker.cancel()

    def _find(self) -> None:
        for table in self.tables:
            table.figures.find(self.search.text())

    def _show(self, blocks: Sequence[Block], ready: bool = True) -> None:
        section = self._sections[self.list.currentRow()]
        buttons = [button(text, act, "small") for text, act in section.buttons()] if ready else []
        layout = column()
        if isinstance(first := blocks[0], Table | Text):
            title = first.title if isinstance(first, Table) else section.title
            layout.addLayout(row(label(say(title), "figure"), STRETCH, *buttons))
        self.tables = []
        for block in blocks:
            if isinstance(block, Text):
                layout.addWidget(label(say(block), "muted", wrap=True))
            elif isinstance(block, Table):
                self._add_table(layout, block, last=block is blocks[-1])
            else:
                layout.addWidget(_chart_area(block), 100)
        layout.addStretch(1)
        self._body.hide()
        self._body.setParent(None)
        self._body.deleteLater()
        self._body = QWidget()
        self._body.setLayout(layout)
        self._holder.addWidget(self._body)
        if self.search.text():
            self._find()

    def _add_table(self, layout: QVBoxLayout, table: Table, *, last: bool) -> None:
        if self.tables:
            layout.addWidget(label(say(table.title), "heading"))
        if table.notes:
            layout.addWidget(label("\n".join(map(say, table.notes)), wrap=True))
        if not table.rows:
            return
        view = FiguresView(table)
        view.route_activated.connect(self.route_activated)
        if table.cells:
            view.setStatusTip(
                tr(
                    "Double-click a route to see it in the table.",
                    "Klik ganda rute untuk melihatnya di tabel.",
                )
            )
        if not last and len(table.rows) <= _SHORT_TABLE_ROWS:
            view.setFixedHeight(view.full_height)
        layout.addWidget(view, 100)
        self.tables.append(view)


def _chart_area(chart: "Chart") -> QScrollArea:
    from gui.charts import ChartView

    view = ChartView()
    view.show_chart(chart)
    return scrolling(view)
