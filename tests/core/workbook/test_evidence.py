"""What a sheet says besides its values: formulas, defined names, and the words of number formats."""

from zipfile import ZipFile

import numpy as np
import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

from core.job import UNWATCHED
from core.workbook.formats import load, xlsx_formulas
from core.workbook.formats.number_formats import shown_by
from core.workbook.formats.references import shifted
from core.workbook.grid import Kind
from tests.core.workbook.books import through_libreoffice, write
from tests.core.workbook.test_formats import rewritten

FORMULAS = {
    "D1": "SUM(A1:C1)",
    "D2": "SUM(A2:C2)",
    "D3": "SUM(A3:C3)",
    "A4": "SUMPRODUCT($A$1:$C$3,'Jum''at 2'!A1:C3)*1.5",
    "B4": 'IF(A1<2,"a;b ""[.A1]""",-(B$1+Tarif))',
    "C4": "ROUND(Data!$A2/3,2)",
}


@pytest.fixture(scope="module", params=["written", "xlsx", "ods", "xls"])
def sheets(request, tmp_path_factory):
    book = openpyxl.Workbook()
    data, other = book.active, book.create_sheet("Jum'at 2")
    data.title = "Data"
    for row in ([1, 2, 3], [4, 5, 6], [7, 8, 9]):
        data.append(row)
        other.append(row)
    for cell, formula in FORMULAS.items():
        data[cell] = f"={formula}"
    other["A5"], other["B5"] = ArrayFormula("A5:B5", "=A1:B1*2"), 4
    data["A1"].number_format = '0 "ton"'
    data["B1"].number_format = '"Rp"#,##0.00"/kg"'
    data["C1"].number_format = "0.0%"
    for cell in ("B2", "A3", "D3", "F9"):
        data[cell].font = Font(strike=True)
    data["C2"].font = Font(strike=False, bold=True)
    data["B2"].comment, data["H7"].comment = Comment("Jembatan  putus\nsejak Mei", "A"), Comment("é 米", "A")
    book.defined_names["Tarif"] = DefinedName("Tarif", attr_text="Data!$B$1")
    book.defined_names["solver_typ"] = DefinedName("solver_typ", attr_text="1")
    for name, meaning in {"solver_typ": "2", "solver_adj": "'Jum''at 2'!$A$1:$C$3"}.items():
        other.defined_names[name] = DefinedName(name, attr_text=meaning, hidden=True)
    path = tmp_path_factory.mktemp("evidence") / "book.xlsx"
    book.save(path)
    if request.param != "written":
        (path,) = through_libreoffice([path], path.parent, request.param)
    return load(path, UNWATCHED).sheets


def test_formulas_read_as_in_excel(sheets):
    data, other = sheets
    found = {data.place(*at).address: data.formula(*at) for at in np.ndindex(data.kinds.shape)}
    assert {cell: formula for cell, formula in found.items() if formula} == FORMULAS
    assert [other.formula(3, column) for column in range(3)] == ["A1:B1*2", "A1:B1*2", ""]


def test_a_sheets_own_names_come_before_the_workbooks(sheets):
    data, other = sheets
    assert data.names == {"tarif": "Data!$B$1", "solver_typ": "1"}
    assert other.names == {"tarif": "Data!$B$1", "solver_typ": "2", "solver_adj": "'Jum''at 2'!$A$1:$C$3"}


def test_struck_cells_and_comments(sheets):
    data, other = sheets
    assert [data.place(*at).address for at in np.argwhere(data.struck)] == ["B2", "A3", "D3"]
    assert data.comments == {(1, 1): "Jembatan putus sejak Mei", (6, 7): "é 米"} and data.text(1, 1) == "5"
    assert (other.struck, other.comments) == (None, {})


