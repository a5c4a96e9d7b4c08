"""The table of tariffs, held as whole numbers so that millions of routes stay exact and small."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.exact import PLACES, rounded, scaled, unscaled

Cell = tuple[int, int]
"""A route: the warehouse's row and the destination's column, counted from zero."""

Integers = NDArray[Any]
"""int64, or Python integers (dtype object) where 64 bits could overflow."""

Flags = NDArray[np.bool_]
Floats = NDArray[np.float64]

_CELLS_PER_BLOCK = 1 << 16
_SPARSE = 0.7


def integer_type(largest: int) -> type:
    """The dtype for values up to `largest`, with room to add a few of them."""
    return np.int64 if largest < 1 << 60 else object


def row_blocks(rows: int, columns: int) -> Iterator[slice]:
    """Bands of rows small enough for their temporaries to stay in the processor's cache."""
    height = max(1, _CELLS_PER_BLOCK // max(1, columns))
    return (slice(top, min(top + height, rows)) for top in range(0, rows, height))


def lines_of(cells: Iterable[Cell]) -> tuple[Integers, Integers]:
    """The cells' rows and their columns, to index an array with."""
    both = np.fromiter(chain.from_iterable(cells), dtype=np.intp)
    return both[::2], both[1::2]


class Tariffs:
    """An immutable table. `tariffs[row, column]` is a Decimal, or None where the route has no tariff."""

    __slots__ = ("counts", "largest", "missing", "places")

    def __init__(self, counts: Integers, places: int = 0, missing: Flags | None = None) -> None:
        """Each tariff is its count divided by 10 ** places. The arrays now belong to the table."""
        if counts.ndim != 2 or counts.dtype.kind not in "iO" or not 0 <= places <= PLACES:
            raise ValueError("tariffs need a table of whole numbers and at most six decimals")
        if missing is None:
            missing = np.zeros(counts.shape, dtype=bool)
        elif missing.any():
            counts = np.where(missing, 0, counts)
        spare = _spare_places(counts, places)
        if spare:
            counts = counts // 10**spare
        self.largest = max(int(counts.max(initial=0)), -int(counts.min(initial=0)))
        self.counts: Integers = np.ascontiguousarray(counts, dtype=integer_type(self.largest))
        self.places = places - spare
        self.missing = missing
        self.counts.flags.writeable = self.missing.flags.writeable = False

    @classmethod
    def from_rows(cls, rows: Sequence[Sequence[Decimal | int | None]]) -> Tariffs:
        counts = np.array([[_count(value) for value in row] for row in rows], dtype=object)
        missing = np.array([[value is None for value in row] for row in rows], dtype=bool)
        return cls(counts, PLACES, missing)

    @property
    def shape(self) -> tuple[int, int]:
        rows, columns = self.counts.shape
        return rows, columns

    def __getitem__(self, cell: Cell) -> Decimal | None:
        return None if self.missing.item(cell) else unscaled(self.counts.item(cell), self.places)

    @property
    def is_sparse(self) -> bool:
        """So few routes have a tariff that a list of them is quicker to go through than the table."""
        return bool(np.count_nonzero(self.missing) > _SPARSE * self.missing.size)

    def priced(self) -> tuple[Integers, Integers, Integers]:
        """The rows, columns and counts of the routes that have a tariff, in reading order."""
        places = np.flatnonzero(~self.missing)
        rows = places // self.shape[1]
        return rows, places - rows * self.shape[1], self.counts.ravel()[places]

    def changed(self, changes: Mapping[Cell, Decimal | None]) -> Tariffs:
        new = {cell: _count(value) for cell, value in changes.items()}
        spare = _spare_places(np.array([list(new.values())], dtype=object), PLACES)
        places = max(self.places, PLACES - spare)
        grow, shrink = 10 ** (places - self.places), 10 ** (PLACES - places)
        largest = max([self.largest * grow, *(abs(count) // shrink for count in new.values())])
        counts: Integers = self.counts.astype(integer_type(largest))
        if grow > 1:
            counts *= grow
        missing = self.missing.copy()
        for cell, count in new.items():
            counts[cell] = count // shrink
            missing[cell] = changes[cell] is None
        return Tariffs(counts, places, missing)

    def rearranged(self, rows: Sequence[int | None], columns: Sequence[int | None]) -> Tariffs:
        """The given rows and columns in that order; None makes a new one with no tariffs."""
        picks = np.ix_(*([-1 if line is None else line for line in lines] for lines in (rows, columns)))
        border = ((0, 1), (0, 1))
        missing = np.pad(self.missing, border, constant_values=True)[picks]
        return Tariffs(np.pad(self.counts, border)[picks], self.places, missing)

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Tariffs)
            and self.places == other.places
            and np.array_equal(self.missing, other.missing)
            and np.array_equal(self.counts, other.counts)
        )

    def __repr__(self) -> str:
        return f"Tariffs({self.counts!r}, places={self.places}, missing={int(self.missing.sum())})"


def _count(value: Decimal | int | None) -> int:
    return 0 if value is None else scaled(rounded(Decimal(value)))


def _spare_places(counts: Integers, places: int) -> int:
    """How many of the decimals are zero in every count."""
    for block in row_blocks(*counts.shape):
        while places and (counts[block] % 10**places).any():
            places -= 1
        if not places:
            break
    return places
