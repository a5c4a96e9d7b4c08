"""A draft's units, and the reading of each of its parts in them."""

import re
from itertools import chain
from typing import NamedTuple

import numpy as np

from core.job import Job
from core.pattern import lazy_pattern
from core.text import Text
from core.units import Mass, Units
from core.workbook.building.findings import Findings
from core.workbook.building.styles import Styles
from core.workbook.building.values import Conversion, Measure, Values
from core.workbook.grid import Kind
from core.workbook.layouts.parts import Cells, Draft, Part, Routes, names_in
from core.workbook.layouts.patchwork import on_sheets
from core.workbook.layouts.stated_units import DISTANCES, StatedUnits, amount_units, tariff_units
from core.workbook.layouts.vocabulary import COSTS, MARGIN_ROLES, ROUTE_RULES, SITE_COSTS, Role
from core.workbook.numbers import Written

_CELLS_SAMPLED = 2000
_HEADS_UNITS = lazy_pattern(r"satuan|^sat\b|unit|uom", re.I)


def stated_units(part: Part) -> StatedUnits:
    """Those of its headings, or else of its own cells: "Rp 214/kg", or a number formatted as rupiah."""
    cells, units = part.cells, part.units
    for row in dict.fromkeys((*_units_by_row(part), *_shown_units(part))):
        units = units._replace(
            mass=units.mass or row.mass,
            currency=units.currency or row.currency,
            other=units.other or row.other,
        )
    written = _written_with_units(cells)
    currency = min(_currencies(part), default="")
    mass = next((each.mass for each in written if each.mass), None)
    counted = next((each.counted for each in written if each.counted), "")
    return units._replace(
        mass=units.mass or mass, currency=units.currency or currency, other=units.other or counted
    )


def _currencies(part: Part) -> set[str]:
    """Those that its cells show."""
    found = {each.currency for each in _written_with_units(part.cells)}
    found |= {each.currency for each in _shown_units(part)}
    is_rupiah = (part.cells.pick(part.cells.view.sheet.kinds).flat[:_CELLS_SAMPLED] == Kind.RUPIAH).any()
    return (found | {"Rp" * bool(is_rupiah)}) - {""}


def _written_with_units(cells: Cells) -> list[Written]:
    sheet, lexicon = cells.view.sheet, cells.view.lexicon
    sample = cells if len(cells.shape) > 1 else cells.only(np.arange(min(cells.shape[0], _CELLS_SAMPLED)))
    kinds, stored = (sample.pick(whole).flat[:_CELLS_SAMPLED] for whole in (sheet.kinds, sheet.values))
    ids = stored[kinds == Kind.TEXT].astype(np.intp)
    return [lexicon.written(number) for number in dict.fromkeys(ids[lexicon.is_special[ids]].tolist())]


def _is_tariff(part: Part) -> bool:
    return part.role in COSTS or (isinstance(part, Routes) and part.role in (None, Role.DISTANCE))


def _shown_units(part: Part) -> list[StatedUnits]:
    shown = (real.view.sheet.format_words_in(real.rows, real.columns) for real in on_sheets(part.cells))
    return [_shown_unit(words, part) for words in sorted(set().union(*shown))]


def _shown_unit(words: str, part: Part) -> StatedUnits:
    """Of a number format such as 0 "ton". A scale there changes only how the number looks."""
    return (tariff_units([words]) if _is_tariff(part) else amount_units([f"({words})"]))._replace(scale=1)


def _units_by_row(part: Part) -> list[StatedUnits]:
    """From the next column that holds nothing but units, unless the part's own heading states one."""
    if part.pieces and sum(piece.cells.looks.size for piece in part.pieces) != part.cells.looks.size:
        owners = (
            next(own for own in part.pieces if own.cells.overlaps(cells)) for cells in on_sheets(part.cells)
        )
        return [
            own.units
            for own, cells in zip(owners, on_sheets(part.cells), strict=True)
            for _ in range(cells.looks.size)
        ]
    if part.pieces:
        each = (_units_by_row(piece) or [piece.units] * piece.cells.looks.size for piece in part.pieces)
        return list(chain.from_iterable(each))
    cells, is_tariff, sheet = part.cells, _is_tariff(part), part.cells.view.sheet
    if (
        len(
            {_shown_unit(words, part).mass for words in sheet.format_words_in(cells.rows, cells.columns)}
            - {None}
        )
        > 1
    ):
        return [_shown_unit(sheet.format_words(*cells.position(at)), part) for at in range(cells.looks.size)]
    if (
        len(cells.shape) > 1
        or not cells.looks.size
        or np.ptp(cells.columns)
        or cells.view is not part.table.view
    ):
        return []
    if (tariff_units if is_tariff else amount_units)([part.heading]).mass:
        return []
    # A bare "kg" beside tariffs is what they are charged for, unless it could be an amount's.
    per = "per " * all(column.role not in (*MARGIN_ROLES, *ROUTE_RULES) for column in part.table.columns)
    own = int(cells.columns[0])
    for column in sorted(part.table.columns, key=lambda other: (other.index < own, abs(other.index - own))):
        if column.holds_names and (
            _HEADS_UNITS.search(column.heading) or (column.index == own + 1 and not column.heading)
        ):
            words = names_in(Cells.line(cells.view, cells.rows, column.index))
            units = [
                tariff_units([per + text]) if is_tariff else amount_units([f"({text})"])
                for text in words.texts
            ]
            if any(each.mass or each.other for each in units):
                units.append(StatedUnits())
                return [units[at] for at in words.index.tolist()]
    return []


