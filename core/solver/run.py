"""One run of the engine on some months: a tableau, a start, and Stepping Stone to the end."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.job import Job
from core.solution import Start
from core.solver.basis import Basis
from core.solver.network import Month, Network, kept_for_later
from core.solver.proof import Evidence
from core.solver.starts import allocate
from core.solver.stepping_stone import improve
from core.solver.tableau import balance
from core.solver.trace import Trace
from core.tariffs import Cell, Integers


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    months: Sequence[Month]
    trace: Trace

    @classmethod
    def on_grid(cls, month: Month, shipped: int, start: Start, job: Job) -> "Run":
        """A plain plan as the paper lays it out. It ends with an excess if that much cannot be shipped."""
        tableau = balance(month.plan, month.margins, month.bounds, shipped)
        return cls([month], improve(tableau, allocate(tableau, start, job), job, month.plan.preferred))

    @classmethod
    def on_network(cls, months: Sequence[Month], start: Start, job: Job) -> "Run":
        """It ends with an excess only if the rules conflict."""
        from core.solver.estimate import estimate
        from core.solver.starts.monthly import allocate_months

        network = Network(months, job)
        preferred = [
            block.cell(cell)
            for month, block in zip(months, network.blocks, strict=True)
            for cell in month.plan.preferred
            # Between transit places, a circle that costs nothing could be loaded without end.
            if cell[0] not in month.plan.transit or cell[1] not in month.plan.transit.values()
        ]
        extras = None if network.tableau.textbook else estimate(network, job)
        allocations = allocate_months(network, start, extras, job)
        return cls(months, improve(network.tableau, allocations, job, preferred, network, extras))

    @property
    def basis(self) -> Basis:
        return self.trace.basis

    @property
    def places(self) -> int:
        """The decimals of every cost."""
        return self.trace.network.places if self.trace.network else self.months[0].plan.tariffs.places

    @cached_property
    def amounts(self) -> dict[Cell, int]:
        return self.basis.amounts()

    def delivered(self, month: int) -> int:
        if self.trace.network is None:
            unmet = self.trace.tableau.supply[self.months[0].plan.shape[0] :]
            return sum(self.months[0].most) - sum(unmet)
        row, columns = self.trace.network.dummy[0], self.trace.network.blocks[month].columns
        return sum(self.months[month].most) - sum(self.amounts.get((row, column), 0) for column in columns)

    def stock_to_deliver(self, month: int) -> int:
        """What the month has beyond its reserves and the later months' minimums."""
        network, own = self.trace.network, self.months[month]
        stock = sum(own.margins.available) - kept_for_later(self.months, month)
        if network:
            for earlier, row in own.earlier.values():
                stock += (
                    self.amounts.get(network.closing_cell(earlier, row), 0) - self.months[earlier].floor[row]
                )
        return stock

    def evidence(self) -> list[Evidence]:
        tableau, network, potential = self.trace.tableau, self.trace.network, self.basis.potential
        if network is None:
            return [self._grid_evidence()]
        worth: Integers = potential[-1] - potential
        return [
            Evidence(
                month.margins.wanted,
                worth[block.rows.start : block.rows.stop],
                worth[tableau.rows + block.columns.start :][: month.plan.shape[1]],
                network.reward(number),
            )
            for number, (month, block) in enumerate(zip(self.months, network.blocks, strict=True))
        ]

    def _grid_evidence(self) -> Evidence:
        """Stock that is left is worth nothing, and a unit that is short is worth the reward."""
        tableau, potential, (rows, columns) = (
            self.trace.tableau,
            self.basis.potential,
            self.months[0].plan.shape,
        )
        reward = tableau.big_m + 2 * int(np.abs(potential).max())
        if tableau.rows > rows:
            level = potential.item(rows) + reward
        else:
            level = potential.item(-1) if tableau.columns > columns else int(potential[:rows].max())
        worth: Integers = level - potential
        return Evidence(self.months[0].margins.wanted, worth[:rows], worth[tableau.rows :][:columns], reward)
