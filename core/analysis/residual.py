"""Every way that a solved plan could still be shifted, as a graph to search for cheapest chains of swaps.

The tableau has both dummies: a last column for stock left, a last row for demand unmet, and in their
corner the amount shipped, rewarded so highly that shipping always comes first. Rows are the first nodes.
An arc runs from row to column where a cell can rise, and back where it can fall. Lengths are indices
under potentials that make none negative, so Dijkstra's search applies, degenerate plans included.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from core.exact import scaled
from core.job import Job
from core.solution import Solution
from core.solver.margins import Bounds, Margins, Requests
from core.tariffs import Cell, Flags, Integers, integer_type, row_blocks


@dataclass
class Search:
    distance: Integers
    """`Residual.far` or more where there is no way."""
    previous: Integers
    goal: int | None


class Residual:
    def __init__(self, solution: Solution, job: Job) -> None:
        plan = solution.plan
        self.job = job
        self.requests = Requests.of(plan)
        self.margins = self.requests.margins()
        self.corner = plan.shape
        self.rows, columns = plan.shape[0] + 1, plan.shape[1] + 1
        self.nodes = self.rows + columns
        self.reward = 2 * self.nodes * (plan.tariffs.largest + 1)
        self.far = 16 * self.reward
        self.cost: Integers = np.zeros((self.rows, columns), dtype=integer_type(self.far))
        self.cost[:-1, :-1] = -plan.tariffs.counts if plan.maximize else plan.tariffs.counts
        self.cost[self.corner] = -self.reward

        bounds = Bounds.of(plan)
        self._least, self._most = bounds.minimums, bounds.maximums
        self._missing = np.pad(plan.tariffs.missing, ((0, 1), (0, 1)))
        self.amounts = {cell: scaled(quantity) for cell, quantity in solution.quantities.items()}
        self.amounts[self.corner] = scaled(solution.total_shipped)
        for row, sent in enumerate(solution.sent):
            self.amounts[row, columns - 1] = self.margins.available[row] - scaled(sent)
        for column, received in enumerate(solution.received):
            self.amounts[self.rows - 1, column] = self.margins.wanted[column] - scaled(received)
        self.can_rise: Flags = ~self._missing
        self.can_fall: Flags = np.zeros_like(self.can_rise)
        self._refresh({*self.amounts, *(cell for cell, most in self._most.items() if not most)})
        self.potential: Integers = np.zeros(self.nodes, dtype=self.cost.dtype)
        self._settle_potentials()

    def index(self, cell: Cell) -> int:
        potential = self.potential
        return int(self.cost.item(cell) + potential.item(cell[0]) - potential.item(self.rows + cell[1]))

    def search(self, sources: Iterable[int], goals: Flags | None = None, *, backward: bool = False) -> Search:
        """Distances from the sources, or to them if backward, until the nearest goal is reached."""
        distance: Integers = np.full(self.nodes, self.far, dtype=self.cost.dtype)
        distance[list(sources)] = 0
        previous = np.full(self.nodes, -1)
        waiting = distance.copy()
        potential = -self.potential if backward else self.potential
        while (nearest := waiting.min()) < self.far:
            self.job.check()
            layer = (waiting == nearest).nonzero()[0]
            if goals is not None and goals[layer].any():
                return Search(distance, previous, layer.item(goals[layer].argmax()))
            waiting[layer] = self.far
            for across, offers, via in self._offers(layer, potential + nearest, backward):
                offers -= potential[across]
                better = ((offers < distance[across]) & (offers < self.far // 2)).nonzero()[0]
                nodes = better + across.start
                distance[nodes] = waiting[nodes] = offers[better]
                previous[nodes] = via[better]
        return Search(distance, previous, None)

    def detour(self, cell: Cell, rising: bool) -> int | None:
        """The length of the cheapest way to balance a change in the cell, without the cell itself."""
        row, column = cell[0], self.rows + cell[1]
        goals = np.zeros(self.nodes, dtype=bool)
        goals[row if rising else column] = True
        flags = self.can_rise[cell], self.can_fall[cell]
        self.can_rise[cell] = self.can_fall[cell] = False
        try:
            found = self.search([column if rising else row], goals)
        finally:
            self.can_rise[cell], self.can_fall[cell] = flags
        return None if found.goal is None else int(found.distance.item(found.goal))

    def change_under(self, margins: Margins) -> tuple[int, int] | None:
        """How the cost and the amount shipped change at the optimum for other margins; None if infeasible."""
        kept = self.margins, self.amounts, self.potential
        touched: set[Cell] = set()
        self.amounts, self.potential = dict(self.amounts), self.potential.copy()
        try:
            if not self._rebalance(self._adopt(margins, touched), touched):
                return None
            changes = {cell: self.amounts[cell] - kept[1].get(cell, 0) for cell in touched}
            shipped = changes.pop(self.corner, 0)
            return sum(self.cost.item(cell) * change for cell, change in changes.items()), shipped
        finally:
            self.margins, self.amounts, self.potential = kept
            self._refresh(touched)

    def _adopt(self, new: Margins, touched: set[Cell]) -> list[int]:
        """Takes on the margins, keeps every index right for its cell, and returns each node's surplus."""
        old, self.margins, dummy = self.margins, new, self.rows - 1
        stock = [now - before for now, before in zip(new.available, old.available, strict=True)]
        demand = [now - before for now, before in zip(new.wanted, old.wanted, strict=True)]
        surplus = [*stock, sum(demand), *(-change for change in demand), -sum(stock)]
        for column, change in enumerate(demand):
            if change or new.required[column] != old.required[column]:
                cell, room = (dummy, column), new.wanted[column] - new.required[column]
                unmet = room if self.index(cell) < 0 else min(room, self.amounts[cell])
                surplus[dummy] -= unmet - self.amounts[cell]
                surplus[self.rows + column] += unmet - self.amounts[cell]
                self.amounts[cell] = unmet
                touched.add(cell)
        self._refresh(touched)
        return surplus

    def _rebalance(self, surplus: list[int], touched: set[Cell]) -> bool:
        """Successive shortest paths. After each search, every deficit that is as near is served too."""
        while sources := [node for node, amount in enumerate(surplus) if amount > 0]:
            deficits = np.array([amount < 0 for amount in surplus])
            found = self.search(sources, deficits)
            if found.goal is None:
                return False
            reach = found.distance.item(found.goal)
            self.potential += np.minimum(found.distance, np.array([reach], dtype=self.cost.dtype))
            for goal in (deficits & (found.distance == reach)).nonzero()[0].tolist():
                path, node = [], goal
                while (tail := found.previous.item(node)) >= 0:
                    rising = tail < self.rows
                    path.append(((tail, node - self.rows) if rising else (node, tail - self.rows), rising))
                    node = tail
                rooms = (self._room(cell, rising) for cell, rising in path)
                amount = min(surplus[node], -surplus[goal], *(room for room in rooms if room is not None))
                surplus[node] -= amount
                surplus[goal] += amount
                for cell, rising in path:
                    self.amounts[cell] = self.amounts.get(cell, 0) + (amount if rising else -amount)
                    touched.add(cell)
                self._refresh(cell for cell, _ in path)
        return True

    def _room(self, cell: Cell, rising: bool) -> int | None:
        """None is no end."""
        amount = self.amounts.get(cell, 0)
        if not rising:
            return amount - self._least.get(cell, 0)
        if cell[0] == self.corner[0] and cell != self.corner:
            return self.margins.wanted[cell[1]] - self.margins.required[cell[1]] - amount
        return self._most[cell] - amount if cell in self._most else None

    def _refresh(self, cells: Iterable[Cell]) -> None:
        for cell in cells:
            self.can_rise[cell] = self._room(cell, True) != 0 and not self._missing[cell]
            self.can_fall[cell] = self._room(cell, False) != 0

    def _offers(
        self, layer: Integers, label: Integers, backward: bool
    ) -> list[tuple[slice, Integers, Integers]]:
        """For each node across from the layer: the least label plus cost of an arc to it, and its tail."""
        offers = []
        split = layer.searchsorted(self.rows)
        for tails, from_rows in ((layer[:split], True), (layer[split:], False)):
            rising = from_rows != backward
            cost, usable = self.cost, self.can_rise if rising else self.can_fall
            across = slice(self.rows, None) if from_rows else slice(0, self.rows)
            if not from_rows:
                cost, usable = cost.T, usable.T
            for block in row_blocks(len(tails), cost.shape[1]):
                self.job.check()
                nodes = tails[block]
                lines = nodes if from_rows else nodes - self.rows
                labels = label[nodes, None]
                lengths = labels + cost[lines] if rising else labels - cost[lines]
                np.putmask(lengths, ~usable[lines], self.far)
                offers.append((across, lengths.min(axis=0), nodes[lengths.argmin(axis=0)]))
        return offers

    def _settle_potentials(self) -> None:
        """Bellman-Ford. It ends because a proven plan has no loop of negative length."""
        changed = np.ones(self.nodes, dtype=bool)
        while changed.any():
            layer = changed.nonzero()[0]
            changed[:] = False
            for across, offers, _ in self._offers(layer, self.potential, backward=False):
                changed[across] |= offers < self.potential[across]
                self.potential[across] = np.minimum(self.potential[across], offers)
