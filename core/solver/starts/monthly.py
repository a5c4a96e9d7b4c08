"""A network's starting plan, one month after another.

The chosen start fills the month's routes straight from stock to demand. What is left then stays in its
warehouse or goes unmet, and is overfilled where a rule forbids that. Stepping Stone finds the ways through
transit places, and what is better kept for later. A large network is guided by an estimate of the worth of
stock, and its transit places first send on and then ask for what they sent.
"""

import numpy as np

from core.job import Job
from core.solution import Start
from core.solver.network import Network
from core.solver.starts import choose
from core.solver.starts.chain import Routes, chains
from core.solver.tableau import grid_of
from core.solver.trace import Allocation, Role
from core.tariffs import Cell, Floats, Integers, lines_of
from core.text import Text

_ACTIVITY = Text("Building the starting plan", "Menyusun solusi awal")


def allocate_months(network: Network, start: Start, extras: Floats | None, job: Job) -> list[Allocation]:
    filler = _Filler(network, extras)
    if extras is not None:
        filler.hold_to_minimum(extras)
    for number in range(len(network.months)):
        job.report(_ACTIVITY, number / len(network.months))
        filler.fill_month(number, start, job)
    filler.fill(network.dummy)
    filler.add_epsilons(job)
    return filler.allocations


def routes_of(network: Network, number: int) -> Routes:
    tableau, block, month = network.tableau, network.blocks[number], network.months[number]
    tails, heads = tableau.ends
    span = slice(*tails.searchsorted([block.rows.start, block.rows.stop]))
    rows, columns = tails[span] - block.rows.start, heads[span] - tableau.rows - block.columns.start
    itself = np.array([month.plan.transit.get(row, -1) for row in range(len(block.rows))])
    real = (columns >= 0) & (columns < month.plan.shape[1]) & (itself[rows] != columns)
    return Routes(
        month.plan.shape,
        rows[real],
        columns[real],
        tableau.cost[span][real],
        month.bounds.rooms,
        span.start + real.nonzero()[0],
    )


