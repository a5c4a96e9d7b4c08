"""Pages in a scrolling column. Only those in view are drawn, so hundreds cost no more than two."""

from collections import OrderedDict

from PySide6.QtCore import QPoint, QRect, QSize, Qt, Signal
from PySide6.QtGui import QImage, QKeyEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QWidget

from gui.charts.canvas import Ruler
from gui.language import tr
from gui.printing.pages import Pages
from gui.theme import colours

_GAP = 16
_PAGES_KEPT = 4
_ZOOM_STEP = 1.25
_LEAST_SCALE, _MOST_SCALE = 0.35, 2.6
_WIDEST_FIT = 1.7


class Preview(QAbstractScrollArea):
    moved = Signal()
    """Another page may have come into view."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.pages: Pages | None = None
        self.message = ""
        self._ruler = Ruler()
        self._images: OrderedDict[tuple[int, int, float], QImage] = OrderedDict()
        self._zoom: float | None = None
        self._whole_page = False
        self._page_size = QSize(1, 1)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName(tr("Print preview", "Pratinjau cetak"))
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.verticalScrollBar().setSingleStep(40)
        self.horizontalScrollBar().setSingleStep(40)

    def show_pages(self, pages: Pages) -> None:
        self.pages, self.message = pages, ""
        self._images.clear()
        self._arrange()

    def show_message(self, message: str) -> None:
        self.pages, self.message = None, message
        self._arrange()

    @property
    def current(self) -> int:
        """The page that fills most of the view, counted from zero."""
        if not self.pages:
            return 0
        bar = self.verticalScrollBar()
        if bar.value() and bar.value() == bar.maximum():
            return len(self.pages) - 1
        looked_at = bar.value() + min(self.viewport().height(), self._pitch) // 2
        return min(looked_at // self._pitch, len(self.pages) - 1)

    def go_to(self, page: int) -> None:
        self.verticalScrollBar().setValue(page * self._pitch)

    def show_down_to(self, page: int, points: float) -> None:
        bottom = page * self._pitch + round(points * self._scale()) + 5 * _GAP
        self.verticalScrollBar().setValue(max(bottom - self.viewport().height(), page * self._pitch))

    def zoom(self, steps: int) -> None:
        self._zoom = min(max(self._scale() * _ZOOM_STEP**steps, _LEAST_SCALE), _MOST_SCALE)
        self._arrange()

    def fit(self, *, whole_page: bool) -> None:
        page, self._zoom, self._whole_page = self.current, None, whole_page
        self._arrange()
        self.go_to(page)

    @property
    def _pitch(self) -> int:
        return self._page_size.height() + _GAP

    def _scale(self) -> float:
        """Pixels to the point."""
        if self._zoom or not self.pages:
            return self._zoom or 1
        (width, height), view = self.pages.size, self.viewport()
        scale = min((view.width() - 2 * _GAP) / width, _WIDEST_FIT)
        if self._whole_page:
            scale = min(scale, (view.height() - 2 * _GAP) / height)
        return max(scale, _LEAST_SCALE)

    def _arrange(self) -> None:
        down, across, view = self.verticalScrollBar(), self.horizontalScrollBar(), self.viewport()
        place = down.value() / self._pitch
        width, height = self.pages.size if self.pages else (1, 1)
        self._page_size = QSize(int(width * self._scale()), int(height * self._scale()))
        down.setRange(0, max(0, len(self.pages or ()) * self._pitch + _GAP - view.height()))
        down.setPageStep(view.height())
        down.setValue(round(place * self._pitch))
        across.setRange(0, max(0, self._page_size.width() + 2 * _GAP - view.width()))
        across.setPageStep(view.width())
        across.setValue(across.maximum() // 2)
        view.update()
        self.moved.emit()

    def _image(self, pages: Pages, number: int) -> QImage:
        ratio = self.devicePixelRatioF()
        key = number, self._page_size.width(), ratio
        if key not in self._images:
            image = QImage(self._page_size * ratio, QImage.Format.Format_RGB32)
            image.fill(Qt.GlobalColor.white)
            with QPainter(image) as painter:
                painter.scale(image.width() / pages.size[0], image.width() / pages.size[0])
                pages.paint(number, painter, self._ruler)
            image.setDevicePixelRatio(ratio)
            self._images[key] = image
        self._images.move_to_end(key)
        while len(self._images) > _PAGES_KEPT + self.viewport().height() // self._pitch:
            self._images.popitem(last=False)
        return self._images[key]

    def paintEvent(self, event: QPaintEvent) -> None:
        view, top = self.viewport(), self.verticalScrollBar().value()
        with QPainter(view) as painter:
            painter.fillRect(view.rect(), colours().line)
            if not self.pages:
                painter.setPen(colours().text)
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(view.rect().adjusted(60, 0, -60, 0), flags, self.message)
                return
            left = (
                max(_GAP, (view.width() - self._page_size.width()) // 2) - self.horizontalScrollBar().value()
            )
            last = min(len(self.pages) - 1, (top + view.height() - _GAP) // self._pitch)
            for number in range(top // self._pitch, last + 1):
                corner = QPoint(left, _GAP + number * self._pitch - top)
                painter.fillRect(QRect(corner, self._page_size).adjusted(-1, -1, 1, 2), colours().strong_line)
                painter.drawImage(corner, self._image(self.pages, number))

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        self.viewport().update()
        self.moved.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier and event.angleDelta().y():
            self.zoom(1 if event.angleDelta().y() > 0 else -1)
        else:
            super().wheelEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Home, Qt.Key.Key_End):
            self.go_to(0 if event.key() == Qt.Key.Key_Home else len(self.pages or ()))
        else:
            super().keyPressEvent(event)
