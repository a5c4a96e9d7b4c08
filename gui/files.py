"""Opening: files, the samples, a new plan, the recent list, and noticing a change made on disk."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QFileSystemWatcher, QObject, Signal
from PySide6.QtWidgets import QFileDialog, QLineEdit, QWidget

from core import edits, workbook
from core.job import Job
from core.plan import Book, InvalidPlan
from core.settings import Settings, home
from core.text import MONTHS, Text, listing
from core.workbook import Refusal, Remark, stamp_of
from gui.dialogs.faults import FaultsDialog
from gui.dialogs.form import Form, number_in
from gui.document import Origin
from gui.language import language, tr
from gui.results import Results
from gui.saving import Saving
from gui.worker import Worker
from resources import resource

if TYPE_CHECKING:
    from core.workbook import ChoiceStore, Reading

_MOST_RECENT = 8
_MOST_NEW_LINES = 5000


class Files(QObject):
    changed_on_disk = Signal()

    def __init__(self, window: QWidget, results: Results, settings: Settings) -> None:
        super().__init__(window)
        self._window, self._document, self._settings = window, results.document, settings
        self.worker = Worker(self)
        self.saving = Saving(window, results, settings)
        self._watcher = QFileSystemWatcher(self)
        self._watcher.fileChanged.connect(self.check_disk)
        self._watcher.directoryChanged.connect(self.check_disk)
        self._stamps: list[object] = []
        self._document.opened.connect(self._follow_origin)
        self._document.saved.connect(self._follow_origin)

    @property
    def recent(self) -> list[Path]:
        none: list[object] = []
        return [Path(entry) for entry in self._settings.get("recent", none) if isinstance(entry, str)]

    def choose_and_open(self) -> None:
        if paths := self._choose():
            self.open(paths)

    def choose_and_import(self) -> None:
        """Straight to the import dialog, for a file that Salur would read another way."""
        if paths := self._choose():
            self.saving.after_keeping_edits(lambda: self._import(paths, None))

    def open(self, paths: Sequence[Path]) -> None:
        self.saving.after_keeping_edits(lambda: self._read([path.absolute() for path in paths]))

    def reload(self) -> None:
        self.open(self._document.origin.paths)

    def open_sample(self) -> None:
        self._open_resource("sample.xlsx", Text("Sample", "Contoh"))

    def open_sample_year(self) -> None:
        self._open_resource(
            "sample-year.xlsx", Text("Sample year (made-up figures)", "Contoh setahun (angka rekaan)")
        )

    def close(self) -> None:
        self.saving.after_keeping_edits(lambda: self._document.open(None, Origin(Text.of(""))))

    def new_plan(self) -> None:
        self.saving.after_keeping_edits(self._ask_for_new_plan)

    def check_disk(self) -> None:
        """Signals once for each change. A file that is missing may only be in the midst of being saved."""
        paths = self._document.origin.paths
        stamps: list[object] = [stamp_of(path) for path in paths]
        if stamps != self._stamps and None not in stamps and not self.saving.worker.busy:
            self._stamps = stamps
            self._watch(paths)
            self.changed_on_disk.emit()

    def _choose(self) -> list[Path]:
        kinds = tr("Workbooks and tables", "Buku kerja dan tabel")
        filters = (
            f"{kinds} (*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt);;{tr('All files', 'Semua berkas')} (*)"
        )
        title, folder = tr("Open a plan", "Buka rencana"), str(self.saving.folder)
        return list(map(Path, QFileDialog.getOpenFileNames(self._window, title, folder, filters)[0]))

    def _open_resource(self, name: str, title: Text) -> None:
        def show(reading: "Reading") -> None:
            self._document.open(reading.book, Origin(title), reading.notices)

        self.saving.after_keeping_edits(lambda: self._start_reading([resource(name)], show))

    def _read(self, paths: Sequence[Path]) -> None:
        self._start_reading(paths, partial(self._show, paths))

    def _start_reading(self, paths: Sequence[Path], show: Callable[["Reading"], None]) -> None:
        def task(job: Job) -> "Reading":
            job.report(Text("Opening {name}", "Membuka {name}", name=paths[0].name))
            return workbook.read_files(paths, choices=_choices(), job=job)

        def failed(error: Exception) -> None:
            if not isinstance(error, Refusal):
                raise error
            if error.can_ask:
                self._import(paths, error)
            else:
                FaultsDialog(self._window, paths, error.faults).run()

        self.worker.run(task, show, failed)

    def _import(self, paths: Sequence[Path], refusal: Refusal | None) -> None:
        from gui.importing import ImportDialog

        dialog = ImportDialog(paths, refusal, _choices(), self._window)
        if dialog.exec() and dialog.reading:
            self._show(paths, dialog.reading)
        dialog.deleteLater()

    def _show(self, paths: Sequence[Path], reading: "Reading") -> None:
        title = Text.of(", ".join(path.name for path in paths))
        origin = Origin(title, tuple(paths), reading.stamp, reading.can_overwrite and len(paths) == 1)
        faults = reading.faults
        if reading.faulty_plans:
            names = listing(reading.faulty_plans, most=12)
            left_out = Text(
                "Not opened, and so left out: {names}.",
                "Tidak dapat dibuka, jadi dilewati: {names}.",
                names=names,
            )
            faults = Remark(left_out), *faults
        self._document.open(reading.book, origin, reading.notices, faults)

    def _follow_origin(self) -> None:
        origin = self._document.origin
        self._stamps = [stamp_of(path) for path in origin.paths]
        self._watch(origin.paths)
        if len(origin.paths) == 1:
            paths = dict.fromkeys([*origin.paths, *self.recent])
            self._settings.set("recent", list(map(str, paths))[:_MOST_RECENT])

    def _watch(self, paths: Sequence[Path]) -> None:
        """Their folders too, because Excel saves by putting a new file in the old one's place."""
        if watched := self._watcher.files() + self._watcher.directories():
            self._watcher.removePaths(watched)
        if present := {str(each) for path in paths for each in (path, path.parent) if stamp_of(each)}:
            self._watcher.addPaths(list(present))

    def _ask_for_new_plan(self) -> None:
        today = date.today()
        name = QLineEdit(f"{MONTHS[language()][today.month - 1]} {today.year}")
        rows, columns = QLineEdit("3"), QLineEdit("4")

        def count(field: QLineEdit) -> int:
            value = number_in(field)
            if value is None or value != int(value) or not 1 <= value <= _MOST_NEW_LINES:
                raise InvalidPlan(
                    Text(
                        "Give a whole number from 1 to {n}.",
                        "Isi dengan bilangan bulat 1 sampai {n}.",
                        n=_MOST_NEW_LINES,
                    )
                )
            return int(value)

        def apply() -> None:
            edits.require_distinct([name.text()])
            plan = edits.blank_plan(name.text().strip(), count(rows), count(columns), language())
            self._document.open(Book((plan,)), Origin(Text("New plan", "Rencana baru")))

        Form(
            self._window,
            tr("New plan", "Rencana baru"),
            tr(
                "Type the names, tariffs, stock and demand in the table, or paste them from Excel.",
                "Ketik nama, tarif, persediaan, dan permintaan di tabel, atau tempel dari Excel.",
            ),
            [
                (tr("Month", "Bulan"), name),
                (tr("Warehouses", "Jumlah gudang"), rows),
                (tr("Destinations", "Jumlah tujuan"), columns),
            ],
            apply,
        ).run()


def _choices() -> "ChoiceStore":
    return workbook.ChoiceStore(home() / "imports")
