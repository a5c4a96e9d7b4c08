"""Estimates what a unit of stock is worth at each warehouse of a large network, to guide start and moves.

Every destination buys where tariff plus worth is least, and the worth rises where more is bought than there
is. Stock that is kept, or sent to a transit place, follows the difference in worth by degrees. A few hundred
such rounds on whole arrays save nine moves in ten.

Nothing here decides the answer: a poor estimate costs only moves. It uses only floating-point operations
that round alike on every processor, so the same plan gets the same shipments everywhere.
"""

import math
from collections.abc import Sequence

import numpy as np

from core.job import Job
from core.solver.network import Network
from core.tariffs import Floats, Integers, lines_of
from core.text import Text

_ACTIVITY = Text("Estimating where stock is scarce", "Menaksir di mana stok langka")
_SHORTEST, _LONGEST = 10, 50
_MOST_STRETCHES = 20
_COOLING = 2
"""Stretches at the end, over which the step shrinks to nothing."""
_STEP = 0.25
_FRICTION = 1.5
"""Spread over a stretch, the part of its speed that a worth loses."""
_SETTLING = 0.02
"""How far a kept or passing amount, and a node's stiffness, move in one round."""
_CHOICES = 10
"""Between two looks at all its routes, a destination chooses among its best few."""

# Money is counted in gaps: the usual difference between a destination's two cheapest routes.
_SETTLED = 0.2
_DRIFT = 10
"""Worths that have moved this far apart call for another look."""
_NEAR = 16
"""A route that is dearer than the best by more than this is not among the choices."""
_SHORTAGE = 100
"""What stands in for M."""
_FAR = 1 << 24
_FINE = 1024
_BITS = 20
_MASK = (1 << _BITS) - 1
"""A price, in `_FINE` parts of a gap and within `_FAR`, is packed above a number of this many bits."""


def estimate(network: Network, job: Job) -> Floats:
    """Each cell's cost beyond its column's best choice, in gaps. The best is below zero by its lead."""
    search = _Search(network, job)
    before, last_move = search.stretch([1] * search.length), np.inf
    for _ in range(_MOST_STRETCHES):
        now = search.stretch([1] * search.length)
        # Worths that all rise or fall alike have settled.
        if (move := _middle(np.abs(now - before - _middle(now - before)))) < _SETTLED:
            break
        if move > last_move:
            search.step /= 2  # They are swinging.
        before, last_move = now, move
    cooling = _COOLING * search.length
    search.stretch([1 - done / cooling for done in range(cooling)])
    return search.market.extras(search.worth)


