"""The proven answer to a Plan. The screen, the workbook and the page all read this."""

from __future__ import annotations

from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from core.exact import ZERO, difference, exactly, tidy, total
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


@dataclass(frozen=True)
class Conflict:
    """Rules that cannot all hold, with the rows, columns and routes to highlight."""

    message: Text
    missing: Decimal
    rows: tuple[int, ...] = ()
    columns: tuple[int, ...] = ()
    routes: tuple[Cell, ...] = ()


@dataclass(frozen=True, eq=False)
class Solution:
    """An infeasible plan has conflicts, no shipments, no costs and no trace."""

    plan: Plan
    start: Start
    status: Status
    shipments: tuple[Shipment, ...] = ()
    """In reading order; never a dummy or a zero."""
    total_cost: Decimal | None = None
    initial_cost: Decimal | None = None
    """Of the first plan that obeys every rule: the start itself, unless it had to overfill a route."""
    conflicts: tuple[Conflict, ...] = ()
    stranded: Text | None = None
    """For a partial plan: who is cut off, and whose stock cannot leave."""
    cautions: tuple[Text, ...] = ()
    """What makes the stock carried into this month doubtful."""
    trace: Trace | None = field(default=None, repr=False)

    @property
    def iterations(self) -> int:
        return len(self.trace.moves) if self.trace else 0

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
        return self._totals(axis=1)

    @cached_property
    def unused(self) -> tuple[Decimal, ...]:
        """What each warehouse has left, reserve included."""
        return tuple(
            difference(w.held, sent) for w, sent in zip(self.plan.warehouses, self.sent, strict=True)
        )

    @cached_property
    def unmet(self) -> tuple[Decimal, ...]:
        """Against each destination's demand as typed."""
        pairs = zip(self.plan.destinations, self.received, strict=True)
        return tuple(difference(destination.demand, received) for destination, received in pairs)

    @cached_property
    def total_shipped(self) -> Decimal:
        return total(self.sent)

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
