"""Reads the Tempat sheet of a workbook that Salur saved, or of its template."""

from collections.abc import Collection, Iterator

import numpy as np

from core.pattern import lazy_pattern
from core.plan import Position, name_key
from core.text import Text
from core.workbook.grid import Indexes, Kind
from core.workbook.layouts.parts import Amounts, Cells, Period, names_in
from core.workbook.layouts.stated_units import amount_units, tariff_units
from core.workbook.layouts.table import Column, Table
from core.workbook.layouts.view import Look, View
from core.workbook.layouts.vocabulary import SITE_COSTS, Role
from core.workbook.numbers import shortened
from core.workbook.remarks import Refusal, Remark
from core.workbook.saved import wording
from core.workbook.saved.settings import Settings
from core.workbook.saved.sheets import ROWS_BEFORE_HEADINGS, Rearranged, nothing_remains, with_titles
from core.workbook.saved.wording import PlanKey

_RULES = {
    wording.TRANSIT: Role.TRANSIT,
    wording.STORAGE_LIMIT: Role.STORAGE_LIMIT,
    wording.STORAGE_COST: Role.STORAGE_COST,
    wording.INTAKE_LIMIT: Role.INTAKE_LIMIT,
    wording.HANDLING_COST: Role.HANDLING_COST,
}
_ANGLES = {wording.LATITUDE: 90, wording.LONGITUDE: 180}
_HEADINGS = (wording.NUMBER, wording.MONTH, wording.COMMODITY, wording.PLACE, *_RULES, *_ANGLES)
_DEGREES = lazy_pattern(r"[-+]?[0-9]{1,3}([.,][0-9]+)?")
_UNPLACED = Text(
    "A position needs a name, a latitude and a longitude in degrees, such as 3.59 and 98.67. "
    "This one was left out.",
    "Posisi memerlukan nama, lintang, dan bujur dalam derajat, misalnya 3,59 dan 98,67. Yang ini dilewati.",
)


class PlacesSheet:
    """A row with no month or commodity holds for all; one that names them overrides it, cell by cell."""

    def __init__(self, view: View, settings: Settings, keys: Collection[PlanKey]) -> None:
        self.view, self._settings = view, settings
        header, self._columns = self._find_headings()
        below = np.arange(header + 1, len(view.looks))
        own = np.array([c.index for heading, c in self._columns.items() if heading != wording.NUMBER])
        self._rows = below[(view.sheet.kinds[below[:, None], own] != Kind.BLANK).any(axis=1)]
        worded = ~(view.looks[below] == Look.NUMBER).any(axis=0)
        columns = [Column(at, view.text(header, at), "", header, bool(own)) for at, own in enumerate(worded)]
        self.table = Table(view, header, self._rows, columns)
        self.notices: list[Remark] = []
        self.positions = self._positions()
        self._scopes = self._find_scopes(keys)
        read = np.zeros(view.looks.shape, bool)
        read[header:, own] = True
        if numbers := self._columns.get(wording.NUMBER):
            read[:, numbers.index] = view.looks[:, numbers.index] == Look.NUMBER
            read[header, numbers.index] = True
        in_use = all(any(map(scope.covers, keys)) for scope in self._scopes)
        self.read = with_titles(view, read, settings) & in_use
        self.all_read = not (view.sheet.formulas.any() or self.notices) and nothing_remains(view, self.read)

    def rules(self, key: PlanKey) -> Iterator[Amounts]:
        scopes = sorted(filter(lambda scope: scope.covers(key), self._scopes), key=lambda s: s.count(""))
        for heading, role in _RULES.items():
            if (column := self._columns.get(heading)) and len(rows := self._deciding(scopes, column)):
                cells = Cells.line(self.view, rows, column.index)
                names = names_in(Cells.line(self.view, rows, self._name_column), literal=True)
                units = (tariff_units if role in SITE_COSTS else amount_units)([column.heading])
                yield Amounts(self.table, role, cells, column.heading, units, Period(key.month), [names])

    @property
    def _name_column(self) -> int:
        return self._columns[wording.PLACE].index

    def _deciding(self, scopes: list[PlanKey], column: Column) -> Indexes:
        """The rows that fill the column, without those that a narrower scope overrides."""
        rows, settled = [], set[str]()
        for scope in scopes:
            filled = [row for row in self._scopes[scope] if self.view.looks[row, column.index]]
            names = [name_key(self.view.text(row, self._name_column)) for row in filled]
            rows += [row for row, name in zip(filled, names, strict=True) if name not in settled]
            settled.update(names)
        return np.array(sorted(rows), np.intp)

    def _find_headings(self) -> tuple[int, dict[Text, Column]]:
        for row in range(min(ROWS_BEFORE_HEADINGS, len(self.view.looks))):
            words = np.flatnonzero(self.view.looks[row] >= Look.WORD).tolist()
            found = [
                (heading, Column(index, self.view.text(row, index), heading_row=row))
                for index in words
                for heading in _HEADINGS
                if wording.is_wording(self.view.text(row, index).partition("(")[0], heading)
            ]
            if wording.PLACE in dict(found) and len(dict(found)) == len(found) > 1:
                return row, dict(found)
        raise Rearranged

    def _text(self, row: int, heading: Text) -> str:
        return self.view.sheet.text(row, self._columns[heading].index) if heading in self._columns else ""

    def _find_scopes(self, keys: Collection[PlanKey]) -> dict[PlanKey, list[int]]:
        """The rows of each month and commodity that is named."""
        typed: dict[PlanKey, list[int]] = {}
        for row in self._rows.tolist():
            key = PlanKey(self._text(row, wording.MONTH), self._text(row, wording.COMMODITY))
            typed.setdefault(key, []).append(row)
        scopes: dict[PlanKey, list[int]] = {}
        for key, rows in typed.items():
            scope = self._settings.key_like(key)
            if not any(map(scope.covers, (*keys, *self._settings.plans))):
                message = Text(
                    "There is no plan for “{plan}”. Correct it, or clear it to mean every plan.",
                    "Tidak ada rencana untuk “{plan}”. Perbaiki, atau kosongkan agar berlaku untuk semua.",
                    plan=shortened(key.title),
                )
                column = self._columns[wording.MONTH if key.month else wording.COMMODITY]
                raise Refusal([Remark(message, self.view.sheet.place(rows[0], column.index))])
            scopes.setdefault(scope, []).extend(rows)
        return scopes

    def _positions(self) -> dict[str, Position]:
        positions = {}
        for row in self._rows.tolist():
            name, *typed = (self._text(row, heading) for heading in (wording.PLACE, *_ANGLES))
            angles = [float(text.replace(",", ".")) for text in typed if _DEGREES.fullmatch(text.strip())]
            in_range = [abs(angle) <= most for angle, most in zip(angles, _ANGLES.values(), strict=False)]
            if name and in_range == [True, True]:
                positions[name_key(wording.name_of(name))] = Position(*angles)
            elif any(typed) and not self.notices:
                column = next(self._columns[heading] for heading in _ANGLES if self._text(row, heading))
                self.notices.append(Remark(_UNPLACED, self.view.sheet.place(row, column.index)))
        return positions
