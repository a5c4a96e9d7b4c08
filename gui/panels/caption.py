"""The strip under the tableau: what is in view, in words, with the small controls for how it is shown."""

from collections.abc import Callable

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QSizePolicy, QWidget

from core.text import Text
from gui.language import say
from gui.panels.banner import Offer
from gui.tableau.telling import Telling
from gui.widgets import STRETCH, ElidedLabel, button, column, label, row, scrolling, tooltip

_MOST_LINES = 4
_MOST_TERMS = 20
"""A longer sum is whole only in the tooltip."""


class Caption(QFrame):
    def __init__(self, *controls: QWidget) -> None:
        super().__init__()
        self.title, self.formula = ElidedLabel(role="strong"), label(role="formula")
        self.aside, self.sentence = label(role="muted"), label(wrap=True)
        self.offer = button("", lambda: self._act(), "tiny")
        self._act: Callable[[], object] = tuple
        self._controls, self._words = controls, ""
        self.shrink(1)
        self._area = scrolling(column(self.sentence, STRETCH, spacing=0))
        self.formula.setMinimumWidth(1)
        heading = row(self.title, self.formula, self.offer, STRETCH, self.aside, *controls, spacing=12)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setLayout(column(heading, self._area, spacing=0, margins=(10, 2, 4, 4)))

    def tell(self, telling: Telling, aside: Text | None, offer: Offer | None) -> None:
        self.title.setText(say(telling.title))
        self.aside.setText(say(aside) if aside else "")
        terms = say(telling.figure).split() if telling.figure else []
        is_long = len(terms) > _MOST_TERMS
        self.setToolTip(tooltip(" ".join(terms) if is_long else ""))
        self.formula.setText(" ".join([*terms[:6], "…", *terms[-2:]] if is_long else terms))
        self.offer.setVisible(offer is not None)
        if offer:
            self.offer.setText(say(offer[0]))
            self._act = offer[1]
        self._words = say(telling.sentence)
        self._fit()

    def shrink(self, lines: int) -> None:
        """Otherwise it only grows, so that nothing jumps from one sentence to the next."""
        self._lines = self._fewest = lines

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self.shrink(self._fewest)
            self._fit()

    def _fit(self) -> None:
        """A sum too long for the heading follows the sentence."""
        parts = (self.title, self.formula, self.offer, self.aside, *self._controls)
        taken = sum(
            part.sizeHint().width() + 12 for part in parts if part is self.formula or not part.isHidden()
        )
        formula, fits = self.formula.text(), taken + 14 <= self.width()
        self.formula.setVisible(bool(formula) and fits)
        self.sentence.setText(self._words if fits or not formula else f"{self._words}  {formula}")
        line = self.sentence.fontMetrics().lineSpacing()
        needed = round(self.sentence.heightForWidth(self.width() - 14) / line)
        self._lines = min(_MOST_LINES, max(self._lines, needed))
        self._area.setFixedHeight(self._lines * line + 2)
