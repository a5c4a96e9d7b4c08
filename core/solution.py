"""The proven answer to a Plan. The screen, the workbook and the page all read this."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from core.exact import ZERO, difference, exactly, scaled, tidy, total
from core.frozen import frozen
from core.plan import Plan
from core.tariffs import Cell
from core.text import Text, join

if TYPE_CHECKING:
    from core.solver.trace import Trace


class Start(StrEnum):
    IAPC = "iapc"
    NORTHWEST = "northwest"
    LEAST_COST = "least-cost"
    VOGEL = "vogel"
    RUSSELL = "russell"
    TOCM_SUM = "tocm-sum"

    @property
    def label(self) -> Text:
        return {
            Start.IAPC: Text.of("IAPC"),
            Start.NORTHWEST: Text("Northwest corner", "Sudut barat laut"),
            Start.LEAST_COST: Text("Least cost", "Biaya terkecil"),
            Start.VOGEL: Text.of("Vogel"),
            Start.RUSSELL: Text.of("Russell"),
            Start.TOCM_SUM: Text.of("TOCM-SUM"),
        }[self]


class Status(StrEnum):
    OPTIMAL = "optimal"
    PARTIAL = "partial"
    INFEASIBLE = "infeasible"

    @property
    def label(self) -> Text:
        return {
            Status.OPTIMAL: Text("Proven optimal", "Terbukti optimal"),
            Status.PARTIAL: Text("Partial", "Sebagian"),
            Status.INFEASIBLE: Text("Rules conflict", "Aturan bertentangan"),
        }[self]


class Shipment(NamedTuple):
    row: int
    column: int
    quantity: Decimal
    tariff: Decimal
    cost: Decimal

    @property
    def cell(self) -> Cell:
        return self.row, self.column


class Remedy(NamedTuple):
    """What is attainable: the plan with one rule eased just enough, and a button's words for it."""

    label: Text
    plan: Plan


@frozen
class Conflict:
    """Rules that cannot all hold, with the rows, columns and routes to highlight."""

    message: Text
    missing: Decimal
    rows: tuple[int, ...] = ()
    columns: tuple[int, ...] = ()
    routes: tuple[Cell, ...] = ()
    remedies: tuple[Remedy, ...] = ()


@dataclass(frozen=True, eq=False)
class Solution:
    """An infeasible plan has conflicts, no shipments, no costs and no trace."""

    plan: Plan
    start: Start
    status: Status
    shipments: tuple[Shipment, ...] = ()
    """In reading order; never a dummy or a zero."""
    total_cost: Decimal | None = None
    """Transport, handling and storage."""
    initial_cost: Decimal | None = None
    """Of the first plan that obeys every rule: the start itself, unless it had to overfill a route."""
    conflicts: tuple[Conflict, ...] = ()
    stranded: Text | None = None
    """For a partial plan: who is cut off, and whose stock cannot leave."""
    cautions: tuple[Text, ...] = ()
    """What makes the stock carried into this month doubtful."""
    trace: Trace | None = field(default=None, repr=False)
    handling_cost: Decimal = ZERO
    storage_cost: Decimal = ZERO
    """When the tariffs are profits, this and the handling cost are negative."""
    served: Mapping[int, Decimal] = field(default_factory=dict)
    """By column, what each transit place hands over to its own demand."""
    together: bool = False
    """It is one month of several that were planned as one problem."""
    linked: bool = False
    """It opens with whatever the month before has left."""
    month: int = 0
    """Its place among the months planned together, which share one trace."""
    doubts: tuple[Text, ...] = ()
    """The unconfirmed points of other months, on which this one depends."""

    @property
    def transport_cost(self) -> Decimal | None:
        if self.total_cost is None:
            return None
        return difference(self.total_cost, total((self.handling_cost, self.storage_cost)))

    @property
    def unconfirmed(self) -> tuple[Text, ...]:
        """While there are any, the answer may be to another plan than the file's, and cannot be signed."""
        return tuple(dict.fromkeys((*(point.message for point in self.plan.unconfirmed), *self.doubts)))

    @property
    def verdict(self) -> Text:
        """The status as it is told to a person."""
        if self.unconfirmed and self.status is not Status.INFEASIBLE:
            return Text("Needs checking", "Perlu diperiksa")
        return self.status.label

    def trips(self, quantity: Decimal) -> int | None:
        """None without a truck size."""
        truck = self.plan.truck
        return None if truck is None else -(-scaled(quantity) // scaled(truck))

    def lots(self, quantity: Decimal) -> int | None:
        """How many whole lots it holds; None without a lot size."""
        return None if self.plan.lot is None else scaled(quantity) // scaled(self.plan.lot)

    @property
    def iterations(self) -> int:
        return len(self.trace.moves_in(self.month)) if self.trace else 0

    @property
    def reason(self) -> Text | None:
        """Why the plan is partial or infeasible."""
        return join(conflict.message for conflict in self.conflicts) if self.conflicts else self.stranded

    @cached_property
    def quantities(self) -> dict[Cell, Decimal]:
        return {(row, column): quantity for row, column, quantity, _, _ in self.shipments}

    @cached_property
    def sent(self) -> tuple[Decimal, ...]:
        return self._totals(axis=0)

    @cached_property
    def received(self) -> tuple[Decimal, ...]:
        """What arrives by route, whether it stays or not."""
        return self._totals(axis=1)

    @cached_property
    def delivered(self) -> tuple[Decimal, ...]:
        """What goes to each destination's own demand."""
        if not self.plan.transit:
            return self.received
        transit = set(self.plan.transit.values())
        return tuple(self.served.get(c, ZERO) if c in transit else n for c, n in enumerate(self.received))

    @cached_property
    def unused(self) -> tuple[Decimal, ...]:
        """What each warehouse has left, reserve included."""
        left = [difference(w.held, sent) for w, sent in zip(self.plan.warehouses, self.sent, strict=True)]
        for row, column in self.plan.transit.items():
            left[row] = difference(total((left[row], self.received[column])), self.delivered[column])
        return tuple(left)

    @cached_property
    def unmet(self) -> tuple[Decimal, ...]:
        """Against each destination's demand as typed, which whole lots may exceed."""
        pairs = zip(self.plan.destinations, self.delivered, strict=True)
        return tuple(max(ZERO, difference(destination.demand, amount)) for destination, amount in pairs)

    @cached_property
    def surplus(self) -> tuple[Decimal, ...]:
        """What rounding up to whole lots delivers beyond each destination's demand as typed."""
        pairs = zip(self.plan.destinations, self.delivered, strict=True)
        return tuple(max(ZERO, difference(amount, destination.demand)) for destination, amount in pairs)

    @cached_property
    def total_surplus(self) -> Decimal:
        return total(self.surplus)

    @cached_property
    def total_shipped(self) -> Decimal:
        """What reaches demand, so that nothing counts twice for passing through."""
        return total(self.delivered)

    @cached_property
    def total_unmet(self) -> Decimal:
        return total(self.unmet)

    @cached_property
    def total_unused(self) -> Decimal:
        return total(self.unused)

    def _totals(self, axis: int) -> tuple[Decimal, ...]:
        sums = [ZERO] * self.plan.shape[axis]
        with exactly():
            for shipment in self.shipments:
                sums[shipment.column if axis else shipment.row] += shipment.quantity
        return tuple(map(tidy, sums))
