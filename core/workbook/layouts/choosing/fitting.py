"""Trims tariffs and their two lists to the places. Any line that has an amount is one."""

from dataclasses import replace

import numpy as np

from core.names import Likeness, pair_names
from core.workbook.grid import Array, Mask
from core.workbook.layouts.choosing.matching import Axis, Match, Matcher, Tie
from core.workbook.layouts.parts import Amounts, Draft, Names, Said
from core.workbook.layouts.places import are_equal, headings_among, is_sum, totals_among
from core.workbook.layouts.view import Look, is_value
from core.workbook.layouts.vocabulary import SIDE_OF, Role, Side, meaning

_TIMES_UNLIKE = 4
_MOST_DOUBTFUL = 200
_LARGEST_BY_CHANCE = 200


def fitted(stock: Match, demand: Match, matcher: Matcher) -> Draft | None:
    tariffs, turned = stock.axis.tariffs, stock.axis.across
    matches = stock, demand
    if tariffs.is_grid:
        places = [
            _places(match, other, side)
            for match, other, side in zip(matches, matches[::-1], Side, strict=True)
        ]
        if not all(own.any() for own in places):
            return None
        tariffs = tariffs.only(*places[:: -1 if turned else 1])
    else:
        places = [np.ones(len(match.entries), bool) for match in matches]
    lists, axes = [], []
    for match, own, side in zip(matches, places, Side, strict=True):
        routed = tariffs.axis(side, turned=turned)
        part, names = _list_and_axis(match, own, routed, side, matcher)
        if not part.cells.looks.size:
            return None
        lists.append(part)
        axes.append(names)
    first, second = axes[:: -1 if turned else 1]
    return Draft("", replace(tariffs, first=first, second=second), lists[0], lists[1], turned)


def margin_line(axis: Axis, across_it: Match) -> int | None:
    """The line of the axis that the other side's list takes up, if that is a margin of the grid."""
    cells, grid = across_it.part.cells, axis.tariffs
    if across_it.tie is not Tie.LINES or cells.view is not grid.cells.view:
        return None
    found = np.flatnonzero(axis.lines == (cells.columns if axis.across else cells.rows)[0])
    return int(found[0]) if len(found) else None


def _places(match: Match, other: Match, side: Side) -> Mask:
    axis, listed = match.axis, match.entries >= 0
    looks = np.where(listed, match.part.cells.looks[match.entries], Look.BLANK)
    amounts = np.where(listed, match.part.cells.figures[match.entries], 0)
    is_named = axis.name_of_line(match.routed) >= 0
    crossing = other.axis.is_plain.copy() if other.axis.is_plain.any() else other.entries >= 0
    if (crossed := margin_line(other.axis, match)) is not None:
        crossing[crossed] = False
    body = axis.tariffs.cells.looks.T if axis.across else axis.tariffs.cells.looks
    tariffs = np.count_nonzero(body[:, crossing], axis=1)
    has_amount = listed if match.tie is not Tie.LINES else is_value(looks) | ((looks > 0) & axis.is_plain)
    free = np.ones(len(listed), bool)
    margin = margin_line(axis, other)
    if margin is not None:
        free[margin] = False
    if match.tie is Tie.LINES:
        # A typed figure may equal the sum of a few tariffs by chance.
        is_sure = match.part.cells.pick(match.part.cells.view.sheet.formulas)[match.entries] | (
            tariffs > max(6, len(tariffs) - 1)
        )
        free &= ~_own_totals(
            axis, amounts, has_amount & free & ~axis.is_heading, is_sure & (tariffs > 2), crossing
        )
    places = has_amount & is_named & ~axis.is_heading & free
    at = np.arange(len(places))
    beyond = at < 0
    if margin is not None:
        beyond = at > margin if places[:margin].sum() >= places[margin:].sum() else at < margin
        places &= ~beyond | (tariffs * 2 > crossing.sum())
    for line in np.flatnonzero(places & (tariffs == 0))[:_MOST_DOUBTFUL].tolist():
        places[line] = looks[line] != Look.BLANK and not is_sum(
            amounts, places & (tariffs > 0), line, fewest=2
        )
    sure = places.copy()
    inside = (at > at[sure].min(initial=len(at))) & (at < at[sure].max(initial=-1))
    for line in np.flatnonzero(~sure & free & ~beyond & (tariffs > 0))[:_MOST_DOUBTFUL].tolist():
        figures = _Line(axis, line, sure, crossing)
        if has_amount[line]:
            role = meaning(match.routed.texts[match.routed.index[line]]).role if is_named[line] else None
            # Beside the destinations, a line of demand cannot be a margin.
            could_sum = not (inside[line] and is_named[line]) and SIDE_OF.get(role or Role.TOTAL) is not side
            adds_up = is_sum(amounts, sure, line) or are_equal(amounts[line], figures.own.sum())
            places[line] = not figures.adds_up_the_others() and not (could_sum and adds_up)
        elif not axis.is_heading[line] and not figures.adds_up_the_others():
            places[line] = (
                inside[line]
                or axis.is_hub[line]
                or (is_named[line] and tariffs[line] * 2 >= crossing.sum() and figures.is_like_the_others())
            )
    return np.asarray(places)


