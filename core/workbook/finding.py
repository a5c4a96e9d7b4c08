"""What Salur finds on some sheets by itself, and what the user's choices make of that.

The search and the accounts are imported on first use: Salur's own workbooks need neither.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from core.job import Job
from core.plan import Plan, Position, name_key
from core.text import Text
from core.workbook.choices import Choice
from core.workbook.fill.added import added_sheets
from core.workbook.formats.refusals import refusing
from core.workbook.grid import Attachments
from core.workbook.layouts.layout import Layout
from core.workbook.layouts.parts import Draft
from core.workbook.layouts.view import Look, View
from core.workbook.layouts.vocabulary import Role, Side
from core.workbook.reading import Incomplete
from core.workbook.remarks import Place, Refusal, Remark
from core.workbook.saved.read import read_saved
from core.workbook.saved.settings import find_settings

if TYPE_CHECKING:
    from core.workbook.layouts.accounting.ledger import Ledger

_NO_FIGURES = Text("The file holds no figures.", "Berkas ini tidak berisi angka.")
_HIDDEN_BUT_READ = Text("This sheet is hidden, but was read.", "Lembar ini tersembunyi, tetapi tetap dibaca.")
_HIDDEN = Text("This sheet is hidden, and was not read.", "Lembar ini tersembunyi, dan tidak dibaca.")


class Finding:
    def __init__(self, views: Sequence[View], attachments: Attachments, job: Job) -> None:
        self.views, self.added, self.settings = views, added_sheets(views), find_settings(views)
        self._own = [*self.added, *(view for view in views if self.settings and self.settings.is_own(view))]
        self._searched = [view for view in views if view not in self._own] or list(views)
        self.found, self.is_all_read, self.failure = Layout(), False, None
        saved = self.settings and read_saved(self._searched, views, self.settings, attachments, job)
        if saved:
            self.found, self.is_all_read = saved[0], saved[1] and not self.added
            return
        try:
            with refusing([views[0].sheet.file]):
                self._search(job)
        except Refusal as refusal:
            if not refusal.can_ask:
                raise
            self.failure = refusal  # Ranges must work even on a sheet that defeats the search.
        if self.settings and len(self.found.drafts) == len(self.settings.plans) == 1:
            self.found.drafts[0].name = next(iter(self.settings.plans)).month

    def _search(self, job: Job) -> None:
        """Hidden sheets are often old drafts, so they count only if the others hold no plan."""
        from core.workbook.layouts.search import search

        hidden = [view for view in self._searched if view.sheet.hidden and view.looks.any()]
        shown = [view for view in self._searched if view not in hidden]
        self.found = search(shown, self.views, job)
        if hidden and not self.found.drafts and (whole := search(self._searched, self.views, job)).drafts:
            self.found = whole
        used = {
            own.table.view
            for draft in self.found.drafts
            for part in draft.parts
            for own in (part, *part.pieces)
        }
        self._searched = [view for view in self._searched if view not in hidden or view in used]
        self.found.notices += [
            Remark(_HIDDEN_BUT_READ if view in used else _HIDDEN, view.sheet.whole) for view in hidden
        ]

    def laid_out(
        self, choice: Choice, job: Job, *, wants_ledger: bool = False
    ) -> tuple[Layout, Ledger | None]:
        """With the accounts' questions asked, and the user's replies carried out."""
        if choice.regions is None:
            layout = replace(self.found, drafts=[_with_choice(draft, choice) for draft in self.found.drafts])
        else:
            from core.workbook.layouts.proposing.marked import marked_draft

            draft = marked_draft(self.views, choice.regions, self.found.parts)
            layout = Layout([_with_choice(draft, choice)], parts=self.found.parts)
        if (self.is_all_read and choice.regions is None and not wants_ledger) or not layout.drafts:
            return layout, None
        from core.workbook.layouts.accounting.accountant import settle_accounts
        from core.workbook.layouts.accounting.ledger import Account

        ledger = settle_accounts(
            layout, self.views, self._searched, self._own, job, is_marked=bool(choice.regions)
        )

        if self.settings:
            accounts = ledger.accounts[self.settings.view]
            accounts[accounts > 0] = Account.USED
        return layout, ledger

    def positions(self, plans: Sequence[Plan], job: Job) -> dict[str, Position]:
        if not self.found.parts:
            return {}
        from core.workbook.layouts.loose_parts import positions_in

        lists = (own for plan in plans for own in (plan.warehouses, plan.destinations))
        names = {name_key(place.name): place.name for own in lists for place in own}
        found = positions_in(self.found.parts, list(names.values()), job)
        return {key: at for key, at in found.items() if key in names or not plans}

    def refusal(self, job: Job) -> Refusal:
        """Why there is no plan. It is Incomplete if what there is could be added to another."""
        from core.workbook.building.figures import figures_of_parts
        from core.workbook.building.findings import Findings
        from core.workbook.layouts.accounting.accountant import questions_beside
        from core.workbook.layouts.choosing.guesses import spilt_rows
        from core.workbook.layouts.choosing.missing import what_is_missing
        from core.workbook.layouts.loose_parts import loose_parts

        if self.failure:
            return self.failure
        if not any((view.looks == Look.NUMBER).any() for view in self.views):
            return Refusal([Remark(_NO_FIGURES, Place(self.views[0].sheet.file))])
        missing, parts = what_is_missing(self.views, self.found.parts), loose_parts(self.found.parts)
        findings, positions = Findings(), self.positions([], job)
        findings.faults += [fault for part in parts for fault in spilt_rows(part)]
        figures = figures_of_parts(parts, findings, job)
        is_whole = {Role.STOCK, Role.DEMAND, Role.COST} <= {part.role for part in parts}
        if (
            findings.faults
            or is_whole
            or not (positions or any(own.by_place or own.by_route or own.unlabelled for own in figures))
        ):
            return Refusal([*missing, *findings.faults], can_ask=True)
        questions = [*findings.questions, *questions_beside(parts, self.views, self._searched, job)]
        points = tuple({question.key: question.point(None) for question in questions}.values())
        figures = [replace(own, points=points) for own in figures]
        return Incomplete(missing, tuple(figures), positions, tuple(findings.notices))


def _with_choice(draft: Draft, choice: Choice) -> Draft:
    """A copy, to which questions can be added."""
    sides = zip(Side, (choice.warehouse_pairs, choice.destination_pairs), strict=True)
    tariffs = draft.tariffs
    if choice.scale:
        tariffs = replace(tariffs, units=tariffs.units._replace(scale=choice.scale))
    return replace(
        draft,
        tariffs=tariffs,
        style=choice.style,
        units=choice.units,
        pairs={(side, name): partner for side, own in sides for name, partner in own.items()},
        replies=choice.replies,
        questions=list(draft.questions),
    )
