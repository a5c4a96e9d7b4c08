"""Enters the grids and lists that lie over a plan's own routes but were not used in it."""

from collections.abc import Sequence

from core.job import Job
from core.workbook.grid import Array
from core.workbook.layouts import shipments
from core.workbook.layouts.accounting.ledger import Account, Ledger
from core.workbook.layouts.accounting.routes import Other
from core.workbook.layouts.choosing.matching import Matcher
from core.workbook.layouts.choosing.occasions import drafts_for
from core.workbook.layouts.choosing.overlay import over_routes, spread
from core.workbook.layouts.parts import Cells, Draft, Part, Routes
from core.workbook.layouts.places import is_a_step
from core.workbook.layouts.table import indexes_of
from core.workbook.layouts.vocabulary import ROUTE_RULES, Role

_MOST_DRAFTS = 24


class OtherRoutes:
    def __init__(self, ledger: Ledger, drafts: Sequence[Draft], job: Job, *, is_marked: bool) -> None:
        self._ledger, self._drafts, self._job, self._is_marked = ledger, drafts, job, is_marked
        self._matcher = Matcher(job)
        self._tariffs: dict[Draft, Array] = {}

    def enter(self, parts: Sequence[Part]) -> list[Array]:
        """Returns the sums of the rows and the columns of those that were worked out."""
        routes = [p for p in parts if isinstance(p, Routes) and p.role is not Role.CLOSED and not p.pieces]
        sums: list[Array] = []
        for part in sorted(routes, key=lambda part: (part.first[0].is_position, -part.cells.looks.size)):
            self._job.check()
            if not self._ledger.open_among(part.cells) and part.cells.looks.any():
                continue
            others = [
                (draft, Other(own, draft, self._tariffs_of(draft), self._matcher))
                for draft in drafts_for(part, self._drafts)[:_MOST_DRAFTS]
                if (own := over_routes(part, draft, self._matcher)) and self._is_free(own)
            ]
            if others:
                sums += self._settle(others)
        return sums

    def _is_free(self, part: Routes) -> bool:
        accounts = part.cells.pick(self._ledger.accounts[part.cells.view])
        return not (accounts == Account.USED).any() and (
            not accounts.any() or self._ledger.open_among(part.cells) > 0
        )

    def _settle(self, others: list[tuple[Draft, Other]]) -> list[Array]:
        accounts = [other.account() for _, other in others]
        draft, other = others[accounts.index(min(accounts))]
        account, part = min(accounts), other.part
        if account is Account.UNCONFIRMED and self._is_marked and part.role not in ROUTE_RULES:
            account = Account.ASIDE
        self._ledger.enter(part.cells, account)
        if account is Account.WORKED_OUT and part.is_grid and is_a_step(table := part.table):
            whole = Cells(table.view, table.rows[:, None], indexes_of(table.columns)[None, :])
            self._ledger.enter(whole, account)
        if part.first is not draft.tariffs.first:
            self._ledger.enter_names([*part.first, *part.second], Account.ASIDE)
        if other.is_allocation and (len(others) == 1 or part.period) and _is_better_to_fill(part, draft):
            draft.allocation = part
        for own, each in others if account is Account.UNCONFIRMED else []:
            own.questions.append(each.question())
        return shipments.line_sums(part) if other.is_allocation or account is Account.WORKED_OUT else []

    def _tariffs_of(self, draft: Draft) -> Array:
        if draft not in self._tariffs:
            self._tariffs[draft] = spread(draft.tariffs, draft, self._matcher, turned=draft.turned)
        return self._tariffs[draft]


def _is_better_to_fill(part: Routes, draft: Draft) -> bool:
    if draft.allocation is None:
        return True
    return shipments.is_empty(part) and not draft.from_solver and not shipments.is_empty(draft.allocation)
