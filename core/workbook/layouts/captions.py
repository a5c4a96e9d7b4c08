"""Gives each table the titles over it and the loose notes on its sheet."""

import numpy as np

from core.workbook.grid import Array
from core.workbook.layouts.table import Table
from core.workbook.layouts.view import Look, View

_ROWS_OF_TITLES = 8
_MOST_NOTES = 200


def add_captions(view: View, tables: list[Table], loose: Array) -> None:
    """`loose` has the looks of the cells that belong to no table."""
    # "Tahun: 2023" above a table is found as a tiny table, but is part of the title.
    solid = [
        table for table in tables if table.header is not None and len(table.rows) * len(table.columns) > 2
    ]
    loose = loose.copy()
    for table in tables:
        if table not in solid and len(table.rows) <= _ROWS_OF_TITLES and len(table.columns) <= 2:
            area = (
                slice(table.top, table.rows[-1] + 1),
                slice(table.columns[0].index, table.columns[-1].index + 1),
            )
            loose[area] = view.looks[area]
    words = np.argwhere(loose >= Look.WORD)
    owned: set[tuple[int, int]] = set()
    for table in tables:
        cells = _titles_over(table, solid, words)
        table.captions = [view.text(*cell) for cell in cells] + [view.sheet.title]
        if table in solid[1:]:
            owned.update(cells)
    notes = [
        view.text(row, column) for row, column in words[:_MOST_NOTES].tolist() if (row, column) not in owned
    ]
    notes = [note for note in notes if not note.startswith("=")]
    for table in tables:
        table.notes = notes


def _titles_over(table: Table, solid: list[Table], words: Array) -> list[tuple[int, int]]:
    left, right = table.columns[0].index, table.columns[-1].index
    highest, leftmost = table.top - _ROWS_OF_TITLES, 0
    for other in solid:
        if other.columns[-1].index < left and other.top <= table.rows[-1] and other.rows[-1] >= table.top:
            leftmost = max(leftmost, other.columns[-1].index + 1)
        elif other.top < table.top and other.columns[0].index <= right and other.columns[-1].index >= left:
            highest = max(highest, other.top + 1)
    near = words[slice(*words[:, 0].searchsorted([highest, table.top]))]
    near = near[(near[:, 1] >= leftmost) & (near[:, 1] <= right)][-_MOST_NOTES:]
    return sorted(((row, column) for row, column in near.tolist()), key=lambda cell: (-cell[0], cell[1]))
