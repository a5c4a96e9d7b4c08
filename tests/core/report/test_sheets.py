import shutil
import struct
import subprocess
import zipfile
import zlib
from dataclasses import replace

import pytest
from openpyxl import Workbook, load_workbook

from core.export import export_book
from core.job import Cancelled, Job
from core.plan import Book, Shortage
from core.report import Office, Paper, Part, ReportOptions, Signer
from core.report.sheets import add_result_sheets
from core.solver import solve
from core.workbook import read_files
from core.workbook.sheet_writer import unique_title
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
    assert ["Mabar", "more stock", 422_000, 1] in found
    assert ["Tariff ranges"] in found


def test_tariff_ranges_come_only_while_all_the_plans_are_small(export, monkeypatch):
    months, asked = year()[:2], replace(ENGLISH, parts=frozenset({Part.ANALYSIS}))
    assert rows(export(months)["Analysis"]).count(["Tariff ranges"]) == 2
    monkeypatch.setattr("core.report.sheets._MOST_ROUTES_RANGED_UNASKED", 40)
    assert ["Tariff ranges"] not in rows(export(months)["Analysis"])
    assert ["Tariff ranges"] in rows(export(months, asked)["Analysis"])
    monkeypatch.setattr("core.report.sheets.MOST_ROUTES_RANGED", 40)
    assert ["Tariff ranges"] not in rows(export(months, asked)["Analysis"])
    assert "Analysis" not in export(year()[2:4]).sheetnames


def test_an_export_opens_on_the_report_and_then_a_grid_with_its_long_side_down(path):
    solution = solve(branch())
    export_book(Book((solution.plan,)), [solution], path, ENGLISH)
    workbook = load_workbook(path)
    assert (workbook.active.title, workbook.sheetnames[:2]) == ("Report", ["Report", "Allocation"])
    grid = workbook["Allocation"]
    top = grid[grid.freeze_panes].row
    for row, column, quantity, _, _ in solution.shipments:
        assert grid.cell(top + column, 2 + row).value == float(quantity)
    assert read_files([path]).can_overwrite


def test_rows_are_even(export):
    for sheet in export([solve(branch(9, 30, long_names=False))]).worksheets[:2]:
        figures = [row for row in sheet.iter_rows() if any(isinstance(c.value, int | float) for c in row)]
        assert {sheet.row_dimensions[row[0].row].height for row in figures} == {15}


def test_cells_hold_exact_costs_and_show_whole_rupiah(export):
    solution = solve(ODD["fractions"])
    cells = {cell.value: cell for row in export([solution])["Report"].iter_rows() for cell in row}
    assert cells[float(solution.shipments[0].cost)].number_format == "#,##0"


def test_a_sheet_has_no_more_page_breaks_than_excel_takes(export, monkeypatch):
    monkeypatch.setattr("core.report.worksheet._MOST_PAGE_BREAKS", 1)
    solution = solve(branch())
    sheet = export([solution])["Report"]
    assert not sheet.row_breaks.brk
    assert sum(
        len(row) == 5 and str(row[1]) in {d.name for d in solution.plan.destinations} for row in rows(sheet)
    ) == len(solution.shipments)


def test_a_sheet_name_is_counted_in_utf_16_units():
    first = unique_title("😀" * 31, [])
    assert first == "😀" * 15
    assert unique_title(first, [first]) == "😀" * 13 + " (2)"


def test_a_year_has_a_recap_with_a_chart_of_its_months(export):
    workbook = export(year(infeasible_month=4))
    assert workbook.sheetnames[:2] == ["Recap", "Closing stock by month (t)"]
    assert len(workbook.sheetnames) == 2 + 12 + 11 + 1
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
    sheet = export([solve(replace(branch(), shortage=Shortage.PROPORTIONAL))])["Report"]
    found, (_, *breaks) = rows(sheet), sheet.row_breaks.brk
    assert breaks
    for page_break in breaks:
        (title,), header = found[page_break.id : page_break.id + 2]
        assert header[1] == {"Shipments": "Destination", "Fulfilment": "Demand"}[title.split()[0]]
    repeated = int(sheet.print_title_rows.split("$")[-1])
    assert repeated > breaks[-1].id
    assert found[repeated - 1][:2] == ["Warehouse", "Destination"]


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
