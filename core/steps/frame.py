"""The tableau at one step."""

from dataclasses import dataclass, field
from decimal import Decimal
from enum import Enum, auto
from typing import NamedTuple

from core.exact import quotient
from core.solver.basis import Basis
from core.solver.starts.iapc import Penalties
from core.steps import narration
from core.steps.layout import Layout
from core.steps.loop import Loop, Price, trace_loop
from core.steps.why_not import NOTHING_TO_GAIN, why_not
from core.tariffs import Cell
from core.text import Text

_PENALTY_PLACES = 2


class Stage(Enum):
    PENALTIES = auto()
    ALLOCATION = auto()
    MOVE = auto()
    """Shows the tableau before the move, with its loop."""
    RESULT = auto()


class Marks(NamedTuple):
    alpha: Decimal
    beta: Decimal
    mu: Decimal


@dataclass(frozen=True, eq=False, repr=False)
class Frame:
    layout: Layout
    stage: Stage
    title: Text
    sentence: Text
    amounts: dict[Cell, Decimal]
    """Dummy cells included. A zero is an epsilon."""
    cost: Decimal | None = None
    """None until the start is complete, and while a route is overfilled."""
    chosen: Cell | None = None
    loop: Loop | None = None
    overfilled: frozenset[Cell] = frozenset()
    remaining: list[Decimal] | None = None
    """During the start: what each row, then each column, still has to place."""
    struck: frozenset[int] = frozenset()
    """Rows, and columns counted on from the rows."""
    penalties: Penalties | None = field(default=None, repr=False)
    basis: Basis | None = field(default=None, repr=False)

    def is_struck(self, cell: Cell) -> bool:
        return cell[0] in self.struck or self.layout.shape[0] + cell[1] in self.struck

    def marks(self, cell: Cell) -> Marks | None:
        """IAPC's figures for an open cell."""
        layout = self.layout
        if self.penalties is None or not layout.is_ranked(cell):
            return None
        cost, least = layout.tableau.cost_of(layout.behind(cell)[0]), self.penalties.least
        alpha, beta = cost - least.item(cell[0]), cost - least.item(layout.shape[0] + cell[1])
        return Marks(*map(layout.as_tariff, (alpha, beta, abs(alpha - beta))))

    def penalty(self, line: int) -> Decimal | None:
        """IAPC's penalty of a row, or of a column counted on from the rows, rounded for showing."""
        return None if self.penalties is None else penalty_of(self.layout, self.penalties, line)

    def index(self, cell: Cell) -> Price | None:
        """None for a basic, closed or locked cell, and before the start is complete."""
        basis, inner = self.basis, self._entering(cell)
        if basis is None or inner is None:
            return None
        tableau, potential = basis.tableau, basis.potential
        count = tableau.cost_of(inner) - potential.item(inner[0]) + potential.item(tableau.rows + inner[1])
        return Price.of(self.layout, -count if inner in basis.full else count)

    def is_full(self, cell: Cell) -> bool:
        """At its maximum, and outside the basis."""
        return self.basis is not None and self._entering(cell) in self.basis.full

    def loop_of(self, cell: Cell) -> Loop | None:
        if self.loop and cell == self.loop.corners[0]:
            return self.loop
        inner = self._entering(cell)
        return trace_loop(self.layout, self.basis, inner) if self.basis and inner else None

    def explain(self, cell: Cell) -> tuple[Text, Loop | None] | None:
        """What to say and draw when the user picks this cell; None if it simply carries a shipment."""
        layout = self.layout
        if loop := self.loop_of(cell):
            plainly = self.stage is Stage.RESULT and layout.is_route(cell)
            return why_not(layout, loop) if plainly else narration.trial(layout, loop), loop
        if layout.is_fixed(cell):
            return narration.fixed(layout, cell), None
        if self.stage is Stage.RESULT and layout.is_route(cell) and not self.amounts.get(cell):
            return NOTHING_TO_GAIN, None
        return None if self.basis or cell in self.amounts else (narration.NO_LOOP_YET, None)

    def _entering(self, cell: Cell) -> Cell | None:
        """The inner cell that a move from this one would bring into the basis."""
        basis, tableau = self.basis, self.layout.tableau
        free = (c for c in self.layout.behind(cell) if basis and tableau.cap_of(c) and not basis.is_basic(c))
        return next(free, None)


def penalty_of(layout: Layout, penalties: Penalties, line: int) -> Decimal | None:
    if not penalties.counts[line]:
        return None
    places = max(_PENALTY_PLACES, layout.places)
    return quotient(layout.as_tariff(penalties.sums[line]), Decimal(penalties.counts[line]), places)
