"""Choosing the entering cell on a large tableau, which is too dear to price for every move.

Moves come from a short list, and the list from a pool. A grid's pool comes from pricing the whole tableau and
keeping the best few cells of each line. Two things save about half the work. The first pool takes the
cheapest cells instead, since the start's potentials say little about the optimum's. And an index counts for
less the longer its loop is, since long loops cost more to walk and are sooner blocked.
"""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from core.job import Job
from core.solver.basis import Basis
from core.solver.pricing import Arc, gains
from core.tariffs import Floats, Integers, lines_of, row_blocks

_OPENING_DEPTH = 2
_DEPTH = 1
"""Cells taken from each line; twice as many from the scarcer kind of line in a long tableau."""
_KEPT_PER_LINE = 3
_OPENING_MOVES_PER_LINE = 0.8
_POOL_MOVES_PER_LINE = 0.14
_SHORT_LIST = 96
_LINES_PER_LISTED = 100
_REACHES = 0.03, 3
"""The estimated extra costs up to which a list's first pools go."""

_NARROW_BLOCKED = 1 << 30
_NARROW_RANGE = 1 << 27


class _Pool(NamedTuple):
    tails: Integers
    heads: Integers
    costs: Integers


def short_listed(basis: Basis, extras: Floats | None, job: Job) -> Iterator[Arc]:
    """Ends only when a pricing of the whole tableau finds no negative index."""
    return _from_a_grid(basis, job) if extras is None else _from_a_list(basis, extras, job)


def _from_a_grid(basis: Basis, job: Job) -> Iterator[Arc]:
    pricer, lines = _Pricer(basis, job), len(basis.parent)
    cells = pricer.best(np.zeros_like(basis.potential), _OPENING_DEPTH)
    yield from islice(_exhaust(basis, _pool(basis, cells)), int(lines * _OPENING_MOVES_PER_LINE))
    while True:
        cells = np.union1d(pricer.best(basis.potential, _DEPTH), pricer.still_close(cells))
        arcs = _exhaust(basis, _pool(basis, cells))
        if (first := next(arcs, None)) is None:
            return
        yield first
        yield from islice(arcs, int(lines * _POOL_MOVES_PER_LINE))


def _from_a_list(basis: Basis, extras: Floats, job: Job) -> Iterator[Arc]:
    """The pool widens from the cells that the estimate favours, and then takes in any that would gain."""
    for reach in _REACHES:
        pooled = extras <= reach
        yield from _exhaust(basis, _pool(basis, pooled.nonzero()[0]))
    while len(gaining := (gains(basis, basis.tableau.cost, basis.potential) < 0).nonzero()[0]):
        job.check()
        pooled[gaining[_least(extras[gaining], min(len(gaining), len(basis.parent)))]] = True
        yield from _exhaust(basis, _pool(basis, pooled.nonzero()[0]))


def _pool(basis: Basis, places: Integers) -> _Pool:
    """The cells as rising arcs, and every cell at its cap as a falling one."""
    tableau, cost = basis.tableau, basis.tableau.cost.ravel()
    full = tableau.places(*lines_of(sorted(basis.full)))
    barred = np.append(full, tableau.places(*lines_of(filter(tableau.cap_of, basis.overfilled))))
    rising = places[~np.isin(places, barred)] if len(barred) else places
    (tails, heads), (full_heads, full_tails) = tableau.ends_at(rising), tableau.ends_at(full)
    return _Pool(
        np.append(tails, full_tails), np.append(heads, full_heads), np.append(cost[rising], -cost[full])
    )


