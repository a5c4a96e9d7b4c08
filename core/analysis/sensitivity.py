"""How far each tariff can move before the plan changes, and what one more tonne does."""

from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.analysis.residual import Residual
from core.analysis.trials import Change
from core.exact import ONE, ZERO, difference, scaled, unscaled
from core.job import UNWATCHED, Job
from core.solution import Solution
from core.solver.answer import money_of
from core.solver.margins import Requests
from core.tariffs import Cell, Integers, row_blocks
from core.text import Text


class TariffRange(NamedTuple):
    """The shipments stay optimal from `low` to `high`, ends included. None is no end."""

    low: Decimal | None
    high: Decimal | None


def why_not_ranged(solution: Solution) -> Text | None:
    """Sensitivity knows one month on direct routes. Whole lots only round the amounts."""
    if solution.together:
        case = Text("months that are planned together", "bulan yang direncanakan bersama")
    elif solution.plan.is_network:
        case = Text("places with transit, limits or costs", "tempat dengan transit, batas, atau biaya")
    else:
        return None
    return Text(
        "Tariff ranges, one more unit and equal plans do not hold for {case}. "
        "To see what a change does, pin the result and make the change.",
        "Rentang tarif, tambahan satu satuan, dan rencana setara tidak berlaku untuk {case}. "
        "Untuk melihat akibat suatu perubahan, sematkan hasilnya lalu lakukan perubahan itu.",
        case=case,
    )


class Sensitivity:
    """Each answer equals that of solving again. They are found on demand, by one thread at a time."""

    def __init__(self, solution: Solution, job: Job = UNWATCHED) -> None:
        if reason := why_not_ranged(solution):
            raise ValueError(reason.say("en"))
        self.solution = solution
        self._graph = Residual(solution, job)
        self._ways_to_row: tuple[int, Integers] | None = None

    def tariff_range(self, cell: Cell) -> TariffRange | None:
        """None for a route with no tariff."""
        graph, plan = self._graph, self.solution.plan
        if plan.tariffs.missing[cell]:
            return None
        cost, index = graph.cost.item(cell), graph.index(cell)
        ends: list[int | None] = [None, None]
        if graph.can_rise[cell]:
            detour = graph.detour(cell, rising=True) if graph.can_fall[cell] else self._way_back(cell)
            ends[0] = None if detour is None else cost - index - detour
        if graph.can_fall[cell]:
            detour = graph.detour(cell, rising=False)
            ends[1] = None if detour is None else cost - index + detour
        # A detour that ships less pays the corner's reward; no tariff makes that worth while.
        low, high = (
            None if end is None or 2 * abs(end) > graph.reward else unscaled(end, plan.tariffs.places)
            for end in ends
        )
        if plan.maximize:
            low, high = (None if end is None else difference(ZERO, end) for end in (high, low))
        return TariffRange(low, high)

    def more_stock(self, row: int) -> Change | None:
        """At the new optimum, with one unit more, or one lot."""
        requests = self._graph.requests
        return self._effect(requests._replace(stock=self._one_more(requests.stock, row)))

    def more_demand(self, column: int) -> Change | None:
        """None if the minimum service could then no longer be met."""
        requests = self._graph.requests
        return self._effect(requests._replace(demand=self._one_more(requests.demand, column)))

    @cached_property
    def equal_routes(self) -> tuple[Cell, ...]:
        """Routes that can carry more at no extra cost. Empty exactly when no other plan costs the same."""
        graph = self._graph
        level = np.zeros_like(graph.can_rise)
        for block in row_blocks(*level.shape):
            level[block] = graph.cost[block] + graph.potential[block, None] == graph.potential[graph.rows :]
        rising, falling = level & graph.can_rise, level & graph.can_fall
        group = _strong_components(
            [(line.nonzero()[0] + graph.rows).tolist() for line in rising]
            + [line.nonzero()[0].tolist() for line in falling.T]
        )
        in_loop = group[: graph.rows, None] == group[graph.rows :]
        # The cells free to go both ways form no loop, so every loop has a cell that is at a bound.
        at_bound = in_loop & (rising != falling)
        cells = [(row, column) for row, column in np.argwhere((at_bound & rising)[:-1, :-1]).tolist()]
        if not cells and at_bound.any():
            free = [(row, column) for row, column in np.argwhere((in_loop & rising)[:-1, :-1]).tolist()]
            cells = [cell for cell in free if graph.detour(cell, rising=True) == 0]
        return tuple(cells)

    def _way_back(self, cell: Cell) -> int | None:
        """One search serves all the unused routes of a row."""
        if self._ways_to_row is None or self._ways_to_row[0] != cell[0]:
            self._ways_to_row = cell[0], self._graph.search([cell[0]], backward=True).distance
        distance = int(self._ways_to_row[1].item(self._graph.rows + cell[1]))
        return distance if distance < self._graph.far else None

    def _effect(self, requests: Requests) -> Change | None:
        change = self._graph.change_under(requests.margins())
        return (
            None if change is None else Change(money_of(self.solution.plan, change[0]), unscaled(change[1]))
        )

    def _one_more(self, amounts: list[int], place: int) -> list[int]:
        return [
            *amounts[:place],
            amounts[place] + scaled(self.solution.plan.lot or ONE),
            *amounts[place + 1 :],
        ]


def _strong_components(successors: list[list[int]]) -> Integers:
    """Kosaraju's two passes: nodes get the same number when each can reach the other."""
    finished, seen = [], [False] * len(successors)
    predecessors: list[list[int]] = [[] for _ in successors]
    stack = [(-1, iter(range(len(successors))))]
    while stack:
        node, following = stack[-1]
        unseen = next((other for other in following if not seen[other]), None)
        if unseen is None:
            finished.append(stack.pop()[0])
            continue
        seen[unseen] = True
        stack.append((unseen, iter(successors[unseen])))
        for other in successors[unseen]:
            predecessors[other].append(unseen)
    group = [-1] * len(successors)
    for root in reversed(finished[:-1]):
        waiting = [root]
        while waiting:
            node = waiting.pop()
            if group[node] < 0:
                group[node] = root
                waiting += predecessors[node]
    return np.array(group)
