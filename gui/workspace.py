"""Everything shown for an open plan: the summary, the tabs and the notices."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import IntEnum

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from core.plan import Book
from core.settings import Settings
from core.tariffs import Cell
from core.text import Text
from gui.files import Files
from gui.language import tr
from gui.panels.banner import Banner
from gui.panels.notices import Notices
from gui.panels.summary import Summary
from gui.panels.table_page import TablePage
from gui.plan_commands import PlanCommands
from gui.results import Results
from gui.tableau.entries import Layer
from gui.widgets import STRETCH, column, row


class Tab(IntEnum):
    TABLE = 0
    SHIPMENTS = 1
    RULES = 2
    ANALYSIS = 3
    CHARTS = 4
    MAP = 5
    RECAP = 6


@dataclass(frozen=True)
class Page:
    """A tab, made on first use. The workspace takes up whichever of these its widget has:

    `tools`, a widget for the tab row; `search`, the field for Ctrl+F; `worker`, watched in the status bar;
    `finish()`, which takes what is half typed; `copy()` or `tables`, for Ctrl+C; and the signals
    `route_activated(cell)` and `place_chosen(row, column)`, which lead to the tableau.
    """

    title: str
    make: Callable[["Workspace"], QWidget]
    shown: Callable[[Book], bool] = lambda book: True


class Workspace(QWidget):
    worker_added = Signal(object)
    remarked = Signal(str)
    """For the status bar."""

    def __init__(self, results: Results, files: Files, settings: Settings, pages: Mapping[Tab, Page]) -> None:
        super().__init__()
        self.results, self.document, self.files, self.settings = results, results.document, files, settings
        self._offered = {Tab.TABLE: Page(tr("Table", "Tabel"), lambda workspace: workspace.table), **pages}
        self.summary = Summary(results)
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
        self._tab_row = row(self.tabs, STRETCH, self.table.tools)
        self._tab_row.addStrut(34)
        layout = column(self.disk_banner, self.summary, self._tab_row, spacing=5, margins=(10, 8, 10, 0))
        layout.addWidget(self._stack, 1)
        layout.addWidget(self.notices)
        self.setLayout(layout)

        self.tabs.currentChanged.connect(self._show_page)
        self.table.editor.remarked.connect(self.remarked)
        self.notices.place_chosen.connect(self.go_to)
        files.changed_on_disk.connect(self._offer_reload)
        self.document.opened.connect(self._start_afresh)
        self.document.saved.connect(self.disk_banner.hide)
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
        for owner, tools in self._tools.items():
            tools.setVisible(owner is tab)
        if tab is Tab.TABLE and not self.tabs.hasFocus():
            self.table.view.setFocus()

    def _make_page(self, tab: Tab) -> QWidget:
        page = self._offered[tab].make(self)
        if hasattr(page, "place_chosen"):
            page.place_chosen.connect(self.go_to)
        if hasattr(page, "route_activated"):
            page.route_activated.connect(self._go_to_route)
        if hasattr(page, "tools"):
            self._tools[tab] = page.tools
            self._tab_row.addWidget(page.tools)
        if hasattr(page, "worker"):
            self.worker_added.emit(page.worker)
        return page

    def _go_to_route(self, route: Cell) -> None:
        self.go_to(*route)

    def _start_afresh(self) -> None:
        self.disk_banner.hide()
        self.show_tab(Tab.TABLE)

    def _show_tabs(self) -> None:
        for tab in Tab:
            shown = tab in self._offered and self._offered[tab].shown(self.document.book)
            if not shown and self.tabs.currentIndex() == tab:
                self.show_tab(Tab.TABLE)
            if shown != self.tabs.isTabVisible(tab):
                self.tabs.setTabVisible(tab, shown)

    def _offer_reload(self) -> None:
        sentence = Text(
            "“{name}” was changed by another program.",
            "“{name}” telah diubah oleh program lain.",
            name=self.document.origin.title,
        )
        offers = [
            (Text("Reload", "Muat ulang"), self.files.reload),
            (Text("Ignore", "Abaikan"), self.disk_banner.hide),
        ]
        self.disk_banner.say(sentence, offers, "info-card")
