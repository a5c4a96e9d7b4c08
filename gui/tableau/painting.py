"""Draws cells and loops on any painter, in screen pixels.

A cell keeps its left and bottom edges clear. The loop runs along those gutters and its badges sit where
they meet, so neither ever covers a number.
"""

from collections.abc import Callable

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontMetricsF, QPainter, QPen, QPolygonF

from core.steps import Loop
from core.tariffs import Cell
from core.text import Language, Text
from gui.tableau.faces import Face, Tone
from gui.theme import Colours, font

BADGE_RADIUS = 8.0
GUTTER = 23.0
_TOP_LINE = 19.0
_BOTTOM_LINE = 19.0
_PADDING = 7.0
_SMALLEST = 8

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter


def badge_centre(rect: QRectF) -> QPointF:
    """On whole pixels, which keeps the lines sharp."""
    return QPointF(rect.left() + GUTTER // 2 + 1, rect.bottom() - _BOTTOM_LINE // 2 - 2)


class CellPainter:
    def __init__(self, painter: QPainter, colours: Colours, language: Language) -> None:
        self.painter, self.colours, self._language = painter, colours, language
        self._fonts: dict[tuple[int, bool], tuple[QFont, QFontMetricsF]] = {}
        self._fills = {
            Tone.USED: colours.accent_soft,
            Tone.SHORT: colours.warning_soft,
            Tone.SPARE: colours.raised,
            Tone.CHOSEN: colours.loop_soft,
            Tone.FAULTY: colours.danger_soft,
        }
        self._inks = {Tone.SHORT: colours.warning, Tone.CHOSEN: colours.loop, Tone.FAULTY: colours.danger}

    def text(
        self, rect: QRectF, align: Qt.AlignmentFlag, text: str, colour: QColor, size: int, bold: bool = False
    ) -> float:
        """Shrinks to fit, since a cut number would be a wrong one. Returns the width taken."""
        chosen, metrics = self.font(size, bold)
        while (width := metrics.horizontalAdvance(text)) > rect.width() and size > _SMALLEST:
            size -= 1
            chosen, metrics = self.font(size, bold)
        if width > rect.width():
            text, width = metrics.elidedText(text, Qt.TextElideMode.ElideRight, rect.width()), rect.width()
        self.painter.setFont(chosen)
        self.painter.setPen(colour)
        self.painter.drawText(rect, align | Qt.TextFlag.TextDontClip, text)
        return width

    def font(self, size: int, bold: bool = False) -> tuple[QFont, QFontMetricsF]:
        if (size, bold) not in self._fonts:
            chosen = font(size, bold=bold)
            self._fonts[size, bold] = chosen, QFontMetricsF(chosen)
        return self._fonts[size, bold]

    def cell(self, rect: QRectF, face: Face, *, gutters_free: bool) -> None:
        colours = self.colours
        if face.tone in self._fills or face.dimmed:
            self.painter.fillRect(rect, self._fills.get(face.tone, colours.window))
        if face.closed:
            self.painter.fillRect(rect, QBrush(colours.line, Qt.BrushStyle.BDiagPattern))
        quiet = colours.strong_line if face.dimmed else colours.muted
        if face.marks:
            self._marks(rect, face, face.marks)
            return
        inner = rect.adjusted(GUTTER, 0, -_PADDING, 0)
        top = QRectF(inner.left(), inner.top() + 2, inner.width(), _TOP_LINE - 2)
        middle = inner.adjusted(0, _TOP_LINE, 0, -_BOTTOM_LINE)
        if face.tariff:
            ink = quiet if face.dimmed or face.closed else colours.text
            top.setRight(top.right() - self.text(top, RIGHT, face.tariff, ink, 12) - 4)
        if face.rule:
            self.text(top.adjusted(-5, 0, 0, 0), LEFT, face.rule, colours.warning, 11, bold=True)
        if face.amount:
            self.text(middle, RIGHT, face.amount, self._inks.get(face.tone, colours.text), 17, bold=True)
        ink = colours.loop if face.improves else quiet
        if face.index and not face.amount:
            self.text(middle.adjusted(-5, 0, 0, 0), LEFT, f"({face.index})", ink, 11, face.improves)
        elif face.index and gutters_free:
            # A cell at one of its limits has both an amount and an index.
            below = QRectF(inner.left() - 5, middle.bottom(), inner.width() + 5, _BOTTOM_LINE)
            self.text(below, LEFT, f"({face.index})", ink, 11, face.improves)

    def loop(self, loop: Loop, rect_of: Callable[[Cell], QRectF], amount: str) -> None:
        """Plus is a filled disc and minus a hollow one, so they differ without colour."""
        painter, colours = self.painter, self.colours
        points = [badge_centre(rect_of(corner)) for corner in loop.corners]
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for cell, style in ((loop.leaving, Qt.PenStyle.DashLine), (loop.corners[0], Qt.PenStyle.SolidLine)):
            painter.setPen(QPen(colours.loop, 1.5, style))
            painter.drawRoundedRect(rect_of(cell).adjusted(1.5, 1.5, -1.5, -1.5), 4, 4)
        painter.setPen(QPen(colours.loop, 2))
        painter.drawPolygon(QPolygonF(points))
        for point, sign in zip(points, loop.signs, strict=True):
            painter.setPen(QPen(colours.loop, 1.6))
            painter.setBrush(colours.loop if sign > 0 else colours.surface)
            painter.drawEllipse(point, BADGE_RADIUS, BADGE_RADIUS)
            painter.setPen(QPen(colours.surface if sign > 0 else colours.loop, 2))
            painter.drawLine(QLineF(point.x() - 3, point.y(), point.x() + 3, point.y()))
            if sign > 0:
                painter.drawLine(QLineF(point.x(), point.y() - 3, point.x(), point.y() + 3))
        entering = Text("in {amount}", "masuk {amount}", amount=amount)
        if loop.signs[0] < 0:
            entering = Text("less {amount}", "turun {amount}", amount=amount)
        self._tag(rect_of(loop.corners[0]), entering, filled=True)
        if loop.leaving != loop.corners[0]:
            self._tag(rect_of(loop.leaving), Text("out", "keluar"), filled=False)
        painter.restore()

    def _tag(self, rect: QRectF, words: Text, *, filled: bool) -> None:
        colours, text = self.colours, words.say(self._language)
        width = min(self.font(10, True)[1].horizontalAdvance(text) + 12, rect.width() - GUTTER - 4)
        tag = QRectF(rect.right() - width - 4, badge_centre(rect).y() - 7, width, 14)
        self.painter.setPen(QPen(colours.loop, 1))
        self.painter.setBrush(colours.loop if filled else colours.surface)
        self.painter.drawRoundedRect(tag, 7, 7)
        self.text(
            tag.adjusted(3, 0, -3, 0), CENTRE, text, colours.surface if filled else colours.loop, 10, True
        )

    def _marks(self, rect: QRectF, face: Face, marks: tuple[str, str, str]) -> None:
        """In the paper's corners."""
        inner, colours = rect.adjusted(_PADDING - 2, 2, 2 - _PADDING, -2), self.colours
        half = QRectF(0, 0, inner.width() / 2 - 1, _TOP_LINE - 2)
        self.text(inner, CENTRE, face.tariff, colours.text, 14, bold=True)
        half.moveTopRight(inner.topRight())
        self.text(half, RIGHT, f"α {marks[0]}", colours.muted, 11)
        half.moveBottomRight(inner.bottomRight())
        self.text(half, RIGHT, f"β {marks[1]}", colours.muted, 11)
        half.moveBottomLeft(inner.bottomLeft())
        self.text(half, LEFT, f"μ {marks[2]}", colours.loop, 11, bold=True)
