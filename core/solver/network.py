"""Months with transit, storage and intake limits, written as one tableau of their open cells.

Each limit becomes a buffer that the column asks for and the row brings, as in the textbooks' transshipment:

- A transit place's column asks for its intake limit, and its own cell holds what does not arrive. Its own
  demand is a further column that only its row reaches.
- Stock kept for a later month has a column that asks for the room in the warehouse. This month's row fills
  it with closing stock, and the later month's row with the room left over.

Where there is no limit the buffer is more than could ever move. Unmet demand costs M for the last month,
2M for the one before, and so on. A loop passes the dummies once, so it trades one month against at most one
other, and those prices serve the months strictly in order.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from core.exact import ZERO, places_of, scaled
from core.job import Job
from core.plan import Plan, name_key
from core.solver.margins import Bounds, Margins, Requests, down_to, up_to
from core.solver.tableau import CellList, is_textbook
from core.tariffs import Cell, Integers, integer_type, lines_of

Place = tuple[int, int]
"""A month's number, and a row or a column of its plan."""


@dataclass(frozen=True, eq=False, repr=False)
class Month:
    """One plan's figures, in millionths. Its warehouses keep what does not make a whole lot."""

    plan: Plan
    requests: Requests
    margins: Margins
    bounds: Bounds
    floor: list[int]
    """The least that each warehouse closes with: its reserve, and what falls short of a lot."""
    room: dict[int, int]
    """How much more than that it may close with, if there is a limit."""
    intake: dict[int, int]
    earlier: dict[int, Place]
    """For a row, the warehouse whose closing stock it opens with."""
    later: dict[int, Place] = field(default_factory=dict)

    def reserve(self, row: int) -> int:
        return down_to(self.requests.lot, self.floor[row])

    def wanting(self, wanted: list[int]) -> "Month":
        return replace(self, margins=self.margins._replace(wanted=wanted))

    @cached_property
    def most(self) -> list[int]:
        """What can be delivered to each destination, as far as its own rules go."""
        most, transit = list(self.margins.wanted), set(self.plan.transit.values())
        for column, limit in self.intake.items():
            if column not in transit:
                most[column] = min(most[column], limit)
        return most


def months_of(plans: Sequence[Plan], job: Job) -> list[Month]:
    """Linked by the warehouses' names. One that is absent from a month keeps its stock until it returns."""
    months: list[Month] = []
    last_seen: dict[str, Place] = {}
    for number, plan in enumerate(plans):
        job.check()
        requests = Requests.of(plan)
        lot, held, earlier = requests.lot, list(requests.stock), {}
        keys = [name_key(warehouse.name) for warehouse in plan.warehouses] if len(plans) > 1 else []
        for row, key in enumerate(keys):
            if key in last_seen:
                month, same = earlier[row] = last_seen.pop(key)
                months[month].later[same] = number, row
                held[row] += months[month].floor[same]
        last_seen |= {key: (number, row) for row, key in enumerate(keys)}
        floor = [up_to(lot, kept) + amount % lot for kept, amount in zip(requests.reserve, held, strict=True)]
        available = [amount - kept for amount, kept in zip(held, floor, strict=True)]
        room = {
            row: down_to(lot, scaled(warehouse.storage_limit) - floor[row])
            for row, warehouse in enumerate(plan.warehouses)
            if warehouse.storage_limit is not None
        }
        intake = {
            column: down_to(lot, scaled(destination.intake_limit))
            for column, destination in enumerate(plan.destinations)
            if destination.intake_limit is not None
        }
        margins = requests.unshared()._replace(available=available)
        months.append(Month(plan, requests, margins, Bounds.of(plan), floor, room, intake, earlier))
    return months


def as_typed(plan: Plan) -> Plan:
    """Without what an earlier solve carried into it."""
    if not any(warehouse.carried for warehouse in plan.warehouses):
        return plan
    return replace(plan, warehouses=tuple(replace(warehouse, carried=ZERO) for warehouse in plan.warehouses))


def kept_for_later(months: Sequence[Month], number: int) -> int:
    """What the later months' minimums and reserves need beyond their own stock, whatever the routes."""
    lacking = (sum(month.margins.required) - sum(month.margins.available) for month in months[number + 1 :])
    return max(accumulate(lacking, initial=0))


class Block(NamedTuple):
    """Where a month lies in the tableau. Its warehouses and destinations come first, in the plan's order."""

    rows: range
    columns: range
    own: dict[int, int]
    """For a transit place's row in the plan, the column of its own demand."""
    closing: dict[int, int]
    """For a row in the plan, the column of the stock that it keeps for a later month."""

    def cell(self, cell: Cell) -> Cell:
        return self.rows.start + cell[0], self.columns.start + cell[1]


