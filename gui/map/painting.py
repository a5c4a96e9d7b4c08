"""Draws a laid-out scene, from the ground up."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainterPath

from core.geography.areas import service_areas
from core.geography.coast import Outline, outlines
from core.geography.scene import Leg
from core.geography.sphere import Floats
from gui.charts.canvas import Canvas
from gui.charts.chart import Look
from gui.map.labels import draw_labels, place_labels
from gui.map.layout import Layout, Showing
from gui.map.style import (
    DIMMED,
    Palette,
    draw_shortfall,
    draw_warehouse,
    palette_for,
    polygon_path,
    warehouse_shape,
)

_Item = TypeVar("_Item")

_MOST_CASED = 600
"""With more flows than this in view, they are drawn as plain threads."""
_MOST_ARROWS = 30
_BATCH = 200
"""Qt holds the interpreter while it draws, so no one call may be long."""


def paint_map(canvas: Canvas, layout: Layout, look: Look, kept_clear: Sequence[QRectF] = ()) -> None:
    """No name is written in `kept_clear`."""
    painter = _Painter(canvas, layout, palette_for(look))
    with canvas.clipped(layout.frame.area):
        canvas.box(layout.frame.area, painter.palette.land)
        if layout.showing is Showing.AREAS:
            painter.areas()
        painter.sea()
        painter.flows()
        painter.destinations()
        painter.warehouses()
        draw_labels(canvas, place_labels(layout, look, canvas.ruler, kept_clear), look)


def _batches(items: list[_Item]) -> Iterator[list[_Item]]:
    return (items[start : start + _BATCH] for start in range(0, len(items), _BATCH))


def _joined(items: list[_Item], add: Callable[[QPainterPath, _Item], object]) -> Iterator[QPainterPath]:
    for batch in _batches(items):
        path = QPainterPath()
        for item in batch:
            add(path, item)
        yield path


def _add_curve(path: QPainterPath, curve: list[list[float]]) -> None:
    start, bend, end = curve
    path.moveTo(*start)
    path.quadTo(*bend, *end)


def _add_line(path: QPainterPath, corners: list[list[float]]) -> None:
    path.addPath(polygon_path(corners))


class _Painter:
    def __init__(self, canvas: Canvas, layout: Layout, palette: Palette) -> None:
        self.canvas, self.layout, self.palette = canvas, layout, palette
        self.scene, self.frame, self.em = layout.scene, layout.frame, layout.em

    def colour(self, of: str, lit: bool) -> str:
        return of if lit else self.palette.faded(of, DIMMED)

    def sea(self) -> None:
        """Laid over the land, so that it also trims the service areas."""
        beyond = self.frame.area.adjusted(-self.em, -self.em, self.em, self.em)
        shores = self._outlines(Outline.SHORE, beyond)
        water = QPainterPath()
        water.addRect(beyond)
        for ring in shores:
            _add_line(water, ring)
        self.canvas.shape(water, self.palette.sea)
        pieces = [ring[at : at + _BATCH + 1] for ring in shores for at in range(0, len(ring), _BATCH)]
        for piece in pieces:
            self.canvas.shape(polygon_path(piece), edge=self.palette.shore, weight=self.em / 20)
        for border in self._outlines(Outline.BORDER, beyond):
            self.canvas.shape(polygon_path(border), edge=self.palette.town, weight=self.em / 20)

    def _outlines(self, kind: Outline, area: QRectF) -> list[list[list[float]]]:
        low, high = (self.frame.to_sheet((end.x(), end.y())) for end in (area.topLeft(), area.bottomRight()))
        lines = outlines(kind, low, high, self.em / 11 / self.frame.scale)
        return [self.frame.to_view(line).tolist() for line in lines]

    def areas(self) -> None:
        borders = []
        for area in service_areas(self.scene):
            corners = self.frame.to_view(area.corners)
            if (corners.max(axis=0) < 0).any() or (corners.min(axis=0) > self.frame[3:]).any():
                continue
            supplier = self.scene.sites[area.site].supplier
            lit = self.layout.is_lit(area.site)
            tint = self.palette.faded(self.palette.of_warehouse(supplier), 0.33 if lit else 0.1)
            ring = [*corners.tolist(), corners[0].tolist()]
            self.canvas.shape(polygon_path(ring), tint, tint, self.em / 20)
            borders += [ring[at : at + 2] for at in np.flatnonzero(area.borders)]
        for path in _joined(borders, _add_line):
            self.canvas.shape(path, edge=self.palette.land, weight=self.em * self.layout.roominess / 5)

    def flows(self) -> None:
        layout = self.layout
        strokes: dict[tuple[bool, float, str, bool], list[list[list[float]]]] = defaultdict(list)
        few = len(layout.legs_in_view) <= _MOST_CASED
        numbers = layout.legs_in_view.tolist()
        for number, curve in zip(numbers, layout.curves[numbers].tolist(), strict=True):
            leg, width = layout.legs[number], float(layout.widths[number])
            lit = layout.is_lit(leg.origin, leg.target)
            dashed = layout.showing is Showing.CHANGES and leg.amount < leg.before
            colour = self.colour(self._colour_of(leg), lit)
            strokes[lit, -round(width, 1), colour, dashed].append(curve)
        for (_, thinness, colour, dashed), curves in sorted(strokes.items()):
            for path in _joined(curves, _add_curve):
                if few:
                    self.canvas.shape(path, edge=self.palette.land, weight=self.em / 9 - thinness)
                self.canvas.shape(path, edge=colour, weight=-thinness, dashed=dashed)
        self._arrows()

    def _colour_of(self, leg: Leg) -> str:
        if self.layout.showing is not Showing.CHANGES:
            return self.palette.of_warehouse(leg.origin)
        if leg.amount == leg.before:
            return self.palette.idle
        return self.palette.more if leg.amount > leg.before else self.palette.less

    def _arrows(self) -> None:
        """Between two warehouses the direction is not plain; on a small map it is welcome everywhere."""
        layout = self.layout
        middles, ahead = layout.along_legs(np.array([0.6, 0.61])[:, None, None])
        few = len(layout.legs) <= _MOST_ARROWS
        for number, middle, step in zip(layout.legs_in_view, middles, ahead - middles, strict=True):
            leg, length = layout.legs[number], float(np.hypot(*step))
            if (few or layout.is_warehouse[leg.target]) and length > self.em / 30:
                along: Floats = step / length * (layout.widths[number] * 0.6 + self.em * layout.roominess / 4)
                across = along[::-1] * (1, -1)
                corners = middle + np.array([along * 1.3, across - along * 0.6, -across - along * 0.6])
                lit = layout.is_lit(leg.origin, leg.target)
                self.canvas.shape(polygon_path(corners.tolist()), self.colour(self._colour_of(leg), lit))

    def _in_view(self, warehouses: bool) -> Iterator[tuple[int, tuple[float, float], float]]:
        layout = self.layout
        numbers = layout.in_view[layout.is_warehouse[layout.in_view] == warehouses]
        spots = map(tuple, layout.spots[numbers].tolist())
        return zip(numbers.tolist(), spots, layout.radii[numbers].tolist(), strict=True)

    def _site_colour(self, warehouse: int | None, site: int) -> str:
        changes = self.layout.showing is Showing.CHANGES
        colour = self.palette.soft_ink if changes else self.palette.of_warehouse(warehouse)
        return self.colour(colour, self.layout.is_lit(site))

    def destinations(self) -> None:
        short = []
        edge = self.palette.land if self.layout.roominess > 0.4 else ""
        for number, spot, radius in self._in_view(warehouses=False):
            site = self.scene.sites[number]
            self._ring(number, spot)
            if site.is_suggested:
                self.canvas.dot(*spot, radius * 1.2, self.palette.land, self.palette.ink, self.em / 12)
            elif site.unmet:
                short.append((number, spot))
            else:
                colour = self._site_colour(site.supplier, number)
                self.canvas.dot(*spot, radius, colour, edge, self.em / 12)
        for number, spot in short:
            draw_shortfall(self.canvas, self.palette, spot, self.layout.reach(number))

    def warehouses(self) -> None:
        for number, (x, y), radius in self._in_view(warehouses=True):
            site = self.scene.sites[number]
            self._ring(number, (x, y))
            if site.is_suggested:
                shape = warehouse_shape(x, y, radius * 0.85, transit=site.is_transit)
                self.canvas.shape(shape, self.palette.land, self.palette.ink, self.em / 12)
                continue
            colour = self._site_colour(number, number)
            draw_warehouse(
                self.canvas, self.palette, (x, y), radius, colour, transit=site.is_transit, full=site.is_full
            )
            if site.unmet:
                draw_shortfall(self.canvas, self.palette, (x + radius, y - radius), radius * 0.8)

    def _ring(self, number: int, spot: tuple[float, float]) -> None:
        if number in (self.layout.focus or ()):
            radius = self.layout.reach(number) * 1.2 + self.em * 0.3
            self.canvas.dot(*spot, radius, "", self.palette.ink, self.em / 8)
