"""Shows a file with the best guess coloured in, and opens it once the user's choice gives a plan."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QDialog, QLayout, QLineEdit, QSplitter, QTabBar, QTabWidget, QWidget

from core.text import Text
from core.workbook import ChoiceStore, Reading, Refusal, Remark
from core.workbook.choices import Choice, Field, Region
from core.workbook.importer import Attempt, Importer
from gui.importing.name_panel import NamePanel
from gui.importing.number_panel import NumberPanel
from gui.importing.preview import Preview
from gui.importing.range_panel import RangePanel
from gui.importing.sheet_view import SheetView
from gui.language import say, tr
from gui.theme import colours
from gui.widgets import STRETCH, ElidedLabel, button, caption, card, column, row, scrolling
from gui.worker import Worker

_SIZE = 1240, 672
_RANGES, _NAMES, _NUMBERS = range(3)


class ImportDialog(QDialog):
    """Once it is accepted, `reading` is the Reading. `refusal` is None for a file that opens by itself."""

    def __init__(
        self,
        paths: Sequence[Path],
        refusal: Refusal | None,
        choices: ChoiceStore | None,
        parent: QWidget | None = None,
    ) -> None:
        super().__init__(parent)
        self.reading: Reading | None = None
        self.choice, self.attempt = Choice(), Attempt()
        self._importer: Importer | None = None
        self._titles: list[str] = []
        self.worker = Worker(self)
        self.worker.progressed.connect(self._show_progress)
        self.setWindowTitle(
            tr("Import {files}", "Impor {files}", files=", ".join(path.name for path in paths))
        )
        self._build(refusal, can_remember=choices is not None)
        self._connect()
        room = self.screen().availableSize()
        self.resize(min(_SIZE[0], room.width() - 24), min(_SIZE[1], room.height() - 48))
        self.preview.show_waiting(tr("Opening…", "Membuka…"))
        self.worker.run(partial(Importer, list(paths), choices), self._begin, self._fail)

    def _build(self, refusal: Refusal | None, *, can_remember: bool) -> None:
        self.sheet_tabs, self.sheet, self.preview = QTabBar(), SheetView(), Preview()
        self.sheet_tabs.setExpanding(False)
        self.sheet_tabs.setDrawBase(False)
        self.sheet_tabs.setStyleSheet(f"QToolButton {{ padding: 0; background: {colours().window.name()}; }}")
        self.ranges, self.numbers = RangePanel(), NumberPanel()
        self.warehouses = NamePanel(tr("Warehouses", "Gudang"), tr("In the stock", "Di persediaan"))
        self.destinations = NamePanel(tr("Destinations", "Tujuan"), tr("In the demand", "Di permintaan"))
        self.panels = QTabWidget()
        self.panels.setFixedWidth(384)
        self.panels.setEnabled(False)
        self.panels.addTab(scrolling(self.ranges), tr("Ranges", "Rentang"))
        self.panels.addTab(
            _holding(column(self.warehouses, self.destinations, margins=(0, 8, 0, 0))), tr("Names", "Nama")
        )
        self.panels.addTab(scrolling(self.numbers), tr("Numbers and units", "Angka dan satuan"))

        splitter = QSplitter(Qt.Orientation.Vertical)
        splitter.setChildrenCollapsible(False)
        splitter.addWidget(_holding(column(self.sheet_tabs, self.sheet, spacing=0, margins=(0, 0, 0, 4))))
        splitter.addWidget(self.preview)
        splitter.setSizes([370, 190])

        self.remember = QCheckBox(
            tr(
                "Remember this for files of the same shape",
                "Ingat pilihan ini untuk berkas yang bentuknya sama",
            )
        )
        self.remember.setChecked(can_remember)
        self.remember.setEnabled(can_remember)
        self.reset = button(tr("Back to the best guess", "Kembali ke perkiraan awal"), self._start_over)
        self.open_button = button(tr("Open", "Buka"), self.accept)
        self.open_button.setDefault(True)
        self.open_button.setEnabled(False)
        footer = row(
            self.remember, STRETCH, self.reset, button(tr("Cancel", "Batal"), self.reject), self.open_button
        )
        layout = column(
            _banner(refusal), row(splitter, self.panels, spacing=14), footer, margins=(14, 12, 14, 12)
        )
        layout.setStretch(1, 1)
        self.setLayout(layout)

    def _connect(self) -> None:
        self.sheet_tabs.currentChanged.connect(self._show_sheet)
        self.sheet.picked.connect(self._take_picked)
        self.ranges.typed.connect(self._set_region)
        self.ranges.activated.connect(self._go_to_field)
        self.numbers.chosen.connect(self._choose)
        self.warehouses.model.paired.connect(partial(self._choose, "warehouse_pairs"))
        self.destinations.model.paired.connect(partial(self._choose, "destination_pairs"))
        self.preview.remark_chosen.connect(self._go_to_remark)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # Enter in an address confirms the address, not the whole dialog.
        if not (
            isinstance(self.focusWidget(), QLineEdit) and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        ):
            super().keyPressEvent(event)

    def accept(self) -> None:
        if self._importer and self.attempt.reading and not self.worker.busy:
            self.reading = self.attempt.reading
            self._importer.remember(self.choice if self.remember.isChecked() else None)
            super().accept()

    def reject(self) -> None:
        self.worker.cancel()
        super().reject()

    def _begin(self, importer: Importer) -> None:
        self._importer = importer
        sheets = [view.sheet for view in importer.views]
        several = len({sheet.file for sheet in sheets}) > 1
        self._titles = [
            f"{sheet.file.stem}: {sheet.name}" if several and sheet.name else sheet.title for sheet in sheets
        ]
        for title in self._titles:
            self.sheet_tabs.addTab(caption(title))
        self.panels.setEnabled(True)
        self._show_choice(importer.first_choice)
        self.ranges.advance()
        self._go_to_field(Field.TARIFFS)
        self.worker.run(partial(importer.attempt, self.choice), self._show_first_attempt)

    def _fail(self, error: Exception) -> None:
        if not isinstance(error, Refusal):
            raise error
        self.preview.show_attempt(Attempt(faults=error.faults))

    def _show_progress(self, activity: Text, fraction: float | None) -> None:
        self.preview.show_waiting(say(activity) + ("…" if fraction is None else f"… {fraction:.0%}"))

    def _try(self, choice: Choice) -> None:
        assert self._importer is not None
        self._show_choice(choice)
        self.worker.run(partial(self._importer.attempt, choice), self._show_attempt)

    def _show_choice(self, choice: Choice) -> None:
        self.choice = choice
        self.open_button.setEnabled(False)
        self.ranges.show_regions(choice.regions or {}, self._titles)
        self._colour_in()
        self.preview.show_waiting(tr("Checking…", "Memeriksa…"))

    def _show_attempt(self, attempt: Attempt) -> None:
        self.attempt = attempt
        self.preview.show_attempt(attempt)
        self.numbers.show_choice(self.choice, attempt)
        self.warehouses.show_pairs(attempt.warehouses, self.choice.warehouse_pairs)
        self.destinations.show_pairs(attempt.destinations, self.choice.destination_pairs)
        unpaired = len(self.warehouses.model.unpaired) + len(self.destinations.model.unpaired)
        self.panels.setTabText(_NAMES, tr("Names", "Nama") + (f" ({unpaired})" if unpaired else ""))
        self.open_button.setEnabled(attempt.reading is not None)

    def _show_first_attempt(self, attempt: Attempt) -> None:
        """Starts on the panel that can mend it."""
        self._show_attempt(attempt)
        if attempt.reading is None and attempt.needs_numbers:
            self.panels.setCurrentIndex(_NUMBERS)
        elif attempt.reading is None and attempt.needs_names:
            self.panels.setCurrentIndex(_NAMES)

    def _choose(self, name: str, value: Any) -> None:
        self._try(replace(self.choice, **{name: value}))

    def _start_over(self) -> None:
        if self._importer:
            self._try(Choice(self._importer.guess))

    def _set_region(self, field: Field, region: Region | None) -> None:
        regions = {other: kept for other, kept in (self.choice.regions or {}).items() if other is not field}
        self._choose("regions", regions | ({field: region} if region else {}))

    def _take_picked(self, region: Region) -> None:
        """While another panel is in front, the sheet is only for looking at."""
        if self.panels.currentIndex() == _RANGES:
            self._set_region(self.ranges.active, region)
            self.ranges.advance()
            self._colour_in()

    def _colour_in(self) -> None:
        self.sheet.colour_in(self.choice.regions or {}, self.ranges.active)

    def _show_sheet(self, number: int) -> None:
        if self._importer:
            self.ranges.current_sheet = number
            self.sheet.show_sheet(number, self._importer.views[number])

    def _go_to_field(self, field: Field) -> None:
        if region := (self.choice.regions or {}).get(field):
            self.sheet_tabs.setCurrentIndex(region.sheet)
            self.sheet.reveal(min(region.bottom, region.top + 5), region.left)
        self._colour_in()

    def _go_to_remark(self, remark: Remark) -> None:
        place = remark.place
        for number, view in enumerate(self._importer.views if self._importer and place else []):
            if place and (view.sheet.file, view.sheet.name) == (place.file, place.sheet):
                self.sheet_tabs.setCurrentIndex(number)
                self.sheet.reveal(place.row or 0, place.column or 0, select=place.row is not None)


def _holding(layout: QLayout) -> QWidget:
    holder = QWidget()
    holder.setLayout(layout)
    return holder


def _banner(refusal: Refusal | None) -> QWidget:
    if refusal and refusal.faults:
        words = tr(
            "Salur needs your help with this file. {reason}",
            "Salur perlu bantuan Anda untuk berkas ini. {reason}",
            reason=refusal.faults[0].full,
        )
    else:
        words = tr(
            "The colours show what Salur would read. Drag over other cells to change it.",
            "Warna menunjukkan apa yang akan dibaca Salur. Seret di atas sel lain untuk mengubahnya.",
        )
    return card(row(ElidedLabel(words), margins=(10, 7, 10, 7)), "warning-card" if refusal else "info-card")
