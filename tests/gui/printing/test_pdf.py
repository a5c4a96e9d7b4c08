import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from PySide6.QtCore import QSizeF
from PySide6.QtGui import QPageSize
from PySide6.QtPrintSupport import QPrinter

from core.job import Cancelled, Job
from core.report import NotPrintable, Orientation, Paper, Part, ReportOptions
from core.solver import solve
from core.workbook.safe_save import SaveError
from gui.printing.pages import lay_out
from gui.printing.pdf import save_pages, write_pdf
from gui.printing.printer import PrintError, PrintRequest, listed_paper, print_on, print_pages
from tests.core.report.plans import INFEASIBLE
from tests.published import PUBLISHED

pytestmark = pytest.mark.usefixtures("qapp")
needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs poppler")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "laporan é.pdf"


def text_of(path):
    return subprocess.check_output(["pdftotext", "-layout", "-enc", "UTF-8", path, "-"], encoding="utf-8")


@needs_poppler
def test_a_pdf_written_on_another_thread_can_be_searched(path):
    with ThreadPoolExecutor() as pool:
        pool.submit(write_pdf, [solve(PUBLISHED)], path, ReportOptions()).result()
    text = text_of(path)
    assert "Rp11.967.332.000" in text
    assert re.search(r"Labuhan Deli +Sumber Mufakat +1\.903 +214 +407\.242\.000", text)
    assert "Halaman 1 dari 1" in text


@pytest.mark.parametrize(
    ("paper", "orientation", "points"),
    [(Paper.A4, Orientation.PORTRAIT, (595, 842)), (Paper.F4, Orientation.LANDSCAPE, (935, 609))],
)
def test_paper_sizes(path, paper, orientation, points):
    write_pdf([solve(PUBLISHED)], path, ReportOptions("id", paper, orientation))
    box = re.search(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)", path.read_bytes())
    assert tuple(map(float, box.groups())) == points


def test_a_refusal_or_a_cancellation_leaves_the_old_file(path):
    path.write_bytes(b"old")
    with pytest.raises(NotPrintable):
        write_pdf([solve(INFEASIBLE)], path, ReportOptions())
    job = Job(lambda activity, fraction: job.cancel())
    with pytest.raises(Cancelled):
        save_pages(lay_out([solve(PUBLISHED)], ReportOptions()), path, job)
    assert [file.read_bytes() for file in path.parent.iterdir()] == [b"old"]


def test_a_missing_folder_is_explained(tmp_path):
    with pytest.raises(SaveError, match="cannot be found"):
        write_pdf([solve(PUBLISHED)], tmp_path / "gone" / "report.pdf", ReportOptions())


def test_it_needs_no_display_and_no_installed_fonts(path, tmp_path):
    script = (
        "import sys; from gui.printing.pdf import *; from core.solver import solve;"
        "from tests.published import PUBLISHED;"
        "ensure_application(); write_pdf([solve(PUBLISHED)], Path(sys.argv[1]), ReportOptions())"
    )
    (tmp_path / "fonts.conf").write_text("<fontconfig/>")
    environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
    environment.update(QT_QPA_PLATFORM="xcb", FONTCONFIG_FILE=str(tmp_path / "fonts.conf"))
    subprocess.run(
        [sys.executable, "-c", script, path], check=True, env=environment, cwd=Path(__file__).parents[3]
    )
    assert b"SalurSans" in path.read_bytes()


@needs_poppler
def test_a_printer_gets_the_pages_asked_for(path):
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setOutputFileName(str(path))
    pages = lay_out([solve(PUBLISHED)], ReportOptions("en", parts=frozenset({Part.DISPATCH})))
    print_on(printer, pages, PrintRequest("", [1, 3], copies=2))
    assert re.findall(r"Page (\d) of 5", text_of(path)) == ["2", "4", "2", "4"]


def test_f4_goes_to_the_paper_that_a_driver_lists_for_it():
    f4 = lay_out([solve(PUBLISHED)], ReportOptions(paper=Paper.F4)).layout.pageSize()
    folio = QPageSize(QSizeF(8.5, 13), QPageSize.Unit.Inch, "Folio", QPageSize.SizeMatchPolicy.ExactMatch)
    others = [QPageSize(QPageSize.PageSizeId.A4), QPageSize(QPageSize.PageSizeId.Legal)]
    assert listed_paper(f4, [*others, folio]) == folio
    assert listed_paper(f4, others) is None


def test_a_printer_that_is_gone_is_not_swapped_for_another():
    with pytest.raises(PrintError, match="Removed printer"):
        print_pages(lay_out([solve(PUBLISHED)], ReportOptions()), PrintRequest("Removed printer", [0]))
