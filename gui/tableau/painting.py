"""Draws a route's cell, and a loop through such cells.

A tall cell keeps its left and bottom edges clear, and the loop runs along those gutters. In a cell of one
line the loop passes behind the figure. Either way it never covers a number.
"""

from collections.abc import Callable

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen, QPolygonF

from core.steps import Loop
from core.tariffs import Cell
from gui.icons import icon
from gui.language import language, number, tr
from gui.tableau.faces import ESTIMATE, Face, Tone
from gui.tableau.lettering import CENTRE, LEFT, RIGHT, Type
from gui.theme import colours

TALL = 50
GUTTER = 21
PADDING = 8
_BADGE_RADIUS = 7.5
_TOP_LINE = 17
_BOTTOM_LINE = 15
_MOST_LINED_UP = 3


def badge_centre(rect: QRectF) -> QPointF:
    """On whole pixels, which keeps the lines sharp."""
    height = rect.height() - 10 if rect.height() >= TALL else rect.height() // 2
    return QPointF(rect.left() + GUTTER // 2 + 1, rect.top() + height)


def lined_up(rect: QRectF, text: str, places: int, kind: Type) -> QRectF:
    """Leaves room for the decimals that this figure lacks, so that a column lines up without zeros."""
    if not 0 < places <= _MOST_LINED_UP or not text[-1:].isdigit():
        return rect
    _, point, decimals = text.partition("," if language() == "id" else ".")
    room = kind.width(("" if point else ".") + "0" * (places - len(decimals)))
    return rect.adjusted(0, 0, -min(room, max(0, rect.width() - kind.width(text))), 0)


class CellPainter:
    def __init__(
        self, painter: QPainter, *, tariffs_lead: bool, places: int, detailed: bool, looped: bool
    ) -> None:
        """The figure that leads is the one that typing replaces; it has up to `places` decimals."""
        self._painter, self._colours = painter, colours()
        self._tariffs_lead, self._places, self._looped = tariffs_lead, places, looped
        self._detailed = detailed
        self._fills = {
            Tone.EMPTY: self._colours.surface,
            Tone.USED: self._colours.accent_soft,
            Tone.SHORT: self._colours.warning_soft,
            Tone.SPARE: self._colours.raised,
            Tone.CHOSEN: self._colours.loop_soft,
            Tone.FAULTY: self._colours.danger_soft,
        }
        self._inks = {
            Tone.SHORT: self._colours.warning,
            Tone.SPARE: self._colours.muted,
            Tone.CHOSEN: self._colours.loop,
            Tone.FAULTY: self._colours.danger,
        }

    def ground(self, rect: QRectF, face: Face) -> None:
        if face.tone is not Tone.EMPTY or face.dimmed:
            self._painter.fillRect(rect, self._colours.window if face.dimmed else self._fills[face.tone])
        if face.closed:
            self._painter.fillRect(rect, QBrush(self._colours.line, Qt.BrushStyle.BDiagPattern))

    def figures(self, rect: QRectF, face: Face) -> None:
        if face.marks:
            self._marks(rect, face, face.marks)
        elif self._detailed and rect.height() >= TALL:
            self._tall(rect, face)
        elif face.amount or face.tariff or face.rule or face.index:
            self._short(rect, face)

    def path(self, loop: Loop, rect_of: Callable[[Cell], QRectF]) -> None:
        painter = self._painter
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for cell in {loop.corners[0], loop.leaving} & {*loop.corners}:
            style = Qt.PenStyle.SolidLine if cell == loop.corners[0] else Qt.PenStyle.DashLine
            painter.setPen(QPen(self._colours.loop, 1.5, style))
            painter.drawRoundedRect(rect_of(cell).adjusted(1, 1, -2, -2), 3, 3)
        painter.setPen(QPen(self._colours.loop, 2))
        painter.drawPolygon(QPolygonF([badge_centre(rect_of(corner)) for corner in loop.corners]))
        painter.restore()

    def badges(self, loop: Loop, rect_of: Callable[[Cell], QRectF]) -> None:
        """Plus is a filled disc and minus a hollow one, so they differ without colour."""
        painter, ink, paper = self._painter, self._colours.loop, self._colours.surface
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for corner, sign in zip(loop.corners, loop.signs, strict=True):
            point = badge_centre(rect_of(corner))
            painter.setPen(QPen(ink, 1.6))
            painter.setBrush(ink if sign > 0 else paper)
            painter.drawEllipse(point, _BADGE_RADIUS, _BADGE_RADIUS)
            painter.setPen(QPen(paper if sign > 0 else ink, 2))
            painter.drawLine(QLineF(point.x() - 3, point.y(), point.x() + 3, point.y()))
            if sign > 0:
                painter.drawLine(QLineF(point.x(), point.y() - 3, point.x(), point.y() + 3))
        word = tr("in", "masuk") if loop.signs[0] > 0 else tr("less", "turun")
        self._tag(rect_of(loop.corners[0]), [f"{word} {number(loop.amount)}", word], ink, paper)
        if loop.leaving in loop.corners[1:]:
            self._tag(rect_of(loop.leaving), [tr("out", "keluar")], paper, ink)
        painter.restore()

    def _short(self, rect: QRectF, face: Face) -> None:
        inner = rect.adjusted(6, 0, -PADDING, -1)
        text, kind, ink = self._lead(face, Type.STRONG)
        if not text and face.index:
            text, kind, ink = f"({face.index})", Type.SMALL, self._colours.loop
        if text:
            place = lined_up(inner, text, self._places, kind)
            if self._looped:
                backing = QRectF(
                    place.right() - kind.width(text) - 3, rect.center().y() - 4, kind.width(text) + 6, 8
                )
                self._painter.fillRect(backing, self._fills[face.tone])
            inner.setRight(kind.draw(self._painter, place, RIGHT, text, ink).left() - 4)
        self._rule(inner, face)

    def _tall(self, rect: QRectF, face: Face) -> None:
        palette, painter = self._colours, self._painter
        air = min(4, (rect.height() - TALL) // 4)
        inner = rect.adjusted(6, 1 + air, -PADDING, -1 - air // 2)
        top = QRectF(inner.left(), inner.top(), inner.width(), _TOP_LINE)
        middle = inner.adjusted(0, _TOP_LINE - 2, 0, -_BOTTOM_LINE)
        quiet = palette.strong_line if face.dimmed else palette.muted
        text, kind, ink = self._lead(face, Type.LARGE)
        if text:
            kind.draw(painter, middle, RIGHT, text, ink)
        if second := face.amount if self._tariffs_lead else face.tariff:
            ink = palette.warning if second.startswith(ESTIMATE) else quiet
            top.setRight(Type.SMALL.draw(painter, top, RIGHT, second, ink).left() - 4)
        if face.index and not (text and second and self._looped):
            # A cell at one of its limits has an index as well as both figures.
            below = QRectF(inner.left(), middle.bottom(), inner.width(), _BOTTOM_LINE - 1)
            place = middle if not text else below if second else top
            kind, ink = (Type.HEADING, palette.loop) if face.improves else (Type.SMALL, quiet)
            taken = kind.draw(painter, place, RIGHT, f"({face.index})", ink)
            top.setRight(taken.left() - 4 if place is top else top.right())
        self._rule(top, face)

    def _lead(self, face: Face, strong: Type) -> tuple[str, Type, QColor]:
        ink = self._inks.get(face.tone, self._colours.text)
        if not self._tariffs_lead:
            return face.amount, strong, ink
        if face.tariff.startswith(ESTIMATE):
            ink = self._colours.warning
        elif face.closed or face.dimmed:
            ink = self._colours.muted
        return face.tariff, Type.BODY if face.tone is Tone.EMPTY else strong, ink

    def _rule(self, room: QRectF, face: Face) -> None:
        if not face.rule:
            return
        fits = Type.RULE.width(face.rule) <= room.width()
        if face.locked and (face.tone is Tone.USED or not fits):
            spot = QRectF(room.left() - 1, room.center().y() - 7, 14, 14).toRect()
            icon("lock", self._colours.warning).paint(self._painter, spot)
        else:
            room = room if fits else QRectF(room.left(), room.top(), GUTTER, room.height())
            Type.RULE.draw(
                self._painter, room, LEFT, face.rule if fits else face.rule[0], self._colours.warning
            )

    def _tag(self, rect: QRectF, wordings: list[str], fill: QColor, ink: QColor) -> None:
        """The fullest wording that fits, if any."""
        room = rect.width() - GUTTER - 18 if rect.height() >= TALL else 0
        if text := next((text for text in wordings if Type.TAG.width(text) <= room), None):
            width = Type.TAG.width(text) + 12
            tag = QRectF(rect.right() - width - 5, badge_centre(rect).y() - 6.5, width, 13)
            self._painter.setPen(QPen(self._colours.loop, 1))
            self._painter.setBrush(fill)
            self._painter.drawRoundedRect(tag, 6.5, 6.5)
            Type.TAG.draw(self._painter, tag, CENTRE, text, ink)

    def _marks(self, rect: QRectF, face: Face, marks: tuple[str, str, str]) -> None:
        """In the paper's corners."""
        air = min(3, (rect.height() - TALL) // 4)
        inner, palette, painter = rect.adjusted(4, 1 + air, -5, -2 - air), self._colours, self._painter
        top = QRectF(inner.left(), inner.top(), inner.width(), _BOTTOM_LINE)
        bottom = top.translated(0, inner.height() - _BOTTOM_LINE)
        Type.STRONG.draw(painter, inner, CENTRE, face.tariff, palette.text)
        Type.NOTE.draw(painter, top, RIGHT, f"α {marks[0]}", palette.muted)
        Type.NOTE.draw(painter, bottom, RIGHT, f"β {marks[1]}", palette.muted)
        Type.NOTE.draw(painter, bottom, LEFT, f"μ {marks[2]}", palette.loop)
