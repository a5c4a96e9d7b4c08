"""One period's rows of a table, sorted into somebody's rows and columns, margins, and totals."""

import re
from collections.abc import Collection, Sequence
from functools import cached_property

import numpy as np

from core.text import LANGUAGES
from core.workbook.grid import Indexes, Mask
from core.workbook.layouts.parts import Cells, Names, Period, names_in
from core.workbook.layouts.periods import period_of_column
from core.workbook.layouts.stated_units import StatedUnits, amount_units, tariff_units
from core.workbook.layouts.table import Column, Table, indexes_of
from core.workbook.layouts.view import Look, is_value
from core.workbook.layouts.vocabulary import AMOUNT_ROLES, MARGIN_ROLES, ROUTE_RULES, Meaning, Role, meaning

_STARTS_LIKE_A_TOTAL = re.compile(r"(sub[ -]?|grand )?(total|jumlah|jml)\b", re.I)
_SPEAKS_OF_UNITS = re.compile(r"\b(dalam|in|satuan)\b", re.I)
_MOST_ROWS_READ_ONE_BY_ONE = 20_000
_MOST_NAME_COLUMNS = 4
_MOST_COLUMNS_OF_A_LIST = 4


class Section:
    def __init__(self, table: Table, rows: Indexes, columns: list[Column], period: Period | None) -> None:
        self.table, self.view, self.period = table, table.view, period
        self.is_whole_table = len(rows) == len(table.rows)
        self.worded = [column for column in columns if column.holds_names]
        self.labels = [c for c in self.worded if not c.is_plainly(Role.REMARK, Role.YEAR, Role.OTHER_RULE)]
        """The columns that may hold names."""
        self.values = [c for c in columns if not c.holds_names and not c.is_plainly(Role.ORDINAL)]
        self.margins: dict[int, str] = {}
        """The label of each row of stock, demand or a rule on either."""
        self.totals: list[int] = []
        # "Total" is as often typed in the column of row numbers as under the names.
        self._leading = [c.index for c in columns if c.holds_names or c.is_plainly(Role.ORDINAL)]
        self._filled = is_value(self.view.looks[rows][:, indexes_of(self.values)])
        self.rows = self._sort_rows(rows)
        """Somebody's rows."""
        self.amount_columns = self._find_amount_columns()
        """The columns that say they hold stock, demand or a rule on either."""

    def label(self, row: int) -> str:
        worded = (index for index in self._leading if self.view.looks[row, index] >= Look.MARK)
        return " ".join(self.view.text(row, index) for index in worded)

    def forget_amounts_in(self, index: int) -> None:
        self.amount_columns = {c: sense for c, sense in self.amount_columns.items() if c.index != index}

    @property
    def has_margin_row(self) -> bool:
        return any(meaning(label).role in MARGIN_ROLES for label in self.margins.values())

    def titles(self, *nearest: str) -> list[str]:
        """Whatever may say what the table holds, nearest first."""
        return [*nearest, *(column.heading for column in self.labels), *self.table.captions]

    def title_for(self, roles: Collection[Role]) -> str:
        """The nearest title that gives it one of these roles. Instructions only count for want of a title."""
        titles = sorted(self.titles(), key=lambda text: text.endswith(".") and len(text.split()) > 5)
        return next((text for text in titles if meaning(text).role in roles), "")

    def tariff_units(self, *nearest: str) -> StatedUnits:
        return tariff_units([*self.titles(*nearest), *self._notes])

    def amount_units(self, *nearest: str) -> StatedUnits:
        return amount_units([*self.titles(*nearest), *filter(_may_state_units, self._notes)])

    def names(self, labels: Sequence[Column], rows: Indexes) -> list[Names]:
        """The most telling column first: the one with most distinct names, and names before codes."""
        found = []
        for column in sorted(labels[:_MOST_NAME_COLUMNS], key=lambda column: not column.meaning.sides):
            cells = Cells.line(self.view, rows, column.index)
            found.append(names_in(cells, is_code="code" in column.meaning.groups))
        return sorted((names for names in found if names.texts), key=_least_telling)

    @cached_property
    def named_columns(self) -> list[Column]:
        """The columns headed by somebody's name."""
        rows = np.append(self.rows, list(self.margins)).astype(np.intp)
        # A column of words among the tariffs is to be reported cell by cell, not passed over.
        spoilt = [
            column
            for column in self.labels[1:]
            if column.index > self.values[0].index
            and (self.view.looks[rows, column.index] == Look.NUMBER).any()
        ]
        candidates = sorted([*self.values, *spoilt], key=lambda column: column.index)
        named = [column for column in candidates if column not in self.amount_columns and _is_named(column)]
        if self.has_margin_row and self.amount_columns:
            # Workings such as penalties stand beyond the margin, with nothing in the other margin.
            edge, margins = max(column.index for column in self.amount_columns), list(self.margins)
            inside = [column for column in named if column.index < edge]
            named = inside + [
                c for c in named[len(inside) :] if not inside or self.view.looks[margins, c.index].any()
            ]
        named = [column for column in named if not self._sums_the_others(column, named)]
        while named and not self.view.looks[self.table.rows, named[-1].index].any():
            named.pop()
        return named

    @cached_property
    def column_names(self) -> list[Names]:
        """Their headings, and the line above if that has a code or a name for each."""
        columns = self.named_columns
        rows, indexes = np.array([column.heading_row for column in columns], np.intp), indexes_of(columns)
        found = [names_in(Cells.line(self.view, rows, indexes))]
        if len({column.above for column in columns} - {""}) == len(columns) > 1:
            found.append(names_in(Cells.line(self.view, rows - 1, indexes)))
        return sorted(found, key=_least_telling)

    @property
    def _notes(self) -> list[str]:
        """Without those on a total, whose unit need not be the table's."""
        return [note for note in self.table.notes if "total" not in meaning(note).groups]

    def _sums_the_others(self, column: Column, named: list[Column]) -> bool:
        if len(named) < 3 or not _STARTS_LIKE_A_TOTAL.match(column.heading):
            return False
        rows, others = self.rows[:8], indexes_of([other for other in named if other is not column])
        own = self.view.numbers(rows, column.index, "en")
        return not own.any() or np.allclose(
            self.view.numbers(rows[:, None], others, "en").sum(axis=1), own, 1e-9
        )

    def _sort_rows(self, rows: Indexes) -> Indexes:
        looks = self.view.looks[rows[:, None], indexes_of(self.labels)]
        named = ((looks != Look.BLANK) & (looks < Look.TOTAL)).any(axis=1)
        terms = self.view.looks[rows[:, None], np.array(self._leading, np.intp)] >= Look.TOTAL
        kept: Mask = np.ones(len(rows), bool)
        for at in np.flatnonzero(terms.any(axis=1) & ~named).tolist():
            row = int(rows[at])
            label = " ".join(self.view.text(row, self._leading[term]) for term in np.flatnonzero(terms[at]))
            sense = meaning(label)
            if sense.role in AMOUNT_ROLES:
                self.margins[row] = label
            if "total" in sense.groups and sense.role is not Role.COST:
                self.totals.append(row)
            kept[at] = sense.role is None and bool(self._filled[at].any())
        if self.labels and len(rows) <= _MOST_ROWS_READ_ONE_BY_ONE:
            self._set_aside_sums(rows, kept, named)
            self._set_aside_wordy_margin(rows, kept)
        return rows[kept]

    def _set_aside_sums(self, rows: Indexes, kept: Mask, named: Mask) -> None:
        """Total Sumut is a total, and Total Buah a shop, by whether it adds up the rows above."""
        columns, since, filled = indexes_of(self.values), 0, self._filled.any(axis=1)
        for at, row in enumerate(rows.tolist()):
            if kept[at] and filled[at] and (not named[at] or _STARTS_LIKE_A_TOTAL.match(self.label(row))):
                spans = rows[since:at][kept[since:at]], rows[:at][kept[:at]]
                fewest = 1 if named[at] else 2
                if any(
                    self._adds_up(row, span, columns[self._filled[at]])
                    for span in spans
                    if len(span) >= fewest
                ):
                    kept[at] = False
                    self.totals.append(row)
            since = since if kept[at] else at + 1
        self.totals.sort()

    def _adds_up(self, row: int, above: Indexes, columns: Indexes) -> bool:
        numbers, columns = self.view.numbers, columns[:8]
        return any(
            np.allclose(
                numbers(above[:, None], columns, style).sum(axis=0), numbers(row, columns, style), 1e-9
            )
            for style in LANGUAGES
        )

    def _set_aside_wordy_margin(self, rows: Indexes, kept: Mask) -> None:
        if self.has_margin_row or len(self.values) < 2:
            return
        entries = np.flatnonzero(kept & self._filled.any(axis=1))
        labels = [self.label(row) for row in rows[entries].tolist()]
        if (found := _wordy_margin(labels)) is not None:
            self.margins[int(rows[entries[found]])] = labels[found]
            kept[entries[found] : None if found else entries[found] + 1] = False

    def _find_amount_columns(self) -> dict[Column, Meaning]:
        senses = {column: sense_of(column) for column in self.values}
        found = {c: sense for c, sense in senses.items() if sense.pure and sense.role in AMOUNT_ROLES}
        if not any(sense.role in MARGIN_ROLES for sense in found.values()):
            others = [column for column in self.values if not senses[column].pure]
            at = _wordy_margin([c.heading for c in others], anywhere=len(others) <= _MOST_COLUMNS_OF_A_LIST)
            if at is not None:
                found[others[at]] = senses[others[at]]
        if found and not self.margins:
            found |= {
                c: senses[c] for c in self.values[-3:] if senses[c].role in (Role.RESERVE, Role.SERVICE)
            }
        return found


