"""Small building blocks that keep users' text as text: Qt would otherwise guess that it is HTML."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Generic, TypeVar

from PySide6 import QtWidgets
from PySide6.QtCore import QCoreApplication, QEvent, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPalette, QWheelEvent
from PySide6.QtWidgets import (
    QAbstractScrollArea,
    QBoxLayout,
    QButtonGroup,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from core.text import one_line
from gui.icons import icon
from gui.language import tr

_Widget = TypeVar("_Widget", bound=QWidget)
_Box = TypeVar("_Box", bound=QBoxLayout)
_Choice = TypeVar("_Choice")

_AS_HTML = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\n": "<br>"})

STRETCH = None
Part = QWidget | QLayout | None
"""None is a stretch."""


def with_role(widget: _Widget, role: str) -> _Widget:
    """Roles are the looks named in resources/style.qss."""
    if (widget.property("role") or "") != role:
        widget.setProperty("role", role)
        if widget.testAttribute(Qt.WidgetAttribute.WA_WState_Polished):
            for kind in (QEvent.Type.Polish, QEvent.Type.StyleChange):
                QCoreApplication.sendEvent(widget, QEvent(kind))
    return widget


def label(text: str = "", role: str = "", *, wrap: bool = False) -> QLabel:
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setWordWrap(wrap)
    return with_role(widget, role)


class ElidedLabel(QLabel):
    """One line, cut with … where it does not fit, with the whole of it as the tooltip."""

    def __init__(self, text: str = "", role: str = "", *, keep_end: bool = False) -> None:
        super().__init__()
        self._cut = Qt.TextElideMode.ElideMiddle if keep_end else Qt.TextElideMode.ElideRight
        self.setTextFormat(Qt.TextFormat.PlainText)
        with_role(self, role).setText(text)

    def setText(self, text: str) -> None:
        super().setText(one_line(text))
        self.setToolTip(tooltip(text))

    def minimumSizeHint(self) -> QSize:
        return QSize(min(40, self.sizeHint().width()), super().minimumSizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        shown = self.fontMetrics().elidedText(self.text(), self._cut, self.width() + 1)
        with QPainter(self) as painter:
            painter.drawText(self.rect(), self.alignment(), shown)


def tooltip(text: str) -> str:
    return f"<qt>{text.translate(_AS_HTML)}</qt>" if text else ""


def caption(text: str) -> str:
    """For menus, tabs and buttons, where & would mark a shortcut."""
    return one_line(text).replace("&", "&&")


def button(text: str, on_click: Callable[[], object], role: str = "", picture: str = "") -> QPushButton:
    widget = with_role(QPushButton(caption(text)), role)
    widget.setAutoDefault(False)
    if picture:
        widget.setIcon(icon(picture))
    widget.clicked.connect(lambda: on_click())
    return widget


def tool(
    picture: str, name: str, on_click: Callable[[], object], text: str = "", ink: QColor | None = None
) -> QToolButton:
    """A small flat button. `name` is its tooltip, and what a screen reader says."""
    widget = with_role(QToolButton(), "worded" if text else "small")
    if picture:
        widget.setIcon(icon(picture, ink))
    widget.setIconSize(QSize(18, 18))
    widget.setText(text)
    if text:
        widget.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    widget.setToolTip(name)
    widget.setAccessibleName(name)
    widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    widget.clicked.connect(lambda: on_click())
    return widget


class Switch(QFrame, Generic[_Choice]):
    """A few choices side by side, of which one holds. `on_choose` hears only the user's own."""

    def __init__(self, options: Mapping[_Choice, str], on_choose: Callable[[_Choice], object]) -> None:
        super().__init__()
        self.buttons = {
            choice: button(text, partial(on_choose, choice), "choice") for choice, text in options.items()
        }
        one_of = QButtonGroup(self)
        for each in self.buttons.values():
            each.setCheckable(True)
            each.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            one_of.addButton(each)
        with_role(self, "switch").setLayout(row(*self.buttons.values(), spacing=0, margins=(2, 2, 2, 2)))


