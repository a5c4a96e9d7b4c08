"""Reads the sheet of settings, which marks a workbook as Salur's own."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import TypeVar

import numpy as np

from core.exact import ZERO, rounded
from core.plan import Book, InvalidPlan, Plan, Point, Position, Shortage, name_key
from core.text import LANGUAGES, Text, listing
from core.units import Mass, Units
from core.workbook.layouts.parts import Period
from core.workbook.layouts.periods import period_named
from core.workbook.layouts.view import Look, View
from core.workbook.numbers import MASS_WORDS, parse_number, shortened
from core.workbook.remarks import Refusal, Remark
from core.workbook.saved import wording
from core.workbook.saved.wording import PlanKey

Option = TypeVar("Option")
_ROWS_BEFORE_THE_VERSION = 12
_SWITCHES = {wording.CARRY_OVER: "carry_over", wording.TOGETHER: "together", wording.SPARSE: "is_sparse"}
_FIXED_WORDS = frozenset(
    word.say(language).casefold()
    for language in LANGUAGES
    for word in (
        wording.TITLES[wording.SETTINGS_SHEET],
        wording.HINTS[wording.SETTINGS_SHEET],
        *wording.PLAN_HEADINGS,
        *wording.LATER_PLAN_HEADINGS,
        *wording.ESTIMATE_HEADINGS,
        *wording.POINT_HEADINGS,
        *wording.RESULT_HEADINGS,
    )
)


@dataclass
class PlanSettings:
    maximize: bool = False
    shortage: Shortage = Shortage.CHEAPEST
    min_service: Decimal = ZERO
    units: Units = field(default_factory=Units)
    tableau: str = ""
    lot: Decimal | None = None
    truck: Decimal | None = None
    actual_from_solver: bool = False
    preferred: list[tuple[str, str]] = field(default_factory=list)
    estimates: dict[tuple[str, str], Decimal] = field(default_factory=dict)
    points: list[Point] = field(default_factory=list)

    def applied_to(self, plan: Plan) -> Plan:
        """To a plan that still has the workbook's labels for names."""
        rows = {warehouse.name: row for row, warehouse in enumerate(plan.warehouses)}
        columns = {destination.name: column for column, destination in enumerate(plan.destinations)}
        routes = (*self.preferred, *self.estimates)
        cells = {(w, d): (rows[w], columns[d]) for w, d in routes if w in rows and d in columns}
        own, read = self.units, plan.units
        return replace(
            plan,
            name=wording.name_of(plan.name),
            commodity=wording.name_of(plan.commodity),
            warehouses=tuple(replace(line, name=wording.name_of(line.name)) for line in plan.warehouses),
            destinations=tuple(replace(line, name=wording.name_of(line.name)) for line in plan.destinations),
            units=Units(
                own.amount or read.amount, own.tariff_per or read.tariff_per, own.currency or read.currency
            ),
            maximize=self.maximize,
            shortage=self.shortage,
            min_service=self.min_service,
            preferred=tuple(cells[route] for route in self.preferred if route in cells),
            lot=self.lot,
            truck=self.truck,
            estimates={cells[route]: tariff for route, tariff in self.estimates.items() if route in cells},
            points=(*self.points, *plan.points),
            actual_from_solver=self.actual_from_solver or plan.actual_from_solver,
        )


