"""Paints the part of a scene that is in view: cells, names, margins, the loop and the selection."""

from itertools import accumulate, product

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from core.tariffs import Cell
from core.text import one_line
from gui.language import tr
from gui.tableau.axis import MARGIN, NAME
from gui.tableau.entries import Layer
from gui.tableau.geometry import Geometry
from gui.tableau.lettering import CENTRE, LEFT, RIGHT, Type
from gui.tableau.margins import Measure, Role, actual_word
from gui.tableau.painting import PADDING, CellPainter, lined_up
from gui.tableau.scene import Scene
from gui.tableau.sizes import HEADING_LINE, Sizes, heading_lines, tag_width
from gui.theme import colours

_SELECTION_ALPHA = 40
_CURSOR_LINE_ALPHA = 26


class Canvas:
    def __init__(self, painter: QPainter, scene: Scene, geometry: Geometry, sizes: Sizes) -> None:
        self._painter, self._scene, self._geometry, self._sizes = painter, scene, geometry, sizes
        self._colours = colours()
        self._down, self._across = geometry.swapped(geometry.axes)
        self._body = QRectF(self._across.head, self._down.head, self._across.window, self._down.window)
        self._whole = QRectF(0, 0, self._across.length, self._down.length)
        self._inks = {
            Role.TYPED: self._colours.text,
            Role.RULE: self._colours.warning,
            Role.OUTCOME: self._colours.muted,
            Role.PENALTY: self._colours.loop,
        }

    def paint(self, current: Cell, anchor: Cell, focused: bool) -> None:
        painter, scene, geometry = self._painter, self._scene, self._geometry
        tariffs = scene.layer is Layer.TARIFF
        places = self._sizes.tariff_places if tariffs else self._sizes.amount_places
        cells = CellPainter(
            painter,
            tariffs_lead=tariffs,
            places=places,
            detailed=scene.working or scene.loop is not None,
            looped=scene.loop is not None,
        )
        in_view = product(geometry.axes[0].in_view(), geometry.axes[1].in_view())
        faces = [(geometry.rect_of(cell), scene.face(cell)) for cell in in_view]
        painter.fillRect(self._whole, self._colours.raised)
        painter.fillRect(self._body, self._colours.surface)
        for rect, face in faces:
            cells.ground(rect, face)
        for axis in (0, 1):
            for line in geometry.axes[axis].in_view():
                self._name(axis, line, line == current[axis])
                self._margin(axis, line)
        self._corners()
        self._grid()
        painter.setClipRect(self._body)
        if scene.loop:
            cells.path(scene.loop, geometry.rect_of)
        for rect, face in faces:
            cells.figures(rect, face)
        if scene.loop:
            cells.badges(scene.loop, geometry.rect_of)
        painter.setClipping(False)
        self._selection(current, anchor, focused)

    def _grid(self) -> None:
        down, across, whole, body = self._down, self._across, self._whole, self._body
        xs = [across.head + across.step * place for place in range(1, across.fitting)]
        ys = [down.head + down.step * place for place in range(1, down.fitting)]
        lines = [QLineF(x, 0, x, whole.bottom()) for x in xs] + [QLineF(0, y, whole.right(), y) for y in ys]
        lines += [QLineF(x, 0, x, body.bottom()) for x in self._edges(body.right(), across.tails)[1:]]
        lines += [QLineF(0, y, body.right(), y) for y in self._edges(body.bottom(), down.tails)[1:-1]]
        lines += [
            QLineF(whole.bottomLeft(), whole.bottomRight()),
            QLineF(whole.topRight(), whole.bottomRight()),
        ]
        frame = [QLineF(x, 0, x, whole.bottom()) for x in (body.left(), body.right())]
        frame += [QLineF(0, y, whole.right(), y) for y in (body.top(), body.bottom())]
        for ink, each in ((self._colours.line, lines), (self._colours.strong_line, frame)):
            self._painter.setPen(QPen(ink, 0))
            self._painter.drawLines([line.translated(-0.5, -0.5) for line in each])

    @staticmethod
    def _edges(start: float, lengths: list[int]) -> list[float]:
        return list(accumulate(lengths, initial=start))

    def _selection(self, current: Cell, anchor: Cell, focused: bool) -> None:
        painter, geometry = self._painter, self._geometry
        shown = [[NAME, *axis.in_view(), MARGIN] for axis in geometry.axes]
        rows, columns = (
            [line for line in lines if min(a, b) <= line <= max(a, b)]
            for lines, a, b in zip(shown, current, anchor, strict=True)
        )
        if current != anchor and rows and columns:
            area = geometry.rect_of((rows[0], columns[0])).united(geometry.rect_of((rows[-1], columns[-1])))
            painter.fillRect(area, self._wash(_SELECTION_ALPHA))
        loop = self._scene.loop
        if current[0] in shown[0] and current[1] in shown[1] and not (loop and loop.corners[0] == current):
            ink = self._colours.accent if focused else self._colours.strong_line
            painter.setPen(QPen(ink, 2, j=Qt.PenJoinStyle.MiterJoin))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(geometry.rect_of(current).adjusted(0, 0, -1, -1))

    def _wash(self, alpha: int) -> QColor:
        wash = QColor(self._colours.accent)
        wash.setAlpha(alpha)
        return wash

    def _runs_down(self, axis: int) -> bool:
        return axis == self._geometry.turned

    def _end(self, axis: int, line: int, end: int) -> QRectF:
        """The line's name or margin."""
        return self._geometry.rect_of((end, line) if axis else (line, end))

    def _name(self, axis: int, line: int, has_cursor: bool) -> None:
        scene, palette, painter = self._scene, self._colours, self._painter
        name, rect = one_line(scene.name(axis, line)), self._end(axis, line, NAME)
        ink = palette.muted if scene.is_quiet(axis, line) else palette.text
        if scene.in_conflict(axis, line) and not scene.all_in_conflict(axis):
            painter.fillRect(rect, palette.danger_soft)
            ink = palette.danger
        elif has_cursor:
            painter.fillRect(rect, self._wash(_CURSOR_LINE_ALPHA))
        transit = scene.is_transit(axis, line)
        if self._runs_down(axis):
            rect.adjust(PADDING + 2, 0, 2 - PADDING, -1)
            if transit:
                self._transit_tag(QRectF(rect.right() - tag_width(), rect.top(), tag_width(), rect.height()))
                rect.adjust(0, 0, -tag_width() - 4, 0)
            Type.BODY.draw(painter, rect, LEFT, name, ink)
        else:
            lines = heading_lines(name, rect.width())
            rect.adjust(3, 0, -4, 0)
            if transit:
                self._transit_tag(
                    QRectF(rect.left(), rect.bottom() - HEADING_LINE - 5, rect.width(), HEADING_LINE)
                )
                rect.adjust(0, 0, 0, -HEADING_LINE - 2)
            for place, text in zip(self._stacked(rect, len(lines)), lines, strict=True):
                Type.HEADING.draw(painter, place, CENTRE, text, ink)

    @staticmethod
    def _stacked(rect: QRectF, count: int) -> list[QRectF]:
        top = rect.top() + (rect.height() - count * HEADING_LINE) // 2
        return [QRectF(rect.left(), top + n * HEADING_LINE, rect.width(), HEADING_LINE) for n in range(count)]

    def _transit_tag(self, around: QRectF) -> None:
        painter, tag = self._painter, QRectF(0, 0, tag_width(), 14)
        tag.moveCenter(around.center())
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(self._colours.loop_soft)
        painter.drawRoundedRect(tag, 7, 7)
        Type.TAG.draw(painter, tag, CENTRE, "transit", self._colours.loop)
        painter.restore()

    def _parts(self, axis: int, first: QRectF) -> list[QRectF]:
        """The margin's columns, or its rows, from the rectangle of the first."""
        if self._runs_down(axis):
            lengths = self._across.tails
            starts = zip(self._edges(first.left(), lengths), lengths, strict=False)
            return [QRectF(start, first.top(), length, first.height()) for start, length in starts]
        lengths = self._down.tails
        starts = zip(self._edges(first.top(), lengths), lengths, strict=False)
        return [QRectF(first.left(), start, first.width(), length) for start, length in starts]

    def _margin(self, axis: int, line: int) -> None:
        scene, palette, painter = self._scene, self._colours, self._painter
        first, measures = self._end(axis, line, MARGIN), scene.margins[axis]
        if scene.in_conflict(axis, line):
            painter.fillRect(first, palette.danger_soft)
        if scene.working:
            self._margin_in_one(first.adjusted(2, 0, -PADDING, -1), axis, line)
            return
        sizes = self._sizes
        decimals = sizes.beside_places if self._runs_down(axis) else [sizes.amount_places] * len(measures)
        for rect, measure, places in zip(self._parts(axis, first), measures, decimals, strict=True):
            if text := measure.text(line):
                kind, ink = Type.BODY, self._inks[measure.role]
                if measure.stands_out(line):
                    kind, ink = Type.STRONG, palette.warning
                    painter.fillRect(rect, palette.warning_soft)
                kind.draw(
                    painter, lined_up(rect.adjusted(2, 0, -PADDING, -1), text, places, kind), RIGHT, text, ink
                )

    def _margin_in_one(self, rect: QRectF, axis: int, line: int) -> None:
        """The figure, and under it as many of its other measures as fit."""
        measures, quiet = self._scene.margins[axis], self._scene.is_quiet(axis, line)
        room = min(len(measures), int(rect.height()) // HEADING_LINE)
        notes = [(measure, phrase) for measure in measures[1:] if (phrase := measure.phrase(line))]
        notes = notes[: room - 1]
        # Along the bottom the figures stay level, whatever stands under each.
        first, *others = self._stacked(rect, 1 + len(notes) if self._runs_down(axis) else room)
        kind, ink = (Type.BODY, self._colours.muted) if quiet else (Type.STRONG, self._colours.text)
        kind.draw(self._painter, first, RIGHT, measures[0].text(line), ink)
        for place, (measure, phrase) in zip(others, notes, strict=False):
            role = Role.RULE if measure.stands_out(line) else measure.role
            kind = Type.NOTE if role is Role.OUTCOME else Type.RULE
            kind.draw(self._painter, place, RIGHT, phrase, self._inks[role])

    def _corners(self) -> None:
        scene, palette, painter = self._scene, self._colours, self._painter
        units, rect_of = scene.plan.units, self._geometry.rect_of
        tariff = _with_unit(tr("Tariff", "Tarif"), units.tariff_label)
        word = actual_word(scene.plan) if scene.layer is Layer.ACTUAL else tr("Allocation", "Alokasi")
        amount = _with_unit(word, units.amount_label)
        second, lead = (amount, tariff) if scene.layer is Layer.TARIFF else (tariff, amount)
        places = self._stacked(rect_of((NAME, NAME)).adjusted(PADDING + 2, 0, 0, 0), 1 + scene.working)
        Type.HEADING.draw(painter, places[-1], LEFT, lead, palette.accent)
        if scene.working:
            Type.NOTE.draw(painter, places[0], LEFT, second, palette.muted)
        for axis in (0, 1):
            parts = self._parts(axis, rect_of((MARGIN, NAME) if axis else (NAME, MARGIN)))
            for rect, measure in zip(parts, scene.margins[axis], strict=False):
                self._title(rect, measure, units.amount_label, self._runs_down(axis))
        corner = QRectF(self._body.bottomRight(), self._whole.bottomRight()).adjusted(0, 0, -PADDING, -1)
        for place, text in zip(self._stacked(corner, 2), self._sizes.totals, strict=True):
            Type.NOTE.draw(painter, place, RIGHT, text, palette.muted)

    def _title(self, rect: QRectF, measure: Measure, unit: str, above: bool) -> None:
        typed, ink = measure.role is Role.TYPED, self._inks[measure.role]
        if above:
            lines = [measure.title, *[f"({unit})"] * bool(typed and unit)]
            for place, text in zip(
                self._stacked(rect.adjusted(0, 0, -PADDING, 0), len(lines)), lines, strict=True
            ):
                Type.HEADING.draw(self._painter, place, RIGHT, text, ink)
        else:
            text = _with_unit(measure.title, unit if typed else "")
            Type.HEADING.draw(self._painter, rect.adjusted(PADDING + 2, 0, 0, -1), LEFT, text, ink)


def _with_unit(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title