class Main(NamedTuple):
    """The parts that give a plan its units. A file that is not a whole plan lacks some."""

    stock: Part | None
    demand: Part | None
    tariffs: Part | None

    @property
    def stated(self) -> list[StatedUnits]:
        return [stated_units(part) if part else StatedUnits() for part in self]

    @property
    def units(self) -> Units:
        stock, demand, tariffs = self.stated
        return Units(stock.mass or demand.mass, tariffs.mass, tariffs.currency)


class Measures:
    def __init__(
        self, main: Main, styles: Styles, findings: Findings, job: Job, draft: Draft | None = None
    ) -> None:
        self._main, self._styles, self._findings, self._job = main, styles, findings, job
        self._as_stated, self._style = main.units, draft and draft.style
        self.units = (draft and draft.units) or self._as_stated
        self.rounded = False
        self._conversions: dict[Part, Conversion] = {}
        if not draft or not (draft.units or draft.literal):
            self._check_units()

    def conversion(self, part: Part) -> Conversion:
        if part in self._conversions:
            return self._conversions[part]
        if part is self._main.tariffs or part.role in SITE_COSTS:
            measure, alike = Measure.TARIFF, [part]
        else:
            measure = Measure.PERCENTAGE if part.role is Role.SERVICE else Measure.AMOUNT
            alike = [part, *filter(None, self._main[:2])]
        is_read = part.role is not Role.SHIPMENT or part in self._main
        conversion = Conversion(
            measure, self._style or (self._styles.of(part, alike, self._findings) if is_read else "en")
        )
        if measure is not Measure.PERCENTAGE:
            # The user's units rename what the file states; parts that differ from each other still convert.
            own = self._as_stated
            wanted = own.tariff_per or own.amount if measure is Measure.TARIFF else own.amount
            by_row = [row.mass for row in _units_by_row(part)]
            stated = (
                part.units.mass
                or next(filter(None, by_row), None)
                or next((shown.mass for shown in _shown_units(part) if shown.mass), None)
            )
            conversion = conversion._replace(
                scale=part.units.scale, stated=stated, wanted=wanted, by_row=by_row
            )
            if is_read:
                self._explain(part, conversion)
        self._conversions[part] = conversion
        return conversion

    def read(self, part: Part) -> Values:
        conversion = self.conversion(part)
        self._job.check()
        # A tariff merged over several routes holds for each. A merged amount cannot be counted twice.
        cells = part.cells.unmerged() if conversion.measure is Measure.TARIFF else part.cells
        values = Values(cells, conversion, self._job)
        if values.first_rounded is not None and not self.rounded:
            self.rounded = True
            message = Text(
                "Numbers with more than six decimals, such as this one, were rounded to six.",
                "Angka dengan lebih dari enam desimal, seperti di sel ini, dibulatkan menjadi enam desimal.",
            )
            self._findings.notice(message, part.cells.place(values.first_rounded))
        return values

    def read_beside(self, part: Part, cells: Cells) -> Values:
        """Other cells, such as its totals, in the way that the part was read."""
        return Values(cells, self._conversions[part]._replace(by_row=()), self._job)

    def _explain(self, part: Part, conversion: Conversion) -> None:
        if conversion.scale != 1:
            message = Text(
                "These figures are stated in units of {scale}, and were multiplied out.",
                "Angka-angka ini dinyatakan dalam kelipatan {scale}, dan sudah dikalikan.",
                scale=conversion.scale,
            )
            self._findings.notice(message, part.place)
        if conversion.stated and conversion.wanted and conversion.stated is not conversion.wanted:
            message = Text(
                "These amounts are in {stated} and were converted to {wanted}.",
                "Jumlah ini tertulis dalam {stated} dan sudah diubah ke {wanted}.",
                stated=str(conversion.stated),
                wanted=str(conversion.wanted),
            )
            self._findings.notice(message, part.place)

    def _check_units(self) -> None:
        units, (stock, demand, tariffs) = self.units, self._main.stated
        measures, charged_for = {stock.other, demand.other} - {""}, tariffs.other
        if (
            Mass.LITRE in (stock.mass, demand.mass)
            and stock.mass
            and demand.mass
            and stock.mass is not demand.mass
        ):
            measures.add(str(Mass.LITRE))
        currencies = sorted(_currencies(self._main.tariffs)) if self._main.tariffs else []
        if len(currencies) > 1:
            charged_for = next(each for each in currencies if each != units.currency)
        place = next(part.place for part in reversed(self._main) if part) if any(self._main) else None
        mixed = measures and (units.amount or units.tariff_per)
        if place and (
            mixed or len(currencies) > 1 or charged_for in DISTANCES or (charged_for and units.amount)
        ):
            message = Text(
                "The figures mix “{measure}” with another unit, which Salur cannot convert. State the units.",
                "Angka-angka ini mencampur “{measure}” dengan satuan lain yang tidak dapat dikonversi. "
                "Tentukan satuannya.",
                measure=charged_for or min(measures),
            )
            self._findings.doubt_numbers(message, place)
        elif (
            units.amount
            and units.tariff_per
            and (units.amount is Mass.LITRE) != (units.tariff_per is Mass.LITRE)
        ):
            message = Text(
                "Litres are priced as if each weighed a kilogram.",
                "Tiap liter dihitung seberat satu kilogram.",
            )
            self._findings.notice(message, place, lossy=False)
        elif units.tariff_per and not units.amount and self._main.stock:
            message = Text(
                "The tariffs are per {unit}, but the amounts state no unit. "
                "They count as {unit} until you change it.",
                "Tarif ditulis per {unit}, tetapi jumlahnya tanpa satuan. "
                "Jumlah dianggap {unit} sampai Anda mengubahnya.",
                unit=str(units.tariff_per),
            )
            self._findings.notice(message, self._main.stock.place, lossy=False)
