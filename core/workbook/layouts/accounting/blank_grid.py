"""An allocation grid that holds nothing yet, and so was never found as a table."""

import numpy as np

from core.job import Job
from core.names import place_key
from core.workbook.layouts.accounting.lines import place_cells
from core.workbook.layouts.parts import Amounts, Cells, Routes, names_in
from core.workbook.layouts.stated_units import amount_units
from core.workbook.layouts.table import Column, Table
from core.workbook.layouts.view import View
from core.workbook.layouts.vocabulary import ROUTE_RULES, Role, Side, meaning

_LARGEST_SHEET = 1 << 18
_MOST_TRIED = 20


def blank_grid(view: View, stock: Amounts, demand: Amounts, job: Job) -> Routes | None:
    """One side's names along a row, the other's down a column under it, and nothing where they cross."""
    if view.looks.size > _LARGEST_SHEET:
        return None
    keys = [dict.fromkeys(map(place_key, part.names[0].texts)) for part in (stock, demand)]
    cells = [place_cells(view, own, job) for own in keys]
    for side, down, across in ((Side.ORIGIN, 0, 1), (Side.DESTINATION, 1, 0)):
        for header in np.flatnonzero(cells[across].sum(axis=1) >= len(keys[across]))[:_MOST_TRIED].tolist():
            for columns in np.array_split(
                np.flatnonzero(cells[across][header]), cells[across][header].sum() // len(keys[across])
            ):
                labels = np.flatnonzero(cells[down][header + 1 : header + 4, : columns[0]].any(axis=0))[-1:]
                rows = (
                    header
                    + 1
                    + np.flatnonzero(cells[down][header + 1 :, labels].any(axis=1))[: len(keys[down])]
                )
                titles = [
                    view.text(row, at)
                    for row in range(header, max(-1, header - 4), -1)
                    for at in range(columns[0] + 1)
                ]
                is_free = len(rows) == len(keys[down]) and not view.sheet.kinds[rows[:, None], columns].any()
                if is_free and not any(
                    meaning(title).role in ROUTE_RULES for title in (*titles, view.sheet.title)
                ):
                    first, second = (
                        names_in(Cells.line(view, *at)) for at in ((rows, labels[0]), (header, columns))
                    )
                    table = Table(view, header, rows, [Column(int(labels[0]), "")])
                    body = Cells(view, rows[:, None], columns[None, :])
                    return Routes(
                        table,
                        Role.SHIPMENT,
                        body,
                        "",
                        amount_units(filter(None, titles)),
                        None,
                        [first],
                        [second],
                        side,
                    )
    return None
