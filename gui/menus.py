"""Arranges the features' commands as menus and a toolbar, and keeps each usable only when it can run."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QPoint, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QComboBox, QMenu, QMenuBar, QSizePolicy, QToolBar, QToolButton, QWidget

from core.text import one_line
from gui.commands import Command, Group, Needs, Spot
from gui.icons import ICON_PIXELS, icon
from gui.language import tr
from gui.tableau.axis import MARGIN, NAME
from gui.widgets import caption, label
from gui.workspace import Workspace


class Menus(QObject):
    def __init__(
        self, workspace: Workspace, commands: Iterable[Command], open_files: Callable[[Sequence[Path]], None]
    ) -> None:
        super().__init__(workspace)
        self._workspace, self._document, self._open_files = workspace, workspace.document, open_files
        self._commands = sorted(commands, key=lambda command: command.group.value)
        self.actions = {command.name: self._action(command) for command in self._commands}
        self.bar = self._bar()
        self.months = QComboBox()
        self.toolbar = self._toolbar()
        workspace.table.view.menu_requested.connect(self._show_table_menu)
        for signal in (workspace.results.changed, self._document.saved, workspace.tabs.currentChanged):
            signal.connect(self.refresh)
        for worker in (workspace.files.worker, workspace.files.saving.worker):
            worker.busy_changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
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
        names = [one_line(plan.name) for plan in document.book.plans]
        if names != [self.months.itemText(place) for place in range(self.months.count())]:
            self.months.clear()
            self.months.addItems(names)
        self.months.setCurrentIndex(document.month)
        self.months.setEnabled(met[Needs.PLAN])

    def fit_toolbar(self, width: int) -> None:
        """On a narrow screen the lesser buttons give up their words, so that Print stays in sight."""
        for names, needs in ((("undo", "redo"), 1260), (("add_month", "limit"), 1110), (("save",), 900)):
            for name in names:
                button = self.toolbar.widgetForAction(self.actions[name])
                if isinstance(button, QToolButton):
                    style = Qt.ToolButtonStyle
                    button.setToolButtonStyle(
                        style.ToolButtonIconOnly if width < needs else style.ToolButtonTextBesideIcon
                    )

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
        action.setIconText(command.text.rstrip("…"))
        action.setShortcuts([QKeySequence(each) for each in keys])
        action.setToolTip(action.iconText() + (f" ({keys[0]})" if keys else ""))
        action.setCheckable(command.ticked is not None)
        if command.picture:
            action.setIcon(icon(command.picture))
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
        choices = {
            Group.START: tr("Start", "Solusi awal"),
            Group.LANGUAGE: "Bahasa / Language",
            Group.THEME: tr("Theme", "Tema"),
        }
        bar = QMenuBar()
        for group in Group:
            if group in first_groups:
                menu = bar.addMenu(first_groups[group])
            actions = [self.actions[command.name] for command in self._commands if command.group is group]
            if group in choices:
                menu.addMenu(choices[group]).addActions(actions)
                one_of = QActionGroup(menu)
                for action in actions:
                    one_of.addAction(action)
                continue
            menu.addSeparator()
            menu.addActions(actions)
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

    def _toolbar(self) -> QToolBar:
        bar, actions = QToolBar(), self.actions
        bar.setMovable(False)
        bar.toggleViewAction().setVisible(False)
        bar.setIconSize(QSize(ICON_PIXELS, ICON_PIXELS))
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        actions["add_month"].setIconText(tr("Add month", "Tambah bulan"))
        actions["print"].setIconText(tr("Print", "Cetak"))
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
        bar.addAction(actions["limit"])
        bar.addWidget(gap)
        bar.addActions([actions["export"], actions["print"]])
        return bar

    def _show_table_menu(self, at: QPoint) -> None:
        row, column = (line not in (NAME, MARGIN) for line in self._workspace.table.view.current)
        spot = Spot.ROUTE if row and column else Spot.WAREHOUSE if row else Spot.DESTINATION
        menu, group = QMenu(self._workspace), None
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for command in self._commands:
            if spot in command.spots:
                if command.group is not group:
                    menu.addSeparator()
                menu.addAction(self.actions[command.name])
                group = command.group
        menu.popup(at)