def _exhaust(basis: Basis, pool: _Pool) -> Iterator[Arc]:
    potential, full, rows = basis.potential, basis.full, basis.tableau.rows
    while True:
        index = pool.costs - potential[pool.tails]
        index += potential[pool.heads]
        listed = (index < 0).nonzero()[0]
        if not len(listed):
            return
        # Square roots, unlike powers, round alike on every processor, and so give the same plan.
        root = np.sqrt(basis.loop_lengths(pool.tails[listed], pool.heads[listed]))
        merit = index[listed] / (root * np.sqrt(root))
        chosen = _least(merit, min(max(_SHORT_LIST, len(potential) // _LINES_PER_LISTED), len(listed)))
        listed = listed[chosen[merit[chosen].argsort(kind="stable")]]
        entries = (array[listed].tolist() for array in (*pool, index))
        for place, tail, head, cost, was in zip(listed.tolist(), *entries, strict=True):
            now = cost - potential.item(tail) + potential.item(head)
            if 3 * now > 2 * was:
                continue  # Earlier moves have taken over a third of its gain.
            if (tail, head - rows) in full if tail < rows else (head, tail - rows) not in full:
                # The cell has gone to its other bound since the pool was drawn.
                pool.costs[place] = basis.tableau.blocked
            else:
                yield tail, head, now


def _least(values: Integers, count: int) -> Integers:
    """Places of the least values. Which of equal values argpartition keeps depends on the processor."""
    cut = np.partition(values, count - 1)[count - 1]
    below, level = (values < cut).nonzero()[0], (values == cut).nonzero()[0]
    spare = count - len(below)
    return np.concatenate((below, level[:: len(level) // spare][:spare]))


class _Pricer:
    """Cells are numbered in reading order."""

    def __init__(self, basis: Basis, job: Job) -> None:
        self._basis, self._job = basis, job
        self._rows, self._columns = basis.tableau.rows, basis.tableau.columns
        self._narrow = basis.tableau.big_m // (2 * len(basis.parent)) < _NARROW_RANGE
        self._hold_costs()

    def still_close(self, cells: Integers) -> Integers:
        """Those of the last pool that are likeliest to be wanted again."""
        count = _KEPT_PER_LINE * (self._rows + self._columns)
        if len(cells) <= count:
            return cells
        potential, (rows, columns) = self._basis.potential, np.divmod(cells, self._columns)
        index = self._basis.tableau.cost[rows, columns] - potential[rows] + potential[self._rows + columns]
        return cells[_least(index, count)]

    def best(self, potential: Integers, depth: int) -> Integers:
        """The few cells of least index in each line."""
        if self._narrow and np.abs(potential).max() >= _NARROW_RANGE:
            self._narrow = False
            self._hold_costs()
        potential = potential.astype(self._by_row.dtype)
        barred = np.array([*self._basis.full, *self._basis.overfilled], dtype=np.intp).reshape(-1, 2)
        longest = max(self._rows, self._columns)
        found = []
        # A line's own potential is the same all along it, so only the crossing lines' matter.
        for axis, costs, crossing in (
            (0, self._by_row, potential[self._rows :]),
            (1, self._by_column, -potential[: self._rows]),
        ):
            share = min(2, longest // len(costs))
            for block in row_blocks(*costs.shape):
                self._job.check()
                index = costs[block] + crossing
                if len(barred):
                    inside = barred[(barred[:, axis] >= block.start) & (barred[:, axis] < block.stop)]
                    index[inside[:, axis] - block.start, inside[:, 1 - axis]] = self._blocked
                height = np.arange(len(index))
                firsts = (height + block.start) * (1 if axis else self._columns)
                for _ in range(depth * share):
                    best = index.argmin(axis=1)
                    found.append(firsts + (best * self._columns if axis else best))
                    index[height, best] = self._blocked
        cells: Integers = np.unique(np.concatenate(found))
        return cells

    def _hold_costs(self) -> None:
        """By row and by column, so that both are read in order; in 32 bits, twice as fast, if they fit."""
        tableau = self._basis.tableau
        self._blocked = _NARROW_BLOCKED if self._narrow else tableau.blocked
        self._by_row: Integers = np.empty(tableau.cost.shape, np.int32) if self._narrow else tableau.cost
        self._by_column: Integers = np.empty(tableau.cost.shape[::-1], self._by_row.dtype)
        for block in row_blocks(self._rows, self._columns):
            self._job.check()
            if self._narrow:
                costs = tableau.cost[block]
                self._by_row[block] = costs
                np.putmask(self._by_row[block], costs == tableau.blocked, _NARROW_BLOCKED)
            self._by_column[:, block] = self._by_row[block].T
