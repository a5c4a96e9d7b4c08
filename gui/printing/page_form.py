"""What to print and on what paper."""

import datetime
from collections.abc import Callable, Sequence
from dataclasses import replace
from enum import IntEnum

from PySide6.QtCore import QDate, QLocale, QSize, Qt, Signal
from PySide6.QtGui import QTextCharFormat
from PySide6.QtWidgets import QComboBox, QDateEdit, QLineEdit, QToolButton, QVBoxLayout, QWidget

from core.analysis.recap import by_commodity
from core.geography.positions import has_map
from core.report import Office, Orientation, Paper, ReportOptions
from core.report.appendix import is_cut_unless_asked
from core.report.grouping import by_month
from core.solution import Solution
from gui.icons import icon
from gui.language import language, say, tr
from gui.printing.parts_list import PartsList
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


class _Scope(IntEnum):
    ONE = 0
    ALL = 1
    RANGE = 2
    RECAP = 3


class PageForm(QWidget):
    changed = Signal()

    def __init__(self, options: ReportOptions, solutions: Sequence[Solution], current: int) -> None:
        super().__init__()
        self._months, self._given = by_month(solutions), options
        self._current = next(n for n, month in enumerate(self._months) if solutions[current] in month)
        names = [month[0].plan.name or tr("This month", "Bulan ini") for month in self._months]
        self._commodities = list(by_commodity(solutions))
        scopes = [
            names[self._current],
            tr("All {n}, with a recap", "Semua ({n}), dengan rekap", n=len(names)),
            tr("A range of months", "Rentang bulan"),
            tr("The recap alone", "Rekap saja"),
        ]
        self.scope = self._chooser(scopes, _Scope.ONE)
        self.first, self.last = self._chooser(names, 0), self._chooser(names, len(names) - 1)
        self.commodity = self._chooser([tr("All", "Semua"), *self._commodities], 0)
        self.paper = self._chooser(list(Paper), list(Paper).index(options.paper))
        ways = [say(way.label) for way in Orientation]
        self.orientation = self._chooser(ways, list(Orientation).index(options.orientation))
        self.number = line_edit(options.number, self.changed.emit)
        self.date = _date_edit(options.date)
        self.date.dateChanged.connect(self.changed)
        has_positions = any(has_map(solution.plan, options.positions) for solution in solutions)
        self.parts = PartsList(options.parts, with_map=has_positions)
        self.parts.changed.connect(self.changed)
        self._range = QWidget()
        self._range.setLayout(
            row(field(tr("From", "Dari"), self.first), field(tr("To", "Sampai"), self.last))
        )
        self.setLayout(
            column(
                *([field(tr("Month", "Bulan"), self.scope)] if len(names) > 1 else []),
                self._range,
                *(
                    [field(tr("Commodity", "Komoditas"), self.commodity)]
                    if len(self._commodities) > 1
                    else []
                ),
                self.parts,
                row(
                    field(tr("Paper", "Kertas"), self.paper),
                    field(tr("Orientation", "Arah"), self.orientation),
                ),
                field(tr("Document number", "Nomor dokumen"), self.number),
                field(tr("Date", "Tanggal"), self.date),
                STRETCH,
                spacing=14,
                margins=(0, 14, 4, 0),
            )
        )
        self.changed.connect(self._show_what_applies)
        self._show_what_applies()

    @property
    def chosen(self) -> tuple[Solution, ...]:
        scope = self.scope.currentIndex()
        first, last = sorted((self.first.currentIndex(), self.last.currentIndex()))
        if scope == _Scope.ONE:
            first = last = self._current
        elif scope == _Scope.ALL:
            first, last = 0, len(self._months) - 1
        one = self.commodity.currentIndex()
        wanted = self._commodities[one - 1 : one] if one else self._commodities
        return tuple(
            s for month in self._months[first : last + 1] for s in month if s.plan.commodity in wanted
        )

    def options(self, office: Office) -> ReportOptions:
        day, months = self.date.date(), len(by_month(self.chosen))
        return replace(
            self._given,
            paper=list(Paper)[self.paper.currentIndex()],
            orientation=list(Orientation)[self.orientation.currentIndex()],
            parts=self.parts.ticked,
            number=self.number.text().strip(),
            date=datetime.date(day.year(), day.month(), day.day()),
            office=office,
            some_months=months < len(self._months),
            recap_only=self._is_recap_only,
            every_tableau=self.parts.wants_every_tableau,
        )

    @property
    def _is_recap_only(self) -> bool:
        """A single month has no recap, and its report stands in."""
        return self.scope.currentIndex() == _Scope.RECAP and len(by_month(self.chosen)) > 1

    def _show_what_applies(self) -> None:
        self._range.setVisible(self.scope.currentIndex() in (_Scope.RANGE, _Scope.RECAP))
        self.parts.setVisible(not self._is_recap_only)
        self.parts.offer_every_tableau(any(map(is_cut_unless_asked, self.chosen)))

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
