"""What "How this was read" works with: the files, the accounts of their figures, and the outcome of each choice."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from core.job import Job
from core.units import Units
from core.workbook.building.measures import Main
from core.workbook.choices import Choice, ChoiceStore, Field, Region
from core.workbook.formats.refusals import refusing
from core.workbook.grid import Array
from core.workbook.layouts.accounting.ledger import Account
from core.workbook.layouts.pairing import best_pairing
from core.workbook.layouts.parts import Draft
from core.workbook.layouts.patchwork import on_sheets
from core.workbook.layouts.proposing.marked import likeliest_regions, region_of, regions_of
from core.workbook.layouts.view import View
from core.workbook.layouts.vocabulary import Side
from core.workbook.questions import Question, Use
from core.workbook.reader import Files
from core.workbook.reading import Reading
from core.workbook.remarks import NameDoubt, NumberDoubt, Refusal, Remark


class NamePairs(NamedTuple):
    found: dict[str, str | None]
    """Each name in the tariffs, with the partner that Salur finds for it by itself."""
    listed: list[str]
    """The names beside the stock, or beside the demand."""


class Asked(NamedTuple):
    """A question once, however many months it was asked of."""

    question: Question
    reply: Use | None
    region: Region | None


@dataclass(frozen=True)
class Attempt:
    views: Sequence[View] = ()
    """With the corrections in place."""
    accounts: Sequence[Array] = ()
    """For each view, the Account of each cell. Empty while no plan has been found."""
    regions: dict[Field, Region] = field(default_factory=dict)
    """Of the first plan, after the replies."""
    asked: Sequence[Asked] = ()
    reading: Reading | None = None
    faults: tuple[Remark, ...] = ()
    units: Units | None = None
    """As the file states them."""
    scale: int = 1
    warehouses: NamePairs | None = None
    destinations: NamePairs | None = None

    @property
    def needs_numbers(self) -> bool:
        """The number style or the units are what is in doubt."""
        return any(isinstance(fault, NumberDoubt) for fault in self.faults)

    @property
    def needs_names(self) -> bool:
        """Some name pairs with none, or perhaps with the wrong one."""
        sides = filter(None, (self.warehouses, self.destinations))
        unpaired = any(None in side.found.values() for side in sides)
        return unpaired or any(isinstance(fault, NameDoubt) for fault in self.faults)


class Importer:
    def __init__(self, paths: Sequence[Path], choices: ChoiceStore | None, job: Job) -> None:
        """Raises Refusal if the files cannot be loaded at all."""
        self._paths, self._choices = paths, choices
        with refusing(paths):
            self._files = Files(paths, job)
        self.views = self._files.views
        self.guess: dict[Field, Region] = {}
        self._is_clear = False
        with suppress(Refusal), refusing(paths):
            found = self._files.finding({}, job).found
            self._is_clear = bool(found.drafts) and not any(draft.faults for draft in found.drafts)
            doubtful = [draft for draft in found.drafts if draft.faults] or found.drafts
            self.guess = (
                regions_of(doubtful[0], self.views)
                if doubtful
                else likeliest_regions(found.parts, self.views)
            )
        remembered = (choices and choices.recall(self.views)) or Choice()
        self.first_choice = replace(remembered, regions=remembered.regions or self.guess)

    def attempt(self, choice: Choice, job: Job) -> Attempt:
        choice, attempt = self._meant(choice), Attempt(self.views)
        try:
            with refusing(self._paths):
                attempt = self._laid_out(choice, job)
                built = self._files.read(choice, job)
        except Refusal as refusal:
            return replace(attempt, faults=refusal.faults)
        asked: dict[str, Asked] = {}
        for question in built.questions:
            reply, region = choice.replies.get(question.key), _region(question, attempt.views)
            asked.setdefault(question.key, Asked(question, reply if reply in question.uses else None, region))
            if (
                region
                and not question.cells
                and not reply
                and (at := attempt.views[region.sheet].sheet.position(*region[1:3]))
            ):
                attempt.accounts[region.sheet][at] = Account.UNCONFIRMED
        return replace(
            attempt, asked=list(asked.values()), reading=built.reading, faults=built.reading.faults
        )

    def remember(self, choice: Choice | None) -> None:
        """None forgets, and so does a choice that asks for nothing."""
        meant = choice and replace(self._meant(choice), corrections={})
        if self._choices and meant and meant != Choice():
            self._choices.remember(self.views, meant)
        elif self._choices:
            self._choices.forget(self.views)

    def _meant(self, choice: Choice) -> Choice:
        """The guess shows one month of what was found. Left as it is, it stands for all of it."""
        is_left = choice.regions == self.guess and (self._is_clear or bool(choice.corrections))
        return replace(choice, regions=None) if is_left else choice

    def _laid_out(self, choice: Choice, job: Job) -> Attempt:
        finding = self._files.finding(choice.corrections, job)
        layout, ledger = finding.laid_out(replace(choice, scale=None), job, wants_ledger=True)
        if not layout.drafts or ledger is None:
            return Attempt(finding.views)
        first = layout.drafts[0]
        warehouses, destinations = (_name_pairs(layout.drafts, side, job) for side in Side)
        return Attempt(
            finding.views,
            [ledger.accounts[view] for view in finding.views],
            regions_of(first, finding.views),
            units=Main(*first.parts[:3]).units,
            scale=first.tariffs.units.scale,
            warehouses=warehouses,
            destinations=destinations,
        )


def _region(question: Question, views: Sequence[View]) -> Region | None:
    if question.cells:
        return region_of(next(on_sheets(question.cells)), views)
    place = question.place
    sheets = (
        at for at, view in enumerate(views) if view.sheet.whole == replace(place, row=None, column=None)
    )
    if place.row is None or place.column is None or (sheet := next(sheets, None)) is None:
        return None
    return Region(sheet, place.row, place.column, place.row, place.column)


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
