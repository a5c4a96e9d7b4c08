"""Solves the plans of a book in order, carrying leftover stock forward when asked to."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from core.edits import name_key
from core.exact import product, rounded
from core.job import UNWATCHED, Job
from core.plan import Book, Plan
from core.solution import Solution, Start, Status
from core.solver.engine import solve
from core.text import Text
from core.units import Mass

_Leftovers = dict[str, tuple[Decimal, Mass | None]]


def solve_book(book: Book, start: Start = Start.IAPC, job: Job = UNWATCHED) -> tuple[Solution, ...]:
    return tuple(solve_in_turn(book, start, job))


def solve_in_turn(book: Book, start: Start, job: Job, known: Sequence[Solution] = ()) -> Iterator[Solution]:
    """A warehouse absent from a month keeps its leftover until it returns. `known` answers are reused."""
    leftovers: _Leftovers = {}
    for plan in book.plans:
        job.check()
        if leftovers:
            plan = _with_carried(plan, leftovers)
        solution = next((old for old in known if old.start is start and old.plan == plan), None)
        solution = solution or solve(plan, start, job)
        if book.carry_over:
            for warehouse, left in zip(plan.warehouses, solution.unused, strict=True):
                leftovers[name_key(warehouse.name)] = left, plan.units.amount
        yield solution


def carry_warnings(earlier: Sequence[Solution]) -> list[Text]:
    """What makes the stock carried over from these months doubtful."""
    return [
        Text(
            "{name} has no plan, so all its stock is carried over.",
            "{name} tidak memiliki rencana, jadi seluruh persediaannya dibawa ke bulan berikutnya.",
            name=solution.plan.name,
        )
        for solution in earlier
        if solution.status is Status.INFEASIBLE
    ]


def _with_carried(plan: Plan, leftovers: _Leftovers) -> Plan:
    warehouses = []
    for warehouse in plan.warehouses:
        if name_key(warehouse.name) in leftovers:
            left, unit = leftovers.pop(name_key(warehouse.name))
            if unit and plan.units.amount:
                left = rounded(product(left, unit.counted_in(plan.units.amount)))
            warehouse = replace(warehouse, carried=left)
        warehouses.append(warehouse)
    return replace(plan, warehouses=tuple(warehouses))
