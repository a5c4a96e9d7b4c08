"""The rest of the command line. Each flag loads modules and data that a packaged Salur could lack."""

import json
import struct
from pathlib import Path
from typing import Any

from tools.machine.commands import Failure
from tools.machine.project import ROOT
from tools.trials.main_job import PUBLISHED_COST, Salur, check

_CASES = ROOT / "tests" / "cases"
_MARCH = "Gudang,Binjai,Stabat,Persediaan\nMabar,10,30,100\nMedan,40,20,200\nPermintaan,120,130\n"
_APRIL = "Gudang,Persediaan\nMEDAN,200\nMABAR,150\n\nTujuan,Permintaan\nKec. Stabat,100\nKec. Binjai,120\n"
_COMMODITIES = (
    "Komoditas,Gudang,Tujuan,Biaya,Persediaan,Permintaan\n"
    "Beras,Mabar,Binjai,10,100,70\nBeras,Mabar,Stabat,30,100,20\n"
    "Beras,Medan,Binjai,40,200,70\nBeras,Medan,Stabat,20,200,20\n"
    "Gula,Mabar,Binjai,10,9,5\nGula,Mabar,Stabat,30,9,2\nGula,Medan,Binjai,40,8,5\nGula,Medan,Stabat,20,8,2\n"
)
_WEB_ARCHIVE = "MIME-Version: 1.0\nContent-Type: text/html\n\n<table><tr><td>{}</table>"


def check_flags(salur: Salur, workbook: Path, installed: Path) -> None:
    def plans(*arguments: str | Path) -> Any:
        return json.loads(salur("solve", *arguments, "--json"))["plans"]

    def check_cost(claim: str, cost: int, *arguments: str | Path) -> None:
        found = sum(plan["total_cost"] for plan in plans(*arguments))
        check(found == cost, claim, found)

    def written(name: str, text: str) -> Path:
        workbook.with_name(name).write_text(text, encoding="utf-8")
        return workbook.with_name(name)

    march, april = written("maret.csv", _MARCH), written("april.csv", _APRIL)
    page = written("web.xls", _WEB_ARCHIVE.format(_MARCH.replace(",", "<td>").replace("\n", "<tr><td>")))
    check_cost("a web page named .xls opens", 4400, page)
    check_cost("--base supplies the tariffs", 3200, april, "--base", march)
    check_cost("--commodity picks one", 90, written("komoditas.csv", _COMMODITIES), "--commodity", "gula")

    (plan,) = plans(march, "--lot", "50", "--truck", "60")
    loads = sorted((shipment["quantity"], shipment["trips"]) for shipment in plan["shipments"])
    check(loads == [(50, 1), (100, 2), (150, 3)], "--lot ships whole sacks, and --truck counts trips", loads)

    filled = workbook.with_name("terisi é.xlsx")
    plans(workbook, "--fill", filled)
    check_cost("--fill writes a copy that opens as the same plan", PUBLISHED_COST, filled, "--strict")
    check(
        _is_refused(salur, _CASES / "reading" / "fixed-charge.xlsx"), "--strict refuses an unconfirmed plan"
    )

    picture = workbook.with_name("peta é.png")
    plans(installed / "resources" / "sample.xlsx", "--map", picture)
    (width,) = struct.unpack_from(">I", picture.read_bytes(), 16)
    check(width >= 1000 and picture.stat().st_size > 30_000, "--map draws the sample", width)

    year = "north-sumatra-year.xlsx"
    cost = json.loads((_CASES / "network" / "expected.json").read_text())[year]["cost_in_all"]
    xlsx, pdf = workbook.with_name("jaringan.xlsx"), workbook.with_name("jaringan.pdf")
    exports = "--xlsx", xlsx, "--pdf", pdf
    check_cost(
        "--together plans a year with transit", cost, _CASES / "network" / year, "--together", *exports
    )
    check_cost("the saved year is still planned together", cost, xlsx)


def _is_refused(salur: Salur, file: Path) -> bool:
    salur("solve", file)
    try:
        salur("solve", file, "--strict")
    except Failure as failure:
        return "Exit code 2" in str(failure)
    return False
