"""Whether a list is about the places along one side of some tariffs."""

from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

import numpy as np

from core.job import Job
from core.names import Likeness, pair_names
from core.workbook.grid import Indexes, Mask
from core.workbook.layouts.parts import Amounts, Cells, Names, Routes, Said
from core.workbook.layouts.places import headings_among, is_sum
from core.workbook.layouts.view import Look, is_value
from core.workbook.layouts.vocabulary import MARGIN_ROLES

_FEW_NAMES = 30


class Tie(Enum):
    LINES = auto()
    """It runs along the grid, line for line."""
    NAMES = auto()
    ORDER = auto()
    """It merely has as many figures as there are places."""


@dataclass(eq=False, repr=False)
class Axis:
    """Its lines are a grid's rows or columns, or the distinct names at one end of a list's routes."""

    tariffs: Routes
    across: bool

    @property
    def names(self) -> list[Names]:
        return self.tariffs.second if self.across else self.tariffs.first

    @cached_property
    def opposite(self) -> "Axis":
        return Axis(self.tariffs, not self.across)

    def name_of_line(self, names: Names) -> Indexes:
        return names.index if self.tariffs.is_grid else np.arange(len(names.texts))

    @cached_property
    def is_heading(self) -> Mask:
        if not self.tariffs.is_grid:
            return np.zeros(len(self.names[0].texts), bool)
        if not self.across:  # "Permintaan" may stand in the column of row numbers.
            return headings_among(self.names[0]) | ((self.names[0].index < 0) & self._is_labelled())
        return headings_among(self.names[0])

    def _is_labelled(self) -> Mask:
        cells, first = self.tariffs.cells, self.tariffs.table.columns[0].index
        return np.asarray(
            (cells.view.looks[cells.rows[:, 0], first : cells.columns[0, 0]] >= Look.TOTAL).any(axis=1)
        )

    @cached_property
    def is_plain(self) -> Mask:
        """Has a name that is no heading, and some figure."""
        plain = ~self.is_heading & (self.name_of_line(self.names[0]) >= 0)
        if self.tariffs.is_grid and (filled := self.tariffs.cells.looks.any(axis=int(not self.across))).any():
            plain &= filled
        return plain

    @cached_property
    def is_hub(self) -> Mask:
        """Routes both enter and leave it, so it needs no amount of its own."""
        own, others = self.names[0], self.opposite.names[0]
        if own.is_position or others.is_position or own.is_code:
            return np.zeros(len(self.is_plain), bool)
        shared = np.array([*pair_names(own.texts, others.texts, up_to=Likeness.SAME).partners, -1]) >= 0
        return np.asarray(shared[self.name_of_line(own)] & self.is_plain)

    @property
    def lines(self) -> Indexes:
        cells = self.tariffs.cells
        return np.asarray(cells.columns[0] if self.across else cells.rows[:, 0])


@dataclass(eq=False, repr=False)
class Match:
    axis: Axis
    part: Amounts
    tie: Tie
    entries: Indexes
    """For each line of the axis, its entry in the list, or -1."""
    overlap: float
    """From 0 for nobody in common to 1 for the same places."""
    routed: Names
    listed: Names


def _lies_in(line: Cells, block: Cells) -> bool:
    """Wholly, and so not merely under it in a table that runs on."""
    return (
        line.view is block.view
        and bool(np.isin(line.rows, block.rows).all() and np.isin(line.columns, block.columns).all())
        and len(line.rows) >= min(block.shape)
    )


def _are_few(*lists: Names) -> bool:
    return all(1 < len(names.texts) <= _FEW_NAMES for names in lists)


