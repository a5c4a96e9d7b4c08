"""Figures of the plan's own kinds, for places that the plan does not have."""

import numpy as np

from core.names import place_key
from core.plan import name_key
from core.text import Text, listing
from core.workbook.grid import Mask
from core.workbook.layouts.accounting.judging import are_among, gathers
from core.workbook.layouts.accounting.known import Known
from core.workbook.layouts.parts import Amounts, Cells, Names, Routes, Said
from core.workbook.layouts.places import headings_among
from core.workbook.layouts.table import Table
from core.workbook.layouts.view import Look
from core.workbook.layouts.vocabulary import MARGIN_ROLES, ROLE_NAMES, Role, Side, meaning
from core.workbook.numbers import shortened
from core.workbook.questions import Question, Use


def judge_list(part: Amounts, known: Known) -> Question | None:
    """Stock or demand, said so in words."""
    names, sense = part.names[0], meaning(part.heading)
    is_plain = (
        sense.pure and not sense.groups & {"total", "shipment"}
        if part.said is Said.HEADING
        else part.said is Said.TITLE and not names.is_code and not np.ptp(part.cells.columns)
    )
    if part.role not in MARGIN_ROLES or not is_plain or names.is_position or part.pieces or known.is_marked:
        return None
    strangers = (part.cells.figures != 0) & _strangers(part.names, known)
    cells = part.cells.only(strangers)
    if (
        strangers.sum() < 2
        or gathers(cells)
        or any(are_among(cells.figures, own.cells.figures.ravel()) for own in known.parts)
    ):
        return None
    return _asked(part.role, names.only(strangers), cells, part.heading)


def judge_grid(part: Routes, known: Known) -> Question | None:
    """Another page under the very headings of the tariffs."""
    pages = (own.table for draft in known.drafts for own in (draft.tariffs, *draft.tariffs.pieces))
    if known.is_marked or not part.is_grid or part.first[0].is_position or len(_headings(part.table)) < 3:
        return None
    if not any(page is not part.table and _headings(page) == _headings(part.table) for page in pages):
        return None
    is_full = ((part.cells.looks == Look.NUMBER).sum(axis=1) > 1) & ~headings_among(part.first[0])
    strangers = _strangers(part.first, known) & is_full
    if strangers.sum() * 2 <= is_full.sum():
        return None
    own = part.only(strangers, np.arange(part.cells.shape[1]))
    return _asked(Role.COST, own.first[0], own.cells, "")


def _headings(table: Table) -> list[str]:
    return [name_key(column.heading) for column in table.columns if column.heading]


def _strangers(alternatives: list[Names], known: Known) -> Mask:
    """For each entry."""
    places, names = (
        known.amounts[Side.ORIGIN].keys() | known.amounts[Side.DESTINATION].keys(),
        alternatives[0],
    )
    found = ~headings_among(names) & (names.index >= 0) & (names.cells.looks != Look.MONTH)
    for own in alternatives:
        found &= np.array([place_key(text) not in places for text in own.texts] + [True])[own.index]
    return np.asarray(found)


def _asked(role: Role, names: Names, cells: Cells, about: str) -> Question:
    message = Text(
        "These are {role} figures for places that are not in the plan: {names}.",
        "Ini angka {role} untuk tempat yang tidak ada dalam rencana: {names}.",
        role=ROLE_NAMES[role],
        names=listing([f"“{shortened(text)}”" for text in names.texts], most=3),
    )
    return Question("strangers", message, cells.place(), about, (Use.IGNORE,), cells)
