"""Rebuilds any step of a solve on demand, in time proportional to the rows, columns and moves."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from itertools import accumulate

from core.exact import unscaled
from core.solution import Solution, Start, Status
from core.solver.basis import Basis
from core.solver.answer import money_of
from core.solver.starts.iapc import Penalties
from core.solver.stepping_stone import basis_after
from core.solver.trace import Role
from core.steps import narration
from core.steps.frame import Frame, Stage, penalty_of
from core.steps.layout import Layout
from core.steps.loop import trace_loop
from core.tariffs import Cell
from core.text import Text


class Steps:
    """IAPC's penalties if it is the start, then each allocation, each move, and the result."""

    def __init__(self, solution: Solution) -> None:
        if solution.trace is None:
            raise ValueError("an infeasible plan has no steps")
        self.solution = solution
        self._trace = solution.trace
        self.layout = Layout(solution.plan, self._trace.tableau)
        self.first_allocation = int(solution.start is Start.IAPC)
        self.first_move = self.first_allocation + len(self._trace.allocations)

    @property
    def note(self) -> Text | None:
        """Says so when the faster choice of entering cell was used."""
        return None if self._trace.textbook else narration.SHORT_LIST

    def __len__(self) -> int:
        return self.first_move + len(self._trace.moves) + 1

    def __iter__(self) -> Iterator[Frame]:
        return (self[step] for step in range(len(self)))

    def __getitem__(self, step: int) -> Frame:
        step = range(len(self))[step]
        stage = self.stage(step)
        if stage is Stage.PENALTIES:
            return self._penalties_frame()
        return self._allocation_frame(step) if stage is Stage.ALLOCATION else self._complete_frame(step)

    def stage(self, step: int) -> Stage:
        if step < self.first_move:
            return Stage.PENALTIES if step < self.first_allocation else Stage.ALLOCATION
        return Stage.MOVE if step < len(self) - 1 else Stage.RESULT

    def title(self, step: int) -> Text:
        stage = self.stage(step)
        if stage is Stage.PENALTIES:
            return Text("IAPC penalties", "Penalti IAPC")
        if stage is Stage.ALLOCATION:
            return Text("Allocation {n}", "Alokasi {n}", n=step - self.first_allocation + 1)
        if stage is Stage.MOVE:
            return Text("Move {n}", "Iterasi {n}", n=step - self.first_move + 1)
        if self.solution.status is Status.OPTIMAL:
            return Text("Optimal", "Optimal")
        return Text("Result", "Hasil")

    def figure(self, step: int) -> Text | None:
        """The one number beside a step's title: the amount placed, the change in cost, or the total."""
        stage, units = self.stage(step), self.solution.plan.units
        if stage is Stage.ALLOCATION:
            amount = self._trace.allocations[step - self.first_allocation].amount
            return self.layout.quantity(amount) if amount else Text.of("ε")
        if stage is Stage.MOVE:
            move = self._trace.moves[step - self.first_move]
            if self.layout.tableau.split(move.rate)[0] and move.amount:
                return Text("to meet a rule", "memenuhi aturan")
            return units.money(money_of(self.solution.plan, move.rate * move.amount), signed=True)
        return None if stage is Stage.PENALTIES else units.money(self.solution.total_cost or Decimal(0))

    def cost_after(self, moves: int) -> Decimal | None:
        """After that many moves, so 0 is the start. None while a route is overfilled."""
        excess, cost = self._running_totals[moves]
        return None if excess else money_of(self.solution.plan, cost)

    @cached_property
    def _running_totals(self) -> list[tuple[int, int]]:
        """Excess and cost, in the engine's numbers, counted back from the result."""
        plan, tableau = self.solution.plan, self.layout.tableau
        sign = -1 if plan.maximize else 1
        amounts = basis_after(tableau, self._trace.allocations, self._trace.moves).amounts()
        cost = sum(sign * plan.tariffs.counts.item(c) * n for c, n in amounts.items() if tableau.is_real(c))
        changes = [(*tableau.split(move.rate), move.amount) for move in reversed(self._trace.moves)]
        excesses = accumulate((-big * amount for big, _, amount in changes), initial=0)
        costs = accumulate((-rest * amount for _, rest, amount in changes), initial=cost)
        return list(zip(excesses, costs, strict=True))[::-1]

    @cached_property
    def _penalties(self) -> Penalties | None:
        return Penalties.of(self.layout.tableau) if self.first_allocation else None

    def _penalties_frame(self) -> Frame:
        layout, penalties, lines = self.layout, self._penalties, self._trace.allocations[0].lines
        highest = penalty_of(layout, penalties, lines[0]) if penalties else None
        sentence = narration.penalties(layout, lines, highest)
        amounts = _decimals(layout.tableau.minimums)
        return Frame(layout, Stage.PENALTIES, self.title(0), sentence, amounts, penalties=penalties)

    def _allocation_frame(self, step: int) -> Frame:
        layout, tableau = self.layout, self.layout.tableau
        done = self._trace.allocations[: step - self.first_allocation + 1]
        amounts, remaining = dict(tableau.minimums), tableau.supply + tableau.demand
        for allocation in done:
            row, column = allocation.cell
            amounts[row, column] = amounts.get((row, column), 0) + allocation.amount
            remaining[row] -= allocation.amount
            remaining[tableau.rows + column] -= allocation.amount
        complete = step == self.first_move - 1
        return Frame(
            layout,
            Stage.ALLOCATION,
            self.title(step),
            narration.allocation(layout, self.solution.start, done[-1], len(done) == 1),
            _decimals(amounts),
            cost=self.cost_after(0) if complete else None,
            chosen=done[-1].cell,
            overfilled=frozenset(step.cell for step in done if step.role is Role.OVERFILLED),
            remaining=[unscaled(amount) for amount in remaining],
            struck=frozenset(line for line, amount in enumerate(remaining) if not amount),
            basis=self._basis(0) if complete else None,
        )

    def _complete_frame(self, step: int) -> Frame:
        number = step - self.first_move
        basis, loop = self._basis(number), None
        if self.stage(step) is Stage.MOVE:
            move = self._trace.moves[number]
            loop = trace_loop(self.layout, basis, move.entering, move)
        return Frame(
            self.layout,
            self.stage(step),
            self.title(step),
            narration.move(self.layout, self._trace, number, loop)
            if loop
            else narration.result(self.solution),
            _decimals(basis.amounts()),
            cost=self.cost_after(number) if loop else self.solution.total_cost,
            chosen=loop.corners[0] if loop else None,
            loop=loop,
            overfilled=frozenset(basis.overfilled),
            basis=basis,
        )

    def _basis(self, moves: int) -> Basis:
        return basis_after(self.layout.tableau, self._trace.allocations, self._trace.moves[:moves])


def _decimals(amounts: dict[Cell, int]) -> dict[Cell, Decimal]:
    return {cell: unscaled(amount) for cell, amount in amounts.items()}
