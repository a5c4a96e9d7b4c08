"""Starts the window."""

import gc
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from core import __version__
from core.settings import Settings
from core.text import Language
from gui.errors import ErrorCatcher
from gui.icons import application_icon
from gui.language import set_locale, set_words
from gui.main_window import MainWindow, wear_theme
from gui.worker import stop_all

_SETTLED_MILLISECONDS = 600


def run_window(files: Sequence[Path], *, sample: bool, language: Language | None) -> int:
    application = QApplication(sys.argv[:1])
    application.setApplicationName("Salur")
    application.setApplicationVersion(__version__)
    application.setDesktopFileName("salur")
    application.setWindowIcon(application_icon())
    settings = Settings()
    set_words(language or settings.language)
    wear_theme(settings)
    window = MainWindow(settings)
    ErrorCatcher(window)
    gc.freeze()
    gc.enable()
    if not window.recovery.offer():
        if files:
            window.files.open(files)
        elif sample:
            window.files.open_sample()
    window.show()
    QTimer.singleShot(_SETTLED_MILLISECONDS, window, set_locale)
    if os.environ.get("SALUR_QUIT_WHEN_READY"):
        QTimer.singleShot(0, window, lambda: _quit_when_ready(window))
    status = application.exec()
    stop_all()
    gc.freeze()  # Nothing is worth collecting on the way out.
    return status


def _quit_when_ready(window: MainWindow) -> None:
    """For timing the start-up: ends once the window, with any file solved, has been painted."""
    handle = window.windowHandle()
    if window.files.worker.busy or window.results.worker.busy or not (handle and handle.isExposed()):
        QTimer.singleShot(2, window, lambda: _quit_when_ready(window))
        return
    window.repaint()
    QApplication.exit()
