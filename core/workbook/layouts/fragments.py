"""Joins the pieces of a table that was cut up by repeated headings, as on each printed page."""

import re
from dataclasses import replace

import numpy as np

from core.plan import name_key
from core.workbook.layouts.parts import Amounts, Cells, Names, Routes, chained
from core.workbook.layouts.table import Table

Piece = Amounts | Routes
_PAGE_WORDS = re.compile(r"\b(lanjutan|sambungan|halaman|hal|continued|cont|page)\b", re.I)


def joined(parts: list[Piece]) -> list[Piece]:
    """From the parts of one sheet. A piece continues another if it has the same headings and new names."""
    whole: list[Piece] = []
    latest: dict[object, int] = {}
    homes: dict[Table, Table] = {}
    headings = {
        table: tuple((column.index, name_key(column.heading)) for column in table.columns)
        for table in {part.table for part in parts}
    }
    for part in parts:
        kind = (
            type(part),
            headings[part.table],
            len(part.cells.shape),
            int(part.cells.columns.min()),
            part.period,
        )
        earlier = whole[latest[kind]] if kind in latest else None
        if earlier and _follows(earlier, part) and (both := _continued(earlier, part)):
            whole[latest[kind]], homes[part.table] = both, earlier.table
            earlier.table.continued.append(part.table)
        else:
            latest[kind] = len(whole)
            whole.append(part)
    return [replace(part, table=homes[part.table]) if part.table in homes else part for part in whole]


def _follows(earlier: Piece, later: Piece) -> bool:
    """A piece with a title of its own is another table."""
    titles = (title for title in later.table.captions if not _PAGE_WORDS.search(title))
    if (
        earlier.table is later.table
        or earlier.table.header is None
        or not set(titles) <= set(earlier.table.captions)
    ):
        return False
    return later.role in (earlier.role, None) and (later.units == earlier.units or not any(later.units[:2]))


def _continued(earlier: Piece, later: Piece) -> Piece | None:
    if isinstance(earlier, Amounts) and isinstance(later, Amounts):
        return _longer_list(earlier, later)
    assert isinstance(earlier, Routes) and isinstance(later, Routes)
    if len(earlier.first) != len(later.first) or not earlier.first:
        return None
    return _longer_grid(earlier, later) if earlier.is_grid else _more_routes(earlier, later)


def _longer_list(earlier: Amounts, later: Amounts) -> Amounts | None:
    if np.ptp(later.cells.columns) or len(earlier.names) != len(later.names):
        return None
    if not later.repeats and _share(earlier.names[0], later.names[0]):
        return None
    names = list(map(_chained, earlier.names, later.names))
    totals = _stacked(earlier.totals, later.totals) if earlier.totals and later.totals else None
    return replace(earlier, cells=_stacked(earlier.cells, later.cells), names=names, totals=totals)


def _longer_grid(earlier: Routes, later: Routes) -> Routes | None:
    ours, theirs = earlier.cells, later.cells
    if _share(earlier.first[0], later.first[0]) or not np.array_equal(ours.columns, theirs.columns):
        return None
    cells = Cells(ours.view, np.concatenate([ours.rows, theirs.rows]), ours.columns)
    return replace(earlier, cells=cells, first=list(map(_chained, earlier.first, later.first)))


def _more_routes(earlier: Routes, later: Routes) -> Routes | None:
    first = _chained(earlier.first[0], later.first[0]).filled_down()
    second = _chained(earlier.second[0], later.second[0])
    routes, count = first.index * (len(second.texts) + 1) + second.index, len(earlier.cells.rows)
    if np.isin(routes[count:], routes[:count]).mean() > 0.5:
        return None
    return replace(earlier, cells=_stacked(earlier.cells, later.cells), first=[first], second=[second])


def _share(one: Names, other: Names) -> bool:
    return not set(map(name_key, one.texts)).isdisjoint(map(name_key, other.texts))


def _stacked(one: Cells, other: Cells) -> Cells:
    return Cells(one.view, np.append(one.rows, other.rows), np.append(one.columns, other.columns))


def _chained(one: Names, other: Names) -> Names:
    return chained([one, other], _stacked(one.cells, other.cells))
