"""Arranges the features' commands as menus and a toolbar, and keeps each usable only when it can run."""

from collections.abc import Callable, Container, Iterable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar

from gui.commands import Command, Group, Needs, Spot
from gui.icons import icon
from gui.language import tr
from gui.tableau.axis import MARGIN, NAME
from gui.top_bar import TopBar
from gui.widgets import caption
from gui.workspace import Workspace

_PORTABLE = QKeySequence.SequenceFormat.PortableText
_ONE_OF = Group.START, Group.LINKING, Group.LANGUAGE, Group.THEME


class Menus(QObject):
    def __init__(
        self, workspace: Workspace, commands: Iterable[Command], open_files: Callable[[Sequence[Path]], None]
    ) -> None:
        super().__init__(workspace)
        self._workspace, self._document, self._open_files = workspace, workspace.document, open_files
        self._commands = sorted(commands, key=lambda command: command.group.value)
        self.actions = {command.name: self._action(command) for command in self._commands}
        self._submenus: list[QMenu] = []
        self.top = TopBar(self._bar(), self.actions, self._document)
        self._add_icons(self.top.buttons)
        self.months, self.toolbar = self.top.months, self.top.toolbar
        workspace.command_asked.connect(self._trigger)
        workspace.table.view.menu_requested.connect(self._show_table_menu)
        for signal in (
            self.top.shown,
            workspace.results.changed,
            self._document.saved,
            workspace.tabs.currentChanged,
            workspace.table.arranged,
            workspace.notices.counted,
        ):
            signal.connect(self.refresh)
        for worker in (workspace.files.worker, workspace.files.saving.worker):
            worker.busy_changed.connect(self.refresh)

    def refresh(self) -> None:
        if not self.top.isVisible():
            return
        document, met = self._document, self._needs_met()
        for command in self._commands:
            action = self.actions[command.name]
            if command.shown:
                action.setVisible(document.is_open and command.shown())
            action.setEnabled(met[command.needs] and command.enabled())
            if command.ticked:
                action.setChecked(met[command.needs] and command.ticked())
            if command.detail:
                detail = command.detail() if met[command.needs] else ""
                action.setText(caption(f"{command.text}: {detail}" if detail else command.text))
        for menu in self._submenus:
            menu.menuAction().setVisible(any(action.isVisible() for action in menu.actions()))
        self.top.refresh(enabled=met[Needs.PLAN])

    def _add_icons(self, names: Container[str]) -> None:
        """Most wait until a menu is first opened, to keep them out of the start-up."""
        for command in self._commands:
            if command.picture and command.name in names and self.actions[command.name].icon().isNull():
                self.actions[command.name].setIcon(icon(command.picture))

    def _trigger(self, name: str) -> None:
        self.actions[name].trigger()

    def _needs_met(self) -> dict[Needs, bool]:
        workspace, solution = self._workspace, self._workspace.results.solution
        reading, writing = workspace.files.worker.busy, workspace.files.saving.worker.busy
        plan = self._document.is_open and not reading
        return {
            Needs.NOTHING: True,
            Needs.IDLE: not reading and not writing,
            Needs.PLAN: plan,
            Needs.TABLE: plan and workspace.page is workspace.table,
            Needs.SAVING: plan and not writing,
            Needs.RESULT: plan and not writing and solution is not None and solution.trace is not None,
        }

    def _action(self, command: Command) -> QAction:
        def run() -> None:
            # What is being typed counts first, and may itself change whether the command can run.
            if self._workspace.finish_typing() and action.isEnabled():
                command.run()
            if command.ticked:
                self.refresh()

        action, keys = QAction(command.text, self), command.keys.split()
        if keys:
            action.setShortcuts([QKeySequence(each, _PORTABLE) for each in keys])
        if command.ticked:
            action.setCheckable(True)
        action.triggered.connect(run)
        return action

    def _bar(self) -> QMenuBar:
        first_groups = {
            Group.OPEN: tr("&File", "&Berkas"),
            Group.UNDO: tr("&Edit", "&Sunting"),
            Group.SOLVE: tr("&Plan", "&Rencana"),
            Group.TABLEAU: tr("&View", "&Tampilan"),
            Group.HELP: tr("&Help", "B&antuan"),
        }
        submenus = {
            Group.SAMPLES: tr("Samples and template", "Contoh dan templat"),
            Group.ZOOM: tr("Zoom", "Perbesaran"),
            Group.WAREHOUSES: tr("Warehouses", "Gudang"),
            Group.DESTINATIONS: tr("Destinations", "Tujuan"),
            Group.START: tr("Starting method", "Solusi awal"),
            Group.LINKING: tr("Between months", "Hubungan antarbulan"),
            Group.COMMODITIES: tr("Commodities", "Komoditas"),
            Group.MOVING: tr("Go to", "Pindah ke"),
            Group.LANGUAGE: "Bahasa / Language",
            Group.THEME: tr("Theme", "Tema"),
        }
        bar = QMenuBar()
        for group in Group:
            if group in first_groups:
                menu = bar.addMenu(first_groups[group])
                menu.aboutToShow.connect(lambda: self._add_icons(self.actions))
            actions = [self.actions[command.name] for command in self._commands if command.group is group]
            if group in _ONE_OF:
                one_of = QActionGroup(menu)
                for action in actions:
                    one_of.addAction(action)
            if group not in submenus or group in (Group.WAREHOUSES, Group.MOVING, Group.LANGUAGE):
                menu.addSeparator()
            if group in submenus:
                self._submenus.append(menu.addMenu(submenus[group]))
            (self._submenus[-1] if group in submenus else menu).addActions(actions)
            if group is Group.OPEN:
                recent = menu.addMenu(tr("Recent files", "Berkas terakhir"))
                recent.aboutToShow.connect(partial(self._fill_recent, recent))
        return bar

    def _fill_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in self._workspace.files.recent:
            action = menu.addAction(caption(f"{path.name}  ({path.parent})"))
            action.triggered.connect(lambda _=False, path=path: self._open_files([path]))
        if menu.isEmpty():
            menu.addAction(tr("None yet", "Belum ada")).setEnabled(False)

    def _show_table_menu(self, at: QPoint) -> None:
        row, column = (line not in (NAME, MARGIN) for line in self._workspace.table.view.current)
        spot = Spot.ROUTE if row and column else Spot.WAREHOUSE if row else Spot.DESTINATION
        self._add_icons(self.actions)
        menu, group = QMenu(self._workspace), None
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for command in self._commands:
            if spot in command.spots:
                if command.group is not group:
                    menu.addSeparator()
                menu.addAction(self.actions[command.name])
                group = command.group
        menu.popup(at)
