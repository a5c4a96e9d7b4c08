"""Reading the file differently: marked ranges, paired names, the number style and the units."""

from collections.abc import Callable
from enum import IntEnum
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget, QWidget

from core.workbook.choices import Choice
from core.workbook.importer import Attempt, Importer
from gui.importing.name_panel import NamePanel
from gui.importing.number_panel import NumberPanel
from gui.importing.range_panel import RangePanel
from gui.language import tr
from gui.widgets import STRETCH, Switch, column, row, scrolling, tool


class Page(IntEnum):
    RANGES = 0
    NAMES = 1
    NUMBERS = 2


class Adjusting(QWidget):
    chosen = Signal(str, object)
    """A field of the Choice, and its new value."""
    turned = Signal()

    def __init__(self, go_back: Callable[[], object]) -> None:
        super().__init__()
        self.ranges, self.numbers = RangePanel(), NumberPanel()
        self.warehouses = NamePanel(tr("Warehouses", "Gudang"), tr("In the stock", "Di persediaan"))
        self.destinations = NamePanel(tr("Destinations", "Tujuan"), tr("In the demand", "Di permintaan"))
        self.ranges.marked.connect(partial(self.chosen.emit, "regions"))
        self.numbers.chosen.connect(self.chosen)
        self.warehouses.model.paired.connect(partial(self.chosen.emit, "warehouse_pairs"))
        self.destinations.model.paired.connect(partial(self.chosen.emit, "destination_pairs"))
        self._pages = QStackedWidget()
        for contents in (self.ranges, column(self.warehouses, self.destinations), self.numbers):
            self._pages.addWidget(scrolling(contents))
        titles = tr("Ranges", "Rentang"), tr("Names", "Nama"), tr("Numbers", "Angka")
        self.switch = Switch(dict(zip(Page, titles, strict=True)), self.turn_to)
        words = tr("Back", "Kembali")
        self.back = tool("previous", words, go_back, words)
        self.setLayout(column(row(self.back, STRETCH, self.switch, spacing=2), self._pages))

    @property
    def page(self) -> Page:
        return Page(self._pages.currentIndex())

    def turn_to(self, page: Page) -> None:
        self.switch.buttons[page].setChecked(True)
        self._pages.setCurrentIndex(page)
        self.ranges.advance()
        self.turned.emit()

    def show_attempt(self, importer: Importer, choice: Choice, attempt: Attempt) -> None:
        self.ranges.show_attempt(choice, attempt, importer.titles)
        self.numbers.show_choice(choice, attempt)
        self.warehouses.show_pairs(attempt.warehouses, choice.warehouse_pairs)
        self.destinations.show_pairs(attempt.destinations, choice.destination_pairs)
