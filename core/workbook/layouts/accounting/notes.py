"""Rules that are written in words: a status beside a place, or a sentence under the table."""

from collections.abc import Iterator

import numpy as np

from core.job import Job
from core.text import Text
from core.workbook.grid import Kind, Mask
from core.workbook.layouts.accounting.known import Known
from core.workbook.layouts.accounting.sentences import Standing, closes, could_matter
from core.workbook.layouts.parts import Cells
from core.workbook.layouts.view import Look, View
from core.workbook.layouts.vocabulary import Role, meaning, says_yes
from core.workbook.numbers import shortened
from core.workbook.questions import IN_WORDS, Question, Use

_MOST_TEXTS = 5000
_LONGEST_STATUS = 30
_TITLE_ROWS = 4


def rules_in_words(view: View, used: Mask, is_place: Mask, known: Known, job: Job) -> Iterator[Question]:
    worded = (view.sheet.kinds == Kind.TEXT) & (view.looks >= Look.MARK) & ~used & ~is_place
    rows, columns = np.nonzero(worded)
    _, firsts = np.unique(view.sheet.values[worded], return_index=True)
    if (
        is_place.any()
        and not used.any()
        and not (view.looks == Look.NUMBER).any()
        and closes(view.sheet.title)
    ):
        yield _asked(view, view.sheet.title, *map(int, np.argwhere(is_place)[0]))
        return
    around = _Surroundings(view, used, is_place)
    for at in np.sort(firsts)[:_MOST_TEXTS].tolist():
        job.check()
        row, column = int(rows[at]), int(columns[at])
        text = view.text(row, column)
        if meaning(text).pure and meaning(text).role is Role.TRANSIT:
            below = np.flatnonzero(worded[row + 1 :, column])[:_MOST_TEXTS] + row + 1
            is_rule = any(says_yes(view.text(own, column)) and is_place[own].any() for own in below.tolist())
        elif (
            len(text) <= _LONGEST_STATUS
            and closes(text)
            and is_place[row + 1 : row + 3].any()
            and not (view.looks[row : row + 3] == Look.NUMBER).any()
        ):
            is_rule = not any(part.heading == text for part in known.parts)
        else:
            standing = around.standing(row, column)
            is_rule = could_matter(text, standing, known) and not _is_closed_there(view, row, used, text)
        if is_rule:
            yield _asked(view, text, row, column)


class _Surroundings:
    """Where a sheet's tables are, for telling a title from a note."""

    def __init__(self, view: View, used: Mask, is_place: Mask) -> None:
        self._view, self._used = view, used
        is_number = view.looks == Look.NUMBER
        self._in_use, self._named = (used & is_number).any(axis=1), is_place.any(axis=1)
        self._table_rows = np.flatnonzero(self._in_use if self._in_use.any() else is_number.sum(axis=1) > 1)

    def standing(self, row: int, column: int) -> Standing:
        sheet, looks, in_use = self._view.sheet, self._view.looks, self._in_use
        is_next = (np.diff(sheet.columns[column : column + 2]) == 1).any()
        if is_next and looks[row, column + 1] == Look.NUMBER and not self._used[row, :column].any():
            return Standing.LABEL
        if (looks[row + 1 : row + 2, column] == Look.NUMBER).any() and not in_use[row]:
            return Standing.LABEL
        if in_use[row] or (self._named[row] and not in_use[row + 1 : row + 3].any()):
            return Standing.ATTACHED
        above = int(np.searchsorted(self._table_rows, row, side="right"))
        below = self._table_rows[above : above + 1]
        is_title = len(below) and (not above or sheet.rows[below[0]] - sheet.rows[row] <= _TITLE_ROWS)
        return Standing.TITLE if is_title else Standing.NOTE


def marks_on_cells(view: View, used: Mask, known: Known) -> Iterator[Question]:
    """A figure of the plan that somebody struck out, or a rule in a cell's comment."""
    sheet = view.sheet
    if sheet.struck is not None and (struck := sheet.struck & used).any():
        cells = Cells.line(view, *np.nonzero(struck))
        message = Text(
            "“{text}” is struck through, but was used as it stands. Cells like this: {count}.",
            "“{text}” dicoret, tetapi tetap dipakai apa adanya. Sel seperti ini: {count}.",
            text=shortened(cells.text(0)),
            count=len(cells.rows),
        )
        yield Question(
            "struck", message, cells.place(), str(len(cells.rows)), (Use.HANDLED, Use.ACCEPT), cells
        )
    for (row, column), text in sheet.comments.items():
        at = sheet.position(row, column)
        if at and used[at] and view.looks[at] != Look.MARK and could_matter(text, Standing.COMMENT, known):
            yield _asked(view, text, *at)


def _is_closed_there(view: View, row: int, used: Mask, text: str) -> bool:
    """The words only give the reason for a dash among the row's tariffs."""
    return closes(text) and bool((used[row] & (view.looks[row] == Look.MARK)).any())


def _asked(view: View, text: str, row: int, column: int) -> Question:
    message = Text(
        "“{text}” looks like a rule, but was not applied. If it holds, set it under Rules first.",
        "“{text}” tampak seperti aturan, tetapi tidak diterapkan. Jika berlaku, atur dahulu di tab Aturan.",
        text=shortened(text, 240),
    )
    cells = Cells.line(view, np.array([row]), column)
    return Question(IN_WORDS, message, cells.place(), text, (Use.HANDLED, Use.IGNORE), cells)
