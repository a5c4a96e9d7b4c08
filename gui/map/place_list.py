"""A list of places beside the map: a symbol, a name, and a line about it."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractListModel, QModelIndex, QPersistentModelIndex, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QResizeEvent
from PySide6.QtWidgets import QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from core.text import one_line
from gui.theme import colours, font
from gui.widgets import tooltip, with_role

_ROW_HEIGHT = 39
_INDENT = 27
_Index = QModelIndex | QPersistentModelIndex


class Item(NamedTuple):
    name: str
    note: str
    colour: str
    is_warehouse: bool = False
    is_hollow: bool = False
    note_colour: QColor | None = None


class _Model(QAbstractListModel):
    """Items are worded only when they come into view, so a national list costs no more than a branch's."""

    keys: Sequence[Any] = ()
    describe: Callable[[Any], Item]

    def item(self, index: _Index) -> Item:
        return self.describe(self.keys[index.row()])

    def rowCount(self, parent: _Index | None = None) -> int:
        return len(self.keys)

    def data(self, index: _Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole):
            return None
        words = "\n".join(self.item(index)[:2])
        return tooltip(words) if role == Qt.ItemDataRole.ToolTipRole else words


class _Delegate(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: _Index) -> QSize:
        return QSize(0, _ROW_HEIGHT)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: _Index) -> None:
        model = index.model()
        assert isinstance(model, _Model)
        item, area = model.item(index), QRectF(option.rect)  # type: ignore[attr-defined]
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if option.state & QStyle.StateFlag.State_Selected:  # type: ignore[attr-defined]
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colours().accent_soft)
            painter.drawRoundedRect(area, 5, 5)
        painter.setPen(QColor(item.colour))
        painter.setBrush(colours().surface if item.is_hollow else QColor(item.colour))
        side, rounding = (11, 2.5) if item.is_warehouse else (8, 4)
        symbol = QRectF(area.left() + 13 - side / 2, area.top() + 12 - side / 2, side, side)
        painter.drawRoundedRect(symbol, rounding, rounding)
        for text, pixels, colour, top, cut in (
            (item.name, 13, colours().text, 3, Qt.TextElideMode.ElideMiddle),
            (item.note, 12, item.note_colour or colours().muted, 20, Qt.TextElideMode.ElideRight),
        ):
            painter.setFont(font(pixels))
            painter.setPen(colour)
            line = QRectF(area.left() + _INDENT, area.top() + top, area.width() - _INDENT - 2, 17)
            shown = painter.fontMetrics().elidedText(one_line(text), cut, int(line.width()))
            painter.drawText(line, Qt.AlignmentFlag.AlignVCenter, shown)
        painter.restore()


class PlaceList(QListView):
    chosen = Signal(object)
    """The key of the item that the planner has moved to."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self._model = _Model(self)
        self._is_filling = False
        self.setModel(self._model)
        self.setItemDelegate(_Delegate(self))
        self.setUniformItemSizes(True)
        self.setAccessibleName(name)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumHeight(_ROW_HEIGHT)
        with_role(self, "bare").selectionModel().selectionChanged.connect(self._tell)

    @property
    def keys(self) -> Sequence[Any]:
        return self._model.keys

    def fill(self, keys: Sequence[Any], describe: Callable[[Any], Item], current: object = None) -> None:
        self._is_filling = True
        self._model.describe = describe
        if keys != self._model.keys:
            self._model.beginResetModel()
            self._model.keys = keys
            self._model.endResetModel()
        if current in keys:
            self.setCurrentIndex(self._model.index(keys.index(current)))
        else:
            self.selectionModel().clear()
        self.viewport().update()
        self._is_filling = False

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.scrollTo(self.currentIndex())

    def _tell(self) -> None:
        if not self._is_filling and self.selectedIndexes():
            self.chosen.emit(self.keys[self.selectedIndexes()[0].row()])