def _own_totals(axis: Axis, amounts: Array, lines: Mask, tried: Mask, crossing: Mask) -> Mask:
    """Pupils or households beside the tariffs, whose totals stand in the line of the stock."""
    figures = axis.tariffs.cells.figures
    sums = (figures.T if axis.across else figures) @ crossing
    found = lines & tried & (amounts > _LARGEST_BY_CHANCE) & np.isclose(sums, amounts, rtol=1e-9)
    # Where they all add up, the grid holds shipments.
    return np.asarray(found & ((lines & ~found).sum() > 1))


class _Line:
    def __init__(self, axis: Axis, line: int, places: Mask, crossing: Mask) -> None:
        figures = axis.tariffs.cells.figures
        self._body = figures.T if axis.across else figures
        self._line, self._places, self._crossing = line, places, crossing
        self.own = self._body[line, crossing]

    def adds_up_the_others(self) -> bool:
        columns = np.flatnonzero(self._crossing & (self._body[self._line] != 0))[:8].tolist()
        fewest = 1 if len(columns) > 2 and self._places.sum() == 1 else 2
        return bool(columns) and all(
            is_sum(self._body[:, at], self._places, self._line, fewest=fewest) for at in columns
        )

    def is_like_the_others(self) -> bool:
        """Households or codes may stand before the tariffs, but are seldom of their size."""
        others = abs(self._body[np.flatnonzero(self._places)[:50]][:, self._crossing])
        if not others.any() or not self.own.any():
            return True
        own = np.median(abs(self.own[self.own != 0]))
        return bool(others[others > 0].min() / _TIMES_UNLIKE <= own <= others.max() * _TIMES_UNLIKE)


def _list_and_axis(
    match: Match, places: Mask, routed: list[Names], side: Side, matcher: Matcher
) -> tuple[Amounts, list[Names]]:
    part = match.part
    if part.repeats:
        return replace(part, names=[match.listed]), routed
    is_total = totals_among(part, match.listed)
    if match.tie is Tie.NAMES:
        kept = _listed_places(match, places, matcher)
        trimmed = part.only(kept)
        best = trimmed.names[part.names.index(match.listed)]
        names = [own for own in trimmed.names if own is best or len(own.texts) >= len(best.texts)]
        trimmed, axis = replace(trimmed, names=names), [routed[match.axis.names.index(match.routed)]]
    else:
        entries = match.entries[places]
        kept = np.isin(np.arange(len(is_total)), entries)
        trimmed = part.only(entries[entries >= 0])
        axis = _shared_names(match, trimmed, routed, side)
        own = axis if len(trimmed.cells.rows) == len(axis[0].index) else trimmed.names
        if not match.axis.tariffs.is_grid:
            own = [Names(axis[0].texts, np.arange(len(entries)), trimmed.names[0].cells)]
        elif match.tie is Tie.LINES and (entries < 0).any():
            own = [names.only(entries >= 0) for names in axis]
        trimmed = replace(trimmed, names=own)
    return replace(trimmed, totals=None if part.pieces else part.cells.only(is_total & ~kept)), axis


def _shared_names(match: Match, trimmed: Amounts, routed: list[Names], side: Side) -> list[Names]:
    """For lines that were matched without them: the tariffs' own, or else the list's, or else numbers."""
    count = len(routed[0].index)
    if not routed[0].is_position:
        return sorted(routed, key=lambda names: len(names.texts) < count)
    if not trimmed.names[0].is_position and len(trimmed.names[0].index) == count:
        return trimmed.names[:1]
    return [Names.counted(routed[0].cells, "G" if side is Side.ORIGIN else "T")]


def _listed_places(match: Match, places: Mask, matcher: Matcher) -> Mask:
    part, listed = match.part, match.listed
    entries = match.entries[places]
    kept = np.isin(listed.index, listed.index[entries[entries >= 0]])
    figures, paired = part.cells.figures, kept & ~headings_among(listed)
    for entry in np.flatnonzero(kept & (listed.cells.looks == Look.TOTAL)).tolist():
        kept[entry] = not is_sum(figures, paired, entry)
    strangers = matcher.plain_entries(part, listed) & ~kept
    if strangers.any():
        # One list may hold both warehouses and destinations.
        others = pair_names(listed.texts, match.axis.opposite.names[0].texts, up_to=Likeness.RESPELT).partners
        is_others = (np.array([*others, -1]) >= 0)[listed.index]
        strangers &= (
            ~is_others if part.role not in (Role.STOCK, Role.DEMAND) or part.said < Said.HEADING else True
        )
    at = np.arange(len(kept))
    unnamed = (
        (listed.index < 0) & (figures != 0) & (at > at[kept].min(initial=0)) & (at < at[kept].max(initial=0))
    )
    for entry in np.flatnonzero(strangers | unnamed)[:_MOST_DOUBTFUL].tolist():
        strangers[entry] = not is_sum(figures, paired, entry, fewest=1 if unnamed[entry] else 2)
    return np.asarray(kept | strangers)
