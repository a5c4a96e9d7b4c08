"""The tableau as a widget: layout, scrolling, and selecting by mouse and Excel's keys.

It paints itself rather than being a QTableView, because names and margins stay in view on all four
sides, and because selecting a million cells must cost no more than selecting one.
"""

from operator import is_

from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QHelpEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea, QApplication, QFrame, QScrollBar, QToolTip

from core.tariffs import Cell
from gui.language import tr
from gui.tableau.axis import MARGIN, NAME
from gui.tableau.canvas import Canvas
from gui.tableau.geometry import Geometry
from gui.tableau.scene import Scene
from gui.tableau.sizes import Sizes
from gui.tableau.tips import described
from gui.theme import colours
from gui.widgets import give_viewport, tooltip

_Key, _Modifier = Qt.Key, Qt.KeyboardModifier
DIRECTIONS: dict[int, Cell] = {
    _Key.Key_Up: (-1, 0),
    _Key.Key_Down: (1, 0),
    _Key.Key_Left: (0, -1),
    _Key.Key_Right: (0, 1),
}
"""Down and across the screen."""
_MOVING_KEYS = {*DIRECTIONS, _Key.Key_Home, _Key.Key_End, _Key.Key_PageUp, _Key.Key_PageDown}
_WHEEL_NOTCH = 120
_ZOOMS = 0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.25, 1.5, 1.75, 2.0


def _is_near(point: QPointF, other: QPointF | None) -> bool:
    return other is not None and (point - other).manhattanLength() <= 4


