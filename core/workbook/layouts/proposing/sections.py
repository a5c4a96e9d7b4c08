"""The rows of a table that belong together: one month, one commodity, or one kind of figure."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from core.months import Month, month_of, year_in
from core.pattern import lazy_pattern
from core.workbook.grid import Indexes
from core.workbook.layouts.parts import Cells, Names, Period, Said, names_in
from core.workbook.layouts.periods import in_year, period_named
from core.workbook.layouts.table import Column, Table, indexes_of
from core.workbook.layouts.view import Look, View, is_value
from core.workbook.layouts.vocabulary import (
    GRID_ROLES,
    MARGIN_ROLES,
    ROUTE_RULES,
    Role,
    Side,
    commodity_in,
    is_sentence,
    meaning,
)

ROLE_OF_SIDE = {Side.ORIGIN: Role.STOCK, Side.DESTINATION: Role.DEMAND}
_ENUMERATOR = lazy_pattern(r"^(\d|[A-Z]|[IVX]+)[.)] ")
_MOST_KINDS = 5
_MOST_PERIODS = 60
_ROWS_SAMPLED = 5000


@dataclass(eq=False, repr=False)
class Section:
    table: Table
    entries: Indexes
    """Among the table's rows."""
    period: Period | None
    commodity: str = ""
    kind: Role | None = None
    """What a column such as Jenis says that these rows hold."""
    dividers: tuple[Column, ...] = ()
    """The columns that set it apart."""
    known: dict[Column, Names] = field(default_factory=dict)
    """Each column's names over the whole table, shared by its sections."""

    @property
    def view(self) -> View:
        return self.table.view

    @cached_property
    def rows(self) -> Indexes:
        return self.table.rows[self.entries]

    @cached_property
    def columns(self) -> list[Column]:
        return [column for column in self.table.columns if column not in self.dividers]

    def cells(self, column: Column) -> Cells:
        return Cells.line(self.view, self.rows, column.index)

    def whole_column(self, column: Column) -> Names:
        if column not in self.known:
            is_code = not column.holds_names or bool(column.meaning.groups & {"code", "ordinal"})
            self.known[column] = names_in(
                Cells.line(self.view, self.table.rows, column.index), is_code=is_code
            )
        return self.known[column]

    def names(self, column: Column) -> Names:
        """A name that stands outside the months or kinds is often written once for all of them."""
        names = self.whole_column(column)
        if any(divider.index > column.index for divider in self.dividers) and column.holds_names:
            names = names.filled_down()
        return names if len(self.entries) == len(self.table.rows) else names.only(self.entries)

    def could_name(self, column: Column) -> bool:
        """Whether its cells could be places, which may go by numbers."""
        sense = column.meaning
        if column.holds_names:
            # The warehouse that served each place last month is no name for the figures after it.
            is_past = meaning(column.above).role is Role.ACTUAL and column is not self.columns[0]
            is_mark = column.is_plainly(Role.TRANSIT) and column is not self.columns[0]
            return not (column.is_plainly(Role.REMARK, Role.OTHER_RULE) or is_mark or is_past)
        is_end = sense.heads_names and bool(sense.sides or "code" in sense.groups)
        leads = not any(c.holds_names for c in self.columns[:3]) and column is self.columns[0]
        before_figures = all(c.holds_names or c.meaning.pure or not c.heading for c in self._before(column))
        is_headed = sense.heads_names or sense.role is Role.ORDINAL or len(sense.sides) == 2
        # The corner may say "Biaya", over places that go by numbers.
        is_headed |= (
            sense.pure
            and sense.role is Role.COST
            and len(self.columns) > 3
            and not all(c.meaning.pure for c in self.columns)
            and all(c.meaning.groups & {"code", "ordinal"} for c in self._before(column))
        )
        is_unheaded = not column.heading and (self.table.header is not None or leads)
        if not (is_end or (before_figures and (is_headed or is_unheaded or leads))) or len(self.columns) < 2:
            return False
        return not (self.view.numbers(self.rows[:_ROWS_SAMPLED], column.index, "en") % 1).any()

    def _before(self, column: Column) -> list[Column]:
        return [other for other in self.columns[:6] if other.index < column.index]

    def label(self, row: int) -> str:
        """The words that say what a row holds: its own, or else a title just above it."""
        span = np.arange(self.columns[0].index, self.columns[-1].index + 1)
        edges = np.setdiff1d(np.append(span[:8], span[-2:]), indexes_of(self.dividers))
        texts = [
            self.view.text(row, index) for index in edges[self.view.looks[row, edges] >= Look.WORD].tolist()
        ]
        if (
            not texts
            and row
            and not is_value(self.view.looks[row - 1, edges]).any()
            and row - 1 != self.table.header
        ):
            above = edges[self.view.looks[row - 1, edges] >= Look.WORD]
            texts = [self.view.text(row - 1, index) for index in above.tolist()][: len(above) == 1]
        return max(texts, key=lambda text: (meaning(text).role in MARGIN_ROLES, len(text) > 2), default="")

    def titled(self, roles: Collection[Role]) -> tuple[Role | None, Said, str]:
        """The nearest title that says one of these, and its words."""
        if self.kind in roles:
            return self.kind, Said.HEADING, ""
        titles = [title for title in self.table.captions if meaning(title).role in roles]
        titles.sort(key=is_sentence)
        # "Tarif dalam Rp/kg" may stand on every sheet, also under the title "Realisasi".
        if len(titles) > 1 and "unit" in meaning(titles[0]).groups:
            titles.sort(key=lambda title: meaning(title).role not in ROUTE_RULES)
        return (meaning(titles[0]).role, Said.TITLE, titles[0]) if titles else (None, Said.NOTHING, "")

    def commodity_of(self, *headings: str) -> str:
        """The sheet's name comes before its titles, which may be a letterhead that always says Beras."""
        texts = (*headings, *self.table.captions[::-1][:1], *self.table.captions[:-1])
        return self.commodity or next(filter(None, map(commodity_in, texts)), "")

    def around(self, *nearest: str) -> list[str]:
        """The texts that may state a unit, nearest first."""
        return [*filter(None, nearest), *self.table.captions, *self.table.notes]


