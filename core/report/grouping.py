"""A book's solutions by month."""

from collections import Counter
from collections.abc import Iterable

from core.solution import Solution, Status


def by_month(solutions: Iterable[Solution]) -> list[list[Solution]]:
    """Each month's commodities. Two plans of one commodity are two months, even under one name."""
    months: dict[tuple[str, int], list[Solution]] = {}
    seen: Counter[tuple[str, str]] = Counter()
    for solution in solutions:
        plan = solution.plan
        months.setdefault((plan.name, seen[plan.name, plan.commodity]), []).append(solution)
        seen[plan.name, plan.commodity] += 1
    return list(months.values())


def solved(solutions: Iterable[Solution]) -> list[Solution]:
    return [solution for solution in solutions if solution.status is not Status.INFEASIBLE]
