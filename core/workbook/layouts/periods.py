"""Which month a table, a column or a row belongs to."""

import re
from bisect import bisect
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

from core.months import Month, has_full_month, month_in, month_of, without_months
from core.pattern import lazy_pattern
from core.workbook.layouts.parts import Part, Period
from core.workbook.layouts.table import Table
from core.workbook.layouts.vocabulary import COSTS, commodity_in, meaning

_PART_OF_A_YEAR = lazy_pattern(
    r"(tw|triwulan|kuartal|quarter|semester|week|wk|minggu|pekan|tahap|periode|period|skenario|scenario)"
    r"( ke)?[ .-]*(\d\d?|i{1,3}|iv)( \d{4})?( \(\w+\))?",
    re.I,
)


_UNIT = lazy_pattern(r"\(.*\)")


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


def periods_of(tables: Sequence[Table]) -> list[Period | None]:
    """Of one sheet's tables. Where each month's title has as many tables under it, it holds for them all."""
    titled = {table.top: own for table in tables if (own := period_mentioned(table.captions[:-1]))}
    several = len({period.month for period in titled.values()}) > 1
    starts = sorted(titled)
    blocks = Counter(
        bisect(starts, top) for top in {table.top for table in tables} if starts and top >= starts[0]
    )
    is_regular = several and len(set(blocks.values())) == 1
    return [
        titled[starts[bisect(starts, table.top) - 1]]
        if is_regular and table.top not in titled and table.top > starts[0]
        else _period_of_table(table, several=several)
        for table in tables
    ]


def _period_of_table(table: Table, *, several: bool) -> Period | None:
    """A sheet copied for next month often keeps last month's title, so its name counts first.

    Unless `several` tables on the sheet are told apart by their titles.
    """
    titled, named = period_mentioned(table.captions[:-1]), period_mentioned(table.captions[-1:])
    if titled and (several or not named or not table.view.sheet.name):
        return titled
    return named or period_mentioned(note for note in table.notes if not several and _dates_the_sheet(note))


def _dates_the_sheet(note: str) -> bool:
    """Not "Medan, 5 Februari 2023" over a signature, nor the day from which tariffs apply."""
    return bool(month_of(note)) or (meaning(note).pure and meaning(note).role not in COSTS)


def period_headed(heading: str, above: str = "") -> Period | None:
    """Of a column or a row: "Mei", "Stok Mei (ton)", "TW II", or Stok under Mei."""
    if _PART_OF_A_YEAR.fullmatch(heading):
        return Period(heading)
    sense = meaning(heading)
    if period := period_named(heading) or (period_mentioned([heading]) if sense.role else None):
        return period
    if month_in(heading) and meaning(without_months(heading)).only_units:
        return period_named(_UNIT.sub("", heading).strip()) or period_mentioned([heading])
    return period_named(above) if above and (sense.pure or commodity_in(heading)) else None


def in_year(period: Period, year: int) -> Period:
    if period.month and period.month.year:
        return period
    return Period(f"{period.name} {year}", period.month and Month(period.month.number, year))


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
