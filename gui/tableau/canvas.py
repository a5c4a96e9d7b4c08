"""Paints the part of a scene that is in view: cells, names, margins, the loop and the selection."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from core.analysis.tables import with_unit
from core.steps import Stage
from core.tariffs import Cell
from core.text import Text, one_line
from gui.language import language, number, say, tr
from gui.tableau.axis import MARGIN, NAME, Axis
from gui.tableau.entries import Layer
from gui.tableau.painting import CENTRE, LEFT, RIGHT, CellPainter
from gui.tableau.scene import Scene
from gui.theme import colours

_SELECTION_ALPHA = 36


def rect_of(axes: tuple[Axis, Axis], cell: Cell) -> QRectF:
    (top, height), (left, width) = axes[0].span(cell[0]), axes[1].span(cell[1])
    return QRectF(left, top, width, height)


class Canvas:
    def __init__(self, painter: QPainter, scene: Scene, axes: tuple[Axis, Axis]) -> None:
        self._painter, self._scene, self._axes = painter, scene, axes
        self._colours = colours()
        self._cells = CellPainter(painter, self._colours, language())

    def paint(self, current: Cell, anchor: Cell, focused: bool) -> None:
        painter, axes = self._painter, self._axes
        low, high = tuple(map(min, current, anchor)), tuple(map(max, current, anchor))
        wash = QColor(self._colours.accent)
        wash.setAlpha(_SELECTION_ALPHA)
        for rows, top, height in self._bands(axes[0]):
            for columns, left, width in self._bands(axes[1]):
                if not rows or not columns:
                    continue
                band = QRectF(left, top, width, height)
                painter.setClipRect(band)
                for row in rows:
                    for column in columns:
                        rect = rect_of(axes, (row, column))
                        self._cell(rect, row, column, current)
                        if low != high and low[0] <= row <= high[0] and low[1] <= column <= high[1]:
                            painter.fillRect(rect, wash)
                self._grid(band, rows, columns)
                if current[0] in rows and current[1] in columns:
                    painter.setPen(QPen(self._colours.accent if focused else self._colours.strong_line, 2))
                    painter.drawRect(rect_of(axes, current).adjusted(1, 1, -1, -1))
        painter.setClipping(False)
        body = QRectF(axes[1].head, axes[0].head, axes[1].window, axes[0].window)
        right, bottom = body.right() + axes[1].tail, body.bottom() + axes[0].tail
        painter.setPen(self._colours.strong_line)
        painter.drawLines(
            [QLineF(x - 1, 0, x - 1, bottom - 1) for x in (body.left(), body.right())]
            + [QLineF(0, y - 1, right - 1, y - 1) for y in (body.top(), body.bottom())]
        )
        if loop := self._scene.loop:
            painter.setClipRect(body)
            self._cells.loop(loop, lambda cell: rect_of(axes, cell), number(loop.amount))

    @staticmethod
    def _bands(axis: Axis) -> list[tuple[Sequence[int], int, int]]:
        return [
            ([NAME], *axis.span(NAME)),
            (axis.in_view(), axis.head, axis.window),
            ([MARGIN], *axis.span(MARGIN)),
        ]

    def _grid(self, band: QRectF, rows: Sequence[int], columns: Sequence[int]) -> None:
        bottoms = (sum(self._axes[0].span(row)) - 1 for row in rows)
        rights = (sum(self._axes[1].span(column)) - 1 for column in columns)
        self._painter.setPen(self._colours.line)
        self._painter.drawLines(
            [QLineF(band.left(), y, band.right(), y) for y in bottoms]
            + [QLineF(x, band.top(), x, band.bottom()) for x in rights]
        )

    def _cell(self, rect: QRectF, row: int, column: int, current: Cell) -> None:
        frozen = row in (NAME, MARGIN), column in (NAME, MARGIN)
        if not any(frozen):
            self._cells.cell(rect, self._scene.face((row, column)), gutters_free=self._scene.loop is None)
            return
        self._painter.fillRect(rect, self._colours.raised)
        if all(frozen):
            self._corner(rect.adjusted(10, 3, -8, -3), row, column)
            return
        axis, line = (1, column) if frozen[0] else (0, row)
        if self._scene.in_conflict(axis, line):
            self._painter.fillRect(rect, self._colours.danger_soft)
        if NAME in (row, column):
            self._name(rect, axis, line, line == current[axis])
        else:
            self._margin(rect.adjusted(5, 2, -7, -3), axis, line)

    def _name(self, rect: QRectF, axis: int, line: int, in_line: bool) -> None:
        scene, palette = self._scene, self._colours
        name, rect = one_line(scene.names[axis][line]), rect.adjusted(4 if axis else 10, 1, -4, -1)
        quiet = line >= scene.plan.shape[axis] or scene.is_struck(axis, line)
        chosen, metrics = self._cells.font(12 if axis else 13, bold=not quiet)
        if metrics.horizontalAdvance(name) > rect.width():
            chosen, metrics = self._cells.font(11, bold=not quiet)
        lines = [name]
        if metrics.horizontalAdvance(name) > rect.width():
            # Names often differ only at their end, so the second line gives up its start.
            head = metrics.elidedText(name, Qt.TextElideMode.ElideRight, rect.width()).rstrip("…")
            head = head.rpartition(" ")[0] or head
            lines = [
                head,
                metrics.elidedText(name[len(head) :].strip(), Qt.TextElideMode.ElideLeft, rect.width()),
            ]
        ink = palette.danger if scene.in_conflict(axis, line) else palette.muted if quiet else palette.text
        self._painter.setFont(chosen)
        self._painter.setPen(palette.accent if in_line and ink is palette.text else ink)
        self._painter.drawText(rect, CENTRE if axis else LEFT, "\n".join(lines))

    def _margin(self, rect: QRectF, axis: int, line: int) -> None:
        scene, palette, text = self._scene, self._colours, self._cells.text
        margin = scene.margin(axis, line)
        quiet = line >= scene.plan.shape[axis] or scene.is_struck(axis, line)
        text(rect, RIGHT, margin.amount, palette.muted if quiet else palette.text, 14, bold=not quiet)
        if margin.rule:
            text(
                QRectF(rect.left(), rect.top(), rect.width(), 15),
                RIGHT,
                margin.rule,
                palette.warning,
                11,
                True,
            )
        if margin.note:
            loud = palette.loop if scene.frame and scene.frame.stage is Stage.PENALTIES else palette.warning
            below = QRectF(rect.left(), rect.bottom() - 15, rect.width(), 15)
            stands_out = margin.note_stands_out
            text(below, RIGHT, margin.note, loud if stands_out else palette.muted, 11, stands_out)

    def _corner(self, rect: QRectF, row: int, column: int) -> None:
        scene, palette, text = self._scene, self._colours, self._cells.text
        units = scene.plan.units
        mass = units.amount_label
        upper, lower = rect.adjusted(0, 0, 0, -rect.height() / 2), rect.adjusted(0, rect.height() / 2, 0, 0)
        if row == column == NAME:
            large = (
                Text("Allocation", "Alokasi") if scene.layer is Layer.TARIFF else Text("Actual", "Realisasi")
            )
            text(upper, LEFT, say(with_unit(Text("Tariff", "Tarif"), units.tariff_label)), palette.muted, 11)
            text(lower, LEFT, say(with_unit(large, mass)), palette.muted, 12, bold=True)
        elif row == NAME:
            text(rect, RIGHT, say(with_unit(Text("Stock", "Persediaan"), mass)), palette.text, 12, bold=True)
        elif column == NAME:
            text(rect, LEFT, say(with_unit(Text("Demand", "Permintaan"), mass)), palette.text, 13, bold=True)
        else:
            stock, demand = scene.totals
            text(upper, RIGHT, tr("stock {n}", "stok {n}", n=stock), palette.muted, 11)
            text(lower, RIGHT, tr("demand {n}", "diminta {n}", n=demand), palette.muted, 11)
