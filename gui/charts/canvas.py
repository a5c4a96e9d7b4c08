"""Measuring and drawing that come out the same on a screen, a printer and a PDF."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPainter, QPainterPath, QPen, QTransform

from core.frozen import frozen
from gui.fonts import load_fonts

# Qt rounds font sizes to whole pixels and fits glyphs to the device. Text is therefore set this many
# times too large and the painter scaled down, so that a line measured once fits on every device.
_ENLARGED = 10
_MEASURING_SIZE = 10
_HALF_CAP_HEIGHT = 0.364
_OVERHANG = 20
"""How far a picture may draw beyond its own height."""

# Control characters, and the direction overrides with which a name could reverse the figures beside it.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
# An amount stays with its unit, and the numeral that ends a name stays with the word before it.
_BREAKS = re.compile(r"(?:(?<!\d) +| +(?!(?:t|kg)\b))(?!\S{1,3}$)")


class Font(NamedTuple):
    size: float
    bold: bool = False

    @property
    def leading(self) -> float:
        return self.size * 1.3

    @property
    def strong(self) -> Font:
        return Font(self.size, bold=True)


class Align(float, Enum):
    """How much of a text lies to the left of its anchor."""

    LEFT = 0.0
    CENTRE = 0.5
    RIGHT = 1.0


def printable(text: str) -> str:
    return text if text.isprintable() else _UNPRINTABLE.sub(" ", text)


def _qt_font(family: str, font: Font) -> QFont:
    made = QFont(family)
    made.setPixelSize(max(1, round(font.size * _ENLARGED)))
    made.setBold(font.bold)
    made.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    made.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    return made


class Ruler:
    """Measures text. Like the Qt fonts inside it, it belongs to the thread that made it."""

    def __init__(self) -> None:
        self.family = load_fonts()
        self._metrics = [
            QFontMetricsF(_qt_font(self.family, Font(_MEASURING_SIZE, bold))) for bold in (False, True)
        ]
        self._widths: tuple[dict[str, float], ...] = ({}, {})

    def width(self, text: str, font: Font) -> float:
        known = self._widths[font.bold]
        width = known.get(text)
        if width is None:
            advance = self._metrics[font.bold].horizontalAdvance(printable(text))
            width = known[text] = advance / (_ENLARGED * _MEASURING_SIZE)
        return width * font.size

    def widest_word(self, text: str, font: Font) -> float:
        return max(self.width(word, font) for word in _BREAKS.split(printable(text)))

    def wrap(self, text: str, font: Font, width: float) -> list[str]:
        """Lines that hold all of the text. A word is broken only if it is longer than a line."""
        text = printable(text).strip()
        width += 0.01  # A column as wide as its text must hold it, whatever the floating point says.
        if self.width(text, font) <= width:
            return [text]
        lines = [""]
        for word in _BREAKS.split(text):
            longer = f"{lines[-1]} {word}".lstrip()
            if self.width(longer, font) <= width:
                lines[-1] = longer
                continue
            if not lines[-1]:
                lines.pop()
            lines.extend(self._pieces(word, font, width))
        return lines

    def shorten(self, text: str, font: Font, width: float, most_lines: int = 1) -> list[str]:
        """For labels whose full text is elsewhere. The end is kept, to tell Darat I from Darat II."""
        lines = self.wrap(text, font, width)
        if len(lines) <= most_lines:
            return lines
        room = width * _ENLARGED * _MEASURING_SIZE / font.size
        rest = " ".join(lines[most_lines - 1 :])
        last = self._metrics[font.bold].elidedText(rest, Qt.TextElideMode.ElideMiddle, room)
        return [*lines[: most_lines - 1], last]

    def fitted(self, text: str, font: Font, width: float) -> Font:
        """The font, made smaller if that is what it takes to keep a figure on one line."""
        needed = self.width(text, font)
        if needed <= width:
            return font
        return Font(max(1, int(font.size * width / needed * _ENLARGED)) / _ENLARGED, font.bold)

    def _pieces(self, word: str, font: Font, width: float) -> list[str]:
        if self.width(word, font) <= width:
            return [word]
        pieces = [""]
        for letter in word:
            if pieces[-1] and self.width(pieces[-1] + letter, font) > width:
                pieces.append("")
            pieces[-1] += letter
        return pieces


@lru_cache(maxsize=256)
def _colour(name: str) -> QColor:
    return QColor(name)


class Canvas:
    """Draws in the painter's own units; colours are "#rrggbb" or "#aarrggbb". Get one from `canvas_on`."""

    def __init__(self, painter: QPainter, ruler: Ruler) -> None:
        self.ruler = ruler
        self._painter = painter
        self._fonts: dict[Font, QFont] = {}
        self._writing: tuple[Font, str] | None = None

    def text(self, x: float, y: float, text: str, font: Font, colour: str, align: Align = Align.LEFT) -> None:
        """One line, with the middle of its capitals at `y`. It is never read as markup."""
        if not text:
            return
        if self._writing != (font, colour):
            if font not in self._fonts:
                self._fonts[font] = _qt_font(self.ruler.family, font)
            self._painter.setFont(self._fonts[font])
            self._painter.setPen(_colour(colour))
            self._writing = font, colour
        if align is not Align.LEFT:
            x -= self.ruler.width(text, font) * align.value
        self._painter.drawText(_point(x, y + font.size * _HALF_CAP_HEIGHT), printable(text))

    def lines(
        self, x: float, top: float, lines: Sequence[str], font: Font, colour: str, align: Align = Align.LEFT
    ) -> None:
        for number, line in enumerate(lines):
            self.text(x, top + (number + 0.5) * font.leading, line, font, colour, align)

    def fill(self, x: float, y: float, width: float, height: float, colour: str) -> None:
        self._painter.fillRect(_rect(x, y, width, height), _colour(colour))

    def line(self, x1: float, y1: float, x2: float, y2: float, colour: str, weight: float = 0.5) -> None:
        self._use_pen(colour, weight)
        self._painter.drawLine(_point(x1, y1), _point(x2, y2))

    def shape(
        self, path: QPainterPath, fill: str = "", edge: str = "", weight: float = 0.5, *, dashed: bool = False
    ) -> None:
        self._use_pen(edge, weight, dashed=dashed)
        self._painter.setBrush(_colour(fill) if fill else Qt.BrushStyle.NoBrush)
        self._painter.drawPath(QTransform.fromScale(_ENLARGED, _ENLARGED).map(path))

    def box(
        self, area: QRectF, fill: str = "", edge: str = "", weight: float = 0.5, *, dashed: bool = False
    ) -> None:
        path = QPainterPath()
        path.addRect(area)
        self.shape(path, fill, edge, weight, dashed=dashed)

    def dot(self, x: float, y: float, radius: float, fill: str, edge: str = "", weight: float = 0.5) -> None:
        path = QPainterPath()
        path.addEllipse(QPointF(x, y), radius, radius)
        self.shape(path, fill, edge, weight)

    def image(self, x: float, y: float, width: float, height: float, image: QImage) -> None:
        area = _rect(x, y, width, height)
        if isinstance(self._painter.device(), QImage):  # A painter shrinks images with jagged edges.
            pixels = self._painter.deviceTransform().mapRect(area).size().toSize().expandedTo(QSize(1, 1))
            image = image.scaled(pixels, mode=Qt.TransformationMode.SmoothTransformation)
        self._painter.drawImage(area, image)

    def shows(self, top: float, bottom: float) -> bool:
        """Whether any of that band lies within the painter's clip."""
        if not self._painter.hasClipping():
            return True
        area = self._painter.clipBoundingRect()
        return top * _ENLARGED <= area.bottom() and bottom * _ENLARGED >= area.top()

    @contextmanager
    def moved(self, x: float, y: float, scale: float = 1) -> Iterator[None]:
        before = self._painter.transform()
        self._painter.translate(_point(x, y))
        self._painter.scale(scale, scale)
        try:
            yield
        finally:
            self._painter.setTransform(before)

    @contextmanager
    def clipped(self, area: QRectF) -> Iterator[None]:
        self._painter.save()
        self._painter.setClipRect(
            _rect(area.x(), area.y(), area.width(), area.height()), Qt.ClipOperation.IntersectClip
        )
        try:
            yield
        finally:
            self._painter.restore()
            self._writing = None

    def _use_pen(self, colour: str, weight: float, *, dashed: bool = False) -> None:
        self._writing = None
        if not colour:
            self._painter.setPen(Qt.PenStyle.NoPen)
            return
        style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
        self._painter.setPen(
            QPen(
                _colour(colour), weight * _ENLARGED, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin
            )
        )