class _Filler:
    def __init__(self, network: Network, extras: Floats | None) -> None:
        self._extras, self._is_guided = extras, extras is not None
        self._network, self._tableau = network, network.tableau
        self._left = network.tableau.supply + network.tableau.demand
        self._full: set[Cell] = set()
        self.allocations: list[Allocation] = []

    def hold_to_minimum(self, extras: Floats) -> None:
        """Those whom the estimate finds too dear to serve get only their minimum service."""
        served = [
            cell for cell, cap in self._tableau.caps.items() if cap and cell[0] == self._network.dummy[0]
        ]
        for cell, extra in zip(served, extras[self._tableau.places(*lines_of(served))].tolist(), strict=True):
            if not extra and self._tableau.caps[cell] < self._left[self._tableau.rows + cell[1]]:
                self.fill(cell)

    def fill_month(self, number: int, start: Start, job: Job) -> None:
        network, left, first_column = self._network, self._left, self._tableau.rows
        month, block, (last_row, last_column) = network.months[number], network.blocks[number], network.dummy
        openings = [cell for row in month.earlier if (cell := network.opening_cell(number, row))]
        for cell in openings:
            self.fill(cell)
        self._fill_routes(number, start, job)
        for row, column in month.plan.transit.items():
            cells = [block.cell((row, column))]
            if row in block.own:
                cells.append((block.rows[row], block.own[row]))
            # What it offered ahead and then did not get must lack in its column alone, or a loop forms.
            for cell in reversed(cells) if self._is_guided else cells:
                self.fill(cell)
        for row, node in enumerate(block.rows):
            if left[node]:
                self.fill(network.closing_cell(number, row))
                self._overfill((node, last_column), left[node])
        asking = block.columns[: len(block.columns) - len(block.closing)]
        for column in (*asking, *(column for _, column in openings)):
            if left[first_column + column]:
                self.fill((last_row, column))
                self._overfill((last_row, column), left[first_column + column])

    def fill(self, cell: Cell) -> None:
        fits = min(self._left[cell[0]], self._left[self._tableau.rows + cell[1]])
        if fits and cell not in self._full and (cap := self._tableau.cap_of(cell)):
            self._place(Allocation(cell, min(fits, cap), Role.FULL if cap < fits else Role.BASIC))

    def _overfill(self, cell: Cell, excess: int) -> None:
        if excess:
            self._place(Allocation(cell, excess, Role.OVERFILLED))

    def _place(self, allocation: Allocation) -> None:
        self._left[allocation.cell[0]] -= allocation.amount
        self._left[self._tableau.rows + allocation.cell[1]] -= allocation.amount
        self.allocations.append(allocation)
        if allocation.role is Role.FULL:
            self._full.add(allocation.cell)

    def _fill_routes(self, number: int, start: Start, job: Job) -> None:
        block, plan = self._network.blocks[number], self._network.months[number].plan
        routes = routes_of(self._network, number)
        rows, top, first = plan.shape[0], block.rows.start, self._tableau.rows + block.columns.start
        extras = None if self._extras is None else self._extras[routes.places]
        for ahead in (True, False) if self._is_guided and plan.transit else (False,):
            amounts = self._offers_and_needs(number, ahead)
            chosen = (
                chains(routes, amounts, extras, job)
                if start is Start.IAPC
                else _on_a_grid(routes, amounts, start, job)
            )
            for cell, amount, role, lines, score in chosen:
                nodes = tuple([line + (top if line < rows else first - rows) for line in lines])
                self._place(Allocation(block.cell(cell), amount, role, nodes, score))

    def _offers_and_needs(self, number: int, ahead: bool) -> list[int]:
        """Without its buffer, a transit place either has stock beyond its own demand or needs some.

        Ahead of its needs, it offers all that it could take in as well.
        """
        block, plan, left = self._network.blocks[number], self._network.months[number].plan, self._left
        (rows, columns), first = plan.shape, self._tableau.rows + block.columns.start
        amounts = left[block.rows.start : block.rows.stop] + left[first : first + columns]
        if not ahead and self._is_guided and plan.transit:
            amounts[rows:] = [0] * columns
        for row, column in plan.transit.items():
            intake = left[first + column]
            most = amounts[row] - (left[self._tableau.rows + block.own[row]] if row in block.own else 0)
            amounts[row] = max(most if ahead else most - intake, 0)
            amounts[rows + column] = 0 if ahead else min(max(intake - most, 0), intake)
        return amounts

    def add_epsilons(self, job: Job) -> None:
        """Joins the separate groups of basic cells, each by its cheapest cell, until they are one tree."""
        tableau, groups = self._tableau, _Groups(len(self._left))
        for (row, column), _, role, _, _ in self.allocations:
            if role is not Role.FULL:
                groups.join(row, tableau.rows + column)
        tails, heads = tableau.ends
        usable = np.ones(len(tails), dtype=bool)
        usable[tableau.places(*lines_of(self._full))] = False
        places, cost = usable.nonzero()[0], tableau.cost if self._extras is None else self._extras
        while groups.count > 1 and len(places):
            job.check()
            group = groups.labels()
            places = places[group[tails[places]] != group[heads[places]]]
            for place in _cheapest_of_each(places, cost, group[tails[places]], group[heads[places]]):
                if groups.join(tails.item(place), heads.item(place)):
                    self.allocations.append(Allocation(tableau.cell_at(place), 0, Role.BASIC))
        last_row, last_column = self._network.dummy
        for node in range(len(self._left) if groups.count > 1 else 0):
            if groups.join(node, last_row):
                cell = (node, last_column) if node < tableau.rows else (last_row, node - tableau.rows)
                self.allocations.append(Allocation(cell, 0, Role.OVERFILLED))


def _on_a_grid(routes: Routes, amounts: list[int], start: Start, job: Job) -> list[Allocation]:
    """The other starts compare whole lines, so they get the month as a grid."""
    rows = routes.shape[0]
    costs, closed = np.zeros(routes.shape, dtype=routes.costs.dtype), np.ones(routes.shape, dtype=bool)
    costs[routes.rows, routes.columns], closed[routes.rows, routes.columns] = routes.costs, False
    grid = grid_of(costs, closed, amounts[:rows], amounts[rows:], routes.caps, {})
    return choose(grid, start, job).allocations


def _cheapest_of_each(places: Integers, cost: Integers, *groups: Integers) -> list[int]:
    """The cheapest cell that leaves each group, cheapest first."""
    costs, chosen = cost[places], []
    for group in groups if len(places) else ():
        least = np.full(group.max() + 1, costs.max(), dtype=costs.dtype)
        np.minimum.at(least, group, costs)
        cheapest = (costs == least[group]).nonzero()[0]
        chosen += places[cheapest[np.unique(group[cheapest], return_index=True)[1]]].tolist()
    return sorted(chosen, key=cost.item)


class _Groups:
    """Union and find."""

    def __init__(self, count: int) -> None:
        self.count = count
        self._leader = list(range(count))

    def join(self, first: int, second: int) -> bool:
        """False if they are in one group already."""
        first, second = self._find(first), self._find(second)
        self._leader[second] = first
        self.count -= first != second
        return first != second

    def labels(self) -> Integers:
        labels: Integers = np.array(self._leader)
        while (labels != (further := labels[labels])).any():
            labels = further
        return labels

    def _find(self, node: int) -> int:
        leader = self._leader
        while leader[node] != node:
            leader[node] = leader[leader[node]]
            node = leader[node]
        return node
