"""Starts the window."""

import gc
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication

from core import __version__
from core.settings import Settings
from core.text import Language
from gui.errors import ErrorCatcher
from gui.icons import application_icon
from gui.language import set_locale, set_words
from gui.main_window import MainWindow, is_dark
from gui.theme import apply_colours, apply_style_sheet, new_application
from gui.worker import collect_garbage, stop_all

_SETTLED_MILLISECONDS = 600
_COLLECTING_MILLISECONDS = 1000
_PATIENCE_SECONDS = 0.3
_ONCE = Qt.ConnectionType.SingleShotConnection


def run_window(files: Sequence[Path], *, sample: bool, language: Language | None) -> int:
    gc.disable()
    application = new_application(sys.argv[0])
    application.setApplicationName("Salur")
    application.setApplicationVersion(__version__)
    application.setDesktopFileName("salur")
    application.setWindowIcon(application_icon())
    settings = Settings()
    set_words(language or settings.language)
    apply_colours(application, is_dark(settings))
    window = MainWindow(settings)
    apply_style_sheet(application)  # Under a style sheet, each widget is restyled whenever it changes parent.
    ErrorCatcher(window)
    gc.freeze()
    collector = QTimer(window, interval=_COLLECTING_MILLISECONDS)
    collector.timeout.connect(collect_garbage)
    collector.start()
    if not window.recovery.offer():
        if files:
            window.files.open(files)
        elif sample:
            window.files.open_sample()
    QTimer.singleShot(0, window, lambda: _show(window))
    QTimer.singleShot(_SETTLED_MILLISECONDS, window, set_locale)
    if os.environ.get("SALUR_QUIT_WHEN_READY"):
        _quit_when_ready(window, needs_result=sample or bool(files))
    status = application.exec()
    stop_all()
    gc.freeze()  # Nothing is worth collecting on the way out.
    return status


def _show(window: MainWindow) -> None:
    """A small file is in place before the first painting, which spares a blank window."""
    try:
        window.files.worker.wait(_PATIENCE_SECONDS)
        if not window.files.worker.busy:
            gc.freeze()  # Again, for the modules that reading has loaded.
    finally:
        window.show()


def _quit_when_ready(window: MainWindow, needs_result: bool) -> None:
    """For timing the start-up: ends once the window has been painted, and fails if its file is not solved."""

    def look() -> None:
        handle = window.windowHandle()
        if busy := [worker for worker in (window.files.worker, window.results.worker) if worker.busy]:
            busy[0].busy_changed.connect(lambda: QTimer.singleShot(0, window, look), _ONCE)
        elif not (handle and handle.isExposed()):
            QTimer.singleShot(1, window, look)
        else:
            for _ in ("layouts", "painting"):
                QApplication.sendPostedEvents()
            QApplication.exit(int(needs_result and not window.results.solutions))

    QTimer.singleShot(0, window, look)
