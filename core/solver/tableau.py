"""The balanced tableau that the engine works on.

Everything is a whole number: amounts in millionths, costs in the tariffs' last decimal place, with signs
turned when maximising. Route minimums are taken out first, so every cell runs from zero to its cap.
A dummy row (unmet demand) or column (unused stock) comes last; minimum service caps the dummy row.

Rows are nodes 0 to rows - 1, and column j is node rows + j. A `Grid` holds every cell, and a `CellList`
only the open ones. Either way a cell's place is where it stands in `cost`, in reading order.
"""

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.plan import Plan
from core.solver.margins import Bounds, Margins
from core.tariffs import Cell, Flags, Integers, integer_type, lines_of

TEXTBOOK_ROUTES = 10_000


def is_textbook(plans: Iterable[Plan]) -> bool:
    """Small enough to study, so the paper's own rules are followed and every choice is explained."""
    return sum(plan.shape[0] * plan.shape[1] for plan in plans) <= TEXTBOOK_ROUTES


@dataclass(frozen=True, eq=False, repr=False)
class Tableau(ABC):
    cost: Integers
    supply: list[int]
    demand: list[int]
    minimums: dict[Cell, int]
    """What a cell carries beyond the engine's own amount."""
    textbook: bool
    big_m: int
    """Over twice any loop's sum of tariffs, so an index splits exactly into k*M + r."""
    excess_price: int
    """Of overfilling a cell: a multiple of M above every other price."""
    blocked: int
    """The cost of a cell that can carry nothing."""
    unlimited: int
    """The cap of a cell that has none."""

    @cached_property
    def rows(self) -> int:
        return len(self.supply)

    @cached_property
    def columns(self) -> int:
        return len(self.demand)

    @property
    @abstractmethod
    def root(self) -> int:
        """The node from which a basis hangs."""

    @property
    @abstractmethod
    def is_capped(self) -> bool: ...

    @property
    @abstractmethod
    def ends(self) -> tuple[Integers, Integers]:
        """The row's node and the column's node of every cell, in shapes that broadcast to `cost`."""

    @abstractmethod
    def places(self, rows: Integers, columns: Integers) -> Integers:
        """Any place at all for a cell that is not held."""

    @abstractmethod
    def ends_at(self, places: Integers) -> tuple[Integers, Integers]: ...

    @abstractmethod
    def cell_at(self, place: int) -> Cell: ...

    @abstractmethod
    def cost_of(self, cell: Cell) -> int: ...

    @abstractmethod
    def open_cap(self, cell: Cell) -> int:
        """The cap of a cell that is known to be open."""

    def cap_of(self, cell: Cell) -> int:
        return 0 if self.cost_of(cell) == self.blocked else self.open_cap(cell)

    def split(self, value: int) -> tuple[int, int]:
        """An index as its number of Ms and the rest."""
        count = (value + self.big_m // 2) // self.big_m
        return count, value - count * self.big_m


@dataclass(frozen=True, eq=False, repr=False)
class Grid(Tableau):
    cap: Integers | None
    """None when no cell has one."""

    @property
    def root(self) -> int:
        return 0

    @property
    def is_capped(self) -> bool:
        return self.cap is not None

    @cached_property
    def ends(self) -> tuple[Integers, Integers]:
        return np.arange(self.rows)[:, None], self.rows + np.arange(self.columns)

    def places(self, rows: Integers, columns: Integers) -> Integers:
        places: Integers = rows * self.columns + columns
        return places

    def ends_at(self, places: Integers) -> tuple[Integers, Integers]:
        rows, columns = np.divmod(places, self.columns)
        return rows, columns + self.rows

    def cell_at(self, place: int) -> Cell:
        return divmod(place, self.columns)

    def cost_of(self, cell: Cell) -> int:
        return int(self.cost.item(cell))

    def open_cap(self, cell: Cell) -> int:
        return self.unlimited if self.cap is None else self.cap.item(cell)


@dataclass(frozen=True, eq=False, repr=False)
class CellList(Tableau):
    """It always has both dummies."""

    numbers: Integers
    """Each open cell's row times the number of columns, plus its column; rising."""
    caps: dict[Cell, int]

    @property
    def root(self) -> int:
        return self.rows - 1

    @property
    def is_capped(self) -> bool:
        return bool(self.caps)

    @cached_property
    def ends(self) -> tuple[Integers, Integers]:
        rows = self.numbers // self.columns
        return rows, self.numbers - rows * self.columns + self.rows

    def places(self, rows: Integers, columns: Integers) -> Integers:
        places: Integers = self.numbers[:-1].searchsorted(rows * self.columns + columns)
        return places

    def ends_at(self, places: Integers) -> tuple[Integers, Integers]:
        return self.ends[0][places], self.ends[1][places]

    def cell_at(self, place: int) -> Cell:
        return divmod(int(self.numbers.item(place)), self.columns)

    def cost_of(self, cell: Cell) -> int:
        numbers, number = self.numbers.data, cell[0] * self.columns + cell[1]
        place = bisect_left(numbers, number, hi=len(numbers) - 1)
        return self.cost.item(place) if numbers[place] == number else self.blocked

    def open_cap(self, cell: Cell) -> int:
        return self.caps.get(cell, self.unlimited)


def balance(plan: Plan, margins: Margins, bounds: Bounds, shipped: int) -> Grid:
    """The grid of a plain plan on which exactly `shipped` moves."""
    rows = plan.shape[0]
    supply, demand = list(margins.available), list(margins.wanted)
    unused, unmet = sum(supply) - shipped, sum(demand) - shipped
    caps = dict(bounds.rooms)
    for (row, column), minimum in bounds.minimums.items():
        supply[row] -= minimum
        demand[column] -= minimum
    if unmet:
        supply.append(unmet)
        for column, (wanted, required) in enumerate(zip(margins.wanted, margins.required, strict=True)):
            if wanted - required < demand[column]:
                caps[rows, column] = wanted - required
    if unused:
        demand.append(unused)

    costs = -plan.tariffs.counts if plan.maximize else plan.tariffs.counts
    return grid_of(costs, plan.tariffs.missing, supply, demand, caps, bounds.minimums)


def grid_of(
    costs: Integers,
    closed: Flags,
    supply: list[int],
    demand: list[int],
    caps: dict[Cell, int],
    minimums: dict[Cell, int],
) -> Grid:
    """Lines beyond those of `costs` are the dummies."""
    (rows, columns), nodes = costs.shape, len(supply) + len(demand)
    big_m = 2 * nodes * (max(int(costs.max()), -int(costs.min())) + 1) + 1
    blocked = 4 * nodes * big_m
    cost: Integers = np.zeros((len(supply), len(demand)), dtype=integer_type(blocked))
    cost[:rows, :columns] = costs
    if closed.any():
        np.putmask(cost[:rows, :columns], closed, blocked)
    cost[rows:, columns:] = blocked

    unlimited = sum(supply) + sum(demand) + 1
    cap: Integers | None = None
    if caps:
        cap = np.full(cost.shape, unlimited, dtype=integer_type(max(unlimited, *caps.values())))
        cap[lines_of(caps)] = list(caps.values())
        cost[lines_of([cell for cell, most in caps.items() if not most])] = blocked
    textbook = rows * columns <= TEXTBOOK_ROUTES
    return Grid(cost, supply, demand, minimums, textbook, big_m, big_m, blocked, unlimited, cap)
