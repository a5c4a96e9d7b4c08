"""What "How this was read" works with: the files, their figures' accounts, and what each choice gives."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import field, replace
from pathlib import Path
from typing import NamedTuple

from core.frozen import frozen
from core.job import Job
from core.units import Units
from core.workbook.building.measures import Main
from core.workbook.cell_accounts import SheetAccounts, accounts_without_a_plan, sheet_accounts
from core.workbook.choices import Choice, Field, Region
from core.workbook.formats.refusals import refusing
from core.workbook.layouts.accounting.ledger import Account
from core.workbook.layouts.layout import Layout
from core.workbook.layouts.loose_parts import loose_parts
from core.workbook.layouts.pairing import best_pairing
from core.workbook.layouts.parts import Draft
from core.workbook.layouts.patchwork import on_sheets
from core.workbook.layouts.proposing.marked import likeliest_regions, region_of, regions_of
from core.workbook.layouts.view import View
from core.workbook.layouts.vocabulary import Side
from core.workbook.questions import Question, Use
from core.workbook.reader import Files
from core.workbook.reading import Reading
from core.workbook.remarks import Place, Refusal, Remark


class NamePairs(NamedTuple):
    found: dict[str, str | None]
    """Each name in the tariffs, with the partner that Salur finds for it by itself."""
    listed: list[str]
    """The names beside the stock, or beside the demand."""


class Asked(NamedTuple):
    """A question once, however many months it was asked of."""

    question: Question
    reply: Use | None
    regions: tuple[Region, ...]


@frozen
class Attempt:
    sheets: Sequence[SheetAccounts] = ()
    """With the corrections in place."""
    regions: dict[Field, Region] = field(default_factory=dict)
    """The user's; or else those of one plan, or Salur's best guess where it found none."""
    asked: Sequence[Asked] = ()
    reading: Reading | None = None
    faults: tuple[Remark, ...] = ()
    needs_ranges: bool = False
    """Where the tables are is what stands in the way."""
    units: Units | None = None
    """As the file states them."""
    scale: int = 1
    warehouses: NamePairs | None = None
    destinations: NamePairs | None = None


class Importer:
    def __init__(self, paths: Sequence[Path], job: Job) -> None:
        """Raises Refusal if the files cannot be loaded at all."""
        self._paths = paths
        with refusing(paths):
            self._files = Files(paths, job)
        self.views = self._files.views
        """As they are in the files."""
        self._met: dict[str, Asked] = {}
        several = len(set(paths)) > 1
        self.titles = [
            f"{sheet.file.stem}: {sheet.name}" if several and sheet.name else sheet.title
            for sheet in (view.sheet for view in self.views)
        ]

    def attempt(self, choice: Choice, job: Job) -> Attempt:
        attempt, questions = self._laid_out(choice, job)
        try:
            with refusing(self._paths):
                reading, _, built = self._files.read(choice, job)
            attempt = replace(attempt, reading=reading, faults=reading.faults)
            questions = [*built, *(own for own in questions if reading.faults and own.key in choice.replies)]
        except Refusal as refusal:
            attempt = replace(attempt, faults=refusal.faults)
        asked = _each_once(questions, choice, attempt.sheets)
        if attempt.faults:
            # A reply may be the very cause, and must stay in reach to be changed.
            asked |= {
                key: own._replace(reply=choice.replies[key])
                for key, own in self._met.items()
                if key in choice.replies and key not in asked
            }
        self._met = self._met | asked
        regions = attempt.regions if choice.regions is None else dict(choice.regions)
        return replace(attempt, regions=regions, asked=list(asked.values()))

    def _laid_out(self, choice: Choice, job: Job) -> tuple[Attempt, list[Question]]:
        """All that can be shown even if the figures turn out to be faulty."""
        views, parts, layout, ledger = self.views, [], Layout(), None
        with suppress(Refusal), refusing(self._paths):  # Reading meets the same refusal, and tells it.
            finding = self._files.finding(choice.corrections, job)
            views, parts = list(finding.views), [] if choice.regions is not None else finding.found.parts
            layout, ledger = finding.laid_out(replace(choice, scale=None), job, wants_ledger=True)
        if not (drafts := layout.drafts) or ledger is None:
            sheets = accounts_without_a_plan(views, loose_parts(parts))
            return Attempt(sheets, likeliest_regions(parts, views), needs_ranges=True), []
        shown = next((draft for draft in drafts if draft.faults), drafts[0])
        attempt = Attempt(
            sheet_accounts(views, drafts, ledger),
            regions_of(shown, views),
            needs_ranges=bool(shown.faults),
            units=Main(*shown.parts[:3]).units,
            scale=shown.tariffs.units.scale,
            warehouses=_name_pairs(drafts, Side.ORIGIN, job),
            destinations=_name_pairs(drafts, Side.DESTINATION, job),
        )
        return attempt, [question for draft in drafts for question in draft.questions]


def region_at(place: Place | None, views: Sequence[View]) -> Region | None:
    """A whole sheet is shown by its first cell, and a whole file by none."""
    for number, view in enumerate(views):
        if place and (view.sheet.file, view.sheet.name) == (place.file, place.sheet):
            row, column = place.row or 0, place.column or 0
            return Region.of_cell(number, row, column) if place.sheet or place.address else None
    return None


def _each_once(
    questions: Sequence[Question], choice: Choice, sheets: Sequence[SheetAccounts]
) -> dict[str, Asked]:
    """Those that arose while building are not in the ledger yet, and are entered here."""
    views, asked = [sheet.view for sheet in sheets], dict[str, Asked]()
    for question in questions:
        reply = reply if (reply := choice.replies.get(question.key)) in question.uses else None
        regions = [region_of(own, views) for own in on_sheets(question.cells)] if question.cells else []
        if not regions and (region := region_at(question.place, views)):
            regions, sheet = [region], sheets[region.sheet]
            if not reply and question.place.address and (at := sheet.view.sheet.position(*region[1:3])):
                sheet.accounts[at] = Account.UNCONFIRMED
        earlier = asked.setdefault(question.key, Asked(question, reply, ()))
        asked[question.key] = earlier._replace(regions=tuple(dict.fromkeys((*earlier.regions, *regions))))
    return asked


def _name_pairs(drafts: Sequence[Draft], side: Side, job: Job) -> NamePairs:
    found: dict[str, str | None] = {}
    listed: dict[str, None] = {}
    for draft in drafts:
        amounts = draft.stock if side is Side.ORIGIN else draft.demand
        pairing = best_pairing(draft.tariffs.axis(side, turned=draft.turned), amounts.names, job)
        listed |= dict.fromkeys(pairing.right.texts)
        for name, partner in zip(pairing.left.texts, pairing.partners, strict=True):
            found[name] = found.get(name) or (pairing.right.texts[partner] if partner >= 0 else None)
    return NamePairs(found, list(listed))