@contextmanager
def canvas_on(painter: QPainter, ruler: Ruler) -> Iterator[Canvas]:
    painter.save()
    try:
        hints = QPainter.RenderHint
        painter.setRenderHints(hints.Antialiasing | hints.TextAntialiasing | hints.SmoothPixmapTransform)
        painter.setLayoutDirection(Qt.LayoutDirection.LeftToRight)
        painter.scale(1 / _ENLARGED, 1 / _ENLARGED)
        yield Canvas(painter, ruler)
    finally:
        painter.restore()


def _point(x: float, y: float) -> QPointF:
    return QPointF(x * _ENLARGED, y * _ENLARGED)


def _rect(x: float, y: float, width: float, height: float) -> QRectF:
    return QRectF(x * _ENLARGED, y * _ENLARGED, width * _ENLARGED, height * _ENLARGED)


@frozen
class Picture:
    """Something measured and ready to draw from (0, 0) down. It may be drawn on any thread."""

    height: float
    draw: Callable[[Canvas], None]


def gap(height: float) -> Picture:
    return Picture(height, lambda canvas: None)


def stacked(pictures: Sequence[Picture]) -> Picture:
    def draw(canvas: Canvas) -> None:
        top = 0.0
        for picture in pictures:
            if canvas.shows(top - _OVERHANG, top + picture.height + _OVERHANG):
                with canvas.moved(0, top):
                    picture.draw(canvas)
            top += picture.height

    return Picture(sum(picture.height for picture in pictures), draw)


def written(
    lines: Sequence[str], font: Font, colour: str, x: float = 0, align: Align = Align.LEFT
) -> Picture:
    return Picture(len(lines) * font.leading, lambda canvas: canvas.lines(x, 0, lines, font, colour, align))
