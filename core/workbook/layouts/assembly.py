"""Fits tariffs, stock and demand together into drafts, and says where that could be done two ways."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from core.job import Job
from core.months import month_of
from core.plan import name_key
from core.workbook.layouts import doubts, shipments
from core.workbook.layouts.inventory import TARIFF_RANKS, Inventory, best_of, closeness, say_the_same
from core.workbook.layouts.occasions import Occasion, lists_for, occasions_of
from core.workbook.layouts.parts import GUESSED, Amounts, Draft, Names, Period, Routes
from core.workbook.layouts.periods import distinct_periods
from core.workbook.layouts.view import Look
from core.workbook.layouts.vocabulary import ROUTE_RULES, Role, Side, meaning
from core.workbook.remarks import Remark


@dataclass(eq=False)
class Proposal:
    draft: Draft
    notices: list[Remark] = field(default_factory=list)
    faults: list[Remark] = field(default_factory=list)
    """Why the draft is only a guess."""
    one_of_several: bool = False
    """Its tariffs were also offered other months' stock and demand."""


class Assembly:
    def __init__(self, parts: Sequence[Amounts | Routes], job: Job) -> None:
        self._found = found = Inventory(parts, job)
        self.set_aside: list[Routes] = list(found.shipments)
        """Shipments, copies, and tables that a notice already names."""
        proposals = [proposal for tariffs in found.tariffs for proposal in self._proposals_for(tariffs)]
        self.proposals = [self._choose_tariffs(rivals) for rivals in _rivals(proposals)]
        self._drop_distance_tableaus()
        self._doubt_partial_revisions()
        self._doubt_shared_lists()

    def _proposals_for(self, tariffs: Routes) -> Iterator[Proposal]:
        self._found.job.check()
        ways = {turned: lists_for(self._found, tariffs, turned=turned) for turned in (False, True)}
        usable = [turned for turned, lists in ways.items() if all(lists)]
        likeliest = best_of(usable, lambda turned: self._rank_way(tariffs, turned, ways[turned]))
        occasions = occasions_of(self._found, tariffs, *ways[likeliest[0]]) if likeliest else []
        for occasion in occasions:
            if proposal := self._propose(tariffs, likeliest[0], occasion):
                draft = proposal.draft
                unsaid = not (draft.stock.role or draft.demand.role or tariffs.first_side)
                if unsaid or (len(likeliest) > 1 and not _is_symmetric(tariffs)):
                    proposal.faults.append(doubts.either_way_round(tariffs))
                proposal.one_of_several = len(occasions) > 1 and occasion.period is not None
                if proposal.one_of_several and occasion.period and occasion.period.month:
                    undated = (part for part in (draft.stock, draft.demand) if not part.period)
                    proposal.notices += map(doubts.same_every_month, undated)
                yield proposal

    def _rank_way(self, tariffs: Routes, turned: bool, lists: Sequence[list[Amounts]]) -> tuple[float, ...]:
        def fit(part: Amounts, side: Side) -> tuple[bool, float, bool]:
            overlap = self._found.pairing(tariffs.axis(side, turned=turned), part.names).overlap
            return part.table is tariffs.table and bool(part.role), overlap, bool(part.role)

        fits = [max(fit(part, side) for part in parts) for parts, side in zip(lists, Side, strict=True)]
        own, overlap, headed = map(sum, zip(*fits, strict=True))
        as_headed = tariffs.first_side is (Side.DESTINATION if turned else Side.ORIGIN)
        return own, as_headed and not tariffs.is_grid, overlap, headed, as_headed

    def _propose(self, tariffs: Routes, turned: bool, occasion: Occasion) -> Proposal | None:
        notices, faults = list[Remark](), list[Remark]()
        chosen: list[Amounts] = []
        for side, role, lists in zip(Side, (Role.STOCK, Role.DEMAND), occasion[1:], strict=True):
            if not (others := [part for part in lists if part not in chosen]):
                return None
            chosen.append(
                self._choose_list(others, tariffs, tariffs.axis(side, turned=turned), notices, faults)
            )
            if chosen[-1].role is None or _has_a_strange_heading(chosen[-1]):
                notices.append(doubts.taken_as(chosen[-1], role))
        stock, demand = chosen
        for margin, other in (chosen, chosen[::-1]):
            # What was taken for the margin's heading is somebody's name.
            if margin.table is tariffs.table and name_key(margin.heading) in map(
                name_key, other.names[0].texts
            ):
                faults.append(doubts.name_or_heading(margin))
            margin.repeats = margin.repeats and self._lies_on_routes(margin, tariffs)
        period = occasion.period or demand.period or stock.period or tariffs.period
        return Proposal(Draft("", tariffs, stock, demand, turned, period), notices, faults)

    def _lies_on_routes(self, amounts: Amounts, tariffs: Routes) -> bool:
        """Warehouses by kind of rice look like routes too, but there each row has a stock of its own."""
        table, found = amounts.table, self._found
        return (
            table is tariffs.table
            or {column.meaning.side for column in table.columns} >= set(Side)
            or any(
                other.table is table and found.same_routes(other, tariffs)
                for other in (*found.tariffs, *found.shipments)
            )
        )

    def _doubt_shared_lists(self) -> None:
        """Districts that draw on one stock are pieces of one plan. Solved apart, each would spend it all."""
        first: dict[tuple[Amounts, Period | None], Amounts] = {}
        for proposal in self.proposals:
            draft = proposal.draft
            for shared, own in ((draft.stock, draft.demand), (draft.demand, draft.stock)):
                other = first.setdefault((shared, draft.period), own)
                if not self._found.pairing(own.names, other.names).paired:
                    proposal.faults.append(doubts.list_in_pieces(own, other))

    def _doubt_partial_revisions(self) -> None:
        """A column of dates may say when a tariff changed, and not which month's plan it is for."""
        dated = [p for p in self.proposals if p.draft.tariffs.period and not p.draft.tariffs.is_grid]
        most = max((proposal.draft.tariffs.cells.looks.size for proposal in dated), default=0)
        for proposal in dated:
            draft = proposal.draft
            routes = len(draft.stock.names[0].texts) * len(draft.demand.names[0].texts)
            if draft.tariffs.cells.looks.size * 2 < min(most, routes):
                proposal.faults.append(doubts.only_some_routes(draft.tariffs))

    def _choose_list(
        self,
        lists: list[Amounts],
        tariffs: Routes,
        axis: list[Names],
        notices: list[Remark],
        faults: list[Remark],
    ) -> Amounts:
        found = self._found

        def rank(part: Amounts) -> tuple[float, ...]:
            overlap = found.pairing(axis, part.names).overlap
            first_hand = not any(part.table is grid.table and grid.is_grid for grid in found.shipments)
            likely = part not in found.sums, overlap > 0.5, part.preference > GUESSED
            return *likely, closeness(part, tariffs), first_hand, part.preference, overlap

        best = best_of(lists, rank)
        if len(best) > 1 and len({part.table for part in best}) == len(best):
            # Several problems on one sheet: the second list goes with the second table of tariffs.
            alike = [other for other in found.tariffs if found.is_counterpart(other, tariffs)]
            best = [best[alike.index(tariffs)]] if len(alike) == len(best) else best
        chosen = best[0]
        for other in lists:
            if other is chosen or other in found.sums or not other.cells.looks.any():
                continue
            if other.role and other.preference > GUESSED and self._completes(other, chosen, axis):
                faults.append(doubts.list_in_pieces(chosen, other))
            elif (other in best or _rivals_a_column(other, chosen)) and not say_the_same(other, chosen):
                faults.append(doubts.two_lists(chosen, other))
            elif other.table is chosen.table and other not in best and not say_the_same(other, chosen):
                notices.append(doubts.preferred_list(chosen, other))
        return chosen

    def _completes(self, other: Amounts, chosen: Amounts, axis: list[Names]) -> bool:
        """Whether it has amounts for names that the chosen list lacks."""
        ours, theirs = (self._found.pairing(axis, part.names) for part in (chosen, other))
        pairs = zip(ours.partners, theirs.partners, strict=False)
        return ours.left is theirs.left and any(mine < 0 <= yours for mine, yours in pairs)

    def _drop_distance_tableaus(self) -> None:
        """The same tableau is often repeated with kilometres in place of costs."""
        priced = [proposal for proposal in self.proposals if proposal.draft.tariffs.role is Role.COST]
        for proposal in [p for p in self.proposals if p.draft.tariffs.role is Role.DISTANCE]:
            if twin := next((p for p in priced if _have_the_same_amounts(p.draft, proposal.draft)), None):
                twin.notices.append(doubts.preferred_tariffs(twin.draft.tariffs, proposal.draft.tariffs))
                self.proposals.remove(proposal)

    def _choose_tariffs(self, rivals: list[Proposal]) -> Proposal:
        self._found.job.check()
        shipping = [p for p in rivals if shipments.looks_like_shipments(p.draft)]
        best = best_of(
            rivals, lambda proposal: (proposal not in shipping, *self._rank_tariffs(proposal.draft))
        )
        chosen, tariffs = best[0], best[0].draft.tariffs
        for rival in rivals:
            other = rival.draft.tariffs
            self.set_aside.append(other)
            if rival is chosen or rival in shipping or say_the_same(other, tariffs):
                continue
            if rival in best or (other.role is Role.COST and tariffs.role is not Role.COST):
                chosen.faults.append(doubts.two_tariffs(tariffs, other))
            elif other.role is Role.COST or other.is_grid:
                chosen.notices.append(doubts.preferred_tariffs(tariffs, other))
        if chosen in shipping and not _is_free_of_charge(tariffs):
            chosen.faults.append(doubts.looks_like_shipments(tariffs))
        elif tariffs.role in (Role.DISTANCE, Role.SHIPMENT) or (
            tariffs.role is None and _has_rival_columns(tariffs)
        ):
            chosen.notices.append(doubts.taken_as_tariffs(tariffs))
        chosen.draft.rules = list(self._rules_for(chosen))
        return chosen

    def _rank_tariffs(self, draft: Draft) -> tuple[float, ...]:
        tariffs, lists = draft.tariffs, (draft.stock, draft.demand)
        axes = (tariffs.axis(side, turned=draft.turned) for side in Side)
        overlap = sum(
            self._found.pairing(axis, part.names).overlap for axis, part in zip(axes, lists, strict=True)
        )
        is_tableau = all(part.table is tariffs.table for part in lists) and tariffs.role in (Role.COST, None)
        dated = bool(tariffs.period and draft.period and tariffs.period.agrees_with(draft.period))
        on_the_sheet = all(part.table.view is tariffs.table.view for part in lists)
        return (
            overlap > 1,
            is_tableau,
            TARIFF_RANKS[tariffs.role],
            dated,
            on_the_sheet,
            self._is_all_in(tariffs),
        )

    def _is_all_in(self, tariffs: Routes) -> bool:
        """Headed as a total, and the sum of the other costs beside it, such as haulage and handling."""
        if tariffs.is_grid or "total" not in meaning(tariffs.heading).groups:
            return False
        items = [
            other.cells.numbers("en")
            for other in self._found.tariffs
            if other is not tariffs and other.role is Role.COST and other.first is tariffs.first
        ]
        return len(items) > 1 and np.allclose(sum(items), tariffs.cells.numbers("en"), 1e-9)

    def _rules_for(self, proposal: Proposal) -> Iterator[Amounts | Routes]:
        draft = proposal.draft
        for role in (Role.RESERVE, Role.SERVICE, *ROUTE_RULES, Role.CLOSED):
            owner = {Role.RESERVE: draft.stock, Role.SERVICE: draft.demand}.get(role, draft.tariffs)
            fitting = [
                rule for rule in self._found.rules if rule.role is role and self._applies(rule, owner, draft)
            ]
            ranks = {rule: (closeness(rule, owner), bool(rule.period)) for rule in fitting}
            best = best_of(fitting, ranks.__getitem__)
            differing = (other for other in best[1:] if not say_the_same(other, best[0]))
            proposal.faults += [doubts.two_lists(best[0], other) for other in differing]
            yield from best[:1]

    def _applies(self, rule: Amounts | Routes, owner: Amounts | Routes, draft: Draft) -> bool:
        found = self._found
        if (
            rule.period
            and draft.period
            and rule.period != owner.period
            and not rule.period.agrees_with(draft.period)
        ):
            return False
        if rule.table is owner.table:
            return True
        # A rule beside another plan's figures is that plan's.
        if any(
            part.table is rule.table and part.role is owner.role for part in (*found.lists, *found.tariffs)
        ):
            return False
        if rule.table.view is not owner.table.view and any(
            table.view is rule.table.view for table in found.tableaus
        ):
            return False
        if isinstance(rule, Routes):
            return found.same_routes(rule, draft.tariffs)
        return isinstance(owner, Amounts) and found.pairing(rule.names, owner.names).convincing


