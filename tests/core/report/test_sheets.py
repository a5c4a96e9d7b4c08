import shutil
import struct
import subprocess
import zipfile
import zlib
from dataclasses import replace

import pytest
from openpyxl import Workbook, load_workbook

from core.job import Cancelled, Job
from core.report import Office, Paper, Part, ReportOptions, Signer
from core.report.sheets import add_result_sheets
from core.solver import solve
from tests.core.report.plans import HOSTILE, INFEASIBLE, ODD, WITH_ACTUAL, branch, year
from tests.published import PUBLISHED

ENGLISH = ReportOptions("en")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "result.xlsx"


@pytest.fixture
def export(path):
    def exported(solutions, options=ENGLISH):
        workbook = Workbook(write_only=True)
        add_result_sheets(workbook, solutions, options)
        workbook.save(path)
        return load_workbook(path)

    return exported


def rows(sheet):
    return [[value for value in row if value is not None] for row in sheet.iter_rows(values_only=True)]


def test_the_report_holds_real_numbers_and_is_set_up_to_print(export):
    sheet = export([solve(PUBLISHED)], ReportOptions("id", Paper.F4))["Laporan"]
    assert ["Total biaya", 11_967_332_000] in rows(sheet)
    assert ["Mabar", "Kisaran Naga", 9050, 247.4, 2_238_970_000] in rows(sheet)
    assert sheet.page_margins.left == pytest.approx(3 / 2.54, abs=0.01)
    assert (sheet.page_setup.paperSize, sheet.page_setup.fitToHeight) == (14, 1)


@pytest.mark.parametrize("name", ODD)
def test_no_cell_is_a_formula(export, name):
    office = Office("=A1", "+1", b"not a picture", "@x", (Signer("=1"), Signer("-2"), Signer(name="#N/A")))
    for sheet in export([solve(ODD[name])] * 2, replace(ENGLISH, office=office, number="=2")):
        assert {cell.data_type for row in sheet.iter_rows() for cell in row} <= {"s", "n"}


def test_names_stay_as_typed(export):
    assert [*HOSTILE[:1] * 2, 1903, 214, 407_242_000] in rows(export([solve(ODD["hostile names"])])["Report"])


def test_the_analysis_has_savings_and_sensitivity(export):
    found = rows(export([solve(WITH_ACTUAL)])["Analysis"])
    assert ["Total cost (Rp)", 12_112_672_000, 11_967_332_000, -145_340_000] in found
    assert ["Mabar", "more stock", 422_000, -1] in found
    assert ["Tariff ranges"] in found


def test_a_long_year_lists_ranges_only_when_asked(export, monkeypatch):
    monkeypatch.setattr("core.report.sheets.MOST_ROUTES_RANGED", 40)
    months = year()[:2]
    assert ["Tariff ranges"] not in rows(export(months)["Analysis"])
    asked = replace(ENGLISH, parts=frozenset({Part.ANALYSIS}))
    assert rows(export(months, asked)["Analysis"]).count(["Tariff ranges"]) == 2


def test_a_year_has_a_recap_with_a_chart_of_its_months(export):
    workbook = export(year(infeasible_month=4))
    assert workbook.sheetnames[:2] == ["Recap", "Report Januari 2023"]
    assert len(workbook.sheetnames) == 14
    (chart,) = workbook["Recap"]._charts
    plotted = workbook["Recap"][chart.series[0].val.numRef.f.split("!")[1].replace("$", "")]
    costs = [solution.total_cost for solution in year(infeasible_month=4) if solution.total_cost]
    assert [cell.value for (cell,) in plotted] == costs


@pytest.mark.parametrize("months", [1, 2])
def test_an_infeasible_plan_gets_its_reason_and_no_figures(export, months):
    values = [value for sheet in export([solve(INFEASIBLE)] * months) for row in rows(sheet) for value in row]
    assert all(isinstance(value, str) for value in values)
    assert any("rules conflict" in value for value in values)


def test_every_page_opens_with_its_own_tables_header(export):
    sheet = export([solve(branch())])["Report"]
    found = rows(sheet)
    assert len(sheet.row_breaks.brk) > 3
    headers = {"Shipments": "Destination", "Fulfilment": "Demand", "Stock": "Stock"}
    for page_break in sheet.row_breaks.brk:
        (title,), header = found[page_break.id : page_break.id + 2]
        assert header[1] == headers[title.split()[0]]


def test_the_logo_is_embedded(export, path):
    def chunk(kind, body):
        return struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))

    head = chunk(b"IHDR", struct.pack(">IIBBBBB", 1, 1, 8, 0, 0, 0, 0))
    png = b"\x89PNG\r\n\x1a\n" + head + chunk(b"IDAT", zlib.compress(b"\0\0")) + chunk(b"IEND", b"")
    export([solve(PUBLISHED)], replace(ENGLISH, office=Office("Kantor", logo=png)))
    with zipfile.ZipFile(path) as archive:
        assert archive.read("xl/media/image1.png") == png


def test_it_can_be_cancelled():
    job = Job()
    job.cancel()
    with pytest.raises(Cancelled):
        add_result_sheets(Workbook(write_only=True), [solve(PUBLISHED)], ENGLISH, job)


@pytest.mark.skipif(
    not (shutil.which("soffice") and shutil.which("pdftotext")), reason="needs LibreOffice and poppler"
)
def test_a_spreadsheet_program_prints_the_published_case_on_one_page(export, path):
    export([solve(PUBLISHED)])
    profile = f"-env:UserInstallation={(path.parent / 'profile').as_uri()}"
    convert = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", path.parent, path]
    subprocess.run(convert, check=True, capture_output=True, timeout=180)
    first_page = subprocess.check_output(["pdftotext", "-l", "1", path.with_suffix(".pdf"), "-"], text=True)
    assert "Rp11967332000" in first_page.replace(",", "").replace(".", "")
    assert "Acknowledged by" in first_page
    assert "###" not in first_page
