"""What other programs export: web pages and XML named .xls, and cells as their libraries write them."""

import quopri

import numpy as np
import pytest

from core.job import UNWATCHED
from core.workbook import Refusal, read_files
from core.workbook.formats import load
from core.workbook.grid import Kind
from tests.core.workbook.books import (
    demand_list,
    is_published,
    route_list,
    stock_list,
    tableau,
    through_libreoffice,
    write,
)
from tests.core.workbook.test_formats import rewritten

LISTS = stock_list(), demand_list(), route_list()


def cells_of(path):
    return [
        {sheet.place(*at).address: sheet.text(*at) for at in np.argwhere(sheet.kinds).tolist()}
        for sheet in load(path, UNWATCHED).sheets
    ]


def as_xls(folder, text, encoding="utf-8"):
    (folder / "export.xls").write_bytes(text.encode(encoding))
    return folder / "export.xls"


def html_table(rows, closed=True):
    cell, line = ("<td class='a>b'>{}</td>", "<tr>{}</tr>\n") if closed else ("<TD>{}", "<TR>{}")
    body = "".join(line.format("".join(cell.format(value) for value in row)) for row in rows)
    return f"<table border=1>{body}</table>"


def xml_sheet(name, rows):
    cell = '<Cell><Data ss:Type="{}">{}</Data></Cell>'.format
    body = "".join(
        f"<Row>{''.join(cell('String' if isinstance(v, str) else 'Number', v) for v in row)}</Row>"
        for row in rows
    )
    return f'<Worksheet ss:Name="{name}"><Table>{body}</Table></Worksheet>'


def mhtml(*pages):
    head = "--b\nContent-Transfer-Encoding: quoted-printable\nContent-Type: text/html; charset=us-ascii\n\n"
    parts = "".join(f"{head}{quopri.encodestring(page.encode()).decode()}\n" for page in pages)
    return f'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="b"\n\n{parts}--b--\n'


EXPORTS = {
    "a bare table": html_table(tableau()),
    "a page": "<!DOCTYPE html><title>9</title><script>if (a<b) x='<td>5'</script><h1>Rencana</h1>"
    + "<br>".join(map(html_table, LISTS)),
    "unclosed tags": "<html>" + html_table(tableau(), closed=False),
    "a table for layout": f"Laporan<table><tr><td>{html_table(tableau())}</td></tr></table>",
    "mhtml": mhtml(*map(html_table, LISTS)),
    "xml": f'\n<?xml version="1.0"?><Workbook xmlns="x">{"".join(map(xml_sheet, "ABC", LISTS))}</Workbook>',
}


@pytest.mark.parametrize("name", EXPORTS)
def test_tables_under_an_xls_name(tmp_path, name):
    assert is_published(*read_files([as_xls(tmp_path, EXPORTS[name])]).book.plans)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_the_cells_of_a_web_page(tmp_path, encoding):
    page = """<meta charset=utf-8><table><caption>Tarif</caption>
        <tr><th rowspan=2>Café &amp;<br>Co<th colspan="2">a < b<td>&nbsp;<td>7.500
        <tr><td x:num="247.45">247,5<td sdval=0.9>90%<!-- <td>1 -->
        <td x:num=45292>Jan-24<td><b>1</b>2</table>"""
    assert cells_of(as_xls(tmp_path, page, encoding)) == [
        {"A1": "Tarif", "A2": "Café & Co", "B2": "a < b", "E2": "7.500"}
        | {"B3": "247.45", "C3": "90%", "D3": "Jan-24", "E3": "12"}
    ]


def test_a_struck_figure_on_a_web_page(tmp_path):
    page = "<table><td>1<td><del>214</del> 220<td style='text-decoration: line-through'>3</table>"
    assert load(as_xls(tmp_path, page), UNWATCHED).sheets[0].struck.tolist() == [[False, True, True]]


