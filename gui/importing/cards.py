"""A column of things to attend to, each with its place, its sentence and what can be done about it."""

from collections.abc import Callable, Hashable, Sequence
from enum import Enum, auto
from typing import NamedTuple

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QLabel, QMenu, QPushButton, QWidget

from core.text import one_line
from core.workbook.choices import Region
from gui.icons import icon
from gui.language import tr
from gui.theme import colours
from gui.widgets import STRETCH, ElidedLabel, button, caption, column, label, row, with_role

Offer = tuple[str, Callable[[], object]]


class Tone(Enum):
    FAULT = auto()
    OPEN = auto()
    SETTLED = auto()
    NOTE = auto()
    PLAIN = auto()

    @property
    def look(self) -> tuple[str, QColor, QColor]:
        """Its mark, the mark's ink, and its ground."""
        return {
            Tone.FAULT: ("fault", colours().danger, colours().danger_soft),
            Tone.OPEN: ("notice", colours().warning, colours().warning_soft),
            Tone.SETTLED: ("proven", colours().accent, colours().raised),
            Tone.NOTE: ("reading", colours().loop, colours().loop_soft),
            Tone.PLAIN: ("reading", colours().muted, colours().surface),
        }[self]


class Item(NamedTuple):
    key: Hashable
    tone: Tone
    heading: str
    message: str
    regions: Sequence[Region] = ()
    offers: Sequence[Offer] = ()
    """Of more than two, all but the last go into a menu."""
    decision: str = ""

    @property
    def shown(self) -> object:
        return self._replace(offers=[words for words, _ in self.offers])  # type: ignore[misc]


class Card(QWidget):
    chosen = Signal()

    def __init__(self, item: Item) -> None:
        super().__init__()
        self.item, self.is_chosen = item, False
        mark = QLabel()
        mark.setPixmap(icon(*item.tone.look[:2]).pixmap(16))
        top = row(mark, ElidedLabel(item.heading, "strong"), spacing=6)
        top.setStretch(1, 1)
        role = "muted" if item.tone in (Tone.SETTLED, Tone.PLAIN) else ""
        box = column(top, label(one_line(item.message), role, wrap=True), spacing=4, margins=(10, 8, 10, 9))
        self.buttons = self._buttons(item.offers)
        if item.decision:
            last = row(label(one_line(item.decision), "strong", wrap=True), *self.buttons)
            last.setStretch(0, 1)
            box.addLayout(last)
        elif self.buttons:
            box.addLayout(row(*self.buttons, STRETCH, spacing=6, margins=(0, 3, 0, 0)))
        self.setLayout(box)
        for each in self.buttons:
            each.setAccessibleDescription(f"{item.heading}: {item.message}")
            each.installEventFilter(self)
        if item.regions:
            self.setCursor(Qt.CursorShape.PointingHandCursor)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Coming to a button, by the mouse or by Tab, shows the cells that it is about."""
        if event.type() == QEvent.Type.MouseButtonPress or (
            event.type() == QEvent.Type.FocusIn
            and event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason)  # type: ignore[attr-defined]
        ):
            self.chosen.emit()
        return False

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.chosen.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        _, ink, ground = self.item.tone.look
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(ink, 1.5) if self.is_chosen else QPen(ground))
            painter.setBrush(ground)
            painter.drawRoundedRect(self.rect().toRectF().adjusted(1, 1, -1, -1), 7, 7)

    def _buttons(self, offers: Sequence[Offer]) -> list[QPushButton]:
        if len(offers) <= 2:
            return [button(words, act, "small") for words, act in offers]
        uses = with_role(QPushButton(tr("Use it as…", "Pakai sebagai…")), "menu")
        uses.setAutoDefault(False)
        menu = QMenu(uses)
        for words, act in offers[:-1]:
            menu.addAction(caption(words), act)
        uses.setMenu(menu)
        return [uses, button(*offers[-1], "small")]


class Cards(QWidget):
    """A card that has not changed is left alone, and one that has keeps its place and the focus."""

    chosen = Signal(object)
    """A Card."""

    def __init__(self) -> None:
        super().__init__()
        self.cards: dict[Hashable, Card] = {}
        self._box = column(spacing=6)
        self.setLayout(self._box)

    def show_items(self, items: Sequence[Item]) -> None:
        old, self.cards = self.cards, {}
        for place, item in enumerate({item.key: item for item in items}.values()):
            before = old.get(item.key)
            card = self.cards[item.key] = before if before and before.item.shown == item.shown else Card(item)
            if self._box.indexOf(card) != place:
                self._box.insertWidget(place, card)
            if card is not before:
                card.chosen.connect(lambda key=item.key: self.chosen.emit(self.cards[key]))
                card.is_chosen = bool(before and before.is_chosen)
                card.show()
                if before and card.buttons and any(each.hasFocus() for each in before.buttons):
                    card.buttons[0].setFocus()
        for key, card in old.items():
            if self.cards.get(key) is not card:
                self._box.removeWidget(card)
                card.hide()
                card.deleteLater()
        self.setVisible(bool(items))

    def mark(self, chosen: Card | None) -> None:
        for card in self.cards.values():
            card.is_chosen = card is chosen
            card.update()
