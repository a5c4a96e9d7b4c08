"""What one route's cell shows, worked out from the plan and the step in view."""

from dataclasses import dataclass
from decimal import Decimal
from enum import Enum, auto

from core.plan import Limit, Plan
from core.steps import Frame, Stage
from core.tariffs import Cell
from core.text import Language, Text, format_number


class Tone(Enum):
    EMPTY = auto()
    USED = auto()
    SHORT = auto()
    """Demand that the dummy row stands in for."""
    SPARE = auto()
    CHOSEN = auto()
    FAULTY = auto()


@dataclass
class Face:
    tariff: str = ""
    amount: str = ""
    index: str = ""
    improves: bool = False
    rule: str = ""
    marks: tuple[str, str, str] | None = None
    """Alpha, beta and mu."""
    tone: Tone = Tone.EMPTY
    closed: bool = False
    dimmed: bool = False


def plain_face(plan: Plan, cell: Cell, language: Language) -> Face:
    """The tariff and rules alone, for a route or a dummy cell."""
    real_row, real_column = cell[0] < plan.shape[0], cell[1] < plan.shape[1]
    if real_row and real_column:
        tariff, closed = plan.tariffs[cell], plan.is_closed(cell)
        rule = Text("closed", "tutup").say(language) if closed else _rule(plan.limit(cell), language)
        return Face("" if tariff is None else format_number(tariff, language), rule=rule, closed=closed)
    return Face("0") if real_row or real_column else Face(closed=True)


def frame_face(frame: Frame, cell: Cell, language: Language) -> Face:
    def number(value: Decimal, *, signed: bool = False) -> str:
        return format_number(value, language, signed=signed)

    plan = frame.layout.plan
    face, amount = plain_face(plan, cell, language), frame.amounts.get(cell)
    if marks := frame.marks(cell):
        face.marks = number(marks.alpha), number(marks.beta), number(marks.mu)
        return face
    if amount is not None:
        face.amount = number(amount) if amount else "ε"
    if amount:
        face.tone = (
            Tone.SHORT if cell[0] >= plan.shape[0] else Tone.SPARE if cell[1] >= plan.shape[1] else Tone.USED
        )
    if cell == frame.chosen:
        face.tone = Tone.CHOSEN
    if cell in frame.overfilled:
        face.tariff = "M"
        face.tone = Tone.FAULTY if amount and (face.closed or frame.cost is None) else face.tone
    if frame.stage is Stage.ALLOCATION:
        face.dimmed = amount is None and frame.is_struck(cell)
    elif index := frame.index(cell):
        face.index, face.improves = index.text.say(language), index.improves
    return face


def _rule(limit: Limit, language: Language) -> str:
    low = format_number(limit.minimum, language) if limit.minimum else ""
    if limit.maximum is None:
        return low and f"≥{low}"
    high = format_number(limit.maximum, language)
    return f"={high}" if limit.locked else f"{low}–{high}" if low else f"≤{high}"
