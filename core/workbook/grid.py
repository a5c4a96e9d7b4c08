"""A sheet of any format as arrays. Empty rows and columns are left out, so a far-away cell costs nothing."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Any, Final, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.job import Job
from core.plan import MOST_ROUTES
from core.text import Text
from core.workbook.remarks import Place, Refusal, Remark

Indexes = NDArray[np.intp]
Mask = NDArray[np.bool_]
Array = NDArray[Any]

MOST_CELLS = MOST_ROUTES + MOST_ROUTES // 5
"""The largest plan with room for its names and margins."""
MOST_BYTES = 1 << 30
MOST_FORMULAS = 200_000
"""Of one sheet. Later ones are known to be formulas, but their text is not kept."""
_CELLS_PER_BATCH = 1 << 16
_MOST_COMMENTS, _LONGEST_COMMENT = 2000, 1000
_NO_WORDINGS = np.zeros(1, np.uint8)
_DAY_ZERO = date(1899, 12, 30)


class Kind:
    """What a cell holds. Plain integers, because they fill arrays."""

    BLANK: Final = 0
    NUMBER: Final = 1
    PERCENT: Final = 2
    """A number formatted as a percentage: 0.9 shows as 90%."""
    RUPIAH: Final = 3
    """A number formatted with Rp."""
    DATE: Final = 4
    TEXT: Final = 5
    ERROR: Final = 6
    UNCALCULATED: Final = 7


class Area(NamedTuple):
    """A rectangle of a real sheet, counted from zero, with both ends included."""

    top: int
    left: int
    bottom: int
    right: int


class TextPool(dict[str, int]):
    """Numbers each distinct text, so that cells can hold the number."""

    def __init__(self) -> None:
        super().__init__()
        self.texts: list[str] = []

    def wording(self, words: str) -> int:
        """The number that `Sheet.wordings` holds for a format's words."""
        return self[words] + 1 if words else 0

    def __missing__(self, text: str) -> int:
        self[text] = len(self.texts)
        self.texts.append(text)
        return len(self.texts) - 1


@dataclass(eq=False, repr=False)
class Sheet:
    """Indexed by position among the rows and columns in use; `rows` and `columns` give the real ones."""

    file: Path
    name: str
    rows: Indexes
    columns: Indexes
    kinds: NDArray[np.uint8]
    values: NDArray[np.float64]
    """The number, the date as Excel counts days, or an index into `texts`."""
    formulas: Mask
    texts: list[str]
    merges: Array
    """One Area in each row."""
    hidden: bool = False
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    extras: set[str] = field(default_factory=set)
    """What the sheet holds besides cells: links, validation, conditional formats and the like."""
    separator: str = ""
    formula_at: Callable[[int, int], str] = lambda real_row, real_column: ""
    arrays: list[Area] = field(default_factory=list)
    """The ranges that array formulas fill."""
    own_names: Mapping[str, str] = field(default_factory=dict)
    workbook_names: Mapping[str, str] = field(default_factory=dict)
    wordings: Array | None = None
    """One more than the index into `texts` of each number's format words. None if no number has any."""
    struck: Mask | None = None
    """The filled cells whose font is struck through. None if there are none."""
    comments: dict[tuple[int, int], str] = field(default_factory=dict)
    """By real row and column, since a comment may be on an empty cell."""

    @cached_property
    def names(self) -> dict[str, str]:
        """The defined names seen from this sheet, in lower case, with what they stand for in A1 syntax."""
        return {**self.workbook_names, **self.own_names}

    @property
    def title(self) -> str:
        return self.name or self.file.stem

    @property
    def whole(self) -> Place:
        return Place(self.file, self.name)

    def place(self, row: int, column: int) -> Place:
        return Place(self.file, self.name, int(self.rows[row]), int(self.columns[column]))

    def text(self, row: int, column: int) -> str:
        """The cell as it would be typed."""
        kind, value = self.kinds.item(row, column), self.values.item(row, column)
        if kind in (Kind.TEXT, Kind.ERROR):
            return self.texts[int(value)]
        if kind in (Kind.BLANK, Kind.UNCALCULATED):
            return ""
        if kind == Kind.DATE and 0 < value < 2_900_000:
            return (_DAY_ZERO + timedelta(days=int(value))).isoformat()
        shown = value * 100 if kind == Kind.PERCENT else value
        digits = f"{decimal_of(shown):f}" if 1e-20 < abs(shown) < 1e40 else f"{shown + 0.0:g}"
        return digits + "%" * (kind == Kind.PERCENT)

    def formula(self, row: int, column: int) -> str:
        """In Excel's A1 syntax, without the equals sign. Empty if there is none or it is not known."""
        if not self.formulas[row, column]:
            return ""
        r, c = self.rows.item(row), self.columns.item(column)
        origins = (a[:2] for a in self.arrays if a.top <= r <= a.bottom and a.left <= c <= a.right)
        return self.formula_at(r, c) or self.formula_at(*next(origins, (r, c)))

    def format_words(self, row: int, column: int) -> str:
        """What the number's format shows with it, such as "ton" or "Rp /kg"."""
        number = 0 if self.wordings is None else self.wordings.item(row, column)
        return self.texts[number - 1] if number else ""

    def format_words_in(self, rows: Array, columns: Array) -> set[str]:
        """The distinct format words of those cells. Cells that have none add nothing."""
        if self.wordings is None:
            return set()
        numbers = np.flatnonzero(np.bincount(np.ravel(self.wordings[rows, columns])))
        return {self.texts[number - 1] for number in numbers.tolist() if number}

    def merge_origin(self, row: int, column: int) -> tuple[int, int]:
        """The cell whose content shows here: itself, unless a merged range covers it."""
        if len(self.merges) and not self.kinds[row, column]:
            top, left, bottom, right = self.merges.T
            r, c = self.rows[row], self.columns[column]
            for area in self.merges[(top <= r) & (r <= bottom) & (left <= c) & (c <= right)][:1]:
                if origin := self.position(area[0], area[1]):
                    return origin
        return row, column

    def position(self, real_row: int, real_column: int) -> tuple[int, int] | None:
        row, column = int(self.rows.searchsorted(real_row)), int(self.columns.searchsorted(real_column))
        inside = row < len(self.rows) and column < len(self.columns)
        return (
            (row, column)
            if inside and (self.rows[row], self.columns[column]) == (real_row, real_column)
            else None
        )


