"""Runs first in the frozen program, because PyInstaller's own hook would import Qt before main.py could."""

import os

from gui.qt_import import import_qt

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # As main.py does, but before numpy is imported here.
import_qt()
