"""Writes a report as a PDF, with or without a window."""

import errno
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QBuffer, QCoreApplication, QIODevice
from PySide6.QtGui import QGuiApplication, QPagedPaintDevice, QPainter, QPdfWriter

from core import __version__
from core.job import UNWATCHED, Job
from core.report import ReportOptions
from core.solution import Solution
from core.text import Text
from core.workbook.safe_save import replacing
from gui.charts.canvas import Ruler
from gui.fonts import load_fonts
from gui.printing.pages import Pages, lay_out
from resources import resource

_DOTS_PER_INCH = 720


def ensure_application() -> None:
    """Starts as much of Qt as pages need, with no display. Call it on the main thread."""
    if QCoreApplication.instance() is None:
        if sys.platform == "win32":
            # Windows always has its own platform, which knows the PC's fonts and opens no window unasked.
            platform = "windows"
        else:
            platform = "offscreen"
            # Built without fontconfig, the offscreen platform looks for fonts only here.
            os.environ.setdefault("QT_QPA_FONTDIR", str(resource("fonts")))
        QGuiApplication(["salur", "-platform", platform])  # PySide keeps it alive.
    load_fonts()


def write_pdf(
    solutions: Sequence[Solution], path: Path, options: ReportOptions, job: Job = UNWATCHED
) -> None:
    """Safe on any thread. After NotPrintable, SaveError or Cancelled, an older file is as it was."""
    save_pages(lay_out(solutions, options, job), path, job)


def save_pages(pages: Pages, path: Path, job: Job = UNWATCHED) -> None:
    with replacing(Path(path)) as temporary:
        # Through memory, because Qt says nothing when a write fails and would leave half a file.
        buffer = QBuffer()
        buffer.open(QIODevice.OpenModeFlag.WriteOnly)
        writer = QPdfWriter(buffer)
        writer.setResolution(_DOTS_PER_INCH)
        writer.setPageLayout(pages.layout)
        writer.setTitle(pages.title)
        writer.setCreator(f"Salur {__version__}")
        with painting_on(writer) as painter:
            painter.scale(_DOTS_PER_INCH / 72, _DOTS_PER_INCH / 72)
            paint_pages(pages, range(len(pages)), writer, painter, job)
        temporary.write_bytes(buffer.data().data())


@contextmanager
def painting_on(device: QPagedPaintDevice) -> Iterator[QPainter]:
    painter = QPainter()
    if not painter.begin(device):
        raise OSError(errno.EIO, os.strerror(errno.EIO))
    try:
        yield painter
    finally:
        finished = painter.end()
    if not finished:
        raise OSError(errno.EIO, os.strerror(errno.EIO))


def paint_pages(
    pages: Pages, numbers: Sequence[int], device: QPagedPaintDevice, painter: QPainter, job: Job
) -> None:
    ruler = Ruler()
    for done, number in enumerate(numbers):
        progress = Text("Page {n} of {all}", "Halaman {n} dari {all}", n=done + 1, all=len(numbers))
        job.report(progress, done / len(numbers))
        if done and not device.newPage():
            raise OSError(errno.EIO, os.strerror(errno.EIO))
        pages.paint(number, painter, ruler)
    job.check()