def sections_of(table: Table, period: Period | None) -> list[Section]:
    sections = [Section(table, np.arange(len(table.rows)), period)]
    for divide in (_by_month, _by_subheading, _by_commodity, _by_kind):
        sections = [part for section in sections for part in list(divide(section)) or [section]]
    return sections


def _divided(section: Section, column: Column, keys: Indexes, *more: Column) -> Iterator[tuple[int, Section]]:
    """In order of appearance."""
    order = np.argsort(keys, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(keys[order])) + 1)
    for own in sorted(groups, key=lambda entries: int(entries[0])):
        yield (
            int(keys[own[0]]),
            replace(section, entries=section.entries[own], dividers=(*section.dividers, column, *more)),
        )


def _labels(section: Section, column: Column) -> Names:
    """A label that is written once holds for the rows under it, and through their totals."""
    labels = section.whole_column(column)
    index = np.where(labels.cells.looks == Look.TOTAL, -1, labels.index)
    index[labels.cells.looks == Look.BROKEN] = len(labels.texts)
    return Names([*labels.texts, ""], index, labels.cells).filled_down().only(section.entries)


def _by_month(section: Section) -> Iterator[Section]:
    column = next((column for column in section.columns[:12] if _tells_months(section, column)), None)
    if column is None:
        return
    labels, years, dividers = _labels(section, column), np.zeros(len(section.entries), np.intp), []
    for other in (other for other in section.columns[:12] if other.is_plainly(Role.YEAR)):
        typed, dividers = _labels(section, other), [other]
        years = np.array([*(year_in(text) or 0 for text in typed.texts), 0])[typed.index]
    numbered = all(
        text.isascii() and text.isdigit() and 1 <= int(text[:3]) <= 12 for text in filter(None, labels.texts)
    )
    numbered &= "scenario" not in column.heading.lower() and "skenario" not in column.heading.lower()
    periods: dict[object, Period | None] = {}
    keys = np.zeros(len(years), np.intp)
    for label, year in dict.fromkeys(zip(labels.index.tolist(), years.tolist(), strict=True)):
        period = (
            _period(labels.texts[label], column, year, numbered=numbered)
            if label >= 0 and labels.texts[label]
            else None
        )
        key = period and (period.month or period.name)
        periods.setdefault(key, period)
        keys[(labels.index == label) & (years == year)] = list(periods).index(key)
    for at, part in _divided(section, column, keys, *dividers):
        yield replace(part, period=list(periods.values())[at])


