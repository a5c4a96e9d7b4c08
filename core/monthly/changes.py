"""What new figures would change, and what the planner has said about it."""

from collections.abc import Mapping
from dataclasses import field
from decimal import Decimal
from enum import Enum, IntEnum, auto
from typing import NamedTuple

from core.frozen import frozen
from core.monthly.figures import Side
from core.plan import Book, Plan
from core.text import Text
from core.units import Mass
from core.workbook.reading import Figure, Figures


class Stranger(Enum):
    """What becomes of a name that is none of the plan's places."""

    ADD = auto()
    LEAVE_OUT = auto()


class Absent(Enum):
    """What becomes of a place that the new list lacks."""

    ZERO = auto()
    """It keeps its tariffs, for the month in which it returns."""
    KEEP = auto()
    REMOVE = auto()


@frozen
class Answers:
    """Empty, it stands for what Salur proposes."""

    as_new_month: bool | None = None
    month_name: str | None = None
    partners: Mapping[tuple[Side, str], str | Stranger] = field(default_factory=dict)
    """By a name as the new figures have it."""
    absent: Mapping[tuple[Side, str], Absent] = field(default_factory=dict)
    stand_in: frozenset[Figure] = frozenset()
    """Stock or demand that may be taken from the month before."""
    unit: Mass | None = None
    """Of amounts that state none."""
    grid_is_actual: bool = False
    """A pasted grid that does not say what it is holds Realisasi, not tariffs."""


class Mark(IntEnum):
    """In the order in which they need the planner's eye."""

    DOUBTFUL = auto()
    NEW = auto()
    GONE = auto()
    FAR = auto()
    PLAIN = auto()


class Line(NamedTuple):
    """One place or route, with its figure before and after."""

    mark: Mark
    figure: Figure
    place: str
    written: str
    """The name as the new figures have it."""
    before: Decimal | None
    after: Decimal | None
    side: Side | None = None
    choice: str | Stranger | Absent | None = None
    """How a doubtful, new or absent place is being treated."""


@frozen
class Change:
    """One month of one commodity."""

    base: Plan
    plan: Plan
    figures: Figures
    is_new: bool
    given: frozenset[Figure]
    lines: tuple[Line, ...]
    lacking: tuple[Figure, ...]
    """Stock or demand that a new month was not given, and may not borrow."""
    doubts: tuple[Text, ...]
    """Guesses, other than pairs, that could change the answer."""
    spellings: Mapping[tuple[Side, str], str]
    """The new figures' name for each of the plan's places that they mention."""
    recognised: int
    """How many of those the base had."""

    def marked(self, mark: Mark) -> list[Line]:
        return [line for line in self.lines if line.mark is mark]


@frozen
class Update:
    book: Book
    changes: tuple[Change, ...]
    placed: int = 0
    """How many of the book's places were given a position."""
    unplaced: tuple[str, ...] = ()
    """Names with a position that are none of the book's places."""

    @property
    def indexes(self) -> list[int]:
        """Where the changed plans stand in the book."""
        titles = {change.plan.title for change in self.changes}
        return [index for index, plan in enumerate(self.book.plans) if plan.title in titles]

    @property
    def lacking(self) -> tuple[Figure, ...]:
        return tuple(dict.fromkeys(figure for change in self.changes for figure in change.lacking))

    @property
    def fits(self) -> bool:
        """The figures are about this book's places, more than about others."""
        recognised = self.placed + sum(change.recognised for change in self.changes)
        return recognised > 0 and (
            not self.changes or 2 * recognised >= sum(len(change.spellings) for change in self.changes)
        )
