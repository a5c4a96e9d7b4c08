"""Seeded made-up problems of four kinds."""

from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from core.plan import Book, Destination, Limit, Plan, Shortage, Warehouse
from core.tariffs import Flags, Integers, Tariffs
from core.text import MONTHS
from core.units import OFFICE_UNITS

FAMILIES = ("distance", "uniform", "tied", "closed")
BRANCH, PROVINCE, REGION, NATION = (9, 124), (100, 500), (500, 2000), (1500, 7000)


class Flow(NamedTuple):
    """A least-cost flow as the peers take it."""

    tails: Integers
    heads: Integers
    caps: Integers
    costs: Integers
    supplies: Integers


@dataclass(frozen=True)
class Problem:
    """Balanced, so that every peer solves the same thing."""

    cost: Integers
    stock: Integers
    demand: Integers
    closed: Flags
    caps: dict[tuple[int, int], int]

    def plan(self, name: str = "Benchmark") -> Plan:
        return Plan(
            name,
            tuple(Warehouse(f"Gudang {n + 1}", Decimal(a)) for n, a in enumerate(self.stock.tolist())),
            tuple(Destination(f"Tujuan {n + 1}", Decimal(b)) for n, b in enumerate(self.demand.tolist())),
            Tariffs(self.cost, 0, self.closed),
            OFFICE_UNITS,
            {cell: Limit(maximum=Decimal(cap)) for cell, cap in self.caps.items()},
        )

    def flow(self) -> Flow:
        caps, (rows, columns) = np.minimum.outer(self.stock, self.demand), (~self.closed).nonzero()
        for cell, cap in self.caps.items():
            caps[cell] = cap
        supplies = np.concatenate((self.stock, -self.demand))
        return Flow(rows, columns + len(self.stock), caps[rows, columns], self.cost[rows, columns], supplies)


def make_problem(family: str, shape: tuple[int, int], seed: int = 0) -> Problem:
    rng = np.random.default_rng([seed, FAMILIES.index(family), *shape])
    rows, columns = shape
    demand = rng.integers(10, 200, columns)
    weights = rng.uniform(1, 4, rows)
    stock = rng.multinomial(demand.sum(), weights / weights.sum())
    closed, caps = np.zeros(shape, dtype=bool), {}
    if family == "distance":
        here, there = rng.uniform(0, 1000, (2, rows, 1)), rng.uniform(0, 1000, (2, columns))
        cost = (100 + np.hypot(here[0] - there[0], here[1] - there[1])).astype(np.int64)
    else:
        cost = rng.integers(1, 6 if family == "tied" else 1001, shape)
    if family == "closed":
        closed = rng.random(shape) < 0.8
        spared = _staircase(rng.permutation(rows), rng.permutation(columns), stock, demand)
        closed[tuple(zip(*spared, strict=True))] = False
        capped = np.argwhere(~closed & (rng.random(shape) < 0.05)).tolist()
        caps = {(r, c): int(rng.integers(5, 100)) for r, c in capped if (r, c) not in spared}
    return Problem(cost, stock, demand, closed, caps)


def branch_with_rules(seed: int = 0) -> Plan:
    """Short of stock, with every kind of rule and with actual shipments."""
    problem = make_problem("distance", BRANCH, seed)
    plan = problem.plan()
    cells = [(column % BRANCH[0], column) for column in range(0, BRANCH[1], 4)]
    limits = (
        Limit(Decimal(3)),
        Limit(maximum=Decimal(20)),
        Limit(maximum=Decimal(0)),
        Limit(Decimal(5), Decimal(5)),
    )
    return replace(
        plan,
        warehouses=tuple(replace(warehouse, reserve=Decimal(100)) for warehouse in plan.warehouses),
        limits={cell: limits[place % len(limits)] for place, cell in enumerate(cells)},
        actual={
            (column % BRANCH[0], column): Decimal(int(b) // 2) for column, b in enumerate(problem.demand)
        },
        min_service=Decimal(50),
        shortage=Shortage.PROPORTIONAL,
    )


def branch_year() -> Book:
    months = enumerate(MONTHS["id"])
    return Book(tuple(make_problem("distance", BRANCH, seed).plan(f"{month} 2026") for seed, month in months))


def _staircase(rows: Integers, columns: Integers, stock: Integers, demand: Integers) -> set[tuple[int, int]]:
    """The routes of one feasible plan, which stay open and uncapped."""
    stock_ends, demand_ends = stock[rows].cumsum(), demand[columns].cumsum()
    ends = np.union1d(stock_ends, demand_ends)
    return set(
        zip(
            rows[stock_ends.searchsorted(ends)].tolist(),
            columns[demand_ends.searchsorted(ends)].tolist(),
            strict=True,
        )
    )
