"""A stock card: opening stock, what came in and went out, and the closing stock that is left to plan."""

import re
from itertools import product

import numpy as np

from core.pattern import lazy_pattern
from core.workbook.layouts.parts import Cells, Draft
from core.workbook.layouts.places import are_equal
from core.workbook.layouts.vocabulary import Role

_CLOSING = lazy_pattern(r"\b(akhir|closing|ending)\b", re.I)
_MOVEMENTS = range(2, 6)


def movements_behind(draft: Draft) -> list[Cells]:
    """The columns that the stock is the balance of. None if what went out may be this very plan."""
    stock, table = draft.stock, draft.stock.table
    cells = stock.cells
    if not _CLOSING.search(stock.heading) or cells.view is not table.view or np.ptp(cells.columns):
        return []
    before = [
        column for column in table.columns if not column.holds_names and column.index < cells.columns[0]
    ]
    start = max((at for at, column in enumerate(before) if column.role is Role.STOCK), default=len(before))
    columns = [Cells.line(cells.view, cells.rows, column.index) for column in before[start:]]
    if len(columns) - 1 not in _MOVEMENTS:
        return []
    opening, *movements = columns
    to_ship = draft.demand.cells.figures.sum()
    if any(
        own.pick(cells.view.sheet.formulas).any()
        or any(are_equal(own.figures.sum() * n, to_ship) for n in (1, 1e3, 1e-3))
        for own in movements
    ):
        return []
    figures = np.array([own.figures for own in movements])
    ways = (signs for signs in product((1, -1), repeat=len(movements)) if len(set(signs)) == 2)
    balances = any(are_equal(opening.figures + np.array(signs) @ figures, cells.figures) for signs in ways)
    return columns if balances and all(own.any() for own in figures[:2]) else []
