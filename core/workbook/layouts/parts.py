"""The parts that plans are made of: lists of amounts and tables of routes, still as cells of a sheet."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.months import Month
from core.names import place_key
from core.pattern import lazy_pattern
from core.plan import name_key
from core.text import Language
from core.units import Units
from core.workbook.grid import Array, Indexes, Kind
from core.workbook.layouts.stated_units import StatedUnits
from core.workbook.layouts.table import Table
from core.workbook.layouts.view import Look, View
from core.workbook.layouts.vocabulary import Role, Side
from core.workbook.questions import Question, Use
from core.workbook.remarks import Place, Remark

_MOST_MERGES = 2000
# "Sama dengan atas". In capitals and without dots, SDA is Sidoarjo.
_DITTO = lazy_pattern(r"""-* ?(["“”〃]|''|,,) ?-*|[Ss]da\.?|(?i:s\.d\.a\.?|idem|ditto)""")
_AS_ABOVE = -2


@dataclass(eq=False, repr=False)
class Cells:
    """A row, a column or a block. `rows` and `columns` broadcast to its shape."""

    view: View
    rows: Indexes
    columns: Indexes

    @classmethod
    def line(cls, view: View, rows: Indexes | int, columns: Indexes | int) -> Cells:
        return cls(view, *np.broadcast_arrays(np.asarray(rows, np.intp), np.asarray(columns, np.intp)))

    @cached_property
    def shape(self) -> tuple[int, ...]:
        return np.broadcast_shapes(self.rows.shape, self.columns.shape)

    @cached_property
    def looks(self) -> Array:
        return self.pick(self.view.looks)

    def pick(self, sheet_array: Array) -> Array:
        if self.rows.ndim == 2 and self.rows.shape[1] == 1 and self.columns.shape[0] == 1:
            # Far quicker than indexing both ways at once, and usually no copy at all.
            return np.asarray(sheet_array[_as_slice(self.rows[:, 0])][:, _as_slice(self.columns[0])])
        return np.asarray(sheet_array[self.rows, self.columns])

    def put(self, sheet_array: Array, values: Array) -> None:
        if self.rows.ndim == 2:
            rows, columns = _as_slice(self.rows[:, 0]), _as_slice(self.columns[0])
            if isinstance(rows, slice) or isinstance(columns, slice):
                sheet_array[rows, columns] = values
                return
        sheet_array[self.rows, self.columns] = values

    def numbers(self, style: Language) -> Array:
        sheet = self.view.sheet
        return self.view.lexicon.rough(self.pick(sheet.kinds), self.pick(sheet.values), self.looks, style)

    @cached_property
    def figures(self) -> Array:
        """Rough values, for weighing and adding up. A doubtful 7.500 is far more often thousands."""
        english = self.numbers("en")
        if not ((self.pick(self.view.sheet.kinds) == Kind.TEXT) & (self.looks == Look.NUMBER)).any():
            return english
        indonesian = self.numbers("id")
        return np.where(abs(indonesian) > abs(english), indonesian, english)

    @cached_property
    def _spans(self) -> list[tuple[int, int]]:
        return [(int(lines.min()), int(lines.max())) for lines in (self.rows, self.columns)]

    def overlaps(self, other: Cells) -> bool:
        if self.view is not other.view or not (self.looks.size and other.looks.size):
            return False
        if any(
            ours[1] < theirs[0] or theirs[1] < ours[0]
            for ours, theirs in zip(self._spans, other._spans, strict=True)
        ):
            return False
        if len(self.shape) == len(other.shape) == 1:
            width = self.view.looks.shape[1]
            return bool(np.isin(self.rows * width + self.columns, other.rows * width + other.columns).any())
        line, block = sorted((self, other), key=lambda cells: len(cells.shape))
        rows, columns = np.isin(line.rows, block.rows), np.isin(line.columns, block.columns)
        return bool((rows & columns).any() if len(line.shape) == 1 else rows.any() and columns.any())

    def only(self, entries: Array) -> Cells:
        """Of a row or a column."""
        return Cells(self.view, self.rows[entries], self.columns[entries])

    def unmerged(self) -> Cells:
        """With each cell under a merged range pointing at the cell that shows there."""
        sheet = self.view.sheet
        if not len(sheet.merges) or self.looks.all():
            return self
        real_rows, real_columns = sheet.rows[self.rows], sheet.columns[self.columns]
        top, left = sheet.merges.T[:2]
        inside = (
            (top >= real_rows.min())
            & (top <= real_rows.max())
            & (left >= real_columns.min())
            & (left <= real_columns.max())
        )
        origins = [
            (sheet.position(area[0], area[1]), area) for area in sheet.merges[inside][:_MOST_MERGES].tolist()
        ]
        shown = [
            (origin, area) for origin, area in origins if origin and self.view.looks[origin] <= Look.MARK
        ]
        if not shown:
            return self
        rows, columns = (np.array(lines) for lines in np.broadcast_arrays(self.rows, self.columns))
        for origin, (top, left, bottom, right) in shown:
            covered = (
                (real_rows >= top) & (real_rows <= bottom) & (real_columns >= left) & (real_columns <= right)
            )
            rows[covered], columns[covered] = origin
        return Cells(self.view, rows, columns)

    def position(self, entry: int) -> tuple[int, int]:
        """Entries count through the cells in reading order."""
        row, column = (
            int(np.broadcast_to(line, self.shape).flat[entry]) for line in (self.rows, self.columns)
        )
        return row, column

    def place(self, entry: int = 0) -> Place:
        return self.view.sheet.place(*self.position(entry))

    def text(self, entry: int) -> str:
        return self.view.text(*self.position(entry))


def _as_slice(lines: Indexes) -> slice | Indexes:
    return slice(int(lines[0]), int(lines[-1]) + 1) if len(lines) and (np.diff(lines) == 1).all() else lines


@dataclass(eq=False, repr=False)
class Names:
    texts: list[str]
    """Each name once, in order of appearance."""
    index: Indexes
    """Which name each entry has; -1 for none."""
    cells: Cells
    is_code: bool = False
    is_position: bool = False
    """The file gives no names here, and these only count the lines."""

    @classmethod
    def counted(cls, cells: Cells, letter: str = "") -> Names:
        count = len(cells.rows)
        return cls([f"{letter}{n + 1}" for n in range(count)], np.arange(count), cells, is_position=True)

    @cached_property
    def key(self) -> tuple[str, ...]:
        return tuple(self.texts)

    @cached_property
    def places(self) -> frozenset[str]:
        """A quick way to see that two lists have nobody in common."""
        return frozenset(map(place_key, self.texts))

    def place(self, name: int) -> Place:
        return self.cells.place(int((self.index == name).argmax()))

    def filled_down(self) -> Names:
        latest = np.maximum.accumulate(np.where(self.index >= 0, np.arange(len(self.index)), 0))
        return Names(self.texts, self.index[latest], self.cells, self.is_code)

    def only(self, entries: Array) -> Names:
        index = self.index[entries]
        kept = np.flatnonzero(np.bincount(index[index >= 0], minlength=len(self.texts)))
        renumbered = np.full(len(self.texts) + 1, -1)
        renumbered[kept] = np.arange(len(kept))
        texts = [self.texts[name] for name in kept.tolist()]
        return Names(texts, renumbered[index], self.cells.only(entries), self.is_code, self.is_position)


def chained(pieces: Sequence[Names], cells: Cells) -> Names:
    """One after the other. `cells` are all of theirs."""
    numbers: dict[str, int] = {}
    texts: list[str] = []
    index = []
    for names in pieces:
        renumbered = []
        for text in names.texts:
            renumbered.append(numbers.setdefault(name_key(text), len(texts)))
            texts += [text] * (len(numbers) > len(texts))
        index.append(np.array([*renumbered, -1])[names.index])
    return Names(texts, np.concatenate(index), cells, pieces[0].is_code)


def names_in(cells: Cells, *, is_code: bool = False, literal: bool = False) -> Names:
    """`literal` keeps every character, and tells apart names that differ in any."""
    sheet = cells.view.sheet
    kinds, values = cells.pick(sheet.kinds), cells.pick(sheet.values)
    usable = (kinds != Kind.BLANK) & (kinds < Kind.ERROR)
    index = np.full(len(kinds), -1)
    firsts: list[tuple[int, int]] = []
    for group in (usable & (kinds == Kind.TEXT), usable & (kinds != Kind.TEXT)):
        entries = np.flatnonzero(group)
        _, first, inverse = np.unique(values[entries], return_index=True, return_inverse=True)
        index[entries] = inverse + len(firsts)
        firsts += zip(entries[first].tolist(), range(len(firsts), len(firsts) + len(first)), strict=True)
    numbers: dict[str, int] = {}
    texts: list[str] = []
    renumbered = np.full(len(firsts) + 1, -1)
    for entry, distinct in sorted(firsts):
        at = cells.rows.item(entry), cells.columns.item(entry)
        text = sheet.text(*at) if literal else cells.view.text(*at)
        if not literal and entry and _DITTO.fullmatch(text):
            renumbered[distinct] = _AS_ABOVE
        elif key := text if literal else name_key(text):
            renumbered[distinct] = numbers.setdefault(key, len(texts))
            texts += [text] * (len(numbers) > len(texts))
    index = renumbered[index]
    if _AS_ABOVE in renumbered:
        index = index[np.maximum.accumulate(np.where(index == _AS_ABOVE, 0, np.arange(len(index))))]
    return Names(texts, index, cells, is_code)


class Period(NamedTuple):
    """A month, or whatever else tells one plan of a file from another."""

    name: str
    month: Month | None = None

    def agrees_with(self, other: Period) -> bool:
        if self.month and other.month:
            return self.month.agrees_with(other.month)
        return name_key(self.name) == name_key(other.name)


class Said(IntEnum):
    """What says which role a part has."""

    NOTHING = 0
    NAMES = 1
    """Only the heading of its names: amounts beside "Gudang" are probably stock."""
    TITLE = 2
    HEADING = 3


@dataclass(eq=False, repr=False)
class Part:
    table: Table
    role: Role | None
    cells: Cells
    heading: str
    units: StatedUnits
    period: Period | None
    pieces: Sequence[Amounts | Routes] = field(default=(), kw_only=True)
    """What it was gathered from, if it is kept in several tables."""
    commodity: str = field(default="", kw_only=True)
    said: Said = field(default=Said.HEADING, kw_only=True)
    also: Sequence[Cells] = field(default=(), kw_only=True)
    """Other cells that its figures were worked out from, such as a rate for each kilometre."""

    @property
    def place(self) -> Place:
        return self.cells.place()


@dataclass(eq=False, repr=False)
class Amounts(Part):
    """One number for each warehouse, or for each destination."""

    names: list[Names]
    """Alternatives, such as a column of codes and one of names."""
    totals: Cells | None = None
    repeats: bool = False
    """In a route list, where each warehouse's stock is written on all of its routes."""
    is_net: bool = False
    """One side of a list of what each place sends less what it receives, so any of them may send on."""

    def only(self, entries: Array) -> Amounts:
        return replace(self, cells=self.cells.only(entries), names=[own.only(entries) for own in self.names])


@dataclass(eq=False, repr=False)
class Routes(Part):
    """One number for each route: a block, or a column beside two columns of names."""

    first: list[Names]
    second: list[Names]
    first_side: Side | None = None

    @property
    def is_grid(self) -> bool:
        return len(self.cells.shape) == 2

    def axis(self, side: Side, *, turned: bool) -> list[Names]:
        return self.first if (side is Side.ORIGIN) != turned else self.second

    def only(self, first: Array, second: Array | None = None) -> Routes:
        """Some rows and columns of a grid, or some entries of a list."""
        view, rows, columns = self.cells.view, self.cells.rows, self.cells.columns
        return replace(
            self,
            cells=self.cells.only(first) if second is None else Cells(view, rows[first], columns[:, second]),
            first=[names.only(first) for names in self.first],
            second=[names.only(first if second is None else second) for names in self.second],
        )


@dataclass(eq=False, repr=False)
class Draft:
    """One plan's parts, before any of its numbers is read."""

    name: str
    tariffs: Routes
    stock: Amounts
    demand: Amounts
    turned: bool = False
    """The tariffs have destinations first and warehouses second."""
    period: Period | None = None
    rules: Sequence[Amounts | Routes] = ()
    literal: bool = False
    """Saved by Salur: every name and number means just what it says."""
    style: Language | None = None
    """How to read 7.500, if the user has said."""
    units: Units | None = None
    """The units of all its numbers, if the user has said."""
    pairs: dict[tuple[Side, str], str | None] = field(default_factory=dict)
    """The user's pairing: for a name in the tariffs, the name in the list, or None to leave it out."""
    commodity: str = ""
    transit: frozenset[str] = frozenset()
    """The `name_key` of each place that something other than a Transit column shows to be one."""
    replies: Mapping[str, Use] = field(default_factory=dict)
    """The user's, by the key of each question."""
    is_sparse: bool = False
    """A route that is not listed is closed, and needs no notice."""
    allocation: Routes | None = None
    """Where the office keeps its own answer."""
    maximize: bool | None = None
    """As Solver's model has it; otherwise the heading decides."""
    from_solver: bool = False
    notices: list[Remark] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    faults: list[Remark] = field(default_factory=list)
    """Why it cannot be opened until the user points at the right ranges."""

    @property
    def parts(self) -> list[Amounts | Routes]:
        return [self.stock, self.demand, self.tariffs, *self.rules]