class Network:
    def __init__(self, months: Sequence[Month], job: Job) -> None:
        self.months = months
        self.blocks = list(_blocks(months))
        self.dummy: Cell = self.blocks[-1].rows.stop, self.blocks[-1].columns.stop
        plans = [month.plan for month in months]
        self.places = max(map(cost_places, plans))
        """The decimals of every cost."""
        self._boundless = 1 + sum(map(_bulk, months))
        dearest = max(dearest_unit(plan, self.places) for plan in plans)
        self._big_m = 4 * (self.dummy[0] + 1) * (dearest + 1) + 1
        self._excess_price = (len(months) + 1) * self._big_m
        self._blocked = 8 * self._excess_price
        self._supply, self._demand = [0] * self.dummy[0], [0] * self.dummy[1]
        self._minimums: dict[Cell, int] = {}
        self._caps: dict[Cell, int] = {}
        self._shut_costs: dict[Cell, int] = {}
        self._pieces: list[tuple[Integers, Integers]] = []
        for number in range(len(months)):
            job.check()
            self._add_routes(number)
            self._add_warehouses(number)
            self._add_demand(number)
        self.tableau = self._finish()

    def reward(self, month: int) -> int:
        """The price of leaving a unit of that month's demand unmet."""
        return (len(self.months) - month) * self._big_m

    def closing_cell(self, month: int, row: int) -> Cell:
        block = self.blocks[month]
        return block.rows[row], block.closing.get(row, self.dummy[1])

    def opening_cell(self, month: int, row: int) -> Cell | None:
        earlier = self.months[month].earlier.get(row)
        return earlier and (self.blocks[month].rows[row], self.closing_cell(*earlier)[1])

    def month_of(self, cell: Cell) -> int:
        """That of its row, or in the dummy row that of its column."""
        if cell[0] < self.dummy[0]:
            return self._row_months[cell[0]]
        return next(n for n, b in enumerate(self.blocks) if min(cell[1], self.dummy[1] - 1) in b.columns)

    def costs_of(self, amounts: dict[Cell, int]) -> list[int]:
        """Each month's transport, handling and storage, as an amount times a cost."""
        costs = [0] * len(self.months)
        for cell, amount in amounts.items():
            if cell[0] < self.dummy[0]:
                costs[self._row_months[cell[0]]] += amount * self.price(cell)
        return costs

    def price(self, cell: Cell) -> int:
        """The cost of a cell outside the dummy row, even if a rule has shut it."""
        cost = self.tableau.cost_of(cell)
        return self._shut_costs.get(cell, 0) if cost == self._blocked else cost

    @cached_property
    def _row_months(self) -> list[int]:
        return [number for number, block in enumerate(self.blocks) for _ in block.rows]

    def _add(self, rows: Integers | int, columns: Integers | int, costs: Integers | list[int]) -> None:
        numbers = np.atleast_1d(rows * (self.dummy[1] + 1) + columns)
        self._pieces.append((numbers, np.asarray(costs, dtype=integer_type(self._blocked))))

    def _add_routes(self, number: int) -> None:
        plan, bounds, block = self.months[number].plan, self.months[number].bounds, self.blocks[number]
        rows, columns, costs = route_costs(plan, self.places, integer_type(self._blocked))
        self._add(rows + block.rows.start, columns + block.columns.start, costs)
        for cell, minimum in bounds.minimums.items():
            self._carry(block.cell(cell), minimum)
        rooms = dict(bounds.rooms)
        for itself in plan.transit.items():
            rooms.pop(itself, None)
        self._caps |= {block.cell(cell): room for cell, room in rooms.items()} if number else rooms

    def _add_warehouses(self, number: int) -> None:
        month, block = self.months[number], self.blocks[number]
        costs: dict[Cell, int] = {}
        for row, warehouse in enumerate(month.plan.warehouses):
            closing = self.closing_cell(number, row)
            costs[closing] = scaled(warehouse.storage_cost, self.places)
            self._supply[closing[0]] += month.requests.stock[row]
            if month.floor[row]:
                self._carry(closing, month.floor[row])
            if row in month.later:
                later, same = month.later[row]
                opening = self.blocks[later].rows[same], closing[1]
                costs[opening] = 0
                self._carry(opening, -month.floor[row] - month.room.get(row, self._boundless))
            elif row in month.room:
                self._caps[closing] = month.room[row]
        for row, column in month.plan.transit.items():
            costs[block.cell((row, column))] = 0
            self._carry(block.cell((row, column)), -month.intake.get(column, self._boundless))
        costs |= {(block.rows[row], column): 0 for row, column in block.own.items()}
        self._add(*lines_of(costs), list(costs.values()))

    def _add_demand(self, number: int) -> None:
        month, block = self.months[number], self.blocks[number]
        columns = list(block.columns[: len(month.most)])
        for row, column in month.plan.transit.items():
            columns[column] = block.own.get(row, -1)
        for column, most, least in zip(columns, month.most, month.margins.required, strict=True):
            if most:
                self._demand[column] += most
                if least:
                    self._caps[self.dummy[0], column] = most - least
        asking = np.array(columns)
        asking = asking[asking >= 0]
        self._add(self.dummy[0], asking, [self.reward(number)] * len(asking))

    def _carry(self, cell: Cell, amount: int) -> None:
        """Makes the cell carry that much beyond the engine's amount. A buffer is a negative amount."""
        self._minimums[cell] = amount
        self._supply[cell[0]] -= amount
        if cell[1] < self.dummy[1]:
            self._demand[cell[1]] -= amount

    def _finish(self) -> CellList:
        # Each dummy could take every real line's whole margin, so their corner is never empty.
        supply, demand = [*self._supply, sum(self._demand) + 1], [*self._demand, sum(self._supply) + 1]
        self._add(*self.dummy, [0])
        numbers, cost = (np.concatenate(arrays) for arrays in zip(*self._pieces, strict=True))
        self._pieces.clear()
        order = numbers.argsort(kind="stable")
        if shut := [cell for cell, cap in self._caps.items() if not cap]:
            rows, columns = lines_of(shut)
            is_shut = np.isin(numbers, rows * len(demand) + columns)
            cells = (divmod(number, len(demand)) for number in numbers[is_shut].tolist())
            self._shut_costs = dict(zip(cells, cost[is_shut].tolist(), strict=True))
            order = order[~is_shut[order]]
        textbook = is_textbook(month.plan for month in self.months)
        prices = self._big_m, self._excess_price, self._blocked
        return CellList(
            cost[order],
            supply,
            demand,
            self._minimums,
            textbook,
            *prices,
            2 * sum(supply),
            numbers[order],
            self._caps,
        )


