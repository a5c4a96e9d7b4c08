"""Lists with one route in each row."""

import re
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from core.job import Job
from core.pattern import lazy_pattern
from core.plan import MOST_ROUTES, name_key
from core.workbook.grid import Mask, too_many_routes
from core.workbook.layouts.parts import Names, Routes, Said
from core.workbook.layouts.periods import period_headed
from core.workbook.layouts.places import are_equal, closes_routes
from core.workbook.layouts.proposing.sections import Section
from core.workbook.layouts.stated_units import amount_units, tariff_units
from core.workbook.layouts.table import Column, indexes_of
from core.workbook.layouts.vocabulary import (
    COSTS,
    GRID_ROLES,
    ROUTE_RULES,
    Role,
    Side,
    commodity_in,
    meaning,
    sums_up,
)

_MOST_KEYS = 5
_ARROWS = [
    lazy_pattern(arrow, re.I) for arrow in (r"\s*(?:→|-+>|=>|>)\s*", r"\s+(?:[-–—]|ke|to)\s+", r"[-–—]")
]


class Ends(NamedTuple):
    """Of the rows that are routes, which `real` flags."""

    first: list[Names]
    second: list[Names]
    first_side: Side | None
    """None unless the headings say."""
    real: Mask
    columns: tuple[Column, ...]


def route_ends(section: Section, job: Job) -> Ends | None:
    keys = [c for c in section.columns[:12] if section.could_name(c) and c.role is not Role.ORDINAL]
    origins, destinations = (
        sorted((c for c in keys if c.meaning.side is side), key=lambda c: "code" in c.meaning.groups)
        for side in Side
    )
    if origins and destinations:
        ends = _ends(section, origins, destinations, Side.ORIGIN)
        # Two lists that merely stand side by side have figures between them, and name nobody twice.
        left, right = sorted((origins[0].index, destinations[0].index))
        between = any(left < c.index < right and c not in keys and not c.holds_names for c in section.columns)
        repeats = any(len(names[0].texts) < (names[0].index >= 0).sum() for names in ends[:2])
        return ends if repeats or not between else None
    for column in section.columns[:4]:
        if column.holds_names and (split := _split_routes(section, column)):
            return split
    for one, other in combinations(keys[:_MOST_KEYS], 2):
        job.check()
        side = one.meaning.side or (other.meaning.side and other.meaning.side.opposite)
        ends = _ends(section, [one], [other], side)
        is_named = one.holds_names or one.heading or (np.diff(section.cells(one).figures) >= 0).all()
        if is_named and _cross(ends.first[0], ends.second[0]):
            return ends
    return None


def _ends(section: Section, first: list[Column], second: list[Column], side: Side | None) -> Ends:
    sides = [[section.names(column) for column in columns] for columns in (first, second)]
    one, other = sides[0][0], sides[1][0]
    figures = indexes_of([c for c in section.columns if not c.holds_names and c not in (*first, *second)])
    has_figure = section.view.looks[section.rows[:, None], figures].any(axis=1)
    # The outer of the two is often written once, or merged, for all of its routes.
    outer = int((one.index < 0).sum() < (other.index < 0).sum())
    inner = sides[1 - outer][0]
    real = (one.index >= 0) & (other.index >= 0)
    real |= has_figure & ~np.array([*map(sums_up, inner.texts), True])[inner.index]
    for at in np.flatnonzero(~real & has_figure).tolist():
        # Without its inner name, a row is a subheading or a total, unless it has a tariff to lose.
        label = section.label(int(section.rows[at]))
        is_priced = any(
            c.role is Role.COST and section.view.looks[section.rows[at], c.index] for c in section.columns
        )
        # A subtotal ends its group, so a name that ever stands within one is a place.
        is_within = (
            inner.index[at] >= 0
            and (sides[outer][0].index[1:][inner.index[:-1] == inner.index[at]] < 0).sum() > 1
        )
        real[at] = (is_within or not sums_up(label)) and (inner.index[at] >= 0 or (is_priced and bool(label)))
    sides[outer] = [names.filled_down() for names in sides[outer]]
    sides = sides if real.all() else [[names.only(real) for names in own] for own in sides]
    return Ends(sides[0], sides[1], side, real, (*first, *second))


def _cross(first: Names, second: Names) -> bool:
    """Each name recurs, but hardly any pair does."""
    both = (first.index >= 0) & (second.index >= 0)
    pairs = len(np.unique(first.index[both] * len(second.texts) + second.index[both]))
    return all(1 < len(names.texts) < pairs for names in (first, second)) and pairs >= 0.8 * int(both.sum())


