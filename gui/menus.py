"""The menus and the toolbar, and which of their commands can be used just now."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QPoint, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QComboBox, QMenu, QMenuBar, QSizePolicy, QToolBar, QToolButton, QWidget

from core.solution import Start
from core.text import one_line
from gui.icons import ICON_PIXELS, icon
from gui.language import language, say, tr
from gui.tableau.axis import MARGIN, NAME
from gui.widgets import caption, label

if TYPE_CHECKING:
    from gui.main_window import MainWindow

_Condition = Callable[[], bool]


class Menus(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window.workspace)
        self._window, self._document, self._results = window, window.document, window.results
        self._workspace = window.workspace
        self.actions: dict[str, QAction] = {}
        self._conditions: dict[QAction, _Condition] = {}
        self._ticks: dict[QAction, _Condition] = {}
        self.bar = QMenuBar()
        self._file_menu(self.bar.addMenu(tr("&File", "&Berkas")))
        self._edit_menu(self.bar.addMenu(tr("&Edit", "&Sunting")))
        self._plan_menu(self.bar.addMenu(tr("&Plan", "&Rencana")))
        self._view_menu(self.bar.addMenu(tr("&View", "&Tampilan")))
        menu = self.bar.addMenu(tr("&Help", "B&antuan"))
        self._add(menu, "guide", tr("User guide", "Panduan"), window.show_guide, _always, "F1")
        self._add(menu, "about", tr("About Salur", "Tentang Salur"), window.show_about, _always)
        self.months = QComboBox()
        self.toolbar = self._toolbar()
        self._workspace.table.view.menu_requested.connect(self._show_table_menu)
        for signal in (self._results.changed, self._document.saved, self._workspace.tabs.currentChanged):
            signal.connect(self.refresh)
        for worker in (window.files.worker, window.files.saving.worker):
            worker.busy_changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        document = self._document
        for action, condition in self._conditions.items():
            action.setEnabled(condition())
        for action, condition in self._ticks.items():
            action.setChecked(condition())
        for name, what in (("undo", document.undo_label), ("redo", document.redo_label)):
            action = self.actions[name]
            action.setText(caption(f"{action.iconText()}: {say(what)}" if what else action.iconText()))
        names = [one_line(plan.name) for plan in document.book.plans]
        if names != [self.months.itemText(place) for place in range(self.months.count())]:
            self.months.clear()
            self.months.addItems(names)
        self.months.setCurrentIndex(document.month)
        self.months.setEnabled(self._editable())

    def fit_toolbar(self, width: int) -> None:
        """On a narrow screen the lesser buttons give up their words, so that Print stays in sight."""
        for names, needs in (
            (("undo", "redo"), 1260),
            (("add_month", "limit"), 1110),
            (("solve", "save"), 900),
        ):
            for name in names:
                button = self.toolbar.widgetForAction(self.actions[name])
                if isinstance(button, QToolButton):
                    style = Qt.ToolButtonStyle
                    button.setToolButtonStyle(
                        style.ToolButtonIconOnly if width < needs else style.ToolButtonTextBesideIcon
                    )

    def _idle(self) -> bool:
        return not self._window.files.worker.busy and not self._window.files.saving.worker.busy

    def _editable(self) -> bool:
        return self._document.is_open and not self._window.files.worker.busy

    def _savable(self) -> bool:
        return self._document.is_open and self._idle()

    def _on_table(self) -> bool:
        return self._editable() and self._workspace.page is self._workspace.table

    def _printable(self) -> bool:
        solution = self._results.solution
        return self._savable() and solution is not None and solution.trace is not None

    def _add(
        self,
        menu: QMenu,
        name: str,
        text: str,
        command: Callable[[], object],
        condition: _Condition | None = None,
        keys: str = "",
        picture: str = "",
    ) -> QAction:
        def run() -> None:
            # What is being typed counts first, and may itself change whether the command can run.
            if self._workspace.finish_typing() and action.isEnabled():
                command()

        action = self.actions[name] = menu.addAction(text)
        action.setShortcuts([QKeySequence(each) for each in keys.split()])
        action.setToolTip(text.rstrip("…") + (f" ({keys.split()[0]})" if keys else ""))
        if picture:
            action.setIcon(icon(picture))
        action.triggered.connect(run)
        self._conditions[action] = condition or self._editable
        return action

    def _add_choices(
        self, menu: QMenu, choices: list[tuple[str, str, Callable[[], object], _Condition]]
    ) -> None:
        group = QActionGroup(menu)
        for name, text, command, ticked in choices:
            action = group.addAction(self._add(menu, name, text, command, self._idle))
            action.setCheckable(True)
            self._ticks[action] = ticked

    def _file_menu(self, menu: QMenu) -> None:
        files, saving, idle, savable = (
            self._window.files,
            self._window.files.saving,
            self._idle,
            self._savable,
        )
        add = partial(self._add, menu)
        add("new", tr("New plan…", "Rencana baru…"), files.new_plan, idle, "Ctrl+N", "new")
        add("open", tr("Open…", "Buka…"), files.choose_and_open, idle, "Ctrl+O", "open")
        add(
            "import",
            tr("Open and mark the ranges…", "Buka dan tandai rentangnya…"),
            files.choose_and_import,
            idle,
        )
        recent = menu.addMenu(tr("Recent files", "Berkas terakhir"))
        recent.aboutToShow.connect(lambda: self._fill_recent(recent))
        add("sample", tr("Open the sample", "Buka contoh"), files.open_sample, idle, picture="sample")
        add("year", tr("Open the sample year", "Buka contoh setahun"), files.open_sample_year, idle)
        add("template", tr("Save a blank template…", "Simpan templat kosong…"), saving.save_template, idle)
        menu.addSeparator()
        add("save", tr("Save", "Simpan"), saving.save, savable, "Ctrl+S", "save")
        add("save_as", tr("Save As…", "Simpan Sebagai…"), saving.save_as, savable, "Ctrl+Shift+S F12")
        add(
            "export",
            tr("Export to Excel…", "Ekspor Excel…"),
            saving.export,
            self._printable,
            "Ctrl+E",
            "sheet",
        )
        add(
            "print",
            tr("Print or PDF…", "Cetak atau PDF…"),
            self._window.print_report,
            self._printable,
            "Ctrl+P",
            "print",
        )
        menu.addSeparator()
        add("close", tr("Close the plan", "Tutup rencana"), files.close, savable, "Ctrl+W")
        add("quit", tr("Quit", "Keluar"), self._window.close, _always, "Ctrl+Q")

    def _fill_recent(self, menu: QMenu) -> None:
        files = self._window.files
        menu.clear()
        for path in files.recent:
            action = menu.addAction(caption(f"{path.name}  ({path.parent})"))
            action.triggered.connect(lambda _=False, path=path: self._window.open_files([path]))
        if menu.isEmpty():
            menu.addAction(tr("None yet", "Belum ada")).setEnabled(False)

    def _edit_menu(self, menu: QMenu) -> None:
        document, workspace, on_table = self._document, self._workspace, self._on_table
        editor, commands, add = workspace.table.editor, workspace.commands, partial(self._add, menu)
        for name, text, command, condition, keys in (
            ("undo", tr("Undo", "Urungkan"), document.undo, lambda: bool(document.undo_label), "Ctrl+Z"),
            (
                "redo",
                tr("Redo", "Ulangi"),
                document.redo,
                lambda: bool(document.redo_label),
                "Ctrl+Y Ctrl+Shift+Z",
            ),
        ):
            add(name, text, command, partial(self._editable_and, condition), keys, name).setIconText(text)
        menu.addSeparator()
        add("cut", tr("Cut", "Potong"), editor.cut, on_table, "Ctrl+X")
        add("copy", tr("Copy", "Salin"), workspace.copy, None, "Ctrl+C")
        add("paste", tr("Paste", "Tempel"), editor.paste, on_table, "Ctrl+V")
        add("clear", tr("Clear the cells", "Kosongkan sel"), editor.delete, on_table)
        add("select_all", tr("Select all", "Pilih semua"), workspace.table.view.select_all, on_table)
        add("find", tr("Find a name", "Cari nama"), workspace.start_search, None, "Ctrl+F", "find")
        for axis, kind in enumerate((tr("warehouse", "gudang"), tr("destination", "tujuan"))):
            menu.addSeparator()
            adding = workspace.on_table(partial(commands.add_line, axis))
            add(f"add_{axis}", tr("Add a {kind}", "Tambah {kind}", kind=kind), adding, picture="add")
            renaming, removing = partial(commands.rename_line, axis), partial(commands.remove_lines, axis)
            add(f"rename_{axis}", tr("Rename the {kind}", "Ganti nama {kind}", kind=kind), renaming, on_table)
            add(f"remove_{axis}", tr("Remove the {kind}", "Hapus {kind}", kind=kind), removing, on_table)

    def _editable_and(self, condition: _Condition) -> bool:
        return self._editable() and condition()

    def _plan_menu(self, menu: QMenu) -> None:
        results, commands, add = self._results, self._workspace.commands, partial(self._add, menu)
        add("solve", tr("Solve", "Hitung"), results.solve_again, None, "F9", "solve")
        self._add_choices(
            menu.addMenu(tr("Start", "Solusi awal")),
            [
                (str(start), say(start.label), partial(results.use_start, start), partial(self._uses, start))
                for start in Start
            ],
        )
        menu.addSeparator()
        add("limit", tr("Route rule…", "Aturan rute…"), commands.limit_routes, None, "Ctrl+R", "rule")
        add("close_route", tr("Close the route", "Tutup rute"), commands.close_routes, self._on_table)
        add(
            "lock",
            tr("Lock the shipment", "Kunci pengiriman"),
            commands.lock_routes,
            lambda: self._on_table() and self._printable(),
        )
        add("free", tr("Remove the route's rule", "Hapus aturan rute"), commands.free_routes, self._on_table)
        add("reserve", tr("Reserve stock…", "Stok minimum…"), commands.reserve_stock)
        add("service", tr("Minimum service…", "Layanan minimum…"), commands.require_service)
        menu.addSeparator()
        add("actual", tr("Type actual shipments", "Isi realisasi"), self._workspace.type_actual)
        add(
            "raise",
            tr("Change tariffs by a percentage…", "Ubah tarif dengan persentase…"),
            commands.raise_tariffs,
        )
        add(
            "pin",
            tr("Pin this result", "Sematkan hasil ini"),
            lambda: results.pin(results.solution),
            self._printable,
            picture="pin",
        )
        menu.addSeparator()
        add("add_month", tr("Add next month", "Tambah bulan berikutnya"), commands.add_month, picture="month")
        add("rename_month", tr("Rename this month…", "Ganti nama bulan…"), commands.rename_month)
        several = partial(self._editable_and, lambda: len(self._document.book.plans) > 1)
        add("remove_month", tr("Remove this month", "Hapus bulan ini"), commands.remove_month, several)
        carry = add("carry_over", tr("Carry stock left over", "Bawa sisa stok"), commands.toggle_carry_over)
        carry.setCheckable(True)
        self._ticks[carry] = lambda: self._document.book.carry_over

    def _uses(self, start: Start) -> bool:
        return self._results.start is start

    def _view_menu(self, menu: QMenu) -> None:
        window, workspace, document, add = (
            self._window,
            self._workspace,
            self._document,
            partial(self._add, menu),
        )
        steps = workspace.table.steps
        add(
            "previous",
            tr("Previous step", "Langkah sebelumnya"),
            workspace.on_table(partial(steps.move_by, -1)),
            None,
            "F7",
            "previous",
        )
        add(
            "next",
            tr("Next step", "Langkah berikutnya"),
            workspace.on_table(partial(steps.move_by, 1)),
            None,
            "F8",
            "next",
        )
        add(
            "play",
            tr("Play or pause the steps", "Putar atau jeda langkah"),
            workspace.on_table(steps.toggle_play),
            None,
            "F5",
            "play",
        )
        menu.addSeparator()
        add("next_tab", tr("Next tab", "Tab berikutnya"), partial(workspace.next_tab, 1), None, "Ctrl+Tab F6")
        add(
            "previous_tab",
            tr("Previous tab", "Tab sebelumnya"),
            partial(workspace.next_tab, -1),
            None,
            "Ctrl+Shift+Tab Shift+F6",
        )
        add(
            "next_month",
            tr("Next month", "Bulan berikutnya"),
            lambda: document.show_month(document.month + 1),
            None,
            "Ctrl+PgDown",
        )
        add(
            "previous_month",
            tr("Previous month", "Bulan sebelumnya"),
            lambda: document.show_month(document.month - 1),
            None,
            "Ctrl+PgUp",
        )
        noticed = partial(self._editable_and, lambda: bool(document.notices or document.faults))
        add(
            "notices",
            tr("Notices on the file", "Catatan berkas"),
            workspace.notices.show,
            noticed,
            picture="notice",
        )
        menu.addSeparator()
        self._add_choices(
            menu.addMenu("Bahasa / Language"),
            [
                ("id", "Bahasa Indonesia", partial(window.use_language, "id"), lambda: language() == "id"),
                ("en", "English", partial(window.use_language, "en"), lambda: language() == "en"),
            ],
        )
        themes = {
            "system": tr("As the system", "Ikuti sistem"),
            "light": tr("Light", "Terang"),
            "dark": tr("Dark", "Gelap"),
        }
        self._add_choices(
            menu.addMenu(tr("Theme", "Tema")),
            [
                (name, text, partial(window.use_theme, name), partial(self._wears, name))
                for name, text in themes.items()
            ],
        )

    def _wears(self, theme: str) -> bool:
        return self._window.settings.get("theme", "system") == theme

    def _toolbar(self) -> QToolBar:
        bar, actions = QToolBar(), self.actions
        bar.setMovable(False)
        bar.toggleViewAction().setVisible(False)
        bar.setIconSize(QSize(ICON_PIXELS, ICON_PIXELS))
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for name, text in (
            ("open", tr("Open", "Buka")),
            ("add_month", tr("Add month", "Tambah bulan")),
            ("limit", tr("Route rule", "Aturan rute")),
            ("export", tr("Export to Excel", "Ekspor Excel")),
            ("print", tr("Print", "Cetak")),
        ):
            actions[name].setIconText(text)
        self.months.setAccessibleName(tr("Month", "Bulan"))
        self.months.setMinimumContentsLength(13)
        self.months.setMaxVisibleItems(14)
        self.months.setMaximumWidth(240)
        self.months.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.months.activated.connect(self._document.show_month)
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        bar.addActions([actions[name] for name in ("open", "save", "undo", "redo")])
        bar.addSeparator()
        bar.addWidget(label(tr("Month ", "Bulan "), "muted"))
        bar.addWidget(self.months)
        bar.addAction(actions["add_month"])
        bar.addSeparator()
        bar.addActions([actions["limit"], actions["solve"]])
        bar.addWidget(gap)
        bar.addActions([actions["export"], actions["print"]])
        return bar

    def _show_table_menu(self, at: QPoint) -> None:
        row, column = self._workspace.table.view.current
        groups = [["cut", "copy", "paste", "clear"]]
        if not {row, column} & {NAME, MARGIN}:
            groups.append(["limit", "close_route", "lock", "free", "raise"])
        if row not in (NAME, MARGIN):
            groups.append(["reserve", "add_0", "rename_0", "remove_0"])
        if column not in (NAME, MARGIN):
            groups.append(["service", "add_1", "rename_1", "remove_1"])
        menu = QMenu(self._workspace)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for group in groups:
            menu.addSeparator()
            menu.addActions([self.actions[name] for name in group])
        menu.popup(at)


def _always() -> bool:
    return True
