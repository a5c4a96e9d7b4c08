"""Reads the sheet of settings, which marks a workbook as Salur's own."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import TypeVar

import numpy as np

from core.exact import ZERO, rounded
from core.plan import InvalidPlan, Plan, Shortage
from core.text import Text, listing
from core.units import Mass, Units
from core.workbook.layouts.parts import Period
from core.workbook.layouts.periods import period_named
from core.workbook.layouts.view import Look, View
from core.workbook.numbers import MASS_WORDS, parse_number, shortened
from core.workbook.remarks import Refusal, Remark
from core.workbook.saved import wording

Option = TypeVar("Option")
_ROWS_BEFORE_THE_VERSION = 12
_FIXED_WORDS = (
    wording.TITLES[wording.SETTINGS_SHEET],
    wording.HINTS[wording.SETTINGS_SHEET],
    *wording.PLAN_HEADINGS,
    *wording.PREFERRED_HEADINGS,
    *wording.RESULT_HEADINGS,
)


@dataclass
class PlanSettings:
    label: str
    maximize: bool = False
    shortage: Shortage = Shortage.CHEAPEST
    min_service: Decimal = ZERO
    units: Units = field(default_factory=Units)
    tableau: str = ""
    preferred: list[tuple[str, str]] = field(default_factory=list)

    def applied_to(self, plan: Plan) -> Plan:
        """To a plan that still has the workbook's labels for names."""
        rows = {warehouse.name: row for row, warehouse in enumerate(plan.warehouses)}
        columns = {destination.name: column for column, destination in enumerate(plan.destinations)}
        own, read = self.units, plan.units
        return replace(
            plan,
            name=wording.name_of(plan.name),
            warehouses=tuple(replace(line, name=wording.name_of(line.name)) for line in plan.warehouses),
            destinations=tuple(replace(line, name=wording.name_of(line.name)) for line in plan.destinations),
            units=Units(
                own.amount or read.amount, own.tariff_per or read.tariff_per, own.currency or read.currency
            ),
            maximize=self.maximize,
            shortage=self.shortage,
            min_service=self.min_service,
            preferred=tuple((rows[w], columns[d]) for w, d in self.preferred if w in rows and d in columns),
        )


