"""Shows a Table of the analysis: sortable, searchable, and ready to copy into Excel."""

from collections.abc import Sequence
from decimal import Decimal

from PySide6.QtCore import QAbstractTableModel, QLocale, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QFontMetrics, QGuiApplication, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from core.analysis.tables import Entry, Row, Table
from core.exact import places_of, plain
from core.plan import name_key
from core.tariffs import Cell
from core.text import Text, one_line
from gui.language import number, say
from gui.tableau.clipboard import tab_separated
from gui.tableau.painting import LEFT, RIGHT
from gui.theme import colours, font
from gui.widgets import tooltip, with_role

_Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_ROW_HEIGHT = 27
_ROWS_MEASURED = 150


class _Figures(QAbstractTableModel):
    def __init__(self, table: Table, parent: QTableView) -> None:
        super().__init__(parent)
        self.table = table
        self.order = list(range(len(table.rows)))
        self._query, self._sorting = "", (-1, False)
        # Decimal marks line up down a column, unless its rows are figures of different kinds.
        alike = bool(table.columns[0].heading.say("en"))
        self._places = [
            max((places_of(e) for e in entries if isinstance(e, Decimal)), default=0) if alike else 0
            for entries in zip(
                *table.rows[:_ROWS_MEASURED], table.footer or [None] * len(table.columns), strict=True
            )
        ]

    def entries(self, row: int) -> Row:
        return self.table.rows[self.order[row]] if row < len(self.order) else self.table.footer or ()

    def text(self, entry: Entry, column: int) -> str:
        if isinstance(entry, Decimal):
            places = max(self._places[column], places_of(entry))
            return number(entry, places, signed=self.table.columns[column].signed)
        return say(entry) if isinstance(entry, Text) else one_line(entry or "")

    def find(self, query: str) -> None:
        self._query = name_key(query)
        self._arrange()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = column, order == Qt.SortOrder.DescendingOrder
        self._arrange()

    def rowCount(self, parent: _Index | None = None) -> int:
        # The total is of all the rows, so it goes when some are hidden.
        return (
            0
            if parent and parent.isValid()
            else len(self.order) + bool(self.table.footer and not self._query)
        )

    def columnCount(self, parent: _Index | None = None) -> int:
        return 0 if parent and parent.isValid() else len(self.table.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> object:
        if orientation == Qt.Orientation.Horizontal and role == _Role.DisplayRole:
            return self.heading(section)
        if orientation == Qt.Orientation.Horizontal and role == _Role.TextAlignmentRole:
            return RIGHT if self.table.columns[section].numeric else LEFT
        return None

    def heading(self, column: int) -> str:
        heading = say(self.table.columns[column].heading)
        return heading.replace(" (", "\n(") if len(self.table.columns) > 5 else heading

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> object:
        if not index.isValid():
            return None
        row, column = index.row(), index.column()
        if role == _Role.DisplayRole:
            return self.text(self.entries(row)[column], column)
        if role == _Role.TextAlignmentRole:
            return RIGHT if self.table.columns[column].numeric else LEFT
        if role == _Role.ToolTipRole and isinstance(entry := self.entries(row)[column], str):
            return tooltip(entry)
        if role == _Role.FontRole and row == len(self.order):
            return font(bold=True)
        if role == _Role.ForegroundRole and self.table.columns[column].numeric:
            return colours().muted if isinstance(self.entries(row)[column], Text) else None
        return None

    def _arrange(self) -> None:
        rows, (column, descending) = self.table.rows, self._sorting

        def key(place: int) -> tuple[Decimal, str]:
            entry = rows[place][column]
            return (
                (entry, "")
                if isinstance(entry, Decimal)
                else (Decimal("Inf"), self.text(entry, column).casefold())
            )

        self.beginResetModel()
        self.order = [
            place
            for place, entries in enumerate(rows)
            if not self._query or any(isinstance(e, str) and self._query in name_key(e) for e in entries)
        ]
        if column >= 0:
            self.order.sort(key=key, reverse=descending)
        self.endResetModel()


class FiguresView(QTableView):
    route_activated = Signal(object)

    def __init__(self, table: Table) -> None:
        super().__init__()
        self.figures = _Figures(table, self)
        with_role(self, "bare").setModel(self.figures)
        self.setAccessibleName(say(table.title))
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        self._widths = self._measure()
        self.activated.connect(self._activate)

    @property
    def full_height(self) -> int:
        return self.horizontalHeader().sizeHint().height() + self.figures.rowCount() * _ROW_HEIGHT + 2

    def route(self) -> Cell | None:
        """The route of the current row, or else of the first."""
        cells, order, row = self.figures.table.cells, self.figures.order, max(0, self.currentIndex().row())
        return cells[order[row]] if cells and row < len(order) else None

    def copy(self) -> None:
        figures, point = self.figures, QLocale.system().decimalPoint()
        rows = [index.row() for index in self.selectionModel().selectedRows()]
        lines: list[Sequence[Entry]] = [[column.heading for column in figures.table.columns]]
        lines += map(figures.entries, sorted(rows) or range(figures.rowCount()))
        QGuiApplication.clipboard().setText(
            tab_separated(
                [plain(e).replace(".", point) if isinstance(e, Decimal) else figures.text(e, 0) for e in line]
                for line in lines
            )
        )

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Spare room is shared; a lack of it comes out of the names, never the numbers."""
        super().resizeEvent(event)
        spare, columns = self.viewport().width() - sum(self._widths), self.figures.table.columns
        flexible = [place for place, column in enumerate(columns) if spare > 0 or not column.numeric]
        for place, width in enumerate(self._widths):
            self.setColumnWidth(
                place, max(min(width, 90), width + spare // len(flexible) * (place in flexible))
            )

    def _measure(self) -> list[int]:
        figures, metrics = self.figures, QFontMetrics(font(bold=True))
        widths = []
        for column in range(figures.columnCount()):
            texts = [figures.text(row[column], column) for row in figures.table.rows[:_ROWS_MEASURED]]
            texts += [figures.text(figures.table.footer[column], column)] if figures.table.footer else []
            texts = [max(texts, key=len, default=""), *figures.heading(column).split("\n")]
            widths.append(max(map(metrics.horizontalAdvance, texts)) + 34)
        return widths

    def _activate(self) -> None:
        if route := self.route():
            self.route_activated.emit(route)
