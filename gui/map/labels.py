"""Names on the map. The most important go first, and one that finds no free spot is left out."""

import re
from collections.abc import Iterator, Sequence
from enum import IntEnum
from math import ceil
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainterPath

from core.geography.gazetteer import capitals
from core.geography.sphere import Floats, flattened
from core.geography.wording import needs, sends, short_by
from gui.charts.canvas import Align, Canvas, Font, Ruler
from gui.charts.chart import Look
from gui.map.layout import Layout, Showing
from gui.map.style import DIMMED, palette_for

_MOST_TRIED = 300
_MOST_WITH_FIGURES = 24
_MOST_TOWNS = 14
_LONGEST_IN_EMS = 17
_SQUARES_PER_EM = 5
_LEADING = 0.92
_SIDES = ((1, 0), (-1, 0), (0, -1), (0, 1), (0.8, -0.6), (0.8, 0.6), (-0.8, -0.6), (-0.8, 0.6))
_SLANTS = ((0.95, -0.3), (-0.95, -0.3), (0.95, 0.3), (-0.95, 0.3))
_STAND_OFFS = (0, 1.2, 2.6, 4.2, 6.5)
_TITLE = re.compile(r"^(?:kec\.\s*|kecamatan\s+|gbb\s+)(?=[^\W\d]{3})", re.IGNORECASE)

_Spot = tuple[float, float]


class Need(IntEnum):
    SLIGHT = 0
    """It covers nothing."""
    USUAL = 1
    """It may cross a flow."""
    GREAT = 2
    """It may cover dots, or stand off at the end of a line."""


class Line(NamedTuple):
    text: str
    font: Font
    colour: str


class Name(NamedTuple):
    lines: list[Line]
    spot: _Spot
    reach: float
    need: Need
    frame_colour: str = ""
    """A warehouse's name is a card, tied to its marker and framed in its colour."""


class Label(NamedTuple):
    name: Name
    box: QRectF
    align: Align
    leader: tuple[_Spot, _Spot] | None
    covers: bool


