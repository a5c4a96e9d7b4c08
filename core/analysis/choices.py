"""Other ways to solve the same plan, each with its price: fairer shortages, and the other starts."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from core.exact import difference
from core.job import UNWATCHED, Job
from core.plan import Plan, Shortage
from core.solution import Solution, Start
from core.solver import solve
from core.text import Text, listing


class Fairer(NamedTuple):
    label: Text
    shortage: Shortage
    min_service: Decimal
    extra_cost: Decimal
    """The change in the total."""
    less_shipped: Decimal


class StartResult(NamedTuple):
    start: Start
    initial_cost: Decimal | None
    moves: int


def who_goes_without(solution: Solution, most: int = 3) -> Text | None:
    """The hardest hit first."""
    short = [column for column, unmet in enumerate(solution.unmet) if unmet]
    short.sort(key=lambda column: solution.unmet[column], reverse=True)
    return listing([solution.plan.destinations[column].name for column in short], most) if short else None


def fairer_choices(solution: Solution, job: Job = UNWATCHED) -> tuple[Fairer, ...]:
    """When stock is short: sharing in proportion, and the highest round minimum service that stock allows."""
    plan = solution.plan
    if solution.total_cost is None or not solution.total_unmet or plan.shortage is Shortage.PROPORTIONAL:
        return ()
    if solution.together:  # One month solved alone would give the price of another plan.
        return ()
    trials = [
        (
            Text("Share in proportion", "Bagi secara proporsional"),
            replace(plan, shortage=Shortage.PROPORTIONAL),
        )
    ]
    level = _round_service_below(plan, solution.total_shipped)
    if level > plan.min_service:
        label = Text("At least {level}% for all", "Minimal {level}% untuk semua", level=level)
        trials.append((label, replace(plan, min_service=level)))
    choices = []
    for label, trial in trials:
        other = solve(trial, solution.start, job)
        if other.total_cost is not None and _shares_met(other) > _shares_met(solution):
            extra = difference(other.total_cost, solution.total_cost)
            less = difference(solution.total_shipped, other.total_shipped)
            choices.append(Fairer(label, trial.shortage, trial.min_service, extra, less))
    return tuple(choices)


def why_starts_not_compared(solution: Solution) -> Text | None:
    if not solution.together and not solution.plan.is_network:
        return None
    return Text(
        "Starts are compared only for one month on direct routes, with no transit, limits or costs of "
        "places.",
        "Solusi awal hanya dibandingkan untuk satu bulan dengan rute langsung, tanpa transit, kapasitas, "
        "atau biaya tempat.",
    )


def compare_starts(solution: Solution, job: Job = UNWATCHED) -> Iterator[StartResult]:
    for start in Start:
        other = solution if start is solution.start else solve(solution.plan, start, job)
        yield StartResult(start, other.initial_cost, other.iterations)


def _shares_met(solution: Solution) -> list[Decimal]:
    """From the worst off up, so that the greater list is the fairer plan."""
    pairs = zip(solution.plan.destinations, solution.unmet, strict=True)
    return sorted(1 - unmet / destination.demand for destination, unmet in pairs if destination.demand)


def _round_service_below(plan: Plan, shipped: Decimal) -> Decimal:
    return Decimal(min(10, int(shipped * 10 / plan.total_demand)) * 10)
