"""The files' sheets: their tabs, the one in view, the line that says what a cell is, and the legend."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QTabBar, QWidget

from core.workbook.choices import Choice, Region
from core.workbook.importer import Attempt, Importer, region_at
from core.workbook.numbers import shortened
from core.workbook.reading import Figure
from gui.icons import icon
from gui.importing.looks import hue_of, legend
from gui.importing.sheet_model import SheetModel, address_of
from gui.importing.sheet_view import Frame, SheetView
from gui.language import say, tr
from gui.theme import colours
from gui.widgets import ElidedLabel, button, caption, column, label, row, tooltip, with_role

_MOST_FRAMES = 150


class SheetPane(QWidget):
    corrected = Signal(object, object)
    """As SheetModel's."""

    def __init__(self) -> None:
        super().__init__()
        self._importer: Importer | None = None
        self._attempt, self._choice = Attempt(), Choice()
        self._chosen: Sequence[Region] = ()
        self._ranges: Sequence[Frame] | None = None
        self._bad: list[Region] = []
        self.tabs, self.view = with_role(QTabBar(), "close-set"), SheetView()
        self.tabs.setAccessibleName(tr("Sheets", "Lembar"))
        self.tabs.setExpanding(False)
        self.tabs.setDrawBase(False)
        self.tabs.setIconSize(QSize(15, 15))
        self.tabs.setStyleSheet(f"QToolButton {{ padding: 0; background: {colours().window.name()}; }}")
        self.tabs.currentChanged.connect(self._show_sheet)
        self.view.moved.connect(self._describe)
        self.address, self.about = label(role="strong"), ElidedLabel()
        self.correct = button(tr("Correct…", "Perbaiki…"), self.view.correct, "small")
        self.correct.setToolTip(
            tr(
                "Type over this cell, for the plan only. The file is not changed. (F2)",
                "Ganti isi sel ini, hanya untuk rencana. Berkas tidak diubah. (F2)",
            )
        )
        line = row(self.address, self.about, self.correct, margins=(2, 5, 0, 3))
        line.setStretch(1, 1)
        self.setLayout(column(self.tabs, self.view, line, legend(), spacing=0))
        self._describe()

    def show_attempt(self, importer: Importer, choice: Choice, attempt: Attempt) -> None:
        is_new = importer is not self._importer
        self._importer, self._choice, self._attempt = importer, choice, attempt
        places = [fault.place for fault in attempt.faults if fault.place]
        faulty = [(region_at(place, importer.views), place.address) for place in places]
        self._bad = [region for region, address in faulty if region and address and not attempt.needs_ranges]
        if is_new:
            self._add_tabs(importer.titles)
        self._mark_tabs({region.sheet for region, _ in faulty if region})
        self._refresh()

    def choose(self, regions: Sequence[Region]) -> None:
        """Goes to the one on the sheet in view, or else to the first."""
        self.follow(regions)
        if regions:
            self.go_to(next((own for own in regions if own.sheet == self.tabs.currentIndex()), regions[0]))

    def follow(self, regions: Sequence[Region]) -> None:
        """Frames them more boldly, and stays where it is."""
        self._chosen = regions
        self._frame()

    def go_to(self, region: Region) -> None:
        self.tabs.setCurrentIndex(region.sheet)
        self.view.reveal(region)

    def show_ranges(self, ranges: Sequence[Frame] | None, *, is_marking: bool = False) -> None:
        """In place of the accounts' own frames; None brings those back."""
        self._ranges, self.view.is_marking = ranges, is_marking
        self.view.viewport().setCursor(
            Qt.CursorShape.CrossCursor if is_marking else Qt.CursorShape.ArrowCursor
        )
        self._frame()

    def _add_tabs(self, titles: Sequence[str]) -> None:
        """It starts on the tariffs."""
        self.tabs.blockSignals(True)
        while self.tabs.count():
            self.tabs.removeTab(0)
        for title in titles:
            self.tabs.addTab(caption(shortened(title, 40)))
        blocks = (block for sheet in self._attempt.sheets for block in sheet.blocks)
        self.tabs.setCurrentIndex(next((b.region.sheet for b in blocks if b.meaning is Figure.TARIFF), 0))
        self.tabs.blockSignals(False)
        self._show_sheet(self.tabs.currentIndex())

    def _mark_tabs(self, faulty: set[int]) -> None:
        doubtful = {region.sheet for own in self._attempt.asked if not own.reply for region in own.regions}
        for number in range(self.tabs.count()):
            mark, words = QIcon(), ""
            if number in faulty:
                mark, words = icon("fault", colours().danger), tr("Has a fault", "Ada kesalahan")
            elif number in doubtful:
                mark, words = icon("notice", colours().warning), tr("Needs checking", "Perlu diperiksa")
            if self.tabs.tabToolTip(number) != tooltip(words):
                self.tabs.setTabIcon(number, mark)
                self.tabs.setTabToolTip(number, tooltip(words))

    def _show_sheet(self, number: int) -> None:
        assert self._importer is not None
        sheet = SheetModel(number, self._importer.views[number].sheet, self._attempt.sheets[number], self)
        # Queued, because the editor is still closing.
        sheet.corrected.connect(self.corrected, Qt.ConnectionType.QueuedConnection)
        sheet.refused.connect(lambda reason: with_role(self.about, "error").setText(reason))
        self.view.show_sheet(sheet)
        self._refresh()

    def _refresh(self) -> None:
        if sheet := self.view.sheet:
            sheet.show_attempt(self._attempt, {region[:3] for region in self._bad}, self._choice.corrections)
            self._frame()
            self._describe()

    def _frame(self) -> None:
        if not (sheet := self.view.sheet):
            return
        frames = [
            Frame(block.region, hue_of(block.meaning), say(block.label))
            for block in sheet.accounts.blocks[:_MOST_FRAMES]
            if isinstance(block.meaning, Figure)
        ]
        frames = frames if self._ranges is None else list(self._ranges)
        open_regions = (region for own in self._attempt.asked if not own.reply for region in own.regions)
        frames += [Frame(region, colours().warning, is_dashed=True) for region in open_regions]
        frames += [Frame(region, colours().danger) for region in self._bad]
        framed = {frame.region for frame in frames}
        frames += [Frame(region, colours().muted) for region in self._chosen if region not in framed]
        self.view.show_frames(
            [own._replace(is_chosen=own.is_chosen or own.region in self._chosen) for own in frames]
        )

    def _describe(self) -> None:
        sheet, index = self.view.sheet, self.view.currentIndex()
        if sheet and index.isValid():
            self.address.setText(address_of(Region.of_cell(*sheet.cell(index))))
            with_role(self.about, "").setText(sheet.about(index))
        else:
            self.address.clear()
            with_role(self.about, "muted").setText(
                tr("Click a cell to see what it is.", "Klik sebuah sel untuk melihat perannya.")
                if sheet
                else ""
            )
        self.address.setVisible(bool(self.address.text()))
        self.correct.setEnabled(bool(index.flags() & Qt.ItemFlag.ItemIsEditable))
