"""A workbook to fill that the plan was not opened from: one that was pointed out, or remembered."""

from collections.abc import Collection, Sequence
from pathlib import Path

from core import workbook
from core.job import Job
from core.monthly import Answers, merge
from core.plan import Book, Plan
from core.text import Language, Text
from core.workbook import ChoiceStore, Found, Incomplete, SaveError
from core.workbook.fill.own import Own, Target, same_places, same_plans, target_of


def chosen_workbook(
    paths: Sequence[Path],
    book: Book,
    index: int,
    titles: Collection[str],
    choices: ChoiceStore | None,
    language: Language,
    job: Job,
) -> Target:
    """For the plan in view, those that it has, and `titles`. Raises SaveError, Refusal or InvalidPlan."""
    own: Own | None
    try:
        own = Own.of_reading(paths, workbook.read_files(paths, choices=choices, job=job))
        fits = any(_shares_places(book.plans[index], plan) for plan in own.plans)
    except Incomplete as incomplete:
        update = merge(book, index, Found(incomplete.figures), language, Answers(as_new_month=False), job=job)
        own = Own.of_new_months(paths, update, None, {change.plan.title for change in update.changes})
        fits = update.fits
    if own is None or not fits:
        raise SaveError(
            Text(
                "“{name}” does not hold this plan's warehouses and destinations.",
                "“{name}” tidak memuat gudang dan tujuan rencana ini.",
                name=paths[0].name,
            )
        )
    partners = same_plans(book.plans, own.plans)
    plans = [
        plan
        for at, (plan, partner) in enumerate(zip(book.plans, partners, strict=True))
        if at == index or partner is not None or plan.title in titles
    ]
    return target_of(own, book, plans)


def _shares_places(plan: Plan, other: Plan) -> bool:
    return all(any(line is not None for line in lines) for lines in same_places(plan, other, {}))
