"""What the reader noticed in the file, as a list that jumps to the cell."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem

from core.text import one_line
from core.workbook import Remark
from gui.document import Document
from gui.icons import icon
from gui.language import say, tr
from gui.theme import colours
from gui.widgets import STRETCH, button, column, label, row, tooltip, with_role

_MOST_LISTED = 500
_ROWS_IN_VIEW = 3
_ROW_HEIGHT = 29


class Notices(QFrame):
    place_chosen = Signal(object, object)
    """A row and a column of the plan in view; either may be None."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._remarks: tuple[Remark, ...] = ()
        self._title = label(role="heading")
        self.list = with_role(QListWidget(), "bare")
        self.list.setIconSize(QSize(16, 16))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.itemClicked.connect(self._jump)
        self.list.itemActivated.connect(self._jump)
        side = column(self._title, button(tr("Close", "Tutup"), self.hide, "small"), STRETCH, spacing=4)
        with_role(self, "card").setLayout(row(side, self.list, spacing=14, margins=(14, 6, 6, 6)))
        document.opened.connect(self.fill)
        self.fill()

    def fill(self) -> None:
        faults = self._document.faults
        self._remarks = (*faults, *self._document.notices)[:_MOST_LISTED]
        self._title.setText(tr("Notices ({n})", "Catatan ({n})", n=len(faults) + len(self._document.notices)))
        self.list.clear()
        for place, remark in enumerate(self._remarks):
            colour = colours().danger if place < len(faults) else colours().warning
            item = QListWidgetItem(icon("notice", colour), one_line(say(remark.full)), self.list)
            item.setSizeHint(QSize(0, _ROW_HEIGHT))
            item.setToolTip(tooltip(say(remark.full)))
        self.setFixedHeight(max(2, min(_ROWS_IN_VIEW, len(self._remarks))) * _ROW_HEIGHT + 16)
        self.setVisible(bool(self._remarks))

    def _jump(self, item: QListWidgetItem) -> None:
        """By name, because months, rows and columns may have moved since the file was opened."""
        document, remark = self._document, self._remarks[self.list.row(item)]
        if remark.plan is None:
            return
        then = document.as_opened.plans[remark.plan]
        months = [plan.name for plan in document.book.plans]
        if then.name in months:
            document.show_month(months.index(then.name))
        now = document.plan
        row_now = _followed(remark.row, [w.name for w in then.warehouses], [w.name for w in now.warehouses])
        column_now = _followed(
            remark.column, [d.name for d in then.destinations], [d.name for d in now.destinations]
        )
        self.place_chosen.emit(row_now, column_now)


def _followed(line: int | None, then: list[str], now: list[str]) -> int | None:
    return now.index(then[line]) if line is not None and then[line] in now else None
