"""The tableau as a widget: layout, scrolling, and selecting by mouse and Excel's keys.

It paints itself rather than being a QTableView, because names and margins stay in view on all four
sides, and because selecting a million cells must cost no more than selecting one.
"""

from PySide6.QtCore import QEvent, QPoint, QRectF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QFontMetrics,
    QHelpEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea, QApplication, QFrame, QToolTip

from core.analysis.rules import limit_sentence
from core.plan import NO_LIMIT
from core.tariffs import Cell
from gui.language import number, say, tr
from gui.tableau.axis import MARGIN, NAME, Axis
from gui.tableau.canvas import Canvas, rect_of
from gui.tableau.scene import Scene
from gui.theme import colours, font
from gui.widgets import tooltip

_Key, _Modifier = Qt.Key, Qt.KeyboardModifier
DIRECTIONS: dict[int, Cell] = {
    _Key.Key_Up: (-1, 0),
    _Key.Key_Down: (1, 0),
    _Key.Key_Left: (0, -1),
    _Key.Key_Right: (0, 1),
}


class TableauView(QAbstractScrollArea):
    picked = Signal()
    """The user moved the cursor or changed the selection."""
    typed = Signal(object)
    """Editing should begin: with this text, or with the cell's own for None."""
    delete_pressed = Signal()
    escape_pressed = Signal()
    menu_requested = Signal(QPoint)
    moved_on_screen = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.scene: Scene | None = None
        self.axes = Axis(), Axis()
        self.current: Cell = (0, 0)
        self.anchor: Cell = (0, 0)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(tr("Transportation tableau", "Tabel transportasi"))
        self._bars = self.verticalScrollBar(), self.horizontalScrollBar()

    def show_scene(self, scene: Scene | None) -> None:
        self.scene = scene
        if scene:
            self.axes[0].lines, self.axes[1].lines = scene.lines
            self.current, self.anchor = self._nearest(self.current), self._nearest(self.anchor)
            self._lay_out()
        self.viewport().update()

    def selection(self) -> tuple[list[int], list[int]]:
        rows, columns = (
            axis.between(a, b) for axis, a, b in zip(self.axes, self.anchor, self.current, strict=True)
        )
        return rows, columns

    def select(self, cell: Cell, anchor: Cell | None = None) -> None:
        self.current, self.anchor = self._nearest(cell), self._nearest(anchor or cell)
        self.reveal(self.current)
        self.viewport().update()

    def select_all(self) -> None:
        self.current, self.anchor = (NAME, NAME), (MARGIN, MARGIN)
        self.viewport().update()
        self.picked.emit()

    def step(self, by: Cell) -> None:
        """On to the next cell that can be typed in, so past the dummy."""
        shape = self.scene.plan.shape if self.scene else (0, 0)
        target = []
        for axis, line, change, count in zip(self.axes, self.current, by, shape, strict=True):
            moved = axis.moved(line, change)
            target.append(axis.moved(moved, change) if count <= moved < MARGIN else moved)
        self._pick((target[0], target[1]), False)

    def tab(self, forward: bool) -> bool:
        """Along the row and on to the next. False at the table's very end."""
        columns = self.axes[1]
        end, by = (MARGIN, 1) if forward else (NAME, -1)
        if self.current == (end, end):
            return False
        if self.current[1] != end:
            self.step((0, by))
        else:
            self.current = self.current[0], columns.moved(NAME, 1) if forward else MARGIN
            self.step((by, 0))
        return True

    def reveal(self, cell: Cell) -> None:
        for axis, bar, line in zip(self.axes, self._bars, cell, strict=True):
            bar.setValue(axis.scroll_for(line))

    def rect_of(self, cell: Cell) -> QRectF:
        return rect_of(self.axes, cell)

    def describe(self, cell: Cell) -> str:
        """The cell in words, for its tooltip and for screen readers."""
        scene, (row, column) = self.scene, cell
        if scene is None:
            return ""
        names = [scene.names[axis][line] for axis, line in enumerate(cell) if line not in (NAME, MARGIN)]
        lines = [" → ".join(names)]
        if len(names) == 2:
            face = scene.face(cell)
            lines += [tr("Tariff {n}", "Tarif {n}", n=face.tariff)] * bool(face.tariff)
            lines += [tr("Amount {n}", "Jumlah {n}", n=face.amount)] * bool(face.amount)
            lines += [tr("Improvement index {n}", "Indeks perbaikan {n}", n=face.index)] * bool(face.index)
            if scene.plan.limit(cell) != NO_LIMIT:
                lines.append(say(limit_sentence(scene.plan, lines[0], scene.plan.limit(cell))))
        elif names and MARGIN in cell:
            lines += scene.margin(int(row == MARGIN), min(row, column))[:3]
        return "\n".join(filter(None, lines))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.viewport().rect(), colours().surface)
            if self.scene:
                Canvas(painter, self.scene, self.axes).paint(self.current, self.anchor, self.hasFocus())

    def wheelEvent(self, event: QWheelEvent) -> None:
        """With Shift, or with no rows to scroll, the wheel goes sideways."""
        if event.modifiers() & _Modifier.ShiftModifier or not self.axes[0].overflow:
            QApplication.sendEvent(self._bars[1], event)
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
            QToolTip.showText(event.globalPos(), tooltip(self.describe(self._cell_at(event.pos()))), self)
            return True
        return super().viewportEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        cell = self._cell_at(event.position().toPoint())
        if event.button() == Qt.MouseButton.LeftButton:
            self._pick(cell, bool(event.modifiers() & _Modifier.ShiftModifier))
        elif not all(line in lines for line, lines in zip(cell, self.selection(), strict=True)):
            self._pick(cell, False)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not event.buttons() & Qt.MouseButton.LeftButton:
            return
        target = []
        for axis, line, anchor, now in zip(
            self.axes, self._cell_at(event.position().toPoint()), self.anchor, self.current, strict=True
        ):
            # Over a frozen edge, the drag first scrolls through the lines hidden behind it.
            hidden = axis.scrolled if line == NAME else axis.overflow - axis.scrolled if line == MARGIN else 0
            target.append(axis.moved(now, -1 if line == NAME else 1) if hidden and anchor != line else line)
        if (target[0], target[1]) != self.current:
            self._pick((target[0], target[1]), True)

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
            self._select_whole(axis=int(shift))
        elif target := self._target(key, control):
            self._pick(target, shift)
        elif event.text().isprintable() and event.text() and control == alt:
            self.typed.emit(event.text())
        else:
            event.ignore()

    def _target(self, key: int, control: bool) -> Cell | None:
        rows, columns = self.axes
        row, column = self.current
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
        current, anchor = list(self.current), list(self.anchor)
        current[axis], anchor[axis] = self.axes[axis].moved(NAME, 1), self.axes[axis].moved(MARGIN, -1)
        self.select((current[0], current[1]), (anchor[0], anchor[1]))
        self.picked.emit()

    def _pick(self, cell: Cell, extend: bool) -> None:
        self.select(cell, self.anchor if extend else None)
        self.setAccessibleDescription(self.describe(self.current))
        self.picked.emit()

    def _cell_at(self, point: QPoint) -> Cell:
        return self.axes[0].line_at(point.y()), self.axes[1].line_at(point.x())

    def _nearest(self, cell: Cell) -> Cell:
        return (self.axes[0].nearest(cell[0]), self.axes[1].nearest(cell[1])) if self.scene else cell

    def _lay_out(self) -> None:
        if self.scene is None:
            return
        plan, (rows, columns) = self.scene.plan, self.axes
        longest = max((warehouse.name for warehouse in plan.warehouses), key=len)
        names = QFontMetrics(font(bold=True)).horizontalAdvance(longest) + 24
        amounts = QFontMetrics(font(17, bold=True)).horizontalAdvance(
            number(max(w.stock for w in plan.warehouses))
        )
        least = min(170, max(92, amounts + 36))
        size, bar = self.maximumViewportSize(), self._bars[0].sizeHint().width()
        # Each scroll bar takes room from the other direction.
        for _ in range(2):
            rows.fit(size.height() - bar * (columns.overflow > 0), 42, 54, 54, 76)
            columns.fit(size.width() - bar * (rows.overflow > 0), min(220, max(150, names)), 108, least, 170)
        for axis, scroll_bar in zip(self.axes, self._bars, strict=True):
            scroll_bar.setRange(0, axis.overflow)
            scroll_bar.setPageStep(axis.fitting)
        self.moved_on_screen.emit()
