"""Saving and exporting, so that neither an edit nor anyone's file is ever lost."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6 import QtCore, QtWidgets
from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from core import workbook
from core.job import Cancelled, Job
from core.settings import Settings
from core.solver.months import solve_in_turn
from core.text import Text
from core.workbook import SaveError, Stamp, stamp_of
from gui.language import language, say, tr
from gui.log import log
from gui.results import Results
from gui.widgets import ask
from gui.worker import Worker
from gui.written_file import offer_to_open

Then = Callable[[], object] | None


def starting_folder(settings: Settings, plan: Path | None = None) -> Path:
    """Where every file dialog opens: beside the plan, or else beside the last one, if that can be reached."""
    none: list[object] = []
    recent = [Path(entry) for entry in settings.get("recent", none)[:1] if isinstance(entry, str)]
    standard = QtCore.QStandardPaths
    documents = standard.writableLocation(standard.StandardLocation.DocumentsLocation)
    folders = [*(path.parent for path in (plan, *recent) if path), Path(documents or Path.home())]
    return next(filter(stamp_of, folders), Path.home())


class Saving(QObject):
    remarked = Signal(str)

    def __init__(self, window: QWidget, results: Results, settings: Settings) -> None:
        super().__init__(window)
        self._window, self._results, self._document, self._settings = (
            window,
            results,
            results.document,
            settings,
        )
        self.worker = Worker(self)

    @property
    def folder(self) -> Path:
        return starting_folder(self._settings, self._document.origin.path)

    def after_keeping_edits(self, then: Callable[[], object]) -> None:
        """Goes on once the edits are saved or given up; never if the user cancels or saving fails."""
        if not self._document.modified:
            then()
            return
        origin = self._document.origin
        question = tr("Save the changes to “{name}”?", "Simpan perubahan pada “{name}”?", name=origin.title)
        if origin.path and not origin.can_overwrite:
            question = tr(
                "Save the changes in a new file? “{name}” itself stays as it is.",
                "Simpan perubahan ke berkas baru? “{name}” sendiri tidak diubah.",
                name=origin.title,
            )
        answers = [tr("Save", "Simpan"), tr("Discard the changes", "Buang perubahan"), tr("Cancel", "Batal")]
        answer = ask(self._window, question, answers)
        if answer == 0:
            # Asked again, because more may have been typed while the file was being written.
            self.save(lambda: self.after_keeping_edits(then))
        elif answer == 1:
            then()

    def save(self, then: Then = None) -> None:
        origin = self._document.origin
        if origin.path is None or not origin.can_overwrite:
            self.save_as(then)
        elif stamp_of(origin.path) in (origin.stamp, None):
            self._write(origin.path, then, adopt=True)
        else:
            question = tr(
                "“{name}” was changed by another program after you opened it. "
                "Saving over it loses those changes.",
                "“{name}” diubah program lain setelah Anda membukanya. Jika ditimpa, perubahan itu hilang.",
                name=origin.path.name,
            )
            answers = [tr("Save As…", "Simpan Sebagai…"), tr("Save over it", "Timpa"), tr("Cancel", "Batal")]
            answer = ask(self._window, question, answers)
            if answer == 0:
                self.save_as(then)
            elif answer == 1:
                self._write(origin.path, then, adopt=True)

    def save_as(self, then: Then = None) -> None:
        origin, title = self._document.origin, tr("Save As", "Simpan Sebagai")
        suffix = ""
        if origin.path and not origin.can_overwrite:
            title = tr(
                "Save as a new file; the original stays as it is",
                "Simpan sebagai berkas baru; berkas asli tidak diubah",
            )
            suffix = " - Salur"
        if path := self.choose(title, self._stem + suffix):
            self._write(path, then, adopt=True)

    def export(self) -> None:
        if path := self.choose(
            tr("Export to Excel", "Ekspor ke Excel"), self._stem + tr(" - results", " - hasil")
        ):
            is_own = path == self._document.origin.path
            self._write(path, None, adopt=is_own, offer=True)

    def save_template(self) -> None:
        path = self.choose(
            tr("Save a blank template", "Simpan templat kosong"), tr("Salur template", "Templat Salur")
        )
        if path is None:
            return

        def task(job: Job) -> None:
            from core.export import require_replaceable

            require_replaceable(path, job)
            workbook.write_template(path, language())

        def retry() -> None:
            self.worker.run(
                task, lambda _: offer_to_open(self._window, path), self._on_failure(retry, self.save_template)
            )

        retry()

    @property
    def _stem(self) -> str:
        origin = self._document.origin
        return (
            origin.path.stem
            if origin.path
            else re.sub(r'[\\/:*?"<>|\x00-\x1f]', "-", self._document.plan.name)
        )

    def choose(self, title: str, stem: str, suffix: str = ".xlsx", kind: str = "") -> Path | None:
        """Asks where to write a file, whose name will end in the suffix whatever is typed."""
        kind = kind or tr("Excel workbook", "Buku kerja Excel")
        chosen = QtWidgets.QFileDialog.getSaveFileName(
            self._window, title, str(self.folder / f"{stem}{suffix}"), f"{kind} (*{suffix})"
        )[0]
        if not chosen or chosen.lower().endswith(suffix):
            return Path(chosen) if chosen else None
        # The dialog asked about the name as typed, not about this one.
        path = Path(chosen + suffix)
        question = tr("“{name}” exists. Replace it?", "“{name}” sudah ada. Ganti?", name=path.name)
        keep = path.exists() and ask(self._window, question, [tr("Replace", "Ganti"), tr("Cancel", "Batal")])
        return None if keep else path

    def _write(self, path: Path, then: Then, *, adopt: bool, offer: bool = False) -> None:
        """With `adopt`, the file becomes the document's own."""
        from core.export import export_book, require_replaceable
        from core.report import ReportOptions

        book, origin = self._document.book, self._document.origin
        start, known = self._results.start, self._results.solutions
        options = ReportOptions.remembered(self._settings, language())
        options = options if adopt else replace(options, pinned=self._results.pinned)

        def task(job: Job) -> tuple[Stamp, bool]:
            job.report(Text("Saving {name}", "Menyimpan {name}", name=path.name))
            if not (origin.can_overwrite and path == origin.path and stamp_of(path) == origin.stamp):
                require_replaceable(path, job)
            try:
                return export_book(
                    book, known or tuple(solve_in_turn(book, start, job)), path, options, job
                ), True
            except (Cancelled, SaveError):
                raise
            except Exception as error:
                if not adopt:
                    raise
                # A fault in the results must not stand between the planner and saving the plan itself.
                log("The result sheets could not be written", error)
                return export_book(book, (), path, options, job), False

        def done(outcome: tuple[Stamp, bool]) -> None:
            if adopt:
                self._document.mark_saved(book, path, outcome[0])
            saved = tr("Saved: {path}", "Tersimpan: {path}", path=str(path))
            if offer and outcome[1]:
                offer_to_open(self._window, path)
            else:
                self.remarked.emit(
                    saved if outcome[1] else saved + tr(" (without results)", " (tanpa hasil)")
                )
            if then:
                then()

        elsewhere = (lambda: self.save_as(then)) if adopt else self.export
        retry = partial(self._write, path, then, adopt=adopt, offer=offer)
        self.worker.run(task, done, self._on_failure(retry, elsewhere))

    def _on_failure(
        self, retry: Callable[[], None], elsewhere: Callable[[], None]
    ) -> Callable[[Exception], None]:
        def failed(error: Exception) -> None:
            from core.export import WouldLoseContent

            if not isinstance(error, SaveError):
                raise error
            ways = {tr("Retry", "Coba Lagi"): retry} if not isinstance(error, WouldLoseContent) else {}
            ways[tr("Save As…", "Simpan Sebagai…")] = elsewhere
            answer = ask(self._window, say(error.reason), [*ways, tr("Cancel", "Batal")])
            if answer < len(ways):
                list(ways.values())[answer]()

        return failed
