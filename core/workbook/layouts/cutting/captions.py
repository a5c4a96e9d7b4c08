"""Gives each table the titles over it and the loose notes on its sheet."""

import numpy as np

from core.workbook.grid import Array
from core.workbook.layouts.table import Table, indexes_of
from core.workbook.layouts.view import Look, View, is_value

_ROWS_OF_TITLES = 8
_MOST_NOTES = 200


def add_captions(view: View, tables: list[Table]) -> None:
    loose = view.looks >= Look.WORD
    # "Tahun: 2023" above a table is found as a tiny table, but is part of the title.
    solid = [table for table in tables if _is_solid(table)]
    for table in solid:
        columns = slice(table.columns[0].index, table.columns[-1].index + 1)
        figures = is_value(view.looks[table.rows[-9:, None], indexes_of(table.columns)]).any(axis=1)
        loose[table.top : table.rows[-9:][figures].max(initial=table.top) + 1, columns] = False
        for column in table.columns:
            if column.heading and column.heading_row is not None:
                loose[column.heading_row, column.index] = False
    words = np.argwhere(loose)
    owned: set[tuple[int, int]] = set()
    for table in tables:
        cells = _titles_over(table, solid, words)
        table.captions = [view.text(*cell) for cell in cells] + [view.sheet.title]
        if table in solid[1:]:
            owned.update(cells)
    notes = [
        view.text(row, column) for row, column in words[:_MOST_NOTES].tolist() if (row, column) not in owned
    ]
    for table in tables:
        table.notes = [note for note in notes if not note.startswith("=")]


def _is_solid(table: Table) -> bool:
    is_used = table.view.looks[table.rows[:9, None], indexes_of(table.columns)].any(axis=0).tolist()
    figures = sum(
        used and not column.holds_names for column, used in zip(table.columns, is_used, strict=True)
    )
    return len(table.rows) * figures > 2 or (table.header is not None and len(table.rows) * figures > 1)


def _titles_over(table: Table, solid: list[Table], words: Array) -> list[tuple[int, int]]:
    left, right = table.columns[0].index, table.columns[-1].index
    highest, leftmost = table.top - _ROWS_OF_TITLES, 0
    for other in solid:
        if other.columns[-1].index < left and other.top <= table.rows[-1] and other.rows[-1] >= table.top - 1:
            leftmost = max(leftmost, other.columns[-1].index + 1)
        elif other.top < table.top and other.columns[0].index <= right and other.columns[-1].index >= left:
            highest = max(highest, other.top + 1)
    near = words[slice(*words[:, 0].searchsorted([highest, table.top]))]
    near = near[(near[:, 1] >= leftmost) & (near[:, 1] <= right)][-_MOST_NOTES:]
    return sorted(((row, column) for row, column in near.tolist()), key=lambda cell: (-cell[0], cell[1]))
