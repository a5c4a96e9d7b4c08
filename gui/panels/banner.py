"""A coloured line with a sentence and what can be done about it."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QFrame, QPushButton

from core.text import Text
from gui.language import say
from gui.widgets import button, label, row, with_role


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.sentence = label(wrap=True)
        self.sentence.setMinimumHeight(26)
        self.buttons: list[QPushButton] = []
        self._row = row(margins=(14, 4, 6, 4))
        self._row.addWidget(self.sentence, 1)
        self.setLayout(self._row)
        self.hide()

    def say(
        self,
        sentence: Text,
        offers: Sequence[tuple[Text, Callable[[], object]]] = (),
        role: str = "warning-card",
    ) -> None:
        self.blank()
        self.sentence.setText(say(sentence))
        self.buttons = [button(say(text), act, "small") for text, act in offers]
        for each in self.buttons:
            self._row.addWidget(each)
        with_role(self, role).show()

    def blank(self) -> None:
        self.sentence.clear()
        for each in self.buttons:
            each.hide()
            each.deleteLater()
        self.buttons = []
