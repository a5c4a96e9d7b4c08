"""Opening: files, the samples, a new plan, the recent list, and noticing a change made on disk."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from PySide6 import QtWidgets
from PySide6.QtCore import QFileSystemWatcher, QObject, Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from core import edits, workbook
from core.job import Job
from core.plan import Book, InvalidPlan
from core.settings import Settings, home
from core.text import MONTHS, Text, listing
from core.workbook import ChoiceStore, Reading, Refusal, Remark, Stamp, stamp_of
from core.workbook.reading import Found, Incomplete
from gui.dialogs.form import Form, number_in
from gui.document import Origin
from gui.language import language, tr
from gui.monthly.workbooks import OPENED, Paths, Workbooks, is_sample
from gui.results import Results
from gui.saving import Saving
from gui.worker import Worker
from gui.written_file import withdraw_offers
from resources import resource

if TYPE_CHECKING:
    from gui.importing.visits import Visits
    from gui.monthly.round_trip import RoundTrip

_MOST_RECENT = 8
_MOST_NEW_LINES = 5000


class Opened(NamedTuple):
    """The files that the document was read from, wherever it has been saved since."""

    paths: tuple[Path, ...]
    reading: Reading
    stamps: tuple[Stamp | None, ...]


class Files(QObject):
    changed_on_disk = Signal()

    def __init__(self, window: QWidget, results: Results, settings: Settings) -> None:
        super().__init__(window)
        self._window, self._document, self._settings = window, results.document, settings
        self._results = results
        self.opened: Opened | None = None
        self._arriving: Opened | None = None
        self._workbooks = Workbooks(settings)
        self.to_fill: dict[str, Paths] = {}
        """By plan's title, the workbooks that were remembered or pointed out."""
        self.worker = Worker(self)
        self.saving = Saving(window, results, settings)
        self._watcher = QFileSystemWatcher(self)
        self._watcher.fileChanged.connect(self.check_disk)
        self._watcher.directoryChanged.connect(self.check_disk)
        self._stamps: list[object] = []
        self._document.opened.connect(self._follow_reading)
        self._document.opened.connect(self._follow_origin)
        self._document.opened.connect(lambda: withdraw_offers(window))
        self._document.saved.connect(self._follow_origin)
        self._document.saved.connect(self._keep_workbooks)

    @property
    def recent(self) -> list[Path]:
        none: list[object] = []
        return [Path(entry) for entry in self._settings.get("recent", none) if isinstance(entry, str)]

    @property
    def choices(self) -> ChoiceStore:
        return ChoiceStore(home() / "imports")

    @property
    def can_fill(self) -> bool:
        has_additions = "_round_trip" in vars(self) and self._round_trip.additions
        return bool(self.opened or self._document.origin.paths or has_additions)

    def remember(self, path: Path, copy_of: Path | None = None) -> None:
        """A filled copy takes the place of earlier ones of the same workbook, unless one is open."""
        earlier = set(self._workbooks.note_copy(path, copy_of) if copy_of else ())
        earlier -= set(self._document.origin.paths)
        paths = dict.fromkeys([path, *(other for other in self.recent if other not in earlier)])
        self._settings.set("recent", list(map(str, paths))[:_MOST_RECENT])

    def fill_from_now_on(self, titles: Iterable[str], paths: Paths) -> None:
        self.to_fill |= dict.fromkeys(titles, paths)
        origin = self._document.origin
        if origin.path and (origin.can_overwrite or self._workbooks.behind(origin.path)):
            self._keep_workbooks()

    def choose(self, title: str, folder: Path | None = None) -> list[Path]:
        kinds = tr("Workbooks and tables", "Buku kerja dan tabel")
        filters = (
            f"{kinds} (*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt);;{tr('All files', 'Semua berkas')} (*)"
        )
        start = str(folder or self.saving.folder)
        return list(map(Path, QtWidgets.QFileDialog.getOpenFileNames(self._window, title, start, filters)[0]))

    def choose_and_open(self) -> None:
        if paths := self.choose(tr("Open a plan", "Buka rencana")):
            self.open(paths)

    def choose_and_import(self) -> None:
        """Straight to the import dialog, for a file that Salur would read another way."""
        if paths := self.choose(tr("Open a plan", "Buka rencana")):
            self._import(paths, is_marking=True)

    def choose_figures(self) -> None:
        if paths := self.choose(tr("Take new figures from a file", "Ambil angka baru dari berkas")):
            self._round_trip.add_figures(paths)

    def fill_workbook(self) -> None:
        self._round_trip.fill()

    def open(self, paths: Sequence[Path]) -> None:
        """Unsaved edits are asked about only once it is known that the files would replace them."""
        absolute = [path.absolute() for path in paths]
        self._start_reading(absolute, partial(self._replace_document, absolute))

    def show(self, paths: Sequence[Path], reading: Reading, sample: Text | None = None) -> None:
        title = Text.of(", ".join(path.name for path in paths))
        origin = Origin(title, tuple(paths), reading.stamp, reading.can_overwrite and len(paths) == 1)
        self._arriving = Opened(tuple(paths), reading, (reading.stamp, *map(stamp_of, paths[1:])))
        self._document.open(
            reading.book, Origin(sample) if sample else origin, reading.notices, faults_of(reading)
        )

    def show_reading(self) -> None:
        self._visits.over_the_open_plan()

    def reload(self) -> None:
        self.open(self._document.origin.paths)

    def open_sample(self) -> None:
        self._open_resource("sample.xlsx", Text("Sample", "Contoh"))

    def open_sample_network(self) -> None:
        title = Text("Sample with transit (partly made up)", "Contoh dengan transit (sebagian rekaan)")
        self._open_resource("north-sumatra-year.xlsx", title)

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

    @cached_property
    def _round_trip(self) -> "RoundTrip":
        from gui.monthly.round_trip import RoundTrip

        return RoundTrip(self._window, self, self._results)

    @cached_property
    def _visits(self) -> "Visits":
        from gui.importing.visits import Visits

        return Visits(self._window, self, self._results)

    def _open_resource(self, name: str, title: Text) -> None:
        paths = [resource(name)]
        show = partial(self.show, paths, sample=title)
        self.saving.after_keeping_edits(lambda: self._start_reading(paths, show))

    def _replace_document(self, paths: Sequence[Path], reading: Reading) -> None:
        def go_on() -> None:
            # The edits may have been saved into that very file.
            if stamp_of(paths[0]) in (reading.stamp, None) or not was_modified:
                self.show(paths, reading)
            else:
                self._start_reading(paths, partial(self.show, paths))

        was_modified = self._document.modified
        self.saving.after_keeping_edits(go_on)

    def _start_reading(self, paths: Sequence[Path], show: Callable[[Reading], None]) -> None:
        def task(job: Job) -> Reading:
            job.report(Text("Opening {name}", "Membuka {name}", name=paths[0].name))
            return workbook.read_files(paths, choices=self.choices, job=job)

        def failed(error: Exception) -> None:
            if not isinstance(error, Refusal):
                raise error
            if isinstance(error, Incomplete):
                found = Found(error.figures, error.positions, error.notices)
                self._round_trip.offer_a_base(paths, found, partial(self._import, paths))
            elif error.can_ask or any(fault.place and fault.place.address for fault in error.faults):
                self._import(paths)
            else:
                from gui.dialogs.faults import FaultsDialog

                FaultsDialog(self._window, paths, error.faults).run()

        self.worker.run(task, show, failed)

    def _import(self, paths: Sequence[Path], *, is_marking: bool = False) -> None:
        if reading := self._visits.before_opening(paths, is_marking=is_marking):
            self._replace_document(paths, reading)

    def _follow_reading(self) -> None:
        self.opened, self._arriving = self._arriving, None
        self.to_fill = self._workbooks.behind(self._document.origin.path)

    def _keep_workbooks(self) -> None:
        opened = self.opened
        is_theirs = opened and not opened.reading.has_results and not is_sample(opened.paths[0])
        workbooks = {OPENED: opened.paths} if opened and is_theirs else {}
        workbooks |= self._round_trip.additions if "_round_trip" in vars(self) else {}
        if saved := self._document.origin.path:
            self._workbooks.keep(saved, workbooks | self.to_fill)

    def _follow_origin(self) -> None:
        origin = self._document.origin
        self._stamps = [stamp_of(path) for path in origin.paths]
        self._watch(origin.paths)
        if len(origin.paths) == 1:
            self.remember(origin.paths[0])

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


def faults_of(reading: Reading) -> tuple[Remark, ...]:
    if not reading.faulty_plans:
        return reading.faults
    left_out = Text(
        "Not opened, and so left out: {names}.",
        "Tidak dapat dibuka, jadi dilewati: {names}.",
        names=listing(reading.faulty_plans, most=12),
    )
    return Remark(left_out), *reading.faults
