"""Step three: what speaks for a reading and against it. A new piece of evidence is one more Sign here."""

import re
from collections.abc import Iterator
from math import log2
from typing import NamedTuple

import numpy as np

from core.names import place_key
from core.pattern import lazy_pattern
from core.workbook.layouts import shipments
from core.workbook.layouts.choosing.balances import movements_behind
from core.workbook.layouts.choosing.fitting import margin_line
from core.workbook.layouts.choosing.matching import Match, Tie
from core.workbook.layouts.formulas import is_changed_by_solver
from core.workbook.layouts.parts import Amounts, Draft, Part, Routes, Said
from core.workbook.layouts.patchwork import on_sheets
from core.workbook.layouts.places import (
    are_equal,
    edges_a_grid,
    headings_among,
    reads_as_heading,
    sounds_like_an_amount,
)
from core.workbook.layouts.proposing.lists import NEUTRAL
from core.workbook.layouts.view import Look, is_value
from core.workbook.layouts.vocabulary import COSTS, MARGIN_ROLES, ROUTE_RULES, Role, Side, meaning

NEVER = -100.0
_ADDS_UP = lazy_pattern(r"\bSUM(IFS?|PRODUCT)?\(", re.I)
_REDUCED = lazy_pattern(r"\b(reduced|marginal|opportunity|optimal) costs?|indeks perbaikan", re.I)
_OLD = lazy_pattern(r"\b(lama|old|obsolete|(tidak|tdk) berlaku)\b", re.I)
_FOR_TARIFFS = {Role.COST: 5.0, None: 0.0, Role.DISTANCE: -0.5, Role.SHIPMENT: -3.0}


class Sign(NamedTuple):
    reason: str
    weight: float


def for_role(part: Amounts, role: Role) -> Sign:
    """What the words around a list say, which is the weakest evidence but the cheapest."""
    sense = meaning(part.heading)
    if part.role is role:
        weight = (0, 1.5, 3.5, 4)[part.said] + sense.pure * (part.said is Said.HEADING)
        return Sign(f"{part.said.name.lower()} says {role.name}", weight + 1.2 * ("stock" in sense.groups))
    if "capacity" in sense.groups and "stock" not in sense.groups and part.role is not Role.INTAKE_LIMIT:
        return Sign("a capacity may be either side's", 1.5)
    if role is Role.STOCK and part.role is Role.RESERVE and sense.groups <= {"reserve", "filler", "unit"}:
        return Sign("a reserve may be all the stock there is", -0.5)
    if part.role in NEUTRAL:
        return Sign("no heading says what it is", 0.5 * sounds_like_an_amount(part))
    return Sign("words say otherwise", NEVER if part.said is Said.HEADING else -1)


def for_list(match: Match, role: Role) -> Iterator[Sign]:
    part, tariffs = match.part, match.axis.tariffs
    sense = meaning(part.heading)
    yield for_role(part, role)
    yield Sign("same places", 6 * match.overlap)
    if match.tie is Tie.ORDER:
        yield Sign("paired only by order", -2 if match.listed.is_position or match.routed.is_position else -6)
    elif match.tie is Tie.LINES:
        yield Sign("a margin of the grid", 1.5)
        lines = match.axis.opposite.lines
        line = (part.cells.rows if match.axis.across else part.cells.columns)[0]
        is_heading = reads_as_heading(part.heading) or sounds_like_an_amount(part)
        if part.heading and not is_heading and part.role is not role:
            yield Sign("headed like one more place", NEVER if lines[0] < line < lines[-1] else -0.5)
    elif part.repeats:
        yield Sign("written on the routes", -0.6 if part.table is tariffs.table else -3)
    elif part.role is not role and edges_a_grid(part) and not sounds_like_an_amount(part):
        yield Sign("one line of another grid", NEVER)
    if {own.table for own in part.pieces or [part]} & {own.table for own in tariffs.pieces}:
        yield Sign("a margin of one of the pieces", 1.5)
    if part.table.view is tariffs.table.view:
        apart = abs(part.table.top - tariffs.table.top) + abs(
            part.table.columns[0].index - tariffs.table.columns[0].index
        )
        yield Sign("on the same sheet", 1 + 0.3 / (2 + apart))
    for names in (match.routed, match.listed) if match.tie is not Tie.NAMES else ():
        if (
            names.is_code
            and (names.cells.looks == Look.NUMBER).all()
            and (np.diff(names.cells.figures) <= 0).any()
        ):
            yield Sign("figures taken for names", -4)
    if not part.cells.figures.any():
        yield Sign("no figures", -7)
    elif (
        match.tie is not Tie.ORDER
        and np.count_nonzero(part.cells.looks == Look.NUMBER) == 1 < len(part.cells.rows) - 1
    ):
        yield Sign("one figure in an empty line", -4)
    elif (
        len(part.cells.rows) > 2
        and (np.diff(part.cells.figures[part.cells.figures != 0], prepend=0) == 1).all()
    ):
        yield Sign("they only count the rows", -8)
    if "year" in sense.groups and ((part.cells.figures > 1900) & (part.cells.figures < 2100)).all():
        yield Sign("they are years", -8)
    if is_added_up(part):
        yield Sign("its formulas add something up", -3)
    if sense.groups & {"shipment", "total", "summary"} and part.role is role:
        yield Sign("its heading sounds like a sum", -0.4)
    if (
        match.tie is Tie.LINES
        and part.said is Said.TITLE
        and part.table is tariffs.table
        and not part.heading
    ):
        yield Sign("the title is the whole block's", NEVER)
    if part.pieces:
        yield Sign("gathered from pieces", -0.2)


