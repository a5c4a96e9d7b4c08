"""Sends pages to a printer's queue."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtGui import QPageLayout, QPageSize
from PySide6.QtPrintSupport import QPrinter, QPrinterInfo

from core.job import UNWATCHED, Job
from core.text import Text
from gui.printing.pages import Pages
from gui.printing.pdf import paint_pages, painting_on

_SAME_PAPER_POINTS = 6
"""Drivers list F4 as 8.5 x 13 inches, which is a millimetre wider."""


class PrintError(Exception):
    """The printer did not take the pages. `reason` is fit to show to the user."""

    def __init__(self, printer: str) -> None:
        self.reason = Text(
            "The printer “{name}” did not take the pages. Check that it is on and connected, or save a PDF.",
            "Printer “{name}” tidak menerima cetakan. Pastikan printer menyala dan tersambung, "
            "atau simpan sebagai PDF.",
            name=printer,
        )
        super().__init__(self.reason.say("en"))


class PrintRequest(NamedTuple):
    printer: str
    numbers: Sequence[int]
    """Pages, counted from zero."""
    copies: int = 1
    in_colour: bool = True


def print_pages(pages: Pages, request: PrintRequest, job: Job = UNWATCHED) -> None:
    """Safe on any thread. Qt cannot recall a job, so pages sent before a cancellation still print."""
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setPrinterName(request.printer)
    # For a name that it does not know, Qt quietly takes the default printer or writes a PDF.
    if (
        printer.printerName() != request.printer
        or printer.outputFormat() is not QPrinter.OutputFormat.NativeFormat
    ):
        raise PrintError(request.printer)
    print_on(printer, pages, request, job)


def listed_paper(wanted: QPageSize, listed: Sequence[QPageSize]) -> QPageSize | None:
    """The driver's own entry for that paper. On Windows Qt accepts any size, even one the printer lacks."""

    def gap(size: QPageSize) -> int:
        difference = size.sizePoints() - wanted.sizePoints()
        return max(abs(difference.width()), abs(difference.height()))

    return min((size for size in listed if gap(size) <= _SAME_PAPER_POINTS), key=gap, default=None)


def print_on(printer: QPrinter, pages: Pages, request: PrintRequest, job: Job = UNWATCHED) -> None:
    printer.setDocName(pages.title)
    printer.setColorMode(QPrinter.ColorMode.Color if request.in_colour else QPrinter.ColorMode.GrayScale)
    printer.setFullPage(True)
    driver, wanted = QPrinterInfo(printer), pages.layout.pageSize()
    otherwise = wanted if driver.isNull() or driver.supportsCustomPageSizes() else driver.defaultPageSize()
    printer.setPageSize(listed_paper(wanted, driver.supportedPageSizes()) or otherwise)
    printer.setPageOrientation(pages.layout.orientation())
    # Each copy is sent, since on Windows Qt says that every printer can make its own.
    numbers = list(request.numbers) * request.copies
    # On smaller paper the page shrinks to fit rather than lose its foot.
    paper = printer.pageLayout().fullRect(QPageLayout.Unit.Point)
    fit = min(1.0, paper.width() / pages.size[0], paper.height() / pages.size[1])
    job.check()
    try:
        with painting_on(printer) as painter:
            painter.scale(fit * printer.logicalDpiX() / 72, fit * printer.logicalDpiY() / 72)
            paint_pages(pages, numbers, printer, painter, job)
    except OSError as error:
        raise PrintError(request.printer) from error
    if printer.printerState() is QPrinter.PrinterState.Error:
        raise PrintError(request.printer)
