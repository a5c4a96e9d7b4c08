"""IAPC along a list of open routes.

The penalties and the chain are the paper's. But a list has no closed cell to overfill, so where a line has
no open route left the chain breaks, and begins again in the open line of highest penalty.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from core.job import Job
from core.solver.starts.iapc import Penalties
from core.solver.trace import Allocation, Role, Tie
from core.tariffs import Cell, Floats, Integers, integer_type

_PASSES = 0.02, 2
"""The estimated extra costs up to which the chains go, first and then."""


class Routes(NamedTuple):
    """One month's open routes in reading order, with rows and columns counted from its own first."""

    shape: tuple[int, int]
    rows: Integers
    columns: Integers
    costs: Integers
    caps: dict[Cell, int]
    places: Integers
    """Where they stand in the tableau."""

    def penalties(self) -> Penalties:
        nodes, tails, heads = sum(self.shape), self.rows, self.columns + self.shape[0]
        dearest = int(np.abs(self.costs).max(initial=0))
        costs: Integers = self.costs.astype(integer_type(2 * nodes * dearest), copy=False)
        least = np.full(nodes, dearest, dtype=costs.dtype)
        np.minimum.at(least, tails, costs)
        np.minimum.at(least, heads, costs)
        sums, mu = np.zeros_like(least), np.abs(least[tails] - least[heads])
        np.add.at(sums, tails, mu)
        np.add.at(sums, heads, mu)
        counts = np.bincount(tails, minlength=nodes) + np.bincount(heads, minlength=nodes)
        return Penalties(least, sums.tolist(), counts.tolist())


def chains(routes: Routes, remaining: list[int], extras: Floats | None, job: Job) -> Iterator[Allocation]:
    """`remaining` is what each row offers, then what each column asks for.

    With an estimate of each route's extra cost, that stands in for its tariff, and the chains keep to the
    routes that are their destinations' best or nearly so.
    """
    penalties, full = routes.penalties(), set[Cell]()
    means = np.array(penalties.sums, dtype=float) / np.maximum(penalties.counts, 1)
    ranking = np.argsort(-means, kind="stable")
    tails, heads, costs = (
        routes.rows,
        routes.columns + routes.shape[0],
        routes.costs if extras is None else extras,
    )
    for usable in (True,) if extras is None else (extras <= reach for reach in _PASSES):
        amounts = np.array(remaining, dtype=float)
        chosen = ((amounts[tails] > 0) & (amounts[heads] > 0) & usable).nonzero()[0]
        crossing = _cheapest_first(tails[chosen], heads[chosen], costs[chosen], amounts)
        for line in ranking.tolist():
            if remaining[line]:
                job.check()
                yield from _chain(routes, line, crossing, remaining, full)


def _chain(
    routes: Routes, line: int, crossing: list[list[int]], remaining: list[int], full: set[Cell]
) -> Iterator[Allocation]:
    rows, caps = routes.shape[0], routes.caps
    score: Tie | None = Tie.NEW_CHAIN
    while remaining[line]:
        searched = (line,)
        for other in crossing[line]:
            if not remaining[other]:
                continue
            cell = (line, other - rows) if line < rows else (other, line - rows)
            amount, role = min(remaining[line], remaining[other]), Role.BASIC
            if cell in caps:
                if cell in full:
                    continue
                if caps[cell] < amount:
                    amount, role = caps[cell], Role.FULL
                    full.add(cell)
            remaining[line] -= amount
            remaining[other] -= amount
            yield Allocation(cell, amount, role, searched, score)
            score = None
            if not remaining[line]:
                line = other
                break
        else:
            return


def _cheapest_first(tails: Integers, heads: Integers, costs: Integers, amounts: Floats) -> list[list[int]]:
    """For each line, those that cross it: by cost, then the largest first, then in reading order."""
    lines, others = np.append(tails, heads), np.append(heads, tails)
    crossing = others[np.lexsort((-amounts[others], np.tile(costs, 2), lines))].tolist()
    ends = np.bincount(lines, minlength=len(amounts)).cumsum().tolist()
    return [crossing[first:last] for first, last in zip([0, *ends], ends, strict=False)]
