"""What the import dialog works with: the files, a best guess, and the outcome of each choice."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from core.job import Job
from core.units import Units
from core.workbook.building.measures import units_of
from core.workbook.choices import Choice, ChoiceStore, Field, Region
from core.workbook.layouts.guess import guess_regions
from core.workbook.layouts.pairing import best_pairing
from core.workbook.layouts.parts import Draft
from core.workbook.layouts.vocabulary import Side
from core.workbook.reader import Files, refusing
from core.workbook.reading import Reading
from core.workbook.remarks import NameDoubt, NumberDoubt, Refusal, Remark


class NamePairs(NamedTuple):
    found: dict[str, str | None]
    """Each name in the tariffs, with the partner that Salur finds for it by itself."""
    listed: list[str]
    """The names beside the stock, or beside the demand."""


@dataclass(frozen=True)
class Attempt:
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
            self._shape = self._files.shape
        self.views = self._files.views
        self.guess: dict[Field, Region] = {}
        self._is_clear = False
        with suppress(Refusal), refusing(paths):
            layout = self._files.layout(job)
            self.guess = guess_regions(self.views, layout)
            self._is_clear = bool(layout.drafts) and not layout.doubts
        remembered = choices and choices.recall(self._shape)
        self.first_choice = (
            replace(remembered, regions=remembered.regions or self.guess)
            if remembered
            else Choice(self.guess)
        )

    def attempt(self, choice: Choice, job: Job) -> Attempt:
        choice, attempt = self._meant(choice), Attempt()
        try:
            with refusing(self._paths):
                drafts = self._files.chosen_layout(replace(choice, scale=None), job).drafts
                attempt = _described(drafts, job) if drafts else attempt
                reading = self._files.read(choice, job)
        except Refusal as refusal:
            return replace(attempt, faults=refusal.faults)
        return replace(attempt, reading=reading, faults=reading.faults)

    def remember(self, choice: Choice | None) -> None:
        """None forgets, and so does a choice that asks for nothing."""
        meant = choice and self._meant(choice)
        if self._choices and meant and meant != Choice():
            self._choices.remember(self._shape, meant)
        elif self._choices:
            self._choices.forget(self._shape)

    def _meant(self, choice: Choice) -> Choice:
        """The guess shows one month of what was found. Left as it is, it stands for all of it."""
        return replace(choice, regions=None) if self._is_clear and choice.regions == self.guess else choice


def _described(drafts: Sequence[Draft], job: Job) -> Attempt:
    warehouses, destinations = (_name_pairs(drafts, side, job) for side in Side)
    return Attempt(None, (), units_of(drafts[0]), drafts[0].tariffs.units.scale, warehouses, destinations)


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