def is_added_up(part: Part) -> bool:
    cells = next(on_sheets(part.cells))
    return bool(_ADDS_UP.search(cells.view.sheet.formula(*cells.position(0))))


def for_draft(draft: Draft, stock: Match, demand: Match) -> Iterator[Sign]:
    tariffs = draft.tariffs
    yield from _for_tariffs(tariffs)
    yield Sign("accounts for more", 1.5 * log2(1 + np.count_nonzero(is_value(tariffs.cells.looks))))
    if tariffs.first_side:
        as_headed = (tariffs.first_side is Side.DESTINATION) == draft.turned
        yield Sign(
            "the way round that its headings say", (0.6 if tariffs.is_grid else 2) * (1 if as_headed else -1)
        )
    if shipments.looks_like_shipments(draft):
        yield Sign("the tariffs look like shipments", -20)
    if movements_behind(draft):
        yield Sign("the balance of a stock card", 1)
    if tariffs.pieces and stock.axis.is_hub.any():
        yield Sign("one stage ends where the next starts", 6)
    for match, other, part in ((stock, demand, draft.stock), (demand, stock, draft.demand)):
        yield from _for_margin(draft, match, other, part)
    if are_equal(*(shipments.amount_of_each(part).sum() for part in (draft.stock, draft.demand))):
        yield Sign("stock and demand balance", 0.2)


def _for_tariffs(tariffs: Routes) -> Iterator[Sign]:
    sense, looks, figures = meaning(tariffs.heading), tariffs.cells.looks, tariffs.cells.figures
    is_sure = tariffs.said is Said.HEADING or sense.pure
    if tariffs.role in _FOR_TARIFFS:
        yield Sign(f"headed as {tariffs.role and tariffs.role.name}", _FOR_TARIFFS[tariffs.role])
    elif tariffs.role in COSTS:
        yield Sign("headed as another kind of cost", 2)
    else:
        yield Sign("headed as something else", NEVER if is_sure and tariffs.role in ROUTE_RULES else -5)
    if sense.groups & {"total", "actual"} and tariffs.role in COSTS and not tariffs.units.mass:
        yield Sign("headed as a total", -2)
    if any(
        _OLD.search(title)
        for title in (tariffs.heading, *tariffs.table.captions[:1], tariffs.table.captions[-1])
    ):
        yield Sign("said to be old", -3)
    if _REDUCED.search(tariffs.heading):
        yield Sign("headed as a step of the method", -8)
    if is_changed_by_solver(tariffs.cells):
        yield Sign("Solver changes them", -20)
    if any(c.role is Role.SHIPMENT for c in tariffs.table.columns) and not tariffs.is_grid:
        yield Sign("only the routes of somebody's answer", -6 * shipments.is_sparse(tariffs))
    if shipments.has_many_zeros(tariffs):
        yield Sign("many zeros", -7)
    elif looks.size > 3 and figures.min() == figures.max():
        yield Sign("the same on every route", -7)
    if (looks >= Look.WORD).sum() * 2 > looks.size:
        yield Sign("mostly words", NEVER)
    for names in (tariffs.first[0], tariffs.second[0]) if tariffs.is_grid else ():
        if (names.index < 0).any():
            yield Sign("lines with no name", -4)
        if len(names.texts) < (names.index >= 0).sum():
            yield Sign("names come twice", -4)
        if names.is_position:
            yield Sign("no names", -1)
        yield Sign("places that read as headings", -min(3, int(headings_among(names).sum())))


def _for_margin(draft: Draft, match: Match, other: Match, part: Amounts) -> Iterator[Sign]:
    is_said = part.said >= Said.TITLE and part.role in MARGIN_ROLES
    if not is_said and min(len(names[0].texts) for names in (draft.tariffs.first, draft.tariffs.second)) < 2:
        yield Sign("too small to go by structure alone", NEVER if part.said < Said.NAMES else -1)
    if part.units.other and draft.tariffs.units.mass:
        yield Sign("in sacks, where the tariffs are by weight", -2)
    if _heads_a_place(part.heading, other):
        yield Sign("its heading is the name of a place", -8)
    if match.tie is not Tie.LINES:
        return
    sums = shipments.line_sums(draft.tariffs)[match.axis.across]
    if len(other.axis.lines) > 2 and are_equal(sums, part.cells.figures):
        yield Sign("a margin only adds the grid up", -3 if is_said else NEVER)
    corner = margin_line(match.axis, other)
    if (
        corner is not None
        and match.entries[corner] >= 0
        and (figure := match.part.cells.figures[match.entries[corner]])
    ):
        totals = [own.cells.figures.sum() for own in (draft.stock, draft.demand)]
        if not any(are_equal(figure, total) for total in (*totals, sum(totals))):
            yield Sign("the margins cross in a figure that is no total", -2 if is_said else NEVER)
    elif corner is None and not (is_said or meaning(part.heading).pure or sounds_like_an_amount(part)):
        yield Sign(
            "nothing sets the margin off from the grid",
            NEVER if match.part.table is draft.tariffs.table else -1,
        )


def _heads_a_place(heading: str, other: Match) -> bool:
    """A warehouse may be called Pagu, and its row of tariffs is then no demand."""
    key, listed = place_key(heading), other.listed
    if other.tie is not Tie.NAMES or key not in listed.places or key not in other.routed.places:
        return False
    # In another grid it may be that grid's own margin, which comes last and has at most a total.
    is_margin = meaning(heading).pure and edges_a_grid(other.part)
    return not is_margin or (place_key(listed.texts[0]) == key and bool(other.part.cells.figures[0]))
