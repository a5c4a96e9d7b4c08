"""What Salur noticed in the file or its tariffs, as a list that jumps to the cell."""

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import NamedTuple

from PySide6 import QtWidgets
from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtWidgets import QFrame

from core.plan import Book
from core.text import Text, join, one_line
from core.workbook import Remark
from gui.document import Document
from gui.icons import icon
from gui.language import say, tr
from gui.theme import colours
from gui.widgets import STRETCH, column, row, tool, tooltip, with_role
from gui.worker import Worker

_PAUSE_MILLISECONDS = 300
_MOST_LISTED = 500
_FEWEST_FOLDED = 3
_MOST_HEIGHT = 84
_ROW_HEIGHT = 26


class _Notice(NamedTuple):
    remark: Remark
    book: Book
    """The one whose plans, rows and columns the remark counts."""
    is_fault: bool = False


class Notices(QFrame):
    place_chosen = Signal(object, object)
    """A row and a column of the plan in view; either may be None."""
    counted = Signal(int)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.worker = Worker(self)
        self.count = 0
        self._fitted: Book | None = None
        self._on_tariffs: list[_Notice] = []
        self._unfolded: set[Hashable] = set()
        self._lines: list[list[_Notice]] = []
        document.opened.connect(self._start_afresh)
        # The result comes first, and a run of edits is checked once.
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MILLISECONDS)
        self._pause.timeout.connect(self._check_tariffs)
        document.retold.connect(self._show_all)
        document.changed.connect(self._check_soon)
        self._start_afresh()
        self._check_soon()

    @cached_property
    def view(self) -> "QtWidgets.QListWidget":
        """Made on first use, since many files have no notices."""
        view = with_role(QtWidgets.QListWidget(), "notices")
        view.setAccessibleName(tr("Notices", "Catatan"))
        view.setIconSize(QSize(16, 16))
        view.setWordWrap(True)
        view.setResizeMode(view.ResizeMode.Adjust)
        view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        view.itemClicked.connect(self._choose)
        view.itemActivated.connect(self._choose)
        close = tool("close", tr("Close the notices", "Tutup catatan"), self.hide, ink=colours().muted)
        with_role(self, "card").setLayout(row(view, column(close, STRETCH), spacing=2, margins=(4, 3, 3, 3)))
        return view

    def resizeEvent(self, event: object) -> None:
        self._fit()

    def _start_afresh(self) -> None:
        self.worker.cancel()
        self._on_tariffs, self._unfolded = [], set()
        self._show_all()

    def _show_all(self) -> None:
        self._fill()
        self.setVisible(bool(self.count))

    def _check_soon(self) -> None:
        book = self._document.book
        if book is not self._fitted and (book.positions or self._on_tariffs):
            self.worker.cancel()
            self._pause.start()
        self._fitted = book

    def _check_tariffs(self) -> None:
        """Against distance, after every edit, so that a slip is noticed at once and a mended one clears."""
        book = self._document.book

        def fit(job: object) -> Sequence[Remark]:
            from core.geography.tariff_fit import tariff_notices

            return tariff_notices(book)

        def show(remarks: Sequence[Remark]) -> None:
            known = {notice.remark for notice in self._on_tariffs}
            self._on_tariffs = [_Notice(remark, book) for remark in remarks]
            if known != set(remarks):
                self._fill()
                self.setVisible(bool(self.count) and (not self.isHidden() or len(remarks) > len(known)))

        self.worker.run(fit, show)

    def _fill(self) -> None:
        """Like notices come as one, which a click unfolds."""
        document = self._document
        notices = [_Notice(remark, document.as_opened, True) for remark in document.faults]
        notices += [_Notice(remark, document.as_opened) for remark in document.notices]
        kinds: dict[Hashable, list[_Notice]] = {}
        for notice in (*notices, *self._on_tariffs):
            kinds.setdefault(notice.remark.message.kind, []).append(notice)
        self._lines = []
        for kind, alike in kinds.items():
            folded = len(alike) >= _FEWEST_FOLDED and kind not in self._unfolded
            self._lines += [alike] if folded else [[notice] for notice in alike[:_MOST_LISTED]]
        self.count = sum(map(len, kinds.values()))
        if self._lines or self.layout():
            self._list_lines()
        self.counted.emit(self.count)

    def _list_lines(self) -> None:
        self.view.clear()
        for first, *others in self._lines[:_MOST_LISTED]:
            more = Text("And {n} more like it…", "Dan {n} lagi yang serupa…", n=len(others))
            words = say(join([first.remark.full, more]) if others else first.remark.full)
            ink = colours().danger if first.is_fault else colours().warning
            QtWidgets.QListWidgetItem(icon("notice", ink), one_line(words), self.view).setToolTip(
                tooltip(words)
            )
        self._fit()

    def _fit(self) -> None:
        metrics, room = self.view.fontMetrics(), max(200, self.width() - 100)
        texts = (self.view.item(place).text() for place in range(min(4, self.view.count())))
        height = sum(
            _ROW_HEIGHT + metrics.horizontalAdvance(text) // room * metrics.height() for text in texts
        )
        self.setFixedHeight(min(_MOST_HEIGHT, height) + 8)

    def _choose(self, item: "QtWidgets.QListWidgetItem") -> None:
        first, *others = self._lines[self.view.row(item)]
        if others:
            self._unfolded.add(first.remark.message.kind)
            self._fill()
        self._jump(first)

    def _jump(self, notice: _Notice) -> None:
        """By name, because months, rows and columns may have moved since the file was opened."""
        document, remark = self._document, notice.remark
        if remark.plan is None:
            return
        then = notice.book.plans[remark.plan]
        titles = [plan.title for plan in document.book.plans]
        if then.title in titles:
            document.show_month(titles.index(then.title))
        now = document.plan
        row_now = _followed(remark.row, [w.name for w in then.warehouses], [w.name for w in now.warehouses])
        column_now = _followed(
            remark.column, [d.name for d in then.destinations], [d.name for d in now.destinations]
        )
        self.place_chosen.emit(row_now, column_now)


def _followed(line: int | None, then: list[str], now: list[str]) -> int | None:
    return now.index(then[line]) if line is not None and then[line] in now else None
