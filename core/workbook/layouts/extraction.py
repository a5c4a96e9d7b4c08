"""Takes a table apart into every list and route table that it could be. Fitting them together decides."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from core.job import Job
from core.text import LANGUAGES
from core.workbook.grid import Indexes, Mask
from core.workbook.layouts.parts import Amounts, Cells, Names, Period, Routes, names_in
from core.workbook.layouts.periods import period_of_column, period_of_table, split_by_period
from core.workbook.layouts.route_lists import route_ends, route_role
from core.workbook.layouts.stated_units import StatedUnits, amount_units, tariff_units
from core.workbook.layouts.table import Column, Table
from core.workbook.layouts.view import Look, is_value
from core.workbook.layouts.vocabulary import AMOUNT_ROLES, ROUTE_RULES, SIDE_OF, Meaning, Role, Side, meaning

GUESSED = -5
"""The preference of a list whose own heading does not say what it is."""
_GRID_ROLES = (Role.COST, Role.DISTANCE, Role.SHIPMENT, *ROUTE_RULES)
_ROLE_OF_SIDE = {Side.ORIGIN: Role.STOCK, Side.DESTINATION: Role.DEMAND}
_STARTS_LIKE_A_TOTAL = re.compile(r"(sub[ -]?|grand )?(total|jumlah|jml)\b", re.I)
_MOST_NAMES = 100_000


def parts_of(tables: list[Table], job: Job) -> list[Amounts | Routes]:
    """From the tables of one sheet."""
    several = len({period_of_table(table, several=True) for table in tables} - {None}) > 1
    parts: list[Amounts | Routes] = []
    for table in tables:
        groups, period_columns = split_by_period(table)
        columns = [column for column in table.columns if column not in period_columns]
        monthly = {period_of_column(column) for column in columns} | {period for period, _ in groups}
        table.by_period = len(monthly - {None}) > 1 or any(period and period.month for period in monthly)
        for period, rows in groups:
            job.check()
            section = _Section(
                table, rows, columns, period or period_of_table(table, several=several), len(groups) > 1
            )
            parts += section.parts()
    return parts


class _Section:
    """The rows of a table that belong to one period."""

    def __init__(
        self, table: Table, rows: Indexes, columns: list[Column], period: Period | None, split: bool
    ) -> None:
        self.table, self.view, self.period, self._split = table, table.view, period, split
        self.worded = [column for column in columns if column.holds_names]
        self.labels = [
            c
            for c in self.worded
            if not (c.meaning.pure and c.role in (Role.REMARK, Role.YEAR, Role.OTHER_RULE))
        ]
        self.values = [
            c for c in columns if not c.holds_names and not (c.meaning.pure and c.role is Role.ORDINAL)
        ]
        self._leading = [
            c.index
            for c in columns
            if (c not in self.values[:1] and c.holds_names)
            or c.role is Role.ORDINAL
            or (c is columns[0] and c not in self.values)
        ]
        self._filled = is_value(self.view.looks[rows[:, None], self._indexes(self.values)])
        self.margins: dict[int, str] = {}
        self.totals: list[int] = []
        self.rows = self._sort_rows(rows)

    def parts(self) -> Iterator[Amounts | Routes]:
        if not self.values:
            return
        ends = route_ends(self.view, self.rows, self.labels) if len(self.rows) else None
        if ends:
            yield from self._route_columns(*ends)
        if len(self.rows) and self.labels:
            yield from self._lists(ends)
        if self.table.header is not None and self._named_columns and not (ends and ends[2]):
            yield from self._rows_as_lists()
            if len(self.rows) and self.labels:
                yield self._grid()

    @staticmethod
    def _indexes(columns: list[Column]) -> Indexes:
        return np.array([column.index for column in columns], np.intp)

    def _sort_rows(self, rows: Indexes) -> Indexes:
        """Sets aside totals, margins and sums; the rows that remain are somebody's."""
        leading = np.array(self._leading, np.intp)
        looks = self.view.looks[rows[:, None], leading]
        named = self.view.looks[rows[:, None], self._indexes(self.labels)]
        named = ((named >= Look.NUMBER) & (named < Look.TOTAL)).any(axis=1)
        kept: Mask = np.ones(len(rows), bool)
        for at in np.flatnonzero((looks >= Look.TOTAL).any(axis=1) & ~named).tolist():
            label = " ".join(
                self.view.text(int(rows[at]), index) for index in leading[looks[at] >= Look.TOTAL].tolist()
            )
            sense = meaning(label)
            if sense.role in AMOUNT_ROLES:
                self.margins[int(rows[at])] = label
            if "total" in sense.groups and sense.role is not Role.COST:
                self.totals.append(int(rows[at]))
            kept[at] = sense.role is None and bool(self._filled[at].any())
        if len(rows) <= 20_000:
            self._set_aside_sums(rows, kept, named)
            self._set_aside_wordy_margin(rows, kept)
        return rows[kept]

    def _label(self, row: int) -> str:
        return " ".join(
            filter(
                None,
                (
                    self.view.text(row, index)
                    for index in self._leading
                    if self.view.looks[row, index] >= Look.MARK
                ),
            )
        )

    def _set_aside_sums(self, rows: Indexes, kept: Mask, named: Mask) -> None:
        """ "Total Sumut" is a total, and "Total Buah" a shop, by whether it adds up the rows above."""
        columns, since = self._indexes(self.values), 0
        for at, row in enumerate(rows.tolist() if self.labels else []):
            if (
                kept[at]
                and (not named[at] or _STARTS_LIKE_A_TOTAL.match(self._label(row)))
                and self._filled[at].any()
            ):
                spans = (rows[since:at][kept[since:at]], rows[:at][kept[:at]])
                if any(
                    len(above) > (not named[at]) and self._adds_up(row, above, columns[self._filled[at]])
                    for above in spans
                ):
                    kept[at] = False
                    self.totals.append(row)
            since = since if kept[at] else at + 1
        self.totals.sort()

    def _adds_up(self, row: int, above: Indexes, columns: Indexes) -> bool:
        return any(
            np.allclose(
                self.view.numbers(above[:, None], columns, style).sum(axis=0),
                self.view.numbers(row, columns, style),
                rtol=1e-9,
            )
            for style in LANGUAGES
        )

    def _set_aside_wordy_margin(self, rows: Indexes, kept: Mask) -> None:
        """Such as "Permintaan (bj)" in the last row; but "Demand 1, Demand 2" are names."""
        if (
            any(meaning(label).role in (Role.STOCK, Role.DEMAND) for label in self.margins.values())
            or len(self.values) < 2
        ):
            return
        entries = np.flatnonzero(kept & self._filled.any(axis=1))
        labels = [self._label(row) for row in rows[entries].tolist()]
        if (found := _lone_at_an_edge(labels)) is not None:
            kept[entries[found]] = False
            self.margins[int(rows[entries[found]])] = labels[found]
            if found:
                kept[entries[found] :] = False

    @cached_property
    def _amount_columns(self) -> dict[Column, Meaning]:
        """The columns that say they hold stock, demand or a rule on either."""
        senses = {column: self._sense(column) for column in self.values}
        found = {c: sense for c, sense in senses.items() if sense.pure and sense.role in AMOUNT_ROLES}
        if not any(sense.role in (Role.STOCK, Role.DEMAND) for sense in found.values()):
            others = [column for column in self.values if not senses[column].pure]
            at = _lone_at_an_edge([column.heading for column in others], anywhere=len(others) <= 4)
            found |= {} if at is None else {others[at]: senses[others[at]]}
        last_rules = {
            c: senses[c] for c in self.values[-3:] if senses[c].role in (Role.RESERVE, Role.SERVICE)
        }
        return found | (last_rules if found and not self.margins else {})

    @staticmethod
    def _sense(column: Column) -> Meaning:
        if column.above and column.role is None and (column.meaning.only_units or period_of_column(column)):
            return meaning(column.above)._replace(pure=meaning(column.above).role is not None)
        if column.above and column.meaning.pure and column.role in ROUTE_RULES and meaning(column.above).pure:
            return meaning(f"{column.above} {column.heading}")
        return column.meaning

    @cached_property
    def _named_columns(self) -> list[Column]:
        """The columns headed by somebody's name."""
        candidates = [*self.values, *(c for c in self.labels[1:] if self._is_fault_ridden(c))]
        named = [
            column
            for column in sorted(candidates, key=lambda column: column.index)
            if column.heading
            and column not in self._amount_columns
            and not (
                column.meaning.pure
                and (column.role or (column.meaning.only_units and len(column.heading) > 2))
            )
            and not period_of_column(column)
        ]
        rows = np.append(self.rows, list(self.margins)).astype(np.intp)
        while named and not self.view.looks[rows, named[-1].index].any():
            named.pop()
        return named

    def _is_fault_ridden(self, column: Column) -> bool:
        """A column of words among the tariffs: its cells are to be reported, not passed over."""
        rows = np.append(self.rows, list(self.margins)).astype(np.intp)
        return column.index > self.values[0].index and bool(
            (self.view.looks[rows, column.index] == Look.NUMBER).any()
        )

    def _around(self, *nearest: str) -> list[str]:
        return [*nearest, *(column.heading for column in self.labels), *self.table.captions]

    def _said(self, roles: Collection[Role]) -> str:
        """The nearest title that says which of these the table holds."""
        titles = [*self._around(), *([self.view.sheet.file.stem] if self.view.sheet.separator else [])]
        return next((text for text in titles if meaning(text).role in roles), "")

    def _units(self, role: Role | None, *nearest: str) -> StatedUnits:
        notes = [note for note in self.table.notes if "total" not in meaning(note).groups]
        if role in (Role.COST, Role.DISTANCE, Role.SHIPMENT, None):
            return tariff_units([*self._around(*nearest), *notes])
        return amount_units([*self._around(*nearest), *(note for note in notes if _speaks_of_units(note))])

    def _names(self, labels: list[Column], rows: Indexes) -> list[Names]:
        """The most telling column first: the one with most distinct names, and names before codes."""
        found = [
            (names_in(Cells.line(self.view, rows, c.index), is_code="code" in c.meaning.groups), c)
            for c in labels[:4]
        ]
        found.sort(
            key=lambda pair: (
                -len(pair[0].texts),
                pair[0].is_code or all(len(text) <= 3 for text in pair[0].texts),
                not pair[1].meaning.sides,
            )
        )
        return [names for names, _ in found if names.texts and len(names.texts) <= _MOST_NAMES]

    def _route_columns(self, first: Names, second: Names, side: Side | None) -> Iterator[Routes]:
        real = (first.index >= 0) & (second.index >= 0) | is_value(
            self.view.looks[self.rows[:, None], self._indexes(self.values)]
        ).any(axis=1)
        first, second, rows = first.only(real), second.only(real), self.rows[real]
        for column in self.values if len(rows) else []:
            cells = Cells.line(self.view, rows, column.index)
            sense = self._sense(column)
            role = route_role(sense, column.heading, cells, first if side is not Side.DESTINATION else second)
            if role is None and (
                len(self.values) == 1 or period_of_column(column) or column.meaning.only_units
            ):
                role = meaning(self._said(_GRID_ROLES)).role
            if role in (*_GRID_ROLES, None):
                units = self._units(role, column.heading, column.above)
                yield Routes(
                    self.table,
                    role,
                    cells,
                    column.heading,
                    units,
                    period_of_column(column) or self.period,
                    [first],
                    [second],
                    side,
                )
            if role is Role.MAXIMUM:
                self._amount_columns.pop(column, None)

    def _lists(self, ends: tuple[Names, Names, Side | None] | None) -> Iterator[Amounts]:
        if not ends and (typed := self._rows_by_type()):
            column = next(iter(self._amount_columns or self.values[-1:]))
            for role, rows in typed.items():
                yield from self._list(
                    column,
                    role,
                    0,
                    self._names(
                        [
                            c
                            for c in self.labels
                            if c.role is None and self.view.looks[rows[0], c.index] != Look.TERM
                        ],
                        rows,
                    ),
                    rows,
                )
            return
        known: dict[tuple[int, ...], list[Names]] = {}
        for column, role, preference in self._list_columns(routed=bool(ends and ends[2])):
            if ends and ends[2] and role:
                names = [ends[0] if SIDE_OF[role] is ends[2] else ends[1]]
            else:
                labels = self._labels_for(column, role)
                key = tuple(label.index for label in labels)
                names = known[key] = known.get(key) or self._names(labels, self.rows)
            yield from self._list(column, role, preference, names, self.rows, repeats=bool(ends and ends[2]))

    def _list(
        self,
        column: Column,
        role: Role | None,
        preference: int,
        names: list[Names],
        rows: Indexes,
        *,
        repeats: bool = False,
    ) -> Iterator[Amounts]:
        if names:
            totals = [
                row
                for row in self.totals
                if row not in self.margins or meaning(self.margins[row]).role is role
            ]
            yield Amounts(
                self.table, role, Cells.line(self.view, rows, column.index), column.heading,
                self._units(role or Role.STOCK, column.heading, column.above), period_of_column(column) or self.period,
                names, None if repeats or self._split or len(rows) < len(self.rows) else Cells.line(self.view, np.array(totals), column.index),
                preference, repeats,
            )  # fmt: skip

    def _rows_by_type(self) -> dict[Role, Indexes]:
        """One list of both warehouses and destinations, with a column that says which is which."""
        for column in self.worded if len(self.worded) > 1 else []:
            types = names_in(Cells.line(self.view, self.rows, column.index)).filled_down()
            senses = [meaning(text) for text in types.texts[:3]]
            roles = [
                sense.role or (sense.side and _ROLE_OF_SIDE[sense.side]) for sense in senses if sense.pure
            ]
            if len(senses) == 2 and set(roles) == {Role.STOCK, Role.DEMAND} and len(self.values) == 1:
                return {role: self.rows[types.index == at] for at, role in enumerate(roles) if role}
        return {}

    def _implied_role(self) -> Role | None:
        role = meaning(self._said(AMOUNT_ROLES)).role
        side = next((sense.side for sense in map(meaning, self._around()) if sense.side and sense.pure), None)
        return role or (side and _ROLE_OF_SIDE[side])

    def _list_columns(self, *, routed: bool) -> Iterator[tuple[Column, Role | None, int]]:
        for column, sense in self._amount_columns.items():
            # A shop's capacity is what it takes.
            takes = "stock" not in sense.groups and sense.role is Role.STOCK and len(self.values) <= 2
            yield (
                column,
                Role.DEMAND
                if takes
                and not routed
                and len(self._amount_columns) == 1
                and self._implied_role() is Role.DEMAND
                else sense.role,
                _preference(sense),
            )
        if routed or any(sense.role in (Role.STOCK, Role.DEMAND) for sense in self._amount_columns.values()):
            return
        others = [
            c
            for c in self.values
            if c not in self._amount_columns
            and self._sense(c).role in (None, Role.TOTAL, Role.SHIPMENT, Role.PERIOD)
        ]
        monthly = [column for column in others if period_of_column(column)]
        measured = [
            c
            for c in others
            if (c.meaning.pure and c.role is not Role.SHIPMENT) or amount_units([c.heading]).mass
        ]
        if self.margins or (len(self._named_columns) > 1 and not monthly and len(self.values) > 3):
            role = None if meaning(self._said(_GRID_ROLES)).role or self.margins else self._implied_role()
            yield from ((column, role, GUESSED) for column in measured[-1:])
        else:
            role = self._implied_role()
            yield from (
                (column, role, GUESSED) for column in monthly or (others if len(others) == 1 else measured)
            )

    def _labels_for(self, column: Column, role: Role | None) -> list[Column]:
        """Two lists may share one heading row; each amount goes with the names on its left."""
        later = [c for c in self.labels if c.index > self.values[0].index and c.meaning.heads_names]
        starts = [
            c.index for c in later if c.meaning.side and any(v.index > c.index for v in self._amount_columns)
        ]
        start = max((index for index in starts if index < column.index), default=-1)
        end = min((index for index in starts if index > column.index), default=1 << 30)
        labels = [c for c in self.labels if start <= c.index < end]
        own = [c for c in labels if role and c.meaning.side is SIDE_OF[role]]
        return [c for c in labels if c in own or not c.meaning.side] if own else labels

    @cached_property
    def _column_names(self) -> list[Names]:
        columns = self._named_columns
        rows = np.array([column.heading_row for column in columns], np.intp)
        found = [names_in(Cells.line(self.view, rows, self._indexes(columns)))]
        if len({column.above for column in columns} - {""}) == len(columns) > 1 or len(found[0].texts) < len(
            columns
        ):
            upper = names_in(Cells.line(self.view, np.maximum(rows - 1, 0), self._indexes(columns)))
            found += [upper] if len(upper.texts) == len(columns) else []
        return sorted(
            found, key=lambda names: (-len(names.texts), all(len(text) <= 3 for text in names.texts))
        )

    def _rows_as_lists(self) -> Iterator[Amounts]:
        """A tableau's margin, or a list that runs across the sheet."""
        rows: list[tuple[int, str, Role | None, int]] = []
        for row, label in self.margins.items():
            rows.append((row, label, meaning(label).role, _preference(meaning(label))))
        if not any(role in (Role.STOCK, Role.DEMAND) for _, _, role, _ in rows):
            if len(self.rows) == 1 and not self._amount_columns:
                rows.append(
                    (int(self.rows[0]), self._label(int(self.rows[0])), self._implied_role(), GUESSED)
                )
            else:
                implied = None if len(self.rows) else self._implied_role()
                rows += [(row, self._label(row), implied, GUESSED) for row in self.totals[-1:]]
        sums = self._indexes(
            [column for column in self.values if column.role is Role.TOTAL and column.meaning.pure]
        )
        for row, label, role, preference in rows:
            cells = Cells.line(self.view, row, self._indexes(self._named_columns))
            units = self._units(role or Role.STOCK, label)
            whole = Amounts(
                self.table,
                role,
                cells,
                label,
                units,
                self.period,
                self._column_names,
                Cells.line(self.view, row, sums),
                preference,
            )
            yield from self._split_by_upper_heading(whole) if preference == GUESSED else [whole]

    def _split_by_upper_heading(self, whole: Amounts) -> list[Amounts]:
        """Warehouses under "Persediaan" and destinations under "Permintaan", side by side."""
        roles = np.array([meaning(column.above).role for column in self._named_columns])
        if set(roles) != {Role.STOCK, Role.DEMAND}:
            return [whole]
        return [
            replace(whole, role=role, totals=None, names=[names.only(roles == role) for names in whole.names],
                    cells=Cells(self.view, whole.cells.rows[roles == role], whole.cells.columns[roles == role]))
            for role in (Role.STOCK, Role.DEMAND)
        ]  # fmt: skip

    def _grid(self) -> Routes:
        columns = self._named_columns
        labels = [column for column in self.labels if column not in columns]
        said = self._said(_GRID_ROLES)
        role = meaning(said).role
        corners = [column.meaning.sides for column in labels if column.meaning.sides and column.meaning.pure]
        across = meaning(columns[0].above)
        side = corners[-1][0] if corners and corners[-1] != (Side.DESTINATION, Side.ORIGIN) else None
        if side is None and across.pure and across.side:
            side = Side.ORIGIN if across.side is Side.DESTINATION else Side.DESTINATION
        cells = Cells(self.view, self.rows[:, None], self._indexes(columns)[None, :])
        units = self._units(
            role, *(column.heading for column in columns[:1] if "(" in column.heading), columns[0].above
        )
        return Routes(
            self.table,
            role,
            cells,
            said,
            units,
            self.period,
            self._names(labels, self.rows),
            self._column_names,
            side,
        )


def _preference(sense: Meaning) -> int:
    roundabout = (
        sense.groups & {"total", "shipment", "maximum", "minimum"}
        if sense.role in (Role.STOCK, Role.DEMAND)
        else ()
    )
    return -2 * bool(roundabout) - ("capacity" in sense.groups and "stock" not in sense.groups)


def _lone_at_an_edge(labels: list[str], *, anywhere: bool = False) -> int | None:
    found = [at for at, label in enumerate(labels) if meaning(label).role in (Role.STOCK, Role.DEMAND)]
    roles = [meaning(labels[at]).role for at in found]
    lone = [at for at, role in zip(found, roles, strict=True) if roles.count(role) == 1]
    return next((at for at in reversed(lone) if anywhere or at in (0, len(labels) - 1)), None)


def _speaks_of_units(note: str) -> bool:
    sense = meaning(note)
    return (
        sense.pure
        or sense.role in (Role.STOCK, Role.DEMAND, Role.REMARK)
        or bool(re.search(r"\b(dalam|in|satuan)\b", note, re.I))
    )
