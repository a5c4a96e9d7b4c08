"""Cells to exact whole counts of millionths, a block at a time and without a Decimal for each."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from core.exact import LARGEST, ONE, PLACES, product, rounded, scaled, unscaled
from core.job import Job
from core.tariffs import Integers, integer_type
from core.text import Language, Text
from core.units import Mass
from core.workbook.building.findings import remarks_on
from core.workbook.grid import Array, Indexes, Kind, Mask, decimal_of
from core.workbook.layouts.parts import Cells
from core.workbook.layouts.view import Look
from core.workbook.numbers import is_dash, shortened
from core.workbook.remarks import Remark

_CELLS_PER_BLOCK = 1 << 16
_LARGEST_EXACT_COUNT = 1e15
# In millionths. Excel's noise, as in 0.30000000000000004, is far smaller than anything typed.
_NOISE, _RELATIVE_NOISE = 1e-3, 4e-15


class Measure(Enum):
    AMOUNT = auto()
    TARIFF = auto()
    PERCENTAGE = auto()


class Conversion(NamedTuple):
    measure: Measure
    style: Language
    scale: int = 1
    stated: Mass | None = None
    """The unit of the cells, unless one says otherwise."""
    wanted: Mass | None = None
    by_row: Sequence[Mass | None] = ()
    """Each cell's unit, where a column beside them gives it."""

    def factor(self, own: Mass | None = None) -> Decimal:
        stated = own or self.stated
        if not stated or not self.wanted or self.measure is Measure.PERCENTAGE:
            return Decimal(self.scale)
        change = (
            self.wanted.counted_in(stated)
            if self.measure is Measure.TARIFF
            else stated.counted_in(self.wanted)
        )
        return product(Decimal(self.scale), change)


