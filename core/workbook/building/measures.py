"""A draft's units, and the reading of each of its parts in them."""

import re
from dataclasses import replace
from itertools import chain

import numpy as np

from core.job import Job
from core.text import Text
from core.units import Units
from core.workbook.building.findings import Findings
from core.workbook.building.styles import Styles
from core.workbook.building.values import Conversion, Measure, Values
from core.workbook.grid import Kind
from core.workbook.layouts.parts import Cells, Draft, Part, Routes, names_in
from core.workbook.layouts.stated_units import DISTANCES, StatedUnits, amount_units, tariff_units
from core.workbook.layouts.vocabulary import MARGIN_ROLES, ROUTE_RULES, SITE_COSTS, Role

_CELLS_SAMPLED = 2000
_HEADS_UNITS = re.compile(r"satuan|^sat\b|unit|uom", re.I)


def stated_units(part: Part) -> StatedUnits:
    """Those of its headings, or else of its own cells: "Rp 214/kg", or a number formatted as rupiah."""
    cells, units = part.cells, part.units
    for row in dict.fromkeys(_units_by_row(part)):
        units = units._replace(
            mass=units.mass or row.mass,
            currency=units.currency or row.currency,
            other=units.other or row.other,
        )
    if units.mass and (units.currency or part.role is not Role.COST):
        return units
    sheet, lexicon = cells.view.sheet, cells.view.lexicon
    sample = cells if len(cells.shape) > 1 else cells.only(np.arange(min(cells.shape[0], _CELLS_SAMPLED)))
    kinds, stored = (sample.pick(whole).flat[:_CELLS_SAMPLED] for whole in (sheet.kinds, sheet.values))
    ids = stored[kinds == Kind.TEXT].astype(np.intp)
    written = [lexicon.written(number) for number in dict.fromkeys(ids[lexicon.is_special[ids]].tolist())]
    currency = next(
        (each.currency for each in written if each.currency), "Rp" * bool((kinds == Kind.RUPIAH).any())
    )
    mass = next((each.mass for each in written if each.mass), None)
    return units._replace(mass=units.mass or mass, currency=units.currency or currency)


def _units_by_row(part: Part) -> list[StatedUnits]:
    """From the next column that holds nothing but units, unless the part's own heading states one."""
    if part.pieces:
        each = (_units_by_row(piece) or [piece.units] * piece.cells.looks.size for piece in part.pieces)
        return list(chain.from_iterable(each))
    cells, is_tariff = part.cells, isinstance(part, Routes) and part.role not in ROUTE_RULES
    if len(cells.shape) > 1 or not cells.looks.size or np.ptp(cells.columns):
        return []
    if (tariff_units if is_tariff else amount_units)([part.heading]).mass:
        return []
    # A bare "kg" beside tariffs is what they are charged for, unless it could be an amount's.
    per = "per " * all(column.role not in (*MARGIN_ROLES, *ROUTE_RULES) for column in part.table.columns)
    own = int(cells.columns[0])
    for column in sorted(part.table.columns, key=lambda other: (other.index < own, abs(other.index - own))):
        if column.holds_names and _HEADS_UNITS.search(column.heading):
            words = names_in(Cells.line(cells.view, cells.rows, column.index))
            units = [
                tariff_units([per + text]) if is_tariff else amount_units([f"({text})"])
                for text in words.texts
            ]
            if any(each.mass or each.other for each in units):
                units.append(StatedUnits())
                return [units[at] for at in words.index.tolist()]
    return []


def units_of(draft: Draft) -> Units:
    stock, demand, tariffs = (stated_units(part) for part in (draft.stock, draft.demand, draft.tariffs))
    return Units(stock.mass or demand.mass, tariffs.mass, tariffs.currency)


class Measures:
    def __init__(self, draft: Draft, styles: Styles, findings: Findings, job: Job) -> None:
        self._draft, self._styles, self._findings, self._job = draft, styles, findings, job
        self._as_stated = units_of(draft)
        self.units = draft.units or self._as_stated
        self.rounded = False
        self._conversions: dict[Part, Conversion] = {}
        if not draft.units and not draft.literal:
            self._check_units()

    def read(self, part: Part) -> Values:
        measure = (
            Measure.TARIFF
            if part is self._draft.tariffs or part.role in SITE_COSTS
            else Measure.PERCENTAGE
            if part.role is Role.SERVICE
            else Measure.AMOUNT
        )
        conversion = Conversion(measure, self._styles.of(part, self._draft, self._findings))
        if measure is not Measure.PERCENTAGE:
            # The user's units rename what the file states; parts that differ from each other still convert.
            wanted = self._as_stated.tariff_per if measure is Measure.TARIFF else self._as_stated.amount
            rows = _units_by_row(part)
            stated = part.units.mass or next((row.mass for row in rows if row.mass), None)
            by_row = [row.mass for row in rows]
            conversion = replace(
                conversion, scale=part.units.scale, stated=stated, wanted=wanted, by_row=by_row
            )
            self._explain(part, conversion)
        self._conversions[part] = conversion
        self._job.check()
        # A tariff merged over several routes holds for each. A merged amount cannot be counted twice.
        cells = part.cells.unmerged() if measure is Measure.TARIFF else part.cells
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
        return Values(cells, replace(self._conversions[part], by_row=()), self._job)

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
        draft, units = self._draft, self.units
        measures = {stated_units(part).other for part in (draft.stock, draft.demand)} - {""}
        charged_for = stated_units(draft.tariffs).other
        mixed = measures and (units.amount or units.tariff_per)
        if mixed or charged_for in DISTANCES or (charged_for and units.amount):
            message = Text(
                "The figures mix “{measure}” with another unit, which Salur cannot convert. State the units.",
                "Angka-angka ini mencampur “{measure}” dengan satuan lain yang tidak dapat dikonversi. "
                "Tentukan satuannya.",
                measure=charged_for or min(measures),
            )
            self._findings.doubt_numbers(message, draft.tariffs.place)
        elif units.tariff_per and not units.amount:
            message = Text(
                "The tariffs are per {unit}, but the amounts state no unit. "
                "They count as {unit} until you change it.",
                "Tarif ditulis per {unit}, tetapi jumlahnya tanpa satuan. "
                "Jumlah dianggap {unit} sampai Anda mengubahnya.",
                unit=str(units.tariff_per),
            )
            self._findings.notice(message, draft.stock.place, lossy=False)
