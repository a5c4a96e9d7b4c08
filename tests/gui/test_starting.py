"""What makes start-up quick must not change what the program does."""

import gc
import os
import subprocess
import sys
import threading
import weakref
from pathlib import Path

from gui.worker import Worker, collect_garbage

ROOT = Path(__file__).parents[2]


def python(*arguments, **environment):
    environment = {**os.environ, "QT_QPA_PLATFORM": "offscreen", **environment}
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True, timeout=120)


def test_qt_still_words_a_wrong_call_after_its_shortened_import():
    script = """
import builtins, sys
from gui.qt_import import import_qt
before = builtins.compile
import_qt()
assert builtins.compile is before
assert "pyside_type_init" not in vars(sys.modules["shibokensupport.signature.parser"])
from PySide6.QtCore import QSize
QSize("wide")
"""
    run = python("-c", script)
    assert run.returncode == 1 and "QSize.__init__(w: int, h: int" in run.stderr


def test_the_sample_is_shown_without_loading_what_it_does_not_use():
    script = """
import sys, main
status = main.main(["--sample"])
from PySide6 import QtWidgets
slow = {"openpyxl", "core.workbook.layouts.search", "core.report", "gui.importing", "gui.map"}
slow &= {*sys.modules}
print(status, *slow, *{"QStyle", "QWizard", "QFileDialog", "QMessageBox"} & {*vars(QtWidgets)})
"""
    assert python("-c", script, SALUR_QUIT_WHEN_READY="1").stdout.split() == ["0"]


def test_waiting_delivers_a_result_but_leaves_an_error_to_the_event_loop(qtbot):
    worker, heard, go = Worker(), [], threading.Event()
    worker.run(lambda job: go.wait(), heard.append)
    worker.wait(0.001)
    assert heard == []
    go.set()
    worker.wait(60)
    assert heard == [True]

    worker.run(lambda job: 1 / 0, heard.append, heard.append)
    worker.wait(60)
    assert heard == [True]
    qtbot.waitUntil(lambda: isinstance(heard[-1], ZeroDivisionError))


def test_garbage_is_collected_only_between_jobs(qtbot):
    class Knot:
        def __init__(self):
            self.itself = self

    worker, go = Worker(), threading.Event()
    worker.run(lambda job: go.wait(), bool)
    knots = [weakref.ref(Knot()) for _ in range(5000)]
    collect_garbage()
    assert knots[0]() is not None
    go.set()
    qtbot.waitUntil(lambda: knots[0]() is None)
    assert not gc.isenabled()
