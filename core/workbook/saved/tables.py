"""The sheets of a saved workbook that hold the plans' figures."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from enum import Enum, auto
from functools import lru_cache
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from core.exact import places_of, total, unscaled
from core.job import Job
from core.plan import Book, Plan
from core.text import Language, Text
from core.units import OFFICE_UNITS, Units
from core.workbook.grid import Indexes
from core.workbook.numbers import CURRENCY_WORDS
from core.workbook.remarks import column_letters
from core.workbook.safe_save import SaveError
from core.workbook.saved import wording
from core.workbook.saved.rows import CENTRED, ESTIMATED, RIGHT, Pen, rows_as_xml
from core.workbook.saved.wording import PlanKey
from core.workbook.sheet_writer import (
    BODY,
    HEADING,
    NOTE,
    TITLE,
    TOTAL,
    SheetWriter,
    Style,
    fits_double,
    width_for,
)

LONGEST_ROUTE_LIST = 50_000
"""Beyond this many routes, a tableau is quicker to save, to open and to look through."""
FIRST_ROW = 5
_SHEET_ROWS, _SHEET_COLUMNS = 1_048_576, 16_384
_MOST_REMEMBERED = 1 << 16
_MOST_CELLS_OF_A_WHOLE_TABLE = 5_000_000
_WIDEST_UPRIGHT = 130
_ROUTES_PER_REPORT = 512
_KEY_HEADINGS = {"month": wording.MONTH, "commodity": wording.COMMODITY}
SAVING = Text("Saving", "Menyimpan")


class Listing(Enum):
    """Which routes get a row."""

    ALL = auto()
    OPEN = auto()
    RULES = auto()
    """Those with a rule, while each plan's tariffs are a tableau."""


class Body(NamedTuple):
    writer: SheetWriter
    rows: Iterator[str]


class Line(NamedTuple):
    label: str
    amount: Decimal | None
    rule: Decimal | None


def listing_for(book: Book, version: int) -> Listing:
    """Leaving closed routes out takes version 2, which is worth it only for the very largest books."""
    routes = sum(plan.shape[0] * plan.shape[1] for plan in book.plans)
    if routes <= LONGEST_ROUTE_LIST:
        return Listing.ALL
    if version > 1 or routes > _MOST_CELLS_OF_A_WHOLE_TABLE:
        rows = sum(len(_listed_routes(plan, Listing.OPEN)) for plan in book.plans)
        if rows * 10 < routes and rows + FIRST_ROW <= _SHEET_ROWS:
            return Listing.OPEN
    return Listing.RULES


def shared_units(book: Book) -> Units:
    """What the headings can state, because it holds for every plan."""
    amounts, pers, currencies = (
        {getattr(plan.units, name) for plan in book.plans} for name in ("amount", "tariff_per", "currency")
    )
    return Units(
        amounts.pop() if len(amounts) == 1 else None,
        pers.pop() if len(pers) == 1 else None,
        currencies.pop() if len(currencies) == 1 and currencies <= {*CURRENCY_WORDS.values()} else "",
    )


