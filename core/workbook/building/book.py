"""Builds every draft of a layout, and gathers what was noticed on the way."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from core.job import Job
from core.plan import Book, Plan
from core.text import Text
from core.workbook.building.plans import build_plans
from core.workbook.layouts.layout import Layout
from core.workbook.questions import Question
from core.workbook.reading import Reading
from core.workbook.remarks import Place, Refusal, Remark
from core.workbook.saved import wording


class Built(NamedTuple):
    reading: Reading
    is_lossless: bool
    """The plans hold just what their cells say."""
    questions: Sequence[Question]


def build_book(layout: Layout, finish: Callable[[Plan], Plan], job: Job) -> Built:
    plans: list[Plan] = []
    notices, faults, faulty, sources = list(layout.notices), list[Remark](), list[str](), []
    asked: list[Question] = []
    can_ask, lossless = False, True
    for draft, (plan, findings) in zip(layout.drafts, build_plans(layout.drafts, job), strict=True):
        lossless &= not findings.lossy
        if plan is None or draft.faults:
            faults += [*draft.faults, *findings.faults]
            faulty.append(" · ".join(filter(None, map(wording.name_of, (draft.name, draft.commodity)))))
            can_ask |= findings.can_ask or bool(draft.faults)
        elif draft.period or not any(
            replace(plan, name=other.name, points=other.points) == other for other in plans
        ):
            notices += [replace(remark, plan=len(plans)) for remark in (*draft.notices, *findings.notices)]
            questions = [*draft.questions, *findings.questions]
            points = {own.key: own.point(draft.replies.get(own.key)) for own in reversed(questions)}
            plans.append(finish(replace(plan, points=tuple(reversed(points.values())))))
            sources.append(findings.sources)
            asked += questions
    faults += [remark for _, remark in layout.unopened]
    faulty += dict.fromkeys(name for name, _ in layout.unopened)
    if not plans:
        raise Refusal(_each_once(faults), can_ask=can_ask)
    reading = Reading(
        Book(tuple(plans)), _each_once(notices), _each_once(faults), tuple(faulty), sources=tuple(sources)
    )
    return Built(reading, lossless and not faults, asked)


def _each_once(remarks: Iterable[Remark]) -> tuple[Remark, ...]:
    """Months that share their tariffs would otherwise repeat every remark on them."""
    first: dict[tuple[Text, Place | None], Remark] = {}
    for remark in remarks:
        first.setdefault((remark.message, remark.place), remark)
    return tuple(first.values())
