"""The list of ranges: choose one and drag over the sheet, or type its address."""

import re
from collections.abc import Mapping, Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtWidgets import QButtonGroup, QGridLayout, QLineEdit, QPushButton, QWidget

from core.text import one_line
from core.workbook.choices import Field, Region
from core.workbook.layouts.proposing.marked import FIELD_NAMES
from core.workbook.remarks import column_letters, parse_address
from gui.importing.sheet_view import colour_of
from gui.language import say, tr
from gui.widgets import STRETCH, caption, column, label, tooltip

MAIN_FIELDS = (Field.TARIFFS, Field.WAREHOUSES, Field.DESTINATIONS, Field.STOCK, Field.DEMAND)
NAME_FIELDS = (Field.STOCK_NAMES, Field.DEMAND_NAMES)
RULE_FIELDS = (Field.RESERVE, Field.SERVICE, Field.MINIMUM, Field.MAXIMUM, Field.ACTUAL)


class RangePanel(QWidget):
    typed = Signal(object, object)
    """A Field, and its new Region or None."""
    activated = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.buttons: dict[Field, QPushButton] = {}
        self.addresses: dict[Field, QLineEdit] = {}
        self.current_sheet = 0
        self._titles: Sequence[str] = ()
        self._regions: Mapping[Field, Region] = {}
        self._group = QButtonGroup(self)
        parts: list[QWidget | QGridLayout] = []
        for heading, fields in (
            (
                tr("Choose one, then drag over its cells.", "Pilih satu, lalu seret di atas sel-selnya."),
                MAIN_FIELDS,
            ),
            (
                tr("If the amounts are in lists of their own", "Jika jumlahnya ada di daftar tersendiri"),
                NAME_FIELDS,
            ),
            (tr("Rules, if any", "Aturan, jika ada"), RULE_FIELDS),
        ):
            parts += [label(heading, "muted", wrap=True), self._grid(fields)]
        self.setLayout(column(*parts, STRETCH, spacing=6, margins=(0, 8, 0, 0)))
        self.buttons[Field.TARIFFS].setChecked(True)

    @property
    def active(self) -> Field:
        return next(field for field, button in self.buttons.items() if button.isChecked())

    def show_regions(self, regions: Mapping[Field, Region], titles: Sequence[str]) -> None:
        self._regions, self._titles = regions, titles
        for field, edit in self.addresses.items():
            edit.setText(self._address(regions[field]) if field in regions else "")
            edit.setToolTip(tooltip(edit.text()))

    def advance(self) -> None:
        """To the first range that is still wanted, if there is one."""
        wanted = next((field for field in MAIN_FIELDS if field not in self._regions), self.active)
        self.buttons[wanted].setChecked(True)

    def _grid(self, fields: Sequence[Field]) -> QGridLayout:
        grid = QGridLayout()
        grid.setSpacing(3)
        for line, field in enumerate(fields):
            name = say(FIELD_NAMES[field])
            button = self.buttons[field] = QPushButton(_swatch(field), caption(f" {name}"))
            button.setCheckable(True)
            button.setAutoDefault(False)
            button.setFixedWidth(184)
            button.setStyleSheet("QPushButton { text-align: left; padding: 5px 8px; }")
            button.clicked.connect(partial(self._activate, field))
            self._group.addButton(button)
            edit = self.addresses[field] = QLineEdit()
            edit.setAccessibleName(name)
            edit.setClearButtonEnabled(True)
            edit.editingFinished.connect(partial(self._take_address, field))
            edit.textEdited.connect(partial(self._take_if_cleared, field))
            grid.addWidget(button, line, 0)
            grid.addWidget(edit, line, 1)
        return grid

    def _activate(self, field: Field, _checked: bool = True) -> None:
        self.activated.emit(field)

    def _address(self, region: Region) -> str:
        cells = (
            f"{column_letters(region.left)}{region.top + 1}:{column_letters(region.right)}{region.bottom + 1}"
        )
        return f"{one_line(self._titles[region.sheet])}!{cells}" if len(self._titles) > 1 else cells

    def _take_if_cleared(self, field: Field, text: str) -> None:
        if not text and field in self._regions:
            self.typed.emit(field, None)

    def _take_address(self, field: Field) -> None:
        text = self.addresses[field].text()
        if field in self._regions and text == self._address(self._regions[field]):
            return
        title, _, cells = text.rpartition("!")
        sheets = [
            at
            for at, other in enumerate(self._titles)
            if one_line(other).casefold() == title.strip("' ").casefold()
        ]
        corners = [corner for part in re.split("[:-]", cells) if (corner := parse_address(part.strip()))]
        if corners and len(corners) == len(re.split("[:-]", cells)) <= 2 and (sheets or not title):
            rows, columns = zip(*corners, strict=True)
            sheet = sheets[0] if sheets else self.current_sheet
            self.typed.emit(field, Region(sheet, min(rows), min(columns), max(rows), max(columns)))
        else:
            self.show_regions(self._regions, self._titles)


def _swatch(field: Field) -> QIcon:
    picture = QPixmap(32, 32)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour_of(field))
        painter.drawRoundedRect(3, 3, 26, 26, 6, 6)
    return QIcon(picture)
