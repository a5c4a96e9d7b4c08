"""Gives each chosen draft the rules that are about its places."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.names import place_key
from core.pattern import lazy_pattern
from core.plan import name_key
from core.text import Text
from core.workbook.layouts.choosing.evidence import is_added_up
from core.workbook.layouts.choosing.matching import Matcher
from core.workbook.layouts.choosing.occasions import drafts_for, is_same_commodity
from core.workbook.layouts.choosing.overlay import over_places, over_routes
from core.workbook.layouts.parts import Amounts, Draft, Routes, Said
from core.workbook.layouts.patchwork import share_cells
from core.workbook.layouts.places import are_equal, edges_a_grid
from core.workbook.layouts.vocabulary import ROUTE_RULES, SITE_RULES, Role, Side, meaning
from core.workbook.numbers import shortened
from core.workbook.questions import Question, Use
from core.workbook.remarks import Remark

_OF_PLACES: dict[Role | None, tuple[Side, ...]] = {
    Role.RESERVE: (Side.ORIGIN,),
    **dict.fromkeys((Role.SERVICE, Role.INTAKE_LIMIT, Role.HANDLING_COST), (Side.DESTINATION,)),
    **dict.fromkeys((Role.TRANSIT, Role.STORAGE_LIMIT, Role.STORAGE_COST), tuple(Side)),
}
_TOGETHER = lazy_pattern(r"\b(together|shared|combined|joint|both|bersama|gabungan|kedua)\b| \+ ", re.I)
_SHARED = (Role.MAXIMUM, Role.MINIMUM, Role.RESERVE, Role.STORAGE_LIMIT, Role.INTAKE_LIMIT)


def add_rules(drafts: Sequence[Draft], parts: Sequence[Amounts | Routes], matcher: Matcher) -> None:
    """Of several for one role, the fullest is taken, and the accounts ask about the others."""
    rules = sorted(
        filter(_is_a_rule, parts), key=lambda rule: (-rule.said, -np.count_nonzero(rule.cells.looks))
    )
    for rule in rules:
        for draft in drafts_for(rule, drafts):
            if any(own.role is rule.role for own in draft.rules) or not _is_for(rule, draft):
                continue
            fitted = (
                over_places(rule, draft, matcher, _OF_PLACES[rule.role])
                if isinstance(rule, Amounts)
                else over_routes(rule, draft, matcher)
            )
            if fitted and not any(share_cells(fitted, own) for own in draft.parts):
                _add(_beside_net_stock(fitted, draft, parts, matcher), draft, drafts)
    for draft in drafts:
        _add_hub_capacities(draft, parts, matcher)


def _is_a_rule(part: Amounts | Routes) -> bool:
    roles = (*ROUTE_RULES, Role.CLOSED) if isinstance(part, Routes) else _OF_PLACES
    sense = meaning(part.heading)
    if part.role not in roles or part.said < Said.TITLE or not part.cells.looks.any():
        return False
    # The sums beside an allocation are no reserve because their sheet is called "Buffer method".
    if isinstance(part, Amounts) and part.said is Said.TITLE and (is_added_up(part) or not part.heading):
        return not is_added_up(part) and not edges_a_grid(part)
    # "Optimasi distribusi minimum" is a title, and "Long Kali" a place.
    if sense.pure or part.role is Role.TRANSIT:
        return sense.pure
    is_short = part.said is Said.HEADING or len(part.heading.split()) < 8
    return is_short or part.role in (Role.CLOSED, *SITE_RULES)


def _is_for(rule: Amounts | Routes, draft: Draft) -> bool:
    if any(place_key(rule.heading) in part.names[0].places for part in (draft.stock, draft.demand)):
        return False
    if rule.period and draft.period and not rule.period.agrees_with(draft.period):
        return any(rule.period == own.period for own in draft.parts[:3])
    return True


def _beside_net_stock(
    rule: Amounts | Routes, draft: Draft, parts: Sequence[Amounts | Routes], matcher: Matcher
) -> Amounts | Routes:
    """ "Available" may be the stock less the reserve already, which must not be taken off twice."""
    if rule.role is not Role.RESERVE or rule.cells.shape != draft.stock.cells.shape:
        return rule
    beside = (part for part in parts if isinstance(part, Amounts) and part.table is draft.stock.table)
    for other in filter(
        None, (over_places(part, draft, matcher, [Side.ORIGIN]) for part in list(beside)[:40])
    ):
        if (
            other.cells.shape == rule.cells.shape
            and not share_cells(other, rule)
            and rule.cells.figures.any()
        ):
            gross, net = sorted((draft.stock, other), key=lambda part: -part.cells.figures.sum())
            if are_equal(gross.cells.figures - rule.cells.figures, net.cells.figures):
                draft.stock = replace(draft.stock, cells=gross.cells, also=[net.cells])
                break
    return rule


def _add(rule: Amounts | Routes, draft: Draft, drafts: Sequence[Draft]) -> None:
    is_own = not draft.commodity or is_same_commodity(rule.commodity, draft.commodity)
    is_own |= all(other.commodity == draft.commodity for other in drafts_for(rule, drafts))
    is_own &= not (_TOGETHER.search(rule.heading) and len(drafts_for(rule, drafts)) > 1)
    if is_own or rule.role not in _SHARED or not rule.cells.figures.any():
        draft.rules = [*draft.rules, rule]
        return
    message = Text(
        "“{heading}” is not given for each commodity. They would have to share it, which Salur does not "
        "plan, so it was not applied.",
        "“{heading}” tidak dirinci per komoditas. Batas ini harus dipakai bersama, dan Salur tidak "
        "menghitungnya, jadi tidak diterapkan.",
        heading=shortened(rule.heading),
    )
    if not any(question.part and question.part.role is rule.role for question in draft.questions):
        uses = Use.EACH, Use.IGNORE
        draft.questions.append(Question("shared", message, rule.place, rule.heading, uses, rule.cells, rule))


def _add_hub_capacities(draft: Draft, parts: Sequence[Amounts | Routes], matcher: Matcher) -> None:
    """A depot between two stages has no stock, so its "Kapasitas" is what may pass through."""
    ends = (
        {name_key(text) for text in names[0].texts} for names in (draft.tariffs.first, draft.tariffs.second)
    )
    hubs = set.intersection(*ends)
    if draft.stock.is_net:
        draft.transit |= hubs
    hubs -= {name_key(text) for part in (draft.stock, draft.demand) for text in part.names[0].texts}
    for part in parts if hubs and not any(rule.role is Role.INTAKE_LIMIT for rule in draft.rules) else []:
        groups = meaning(part.heading).groups
        if (
            isinstance(part, Amounts)
            and part.role is Role.STOCK
            and "capacity" in groups
            and "stock" not in groups
        ):
            own = over_places(part, draft, matcher, list(Side))
            if own and {name_key(text) for text in own.names[0].texts} <= hubs:
                draft.rules = [*draft.rules, replace(own, role=Role.INTAKE_LIMIT)]
                message = Text(
                    "“{heading}” was taken as the most that may pass through each transit place.",
                    "“{heading}” dibaca sebagai jumlah terbanyak yang boleh melewati tiap tempat transit.",
                    heading=shortened(part.heading),
                )
                draft.notices.append(Remark(message, own.place))
                return
