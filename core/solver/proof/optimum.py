"""Proves that solutions obey every rule, serve their months in order, and then cost the least.

The evidence is a worth for a unit at every place in every month, and a reward for delivering one. Anything
that could carry more (a route, an intake, a closing stock, a delivery) must cost at least the worth that it
adds, and anything that could carry less at most that. No plan then has a lower cost less rewards.

Any other plan differs from this one by loops, and a loop changes the deliveries of two months at most. So
when each month's reward exceeds the next by more than any loop can cost, none serves the months better.
"""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from operator import gt, le, lt
from typing import NamedTuple

import numpy as np

from core.exact import ONE, ZERO, exactly
from core.job import Job
from core.plan import Plan, Shortage
from core.solution import Solution, Status
from core.solver.proof.rules import MILLIONTH, NO_END, Rules, require, successors
from core.tariffs import Cell, Integers, integer_type, lines_of, row_blocks


class Evidence(NamedTuple):
    """For one month. Worths and the reward are counts of the decimal place that `verify` is given."""

    shares: list[int]
    """The most that each destination may get, in millionths."""
    at_rows: Integers
    at_columns: Integers
    reward: int


def verify(solutions: Sequence[Solution], evidence: Sequence[Evidence], places: int, job: Job) -> None:
    """The solutions are one month's, or those of months planned together."""
    plans = [solution.plan for solution in solutions]
    with exactly():
        dearest = max(_dearest(plan) for plan in plans) * 10**places
        # Whatever costs anything touches a warehouse, and a loop meets each warehouse once.
        longest_loop = 2 * sum(plan.shape[0] for plan in plans) * dearest
        rewards = [*(month.reward for month in evidence), 0]
        require(all(now - later > longest_loop for now, later in pairwise(rewards)), "delivery comes first")

        following = successors(plans)
        opening = {place: solutions[month].unused[row] for (month, row), place in following.items()}
        for number, (solution, month) in enumerate(zip(solutions, evidence, strict=True)):
            job.check()
            for row, warehouse in enumerate(solution.plan.warehouses if number else ()):
                require(warehouse.carried == opening.get((number, row), ZERO), "months open as they closed")
            later = [following.get((number, row)) for row in range(solution.plan.shape[0])]
            kept_worth = [evidence[place[0]].at_rows.item(place[1]) if place else 0 for place in later]
            check = _Month(solution, month, places)
            check.costs()
            check.routes(int(dearest), job)
            check.warehouses(kept_worth)
            check.destinations()


def _dearest(plan: Plan) -> Decimal:
    dearest = Decimal(plan.tariffs.largest).scaleb(-plan.tariffs.places)
    if plan.is_network:
        dearest += max(each.handling_cost for each in plan.destinations)
        dearest += max(each.storage_cost for each in plan.warehouses)
    return dearest


def _balanced(can_rise: bool, can_fall: bool, net_cost: int | Decimal) -> bool:
    return not (can_rise and net_cost < 0) and not (can_fall and net_cost > 0)


