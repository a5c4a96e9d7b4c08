"""Every line that could hold one figure for each place: down a table or across it."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from core.pattern import lazy_pattern
from core.workbook.layouts.parts import Amounts, Cells, Names, Said
from core.workbook.layouts.patchwork import computed
from core.workbook.layouts.periods import period_headed
from core.workbook.layouts.proposing.labels import amount_in
from core.workbook.layouts.proposing.panels import Panel
from core.workbook.layouts.proposing.routes import Ends
from core.workbook.layouts.proposing.sections import ROLE_OF_SIDE, Section
from core.workbook.layouts.stated_units import amount_units, tariff_units
from core.workbook.layouts.table import Column, indexes_of
from core.workbook.layouts.view import Look
from core.workbook.layouts.vocabulary import (
    AMOUNT_ROLES,
    COSTS,
    MARGIN_ROLES,
    SITE_RULES,
    Role,
    Side,
    commodity_in,
    is_sentence,
    meaning,
    name_within,
    sums_up,
)

NEUTRAL = (None, Role.TOTAL, Role.SHIPMENT, Role.MAXIMUM, Role.MINIMUM, Role.YEAR, Role.COMMODITY)
"""Headings such as Jumlah, Alokasi or Kuota, which may stand over stock or demand."""
_TITLES = (*AMOUNT_ROLES, *SITE_RULES, Role.COST)
_NET = lazy_pattern(r"\b(net|neto|surplus|defisit|deficit|balance|neraca)\b", re.I)
_AND = lazy_pattern(r"[&+]|\b(dan|and)\b", re.I)
_LACKING = lazy_pattern(r"kekurangan|defisit", re.I)
_EDGE = 4
_MOST_ROWS = 400


def lists_down(panel: Panel, ends: Ends | None) -> Iterator[Amounts]:
    section, values = panel.section, panel.values
    runs = panel.runs() if len(values) > 2 and not ends else []
    for at, column in enumerate(values):
        is_inner = 2 * _EDGE <= at < len(values) - _EDGE
        if is_inner and not (
            column.role or period_headed(column.heading) or meaning(column.above).role in _TITLES
        ):
            continue
        if column in panel.keys and column.meaning.heads_names:
            continue
        names = [*ends.first, *ends.second] if ends else panel.row_names
        sides = {key.meaning.side for key in panel.keys} - {None} if not ends else set()
        is_cornered = period_headed(column.heading) and meaning(panel.corner).role in MARGIN_ROLES
        above = column.above or (panel.corner if is_cornered else "")
        part = _list(section, section.cells(column), column.heading, above, names, sides, len(values) == 1)
        if ends:
            yield from _written_on_routes(replace(part, repeats=True), ends, column)
            continue
        yield from _by_sign(part)
        yield from _by_words_in_names(part) if at < 2 * _EDGE else ()
        yield from (part.only(run) for run in runs if len(runs) > 1)


def lists_across(panel: Panel) -> Iterator[Amounts]:
    """A tableau's margin, or a list that runs across the sheet."""
    section, columns = panel.section, indexes_of(panel.values)
    rows = section.rows
    labels = section.view.looks[rows[:, None], indexes_of(section.columns[:5])]
    termed = np.flatnonzero((labels >= Look.MONTH).any(axis=1))[:_MOST_ROWS]
    edges = np.arange(len(rows))
    is_alone = len(rows) == 1
    sides = (
        {meaning(text).side for text in (panel.corner, panel.values[0].above)} - {None} if is_alone else set()
    )
    for row in rows[np.unique(np.concatenate([termed, edges[:2], edges[-2 * _EDGE :]]))].tolist():
        cells = Cells.line(section.view, row, columns)
        if cells.looks.any():
            above = (panel.corner or _over_the_months(section)) if is_alone else ""
            part = _list(section, cells, section.label(row), above, panel.column_names, sides, is_alone)
            yield from _by_sign(part)
            yield from _by_upper_heading(part, panel) if is_alone else ()


def _over_the_months(section: Section) -> str:
    """Pasokan, in the corner of a table that has months down its side."""
    return next((column.heading for column in section.dividers if column.role in AMOUNT_ROLES), "")


