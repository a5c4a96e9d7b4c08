"""The line icons in resources/icons, in the theme's colours."""

from functools import cache
from math import ceil

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from gui.theme import colours
from resources import resource

ICON_PIXELS = 20


def icon(name: str, colour: QColor | None = None) -> QIcon:
    return _tinted(name, (colour or colours().accent).name(), colours().strong_line.name())


@cache
def application_icon() -> QIcon:
    drawing, result = QSvgRenderer(resource("icon.svg").read_bytes()), QIcon()
    for pixels in (32, 64, 192):
        result.addPixmap(_rendered(drawing, pixels))
    return result


@cache
def _tinted(name: str, colour: str, disabled: str) -> QIcon:
    result = QIcon()
    for shape in _shapes(name):
        for code, mode in ((colour, QIcon.Mode.Normal), (disabled, QIcon.Mode.Disabled)):
            pixmap = shape.copy()
            with QPainter(pixmap) as painter:
                painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceIn)
                painter.fillRect(pixmap.rect(), QColor(code))
            result.addPixmap(pixmap, mode)
    return result


@cache
def _shapes(name: str) -> list[QPixmap]:
    """One for each scale of the screens."""
    drawing = QSvgRenderer(resource(f"icons/{name}.svg").read_bytes())
    scales = {1, *(ceil(screen.devicePixelRatio()) for screen in QGuiApplication.screens())}
    return [_rendered(drawing, ICON_PIXELS * scale) for scale in scales]


def _rendered(renderer: QSvgRenderer, pixels: int) -> QPixmap:
    pixmap = QPixmap(pixels, pixels)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        renderer.render(painter)
    return pixmap
