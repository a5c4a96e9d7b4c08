"""Which month a table, a column or a row belongs to."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from core.months import Month, has_full_month, month_in, month_of, year_in
from core.workbook.grid import Indexes
from core.workbook.layouts.parts import Cells, Names, Part, Period, names_in
from core.workbook.layouts.table import Column, Table
from core.workbook.layouts.view import Look, is_value
from core.workbook.layouts.vocabulary import Role, meaning

_PART_OF_A_YEAR = re.compile(
    r"(tw|triwulan|kuartal|quarter|semester|week)[ .-]*(\d\d?|i{1,3}|iv)( \d{4})?", re.I
)


def period_named(text: str) -> Period | None:
    month = month_of(text)
    return month and Period(
        text if any(c.isalpha() for c in text) and ":" not in text else month.name(), month
    )


def period_mentioned(texts: Iterable[str]) -> Period | None:
    for text in texts:
        if (month := month_in(text)) and (has_full_month(text) or meaning(text).pure or month_of(text)):
            return period_named(text) or Period(month.name(), month)
    return None


def period_of_table(table: Table, *, several: bool) -> Period | None:
    """A sheet copied for next month often keeps last month's title, so its name counts first.

    Unless `several` tables on the sheet are told apart by their titles.
    """
    titled, named = period_mentioned(table.captions[:-1]), period_mentioned(table.captions[-1:])
    if titled and (several or not named or not table.view.sheet.name):
        return titled
    return named or period_mentioned(note for note in table.notes if not several and _dates_the_sheet(note))


def _dates_the_sheet(note: str) -> bool:
    """Not "Medan, 5 Februari 2023" over a signature, nor the day from which tariffs apply."""
    return bool(month_of(note)) or (meaning(note).pure and meaning(note).role is not Role.COST)


def period_of_column(column: Column) -> Period | None:
    if column.is_place:
        return None
    if _PART_OF_A_YEAR.fullmatch(column.heading):
        return Period(column.heading)
    if column.meaning.pure and column.role and (period := period_mentioned([column.heading])):
        return period
    return period_named(column.heading) or (period_named(column.above) if column.meaning.pure else None)


def split_by_period(table: Table) -> tuple[list[tuple[Period | None, Indexes]], list[Column]]:
    """The table's rows for each value of its Bulan column, and the columns that said so."""
    looks = table.view.looks
    for column in (column for column in table.columns if column.holds_names):
        cells = looks[table.rows, column.index]
        titled = column.role is Role.PERIOD and column.meaning.pure
        if titled or (cells == Look.MONTH).sum() * 10 > (cells != Look.BLANK).sum() * 8:
            labels = names_in(Cells.line(table.view, table.rows, column.index))
            labels.index[cells == Look.TOTAL] = -1
            if labels.texts and (titled or _names_repeat(table, column)):
                years = next((c for c in table.columns if c.role is Role.YEAR and c.meaning.pure), None)
                return _grouped(table, labels.filled_down(), years), [column, *filter(None, [years])]
    return _sections(table), []


def _names_repeat(table: Table, dated: Column) -> bool:
    """Dates that only say when each row was counted do not make several plans."""
    others = [column.index for column in table.columns if column.holds_names and column is not dated]
    if not others:
        return True
    rows = table.view.sheet.values[table.rows[:5000, None], others]
    return len(np.unique(rows, axis=0)) < len(rows) or bool(
        (table.view.looks[table.rows, dated.index] == 0).any()
    )


def _grouped(table: Table, labels: Names, year_column: Column | None) -> list[tuple[Period | None, Indexes]]:
    years = np.zeros(len(table.rows), np.intp)
    if year_column:
        typed = names_in(Cells.line(table.view, table.rows, year_column.index))
        known = np.array([year_in(text) or 0 for text in typed.texts] + [0])
        typed.index[known[typed.index] == 0] = -1
        years = known[typed.filled_down().index]
    keys = labels.index * 10_000 + years
    order = np.argsort(keys, kind="stable")
    groups: dict[object, tuple[Period | None, Indexes]] = {}
    for entries in sorted(
        np.split(order, np.flatnonzero(np.diff(keys[order])) + 1), key=lambda found: int(found[0])
    ):
        label = int(labels.index[entries[0]])
        period = _labelled(labels.texts[label], int(years[entries[0]])) if label >= 0 else None
        key = period and (period.month or period.name)
        period, earlier = groups.get(key, (period, entries[:0]))
        groups[key] = period, np.sort(np.concatenate([earlier, table.rows[entries]]))
    return list(groups.values())


def _labelled(text: str, year: int) -> Period:
    numbered = text.isascii() and text.isdigit() and len(text) <= 2 and 1 <= int(text) <= 12
    period = (
        Period(Month(int(text)).name(), Month(int(text))) if numbered else period_named(text) or Period(text)
    )
    return in_year(period, year) if year else period


def in_year(period: Period, year: int) -> Period:
    if period.month and period.month.year:
        return period
    return Period(f"{period.name} {year}", period.month and Month(period.month.number, year))


def _sections(table: Table) -> list[tuple[Period | None, Indexes]]:
    """Rows that hold only a month's name, with that month's rows under them."""
    if len(table.rows) * len(table.columns) > 1 << 20:
        return [(None, table.rows)]
    looks = table.view.looks[table.rows[:, None], [column.index for column in table.columns]]
    alone = (looks == Look.MONTH).any(axis=1) & ((looks != Look.BLANK).sum(axis=1) == 1)
    if not (alone[:-1] & is_value(looks[1:]).any(axis=1)).any():
        return [(None, table.rows)]
    sections: list[tuple[Period | None, Indexes]] = []
    for entries in np.split(np.arange(len(alone)), np.flatnonzero(alone)):
        if len(entries) and alone[entries[0]]:
            column = table.columns[int(looks[entries[0]].argmax())]
            period = period_named(table.view.text(int(table.rows[entries[0]]), column.index))
            sections.append((period, table.rows[entries[1:]]))
        else:
            sections.append((None, table.rows[entries]))
    return [(period, rows) for period, rows in sections if len(rows)]


def calendar_order(periods: Sequence[Period | None]) -> list[int]:
    """Positions in the order of the calendar; as given if they already run on, as October to March does."""
    months = [period.month for period in periods if period and period.month]
    given = list(range(len(periods)))
    if len(months) < max(2, len(periods)):
        return given
    if all(month.year for month in months):
        return sorted(given, key=lambda at: (months[at].year, months[at].number))
    steps = {(later.number - month.number) % 12 for month, later in pairwise(months)}
    return given if steps == {1} else sorted(given, key=lambda at: months[at].number)


def distinct_periods(parts: Sequence[Part]) -> list[Period]:
    """One for each month that the parts name, with its year if any of them gives it."""
    named = dict.fromkeys(filter(None, (part.period for part in parts)))
    periods: list[Period] = []
    for period in sorted(named, key=lambda period: not (period.month and period.month.year)):
        if not any(map(period.agrees_with, periods)):
            periods.append(period)
    return periods
