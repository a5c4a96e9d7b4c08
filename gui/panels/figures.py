"""Shows a Table of the analysis: sortable, searchable, and ready to copy into Excel."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QLocale, QModelIndex, QPersistentModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QFontMetrics, QGuiApplication, QPainter, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from core.analysis.tables import Entry, Row, Shown, Table, entry_text
from core.exact import places_of, plain
from core.plan import name_key
from core.tariffs import Cell
from core.text import Text, one_line
from gui.language import number, say
from gui.tableau.clipboard import tab_separated
from gui.tableau.lettering import LEFT, RIGHT
from gui.theme import colours, font
from gui.widgets import tooltip, with_role

_Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_ROW_HEIGHT = 27
_WRAPPED_HEIGHT = 38
_LEAST_SHARE = 0.66
_NARROWEST_NAME = 90
_PADDING = 24
_ROWS_MEASURED = 150
_SCROLL_BAR = 12
_TALLEST = 10_000


class _Figures(QAbstractTableModel):
    def __init__(self, table: Table, parent: QTableView) -> None:
        super().__init__(parent)
        self.table = table
        self.order = list(range(len(table.rows)))
        self._query, self._sorting = "", (-1, False)

    def entries(self, row: int) -> Row:
        return self.table.rows[self.order[row]] if row < len(self.order) else self.table.footer or ()

    def text(self, entry: Entry, column: int) -> str:
        return one_line(say(entry_text(entry, signed=self.table.columns[column].signed)))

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
        if len(self.table.columns) <= 5 or " " not in heading:
            return heading
        spaces = (place for place, letter in enumerate(heading) if letter == " ")
        middle = min(spaces, key=lambda place: abs(2 * place - len(heading)))
        return f"{heading[:middle]}\n{heading[middle + 1 :]}"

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
        if role == _Role.ToolTipRole and isinstance(entry := self.entries(row)[column], Shown):
            return number(entry) if entry != entry.near else None
        if role == _Role.FontRole and row == len(self.order):
            return font(bold=True)
        if role == _Role.ForegroundRole and self.table.columns[column].numeric:
            entry = self.entries(row)[column]
            if isinstance(entry, Shown) and entry.mark:
                return colours().warning
            return colours().muted if isinstance(entry, Text) or entry == 0 else None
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


class _Aligned(QStyledItemDelegate):
    """Lines up the decimal marks down a column, without writing zeros that the figures do not have."""

    def __init__(self, figures: _Figures, parent: QTableView) -> None:
        super().__init__(parent)
        self._figures, table = figures, figures.table
        # With no heading over the labels, each row is another kind of figure.
        alike = bool(table.columns[0].heading.say("en"))
        lines = [*table.rows[:_ROWS_MEASURED], *([table.footer] if table.footer else [])]
        self.places = [
            max(map(_places_shown, entries)) if alike else 0 for entries in zip(*lines, strict=True)
        ]

    def paint(self, painter: QPainter, style: QStyleOptionViewItem, index: _Index) -> None:
        entry, most = self._figures.entries(index.row())[index.column()], self.places[index.column()]
        option: Any = QStyleOptionViewItem(style)  # The stubs lack its fields.
        if index.row() == len(self._figures.order):
            painter.fillRect(option.rect, colours().raised)
            painter.fillRect(option.rect.adjusted(0, 0, 0, 1 - option.rect.height()), colours().strong_line)
        if isinstance(entry, Decimal) and (own := _places_shown(entry)) < most:
            unwritten = ("" if own else ",") + "0" * (most - own)
            width = QFontMetrics(index.data(_Role.FontRole) or option.font).horizontalAdvance(unwritten)
            if option.state & QStyle.StateFlag.State_Selected:
                painter.fillRect(option.rect, colours().accent_soft)
            option.rect = option.rect.adjusted(0, 0, -width, 0)
        super().paint(painter, option, index)


def _places_shown(entry: Entry) -> int:
    if isinstance(entry, Shown) and entry.places is not None:
        return entry.places
    return places_of(entry) if isinstance(entry, Decimal) else 0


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
        self.setTextElideMode(Qt.TextElideMode.ElideRight)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        self._aligned = _Aligned(self.figures, self)
        self.setItemDelegate(self._aligned)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self._widths, self._fewest = self._measure(), 1
        self.activated.connect(self._activate)

    def keep_in_view(self, rows: int) -> None:
        """It grows to hold all its rows where there is room, and never shows fewer than these."""
        self._fewest, height = rows, self.verticalHeader().defaultSectionSize()
        frame, every = self.horizontalHeader().sizeHint().height() + _SCROLL_BAR, len(self.figures.table.rows)
        footer = bool(self.figures.table.footer)
        self.setMinimumHeight(frame + (min(rows, every) + footer) * height)
        self.setMaximumHeight(min(frame + (every + footer) * height, _TALLEST))

    def sizeHint(self) -> QSize:
        return QSize(super().sizeHint().width(), self.minimumHeight())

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
        """Spare room is shared. A lack of it puts the names on two lines, and never touches the numbers."""
        super().resizeEvent(event)
        columns = self.figures.table.columns
        spare = self.viewport().width() - sum(self._widths)
        names = sum(width for width, column in zip(self._widths, columns, strict=True) if not column.numeric)
        share = max(_LEAST_SHARE, 1 + spare / max(names, 1))
        is_wrapped = spare < 0
        for place, (width, column) in enumerate(zip(self._widths, columns, strict=True)):
            if spare >= 0:
                width += spare // len(columns)
            elif not column.numeric:
                width = max(int(width * share), min(width, _NARROWEST_NAME))
            self.setColumnWidth(place, width)
        if is_wrapped != self.wordWrap():
            self.setWordWrap(is_wrapped)
            self.verticalHeader().setDefaultSectionSize(_WRAPPED_HEIGHT if is_wrapped else _ROW_HEIGHT)
            self.keep_in_view(self._fewest)

    def _measure(self) -> list[int]:
        figures, table = self.figures, self.figures.table
        usual, bold = QFontMetrics(font()), QFontMetrics(font(bold=True))

        def padded(entry: Entry, column: int) -> str:
            unwritten = self._aligned.places[column] - _places_shown(entry)
            return figures.text(entry, column) + "0" * (
                unwritten + 1 if unwritten > 0 and isinstance(entry, Decimal) else 0
            )

        widths = []
        for column in range(figures.columnCount()):
            texts = sorted((padded(line[column], column) for line in table.rows[:_ROWS_MEASURED]), key=len)
            needs = [*map(usual.horizontalAdvance, (*texts[-5:], *figures.heading(column).split("\n")))]
            needs += [bold.horizontalAdvance(padded(table.footer[column], column))] if table.footer else []
            widths.append(max(needs) + _PADDING)
        return widths

    def _activate(self) -> None:
        if route := self.route():
            self.route_activated.emit(route)
