"""Enters every figure of a file in its account, and gathers the questions that this raises.

What weighs figures is imported only if some are left over: a workbook that Salur saved seldom has any.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.job import Job
from core.pattern import lazy_pattern
from core.text import Text
from core.workbook.grid import Array, Mask
from core.workbook.layouts import shipments
from core.workbook.layouts.accounting.blank_grid import blank_grid
from core.workbook.layouts.accounting.known import Known
from core.workbook.layouts.accounting.ledger import Account, Ledger
from core.workbook.layouts.accounting.lines import lines_on, place_cells
from core.workbook.layouts.accounting.notes import marks_on_cells, rules_in_words
from core.workbook.layouts.layout import Layout
from core.workbook.layouts.parts import Amounts, Cells, Draft, Part, Routes
from core.workbook.layouts.patchwork import cells_behind
from core.workbook.layouts.view import View
from core.workbook.layouts.vocabulary import Side
from core.workbook.questions import Question, Use

_SOLVER_REPORT = lazy_pattern(
    r"Microsoft Excel .*(Report|Laporan)|^(Answer|Sensitivity|Limits|Feasibility) Report", re.I
)
_MOST_LINES = 5000
_MOST_COMPARISONS = 60_000
_MOST_QUESTIONS = 12
_MOST_FORMULAS = 2000


def settle_accounts(
    layout: Layout,
    views: Sequence[View],
    searched: Sequence[View],
    results: Sequence[View],
    job: Job,
    *,
    is_marked: bool,
) -> Ledger:
    """Adds the questions to the drafts, and carries out the replies that these already hold."""
    accountant = _Accountant(views, layout, job, is_marked=is_marked)
    ledger = accountant.ledger
    for view in results:
        ledger.enter_rest(view, Account.WORKED_OUT)
    accountant.account_for(searched)
    for draft in layout.drafts:
        for question in draft.questions:
            if (use := draft.replies.get(question.key)) not in question.uses or use is None:
                if question.cells:
                    ledger.enter(question.cells, Account.UNCONFIRMED, again=True)
                continue
            _carry_out(use, question, draft, ledger, job)
    return ledger


def _carry_out(use: Use, question: Question, draft: Draft, ledger: Ledger, job: Job) -> None:
    from core.workbook.layouts.replies import apply_reply

    before = draft.parts
    apply_reply(draft, question, use, job)
    for part in (part for part in before if part not in draft.parts and use is not Use.ADDED):
        ledger.enter(part.cells, Account.ASIDE, again=True)
    if question.cells and use in (Use.IGNORE, Use.HANDLED):
        ledger.set_aside(question.cells)
    elif question.cells:
        ledger.enter(question.cells, Account.USED, again=True)


def questions_beside(
    parts: Sequence[Part], views: Sequence[View], searched: Sequence[View], job: Job
) -> list[Question]:
    """For a file that has only some parts of a plan."""
    accountant = _Accountant(views, Layout(), job)
    accountant.account_for(searched, parts)
    return accountant.questions


class _Accountant:
    """Adds its questions to the drafts that they concern, or to `questions` if there are none."""

    def __init__(self, views: Sequence[View], layout: Layout, job: Job, *, is_marked: bool = False) -> None:
        self.ledger = Ledger(views)
        self.questions: list[Question] = []
        self._views, self._layout, self._drafts, self._job = views, layout, layout.drafts, job
        self._is_marked = is_marked
        self._sums: list[Array] = []

    def account_for(self, searched: Sequence[View], loose: Sequence[Part] = ()) -> None:
        """`loose` are parts in use that belong to no draft. Sheets that were not searched are aside."""
        used = [*(part for draft in self._drafts for part in draft.parts), *loose]
        for part in dict.fromkeys(used):
            self._enter_used(part)
        for question in (question for draft in self._drafts for question in draft.questions):
            if question.part:
                self.ledger.enter(question.cells or question.part.cells, Account.UNCONFIRMED)
        for allocation in filter(None, (draft.allocation for draft in self._drafts)):
            self.ledger.enter(allocation.cells, Account.WORKED_OUT)
            self._sums += shipments.line_sums(allocation)
        for view, own in self._layout.explained.items():
            self.ledger.enter_rest(view, Account.ASIDE, own)
        for view in searched:
            if _SOLVER_REPORT.search(view.sheet.name) or (
                view.looks.size and _SOLVER_REPORT.search(view.text(0, 0))
            ):
                self.ledger.enter_rest(view, Account.WORKED_OUT)
                searched = [other for other in searched if other is not view]
        self._enter_other_months()
        if self._drafts and self._layout.parts:
            from core.workbook.layouts.accounting.other_routes import OtherRoutes

            others = OtherRoutes(self.ledger, self._drafts, self._job, is_marked=self._is_marked)
            self._sums += others.enter(self._layout.parts)
        for view in searched:
            self._enter_lines(view, used)
        for view in self._views:
            self.ledger.enter_rest(view, Account.ASIDE)
        self._find_blank_grids(searched)

    def _enter_used(self, part: Part) -> None:
        for cells in cells_behind(part):
            self.ledger.enter(cells, Account.USED)
            self._enter_precedents(cells)
        names = (
            part.names
            if isinstance(part, Amounts)
            else [*part.first, *part.second]
            if isinstance(part, Routes)
            else []
        )
        self.ledger.enter_names(names, Account.USED)
        for own in (part, *part.pieces):
            if isinstance(own, Amounts) and own.totals is not None:
                self.ledger.enter(own.totals, Account.WORKED_OUT)

    def _enter_precedents(self, cells: Cells) -> None:
        """What a formula of the plan's own is made from, such as distances and a rate, is used through it."""
        sheet, seen = cells.view.sheet, set()
        if not (entries := np.flatnonzero(cells.pick(sheet.formulas))[:_MOST_FORMULAS].tolist()):
            return
        from core.workbook.formula import parse
        from core.workbook.layouts.formulas import referred_to

        for entry in entries:
            self._job.check()
            for source in referred_to(parse(sheet.formula(*cells.position(entry))), cells.view, self._views):
                if (key := (source.view, source.rows.tobytes(), source.columns.tobytes())) not in seen:
                    seen.add(key)
                    self.ledger.enter(source, Account.USED)

    def _enter_other_months(self) -> None:
        """A month that could not be opened has a fault of its own, and one with no plan changes no answer."""
        opened = [draft.period for draft in self._drafts if draft.period]
        in_use = {part.period for draft in self._drafts for part in draft.parts}
        is_dated = len(opened) > 1 or bool(self._layout.unopened)
        for part in self._layout.parts if opened and is_dated else []:
            if (
                part.period
                and part.period.month
                and part.period not in in_use
                and not any(map(part.period.agrees_with, opened))
            ):
                self.ledger.enter(part.cells, Account.ASIDE)

    def _enter_lines(self, view: View, used: Sequence[Part]) -> None:
        left_over = self.ledger.open_on(view)
        drafts = [d for d in self._drafts if any(part.table.view is view for part in d.parts)] or self._drafts
        parts = list(dict.fromkeys([part for draft in drafts for part in draft.parts] or used))
        known = Known(parts, drafts, self._sums, self._is_marked)
        is_place = self.ledger.named.get(view, np.zeros(view.looks.shape, bool))
        if left_over.any() or not is_place.any():
            is_place = is_place | place_cells(
                view, known.amounts[Side.ORIGIN] | known.amounts[Side.DESTINATION], self._job
            )
        in_use = self.ledger.accounts[view] == Account.USED
        questions = [
            *rules_in_words(
                view, in_use | self._layout.explained.get(view, False), is_place, known, self._job
            ),
            *marks_on_cells(view, in_use, known),
        ]
        if left_over.any():
            self._judge_figures(view, is_place, known, questions)
        asked = [question.cells for question in questions if question.cells]
        for cells in asked:
            self.ledger.enter(cells, Account.UNCONFIRMED)
        if len(asked) > _MOST_QUESTIONS:
            questions[_MOST_QUESTIONS - 1 :] = [_too_much(asked[_MOST_QUESTIONS - 1])]
        for own in [draft.questions for draft in drafts] or [self.questions]:
            own += questions

    def _judge_figures(self, view: View, is_place: Mask, known: Known, questions: list[Question]) -> None:
        from core.workbook.layouts.accounting.judging import judge
        from core.workbook.layouts.accounting.strangers import judge_grid, judge_list

        for part in self._layout.parts:
            if part.cells.view is not view or self.ledger.open_among(part.cells) < 2:
                continue
            question = judge_list(part, known) if isinstance(part, Amounts) else judge_grid(part, known)
            if question and self.ledger.open_among(question.cells or part.cells):
                self.ledger.enter(question.cells or part.cells, Account.UNCONFIRMED)
                questions.append(question)
        left_over = self.ledger.open_on(view)
        most = min(_MOST_LINES, _MOST_COMPARISONS // max(1, len(known.drafts)))
        for count, line in enumerate(lines_on(view, left_over, is_place) if left_over.any() else ()):
            self._job.check()
            verdict = judge(line, known) if count < most else _too_much(line.cells)
            if isinstance(verdict, Question):
                questions.append(verdict)
            else:
                self.ledger.enter(line.cells, verdict)
            if count == most or len(questions) > _MOST_QUESTIONS:
                break

    def _unexplained_cells(self, view: View) -> int:
        explained = self._layout.explained.get(view)
        return int(np.count_nonzero(view.looks if explained is None else view.looks[~explained]))

    def _find_blank_grids(self, views: Sequence[View]) -> None:
        for draft in self._drafts:
            own = [view for view in views if len(self._drafts) == 1 or view is draft.demand.table.view]
            alone = [
                view for view in own if sum(other.demand.table.view is view for other in self._drafts) < 2
            ]
            names = sum(len(part.names[0].texts) for part in (draft.stock, draft.demand))
            roomy = (view for view in alone if self._unexplained_cells(view) >= names)
            grids = (blank_grid(view, draft.stock, draft.demand, self._job) for view in roomy)
            draft.allocation = draft.allocation or next(filter(None, grids), None)
            if draft.allocation and not draft.allocation.units.mass:
                draft.allocation = replace(draft.allocation, units=draft.stock.units)


def _too_much(cells: Cells) -> Question:
    message = Text(
        "From here on, this sheet has more that was not used than can be listed.",
        "Mulai dari sini, isi lembar ini yang tidak dipakai terlalu banyak untuk dirinci.",
    )
    return Question("more", message, cells.place(), uses=(Use.IGNORE,), cells=cells)
