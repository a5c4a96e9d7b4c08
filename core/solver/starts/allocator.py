"""The bookkeeping that every start shares: what remains, which lines are struck, and the epsilon cells."""

import numpy as np

from core.job import Job
from core.solver.tableau import Grid
from core.solver.trace import Allocation, Role
from core.tariffs import Cell, Flags, Integers, integer_type
from core.text import Text

_ACTIVITY = Text("Building the starting plan", "Menyusun solusi awal")
_ALLOCATIONS_PER_REPORT = 16


class Allocator:
    def __init__(self, tableau: Grid, job: Job) -> None:
        self.tableau = tableau
        self.job = job
        self.rows = tableau.rows
        self.cost = tableau.cost if tableau.cap is None else tableau.cost.copy()
        """`blocked` where a cell can take no more."""
        self.remaining: Integers = np.array(
            tableau.supply + tableau.demand, dtype=integer_type(tableau.unlimited)
        )
        self.open: Flags = np.ones(len(self.remaining), dtype=bool)
        self.open_rows, self.open_columns = self.open[: self.rows], self.open[self.rows :]
        self.allocations: list[Allocation] = []

    def place(self, cell: Cell, lines: tuple[int, ...] = (), score: int | None = None) -> Allocation:
        """Allocates all that fits. Striking lines is left to the caller."""
        tableau, remaining = self.tableau, self.remaining
        row, column = cell[0], self.rows + cell[1]
        amount, role = min(remaining.item(row), remaining.item(column)), Role.BASIC
        if self.cost.item(cell) == tableau.blocked:
            role = Role.OVERFILLED
        elif tableau.cap is not None and tableau.cap.item(cell) < amount:
            amount, role = tableau.cap.item(cell), Role.FULL
            self.cost[cell] = tableau.blocked
        remaining[row] -= amount
        remaining[column] -= amount
        allocation = Allocation(cell, amount, role, lines, score)
        self.allocations.append(allocation)
        if len(self.allocations) % _ALLOCATIONS_PER_REPORT == 0:
            self.job.report(_ACTIVITY, min(1.0, len(self.allocations) / len(remaining)))
        return allocation

    def place_and_strike(self, cell: Cell, lines: tuple[int, ...] = (), score: int | None = 0) -> list[int]:
        """Returns the lines struck, as nodes: none if the cell reached its cap first."""
        self.place(cell, lines, score)
        struck = [node for node in (cell[0], self.rows + cell[1]) if not self.remaining.item(node)]
        for node in struck:
            self.open[node] = False
        return struck

    def strike_empty_lines(self) -> None:
        self.open &= self.remaining > 0

    def line(self, node: int) -> Integers:
        costs: Integers = self.cost[node] if node < self.rows else self.cost[:, node - self.rows]
        return costs

    def crossing(self, node: int) -> slice:
        """The nodes of the lines that cross this one."""
        return slice(self.rows, None) if node < self.rows else slice(0, self.rows)

    def cell_at(self, node: int, position: int) -> Cell:
        return (node, position) if node < self.rows else (position, node - self.rows)

    def finish(self) -> list[Allocation]:
        while self.open_rows.any() and self.open_columns.any():
            self.place_and_strike((int(self.open_rows.argmax()), int(self.open_columns.argmax())), score=None)
        if sum(allocation.role is not Role.FULL for allocation in self.allocations) < len(self.open) - 1:
            self._add_epsilons()
        return self.allocations

    def _add_epsilons(self) -> None:
        """Joins each separate group of basic cells to the largest by its cheapest cell."""
        first, *waiting = self._groups()
        joined = np.zeros(len(self.open), dtype=bool)
        joined[first] = True
        absent = 2 * self.tableau.blocked
        dearest = self.tableau.blocked - 1
        while waiting:
            deferred = []
            for group in waiting:
                cost, cell = min(self._cheapest(node, joined, absent) for node in group)
                if cost <= dearest:
                    self.place(cell)
                    joined[group] = True
                else:
                    deferred.append(group)
            if len(deferred) == len(waiting):
                dearest = self.tableau.blocked
            waiting = deferred

    def _cheapest(self, node: int, among: Flags, absent: int) -> tuple[int, Cell]:
        positions = among[self.crossing(node)].nonzero()[0]
        if not len(positions):
            return absent, (0, 0)
        cell = self.cell_at(node, positions.item(self.line(node)[positions].argmin()))
        return self.cost.item(cell), cell

    def _groups(self) -> list[list[int]]:
        group_of = [[node] for node in range(len(self.open))]
        for allocation in self.allocations:
            if allocation.role is not Role.FULL:
                row, column = allocation.cell
                smaller, larger = sorted((group_of[row], group_of[self.rows + column]), key=len)
                larger += smaller
                for node in smaller:
                    group_of[node] = larger
        return sorted({id(group): group for group in group_of}.values(), key=len, reverse=True)
