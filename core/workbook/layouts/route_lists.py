"""Recognises a list with one route in each row, and what its columns hold."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from core.job import Job
from core.plan import MOST_ROUTES, name_key
from core.workbook.grid import too_many_routes
from core.workbook.layouts.parts import Cells, Names, Routes, names_in
from core.workbook.layouts.periods import period_of_column
from core.workbook.layouts.section import Section, sense_of
from core.workbook.layouts.stated_units import tariff_units
from core.workbook.layouts.table import Column, indexes_of
from core.workbook.layouts.view import Look, is_value
from core.workbook.layouts.vocabulary import GRID_ROLES, ROUTE_RULES, Role, Side, meaning, says_closed

_MOST_STATUSES = 1000
_ARROWS = [re.compile(arrow, re.I) for arrow in (r"\s*(?:→|-+>|=>|>)\s*", r"\s+(?:[-–—]|ke|to)\s+", r"[-–—]")]


class Ends(NamedTuple):
    first: Names
    second: Names
    first_side: Side | None
    """None unless the headings say."""


def route_ends(section: Section, job: Job) -> Ends | None:
    @cache
    def names(column: Column) -> Names:
        job.check()
        return names_in(Cells.line(section.view, section.rows, column.index))

    origin, destination = (_best_of(section.labels, side) for side in Side)
    if origin and destination:
        # Two lists that merely stand side by side have amounts between them, and name nobody twice.
        apart = any(origin.index < column.index < destination.index for column in section.amount_columns)
        apart |= any(destination.index < column.index < origin.index for column in section.amount_columns)
        if apart and not _repeats(names(origin)) and not _repeats(names(destination)):
            return None
        return Ends(*filled_in(names(origin), names(destination)), Side.ORIGIN)
    for column in section.labels:
        if "route" in column.meaning.groups and (ends := _split_routes(names(column), job)):
            return ends
    for one, other in combinations(section.labels[:4], 2):
        first, second = filled_in(names(one), names(other))
        if _cross(first, second):
            return Ends(
                first, second, one.meaning.side or (other.meaning.side and other.meaning.side.opposite)
            )
    return None


def route_columns(section: Section, ends: Ends, job: Job) -> Iterator[Routes]:
    has_value = is_value(section.view.looks[section.rows[:, None], indexes_of(section.values)]).any(axis=1)
    real = has_value | ((ends.first.index >= 0) & (ends.second.index >= 0))
    if not real.any():
        return
    rows, first, second = section.rows[real], [ends.first.only(real)], [ends.second.only(real)]
    origins = second[0] if ends.first_side is Side.DESTINATION else first[0]
    statuses = [c for c in section.worded if not c.meaning.heads_names and c.heading and not c.meaning.sides]
    for column in (*section.values, *statuses):
        job.check()
        cells, nearest = Cells.line(section.view, rows, column.index), (column.heading, column.above)
        role = Role.REMARK if column.holds_names else _role_of(section, column, cells, origins)
        if role in (Role.REMARK, Role.OTHER_RULE) and closes_routes(cells, column.heading):
            role = Role.CLOSED
        if role not in (*GRID_ROLES, Role.CLOSED, None):
            continue
        if role is Role.COST and len(first[0].texts) * len(second[0].texts) > MOST_ROUTES:
            raise too_many_routes(cells.place())
        units = section.amount_units(*nearest) if role in ROUTE_RULES else section.tariff_units(*nearest)
        period = period_of_column(column) or section.period
        yield Routes(
            section.table, role, cells, column.heading, units, period, first, second, ends.first_side
        )


def filled_in(first: Names, second: Names) -> tuple[Names, Names]:
    """The outer of the two is often written once, or merged, for all of its routes."""
    if (first.index < 0).sum() >= (second.index < 0).sum():
        return first.filled_down(), second
    return first, second.filled_down()


def _best_of(labels: list[Column], side: Side) -> Column | None:
    def roundabout(column: Column) -> tuple[bool, bool]:
        return not column.meaning.pure, bool(column.meaning.groups & {"code", "ordinal"})

    return min((column for column in labels if column.meaning.side is side), key=roundabout, default=None)


def _repeats(names: Names) -> bool:
    return bool((names.index >= 0).sum() > len(names.texts))


def _cross(first: Names, second: Names) -> bool:
    """Each name recurs, but hardly any pair does."""
    both = (first.index >= 0) & (second.index >= 0)
    pairs = len(np.unique(first.index[both] * len(second.texts) + second.index[both]))
    return all(1 < len(names.texts) < pairs for names in (first, second)) and pairs >= 0.8 * int(both.sum())


def _split_routes(routes: Names, job: Job) -> Ends | None:
    """From one column of "Mabar - Sarudik"."""
    for arrow in _ARROWS:
        job.check()
        halves = [arrow.split(text) for text in routes.texts]
        if halves and all(len(pair) == 2 and all(pair) for pair in halves):
            first, second = (_half(routes, texts) for texts in zip(*halves, strict=True))
            return Ends(first, second, Side.ORIGIN)
    return None


def _half(routes: Names, texts: tuple[str, ...]) -> Names:
    spelling = {name_key(text): text for text in reversed(texts)}
    numbers = {key: number for number, key in enumerate(dict.fromkeys(map(name_key, texts)))}
    index = np.array([numbers[name_key(text)] for text in texts] + [-1])[routes.index]
    return Names([spelling[key] for key in numbers], index, routes.cells)


def closes_routes(cells: Cells, heading: str) -> bool:
    return any(says_closed(text, heading) for text in names_in(cells).texts[:_MOST_STATUSES])


def _role_of(section: Section, column: Column, cells: Cells, origins: Names) -> Role | None:
    sense, units = sense_of(column), tariff_units([column.heading])
    if sense.role is Role.COST:
        per_unit = units.mass or "unit" in column.heading.lower()
        return Role.SUMMARY if sense.groups & {"total", "actual"} and not per_unit else Role.COST
    if sense.role is Role.STOCK and not sense.groups & {"stock", "sender", "from"}:
        return Role.STOCK if _is_per_origin(cells, origins) else Role.MAXIMUM
    if sense.role in (None, Role.SHIPMENT) and (units.currency or units.mass):
        return Role.COST
    says_nothing = len(section.values) == 1 or period_of_column(column) or column.meaning.only_units
    if sense.role in (None, Role.TOTAL) and says_nothing:
        return meaning(section.title_for(GRID_ROLES)).role
    return sense.role


def _is_per_origin(cells: Cells, origins: Names) -> bool:
    """Whether a "Kapasitas" column is the warehouse's own, written once or on each of its routes."""
    filled = (cells.looks != Look.BLANK) & (origins.index >= 0)
    values, owners = cells.numbers("en")[filled], origins.index[filled]
    one_each = np.full(len(origins.texts), np.nan)
    one_each[owners] = values
    return not np.isnan(one_each).any() and bool((one_each[owners] == values).all())
