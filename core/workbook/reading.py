"""The result of opening files: a book and where its figures stand, or figures that are not a whole plan."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import field
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from core.exact import ONE
from core.frozen import frozen
from core.plan import Book, Point, Position
from core.units import Units
from core.workbook.choices import Choice
from core.workbook.remarks import Place, Refusal, Remark
from core.workbook.safe_save import Stamp


class Figure(StrEnum):
    """What a number can be to a plan."""

    STOCK = "stock"
    RESERVE = "reserve"
    DEMAND = "demand"
    SERVICE = "service"
    TARIFF = "tariff"
    MINIMUM = "minimum"
    MAXIMUM = "maximum"
    ACTUAL = "actual"
    TRANSIT = "transit"
    """One for yes, zero for no."""
    STORAGE_LIMIT = "storage limit"
    STORAGE_COST = "storage cost"
    INTAKE_LIMIT = "intake limit"
    HANDLING_COST = "handling cost"
    ALLOCATION = "allocation"
    """The office's own grid or column for the answer, or Solver's changing cells."""


class Located(NamedTuple):
    """Where the file keeps one kind of figure of one plan."""

    place: Callable[..., Place | None]
    """Given a row, a column, or both for a route, as the plan was opened. None if it has no cell."""
    factor: Decimal = ONE
    """The cell holds the plan's number times this."""
    is_derived: bool = False
    """The plan's number is not in that cell alone, as with distance times a rate."""


@frozen
class Reading:
    book: Book
    notices: tuple[Remark, ...] = ()
    faults: tuple[Remark, ...] = ()
    """Of the months that could not be opened, while the others could."""
    faulty_plans: tuple[str, ...] = ()
    can_overwrite: bool = False
    """Saving over the file would lose nothing."""
    stamp: Stamp | None = None
    """Of the first file, from just before it was read."""
    sources: tuple[Mapping[Figure, Located], ...] = field(default=(), compare=False)
    """One for each plan of the book."""
    choice: Choice = field(default_factory=Choice, compare=False)
    """What it was read with."""
    has_results: bool = field(default=False, compare=False)
    """Salur saved it, with its result sheets."""


@frozen
class Figures:
    """What a file has for one month and commodity, by name. All its amounts are in `units.amount`."""

    name: str = ""
    commodity: str = ""
    units: Units = field(default_factory=Units)
    by_place: Mapping[Figure, Mapping[str, Decimal]] = field(default_factory=dict)
    by_route: Mapping[Figure, Mapping[tuple[str, str], Decimal | None]] = field(default_factory=dict)
    """None is a closed route. Only the base plan's names can show which of the two is the warehouse."""
    unlabelled: tuple[Mapping[str, Decimal], ...] = ()
    """Lists whose heading does not say whether they are stock or demand."""
    points: tuple[Point, ...] = ()


@frozen
class Found:
    """All that some files hold, whether or not it makes a plan."""

    figures: tuple[Figures, ...]
    positions: Mapping[str, Position] = field(default_factory=dict)
    notices: tuple[Remark, ...] = ()


class Incomplete(Refusal):
    """The file is sound but is not a whole plan. Another plan could supply the rest."""

    def __init__(
        self,
        faults: Iterable[Remark],
        figures: tuple[Figures, ...],
        positions: Mapping[str, Position],
        notices: tuple[Remark, ...] = (),
    ) -> None:
        super().__init__(faults, can_ask=True)
        self.figures, self.positions, self.notices = figures, positions, notices