class _Board:
    """A coarse grid of what a name must not cover, and of what it had better not."""

    def __init__(self, layout: Layout, ruler: Ruler, kept_clear: Sequence[QRectF]) -> None:
        self._area, self._em, self._ruler = layout.frame.area, layout.em, ruler
        self._square = layout.em / _SQUARES_PER_EM
        shape = ceil(layout.frame.width / self._square) + 1, ceil(layout.frame.height / self._square) + 1
        self._taken, self._dots, self._flows = np.zeros((3, *shape), dtype=bool)
        for box in kept_clear:
            self._taken[self._squares(box)] = True
        shown = [
            number
            for number in layout.in_view.tolist()
            if layout.is_lit(number) or layout.is_warehouse[number]
        ]
        self._spots = layout.spots[shown]
        for number, (x, y) in zip(shown, self._spots.tolist(), strict=True):
            site, reach = layout.scene.sites[number], layout.reach(number)
            grid = self._taken if site.is_warehouse or site.unmet else self._dots
            grid[self._squares(QRectF(x - reach, y - reach, 2 * reach, 2 * reach))] = True
        lit = [layout.is_lit(*layout.legs[number][:2]) for number in layout.legs_in_view.tolist()]
        steps = np.linspace(0, 1, min(200, 30_000 // (len(layout.legs_in_view) + 1) + 2))
        threads = layout.along_legs(steps[:, None, None])[:, lit].reshape(-1, 2)
        self._flows[tuple((threads[layout.frame.holds(threads)] / self._square).astype(int).T)] = True

    def place(self, name: Name) -> Label | None:
        choices = [label for _, label in sorted(self._choices(name), key=lambda choice: choice[0])]
        label = next(filter(self._is_plain, choices), None)
        if label is None and not (choices and name.need is Need.GREAT):
            return None
        label = label or choices[0]
        air = self._em * (0.1 if name.need is Need.GREAT else 0.25)
        self._taken[self._squares(label.box.adjusted(-air, -air / 2, air, air / 2))] = True
        if label.leader:
            self._taken[self._squares_along(*label.leader)] = True
        return label

    def _is_plain(self, label: Label) -> bool:
        """Its line crosses no marker or name; or, having none, it has no other place as near as its own."""
        if label.leader:
            start, end = np.array(label.leader)
            way = (end - start) / np.hypot(*(end - start))
            clear_of_marker = start + way * (label.name.reach * 0.4 + self._square)
            return not self._taken[self._squares_along(clear_of_marker, end)].any()
        box, spots = label.box, np.vstack((label.name.spot, self._spots))
        gaps = np.hypot(*(spots - spots.clip((box.left(), box.top()), (box.right(), box.bottom()))).T)
        return bool(np.count_nonzero(gaps < gaps[0] + self._em / 4) <= 2)

    def _choices(self, name: Name) -> Iterator[tuple[float, Label]]:
        em, (x, y), is_card = self._em, name.spot, bool(name.frame_colour)
        width = max(self._ruler.width(text, font) for text, font, _ in name.lines) + em * (0.35 + is_card / 2)
        height = sum(line.font.leading for line in name.lines) * _LEADING + is_card * em * 0.3
        for stand_off in _STAND_OFFS if name.need is Need.GREAT else (0,):
            gap = name.reach * (1 + is_card / 3) + em * (0.25 + stand_off)
            for rank, (across, down) in enumerate(_SIDES + _SLANTS if stand_off else _SIDES):
                align = Align.LEFT if across > 0 else Align.RIGHT if across < 0 else Align.CENTRE
                anchor = x + across * gap, y + down * gap
                top = anchor[1] - height * (0 if down > 0.5 else 1 if down < -0.5 else 0.5)
                box = QRectF(anchor[0] - width * align.value, top, width, height)
                squares = self._squares(box)
                if not self._area.contains(box) or self._taken[squares].any():
                    continue
                dots, flows = np.count_nonzero(self._dots[squares]), np.count_nonzero(self._flows[squares])
                if name.need < Need.GREAT and (dots or flows > name.need * _SQUARES_PER_EM * 1.5):
                    continue
                cost = 4 * dots + flows + rank / 2 + stand_off * 9
                edge = x + across * name.reach, y + down * name.reach
                leader = (edge, anchor) if stand_off or is_card else None
                yield cost, Label(name, box, align, leader, bool(dots or flows))

    def _squares(self, box: QRectF) -> tuple[slice, slice]:
        edges = box.left(), box.top(), box.right(), box.bottom()
        left, top, right, bottom = [max(0, int(edge / self._square)) for edge in edges]
        return slice(left, right + 1), slice(top, bottom + 1)

    def _squares_along(self, start: _Spot | Floats, end: _Spot | Floats) -> tuple[Floats, ...]:
        squares = np.linspace(start, end, 40) / self._square
        return tuple(squares.astype(int).clip(0, np.subtract(self._taken.shape, 1)).T)


def place_labels(layout: Layout, look: Look, ruler: Ruler, kept_clear: Sequence[QRectF] = ()) -> list[Label]:
    board = _Board(layout, ruler, kept_clear)
    names = (*_names(layout, look, ruler), *_towns(layout, look))
    return list(filter(None, map(board.place, names)))


def _names(layout: Layout, look: Look, ruler: Ruler) -> Iterator[Name]:
    sites, palette, focus = layout.scene.sites, palette_for(look), layout.focus or ()
    in_view = np.flatnonzero(layout.frame.holds(layout.spots)).tolist()
    few = len(in_view) <= _MOST_WITH_FIGURES
    few_warehouses = np.count_nonzero(layout.is_warehouse[in_view]) <= _MOST_WITH_FIGURES
    few_short = sum(bool(sites[number].unmet) for number in in_view) <= _MOST_WITH_FIGURES / 2
    has_room = layout.frame.height > 24 * look.em and (few or layout.roominess > 0.9)

    def rank(number: int) -> tuple[object, ...]:
        site = sites[number]
        # Cards are dealt from north to south, so that those of one town stack in the order of their markers.
        northerly = -layout.spots[number, 1] if site.is_warehouse and few_warehouses else 0
        chosen, lit = number in focus, layout.is_lit(number)
        return chosen, lit, site.is_warehouse, northerly, site.unmet, site.sent, site.demand

    for number in sorted(in_view, key=rank, reverse=True)[:_MOST_TRIED]:
        site, chosen = sites[number], number in focus
        needed = few or chosen or (few_warehouses if site.is_warehouse else few_short and bool(site.unmet))
        if not (needed or layout.is_lit(number)):
            continue
        font = Font(look.em * (0.9 if needed else 0.82), site.is_warehouse)
        words = ruler.shorten(_TITLE.sub("", site.name), font, look.em * _LONGEST_IN_EMS)[0]
        lines = [Line(words, font, palette.ink if needed or site.is_warehouse else palette.soft_ink)]
        if needed and layout.scene.is_solved and layout.showing is not Showing.CHANGES:
            lines += _figures(layout, look, number, all_of_them=has_room or chosen)
        colour = palette.soft_ink if layout.showing is Showing.CHANGES else palette.of_warehouse(number)
        if not layout.is_lit(number):
            lines = [line._replace(colour=palette.faded(line.colour, 0.5)) for line in lines]
            colour = palette.faded(colour, DIMMED)
        x, y = layout.spots[number].tolist()
        yield Name(
            lines,
            (x, y),
            layout.reach(number) * (1 + chosen / 5) + chosen * look.em * 0.3,
            Need.GREAT if needed else Need.USUAL,
            colour if site.is_warehouse and needed else "",
        )


def _figures(layout: Layout, look: Look, number: int, *, all_of_them: bool) -> Iterator[Line]:
    site, units, palette = layout.scene.sites[number], layout.scene.units, palette_for(look)
    font = Font(look.em * 0.82)
    if all_of_them and (site.sent or not site.is_destination):
        yield Line(sends(site, units).say(look.language), font, palette.soft_ink)
    elif all_of_them and not site.unmet:
        yield Line(needs(site, units).say(look.language), font, palette.soft_ink)
    if site.unmet:
        yield Line(short_by(site, units).say(look.language), font.strong, palette.short)


def _towns(layout: Layout, look: Look) -> Iterator[Name]:
    """A few, in the gaps, to find one's way by."""
    towns, sites = capitals(), layout.scene.sites
    spots = layout.frame.to_view(flattened([town.position for town in towns]))
    named = {_TITLE.sub("", sites[number].name).casefold() for number in layout.in_view}
    for number in np.flatnonzero(layout.frame.holds(spots))[:_MOST_TOWNS]:
        name, (x, y) = towns[number].capital.removeprefix("Kota "), spots[number].tolist()
        if name.casefold() not in named:
            line = Line(name.upper(), Font(look.em * 0.7), palette_for(look).town)
            yield Name([line], (x, y), 0, Need.SLIGHT)


def draw_labels(canvas: Canvas, labels: Sequence[Label], look: Look) -> None:
    palette, em = palette_for(look), look.em
    for start, end in (label.leader for label in labels if label.leader):
        canvas.line(*start, *end, palette.land, em / 4)
        canvas.line(*start, *end, palette.soft_ink, em / 14)
    for name, box, align, _, covers in labels:
        plate = QPainterPath()
        plate.addRoundedRect(box, em / 4, em / 4)
        if name.need is Need.SLIGHT:
            canvas.dot(*name.spot, em / 9, palette.town)
        elif name.frame_colour:
            canvas.shape(plate, f"#ec{palette.land[1:]}", name.frame_colour, em / 11)
        elif covers:
            canvas.shape(plate, f"#c8{palette.land[1:]}")
        align = Align.CENTRE if name.frame_colour else align
        x = box.left() + em * 0.175 + (box.width() - em * 0.35) * align.value
        top = box.center().y() - sum(line.font.leading for line in name.lines) * _LEADING / 2
        for text, font, colour in name.lines:
            canvas.text(x, top + font.leading * _LEADING / 2, text, font, colour, align)
            top += font.leading * _LEADING
