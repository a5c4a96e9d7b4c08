"""Sorts the figures that are left into lines, by the words above and beside each.

It goes by the cells alone, so a table that the search cut wrongly cannot hide a figure from it.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from core.job import Job
from core.names import place_key
from core.workbook.grid import Array, Indexes, Kind, Mask
from core.workbook.layouts.parts import Cells
from core.workbook.layouts.view import Look, View
from core.workbook.layouts.vocabulary import meaning


class Shape(Enum):
    COLUMN = auto()
    """Beside the names of places."""
    ROW = auto()
    """Under them."""
    ROUTES = auto()
    """Both."""
    LOOSE = auto()


@dataclass(eq=False, repr=False)
class Line:
    shape: Shape
    cells: Cells
    heading: str
    labels: Cells
    """For each figure, the name of its place, or the nearest words on its left, or itself."""


def place_cells(view: View, keys: Mapping[str, object], job: Job) -> Mask:
    """Where the sheet names one of those places in words."""
    worded = (view.sheet.kinds == Kind.TEXT) & (view.looks >= Look.MARK)
    ids, index = np.unique(view.sheet.values[worded].astype(np.intp), return_inverse=True)
    known = []
    for number in ids.tolist():
        job.check()
        text = view.sheet.texts[number]
        known.append(len(text) < 200 and place_key(" ".join(text.split())) in keys)
    worded[worded] = np.array(known, bool)[index]
    return np.asarray(worded)


def lines_on(view: View, left_over: Mask, is_place: Mask) -> Iterator[Line]:
    rows, columns = np.nonzero(left_over)
    is_word = (view.looks >= Look.WORD) | is_place
    above = _nearest(is_word.T, columns, rows)
    before, named = (_nearest(flags, rows, columns) for flags in (is_word, is_place))
    under_place = (above >= 0) & is_place[above, columns]
    # A name further off counts only within one block: another table may stand between.
    is_gap = (view.sheet.kinds == Kind.BLANK) | np.append(np.diff(view.sheet.columns) > 1, False)
    by_place = (named >= 0) & ((named == before) | (_nearest(is_gap, rows, np.maximum(before, 0)) < named))
    is_labelled = (
        (before >= 0)
        & (columns - before <= 2)
        & ((columns - before == 1) | ~view.looks[rows, columns - 1].astype(bool))
    )
    shapes = np.select([under_place & by_place, under_place, by_place], [0, 1, 2], 3)
    keys = (
        np.select([shapes == 0, shapes == 1], [above * 0, rows], columns) * (len(view.looks) + 1) + above + 1
    )
    keys = np.where(shapes == 1, rows * (view.looks.shape[1] + 1) + before + 1, keys) * 4 + shapes
    order = np.argsort(keys, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(keys[order])) + 1)
    for own in sorted(groups, key=lambda entries: int(entries[0])):
        shape = (Shape.ROUTES, Shape.ROW, Shape.COLUMN, Shape.LOOSE)[shapes[own[0]]]
        cells, first = Cells(view, rows[own], columns[own]), own[0]
        if shape is Shape.ROW:
            yield Line(
                shape,
                cells,
                _words_before(view, rows[first], before[first]),
                Cells(view, above[own], columns[own]),
            )
        else:
            beside = (
                named[own]
                if shape is not Shape.LOOSE
                else np.where(is_labelled[own], before[own], columns[own])
            )
            heading = _words_above(view, above[first], columns[first]) if shape is not Shape.ROUTES else ""
            yield Line(shape, cells, heading, Cells(view, rows[own], beside))


def _nearest(flags: Array, lines: Indexes, within: Indexes) -> Indexes:
    """The last flagged position before each, along its line; -1 if there is none."""
    distinct, index = np.unique(lines, return_inverse=True)
    steps = np.arange(flags.shape[1], dtype=np.int32)
    latest = np.maximum.accumulate(np.where(flags[distinct], steps, np.int32(-1)), axis=1)
    return np.asarray(np.where(within > 0, latest[index, within - 1], -1), np.intp)


def _words_above(view: View, row: int, column: int) -> str:
    """A unit, or a month, is only the lower half of a heading."""
    if row < 0:
        return ""
    own = view.text(row, column)
    is_half = row and (
        meaning(own).only_units or view.looks[row, column] == Look.MONTH or not meaning(own).role
    )
    upper = view.sheet.merge_origin(row - 1, column) if is_half else None
    touches = (
        upper and view.sheet.rows[row] - view.sheet.rows[row - 1] == 1 and view.looks[upper] >= Look.WORD
    )
    is_line = upper and np.count_nonzero(view.looks[row - 1]) > 1
    return f"{view.text(*upper)} {own}" if upper and touches and is_line else own


def _words_before(view: View, row: int, column: int) -> str:
    return view.text(row, column) if column >= 0 else ""
