"""Gathers what is kept in several tables, such as a list for each district or tariffs for each warehouse."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import prod
from typing import TypeVar

import numpy as np

from core.job import Job
from core.names import mentioned_in
from core.plan import name_key
from core.workbook.layouts.pairing import Pairing, best_pairing
from core.workbook.layouts.parts import GUESSED, Amounts, Names, Routes, chained
from core.workbook.layouts.patchwork import patched
from core.workbook.layouts.view import Look
from core.workbook.layouts.vocabulary import AMOUNT_ROLES, MARGIN_ROLES, ROUTE_RULES, SIDE_OF, Role, Side

Piece = Amounts | Routes
Kind = TypeVar("Kind", Amounts, Routes)
_ROUTE_ROLES = (Role.COST, Role.CLOSED, *ROUTE_RULES)
_MOST_LISTS = 200


def gathered(parts: list[Piece], job: Job) -> list[Piece]:
    """Pieces belong together if they share no entry, and one other table names the places of them all."""
    lists = [part for part in parts if isinstance(part, Amounts) and part.role in MARGIN_ROLES][:_MOST_LISTS]
    parts = _with_both_ends(parts, lists, job)
    tables = [{part.table for part in lists if part.role is role} for role in MARGIN_ROLES]
    tableaus = set.intersection(*tables)
    routed = [
        p for p in parts if isinstance(p, Routes) and (p.role in _ROUTE_ROLES or (p.is_grid and not p.role))
    ]
    for group in _alike([routes for routes in routed if routes.first and routes.second]):
        pieces = [routes for routes in group if not routes.is_grid or _joins_places(routes, lists, job)]
        named = (
            _names_all(amounts.names, [piece.axis(side, turned=_is_turned(piece)) for piece in pieces], job)
            for amounts in lists
            for side in Side
        )
        if _are_apart(pieces) and sum(piece.table in tableaus for piece in pieces) < 2 and any(named):
            parts = _with_whole(parts, _all_routes(pieces, job))
    priced = [part for part in parts if isinstance(part, Routes) and part.role in (Role.COST, None)]
    # Sheets that each have stock and demand are plans of their own.
    plans = set.intersection(*({table.view for table in own} for own in tables))
    for sublists in _alike([p for p in parts if isinstance(p, Amounts) and p.role in AMOUNT_ROLES]):
        axes = (axis for routes in priced[:_MOST_LISTS] for axis in (routes.first, routes.second) if axis)
        if (
            _are_apart(sublists)
            and len({piece.table.view for piece in sublists} & plans) < 2
            and any(_names_all(axis, [piece.names for piece in sublists], job) for axis in axes)
        ):
            parts = _with_whole(parts, _whole_list(sublists, job))
    return parts


def _with_whole(parts: list[Piece], whole: Piece | None) -> list[Piece]:
    if whole is None:
        return parts
    return [whole if part is whole.pieces[0] else part for part in parts if part not in whole.pieces[1:]]


def _alike(parts: Sequence[Kind]) -> Iterator[list[Kind]]:
    """Groups of several that say the same sort of thing, in like units and for the same month."""
    in_table = Counter((part.table, part.role, part.period) for part in parts)
    groups: dict[object, list[Kind]] = {}
    for part in parts:
        heading = in_table[part.table, part.role, part.period] > 1 and name_key(part.heading)
        month = part.period and (part.period.month or part.period.name)
        units = part.units.mass is None, part.units[1:]
        groups.setdefault((part.role or Role.COST, month, units, heading), []).append(part)
    return (group for group in groups.values() if len(group) > 1)


def _are_apart(pieces: Sequence[Piece]) -> bool:
    return len({piece.table for piece in pieces}) == len(pieces) > 1


def _joins_places(grid: Routes, lists: list[Amounts], job: Job) -> bool:
    """Any table with headings can pass for a grid."""
    return all(
        any(_names_all(amounts.names, [axis], job) for amounts in lists) for axis in (grid.second, grid.first)
    )


def _is_turned(routes: Routes) -> bool:
    return routes.first_side is Side.DESTINATION


def _names_all(names: list[Names], pieces: Sequence[list[Names]], job: Job) -> bool:
    return all(own and best_pairing(own, names, job).convincing for own in pieces)


def _whole_list(pieces: list[Amounts], job: Job) -> Amounts | None:
    keys = [name_key(text) for piece in pieces for text in piece.names[0].texts]
    if len(set(keys)) < len(keys) or len({(piece.repeats, piece.preference) for piece in pieces}) > 1:
        return None
    names = [_all_names(own, job) for own in zip(*(piece.names for piece in pieces), strict=False)]
    cells = patched([piece.cells for piece in pieces], job)
    return replace(pieces[0], cells=cells, names=names, totals=None, pieces=pieces)


def _all_routes(pieces: list[Routes], job: Job) -> Routes | None:
    if len({piece.first_side is None for piece in pieces}) > 1:
        return None
    if sum(piece.cells.looks.size for piece in pieces) > prod(
        len(
            {
                name_key(text)
                for piece in pieces
                for text in piece.axis(side, turned=_is_turned(piece))[0].texts
            }
        )
        for side in Side
    ):
        return None  # Some route comes twice, which a large grid need not be unrolled to show.
    ends = [_ends_of_each(piece)[:: -1 if _is_turned(piece) else 1] for piece in pieces]
    first, second = (_all_names(names, job) for names in zip(*ends, strict=True))
    routes = (first.index * len(second.texts) + second.index)[(first.index >= 0) & (second.index >= 0)]
    if len(np.unique(routes)) < len(routes):
        return None
    cells = patched([piece.cells.unmerged() for piece in pieces], job)
    side = pieces[0].first_side and Side.ORIGIN
    return replace(pieces[0], cells=cells, first=[first], second=[second], first_side=side, pieces=pieces)


def _ends_of_each(routes: Routes) -> list[Names]:
    """Both names of every entry, also in a grid."""
    ends = [routes.first[0], routes.second[0]]
    if not routes.is_grid:
        return ends
    return [
        replace(names, index=names.index[lines.ravel()], cells=names.cells.only(lines.ravel()))
        for names, lines in zip(ends, np.indices(routes.cells.shape), strict=True)
    ]


def _all_names(pieces: Sequence[Names], job: Job) -> Names:
    return chained(pieces, patched([names.cells for names in pieces], job))


def _with_both_ends(parts: list[Piece], lists: list[Amounts], job: Job) -> list[Piece]:
    """Lists of tariffs become routes if their titles or subheadings name several warehouses."""
    halves = [part for part in parts if isinstance(part, Amounts) and part.role in _ROUTE_ROLES]
    # A price beside the demand is no tariff.
    halves = [
        part
        for part in halves
        if not any(amounts.table is part.table and amounts.preference > GUESSED for amounts in lists)
    ]
    titles = [set(table.captions) for table in {part.table for part in halves}]
    letterhead = set.intersection(*titles) if titles else set()
    found: dict[Piece, Routes] = {
        part: routes for part in halves if (routes := _as_routes(part, lists, letterhead, job))
    }
    owners = {text for routes in found.values() for text in routes.first[0].texts}
    if len(owners & {text for amounts in lists for text in amounts.names[0].texts}) < 2:
        return parts
    return [found.get(part, part) for part in parts]


def _as_routes(part: Amounts, lists: list[Amounts], letterhead: set[str], job: Job) -> Routes | None:
    pairings = ((other, best_pairing(part.names, other.names, job)) for other in lists)
    far = {other.role: pairing for other, pairing in pairings if pairing.convincing}
    # Subheadings name the warehouses too, but have no figures.
    role = max(far, key=lambda role: _priced(part, far[role]), default=None)
    if (
        role is None
        or sum(_priced(part, pairing) == _priced(part, far[role]) for pairing in far.values()) > 1
    ):
        return None
    owners = [text for other in lists if other.role is not role for text in other.names[0].texts]
    titles = [title for title in part.table.captions if title not in letterhead]
    titled = {owner for title in titles if (owner := mentioned_in(title, owners))}
    # Titles that name nobody, or two, stand in as the name, for the user to pair.
    texts = list(titled) if len(titled) == 1 else [" / ".join(titles)] if titles else []
    index, kept = np.full(part.cells.shape, len(texts) - 1), np.ones(part.cells.shape, bool)
    own, view, columns = far[role].left, part.table.view, part.table.columns
    for entry in np.flatnonzero(part.cells.looks == Look.BLANK).tolist():
        job.check()
        owner = mentioned_in(
            " ".join(view.text(part.cells.rows.item(entry), c.index) for c in columns), owners
        )
        if own.index[entry] < 0 or far[role].partners[own.index[entry]] < 0:
            texts += [owner] if owner and owner not in texts else []
            index[entry:], kept[entry] = texts.index(owner) if owner else -1, False
        elif owner and not titled:
            return None  # A subheading, or a place with no tariff.
    if not kept.any() or (index[kept] < 0).any():
        return None
    ends = [Names(texts, index, own.cells).only(kept)], [own.only(kept)]
    cells, side = part.cells.only(kept), SIDE_OF[role].opposite
    return Routes(part.table, part.role, cells, part.heading, part.units, part.period, *ends, side)


def _priced(part: Amounts, pairing: Pairing) -> int:
    """How many of the filled entries have a name that pairs."""
    paired = np.array([*pairing.partners, -1])[pairing.left.index] >= 0
    return int((paired & (part.cells.looks != Look.BLANK)).sum())