class TableauView(QAbstractScrollArea):
    """A cell is (warehouse, destination) however the table is turned; a direction is the screen's."""

    picked = Signal()
    """The user moved the cursor or changed the selection."""
    clicked = Signal()
    """Follows `picked` when it was one cell, by mouse."""
    typed = Signal(object)
    """Editing should begin: with this text, or with the cell's own for None."""
    delete_pressed = Signal()
    escape_pressed = Signal()
    menu_requested = Signal(QPoint)
    moved_on_screen = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.scene: Scene | None = None
        self._geometry = Geometry()
        self.axes = self._geometry.axes
        self.chosen_zoom: float | None = None
        """None fits the table to the window."""
        self._measured: tuple[tuple[object, ...], Sizes] | None = None
        self._scroll_before_loop = 0, 0
        self._pressed_at: QPointF | None = None
        self._clicked_at: QPointF | None = None
        self._dragging = False
        self._wheel = 0
        self.current: Cell = (0, 0)
        self.anchor: Cell = (0, 0)
        give_viewport(self)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(tr("Transportation tableau", "Tabel transportasi"))

    @property
    def turned(self) -> bool:
        return self._geometry.turned

    @property
    def zoom(self) -> float:
        return self._geometry.zoom

    def show_scene(self, scene: Scene | None) -> None:
        """When the table opens out again after a loop, it is where it was."""
        was_narrowed = self.scene is not None and any(self.scene.narrowed)
        if not was_narrowed:
            self._scroll_before_loop = self.axes[0].scrolled, self.axes[1].scrolled
        self.scene = scene
        if scene:
            self.axes[0].lines, self.axes[1].lines = scene.lines
            self.current, self.anchor = self._nearest(self.current), self._nearest(self.anchor)
            self._lay_out()
            if was_narrowed and not any(scene.narrowed):
                self._scroll_to(self._scroll_before_loop)
        self.viewport().update()

    def turn(self, turned: bool) -> None:
        self._geometry.turned = turned
        self._lay_out()
        self._scroll_to((0, 0))
        self.reveal(self.current)

    def zoom_by(self, steps: int) -> None:
        """No steps fits the table to the window again."""
        further = [zoom for zoom in _ZOOMS if (zoom - self.zoom) * steps > 0.02]
        self.chosen_zoom = (min if steps > 0 else max)(further, default=self.zoom) if steps else None
        self._lay_out()
        self.reveal(self.current)

    def would_fit(self, scene: Scene, shape: tuple[int, int], room: QSize) -> bool:
        """Whole and unturned, with that many lines."""
        return min(Geometry().zoom_needed(shape, Sizes(scene, 0), room)) >= self._smallest_zoom

    def selection(self) -> tuple[list[int], list[int]]:
        rows, columns = (
            axis.between(a, b) for axis, a, b in zip(self.axes, self.anchor, self.current, strict=True)
        )
        return rows, columns

    def select(self, cell: Cell, anchor: Cell | None = None) -> None:
        self.current, self.anchor = self._nearest(cell), self._nearest(anchor or cell)
        self.reveal(self.current)
        self.viewport().update()

    def open_out(self) -> None:
        """Asks for all the lines back, before anything that counts them from the cursor."""
        if self.scene and any(self.scene.narrowed):
            self.picked.emit()

    def select_all(self) -> None:
        self.current, self.anchor = (NAME, NAME), (MARGIN, MARGIN)
        self.viewport().update()
        self.picked.emit()

    def step(self, by: Cell, *, quietly: bool = False) -> None:
        """On to the next cell that can be typed in, so past the dummy. Quietly, it is not `picked`."""
        self.open_out()
        shape = self.scene.plan.shape if self.scene else (0, 0)
        target = []
        for axis, line, change, count in zip(
            self.axes, self.current, self._geometry.swapped(by), shape, strict=True
        ):
            line = axis.moved(line, change)
            while change and count <= line < MARGIN:
                line = axis.moved(line, change)
            target.append(line)
        (self.select if quietly else self._pick)((target[0], target[1]))

    def tab(self, forward: bool, *, quietly: bool = False) -> bool:
        """Along the screen's row and on to the next. False at the table's very end."""
        swapped = self._geometry.swapped
        end, by = (MARGIN, 1) if forward else (NAME, -1)
        down, across = swapped(self.current)
        if self.current == (end, end):
            return False
        if across == end:
            self.current = swapped((down, swapped(self.axes)[1].moved(NAME, 1) if forward else MARGIN))
        self.step((by, 0) if across == end else (0, by), quietly=quietly)
        return True

    def reveal(self, cell: Cell) -> None:
        self._scroll_to((self.axes[0].scroll_for(cell[0]), self.axes[1].scroll_for(cell[1])))

    def rect_of(self, cell: Cell) -> QRectF:
        rect = self._geometry.rect_of(cell)
        return QRectF(rect.topLeft() * self.zoom, rect.size() * self.zoom)

    def describe(self, cell: Cell) -> str:
        return described(self.scene, cell) if self.scene else ""

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.viewport().rect(), colours().surface)
            if self.scene:
                painter.scale(self.zoom, self.zoom)
                canvas = Canvas(painter, self.scene, self._geometry, self._sizes(self.scene))
                canvas.paint(self.current, self.anchor, self.hasFocus())

    def wheelEvent(self, event: QWheelEvent) -> None:
        """With Ctrl it zooms. With Shift, or with nothing to scroll downwards, it goes sideways."""
        if event.modifiers() & _Modifier.ControlModifier:
            # A touchpad sends many small turns.
            self._wheel += event.angleDelta().y()
            if abs(self._wheel) >= _WHEEL_NOTCH:
                self.zoom_by(1 if self._wheel > 0 else -1)
                self._wheel = 0
        elif event.modifiers() & _Modifier.ShiftModifier or not self.verticalScrollBar().maximum():
            QApplication.sendEvent(self.horizontalScrollBar(), event)
        else:
            super().wheelEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._lay_out()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        for axis, bar in zip(self.axes, self._bars, strict=True):
            axis.scrolled = bar.value()
        self.viewport().update()
        self.moved_on_screen.emit()

    def focusInEvent(self, event: QFocusEvent) -> None:
        self.viewport().update()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.viewport().update()

    def focusNextPrevChild(self, forward: bool) -> bool:
        return (self.hasFocus() and self.tab(forward)) or super().focusNextPrevChild(forward)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(
                event.globalPos(), tooltip(self.describe(self._geometry.cell_at(QPointF(event.pos())))), self
            )
            return True
        return super().viewportEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        cell = self._geometry.cell_at(event.position())
        if self.scene and any(self.scene.narrowed) and _is_near(event.position(), self._clicked_at):
            # The last click narrowed the table under a pointer that has not moved, and still means that cell.
            cell = self.current
        if event.button() == Qt.MouseButton.LeftButton:
            self._pressed_at, self._dragging = event.position(), False
            self.select(cell, self.anchor if event.modifiers() & _Modifier.ShiftModifier else None)
        elif not all(line in lines for line, lines in zip(cell, self.selection(), strict=True)):
            self._pick(cell)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """Only now is the cell picked, since its answer may move the lines under the pointer."""
        if self._pressed_at is not None:
            self._pressed_at, self._clicked_at = None, event.position()
            self._pick(self.current, extend=True)
            if self.current == self.anchor:
                self.clicked.emit()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed_at is None:
            return
        self._dragging |= not _is_near(event.position(), self._pressed_at)
        if not self._dragging:
            return
        target = []
        for axis, line, anchor, now in zip(
            self.axes, self._geometry.cell_at(event.position()), self.anchor, self.current, strict=True
        ):
            # Over a frozen edge, the drag first scrolls through the lines hidden behind it.
            hidden = axis.scrolled if line == NAME else axis.overflow - axis.scrolled if line == MARGIN else 0
            target.append(axis.moved(now, -1 if line == NAME else 1) if hidden and anchor != line else line)
        self.select((target[0], target[1]), self.anchor)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.typed.emit(None)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        at = self.viewport().mapToGlobal(self.rect_of(self.current).center().toPoint())
        self.menu_requested.emit(event.globalPos() if event.reason() == event.Reason.Mouse else at)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, modifiers = event.key(), event.modifiers()
        shift, control = (
            bool(modifiers & _Modifier.ShiftModifier),
            bool(modifiers & _Modifier.ControlModifier),
        )
        alt = bool(modifiers & _Modifier.AltModifier)
        if self.scene is None or (alt and not control):
            event.ignore()
        elif event.matches(QKeySequence.StandardKey.SelectAll):
            self.select_all()
        elif key in (_Key.Key_Return, _Key.Key_Enter):
            self.step((-1 if shift else 1, 0))
        elif key == _Key.Key_F2:
            self.typed.emit(None)
        elif key == _Key.Key_Backspace:
            self.typed.emit("")
        elif key == _Key.Key_Delete:
            self.delete_pressed.emit()
        elif key == _Key.Key_Escape:
            self.escape_pressed.emit()
        elif key == _Key.Key_Space and shift != control:
            self._select_whole(axis=int(shift != self.turned))
        elif target := self._target(key, control):
            self._pick(self._geometry.swapped(target), extend=shift)
        elif event.text().isprintable() and event.text() and control == alt:
            self.typed.emit(event.text())
        else:
            event.ignore()

    def _target(self, key: int, control: bool) -> Cell | None:
        """Where that key leads, in the screen's rows and columns."""
        if key in _MOVING_KEYS:
            self.open_out()
        rows, columns = self._geometry.swapped(self.axes)
        row, column = self._geometry.swapped(self.current)
        first, last = ((rows.moved(end, by), columns.moved(end, by)) for end, by in ((NAME, 1), (MARGIN, -1)))
        if key in DIRECTIONS:
            down, right = DIRECTIONS[key]
            target = rows.moved(row, down), columns.moved(column, right)
            if control:
                edge, pick = (last, max) if down + right > 0 else (first, min)
                target = (
                    pick(target[0], edge[0]) if down else row,
                    pick(target[1], edge[1]) if right else column,
                )
            return target
        if key in (_Key.Key_Home, _Key.Key_End):
            edge = first if key == _Key.Key_Home else last
            return edge if control else (row, edge[1])
        if key in (_Key.Key_PageUp, _Key.Key_PageDown) and not control:
            page = rows.fitting * (1 if key == _Key.Key_PageDown else -1)
            return min(last[0], max(first[0], rows.moved(row, page))), column
        return None

    def _select_whole(self, axis: int) -> None:
        """Stretches the selection from the first to the last line of that axis."""
        self.open_out()
        current, anchor = list(self.current), list(self.anchor)
        current[axis], anchor[axis] = self.axes[axis].moved(NAME, 1), self.axes[axis].moved(MARGIN, -1)
        self.select((current[0], current[1]), (anchor[0], anchor[1]))
        self.picked.emit()

    def _pick(self, cell: Cell, *, extend: bool = False) -> None:
        self.select(cell, self.anchor if extend else None)
        self.setAccessibleDescription(self.describe(self.current))
        self.picked.emit()

    def _nearest(self, cell: Cell) -> Cell:
        return (self.axes[0].nearest(cell[0]), self.axes[1].nearest(cell[1])) if self.scene else cell

    @property
    def _bars(self) -> tuple[QScrollBar, QScrollBar]:
        return self._geometry.swapped((self.verticalScrollBar(), self.horizontalScrollBar()))

    @property
    def _smallest_zoom(self) -> float:
        """Unasked, text is made hardly smaller than it is on an unscaled screen."""
        return min(0.9, max(0.62, 0.95 / self.devicePixelRatioF()))

    def _scroll_to(self, places: tuple[int, int]) -> None:
        for bar, place in zip(self._bars, places, strict=True):
            bar.setValue(place)

    def _sizes(self, scene: Scene) -> Sizes:
        """Measured again only when the figures change, not when the cursor moves."""
        step = scene.frame.stage if scene.frame and scene.working else None
        key = scene.plan, scene.solution, scene.layer, scene.working, step, self.turned
        if self._measured is None or not all(map(is_, key, self._measured[0])):
            self._measured = key, Sizes(scene, int(self.turned))
        return self._measured[1]

    def _lay_out(self) -> None:
        if (scene := self.scene) is None:
            return
        geometry, sizes = self._geometry, self._sizes(scene)
        room, bar = self.maximumViewportSize(), self.verticalScrollBar().sizeHint().width()
        geometry.zoom = self.chosen_zoom or geometry.zoom_to_fit(scene, sizes, room, bar, self._smallest_zoom)
        geometry.fit(scene, sizes, room, bar)
        for axis, scroll_bar in zip(self.axes, self._bars, strict=True):
            scroll_bar.setRange(0, axis.overflow)
            scroll_bar.setPageStep(axis.fitting)
        self.scrollContentsBy(0, 0)
