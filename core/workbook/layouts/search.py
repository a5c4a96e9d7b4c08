"""Finds the plans on some sheets: cut, propose, weigh, choose. The accounts then check what is left."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from core.job import Job
from core.text import Text
from core.workbook.layouts import shipments
from core.workbook.layouts.choosing.candidates import Candidate, Weigher
from core.workbook.layouts.choosing.evidence import Sign
from core.workbook.layouts.choosing.guesses import own_up
from core.workbook.layouts.choosing.matching import Matcher
from core.workbook.layouts.choosing.missing import unopened_months
from core.workbook.layouts.choosing.naming import named_in_order
from core.workbook.layouts.choosing.rates import price_distances
from core.workbook.layouts.choosing.rules import add_rules
from core.workbook.layouts.choosing.winners import choose
from core.workbook.layouts.cutting import cut_tables
from core.workbook.layouts.formulas import changing_cells
from core.workbook.layouts.layout import Layout
from core.workbook.layouts.parts import Amounts, Draft, Routes
from core.workbook.layouts.patchwork import computed
from core.workbook.layouts.proposing import propose_parts
from core.workbook.layouts.proposing.closures import closure_lists
from core.workbook.layouts.proposing.commodities import with_shared_commodities
from core.workbook.layouts.proposing.pieces import gathered
from core.workbook.layouts.solver.drafting import solver_model
from core.workbook.layouts.view import Look, View
from core.workbook.layouts.vocabulary import Role
from core.workbook.remarks import Remark

_SOLVER = Sign("Solver's own model", 100)
_MOST_EXPLAINED = 40
# Weighing takes the square of these. Figures beyond them are left for the accounts to ask about.
_MOST_ON_A_SHEET = 2000
_MOST_PARTS = 12_000


def search(views: Sequence[View], everything: Sequence[View], job: Job) -> Layout:
    """Solver's formulas may reach into `everything`, hidden sheets included."""
    parts, matcher = propose(views, job), Matcher(job)
    models = {
        view: solver_model(view, everything, parts, job)
        for view in views
        if "solver_adj" in view.sheet.own_names or changing_cells(view)
    }
    candidates = [Candidate(model.draft, [_SOLVER]) for model in models.values() if model.draft]
    candidates += Weigher(parts, matcher, job).candidates()
    chosen = choose(candidates, job)
    for candidate in chosen:
        job.check()
        price_distances(candidate.draft, views, parts, matcher)
        own_up(candidate, candidates)
    drafts = named_in_order(
        sorted((each.draft for each in chosen), key=lambda draft: _position(draft, everything))
    )
    add_rules(drafts, parts, matcher)
    for view, model in models.items():
        on_sheet = [draft for draft in drafts if draft is model.draft or draft.tariffs.table.view is view]
        for draft in on_sheet or drafts:
            draft.questions += model.questions
    layout = Layout(
        parts=parts, unopened=[(month.name, fault) for month, fault in unopened_months(views, parts, drafts)]
    )
    for draft in drafts:
        _add_draft(draft, layout, is_alone=len(drafts) == 1)
    best = sorted(candidates, key=lambda candidate: -candidate.score)[:_MOST_EXPLAINED]
    layout.reasons = [f"{'CHOSEN ' * (candidate in chosen)}{candidate}" for candidate in best]
    return layout


def propose(views: Sequence[View], job: Job) -> list[Amounts | Routes]:
    parts: list[Amounts | Routes] = []
    for done, view in enumerate(views):
        job.report(Text("Looking for tables", "Mencari tabel"), done / len(views))
        if room := min(_MOST_ON_A_SHEET, max(0, _MOST_PARTS - len(parts))):
            parts += (*islice(propose_parts(cut_tables(view, job), job), room), *closure_lists(view))
    parts = list(with_shared_commodities(parts))
    return [*parts, *gathered(parts, job)]


def _position(draft: Draft, views: Sequence[View]) -> tuple[int, ...]:
    """The later of its two lists, since the earlier may serve several plans."""
    places = (
        (views.index(part.table.view), part.place.row or 0, part.place.column or 0)
        for part in draft.parts[:2]
    )
    return max(places)


def _add_draft(draft: Draft, layout: Layout, *, is_alone: bool) -> None:
    if (
        not is_alone
        and draft.period
        and not (draft.stock.cells.looks.any() or draft.demand.cells.looks.any())
    ):
        message = Text(
            "{month} has no figures yet, and was left out.",
            "{month} belum berisi angka, dan dilewati.",
            month=draft.name,
        )
        layout.notices.append(Remark(message, draft.stock.place))
        return
    answer = draft.allocation
    draft.from_solver &= not any(rule.role is Role.ACTUAL for rule in draft.rules)
    # Changing cells that still hold their starting values are no answer.
    if (
        draft.from_solver
        and answer
        and (answer.cells.looks <= Look.NUMBER).all()
        and answer.cells.figures.sum() * 2 > shipments.amount_to_ship(draft)
    ):
        figures = np.maximum(0, answer.cells.figures.round(6))
        draft.rules = [*draft.rules, replace(answer, role=Role.ACTUAL, cells=computed(answer.cells, figures))]
    layout.drafts.append(draft)