def _list(
    section: Section,
    cells: Cells,
    heading: str,
    above: str,
    names: list[Names],
    sides: set[Side | None],
    is_alone: bool,
) -> Amounts:
    sense, period = meaning(heading), period_headed(heading, above)
    role, said = sense.role, Said.HEADING
    if amount_in(heading):
        role = Role.COST  # The line of "Omaha (supply 175)" holds its tariffs.
    elif role in NEUTRAL and not is_sentence(above) and meaning(above).role in (*_TITLES, Role.ACTUAL):
        role = meaning(above).role
    elif role in NEUTRAL:
        says_nothing = (
            (sense.pure and not sense.heads_names)
            or not any(map(str.isalpha, heading))
            or period
            or commodity_in(heading)
        )
        titled, said, title = (
            section.titled(_TITLES) if says_nothing or is_alone else (None, Said.NOTHING, "")
        )
        # A sheet called "Stok & Alokasi" holds more than the stock.
        titled = None if _AND.search(title) and title == section.view.sheet.title else titled
        side = next(iter(sides)) if len(sides) == 1 and (says_nothing or is_alone) else None
        is_weight = bool(amount_units([heading]).mass) or sense.role in (Role.SHIPMENT, Role.TOTAL)
        if (titled is Role.COST and (is_weight or (side and not is_alone))) or (
            is_sentence(title) and not (period or is_alone)
        ):
            titled = None
        if not titled and side:
            titled, said = ROLE_OF_SIDE[side], Said.NAMES
        said = said if titled else Said.NOTHING
        is_rule = role in (Role.MINIMUM, Role.MAXIMUM) and (said < Said.TITLE or titled not in MARGIN_ROLES)
        role, said = (role, Said.HEADING) if is_rule else (titled or role, said)
    elif left_over := _role_at_a_pinch(heading):
        role, said = left_over, Said.NAMES
    texts = section.around(heading, above)
    units = tariff_units(texts) if role in COSTS else amount_units(texts)
    commodity = section.commodity_of(heading, above)
    return Amounts(
        section.table,
        role,
        cells,
        heading,
        units,
        period or section.period,
        names,
        commodity=commodity,
        said=said,
    )


def _role_at_a_pinch(heading: str) -> Role | None:
    """Sisa stok or Kekurangan is usually worked out, but may be all that a file has."""
    sense = meaning(heading)
    if sense.role is not Role.SUMMARY:
        return None
    if "stock" in sense.groups:
        return Role.STOCK
    return Role.DEMAND if "demand" in sense.groups or _LACKING.match(heading) else None


def _by_sign(part: Amounts) -> Iterator[Amounts]:
    """Network models write demand as negative, in a list of its own or in one with the stock."""
    sense = meaning(part.heading)
    is_net = {"stock", "demand"} <= sense.groups or bool(_NET.search(part.heading))
    if (part.role not in MARGIN_ROLES and not is_net) or not (part.cells.figures < 0).any():
        yield part
        return
    figures = part.cells.figures
    if part.role is Role.DEMAND and not is_net and (figures <= 0).all():
        yield replace(part, cells=computed(part.cells, -figures))
    elif is_net:
        demand_first = meaning(part.heading.split("/")[0]).role is Role.DEMAND and "/" in part.heading
        for role, sign in zip(MARGIN_ROLES, (-1, 1) if demand_first else (1, -1), strict=True):
            cells = computed(part.cells, np.maximum(figures * sign, 0))
            yield replace(part, role=role, said=Said.HEADING, cells=cells, is_net=True)
    else:
        yield part


def _by_words_in_names(part: Amounts) -> Iterator[Amounts]:
    """Lines such as "Stok Mabar" and "Stok Binjai"."""
    names = part.names[0]
    roles = [
        meaning(text).role if meaning(text).role and name_within(text) and not sums_up(text) else None
        for text in names.texts[:_MOST_ROWS]
    ]
    for role in (role for role in MARGIN_ROLES if roles.count(role) > 1):
        own = part.only(np.isin(names.index, [at for at, each in enumerate(roles) if each is role]))
        texts = own.names[0].texts
        named = Names(list(map(name_within, texts)), own.names[0].index, own.names[0].cells)
        if len(set(named.texts)) == len(texts) and not named.texts[0].isdigit() and own.cells.looks.all():
            units = amount_units([texts[0], *part.table.captions, *part.table.notes])
            yield replace(own, role=role, said=Said.HEADING, heading=texts[0], units=units, names=[named])


def _by_upper_heading(part: Amounts, panel: Panel) -> Iterator[Amounts]:
    """One row, with Persediaan over its first places and Permintaan over the rest."""
    roles = [meaning(column.above).role for column in panel.values]
    for role in MARGIN_ROLES if set(MARGIN_ROLES) <= set(roles) else ():
        yield replace(part.only(np.array([own is role for own in roles])), role=role, said=Said.HEADING)


def _written_on_routes(part: Amounts, ends: Ends, column: Column) -> Iterator[Amounts]:
    """Stock and demand in a route list. A capacity that varies within one warehouse is its routes' own."""
    is_unsaid = part.role is None and amount_units([column.heading]).mass and "/" not in column.heading
    if not is_unsaid and (part.role not in AMOUNT_ROLES or part.said < Said.HEADING):
        return
    part = replace(part, cells=part.cells.only(ends.real))
    if is_unsaid or ("stock" not in column.meaning.groups and part.role is Role.STOCK):
        filled = part.cells.looks != Look.BLANK
        for names in part.names:
            one_each = np.full(len(names.texts) + 1, np.nan)
            one_each[names.index[filled]] = part.cells.figures[filled]
            if (
                not np.isnan(one_each[:-1]).any()
                and (one_each[names.index] == part.cells.figures)[filled].all()
            ):
                yield replace(part, names=[names])
    else:
        yield part
