"""The lists of stock, demand and their rules that a section could hold, down it or across it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from core.workbook.grid import Indexes, Mask
from core.workbook.layouts.parts import GUESSED, Amounts, Cells, Names, names_in
from core.workbook.layouts.periods import period_mentioned, period_of_column
from core.workbook.layouts.route_lists import Ends
from core.workbook.layouts.section import Section, sense_of
from core.workbook.layouts.stated_units import amount_units
from core.workbook.layouts.table import Column, indexes_of
from core.workbook.layouts.vocabulary import (
    AMOUNT_ROLES,
    GRID_ROLES,
    MARGIN_ROLES,
    ROUTE_RULES,
    SIDE_OF,
    Meaning,
    Role,
    Side,
    meaning,
)

_ROLE_OF_SIDE = {Side.ORIGIN: Role.STOCK, Side.DESTINATION: Role.DEMAND}
_MOST_VALUES_OF_A_LIST = 3


def lists_down(section: Section, ends: Ends | None) -> Iterator[Amounts]:
    if not ends and (typed := list(_lists_by_type(section))):
        yield from typed
        return
    routed = ends if ends and ends.first_side else None
    known: dict[tuple[Column, ...], list[Names]] = {}
    for column, role, preference in _list_columns(section, routed=ends is not None):
        if routed and role:
            names = [routed.first if SIDE_OF[role] is routed.first_side else routed.second]
        else:
            labels = _labels_for(section, column, role)
            names = known[labels] = known.get(labels) or section.names(labels, section.rows)
        if names and not ends and (own := _own_rows(section, column, role)) is not None:
            yield _list(section, column, role, [each.only(own) for each in names], section.rows[own])
        elif names:
            amounts = _list(section, column, role, names, section.rows)
            totals = _totals(section, column, role) if section.is_whole_table and not routed else None
            yield replace(amounts, totals=totals, preference=preference, repeats=routed is not None)


def lists_for_one_end(section: Section) -> Iterator[Amounts]:
    """Tariffs, and rules beside them, in a list that names only one end of each route."""
    columns = [c for c in section.values if c.meaning.pure and c.role in (Role.COST, *ROUTE_RULES)]
    names = section.names(section.labels, section.rows) if columns else []
    for column in columns if names and any(c.role is Role.COST for c in columns) else []:
        amounts = _list(section, column, column.role, names, section.rows)
        units = section.tariff_units(column.heading, column.above)
        yield replace(amounts, units=units) if column.role is Role.COST else amounts


def lists_across(section: Section) -> Iterator[Amounts]:
    """A tableau's margin, or a list that runs across the sheet."""
    stocked = any(sense.role is Role.STOCK for sense in section.amount_columns.values())
    for row, label in section.margins.items():
        sense = meaning(label)
        # With "Kapasitas" on both margins, the one along the bottom is what the destinations take.
        takes = (
            stocked
            and sense.role is Role.STOCK
            and "stock" not in sense.groups
            and "total" not in sense.groups
        )
        yield _row(section, row, None if takes else sense.role, _preference(sense), label)
    if section.has_margin_row:
        return
    if len(section.rows) == 1 and not section.amount_columns:
        row = int(section.rows[0])
        yield from _split_by_upper_heading(
            section, _row(section, row, _implied_role(section), GUESSED, section.label(row))
        )
    elif section.totals:
        role = None if len(section.rows) else _implied_role(section)
        yield _row(section, section.totals[-1], role, GUESSED, section.label(section.totals[-1]))


def _list(section: Section, column: Column, role: Role | None, names: list[Names], rows: Indexes) -> Amounts:
    cells, units = (
        Cells.line(section.view, rows, column.index),
        section.amount_units(column.heading, column.above),
    )
    return Amounts(
        section.table, role, cells, column.heading, units, period_of_column(column) or section.period, names
    )


def _row(section: Section, row: int, role: Role | None, preference: int, label: str) -> Amounts:
    sums = [column for column in section.values if column.is_plainly(Role.TOTAL)]
    cells, totals = (
        Cells.line(section.view, row, indexes_of(found)) for found in (section.named_columns, sums)
    )
    units = section.amount_units(label)
    return Amounts(
        section.table,
        role,
        cells,
        label,
        units,
        period_mentioned([label]) or section.period,
        section.column_names,
        totals,
        preference,
    )


def _totals(section: Section, column: Column, role: Role | None) -> Cells:
    """A tableau's "Total permintaan" row is no total of its stock."""
    margins = section.margins
    rows = [row for row in section.totals if row not in margins or meaning(margins[row]).role is role]
    return Cells.line(section.view, np.array(rows, np.intp), column.index)


