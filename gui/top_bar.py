"""The one strip above the page: the menus, the month in view, and the commands of the monthly job."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QAction, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QComboBox, QFrame, QMenuBar, QSizePolicy, QToolBar, QToolButton, QWidget

from core.text import one_line
from gui.document import Document
from gui.icons import ICON_PIXELS, icon
from gui.language import tr
from gui.theme import colours
from gui.widgets import row, with_role

_EDGES = 58
"""The margins and separators."""
_GIVEN_UP = (
    ("export",),
    ("open", "save"),
    ("add_month",),
    ("export",),
    ("redo",),
    ("fill",),
    ("open",),
    ("add_month",),
)
"""In this order as the window narrows, so that Print stays in sight: a button's words, then the button."""


class TopBar(QFrame):
    shown = Signal()

    def __init__(self, menus: QMenuBar, actions: Mapping[str, QAction], document: Document) -> None:
        super().__init__()
        self._document, self._menus = document, menus
        self.months, self.commodities = _box(tr("Month", "Bulan")), _box(tr("Commodity", "Komoditas"))
        self.months.activated.connect(lambda place: document.show_month(document.months[place]))
        self.commodities.activated.connect(
            lambda place: document.show_commodity(document.book.commodities[place])
        )
        for name, text in (
            ("open", tr("Open", "Buka")),
            ("add_month", tr("Add month", "Tambah bulan")),
            ("fill", tr("Fill my workbook", "Isi buku kerja")),
            ("export", tr("Export", "Ekspor")),
            ("print", tr("Print", "Cetak")),
        ):
            actions[name].setIconText(text)
        self.toolbar = bar = QToolBar()
        bar.setIconSize(QSize(ICON_PIXELS, ICON_PIXELS))
        self.buttons: dict[str, QToolButton] = {}
        self._places: dict[str, QAction] = {}

        def add(*names: str) -> None:
            for name in names:
                button = self.buttons[name] = _Button(actions[name], primary=name == "print")
                place = self._places[name] = bar.addWidget(button)
                # The toolbar's own action for a widget would enable it again whenever it is shown.
                actions[name].enabledChanged.connect(place.setEnabled)

        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        bar.addSeparator()
        add("open", "save", "undo", "redo")
        bar.addSeparator()
        bar.addWidget(self.months)
        self._commodity_place = bar.addWidget(self.commodities)
        add("add_month")
        bar.addWidget(gap)
        add("export", "fill", "print")
        menus.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        layout = row(menus, spacing=0, margins=(6, 4, 10, 4))
        layout.addWidget(bar, 1)
        layout.addStretch()
        layout.addStrut(30)
        with_role(self, "top").setLayout(layout)

    def refresh(self, *, enabled: bool) -> None:
        document, commodities = self._document, self._document.book.commodities
        months = [document.book.plans[index].name for index in document.months]
        changed = [_fill(self.months, months), _fill(self.commodities, commodities)]
        if document.is_open:
            self.months.setCurrentIndex(document.months.index(document.month))
            self.commodities.setCurrentIndex(commodities.index(document.plan.commodity))
        self._commodity_place.setVisible(len(commodities) > 1)
        for box in (self.months, self.commodities):
            box.setEnabled(enabled)
        if any(changed):
            self._fit()

    def showEvent(self, event: QShowEvent) -> None:
        self.shown.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._fit()

    def _fit(self) -> None:
        styles, buttons = Qt.ToolButtonStyle, self.buttons
        boxes = [self.months, *[self.commodities] * (self.commodities.count() > 1)]
        room = self.width() - _EDGES - sum(part.sizeHint().width() for part in (self._menus, *boxes))
        gone: set[str] = set()

        def fits() -> bool:
            return sum(buttons[name].sizeHint().width() + 2 for name in buttons.keys() - gone) <= room

        for name, button in buttons.items():
            bare = name in ("undo", "redo")
            button.setToolButtonStyle(styles.ToolButtonIconOnly if bare else styles.ToolButtonTextBesideIcon)
        for names in _GIVEN_UP:
            for name in () if fits() else names:
                if buttons[name].toolButtonStyle() == styles.ToolButtonIconOnly:
                    gone.add(name)
                buttons[name].setToolButtonStyle(styles.ToolButtonIconOnly)
        for name, place in self._places.items():
            place.setVisible(name not in gone)


class _Button(QToolButton):
    def __init__(self, action: QAction, *, primary: bool) -> None:
        super().__init__()
        keys = action.shortcut().toString()
        action.setToolTip(action.text().rstrip("…") + (f" ({keys})" if keys else ""))
        self.setDefaultAction(action)
        self.setIconSize(QSize(ICON_PIXELS, ICON_PIXELS))
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        if primary:
            with_role(self, "primary")
            action.changed.connect(self._invert)
            self._invert()

    def _invert(self) -> None:
        self.setIcon(icon("print", colours().on_accent))


def _box(name: str) -> QComboBox:
    box = QComboBox()
    box.setAccessibleName(name)
    box.setToolTip(name)
    box.setMaxVisibleItems(14)
    box.setMinimumWidth(90)
    box.setMaximumWidth(220)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
    return box


def _fill(box: QComboBox, names: Sequence[str]) -> bool:
    """Whether anything changed."""
    texts = [one_line(name) or "–" for name in names]
    if texts == [box.itemText(place) for place in range(box.count())]:
        return False
    box.clear()
    box.addItems(texts)
    return True
