"""How much can be shipped at all when closed and capped routes stand in the way, and who is cut off."""

from dataclasses import dataclass, replace

import numpy as np

from core.job import Job
from core.plan import Plan
from core.solver.margins import Margins
from core.solver.stepping_stone import improve
from core.solver.tableau import Bounds, balance
from core.solver.trace import Allocation, Role
from core.tariffs import Cell, Flags, Tariffs

_SCATTER = 1009


@dataclass(frozen=True)
class Reach:
    shipped: int
    missing: int
    """By how much the destinations' minimums cannot be met."""
    starved: tuple[int, ...]
    """If any is missing, the destinations that compete for too little; otherwise those cut off."""
    suppliers: tuple[int, ...]
    """The warehouses that already send them all that they can."""
    bottlenecks: tuple[Cell, ...]
    """Routes to them that are closed or full, from other warehouses."""


def find_reach(plan: Plan, margins: Margins, bounds: Bounds, job: Job) -> Reach:
    """Solves for the reward of shipping, from nothing shipped.

    The routes get small scattered costs that the reward outweighs. Were they all free, every line would
    offer the same cells to the short list, and a large plan would take twenty times as long.
    """
    rows, columns = plan.shape
    promised = sum(bounds.minimums.values())
    scattered = np.multiply.outer(np.arange(rows) + 1, np.arange(columns) + 1) % _SCATTER
    stand_in = replace(plan, tariffs=Tariffs(scattered, 0, plan.tariffs.missing), maximize=False)
    tableau = balance(stand_in, margins, bounds, promised, reward=_SCATTER * (rows + columns))
    tableau = replace(tableau, minimums={})
    start = [Allocation((row, columns), amount, Role.BASIC) for row, amount in enumerate(tableau.supply)]
    for column, amount in enumerate(tableau.demand[:columns]):
        cap = tableau.cap_of((rows, column))
        start.append(
            Allocation((rows, column), amount, Role.BASIC if cap >= max(amount, 1) else Role.OVERFILLED)
        )
    basis, _ = improve(tableau, start, job)

    amounts, missing = basis.amounts(), basis.excess()
    can_rise: Flags = tableau.cost[:rows, :columns] != tableau.blocked
    can_fall = np.zeros_like(can_rise)
    starved = np.zeros(columns, dtype=bool)
    for cell, amount in amounts.items():
        if tableau.is_real(cell) and amount:
            can_fall[cell], can_rise[cell] = True, amount < tableau.cap_of(cell)
        elif cell[0] == rows and cell[1] < columns:
            starved[cell[1]] = amount > (tableau.cap_of(cell) if missing else 0)
    while True:
        job.check()
        suppliers = can_rise[:, starved].any(axis=1)
        rivals = starved | can_fall[suppliers].any(axis=0)
        if (rivals == starved).all():
            break
        starved = rivals
    return Reach(
        promised + amounts.get((rows, columns), 0),
        missing,
        tuple(starved.nonzero()[0].tolist()),
        tuple(suppliers.nonzero()[0].tolist()),
        tuple(cell for cell in plan.limits if starved[cell[1]] and not suppliers[cell[0]]),
    )