class Matcher:
    def __init__(self, job: Job) -> None:
        self._job = job
        self._partners: dict[tuple[tuple[str, ...], ...], Indexes] = {}
        self._plain: dict[tuple[Amounts, Names], Mask] = {}

    def match(self, axis: Axis, part: Amounts) -> Match | None:
        self._job.check()
        if match := self._by_lines(axis, part):
            return match
        if (
            part.table is axis.tariffs.table
            and axis.tariffs.is_grid
            and _lies_in(part.cells, axis.tariffs.cells)
        ):
            return None
        return self.by_names(axis, part) or self._by_order(axis, part)

    def partners(self, left: Names, right: Names) -> Indexes:
        """With -1 at the end, for entries that have no name."""
        if (key := (left.key, right.key)) not in self._partners:
            found = pair_names(left.texts, right.texts, self._job, up_to=Likeness.RESPELT).partners
            if -1 in found and (
                (len(found) - found.count(-1)) * 3 >= min(len(found), len(right.texts))
                or _are_few(left, right)
            ):
                found = pair_names(left.texts, right.texts, self._job).partners
            self._partners[key] = np.array([*found, -1])
        return self._partners[key]

    def _by_lines(self, axis: Axis, part: Amounts) -> Match | None:
        grid, cells = axis.tariffs, part.cells
        is_unnamed = part.names[0].is_position or axis.names[0].is_position
        if (
            part.repeats
            or not grid.is_grid
            or cells.view is not grid.cells.view
            or not (part.table is grid.table or is_unnamed)
        ):
            return None
        along, fixed = (cells.columns, cells.rows) if axis.across else (cells.rows, cells.columns)
        if np.ptp(fixed) or (
            len(along) == 1 and part.names[0].cells.position(0)[not axis.across] == fixed[0]
        ):
            return None
        at = np.minimum(along.searchsorted(axis.lines), len(along) - 1)
        entries = np.where(along[at] == axis.lines, at, -1)
        filled = (entries >= 0) & (cells.looks[entries] != Look.BLANK)
        if filled.sum() < min(2, max(1, axis.is_plain.sum() - 1)):
            return None
        if part.table is not grid.table and (filled.sum() < np.count_nonzero(cells.looks) - 1):
            return None
        overlap = (filled & axis.is_plain).sum() / max(1, (axis.is_plain & (filled | ~axis.is_hub)).sum() - 1)
        return Match(axis, part, Tie.LINES, entries, min(1.0, float(overlap)), axis.names[0], part.names[0])

    def by_names(self, axis: Axis, part: Amounts) -> Match | None:
        found = (
            self._by_these_names(axis, part, routed, listed)
            for routed in axis.names
            for listed in part.names
            if not (routed.is_position or listed.is_position)
            # Only a list that is said to be stock or demand is worth pairing when all its names are amiss.
            and (
                not routed.places.isdisjoint(listed.places)
                or (part.said >= Said.TITLE and part.role in MARGIN_ROLES and _are_few(routed, listed))
            )
        )
        return max(filter(None, found), key=lambda match: match.overlap, default=None)

    def _by_these_names(self, axis: Axis, part: Amounts, routed: Names, listed: Names) -> Match | None:
        partners = self.partners(routed, listed)[axis.name_of_line(routed)]
        if partners.max(initial=-1) < 0:
            return None
        entry_of = np.full(len(listed.texts) + 1, -1)
        for eligible in (listed.index >= 0, (listed.index >= 0) & (part.cells.looks != Look.BLANK)):
            entry_of[listed.index[eligible][::-1]] = np.flatnonzero(eligible)[::-1]
        is_plain, is_hub = (
            flags if len(flags) == len(partners) else np.full(len(partners), flags.any())
            for flags in (axis.is_plain, axis.is_hub)
        )
        is_total = (partners >= 0) & (listed.cells.looks[entry_of[partners]] == Look.TOTAL)
        paired = len(set(partners[(partners >= 0) & ~is_total].tolist()))
        ours = paired + int(((partners < 0) & is_plain & ~is_hub).sum())
        theirs = paired + len(
            set(listed.index[self.plain_entries(part, listed)].tolist()) - set(partners.tolist())
        )
        if paired * 2 < min(ours, theirs) or paired < min(2, ours, theirs) or not paired:
            return None
        return Match(
            axis, part, Tie.NAMES, entry_of[partners], paired / (ours + theirs - paired), routed, listed
        )

    def plain_entries(self, part: Amounts, listed: Names) -> Mask:
        """Those that have a name that is no heading, and something other than zero."""
        if (part, listed) not in self._plain:
            filled = (
                (part.cells.figures != 0)
                | (part.cells.looks == Look.BROKEN)
                | (part.cells.looks >= Look.WORD)
            )
            self._plain[part, listed] = filled & (listed.index >= 0) & ~headings_among(listed)
        return self._plain[part, listed]

    def _by_order(self, axis: Axis, part: Amounts) -> Match | None:
        if part.said < Said.TITLE or part.repeats or part.table is axis.tariffs.table:
            return None
        listed = part.names[0]
        own = np.flatnonzero(is_value(part.cells.looks) & (listed.index >= 0) & ~headings_among(listed))
        lines = np.flatnonzero(axis.is_plain)
        if len(own) == len(lines) + 1 and is_sum(
            part.cells.figures[own], np.ones(len(own), bool), len(lines)
        ):
            own = own[:-1]
        if len(own) != len(lines) or len(own) < 2:
            return None
        entries = np.full(len(axis.is_plain), -1)
        entries[lines] = own
        return Match(axis, part, Tie.ORDER, entries, 1.0, axis.names[0], listed)