class _Search:
    def __init__(self, network: Network, job: Job) -> None:
        self._job, self._outside, (rows, columns) = job, network.dummy[0], network.dummy
        self.market = _Market(network, job)
        self.length = min(max(rows // 6, _SHORTEST), _LONGEST)
        """Of a stretch of rounds. A small network settles sooner."""
        # With few destinations to a warehouse, each one that changes sides is a jolt.
        self.step = _STEP * min(1, math.sqrt(columns / rows) / 4)
        self.worth = self._seen = self.market.opening_worth()
        self._speed = np.zeros_like(self.worth)
        self.market.buyers.look(self.worth)
        self.market.keep_surplus(self.worth)

    def stretch(self, warmths: Sequence[float]) -> Floats:
        """One round for each warmth, which shortens the step and adds friction. Returns the mean worth."""
        total, speed, buyers = np.zeros_like(self.worth), self._speed, self.market.buyers
        for done, warmth in enumerate(warmths):
            self._job.report(_ACTIVITY)
            if buyers.is_narrowed and done % 10 == 0 and np.ptp(self.worth - self._seen) > _DRIFT:
                self._seen = self.worth
                buyers.look(self.worth)
            speed *= 1 - _FRICTION / self.length - (1 - warmth) / 10
            speed += self.market.pressure(self.worth + speed) * (self.step * warmth * warmth)
            speed[self._outside] = 0
            self.worth = (self.worth + speed).clip(-_FAR, _FAR)
            total += self.worth
        return total / len(warmths)


class _Buyers:
    """The columns of demand, each with its offers side by side."""

    def __init__(self, network: Network, places: Integers, caps: Floats) -> None:
        tableau, (tails, heads) = network.tableau, network.tableau.ends
        self.places = places = places[heads[places].argsort(kind="stable")]
        self._firsts = np.flatnonzero(np.diff(heads[places], prepend=-1))
        self._counts = np.diff(self._firsts, append=len(places))
        widest = self._counts.max(initial=1)
        self._width, self.is_narrowed = min(widest, _CHOICES), widest > _CHOICES
        self._keys = ((np.arange(len(self._firsts)) << 2 * _BITS) - self._firsts).repeat(self._counts)
        self._keys += np.arange(len(places))
        self._sellers, self.columns = tails[places], heads[places[self._firsts]] - tableau.rows
        self.demand = np.array(tableau.demand, dtype=float)[self.columns]
        optional, unmet = np.zeros(tableau.columns), tails == network.dummy[0]
        optional[heads[unmet] - tableau.rows] = caps[unmet]
        self._required = np.maximum(self.demand - optional[self.columns], 0)
        # A small, even scatter parts routes of equal cost.
        prices = tableau.cost[places].astype(float) + (places * 40503 % 65536) / 2**17
        beyond = self._beyond_least(prices)
        leads = np.minimum.reduceat(np.where(beyond, beyond, np.inf), self._firsts)
        self.gap = _middle(leads[leads < np.inf]) or 1
        self._prices = np.clip(prices / self.gap, -_FAR, _FAR)
        self.ceiling = np.full(len(leads), _middle(np.minimum.reduceat(self._prices, self._firsts)))
        """Above this price only the minimum is bought."""

    def look(self, worth: Floats) -> None:
        offers = self._cheapest(self._prices + worth[self._sellers], self._width)
        self._choices = self._sellers[offers]
        self._packed_prices, self._packed_ceiling = _packed(self._prices[offers]), _packed(self.ceiling)

    def bought(self, worth: Floats) -> Floats:
        """From each node. A price is packed with its seller, so that one minimum finds both."""
        offers = (_packed(worth) + np.arange(len(worth))).take(self._choices, mode="wrap")
        offers += self._packed_prices
        best = offers.min(axis=0)
        amounts = np.where(best < self._packed_ceiling, self.demand, self._required)
        return np.bincount(best & _MASK, amounts, len(worth)).astype(float)

    def extras(self, worth: Floats) -> tuple[Floats, Floats]:
        """Of each offer, and of leaving each buyer short."""
        prices = self._prices + worth[self._sellers]
        offers = self._cheapest(prices, 2)
        best, second = prices[offers[0]], np.where(offers[0] != offers[1], prices[offers[1]], np.inf)
        extras: Floats = prices - np.minimum(best, self.ceiling).repeat(self._counts)
        lead = np.minimum(second, np.where(self._required, np.inf, self.ceiling)) - best
        extras[offers[0]] = -lead
        return extras, np.maximum(self.ceiling - best, 0)

    def _beyond_least(self, prices: Floats) -> Floats:
        beyond: Floats = prices - np.minimum.reduceat(prices, self._firsts).repeat(self._counts)
        return beyond

    def _cheapest(self, prices: Floats, count: int) -> Integers:
        """Each buyer's few best offers, its last repeated if it has too few, by one sort of packed keys."""
        beyond = self._beyond_least(prices)
        near = (beyond < _NEAR).nonzero()[0] if self.is_narrowed else slice(None)
        keys = (np.minimum(beyond[near] * _FINE, _MASK).astype(np.int64) << _BITS) + self._keys[near]
        keys.sort()
        firsts = keys.searchsorted(self._keys[self._firsts])
        ranks = np.minimum(np.arange(count)[:, None], np.diff(firsts, append=len(keys)) - 1)
        offers: Integers = self._firsts + (keys[firsts + ranks] & _MASK)
        return offers


class _Market:
    """Its nodes are the rows, then each transit place's intake. The dummy row takes what is left over."""

    def __init__(self, network: Network, job: Job) -> None:
        self._network, tableau, outside = network, network.tableau, network.dummy[0]
        (tails, heads), supply = tableau.ends, [*tableau.supply[:-1], 0]
        node_of, room = np.full(tableau.columns, -1), np.full(tableau.columns, np.inf)
        node_of[-1] = outside
        buffers, intakes = [], []
        for number, (month, block) in enumerate(zip(network.months, network.blocks, strict=True)):
            for row, column in map(block.cell, month.plan.transit.items()):
                node_of[column] = len(supply)
                supply.append(0)
                intakes.append((row, column))
            for row, column in filter(None, (network.opening_cell(number, row) for row in month.earlier)):
                node_of[column], room[column] = row, tableau.demand[column]
                buffers.append((row, column))
        for row, column in (*buffers, *intakes):
            supply[row] -= tableau.demand[column]
        self.supply = np.array(supply, dtype=float)

        caps, capped = np.full(len(tails), np.inf), {cell: cap for cell, cap in tableau.caps.items() if cap}
        caps[tableau.places(*lines_of(capped))] = list(capped.values())
        columns, real = heads - tableau.rows, tails != outside
        real[tableau.places(*lines_of((*buffers, *intakes)))] = False
        job.check()
        self.buyers = _Buyers(network, (real & (node_of[columns] < 0)).nonzero()[0], caps)
        self._load = max(sum(self.buyers.demand.tolist()), 1) / outside

        job.check()
        self._moved = moved = (real & (node_of[columns] >= 0)).nonzero()[0]
        self._inside, entrances = lines_of(intakes)
        self._from = np.append(tails[moved], node_of[entrances])
        self._to = np.append(node_of[columns[moved]], self._inside)
        limits = np.array([tableau.demand[column] for _, column in intakes], dtype=float)
        self._room = np.append(np.minimum(caps[moved], room[columns[moved]]), limits)
        fees = np.clip(tableau.cost[moved].astype(float) / self.buyers.gap, -_FAR, _FAR)
        ways = np.bincount(np.append(self._from, self._to), minlength=len(supply))
        self._stiffness = self._load * (1.0 + np.minimum(ways, 2))
        self._fees, self._flows = np.append(fees, np.zeros(len(intakes))), np.zeros(len(self._from))

    def opening_worth(self) -> Floats:
        """A month that is short of stock, and those before it, begin at a worth at which demand gives way."""
        network, stock, short = self._network, 0, []
        for month in network.months:
            stock += sum(month.margins.available) - sum(month.most)
            short.append(stock < 0)
            stock = max(stock, 0)
        level, worth, ceiling = 0, np.zeros(len(self.supply)), np.zeros(network.tableau.columns)
        for block, is_short in zip(network.blocks[::-1], short[::-1], strict=True):
            ceiling[block.columns.start : block.columns.stop] = level + _SHORTAGE
            level += _SHORTAGE * is_short
            worth[block.rows.start : block.rows.stop] = level
        self.buyers.ceiling += ceiling[self.buyers.columns]
        worth[network.tableau.rows :] = worth[self._inside]
        return worth

    def keep_surplus(self, worth: Floats) -> None:
        """To begin with, each warehouse keeps what is not bought from it, month after month."""
        keeping = (self._from < self._network.dummy[0]) & (self._to <= self._network.dummy[0])
        surplus = self.supply - self.buyers.bought(worth)
        for _ in self._network.months:
            arriving = np.bincount(self._to, self._flows, len(worth))
            self._flows = np.clip((surplus + arriving)[self._from], 0, self._room) * keeping
        # Part of that is what other warehouses lack.
        left = sum(self._flows[self._to == self._network.dummy[0]].tolist())
        self._flows *= min(max(sum(surplus.tolist()), 0) / max(left, 1), 1)

    def pressure(self, worth: Floats) -> Floats:
        """About how far each worth must rise for its node alone to balance."""
        nodes, load, bought = len(worth), self._load, self.buyers.bought(worth)
        wish = self._flows + load * (worth[self._to] - worth[self._from] - self._fees)
        flows = np.clip(wish, 0, self._room)
        self._flows += _SETTLING * (flows - self._flows)
        lacking = (
            bought - self.supply + np.bincount(self._from, flows, nodes) - np.bincount(self._to, flows, nodes)
        )
        yielding = np.abs(wish - flows) < load
        ways = np.bincount(self._from, yielding, nodes) + np.bincount(self._to, yielding, nodes)
        # A stiffness that swung with the purchases would bias their mean.
        stiffness = load * (0.8 + ways) + bought * 0.2
        self._stiffness += _SETTLING * (stiffness - self._stiffness)
        pressure: Floats = lacking / self._stiffness
        return pressure

    def extras(self, worth: Floats) -> Floats:
        tableau, (tails, heads) = self._network.tableau, self._network.tableau.ends
        extras, shortfall = np.zeros(len(tails)), np.zeros(tableau.columns)
        extras[self.buyers.places], shortfall[self.buyers.columns] = self.buyers.extras(worth)
        unmet = tails == self._network.dummy[0]
        extras[unmet] = shortfall[heads[unmet] - tableau.rows]
        extras[self._moved] = np.abs(self._fees + worth[self._from] - worth[self._to])[: len(self._moved)]
        return extras


def _packed(prices: Floats) -> Integers:
    packed: Integers = (prices.clip(-_FAR, _FAR) * _FINE).astype(np.int64) << _BITS
    return packed


def _middle(values: Floats) -> float:
    return float(np.partition(values, len(values) // 2)[len(values) // 2]) if len(values) else 0.0
