"""A chart in the window."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPalette, QResizeEvent
from PySide6.QtWidgets import QWidget

from gui.charts.canvas import Picture, Ruler, canvas_on
from gui.charts.chart import Chart, Look, Room, screen_look
from gui.language import language, say

_MARGIN = 1
_NARROWEST = 320
_WIDEST = 1300
_TALLEST_IN_EMS = 340
"""Room for every destination of a large branch; a national plan is grouped."""


class ChartView(QWidget):
    """As tall as its chart needs at its present width, so it belongs in a scroll area."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._ruler = Ruler()
        self._chart: Chart | None = None
        self._picture: Picture | None = None
        self._laid_out_for: tuple[int, Look] | None = None
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.setMinimumWidth(_NARROWEST)

    def show_chart(self, chart: Chart | None) -> None:
        self._chart, self._picture, self._laid_out_for = chart, None, None
        self._lay_out()
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._lay_out()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.FontChange, QEvent.Type.LanguageChange):
            self._lay_out()
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        self._lay_out()
        if self._picture:
            with QPainter(self) as painter:
                painter.setClipRect(event.rect())  # So that scrolling draws only what comes into view.
                with canvas_on(painter, self._ruler) as canvas, canvas.moved(_MARGIN, _MARGIN):
                    self._picture.draw(canvas)

    def _lay_out(self) -> None:
        if self._chart is None:
            self.setMinimumHeight(0)
            self.setAccessibleName("")
            self.setAccessibleDescription("")
            return
        dark = self.palette().color(QPalette.ColorRole.WindowText).lightness() > 128
        look = screen_look(language(), dark=dark, size=max(12, self.fontInfo().pixelSize()))
        width = min(max(self.width(), _NARROWEST), _WIDEST) - 2 * _MARGIN
        if self._laid_out_for == (width, look):
            return
        self._laid_out_for = width, look
        self._picture = self._chart.picture(Room(width, look.em * _TALLEST_IN_EMS, look, self._ruler))
        self.setAccessibleName(say(self._chart.title))
        self.setAccessibleDescription(say(self._chart.caption))
        self.setMinimumHeight(round(self._picture.height) + 2 * _MARGIN)
