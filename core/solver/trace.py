"""The record of one solve: small steps from which any tableau along the way can be rebuilt."""

from __future__ import annotations

from collections.abc import Sequence
from enum import IntEnum
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from core.frozen import frozen
from core.solver.network import Network
from core.solver.tableau import Tableau
from core.tariffs import Cell

if TYPE_CHECKING:
    from core.solver.basis import Basis


class Role(IntEnum):
    BASIC = 0
    FULL = 1
    """At its cap and outside the basis."""
    OVERFILLED = 2
    """Basic, though closed or at its cap, for want of any other cell. The excess is priced M."""


class Tie(IntEnum):
    """Which of IAPC's tests singled the cell out."""

    COST = 0
    ALLOCATION = 1
    REMAINING = 2
    ORDER = 3
    NEW_CHAIN = 4
    """No test: it begins a chain along a list of routes."""


class Allocation(NamedTuple):
    cell: Cell
    amount: int
    role: Role
    lines: tuple[int, ...] = ()
    """The rows and columns, as nodes, that were searched for it."""
    score: int | None = None
    """The figure by which the start chose: a Tie, a penalty, a pointer or a delta. None for a filler."""


class Move(NamedTuple):
    entering: Cell
    rising: bool
    """False when the entering cell comes down from its cap."""
    rate: int
    """The entering cell's index: the change in cost for each unit moved."""
    amount: int
    leaving: Cell
    """The entering cell itself when its own bound ends the move."""
    leaves_full: bool


@frozen
class Trace:
    basis: Basis
    """The last one, which no longer changes."""
    allocations: list[Allocation]
    moves: list[Move]
    moves_to_optimum: int
    """Any later moves go between plans of equal cost."""
    guarded: frozenset[int]
    """The moves chosen by Bland's rule to end a stall."""
    network: Network | None = None
    """What the tableau stands for, unless it is one plain plan's grid."""

    @property
    def tableau(self) -> Tableau:
        return self.basis.tableau

    @cached_property
    def first_lawful(self) -> int:
        """After this many moves no excess is left and no more is delivered, so only the cost still falls."""
        half, moves = self.tableau.big_m // 2, self.moves
        return next(
            (n + 1 for n in reversed(range(len(moves))) if moves[n].amount and moves[n].rate < -half), 0
        )

    def moves_in(self, month: int) -> Sequence[int]:
        """The numbers of the moves whose entering cell is that month's."""
        return self._by_month[month]

    @cached_property
    def _by_month(self) -> Sequence[Sequence[int]]:
        if self.network is None or len(self.network.months) == 1:
            return [range(len(self.moves))]
        by_month: list[list[int]] = [[] for _ in self.network.months]
        for number, move in enumerate(self.moves):
            by_month[self.network.month_of(move.entering)].append(number)
        return by_month

    @property
    def textbook(self) -> bool:
        """Whether the entering cell was the most negative of all, not of a short list."""
        return self.tableau.textbook
