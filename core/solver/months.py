"""Solves the plans of a book in order, carrying leftover stock forward when asked to."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from core.exact import product, rounded
from core.job import UNWATCHED, Job
from core.months import skipped_months
from core.plan import Book, Plan, name_key
from core.solution import Solution, Start, Status
from core.solver.engine import solve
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
    """A warehouse absent from a month keeps its leftover until it returns. `known` answers are reused."""
    leftovers: _Leftovers = {}
    doubts: list[Text] = []
    for month, plan in enumerate(book.plans):
        job.check()
        if leftovers:
            plan = _with_carried(plan, leftovers)
        solution = next((old for old in known if old.start is start and old.plan == plan), None)
        solution = solution or solve(plan, start, job)
        cautions = (
            (*doubts, *_gaps(book.plans[: month + 1]), *_held_back(leftovers)) if book.carry_over else ()
        )
        yield solution if solution.cautions == cautions else replace(solution, cautions=cautions)
        if book.carry_over:
            for warehouse, left in zip(plan.warehouses, solution.unused, strict=True):
                leftovers[name_key(warehouse.name)] = _Leftover(warehouse.name, left, plan.units.amount)
        if solution.status is Status.INFEASIBLE:
            doubts.append(
                Text(
                    "{name} has no plan, so all its stock is carried over.",
                    "{name} tidak memiliki rencana, jadi seluruh persediaannya dibawa ke bulan berikutnya.",
                    name=plan.name,
                )
            )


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


def _with_carried(plan: Plan, leftovers: _Leftovers) -> Plan:
    warehouses = []
    for warehouse in plan.warehouses:
        if name_key(warehouse.name) in leftovers:
            _, left, unit = leftovers.pop(name_key(warehouse.name))
            if unit and plan.units.amount:
                left = rounded(product(left, unit.counted_in(plan.units.amount)))
            warehouse = replace(warehouse, carried=left)
        warehouses.append(warehouse)
    return replace(plan, warehouses=tuple(warehouses))
