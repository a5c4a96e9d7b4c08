"""Everything shown for an open plan: the summary, the tabs and the notices."""

from collections.abc import Callable, Mapping
from enum import IntEnum
from typing import NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from core.plan import Book
from core.settings import Settings
from core.tariffs import Cell
from core.text import Text
from gui.files import Files
from gui.language import say, tr
from gui.panels.banner import Banner
from gui.panels.notices import Notices
from gui.panels.summary import Summary
from gui.panels.table_page import TablePage
from gui.plan_commands import PlanCommands
from gui.results import Results
from gui.tableau.entries import Layer
from gui.widgets import STRETCH, card, column, row, with_role

_SHORT_WINDOW = 540
_NARROW_WINDOW = 1100


class Tab(IntEnum):
    TABLE = 0
    SHIPMENTS = 1
    RULES = 2
    ANALYSIS = 3
    CHARTS = 4
    MAP = 5
    RECAP = 6


class Page(NamedTuple):
    """A tab, made on first use. The workspace takes up whichever of these its widget has:

    `tools`, a widget for the tab row; `search`, the field for Ctrl+F; `worker`, whose progress is shown;
    `finish()`, which takes what is half typed; `copy()` or `tables`, for Ctrl+C; `zoom(steps)`;
    `select(row, column)` and the signal `place_selected`, which share the tableau's selection; and the
    signals `route_activated(cell)` and `place_chosen(row, column)`, which lead to the tableau.
    """

    title: str
    make: Callable[["Workspace"], QWidget]
    shown: Callable[[Book], bool] = lambda book: True


