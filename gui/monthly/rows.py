"""A plain table for the two screens that show what is about to change."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import cache
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QDialog, QHeaderView, QTableView, QWidget

from core.text import Text, one_line
from gui.language import number, say
from gui.theme import font
from gui.widgets import STRETCH, card, column, row, tooltip, with_role

_Index = QModelIndex | QPersistentModelIndex
_ROW_HEIGHT = 32
_ROWS_MEASURED = 300


class Shown(NamedTuple):
    text: str
    ink: QColor | None = None
    is_bold: bool = False


class Heading(NamedTuple):
    text: str
    is_figure: bool = False
    stretches: bool = False


def shown(value: Decimal | Text | str | bool | None, nothing: str = "–") -> str:
    if isinstance(value, Decimal):
        return number(value)
    return say(value) if isinstance(value, Text) else nothing if value is None else str(value)


def fit_to_screen(dialog: QDialog, width: int, height: int) -> None:
    room = dialog.screen().availableSize()
    dialog.resize(min(width, room.width() - 24), min(height, room.height() - 48))


def framed(title: QWidget, aside: QWidget, rows: "Rows") -> QWidget:
    top = row(title, STRETCH, aside, margins=(4, 0, 12, 0))
    return card(column(top, rows, spacing=0, margins=(1, 2, 1, 5)))


class Rows(QTableView):
    def __init__(self) -> None:
        super().__init__()
        with_role(self, "bare")
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setResizeContentsPrecision(_ROWS_MEASURED)

    def show_rows(
        self, headings: Sequence[Heading], count: int, row_at: Callable[[int], Sequence[Shown]]
    ) -> None:
        """Rows are worded only when they come into view."""
        old = self.model()
        self.setModel(_Model(self, headings, count, row_at))
        if old:
            old.deleteLater()
        self.horizontalHeader().setStretchLastSection(False)
        for at, heading in enumerate(headings):
            mode = QHeaderView.ResizeMode.Stretch if heading.stretches else QHeaderView.ResizeMode.Interactive
            self.horizontalHeader().setSectionResizeMode(at, mode)
            if not heading.stretches:
                self.resizeColumnToContents(at)
                self.setColumnWidth(at, min(self.columnWidth(at) + 8, 280))
        self.horizontalHeader().setStretchLastSection(not any(heading.stretches for heading in headings))


class _Model(QAbstractTableModel):
    def __init__(
        self, parent: Rows, headings: Sequence[Heading], count: int, row_at: Callable[[int], Sequence[Shown]]
    ) -> None:
        super().__init__(parent)
        self._headings, self._count, self._row_at = headings, count, cache(row_at)

    def rowCount(self, parent: _Index | None = None) -> int:
        return self._count

    def columnCount(self, parent: _Index | None = None) -> int:
        return len(self._headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation is Qt.Orientation.Vertical:
            return None
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return self._alignment(section)
        return self._headings[section].text if role == Qt.ItemDataRole.DisplayRole else None

    def data(self, index: _Index, role: int = 0) -> Any:
        cell = self._row_at(index.row())[index.column()]
        match role:
            case Qt.ItemDataRole.DisplayRole:
                return one_line(cell.text)
            case Qt.ItemDataRole.ToolTipRole:
                return tooltip(cell.text)
            case Qt.ItemDataRole.ForegroundRole:
                return cell.ink
            case Qt.ItemDataRole.FontRole if cell.is_bold:
                return font(bold=True)
            case Qt.ItemDataRole.TextAlignmentRole:
                return self._alignment(index.column())
        return None

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        across = (
            Qt.AlignmentFlag.AlignRight if self._headings[column].is_figure else Qt.AlignmentFlag.AlignLeft
        )
        return across | Qt.AlignmentFlag.AlignVCenter
