"""Solves the plans of a book: each commodity's months apart, one after another, or together."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from core.exact import product, rounded
from core.job import UNWATCHED, Job
from core.months import skipped_months
from core.plan import Book, Plan, name_key
from core.solution import Solution, Start, Status
from core.solver.answer import UNSHARED
from core.solver.engine import solve, solve_together
from core.solver.network import as_typed
from core.text import Text, listing
from core.units import Mass


class _Leftover(NamedTuple):
    name: str
    amount: Decimal
    unit: Mass | None


_Leftovers = dict[str, _Leftover]


def solve_book(book: Book, start: Start = Start.IAPC, job: Job = UNWATCHED) -> tuple[Solution, ...]:
    return tuple(solve_in_turn(book, start, job))


def solve_in_turn(book: Book, start: Start, job: Job, known: Sequence[Solution] = ()) -> Iterator[Solution]:
    """One solution for each plan, in the book's order. `known` answers are reused."""
    known = [old for old in known if old.start is start]
    by_commodity = {
        commodity: _months(
            book, [book.plans[index] for index in book.months_of(commodity)], start, job, known
        )
        for commodity in book.commodities
    }
    return (next(by_commodity[plan.commodity]) for plan in book.plans)


def _months(
    book: Book, plans: list[Plan], start: Start, job: Job, known: list[Solution]
) -> Iterator[Solution]:
    """A warehouse absent from a month keeps its leftover until it returns."""
    together = _together(plans, start, job, known) if book.together and len(plans) > 1 else None
    leftovers: _Leftovers = {}
    planless: list[Text] = []
    for month, plan in enumerate(plans):
        job.check()
        carried = {
            row: leftovers.pop(key)
            for row, w in enumerate(plan.warehouses if leftovers else ())
            if (key := name_key(w.name)) in leftovers
        }
        solution = together[month] if together else _alone(_with_carried(plan, carried), start, job, known)
        cautions: tuple[Text, ...] = ()
        doubts: tuple[Text, ...] = ()
        if book.is_linked:
            cautions = (*planless, *_gaps(plans[: month + 1]), *_held_back(leftovers))
            doubts = _doubts(plans if together else plans[:month], plan)
            for warehouse, left in zip(plan.warehouses, solution.unused, strict=True):
                leftovers[name_key(warehouse.name)] = _Leftover(warehouse.name, left, plan.units.amount)
        cautions += tuple(caution for caution in solution.cautions if caution is UNSHARED)
        unchanged = (solution.cautions, solution.doubts, solution.linked) == (
            cautions,
            doubts,
            book.is_linked,
        )
        yield (
            solution
            if unchanged
            else replace(solution, cautions=cautions, doubts=doubts, linked=book.is_linked)
        )
        if solution.status is Status.INFEASIBLE and not together:
            planless.append(
                Text(
                    "{name} has no plan, so all its stock is carried over.",
                    "{name} tidak memiliki rencana, jadi seluruh persediaannya dibawa ke bulan berikutnya.",
                    name=plan.name,
                )
            )


def _alone(plan: Plan, start: Start, job: Job, known: list[Solution]) -> Solution:
    return next((old for old in known if not old.together and old.plan == plan), None) or solve(
        plan, start, job
    )


def _together(plans: list[Plan], start: Start, job: Job, known: list[Solution]) -> list[Solution]:
    plans = [plans[0], *map(as_typed, plans[1:])]
    old = [each for each in known if each.together and each.plan.commodity == plans[0].commodity]
    network = old[0].trace.network if len(old) == len(plans) and old[0].trace else None
    if network and [month.plan for month in network.months] == plans:
        return old
    return solve_together(plans, start, job)


def _doubts(others: Sequence[Plan], plan: Plan) -> tuple[Text, ...]:
    own = {point.message for point in plan.unconfirmed}
    messages = (point.message for other in others for point in other.unconfirmed)
    return tuple(message for message in dict.fromkeys(messages) if message not in own)


def _gaps(plans: Sequence[Plan]) -> Iterator[Text]:
    if skipped := skipped_months([plan.name for plan in plans]):
        yield Text(
            "The carry-over skips {months}, for which there is no plan.",
            "Sisa stok bawaan melewati {months}, yang tidak memiliki rencana.",
            months=listing(skipped),
        )


def _held_back(leftovers: _Leftovers) -> Iterator[Text]:
    if names := [leftover.name for leftover in leftovers.values() if leftover.amount]:
        yield Text(
            "Stock left at {names} is not carried in, since this month has no warehouse of that name.",
            "Sisa stok {names} tidak terbawa karena bulan ini tidak memiliki gudang dengan nama itu.",
            names=listing(names, most=3),
        )


def _with_carried(plan: Plan, carried: dict[int, _Leftover]) -> Plan:
    if not carried:
        return plan
    warehouses = list(plan.warehouses)
    for row, (_, left, unit) in carried.items():
        if unit and plan.units.amount:
            left = rounded(product(left, unit.counted_in(plan.units.amount)))
        warehouses[row] = replace(warehouses[row], carried=left)
    return replace(plan, warehouses=tuple(warehouses))
