"""What every packaged Salur must be able to do, whichever way it was installed."""

import json
import shutil
import time
from collections.abc import Callable
from pathlib import Path

from core import __version__
from tools.frozen.contents import resources
from tools.machine import desktop
from tools.machine.commands import Failure, output_of
from tools.machine.project import ROOT

# Runs the installed command with these arguments and returns its output, or fails.
Salur = Callable[..., str]

PUBLISHED_COST = 11_967_332_000
_CASES = ROOT / "tests" / "cases" / "office"


def check(holds: object, claim: str, evidence: object = "") -> None:
    if not holds:
        raise Failure(f"FAILED  {claim}\n{evidence}")
    print(f"ok  {claim}", flush=True)


def published_workbook(documents: Path) -> Path:
    folder = documents / "Rencana béras 2023"
    folder.mkdir(parents=True, exist_ok=True)
    return Path(shutil.copyfile(_CASES / "tables.xlsx", folder / "Alokasi Médan (révisi).xlsx"))


def check_resources(installed: Path) -> None:
    """`installed` is the folder that holds the packaged `resources`."""
    wrong = [
        file
        for file in resources()
        if not (installed / file).is_file() or (installed / file).read_bytes() != (ROOT / file).read_bytes()
    ]
    check(not wrong, f"all {len(resources())} resource files are installed", wrong)


def check_command_line(salur: Salur, workbook: Path, installed: Path) -> None:
    def costs(file: Path, *options: str | Path) -> list[int]:
        return [plan["total_cost"] for plan in json.loads(salur("solve", file, "--json", *options))["plans"]]

    def check_cost(claim: str, file: Path, *options: str | Path) -> None:
        found = costs(file, *options)
        check(found == [PUBLISHED_COST], claim, found)

    check(__version__ in salur("--version"), f"it is version {__version__}")
    xlsx, pdf = workbook.with_name("hasil é.xlsx"), workbook.with_name("laporan é.pdf")
    check_cost("the published case costs Rp11,967,332,000", workbook, "--xlsx", xlsx, "--pdf", pdf)
    check_cost("the workbook that it wrote opens as the same plan", xlsx)
    printed = output_of("pdftotext", "-layout", pdf, "-")
    check("11.967.332.000" in printed and "Sarudik" in printed, "the PDF holds the result as text", printed)
    check_cost("an .xls file opens", ROOT / "tests" / "tools" / "tableau.xls")
    check_cost("a CSV file opens", _CASES / "tableau-semicolons.csv")
    check_cost("the installed sample opens", installed / "resources" / "sample.xlsx")
    steps = salur("solve", workbook, "--steps", "--lang", "en")
    check("11,967,332,000" in steps, "the steps print, in English too", steps)

    # A year's recap loads libraries that a single plan does not.
    exports = ("--xlsx", xlsx.with_stem("tahun"), "--pdf", pdf.with_stem("tahun"))
    year = costs(installed / "resources" / "sample-year.xlsx", *exports)
    check(len(year) == 12 and all(year), "the sample year is solved and exported", year)


def check_window(workbook: Path, screenshot: Path) -> str:
    """Waits for a window that has been started on the workbook, and returns it."""
    window = desktop.window_titled(f"{workbook.name} - Salur")
    desktop.wait_for("the window to be painted", lambda: desktop.screenshot(screenshot, window) > 200)
    time.sleep(2)  # only so that the picture shows the result; nothing is asserted about it
    desktop.screenshot(screenshot)
    print(f"ok  the window opens {workbook}", flush=True)
    return window
