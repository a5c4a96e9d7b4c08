"""Takes new figures onto a base, remembers which workbook each month came from, and fills its copy."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtWidgets import QWidget

from core import workbook
from core.job import Job
from core.monthly import Side, Update
from core.plan import InvalidPlan
from core.text import Text
from core.workbook import ChoiceStore, Reading, Refusal, SaveError, stamp_of
from core.workbook.fill.own import Own, Target, workbook_of
from core.workbook.reading import Figure, Found
from gui.dialogs.faults import FaultsDialog
from gui.document import Origin
from gui.language import language, say, tr
from gui.monthly.review import Instead, Proposal, Review
from gui.monthly.workbooks import OPENED, Paths, is_sample
from gui.results import Results
from gui.widgets import ask, tell
from gui.written_file import offer_to_open

if TYPE_CHECKING:
    from core.workbook.fill.copying import Filling
    from gui.files import Files

_MOST_BASES_TRIED = 3
_DIFFERS = Text(
    "Some figures in this workbook are not the plan's. The copy gets the plan's; they are listed first.",
    "Sebagian angka di buku kerja ini berbeda dari rencana. Salinan memakai angka rencana; "
    "lihat baris teratas.",
)


class _NoWorkbook(SaveError):
    """The planner has to say which one to fill."""


class _Offer(NamedTuple):
    proposal: Proposal
    update: Update
    base: tuple[Path, Reading] | None
    """None for the open plan."""


class RoundTrip:
    def __init__(self, window: QWidget, files: "Files", results: Results) -> None:
        self._window, self._files, self._results, self._document = window, files, results, results.document
        self._additions: list[Own] = []
        self._document.opened.connect(self._additions.clear)

    def offer_a_base(self, paths: Sequence[Path], found: Found, import_it: Callable[[], None]) -> None:
        """For a file that is not a whole plan: the open plan, or else the latest that has its places."""
        recent = [path for path in self._files.recent if path not in (*paths, *self._document.origin.paths)]
        bases = [*[None] * self._document.is_open, *recent[:_MOST_BASES_TRIED]]
        offer_on = self._offerer(paths)

        def task(job: Job) -> _Offer | None:
            for base in bases:
                with suppress(Refusal, InvalidPlan):
                    if (offer := offer_on(base, found, job)).update.fits:
                        return offer
            return None

        def done(offer: _Offer | None) -> None:
            if offer:
                self._review(paths, offer, import_it)
            elif _needs_only_tariffs(found):
                self._ask_for_a_base(paths, found, import_it)
            else:
                import_it()

        self._files.worker.run(task, done)

    def add_figures(self, paths: Sequence[Path]) -> None:
        """From any file, whole or not, onto the open plan."""
        offer_on = self._offerer(paths)

        def task(job: Job) -> _Offer:
            job.report(Text("Opening {name}", "Membuka {name}", name=paths[0].name))
            return offer_on(None, workbook.read_figures(paths, choices=self._files.choices, job=job), job)

        self._files.worker.run(task, lambda offer: self._review(paths, offer, None), self._failure(paths))

    def fill(self, pointed_out: Paths = ()) -> None:
        from core.workbook.fill.chosen import chosen_workbook
        from core.workbook.fill.copying import prepare

        document, solutions, additions = self._document, self._results.solutions, list(self._additions)
        book, month, origin, opened = document.book, document.month, document.origin, self._opened()
        choices, known = self._files.choices, self._known_workbooks()
        paths = pointed_out or known[document.plan.title]
        titles = [title for title in known if known[title] == paths]

        def task(job: Job) -> "tuple[Filling, set[str]]":
            target: Target | None
            if paths and None in map(stamp_of, paths):
                raise _NoWorkbook(
                    Text("“{name}” cannot be found.", "“{name}” tidak ditemukan.", name=str(paths[0]))
                )
            if paths:
                target = chosen_workbook(paths, book, month, titles, choices, language(), job)
            else:
                own = _as_on_disk(opened, origin, choices, job)
                target = workbook_of([*filter(None, [own]), *additions], book, month)
            if target is None:
                raise _NoWorkbook(
                    Text("This month came from no workbook.", "Bulan ini tidak berasal dari buku kerja.")
                )
            if target.own.has_results:
                raise _NoWorkbook(
                    Text(
                        "“{name}” is Salur's own file, and gets its allocation sheets on saving.",
                        "“{name}” adalah berkas Salur sendiri; lembar alokasinya ditulis saat disimpan.",
                        name=target.own.paths[0].name,
                    )
                )
            filled = [solution for solution in solutions if solution.plan.title in target.titles]
            filling = prepare(target.own, target.book, filled, language(), job)
            if paths and any(write.figure is not Figure.ALLOCATION for write in filling.writes):
                filling = replace(filling, notes=(*filling.notes, _DIFFERS))
            return filling, target.titles

        def failed(error: Exception) -> None:
            if isinstance(error, _NoWorkbook) or (paths and isinstance(error, SaveError | InvalidPlan)):
                self._ask_for_a_workbook(say(error.reason))
            elif paths and isinstance(error, Refusal):
                self._ask_for_a_workbook(say(error.faults[0].full))
            else:
                self._failure(origin.paths)(error)

        self._files.worker.run(task, lambda done: self._preview(*done, pointed_out), failed)

    @property
    def additions(self) -> dict[str, Paths]:
        """By each plan's title."""
        return {plan.title: own.paths for own in self._additions for plan in own.plans}

    def _known_workbooks(self) -> dict[str, Paths]:
        """For each plan; empty where the files that were read since opening decide."""
        to_fill, added = self._files.to_fill, self.additions
        return {
            plan.title: to_fill.get(plan.title, () if plan.title in added else to_fill.get(OPENED, ()))
            for plan in self._document.book.plans
        }

    def _preview(self, filling: "Filling", titles: set[str], pointed_out: Paths) -> None:
        from gui.monthly.fill_preview import FillPreview

        original = filling.originals[0]
        folder = self._files.saving.folder if is_sample(original) else original.parent
        preview = FillPreview(self._window, filling, folder)
        if path := preview.run():
            if pointed_out:
                self._files.fill_from_now_on(titles, pointed_out)
            self._files.remember(path, original)  # It is a whole plan, and so next month's base.
            offer_to_open(self._window, path)
        elif preview.wants_another:
            self._choose_a_workbook()

    def _ask_for_a_workbook(self, why: str) -> None:
        question = tr("Which workbook should be filled?", "Buku kerja mana yang akan diisi?")
        answers = [tr("Choose a workbook…", "Pilih buku kerja…"), tr("Cancel", "Batal")]
        if ask(self._window, f"{why} {question}", answers) == 0:
            self._choose_a_workbook()

    def _choose_a_workbook(self) -> None:
        if paths := self._files.choose(tr("Choose the workbook to fill", "Pilih buku kerja yang akan diisi")):
            self.fill(tuple(paths))

    def _opened(self) -> Own | None:
        if not (opened := self._files.opened):
            return None
        return replace(Own.of_reading(opened.paths, opened.reading), stamps=opened.stamps)

    def _offerer(self, paths: Sequence[Path]) -> Callable[[Path | None, Found, Job], _Offer]:
        """What it returns may run on the worker's thread."""
        book, at, title = self._document.book, self._document.month, say(self._document.origin.title)
        source, choices = ", ".join(path.name for path in paths), self._files.choices

        def offer_on(base: Path | None, found: Found, job: Job) -> _Offer:
            if base is None:
                proposal, read = Proposal(book, at, found, source, title), None
            else:
                job.report(Text("Opening {name}", "Membuka {name}", name=base.name))
                reading = workbook.read_files([base], choices=choices, job=job)
                last = reading.book.months_of(reading.book.commodities[0])[-1]
                proposal, read = Proposal(reading.book, last, found, source, base.name), (base, reading)
            return _Offer(proposal, proposal.update(job), read)

        return offer_on

    def _review(self, paths: Sequence[Path], offer: _Offer, import_it: Callable[[], None] | None) -> None:
        others = list(Instead) if import_it else []
        outcome = Review(self._window, offer.proposal, offer.update, others=others).run()
        if import_it and outcome is Instead.READ_AGAIN:
            import_it()
        elif import_it and outcome is Instead.OTHER_BASE:
            self._choose_a_base(paths, offer.proposal.found, import_it)
        elif isinstance(outcome, Update) and offer.base:
            self._files.saving.after_keeping_edits(lambda: self._take(paths, outcome, offer.base))
        elif isinstance(outcome, Update):
            self._take(paths, outcome, None)

    def _take(self, paths: Sequence[Path], update: Update, base: tuple[Path, Reading] | None) -> None:
        if base:
            self._files.show([base[0]], base[1])
        # A corrected file for a month that came from a file takes that file's place.
        added = {*self.additions, *self._files.to_fill}
        if own := Own.of_new_months(paths, update, self._opened(), added):
            self._additions.append(own)
            for plan in own.plans:
                self._files.to_fill.pop(plan.title, None)
        self._document.edit_book(
            Text("new figures", "angka baru"), update.book, next(iter(update.indexes), None)
        )

    def _ask_for_a_base(self, paths: Sequence[Path], found: Found, import_it: Callable[[], None]) -> None:
        question = tr(
            "Salur found no plan in “{name}”: only a list of names and figures, and no tariffs.\n\n"
            "If that list is a month's stock or demand, an earlier plan can supply the tariffs. If not, "
            "this may be the wrong file.",
            "Salur tidak menemukan rencana di “{name}”: hanya daftar nama dan angka, tanpa tarif.\n\n"
            "Jika daftar itu persediaan atau permintaan suatu bulan, tarifnya dapat diambil dari rencana "
            "sebelumnya. Jika bukan, mungkin berkasnya keliru.",
            name=paths[0].name,
        )
        answers = [
            tr("Choose an earlier plan…", "Pilih rencana sebelumnya…"),
            tr("How this was read", "Cara berkas dibaca"),
        ]
        answer = ask(self._window, question, [*answers, tr("Cancel", "Batal")])
        if answer == 0:
            self._choose_a_base(paths, found, import_it)
        elif answer == 1:
            import_it()

    def _choose_a_base(self, paths: Sequence[Path], found: Found, import_it: Callable[[], None]) -> None:
        title = tr("Choose the plan that supplies the rest", "Pilih rencana yang menjadi dasar")
        if chosen := self._files.choose(title, paths[0].parent)[:1]:
            offer_on = self._offerer(paths)
            self._files.worker.run(
                lambda job: offer_on(chosen[0], found, job),
                lambda offer: self._review(paths, offer, import_it),
                self._failure(chosen),
            )

    def _failure(self, paths: Sequence[Path]) -> Callable[[Exception], None]:
        def failed(error: Exception) -> None:
            if isinstance(error, Refusal):
                FaultsDialog(self._window, paths, error.faults).run()
            elif isinstance(error, InvalidPlan | SaveError):
                tell(self._window, say(error.reason))
            else:
                raise error

        return failed


def _as_on_disk(opened: Own | None, origin: Origin, choices: ChoiceStore, job: Job) -> Own | None:
    """Read again if need be. Figures changed in Excel meanwhile would be taken for edits, and put back."""
    paths = opened.paths if opened else origin.paths
    if paths and not (opened and opened.is_current):
        with suppress(Refusal):
            fresh = Own.of_reading(paths, workbook.read_files(paths, choices=choices, job=job))
            is_saved_by_us = paths == origin.paths and fresh.stamps == (origin.stamp,)
            if not opened or is_saved_by_us or fresh.plans == opened.plans:
                return fresh
    return opened


def _needs_only_tariffs(found: Found) -> bool:
    has_amounts = any(figures.by_place.get(side.amount) for figures in found.figures for side in Side)
    return has_amounts and not any(Figure.TARIFF in figures.by_route for figures in found.figures)
