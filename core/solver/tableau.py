"""The balanced tableau that the engine works on.

Everything is a whole number: amounts in millionths, costs in the tariffs' last decimal place, with signs
turned when maximising. Route minimums are taken out first, so every cell runs from zero to its cap.
A dummy row (unmet demand) or column (unused stock) comes last; minimum service caps the dummy row.

Rows are nodes 0 to rows - 1, and column j is node rows + j.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.exact import scaled
from core.plan import Plan
from core.solver.margins import Margins
from core.tariffs import Cell, Integers, integer_type

TEXTBOOK_ROUTES = 10_000


@dataclass(frozen=True)
class Bounds:
    """A plan's route limits in millionths."""

    minimums: dict[Cell, int]
    capped: tuple[Integers, Integers]
    """Rows and columns of the routes with a maximum."""
    maximums: Integers

    @classmethod
    def of(cls, plan: Plan) -> "Bounds":
        minimums = {cell: scaled(limit.minimum) for cell, limit in plan.limits.items() if limit.minimum}
        rows, columns, maximums = [], [], []
        for (row, column), limit in plan.limits.items():
            if limit.maximum is not None:
                rows.append(row)
                columns.append(column)
                maximums.append(scaled(limit.maximum))
        return cls(
            minimums,
            (np.array(rows, dtype=np.intp), np.array(columns, dtype=np.intp)),
            np.array(maximums, dtype=integer_type(max(maximums, default=0))),
        )


@dataclass(frozen=True)
class Tableau:
    cost: Integers
    """`blocked` where the cell can carry nothing."""
    cap: Integers | None
    """`unlimited` where the cell has no cap; None when no cell has one."""
    supply: list[int]
    demand: list[int]
    minimums: dict[Cell, int]
    real_shape: tuple[int, int]
    big_m: int
    """The price of overfilling a cell: over twice any loop's sum, so an index splits exactly into k*M + r."""
    blocked: int
    unlimited: int

    @cached_property
    def rows(self) -> int:
        return len(self.supply)

    @cached_property
    def columns(self) -> int:
        return len(self.demand)

    @property
    def textbook(self) -> bool:
        """Small enough to study, so the paper's own rules are followed and every choice is explained."""
        return self.real_shape[0] * self.real_shape[1] <= TEXTBOOK_ROUTES

    def is_real(self, cell: Cell) -> bool:
        return cell[0] < self.real_shape[0] and cell[1] < self.real_shape[1]

    def cap_of(self, cell: Cell) -> int:
        if self.cost.item(cell) == self.blocked:
            return 0
        return self.unlimited if self.cap is None else int(self.cap.item(cell))

    def split(self, value: int) -> tuple[int, int]:
        """An index as its number of Ms and the rest."""
        count = (value + self.big_m // 2) // self.big_m
        return count, value - count * self.big_m


def balance(plan: Plan, margins: Margins, bounds: Bounds, shipped: int, *, reward: int = 0) -> Tableau:
    """The tableau on which exactly `shipped` moves.

    With a reward, more may: both dummies are there, and each unit in their corner is one more shipped.
    """
    rows, columns = plan.shape
    supply, demand = list(margins.available), list(margins.wanted)
    unused, unmet = sum(supply) - shipped, sum(demand) - shipped
    for (row, column), minimum in bounds.minimums.items():
        supply[row] -= minimum
        demand[column] -= minimum
    if unmet or reward:
        supply.append(unmet)
    if unused or reward:
        demand.append(unused)

    nodes = len(supply) + len(demand)
    big_m = 2 * nodes * (max(plan.tariffs.largest, reward) + 1) + 1
    blocked = 4 * nodes * big_m
    cost: Integers = np.zeros((len(supply), len(demand)), dtype=integer_type(blocked))
    real = cost[:rows, :columns]
    real[...] = plan.tariffs.counts
    if plan.maximize:
        np.negative(real, out=real)
    if plan.tariffs.missing.any():
        np.putmask(real, plan.tariffs.missing, blocked)
    cost[rows:, columns:] = -reward or blocked

    unlimited = sum(margins.available) + sum(margins.wanted) + 1
    cap = _caps(cost.shape, margins, bounds, unlimited)
    if cap is not None:
        np.putmask(cost, cap == 0, blocked)
    return Tableau(cost, cap, supply, demand, bounds.minimums, plan.shape, big_m, blocked, unlimited)


def _caps(shape: tuple[int, ...], margins: Margins, bounds: Bounds, unlimited: int) -> Integers | None:
    dummy_row = len(margins.available)
    served = shape[0] > dummy_row and any(margins.required)
    if not served and not len(bounds.maximums):
        return None
    largest = max(unlimited, int(bounds.maximums.max(initial=0))) + max(bounds.minimums.values(), default=0)
    cap: Integers = np.full(shape, unlimited, dtype=integer_type(largest))
    cap[bounds.capped] = bounds.maximums
    promised = [0] * len(margins.wanted)
    capped = set(zip(*map(np.ndarray.tolist, bounds.capped), strict=True)) if bounds.minimums else set()
    for cell, minimum in bounds.minimums.items():
        promised[cell[1]] += minimum
        if cell in capped:
            cap[cell] -= minimum
    for column, required in enumerate(margins.required):
        if served and required > promised[column]:
            cap[dummy_row, column] = margins.wanted[column] - required
    return cap
