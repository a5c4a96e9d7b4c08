"""Every way to put tariffs, stock and demand together, each with its evidence."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, product

import numpy as np

from core.job import Job
from core.workbook.layouts import shipments
from core.workbook.layouts.choosing.evidence import NEVER, Sign, for_draft, for_list, for_role
from core.workbook.layouts.choosing.fitting import fitted
from core.workbook.layouts.choosing.matching import Axis, Match, Matcher, Tie
from core.workbook.layouts.choosing.occasions import (
    Occasion,
    distinct_commodities,
    is_same_commodity,
    occasions_of,
)
from core.workbook.layouts.parts import Amounts, Draft, Period, Routes, Said
from core.workbook.layouts.patchwork import share_cells
from core.workbook.layouts.periods import distinct_periods
from core.workbook.layouts.places import without_headings
from core.workbook.layouts.table import Table
from core.workbook.layouts.view import is_value
from core.workbook.layouts.vocabulary import GRID_ROLES, MARGIN_ROLES, Role, meaning

_LISTS_TRIED = 3
_MOST_TRIES = 100_000
_WORTH_TRYING = 5.0
"""How far a list, or a way round, may lag behind the best and still be fitted."""


@dataclass(eq=False, repr=False)
class Candidate:
    draft: Draft
    signs: list[Sign]
    matches: tuple[Match, ...] = ()
    occasion: Occasion = Occasion()  # noqa: RUF009

    @cached_property
    def score(self) -> float:
        return sum(sign.weight for sign in self.signs)

    def __str__(self) -> str:
        places = (f"{part.place.sheet}!{part.place.address}" for part in self.draft.parts[:3])
        signs = "".join(f"\n    {sign.weight:+6.1f} {sign.reason}" for sign in self.signs if sign.weight)
        return "{:.1f}: stock {}, demand {}, tariffs {} {}{}".format(
            self.score, *places, self.draft.tariffs.cells.shape, signs
        )


_Weighed = dict[Amounts, tuple[Match, list[Sign]]]


class Weigher:
    def __init__(self, parts: Sequence[Amounts | Routes], matcher: Matcher, job: Job) -> None:
        self._matcher, self._job, self._tries_left = matcher, job, _MOST_TRIES
        lists = [part for part in parts if isinstance(part, Amounts)]
        self._said = {
            role: [p for p in lists if p.role is role and p.said >= Said.NAMES] for role in MARGIN_ROLES
        }
        self._possible = {
            role: [p for p in lists if for_role(p, role).weight > NEVER] for role in MARGIN_ROLES
        }
        self._tableaus = _tableaus_among(self._said)
        routes = [part for part in parts if isinstance(part, Routes) and part.role in (*GRID_ROLES, None)]
        self._priced = {
            part.period
            for part in routes
            if part.role is Role.COST
            and part.is_grid
            and min(part.cells.shape) > 2
            and part.cells.figures.any()
        }
        self._ways = {
            part: own for part in routes if is_value(part.cells.looks).any() and (own := self._ways_for(part))
        }
        priced = list(filter(_is_priced, self._ways)) if len(self._ways) > 1 else []
        self._by_month = len(distinct_periods(priced)) > 1
        self._by_commodity = len(distinct_commodities(priced)) > 1

    def candidates(self) -> Iterator[Candidate]:
        for tariffs, ways in self._ways.items():
            for stock, demand in ways:
                for occasion in self._occasions(tariffs, stock, demand):
                    yield from self._for_occasion(tariffs, occasion, stock, demand)

    def _ways_for(self, tariffs: Routes) -> list[tuple[_Weighed, _Weighed]]:
        """The lists that fit its two sides, for either way round.

        Lists that no word speaks for are tried only where none that is said to have the role fits well.
        """
        axes = Axis(tariffs, across=False), Axis(tariffs, across=True)
        sides = [list(zip(own, MARGIN_ROLES, strict=True)) for own in (axes, axes[::-1])]
        found = [[self._fitting(axis, role, self._said[role]) for axis, role in way] for way in sides]
        if not any(all(map(_fits_well, way)) for way in found):
            for way, weighed in zip(sides, found, strict=True):
                for (axis, role), own in zip(way, weighed, strict=True):
                    if not _fits_well(own) and axis.is_plain.sum() > 1 and axis.opposite.is_plain.any():
                        own |= self._fitting(
                            axis, role, (part for part in self._possible[role] if part not in own)
                        )
        ways = [(stock, demand) for stock, demand in found if stock and demand]
        scores = [sum(max(_sum(signs) for _, signs in own.values()) for own in way) for way in ways]
        return [way for way, score in zip(ways, scores, strict=True) if score >= max(scores) - _WORTH_TRYING]

    def _fitting(self, axis: Axis, role: Role, lists: Iterable[Amounts]) -> _Weighed:
        table = axis.tariffs.table
        if table in self._tableaus:
            lists = (part for part in lists if part.table is table or part.table not in self._tableaus)
        if own := axis.tariffs.period:
            # A month that has tariffs of its own needs no other month's.
            lists = (
                p for p in lists if not p.period or p.period not in self._priced or p.period.agrees_with(own)
            )
        lists = list(islice(lists, self._tries_left))
        self._tries_left -= len(lists)
        matches = filter(None, (self._matcher.match(axis, part) for part in lists))
        weighed = ((match, list(for_list(match, role))) for match in matches)
        return {match.part: (match, signs) for match, signs in weighed if _sum(signs) > NEVER / 2}

    def _occasions(self, tariffs: Routes, stock: _Weighed, demand: _Weighed) -> Iterator[Occasion]:
        for occasion in occasions_of(_likeliest(stock), _likeliest(demand), tariffs):
            if self._by_month and tariffs.period:
                if occasion.period and not occasion.period.agrees_with(tariffs.period):
                    continue
                occasion = occasion._replace(period=occasion.period or tariffs.period)
            is_its_own = self._by_commodity and tariffs.commodity and occasion.commodity
            if not is_its_own or is_same_commodity(tariffs.commodity, occasion.commodity):
                yield occasion

    def _for_occasion(
        self, tariffs: Routes, occasion: Occasion, stock: _Weighed, demand: _Weighed
    ) -> Iterator[Candidate]:
        best = []
        for weighed in (stock, demand):
            own = occasion.takes(_likeliest(weighed) if occasion != Occasion() else list(weighed))
            own.sort(key=lambda part: -_sum(weighed[part][1]))
            floor = _sum(weighed[own[0]][1]) - _WORTH_TRYING if own else 0
            best.append([weighed[part] for part in own[:_LISTS_TRIED] if _sum(weighed[part][1]) >= floor])
        for (stocked, for_stock), (demanded, for_demand) in product(*best):
            self._job.check()
            if not (draft := fitted(stocked, demanded, self._matcher)) or not _are_apart(draft):
                continue
            sheet = Period(occasion.view.sheet.title) if occasion.view else None
            draft.period = (
                occasion.period or sheet or draft.demand.period or draft.stock.period or tariffs.period
            )
            draft.commodity = occasion.commodity
            signs = [
                *for_stock,
                *for_demand,
                *for_draft(draft, stocked, demanded),
                *_for_date(draft, occasion),
            ]
            if _sum(signs) > NEVER / 2:
                yield Candidate(draft, signs, (stocked, demanded), occasion)


def _tableaus_among(said: Mapping[Role, list[Amounts]]) -> set[Table]:
    """Tables with stock along one edge and demand along another, which need no other tableau's."""
    edges = [
        {
            (part.table, bool(np.ptp(part.cells.rows)))
            for part in lists
            if meaning(part.heading).pure
            and part.said is Said.HEADING
            and np.count_nonzero(part.cells.figures) > 1
        }
        for lists in said.values()
    ]
    return {table for table, is_down in edges[0] if (table, not is_down) in edges[1]}


