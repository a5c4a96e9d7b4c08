"""What is kept in several tables: a list for each district, tariffs for each warehouse, or two stages."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from core.job import Job
from core.names import Likeness, mentioned_in, pair_names, place_key
from core.plan import name_key
from core.workbook.layouts.pairing import best_pairing
from core.workbook.layouts.parts import Amounts, Names, Part, Routes, Said, chained
from core.workbook.layouts.patchwork import patched, share_cells
from core.workbook.layouts.places import headings_among, sounds_like_an_amount, totals_among, without_headings
from core.workbook.layouts.proposing.lists import NEUTRAL
from core.workbook.layouts.shipments import has_many_zeros
from core.workbook.layouts.stated_units import StatedUnits
from core.workbook.layouts.view import Look
from core.workbook.layouts.vocabulary import (
    AMOUNT_ROLES,
    MARGIN_ROLES,
    ROUTE_RULES,
    SIDE_OF,
    Role,
    Side,
    meaning,
)

Kind = TypeVar("Kind", Amounts, Routes)
_ROUTE_ROLES = (Role.COST, Role.CLOSED, *ROUTE_RULES)
_MOST_PIECES = 600
_LISTS_PAIRED = 8


def gathered(parts: Sequence[Amounts | Routes], job: Job) -> list[Amounts | Routes]:
    """More proposals. The pieces stay on offer too, so a wrong gathering merely loses."""
    every = [part for part in parts if isinstance(part, Amounts)][: _MOST_PIECES * 10]
    lists = [*(part for part in every if not part.names[0].is_position), *_named_by_their_sheets(every)]
    margins = [part for part in lists if part.role in MARGIN_ROLES and part.said >= Said.NAMES][:_MOST_PIECES]
    unsaid = [
        p
        for p in lists
        if p.role in NEUTRAL and p.heading and not np.ptp(p.cells.columns) and sounds_like_an_amount(p)
    ]
    by_heading: dict[str, list[Amounts]] = {}
    for part in unsaid:
        by_heading.setdefault(name_key(part.heading), []).append(part)
    said = [p for p in lists if p.role in AMOUNT_ROLES and p.said >= Said.NAMES and not p.repeats]
    groups = [*by_heading.values(), said]
    wholes = [whole for group in groups for sublists in _alike(group) for whole in _whole_list(sublists, job)]
    halves = list(_with_both_ends(lists, margins, job))
    routes = [
        p for p in parts if isinstance(p, Routes) and not (p.first[0].is_position or p.second[0].is_position)
    ]
    priced = [p for p in (*routes, *halves) if p.role in _ROUTE_ROLES or _may_be_tariffs(p)]
    # With nothing headed as stock, or as demand, Kuantum or Alokasi must be it.
    margins += unsaid[:_MOST_PIECES] if len({part.role for part in margins}) < 2 else []
    return [
        *halves,
        *(whole for group in _alike(priced) for whole in _whole_routes(group, margins, job)),
        *wholes,
    ]


def _named_by_their_sheets(lists: Sequence[Amounts]) -> list[Amounts]:
    """A sheet for each warehouse, with its stock in one labelled cell."""
    lone = {
        part.table.view: part
        for part in lists
        if part.role is Role.STOCK
        and part.said is Said.HEADING
        and part.names[0].is_position
        and part.cells.shape == (1,)
    }
    return [
        replace(part, names=[Names([view.sheet.title], np.zeros(1, np.intp), part.cells)])
        for view, part in lone.items()
        if len(lone) > 1
    ]


def _may_be_tariffs(part: Routes) -> bool:
    """A grid that no word speaks for, unless its title says that it holds amounts."""
    titles = (meaning(title).role for title in part.table.captions[:1] + part.table.captions[-1:])
    is_wide = part.is_grid and min(part.cells.shape) > 1
    return part.role is None and is_wide and not any(role in MARGIN_ROLES for role in titles)


def _alike(parts: Sequence[Kind]) -> Iterator[list[Kind]]:
    """Groups that say the same sort of thing, in like units and for the same month and commodity."""
    groups: dict[object, list[Kind]] = {}
    # The title that names the only commodity stands over the first table alone.
    by_commodity = len({part.commodity for part in parts} - {""}) > 1
    for part in parts:
        month = part.period and (part.period.month or part.period.name)
        is_capacity = "capacity" in meaning(part.heading).groups
        units = part.units.scale, part.units.other
        key = part.role or Role.COST, month, by_commodity and part.commodity, units, is_capacity
        groups.setdefault(key, []).append(part)
    return (group[:_MOST_PIECES] for group in groups.values() if len({part.table for part in group}) > 1)


def _whole_list(group: list[Amounts], job: Job) -> Iterator[Amounts]:
    pieces: list[Amounts] = []
    taken: set[str] = set()
    for part in sorted(group, key=lambda part: (-part.said, -part.cells.looks.size)):
        job.check()
        kept = ~headings_among(part.names[0]) & (part.names[0].index >= 0)
        keys = {name_key(text) for text in part.names[0].only(kept).texts}
        is_new = keys and not keys & taken and not any(share_cells(part, piece) for piece in pieces)
        if is_new and part.said >= min(Said.TITLE, (pieces or [part])[0].said):
            totals = part.cells.only(totals_among(part, part.names[0]))
            pieces.append(replace(part.only(kept), totals=totals))
            taken |= keys
    if len(pieces) > 1:
        pieces.sort(key=lambda piece: [part.table for part in group].index(piece.table))
        names = [_all_names(own) for own in zip(*(piece.names for piece in pieces), strict=False)]
        yield replace(
            pieces[0],
            cells=patched([p.cells for p in pieces]),
            names=names,
            totals=None,
            units=_units_of(pieces),
            pieces=pieces,
        )


def _whole_routes(group: list[Routes], margins: list[Amounts], job: Job) -> Iterator[Routes]:
    """Pieces share no route, and one list names an end of them all, or they are stages."""
    known = set().union(
        *(
            names.places
            for part in margins
            if len(part.names[0].texts) > 2 or part.said is Said.HEADING
            for names in part.names
        )
    )
    bodies = [own for part in group if (own := without_headings(part))]
    trimmed = [part for part in bodies if _is_about(part, known, bodies)]
    trimmed = [p for p in trimmed if p.role in ROUTE_RULES or not has_many_zeros(p)]
    pieces: list[Routes] = []
    for part in sorted(trimmed, key=lambda part: (part.role is None, -part.said, -part.cells.looks.size)):
        job.check()
        part = _facing(part, pieces[0]) if pieces else part
        if not any(share_cells(part, other) or _share_routes(part, other) for other in pieces):
            pieces.append(part)
    pieces.sort(key=lambda piece: [part.table for part in group].index(piece.table))
    hubs = pieces[1] if len(pieces) == 2 and _meet_on_one_side(pieces, margins) else None
    if len(pieces) < 2 or not (hubs or _are_stages(pieces) or _one_list_names_all(pieces, margins, job)):
        return
    ends = [_ends_of_each(piece)[:: -1 if piece is hubs else 1] for piece in pieces]
    first, second = (_all_names(names) for names in zip(*ends, strict=True))
    cells = patched([piece.cells.unmerged() for piece in pieces])
    side = None if (hubs or _are_stages(pieces)) and pieces[0].is_grid else pieces[0].first_side
    yield replace(
        pieces[0],
        cells=cells,
        first=[first],
        second=[second],
        first_side=side,
        units=_units_of(pieces),
        pieces=pieces,
    )


def _units_of(pieces: Sequence[Part]) -> StatedUnits:
    """Later pieces often do not repeat the unit."""
    return next((piece.units for piece in pieces if piece.units.mass), pieces[0].units)


def _meet_on_one_side(pieces: list[Routes], margins: list[Amounts]) -> bool:
    """Two stages that both have the depots down the side, or both along the top."""
    amounts = (
        part for part in margins if "capacity" not in meaning(part.heading).groups and part.said >= Said.TITLE
    )
    listed = {
        place_key(text) for part in amounts for text in part.names[0].only(part.cells.figures != 0).texts
    }
    firsts, seconds = ([_keys(getattr(piece, end)) for piece in pieces] for end in ("first", "second"))
    return any(
        shared[0] == shared[1]
        and not shared[0] & listed
        and not others[0] & others[1]
        and _is_demanded(others, margins)
        for shared, others in ((firsts, seconds), (seconds, firsts))
    )


def _is_demanded(ends: list[frozenset[str]], margins: list[Amounts]) -> bool:
    """At one far end, while the other has stock."""
    roles = [
        {
            part.role
            for part in margins
            if part.said >= Said.TITLE and len(_keys(part.names) & own) * 2 > len(own)
        }
        for own in ends
    ]
    return max(map(len, roles)) == 1 and roles[0] != roles[1]


def _keys(names: list[Names]) -> frozenset[str]:
    return names[0].places


def _is_about(routes: Routes, known: set[str], others: list[Routes]) -> bool:
    """Any table with headings can pass for a grid."""
    ends = _keys(routes.first), _keys(routes.second)
    if (
        routes.is_grid
        and min(map(len, ends)) < 2
        and (routes.role is None or not all(keys <= known for keys in ends))
    ):
        return False
    # Depots have no amounts, but stand on the edge of both stages.
    edges = [
        _keys(names)
        for other in others[:8]
        if other.table is not routes.table
        for names in (other.first, other.second)
    ]
    fitting = [len(keys & known) * 2 >= len(keys) for keys in ends]
    if any(fitting) and any(
        keys in edges and len(keys) > 1 for keys, fits in zip(ends, fitting, strict=True) if not fits
    ):
        return True
    return all(fitting) or (any(fitting) and routes.role is not None and routes.cells.looks.size > 2)


def _facing(part: Routes, lead: Routes) -> Routes:
    """Turned, if it has the other way round what the first piece has."""
    is_turned = not part.is_grid and part.first_side and lead.first_side is part.first_side.opposite
    return (
        replace(part, first=part.second, second=part.first, first_side=lead.first_side) if is_turned else part
    )


def _share_routes(one: Routes, other: Routes) -> bool:
    ours, theirs = ((_keys(part.first), _keys(part.second)) for part in (one, other))
    if ours[0] & theirs[1] and ours[1] & theirs[0] and (one.is_grid or other.is_grid):
        return True
    if not (ours[0] & theirs[0] and ours[1] & theirs[1]):
        return False
    if one.is_grid and other.is_grid:
        return True
    first, second = (_all_names(names) for names in zip(*map(_ends_of_each, (one, other)), strict=True))
    own, others = np.split(first.index * len(second.texts) + second.index, [one.cells.looks.size])
    return bool(np.isin(own, others).any())


def _are_stages(pieces: list[Routes]) -> bool:
    """Factory to depot, depot to shop."""
    starts, ends = ([_keys(getattr(piece, end)) for piece in pieces] for end in ("first", "second"))
    return len(pieces) < 6 and any(
        start and len(start & end) * 2 > min(len(start), len(end))
        for at, start in enumerate(starts)
        for end in ends[:at] + ends[at + 1 :]
    )


def _one_list_names_all(pieces: list[Routes], margins: list[Amounts], job: Job) -> bool:
    # Tableaus that each have their own stock and demand are plans of their own.
    own = [
        {part.role for part in margins if part.table is piece.table and part.said is Said.HEADING}
        for piece in pieces
    ]
    return sum(len(roles) == 2 for roles in own) < 2 and any(
        all(
            best_pairing(getattr(piece, end), part.names, job, up_to=Likeness.RESPELT).convincing
            for piece in pieces
        )
        for part in margins
        for end in ("first", "second")
    )


def _ends_of_each(routes: Routes) -> list[Names]:
    """Both names of every entry, also in a grid."""
    ends = [routes.first[0], routes.second[0]]
    if not routes.is_grid:
        return ends
    return [
        replace(names, index=names.index[lines.ravel()], cells=names.cells.only(lines.ravel()))
        for names, lines in zip(ends, np.indices(routes.cells.shape), strict=True)
    ]


def _all_names(pieces: Sequence[Names]) -> Names:
    return chained(pieces, patched([names.cells for names in pieces]))


def _with_both_ends(lists: list[Amounts], margins: list[Amounts], job: Job) -> Iterator[Routes]:
    """Lists of tariffs become routes if their titles or subheadings name the warehouses."""
    own = {part.table for part in margins if part.said is Said.HEADING}
    # A price beside the demand is no tariff.
    priced = {
        part.table for part in lists if part.role is Role.COST and part.table not in own and not part.repeats
    }
    halves = [
        p for p in lists if p.table in priced and p.role in _ROUTE_ROLES and not np.ptp(p.cells.columns)
    ]
    titles = [set(table.captions) for table in priced]
    letterhead = set.intersection(*titles) if len(titles) > 1 else set()
    others = [part for part in margins if part.table not in priced]
    found = [
        routes for part in halves[:_MOST_PIECES] if (routes := _as_routes(part, others, letterhead, job))
    ]
    if len({text for routes in found for text in routes.first[0].texts}) > 1:
        yield from found


def _as_routes(part: Amounts, margins: list[Amounts], letterhead: set[str], job: Job) -> Routes | None:
    filled = part.cells.looks != Look.BLANK
    named = [names.only(filled) for names in part.names]
    likely = sorted(margins, key=lambda other: -len(other.names[0].places & named[0].places))[:_LISTS_PAIRED]
    far = max(likely, key=lambda other: best_pairing(named, other.names, job).overlap, default=None)
    if far is None or far.role is None or not (pairing := best_pairing(named, far.names, job)).convincing:
        return None
    owners = [text for other in margins if other.role is not far.role for text in other.names[0].texts]
    titles = [title for title in part.table.captions if title not in letterhead]
    titled = {owner for title in titles if (owner := mentioned_in(title, owners))}
    # Titles that name nobody, or two, stand in as the name, for the user to pair.
    texts = list(titled) if len(titled) == 1 else [" / ".join(titles)] * bool(titles)
    own = part.names[named.index(pairing.left)]
    index, kept = np.full(len(filled), len(texts) - 1), (own.index >= 0) & ~headings_among(own)
    partners = pair_names(own.texts, pairing.right.texts, job).partners
    for entry in np.flatnonzero(~filled).tolist():
        if own.index[entry] < 0 or partners[own.index[entry]] < 0:
            row = part.cells.rows.item(entry)
            owner = mentioned_in(
                " ".join(part.cells.view.text(row, c.index) for c in part.table.columns), owners
            )
            texts += [owner] if owner and owner not in texts else []
            index[entry:], kept[entry] = texts.index(owner) if owner else -1, False
    if not kept.any() or (index[kept] < 0).any():
        return None
    ends = [Names(texts, index, own.cells).only(kept)], [own.only(kept)]
    side: Side = SIDE_OF[far.role].opposite
    return Routes(
        part.table, part.role, part.cells.only(kept), part.heading, part.units, part.period, *ends, side,
        commodity=part.commodity,
    )  # fmt: skip
