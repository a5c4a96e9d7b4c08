"""Finds the tables on a sheet. Each grows from its first number: up to its headings, sideways, then down."""

import numpy as np

from core.job import Job
from core.workbook.grid import Indexes
from core.workbook.layouts.captions import add_captions
from core.workbook.layouts.column_span import ColumnSpan
from core.workbook.layouts.row_span import RowSpan
from core.workbook.layouts.table import Table
from core.workbook.layouts.view import Canvas, Look, View, is_value
from core.workbook.layouts.vocabulary import MARGIN_ROLES, Role, meaning
from core.workbook.numbers import is_currency_sign

MOST_TABLES = 400
_ROWS_UP_TO_A_HEADING = 8
_CELLS_PER_STEP = 1 << 14


def find_tables(view: View, job: Job) -> list[Table]:
    """At most MOST_TABLES: a sheet with more is no plan."""
    finder = _Finder(view, job)
    tables: list[Table] = []
    while len(tables) < MOST_TABLES and (seed := finder.next_seed()):
        job.check()
        if table := finder.grow(*seed):
            tables.append(table)
    add_captions(view, tables, finder.canvas.looks)
    return tables


class _Finder:
    def __init__(self, view: View, job: Job) -> None:
        self.canvas = Canvas(view)
        self._view, self._looks, self._job = view, self.canvas.looks, job
        self._height, self._width = self._looks.shape
        self._scanned = 0

    def next_seed(self) -> tuple[int, int] | None:
        flat = self._looks.ravel()
        while self._scanned < len(flat):
            step = flat[self._scanned : self._scanned + _CELLS_PER_STEP]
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
            self._looks[first, run] = Look.BLANK
            start = first = first + 1
        elif self._is_numeric_header(first, run):
            header, start, first = first, first + 1, first + 1
        columns = ColumnSpan(self.canvas, header, first).around(seed)
        rows, last = RowSpan(self.canvas, header, first, columns).down_from(start, self._job)
        if last < first:
            return None
        self.canvas.claim(start if header is None else header, columns[0].index, last, columns[-1].index)
        for column in columns:
            if column.heading_row is not None and column.heading_row != header:
                self._looks[column.heading_row, column.index] = Look.BLANK
        return Table(self._view, header, rows, columns)

    def _run(self, row: int, seed: int) -> Indexes:
        """The filled cells from the seed to the next empty column."""
        going = (self._looks[row, seed + 1 :] != Look.BLANK) & (np.diff(self._view.sheet.columns[seed:]) == 1)
        return np.arange(seed, seed + 1 + int(np.append(going, False).argmin()))

    def _header_over(self, first: int, run: Indexes) -> int | None:
        valued = run[is_value(self._looks[first, run])]
        if run[0] and is_currency_sign(self._view.text(first, int(run[0]) - 1)):
            valued = np.append(run[0] - 1, valued)
        for row in range(first - 1, max(-1, first - 1 - _ROWS_UP_TO_A_HEADING), -1):
            if self.canvas.claimed[row, valued].any():
                return None
            words = valued[self._looks[row, valued] >= Look.WORD]
            if len(words) and not self._letters_a_group(row, words):
                return self._above_a_stray_word(row, int(words[0])) if len(words) == 1 else row
        return None

    def _letters_a_group(self, row: int, words: Indexes) -> bool:
        """The "A" or "II" of a subheading, in the column of row numbers."""
        above = meaning(self._view.text(row - 1, int(words[0]))) if row else None
        return len(words) == 1 and above is not None and above.pure and above.role is Role.ORDINAL

    def _above_a_stray_word(self, row: int, column: int) -> int:
        """A word or a date in place of a list's first amount is a fault to report, not the list's heading."""
        is_named = column > 0 and self._looks[row, column - 1] == Look.WORD
        if is_named and not meaning(self._view.text(row, column)).pure:
            for higher in range(row - 1, max(-1, row - 1 - _ROWS_UP_TO_A_HEADING), -1):
                names, amounts = (meaning(self._view.text(higher, index)) for index in (column - 1, column))
                if names.heads_names and not amounts.sides and self._looks[higher, column]:
                    return higher
        return row

    def _numbers_the_columns(self, row: int, run: Indexes) -> bool:
        """Official tables often have a row of (1) (2) (3) under their headings."""
        if len(run) < 2 or row + 1 == self._height or (run[0] and self._looks[row, run[0] - 1]):
            return False
        counted = np.array_equal(abs(self._view.numbers(row, run, "en")), np.arange(1, len(run) + 1))
        return counted and bool((self._looks[row + 1, run] >= Look.WORD).any())

    def _is_numeric_header(self, row: int, run: Indexes) -> bool:
        """Destinations that are only numbered: 1 2 3, or 101 102 103."""
        count = int(np.append(self._looks[row, run] == Look.NUMBER, False).argmin())
        numbered, numbers = run[:count], self._view.numbers(row, run[:count], "en")
        is_year = (
            count == 1
            and 1990 <= numbers[0] <= 2100
            and run[0] > 0
            and self._looks[row, run[0] - 1] == Look.TERM
        )
        if (
            (count < 2 and not is_year)
            or row + 1 == self._height
            or not run[0]
            or len(set(numbers.tolist())) < count
        ):
            return False
        if (numbers % 1).any() or not is_value(self._looks[row + 1, numbered]).any():
            return False
        if row and (self._looks[row - 1, numbered] >= Look.WORD).sum() > 1:
            return False
        margin = count < len(run) and meaning(self._view.text(row, int(run[count]))).role in MARGIN_ROLES
        corner = self._view.text(row, int(run[0]) - 1)
        if margin or meaning(corner).heads_names:
            return True
        return not corner and bool(self._looks[row + 1, run[0] - 1]) and bool((np.diff(numbers) > 0).all())
