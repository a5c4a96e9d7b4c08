"""The figures that stand beside each warehouse and each destination."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from enum import Enum, auto
from typing import NamedTuple

from core.plan import Plan, Shortage
from core.solution import Solution
from core.steps import Frame, Stage
from gui.language import number, say, tr
from gui.tableau.entries import DEMAND, STOCK, Layer


class Role(Enum):
    TYPED = auto()
    RULE = auto()
    OUTCOME = auto()
    PENALTY = auto()


class Measure(NamedTuple):
    title: str
    role: Role
    value: Callable[[int], Decimal | None]
    """Of a line. None is left blank."""
    suffix: str = ""
    stands_out: Callable[[int], bool] = lambda line: False

    def text(self, line: int) -> str:
        value = self.value(line)
        return "" if value is None else number(value) + self.suffix

    def phrase(self, line: int) -> str:
        """Such as “short 2,054”, where there is no heading to say so."""
        text = self.text(line)
        return text and f"{self.title.lower()} {text}"


def measures(
    plan: Plan, solution: Solution | None, frame: Frame | None, layer: Layer, axis: int
) -> list[Measure]:
    """Only those that the plan has a use for."""
    count = plan.shape[axis]

    def typed(line: int) -> Decimal | None:
        if line < count:
            return plan.destinations[line].demand if axis else plan.warehouses[line].stock
        return (frame.layout.demand if axis else frame.layout.supply)(line) if frame else None

    def of_own_lines(measure: Measure) -> Measure:
        return measure._replace(value=lambda line: measure.value(line) if line < count else None)

    is_result = (
        solution is not None and not solution.conflicts and (frame is None or frame.stage is Stage.RESULT)
    )
    result = solution if is_result and layer is not Layer.ACTUAL else None
    # A step of months planned together has its own opening stock, in a column.
    carried = not (frame and solution and solution.together)
    own = list(
        _of_destinations(plan, result, frame)
        if axis
        else _of_warehouses(plan, result, carried, sent=frame is None)
    )
    steps = [*_progress(frame, axis)] if frame else []
    if layer is Layer.ACTUAL:
        own.append(Measure(actual_word(plan), Role.OUTCOME, plan.actual_totals[axis].__getitem__))
    return [Measure(say(DEMAND if axis else STOCK), Role.TYPED, typed), *steps, *map(of_own_lines, own)]


def actual_word(plan: Plan) -> str:
    return "Solver" if plan.actual_from_solver else tr("Actual", "Realisasi")


def _of_warehouses(plan: Plan, result: Solution | None, carried: bool, *, sent: bool) -> Iterator[Measure]:
    places, transit = plan.warehouses, plan.transit
    if carried and any(place.carried for place in places):
        yield Measure(tr("Carried", "Bawaan"), Role.OUTCOME, lambda row: places[row].carried or None)
    if result and transit:
        arrived = {row: result.received[column] or None for row, column in transit.items()}
        yield Measure(tr("Received", "Masuk"), Role.OUTCOME, arrived.get)
        used = {row: result.delivered[column] or None for row, column in transit.items()}
        if any(used.values()):
            yield Measure(tr("Used", "Dipakai"), Role.OUTCOME, used.get)
    if result and sent:
        yield Measure(tr("Sent", "Dikirim"), Role.OUTCOME, lambda row: result.sent[row] or None)
    if any(place.reserve for place in places):
        yield Measure(tr("Reserve", "Stok min."), Role.RULE, lambda row: places[row].reserve or None)
    if any(place.storage_limit is not None for place in places):
        yield Measure(
            tr("Storage limit", "Kapasitas simpan"), Role.RULE, lambda row: places[row].storage_limit
        )
    if result and result.total_unused:
        yield Measure(
            tr("Left", "Sisa"),
            Role.OUTCOME,
            lambda row: result.unused[row] or None,
            stands_out=lambda row: result.unused[row] == places[row].storage_limit,
        )


def _of_destinations(plan: Plan, result: Solution | None, frame: Frame | None) -> Iterator[Measure]:
    places = plan.destinations

    def share(column: int) -> Decimal | None:
        amount = frame.layout.demand(column) if frame else None
        return None if amount == places[column].demand else amount

    if plan.min_service or any(place.min_service for place in places):
        yield Measure(tr("At least", "Minimal"), Role.RULE, lambda c: plan.service_for(c) or None, "%")
    if any(place.intake_limit is not None for place in places):
        yield Measure(tr("Max. in", "Maks. masuk"), Role.RULE, lambda column: places[column].intake_limit)
    if frame and plan.shortage is Shortage.PROPORTIONAL:
        yield Measure(tr("Share", "Jatah"), Role.RULE, share)
    if result and result.total_unmet:
        yield Measure(
            tr("Short", "Kurang"), Role.OUTCOME, lambda c: result.unmet[c] or None, stands_out=lambda c: True
        )


def _progress(frame: Frame, axis: int) -> Iterator[Measure]:
    first, remaining = axis * frame.layout.shape[0], frame.remaining
    if frame.stage is Stage.PENALTIES:
        yield Measure(tr("Penalty", "Penalti"), Role.PENALTY, lambda line: frame.penalty(first + line))
    elif remaining:
        yield Measure(tr("To go", "Tinggal"), Role.OUTCOME, lambda line: remaining[first + line])
