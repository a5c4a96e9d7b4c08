"""The panel beside the sheet: what needs attention and what was read, or the ways to read it differently."""

from collections.abc import Callable, Sequence
from functools import cached_property

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QCheckBox, QFrame, QStackedWidget, QWidget

from core.workbook.choices import Choice, Region
from core.workbook.corrections import FileCell
from core.workbook.importer import Attempt, Importer
from gui.importing.adjusting import Adjusting, Page
from gui.importing.cards import Card, Cards, Item, Tone
from gui.importing.overview import Overview
from gui.importing.range_panel import RangePanel
from gui.importing.tabbing import in_layout_order
from gui.language import tr
from gui.widgets import STRETCH, button, column, row, scrolling, tool, tooltip, with_role


class Side(QFrame):
    chosen = Signal(object)
    """Some Regions to go to."""
    turned = Signal()
    """Another page is in front."""
    adjusted = Signal(str, object)
    """A field of the Choice, and its new value."""
    ranges_changed = Signal(object)
    """They are to be drawn anew; with a Region to go to, or None."""

    def __init__(self, undo: Callable[[], object], start_over: Callable[[], object]) -> None:
        super().__init__()
        self.cards, self.overview = Cards(), Overview()
        self._shown: tuple[Importer, Choice, Attempt] | None = None
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.cards.chosen.connect(self.choose)
        self.overview.chosen.connect(lambda _: self.cards.mark(None))
        self.overview.chosen.connect(self.chosen)
        self._list = scrolling(column(self.cards, self.overview, STRETCH, spacing=12))
        self._pages = QStackedWidget()
        self._pages.addWidget(self._list)
        self.adjust = button(
            tr("Read it differently…", "Baca dengan cara lain…"),
            lambda: self.turn_to(self.adjusting.page),
            "small",
        )
        self.undo = tool("undo", tr("Undo (Ctrl+Z)", "Urungkan (Ctrl+Z)"), undo)
        self.start_over = button(tr("Start over", "Mulai ulang"), start_over, "small")
        self.start_over.setToolTip(
            tooltip(
                tr(
                    "Back to the way Salur reads the file by itself.",
                    "Kembali ke cara Salur membaca berkas ini sendiri.",
                )
            )
        )
        self.remember = QCheckBox(
            tr("Remember for files of the same shape", "Ingat untuk berkas berbentuk sama")
        )
        self.remember.setChecked(True)
        buttons = row(self.adjust, STRETCH, self.undo, self.start_over, spacing=4)
        with_role(self, "card").setLayout(
            column(self._pages, self.remember, buttons, spacing=6, margins=(8, 8, 8, 8))
        )
        for each in (self.adjust, self.undo, self.start_over, self.remember):
            each.hide()

    @cached_property
    def adjusting(self) -> Adjusting:
        """Made when first wanted: it takes longer than all the rest of the dialog."""
        adjusting = Adjusting(self.go_back)
        adjusting.chosen.connect(self.adjusted)
        adjusting.turned.connect(self.turned)
        adjusting.ranges.activated.connect(self.ranges_changed)
        self._pages.addWidget(adjusting)
        return adjusting

    @property
    def page(self) -> Page | None:
        return None if self._pages.currentWidget() is self._list else self.adjusting.page

    @property
    def ranges(self) -> RangePanel | None:
        """While they are in front."""
        return self.adjusting.ranges if self.page is Page.RANGES else None

    def show_attempt(self, importer: Importer, choice: Choice, attempt: Attempt) -> None:
        self._shown = importer, choice, attempt
        self.overview.show_attempt(importer, attempt)
        if self.page is not None:
            self.adjusting.show_attempt(*self._shown)

    def allow_adjusting(self, is_allowed: bool) -> None:
        self.adjust.setVisible(is_allowed and self.page is None)

    def turn_to(self, page: Page) -> None:
        if self._shown:
            self.adjusting.show_attempt(*self._shown)
        self._show(self.adjusting)
        self.adjusting.turn_to(page)
        in_layout_order(self.window())
        self.adjusting.switch.buttons[page].setFocus()

    def go_back(self) -> None:
        self._show(self._list)
        self.adjust.setFocus()
        self.turned.emit()

    def show_items(self, items: Sequence[Item]) -> None:
        """Goes to a fault that was not there before."""
        known = set(self.cards.cards)
        self.cards.show_items(items)
        cards = self.cards.cards.values()
        wanted = (Tone.FAULT,) if known else (Tone.FAULT, Tone.OPEN)
        fresh = (card for card in cards if card.item.tone in wanted and card.item.key not in known)
        if self.page is None and (card := next(fresh, None)):
            self.choose(card)

    def choose(self, card: Card) -> None:
        self._mark(card)
        self.chosen.emit(card.item.regions)

    def card_about(self, cell: FileCell) -> Card | None:
        """Marks it too, so that the list follows the sheet."""
        cards = [
            card
            for card in self.cards.cards.values()
            if any(own.overlaps(Region.of_cell(*cell)) for own in card.item.regions)
        ]
        card = max(cards, key=lambda card: card.is_chosen, default=None)
        self._mark(card)
        return card

    def _mark(self, card: Card | None) -> None:
        self.cards.mark(card)
        if card:
            # Once it has been laid out.
            QTimer.singleShot(0, card, lambda: self._list.ensureWidgetVisible(card, 0, 4))

    def _show(self, page: QWidget) -> None:
        self._pages.setCurrentWidget(page)
        self.allow_adjusting(True)
