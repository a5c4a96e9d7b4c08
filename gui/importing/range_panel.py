"""The list of ranges: choose one and drag over the sheet, or type its address."""

import re
from collections.abc import Mapping, Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap
from PySide6.QtWidgets import QGridLayout, QLineEdit, QPushButton, QWidget

from core.text import one_line
from core.workbook.choices import Choice, Field, Region
from core.workbook.importer import Attempt
from core.workbook.layouts.proposing.marked import FIELD_NAMES
from core.workbook.reading import Figure
from core.workbook.remarks import parse_address
from gui.importing.looks import hue_of
from gui.importing.sheet_model import address_of
from gui.importing.sheet_view import Frame
from gui.language import say, tr
from gui.widgets import STRETCH, button, caption, column, label, row, tooltip

_NEEDED = (Field.TARIFFS, Field.STOCK, Field.DEMAND)
_AXES = (Field.WAREHOUSES, Field.DESTINATIONS)
_NAMES = (Field.STOCK_NAMES, Field.DEMAND_NAMES)
_RULES = (Field.RESERVE, Field.SERVICE, Field.MINIMUM, Field.MAXIMUM, Field.ACTUAL)
_AROUND_A_NAME = 40


class RangePanel(QWidget):
    marked = Signal(object)
    """All the ranges, after one has changed."""
    activated = Signal(object)
    """Another range is the one to drag; with its Region, if the user chose it and it has one."""

    def __init__(self) -> None:
        super().__init__()
        self.buttons: dict[Field, QPushButton] = {}
        self.addresses: dict[Field, QLineEdit] = {}
        self.active: Field | None = None
        """None once a range is marked and no other is wanted, so that a stray drag spoils nothing."""
        self.current_sheet = 0
        self._is_read = False
        self._titles: Sequence[str] = ()
        self._regions: Mapping[Field, Region] = {}
        self.advice = label(wrap=True)
        self.advice.setMinimumHeight(2 * self.fontMetrics().lineSpacing() + 2)
        self.advice.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.confirm = button(
            tr("Read with these ranges", "Baca dengan rentang ini"),
            lambda: self.marked.emit(self._regions),
            "primary",
        )
        self._one_plan = label(
            tr(
                "Marked ranges give one plan, in place of all of them.",
                "Rentang yang ditandai hanya menghasilkan satu rencana.",
            ),
            "caption",
            wrap=True,
        )
        parts = (
            self.advice,
            self._grid((*_NEEDED, *_AXES)),
            row(self.confirm, STRETCH),
            self._one_plan,
            label(
                tr("If the amounts are in lists of their own", "Jika jumlahnya ada di daftar tersendiri"),
                "caption",
            ),
            self._grid(_NAMES),
            label(tr("Rules, if any", "Aturan, jika ada"), "caption"),
            self._grid(_RULES),
        )
        self.setLayout(column(*parts, STRETCH, spacing=6, margins=(0, 0, 2, 0)))

    @property
    def frames(self) -> list[Frame]:
        return [
            Frame(
                region,
                _hue(field),
                say(FIELD_NAMES[field]),
                is_chosen=field is self.active,
                is_filled=not self._is_read,
            )
            for field, region in self._regions.items()
        ]

    def show_attempt(self, choice: Choice, attempt: Attempt, titles: Sequence[str]) -> None:
        self._titles, self._is_read = titles, not attempt.needs_ranges
        is_guess = choice.regions is None and attempt.needs_ranges and attempt.regions.keys() >= {*_NEEDED}
        self.confirm.setVisible(is_guess)
        self._one_plan.setVisible(bool(attempt.reading and len(attempt.reading.book.plans) > 1))
        self._show_regions(attempt.regions)

    def advance(self) -> None:
        """To the first range that is still wanted, if there is one."""
        self._activate(next((field for field in _NEEDED if field not in self._regions), None))

    def take(self, region: Region) -> None:
        if self.active:
            self._mark(self.active, region)
            self.advance()

    def _mark(self, field: Field, region: Region | None) -> None:
        """A cell is one thing only, so a range that lay there gives way. Names may be shared."""

        def gives_way(other: Field, old: Region) -> bool:
            return bool(region and old.overlaps(region) and not {field, other} <= {*_AXES, *_NAMES})

        others = {
            own: old for own, old in self._regions.items() if own is not field and not gives_way(own, old)
        }
        self._show_regions(others | ({field: region} if region else {}))
        self.marked.emit(self._regions)

    def _show_regions(self, regions: Mapping[Field, Region]) -> None:
        self._regions = regions
        for field, edit in self.addresses.items():
            if not (edit.hasFocus() and edit.isModified()):
                edit.setText(self._address(regions[field]) if field in regions else "")
                edit.setToolTip(tooltip(edit.text()))

    def _grid(self, fields: Sequence[Field]) -> QGridLayout:
        grid = QGridLayout()
        grid.setSpacing(3)
        longest = max(self.fontMetrics().horizontalAdvance(say(name)) for name in FIELD_NAMES.values())
        for line, field in enumerate(fields):
            name = say(FIELD_NAMES[field])
            choose = self.buttons[field] = button(caption(f" {name}"), partial(self._choose, field))
            choose.setIcon(_swatch(_hue(field)))
            choose.setCheckable(True)
            choose.setFixedWidth(longest + _AROUND_A_NAME)
            choose.setStyleSheet("QPushButton { text-align: left; padding: 4px 5px; }")
            edit = self.addresses[field] = QLineEdit()
            edit.setAccessibleName(name)
            edit.setStyleSheet("QLineEdit { padding: 3px 4px; }")
            edit.setClearButtonEnabled(True)
            edit.textEdited.connect(partial(self._take_if_cleared, field))
            edit.editingFinished.connect(partial(self._take_address, field))
            grid.addWidget(choose, line, 0)
            grid.addWidget(edit, line, 1)
        return grid

    def _choose(self, field: Field) -> None:
        self._activate(field, self._regions.get(field))

    def _activate(self, field: Field | None, region: Region | None = None) -> None:
        self.active = field
        for own, choose in self.buttons.items():
            choose.setChecked(own is field)
        self.advice.setText(
            tr(
                "{field}: drag over the cells, or select them and press Enter.",
                "{field}: seret di atas sel-selnya, atau pilih lalu tekan Enter.",
                field=FIELD_NAMES[field],
            )
            if field
            else tr(
                "To change a range, choose it and drag over the sheet, or type its address.",
                "Untuk mengubah rentang, pilih lalu seret di atas lembar, atau ketik alamatnya.",
            )
        )
        self.activated.emit(region)

    def _address(self, region: Region) -> str:
        sheet = f"{one_line(self._titles[region.sheet])}!" if len(self._titles) > 1 else ""
        return sheet + address_of(region)

    def _take_if_cleared(self, field: Field, text: str) -> None:
        if not text:
            self._take_address(field)

    def _take_address(self, field: Field) -> None:
        """One that makes no sense gives way to the last that did."""
        edit, old = self.addresses[field], self._regions.get(field)
        edit.setModified(False)
        title, _, cells = edit.text().rpartition("!")
        wanted = title.strip("' ").casefold()
        sheets = [at for at, other in enumerate(self._titles) if one_line(other).casefold() == wanted]
        ends = re.split("[:-]", cells)
        corners = [corner for end in ends if (corner := parse_address(end.strip()))]
        new = old if edit.text().strip() else None
        if len(corners) == len(ends) <= 2 and (sheets or not title):
            rows, columns = zip(*corners, strict=True)
            sheet = old.sheet if old and old.sheet in sheets else sheets[0] if sheets else self.current_sheet
            new = Region(sheet, min(rows), min(columns), max(rows), max(columns))
        if new == old:
            self._show_regions(self._regions)
        else:
            self._mark(field, new)
            self.advance()


def _hue(field: Field) -> QColor:
    if field in (Field.STOCK, Field.WAREHOUSES, Field.STOCK_NAMES):
        return hue_of(Figure.STOCK)
    if field in (Field.DEMAND, Field.DESTINATIONS, Field.DEMAND_NAMES):
        return hue_of(Figure.DEMAND)
    return hue_of(Figure.TARIFF if field is Field.TARIFFS else Figure.RESERVE)


def _swatch(colour: QColor) -> QIcon:
    picture = QPixmap(32, 32)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        painter.drawRoundedRect(5, 5, 22, 22, 6, 6)
    return QIcon(picture)