class TableWriter:
    def __init__(self, workbook: Any, language: Language, book: Book, note: str = "") -> None:
        """A book with no plans gives the template's sheets. `note` goes under each title."""
        self._workbook, self.language, self._note = workbook, language, note
        self.keys = wording.keys_of(book) or [PlanKey()]
        self._units = shared_units(book) if book.plans else OFFICE_UNITS
        self._varying = [
            field for field in PlanKey._fields if len({getattr(k, field) for k in self.keys}) > 1
        ]
        """A month or a commodity that every plan has needs no column."""
        has_mixed_units = len({plan.units for plan in book.plans}) > 1
        self._hints = [wording.UNITS_HINT] * has_mixed_units

    def start(
        self,
        sheet: Text,
        columns: Sequence[tuple[str, int]],
        *,
        hints: Sequence[Text] = (),
        tableau_of: PlanKey | None = None,
    ) -> SheetWriter:
        """A sheet with its titles and headings."""
        say, wide = self.language, tableau_of is not None
        title = sheet.say(say) + (f" {tableau_of.only(self._varying).title}" if tableau_of else "")
        writer = SheetWriter(
            self._workbook,
            title,
            [width for _, width in columns],
            freeze=f"{'B' if wide else 'A'}{FIRST_ROW}",
            repeat_rows="4:4",
            repeat_columns="A:A" if wide else None,
            landscape=wide or sum(width for _, width in columns) > _WIDEST_UPRIGHT,
            fit_width=not wide,
        )
        common = self.keys[0].only([field for field in PlanKey._fields if field not in self._varying])
        subtitle = " · ".join(filter(None, ((tableau_of or common).title, self._note)))
        sentences = [wording.HINTS[sheet]] if sheet in wording.HINTS else []
        hint = " ".join(sentence.say(say) for sentence in (*sentences, *hints, *self._hints))
        writer.append([writer.text(wording.TITLES[sheet].say(say), TITLE)], height=24)
        writer.append([writer.text(subtitle, Style(bold=True))])
        writer.append([writer.text(self.priced(wording.COST) if wide else hint, NOTE)], height=20)
        if not wide:
            writer.append([writer.text(heading, HEADING) for heading, _ in columns], height=32)
        return writer

    def amounts(self, sheet: Text, lines: Sequence[Sequence[Line]]) -> Body:
        """The stock or the demand of each plan, with a total under each."""
        stock = sheet == wording.STOCK_SHEET
        columns = [
            *self.leading_columns(self._varying),
            self._name_column(
                wording.WAREHOUSE if stock else wording.DESTINATION, (line.label for line in chain(*lines))
            ),
            (self.measured(wording.STOCK if stock else wording.DEMAND), 20),
            (self.measured(wording.RESERVE) if stock else wording.SERVICE.say(self.language), 22),
        ]
        require_room(sum(map(len, lines)) + len(lines))
        writer = self.start(sheet, columns)
        return Body(
            writer,
            rows_as_xml(self._amount_rows(Pen(writer), lines, column_letters(len(columns) - 2)), FIRST_ROW),
        )

    def _amount_rows(self, pen: Pen, lines: Sequence[Sequence[Line]], letter: str) -> Iterator[list[str]]:
        places, rule_places = (_places(line[at] for line in chain(*lines)) for at in (1, 2))
        top = FIRST_ROW
        for key, own in zip(self.keys, lines, strict=True):
            for number, line in enumerate(own, start=1):
                figures = pen.number(line.amount, places), pen.number(line.rule or None, rule_places)
                yield [*self.leading(pen, number, key, self._varying), pen.text(line.label), *figures]
            whole, formula = (
                total(line.amount or Decimal(0) for line in own),
                f"SUM({letter}{top}:{letter}{top + len(own) - 1})",
            )
            # SUM would pass over the numbers that had to be written as text.
            exact = all(fits_double(line.amount) for line in own if line.amount)
            blank = pen.text("", TOTAL)
            label = pen.text(wording.TOTAL.say(self.language), TOTAL)
            yield [
                label,
                *(pen.text(getattr(key, field), TOTAL) for field in self._varying),
                blank,
                pen.number(whole, places, TOTAL, formula * exact),
                blank,
            ]
            top += len(own) + 1

    def routes(self, plans: Sequence[Plan], listing: Listing, job: Job) -> Body:
        cells = [_listed_routes(plan, listing) for plan in plans]
        count, rules_only = sum(map(len, cells)), listing is Listing.RULES
        require_room(count)
        warehouses = (warehouse.name for plan in plans for warehouse in plan.warehouses)
        destinations = (destination.name for plan in plans for destination in plan.destinations)
        hints = [wording.ESTIMATES_HINT] * (not rules_only and any(plan.estimated for plan in plans))
        writer = self._start_routes(warehouses, destinations, count, hints, rules_only=rules_only)
        return Body(
            writer, rows_as_xml(self._route_rows(Pen(writer), plans, cells, rules_only, job), FIRST_ROW)
        )

    def blank_routes(self, count: int) -> Body:
        writer = self._start_routes(["." * 24], ["." * 24], count, [], rules_only=False)
        pen = Pen(writer)
        rows = (
            [*self.leading(pen, number + 1, PlanKey(), ()), *[pen.text("")] * 6] for number in range(count)
        )
        return Body(writer, rows_as_xml(rows, FIRST_ROW))

    def _start_routes(
        self,
        warehouses: Iterable[str],
        destinations: Iterable[str],
        count: int,
        hints: list[Text],
        *,
        rules_only: bool,
    ) -> SheetWriter:
        columns = [
            *self.leading_columns(self._varying),
            self._name_column(wording.WAREHOUSE, warehouses),
            self._name_column(wording.DESTINATION, destinations),
            *[(self.priced(wording.COST), 20)] * (not rules_only),
            *((self.measured(heading), 13) for heading in (wording.MINIMUM, wording.MAXIMUM, wording.ACTUAL)),
        ]
        writer = self.start(wording.RULES_SHEET if rules_only else wording.COST_SHEET, columns, hints=hints)
        writer.sheet.auto_filter.ref = (
            f"A{FIRST_ROW - 1}:{column_letters(len(columns) - 1)}{FIRST_ROW - 1 + count}"
        )
        return writer

    def _route_rows(
        self, pen: Pen, plans: Sequence[Plan], cells: Sequence[Indexes], rules_only: bool, job: Job
    ) -> Iterator[list[str]]:
        tariff_places = max(plan.tariffs.places for plan in plans)
        closed, blank = pen.text(wording.CLOSED.say(self.language), RIGHT), pen.number(None, None)

        def figure(value: Decimal | None) -> str:
            return blank if value is None else pen.number(value, places_of(value))

        @lru_cache(_MOST_REMEMBERED)
        def tariff(count: int, places: int, is_estimated: bool) -> str:
            return pen.number(unscaled(count, places), tariff_places, ESTIMATED if is_estimated else BODY)

        for done, (key, plan, own) in enumerate(zip(self.keys, plans, cells, strict=True)):
            warehouses, destinations = ([pen.text(label) for label in labels] for labels in labels_of(plan))
            leading = [self.leading(pen, row + 1, key, self._varying) for row in range(plan.shape[0])]
            at = np.divmod(own, plan.shape[1])
            listed = (part.tolist() for part in (*at, plan.tariffs.counts[at], plan.tariffs.missing[at]))
            for number, (row, column, count, is_closed) in enumerate(zip(*listed, strict=True)):
                if not number % _ROUTES_PER_REPORT:
                    job.report(SAVING, (done + number / len(own)) / len(plans))
                route, line = (row, column), [*leading[row], warehouses[row], destinations[column]]
                if not rules_only:
                    line.append(
                        closed if is_closed else tariff(count, plan.tariffs.places, route in plan.estimated)
                    )
                least = most = None
                if limit := plan.limits.get(route):
                    least, most = (
                        limit.minimum if limit.minimum or limit.maximum is None else None,
                        limit.maximum,
                    )
                yield [*line, figure(least), figure(most), figure(plan.actual.get(route))]

    def tableau(self, plan: Plan, key: PlanKey, report: Callable[[float], None]) -> Body:
        turned = plan.shape[1] >= _SHEET_COLUMNS
        down, across = labels_of(plan)[:: -1 if turned else 1]
        require_room(len(down))
        corner = " \\ ".join(
            side.say(self.language)
            for side in (wording.WAREHOUSE, wording.DESTINATION)[:: -1 if turned else 1]
        )
        writer = self.start(
            wording.COST_SHEET, [(corner, width_for(down, 24)), *[("", 13)] * len(across)], tableau_of=key
        )
        pen, tariffs = Pen(writer), plan.tariffs
        closed = pen.text(wording.CLOSED.say(self.language), RIGHT)
        known: dict[int, str] = {}
        estimated: dict[int, dict[int, str]] = {}
        for route in plan.estimated:
            line, at = route[:: -1 if turned else 1]
            estimated.setdefault(line, {})[at] = pen.number(tariffs[route], tariffs.places, ESTIMATED)

        def cell(count: int) -> str:
            known[count] = pen.number(unscaled(count, tariffs.places), tariffs.places)
            return known[count]

        def rows() -> Iterator[list[str]]:
            yield [pen.text(heading, HEADING) for heading in (corner, *across)]
            counts, missing = (table.T if turned else table for table in (tariffs.counts, tariffs.missing))
            for line, label in enumerate(down):
                report(line / len(down))
                if len(known) > _MOST_REMEMBERED:
                    known.clear()
                pairs = zip(counts[line].tolist(), missing[line].tolist(), strict=True)
                cells = [closed if gone else known.get(count) or cell(count) for count, gone in pairs]
                for at, shaded in estimated.get(line, {}).items():
                    cells[at] = shaded
                yield [pen.text(label), *cells]

        return Body(writer, rows_as_xml(rows(), FIRST_ROW - 1))

    def priced(self, heading: Text) -> str:
        units = self._units
        label = units.tariff_label if units.currency or not units.tariff_per else f"per {units.tariff_per}"
        return heading.say(self.language) + (f" ({label})" if label else "")

    def measured(self, heading: Text) -> str:
        amount = self._units.amount
        return heading.say(self.language) + (f" ({amount.capitalize()})" if amount else "")

    def leading_columns(self, fields: Sequence[str]) -> list[tuple[str, int]]:
        """The row's number, and those fields of its plan's key."""
        return [
            (wording.NUMBER.say(self.language), 7),
            *(
                (_KEY_HEADINGS[field].say(self.language), width_for(getattr(k, field) for k in self.keys))
                for field in fields
            ),
        ]

    def leading(self, pen: Pen, number: int, key: PlanKey, fields: Sequence[str]) -> list[str]:
        return [pen.number(number, None, CENTRED), *(pen.text(getattr(key, field)) for field in fields)]

    def _name_column(self, heading: Text, names: Iterable[str]) -> tuple[str, int]:
        return heading.say(self.language), width_for(names, 20)


