"""Finds the tables on a sheet. Each grows from its first number: up to its headings, sideways, then down."""

import numpy as np

from core.job import Job
from core.workbook.grid import Array, Indexes
from core.workbook.layouts.captions import add_captions
from core.workbook.layouts.table import Column, Table
from core.workbook.layouts.view import Look, View, is_value
from core.workbook.layouts.vocabulary import AMOUNT_ROLES, ROUTE_RULES, Role, meaning
from core.workbook.months import month_of

MOST_TABLES = 400
_ROWS_UP_TO_A_HEADING = 8
_ROWS_SAMPLED = 200
_WIDEST_GAP = 3
_CELLS_PER_STEP = 1 << 18
_NUMERIC_ROLES = (*AMOUNT_ROLES, *ROUTE_RULES, Role.COST, Role.DISTANCE)
_MARGINS = (Role.STOCK, Role.DEMAND)


def find_tables(view: View, job: Job) -> list[Table]:
    """At most MOST_TABLES: a sheet with more is no plan."""
    finder = _Finder(view, job)
    tables: list[Table] = []
    while len(tables) < MOST_TABLES and (seed := finder.next_seed()):
        job.check()
        if table := finder.grow(*seed):
            tables.append(table)
    add_captions(view, tables, finder.looks)
    return tables


