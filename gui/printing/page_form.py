"""What to print and on what paper."""

import datetime
from collections.abc import Callable, Sequence

from PySide6.QtCore import QDate, QLocale, QSize, Qt, Signal
from PySide6.QtGui import QTextCharFormat
from PySide6.QtWidgets import QCheckBox, QComboBox, QDateEdit, QLineEdit, QToolButton, QVBoxLayout, QWidget

from core.report import Office, Orientation, Paper, Part, ReportOptions
from gui.icons import icon
from gui.language import language, say, tr
from gui.theme import colours
from gui.widgets import STRETCH, chooser, column, label, row
from resources import resource

_LONGEST_LINE = 120
_CALENDAR_SIZE = QSize(300, 250)


def field(caption: str, editor: QWidget) -> QVBoxLayout:
    editor.setAccessibleName(caption)
    return column(label(caption, "caption"), editor, spacing=4)


def line_edit(text: str, on_change: Callable[[], object], hint: str = "") -> QLineEdit:
    edit = QLineEdit(text)
    edit.setMaxLength(_LONGEST_LINE)
    edit.setCursorPosition(0)
    edit.setPlaceholderText(hint)
    edit.setAccessibleName(hint)
    edit.textChanged.connect(lambda _: on_change())
    return edit


class PageForm(QWidget):
    changed = Signal()

    def __init__(self, options: ReportOptions, month: str, months: int) -> None:
        super().__init__()
        everything = tr("All {n}, with a recap", "Semua ({n}), dengan rekap", n=months)
        self.scope = self._chooser([month or tr("This month", "Bulan ini"), everything], 0)
        self.paper = self._chooser(list(Paper), list(Paper).index(options.paper))
        ways = [say(way.label) for way in Orientation]
        self.orientation = self._chooser(ways, list(Orientation).index(options.orientation))
        self.number = line_edit(options.number, self.changed.emit)
        self.date = _date_edit(options.date)
        self.date.dateChanged.connect(self.changed)
        self.parts = {part: QCheckBox(say(part.label)) for part in Part}
        for part, box in self.parts.items():
            box.setChecked(part in options.parts)
            box.toggled.connect(self.changed)
        self.setLayout(
            column(
                *([field(tr("Month", "Bulan"), self.scope)] if months > 1 else []),
                field(tr("Document number", "Nomor dokumen"), self.number),
                field(tr("Date", "Tanggal"), self.date),
                row(
                    field(tr("Paper", "Kertas"), self.paper),
                    field(tr("Orientation", "Arah"), self.orientation),
                ),
                column(label(tr("Also print", "Sertakan juga"), "caption"), *self.parts.values()),
                STRETCH,
                spacing=14,
                margins=(0, 14, 0, 0),
            )
        )

    @property
    def all_months(self) -> bool:
        return self.scope.currentIndex() == 1

    def options(self, office: Office) -> ReportOptions:
        day = self.date.date()
        return ReportOptions(
            language(),
            list(Paper)[self.paper.currentIndex()],
            list(Orientation)[self.orientation.currentIndex()],
            frozenset(part for part, box in self.parts.items() if box.isChecked()),
            self.number.text().strip(),
            datetime.date(day.year(), day.month(), day.day()),
            office,
        )

    def _chooser(self, names: Sequence[str], chosen: int) -> QComboBox:
        box = chooser(((name, None) for name in names), lambda _: None)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.setCurrentIndex(chosen)
        box.currentIndexChanged.connect(self.changed)
        return box


def _date_edit(day: datetime.date) -> QDateEdit:
    edit = QDateEdit(QDate(day.year, day.month, day.day))
    edit.setLocale(QLocale("id_ID" if language() == "id" else "en_GB"))
    edit.setDisplayFormat("d MMMM yyyy")
    edit.setCalendarPopup(True)
    calendar = edit.calendarWidget()
    calendar.setMinimumSize(_CALENDAR_SIZE)
    for name, picture in (("qt_calendar_prevmonth", "previous"), ("qt_calendar_nextmonth", "next")):
        if turner := calendar.findChild(QToolButton, name):
            turner.setIcon(icon(picture))
    weekend = QTextCharFormat()
    weekend.setForeground(colours().danger)
    for weekday in (Qt.DayOfWeek.Saturday, Qt.DayOfWeek.Sunday):
        calendar.setWeekdayTextFormat(weekday, weekend)
    theme, arrow = colours(), resource("icons/drop-down.svg").as_posix()
    edit.setStyleSheet(
        f"QDateEdit {{ background: {theme.surface.name()}; border: 1px solid {theme.strong_line.name()};"
        " border-radius: 6px; padding: 4px 8px; }"
        f"QDateEdit:focus {{ border-color: {theme.accent.name()}; }}"
        "QDateEdit::drop-down { border: none; width: 22px; }"
        f'QDateEdit::down-arrow {{ image: url("{arrow}"); width: 12px; height: 12px; }}'
        f"QCalendarWidget QTableView {{ border-color: {theme.strong_line.name()}; }}"
        f"#qt_calendar_navigationbar {{ background: {theme.accent_soft.name()}; }}"
        f"#qt_calendar_navigationbar QToolButton {{ color: {theme.text.name()}; }}"
    )
    return edit
