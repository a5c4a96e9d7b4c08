"""Improved Average Penalty Cost: one ranking of the lines, then one chain of allocations."""

from typing import NamedTuple

import numpy as np

from core.solver.starts.allocator import Allocator
from core.solver.tableau import Grid
from core.solver.trace import Role, Tie
from core.tariffs import Cell, Integers, row_blocks


class Penalties(NamedTuple):
    """Each line's least cost and its sum and count of mu, by node. Closed cells take no part."""

    least: Integers
    sums: list[int]
    counts: list[int]

    @classmethod
    def of(cls, tableau: Grid) -> "Penalties":
        cost, rows = tableau.cost, tableau.rows
        least = np.concatenate((cost.min(axis=1), cost.min(axis=0)))
        sums, counts = np.zeros_like(least), np.zeros(len(least), dtype=np.int64)
        for block in row_blocks(rows, tableau.columns):
            # mu = |alpha - beta|, in which the cell's own cost cancels.
            mu = least[block, None] - least[rows:]
            np.abs(mu, out=mu)
            usable = cost[block] != tableau.blocked
            if usable.all():
                counts[block] = tableau.columns
                counts[rows:] += len(mu)
            else:
                mu *= usable
                counts[block] = usable.sum(axis=1, dtype=np.int32)
                counts[rows:] += usable.sum(axis=0, dtype=np.int32)
            sums[block] = mu.sum(axis=1)
            sums[rows:] += mu.sum(axis=0)
        return cls(least, sums.tolist(), counts.tolist())

    def highest(self) -> tuple[int, ...]:
        top_sum, top_count, nodes = -1, 1, [0]
        for node, (line_sum, count) in enumerate(zip(self.sums, self.counts, strict=True)):
            lead = line_sum * top_count - top_sum * count
            if count and lead > 0:
                top_sum, top_count, nodes = line_sum, count, [node]
            elif count and lead == 0:
                nodes.append(node)
        return tuple(nodes)


def iapc(allocator: Allocator) -> None:
    tableau, remaining = allocator.tableau, allocator.remaining
    penalties = Penalties.of(tableau)
    lines = penalties.highest()
    # Added to a line's costs, this puts its struck cells behind even the closed ones.
    handicap: Integers = np.zeros(len(remaining), dtype=tableau.cost.dtype)
    struck = 3 * tableau.blocked
    shortcut = None if tableau.textbook else _Shortcut(allocator, handicap)
    if shortcut:
        lines = shortcut.contenders(lines, penalties.least)
    unplaced = len(remaining) - 1
    while unplaced:
        quick = shortcut.best(lines[0]) if shortcut and len(lines) == 1 else None
        cell, tie = (quick, None) if quick else _best(allocator, lines, handicap)
        allocation = allocator.place(cell, lines, tie)
        row, column = cell[0], tableau.rows + cell[1]
        if allocation.role is Role.FULL:
            lines = (row if row in lines else column,)
            if shortcut:
                shortcut.rank(column if row in lines else row)
            continue
        unplaced -= 1
        if remaining.item(row):
            handicap[column], lines = struck, (row,)
        elif remaining.item(column):
            handicap[row], lines = struck, (column,)
        else:
            handicap[row] = handicap[column] = struck
            lines = row, column
    allocator.open[:] = False


