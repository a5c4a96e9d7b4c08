"""A coloured line with a sentence and what can be done about it."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QFrame, QLabel, QMenu, QPushButton

from core.text import Text
from gui.icons import icon
from gui.language import say, tr
from gui.theme import colours
from gui.widgets import button, grouped, label, row, tool, with_role

Offer = tuple[Text, Callable[[], object]]
"""A button's words, and what it does."""

_NARROWEST_SENTENCE = 320
_TALL_WINDOW = 520


class Banner(QFrame):
    """Once dismissed it stays away until it has something else to say, or is recalled."""

    def __init__(self) -> None:
        super().__init__()
        self.sentence = label(wrap=True)
        self.buttons: list[QPushButton] = []
        self.dismissed: object = None
        self._subject: object = None
        self._is_hushed = False
        self.hide()

    def _build(self) -> None:
        """On first use, since most banners never have anything to say."""
        self.dismiss = tool("close", tr("Dismiss", "Tutup pesan"), self._dismiss, ink=colours().muted)
        self._mark, self._lead, self._menu = QLabel(), label(role="strong"), QMenu(self)
        self._row = row(self._lead, spacing=6)
        self._offers = grouped(self._row)
        self._offers.setMinimumWidth(1)
        self.folded = button("", tuple, "menu")
        self.folded.setMenu(self._menu)
        self._words = row(self.sentence, self._offers)
        line = row(self._mark, self._words, self.folded, self.dismiss, margins=(10, 3, 4, 3))
        line.setStretch(1, 1)
        self.setLayout(line)

    def say(
        self,
        sentence: Text,
        offers: Sequence[Offer] = (),
        role: str = "warning-card",
        subject: object = None,
        lead: Text | None = None,
    ) -> None:
        """`subject` is what a dismissal is remembered by, if not the sentence. `lead` names the offers."""
        if not self.layout():
            self._build()
        self.blank()
        self._subject = subject or sentence
        self.sentence.setText(say(sentence))
        ink = {"warning-card": colours().warning, "danger-card": colours().danger}.get(role, colours().loop)
        self._mark.setPixmap(icon("notice", ink).pixmap(18))
        self._lead.setText(f"{say(lead)}:" if lead and offers else "")
        self.folded.setText(say(lead) if lead else tr("What can be done", "Pilihan tindakan"))
        self.buttons = [button(say(text), act, "small") for text, act in offers]
        for each in self.buttons:
            self._row.addWidget(each)
            self._menu.addAction(each.text()).triggered.connect(
                each.clicked, Qt.ConnectionType.QueuedConnection
            )
        self._place_offers()
        with_role(self, role)
        self._show_or_hide()

    def blank(self) -> None:
        if not self.layout():
            return
        self.sentence.clear()
        self._lead.clear()
        for each in self.buttons:
            each.hide()
            each.deleteLater()
        self.buttons = []
        self._menu.clear()
        self.folded.hide()

    def clear(self) -> None:
        self._subject = None
        self.blank()
        self.hide()

    def recall(self) -> None:
        self.dismissed = None
        self._show_or_hide()

    def hush(self, is_hushed: bool) -> None:
        """While a page that it does not concern is in view."""
        self._is_hushed = is_hushed
        self._show_or_hide()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.layout() and event.size().width() != event.oldSize().width():
            self._place_offers()

    def _show_or_hide(self) -> None:
        self.setVisible(self._subject not in (None, self.dismissed) and not self._is_hushed)

    def _dismiss(self) -> None:
        self.dismissed = self._subject
        self.hide()

    def _place_offers(self) -> None:
        """Beside the sentence, or under it. Where there is no room for either, as a menu."""
        room = self.width() - 80 - sum(each.sizeHint().width() + 6 for each in (self._lead, *self.buttons))
        needed = self.sentence.fontMetrics().horizontalAdvance(self.sentence.text())
        beside = not self.buttons or room >= max(needed * 0.55, min(needed, _NARROWEST_SENTENCE))
        below = not beside and room >= 0 and self.window().height() >= _TALL_WINDOW
        self._words.setDirection(
            QBoxLayout.Direction.TopToBottom if below else QBoxLayout.Direction.LeftToRight
        )
        self._words.setSpacing(4 if below else 8)
        self._words.setContentsMargins(0, 3 * below, 0, 3 * below)
        self._words.setStretch(0, int(not below))
        self._words.setAlignment(self._offers, Qt.AlignmentFlag.AlignLeft)
        self._offers.setVisible(beside or below)
        self.folded.setVisible(not beside and not below)
