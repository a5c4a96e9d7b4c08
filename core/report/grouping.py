"""A book's solutions by month."""

from collections import Counter
from collections.abc import Iterable

from core.months import month_of
from core.solution import Solution, Status


def by_month(solutions: Iterable[Solution]) -> list[list[Solution]]:
    """Each month's commodities. Two plans of one commodity are two months, even under one name."""
    months: dict[tuple[str, int], list[Solution]] = {}
    seen: Counter[tuple[str, str]] = Counter()
    for solution in solutions:
        plan = solution.plan
        months.setdefault((plan.name, seen[plan.name, plan.commodity]), []).append(solution)
        seen[plan.name, plan.commodity] += 1
    found = list(months.values())
    if (
        len({commodity for _, commodity in seen}) > 1
    ):  # The first commodity may lack a month that others have.
        dates = [month_of(month[0].plan.name) for month in found]
        known = [(date.year, date.number) for date in dates if date and date.year]
        if len(known) == len(found):
            found = [found[place] for place in sorted(range(len(found)), key=known.__getitem__)]
    return found


def solved(solutions: Iterable[Solution]) -> list[Solution]:
    return [solution for solution in solutions if solution.status is not Status.INFEASIBLE]
