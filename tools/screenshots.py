"""Retakes the pictures of the README and the user guide from the real window: python -m tools.screenshots"""

import os
import tempfile
from dataclasses import replace
from decimal import Decimal

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication, QWidget

from core.exact import ZERO
from core.plan import Limit
from core.settings import Settings
from core.text import LANGUAGES, Language, Text
from gui.language import set_language
from gui.main_window import MainWindow
from gui.printing.dialog import PrintDialog
from gui.theme import apply_theme
from gui.worker import Worker
from resources import resource


def wait(milliseconds: int) -> None:
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def take(widget: QWidget, name: str) -> None:
    wait(500)
    while any(worker.busy for worker in widget.findChildren(Worker)):
        wait(100)
    widget.grab().save(str(resource(f"guide/{name}.png")))


def take_all(language: Language) -> None:
    set_language(language)
    window = MainWindow(Settings())
    window.showNormal()
    window.resize(1280, 700)
    window.files.open_sample()
    while window.results.solution is None:
        wait(50)
    window.workspace.table.steps.move_by(-6)
    take(window, f"{language}-loop")

    dialog = PrintDialog(window.results.solutions, 0, window.settings, window)
    dialog.show()
    take(dialog, f"{language}-print")
    dialog.reject()

    limits = {(0, 4): Limit(maximum=Decimal(3000)), (1, 0): Limit(maximum=ZERO)}
    window.document.edit(Text.of(""), replace(window.document.plan, limits=limits, min_service=Decimal(90)))
    take(window, f"{language}-rules")
    window.recovery.discard()
    window.hide()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["SALUR_HOME"] = home
        application = QApplication([])
        apply_theme(application, dark=False)
        for each in LANGUAGES:
            take_all(each)
