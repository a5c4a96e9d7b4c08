"""Recognises a list with one route in each row, and what its columns hold."""

import re
from itertools import combinations

import numpy as np

from core.workbook.grid import Indexes
from core.workbook.layouts.parts import Cells, Names, name_key, names_in
from core.workbook.layouts.stated_units import tariff_units
from core.workbook.layouts.table import Column
from core.workbook.layouts.view import Look, View
from core.workbook.layouts.vocabulary import Meaning, Role, Side

Ends = tuple[Names, Names, Side | None]
"""The two ends of each route, and which side the first is, if the headings say."""

_ARROWS = [re.compile(arrow, re.I) for arrow in (r"\s*(?:→|-+>|=>|>)\s*", r"\s+(?:[-–—]|ke|to)\s+", r"[-–—]")]


def route_ends(view: View, rows: Indexes, labels: list[Column]) -> Ends | None:
    def names(column: Column) -> Names:
        return names_in(Cells.line(view, rows, column.index))

    origin, destination = (_best_of(labels, side) for side in Side)
    if origin and destination:
        first, second = _filled(names(origin), names(destination))
        # Two lists that merely stand side by side name nobody twice.
        if _is_crossing(first, second, either=True) or not _amounts_between(origin, destination):
            return first, second, Side.ORIGIN
        return None
    for column in labels:
        if "route" in column.meaning.groups and (ends := _split_routes(names(column))):
            return ends
    for one, other in combinations(labels[:4], 2):
        first, second = _filled(names(one), names(other))
        if _is_crossing(first, second, either=False):
            opposite = other.meaning.side and (
                Side.ORIGIN if other.meaning.side is Side.DESTINATION else Side.DESTINATION
            )
            return first, second, one.meaning.side or opposite
    return None


def _best_of(labels: list[Column], side: Side) -> Column | None:
    fitting = [column for column in labels if column.meaning.side is side]
    return min(
        fitting,
        key=lambda c: (not c.meaning.pure, bool(c.meaning.groups & {"code", "ordinal"})),
        default=None,
    )


def _amounts_between(one: Column, other: Column) -> bool:
    return abs(one.index - other.index) > 1


def _filled(first: Names, second: Names) -> tuple[Names, Names]:
    """The outer of the two is often written once, or merged, for all of its routes."""
    if (first.index < 0).sum() >= (second.index < 0).sum():
        return first.filled_down(), second
    return first, second.filled_down()


def _is_crossing(first: Names, second: Names, *, either: bool) -> bool:
    both = (first.index >= 0) & (second.index >= 0)
    if either:
        typed = (first.cells.looks != Look.BLANK) & (second.cells.looks != Look.BLANK)
        return any(len(names.texts) < both.sum() for names in (first, second)) and (
            len(np.unique(first.index[typed])) < typed.sum()
            or len(np.unique(second.index[both])) < both.sum()
        )
    pairs = len(np.unique(first.index[both] * len(second.texts) + second.index[both]))
    return all(1 < len(names.texts) < pairs for names in (first, second)) and pairs * 10 >= both.sum() * 8


def _split_routes(routes: Names) -> Ends | None:
    """From one column of "Mabar - Sarudik"."""
    for arrow in _ARROWS:
        halves = [arrow.split(text) for text in routes.texts]
        if halves and all(len(pair) == 2 and all(pair) for pair in halves):
            return (
                _half(routes, [pair[0] for pair in halves]),
                _half(routes, [pair[1] for pair in halves]),
                Side.ORIGIN,
            )
    return None


def _half(routes: Names, texts: list[str]) -> Names:
    spelling = {name_key(text): text for text in reversed(texts)}
    numbers = {key: number for number, key in enumerate(dict.fromkeys(map(name_key, texts)))}
    index = np.array([numbers[name_key(text)] for text in texts] + [-1])[routes.index]
    return Names([spelling[key] for key in numbers], index, routes.cells)


def route_role(sense: Meaning, heading: str, cells: Cells, origins: Names) -> Role | None:
    units = tariff_units([heading])
    if sense.role is Role.COST:
        whole_load = sense.groups & {"total", "actual"} and not units.mass and "unit" not in heading.lower()
        return Role.SUMMARY if whole_load else Role.COST
    if sense.role is Role.STOCK and not sense.groups & {"stock", "sender", "from"}:
        return Role.STOCK if _is_per_origin(cells, origins) else Role.MAXIMUM
    if sense.role in (None, Role.SHIPMENT) and (units.currency or units.mass):
        return Role.COST
    return sense.role


def _is_per_origin(cells: Cells, origins: Names) -> bool:
    """Whether a "Kapasitas" column is the warehouse's own, written once or on each of its routes."""
    filled = (cells.looks != Look.BLANK) & (origins.index >= 0)
    values, owners = cells.numbers("en")[filled], origins.index[filled]
    one_each = np.zeros(len(origins.texts))
    one_each[owners] = values
    return len(np.unique(owners)) == len(origins.texts) and bool((one_each[owners] == values).all())
