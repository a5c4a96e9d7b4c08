import shutil
import subprocess
from decimal import Decimal

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import Table

from core.job import UNWATCHED
from core.workbook.fill.cells import with_values
from core.workbook.fill.package import Package
from core.workbook.fill.results import Spot, new_results
from core.workbook.formats import load

WRITTEN = {Spot("Data's", 1, 2): Decimal("1.5"), Spot("Data's", 3, 2): Decimal(10)}
WORKED_OUT = {
    "SUM(C2:C4)": "11.5",
    "SUM(C:C)*2-1": "22",
    "SUMPRODUCT(B2:B4,C2:C4)": "43",
    'SUMPRODUCT((A2:A4="mabar")*B2:B4*C2:C4)': "43",
    'SUMIF(A2:A4,"Deli",C2:C4)+SUMIFS(C2:C4,A2:A4,A2)': "11.5",
    "SUMPRODUCT(Rute[Tarif],Rute[Ton])": "43",
    "SUM(Kirim)/COUNT(Kirim)": "5.75",
    "ROUND(-C2,0)+ROUNDUP(C4/3,1)+ROUNDDOWN(C2,0)": "2.4",
    "MAX(C2:C4)-MIN(C2:C4)+ABS(-C2)+AVERAGE(C2:C4)*10%": "10.575",
    'IF(AND(C2>1,OR(C3<>0,C4>=10)),"cukup","kurang")': "cukup",
    "IFERROR(C2/C3,7)": "7",
    "F1+1": "12.5",
}
LEFT_TO_EXCEL = [
    "VLOOKUP(A2,A2:C4,3,FALSE)",
    "C2/C3",
    'INDIRECT("C2")',
    "C2:C4*2",
    "A2+C2",
    "SUM(Rute[#All])",
]


@pytest.fixture
def results(tmp_path):
    def of(*formulas, is_input=lambda spot: False):
        book = openpyxl.Workbook()
        sheet = book.active
        sheet.title = "Data's"
        for row in (["Gudang", "Tarif", "Ton"], ["Mabar", 2], ["Deli", 3], ["Mabar", 4]):
            sheet.append(row)
        sheet.add_table(Table(displayName="Rute", ref="A1:C4"))
        book.defined_names["Kirim"] = DefinedName("Kirim", attr_text="'Data''s'!$C$2:$C$4")
        for row, formula in enumerate(formulas, start=1):
            sheet.cell(row, 6, f"={formula}" if isinstance(formula, str) else formula)
        book.calculation.fullCalcOnLoad = False
        book.save(path := tmp_path / "a.xlsx")
        package = Package(path.read_bytes())
        part = package.sheets["Data's"]
        package[part] = with_values(
            package[part], {(row, 5): Decimal(-1) for row in range(len(formulas))}, UNWATCHED
        )
        path.write_bytes(package.content(UNWATCHED))
        found = new_results(load(path, UNWATCHED).sheets, package.tables(), WRITTEN, (), is_input, UNWATCHED)
        return [found.get(Spot("Data's", row, 5), "kept") for row in range(len(formulas))]

    return of


def test_common_formulas_are_worked_out(results):
    assert [f"{n.normalize():f}" if isinstance(n, Decimal) else n for n in results(*WORKED_OUT)] == [
        *WORKED_OUT.values()
    ]


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is absent")
def test_libreoffice_agrees_with_those_figures(results, tmp_path):
    results(*WORKED_OUT)
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    for spot, value in WRITTEN.items():
        book.active.cell(spot.row + 1, spot.column + 1, value)
    book.save(tmp_path / "b.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run(
        ["soffice", profile, "--headless", "--convert-to", "csv", "b.xlsx"], cwd=tmp_path, check=True
    )
    shown = [line.split(",")[5] for line in (tmp_path / "b.csv").read_text().splitlines()]
    assert shown == [*WORKED_OUT.values()]


@pytest.mark.parametrize("formula", [*LEFT_TO_EXCEL, ArrayFormula("F1", "=SUM(C2:C4*B2:B4)"), "F2+C2"])
def test_what_is_not_sure_loses_its_result_with_all_that_it_feeds(results, formula):
    assert results(formula, "F1+1", "SUM(B2:B4)") == [None, None, "kept"]


def test_an_untraceable_figure_of_the_plan_keeps_its_result(results):
    assert results('INDIRECT("B2")', is_input=lambda spot: True) == ["kept"]


@pytest.mark.parametrize("prefix", ["", "x:"])
def test_cells_are_patched_however_the_sheet_is_written(prefix):
    def sheet(head, rows):
        columns = '<cols><col min="2" max="2" style="7"/></cols>'
        xml = f'<worksheet><dimension ref="{head}"/>{columns}<sheetData>{rows}</sheetData></worksheet>'
        return xml.replace("<", f"<{prefix}").replace(f"<{prefix}/", f"</{prefix}")

    before = (
        '<row r="2" spans="1:3"><c s="1" t="s"><v>0</v></c>'
        '<c r="C2" t="str"><f>B2</f><v>a</v></c></row><row/>'
    )
    after = (
        '<row r="1"><c r="A1"><v>1</v></c></row>'
        '<row r="2"><c s="1"></c><c r="B2" s="7"><v>2</v></c><c r="C2"><f>B2</f><v>2</v></c></row>'
        '<row><c r="A3"><v>3</v></c></row><row r="5"><c r="D5"><v>4</v></c></row>'
    )
    values = {(0, 0): 1, (1, 0): None, (1, 1): 2, (1, 2): 2, (2, 0): 3, (4, 3): 4}
    exact = {cell: value and Decimal(value) for cell, value in values.items()}
    assert with_values(sheet("A2:C3", before), exact, UNWATCHED) == sheet("A1:D5", after)
