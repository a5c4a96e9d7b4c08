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
from core.tariffs import Cell, Integers, integer_type


class Routes(NamedTuple):
    """One month's open routes in reading order, with rows and columns counted from its own first."""

    shape: tuple[int, int]
    rows: Integers
    columns: Integers
    costs: Integers
    caps: dict[Cell, int]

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


def chain(routes: Routes, remaining: list[int], job: Job) -> Iterator[Allocation]:
    """`remaining` is what each row offers, then what each column asks for."""
    rows, caps, full = routes.shape[0], routes.caps, set[Cell]()
    penalties, lines = routes.penalties(), _Lines(routes, remaining)
    means = np.array(penalties.sums, dtype=float) / np.maximum(penalties.counts, 1)
    for line in np.argsort(-means, kind="stable").tolist():
        score: Tie | None = Tie.NEW_CHAIN
        while remaining[line]:
            job.check()
            searched = (line,)
            for other in lines.cheapest_first(line):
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
                break


class _Lines:
    """The lines that cross each line by an open route: by cost, then the largest first."""

    def __init__(self, routes: Routes, amounts: list[int]) -> None:
        (rows, columns), nodes = routes.shape, len(amounts)
        by_size = np.argsort(-np.array(amounts, dtype=float), kind="stable")
        rank = np.argsort(by_size)
        dearest = int(np.abs(routes.costs).max(initial=0))
        costs = routes.costs.astype(integer_type(nodes * (dearest + 1)), copy=False) * nodes
        by_column = np.argsort(routes.columns.astype(np.min_scalar_type(columns)), kind="stable")
        self._keys = np.concatenate(
            (costs + rank[routes.columns + rows], (costs + rank[routes.rows])[by_column])
        )
        counts = np.bincount(routes.rows, minlength=rows), np.bincount(routes.columns, minlength=columns)
        self._starts = [0, *np.concatenate(counts).cumsum().tolist()]
        self._by_size = by_size

    def cheapest_first(self, line: int) -> list[int]:
        keys = np.sort(self._keys[self._starts[line] : self._starts[line + 1]])
        crossing: list[int] = self._by_size[(keys % len(self._by_size)).astype(np.intp)].tolist()
        return crossing