def cost_places(plan: Plan) -> int:
    fees = (
        {w.storage_cost for w in plan.warehouses} | {d.handling_cost for d in plan.destinations}
        if plan.is_network
        else set()
    )
    return max([plan.tariffs.places, *map(places_of, fees)])


def dearest_unit(plan: Plan, places: int) -> int:
    """No cell's cost lies further from zero."""
    dearest: int = plan.tariffs.largest * 10 ** (places - plan.tariffs.places)
    if plan.is_network:
        dearest += scaled(max(destination.handling_cost for destination in plan.destinations), places)
        dearest += scaled(max(warehouse.storage_cost for warehouse in plan.warehouses), places)
    return dearest


def route_costs(plan: Plan, places: int, dtype: type) -> tuple[Integers, Integers, Integers]:
    """The row, the column, and the tariff plus handling of every route that exists."""
    rows, columns, counts = plan.tariffs.priced()
    costs: Integers = counts.astype(dtype) * (
        (-1 if plan.maximize else 1) * 10 ** (places - plan.tariffs.places)
    )
    if not plan.is_network:
        return rows, columns, costs
    costs += np.array([scaled(d.handling_cost, places) for d in plan.destinations], dtype=dtype)[columns]
    itself = np.array([plan.transit.get(row, -1) for row in range(plan.shape[0])])
    real = itself[rows] != columns
    return rows[real], columns[real], costs[real]


def _blocks(months: Sequence[Month]) -> Iterator[Block]:
    top = left = 0
    for month in months:
        rows, columns = month.plan.shape
        asking = [row for row, column in month.plan.transit.items() if month.most[column]]
        own = {row: column for column, row in enumerate(asking, start=left + columns)}
        closing = {row: column for column, row in enumerate(month.later, start=left + columns + len(own))}
        block = Block(
            range(top, top + rows), range(left, left + columns + len(own) + len(closing)), own, closing
        )
        yield block
        top, left = block.rows.stop, block.columns.stop


def _bulk(month: Month) -> int:
    """Every amount of the month added up, since no cell of a basis can carry more than all of them."""
    limits = month.bounds.minimums, month.bounds.maximums, month.room, month.intake
    lists = month.requests.stock, month.floor, month.most, *(limit.values() for limit in limits)
    return 2 * up_to(month.requests.lot, sum(map(sum, lists)))
