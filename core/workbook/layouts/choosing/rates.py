"""Tariffs that the file leaves to be worked out: a distance times a rate."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from core.pattern import lazy_pattern
from core.text import Text
from core.workbook.layouts.choosing.matching import Matcher
from core.workbook.layouts.choosing.overlay import along_routes, over_places
from core.workbook.layouts.parts import Amounts, Cells, Draft, Routes, Said
from core.workbook.layouts.patchwork import computed
from core.workbook.layouts.stated_units import DISTANCES, StatedUnits, tariff_units
from core.workbook.layouts.view import Look, View
from core.workbook.layouts.vocabulary import Role, Side, tokens
from core.workbook.numbers import read_written
from core.workbook.remarks import Remark

_TYPED = lazy_pattern(r"(?:rp\.? ?|\$|idr )(\d[\d.,]*\d|\d)", re.I)
_THOUSAND = lazy_pattern(r"\b(thousands?( of)?|ribu(an)?|1[.,]?000) ?(?=km|kilomet|mile)", re.I)
_MOST_LABELS = 2000


def price_distances(
    draft: Draft, views: Sequence[View], parts: Sequence[Amounts | Routes], matcher: Matcher
) -> None:
    """By the file's one rate, or by a rate for each warehouse. With several rates, the accounts ask."""
    distances = draft.tariffs
    if distances.role is not Role.DISTANCE or {"waktu", "time"} & set(tokens(distances.heading)):
        return
    lists = (
        part
        for part in parts
        if isinstance(part, Amounts) and part.role is Role.COST and part.said is Said.HEADING
    )
    listed = (
        over_places(part, draft, matcher, [Side.ORIGIN]) for part in lists if part.units.other in DISTANCES
    )
    each = next(
        (part for part in listed if part and len(part.names[0].texts) >= len(draft.stock.names[0].texts)),
        None,
    )
    rates = [rate for view in views for rate in _rates(view)]
    if each:
        factor, units, cells = along_routes(each, draft, matcher), each.units._replace(other=""), each.cells
    elif len({figure for figure, _, _ in rates}) == 1:
        factor, units, cells = np.array(rates[0][0]), rates[0][1], rates[0][2]
    else:
        return
    tariffs = computed(distances.cells, distances.cells.figures * factor * _in_thousands(distances.heading))
    draft.tariffs = replace(distances, role=Role.COST, cells=tariffs, units=units, also=[cells])
    message = Text(
        "The tariffs are these distances times the rate at {where}.",
        "Tarif dihitung dari jarak ini dikalikan tarif per kilometer di {where}.",
        where=cells.place().label,
    )
    draft.notices.append(Remark(message, distances.place))


def _in_thousands(text: str) -> int:
    return 1000 if _THOUSAND.search(text) else 1


def _rates(view: View) -> Iterator[tuple[float, StatedUnits, Cells]]:
    """A lone figure beside or under words such as "Tarif (Rp/ton/km)", or one inside those words."""
    for row, column in np.argwhere(view.looks >= Look.WORD)[:_MOST_LABELS].tolist():
        label = view.text(row, column)
        per_thousand = _in_thousands(label)
        label = _THOUSAND.sub("", label)
        units = tariff_units([label])
        if units.other not in DISTANCES:
            continue
        around = " ".join(view.text(row, at) for at in range(max(0, column - 2), column + 1))
        units = tariff_units([label, _THOUSAND.sub("", around)])._replace(other="")
        if (typed := _TYPED.search(label)) and (written := read_written(typed[0])):
            yield (
                float(written.value("id" if written.currency == "Rp" else "en")) / per_thousand,
                units,
                Cells.line(view, np.array([row]), column),
            )
            continue
        for down, across in ((0, 1), (0, 2), (0, -1), (1, 0)):
            at = row + down, column + across
            if _is_lone_number(view, *at, is_under=bool(down)):
                cells = Cells.line(view, np.array([at[0]]), at[1])
                yield float(cells.figures[0]) / per_thousand, units, cells
                break


def _is_lone_number(view: View, row: int, column: int, *, is_under: bool) -> bool:
    following = (
        view.looks[row + 1 : row + 2, column : column + 1]
        if is_under
        else view.looks[row : row + 1, column + 1 : column + 2]
    )
    is_number = column >= 0 and (view.looks[row : row + 1, column : column + 1] == Look.NUMBER).any()
    return bool(is_number) and not (following == Look.NUMBER).any()
