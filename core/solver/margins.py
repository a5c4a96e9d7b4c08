"""Turns the rules on warehouses and destinations into plain amounts, in millionths."""

from dataclasses import dataclass

from core.exact import PLACES, scaled
from core.plan import Plan, Shortage

_HUNDRED_PERCENT = 100 * 10**PLACES


@dataclass(frozen=True)
class Margins:
    available: list[int]
    """What each warehouse may send: stock less reserve."""
    wanted: list[int]
    """The most each destination receives: its demand, or its share of a shortage."""
    required: list[int]
    """The least each destination receives, by minimum service and route minimums."""


@dataclass(frozen=True)
class Requests:
    """The plan's own figures, from which its margins follow."""

    stock: list[int]
    reserve: list[int]
    demand: list[int]
    service: list[int]
    promised_from: list[int]
    """Route minimums, added up by warehouse."""
    promised_to: list[int]
    proportional: bool

    @classmethod
    def of(cls, plan: Plan) -> "Requests":
        rows, columns = plan.shape
        promised_from, promised_to = [0] * rows, [0] * columns
        for (row, column), limit in plan.limits.items():
            if limit.minimum:
                promised_from[row] += scaled(limit.minimum)
                promised_to[column] += scaled(limit.minimum)
        return cls(
            [scaled(warehouse.held) for warehouse in plan.warehouses],
            [scaled(warehouse.reserve) for warehouse in plan.warehouses],
            [scaled(destination.demand) for destination in plan.destinations],
            [scaled(plan.service_for(column)) for column in range(columns)],
            promised_from,
            promised_to,
            plan.shortage is Shortage.PROPORTIONAL,
        )

    def margins(self) -> Margins:
        available = [stock - reserve for stock, reserve in zip(self.stock, self.reserve, strict=True)]
        required = [
            max(promised, -(-demand * service // _HUNDRED_PERCENT))
            for demand, service, promised in zip(self.demand, self.service, self.promised_to, strict=True)
        ]
        wanted = self.demand
        attainable = all(least <= most for least, most in zip(required, wanted, strict=True))
        if self.proportional and attainable and sum(required) <= sum(available) < sum(wanted):
            typed = _grain([*self.stock, *self.reserve, *self.demand])
            wanted = _shares(sum(available), self.demand, required, typed)
        return Margins(available, wanted, required)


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
    grain = min(grain, _grain([stock]))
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
