"""The starts that IAPC is compared with. Every tie goes to the first in reading order, rows first."""

import numpy as np

from core.solver.starts.allocator import Allocator
from core.tariffs import Flags, Integers, row_blocks

_CELLS_PER_SIFT = 1024
_CELLS_PER_SORT = 200_000


def northwest(allocator: Allocator) -> None:
    allocator.strike_empty_lines()
    for row in range(allocator.rows):
        while allocator.open[row]:
            usable = _usable(allocator, row)
            if not usable.any():
                break
            allocator.place_and_strike((row, int(usable.argmax())))


def least_cost(allocator: Allocator) -> None:
    allocator.strike_empty_lines()
    while len(cheapest := _cheapest_cells(allocator)):
        for first in range(0, len(cheapest), _CELLS_PER_SIFT):
            cells = cheapest[first : first + _CELLS_PER_SIFT]
            live = allocator.open_rows[cells[:, 0]] & allocator.open_columns[cells[:, 1]]
            for row, column in cells[live].tolist():
                if allocator.open_rows[row] and allocator.open_columns[column]:
                    allocator.place_and_strike((row, column))


def _cheapest_cells(allocator: Allocator) -> Integers:
    """A batch of the cheapest cells still usable, in order, as rows of (row, column)."""
    allocator.job.check()
    rows, columns = allocator.open_rows.nonzero()[0], allocator.open_columns.nonzero()[0]
    costs = allocator.cost[np.ix_(rows, columns)].ravel()
    dearest = allocator.tableau.blocked - 1
    if len(costs) > _CELLS_PER_SORT:
        dearest = min(dearest, np.partition(costs, _CELLS_PER_SORT)[_CELLS_PER_SORT])
    places = (costs <= dearest).nonzero()[0]
    places = places[np.argsort(costs[places], kind="stable")]
    return np.column_stack((rows[places // max(1, len(columns))], columns[places % max(1, len(columns))]))


def vogel(allocator: Allocator) -> None:
    """The cheapest cell of the line with the widest gap between its two cheapest."""
    allocator.strike_empty_lines()
    ranking = _Ranking(allocator, depth=2, sign=1)
    while True:
        cheapest, second = ranking.costs
        # A line down to one cell is ranked by that cell's cost.
        gaps = np.where(ranking.positions[1] < 0, np.abs(cheapest), second - cheapest)
        gaps[~allocator.open | (ranking.positions[0] < 0)] = -1
        node = int(gaps.argmax())
        if gaps[node] < 0:
            return
        cell = allocator.cell_at(node, int(ranking.positions[0, node]))
        ranking.update(cell, allocator.place_and_strike(cell, (node,), gaps.item(node)))


def russell(allocator: Allocator) -> None:
    """The cell whose cost lies furthest below the dearest of its row plus the dearest of its column."""
    allocator.strike_empty_lines()
    rows, blocked = allocator.rows, allocator.tableau.blocked
    ranking = _Ranking(allocator, depth=1, sign=-1)
    # The dearest costs only fall, so a row's old best is a lower bound, and few rows need a new look.
    bounds: Integers = np.full(rows, -blocked, dtype=allocator.cost.dtype)
    while True:
        dearest = ranking.costs[0]
        deltas = bounds - dearest[:rows]
        deltas[~allocator.open_rows | (ranking.positions[0, :rows] < 0)] = blocked
        column_terms = -dearest[rows:]
        column_terms[~allocator.open_columns] = blocked
        while True:
            row = int(deltas.argmin())
            if deltas[row] == blocked:
                return
            line = allocator.cost[row] + column_terms
            column = int(line.argmin())
            if line[column] == bounds[row]:
                break
            bounds[row] = line[column]
            deltas[row] = line[column] - dearest[row]
        ranking.update((row, column), allocator.place_and_strike((row, column), (), deltas.item(row)))


def tocm_sum(allocator: Allocator) -> None:
    """The least total opportunity cost in the line whose remaining opportunity costs add up highest."""
    cost, rows = allocator.tableau.cost, allocator.rows
    least = np.concatenate((cost.min(axis=1), cost.min(axis=0)))
    allocator.strike_empty_lines()

    def opportunity(node: int) -> tuple[Integers, Flags]:
        usable = _usable(allocator, node)
        return (2 * allocator.line(node) - least[node] - least[allocator.crossing(node)]) * usable, usable

    pointers, counts = np.zeros_like(least), np.zeros(len(least), dtype=np.int64)
    for row in allocator.open_rows.nonzero()[0].tolist():
        allocator.job.check()
        costs, usable = opportunity(row)
        pointers[row], counts[row] = costs.sum(), usable.sum()
        pointers[rows:] += costs
        counts[rows:] += usable
    while len(candidates := (allocator.open & (counts > 0)).nonzero()[0]):
        node = candidates.item(pointers[candidates].argmax())
        costs, usable = opportunity(node)
        positions = usable.nonzero()[0]
        position = positions.item(costs[positions].argmin())
        cell = allocator.cell_at(node, position)
        struck = allocator.place_and_strike(cell, (node,), pointers.item(node))
        if not struck:
            pointers[[cell[0], rows + cell[1]]] -= costs[position : position + 1]
            counts[[cell[0], rows + cell[1]]] -= 1
        for line in struck:
            costs, usable = opportunity(line)
            pointers[allocator.crossing(line)] -= costs
            counts[allocator.crossing(line)] -= usable


def _usable(allocator: Allocator, node: int) -> Flags:
    usable: Flags = allocator.open[allocator.crossing(node)] & (
        allocator.line(node) != allocator.tableau.blocked
    )
    return usable


class _Ranking:
    """The first `depth` usable cells of every line: cheapest first for sign 1, dearest first for -1."""

    def __init__(self, allocator: Allocator, depth: int, sign: int) -> None:
        self._allocator, self._sign = allocator, sign
        nodes = len(allocator.open)
        self.positions = np.full((depth, nodes), -1)
        """Along the line; -1 where it has too few cells left."""
        self.costs: Integers = np.zeros((depth, nodes), dtype=allocator.cost.dtype)
        self._rank(np.arange(allocator.rows))
        self._rank(np.arange(allocator.rows, nodes))

    def update(self, cell: tuple[int, int], struck: list[int]) -> None:
        allocator = self._allocator
        if not struck:
            self._rank(np.array([cell[0]]))
            self._rank(np.array([allocator.rows + cell[1]]))
        for node in struck:
            crossing = allocator.crossing(node)
            position = node if node < allocator.rows else node - allocator.rows
            touched = (self.positions[:, crossing] == position).any(axis=0) & allocator.open[crossing]
            self._rank(touched.nonzero()[0] + crossing.start)

    def _rank(self, nodes: Integers) -> None:
        """The nodes are all rows or all columns."""
        if not len(nodes):
            return
        allocator, blocked = self._allocator, self._allocator.tableau.blocked
        positions = allocator.open[allocator.crossing(nodes[0])].nonzero()[0]
        if not len(positions):
            self.positions[:, nodes] = -1
            return
        for block in row_blocks(len(nodes), len(positions)):
            allocator.job.check()
            lines = nodes[block]
            if lines[0] < allocator.rows:
                costs = allocator.cost[lines].take(positions, axis=1)
            else:
                costs = allocator.cost[positions[:, None], lines - allocator.rows].T
            if self._sign < 0:
                np.negative(costs, out=costs, where=costs != blocked)
            height = np.arange(len(lines))
            for place in range(len(self.positions)):
                best = costs.argmin(axis=1)
                found = costs[height, best]
                usable = found != blocked
                self.positions[place, lines] = np.where(usable, positions[best], -1)
                self.costs[place, lines] = found * usable * self._sign
                costs[height, best] = blocked