class Attachments(NamedTuple):
    """A file's pictures, charts, comments, macros, names and other parts that hold no cells."""

    size: int = 0
    """In bytes, which is what release 1's checksums hold."""
    weight: int = 0
    """Grows with anything added, but stays the same when the file is merely saved again."""


@dataclass(eq=False, repr=False)
class Source:
    """One file's sheets."""

    sheets: list[Sheet]
    is_xlsx: bool = False
    attachments: Attachments = field(default_factory=Attachments)


class SheetBuilder:
    """Collects cells in any order, one at a time or as arrays."""

    def __init__(self, file: Path, name: str, pool: TextPool) -> None:
        self.place = Place(file, name)
        self.pool = pool
        self.merges: list[Area] = []
        self.hidden_rows: list[range] = []
        self.hidden_columns: list[range] = []
        self.extras: set[str] = set()
        self.arrays: list[Area] = []
        self._comments: dict[tuple[int, int], str] = {}
        self._struck = array("i"), array("i")
        self._batches: list[tuple[Array, ...]] = []
        self._loose = array("d")
        self._count = 0

    def add(
        self, row: int, column: int, kind: int, value: float, formula: bool = False, wording: int = 0
    ) -> None:
        self._loose.extend((row, column, kind, value, formula, wording))
        if len(self._loose) >= 6 * _CELLS_PER_BATCH:
            self._gather_loose()

    def add_many(
        self,
        rows: Array,
        columns: Array,
        kinds: Array,
        values: Array,
        formulas: Array,
        wordings: Array = _NO_WORDINGS,
    ) -> None:
        self.reserve(len(rows))
        self._count += len(rows)
        if len(rows):
            if min(rows.min(), columns.min()) < 0 or max(rows.max(), columns.max()) > MOST_CELLS:
                raise ValueError("a cell lies outside the sheet")
            parts = zip((rows, columns, kinds, values, formulas), ("i4", "i4", "u1", "f8", "?"), strict=True)
            most = int(wordings.max())
            wordings = wordings.astype(np.min_scalar_type(most)) if most else _NO_WORDINGS
            self._batches.append((*(part.astype(dtype) for part, dtype in parts), wordings))

    def strike(self, rows: ArrayLike, columns: ArrayLike) -> None:
        """One cell or many, which have been added."""
        for kept, lines in zip(self._struck, (rows, columns), strict=True):
            kept.frombytes(np.asarray(lines, np.intc).tobytes())

    def comment(self, row: int, column: int, text: str) -> None:
        if (text := " ".join(text.split())) and len(self._comments) < _MOST_COMMENTS:
            self._comments[row, column] = text[:_LONGEST_COMMENT]

    def reserve(self, cells: int) -> None:
        if self._count + cells > MOST_CELLS:
            raise too_many_routes(self.place)

    def finish(self, job: Job, *, hidden: bool = False) -> Sheet:
        self._gather_loose()
        (rows, row_at), (columns, column_at) = self._in_use(0), self._in_use(1)
        shape = len(rows), len(columns)
        if shape[0] * shape[1] > MOST_ROUTES and self._is_oversized(row_at, *shape):
            raise too_many_routes(self.place)
        kinds, values, formulas = np.zeros(shape, np.uint8), np.zeros(shape), np.zeros(shape, bool)
        most = max((int(batch[-1].max()) for batch in self._batches), default=0)
        wordings = np.zeros(shape, np.min_scalar_type(most)) if most else None
        while self._batches:
            job.check()
            batch_rows, batch_columns, batch_kinds, batch_values, batch_formulas, worded = self._batches.pop()
            at = row_at[batch_rows] * shape[1] + column_at[batch_columns]
            if not (finite := np.isfinite(batch_values)).all():
                batch_kinds[~finite], batch_values[~finite] = Kind.ERROR, self.pool["#NUM!"]
            kinds.ravel()[at], values.ravel()[at] = batch_kinds, batch_values
            formulas.ravel()[at[batch_formulas]] = True
            if wordings is not None:
                wordings.ravel()[at] = worded * (batch_kinds <= Kind.RUPIAH)
        arrays = _mark_arrays(formulas, rows, columns, self.arrays)
        struck = None
        if self._struck[0]:
            struck = np.zeros(shape, bool)
            struck[row_at[np.asarray(self._struck[0])], column_at[np.asarray(self._struck[1])]] = True
        merges = np.array(self.merges, dtype=np.intp).reshape(-1, 4)
        return Sheet(
            self.place.file, self.place.sheet, rows, columns, kinds, values, formulas, self.pool.texts,
            merges, hidden, self.hidden_rows, self.hidden_columns, self.extras,
            arrays=arrays, wordings=wordings, struck=struck, comments=self._comments,
        )  # fmt: skip

    def _is_oversized(self, row_at: Indexes, height: int, width: int) -> bool:
        """Whether it is more than the largest tableau, with its titles, names and margins."""
        widths = sum(np.bincount(row_at[batch[0]], minlength=height) for batch in self._batches)
        titles = int(np.argmax(widths * 2 >= np.max(widths)))
        return height * width > MOST_CELLS or (height - titles - 2) * (width - 2) > MOST_ROUTES

    def _gather_loose(self) -> None:
        loose, self._loose = np.array(self._loose).reshape(-1, 6), array("d")
        self.add_many(*loose.T)

    def _in_use(self, axis: int) -> tuple[Indexes, Indexes]:
        """The real lines that hold something, and each real line's position among them."""
        used = np.zeros(max((int(batch[axis].max()) + 1 for batch in self._batches), default=0), bool)
        for batch in self._batches:
            used[batch[axis]] = True
        return np.flatnonzero(used), np.cumsum(used) - 1


def _mark_arrays(formulas: Mask, rows: Indexes, columns: Indexes, arrays: list[Area]) -> list[Area]:
    """Marks all their cells as formulas. Real ones never overlap, so together they fit in the sheet."""
    room = formulas.size
    for count, (top, left, bottom, right) in enumerate(arrays):
        down, across = rows.searchsorted((top, bottom + 1)), columns.searchsorted((left, right + 1))
        cells = formulas[slice(*down), slice(*across)]
        if (room := room - max(cells.size, 1)) < 0:
            return arrays[:count]
        cells[:] = True
    return arrays


def decimal_of(value: float) -> Decimal:
    """To the fifteen digits that a spreadsheet shows, which drops the noise of binary fractions."""
    return Decimal(int(value)) if value.is_integer() and abs(value) <= 2**53 else Decimal(f"{value:.15g}")


def day_number(day: date) -> int:
    return day.toordinal() - _DAY_ZERO.toordinal()


def too_many_routes(place: Place) -> Refusal:
    message = Text(
        "“{file}” is too large: a plan can have 25 million routes at most.",
        "“{file}” terlalu besar: satu rencana paling banyak memuat 25 juta rute.",
        file=place.file.name,
    )
    return Refusal([Remark(message, place)])