def sense_of(column: Column) -> Meaning:
    """Of both lines of its heading: "Persediaan" over "Januari", or "Stok" over "Minimum"."""
    above = meaning(column.above)
    if column.above and column.role is None and (column.meaning.only_units or period_of_column(column)):
        return above._replace(pure=above.role is not None)
    if above.pure and column.is_plainly(*ROUTE_RULES) and above.role in MARGIN_ROLES:
        return meaning(f"{column.above} {column.heading}")
    return column.meaning


def _is_named(column: Column) -> bool:
    sense = column.meaning
    is_term = sense.pure and (sense.role is not None or (sense.only_units and len(column.heading) > 2))
    return bool(column.heading) and not is_term and not period_of_column(column)


def _least_telling(names: Names) -> tuple[int, bool]:
    return -len(names.texts), names.is_code or all(len(text) <= 3 for text in names.texts)


def _wordy_margin(labels: list[str], *, anywhere: bool = False) -> int | None:
    """Such as "Permintaan (bj)" at an edge. "Demand 1, Demand 2" are names, and so is "Toko Stok Murah"."""
    roles = [None if meaning(label.partition(" ")[0]).sides else meaning(label).role for label in labels]
    lone = [roles.index(role) for role in MARGIN_ROLES if roles.count(role) == 1]
    return max((at for at in lone if anywhere or at in (0, len(labels) - 1)), default=None)


def _may_state_units(note: str) -> bool:
    sense = meaning(note)
    return sense.pure or sense.role in (*MARGIN_ROLES, Role.REMARK) or bool(_SPEAKS_OF_UNITS.search(note))
