"""The print dialog: the options at the side, and the pages just as they will come out."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QTimer
from PySide6.QtPrintSupport import QPrinterInfo
from PySide6.QtWidgets import QDialog, QFileDialog, QProgressBar, QTabWidget, QWidget

from core.edits import copy_warning
from core.job import Job
from core.plan import Book, Position
from core.report import NotPrintable, Office, ReportOptions
from core.settings import Settings
from core.solution import Solution
from core.text import Text, listing
from core.workbook.safe_save import SaveError
from gui.language import language, say, tr
from gui.printing.office_form import LetterheadForm, SignersForm
from gui.printing.page_form import PageForm
from gui.printing.pages import Pages, lay_out
from gui.printing.parts_list import PageCounter
from gui.printing.pdf import save_pages
from gui.printing.preview import Preview
from gui.printing.preview_bar import PreviewBar
from gui.printing.printer import PrintError, PrintRequest, print_pages
from gui.printing.printer_dialog import PrinterDialog
from gui.saving import starting_folder
from gui.widgets import ElidedLabel, ask, button, card, column, label, row, scrolling, tell
from gui.worker import Worker
from gui.written_file import offer_to_open

_Found = TypeVar("_Found")

_PAUSE_MILLISECONDS = 150
_PATIENCE_SECONDS = 0.05
_SIDE_WIDTH = 330
_MOST_PAGES_UNASKED = 50
_PRINTER_KEY = "report_printer"
_NOT_IN_A_FILE_NAME = re.compile(r'[\x00-\x1f<>:"/\\|?*]+')


class PrintDialog(QDialog):
    def __init__(
        self,
        solutions: Sequence[Solution],
        current: int,
        settings: Settings,
        parent: QWidget | None = None,
        pinned: Solution | None = None,
        positions: Mapping[str, Position] | None = None,
        plan_path: Path | None = None,
    ) -> None:
        super().__init__(parent)
        self._settings, self._plan_path = settings, plan_path
        book = Book(tuple(solution.plan for solution in solutions))
        self._copied = {solution: copy_warning(book, index) for index, solution in enumerate(solutions)}
        self._layout_worker, self._output_worker = Worker(self), Worker(self)
        self._when_cancelled = ""
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MILLISECONDS)

        remembered = ReportOptions.remembered(settings, language())
        remembered = replace(remembered, pinned=pinned, positions=positions or {})
        self.page_form = PageForm(remembered, solutions, current)
        self.counter = PageCounter(self.page_form.parts)
        self.warning = label(wrap=True)
        self._warning_card = card(column(self.warning, margins=(12, 8, 12, 8)), "warning-card")
        self.letterhead_form = LetterheadForm(remembered.office)
        self.signers_form = SignersForm(remembered.office)
        self.preview = Preview()
        self.status = ElidedLabel(role="muted")
        self._activity = ElidedLabel(role="muted")
        self._progress = QProgressBar()
        self.cancel_button = button(tr("Cancel", "Batal"), self._cancel_output, "small")
        self.pdf_button = button(tr("Save PDF…", "Simpan PDF…"), self._prepare_pdf)
        self.print_button = button(tr("Print…", "Cetak…"), self._find_printers, "primary")
        self._arrange()

        for form in (self.page_form, self.letterhead_form, self.signers_form):
            form.changed.connect(self._pause.start)
            form.changed.connect(self.status.clear)
        self._pause.timeout.connect(self._refresh)
        self._tabs.currentChanged.connect(self._show_what_is_edited)
        for worker in (self._layout_worker, self._output_worker):
            worker.progressed.connect(self._show_progress)
            worker.busy_changed.connect(self._show_state)
        self.preview.show_message(tr("Laying out the pages…", "Menyusun halaman…"))
        self._refresh()

    @property
    def options(self) -> ReportOptions:
        head = self.letterhead_form
        name, place = head.name.text().strip(), head.place.text().strip()
        office = Office(name, head.address, head.logo, place, self.signers_form.signers)
        return self.page_form.options(office)

    @property
    def chosen(self) -> Sequence[Solution]:
        return self.page_form.chosen

    @property
    def busy(self) -> bool:
        return self._pause.isActive() or self._layout_worker.busy or self._output_worker.busy

    def save_pdf(self, pages: Pages, path: Path) -> None:
        def saved() -> None:
            self.status.setText(tr("Saved as {path}", "Tersimpan sebagai {path}", path=str(path)))
            offer_to_open(self, path)

        self._produce(
            lambda job: save_pages(pages, path, job),
            saved,
            cancelled=tr("Cancelled. Nothing was saved.", "Dibatalkan. Tidak ada yang disimpan."),
        )

    def send_to_printer(self, pages: Pages, request: PrintRequest) -> None:
        self._settings.set(_PRINTER_KEY, request.printer)
        self._produce(
            lambda job: print_pages(pages, request, job),
            lambda: self.status.setText(tr("Sent to {name}.", "Terkirim ke {name}.", name=request.printer)),
            cancelled=tr(
                "Stopped. Pages already sent will still print.",
                "Dihentikan. Halaman yang sudah terkirim tetap akan tercetak.",
            ),
        )

    def done(self, result: int) -> None:
        self._pause.stop()
        self._layout_worker.cancel()
        self.counter.stop()
        self._output_worker.cancel()
        self.options.remember(self._settings)
        super().done(result)

    def _arrange(self) -> None:
        self.setWindowTitle(tr("Print the report", "Cetak laporan"))
        self._tabs = QTabWidget()
        self._tabs.tabBar().setUsesScrollButtons(False)
        self._tabs.addTab(scrolling(self.page_form), tr("Report", "Laporan"))
        self._tabs.addTab(scrolling(self.letterhead_form), tr("Letterhead", "Kop surat"))
        self._tabs.addTab(scrolling(self.signers_form), tr("Signatures", "Tanda tangan"))
        side = card(column(self._tabs, margins=(14, 6, 14, 14)))
        side.setFixedWidth(_SIDE_WIDTH)
        self._progress.setFixedWidth(160)
        self._progress.setTextVisible(False)
        close = button(tr("Close", "Tutup"), self.reject)
        news = self._progress, self.cancel_button, self._activity, self.status
        foot = row(*news, close, self.pdf_button, self.print_button)
        foot.setStretchFactor(self._activity, 1)
        foot.setStretchFactor(self.status, 1)
        body = row(
            side, column(self._warning_card, PreviewBar(self.preview), self.preview, spacing=6), spacing=12
        )
        self.setLayout(column(body, foot, spacing=10, margins=(12, 12, 12, 12)))
        screen = self.screen().availableGeometry()
        self.resize(min(1200, screen.width() - 60), min(900, screen.height() - 60))

    def _refresh(self) -> None:
        solutions, options = self.chosen, self.options
        self.warning.setText(self._warnings)
        self._warning_card.setVisible(bool(self._warnings))
        self.counter.worker.cancel()
        self._layout_worker.run(
            lambda job: lay_out(solutions, options, job),
            lambda pages: self._show_pages(solutions, pages),
            self._show_refusal,
            patience=_PATIENCE_SECONDS,
        )

    @property
    def _warnings(self) -> str:
        copies = [(s.plan.title, warning) for s in self.chosen if (warning := self._copied[s])]
        sentences = [say(warning) for _, warning in copies[:1]]
        if others := [title for title, _ in copies[1:]]:
            also = tr("Also unedited: {names}.", "Juga belum diubah: {names}.", names=listing(others, most=3))
            sentences.append(also)
        return " ".join(sentences)

    def _show_pages(self, solutions: Sequence[Solution], pages: Pages) -> None:
        self.preview.show_pages(pages)
        self.counter.count(solutions, pages)
        self._show_state()

    def _show_what_is_edited(self) -> None:
        if self._tabs.currentWidget().isAncestorOf(self.letterhead_form):
            self.preview.go_to(0)
        elif self._tabs.currentWidget().isAncestorOf(self.signers_form) and self.preview.pages:
            self.preview.show_down_to(*self.preview.pages.first_signatures)

    def _show_refusal(self, error: Exception) -> None:
        self.counter.stop()
        self.preview.show_message(say(error.reason) if isinstance(error, NotPrintable) else "")
        self._show_state()
        if not isinstance(error, NotPrintable):
            raise error

    def _show_state(self) -> None:
        producing = self._output_worker.busy
        working = producing or self._layout_worker.busy
        self._tabs.setEnabled(not producing)
        for action in (self.pdf_button, self.print_button):
            action.setEnabled(not producing and self.preview.pages is not None)
        self.cancel_button.setVisible(producing)
        self._progress.setVisible(working)
        self._activity.setText("")
        self._activity.setVisible(working)
        self.status.setVisible(not working)
        self._progress.setRange(0, 0)

    def _show_progress(self, activity: Text, fraction: float | None) -> None:
        self._activity.setText(say(activity))
        self._progress.setRange(0, 0 if fraction is None else 1000)
        self._progress.setValue(round(1000 * (fraction or 0)))

    def _produce(self, task: Callable[[Job], None], done: Callable[[], None], cancelled: str) -> None:
        self.options.remember(self._settings)
        self._when_cancelled = cancelled
        self._output_worker.run(task, lambda _: done(), self._show_failure)

    def _cancel_output(self) -> None:
        self._output_worker.cancel()
        self.status.setText(self._when_cancelled)

    def _show_failure(self, error: Exception) -> None:
        if not isinstance(error, NotPrintable | SaveError | PrintError):
            raise error
        tell(self, say(error.reason))

    def _agrees_to(self, pages: int) -> bool:
        doubts = [self._warnings] if self._warnings else []
        if pages > _MOST_PAGES_UNASKED:
            doubts.append(tr("This comes to {n} pages.", "Seluruhnya {n} halaman.", n=pages))
        question = "\n\n".join([*doubts, tr("Go on?", "Lanjutkan?")])
        return not doubts or ask(self, question, [tr("Go on", "Lanjutkan"), tr("Cancel", "Batal")]) == 0

    def _prepare(self, task: Callable[[Pages], _Found], then: Callable[[_Found], None]) -> None:
        """The pages are laid out afresh, because the preview may be a keystroke behind."""
        solutions, options = self.chosen, self.options
        self._when_cancelled = ""
        self._output_worker.run(lambda job: task(lay_out(solutions, options, job)), then, self._show_failure)

    def _prepare_pdf(self) -> None:
        self._prepare(lambda pages: pages, self._ask_for_file)

    def _ask_for_file(self, pages: Pages) -> None:
        if not self._agrees_to(len(pages)):
            return
        folder = starting_folder(self._settings, self._plan_path)
        names = dict.fromkeys(solution.plan.name[:50] for solution in (self.chosen[0], self.chosen[-1]))
        what = tr("Recap", "Rekap") if pages.options.recap_only else tr("Allocation", "Alokasi")
        stem = _NOT_IN_A_FILE_NAME.sub(" ", f"{what} {' - '.join(names)}").strip(" .")
        chooser = QFileDialog(self, tr("Save PDF", "Simpan PDF"), str(folder), "PDF (*.pdf)")
        chooser.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        chooser.setDefaultSuffix("pdf")
        chooser.selectFile(f"{stem}.pdf")
        if chooser.exec():
            self.save_pdf(pages, Path(chooser.selectedFiles()[0]))
        chooser.deleteLater()

    def _find_printers(self) -> None:
        """Off the window's thread, since network printers can be slow to answer."""
        self._prepare(
            lambda pages: (pages, QPrinterInfo.availablePrinterNames(), QPrinterInfo.defaultPrinterName()),
            lambda found: self._ask_for_printer(*found),
        )

    def _ask_for_printer(self, pages: Pages, printers: Sequence[str], default: str) -> None:
        if not printers:
            message = tr(
                "No printer is installed on this computer. You can save a PDF and print it elsewhere.",
                "Belum ada printer di komputer ini. Simpan sebagai PDF untuk dicetak di tempat lain.",
            )
            tell(self, message)
            return
        last = self._settings.get(_PRINTER_KEY, "")
        question = PrinterDialog(printers, last if last in printers else default, len(pages), self)
        request = question.request if question.exec() else None
        if request and self._agrees_to(len(request.numbers) * request.copies):
            self.send_to_printer(pages, request)
        question.deleteLater()