def _is_priced(tariffs: Routes) -> bool:
    body = without_headings(tariffs)
    is_wide = body and min(len(body.first[0].texts), len(body.second[0].texts)) > 1
    is_ledger = sum(column.role is Role.STOCK for column in tariffs.table.columns[:12]) > 1
    return tariffs.role is Role.COST or bool(
        body and is_wide and not (is_ledger or shipments.is_sparse(body))
    )


def _fits_well(weighed: _Weighed) -> bool:
    return any(
        match.overlap > 0.7 and match.tie is not Tie.ORDER and part.cells.figures.any()
        for part, (match, _) in weighed.items()
    )


def _sum(signs: list[Sign]) -> float:
    return sum(sign.weight for sign in signs)


def _likeliest(weighed: _Weighed) -> list[Amounts]:
    """Only lists that are about as good as the best say which months and commodities there are."""

    def worth(part: Amounts) -> float:
        match, signs = weighed[part]
        return min(signs[0].weight, 3.5) + 4 * (match.overlap > 0.4 and match.tie is not Tie.ORDER)

    floor = max(map(worth, weighed)) - 1
    return [part for part in weighed if worth(part) >= floor]


def _are_apart(draft: Draft) -> bool:
    stock, demand, tariffs = draft.parts[:3]
    is_net = draft.stock.is_net and draft.demand.is_net
    return not (
        share_cells(stock, tariffs)
        or share_cells(demand, tariffs)
        or (share_cells(stock, demand) and not is_net)
    )


def _for_date(draft: Draft, occasion: Occasion) -> Iterator[Sign]:
    own = draft.tariffs.period
    if own and occasion.period:
        yield Sign("dated as its lists are", 2 if own.agrees_with(occasion.period) else -1)
    if occasion.commodity and is_same_commodity(draft.tariffs.commodity, occasion.commodity):
        yield Sign("for this commodity", 2)
    if occasion.view:
        yield Sign("one of several sheets that share the tariffs", 0.01)
