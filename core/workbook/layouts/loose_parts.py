"""What a file holds when that is not a whole plan: next month's lists, new tariffs, or positions."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.job import Job
from core.names import Likeness, pair_names
from core.plan import Position, name_key
from core.workbook.grid import Mask
from core.workbook.layouts import shipments
from core.workbook.layouts.parts import Amounts, Names, Part, Routes, Said
from core.workbook.layouts.patchwork import share_cells
from core.workbook.layouts.places import headings_among, is_sum, totals_among
from core.workbook.layouts.proposing.lists import NEUTRAL
from core.workbook.layouts.view import Look
from core.workbook.layouts.vocabulary import (
    AMOUNT_ROLES,
    MARGIN_ROLES,
    ROUTE_RULES,
    SITE_RULES,
    Role,
    meaning,
    sums_up,
)


def loose_parts(parts: Sequence[Amounts | Routes]) -> list[Amounts | Routes]:
    """The best of each role for each month and commodity. A list whose role nothing says has none."""
    lists = [own for part in parts if isinstance(part, Amounts) and (own := _plain_list(part))]
    routes = [body for part in parts if isinstance(part, Routes) and (body := _plain_routes(part))]
    chosen: list[Amounts | Routes] = []
    said = sorted((part for part in lists if part.role), key=_rank)
    unsaid = sorted((part for part in lists if not part.role), key=_rank)
    ranked: list[Amounts | Routes] = [*said, *sorted(routes, key=_rank), *unsaid]
    for part in ranked:
        is_rival = any(_occasion(part) == _occasion(other) and part.role for other in chosen)
        is_beside = any(other.table is part.table and other.role in MARGIN_ROLES for other in chosen)
        is_narrow = (
            isinstance(part, Routes) and part.is_grid and part.cells.shape[1] < 3 and part.said < Said.HEADING
        )
        if not (
            is_rival
            or (is_beside and (is_narrow or not part.role))
            or any(share_cells(part, other) for other in chosen)
        ):
            chosen.append(part)
    return chosen


def _occasion(part: Part) -> object:
    return part.role, part.period and (part.period.month or part.period.name), part.commodity


def _rank(part: Amounts | Routes) -> tuple[object, ...]:
    sense = meaning(part.heading)
    count = np.count_nonzero(part.cells.looks)
    return (
        count < 2,
        "stock" not in sense.groups and "capacity" in sense.groups,
        not part.pieces,
        -count,
        -part.said,
    )


def _plain_list(part: Amounts) -> Amounts | None:
    names = part.names[0]
    is_said = part.role in (*AMOUNT_ROLES, *SITE_RULES) and part.said >= Said.TITLE
    is_column = (
        not np.ptp(part.cells.columns)
        and sum(
            not column.holds_names and column.role is not Role.ORDINAL for column in part.table.columns[:20]
        )
        < 3
    )
    if names.is_position or not (is_said or (part.role in (*NEUTRAL, *MARGIN_ROLES) and is_column)):
        return None
    if part.repeats:
        return replace(part, names=part.names[: 1 if part.role in (Role.STOCK, Role.RESERVE) else None][-1:])
    figures, kept = part.cells.figures, (names.index >= 0) & (part.cells.looks != Look.BLANK)
    summing = np.array([*map(sums_up, names.texts), False])[names.index]
    for entry in np.flatnonzero(kept & summing).tolist():
        kept[entry] = names.cells.looks[entry] != Look.TOTAL and not is_sum(figures, kept & ~summing, entry)
    if (kept & ~headings_among(names)).sum() * 2 <= kept.sum() or (not is_said and kept.sum() < 2):
        return None
    totals = part.cells.only(~kept & totals_among(part, names))
    return replace(
        part.only(kept), role=part.role if is_said else None, totals=None if part.pieces else totals
    )


def _plain_routes(part: Routes) -> Routes | None:
    if part.first[0].is_position or part.second[0].is_position:
        return None
    if part.is_grid:
        rows, columns = _inner(part.first[0]), _inner(part.second[0])
        if min(rows.sum(), columns.sum()) < 2:
            return None
        part = part.only(rows, columns)
    if part.role in ROUTE_RULES:
        return part
    if shipments.is_empty(part):
        return replace(part, role=Role.SHIPMENT) if part.is_grid or part.role is Role.SHIPMENT else None
    is_priced = part.role is Role.COST or (
        part.role is None and part.is_grid and not shipments.is_sparse(part)
    )
    return replace(part, role=Role.COST) if is_priced else None


def _inner(names: Names) -> Mask:
    """Between two places, a line that reads as a heading is one too."""
    plain = (names.index >= 0) & ~headings_among(names)
    at = np.arange(len(plain))
    inside = (at > at[plain].min(initial=len(at))) & (at < at[plain].max(initial=-1))
    return np.asarray(
        plain | (inside & (names.index >= 0) & ~np.array([*map(sums_up, names.texts), False])[names.index])
    )


def positions_in(parts: Sequence[Amounts | Routes], places: Sequence[str], job: Job) -> dict[str, Position]:
    """Lintang and Bujur in any list. Keyed by the plan's spelling where `places` has the name."""
    lists = [p for p in parts if isinstance(p, Amounts) and p.role in (Role.LATITUDE, Role.LONGITUDE)]
    found: dict[str, Position] = {}
    for north in (part for part in lists if part.role is Role.LATITUDE and not part.names[0].is_position):
        beside = (p for p in lists if p.role is Role.LONGITUDE and p.names is north.names)
        if (east := next(beside, None)) is None:
            continue
        pairings = [
            (names, pair_names(names.texts, places, job, up_to=Likeness.RESPELT).partners)
            for names in north.names
        ]
        names, partners = max(pairings, key=lambda pairing: sum(at >= 0 for at in pairing[1]))
        # A mark in degrees is never a thousands separator.
        latitudes, longitudes = (
            np.where(abs(one := part.cells.numbers("en")) <= 180, one, part.cells.numbers("id"))
            for part in (north, east)
        )
        given = (north.cells.looks == Look.NUMBER) & (east.cells.looks == Look.NUMBER) & (names.index >= 0)
        for entry in np.flatnonzero(given & (abs(latitudes) <= 90) & (abs(longitudes) <= 180)).tolist():
            name = names.index.item(entry)
            key = name_key(places[partners[name]] if partners[name] >= 0 else names.texts[name])
            found.setdefault(key, Position(float(latitudes[entry]), float(longitudes[entry])))
    return found
