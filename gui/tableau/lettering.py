"""The tableau's few type sizes, and measuring and drawing with them. No text is ever shrunk to fit."""

from enum import Enum
from functools import cache, lru_cache

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from gui.theme import font

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter
_UNCLIPPED = {align: align | Qt.TextFlag.TextDontClip for align in (LEFT, RIGHT, CENTRE)}


class Type(Enum):
    """Pixels, and whether it is bold."""

    TAG = 10, True
    NOTE = 11, False
    RULE = 11, True
    SMALL = 12, False
    HEADING = 12, True
    BODY = 13, False
    STRONG = 13, True
    LARGE = 15, True

    __hash__ = (
        object.__hash__
    )  # An Enum's own is written in Python, and this is asked for every figure drawn.

    def width(self, text: str) -> float:
        return _width(self, text)

    def cut(self, text: str, room: float, at: Qt.TextElideMode = Qt.TextElideMode.ElideMiddle) -> str:
        """In the middle, since names often differ only at their end."""
        return _font(self)[1].elidedText(text, at, room)

    def wrapped(self, text: str, room: float, most: int) -> list[str]:
        lines: list[str] = []
        for word in text.split():
            if lines and (len(lines) == most or self.width(f"{lines[-1]} {word}") <= room):
                lines[-1] += f" {word}"
            else:
                lines.append(word)
        return lines

    def draw(
        self, painter: QPainter, rect: QRectF, align: Qt.AlignmentFlag, text: str, ink: QColor
    ) -> QRectF:
        """Returns the part of `rect` that it takes."""
        width = self.width(text)
        if width > rect.width() + 1:
            text, width = self.cut(text, rect.width()), rect.width()
        painter.setFont(_font(self)[0])
        painter.setPen(ink)
        painter.drawText(rect, _UNCLIPPED[align], text)
        spare = rect.width() - width
        left = 0 if align == LEFT else spare if align == RIGHT else spare / 2
        return QRectF(rect.left() + left, rect.top(), width, rect.height())


@lru_cache(maxsize=8192)
def _width(kind: Type, text: str) -> float:
    return _font(kind)[1].horizontalAdvance(text)


@cache
def _font(kind: Type) -> tuple[QFont, QFontMetricsF]:
    chosen = font(kind.value[0], bold=kind.value[1])
    return chosen, QFontMetricsF(chosen)