class _Finder:
    def __init__(self, view: View, job: Job) -> None:
        self._view, self._job = view, job
        self.looks = view.looks.copy()
        """Blank where a table has been found."""
        self._claimed = np.zeros(self.looks.shape, bool)
        self._height, self._width = self.looks.shape
        self._scanned = 0

    def next_seed(self) -> tuple[int, int] | None:
        flat = self.looks.ravel()
        while self._scanned < len(flat):
            step = flat[self._scanned : self._scanned + (1 << 14)]
            found = np.flatnonzero((step == Look.NUMBER) | (step == Look.BROKEN))
            self._scanned += int(found[0]) + 1 if len(found) else len(step)
            if len(found):
                return divmod(self._scanned - 1, self._width)
        return None

    def grow(self, first: int, seed: int) -> Table | None:
        run = self._run(first, seed)
        header = self._header_over(first, run)
        start = first if header is None else header + 1
        if header is not None and self._numbers_the_columns(first, run):
            self.looks[first, run] = Look.BLANK
            start = first = first + 1
        elif self._is_numeric_header(first, run):
            header, start, first = first, first + 1, first + 1
        columns = self._span(header, first, seed)
        rows, last_value = self._rows(header, start, first, columns)
        if last_value < first:
            return None
        area = (
            slice(start if header is None else header, last_value + 1),
            slice(columns[0].index, columns[-1].index + 1),
        )
        self.looks[area], self._claimed[area] = Look.BLANK, True
        for column in columns:
            if column.heading_row is not None and column.heading_row != header:
                self.looks[column.heading_row, column.index] = Look.BLANK
        return Table(self._view, header, rows, columns) if len(rows) else None

    def _run(self, row: int, seed: int) -> Indexes:
        """The filled cells from the seed to the next empty column."""
        going = (self.looks[row, seed + 1 :] != Look.BLANK) & (np.diff(self._view.sheet.columns[seed:]) == 1)
        return np.arange(seed, seed + 1 + int(np.append(going, False).argmin()))

    def _header_over(self, first: int, run: Indexes) -> int | None:
        valued = run[is_value(self.looks[first, run])]
        for row in range(first - 1, max(-1, first - 1 - _ROWS_UP_TO_A_HEADING), -1):
            if self._claimed[row, valued].any():
                return None
            words = valued[self.looks[row, valued] >= Look.WORD]
            if len(words):
                return self._above_a_stray_word(row, int(words[0])) if len(words) == 1 else row
        return None

    def _above_a_stray_word(self, row: int, column: int) -> int:
        """A word in place of a list's first amount is a fault to report, not the list's heading."""
        sense = meaning(self._view.text(row, column))
        named = column and self.looks[row, column - 1] == Look.WORD
        if named and self.looks[row, column] == Look.WORD and not sense.pure:
            for higher in range(row - 1, max(-1, row - 4), -1):
                if (self.looks[higher, column - 1 : column + 1] == Look.TERM).all():
                    return higher
        return row

    def _numbers_the_columns(self, row: int, run: Indexes) -> bool:
        """Official tables often have a row of (1) (2) (3) under their headings."""
        if len(run) < 2 or row + 1 == self._height or (run[0] and self.looks[row, run[0] - 1]):
            return False
        counted = np.array_equal(abs(self._view.numbers(row, run, "en")), np.arange(1, len(run) + 1))
        return counted and bool((self.looks[row + 1, run] >= Look.WORD).any())

    def _is_numeric_header(self, row: int, run: Indexes) -> bool:
        """Destinations that are only numbered: 1 2 3, or 101 102 103."""
        count = int(np.append(self.looks[row, run] == Look.NUMBER, False).argmin())
        numbered, numbers = run[:count], self._view.numbers(row, run[:count], "en")
        if count < 2 or row + 1 == self._height or not run[0] or len(set(numbers.tolist())) < count:
            return False
        if (numbers % 1).any() or not is_value(self.looks[row + 1, numbered]).any():
            return False
        if row and (self.looks[row - 1, numbered] >= Look.WORD).sum() > 1:
            return False
        margin = count < len(run) and meaning(self._view.text(row, int(run[count]))).role in _MARGINS
        corner = self._view.text(row, int(run[0]) - 1)
        if margin or meaning(corner).heads_names:
            return True
        return not corner and bool(self.looks[row + 1, run[0] - 1]) and bool((np.diff(numbers) > 0).all())

    def _span(self, header: int | None, first: int, seed: int) -> list[Column]:
        sample = self.looks[first : first + _ROWS_SAMPLED]
        depth = (sample != Look.BLANK).argmax(axis=0)
        below = sample[depth, np.arange(self._width)]
        # Words far down belong to some other table; values far down may be a sparse rule column.
        below[(depth > 1) & (below >= Look.WORD)] = Look.BLANK
        columns = [self._column(header, first, seed, below, depth)]
        self._extend(columns, +1, header, first, below, depth)
        self._extend(columns, -1, header, first, below, depth)
        _settle_names(columns, below)
        return columns

    def _extend(
        self, columns: list[Column], step: int, header: int | None, first: int, below: Array, depth: Array
    ) -> None:
        real = self._view.sheet.columns
        edge = index = columns[-1 if step > 0 else 0].index
        names = [self._view.text(first, column.index) for column in columns if column.holds_names]
        if step > 0 and edge and self.looks[first, edge - 1] >= Look.WORD:
            names.append(self._view.text(first, edge - 1))
        valued = any(
            not column.holds_names and column.role is not Role.ORDINAL and column.heading
            for column in columns
        )
        while 0 <= (index := index + step) < self._width and abs(index - edge) <= _WIDEST_GAP:
            if self._claimed[first if header is None else header : first + 1, index].any():
                break
            column = self._column(header, first, index, below, depth)
            filled = bool(below[index]) and (bool(column.heading) or depth[index] <= 1)
            if not filled and not column.heading:
                continue
            gap = abs(real[index] - real[edge]) > 1 and not self._bridged(first, edge, index)
            if (
                step > 0
                and valued
                and self._starts_another(column, gap, filled, self._view.text(first, index) in names)
            ):
                break
            if (
                step < 0
                and names
                and gap
                and not (column.meaning.heads_names or column.role in (Role.ORDINAL, Role.PERIOD))
            ):
                break
            if step < 0 and gap and self._heads_numbers(first, index):
                break
            if (step < 0 or gap) and not filled and column.heading_row != header:
                break
            columns.insert(len(columns) if step > 0 else 0, column)
            edge = index
            if column.holds_names:
                names.append(self._view.text(first, index))
            else:
                valued |= column.role is not Role.ORDINAL

    def _heads_numbers(self, row: int, column: int) -> bool:
        cells = self.looks[row : row + 2, column]
        return bool(cells[0] >= Look.WORD and cells[-1] == Look.NUMBER)

    def _bridged(self, row: int, one: int, other: int) -> bool:
        """Whether a merged cell, and no empty space, lies between two columns."""
        left, right = sorted((one, other))
        sheet = self._view.sheet
        top, start, bottom, end = sheet.merges.T
        spanning = (start <= sheet.columns[left]) & (end == sheet.columns[right] - 1)
        return bool((spanning & (top <= sheet.rows[row]) & (sheet.rows[row] <= bottom)).any())

    @staticmethod
    def _starts_another(column: Column, gap: bool, filled: bool, repeats_names: bool) -> bool:
        if column.role is Role.ORDINAL and column.meaning.pure:
            return True
        if column.holds_names:
            return not column.heading or repeats_names or (gap and column.role is not Role.REMARK)
        return gap and not (column.heading and (filled or column.role in ROUTE_RULES))

    def _column(self, header: int | None, first: int, index: int, below: Array, depth: Array) -> Column:
        column = Column(index, "") if header is None else self._headed(header, index)
        sense = column.meaning
        if sense.heads_names or (sense.pure and sense.role in (Role.PERIOD, Role.YEAR, Role.REMARK)):
            column.holds_names = True
        elif below[index] >= Look.MARK and not (
            sense.pure and sense.role in _NUMERIC_ROLES and self._has_numbers(first, index)
        ):
            # X and M are names as well as marks; what follows decides.
            column.holds_names = not self._has_numbers(first, index) and bool(
                below[index] >= Look.WORD or (self._sample(first, index) >= Look.WORD).any()
            )
        return column

    def _sample(self, first: int, index: int) -> Array:
        """A column's first cells, down to the next heading."""
        cells = self.looks[first : first + 6, index]
        return cells[: 1 + int(np.append(cells[1:] >= Look.TOTAL, True).argmax())]

    def _has_numbers(self, first: int, index: int) -> bool:
        cells = self._sample(first, index)
        numbers, words = (cells == Look.NUMBER).sum(), (cells >= Look.WORD).sum()
        return bool(numbers) and bool(numbers >= words) and any(self._view.looks[first, :index] >= Look.MARK)

    def _headed(self, header: int, index: int) -> Column:
        view = self._view
        own = view.text(header, index) if self.looks[header, index] else ""
        upper = header - 1
        if upper < 0 or self._claimed[upper, index]:
            return Column(index, own, heading_row=header)
        touching = view.sheet.rows[header] - view.sheet.rows[upper] == 1
        origin = view.sheet.merge_origin(upper, index)
        above = view.text(*origin) if touching and view.looks[origin] >= Look.MARK else ""
        if not own and above and origin[1] == index and (self.looks[upper] != Look.BLANK).sum() > 1:
            return Column(index, above, heading_row=upper)
        if above and own and meaning(own).only_units and origin[1] == index and not month_of(above):
            return Column(index, f"{above} {own}", heading_row=upper)
        return Column(index, own, above, header)

    def _rows(self, header: int | None, start: int, first: int, columns: list[Column]) -> tuple[Indexes, int]:
        """The table's rows, and the last that has a value. Names with no value may follow that one."""
        named = np.array([column.index for column in columns if column.holds_names], np.intp)
        valued = np.array([column.index for column in columns if not column.holds_names], np.intp)
        by_period = any(column.role is Role.PERIOD for column in columns)
        filled: list[Indexes] = []
        last_value, closed, top, height = -1, False, start, 32
        while top < self._height:
            self._job.check()
            names, values = (
                self.looks[top : top + height][:, named],
                self.looks[top : top + height][:, valued],
            )
            has_value, has_name = is_value(values).any(axis=1), (names != Look.BLANK).any(axis=1)
            terms, words = (names == Look.TERM).any(axis=1), (values >= Look.WORD).any(axis=1)
            blocked = self._claimed[top : top + height, columns[0].index]
            end = len(values)
            doubtful = terms | words | blocked | (has_value & ~has_name) | (len(values) <= 32)
            for offset in (np.arange(end) if closed or terms.any() else np.flatnonzero(doubtful)).tolist():
                self._job.check()
                row = top + offset
                if row > first and (blocked[offset] or self._ends_before(row, header, named, valued, closed)):
                    end = offset
                    break
                closed |= (
                    row > first
                    and not by_period
                    and bool(terms[offset] and has_value[offset])
                    and self._is_margin(row, named)
                )
            filled.append(top + np.flatnonzero((has_value | has_name | words)[:end]))
            last_value = max(
                [last_value, *(top + np.flatnonzero((has_value | (words & has_name))[:end])[-1:]).tolist()]
            )
            if end < len(values):
                break
            top, height = top + height, min(height * 4, max(33, _CELLS_PER_STEP // len(columns)))
        return self._without_trailing_titles(np.concatenate(filled or [named[:0]]), last_value), last_value

    def _without_trailing_titles(self, rows: Indexes, last_value: int) -> Indexes:
        count = int(rows.searchsorted(last_value, "right"))
        touching = np.diff(self._view.sheet.rows[rows[max(0, count - 1) :]]) == 1
        return rows[: count + int(np.append(touching, False).argmin())]

    def _is_margin(self, row: int, named: Indexes) -> bool:
        texts = [text for index in named.tolist() if (text := self._view.text(row, index))]
        return all(meaning(text).pure for text in texts) and any(
            meaning(text).role in _MARGINS for text in texts
        )

    def _ends_before(
        self, row: int, header: int | None, named: Indexes, valued: Indexes, closed: bool
    ) -> bool:
        names, values = self.looks[row, named], self.looks[row, valued]
        if is_value(values).any():
            if closed:  # Only more margins can follow a tableau's margin.
                return bool(names.any()) and not (names >= Look.TOTAL).any()
            return header is not None and len(valued) > 1 and self._repeats(row, header, valued)
        if (names == Look.TERM).any() or (values == Look.TERM).any():
            return True
        words = valued[values >= Look.WORD]
        if not len(words):
            return False
        if closed or not names.any() or (values == Look.MONTH).sum() > 1:
            return True
        # Otherwise it is a row with words where its numbers belong, unless it heads numbers of its own.
        beside = np.arange(words[0], min(self._width, valued[-1] + 3))
        beside = beside[self.looks[row, beside] >= Look.WORD]
        headings = {self._view.text(row, index) for index in beside.tolist()}
        over_numbers = row + 1 < self._height and is_value(self.looks[row + 1, beside]).sum() > 1
        earlier = self._view.looks[row - 1, valued]
        apart = self._view.sheet.rows[row] - self._view.sheet.rows[row - 1] > 1 or not is_value(earlier).any()
        if apart and not is_value(self.looks[row + 1 : row + 3][:, valued]).any():
            return (
                not self._view.looks[row - 2 : row][:, valued].any()
                or (self._view.looks[row - 1, named] == Look.TOTAL).any()
                or len(headings) > 1
            )
        return (
            len(headings) > 1
            and over_numbers
            and (apart or header is None or len(headings) > 2 or self._repeats(row, header, valued))
        )

    def _repeats(self, row: int, header: int, columns: Indexes) -> bool:
        sheet = self._view.sheet
        headed = columns[sheet.kinds[header, columns] != 0][:3]
        same = (sheet.values[row, headed] == sheet.values[header, headed]) & (
            sheet.kinds[row, headed] == sheet.kinds[header, headed]
        )
        corner = columns[0] - 1
        return (
            len(headed) > 1
            and bool(same.all())
            and (
                self.looks[row, columns[0]] >= Look.WORD
                or self._view.text(row, corner) == self._view.text(header, corner)
            )
        )


def _settle_names(columns: list[Column], below: Array) -> None:
    """Numbers on the left with no heading of their own count the rows, or name them if nothing else does."""
    for before, column, after in zip(columns, columns[1:], [*columns[2:], columns[-1]], strict=False):
        # Among other destinations, "Pasar Kota" is one more.
        among_names = any(not c.holds_names and c.heading and not c.meaning.pure for c in (before, after))
        if (
            column.meaning.heads_names
            and below[column.index] == Look.NUMBER
            and among_names
            and not column.meaning.groups & {"code", "from", "to"}
        ):
            column.holds_names = before.role is Role.ORDINAL
    first = columns[0]
    if any(column.holds_names for column in columns[:3]):
        if not first.holds_names and not first.heading:
            columns[0] = Column(first.index, "No.", heading_row=first.heading_row)
    elif len(columns) > 1 and columns[1].heading:
        first.holds_names = not first.heading or first.role is Role.ORDINAL or len(first.meaning.sides) == 2
