"""A file's sheet, with the chosen ranges coloured in, to drag over."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QRect, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from core.workbook.choices import Field, Region
from core.workbook.grid import Indexes, Kind, decimal_of
from core.workbook.layouts.view import Look, View
from core.workbook.numbers import shortened
from core.workbook.remarks import column_letters
from gui.language import number, tr
from gui.theme import colours
from gui.widgets import tooltip

_HUES = {
    Field.TARIFFS: "#2f6fe4",
    Field.WAREHOUSES: "#8e5bd6",
    Field.DESTINATIONS: "#d6568f",
    Field.STOCK: "#1c9c62",
    Field.DEMAND: "#e08a1e",
    Field.STOCK_NAMES: "#8e5bd6",
    Field.DEMAND_NAMES: "#d6568f",
}
_RULE_HUE = "#1f9fb0"
_MARGIN = 2
_LEAST_ROWS, _LEAST_COLUMNS = 24, 14
_COLUMNS_FITTED, _ROWS_SAMPLED = 40, 30

Index = QModelIndex | QPersistentModelIndex


def colour_of(field: Field, alpha: int = 255) -> QColor:
    colour = QColor(_HUES.get(field, _RULE_HUE))
    colour.setAlpha(alpha)
    return colour


def _lines_shown(used: Indexes, least: int) -> Indexes:
    """Those in use and their neighbours: a stray far-away cell must not add a million empty rows."""
    shown = np.zeros(max(least, int(used.max(initial=0)) + _MARGIN + 1), bool)
    shown[:least] = True
    for offset in range(-_MARGIN, _MARGIN + 1):
        shown[np.maximum(used + offset, 0)] = True
    return np.flatnonzero(shown)


class SheetModel(QAbstractTableModel):
    def __init__(self, view: View, parent: QTableView) -> None:
        super().__init__(parent)
        self.view = view
        self.rows = _lines_shown(view.sheet.rows, _LEAST_ROWS)
        self.columns = _lines_shown(view.sheet.columns, _LEAST_COLUMNS)

    def rowCount(self, parent: Index | None = None) -> int:
        return 0 if parent and parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index | None = None) -> int:
        return 0 if parent and parent.isValid() else len(self.columns)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        across = orientation == Qt.Orientation.Horizontal
        return column_letters(self.columns.item(section)) if across else str(self.rows.item(section) + 1)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role not in _ROLES_ANSWERED or not index.isValid():
            return None
        at = self.view.sheet.position(self.rows.item(index.row()), self.columns.item(index.column()))
        if at is None:
            return None
        if role == Qt.ItemDataRole.TextAlignmentRole:
            side = (
                Qt.AlignmentFlag.AlignRight
                if self.view.looks[at] == Look.NUMBER
                else Qt.AlignmentFlag.AlignLeft
            )
            return side | Qt.AlignmentFlag.AlignVCenter
        if role == Qt.ItemDataRole.ForegroundRole:
            return colours().danger if self.view.looks[at] == Look.BROKEN else None
        return tooltip(self._text(*at, 300)) if role == Qt.ItemDataRole.ToolTipRole else self._text(*at, 80)

    def nearest(self, row: int, column: int) -> QModelIndex:
        lines = ((self.rows, row), (self.columns, column))
        row, column = (min(len(shown) - 1, int(shown.searchsorted(real))) for shown, real in lines)
        return self.index(row, column)

    def _text(self, row: int, column: int, most: int) -> str:
        sheet = self.view.sheet
        if sheet.kinds[row, column] == Kind.UNCALCULATED:
            return tr("(formula)", "(rumus)")
        if (
            sheet.kinds[row, column] in (Kind.NUMBER, Kind.RUPIAH)
            and 1e-9 < abs(sheet.values[row, column]) < 1e40
        ):
            return number(decimal_of(sheet.values.item(row, column)))
        return shortened(sheet.text(row, column), most)


_ROLES_ANSWERED = frozenset(
    (
        Qt.ItemDataRole.DisplayRole,
        Qt.ItemDataRole.ToolTipRole,
        Qt.ItemDataRole.TextAlignmentRole,
        Qt.ItemDataRole.ForegroundRole,
    )
)


class SheetView(QTableView):
    picked = Signal(object)
    """The Region that was dragged over, or selected with the keys and confirmed with Enter."""

    def __init__(self) -> None:
        super().__init__()
        self.sheet_number = 0
        self._model: SheetModel | None = None
        self._regions: Mapping[Field, Region] = {}
        self._active: Field | None = None
        self.setAccessibleName(tr("Sheet", "Lembar"))
        self.setSelectionMode(QAbstractItemView.SelectionMode.ContiguousSelection)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setCornerButtonEnabled(False)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            # Whole-line selections make Qt ask the model about every cell.
            header.setSectionsClickable(False)
            header.setHighlightSections(False)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setStyleSheet("QHeaderView::section { padding: 0 6px; }")
        self.verticalHeader().setDefaultSectionSize(23)
        self.horizontalHeader().setDefaultSectionSize(62)

    def show_sheet(self, number: int, view: View) -> None:
        previous = self._model, self.selectionModel()
        self.sheet_number, self._model = number, SheetModel(view, self)
        self.setModel(self._model)
        for old in previous:
            if old:
                old.deleteLater()
        self._fit_columns(self._model)
        self._spread_titles(self._model)

    def colour_in(self, regions: Mapping[Field, Region], active: Field | None) -> None:
        self._regions, self._active = regions, active
        self.viewport().update()

    def reveal(self, row: int, column: int, *, select: bool = False) -> None:
        if self._model:
            self.scrollTo(self._model.nearest(row, column))
            if select:
                self.setCurrentIndex(self._model.nearest(row, column))

    def cell_rect(self, row: int, column: int) -> QRect:
        """By the sheet's own row and column."""
        return self.visualRect(self._model.nearest(row, column)) if self._model else QRect()

    def selectAll(self) -> None:
        """A whole sheet is never a range, and selecting a large one would freeze the dialog."""

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if event.button() == Qt.MouseButton.LeftButton:
            self._pick()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._pick()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        visible = self.viewport().rect().adjusted(-4, -4, 4, 4)
        with QPainter(self.viewport()) as painter:
            for field, region in sorted(self._regions.items(), key=lambda item: item[0] is self._active):
                if region.sheet == self.sheet_number:
                    frame = self.cell_rect(region.top, region.left) | self.cell_rect(
                        region.bottom, region.right
                    )
                    painter.setPen(QPen(colour_of(field), 2 if field is self._active else 1))
                    painter.setBrush(colour_of(field, 52 if field is self._active else 34))
                    painter.drawRect((frame & visible).adjusted(0, 0, -1, -1))

    def _pick(self) -> None:
        if self._model and not (selection := self.selectionModel().selection()).isEmpty():
            span, rows, columns = selection.at(selection.count() - 1), self._model.rows, self._model.columns
            corners = (
                rows.item(span.top()),
                columns.item(span.left()),
                rows.item(span.bottom()),
                columns.item(span.right()),
            )
            self.clearSelection()
            self.picked.emit(Region(self.sheet_number, *corners))

    def _spread_titles(self, model: SheetModel) -> None:
        """Words that stand alone in a row run on over the empty cells beside them, as in a spreadsheet."""
        self.clearSpans()
        looks, sheet = model.view.looks[:_ROWS_SAMPLED], model.view.sheet
        for row in np.flatnonzero((looks != Look.BLANK).sum(axis=1) == 1).tolist():
            column = int(looks[row].argmax())
            at = model.nearest(sheet.rows[row], sheet.columns[column])
            needed, width = self.fontMetrics().horizontalAdvance(at.data()) + 16, 1
            while (
                needed := needed - self.columnWidth(at.column() + width - 1)
            ) > 0 and at.column() + width < model.columnCount():
                width += 1
            # Not below the first number, where a span would get in the way of dragging.
            if (
                width > 1
                and looks[row, column] >= Look.WORD
                and not (model.view.looks[:row] == Look.NUMBER).any()
            ):
                self.setSpan(at.row(), at.column(), 1, width)

    def _fit_columns(self, model: SheetModel) -> None:
        """From a few cells only, and not from titles, which stand alone in their rows."""
        view = model.view
        rows = np.flatnonzero((view.looks[:_ROWS_SAMPLED] != Look.BLANK).sum(axis=1) > 1).tolist()
        for column in range(min(_COLUMNS_FITTED, view.looks.shape[1])):
            longest = max((view.text(row, column)[:40] for row in rows), key=len, default="")
            width = self.fontMetrics().horizontalAdvance(longest) + 12
            self.setColumnWidth(
                int(model.columns.searchsorted(view.sheet.columns[column])), max(52, min(170, width))
            )