class Settings:
    def __init__(self, view: View, key_column: int) -> None:
        self.view, self._key_column = view, key_column
        self.carry_over = self.together = self.is_sparse = False
        self.plans: dict[PlanKey, PlanSettings] = {}
        self._added_months: dict[str, None] = {}
        """Typed in by hand, as first spelt."""
        self._added_commodities: dict[str, str] = {}
        self.results: dict[str, str] = {}
        self.positions: Mapping[str, Position] = {}
        """Known once the Tempat sheet has been read."""
        self.all_read = not view.sheet.formulas.any() and not view.sheet.extras
        self._faults: list[Remark] = []
        for row in range(len(view.looks)):
            taken = self._read_row(row, view.text(row, key_column))
            for column in np.flatnonzero(view.looks[row]).tolist():
                offset = view.sheet.columns[column] - view.sheet.columns[key_column]
                self.all_read &= bool(
                    0 <= offset < taken or view.text(row, column).casefold() in _FIXED_WORDS
                )
        if self._faults:
            raise Refusal(self._faults)

    def applied_to(self, plan: Plan) -> Plan:
        key = self.key_like(PlanKey(plan.name, plan.commodity))
        if not key.commodity and len(commodities := {known.commodity for known in self.plans}) == 1:
            key = key._replace(commodity=commodities.pop())
        return self._of(key).applied_to(replace(plan, commodity=key.commodity))

    def is_own(self, view: View) -> bool:
        """The settings themselves, or a sheet of results."""
        return view is self.view or view.sheet.name in self.results

    def applied_to_book(self, book: Book) -> Book:
        positions = {**book.positions, **self.positions}
        return replace(book, carry_over=self.carry_over, together=self.together, positions=positions)

    def key_like(self, typed: PlanKey) -> PlanKey:
        """The plan that the cells of the month and commodity columns mean."""
        month, commodity = typed
        return PlanKey(month and self._month_like(month), commodity and self._commodity_like(commodity))

    def _of(self, key: PlanKey) -> PlanSettings:
        """A plan that was added by hand takes after the last one: of its own commodity, if there is one."""
        for saved in (key, PlanKey(key.month)):
            if saved in self.plans:
                return self.plans[saved]
        kin = [own for known, own in self.plans.items() if known.commodity == key.commodity]
        last = [PlanSettings(), *self.plans.values(), *kin][-1]
        points = [point for point in last.points if point.decision is None]
        added = replace(last, tableau="", actual_from_solver=False, preferred=[], estimates={}, points=points)
        if kin:
            return added
        if len({own.units for own in self.plans.values()}) > 1:
            message = Text(
                "“{name}” is not on the Settings sheet, so its units were taken from “{other}”.",
                "“{name}” tidak ada di lembar Pengaturan, jadi satuannya diambil dari “{other}”.",
                name=shortened(wording.name_of(key.commodity)),
                other=shortened([*self.plans][-1].title),
            )
            points.append(Point(f"units||{name_key(key.commodity)}", message))
        return replace(added, lot=None, truck=None)

    def _month_like(self, text: str) -> str:
        saved = dict.fromkeys(key.month for key in self.plans)
        if text in saved:
            return text
        typed = period_named(text) or Period(text)
        for labels in (saved, self._added_months):
            alike = [label for label in labels if typed.agrees_with(period_named(label) or Period(label))]
            if len(alike) == 1:
                return alike[0]
        self._added_months[typed.name] = None
        return typed.name

    def _commodity_like(self, text: str) -> str:
        saved = [key.commodity for key in self.plans]
        alike = (label for label in saved if name_key(label) == name_key(text))
        return (
            text
            if text in saved
            else next(alike, "") or self._added_commodities.setdefault(name_key(text), text)
        )

    def _read_row(self, row: int, key: str) -> int:
        """Returns how many of its cells, from the key on, mean something."""
        if wording.is_wording(key, wording.VERSION):
            self._read_version(row)
            return 2
        for switch, name in _SWITCHES.items():
            if wording.is_wording(key, switch):
                setattr(self, name, self._option(row, 1, wording.YES_NO, False))
                return 2
        if wording.is_wording(key, wording.PLAN):
            self.plans[PlanKey(self._cell(row, 1), self._cell(row, 9))] = self._plan(row)
            return 1 + len(wording.PLAN_HEADINGS) + len(wording.LATER_PLAN_HEADINGS)
        if wording.is_wording(key, wording.PREFERRED):
            for plan in self._owners(row, 4):
                plan.preferred.append((self._cell(row, 2), self._cell(row, 3)))
            return 2 + len(wording.PREFERRED_HEADINGS)
        if wording.is_wording(key, wording.ESTIMATE):
            for plan in self._owners(row, 5):
                plan.estimates[self._cell(row, 2), self._cell(row, 3)] = self._number(row, 4) or ZERO
            return 2 + len(wording.ESTIMATE_HEADINGS)
        if wording.is_wording(key, wording.POINT):
            point = Point(self._cell(row, 2), self._text(row, 3) or wording.POINT, self._text(row, 5))
            # An open point must not vanish because its month was renamed.
            for plan in self._owners(row, 7) or self.plans.values():
                plan.points.append(point)
            return 2 + len(wording.POINT_HEADINGS)
        if wording.is_wording(key, wording.RESULT):
            self.results[self._cell(row, 1)] = self._cell(row, 2)
            return 1 + len(wording.RESULT_HEADINGS)
        return 0

    def _owners(self, row: int, commodity_at: int) -> list[PlanSettings]:
        key = PlanKey(self._cell(row, 1), self._cell(row, commodity_at))
        return [self.plans[key]] if key in self.plans else []

    def _text(self, row: int, offset: int) -> Text | None:
        """From two cells, in Indonesian and in English."""
        indonesian, english = self._cell(row, offset), self._cell(row, offset + 1)
        texts = english or indonesian, indonesian or english
        return Text(*(re.sub("[{}]", r"\g<0>\g<0>", text) for text in texts)) if any(texts) else None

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

    def _read_version(self, row: int) -> None:
        version = self._cell(row, 1).strip()
        if version not in map(str, range(1, wording.NEWEST_VERSION + 1)):
            message = Text(
                "This file is in format version “{version}”, and this Salur reads up to {known}. "
                "Install a newer Salur to open it.",
                "Berkas ini memakai format versi “{version}”, sedangkan Salur ini membaca hingga {known}. "
                "Pasang Salur yang lebih baru untuk membukanya.",
                version=shortened(version),
                known=wording.NEWEST_VERSION,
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
            self._option(row, 2, wording.AIMS, False),
            self._option(row, 3, wording.SHORTAGES, Shortage.CHEAPEST),
            self._percentage(row, 4),
            Units(amount, per, self._cell(row, 7)),
            self._cell(row, 8),
            self._size(row, 10),
            self._size(row, 11),
            self._option(row, 12, wording.YES_NO, False),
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

    def _number(self, row: int, offset: int) -> Decimal | None:
        at = self._position(row, offset)
        if not at or not self.view.looks[at]:
            return None
        try:
            return rounded(parse_number(self._cell(row, offset), "en"))
        except InvalidPlan as error:
            self._fault(error.reason, row, offset)
            return None

    def _size(self, row: int, offset: int) -> Decimal | None:
        size = self._number(row, offset)
        if size is not None and size <= 0:
            self._fault(Text("A size must be above zero.", "Ukuran harus lebih dari nol."), row, offset)
        return size

    def _percentage(self, row: int, offset: int) -> Decimal:
        value = self._number(row, offset) or ZERO
        if not 0 <= value <= 100:
            message = Text(
                "Minimum service is between 0 and 100%.", "Layanan minimum harus antara 0 dan 100%."
            )
            self._fault(message, row, offset)
        return value


def find_settings(views: Sequence[View]) -> Settings | None:
    for view in reversed(views):
        for row, column in np.argwhere(view.looks[:_ROWS_BEFORE_THE_VERSION, :3] == Look.WORD).tolist():
            if wording.is_wording(view.text(row, column), wording.VERSION):
                return Settings(view, column)
    return None
