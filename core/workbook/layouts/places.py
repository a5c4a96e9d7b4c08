"""Tells a table's places from its totals and margins, going by words alone. Structure may overrule it."""

import re
from functools import lru_cache

import numpy as np

from core.pattern import lazy_pattern
from core.workbook.grid import Array, Mask
from core.workbook.layouts.parts import Amounts, Cells, Names, Part, Routes, names_in
from core.workbook.layouts.periods import period_headed
from core.workbook.layouts.stated_units import amount_units
from core.workbook.layouts.table import Table
from core.workbook.layouts.view import Look, is_value
from core.workbook.layouts.vocabulary import Role, commodity_in, meaning, says_closed, sums_up

_MOST_STATUSES = 1000
_STEP = lazy_pattern(r"\b(iterasi|iteration|langkah|step|p[ei]nalt[iy])\b", re.I)
_SAYS_LITTLE = (None, Role.REMARK, Role.LATITUDE, Role.LONGITUDE, Role.DISTANCE, Role.COMMODITY, Role.TRANSIT)


@lru_cache(maxsize=1 << 15)
def reads_as_heading(text: str) -> bool:
    sense = meaning(text)
    if not sense.groups:
        return False
    # "Supply 2" is one of several places.
    is_numbered = text[-1:].isdigit() or text[-2:-1] == " "
    if sense.pure:
        # Kilo is a district, but "Kuantum (kg)" is none.
        return sense.role is not None or sense.heads_names or sense.groups == {"unit", "filler"}
    return sums_up(text) or (sense.role not in _SAYS_LITTLE and not is_numbered)


def headings_among(names: Names) -> Mask:
    """For each entry."""
    return np.asarray(np.array([*map(reads_as_heading, names.texts), False])[names.index])


def sounds_like_an_amount(part: Amounts) -> bool:
    """Its heading names no role, but is one that stock or demand may have: Jumlah, Alokasi, Ton."""
    return _heads_amounts(part.heading)


@lru_cache(maxsize=1 << 12)
def _heads_amounts(heading: str) -> bool:
    sense = meaning(heading)
    is_dated = bool(period_headed(heading) or commodity_in(heading))
    return (
        (sense.pure and not sense.heads_names)
        or is_dated
        or heading in ("S", "D")
        or bool(
            sense.groups & {"capacity", "shipment", "bound"}
            or (amount_units([heading]).mass and "/" not in heading)
        )
    )


def edges_a_grid(part: Part) -> bool:
    """Its table has several rows, and several columns of figures that are headed like places."""
    places = (c for c in part.table.columns[:20] if not (c.holds_names or reads_as_heading(c.heading)))
    return len(list(places)) > 1 and len(part.table.rows) > 2


def is_a_step(table: Table) -> bool:
    """Of somebody's working: it has penalties beside it, or a title such as "Iterasi 2"."""
    titles = (*table.captions[:1], *(column.heading for column in table.columns[-3:]))
    return any(_STEP.search(title) for title in titles)


def totals_among(part: Amounts, names: Names) -> Mask:
    """For each entry. "Jumlah" may stand in the column of row numbers, where the name is blank."""
    cells, is_total = part.cells, names.cells.looks == Look.TOTAL
    if cells.view is part.table.view and not np.ptp(cells.columns):
        before = cells.view.looks[cells.rows, part.table.columns[0].index : cells.columns[0]]
        is_total |= (names.index < 0) & (before == Look.TOTAL).any(axis=1)
    return np.asarray(is_total)


def without_headings(routes: Routes) -> Routes | None:
    if not routes.is_grid:
        return routes
    rows, columns = (
        (names[0].index >= 0) & ~headings_among(names[0]) for names in (routes.first, routes.second)
    )
    if rows.any() and columns.any():
        rows &= (
            is_value(routes.cells.looks[:, columns]).any(axis=1) | (routes.cells.looks == Look.BLANK).all()
        )
    return routes.only(rows, columns) if rows.any() and columns.any() else None


def closes_routes(cells: Cells, heading: str) -> bool:
    """Whether a column holds statuses, some of which close their route."""
    return any(says_closed(text, heading) for text in names_in(cells).texts[:_MOST_STATUSES])


def are_equal(one: Array | float, other: Array | float) -> bool:
    return np.shape(one) == np.shape(other) and bool(np.allclose(one, other, rtol=1e-9, atol=1e-7))


def is_sum(amounts: Array, addends: Mask, entry: int, *, fewest: int = 1) -> bool:
    """Of all the addends, of those so far, or of the run of them just before it or just after it."""
    at = np.arange(len(amounts))
    breaks = at[~addends & (amounts != 0)]
    since, until = breaks[breaks < entry].max(initial=-1), breaks[breaks > entry].min(initial=len(at))
    spans = at != entry, at < entry, (at > since) & (at < entry), (at > entry) & (at < until)
    return any(
        (span & addends).sum() >= fewest and are_equal(amounts[span & addends].sum(), amounts[entry])
        for span in spans
    )