def test_a_thread_replaces_its_stand_in_note(tmp_path):
    def annotate(book):
        book.active["A1"].comment = Comment("[Threaded comment] Your version of Excel allows…", "A")

    path = write(tmp_path / "a.xlsx", [[1]], annotate)
    link = '<Relationship Id="t" Type="a/threadedComment" Target="../thread.xml"/></Relationships>'
    rewritten(path, lambda xml: xml.replace("</Relationships>", link), "xl/worksheets/_rels/sheet1.xml.rels")
    replies = "".join(
        f'<threadedComment ref="A1"><text>{text}</text></threadedComment>' for text in ("Tutup?", "Ya")
    )
    with ZipFile(path, "a") as archive:
        archive.writestr("xl/thread.xml", f"<ThreadedComments>{replies}</ThreadedComments>")
    assert load(path, UNWATCHED).sheets[0].comments == {(0, 0): "Tutup? Ya"}
    rewritten(path, lambda xml: xml[:30], "xl/thread.xml")
    assert load(path, UNWATCHED).sheets[0].text(0, 0) == "1"


def test_words_of_number_formats(sheets):
    data, other = sheets
    assert [data.format_words(0, column) for column in range(4)][:3] == ["ton", "Rp /kg", ""]
    lines = np.arange(3)
    assert data.format_words_in(lines[:, None], lines) == {"ton", "Rp /kg"}
    assert data.format_words_in(lines[1:, None], lines) == other.format_words_in(lines, lines) == set()


@pytest.mark.parametrize(
    ("code", "kind", "words"),
    [
        (r"#,##0\ \k\g", Kind.NUMBER, "kg"),
        ('General" ton"', Kind.NUMBER, "ton"),
        ('0" terpakai"', Kind.NUMBER, "terpakai"),
        ('_-[$Rp-421]* #,##0_-;\\-[$Rp-421]* #,##0_-;_-[$Rp-421]* "-"_-', Kind.RUPIAH, "Rp"),
        ('Rp#,##0" per 50 kg"', Kind.RUPIAH, "Rp per 50 kg"),
        ('[Red]#,##0.00_);(0);"nihil"', Kind.NUMBER, ""),
        ("0.00E+00", Kind.NUMBER, ""),
        ("[$-421]mmmm yyyy", Kind.DATE, ""),
    ],
)
def test_format_codes(code, kind, words):
    assert shown_by(164, {164: code}) == (kind, words)


def test_a_copied_formula_moves_only_its_relative_references():
    formula = "LOG10(A1)+$A1+A$1+SUM(B:$C,2:3)+'A1'!Z9+Q1!A1+T[A1]+\"A1\"+1E5+x_A1"
    moved = "LOG10(B3)+$A3+B$1+SUM(C:$C,4:5)+'A1'!AA11+Q1!B3+T[A1]+\"A1\"+1E5+x_A1"
    assert shifted(formula, 2, 1) == moved


@pytest.mark.parametrize("comment", ["", "<!-- read by the parser -->"])
def test_shared_formulas_and_the_limit(tmp_path, monkeypatch, comment):
    rows = (
        '<row r="1"><c r="B1"><f t="shared" ref="B1:C2" si="0">A1&lt;$A$1</f><v>1</v></c></row>'
        '<row r="2"><c r="B2"><f t="shared" si="0"/><v>2</v></c>'
        '<c r="C2"><f t="shared" si="0"/><v>3</v></c></row>'
    )
    xml = f"<worksheet>{comment}<sheetData>{rows}</sheetData></worksheet>"
    path = rewritten(write(tmp_path / "a.xlsx", {"Data": [[1]]}), lambda _: xml)
    (sheet,) = load(path, UNWATCHED).sheets
    assert [sheet.formula(*at) for at in np.ndindex(2, 2)] == ["A1<$A$1", "", "A2<$A$1", "B2<$A$1"]
    monkeypatch.setattr(xlsx_formulas, "MOST_FORMULAS", 0)
    (sheet,) = load(path, UNWATCHED).sheets
    assert sheet.formulas[1, 1] and sheet.formula(1, 1) == ""