def _split_routes(section: Section, column: Column) -> Ends | None:
    """From one column of "Mabar - Sarudik"."""
    routes = section.names(column)
    for arrow in _ARROWS:
        if not routes.texts or len(arrow.split(routes.texts[0])) != 2:
            continue
        halves = [arrow.split(text) for text in routes.texts]
        is_route = np.array([*(len(pair) == 2 and all(pair) for pair in halves), False])
        if all(own or sums_up(text) for own, text in zip(is_route, routes.texts, strict=False)):
            real = is_route[routes.index]
            first, second = (_half(routes, [pair[at] for pair in halves]).only(real) for at in (0, -1))
            if "route" in column.meaning.groups or len(column.meaning.sides) == 2 or _cross(first, second):
                return Ends([first], [second], Side.ORIGIN, real, (column,))
    return None


def _half(routes: Names, texts: list[str]) -> Names:
    spelling = {name_key(text): text for text in reversed(texts)}
    numbers = {key: number for number, key in enumerate(dict.fromkeys(map(name_key, texts)))}
    index = np.array([numbers[name_key(text)] for text in texts] + [-1])[routes.index]
    return Names([spelling[key] for key in numbers], index, routes.cells)


def route_columns(section: Section, ends: Ends, job: Job) -> list[Routes]:
    """Haulage and handling beside their total are that total's parts, and no rivals to it."""
    found = list(_columns(section, ends, job))
    costs = [part for part in found if part.role in COSTS]
    for whole in costs if 2 < len(costs) < _MOST_KEYS * 2 else []:
        items = [part for part in costs if part is not whole and "total" not in meaning(part.heading).groups]
        if len(items) > 1 and are_equal(
            np.sum([part.cells.figures for part in items], axis=0), whole.cells.figures
        ):
            whole.also, whole.role = [part.cells for part in items], Role.COST
            return [part for part in found if part not in items]
    return found


def _columns(section: Section, ends: Ends, job: Job) -> Iterator[Routes]:
    columns = [c for c in section.columns if c not in ends.columns and c.role is not Role.ORDINAL]
    is_alone = sum(not column.holds_names for column in columns) == 1
    for column in columns if ends.real.any() else []:
        job.check()
        cells = section.cells(column).only(ends.real)
        role, said, heading = _role_of(section, column, is_alone=is_alone)
        if column.holds_names or role in (Role.REMARK, Role.OTHER_RULE):
            if column.heading and not column.meaning.sides and closes_routes(cells, column.heading):
                role = Role.CLOSED
            elif column.holds_names:
                continue
        if role is Role.COST and len(ends.first[0].texts) * len(ends.second[0].texts) > MOST_ROUTES:
            raise too_many_routes(cells.place())
        texts = section.around(column.heading, column.above)
        yield Routes(
            section.table,
            role,
            cells,
            heading,
            amount_units(texts) if role in (*ROUTE_RULES, Role.SHIPMENT) else tariff_units(texts),
            period_headed(column.heading, column.above) or section.period,
            ends.first,
            ends.second,
            ends.first_side,
            commodity=section.commodity_of(column.heading, column.above),
            said=said,
        )


def _role_of(section: Section, column: Column, *, is_alone: bool) -> tuple[Role | None, Said, str]:
    sense, units = column.meaning, tariff_units([column.heading])
    if sense.role in (Role.STOCK, Role.STORAGE_LIMIT) and not sense.groups & {"stock", "sender", "from"}:
        return Role.MAXIMUM, Said.HEADING, column.heading
    if sense.role in (None, Role.SHIPMENT, Role.DISTANCE) and (units.currency or units.mass):
        return Role.COST, Said.HEADING, column.heading
    if sense.role not in (None, Role.TOTAL, Role.COMMODITY):
        return sense.role, Said.HEADING, column.heading
    if meaning(column.above).role in GRID_ROLES:
        return meaning(column.above).role, Said.HEADING, f"{column.above} {column.heading}"
    if (
        is_alone
        or period_headed(column.heading)
        or (sense.only_units and "unit" in sense.groups)
        or commodity_in(column.heading)
    ):
        role, said, title = section.titled(GRID_ROLES)
        return role, said, title or column.heading
    return None, Said.NOTHING, column.heading
