"""The sheets of a saved workbook that hold the plans' figures."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import chain, product
from typing import Any, NamedTuple

from core.exact import places_of, total, unscaled
from core.job import Job
from core.plan import Book, Plan
from core.tariffs import Cell
from core.text import Language, Text
from core.units import Mass, Units
from core.workbook.numbers import CURRENCY_WORDS
from core.workbook.remarks import column_letters
from core.workbook.safe_save import SaveError
from core.workbook.saved import wording
from core.workbook.saved.rows import CENTRED, RIGHT, Pen, rows_as_xml
from core.workbook.sheet_writer import HEADING, NOTE, TITLE, TOTAL, SheetWriter, Style, fits_double, width_for

LONGEST_ROUTE_LIST = 50_000
"""Beyond this many routes, a tableau is quicker to save, to open and to look through."""
FIRST_ROW = 5
_SHEET_ROWS, _SHEET_COLUMNS = 1_048_576, 16_384
_MOST_REMEMBERED = 1 << 16
_MASS_HEADINGS = {Mass.TON: "Ton", Mass.KUINTAL: "Kuintal", Mass.KG: "Kg", Mass.LITRE: "Liter"}
SAVING = Text("Saving", "Menyimpan")


class Body(NamedTuple):
    writer: SheetWriter
    rows: Iterator[str]


class Line(NamedTuple):
    label: str
    amount: Decimal | None
    rule: Decimal | None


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
    def __init__(
        self, workbook: Any, language: Language, units: Units, months: Sequence[str], note: str = ""
    ) -> None:
        """`months` labels the plans; a single plan needs no column for it."""
        self._workbook, self._language, self._units, self._months, self._note = (
            workbook,
            language,
            units,
            months,
            note,
        )
        self._by_month = len(months) > 1

    def start(
        self, sheet: Text, columns: Sequence[tuple[str, int]], *, tableau_of: str | None = None
    ) -> SheetWriter:
        """A sheet with its titles and headings."""
        say, wide = self._language, tableau_of is not None
        title = sheet.say(say) + (f" {tableau_of}" if wide and self._by_month else "")
        writer = SheetWriter(
            self._workbook,
            title,
            [width for _, width in columns],
            freeze=f"{'B' if wide else 'A'}{FIRST_ROW}",
            repeat_rows="4:4",
            repeat_columns="A:A" if wide else None,
            landscape=wide,
            fit_width=not wide,
        )
        subtitle = tableau_of or ("" if self._by_month else self._months[0])
        writer.append([writer.text(wording.TITLES[sheet].say(say), TITLE)], height=24)
        writer.append([writer.text(" · ".join(filter(None, (subtitle, self._note))), Style(bold=True))])
        writer.append(
            [writer.text(self._cost_heading if wide else wording.HINTS[sheet].say(say), NOTE)], height=20
        )
        if not wide:
            writer.append([writer.text(heading, HEADING) for heading, _ in columns], height=32)
        return writer

    def amounts(self, sheet: Text, lines: Sequence[Sequence[Line]]) -> Body:
        """The stock or the demand of each plan, with a total under each."""
        stock = sheet == wording.STOCK_SHEET
        columns = [
            *self._leading_columns(),
            self._name_column(
                wording.WAREHOUSE if stock else wording.DESTINATION, (line.label for line in chain(*lines))
            ),
            (self._measured(wording.STOCK if stock else wording.DEMAND), 20),
            (self._measured(wording.RESERVE) if stock else wording.SERVICE.say(self._language), 22),
        ]
        _require_room(sum(map(len, lines)) + len(lines))
        writer = self.start(sheet, columns)
        return Body(
            writer,
            rows_as_xml(self._amount_rows(Pen(writer), lines, column_letters(len(columns) - 2)), FIRST_ROW),
        )

    def _amount_rows(self, pen: Pen, lines: Sequence[Sequence[Line]], letter: str) -> Iterator[list[str]]:
        places, rule_places = (_places(line[at] for line in chain(*lines)) for at in (1, 2))
        top = FIRST_ROW
        for month, own in zip(self._months, lines, strict=True):
            for number, line in enumerate(own, start=1):
                figures = pen.number(line.amount, places), pen.number(line.rule or None, rule_places)
                yield [*self._leading(pen, number, month), pen.text(line.label), *figures]
            whole, formula = (
                total(line.amount or Decimal(0) for line in own),
                f"SUM({letter}{top}:{letter}{top + len(own) - 1})",
            )
            # SUM would pass over the numbers that had to be written as text.
            exact = all(fits_double(line.amount) for line in own if line.amount)
            blank = pen.text("", TOTAL)
            label = pen.text(wording.TOTAL.say(self._language), TOTAL)
            yield [
                label,
                *[pen.text(month, TOTAL)] * self._by_month,
                blank,
                pen.number(whole, places, TOTAL, formula * exact),
                blank,
            ]
            top += len(own) + 1

    def routes(self, plans: Sequence[Plan], job: Job, *, rules_only: bool = False) -> Body:
        cells: list[Iterable[Cell]] = [
            sorted({*plan.limits, *plan.actual})
            if rules_only
            else product(range(plan.shape[0]), range(plan.shape[1]))
            for plan in plans
        ]
        count = sum(
            len({*plan.limits, *plan.actual}) if rules_only else plan.shape[0] * plan.shape[1]
            for plan in plans
        )
        _require_room(count)
        warehouses = (warehouse.name for plan in plans for warehouse in plan.warehouses)
        destinations = (destination.name for plan in plans for destination in plan.destinations)
        writer = self._start_routes(warehouses, destinations, count, rules_only=rules_only)
        return Body(
            writer, rows_as_xml(self._route_rows(Pen(writer), plans, cells, rules_only, job), FIRST_ROW)
        )

    def blank_routes(self, count: int) -> Body:
        writer = self._start_routes(["." * 24], ["." * 24], count, rules_only=False)
        pen = Pen(writer)
        rows = ([*self._leading(pen, number + 1, ""), *[pen.text("")] * 6] for number in range(count))
        return Body(writer, rows_as_xml(rows, FIRST_ROW))

    def _start_routes(
        self, warehouses: Iterable[str], destinations: Iterable[str], count: int, *, rules_only: bool
    ) -> SheetWriter:
        columns = [
            *self._leading_columns(),
            self._name_column(wording.WAREHOUSE, warehouses),
            self._name_column(wording.DESTINATION, destinations),
            *[(self._cost_heading, 20)] * (not rules_only),
            *(
                (self._measured(heading), 13)
                for heading in (wording.MINIMUM, wording.MAXIMUM, wording.ACTUAL)
            ),
        ]
        writer = self.start(wording.RULES_SHEET if rules_only else wording.COST_SHEET, columns)
        writer.sheet.auto_filter.ref = (
            f"A{FIRST_ROW - 1}:{column_letters(len(columns) - 1)}{FIRST_ROW - 1 + count}"
        )
        return writer

    def _route_rows(
        self, pen: Pen, plans: Sequence[Plan], cells: Sequence[Iterable[Cell]], rules_only: bool, job: Job
    ) -> Iterator[list[str]]:
        tariff_places = max(plan.tariffs.places for plan in plans)
        closed, blank = pen.text(wording.CLOSED.say(self._language), RIGHT), pen.number(None, None)

        def figure(value: Decimal | None) -> str:
            return blank if value is None else pen.number(value, places_of(value))

        for done, (month, plan, own) in enumerate(zip(self._months, plans, cells, strict=True)):
            warehouses, destinations = ([pen.text(label) for label in labels] for labels in labels_of(plan))
            leading = [self._leading(pen, row + 1, month) for row in range(plan.shape[0])]
            for cell in own:
                job.report(SAVING, (done + cell[0] / plan.shape[0]) / len(plans))
                row = [*leading[cell[0]], warehouses[cell[0]], destinations[cell[1]]]
                if not rules_only:
                    row.append(
                        closed
                        if (tariff := plan.tariffs[cell]) is None
                        else pen.number(tariff, tariff_places)
                    )
                limit = plan.limits.get(cell)
                least = limit.minimum if limit and (limit.minimum or limit.maximum is None) else None
                yield [
                    *row,
                    figure(least),
                    figure(limit.maximum if limit else None),
                    figure(plan.actual.get(cell)),
                ]

    def tableau(self, plan: Plan, month: str, report: Callable[[float], None]) -> Body:
        turned = plan.shape[1] >= _SHEET_COLUMNS
        down, across = labels_of(plan)[:: -1 if turned else 1]
        _require_room(len(down))
        corner = " \\ ".join(
            side.say(self._language)
            for side in (wording.WAREHOUSE, wording.DESTINATION)[:: -1 if turned else 1]
        )
        writer = self.start(
            wording.COST_SHEET, [(corner, width_for(down, 24)), *[("", 13)] * len(across)], tableau_of=month
        )
        pen, tariffs = Pen(writer), plan.tariffs
        closed = pen.text(wording.CLOSED.say(self._language), RIGHT)
        known: dict[int, str] = {}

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
                yield [
                    pen.text(label),
                    *[closed if gone else known.get(count) or cell(count) for count, gone in pairs],
                ]

        return Body(writer, rows_as_xml(rows(), FIRST_ROW - 1))

    @property
    def _cost_heading(self) -> str:
        units = self._units
        label = units.tariff_label if units.currency or not units.tariff_per else f"per {units.tariff_per}"
        return wording.COST.say(self._language) + (f" ({label})" if label else "")

    def _measured(self, heading: Text) -> str:
        return heading.say(self._language) + (
            f" ({_MASS_HEADINGS[self._units.amount]})" if self._units.amount else ""
        )

    def _name_column(self, heading: Text, names: Iterable[str]) -> tuple[str, int]:
        return heading.say(self._language), width_for(names, 20)

    def _leading_columns(self) -> list[tuple[str, int]]:
        month = wording.MONTH.say(self._language), width_for(self._months)
        return [(wording.NUMBER.say(self._language), 7), *[month] * self._by_month]

    def _leading(self, pen: Pen, number: int, month: str) -> list[str]:
        return [pen.number(number, None, CENTRED), *[pen.text(month)] * self._by_month]


def labels_of(plan: Plan) -> list[list[str]]:
    return [wording.labels_for(line.name for line in lines) for lines in (plan.warehouses, plan.destinations)]


def _places(values: Iterable[Any]) -> int | None:
    """None for a column with nothing in it yet."""
    return max((places_of(value) for value in values if value), default=None)


def _require_room(rows: int) -> None:
    if rows + FIRST_ROW > _SHEET_ROWS:
        raise SaveError(
            Text(
                "The plans need more rows than one sheet of a workbook can hold.",
                "Rencana ini memerlukan lebih banyak baris daripada daya tampung satu lembar Excel.",
            )
        )