class Workspace(QWidget):
    worker_added = Signal(object)
    remarked = Signal(str)
    """To float over the page for a moment."""
    command_asked = Signal(str)
    """By its name, from a button on the page."""

    def __init__(self, results: Results, files: Files, settings: Settings, pages: Mapping[Tab, Page]) -> None:
        super().__init__()
        self.results, self.document, self.files, self.settings = results, results.document, files, settings
        self._offered = {Tab.TABLE: Page(tr("Table", "Tabel"), lambda workspace: workspace.table), **pages}
        self.summary = Summary(results, lambda: bool(files.opened or self.document.origin.paths))
        self.disk_banner = Banner()
        self.table = TablePage(results)
        self.commands = PlanCommands(results, self.table)
        self.notices = Notices(self.document)
        self.tabs = QTabBar()
        self.tabs.setDrawBase(False)
        self.tabs.setUsesScrollButtons(False)
        self.tabs.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        for tab in Tab:
            self.tabs.addTab(self._offered[tab].title if tab in self._offered else "")
        self._pages: dict[Tab, QWidget] = {Tab.TABLE: self.table}
        self._tools: dict[Tab, QWidget] = {Tab.TABLE: self.table.tools}
        self._stack = QStackedWidget()
        self._stack.addWidget(self.table)
        self._tool_row = row(margins=(0, 0, 0, 4))
        self._tool_row.addWidget(self.table.tools)
        self._tool_row.addStrut(29)
        self._head = column(self.summary, row(column(STRETCH, self.tabs, spacing=0), STRETCH, self._tool_row))
        # The banners stand under the tabs, which therefore keep still when one comes or goes.
        self._body = column(self.disk_banner, *self.summary.banners)
        self._body.addWidget(self._stack, 1)
        self._body.addWidget(self.notices)
        layout = column(card(self._head, "top"), spacing=0)
        layout.addLayout(self._body, 1)
        self.setLayout(layout)
        self._compact: bool | None = None

        self.tabs.currentChanged.connect(self._show_page)
        self.table.editor.remarked.connect(self.remarked)
        self.document.remarked.connect(self._remark)
        self.table.command_asked.connect(self.command_asked)
        self.summary.command_asked.connect(self.command_asked)
        self.summary.banner.tariffs_asked.connect(self._go_to_tariff)
        for banner in (self.summary.doubts, self.summary.promised):
            banner.rules_asked.connect(lambda: self.show_tab(Tab.RULES))
        self.notices.place_chosen.connect(self.go_to)
        self.notices.counted.connect(self.summary.count_notices)
        self.summary.count_notices(self.notices.count)
        files.changed_on_disk.connect(self._offer_reload)
        self.document.opened.connect(self._start_afresh)
        self.document.saved.connect(self.disk_banner.clear)
        self.document.changed.connect(self._show_tabs)
        self._show_tabs()

    @property
    def page(self) -> QWidget:
        return self._stack.currentWidget()

    def finish_typing(self) -> bool:
        """Takes whatever is half typed, so that no command acts on the plan without it. False if refused."""
        others = (page.finish() for page in self._pages.values() if hasattr(page, "finish"))
        return self.table.editor.finish() and all(others)

    def take_over(self, old: "Workspace") -> None:
        self.table.take_over(old.table)
        self.tabs.setCurrentIndex(old.tabs.currentIndex())
        for banner, before in zip(self.summary.banners, old.summary.banners, strict=True):
            banner.dismissed = before.dismissed
            banner.setHidden(before.isHidden())
        self.notices.setHidden(old.notices.isHidden())
        if not old.disk_banner.isHidden():
            self._offer_reload()

    def show_tab(self, tab: Tab) -> None:
        self.tabs.setCurrentIndex(tab)

    def next_tab(self, by: int) -> None:
        shown = [tab for tab in Tab if self.tabs.isTabVisible(tab)]
        self.show_tab(shown[(shown.index(Tab(self.tabs.currentIndex())) + by) % len(shown)])

    def go_to(self, row: int | None, column: int | None) -> None:
        self.show_tab(Tab.TABLE)
        self.table.go_to(row, column)

    def on_table(self, command: Callable[[], object]) -> Callable[[], None]:
        """The command, done where its effect can be seen."""

        def run() -> None:
            self.show_tab(Tab.TABLE)
            command()

        return run

    def type_actual(self) -> None:
        self.show_tab(Tab.TABLE)
        self.table.use_layer(Layer.ACTUAL)

    def zoom(self, steps: int) -> None:
        if hasattr(self.page, "zoom"):
            self.page.zoom(steps)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """A small screen at 150% leaves little height, and the tableau should have it."""
        if (compact := self.height() < _SHORT_WINDOW) != self._compact:
            self._compact = compact
            self._head.setContentsMargins(10, 1 if compact else 7, 10, 0)
            self._head.setSpacing(1 if compact else 4)
            self._body.setContentsMargins(*((6, 4, 6, 4) if compact else (10, 8, 10, 8)))
            self._body.setSpacing(4 if compact else 6)
            self.summary.make_compact(compact)
        with_role(self.tabs, "close-set" if self.width() < _NARROW_WINDOW else "")

    def start_search(self) -> None:
        field = getattr(self.page, "search", None)
        if field is None or field.isHidden():
            self.show_tab(Tab.TABLE)
            field = self.table.search
        field.setFocus()
        field.selectAll()

    def copy(self) -> None:
        if self.page is self.table:
            self.table.editor.copy()
        elif hasattr(self.page, "copy"):
            self.page.copy()
        elif tables := getattr(self.page, "tables", None):
            next((table for table in tables if table.hasFocus()), tables[-1]).copy()

    def _show_page(self) -> None:
        tab = Tab(self.tabs.currentIndex())
        if tab not in self._pages:
            self._pages[tab] = self._make_page(tab)
            self._stack.addWidget(self._pages[tab])
        self._stack.setCurrentWidget(self._pages[tab])
        self.summary.banner.hush(tab is Tab.RECAP)  # It is about one month.
        for owner, tools in self._tools.items():
            tools.setVisible(owner is tab)
        if hasattr(self.page, "select") and self.document.is_open:
            self.page.select(*self.table.picked_place())
        if tab is Tab.TABLE and not self.tabs.hasFocus():
            self.table.view.setFocus()

    def _make_page(self, tab: Tab) -> QWidget:
        page = self._offered[tab].make(self)
        if hasattr(page, "place_chosen"):
            page.place_chosen.connect(self.go_to)
        if hasattr(page, "place_selected"):
            page.place_selected.connect(self.table.select)
        if hasattr(page, "route_activated"):
            page.route_activated.connect(self._go_to_route)
        if hasattr(page, "tools"):
            self._tools[tab] = page.tools
            self._tool_row.addWidget(page.tools)
        if hasattr(page, "worker"):
            self.worker_added.emit(page.worker)
        return page

    def _remark(self, text: Text) -> None:
        self.remarked.emit(say(text))

    def _go_to_tariff(self, row: int | None, column: int | None) -> None:
        self.table.use_layer(Layer.TARIFF)
        self.go_to(row, column)

    def _go_to_route(self, route: Cell) -> None:
        self.go_to(*route)

    def _start_afresh(self) -> None:
        self.disk_banner.clear()
        self.show_tab(Tab.TABLE)

    def _show_tabs(self) -> None:
        for tab in Tab:
            shown = tab in self._offered and self._offered[tab].shown(self.document.book)
            if not shown and self.tabs.currentIndex() == tab:
                self.show_tab(Tab.TABLE)
            if shown != self.tabs.isTabVisible(tab):
                self.tabs.setTabVisible(tab, shown)
                self.tabs.updateGeometry()

    def _offer_reload(self) -> None:
        sentence = Text(
            "“{name}” was changed by another program.",
            "“{name}” telah diubah oleh program lain.",
            name=self.document.origin.title,
        )
        self.disk_banner.say(sentence, [(Text("Reload", "Muat ulang"), self.files.reload)], "info-card")
        self.disk_banner.recall()