def search_field() -> QLineEdit:
    field = QLineEdit()
    field.setPlaceholderText(tr("Find a name", "Cari nama"))
    field.setAccessibleName(field.placeholderText())
    # The button's picture is slow to load, so it waits until there is something to clear.
    field.textChanged.connect(lambda: field.setClearButtonEnabled(True))
    field.addAction(icon("find"), QLineEdit.ActionPosition.LeadingPosition)
    field.setMinimumWidth(90)
    field.setMaximumWidth(170)
    return field


class _Chooser(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        """A stray turn of the wheel must not change a plan."""
        event.ignore()


def chooser(
    options: Iterable[tuple[str, _Choice]], on_choose: Callable[[_Choice], object], name: str = ""
) -> QComboBox:
    """`on_choose` hears only the user's own choices. `name` is for screen readers."""
    widget, pairs = _Chooser(), list(options)
    widget.addItems([one_line(text) for text, _ in pairs])
    widget.setAccessibleName(name)
    widget.activated.connect(lambda place: on_choose(pairs[place][1]))
    return widget


def row(*parts: Part, spacing: int = 8, margins: Sequence[int] = (0, 0, 0, 0)) -> QHBoxLayout:
    return _filled(QHBoxLayout(), parts, spacing, margins)


def column(*parts: Part, spacing: int = 8, margins: Sequence[int] = (0, 0, 0, 0)) -> QVBoxLayout:
    return _filled(QVBoxLayout(), parts, spacing, margins)


def grouped(*parts: Part, spacing: int = 0) -> QWidget:
    """A row that is shown and hidden as one."""
    widget = QWidget()
    widget.setLayout(row(*parts, spacing=spacing))
    return widget


def card(layout: QLayout, role: str = "card") -> QFrame:
    frame = with_role(QFrame(), role)
    frame.setLayout(layout)
    return frame


def give_viewport(area: QAbstractScrollArea) -> QWidget:
    """To find the class of a viewport that Qt made, PySide would load every widget class that there is."""
    viewport = QWidget()
    viewport.setBackgroundRole(QPalette.ColorRole.Base)
    viewport.setAutoFillBackground(True)
    area.setViewport(viewport)
    return viewport


def scrolling(contents: QWidget | QLayout) -> QScrollArea:
    """On its parent's background."""
    inner = contents if isinstance(contents, QWidget) else QWidget()
    if isinstance(contents, QLayout):
        inner.setLayout(contents)
    area = with_role(QScrollArea(), "bare")
    give_viewport(area).setAutoFillBackground(False)
    area.setWidgetResizable(True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(inner)
    inner.setAutoFillBackground(False)
    return area


def _filled(box: _Box, parts: Iterable[Part], spacing: int, margins: Sequence[int]) -> _Box:
    box.setSpacing(spacing)
    box.setContentsMargins(*margins)
    for part in parts:
        if part is None:
            box.addStretch(1)
        elif isinstance(part, QWidget):
            box.addWidget(part)
        else:
            box.addLayout(part)
    return box


def ask(parent: QWidget | None, text: str, answers: Sequence[str], *, details: str = "") -> int:
    """The place of the answer given. The first is the default, and the last is also Escape's."""
    box = QtWidgets.QMessageBox(parent)
    box.setWindowTitle("Salur")
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    box.setDetailedText(details)
    box.setIconPixmap(icon("notice").pixmap(32))
    buttons = [box.addButton(caption(answer), box.ButtonRole.ActionRole) for answer in answers]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    chosen = next(
        (place for place, each in enumerate(buttons) if each is box.clickedButton()), len(buttons) - 1
    )
    box.deleteLater()
    return chosen


def tell(parent: QWidget | None, text: str, *, details: str = "") -> None:
    ask(parent, text, [tr("Close", "Tutup")], details=details)
