"""A list of closed routes, which has no figures and so is never cut as a table."""

from collections.abc import Iterator

import numpy as np

from core.workbook.grid import Indexes
from core.workbook.layouts.parts import Cells, Routes, Said, names_in
from core.workbook.layouts.places import closes_routes
from core.workbook.layouts.stated_units import StatedUnits
from core.workbook.layouts.table import Column, Table
from core.workbook.layouts.view import Look, View
from core.workbook.layouts.vocabulary import Role, Side, meaning, mentions_closing

_MOST_HEADINGS = 500
_ROWS_OF_TITLES = 2


def closure_lists(view: View) -> Iterator[Routes]:
    """Under a title that says so, or with a status beside each route."""
    is_term = view.looks == Look.TERM
    for header, column in np.argwhere(is_term[:-1, :-1] & is_term[:-1, 1:])[:_MOST_HEADINGS].tolist():
        sides = [meaning(view.text(header, at)).side for at in (column, column + 1)]
        if set(sides) != set(Side) or (view.looks[header + 1, column : column + 4] == Look.NUMBER).any():
            continue
        below = view.looks[header + 1 :, column : column + 4]
        is_route = (below[:, :2] >= Look.MARK).all(axis=1) & ~(below == Look.NUMBER).any(axis=1)
        is_route &= np.diff(view.sheet.rows[header:]) == 1
        rows = header + 1 + np.arange(np.append(is_route, False).argmin())
        if not len(rows):
            continue
        table = Table(view, header, rows, [Column(column, ""), Column(column + 1, "")])
        first, second = ([names_in(Cells.line(view, rows, at))] for at in (column, column + 1))
        for cells, heading, said, also in _closing_words(view, header, column, rows):
            yield Routes(
                table,
                Role.CLOSED,
                cells,
                heading,
                StatedUnits(),
                None,
                first,
                second,
                sides[0],
                said=said,
                also=also,
            )
            break


def _closing_words(
    view: View, header: int, column: int, rows: Indexes
) -> Iterator[tuple[Cells, str, Said, list[Cells]]]:
    for at in range(column + 2, min(column + 4, view.looks.shape[1])):
        cells, heading = Cells.line(view, rows, at), view.text(header, at)
        if closes_routes(cells, heading):
            yield cells, heading, Said.HEADING, []
    whole_rows = Cells(view, rows[:, None], np.arange(column, min(column + 4, view.looks.shape[1]))[None, :])
    for row in range(header - 1, max(-1, header - 1 - _ROWS_OF_TITLES), -1):
        for at in range(max(0, column - 1), column + 1):
            if mentions_closing(title := view.text(row, at)):
                yield (
                    Cells.line(view, rows, column),
                    title,
                    Said.TITLE,
                    [Cells.line(view, np.array([row]), at), whole_rows],
                )
    if mentions_closing(view.sheet.title):
        yield Cells.line(view, rows, column), view.sheet.title, Said.TITLE, [whole_rows]
