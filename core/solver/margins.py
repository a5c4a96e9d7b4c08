"""Turns a plan's rules into plain amounts, in millionths and in whole lots."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from core.exact import PLACES, scaled
from core.plan import Plan, Shortage
from core.tariffs import Cell

HUNDRED_PERCENT = 100 * 10**PLACES


def lot_of(plan: Plan) -> int:
    """A plan without lots moves in millionths."""
    return scaled(plan.lot) if plan.lot else 1


def down_to(lot: int, amount: int) -> int:
    return amount - amount % lot


def up_to(lot: int, amount: int) -> int:
    return amount + -amount % lot


@dataclass(frozen=True, eq=False, repr=False)
class Bounds:
    """A plan's route limits."""

    minimums: dict[Cell, int]
    maximums: dict[Cell, int]

    @classmethod
    def of(cls, plan: Plan) -> "Bounds":
        lot, limits = lot_of(plan), plan.limits.items()
        return cls(
            {cell: up_to(lot, scaled(limit.minimum)) for cell, limit in limits if limit.minimum},
            {c: down_to(lot, scaled(limit.maximum)) for c, limit in limits if limit.maximum is not None},
        )

    @cached_property
    def rooms(self) -> dict[Cell, int]:
        """What each capped route may carry beyond its minimum."""
        lowered = {c: self.maximums[c] - least for c, least in self.minimums.items() if c in self.maximums}
        return self.maximums | lowered


class Margins(NamedTuple):
    available: list[int]
    """What each warehouse may send: stock less reserve."""
    wanted: list[int]
    """The most each destination receives: its demand, or its share of a shortage."""
    required: list[int]
    """The least each destination receives, by minimum service and route minimums."""


class Requests(NamedTuple):
    """The plan's own figures, from which its margins follow."""

    stock: list[int]
    reserve: list[int]
    demand: list[int]
    service: list[int]
    promised_from: list[int]
    """Route minimums, added up by warehouse."""
    promised_to: list[int]
    """The same by destination, but for transit places, which can send it on."""
    proportional: bool
    lot: int

    @classmethod
    def of(cls, plan: Plan) -> "Requests":
        (rows, columns), lot = plan.shape, lot_of(plan)
        promised_from, promised_to = [0] * rows, [0] * columns
        for (row, column), limit in plan.limits.items():
            if limit.minimum:
                promised_from[row] += up_to(lot, scaled(limit.minimum))
                promised_to[column] += up_to(lot, scaled(limit.minimum))
        for column in plan.transit.values():
            promised_to[column] = 0
        everywhere = scaled(plan.min_service)
        return cls(
            [scaled(warehouse.held) for warehouse in plan.warehouses],
            [scaled(warehouse.reserve) for warehouse in plan.warehouses],
            [scaled(destination.demand) for destination in plan.destinations],
            [
                max(everywhere, scaled(d.min_service)) if d.min_service else everywhere
                for d in plan.destinations
            ],
            promised_from,
            promised_to,
            plan.shortage is Shortage.PROPORTIONAL,
            lot,
        )

    def served(self, column: int) -> int:
        """What the minimum service asks for."""
        return up_to(self.lot, -(-self.demand[column] * self.service[column] // HUNDRED_PERCENT))

    def unshared(self) -> Margins:
        lot, required = self.lot, self.promised_to
        if any(self.service):
            required = [max(promised, self.served(column)) for column, promised in enumerate(required)]
        return Margins(
            [
                down_to(lot, held) - up_to(lot, kept)
                for held, kept in zip(self.stock, self.reserve, strict=True)
            ],
            self.demand if lot == 1 else [up_to(lot, amount) for amount in self.demand],
            required,
        )

    def margins(self) -> Margins:
        margins = self.unshared()
        return Margins(margins.available, self.shares(margins, sum(margins.available)), margins.required)

    def shares(self, unshared: Margins, amount: int) -> list[int]:
        """What each destination may have of the amount: its demand, unless a shortage is shared."""
        wanted, required = unshared.wanted, unshared.required
        if not self.proportional or not sum(required) <= amount < sum(wanted):
            return wanted
        if any(least > most for least, most in zip(required, wanted, strict=True)):
            return wanted
        return _shares(amount, wanted, required, self.grain)

    @property
    def grain(self) -> int:
        """A lot, or else one unit of the last decimal that was typed."""
        return self.lot if self.lot > 1 else _grain([*self.stock, *self.reserve, *self.demand])


def _grain(amounts: list[int]) -> int:
    """One unit of the last decimal place that any of the amounts uses."""
    grain: int = 10**PLACES
    for amount in amounts:
        while amount % grain:
            grain //= 10
    return grain


def _shares(stock: int, demand: list[int], required: list[int], grain: int) -> list[int]:
    """Stock in proportion to demand. One whose minimum exceeds its share takes that; the rest share on."""
    shares = list(required)
    sharing = [column for column, amount in enumerate(demand) if amount]
    while True:
        weight = sum(demand[column] for column in sharing)
        lifted = {column for column in sharing if required[column] * weight > demand[column] * stock}
        if not lifted:
            break
        stock -= sum(required[column] for column in lifted)
        sharing = [column for column in sharing if column not in lifted]
    if stock % grain:
        grain = _grain([stock])
    while True:
        parts = _largest_remainder(stock // grain, [demand[column] for column in sharing])
        for column, part in zip(sharing, parts, strict=True):
            shares[column] = part * grain
        if all(shares[column] >= required[column] for column in sharing):
            return shares
        grain //= 10  # Rounding down broke a minimum, so keep one more decimal.


def _largest_remainder(count: int, weights: list[int]) -> list[int]:
    whole = sum(weights)
    parts = [count * weight // whole for weight in weights]
    by_remainder = sorted(range(len(weights)), key=lambda place: -(count * weights[place] % whole))
    for place in by_remainder[: count - sum(parts)]:
        parts[place] += 1
    return parts
