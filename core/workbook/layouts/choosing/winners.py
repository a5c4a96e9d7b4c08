"""Takes the readings that account for the most, and that do not get in each other's way."""

from collections.abc import Iterable

import numpy as np

from core.job import Job
from core.workbook.layouts import shipments
from core.workbook.layouts.choosing.candidates import Candidate
from core.workbook.layouts.choosing.evidence import is_added_up
from core.workbook.layouts.choosing.matching import Tie
from core.workbook.layouts.parts import Draft, Part, Said
from core.workbook.layouts.patchwork import share_cells
from core.workbook.layouts.places import are_equal, edges_a_grid, is_a_step, sounds_like_an_amount
from core.workbook.layouts.vocabulary import Role

_WEAKEST_OVERLAP = 0.3
_MOST_DUMMIES_TRIED = 50


def choose(candidates: Iterable[Candidate], job: Job) -> list[Candidate]:
    """What loses is not forgotten: the accounts ask about any figure of it that could change the answer."""
    chosen: list[Candidate] = []
    taken: list[Candidate] = []
    for candidate in sorted(candidates, key=lambda candidate: -candidate.score):
        if (chosen and not _stands_alone(candidate)) or any(
            _are_rivals(candidate, other, job) for other in taken
        ):
            continue
        taken.append(candidate)
        alike = (other.draft for other in chosen if not _are_for_other_occasions(candidate, other))
        if not any(_restates(candidate, other) for other in alike):
            chosen.append(candidate)
    return chosen


def _stands_alone(candidate: Candidate) -> bool:
    """A further plan must be beyond doubt, or it is more likely somebody's workings."""
    draft, is_dated = candidate.draft, bool(candidate.occasion.period or candidate.occasion.commodity)
    is_matched = all(
        match.overlap > _WEAKEST_OVERLAP and (match.tie is not Tie.ORDER or match.listed.is_position)
        for match in candidate.matches
    )
    lists = draft.stock, draft.demand
    is_said = is_dated or all(part.said >= Said.NAMES or sounds_like_an_amount(part) for part in lists)
    is_priced = is_dated or draft.tariffs.role in (Role.COST, Role.DISTANCE, None)
    is_working = (
        not is_dated
        and (any(map(is_added_up, lists)) or shipments.has_many_zeros(draft.tariffs))
        and bool(candidate.matches)
    )
    return (
        is_matched and is_said and is_priced and not is_working and not shipments.looks_like_shipments(draft)
    )


def _are_for_other_occasions(one: Candidate, other: Candidate) -> bool:
    ours, theirs = one.draft.period, other.draft.period
    return one.draft.commodity != other.draft.commodity or bool(
        ours and theirs and not ours.agrees_with(theirs) and not (one.occasion.view or other.occasion.view)
    )


def _are_rivals(candidate: Candidate, other: Candidate, job: Job) -> bool:
    """For the same cells. Months, commodities and scenarios may share some, each in the same role."""
    job.check()
    own, theirs = candidate.draft.parts[:3], other.draft.parts[:3]
    shared = [share_cells(part, its) for part, its in zip(own, theirs, strict=True)]
    crossed = (
        share_cells(part, its) for at, part in enumerate(own) for to, its in enumerate(theirs) if at != to
    )
    if all(shared) or (any(crossed) and not candidate.draft.stock.is_net):
        return True
    if not any(shared):
        return False
    if candidate.occasion.view:
        return shared[0] or shared[1]
    is_told_apart = any(each.occasion.period or each.occasion.commodity for each in (candidate, other))
    return not (is_told_apart and _are_for_other_occasions(candidate, other))


def _restates(candidate: Candidate, other: Draft) -> bool:
    """A copy, an allocation's sums beside a copy of the tariffs, or a step of somebody's working."""
    draft = candidate.draft
    lists = ((draft.stock, other.stock), (draft.demand, other.demand))
    is_within = all(ours.names[0].places <= theirs.names[0].places for ours, theirs in lists)
    is_step = is_within and is_a_step(draft.tariffs.table)
    if is_step and np.isin(draft.tariffs.cells.figures, other.tariffs.cells.figures).all():
        return True
    stock, demand, tariffs = (_is_alike(*pair) for pair in zip(draft.parts[:3], other.parts[:3], strict=True))
    if tariffs:
        margins = (part for part in (draft.stock, draft.demand) if part.table is not draft.tariffs.table)
        is_summed = any(is_added_up(part) or edges_a_grid(part) for part in margins)
        return (stock and demand) or (is_summed and not draft.from_solver)
    is_elsewhere = draft.tariffs.table.view is not other.tariffs.table.view
    is_priced = draft.tariffs.role is Role.COST or (is_elsewhere and draft.tariffs.role is other.tariffs.role)
    is_working = (
        not (is_priced or _swaps_a_place(draft, other))
        or draft.tariffs.cells.figures.min() < 0
        or shipments.has_many_zeros(draft.tariffs)
        or shipments.is_sparse(draft.tariffs)
    )
    return stock and demand and is_working


def _swaps_a_place(draft: Draft, other: Draft) -> bool:
    """As when two sites for a new warehouse are compared."""
    sides = ((draft.stock, other.stock), (draft.demand, other.demand))
    places = ((ours.names[0].places, theirs.names[0].places) for ours, theirs in sides)
    return any(ours - theirs and theirs - ours and ours & theirs for ours, theirs in places)


def _is_alike(one: Part, other: Part) -> bool:
    """The same figures, in whatever order, and but for a dummy."""
    ours, theirs = (np.sort(part.cells.figures[part.cells.figures != 0]) for part in (one, other))
    fewer, more = sorted((ours, theirs), key=len)
    if len(more) == len(fewer) + 1 > 2 and len(one.cells.shape) == 1:
        return any(are_equal(np.delete(more, at), fewer) for at in range(min(len(more), _MOST_DUMMIES_TRIED)))
    return are_equal(ours, theirs)
