"""Ways to choose the entering cell. Each yields arcs (tail, head, index) until no index is negative."""

from collections.abc import Iterator

import numpy as np

from core.job import Job
from core.solver.basis import Basis
from core.tariffs import Cell, Integers, row_blocks

Arc = tuple[int, int, int]

_POOL_PER_LINE = 3
_SHORT_LIST = 128
_MOVES_PER_LIST = 32


def gains(basis: Basis, cost: Integers, potential: Integers) -> Integers:
    """Every cell's change in cost for one unit moved the only way that it can go."""
    rows = basis.tableau.rows
    index: Integers = cost - potential[:rows, None] + potential[rows:]
    for cell in basis.full:
        index[cell] = -index[cell]
    for cell in basis.overfilled:
        index[cell] = 0
    return index


def arc_of(basis: Basis, cell: Cell, index: int) -> Arc:
    row, column = cell[0], basis.tableau.rows + cell[1]
    return (column, row, index) if cell in basis.full else (row, column, index)


def most_negative(basis: Basis) -> Iterator[Arc]:
    """The paper's rule; ties go to the first in reading order."""
    while True:
        index = gains(basis, basis.tableau.cost, basis.potential)
        cell = divmod(int(index.argmin()), basis.tableau.columns)
        if index.item(cell) >= 0:
            return
        yield arc_of(basis, cell, index.item(cell))


def first_negative(basis: Basis) -> Arc | None:
    """Bland's rule, which cannot cycle."""
    index = gains(basis, basis.tableau.cost, basis.potential)
    cell = divmod(int((index < 0).argmax()), basis.tableau.columns)
    return arc_of(basis, cell, index.item(cell)) if index.item(cell) < 0 else None


def short_listed(basis: Basis, job: Job) -> Iterator[Arc]:
    """The most negative of a short list, drawn from a pool, drawn from one pricing of the whole tableau."""
    potential, full, rows = basis.potential, basis.full, basis.tableau.rows
    while True:
        tails, heads, costs = _pool(basis, job)
        fresh = True
        while True:
            index = costs - potential[tails] + potential[heads]
            listed = (index < 0).nonzero()[0]
            if not len(listed):
                break
            fresh = False
            if len(listed) > _SHORT_LIST:
                listed = listed[_least(index[listed], _SHORT_LIST)]
            list_tails, list_heads, list_costs = tails[listed], heads[listed], costs[listed]
            for _ in range(_MOVES_PER_LIST):
                index = list_costs - potential[list_tails]
                index += potential[list_heads]
                best = index.argmin()
                gain = index.item(best)
                if gain >= 0:
                    break
                tail, head = list_tails.item(best), list_heads.item(best)
                if (tail, head - rows) in full if tail < rows else (head, tail - rows) not in full:
                    # The cell has gone to its other bound since the pool was drawn.
                    list_costs[best] = costs[listed[best]] = basis.tableau.blocked
                else:
                    yield tail, head, gain
        if fresh:
            return


def _least(values: Integers, count: int) -> Integers:
    """Places of the least values. Which of equal values argpartition keeps depends on the processor."""
    cut = np.partition(values, count - 1)[count - 1]
    below, level = (values < cut).nonzero()[0], (values == cut).nonzero()[0]
    spare = count - len(below)
    return np.concatenate((below, level[:: len(level) // spare][:spare]))


def _pool(basis: Basis, job: Job) -> tuple[Integers, Integers, Integers]:
    """The best few cells of every row and column, and every cell at its cap, as tails, heads and costs."""
    tableau, potential = basis.tableau, basis.potential
    rows, columns, cost = tableau.rows, tableau.columns, tableau.cost
    full = np.array(sorted(basis.full), dtype=np.intp).reshape(-1, 2)
    barred = np.array([*basis.full, *basis.overfilled], dtype=np.intp).reshape(-1, 2)
    found = []
    for block in row_blocks(rows, columns):
        job.check()
        index = cost[block] + potential[rows:]
        index -= potential[block, None]
        inside = barred[(barred[:, 0] >= block.start) & (barred[:, 0] < block.stop)]
        index[inside[:, 0] - block.start, inside[:, 1]] = tableau.blocked
        height = np.arange(len(index))
        for _ in range(_POOL_PER_LINE):
            best = index.argmin(axis=1)
            found.append(((height + block.start) * columns + best)[index[height, best] < tableau.blocked])
            index[height, best] = tableau.blocked
    flat = np.unique(np.concatenate(found))
    tails, heads = np.divmod(flat, columns)
    return (
        np.concatenate((tails, full[:, 1] + rows)),
        np.concatenate((heads + rows, full[:, 0])),
        np.concatenate((cost[tails, heads], -cost[full[:, 0], full[:, 1]])),
    )
