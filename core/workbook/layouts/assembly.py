"""Fits tariffs, stock and demand together by the names they share, and says where that can be done two ways."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np

from core.job import Job
from core.workbook.layouts import doubts, shipments
from core.workbook.layouts.extraction import GUESSED
from core.workbook.layouts.pairing import Pairing, best_pairing
from core.workbook.layouts.parts import Amounts, Draft, Names, Part, Period, Routes, name_key
from core.workbook.layouts.vocabulary import ROUTE_RULES, SIDE_OF, Role, Side, meaning
from core.workbook.remarks import Remark

_TARIFF_RANKS = {Role.COST: 3, None: 2, Role.DISTANCE: 1, Role.SHIPMENT: 0}
Item = TypeVar("Item")
Occasion = tuple[Period | None, list[Amounts], list[Amounts]]


@dataclass
class Assembly:
    drafts: list[Draft] = field(default_factory=list)
    notices: dict[Draft, list[Remark]] = field(default_factory=dict)
    faults: dict[Draft, list[Remark]] = field(default_factory=dict)
    """Why a draft is only a guess."""
    set_aside: list[Routes] = field(default_factory=list)
    """Shipments, copies, and tables that a notice already names."""


def assemble(parts: Sequence[Amounts | Routes], job: Job) -> Assembly:
    return _Assembler(parts, job).run()


def _closeness(one: Part, other: Part) -> int:
    ours, theirs = one.table.view.sheet, other.table.view.sheet
    return (one.table is other.table) + (ours is theirs) + (ours.file == theirs.file)


def _best(items: Sequence[Item], rank: Callable[[Item], tuple[float, ...]]) -> list[Item]:
    ranks = [rank(item) for item in items]
    top = max(ranks, default=())
    return [item for item, own in zip(items, ranks, strict=True) if own == top]


def _distinct_periods(parts: Sequence[Part]) -> list[Period]:
    periods: list[Period] = []
    for period in sorted(
        dict.fromkeys(filter(None, (part.period for part in parts))),
        key=lambda p: not (p.month and p.month.year),
    ):
        if not any(map(period.agrees_with, periods)):
            periods.append(period)
    return periods


def _in_period(parts: Sequence[Amounts], period: Period) -> list[Amounts]:
    """Lists that name no month serve for every month, unless others do name theirs."""
    if not any(part.period for part in parts):
        return list(parts)
    return [part for part in parts if part.period and part.period.agrees_with(period)]


def _content(part: Amounts | Routes) -> object:
    """Equal for two tables that say the same, even in another order."""
    numbers = part.cells.numbers("en")
    if isinstance(part, Amounts):
        keys = [*map(name_key, part.names[0].texts), ""]
        return {
            (keys[name], number)
            for name, number in zip(part.names[0].index.tolist(), numbers.tolist(), strict=True)
            if number
        }
    first, second = (
        np.array([hash(name_key(text)) for text in names[0].texts] + [0])[names[0].index]
        for names in (part.first, part.second)
    )
    routes = (first[:, None] + second[None, :] if part.is_grid else first + second)[numbers != 0]
    order = np.argsort(routes, kind="stable")
    return routes[order].tobytes(), numbers[numbers != 0][order].tobytes()


class _Assembler:
    def __init__(self, parts: Sequence[Amounts | Routes], job: Job) -> None:
        self._job, self._result = job, Assembly()
        self._pairings: dict[tuple[int, int], Pairing] = {}
        self._monthly: set[Draft] = set()
        routes = [part for part in parts if isinstance(part, Routes) and part.first and part.second]
        lists = [part for part in parts if isinstance(part, Amounts)]
        self._rules: list[Amounts | Routes] = [part for part in routes if part.role in ROUTE_RULES]
        self._rules += [part for part in lists if part.role in (Role.RESERVE, Role.SERVICE)]
        grids = {id(part.table): part for part in routes if part.is_grid}
        lists = [part for part in lists if part.role in (Role.STOCK, Role.DEMAND, None)]
        self._sums = {
            part
            for part in lists
            if id(part.table) in grids
            and len(grids[id(part.table)].second[0].texts) > 1
            and len(grids[id(part.table)].first[0].texts) > 1
            and shipments.is_sum_of(part, grids[id(part.table)])
        }
        self._lists = [part for part in lists if part.preference > GUESSED or part not in self._sums]
        self._candidates = self._without_shipments([part for part in routes if part.role in _TARIFF_RANKS])
        self._tableaus = {id(part.table) for part in self._candidates if self._has_margin(part)}
        self._echoes = {id(part.table) for part in self._result.set_aside if part.is_grid}

    def _pairing(self, one: list[Names], other: list[Names]) -> Pairing:
        key = id(one), id(other)
        if key not in self._pairings:
            self._pairings[key] = best_pairing(one, other, self._job)
        return self._pairings[key]

    def _has_margin(self, routes: Routes) -> bool:
        own = [
            part
            for part in self._lists
            if part.table is routes.table and part.role and part.preference > GUESSED
        ]
        return len({part.role for part in own}) == 2

    def _same_routes(self, one: Routes, other: Routes) -> bool:
        return any(
            self._pairing(one.first, first).convincing and self._pairing(one.second, second).convincing
            for first, second in ((other.first, other.second), (other.second, other.first))
        )

    def _without_shipments(self, candidates: list[Routes]) -> list[Routes]:
        def suspect(routes: Routes) -> bool:
            priced = routes.role is Role.COST and "total" not in meaning(routes.heading).groups
            summed = any(part.table is routes.table and part.preference > GUESSED for part in self._sums)
            return (
                summed
                or routes.role is Role.SHIPMENT
                or (shipments.is_empty(routes) if priced else shipments.is_sparse(routes))
            )

        if len(candidates) < 2:
            return candidates
        suspects = [routes for routes in candidates if suspect(routes)]
        sound = [routes for routes in candidates if routes not in suspects]
        self._result.set_aside = [
            routes
            for routes in suspects
            if any(
                self._same_routes(routes, other) and (len(_distinct_periods([routes, other])) < 2)
                for other in sound
            )
        ]
        return [routes for routes in candidates if routes not in self._result.set_aside]

    def run(self) -> Assembly:
        found = [draft for tariffs in self._candidates for draft in self._drafts_for(tariffs)]
        periods = _distinct_periods([draft.tariffs for draft in found])
        rivals: dict[object, list[Draft]] = {}
        for draft in found:
            own = draft.tariffs.period
            if own and (len(periods) > 1 or draft.tariffs.table.by_period):
                if draft.period and draft in self._monthly and not own.agrees_with(draft.period):
                    continue
                draft.period = draft.period if draft.period and own.agrees_with(draft.period) else own
            month = draft.period and (draft.period.month or name_key(draft.period.name))
            rivals.setdefault((id(draft.stock), id(draft.demand), month), []).append(draft)
        for drafts in rivals.values():
            self._job.check()
            self._result.drafts.append(self._choose_tariffs(drafts))
        return self._result

    def _drafts_for(self, tariffs: Routes) -> Iterator[Draft]:
        self._job.check()
        ways = {turned: self._lists_for(tariffs, turned) for turned in (False, True)}
        usable = [turned for turned, (stock, demand) in ways.items() if stock and demand]
        usable = _best(usable, lambda turned: self._rank_way(tariffs, turned, *ways[turned]))
        if not usable:
            return
        turned = usable[0]
        occasions = self._occasions(tariffs, *ways[turned])
        for period, stocks, demands in occasions:
            if not stocks or not demands:
                continue
            faults, notices = list[Remark](), list[Remark]()
            stock = self._choose_list(
                stocks, tariffs, tariffs.axis(Side.ORIGIN, turned=turned), faults, notices
            )
            demand = self._choose_list(
                [d for d in demands if d is not stock] or demands,
                tariffs,
                tariffs.axis(Side.DESTINATION, turned=turned),
                faults,
                notices,
            )
            if stock is demand:
                continue
            draft = Draft(
                "", tariffs, stock, demand, turned, period or demand.period or stock.period or tariffs.period
            )
            if (len(usable) > 1 and not self._is_symmetric(tariffs, stock, demand)) or (
                not stock.role and not demand.role and not tariffs.first_side
            ):
                faults.append(doubts.either_way_round(tariffs))
            notices += [
                doubts.taken_as(part, role)
                for part, role in ((stock, Role.STOCK), (demand, Role.DEMAND))
                if part.role is None
            ]
            if period and len(occasions) > 1:
                self._monthly.add(draft)
                notices += [
                    doubts.same_every_month(part)
                    for part in (stock, demand)
                    if not (part.period and part.period.agrees_with(period)) and period.month
                ]
            self._result.faults[draft], self._result.notices[draft] = faults, notices
            yield draft

    def _is_symmetric(self, tariffs: Routes, stock: Amounts, demand: Amounts) -> bool:
        if not (tariffs.is_grid and stock.role and tariffs.first[0].texts == tariffs.second[0].texts):
            return False
        numbers = tariffs.cells.numbers("en")
        return np.array_equal(numbers, numbers.T)

    def _lists_for(self, tariffs: Routes, turned: bool) -> tuple[list[Amounts], list[Amounts]]:
        def fits(part: Amounts, role: Role) -> bool:
            axis = tariffs.axis(SIDE_OF[role], turned=turned)
            if part.role not in (role, None):
                return False
            if part.table is tariffs.table:
                if not tariffs.is_grid:
                    return part.role is role and self._pairing(axis, part.names).convincing
                same_period = not tariffs.table.by_period or part.period == tariffs.period
                margin = (
                    not np.isin(part.cells.columns, tariffs.cells.columns).all()
                    or not np.isin(part.cells.rows, tariffs.cells.rows).all()
                )
                return same_period and margin and (part.names is tariffs.second) == (axis is tariffs.second)
            if id(part.table) in self._tableaus and len(_distinct_periods([part, tariffs])) > 1:
                return False
            return self._pairing(axis, part.names).convincing

        stock, demand = (
            [part for part in self._lists if fits(part, role)] for role in (Role.STOCK, Role.DEMAND)
        )
        return stock, demand

    def _rank_way(
        self, tariffs: Routes, turned: bool, stock: list[Amounts], demand: list[Amounts]
    ) -> tuple[float, ...]:
        sides = zip((stock, demand), Side, strict=True)
        fits = [
            max(
                (
                    part.table is tariffs.table and bool(part.role),
                    self._pairing(tariffs.axis(side, turned=turned), part.names).overlap,
                    bool(part.role),
                )
                for part in parts
            )
            for parts, side in sides
        ]
        own, overlap, named = (sum(values) for values in zip(*fits, strict=True))
        agrees = tariffs.first_side is (Side.DESTINATION if turned else Side.ORIGIN)
        return own, agrees and not tariffs.is_grid, overlap, named, agrees

    def _occasions(self, tariffs: Routes, stock: list[Amounts], demand: list[Amounts]) -> list[Occasion]:
        """The stock and demand for each plan that these tariffs serve."""
        apart = [
            [part for part in parts if id(part.table) not in self._tableaus or part.table is tariffs.table]
            or parts
            for parts in (stock, demand)
        ]
        stock, demand = ([part for part in parts if part.role] or parts for parts in apart)
        periods = _distinct_periods([*stock, *demand])
        several = any(len(_distinct_periods(parts)) > 1 for parts in (stock, demand))
        if several:
            occasions: list[Occasion] = [
                (period, _in_period(stock, period), _in_period(demand, period)) for period in periods
            ]
            own = [
                [part for part in parts if part.table is tariffs.table and not part.period]
                for parts in (stock, demand)
            ]
            return [(None, *own), *occasions] if all(own) else occasions  # type: ignore[list-item]
        sheets = [
            dict.fromkeys(part.table.view.sheet for part in parts if part not in self._sums)
            for parts in (stock, demand)
        ]
        tariff_sheets = {
            routes.table.view.sheet
            for routes in self._candidates
            if routes is tariffs or (routes.table not in [p.table for p in (*stock, *demand)])
        }
        scenarios = [sheet for sheet in sheets[0] if sheet in sheets[1] and sheet not in tariff_sheets]
        if len(scenarios) > 1 and tariffs.table.view.sheet not in sheets[0]:
            return [
                (
                    Period(sheet.title),
                    [p for p in stock if p.table.view.sheet is sheet],
                    [p for p in demand if p.table.view.sheet is sheet],
                )
                for sheet in scenarios
            ]
        return [(None, stock, demand)]

    def _choose_list(
        self,
        lists: list[Amounts],
        tariffs: Routes,
        axis: list[Names],
        faults: list[Remark],
        notices: list[Remark],
    ) -> Amounts:
        def rank(part: Amounts) -> tuple[float, ...]:
            fit = self._pairing(axis, part.names).overlap
            return (
                part not in self._sums,
                fit > 0.5,
                _closeness(part, tariffs),
                id(part.table) not in self._echoes,
                part.preference,
                fit,
            )

        best = _best(lists, rank)
        stacked = [
            routes
            for routes in self._candidates
            if routes.table.view is tariffs.table.view
            and routes.table is not tariffs.table
            and routes.role is tariffs.role
            and self._same_routes(routes, tariffs)
        ]
        if len(best) > 1 and len({id(part.table) for part in best}) == len(best) == len(stacked) + 1:
            # Several problems on one sheet: the second list goes with the second table of tariffs.
            best = [
                best[
                    sum(
                        self._candidates.index(routes) < self._candidates.index(tariffs) for routes in stacked
                    )
                ]
            ]
        chosen = best[0]
        for other in lists:
            if other is not chosen and other not in self._sums and other.cells.looks.any():
                if other in best and _content(other) != _content(chosen):
                    faults.append(doubts.two_lists(chosen, other))
                elif other.table is chosen.table and other not in best:
                    notices.append(doubts.preferred_list(chosen, other))
        return chosen

    def _choose_tariffs(self, drafts: list[Draft]) -> Draft:
        shipping = {
            draft
            for draft in drafts
            if shipments.ships_the_amounts(draft) or shipments.is_empty(draft.tariffs)
        }

        def rank(draft: Draft) -> tuple[float, ...]:
            tariffs = draft.tariffs
            fit = sum(
                self._pairing(tariffs.axis(side, turned=draft.turned), part.names).overlap
                for side, part in zip(Side, (draft.stock, draft.demand), strict=True)
            )
            dated = bool(tariffs.period and draft.period and tariffs.period.agrees_with(draft.period))
            own = tariffs.table is draft.stock.table and tariffs.table is draft.demand.table
            return (
                draft not in shipping,
                fit > 1,
                own and tariffs.role in (Role.COST, None),
                _TARIFF_RANKS[tariffs.role],
                dated,
                tariffs.table.view is draft.stock.table.view is draft.demand.table.view,
            )

        best = _best(drafts, rank)
        chosen = best[0]
        faults, notices = self._result.faults[chosen], self._result.notices[chosen]
        for other in drafts:
            self._result.set_aside.append(other.tariffs)
            if (
                other not in shipping
                and other is not chosen
                and _content(other.tariffs) != _content(chosen.tariffs)
            ):
                if other in best or (
                    other.tariffs.role is Role.COST and chosen.tariffs.role is not Role.COST
                ):
                    faults.append(doubts.two_tariffs(chosen.tariffs, other.tariffs))
                elif other.tariffs.role is Role.COST or other.tariffs.is_grid:
                    notices.append(doubts.preferred_tariffs(chosen.tariffs, other.tariffs))
        if chosen in shipping and not (
            shipments.is_empty(chosen.tariffs)
            and chosen.tariffs.role is Role.COST
            and (chosen.tariffs.cells.looks != 0).all()
        ):
            faults.append(doubts.looks_like_shipments(chosen.tariffs))
        elif chosen.tariffs.role in (Role.DISTANCE, Role.SHIPMENT) or (
            chosen.tariffs.role is None and not chosen.tariffs.is_grid
        ):
            notices.append(doubts.taken_as_tariffs(chosen.tariffs))
        chosen.rules = self._rules_for(chosen, faults)
        return chosen

    def _rules_for(self, draft: Draft, faults: list[Remark]) -> list[Amounts | Routes]:
        chosen: list[Amounts | Routes] = []
        for role in (Role.RESERVE, Role.SERVICE, *ROUTE_RULES):
            owner = {Role.RESERVE: draft.stock, Role.SERVICE: draft.demand}.get(role, draft.tariffs)
            fitting = [
                rule for rule in self._rules if rule.role is role and self._applies(rule, owner, draft)
            ]
            best = _best(fitting, lambda rule: (_closeness(rule, owner), bool(rule.period)))  # noqa: B023
            faults += [
                doubts.two_lists(best[0], other) for other in best[1:] if _content(other) != _content(best[0])
            ]
            chosen += best[:1]
        return chosen

    def _applies(self, rule: Amounts | Routes, owner: Amounts | Routes, draft: Draft) -> bool:
        if (
            rule.period
            and draft.period
            and not rule.period.agrees_with(draft.period)
            and rule.period != owner.period
        ):
            return False
        if rule.table is owner.table:
            return True
        # A rule beside another plan's figures is that plan's.
        if any(
            part.table is rule.table and part.role is owner.role and part not in self._sums
            for part in (*self._lists, *self._candidates)
        ):
            return False
        if rule.table.view is not owner.table.view and any(
            routes.table.view is rule.table.view and self._has_margin(routes) for routes in self._candidates
        ):
            return False
        if isinstance(rule, Routes):
            return self._same_routes(rule, draft.tariffs)
        return isinstance(owner, Amounts) and self._pairing(rule.names, owner.names).convincing
