"""A report's content as plain data in one language. The page and the worksheet each lay it out."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import field
from decimal import Decimal
from enum import Enum, auto
from typing import NamedTuple

from core.frozen import frozen
from core.plan import Position
from core.report.options import Office, Part, Signer
from core.solution import Solution
from core.tariffs import Cell
from core.text import Language, format_number


class Number(NamedTuple):
    """Stays a number, so that a worksheet can hold it as one."""

    value: Decimal | int
    places: int | None = None
    """Without them, it has just its own decimals."""
    prefix: str = ""
    suffix: str = ""
    signed: bool = False
    exact: Decimal | None = None
    """What was rounded to give the value. A worksheet's cell holds this."""

    @property
    def is_rounded(self) -> bool:
        return self.exact is not None and self.exact != self.value


Entry = str | Number


def shown(entry: Entry, language: Language) -> str:
    if isinstance(entry, str):
        return entry
    digits = format_number(entry.value, language, entry.places, signed=entry.signed)
    sign = digits[0] if digits[0] in "+-" else ""
    return f"{sign}{entry.prefix}{digits.removeprefix(sign)}{entry.suffix}"


class Holds(Enum):
    TEXT = auto()
    GROUP = auto()
    """Text that is the same down a run of rows, and so is printed once for the run."""
    SERIAL = auto()
    NUMBERS = auto()
    HANDWRITING = auto()
    """Left empty, and wide enough to fill in with a pen."""


class Column(NamedTuple):
    heading: str
    holds: Holds = Holds.NUMBERS


class Kind(Enum):
    LINE = auto()
    HEADING = auto()
    """Names the group of lines that follows."""
    SUBTOTAL = auto()
    TOTAL = auto()


class Row(NamedTuple):
    """The label of any row but a line is its first entry, and runs across the table's key columns."""

    entries: Sequence[Entry]
    kind: Kind = Kind.LINE
    stands_out: bool = False

    @property
    def is_bold(self) -> bool:
        return self.stands_out or self.kind is not Kind.LINE


@frozen
class Table:
    title: str
    columns: Sequence[Column]
    rows: Sequence[Row]
    keys: int = 1
    """How many of the first columns say what a row is about. Every band of a wide table repeats them."""
    note: str = ""
    introduction: str = ""
    """Stands between the title and the header; the note comes after the last row."""
    ruled: bool = False
    """Whether lines run between the columns too."""
    roomy: bool = False
    """Its page has room, so its rows may spread."""

    @property
    def is_rounded(self) -> bool:
        return any(
            isinstance(entry, Number) and entry.is_rounded for row in self.rows for entry in row.entries
        )


@frozen
class Pair:
    """Two tables that stand side by side where both fit."""

    left: Table
    right: Table


@frozen
class Letterhead:
    office: Office


@frozen
class Title:
    text: str
    details: Sequence[str] = ()


@frozen
class Paragraph:
    text: str
    urgent: bool = False


@frozen
class Figures:
    """The few numbers that a manager reads first, with their labels; the first is the chief one."""

    items: Sequence[tuple[str, Number]]


@frozen
class Facts:
    """Labels, each with one or more sentences."""

    items: Sequence[tuple[str, Sequence[str]]]


@frozen
class Signatures:
    place_and_date: str
    signers: Sequence[Signer]


class ChartKind(Enum):
    FLOWS = auto()
    FULFILMENT = auto()
    MOVES = auto()
    RECAP = auto()
    MAP = auto()
    WAREHOUSES = auto()
    STOCK = auto()


@frozen
class ChartOf:
    kind: ChartKind
    solutions: Sequence[Solution]
    positions: Mapping[str, Position] = field(default_factory=dict)
    if_room: bool = False
    """It is left out unless its section then fits one page."""


class Square(NamedTuple):
    """What one cell of a tableau shows in its corners, and whether it carries an allocation."""

    top_left: str
    top_right: str = ""
    bottom_left: str = ""
    bottom_right: str = ""
    is_used: bool = False


class Line(NamedTuple):
    """A row or column of a tableau, with the figures in its margins."""

    code: str
    name: str
    margins: Sequence[str]


class Side(NamedTuple):
    lines: Sequence[Line]
    margin_headings: Sequence[str]


@frozen
class Tableau:
    """One step of the calculation. Its squares are worked out only when a page that shows them is drawn."""

    title: str
    sentences: Sequence[str]
    down: Side
    across: Side
    square: Callable[[Cell], Square]
    widest: Square
    """Sets the width of every cell."""
    loop: Sequence[tuple[Cell, int]] = ()
    """Its corners and their signs, from the entering cell on."""
    leaving: Cell | None = None


Block = Letterhead | Title | Paragraph | Figures | Facts | Table | Pair | Signatures | ChartOf | Tableau


@frozen
class Section:
    """Starts on a new page. Its blocks may be made as they are read, and so be read only once."""

    footer: str
    blocks: Iterable[Block]
    part: Part | None = None
    """None for the report itself and the recap."""
