"""The map in the window. It is painted on a worker; until that is done, the last picture slides along."""

from typing import NamedTuple

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QHelpEvent,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip, QWidget

from core.geography.scene import Scene
from core.geography.wording import about
from core.job import Job
from core.text import join
from gui.charts.canvas import Picture, Ruler, canvas_on
from gui.charts.chart import Look, Room, screen_look
from gui.language import language, say, tr
from gui.map.frame import Frame
from gui.map.key import draw_scale, legend, scale_area
from gui.map.layout import Focus, Layout, Showing
from gui.map.painting import paint_map
from gui.map.style import palette_for
from gui.theme import TEXT_PIXELS, colours
from gui.widgets import card, column, tool, tooltip
from gui.worker import Worker

_ZOOM_STEP = 1.4
_KEY_STEP = 80
_LEAST_DRAG = 4
_MARGIN = 34
_LOW_VIEW = 300
"""A small screen at high scaling leaves less than this, and smaller lettering still reads well there."""
_ARROWS = {
    Qt.Key.Key_Left: (1, 0),
    Qt.Key.Key_Right: (-1, 0),
    Qt.Key.Key_Up: (0, 1),
    Qt.Key.Key_Down: (0, -1),
}
_ZOOM_KEYS = {
    Qt.Key.Key_Plus: 1,
    Qt.Key.Key_Equal: 1,
    Qt.Key.Key_Minus: -1,
    Qt.Key.Key_0: 0,
    Qt.Key.Key_Home: 0,
}


def window_look(pixels: float = TEXT_PIXELS) -> Look:
    return screen_look(language(), dark=colours().text.lightness() > 128, size=pixels)


class _Order(NamedTuple):
    scene: Scene
    showing: Showing
    focus: Focus | None
    frame: Frame
    sharpness: float


class _Drawn(NamedTuple):
    order: _Order
    layout: Layout
    image: QImage