class Values:
    """Flat arrays with one entry for each cell, in reading order."""

    def __init__(self, cells: Cells, conversion: Conversion, job: Job) -> None:
        self.cells, self._conversion = cells, conversion
        sheet, looks = cells.view.sheet, cells.looks.ravel()
        job.check()
        self._kinds, self._stored = cells.pick(sheet.kinds).ravel(), cells.pick(sheet.values).ravel()
        job.check()
        self.blank: Mask = looks == Look.BLANK
        self.marked: Mask = looks == Look.MARK
        self.numeric: Mask = looks == Look.NUMBER
        self.counts: Integers = np.zeros(len(looks), np.int64)
        self.first_rounded: int | None = None
        self._too_large = np.zeros(len(looks), bool)
        if conversion.measure is not Measure.PERCENTAGE:
            self.numeric &= self._kinds != Kind.PERCENT
        for start in range(0, len(looks), _CELLS_PER_BLOCK):
            job.check()
            self._convert(slice(start, start + _CELLS_PER_BLOCK), job)
        del self._stored

    def __getitem__(self, entry: int) -> Decimal:
        return unscaled(self.counts.item(entry))

    def dashes(self) -> Mask:
        return self.marked_with(is_dash)

    def marked_with(self, is_meant: Callable[[str], bool]) -> Mask:
        found = np.zeros(len(self.marked), bool)
        entries = np.flatnonzero(self.marked)
        if len(entries):
            ids = self.cells.pick(self.cells.view.sheet.values).ravel()[entries].astype(np.intp)
            texts = self.cells.view.sheet.texts
            found[entries] = np.isin(ids, [at for at in np.unique(ids).tolist() if is_meant(texts[at])])
        return found

    def faults(self, allowed: Array | bool = False) -> list[Remark]:
        """For every cell that is neither a number, nor blank, nor `allowed`."""
        unreadable = ~(self.numeric | self.blank | allowed)
        if self._conversion.measure is not Measure.TARIFF:
            unreadable |= self.counts < 0
        return remarks_on(unreadable, lambda entry: Remark(self._complaint(entry), self.cells.place(entry)))

    def _convert(self, block: slice, job: Job) -> None:
        kinds, numeric, lexicon = self._kinds[block], self.numeric[block], self.cells.view.lexicon
        numbers, special = np.where(numeric, self._stored[block], 0), np.zeros(len(kinds), bool)
        texts = numeric & (kinds == Kind.TEXT)
        if texts.any():
            ids = numbers[texts].astype(np.intp)
            numbers[texts] = lexicon.values(ids, self._conversion.style)
            special[texts] = lexicon.is_special[ids]
        if by_row := self._conversion.by_row[block]:
            special |= numeric & np.array([mass not in (None, self._conversion.stated) for mass in by_row])
        numbers[kinds == Kind.PERCENT] *= 100
        millionths = np.clip(numbers, -1e100, 1e100) * float(self._conversion.factor().scaleb(PLACES))
        special |= abs(millionths) >= _LARGEST_EXACT_COUNT
        millionths[special] = 0
        counts = np.trunc(millionths + np.copysign(0.5 + 1e-7, millionths))
        self.counts[block] = counts.astype(np.int64)
        lost = abs(millionths - counts) > _NOISE + abs(millionths) * _RELATIVE_NOISE
        if self.first_rounded is None and lost.any():
            self.first_rounded = block.start + int(lost.argmax())
        self._convert_exactly(block.start + np.flatnonzero(special), job)

    def _convert_exactly(self, entries: Indexes, job: Job) -> None:
        known: dict[tuple[int, float, Mass | None], int | None] = {}
        by_row = self._conversion.by_row
        for entry in entries.tolist():
            job.check()
            key = self._kinds.item(entry), self._stored.item(entry), by_row[entry] if by_row else None
            if key not in known:
                known[key] = self._exact_count(entry, *key)
            if (count := known[key]) is None:
                self.numeric[entry] = False
                continue
            if integer_type(abs(count)) is object and self.counts.dtype != object:
                self.counts = self.counts.astype(object)
            self.counts[entry] = count

    def _exact_count(self, entry: int, kind: int, stored: float, mass: Mass | None) -> int | None:
        conversion = self._conversion
        if kind == Kind.TEXT:
            written = self.cells.view.lexicon.written(int(stored))
            if written.percent and conversion.measure is not Measure.PERCENTAGE:
                return None
            value, factor = written.value(conversion.style), conversion.factor(written.mass or mass)
        else:
            value, factor = (
                decimal_of(stored),
                conversion.factor(mass) * (100 if kind == Kind.PERCENT else ONE),
            )
        if value.copy_abs() > LARGEST or product(value, factor).copy_abs() > LARGEST:
            self._too_large[entry] = True
            return None
        exact = product(value, factor)
        if self.first_rounded is None and rounded(exact) != rounded(exact, PLACES + 3):
            self.first_rounded = entry
        return scaled(rounded(exact))

    def _complaint(self, entry: int) -> Text:
        kind, text = self._kinds[entry], shortened(self.cells.text(entry))
        if kind == Kind.UNCALCULATED:
            return Text(
                "The formula here has no stored result. Open the file in Excel, save it, and try again.",
                "Rumus di sel ini belum dihitung. Buka berkasnya di Excel, simpan, lalu coba lagi.",
            )
        if kind == Kind.ERROR:
            return Text("The cell holds the error {text}.", "Sel ini berisi galat {text}.", text=text)
        if kind == Kind.DATE:
            return Text("{text} is a date, not a number.", "{text} adalah tanggal, bukan angka.", text=text)
        if self._too_large[entry]:
            return Text("The number is too large.", "Angkanya terlalu besar.")
        if self.numeric[entry]:
            return Text(
                "An amount cannot be negative: {text}.", "Jumlah tidak boleh negatif: {text}.", text=text
            )
        if self._conversion.measure is Measure.TARIFF:
            return Text(
                "“{text}” is not a tariff. Type a number, or “-” for a closed route.",
                "“{text}” bukan tarif. Ketik angka, atau “-” untuk rute yang ditutup.",
                text=text,
            )
        return Text("“{text}” is not an amount.", "“{text}” bukan angka jumlah.", text=text)