class _Shortcut:
    """The same choice as `_best` in fewer array operations, but without saying which test decided.

    Where no cap binds, the second and third tests both favour the crossing line with the most remaining.
    The chain leaves those lines untouched, so they are put in that order once, and the first least wins.
    """

    def __init__(self, allocator: Allocator, handicap: Integers) -> None:
        self._allocator, self._handicap = allocator, handicap
        self._ranked: dict[bool, tuple[Integers, Integers]] = {}
        self.rank(0)
        self.rank(allocator.rows)

    def rank(self, node: int) -> None:
        """Orders the lines on the node's side afresh."""
        allocator, is_row = self._allocator, node < self._allocator.rows
        side = slice(0, allocator.rows) if is_row else slice(allocator.rows, None)
        self._ranked[is_row] = np.argsort(-allocator.remaining[side], kind="stable"), self._handicap[side]

    def contenders(self, lines: tuple[int, ...], least: Integers) -> tuple[int, ...]:
        """Of lines tied for the highest penalty, those that could hold a cell as good as one in sight."""
        allocator = self._allocator
        remaining = allocator.remaining.tolist()
        most = max(remaining[: allocator.rows]), max(remaining[allocator.rows :])

        def at_best(node: int) -> tuple[int, int, int]:
            own, other = remaining[node], most[node < allocator.rows]
            return least.item(node), -min(own, other), -own - other

        hopes = sorted((at_best(node), node) for node in lines)
        cost, cell, _ = _best_in_line(allocator, hopes[0][1], self._handicap)
        in_sight = (cost, *_merits(allocator, cell))
        return tuple(sorted(node for hope, node in hopes if hope <= in_sight))

    def best(self, node: int) -> Cell | None:
        """None when a cap may decide."""
        allocator = self._allocator
        rows, remaining, cap = allocator.rows, allocator.remaining, allocator.tableau.cap
        order, handicap = self._ranked[node >= rows]
        costs = allocator.cost[node] if node < rows else allocator.cost[:, node - rows]
        position = order.item((costs + handicap)[order].argmin())
        cell = (node, position) if node < rows else (position, node - rows)
        if cap is not None and cap.item(cell) < min(remaining.item(cell[0]), remaining.item(rows + cell[1])):
            return None
        return None if allocator.cost.item(cell) == allocator.tableau.blocked else cell


def _best(allocator: Allocator, lines: tuple[int, ...], handicap: Integers) -> tuple[Cell, Tie]:
    """Least cost; then largest allocation; then largest remaining stock plus demand; then reading order."""
    if len(lines) == 1:
        return _best_in_line(allocator, lines[0], handicap)[1:]
    ranked = sorted(
        (cost, *_merits(allocator, cell), cell, tie)
        for cost, cell, tie in (_best_in_line(allocator, node, handicap) for node in lines)
    )
    best = ranked[0]
    rival = next((other for other in ranked if other[3] != best[3]), None)
    decider = next(test for test in Tie if rival is None or best[test] != rival[test])
    return best[3], max(decider, best[4])


def _merits(allocator: Allocator, cell: Cell) -> tuple[int, int]:
    """The second and third tests, signed so that less is better."""
    stock, demand = allocator.remaining.item(cell[0]), allocator.remaining.item(allocator.rows + cell[1])
    return -min(stock, demand, allocator.tableau.cap_of(cell)), -stock - demand


def _best_in_line(allocator: Allocator, node: int, handicap: Integers) -> tuple[int, Cell, Tie]:
    crossing = allocator.crossing(node)
    costs = allocator.line(node) + handicap[crossing]
    position = int(costs.argmin())
    least = costs.item(position)
    tied = (costs == least).nonzero()[0]
    if len(tied) == 1:
        return least, allocator.cell_at(node, position), Tie.COST
    others = allocator.remaining[crossing][tied]
    fits = np.minimum(others, allocator.remaining[node : node + 1])
    cap = allocator.tableau.cap
    if cap is not None and least < allocator.tableau.blocked:
        fits = np.minimum(
            fits, cap[node, tied] if node < allocator.rows else cap[tied, node - allocator.rows]
        )
    largest = (fits == fits.item(fits.argmax())).nonzero()[0]
    if len(largest) == 1:
        return least, allocator.cell_at(node, tied.item(largest.item(0))), Tie.ALLOCATION
    others = others[largest]
    first = others.argmax()
    tie = Tie.REMAINING if np.count_nonzero(others == others.item(first)) == 1 else Tie.ORDER
    return least, allocator.cell_at(node, tied.item(largest.item(first))), tie
