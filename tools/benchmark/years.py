"""Seeded months with storage, in which each destination has routes from its nearest warehouses."""

from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from core.plan import Book, Destination, Plan, Warehouse
from core.tariffs import Integers, Tariffs
from core.text import MONTHS
from core.units import OFFICE_UNITS
from tools.benchmark.families import Flow

COUNTRY = 480, 7200
_NEAREST = 10
_MONTHS_PER_HARVEST = 3


@dataclass(frozen=True)
class Year:
    """All demand can be met, so a peer needs one solve and no order among the months."""

    rows: Integers
    columns: Integers
    costs: Integers
    """By month, for each route. The other figures are by month and place, or by warehouse."""
    stock: Integers
    demand: Integers
    room: Integers | None
    storage_cost: Integers

    def book(self) -> Book:
        shape = self.stock.shape[1], self.demand.shape[1]
        closed = np.ones(shape, dtype=bool)
        closed[self.rows, self.columns] = False
        limits = [None] * shape[0] if self.room is None else list(map(Decimal, self.room.tolist()))
        stores = list(zip(limits, map(Decimal, self.storage_cost.tolist()), strict=True))
        plans = []
        for name, costs, stock, demand in zip(
            MONTHS["id"], self.costs, self.stock, self.demand, strict=False
        ):
            counts = np.zeros(shape, dtype=np.int64)
            counts[self.rows, self.columns] = costs
            warehouses = tuple(
                Warehouse(
                    f"Gudang {n + 1}", Decimal(a), storage_limit=stores[n][0], storage_cost=stores[n][1]
                )
                for n, a in enumerate(stock.tolist())
            )
            destinations = tuple(
                Destination(f"Tujuan {n + 1}", Decimal(b)) for n, b in enumerate(demand.tolist())
            )
            plans.append(
                Plan(f"{name} 2026", warehouses, destinations, Tariffs(counts, 0, closed), OFFICE_UNITS)
            )
        return Book(tuple(plans), together=True)

    def flow(self) -> Flow:
        (months, rows), nodes = self.stock.shape, self.stock.shape[1] + self.demand.shape[1]
        firsts, end = np.arange(months)[:, None] * nodes, months * nodes
        arcs = [(firsts + self.rows, firsts + rows + self.columns, self.demand[:, self.columns], self.costs)]
        if self.room is not None:
            keeping = firsts + np.arange(rows)
            room, cost = (np.tile(figure, (months, 1)) for figure in (self.room, self.storage_cost))
            arcs.append((keeping, np.minimum(keeping + nodes, end), room, cost))
        tails, heads, caps, costs = (
            np.concatenate([a.ravel() for a in part]) for part in zip(*arcs, strict=True)
        )
        supplies = np.hstack((self.stock, -self.demand)).ravel()
        return Flow(tails, heads, caps, costs, np.append(supplies, -supplies.sum()))


def make_year(shape: tuple[int, int], months: int, seed: int = 0, *, westward: bool = False) -> Year:
    """Stock is what one random allocation needs. In a year it arrives every third month, with a tenth to
    spare, and each warehouse has room for a fifth more than that allocation would leave in it.

    Westward, that allocation favours western warehouses, so that stock must shift across the whole country.
    """
    rng, (rows, columns) = np.random.default_rng([seed, months, *shape]), shape
    here, there = rng.uniform(0, 1000, (2, rows, 1)), rng.uniform(0, 1000, (2, columns))
    distance = np.hypot(here[0] - there[0], here[1] - there[1])
    nearest = distance.argsort(axis=0, kind="stable")[:_NEAREST]
    starts, ends = nearest.ravel(), np.tile(np.arange(columns), len(nearest))
    demand = rng.integers(10, 200, (months, columns))
    leaning = rng.uniform(0, 200, nearest.shape) + westward * here[0][nearest, 0]
    source = nearest[leaning.argmin(axis=0), np.arange(columns)]
    needed = np.array([np.bincount(source, month, rows) for month in demand]).astype(np.int64)
    fuel = rng.uniform(1, 1.1, (months, 1))
    costs = ((100 + distance[starts, ends]) * fuel).astype(np.int64)
    if months == 1:
        return Year(starts, ends, costs, needed, demand, None, np.zeros(rows, dtype=np.int64))
    stock, phase = np.zeros_like(needed), rng.integers(0, _MONTHS_PER_HARVEST, rows)
    for month in range(months):
        harvest = np.maximum(month - (month - phase) % _MONTHS_PER_HARVEST, 0)
        stock[harvest, np.arange(rows)] += needed[month] * 11 // 10
    room = (stock - needed).cumsum(axis=0).max(axis=0) * 6 // 5
    return Year(starts, ends, costs, stock, demand, room, rng.integers(2, 12, rows))
