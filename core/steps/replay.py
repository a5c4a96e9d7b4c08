"""Rebuilds any step of a solve on demand, in time proportional to the rows, columns and moves."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from itertools import accumulate

from core.exact import ZERO, unscaled
from core.solution import Solution, Start, Status
from core.solver.basis import Basis
from core.solver.starts.iapc import Penalties
from core.solver.stepping_stone import basis_after
from core.solver.trace import Allocation, Move, Role
from core.steps import narration
from core.steps.frame import Frame, Stage, penalty_of
from core.steps.layout import Layout
from core.steps.loop import trace_loop
from core.tariffs import Cell
from core.text import Text, join


class Steps:
    """IAPC's penalties if it is the start, then each allocation, each move, and the result.

    Of months planned together, each has the moves whose entering cell is its own.
    """

    def __init__(self, solution: Solution) -> None:
        if solution.trace is None:
            raise ValueError("an infeasible plan has no steps")
        self.solution = solution
        self._trace = trace = solution.trace
        self.layout = Layout(solution.plan, trace.tableau)
        if trace.network:
            from core.steps.network_layout import NetworkLayout

            self.layout = NetworkLayout(solution, trace.network)
        self._start = self.layout.start(trace.allocations)
        self._numbers = trace.moves_in(solution.month)
        self.first_allocation = int(solution.start is Start.IAPC)
        self.first_move = self.first_allocation + len(self._start)

    @property
    def note(self) -> Text | None:
        """What differs from the paper's way of working."""
        is_network, is_large = self._trace.network is not None, not self._trace.textbook
        notes = [
            *[narration.TOGETHER] * self.solution.together,
            *[narration.SHORTFALL] * is_network,
            *[narration.ESTIMATED] * (is_network and is_large and self.solution.start is Start.IAPC),
            *[narration.SHORT_LIST] * is_large,
        ]
        return join(notes) if notes else None

    @cached_property
    def allocations(self) -> list[Allocation]:
        """In the layout's cells."""
        return [allocation for _, allocation in self._start]

    @cached_property
    def moves(self) -> list[Move]:
        """In the layout's cells. A move that another month's cell ends has its entering cell as leaving."""
        moves, shown = [], self.layout.shown
        for move in map(self._trace.moves.__getitem__, self._numbers):
            entering = shown(move.entering) or move.entering
            moves.append(move._replace(entering=entering, leaving=shown(move.leaving) or entering))
        return moves

    def __len__(self) -> int:
        return self.first_move + len(self._numbers) + 1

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
            return Text("Move {n}", "Iterasi {n}", n=self._numbers[step - self.first_move] + 1)
        if self.solution.status is Status.OPTIMAL and not self.solution.unconfirmed:
            return Text("Optimal", "Optimal")
        return Text("Result", "Hasil")

    def figure(self, step: int) -> Text | None:
        """The one number beside a step's title: the amount placed, the change in cost, or the total."""
        stage, units = self.stage(step), self.solution.plan.units
        if stage is Stage.ALLOCATION:
            amount = self.allocations[step - self.first_allocation].amount
            return self.layout.quantity(amount) if amount else Text.of("ε")
        if stage is Stage.MOVE:
            move = self._trace.moves[self._numbers[step - self.first_move]]
            if not (self.layout.tableau.split(move.rate)[0] and move.amount):
                return units.money(self.layout.money(move.rate * move.amount), signed=True)
            if self._trace.network:
                return Text("to meet a need", "memenuhi kebutuhan")
            return Text("to meet a rule", "memenuhi aturan")
        if stage is Stage.PENALTIES:
            return None
        # The moves change the total of all the months planned together, so that is where they end.
        cost = self.cost_after(len(self._numbers)) if self.solution.together else self.solution.total_cost
        return units.money(cost or ZERO)

    def cost_after(self, moves: int) -> Decimal | None:
        """After that many moves, so 0 is the start. None while a rule or a need is still to be met."""
        if moves == len(self._numbers):
            return self._cost_at(len(self._trace.moves))
        return self._cost_at(self._numbers[moves - 1] + 1 if moves else 0)

    def _cost_at(self, number: int) -> Decimal | None:
        """Before that move of the whole trace."""
        if number < self._trace.first_lawful:
            return None
        return self.layout.money(self._costs_from_the_end[len(self._trace.moves) - number])

    @cached_property
    def _costs_from_the_end(self) -> list[int]:
        plan, network, amounts = self.solution.plan, self._trace.network, self._trace.basis.amounts()
        if network:
            cost = sum(network.costs_of(amounts))
        else:
            cost = sum(plan.tariffs.counts.item(c) * n for c, n in amounts.items() if self.layout.is_route(c))
            cost = -cost if plan.maximize else cost
        return list(
            accumulate((-move.rate * move.amount for move in reversed(self._trace.moves)), initial=cost)
        )

    @cached_property
    def _penalties(self) -> Penalties:
        return self.layout.penalties()

    def _penalties_frame(self) -> Frame:
        layout, penalties = self.layout, self._penalties
        lines = penalties.highest()
        sentence = narration.penalties(layout, lines, penalty_of(layout, penalties, lines[0]))
        amounts = layout.amounts_so_far(self._trace.allocations[: self._start[0][0]] if self._start else [])
        return Frame(
            layout, Stage.PENALTIES, self.title(0), sentence, _decimals(amounts), penalties=penalties
        )

    def _allocation_frame(self, step: int) -> Frame:
        layout, done = self.layout, self.allocations[: step - self.first_allocation + 1]
        basis = self._basis(0) if step == self.first_move - 1 else None
        if basis:
            amounts = layout.amounts(basis.amounts())
        else:
            amounts = layout.amounts_so_far(self._trace.allocations[: self._start[len(done) - 1][0] + 1])
        remaining = layout.remaining(amounts)
        return Frame(
            layout,
            Stage.ALLOCATION,
            self.title(step),
            narration.allocation(layout, self.solution.start, done[-1], len(done) == 1),
            _decimals(amounts),
            cost=self._cost_at(0) if basis else None,
            chosen=done[-1].cell,
            overfilled=frozenset(step.cell for step in done if step.role is Role.OVERFILLED),
            remaining=[unscaled(amount) for amount in remaining],
            struck=frozenset(line for line, amount in enumerate(remaining) if not amount),
            basis=basis,
        )

    def _complete_frame(self, step: int) -> Frame:
        layout, trace = self.layout, self._trace
        if self.stage(step) is Stage.MOVE:
            number = self._numbers[step - self.first_move]
            basis, cost = self._basis(number), self._cost_at(number)
            loop = trace_loop(layout, basis, trace.moves[number].entering, trace.moves[number])
            sentence = narration.move(layout, trace, number, loop)
        else:
            basis, cost, loop = trace.basis, self.solution.total_cost, None
            sentence = narration.result(self.solution)
        return Frame(
            layout,
            self.stage(step),
            self.title(step),
            sentence,
            _decimals(layout.amounts(basis.amounts())),
            cost=cost,
            chosen=loop.corners[0] if loop else None,
            loop=loop,
            overfilled=frozenset(filter(None, map(layout.shown, basis.overfilled))),
            basis=basis,
        )

    def _basis(self, moves: int) -> Basis:
        return basis_after(self.layout.tableau, self._trace.allocations, self._trace.moves[:moves])


def _decimals(amounts: dict[Cell, int]) -> dict[Cell, Decimal]:
    return {cell: unscaled(amount) for cell, amount in amounts.items()}
