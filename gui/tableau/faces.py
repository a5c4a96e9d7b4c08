"""What one route's cell shows, worked out from the plan and the step in view."""

from dataclasses import dataclass
from enum import Enum, auto

from core.plan import Limit, Plan
from core.steps import Frame, Price, Stage
from core.tariffs import Cell
from gui.language import number, say, tr

EPSILON = "ε"
ESTIMATE = "≈"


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
    """Its first character stands for it where there is no room."""
    locked: bool = False
    marks: tuple[str, str, str] | None = None
    """Alpha, beta and mu."""
    tone: Tone = Tone.EMPTY
    closed: bool = False
    dimmed: bool = False


def plain_face(plan: Plan, cell: Cell, *, priced: bool = True) -> Face:
    """The rules alone, and the tariff if `priced`."""
    rows, columns = plan.shape
    if cell[0] >= rows or cell[1] >= columns:
        return Face(closed=cell[0] >= rows and cell[1] >= columns)
    face = Face(closed=plan.is_closed(cell))
    if priced and (tariff := plan.tariffs[cell]) is not None:
        face.tariff = ESTIMATE * (cell in plan.estimated) + number(tariff)
    if limit := plan.limits.get(cell):
        face.rule, face.locked = _rule(limit), limit.locked
    return face


def frame_face(frame: Frame, cell: Cell) -> Face:
    plan = frame.layout.plan
    face, amount = plain_face(plan, cell), frame.amounts.get(cell)
    is_route = frame.layout.is_route(cell)
    if not is_route:
        tariff = frame.layout.tariff(cell)
        face.tariff, face.closed = "" if tariff is None else number(tariff), tariff is None and not amount
    if face.tariff and cell[0] >= plan.shape[0] and _is_priced_m(frame, cell):
        face.tariff = "M"
    if marks := frame.marks(cell):
        face.marks = number(marks.alpha), number(marks.beta), number(marks.mu)
        return face
    if amount is not None:
        face.amount = number(amount) if amount else EPSILON
    if amount:
        face.tone = Tone.USED if is_route else Tone.SHORT if cell[0] >= plan.shape[0] else Tone.SPARE
    if cell == frame.chosen:
        face.tone = Tone.CHOSEN
    if cell in frame.overfilled:
        face.tariff = "M"
        face.tone = Tone.FAULTY if amount and (face.closed or frame.cost is None) else face.tone
    if frame.stage is Stage.ALLOCATION:
        face.dimmed = amount is None and frame.is_struck(cell)
    elif index := frame.index(cell):
        face.index, face.improves = say(index.text), index.improves
    return face


def _is_priced_m(frame: Frame, cell: Cell) -> bool:
    """As a network's shortfall is."""
    layout = frame.layout
    prices = (Price.of(layout, sum(layout.terms(inner))) for inner in layout.behind(cell))
    return not layout.is_fixed(cell) and any(price.big for price in prices)


def _rule(limit: Limit) -> str:
    if limit.closed:
        return tr("× closed", "× tutup")
    low = f"≥{number(limit.minimum)}" if limit.minimum else ""
    if limit.maximum is None:
        return low
    return f"={number(limit.maximum)}" if limit.locked else f"{low} ≤{number(limit.maximum)}".strip()
