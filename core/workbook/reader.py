"""From files to a Reading: Salur's own layout, the user's ranges, or a search for the tables."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from core.job import Cancelled, Job
from core.plan import Book, Plan
from core.text import Text
from core.workbook.building.plans import build_plans
from core.workbook.choices import Choice, ChoiceStore
from core.workbook.formats import load, refusals
from core.workbook.layouts.parts import Draft
from core.workbook.layouts.ranges import layout_from
from core.workbook.layouts.stated_units import amount_units, tariff_units
from core.workbook.layouts.survey import Layout, survey
from core.workbook.layouts.view import Look, views_of
from core.workbook.layouts.vocabulary import Side, meaning
from core.workbook.reading import Reading
from core.workbook.remarks import Place, Refusal, Remark
from core.workbook.safe_save import stamp_of
from core.workbook.saved import wording
from core.workbook.saved.read import read_saved
from core.workbook.saved.settings import find_settings

_WORDS_IN_A_SHAPE = 300


def read(paths: Sequence[Path], choices: ChoiceStore | None, job: Job) -> Reading:
    with refusing(paths):
        files = Files(paths, job)
        if choices and (choice := choices.recall(files.shape)):
            with suppress(Refusal), refusing(paths):
                reading = files.read(choice, job)
                message = Text(
                    "The file was read with the import choices that you made for one of the same shape.",
                    "Berkas dibaca dengan pilihan impor yang pernah Anda buat untuk berkas berbentuk sama.",
                )
                return replace(reading, notices=(Remark(message, Place(paths[0])), *reading.notices))
        return files.read(None, job)


@contextmanager
def refusing(paths: Sequence[Path]) -> Iterator[None]:
    """No layout, however strange, may end in anything but a Refusal."""
    try:
        yield
    except (Refusal, Cancelled):
        raise
    except MemoryError as error:
        raise refusals.refuse(paths[0], refusals.OUT_OF_MEMORY) from error
    except Exception as error:
        message = Text(
            "The layout of this file could not be worked out.", "Susunan berkas ini tidak dapat dikenali."
        )
        raise Refusal([Remark(message, Place(paths[0]) if paths else None)], can_ask=bool(paths)) from error


class Files:
    """Some files, loaded once, which can then be read in several ways."""

    def __init__(self, paths: Sequence[Path], job: Job) -> None:
        self._stamp = stamp_of(paths[0])
        self._sources, faults = [], list[Remark]()
        for path in dict.fromkeys(paths):
            try:
                self._sources.append(load(path, job))
            except Refusal as refusal:
                faults += refusal.faults
        if faults:
            raise Refusal(faults)
        self.views = views_of([sheet for source in self._sources for sheet in source.sheets], job)
        if not any(view.looks.any() for view in self.views):
            raise refusals.refuse(paths[0], refusals.EMPTY)
        self._is_lone_xlsx = (
            len(self._sources) == 1 and self._sources[0].is_xlsx and paths[0].suffix.lower() == ".xlsx"
        )
        self._settings = find_settings(self.views)
        self._layout: Layout | None = None
        self._all_read = False

    @property
    def shape(self) -> str:
        """The same for next month's file: the same extent, headings and units, with any names and numbers."""
        digest = hashlib.sha256()
        for view in self.views:
            words = np.flatnonzero(view.looks >= Look.WORD)
            texts = [view.text(*divmod(at, view.looks.shape[1])) for at in words[:_WORDS_IN_A_SHAPE].tolist()]
            senses = [
                (
                    meaning(text).role,
                    meaning(text).pure and meaning(text).sides,
                    amount_units([text]),
                    tariff_units([text]),
                )
                for text in texts
            ]
            for part in (view.sheet.rows, view.sheet.columns, words):
                digest.update(part.astype("<i8").tobytes() + b"|")
            digest.update(repr(senses).encode())
        return digest.hexdigest()[:32]

    def layout(self, job: Job) -> Layout:
        """What Salur finds by itself."""
        if self._layout is None and self._settings:
            attached = self._sources[0].attachments
            self._layout, self._all_read = read_saved(self.views, self._settings, attached, job)
        self._layout = self._layout or survey(self.views, job)
        return self._layout

    def chosen_layout(self, choice: Choice | None, job: Job) -> Layout:
        if choice is None:
            return self.layout(job)
        if choice.regions is None:
            found = self.layout(job)
        else:
            found = layout_from(self.views, choice.regions, self._layout_if_any(job))
        drafts = {draft: _with_choice(draft, choice) for draft in found.drafts}
        notices, doubts = (
            [(draft and drafts.get(draft), remark) for draft, remark in remarks]
            for remarks in (found.notices, found.doubts)
        )
        return replace(found, drafts=list(drafts.values()), notices=notices, doubts=doubts)

    def _layout_if_any(self, job: Job) -> Layout:
        """Ranges must work even on a sheet that defeats the search."""
        with suppress(Refusal), refusing([self.views[0].sheet.file]):
            return self.layout(job)
        return Layout()

    def read(self, choice: Choice | None, job: Job) -> Reading:
        settings = self._settings
        finish = settings.applied_to if settings else lambda plan: plan
        reading, lossless = _reading_of(self.chosen_layout(choice, job), job, finish)
        return replace(
            reading,
            book=settings.applied_to_book(reading.book) if settings else reading.book,
            can_overwrite=lossless and self._all_read and self._is_lone_xlsx and choice is None,
            stamp=self._stamp,
        )