class Settings:
    def __init__(self, view: View, key_column: int) -> None:
        self.view, self._key_column = view, key_column
        self.carry_over = False
        self.plans: dict[str, PlanSettings] = {}
        self._added: dict[str, None] = {}
        """Months that were typed in by hand, as first spelt."""
        self.results: dict[str, str] = {}
        self.all_read = not view.sheet.formulas.any() and not view.sheet.extras
        self._faults: list[Remark] = []
        for row in range(len(view.looks)):
            taken = self._read_row(row, view.text(row, key_column))
            for column in np.flatnonzero(view.looks[row]).tolist():
                offset = view.sheet.columns[column] - view.sheet.columns[key_column]
                fixed = 0 <= offset < taken or any(
                    wording.is_wording(view.text(row, column), word) for word in _FIXED_WORDS
                )
                self.all_read &= bool(fixed)
        if self._faults:
            raise Refusal(self._faults)

    def of(self, label: str) -> PlanSettings:
        """A month that was added by hand takes after the last one."""
        last = next(reversed(self.plans.values()), PlanSettings(label))
        return self.plans.get(label) or replace(last, label=label, tableau="", preferred=[])

    def label_like(self, text: str) -> str:
        """The plan that a cell of the month column means."""
        if text in self.plans:
            return text
        typed = period_named(text) or Period(text)
        for labels in (self.plans, self._added):
            alike = [label for label in labels if typed.agrees_with(period_named(label) or Period(label))]
            if len(alike) == 1:
                return alike[0]
        self._added[typed.name] = None
        return typed.name

    def _read_row(self, row: int, key: str) -> int:
        """Returns how many of its cells, from the key on, mean something."""
        if wording.is_wording(key, wording.VERSION):
            self._check_version(row)
            return 2
        if wording.is_wording(key, wording.CARRY_OVER):
            self.carry_over = self._option(row, 1, wording.YES_NO, False)
            return 2
        if wording.is_wording(key, wording.PLAN):
            self.plans[self._cell(row, 1)] = self._plan(row)
            return 1 + len(wording.PLAN_HEADINGS)
        if wording.is_wording(key, wording.PREFERRED):
            self.of(self._cell(row, 1)).preferred.append((self._cell(row, 2), self._cell(row, 3)))
            return 1 + len(wording.PREFERRED_HEADINGS)
        if wording.is_wording(key, wording.RESULT):
            self.results[self._cell(row, 1)] = self._cell(row, 2)
            return 1 + len(wording.RESULT_HEADINGS)
        return 0

    def _position(self, row: int, offset: int) -> tuple[int, int] | None:
        sheet = self.view.sheet
        return sheet.position(int(sheet.rows[row]), int(sheet.columns[self._key_column]) + offset)

    def _cell(self, row: int, offset: int) -> str:
        at = self._position(row, offset)
        return self.view.sheet.text(*at) if at else ""

    def _fault(self, message: Text, row: int, offset: int) -> None:
        self._faults.append(
            Remark(message, self.view.sheet.place(*self._position(row, offset) or (row, self._key_column)))
        )

    def _check_version(self, row: int) -> None:
        version = self._cell(row, 1).strip()
        if version != str(wording.FORMAT_VERSION):
            message = Text(
                "This file is in format version “{version}”, and this Salur reads version {known}. "
                "Install a newer Salur to open it.",
                "Berkas ini memakai format versi “{version}”, sedangkan Salur ini membaca versi {known}. "
                "Pasang Salur yang lebih baru untuk membukanya.",
                version=shortened(version),
                known=wording.FORMAT_VERSION,
            )
            self._fault(message, row, 1)
            raise Refusal(self._faults)

    def _plan(self, row: int) -> PlanSettings:
        masses: dict[Mass | None, Text] = {mass: Text.of(str(mass)) for mass in Mass}
        amount, per = (
            MASS_WORDS.get(self._cell(row, at).strip().lower()) or self._option(row, at, masses, None)
            for at in (5, 6)
        )
        return PlanSettings(
            self._cell(row, 1),
            self._option(row, 2, wording.AIMS, False),
            self._option(row, 3, wording.SHORTAGES, Shortage.CHEAPEST),
            self._percentage(row, 4),
            Units(amount, per, self._cell(row, 7)),
            self._cell(row, 8),
        )

    def _option(self, row: int, offset: int, options: Mapping[Option, Text], default: Option) -> Option:
        text = self._cell(row, offset)
        for option, word in options.items():
            if wording.is_wording(text, word):
                return option
        if text.strip():
            message = Text(
                "“{text}” is not understood. The choices are {choices}.",
                "“{text}” tidak dikenali. Pilihannya adalah {choices}.",
                text=shortened(text),
                choices=listing(list(options.values())),
            )
            self._fault(message, row, offset)
        return default

    def _percentage(self, row: int, offset: int) -> Decimal:
        at = self._position(row, offset)
        if not at or not self.view.looks[at]:
            return ZERO
        try:
            value = rounded(parse_number(self._cell(row, offset), "en"))
        except InvalidPlan as error:
            self._fault(error.reason, row, offset)
            return ZERO
        if not 0 <= value <= 100:
            self._fault(
                Text("Minimum service is between 0 and 100%.", "Layanan minimum harus antara 0 dan 100%."),
                row,
                offset,
            )
        return value


def find_settings(views: Sequence[View]) -> Settings | None:
    for view in reversed(views):
        for row, column in np.argwhere(view.looks[:_ROWS_BEFORE_THE_VERSION, :3] == Look.WORD).tolist():
            if wording.is_wording(view.text(row, column), wording.VERSION):
                return Settings(view, column)
    return None
