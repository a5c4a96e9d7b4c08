"""Makes the planner's reply to a question come true in a draft."""

from dataclasses import replace

from core.job import Job
from core.workbook.layouts.choosing.matching import Matcher
from core.workbook.layouts.choosing.overlay import along_routes
from core.workbook.layouts.parts import Amounts, Draft, Routes, Said
from core.workbook.layouts.patchwork import computed
from core.workbook.layouts.vocabulary import Role, Side
from core.workbook.questions import Question, Use

_RULES = {
    Use.RESERVE: Role.RESERVE,
    Use.SERVICE: Role.SERVICE,
    Use.MINIMUM: Role.MINIMUM,
    Use.MAXIMUM: Role.MAXIMUM,
    Use.ACTUAL: Role.ACTUAL,
    Use.STORAGE: Role.STORAGE_LIMIT,
    Use.INTAKE: Role.INTAKE_LIMIT,
}


def apply_reply(draft: Draft, question: Question, use: Use, job: Job) -> None:
    part = question.part
    if use is Use.TURNED:
        draft.turned = not draft.turned
        if question.kind == "unheaded":
            draft.stock, draft.demand = draft.demand, draft.stock
    elif part is None:
        return
    elif use is Use.TARIFFS and isinstance(part, Routes):
        units = part.units if part.units.mass or part.units.currency else draft.tariffs.units
        draft.tariffs, draft.turned = (
            replace(part, role=Role.COST, units=units),
            part.first_side is Side.DESTINATION,
        )
    elif use is Use.ADDED:
        draft.tariffs = _with_added(draft, part, Matcher(job))
    elif use is Use.STOCK and isinstance(part, Amounts):
        draft.stock = _in_place_of(draft.stock, part)
    elif use is Use.DEMAND and isinstance(part, Amounts):
        draft.demand = _in_place_of(draft.demand, part)
    elif use is Use.EACH:
        draft.rules = [*draft.rules, part]
    elif use in _RULES:
        rule = replace(part, role=_RULES[use], said=Said.HEADING)
        if isinstance(part, Routes) and part.role not in _RULES.values():
            rule.units = draft.stock.units  # What stood over it was read as a tariff's unit.
        draft.rules = [*(own for own in draft.rules if own.role is not rule.role), rule]


def _in_place_of(old: Amounts, new: Amounts) -> Amounts:
    return replace(new, role=old.role, units=new.units if new.units.mass else old.units)


def _with_added(draft: Draft, part: Amounts | Routes, matcher: Matcher) -> Routes:
    tariffs = draft.tariffs
    extra = along_routes(part, draft, matcher)
    per = tariffs.units.mass or draft.stock.units.mass
    factor = (
        part.units.scale
        / tariffs.units.scale
        * float(per.counted_in(part.units.mass) if per and part.units.mass else 1)
    )
    cells = tariffs.cells.unmerged()
    return replace(
        tariffs, cells=computed(cells, cells.figures + extra * factor), also=[*tariffs.also, part.cells]
    )