def _period(text: str, column: Column, year: int, *, numbered: bool) -> Period:
    if numbered:
        period = Period(Month(int(text)).name(), Month(int(text)))
    else:
        period = period_named(text) or Period(f"{column.heading} {text}" if text.isdigit() else text)
    return in_year(period, year) if year else period


def _tells_months(section: Section, column: Column) -> bool:
    looks = section.cells(column).looks
    if len(section.columns) < 2 or not looks.any():
        return False
    if column.is_plainly(Role.PERIOD):
        figures = section.cells(column).figures
        return column is section.columns[0] or bool(
            figures.max() <= _MOST_PERIODS or month_of(section.cells(column).text(0))
        )
    # Dates that only say when each row was counted do not make several plans.
    dated = column.holds_names and (looks == Look.MONTH).sum() * 10 > np.count_nonzero(looks) * 8
    return (
        bool(dated)
        and len(section.whole_column(column).texts) > 1
        and (_others_repeat(section, column) or not looks.all())
    )


def _others_repeat(section: Section, column: Column) -> bool:
    others = [
        other.index
        for other in section.columns
        if (other.holds_names or other.meaning.heads_names) and other is not column
    ]
    rows = section.view.sheet.values[section.rows[:_ROWS_SAMPLED, None], others]
    return not others or len(np.unique(rows, axis=0)) < len(rows)


def _by_subheading(section: Section) -> Iterator[Section]:
    """Rows that hold only a month, a commodity or "Persediaan", with its rows under them."""
    if len(section.rows) > _ROWS_SAMPLED or section.dividers:
        return
    looks = section.view.looks[section.rows[:, None], indexes_of(section.columns[:12])]
    alone = np.flatnonzero(~is_value(looks[:, 1:]).any(axis=1) & ((looks[:, 1:] > 0).sum(axis=1) <= 1))
    texts = {at: section.label(int(section.rows[at])) for at in alone.tolist()}
    ways: tuple[tuple[str, Callable[[str], Any], int], ...] = (
        ("period", period_named, 2),
        ("kind", _margin_kind, 1),
        ("commodity", commodity_in, 2),
    )
    for name, read, fewest in ways:
        heads = [at for at, text in texts.items() if read(text) and at + 1 < len(looks)]
        if len(heads) >= fewest:
            for entries in np.split(np.arange(len(looks)), heads):
                part = (
                    replace(section, entries=section.entries[entries[entries[0] in heads :]])
                    if len(entries)
                    else None
                )
                if part and len(part.entries):
                    yield replace(part, **{name: read(texts[entries[0]])}) if entries[0] in heads else part
            return


def _margin_kind(text: str) -> Role | None:
    return role if (role := _kind(_ENUMERATOR.sub("", text))) in MARGIN_ROLES else None


def _by_commodity(section: Section) -> Iterator[Section]:
    for column in section.columns[:12]:
        if not column.holds_names or column.meaning.sides or len(section.columns) < 2:
            continue
        texts = section.whole_column(column).texts
        is_headed = column.is_plainly(Role.COMMODITY) or column.heading.lower().startswith("jenis b")
        if is_headed or (len(texts) > 1 and all(map(commodity_in, texts[:_MOST_KINDS]))):
            labels = _labels(section, column)
            for label, part in _divided(section, column, labels.index):
                yield replace(part, commodity=labels.texts[label] if label >= 0 else "")
            return


def _by_kind(section: Section) -> Iterator[Section]:
    """One list of both warehouses and destinations, or a row of tariffs and one of shipments for each."""
    worded = [column for column in section.columns[:12] if column.holds_names]
    for column in worded if len(worded) > 1 else []:
        if not 1 < len(section.whole_column(column).texts) <= _MOST_KINDS:
            continue
        labels = _labels(section, column)
        roles = list(map(_kind, labels.texts))
        known = [role for role in roles if role]
        repeats = len(section.entries) > len(roles) or column.is_plainly(Role.REMARK)
        if len(set(known)) == len(known) > 1 and len(known) + 1 >= len(roles) and repeats:
            for label, part in _divided(section, column, labels.index):
                yield replace(part, kind=roles[label] if label >= 0 else None)
            return


def _kind(text: str) -> Role | None:
    sense = meaning(text)
    if sense.pure and sense.role in (*MARGIN_ROLES, *GRID_ROLES):
        return sense.role
    return ROLE_OF_SIDE[sense.side] if sense.pure and sense.side else None