def _listed_routes(plan: Plan, listing: Listing) -> Indexes:
    """Counted row by row through the plan's table."""
    if listing is Listing.ALL:
        return np.arange(plan.shape[0] * plan.shape[1])
    listed = ~plan.tariffs.missing if listing is Listing.OPEN else np.zeros(plan.shape, bool)
    if listing is Listing.OPEN:
        # Every place keeps a row, so that it is known to have no route and not to have been forgotten.
        listed[~listed.any(axis=1), 0] = listed[0, ~listed.any(axis=0)] = True
    for cell in (*plan.limits, *plan.actual):
        listed[cell] = True
    return np.flatnonzero(listed)


def labels_of(plan: Plan) -> list[list[str]]:
    return [wording.labels_for(line.name for line in lines) for lines in (plan.warehouses, plan.destinations)]


def _places(values: Iterable[Any]) -> int | None:
    """None for a column with nothing in it yet."""
    return max((places_of(value) for value in values if value), default=None)


def require_room(rows: int) -> None:
    if rows + FIRST_ROW > _SHEET_ROWS:
        raise SaveError(
            Text(
                "The plans need more rows than one sheet of a workbook can hold.",
                "Rencana ini memerlukan lebih banyak baris daripada daya tampung satu lembar Excel.",
            )
        )