def _with_choice(draft: Draft, choice: Choice) -> Draft:
    sides = zip(Side, (choice.warehouse_pairs, choice.destination_pairs), strict=True)
    pairs = {(side, name): partner for side, own in sides for name, partner in own.items()}
    tariffs = replace(
        draft.tariffs, units=draft.tariffs.units._replace(scale=choice.scale or draft.tariffs.units.scale)
    )
    return replace(draft, tariffs=tariffs, style=choice.style, units=choice.units, pairs=pairs)


def _reading_of(layout: Layout, job: Job, finish: Callable[[Plan], Plan]) -> tuple[Reading, bool]:
    """And whether the plans hold just what their cells say."""
    plans: list[Plan] = []
    notices = [remark for draft, remark in layout.notices if draft is None]
    faults = [remark for draft, remark in layout.doubts if draft is None]
    faulty: list[str] = []
    can_ask, lossless = bool(layout.doubts), True
    for draft, (plan, findings) in zip(layout.drafts, build_plans(layout.drafts, job), strict=True):
        doubts = [remark for owner, remark in layout.doubts if owner is draft]
        lossless &= not findings.lossy
        if plan is None or doubts:
            faults += [*doubts, *findings.faults]
            faulty.append(wording.name_of(draft.name))
            can_ask |= findings.can_ask
        elif draft.period or not any(_is_copy(plan, other) for other in plans):
            own = [*(remark for owner, remark in layout.notices if owner is draft), *findings.notices]
            notices += [replace(remark, plan=len(plans)) for remark in own]
            points = tuple(question.point(None) for question in findings.questions)
            plans.append(finish(replace(plan, points=points)))
    faults += [remark for _, remark in layout.unopened]
    faulty += dict.fromkeys(name for name, _ in layout.unopened)
    if not plans:
        raise Refusal(_each_once(faults), can_ask=can_ask)
    return Reading(
        Book(tuple(plans)), _each_once(notices), _each_once(faults), tuple(faulty)
    ), lossless and not faults


def _is_copy(plan: Plan, other: Plan) -> bool:
    return replace(plan, name=other.name) == other


def _each_once(remarks: list[Remark]) -> tuple[Remark, ...]:
    """Months that share their tariffs would otherwise repeat every remark on them."""
    first: dict[tuple[Text, Place | None], Remark] = {}
    for remark in remarks:
        first.setdefault((remark.message, remark.place), remark)
    return tuple(first.values())