class MapView(QWidget):
    chosen = Signal(object)
    """A Focus, or None."""
    opened = Signal()
    """What is chosen is wanted in the tableau."""
    moved = Signal(int, object)
    """A site was dragged to a Position."""
    pointed = Signal(object)
    """A double click at a Position, while places may be moved."""
    laid_out = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.worker = Worker(self)
        self.may_move_places = False
        self.drawn: _Drawn | None = None
        self._look, self._ruler = window_look(), Ruler()
        self._shown: tuple[Scene, Showing, Focus | None] | None = None
        self._own_frame: Frame | None = None
        """None while the view fits the places."""
        self._pressed: tuple[QPointF, Frame, Focus | None] | None = None
        self._dragged_to: QPointF | None = None
        self.buttons = card(
            column(
                tool("map-nearer", tr("Zoom in (+)", "Perbesar (+)"), lambda: self.zoom(1)),
                tool("map-further", tr("Zoom out (−)", "Perkecil (−)"), lambda: self.zoom(-1)),
                tool(
                    "map-fit", tr("Show all places (0)", "Tampilkan semua tempat (0)"), lambda: self.zoom(0)
                ),
                spacing=0,
                margins=(1, 1, 1, 1),
            )
        )
        self.buttons.setParent(self)
        self.setAccessibleName(tr("Map", "Peta"))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.setMinimumSize(240, 120)

    @property
    def frame(self) -> Frame:
        if self._own_frame:
            return self._own_frame._replace(width=self.width(), height=self.height())
        assert self._shown
        scene = self._shown[0]
        return Frame.around(
            scene.points[scene.placed], self.width(), self.height(), min(_MARGIN, self.height() / 10)
        )

    @property
    def is_current(self) -> bool:
        """The picture is of what is wanted now."""
        return bool(self._shown and self.drawn and self.drawn.order[:4] == (*self._shown, self.frame))

    def show_scene(self, scene: Scene, showing: Showing, focus: Focus | None) -> None:
        self._shown = scene, showing, focus
        self._draw()

    def forget(self) -> None:
        """For another workbook."""
        self.worker.cancel()
        self._shown = self.drawn = self._own_frame = self._pressed = None

    def zoom(self, steps: float, about: QPointF | None = None) -> None:
        """No steps means the whole plan."""
        if self._shown:
            centre = self.frame.area.center() if about is None else about
            self._look_at(self.frame.zoomed(_ZOOM_STEP**steps, centre) if steps else None)

    def pan(self, across: float, down: float) -> None:
        if self._shown:
            self._look_at(self.frame.moved(across, down))

    def reveal(self, site: int) -> None:
        assert self._shown
        scene, frame = self._shown[0], self.frame
        if scene.sites[site].position and not frame.holds(frame.to_view(scene.points[site]), -_MARGIN / 2):
            x, y = scene.points[site].tolist()
            self._look_at(frame._replace(x=x, y=y))

    def _look_at(self, frame: Frame | None) -> None:
        self._own_frame = frame
        self._draw()
        self.update()

    def _draw(self) -> None:
        """One picture at a time: the next is of whatever is wanted by then."""
        if not self._shown or self.worker.busy or not self.isVisible():
            return
        order, look = _Order(*self._shown, self.frame, self.devicePixelRatioF()), self._look
        if self.drawn and self.drawn.order == order:
            return
        kept_clear = QRectF(self.buttons.geometry()), scale_area(order.frame, look.em)

        def task(job: Job) -> _Drawn:
            layout = Layout(order.scene, order.frame, look.em, order.showing, order.focus)
            size = (order.frame.area.size() * order.sharpness).toSize()
            image = QImage(size, QImage.Format.Format_RGB32)
            with QPainter(image) as painter:
                painter.scale(size.width() / order.frame.width, size.height() / order.frame.height)
                with canvas_on(painter, Ruler()) as canvas:
                    paint_map(canvas, layout, look, kept_clear)
            return _Drawn(order, layout, image)

        self.worker.run(task, self._accept)

    def _accept(self, drawn: _Drawn) -> None:
        self.drawn = drawn
        self.laid_out.emit(drawn.layout)
        self.update()
        self._draw()

    def _at(self, spot: QPointF) -> Focus | None:
        if not (self.drawn and self._shown and self.drawn.order.scene is self._shown[0]):
            return None
        sheet = self.frame.to_sheet((spot.x(), spot.y()))
        return self.drawn.layout.at(*self.drawn.order.frame.to_view(sheet))

    def _is_movable(self, focus: Focus | None) -> bool:
        return self.may_move_places and focus is not None and focus.target is None

    def paintEvent(self, event: QPaintEvent) -> None:
        palette = palette_for(self._look)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(palette.sea))
            if not self.drawn:
                return
            then, now = self.drawn.order.frame, self.frame
            corners = (now.to_view(then.to_sheet(corner)).tolist() for corner in ((0, 0), then[3:]))
            painter.drawImage(QRectF(*(QPointF(*corner) for corner in corners)), self.drawn.image)
            with canvas_on(painter, self._ruler) as canvas:
                draw_scale(canvas, now, self._look)
                if self._pressed and self._dragged_to is not None and self._is_movable(self._pressed[2]):
                    start, end = self._pressed[0], self._dragged_to
                    canvas.line(start.x(), start.y(), end.x(), end.y(), palette.soft_ink, 1)
                    canvas.dot(end.x(), end.y(), 6, palette.land, palette.ink, 2)
        self._draw()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._look = window_look(TEXT_PIXELS if self.height() > _LOW_VIEW else TEXT_PIXELS - 2)
        self.buttons.adjustSize()
        self.buttons.move(self.width() - self.buttons.width() - 8, 8)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            focus = self._at(QPointF(event.pos()))
            lines = about(self._shown[0], *focus) if focus and self._shown else []
            QToolTip.showText(event.globalPos(), tooltip(say(join(lines, "\n"))), self)
            return True
        return super().event(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.angleDelta().y():
            self.zoom(event.angleDelta().y() / 120, event.position())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self._shown:
            self._pressed, self._dragged_to = (event.position(), self.frame, self._at(event.position())), None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        shapes = Qt.CursorShape
        if not self._pressed:
            focus = self._at(event.position())
            over = shapes.SizeAllCursor if self._is_movable(focus) else shapes.PointingHandCursor
            self.setCursor(over if focus else shapes.OpenHandCursor)
            return
        start, frame, focus = self._pressed
        shift = event.position() - start
        if self._dragged_to is not None or shift.manhattanLength() > _LEAST_DRAG:
            self._dragged_to = event.position()
            self._look_at(frame if self._is_movable(focus) else frame.moved(shift.x(), shift.y()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if not self._pressed or event.button() != Qt.MouseButton.LeftButton:
            return
        focus, self._pressed = self._pressed[2], None
        if self._dragged_to is None:
            self.chosen.emit(focus)
        elif focus and self._is_movable(focus) and self.frame.area.contains(event.position()):
            self.moved.emit(focus.site, self.frame.position(event.position()))
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if not self._shown or event.button() != Qt.MouseButton.LeftButton:
            return
        focus = self._at(event.position())
        if self.may_move_places:
            if not self._is_movable(focus):
                self.pointed.emit(self.frame.position(event.position()))
        elif focus:
            self.opened.emit()
        else:
            self.zoom(2, event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in _ARROWS:
            self.pan(*(_KEY_STEP * way for way in _ARROWS[key]))
        elif key in _ZOOM_KEYS:
            self.zoom(_ZOOM_KEYS[key])
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.opened.emit()
        elif key == Qt.Key.Key_Escape and self._pressed:
            self._pressed = None
            self.update()
        else:
            super().keyPressEvent(event)


class LegendStrip(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._ruler = Ruler()
        self._layout: Layout | None = None
        self._picture: Picture | None = None
        self.setFixedHeight(round(TEXT_PIXELS * 1.7))

    def explain(self, layout: Layout | None) -> None:
        self._layout = layout
        if layout:
            self._picture = legend(layout, Room(self.width(), 0, window_look(), self._ruler))
            self.setFixedHeight(round(self._picture.height))
            self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.explain(self._layout)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._picture:
            with QPainter(self) as painter, canvas_on(painter, self._ruler) as canvas:
                self._picture.draw(canvas)