class _Month:
    def __init__(self, solution: Solution, evidence: Evidence, places: int) -> None:
        self._solution, self._plan, self._evidence = solution, solution.plan, evidence
        self._rules, self._scale = Rules(solution.plan), 10**places
        self._sign = -1 if self._plan.maximize else 1

    def costs(self) -> None:
        solution, plan, tariffs = self._solution, self._plan, self._plan.tariffs
        require(len(solution.quantities) == len(solution.shipments), "each route is listed once")
        cells, factor, scale = lines_of(solution.quantities), plan.units.factor, 10**tariffs.places
        priced = not tariffs.missing[cells].any() and all(
            tariff * scale == count and quantity > 0 and cost == quantity * tariff * factor
            for (_, _, quantity, tariff, cost), count in zip(
                solution.shipments, tariffs.counts[cells].tolist(), strict=True
            )
        )
        require(
            priced and solution.quantities.keys().isdisjoint(plan.transit.items()),
            "each shipment is priced right",
        )
        if plan.lot:
            amounts = (*solution.quantities.values(), *solution.served.values())
            require(not any(amount % plan.lot for amount in amounts), "everything moves in whole lots")
        handling: Decimal | int = 0
        storage: Decimal | int = 0
        if plan.is_network:
            handling = sum(
                d.handling_cost * n for d, n in zip(plan.destinations, solution.received, strict=True)
            )
            storage = sum(w.storage_cost * n for w, n in zip(plan.warehouses, solution.unused, strict=True))
        fees = self._sign * factor * handling, self._sign * factor * storage
        require(
            (solution.handling_cost, solution.storage_cost) == fees, "handling and storage are priced right"
        )
        require(
            solution.total_cost == sum([line.cost for line in solution.shipments], sum(fees)),
            "the costs add up",
        )

    def routes(self, dearest: int, job: Job) -> None:
        plan, quantities, rules = self._plan, self._solution.quantities, self._rules
        at_most, at_least = set(plan.transit.items()), set()
        for cell, limit in plan.limits.items():
            if cell in quantities or limit.minimum or plan.lot or limit.maximum == ZERO:
                (least, most), quantity = rules.route(cell), quantities.get(cell, ZERO)
                require(quantity >= least, "each route meets its minimum")
                require(quantity <= most, "each route keeps to its maximum")
                if quantity == most:
                    at_most.add(cell)
                if quantity == least:
                    at_least.add(cell)

        worths = self._evidence.at_rows, self._evidence.at_columns
        dtype = integer_type(dearest + max(int(np.abs(worth).max()) for worth in worths))
        leaving: Integers = worths[0].astype(dtype)
        arriving: Integers = worths[1].astype(dtype)
        if plan.is_network:
            arriving -= np.array([int(d.handling_cost * self._scale) for d in plan.destinations], dtype=dtype)
        scale = self._sign * self._scale // 10**plan.tariffs.places
        require(scale, "the evidence is as fine as the tariffs")

        def costs(counts: Integers) -> Integers:
            return counts if scale == 1 else counts.astype(dtype) * scale

        def paying() -> Iterator[Cell]:
            if plan.tariffs.is_sparse:
                rows, columns, counts = plan.tariffs.priced()
                pays = costs(counts) + leaving[rows] < arriving[columns]
                yield from zip(rows[pays].tolist(), columns[pays].tolist(), strict=True)
                return
            for block in row_blocks(*plan.shape):
                job.check()
                pays = costs(plan.tariffs.counts[block]) + leaving[block, None] < arriving
                if (pays := pays & ~plan.tariffs.missing[block]).any():
                    yield from ((block.start + row, column) for row, column in np.argwhere(pays).tolist())

        require(at_most.issuperset(paying()), "no route would pay to use more")
        rows, columns = lines_of(quantities.keys() - at_least if at_least else quantities)
        losing = costs(plan.tariffs.counts[rows, columns]) + leaving[rows] > arriving[columns]
        require(not losing.any(), "no route would pay to use less")

    def warehouses(self, kept_worth: list[int]) -> None:
        rules = self._rules
        worths = self._evidence.at_rows.tolist()
        for warehouse, closing, now, kept in zip(
            self._plan.warehouses, self._solution.unused, worths, kept_worth, strict=True
        ):
            spare = closing - rules.up(warehouse.reserve)
            room = NO_END if warehouse.storage_limit is None else warehouse.storage_limit - closing
            require(spare >= 0, "no warehouse sends more than it may")
            require(room >= 0, "no warehouse holds more than it may")
            net_cost = warehouse.storage_cost * self._scale + now - kept
            require(_balanced(room >= rules.lot, spare >= rules.lot, net_cost), "the right stock is kept")

    def destinations(self) -> None:
        solution, plan, rules, evidence = self._solution, self._plan, self._rules, self._evidence
        wanted = [share * MILLIONTH for share in evidence.shares]
        stock = sum((rules.down(w.held) - rules.up(w.reserve) for w in plan.warehouses), ZERO)
        self._check_shares(wanted, stock)
        complete, optimal = (
            solution.total_shipped == min(stock, sum(wanted)),
            solution.status is Status.OPTIMAL,
        )
        # Months planned together may also be right to keep stock for a later minimum.
        require(complete == optimal or (optimal and solution.together), "the status is right")

        delivered, worth = solution.delivered, evidence.at_columns.copy()
        require(all(map(le, rules.least, delivered)), "each destination gets its minimum")
        require(all(map(le, delivered, wanted)), "no destination gets too much")
        short = np.fromiter(map(lt, delivered, wanted), dtype=bool)
        transit = {column: row for row, column in plan.transit.items()}
        for column, destination in enumerate(plan.destinations if plan.is_network else ()):
            arrived, most = solution.received[column], rules.down(destination.intake_limit)
            require(arrived <= most, "no place takes in more than it may")
            if column in transit:
                inside = evidence.at_rows.item(transit[column])
                require(
                    _balanced(arrived < most, arrived > 0, worth.item(column) - inside),
                    "transit is used right",
                )
                worth[column] = inside
            elif arrived == most:
                short[column] = False
        above = np.fromiter(map(gt, delivered, rules.least), dtype=bool)
        require(not (worth[short] < evidence.reward).any(), "no more can be delivered, nor more cheaply")
        require(not (worth[above] > evidence.reward).any(), "no delivery stands in the way of a better one")

    def _check_shares(self, wanted: list[Decimal], stock: Decimal) -> None:
        plan, demands, least = self._plan, self._rules.demands, self._rules.least
        is_plain = not plan.is_network and not self._solution.together
        if plan.shortage is Shortage.CHEAPEST or (stock >= sum(demands) if is_plain else wanted == demands):
            require(wanted == demands, "demands are as typed")
            return
        require(
            all(map(le, wanted, demands)) and (sum(wanted) == stock or not is_plain),
            "the shares divide the stock",
        )
        # One rate of service fits every share, to within rounding, bar those lifted to their minimum.
        grain, asking = plan.lot or ONE, [column for column, demand in enumerate(demands) if demand]
        rates = [(wanted[c] - grain) / demands[c] for c in asking if wanted[c] > least[c]]
        require(
            not rates or max(rates) <= min((wanted[c] + grain) / demands[c] for c in asking),
            "shares are fair",
        )
