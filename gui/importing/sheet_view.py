"""A file's sheet, painted by account, to look at, to correct, and to drag ranges over."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from PySide6.QtCore import QLine, QPoint, QRect, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFontMetrics, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QHeaderView,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from core.workbook.choices import Region
from core.workbook.layouts.view import Look
from gui.importing.fitting import PADDING, WIDEST, Heading, fitted
from gui.importing.looks import SIGN_WIDTH, faded, paint_frame
from gui.importing.sheet_model import Index, Position, SheetModel
from gui.language import tr
from gui.theme import colours, font
from gui.widgets import with_role

_ROW_HEIGHT, _COLUMN_WIDTH, _TAG_HEIGHT = 24, 72, 12
_ROWS_ABOVE = 2
_LEFT = int(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
_RIGHT = int(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)


class Frame(NamedTuple):
    """A line around a range, with a tag on it."""

    region: Region
    colour: QColor
    tag: str = ""
    is_dashed: bool = False
    is_chosen: bool = False
    is_filled: bool = False


class _Typist(QStyledItemDelegate):
    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = with_role(QLineEdit(parent), "cell")
        editor.setAccessibleName(tr("Value for this plan", "Nilai untuk rencana ini"))
        return editor

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        rect: QRect = option.rect  # type: ignore[attr-defined]
        editor.setGeometry(rect.x() - 1, rect.y() - 1, max(rect.width() + 1, 90), rect.height() + 1)


class _Ruler(QHeaderView):
    """It cannot be clicked: whole-line selections make Qt ask the model about every cell."""

    def __init__(self, orientation: Qt.Orientation, parent: QWidget) -> None:
        super().__init__(orientation, parent)
        self.setStyleSheet("QHeaderView::section { padding: 3px 7px; }")
        self.setDefaultAlignment(Qt.AlignmentFlag.AlignCenter)

    def sizeHint(self) -> QSize:
        """The last label is the longest. Qt would measure two thousand."""
        return self.sectionSizeFromContents(self.count() - 1) if self.count() else QSize(0, 0)


class SheetView(QTableView):
    picked = Signal(object)
    """While marking: the Region that was dragged over, or selected with the keys and confirmed with Enter."""
    moved = Signal()
    """Another cell is the current one."""

    def __init__(self) -> None:
        super().__init__()
        self.sheet: SheetModel | None = None
        self._frames: Sequence[Frame] = ()
        self._headings: Sequence[Heading] = ()
        self.is_marking = False
        self._pressed_at: QPoint | None = None
        self._tag_font = font(9, bold=True)
        self.setAccessibleName(tr("Sheet", "Lembar"))
        self.setItemDelegate(_Typist(self))
        self.setSelectionMode(QAbstractItemView.SelectionMode.ContiguousSelection)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        triggers = QAbstractItemView.EditTrigger
        self.setEditTriggers(triggers.DoubleClicked | triggers.EditKeyPressed | triggers.AnyKeyPressed)
        self.setCornerButtonEnabled(False)
        self.setTabKeyNavigation(False)
        self.setHorizontalHeader(_Ruler(Qt.Orientation.Horizontal, self))
        self.setVerticalHeader(_Ruler(Qt.Orientation.Vertical, self))
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)
        self.horizontalHeader().setDefaultSectionSize(_COLUMN_WIDTH)

    def show_sheet(self, sheet: SheetModel) -> None:
        previous = self.sheet, self.selectionModel()
        self.sheet = sheet
        self.setModel(sheet)
        self.selectionModel().currentChanged.connect(self.moved)
        self.selectionModel().selectionChanged.connect(self.viewport().update)
        for old in filter(None, previous):
            old.deleteLater()
        widths, self._headings = fitted(sheet, self.fontMetrics())
        for column, width in widths.items():
            self.setColumnWidth(column, width)
        self.scrollTo(sheet.index(0, 0))
        self.moved.emit()

    def show_frames(self, frames: Sequence[Frame]) -> None:
        """A column grows if it must, so that no tag hides a figure."""
        if not (sheet := self.sheet):
            return
        own = (frame for frame in frames if frame.region.sheet == sheet.number)
        self._frames = [
            frame._replace(tag=frame.tag * _has_free_corner(sheet, frame.region)) for frame in own
        ]
        metrics = self.fontMetrics()
        for frame in (frame for frame in self._frames if frame.tag):
            first = sheet.nearest(*frame.region[1:3])
            needed = self._tag_width(frame) + metrics.horizontalAdvance(first.data() or "") + PADDING + 3
            if self.columnWidth(first.column()) < min(WIDEST, needed):
                self.setColumnWidth(first.column(), min(WIDEST, needed))
        tall = {row for row, column, width in self._headings if width > self.columnWidth(column)}
        for row in {heading.row for heading in self._headings}:
            self.setRowHeight(row, _ROW_HEIGHT + metrics.height() * (row in tall))
        self.viewport().update()

    def reveal(self, region: Region) -> None:
        """As much of it as fits, with its headings, and with its first cell as the current one."""
        if not (sheet := self.sheet):
            return
        first, last = sheet.nearest(*region[1:3]), sheet.nearest(*region[3:])
        self.executeDelayedItemsLayout()
        bar, room = self.horizontalScrollBar(), self.viewport().width()
        start, rect = bar.value(), self.rect_of(region)
        self.setCurrentIndex(first)
        # One more below, so that the last does not sit on the edge.
        self.scrollTo(first.siblingAtRow(min(last.row() + 1, sheet.rowCount() - 1)))
        self.scrollTo(first.siblingAtRow(max(0, first.row() - _ROWS_ABOVE)))
        left, right = start + rect.left(), start + rect.right()
        if right < room or left < room // 2:
            start = 0
        elif rect.left() < 0 or rect.right() > room:
            header = self.horizontalHeader()
            wanted = left - max(_COLUMN_WIDTH, (room - rect.width()) // 2)
            start = header.sectionPosition(header.logicalIndexAt(wanted - header.offset()))
        bar.setValue(start)

    def correct(self) -> None:
        if self.currentIndex().flags() & Qt.ItemFlag.ItemIsEditable:
            self.setFocus()
            self.edit(self.currentIndex())

    def rect_of(self, region: Region) -> QRect:
        if not self.sheet:
            return QRect()
        return self.visualRect(self.sheet.nearest(*region[1:3])) | self.visualRect(
            self.sheet.nearest(*region[3:])
        )

    def selectAll(self) -> None:
        """A whole sheet is never a range, and selecting a large one would freeze the dialog."""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position().toPoint() if event.button() == Qt.MouseButton.LeftButton else None
        super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if not self.is_marking:
            super().mouseDoubleClickEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """A click marks nothing, even one that slips over the edge of its cell."""
        super().mouseReleaseEvent(event)
        pressed_at, self._pressed_at = self._pressed_at, None
        if pressed_at is None or not self.is_marking or not (region := self._selected()):
            return
        is_drag = (
            event.position().toPoint() - pressed_at
        ).manhattanLength() >= QApplication.startDragDistance()
        if region[1:3] != region[3:] and (is_drag or event.modifiers() & Qt.KeyboardModifier.ShiftModifier):
            self._pick(region)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif self.state() == QAbstractItemView.State.EditingState:
            return
        elif not self.is_marking:
            self.correct()
        elif region := self._selected():
            self._pick(region)

    def paintEvent(self, event: QPaintEvent) -> None:
        """All in one pass, which is quick, and lets words run on over empty cells as in a spreadsheet."""
        if not (sheet := self.sheet):
            return
        room = self.viewport().rect()
        rows = list(_visible(self.verticalHeader(), room.height()))
        columns = list(_visible(self.horizontalHeader(), room.width()))
        with QPainter(self.viewport()) as painter:
            painter.setPen(QPen(colours().line, 0))
            painter.drawLines([QLine(0, y + size - 1, room.width(), y + size - 1) for _, y, size in rows])
            painter.drawLines([QLine(x + size - 1, 0, x + size - 1, room.height()) for _, x, size in columns])
            for row, y, height in rows:
                if (down := sheet.rows.positions.item(row)) >= 0:
                    cells = [
                        ((down, across), QRect(x, y, width - 1, height - 1))
                        for column, x, width in columns
                        if (across := sheet.columns.positions.item(column)) >= 0
                    ]
                    self._paint_row(painter, sheet, cells)
            self._paint_frames(painter, room.adjusted(-40, -40, 40, 40))

    def _paint_row(self, painter: QPainter, sheet: SheetModel, cells: list[tuple[Position, QRect]]) -> None:
        """From the right, so that each cell knows how far its words may run."""
        view, metrics, end = sheet.accounts.view, self.fontMetrics(), self.viewport().width()
        for at, rect in reversed(cells):
            words, look = sheet.painted(at)
            look.paint_ground(painter, rect)
            if words:
                box = rect.adjusted(SIGN_WIDTH + 1 if look.sign else PADDING, 0, -PADDING, 0)
                is_number = view.looks.item(at) == Look.NUMBER
                spare = box.width() - metrics.horizontalAdvance(words)
                painter.setPen(look.ink)
                if spare < 0 and rect.height() > _ROW_HEIGHT and not is_number:
                    painter.drawText(box, _LEFT | Qt.TextFlag.TextWordWrap, words)
                else:
                    if spare < 0 and not (is_number or look.meaning or look.account or look.is_bad):
                        box.setRight(min(end - PADDING, box.right() - spare + 1))
                        if box.right() > rect.right():
                            beyond = QRect(rect.topRight(), box.bottomRight()).adjusted(0, 1, 0, -1)
                            painter.fillRect(beyond, colours().surface)
                    if spare < 0:
                        words = metrics.elidedText(words, Qt.TextElideMode.ElideRight, box.width() + 1)
                    painter.drawText(box, _RIGHT if is_number else _LEFT, words)
            if words or look.meaning:
                end = rect.x()

    def _paint_frames(self, painter: QPainter, room: QRect) -> None:
        framed = [(frame, self.rect_of(frame.region).adjusted(-1, -1, 1, 1)) for frame in self._frames]
        framed = [(frame, rect) for frame, rect in framed if rect.intersects(room)]
        for frame, rect in sorted(framed, key=lambda pair: pair[0].is_chosen):
            if frame.is_filled:
                painter.fillRect(rect & room, faded(frame.colour, 30))
            paint_frame(painter, rect & room, frame.colour, width=1 + frame.is_chosen, dashed=frame.is_dashed)
        if region := self._selected():
            rect = self.rect_of(region).adjusted(0, 0, 1, 1) & room
            painter.fillRect(rect, faded(colours().text, 22 * (region[1:3] != region[3:])))
            paint_frame(painter, rect, colours().text, width=2)
        painter.setFont(self._tag_font)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for frame, rect in (pair for pair in framed if pair[0].tag):
            tag = QRectF(rect.x(), rect.y(), self._tag_width(frame), _TAG_HEIGHT)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(frame.colour)
            painter.drawRoundedRect(tag, 3, 3)
            painter.setPen(colours().surface)
            painter.drawText(tag, Qt.AlignmentFlag.AlignCenter, frame.tag)

    def _tag_width(self, frame: Frame) -> int:
        return QFontMetrics(self._tag_font).horizontalAdvance(frame.tag) + 8

    def _selected(self) -> Region | None:
        if not self.sheet or (selection := self.selectionModel().selection()).isEmpty():
            return None
        span = selection.at(selection.count() - 1)
        return Region(*self.sheet.cell(span.topLeft()), *self.sheet.cell(span.bottomRight())[1:])

    def _pick(self, region: Region) -> None:
        self.clearSelection()
        self.picked.emit(region)


def _has_free_corner(sheet: SheetModel, region: Region) -> bool:
    """Signs and words start where a tag would be."""
    if (at := sheet.position(sheet.nearest(*region[1:3]))) is None:
        return True
    look = sheet.look(at)
    return not (look.sign or look.is_corrected or sheet.accounts.view.looks.item(at) > Look.NUMBER)


def _visible(header: QHeaderView, length: int) -> Iterator[tuple[int, int, int]]:
    """Each line in view, where it starts, and its size."""
    last = header.logicalIndexAt(length - 1)
    for line in range(max(0, header.logicalIndexAt(0)), header.count() if last < 0 else last + 1):
        yield line, header.sectionViewportPosition(line), header.sectionSize(line)