def _own_rows(section: Section, column: Column, role: Role | None) -> Mask | None:
    """In one list of all places, where each has either stock or demand: those that are not the other kind."""
    filled = {wanted: np.zeros(len(section.rows), bool) for wanted in Side}
    for other, sense in section.amount_columns.items():
        if sense.role in MARGIN_ROLES and _labels_for(section, other, sense.role) == _labels_for(
            section, column, role
        ):
            filled[SIDE_OF[sense.role]] |= section.view.numbers(section.rows, other.index, "en") != 0
    stocked, demanding = filled.values()
    if role is None or not stocked.any() or not demanding.any() or (stocked & demanding).any():
        return None
    return np.asarray(~filled[SIDE_OF[role].opposite])


def _lists_by_type(section: Section) -> Iterator[Amounts]:
    """One list of both warehouses and destinations, with a column that says which is which."""
    for column in section.worded if len(section.values) == 1 else []:
        labels = [label for label in section.labels if label is not column]
        types = names_in(Cells.line(section.view, section.rows, column.index)).filled_down()
        roles = [_role_of_term(meaning(text)) for text in types.texts[:3]]
        if labels and len(roles) == 2 and set(roles) == set(MARGIN_ROLES):
            for at, role in enumerate(roles):
                rows = section.rows[types.index == at]
                if names := section.names(labels, rows):
                    yield _list(section, section.values[0], role, names, rows)
            return


def _role_of_term(sense: Meaning) -> Role | None:
    return (sense.role or (sense.side and _ROLE_OF_SIDE[sense.side])) if sense.pure else None


def _implied_role(section: Section) -> Role | None:
    """From the titles, or else from whom the names are said to be."""
    sides = (sense.side for sense in map(meaning, section.titles()) if sense.pure)
    side = next(filter(None, sides), None)
    return meaning(section.title_for(AMOUNT_ROLES)).role or (side and _ROLE_OF_SIDE[side])


def _list_columns(section: Section, *, routed: bool) -> Iterator[tuple[Column, Role | None, int]]:
    headed = section.amount_columns
    is_plain_list = not routed and len(headed) == 1 and len(section.values) <= 2
    for column, sense in headed.items():
        # A shop's capacity is what it takes.
        is_capacity = sense.role is Role.STOCK and "stock" not in sense.groups
        takes = is_capacity and is_plain_list and _implied_role(section) is Role.DEMAND
        yield column, Role.DEMAND if takes else sense.role, _preference(sense)
    if not routed and not any(sense.role in MARGIN_ROLES for sense in headed.values()):
        role, columns = _unheaded_columns(section)
        yield from ((column, role, GUESSED) for column in columns)


def _unheaded_columns(section: Section) -> tuple[Role | None, list[Column]]:
    """Those headed only "Jumlah", "Ton" or a month, and the role that the table as a whole gives them."""
    neutral = (None, Role.TOTAL, Role.SHIPMENT, Role.PERIOD)
    others = [c for c in section.values if c not in section.amount_columns and sense_of(c).role in neutral]
    others = others or [c for c in section.values if c.heading.lower().startswith(("kuota", "quota"))]
    monthly = [column for column in others if period_of_column(column)]
    measured = [
        c
        for c in others
        if (c.meaning.pure and c.role is not Role.SHIPMENT) or amount_units([c.heading]).mass
    ]
    is_wide = len(section.named_columns) > 1 and len(section.values) > _MOST_VALUES_OF_A_LIST
    if section.margins or (is_wide and not monthly):
        is_grid = section.margins or section.title_for(GRID_ROLES)
        return None if is_grid else _implied_role(section), measured[-1:]
    return _implied_role(section), monthly or (others if len(others) == 1 else measured)


def _labels_for(section: Section, column: Column, role: Role | None) -> tuple[Column, ...]:
    """Two lists may share one heading row; each amount goes with the names on its left."""
    last_amount = max((other.index for other in section.amount_columns), default=-1)
    between = (c for c in section.labels if section.values[0].index < c.index < last_amount)
    starts = [label.index for label in between if label.meaning.heads_names and label.meaning.side]
    start = max((index for index in starts if index < column.index), default=-1)
    end = min((index for index in starts if index > column.index), default=1 << 30)
    labels = [label for label in section.labels if start <= label.index < end]
    own = [label for label in labels if role and label.meaning.side is SIDE_OF[role]]
    return tuple(label for label in labels if not own or label in own or not label.meaning.side)


def _split_by_upper_heading(section: Section, whole: Amounts) -> Iterator[Amounts]:
    """Warehouses under "Persediaan" and destinations under "Permintaan", side by side."""
    roles = [meaning(column.above).role for column in section.named_columns]
    if set(roles) != set(MARGIN_ROLES):
        yield whole
        return
    for role in MARGIN_ROLES:
        own = np.array([found is role for found in roles])
        names = [names.only(own) for names in whole.names]
        yield replace(whole, role=role, totals=None, names=names, cells=whole.cells.only(own))


def _preference(sense: Meaning) -> int:
    roundabout = sense.role in MARGIN_ROLES and sense.groups & {"total", "shipment", "maximum", "minimum"}
    return -2 * bool(roundabout) - ("capacity" in sense.groups and "stock" not in sense.groups)