def test_the_cells_of_an_xml_spreadsheet(tmp_path):
    xml = """<Workbook><Styles><Style ss:ID="t"><NumberFormat ss:Format="0 &quot;ton&quot;"/></Style></Styles>
        <Worksheet ss:Name="A"><Names><NamedRange ss:Name="Solver_adj" ss:RefersTo="=A!R3C2:R3C4"/></Names>
        <Table><Row ss:Index="3"><Cell ss:Index="2" ss:MergeAcross="1" ss:StyleID="t">
        <Data ss:Type="Number">5</Data>
        <Comment><Data>9</Data></Comment></Cell><Cell ss:Formula="=RC[-2]*R1C"/>
        </Row></Table></Worksheet></Workbook>"""
    (sheet,) = load(path := as_xls(tmp_path, xml), UNWATCHED).sheets
    assert cells_of(path) == [{"B3": "5", "D3": ""}] and sheet.kinds[0, 1] == Kind.UNCALCULATED
    assert (sheet.format_words(0, 0), sheet.formula(0, 1)) == ("ton", "B3*D$1")
    assert sheet.names == {"solver_adj": "A!$B$3:$D$3"}


@pytest.mark.parametrize(
    "page", ["<html><p>Sesi habis</p>", "<?xml version='1.0'?><a/>", "<html" + "<a " * 99_999]
)
def test_markup_with_no_table_is_refused(tmp_path, page):
    with pytest.raises(Refusal, match="not a workbook"):
        load(as_xls(tmp_path, page), UNWATCHED)


def xlsx_row(folder, cells, recalculate):
    path = write(
        folder / "a.xlsx", [[1]], lambda book: setattr(book.calculation, "fullCalcOnLoad", recalculate)
    )
    row = "".join(f'<c r="{letter}1"{cell}</c>' for letter, cell in zip("ABC", cells, strict=False))
    rewritten(path, lambda _: f'<worksheet><sheetData><row r="1">{row}</row></sheetData></worksheet>')
    return load(path, UNWATCHED).sheets[0]


@pytest.mark.parametrize(
    ("cells", "recalculate", "kind"),
    [
        ([' t="str"><f>5+5</f>'], False, Kind.UNCALCULATED),
        ([' t="str"><f>5+5</f><v>0</v>'], False, Kind.UNCALCULATED),
        ([' t="str"><f>5+5</f><v></v>'], True, Kind.UNCALCULATED),
        (["><f>5+5</f><v>0</v>"], True, Kind.UNCALCULATED),
        (["><f>5-5</f><v>0</v>"], False, Kind.NUMBER),
        ([' t="str"><f>""</f><v></v>'], False, Kind.BLANK),
        ([' t="str"><f>""</f><v/>', "><f>1</f><v>1</v>"], True, Kind.BLANK),
        ([' t="str"><f>"0"</f><v>0</v>', ' t="str"><f>"a"</f><v>a</v>'], True, Kind.TEXT),
    ],
)
def test_a_placeholder_is_not_a_result(tmp_path, cells, recalculate, kind):
    assert xlsx_row(tmp_path, cells, recalculate).kinds[0, 0] == kind


@pytest.mark.parametrize(
    "cell",
    [
        ' t="inlineStr"><v>10</v><is><t>10</t></is>',
        ' t="inlineStr"><is><t>10</t></is><v>3</v>',
        ' t="inlineStr"><is><r><t>1</t></r><r><t>0</t></r><rPh><t>x</t></rPh></is>',
        ' t="inlineStr"><v>10</v>',
        ' t="n"><v>10</v><is><t>10</t></is>',
        "><is><t>10</t></is>",
    ],
)
def test_an_inline_text_is_read_once(tmp_path, cell):
    assert xlsx_row(tmp_path, [cell], False).text(0, 0) == "10"


def test_calculated_empty_text_in_an_xls_is_blank(tmp_path):
    paths = through_libreoffice([write(tmp_path / "a.xlsx", [[1, '=IF(A1>0,"",5)']])], tmp_path, "xls")
    assert load(paths[0], UNWATCHED).sheets[0].kinds.tolist() == [[Kind.NUMBER, Kind.BLANK]]


@pytest.mark.parametrize("end", ["", "\r\n", "\n\n"])
def test_the_last_cell_of_a_csv_may_have_two_lines(tmp_path, end):
    (path := tmp_path / "a.csv").write_text(f'a,1\nb,2,"tol\nlalu, malam"{end}', newline="")
    assert cells_of(path)[0]["C2"] == "tol\nlalu, malam"
    path.write_text(f'a,1\nb,2,"tol\nc,3{end}', newline="")
    with pytest.raises(Refusal, match="damaged"):
        cells_of(path)
