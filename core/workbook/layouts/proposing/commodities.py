"""Commodities that no vocabulary knows: the same column headings under "Stok" and under "Kebutuhan"."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from core.names import place_key
from core.workbook.layouts.parts import Amounts, Routes, Said
from core.workbook.layouts.periods import period_headed
from core.workbook.layouts.vocabulary import MARGIN_ROLES, Role, meaning


def with_shared_commodities(parts: Sequence[Amounts | Routes]) -> Iterator[Amounts | Routes]:
    """The same parts, in which such columns have their role and their commodity."""
    titled = {part: role for part in parts if (role := _titled_role(part))}
    stocked, demanded = ({place_key(p.heading) for p in titled if titled[p] is role} for role in MARGIN_ROLES)
    shared = stocked & demanded
    if shared:
        shared -= {key for part in parts if isinstance(part, Amounts) for key in _row_places(part)}
    for part in parts:
        if len(shared) > 1 and part in titled and place_key(part.heading) in shared:
            yield replace(part, role=titled[part], said=Said.TITLE, commodity=part.heading)
        else:
            yield part


def _titled_role(part: Amounts | Routes) -> Role | None:
    if isinstance(part, Routes) or period_headed(part.heading) or not any(map(str.isalpha, part.heading)):
        return None
    if meaning(part.heading).role or meaning(part.heading).pure or np.ptp(part.cells.columns):
        return None
    roles = (meaning(title).role for title in part.table.captions)
    return next((role for role in roles if role in MARGIN_ROLES), None)


def _row_places(part: Amounts) -> frozenset[str]:
    return frozenset() if np.ptp(part.cells.columns) else part.names[0].places
