"""Commodities that no vocabulary knows: the same words over several lists of stock and several of demand."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from core.names import place_key
from core.workbook.layouts.parts import Amounts, Routes, Said
from core.workbook.layouts.periods import period_headed
from core.workbook.layouts.vocabulary import MARGIN_ROLES, Role, meaning, name_within


def with_shared_commodities(parts: Sequence[Amounts | Routes]) -> Iterator[Amounts | Routes]:
    """The same parts, in which such lists have their role and their commodity."""
    lists = [part for part in parts if isinstance(part, Amounts)]
    read: dict[Amounts | Routes, tuple[Role, str]] = {p: own for p in lists if (own := _role_and_word(p))}
    read |= _unsaid_demand(lists, read)
    stocked, demanded = (
        {place_key(word) for own, word in read.values() if own is role} for role in MARGIN_ROLES
    )
    shared = stocked & demanded
    if shared:
        down = (part.names[0].places for part in lists if not np.ptp(part.cells.columns))
        shared -= {key for places in down if places != shared for key in places}
    for part in parts:
        if len(shared) > 1 and part in read and place_key(read[part][1]) in shared:
            yield replace(part, role=read[part][0], said=max(part.said, Said.TITLE), commodity=read[part][1])
        else:
            yield part


def _unsaid_demand(
    lists: Sequence[Amounts], read: dict[Amounts | Routes, tuple[Role, str]]
) -> dict[Amounts | Routes, tuple[Role, str]]:
    """The stock's own column headings again, under a word such as Alokasi, if nothing is headed as demand."""
    if any(part.role is Role.DEMAND for part in lists):
        return {}
    words = {place_key(word) for _, word in read.values()}
    return {
        part: (Role.DEMAND, part.heading)
        for part in lists
        if part.role is None and part not in read and place_key(part.heading) in words
    }


def _role_and_word(part: Amounts) -> tuple[Role, str] | None:
    """Of "Stok Urea", or of "Urea" under Stok."""
    sense = meaning(part.heading)
    if sense.pure or sense.role not in (None, *MARGIN_ROLES) or period_headed(part.heading):
        return None
    titles = [] if np.ptp(part.cells.columns) or len(part.cells.rows) < 2 else part.table.captions
    roles = (part.role if part.said is Said.HEADING else None, *(meaning(title).role for title in titles))
    role = next((role for role in roles if role in MARGIN_ROLES), None)
    word = name_within(part.heading.partition("(")[0])
    return (role, word) if role and any(map(str.isalpha, word)) else None
