"""What planning the months together gains, and what more room is worth. Both are found by solving again."""

from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from core import edits
from core.analysis.stock import is_at_limit
from core.analysis.trials import Change, Year, book_of, change_between, delivering, totals
from core.exact import ONE, scaled, total, unscaled
from core.job import UNWATCHED, Job
from core.plan import Plan, name_key
from core.solver import solve_book
from core.solver.margins import lot_of, up_to
from core.units import Mass


class TogetherGain(NamedTuple):
    in_turn: Year
    """Month by month, with stock carried over."""
    together: Year
    same_deliveries: Decimal | None
    """The total of planning together what month by month delivers; None if that has no plan."""


class Bottleneck(NamedTuple):
    """A place that is at its limit in some months."""

    name: str
    is_intake: bool
    """The limit is on what arrives, not on what is stored."""
    months: tuple[str, ...]


def together_gain(year: Year, job: Job = UNWATCHED) -> TogetherGain:
    book, start = book_of(year), year[0].start
    as_one, in_order = replace(book, together=True), replace(book, carry_over=True, together=False)
    together = year if book.together else solve_book(as_one, start, job)
    in_turn = year if book == in_order else solve_book(in_order, start, job)
    if totals(in_turn) is None:
        return TogetherGain(in_turn, together, None)
    same = together
    if any(one.delivered != other.delivered for one, other in zip(in_turn, together, strict=True)):
        plans = tuple(delivering(plan, s.delivered) for plan, s in zip(book.plans, in_turn, strict=True))
        same = solve_book(replace(as_one, plans=plans), start, job)
    found = totals(same)
    return TogetherGain(in_turn, together, found.cost if found else None)


def bottlenecks(year: Year) -> list[Bottleneck]:
    """Those that are most often at their limit first."""
    found: dict[tuple[str, bool], Bottleneck] = {}
    for solution in (solution for solution in year if solution.total_cost is not None):
        plan = solution.plan
        stored = (
            (w.name, False, w.storage_limit, n) for w, n in zip(plan.warehouses, solution.unused, strict=True)
        )
        taken = (
            (d.name, True, d.intake_limit, n)
            for d, n in zip(plan.destinations, solution.received, strict=True)
        )
        for name, is_intake, limit, amount in (*stored, *taken):
            if is_at_limit(plan, amount, limit):
                known = found.get((name_key(name), is_intake), Bottleneck(name, is_intake, ()))
                found[name_key(name), is_intake] = known._replace(months=(*known.months, plan.name))
    return sorted(found.values(), key=lambda place: (place.is_intake, -len(place.months)))


def room_step(plan: Plan) -> Decimal:
    """A tonne, or one unit of what is not a weight; rounded up to whole lots, since less would hold none."""
    unit = plan.units.amount
    step = ONE if unit is None or unit is Mass.LITRE else Mass.TON.counted_in(unit)
    return unscaled(up_to(lot_of(plan), scaled(step)))


def room_value(year: Year, place: Bottleneck, job: Job = UNWATCHED) -> Change | None:
    """Over all the months, with one step more room there in each. None if either way has no plan."""
    book = edits.changed_plans(book_of(year), lambda plan: _with_more_room(plan, place))
    return change_between(year, solve_book(book, year[0].start, job))


def _with_more_room(plan: Plan, place: Bottleneck) -> Plan:
    def raised(limit: Decimal | None) -> Decimal | None:
        return None if limit is None else total((limit, room_step(plan)))

    if (line := edits.line_of(plan.destinations if place.is_intake else plan.warehouses, place.name)) is None:
        return plan
    if place.is_intake:
        there = plan.destinations[line]
        return edits.with_intake(
            plan, place.name, edits.Intake(raised(there.intake_limit), there.handling_cost)
        )
    here = plan.warehouses[line]
    return edits.with_storage(plan, place.name, edits.Storage(raised(here.storage_limit), here.storage_cost))
