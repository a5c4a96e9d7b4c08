"""Drives the real window, and measures how long it takes to answer and how long it ever stands still."""

import sys
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from functools import partial
from pathlib import Path
from statistics import median

from PySide6.QtCore import QEventLoop, Qt, QTimer

from core.plan import Book
from core.settings import Settings
from core.text import Text
from gui.document import Origin
from gui.main_window import MainWindow, wear_theme
from gui.theme import new_application
from gui.worker import Worker
from gui.workspace import Tab
from tools.benchmark.families import BRANCH, branch_with_rules
from tools.benchmark.measuring import heading, line, peak_megabytes
from tools.benchmark.years import make_year


class Driver:
    def __init__(self) -> None:
        self.application = new_application()
        wear_theme(Settings())
        self.window = MainWindow(Settings())
        self.window.showNormal()
        self.window.resize(1366, 728)
        self.watch(lambda: None)

    def idle(self) -> bool:
        workers = self.window.findChildren(Worker)
        return not any(worker.busy for worker in workers if worker is not self.window.recovery.worker)

    def watch(
        self, *actions: Callable[[], object], until: Callable[[], bool] | None = None
    ) -> tuple[float, float]:
        """Seconds until all is done and painted, and the longest time without a turn of the event loop."""
        waiting, loop, beats = list(actions), QEventLoop(), [time.perf_counter()]

        def beat() -> None:
            beats.append(time.perf_counter())
            if waiting:
                waiting.pop(0)()
                self.application.sendPostedEvents()
            elif (until or self.idle)():
                self.application.sendPostedEvents()
                beats.append(time.perf_counter())
                timer.stop()
                loop.quit()

        timer = QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
        timer.timeout.connect(beat)
        timer.start()
        loop.exec()
        return beats[-1] - beats[0], max(map(float.__sub__, beats[1:], beats))

    def edit(self) -> None:
        document = self.window.document
        tariffs = document.plan.tariffs
        changed = tariffs.changed({(0, 1): (tariffs[0, 1] or Decimal(0)) + 1})
        document.edit(Text.of("edit"), replace(document.plan, tariffs=changed))

    def cancel_after(self, action: Callable[[], object], seconds: float) -> float:
        """From pressing Cancel until the work's thread has ended."""
        deadline = time.perf_counter() + seconds
        self.watch(action, until=lambda: time.perf_counter() > deadline)
        if self.idle():
            return float("nan")
        threads = [thread for thread in threading.enumerate() if thread is not threading.main_thread()]
        return self.watch(
            self.window.activity.cancel.click, until=lambda: not any(t.is_alive() for t in threads)
        )[0]


def branch(driver: Driver) -> None:
    window = driver.window
    window.files.open_sample()
    driver.watch()
    heading("The window at 9 x 124, with every kind of rule", "Measure", "Result")
    line("Peak memory on the sample", f"{peak_megabytes():.0f} MB")
    window.document.open(Book((branch_with_rules(),)), Origin(Text.of("branch")))
    driver.watch()
    line("An edit shows its new result", f"{median(driver.watch(driver.edit)[0] for _ in range(9)):.3f} s")
    window.workspace.show_tab(Tab.ANALYSIS)
    sections = window.workspace.page.list  # type: ignore[attr-defined]
    slowest = 0.0
    for section in range(sections.count()):
        sections.setCurrentRow(section)
        slowest = max(slowest, median(driver.watch(driver.edit)[0] for _ in range(3)))
    line("An edit shows the slowest part of its analysis", f"{slowest:.3f} s")
    window.document.open(make_year(BRANCH, 12).book(), Origin(Text.of("year")))
    driver.watch()
    seconds = median(driver.watch(driver.edit)[0] for _ in range(5))
    line("An edit to a year planned together shows its result", f"{seconds:.3f} s")


def region(driver: Driver, path: Path) -> None:
    window = driver.window
    table, saving = window.workspace.table, window.files.saving
    window.document.open(None, Origin(Text.of("")))
    saving.choose = lambda *_, **__: path.with_name("saved.xlsx")  # type: ignore[method-assign]
    scrolls = [lambda: table.view.step((29, 7))] * 60
    heading("The window at 500 x 2,000", "While", "Takes", "Longest pause")
    for name, actions in (
        ("Opening and solving", [lambda: window.files.open([path])]),
        ("Scrolling, 60 screens", scrolls),
        ("Selecting all", [table.view.select_all]),
        ("Asking why not, of 10 routes", [partial(table.go_to, 40 * n, 150 * n) for n in range(10)]),
        ("Showing the working", [partial(table.show_working, True)]),
        ("Walking back 30 steps", [lambda: table.steps.move_by(-1)] * 30),
        ("Solving after an edit, while scrolling", [driver.edit, *[lambda: table.view.step((-3, -9))] * 60]),
        ("Saving", [saving.save_as]),
    ):
        seconds, pause = driver.watch(*actions)
        line(name, f"{seconds:.2f} s", f"{pause * 1000:.0f} ms")
    heading("Cancel at 500 x 2,000", "While", "Slowest of three")
    for name, action in (
        ("Opening", lambda: window.files.open([path])),
        ("Saving", saving.save_as),
        ("Solving", window.results.solve_again),
    ):
        delays = [driver.cancel_after(action, seconds) for seconds in (0.06, 0.12, 0.18)]
        line(name, f"{max(delays) * 1000:.0f} ms")


if __name__ == "__main__":
    running = Driver()
    branch(running)
    region(running, Path(sys.argv[1]))
    running.window.recovery.discard()
