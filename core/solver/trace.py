"""The record of one solve: small steps from which any tableau along the way can be rebuilt."""

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from core.solver.tableau import Tableau
from core.tariffs import Cell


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


@dataclass(frozen=True)
class Trace:
    tableau: Tableau
    allocations: list[Allocation]
    moves: list[Move]
    moves_to_optimum: int
    """Any later moves go between plans of equal cost."""
    guarded: frozenset[int]
    """The moves chosen by Bland's rule to end a stall."""

    @property
    def textbook(self) -> bool:
        """Whether the entering cell was the most negative of all, not of a short list."""
        return self.tableau.textbook
