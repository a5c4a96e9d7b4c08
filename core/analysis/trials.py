"""Solving again with something changed, to see what the change is worth."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from core.exact import ONE, ZERO, difference, product, total
from core.job import Job
from core.plan import Book, Plan, Shortage
from core.solution import Solution
from core.solver import solve, solve_book
from core.units import Units

Year = Sequence[Solution]
"""One commodity's months, in order."""


class Change(NamedTuple):
    """In the total, and in what reaches demand."""

    cost: Decimal
    shipped: Decimal


def book_of(year: Year) -> Book:
    """What those solutions answer. The first keeps its opening stock, since earlier months may be absent."""
    later = (
        replace(s.plan, warehouses=tuple(replace(w, carried=ZERO) for w in s.plan.warehouses))
        for s in year[1:]
    )
    together = year[0].together
    return Book((year[0].plan, *later), year[0].linked and not together, together)


def in_unit(plan: Plan, units: Units) -> Decimal:
    """How many of the other unit of amount make one of the plan's."""
    return plan.units.amount.counted_in(units.amount) if plan.units.amount and units.amount else ONE


def totals(year: Year) -> Change | None:
    """In the first month's unit; None if a month has no plan."""
    if any(solution.total_cost is None for solution in year):
        return None
    units = year[0].plan.units
    return Change(
        total(solution.total_cost or ZERO for solution in year),
        total(product(solution.total_shipped, in_unit(solution.plan, units)) for solution in year),
    )


def change_between(before: Year, after: Year) -> Change | None:
    old, new = totals(before), totals(after)
    if old is None or new is None:
        return None
    return Change(difference(new.cost, old.cost), difference(new.shipped, old.shipped))


def tried(solution: Solution, plan: Plan, year: Year, job: Job) -> tuple[Solution, Change | None]:
    """That month with another plan. With months planned together, the change is over the `year`."""
    if not solution.together:
        other = solve(plan, solution.start, job)
        return other, change_between([solution], [other])
    month = year.index(solution)
    book = book_of([replace(each, plan=plan) if each is solution else each for each in year])
    others = solve_book(book, solution.start, job)
    return others[month], change_between(year, others)


def delivering(plan: Plan, amounts: Sequence[Decimal]) -> Plan:
    """The plan that must deliver exactly those amounts."""
    destinations = (
        replace(destination, demand=amount, min_service=ZERO)
        for destination, amount in zip(plan.destinations, amounts, strict=True)
    )
    return replace(
        plan,
        destinations=tuple(destinations),
        shortage=Shortage.CHEAPEST,
        min_service=Decimal(100),
        preferred=(),
    )


def gain(plan: Plan, before: Decimal, after: Decimal) -> Decimal:
    """Positive when `after` is better: cheaper, or more profitable when maximising."""
    return difference(after, before) if plan.maximize else difference(before, after)
