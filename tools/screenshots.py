"""Retakes the pictures of the README and the user guide from the real window: python -m tools.screenshots"""

import os
import tempfile
from dataclasses import replace
from decimal import Decimal

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QWidget

from core.exact import ZERO
from core.plan import Limit
from core.settings import Settings
from core.tariffs import Cell
from core.text import LANGUAGES, Language, Text
from gui.document import Origin
from gui.language import set_language, tr
from gui.main_window import MainWindow
from gui.theme import apply_theme, new_application
from gui.worker import Worker
from gui.workspace import Tab
from resources import resource
from tools.made_up_branch import made_up_branch

_CORNERS_OF_A_GOOD_EXAMPLE = 8


def wait(milliseconds: int) -> None:
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def settle(widget: QWidget) -> None:
    wait(400)
    while any(worker.busy for worker in widget.findChildren(Worker)):
        wait(200)


def take(widget: QWidget, name: str) -> None:
    settle(widget)
    picture = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGB888)
    picture.save(str(resource(f"guide/{name}.png")), quality=0)


def unused_route(window: MainWindow) -> Cell:
    """The nearest miss among those with a loop worth looking at."""
    steps, (rows, columns) = window.workspace.table.frames.steps, window.document.plan.shape
    assert steps
    frame = steps[-1]
    loops = filter(None, (frame.loop_of((row, column)) for row in range(rows) for column in range(columns)))
    examples = (
        loop for loop in loops if len(loop.corners) == _CORNERS_OF_A_GOOD_EXAMPLE and loop.index.value
    )
    return min(examples, key=lambda loop: loop.index.value).corners[0]


def take_dialog(window: MainWindow, command: str, name: str) -> None:
    def take_and_close() -> None:
        dialog = QApplication.activeModalWidget()
        assert dialog
        take(dialog, name)
        dialog.close()

    QTimer.singleShot(1000, take_and_close)
    window.menus.actions[command].trigger()


def take_branch(window: MainWindow, language: Language) -> None:
    book, workspace = made_up_branch(), window.workspace
    plan = replace(book.plans[0], name=tr("March 2026", "Maret 2026"))
    window.document.open(replace(book, plans=(plan,)), Origin(Text.of(plan.name), (resource("sample.xlsx"),)))
    settle(window)
    workspace.go_to(*min(window.results.solutions[0].quantities, key=lambda cell: abs(cell[1] - 4)))
    take(window, f"{language}-plan")
    workspace.go_to(*unused_route(window))
    take(window, f"{language}-why")
    workspace.table.select(None, None)
    workspace.show_tab(Tab.MAP)
    take(window, f"{language}-map")
    take_dialog(window, "print", f"{language}-print")


def take_sample(window: MainWindow, language: Language) -> None:
    window.files.open_sample()
    settle(window)
    take_dialog(window, "reading", f"{language}-reading")
    window.activateWindow()
    window.workspace.table.steps.move_by(-6)
    take(window, f"{language}-loop")
    limits = {(0, 4): Limit(maximum=Decimal(3000)), (1, 0): Limit(maximum=ZERO)}
    window.document.edit(Text.of(""), replace(window.document.plan, limits=limits, min_service=Decimal(90)))
    take(window, f"{language}-rules")


def take_all(language: Language) -> None:
    set_language(language)
    window = MainWindow(Settings())
    window.showNormal()
    window.resize(1366, 720)
    window.activateWindow()
    take_branch(window, language)
    take_sample(window, language)
    window.recovery.discard()
    window.hide()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["SALUR_HOME"] = home
        application = new_application()
        apply_theme(application, dark=False)
        for each in LANGUAGES:
            take_all(each)
