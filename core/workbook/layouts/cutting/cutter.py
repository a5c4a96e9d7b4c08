"""Grows each table from its first number: up to its headings, sideways, then down."""

import numpy as np

from core.job import Job
from core.pattern import lazy_pattern
from core.workbook.grid import Array, Indexes, Mask
from core.workbook.layouts.cutting.headings import Headings
from core.workbook.layouts.table import Column, Table, indexes_of
from core.workbook.layouts.view import Look, View, is_value
from core.workbook.layouts.vocabulary import AMOUNT_ROLES, COSTS, GRID_ROLES, Role, meaning, says_yes
from core.workbook.numbers import is_currency_sign

_SYMBOL = lazy_pattern(r"[xX][_(]?\w{1,2}[,.]?\w{1,2}\)?")
_MOST_TABLES = 600
_ROWS_UP_TO_A_HEADING = 8
_WIDEST_GAP = 4
_ROWS_THAT_DECIDE = 200
_CELLS_PER_STEP = 1 << 16


class Cutter:
    def __init__(self, view: View, job: Job, *, bridging: bool) -> None:
        self._view, self._job, self._bridging = view, job, bridging
        self._real_rows, self._real_columns = view.sheet.rows, view.sheet.columns
        self._looks = view.looks.copy()
        """Each table is blanked out once it has been found."""
        self._claimed = np.zeros(view.looks.shape, bool)
        self._count_transit_marks()

    def _count_transit_marks(self) -> None:
        """A list of places may hold nothing but "ya" under Transit."""
        for row, column in np.argwhere(self._looks[:_ROWS_THAT_DECIDE] == Look.TERM)[
            :_ROWS_THAT_DECIDE
        ].tolist():
            if meaning(self._view.text(row, column)).role is Role.TRANSIT:
                below = row + 1 + np.flatnonzero(self._looks[row + 1 :, column])
                for at in below.tolist():
                    if says_yes(self._view.text(at, column)) is None:
                        break
                    self._looks[at, column] = Look.NUMBER

    def tables(self) -> list[Table]:
        """Figures beyond the most that one sheet may have are left for the accounts to ask about."""
        tables: list[Table] = []
        flat, at = self._looks.ravel(), 0
        while at < len(flat) and len(tables) < _MOST_TABLES:
            self._job.check()
            step = flat[at : at + _CELLS_PER_STEP]
            found = np.flatnonzero((step == Look.NUMBER) | (step == Look.BROKEN))
            at += int(found[0]) + 1 if len(found) else len(step)
            if len(found) and (table := self._grow(*divmod(at - 1, self._looks.shape[1]))):
                tables.append(table)
        return tables

    def _grow(self, first: int, seed: int) -> Table | None:
        run = self._run(first, seed)
        header = self._header_over(first, run)
        if self._codes_the_names(first, run) if header is None else self._numbers_the_columns(first, run):
            run = run[is_value(self._looks[first, run])] if header is None else run
            self._looks[first, run] = Look.BLANK
            return None
        if self._is_header_itself(first, run, header):
            header, first = first, first + 1
        headings = Headings(self._view, self._looks, header)
        columns = self._columns(seed, first, headings)
        rows = self._rows(first if header is None else header + 1, first, header, columns)
        self._tell_names_from_figures(columns, rows[:_ROWS_THAT_DECIDE])
        table = Table(self._view, header, rows, headings.completed(columns))
        inside = indexes_of(table.columns)
        last = self._last_with_figures(rows, inside)
        area = slice(table.top, int(rows[last]) + 1), slice(inside[0], inside[-1] + 1)
        self._looks[area], self._claimed[area] = Look.BLANK, True
        return table

    def _run(self, row: int, seed: int) -> Indexes:
        """The filled cells around the seed, up to the nearest empty column on each side."""
        filled = self._looks[row] != Look.BLANK
        breaks = np.flatnonzero(~(filled[:-1] & filled[1:] & (np.diff(self._real_columns) == 1))) + 1
        return np.arange(
            breaks[breaks <= seed].max(initial=0), breaks[breaks > seed].min(initial=len(filled))
        )

    def _header_over(self, first: int, run: Indexes) -> int | None:
        valued = run[is_value(self._looks[first, run])]
        # The letter of a subheading may stand over the row numbers.
        name = run[self._looks[first, run] >= Look.WORD][:1]
        valued = valued[valued > name[0]] if len(name) and valued[-1] > name[0] else valued
        # The heading may stand over Rp, or over the empty half of a hand-drawn box.
        before = int(valued[0]) - 1
        is_box = (
            len(run) == 1 and before > 0 and self._real_columns[before] == self._real_columns[before + 1] - 1
        )
        if is_box or (before >= 0 and is_currency_sign(self._view.text(first, before))):
            valued = np.append(before, valued)
        if is_box and before > 1 and not self._looks[first, before - 1 : before + 1].any():
            valued = np.append(before - 1, valued)
        found, best = None, 0
        for row in range(first - 1, max(-1, first - 1 - _ROWS_UP_TO_A_HEADING), -1):
            if self._claimed[row, valued].any() or (self._looks[row, valued] == Look.NUMBER).any():
                break
            if found is not None and self._real_rows[row + 1] - self._real_rows[row] > 1:
                break
            if self._view.text(row, int(valued[0])).startswith(":"):
                break  # A line of a memo, such as "Perihal : Usulan".
            count = int((self._looks[row, valued] >= Look.WORD).sum())
            terms = int((self._looks[row, run] >= Look.TOTAL).sum())
            # A lone word may be a subheading, or a bad cell, under the real headings.
            if count and (
                found is None or (count >= best and terms and len(run) > count) or count > best + 1
            ):
                found, best = row, count
                if (
                    terms
                    or count > 1
                    or np.count_nonzero(self._looks[row, valued[0] : valued[0] + 3]) > 2
                    or meaning(self._view.text(row, int(valued[-1]))).only_units
                ):
                    break
        return found

    def _numbers_the_columns(self, row: int, run: Indexes) -> bool:
        """Official tables often have a row of (1) (2) (3) under their headings."""
        figures = abs(self._view.numbers(row, run[:3], "en"))
        counts = len(run) > 1 and np.array_equal(figures, np.arange(1, len(figures) + 1))
        return counts and bool((self._looks[row + 1 : row + 3, run[:3]] >= Look.WORD).any())

    def _codes_the_names(self, row: int, run: Indexes) -> bool:
        """Such as 81.01 over Saumlaki, in the upper line of a heading."""
        coded = run[self._looks[row, run] == Look.NUMBER]
        below = self._looks[row + 1 : row + 3, coded]
        is_heading = (
            self._looks[row, run[0]] == Look.TERM and meaning(self._view.text(row, run[0])).heads_names
        )
        return bool(
            is_heading
            and below.shape[0] == 2 < len(coded)
            and (below[0] >= Look.WORD).all()
            and is_value(below[1]).all()
        )

    def _is_header_itself(self, row: int, run: Indexes, header: int | None) -> bool:
        """Places may go by numbers, and columns by years."""
        if row + 1 == len(self._looks):
            return False
        own = self._looks[row, run]
        over_values = is_value(self._looks[row + 1 : row + _ROWS_UP_TO_A_HEADING, run]).any(axis=0)
        if (self._looks[row + 1, run[1:]] >= Look.WORD).any() and not is_value(
            self._looks[row + 1, run]
        ).any():
            return False
        numbered = run[over_values & (own == Look.NUMBER)]
        figures = self._view.numbers(row, numbered, "en")
        if not len(numbered) or (figures % 1).any() or len(np.unique(figures)) < len(figures):
            return False
        if (
            header is not None
            and (self._looks[header, run[over_values]] >= Look.WORD).sum() * 2 > over_values.sum()
        ):
            return False
        corner = meaning(self._view.text(row, int(run[0])))
        names_a_corner = corner.pure and (corner.heads_names or corner.role in (*GRID_ROLES, Role.ORDINAL))
        beside = run[0] - 1
        has_names = run[0] and self._looks[row + 1, beside]
        touches = self._real_columns[run[0]] - self._real_columns[beside] == 1
        has_blank_corner = (
            own[0] == Look.NUMBER and (len(run) > 1 or header is None) and has_names and touches
        )
        counts = len(figures) > 2 and figures[0] in (0, 1) and (np.diff(figures) == 1).all()
        # A name in the first column is only that row's, whatever stands further down.
        words = (own >= Look.WORD) & over_values & (self._looks[row + 1, run] < Look.WORD)
        heads_values = words[1:].any() and (own[-1] >= Look.WORD or words.sum() >= len(numbered))
        return bool(names_a_corner or has_blank_corner or counts or heads_values)

    def _columns(self, seed: int, first: int, headings: Headings) -> list[Column]:
        """Until the rows are known, a column holds names if it starts with a word."""
        touches = np.diff(self._real_rows[first : first + 2]).sum() == 1
        top = self._looks[first : first + 1 + int(touches or headings.has_header)]
        starts = np.where(top[0], top[0], top[-1])
        columns = [headings.column(seed, starts)]
        for step in (-1, 1):
            edge = seed
            while column := self._next_column(edge, step, first, starts, headings):
                if self._has_gap(edge, column.index, first) and not self._bridges(columns, column, step):
                    break
                columns.insert(0 if step < 0 else len(columns), column)
                edge = column.index
        return columns

    def _next_column(
        self, edge: int, step: int, first: int, starts: Array, headings: Headings
    ) -> Column | None:
        for index in range(edge + step, edge + step * (_WIDEST_GAP + 1), step):
            if not 0 <= index < len(starts) or self._claimed[first, index]:
                break
            column = headings.column(index, starts)
            if column.heading or starts[index]:
                return column
        return None

    def _has_gap(self, one: int, other: int, row: int) -> bool:
        """Whether empty space, and not just a merged cell or a column of signs, lies between two columns."""
        left, right = sorted((one, other))
        sheet = self._view.sheet
        filled = int(np.count_nonzero(sheet.kinds[row, left + 1 : right])) if right > left + 1 else 0
        if self._real_columns[right] - self._real_columns[left] - filled == 1:
            return False
        top, start, bottom, end = sheet.merges.T
        bridges = (start <= self._real_columns[left]) & (end >= self._real_columns[right] - 1)
        return not (bridges & (top <= self._real_rows[row]) & (self._real_rows[row] <= bottom)).any()

    def _bridges(self, columns: list[Column], column: Column, step: int) -> bool:
        """Across a gap, names go with the figures on their right, and figures with the names before."""
        starts_a_table = column.holds_names or column.is_plainly(Role.ORDINAL) or column.meaning.heads_names
        if not self._bridging:
            return False
        if step < 0:
            return starts_a_table and (bool(column.heading) or not any(c.holds_names for c in columns))
        has_figures = any(not c.holds_names and not c.is_plainly(Role.ORDINAL) for c in columns)
        is_headed = (
            column.heading_row is not None and self._looks[column.heading_row, column.index] >= Look.MARK
        )
        return bool(is_headed) and not (starts_a_table and has_figures)

    def _rows(self, top: int, first: int, header: int | None, columns: list[Column]) -> Indexes:
        """Long tables are scanned in bulk; only a row that is out of the ordinary gets a close look."""
        every = indexes_of(columns)
        named = np.array([column.holds_names for column in columns])
        found, height, previous = list[Indexes](), 32, top - 1
        while top < len(self._looks):
            self._job.check()
            block = self._looks[top : top + height, every[0] : every[-1] + 1]
            block = block if len(every) == block.shape[1] else block[:, every - every[0]]
            rows = top + np.flatnonzero(block.any(axis=1) | self._claimed[top : top + height, every[0]])
            block = block[rows - top]
            apart = np.diff(self._real_rows[np.append(max(previous, 0), rows)]) > 1
            plain = (block[:, ~named].max(axis=1, initial=0) == Look.NUMBER) & (block[:, 0] > 0) & ~apart
            plain &= block[:, 0] < Look.TERM
            kept = np.ones(len(rows), bool)
            for at in np.flatnonzero(~plain & (rows > first)).tolist():
                self._job.check()
                verdict = self._belongs(int(rows[at]), every, named, header, apart=bool(apart[at]))
                if verdict is None:
                    return self._without_loose_ends(
                        np.concatenate([*found, rows[:at][kept[:at]]]), every[~named]
                    )
                kept[at] = verdict
            found.append(rows[kept])
            previous, top = int(rows[-1]) if len(rows) else previous, top + height
            height = min(height * 4, max(32, _CELLS_PER_STEP * 4 // len(every)))
        return self._without_loose_ends(np.concatenate(found), every[~named])

    def _belongs(
        self, row: int, every: Indexes, named: Mask, header: int | None, *, apart: bool
    ) -> bool | None:
        """False to pass over the row, None if the table ends before it."""
        if self._claimed[row, every].any() or (apart and not self._bridging):
            return None
        looks = self._looks[row, every]
        # Words left of the names are labels in the column of row numbers.
        figures = ~named & (np.arange(len(named)) > (named.argmax() if named[:3].any() else -1))
        figures[0] &= looks[0] < Look.WORD or len(figures) == 1
        labels = [
            meaning(self._view.text(row, index)) for index in every[~figures & (looks > 0)][:3].tolist()
        ]
        is_title = any(s.heads_names or (s.pure and s.role in (*GRID_ROLES, *AMOUNT_ROLES)) for s in labels)
        values, words = every[figures & is_value(looks)], every[figures & (looks >= Look.WORD)]
        if len(values) >= max(1, len(words)):
            return None if self._is_numbered_header(row, values, header, not labels or is_title) else True
        if not len(words):
            return None if is_title or (header is None and apart) else True
        if not labels and all(_SYMBOL.fullmatch(self._view.text(row, index)) for index in words.tolist()):
            return False
        distinct = len({self._view.text(row, index) for index in words[:4].tolist()})
        has_term = (self._looks[row, words] >= Look.TOTAL).any()
        starts_anew = apart or not labels or not is_value(self._looks[row - 1, every]).any()
        if is_title or (has_term and labels) or distinct > (1 if starts_anew else 2):
            return None
        if has_term and is_value(self._looks[row + 1 : row + 2, words]).any():
            return None
        # A word among the figures is a fault to report, unless it stands alone like a note.
        if labels and (not apart or len(values) or (figures.sum() == 1 and header is not None)):
            return True
        return None if apart else False

    def _is_numbered_header(self, row: int, values: Indexes, header: int | None, has_corner: bool) -> bool:
        if not has_corner or len(values) < 2:
            return False
        figures = self._view.numbers(row, values, "en")
        if header is not None and np.array_equal(figures, self._view.numbers(header, values, "en")):
            return bool(figures.any())
        is_named = bool((self._view.looks[row + 1 : row + 2, : values[0]] > 0).any())
        return is_named and len(figures) > 2 and np.array_equal(figures, np.arange(1, len(figures) + 1))

    def _last_with_figures(self, rows: Indexes, columns: Indexes) -> int:
        backwards = range(len(rows) - 1, 0, -1)
        return next((at for at in backwards if is_value(self._looks[rows[at], columns]).any()), 0)

    def _without_loose_ends(self, rows: Indexes, figures: Indexes) -> Indexes:
        """Names with nothing beside them belong to the table only as long as they touch it."""
        count = self._last_with_figures(rows, figures) + 1
        touching = np.diff(self._real_rows[rows[count - 1 :]]) == 1
        return rows[: count + int(np.append(touching, False).argmin())]

    def _tell_names_from_figures(self, columns: list[Column], rows: Indexes) -> None:
        looks = self._looks[rows[:, None], indexes_of(columns)]
        numbers = ((looks == Look.NUMBER) | (looks == Look.BROKEN)).sum(axis=0).tolist()
        words, marks = (looks >= Look.WORD).sum(axis=0).tolist(), (looks == Look.MARK).sum(axis=0).tolist()
        names = ((looks == Look.WORD) | (looks == Look.MARK)).sum(axis=0).tolist()
        has_names = False
        for at, column in enumerate(columns):
            if not has_names and at < 3:
                wants_figures = column.is_plainly(*COSTS, *AMOUNT_ROLES) and at > 0
                column.holds_names = (names[at] > 0 and not wants_figures and (at == 0 or words[at] > 0)) or (
                    words[at] > numbers[at]
                )
                column.holds_names &= words[at] > 0 or marks[at] > numbers[at]
            else:
                is_place = (
                    numbers[at]
                    and column.heading
                    and not column.meaning.pure
                    and not columns[at - 1].holds_names
                )
                is_place = is_place and self._looks[rows[-1], column.index] == Look.NUMBER
                column.holds_names = words[at] > numbers[at] and not (
                    is_place
                    or (
                        column.is_plainly(*COSTS, *AMOUNT_ROLES)
                        and (numbers[at] * 2 > words[at] or len(rows) < 2)
                    )
                )
            has_names |= column.holds_names