def _rivals(proposals: list[Proposal]) -> list[list[Proposal]]:
    """Grouped by the stock, the demand and the month that they offer tariffs for."""
    by_month = len(distinct_periods([proposal.draft.tariffs for proposal in proposals])) > 1
    rivals: dict[object, list[Proposal]] = {}
    for proposal in proposals:
        draft, own = proposal.draft, proposal.draft.tariffs.period
        if (
            own
            and (by_month or draft.tariffs.table.by_period)
            and not (draft.period and own.agrees_with(draft.period))
        ):
            if proposal.one_of_several:
                continue
            draft.period = own
        month = draft.period and (draft.period.month or name_key(draft.period.name))
        rivals.setdefault((draft.stock, draft.demand, month), []).append(proposal)
    return list(rivals.values())


def _have_the_same_amounts(one: Draft, other: Draft) -> bool:
    return (
        one.period == other.period
        and say_the_same(one.stock, other.stock)
        and say_the_same(one.demand, other.demand)
    )


def _rivals_a_column(other: Amounts, chosen: Amounts) -> bool:
    """Beside a proper list of stock, "Kapasitas" on each route may well be the route's own."""
    return chosen.repeats and not other.repeats and other.preference >= chosen.preference


def _has_a_strange_heading(part: Amounts) -> bool:
    """Such as "Luas" in a list of warehouses, which only the lack of anything better makes their stock."""
    is_plain = meaning(part.heading).pure or not any(map(str.isalpha, part.heading)) or month_of(part.heading)
    return part.preference == GUESSED and not is_plain and not part.units.mass


def _is_symmetric(tariffs: Routes) -> bool:
    if not tariffs.is_grid or tariffs.first[0].texts != tariffs.second[0].texts:
        return False
    numbers = tariffs.cells.numbers("en")
    return np.array_equal(numbers, numbers.T)


def _is_free_of_charge(tariffs: Routes) -> bool:
    """Headed as costs, with a zero typed for every route."""
    return (
        tariffs.role is Role.COST
        and shipments.is_empty(tariffs)
        and bool((tariffs.cells.looks == Look.NUMBER).all())
    )


def _has_rival_columns(tariffs: Routes) -> bool:
    return not tariffs.is_grid and bool(tariffs.heading)
