"""Joins the pieces of a table that was cut up by repeated headings, as on each printed page."""

from dataclasses import replace

import numpy as np

from core.workbook.layouts.parts import Amounts, Cells, Names, Routes, name_key

Piece = Amounts | Routes


def joined(parts: list[Piece]) -> list[Piece]:
    """From the parts of one sheet. A piece continues another if it has the same headings and new names."""
    whole: list[Piece] = []
    open_at: dict[object, int] = {}
    homes: dict[int, Piece] = {}
    for part in parts:
        headings = tuple((column.index, name_key(column.heading)) for column in part.table.columns)
        key = (
            type(part),
            headings,
            part.cells.columns.tobytes() if part.cells.rows.ndim == 2 else int(part.cells.columns[0]),
            part.period,
        )
        earlier = whole[open_at[key]] if key in open_at else None
        if (
            earlier
            and earlier.table is not part.table
            and earlier.role in (part.role, part.role or earlier.role)
            and (both := _continued(earlier, part))
        ):
            whole[open_at[key]] = both
            homes[id(part.table)] = earlier
            earlier.table.continued.append(part.table)
        else:
            open_at[key] = len(whole)
            whole.append(part)
    return [
        replace(part, table=homes[id(part.table)].table) if id(part.table) in homes else part
        for part in whole
    ]


def _continued(earlier: Piece, later: Piece) -> Piece | None:
    if earlier.table.header is None or (earlier.units != later.units and any(later.units[:2])):
        return None
    if isinstance(earlier, Amounts) and isinstance(later, Amounts):
        down = len(set(later.cells.columns.tolist())) == 1
        if (
            not down
            or len(earlier.names) != len(later.names)
            or (not later.repeats and _share(earlier.names[0], later.names[0]))
        ):
            return None
        names = [_chained(*pair) for pair in zip(earlier.names, later.names, strict=True)]
        totals = _stacked(earlier.totals, later.totals) if earlier.totals and later.totals else None
        return replace(earlier, cells=_stacked(earlier.cells, later.cells), names=names, totals=totals)
    assert isinstance(earlier, Routes) and isinstance(later, Routes)
    if len(earlier.first) != len(later.first) or not earlier.first:
        return None
    first = [_chained(*pair) for pair in zip(earlier.first, later.first, strict=True)]
    if earlier.is_grid:
        cells = Cells(
            earlier.cells.view, np.concatenate([earlier.cells.rows, later.cells.rows]), earlier.cells.columns
        )
        return (
            None if _share(earlier.first[0], later.first[0]) else replace(earlier, cells=cells, first=first)
        )
    second = _chained(earlier.second[0], later.second[0])
    first = [first[0].filled_down()]
    routes = first[0].index * (len(second.texts) + 1) + second.index
    count = len(earlier.cells.rows)
    if np.isin(routes[count:], routes[:count]).mean() > 0.5:
        return None
    return replace(earlier, cells=_stacked(earlier.cells, later.cells), first=first, second=[second])


def _share(one: Names, other: Names) -> bool:
    return not set(map(name_key, one.texts)).isdisjoint(map(name_key, other.texts))


def _stacked(one: Cells, other: Cells) -> Cells:
    return Cells(
        one.view, np.concatenate([one.rows, other.rows]), np.concatenate([one.columns, other.columns])
    )


def _chained(one: Names, other: Names) -> Names:
    numbers = {name_key(text): number for number, text in enumerate(one.texts)}
    texts = one.texts + [text for text in other.texts if name_key(text) not in numbers]
    renumbered = np.array([numbers.setdefault(name_key(text), len(numbers)) for text in other.texts] + [-1])
    index = np.concatenate([one.index, renumbered[other.index]])
    return Names(texts, index, _stacked(one.cells, other.cells), one.is_code)
