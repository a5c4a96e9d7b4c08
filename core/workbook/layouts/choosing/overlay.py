"""Lays other figures over a draft's places and routes."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.workbook.grid import Array, Mask
from core.workbook.layouts.choosing.matching import Matcher
from core.workbook.layouts.parts import Amounts, Draft, Names, Routes
from core.workbook.layouts.places import headings_among
from core.workbook.layouts.view import Look
from core.workbook.layouts.vocabulary import Side


def _known(names: list[Names], axes: Sequence[list[Names]], matcher: Matcher) -> tuple[Names, Mask]:
    """Whichever of its columns of names has the most of those places, and which entries do."""

    def flags(own: Names) -> Mask:
        found = [
            matcher.partners(own, theirs) >= 0 for axis in axes for theirs in axis if not own.is_position
        ]
        return np.asarray(np.any([*found, np.zeros(len(own.texts) + 1, bool)], axis=0)[own.index])

    return max(((own, flags(own)) for own in names), key=lambda found: int(found[1].sum()))


def _spellings(draft: Draft, side: Side) -> list[list[Names]]:
    return [
        draft.tariffs.axis(side, turned=draft.turned),
        (draft.stock if side is Side.ORIGIN else draft.demand).names,
    ]


def over_places(part: Amounts, draft: Draft, matcher: Matcher, sides: Sequence[Side]) -> Amounts | None:
    """Without its totals. A stranger with a figure stays, for the checks to report."""
    names, known = _known(part.names, [axis for side in sides for axis in _spellings(draft, side)], matcher)
    _, anyones = _known([names], [axis for side in Side for axis in _spellings(draft, side)], matcher)
    filled = part.cells.looks != Look.BLANK
    strangers = filled & ~anyones & (names.index >= 0) & ~headings_among(names)
    if not (known & filled).any() or strangers.sum() > known.sum():
        return None
    is_beside = any(part.table is own.table for own in draft.parts[:3])
    return replace(part, names=[names]).only(known | (strangers & (not is_beside)))


def over_routes(part: Routes, draft: Draft, matcher: Matcher) -> Routes | None:
    """Trimmed to the draft's places, with `first_side` saying which way round it lies."""
    if part.first[0].cells is draft.tariffs.first[0].cells and not part.is_grid:
        return replace(
            part, first=draft.tariffs.first, second=draft.tariffs.second, first_side=_first_side(draft)
        )
    if part.is_grid and (part.first[0].is_position or part.second[0].is_position):
        return _by_position(part, draft)
    as_headed = part.first_side or _first_side(draft)
    ways = [
        (
            side,
            _known(part.first, _spellings(draft, side), matcher),
            _known(part.second, _spellings(draft, side.opposite), matcher),
        )
        for side in (as_headed, as_headed.opposite)
    ]
    side, (first, down), (second, across) = max(ways, key=lambda way: way[1][1].sum() + way[2][1].sum())
    part = replace(part, first=[first], second=[second], first_side=side)
    if not part.is_grid:
        return part if (down & across).sum() * 2 >= len(down) else None
    plain = [(names.index >= 0) & ~headings_among(names) for names in (first, second)]
    if any(
        not known.any() or known.sum() * 2 < own.sum()
        for known, own in zip((down, across), plain, strict=True)
    ):
        return None
    return part.only(down, across)


def _first_side(draft: Draft) -> Side:
    return Side.DESTINATION if draft.turned else Side.ORIGIN


def _by_position(part: Routes, draft: Draft) -> Routes | None:
    """A grid with no names is over the same routes if it has their shape, but for a line of sums."""
    tariffs = draft.tariffs
    if not tariffs.is_grid or not all(
        0 <= a - b <= 1 for a, b in zip(part.cells.shape, tariffs.cells.shape, strict=True)
    ):
        return None
    if min(tariffs.cells.shape) < 2:
        return None
    own = part.only(*map(np.arange, tariffs.cells.shape))
    return replace(own, first=tariffs.first, second=tariffs.second, first_side=_first_side(draft))


def spread(routes: Routes, draft: Draft, matcher: Matcher, *, turned: bool) -> Array:
    """As the draft's warehouses by its destinations, with NaN where there is no number."""
    lines, shape = [], []
    for side in Side:
        own, theirs = routes.axis(side, turned=turned)[0], draft.tariffs.axis(side, turned=draft.turned)
        best = max((matcher.partners(own, names) for names in theirs), key=lambda found: (found >= 0).sum())
        lines.append(best[own.index])
        shape.append(max(len(names.texts) for names in theirs))
    if routes.is_grid:
        lines = [lines[0][None, :], lines[1][:, None]] if turned else [lines[0][:, None], lines[1][None, :]]
    table = np.full((shape[0] + 1, shape[1] + 1), np.nan)
    table[*np.broadcast_arrays(*lines)] = np.where(
        routes.cells.looks == Look.NUMBER, routes.cells.figures, np.nan
    )
    return table[:-1, :-1]


def along_routes(part: Amounts | Routes, draft: Draft, matcher: Matcher) -> Array:
    """Its figure for each cell of the draft's tariffs, or zero. A place's figure holds for all its routes."""
    ends = [draft.tariffs.axis(side, turned=draft.turned)[0] for side in Side]
    lines = [names.index for names in ends]
    if draft.tariffs.is_grid:
        lines = (
            [lines[0][None, :], lines[1][:, None]] if draft.turned else [lines[0][:, None], lines[1][None, :]]
        )
    if isinstance(part, Routes):
        table = spread(part, draft, matcher, turned=part.first_side is Side.DESTINATION)
        return np.asarray(np.nan_to_num(table)[*lines])
    by_name = np.zeros(len(part.names[0].texts) + 1)
    by_name[part.names[0].index] = part.cells.figures
    by_name[-1] = 0
    partners = [matcher.partners(names, part.names[0]) for names in ends]
    side = int((partners[1] >= 0).mean() > (partners[0] >= 0).mean())
    return np.asarray(by_name[partners[side]][lines[side]])
