"""Wires the parts together. Its contents are built anew when the language or the theme changes."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QEvent, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtWidgets import QApplication, QMainWindow, QStackedWidget, QWidget

from core.settings import Settings
from core.text import LANGUAGES, Language, one_line
from gui import features
from gui.commands import Command, Group, Needs
from gui.document import Document
from gui.files import Files
from gui.language import language, say, set_language, tr
from gui.menus import Menus
from gui.panels.activity import Activity
from gui.panels.welcome import Welcome
from gui.recovery import Recovery
from gui.results import Results
from gui.theme import apply_theme
from gui.widgets import column
from gui.worker import Worker, stop_all
from gui.workspace import Workspace

_FRAME = 40
"""Room for the title bar."""
_SMALLEST = 880, 430
"""What a 1366 x 768 screen leaves at 150%."""


def is_dark(settings: Settings) -> bool:
    if (theme := settings.get("theme", "system")) != "system":
        return theme == "dark"
    return QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark


def wear_theme(settings: Settings) -> None:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    apply_theme(application, is_dark(settings))


class MainWindow(QMainWindow):
    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self.settings = settings
        self.document = Document(self)
        self.results = Results(self.document)
        self.files = Files(self, self.results, settings)
        self.recovery = Recovery(self, self.document, self.files.worker)
        self._may_close = False
        self._build()
        self.setMinimumSize(*_SMALLEST)
        self.setAcceptDrops(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        if not self.restoreGeometry(QByteArray.fromBase64(settings.get("geometry", "").encode())):
            room = self.screen().availableGeometry()
            self.resize(min(1366, room.width()), min(800, room.height() - _FRAME))
            if room.width() <= 1440:
                self.setWindowState(Qt.WindowState.WindowMaximized)
        self.document.opened.connect(self._show_plan_or_welcome)
        self.results.changed.connect(self._show_title)
        self.document.saved.connect(self._show_title)
        self.files.worker.busy_changed.connect(self._hold_while_opening)
        self.files.saving.remarked.connect(self.remark)

    def open_files(self, paths: Sequence[Path]) -> None:
        if self.menus.actions["open"].isEnabled() and self.workspace.finish_typing():
            self.files.open(paths)

    def remark(self, text: str) -> None:
        self.activity.say(text)

    def show_guide(self) -> None:
        from gui.dialogs.guide import GuideDialog

        guide = self.workspace.findChild(GuideDialog) or GuideDialog(self.workspace)
        guide.show()
        guide.raise_()

    def show_about(self) -> None:
        from gui.dialogs.about import AboutDialog

        dialog = AboutDialog(self)
        dialog.exec()
        dialog.deleteLater()

    def use_language(self, chosen: Language) -> None:
        self.settings.set("language", chosen)
        set_language(chosen)
        # Later, because the menu that asked for this is among the things to be replaced.
        QTimer.singleShot(0, self, self._rebuild)

    def use_theme(self, theme: str) -> None:
        self.settings.set("theme", theme)
        wear_theme(self.settings)
        QTimer.singleShot(0, self, self._rebuild)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        # After the drop has ended, or a question would hold up the program that the file came from.
        QTimer.singleShot(0, self, lambda: self.open_files(paths))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.files.check_disk()
        super().changeEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        saving = self.files.saving
        self.workspace.finish_typing()
        if not self._may_close and (self.document.modified or saving.worker.busy):
            event.ignore()
            if saving.worker.busy:
                saving.worker.busy_changed.connect(self._close_soon, Qt.ConnectionType.SingleShotConnection)
            else:
                saving.after_keeping_edits(self._close_for_good)
            return
        self.settings.set("geometry", bytes(self.saveGeometry().toBase64().data()).decode())
        stop_all()
        self.recovery.discard()
        event.accept()

    def _close_for_good(self) -> None:
        self._may_close = True
        self._close_soon()

    def _close_soon(self) -> None:
        QTimer.singleShot(0, self, self.close)

    def _commands(self) -> Iterator[Command]:
        def speaks(code: Language) -> bool:
            return language() == code

        def wears(theme: str) -> bool:
            return self.settings.get("theme", "system") == theme

        free = Needs.NOTHING
        yield Command("quit", Group.CLOSE, tr("Quit", "Keluar"), self.close, free, "Ctrl+Q")
        yield Command("guide", Group.HELP, tr("User guide", "Panduan"), self.show_guide, free, "F1")
        yield Command("about", Group.HELP, tr("About Salur", "Tentang Salur"), self.show_about, free)
        for code in LANGUAGES:
            text, use = {"id": "Bahasa Indonesia", "en": "English"}[code], partial(self.use_language, code)
            yield Command(code, Group.LANGUAGE, text, use, Needs.IDLE, ticked=partial(speaks, code))
        for theme, text in (
            ("system", tr("As the system", "Ikuti sistem")),
            ("light", tr("Light", "Terang")),
            ("dark", tr("Dark", "Gelap")),
        ):
            use_theme = partial(self.use_theme, theme)
            yield Command(theme, Group.THEME, text, use_theme, Needs.IDLE, ticked=partial(wears, theme))

    def _build(self) -> None:
        self.workspace = Workspace(self.results, self.files, self.settings, features.pages())
        self.menus = Menus(
            self.workspace, [*features.commands(self.workspace), *self._commands()], self.open_files
        )
        self.welcome = Welcome(self.files, self.menus.actions)
        page = QWidget()
        self.activity = Activity(page)
        self.activity.watch(self.results.worker, self.results.cancel)
        table = self.workspace.table
        for worker in (self.files.worker, self.files.saving.worker, table.editor.worker, table.frames.worker):
            self.activity.watch(worker)
        self.workspace.worker_added.connect(self.activity.watch)
        self.workspace.remarked.connect(self.remark)
        self._pages = QStackedWidget()
        self._pages.addWidget(QWidget())
        self._pages.addWidget(self.welcome)
        self._pages.addWidget(self.workspace)
        page.setLayout(column(self.menus.top, self._pages, spacing=0))
        self.setCentralWidget(page)
        self._show_plan_or_welcome()
        self._show_title()

    def _rebuild(self) -> None:
        old = self.workspace
        for worker in self.workspace.findChildren(Worker):
            worker.cancel()
        self._build()
        self.workspace.take_over(old)

    def _show_plan_or_welcome(self) -> None:
        self._pages.setCurrentWidget(self.workspace if self.document.is_open else self.welcome)
        self.menus.toolbar.setVisible(self.document.is_open)
        if self.document.is_open:
            self.workspace.table.view.setFocus()

    def _show_title(self) -> None:
        name = one_line(say(self.document.origin.title)).replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] - Salur" if self.document.is_open else "Salur[*]")
        self.setWindowModified(self.document.modified)

    def _hold_while_opening(self, busy: bool) -> None:
        """An edit made now would be lost when the new file arrives."""
        self._pages.setEnabled(not busy)
        if busy and not self.document.is_open:
            self._pages.setCurrentIndex(0)
        elif not busy:
            # After the file, if there is one, has been put in place.
            QTimer.singleShot(0, self, self._show_plan_or_welcome)
