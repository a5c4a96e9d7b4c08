"""The order of the Tab key, for a dialog whose parts come and go."""

from collections.abc import Iterator
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLayout, QScrollArea, QWidget


def in_layout_order(dialog: QWidget) -> None:
    """Qt's own is the order in which the widgets were made."""
    for one, other in pairwise(_stops(dialog)):
        QWidget.setTabOrder(one, other)


def _stops(part: QWidget | QLayout | None) -> Iterator[QWidget]:
    if isinstance(part, QLayout):
        for item in filter(None, map(part.itemAt, range(part.count()))):
            yield from _stops(item.widget() or item.layout())
    elif part is not None:
        if part.focusPolicy() != Qt.FocusPolicy.NoFocus:
            yield part
        yield from _stops(part.widget() if isinstance(part, QScrollArea) else part.layout())
