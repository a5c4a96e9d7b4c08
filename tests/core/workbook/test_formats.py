"""Every kind of file, whole or broken."""

import csv
import io
import random
import re
import subprocess
import sys
import tracemalloc
import zipfile
from datetime import date

import numpy as np
import pytest
import xlwt

from core.job import UNWATCHED, Cancelled, Job
from core.workbook import Refusal, read_files
from core.workbook.formats import load, xlsx_sheet
from core.workbook.grid import Kind
from tests.core.workbook.books import (
    OFFICE,
    changed,
    demand_list,
    is_published,
    route_list,
    said,
    stock_list,
    tableau,
    through_libreoffice,
    write,
)


def refused(*paths):
    with pytest.raises(Refusal) as caught:
        read_files(paths)
    return said(caught.value.faults)


def write_text(path, rows, encoding="utf-8", comma=False, **dialect):
    text = io.StringIO()
    spelt = (
        [str(cell).replace(".", ",") if comma and isinstance(cell, float) else cell for cell in row]
        for row in rows
    )
    csv.writer(text, **dialect).writerows(spelt)
    path.write_bytes(text.getvalue().encode(encoding))
    return path


def write_xls(path, rows, adjust=lambda sheet: None):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data", cell_overwrite_ok=True)
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    adjust(sheet)
    book.save(str(path))
    return path


def ods_element(tag, content="", **attributes):
    written = "".join(
        f' {name.replace("_", ":", 1).replace("_", "-")}="{value}"' for name, value in attributes.items()
    )
    return f"<table:table-{tag}{written}>{content}</table:table-{tag}>"


def ods_cell(value, **attributes):
    if isinstance(value, str):
        text = ods_element("cell", f"<text:p>{value}</text:p>", office_value_type="string", **attributes)
        return value if value.startswith("<") else text
    stored = {} if value is None else {"office_value_type": "float", "office_value": value}
    return ods_element("cell", **stored, **attributes)


def write_ods(path, rows, after="", manifest=""):
    body = "".join(ods_element("row", "".join(map(ods_cell, row))) for row in rows)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("META-INF/manifest.xml", f"<manifest>{manifest}</manifest>")
        archive.writestr("content.xml", f'<table:table table:name="Data">{body}{after}</table:table>')
    return path


def rewritten(path, change, part="xl/worksheets/sheet1.xml"):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts[part] = change(parts[part].decode()).encode()
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return path


def peak_megabytes(action):
    tracemalloc.start()
    try:
        return action(), tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize(
    ("separator", "comma"), [(",", False), (",", True), (";", True), ("\t", True), ("|", False)]
)
def test_text_files(tmp_path, encoding, separator, comma):
    rows = [["Biaya, persediaan; dan permintaan"], [], *changed(tableau(), {(2, 0): "Café – Mabar, Medan"})]
    (plan,) = read_files(
        [write_text(tmp_path / "a.csv", rows, encoding, comma, delimiter=separator)]
    ).book.plans
    assert is_published(plan) and plan.warehouses[1].name == "Café – Mabar, Medan"


def test_three_files_in_any_format_form_one_plan(tmp_path):
    paths = (
        write_text(tmp_path / "a.csv", route_list()),
        write_xls(tmp_path / "b.xls", demand_list()),
        write_ods(tmp_path / "c.ods", stock_list()),
    )
    assert is_published(*read_files(paths).book.plans)


def test_a_comma_that_splits_a_number_is_not_misread(tmp_path):
    paths = [
        write_text(tmp_path / f"{at}.csv", rows)
        for at, rows in enumerate([stock_list(), demand_list(), route_list()])
    ]
    paths[0].write_text(paths[0].read_text().replace("19197", "19,197"))
    assert "0.csv, cell C3: This row has more fields" in refused(*paths)


def test_an_unclosed_quote_does_not_swallow_rows(tmp_path):
    path = write_text(tmp_path / "a.csv", stock_list() + demand_list() + route_list())
    path.write_text(path.read_text().replace("Pulo Brayan Darat II,Sarudik", '"Pulo Brayan Darat II,Sarudik'))
    assert "damaged" in refused(path)


def test_the_content_decides_the_format(tmp_path):
    for path in (
        write(tmp_path / "a.csv", tableau()),
        write(tmp_path / "b.xlsm", tableau()),
        write_text(tmp_path / "c.xls", tableau(), delimiter="\t"),
    ):
        assert is_published(*read_files([path]).book.plans)


def test_xls_errors_and_uncalculated_formulas(tmp_path):
    def spoil(sheet):
        sheet.row(1).set_cell_error(2, "#DIV/0!")
        sheet.write(2, 3, xlwt.Formula("1+1"))
        sheet.write(3, 1, date(2023, 1, 1), xlwt.easyxf(num_format_str="dd/mm/yyyy"))

    faults = refused(write_xls(tmp_path / "a.xls", tableau(), spoil))
    assert (
        "C2: The cell holds the error #DIV/0!" in faults
        and "D3: The formula" in faults
        and "B4: 2023-01-01 is a date" in faults
    )


def test_ods_errors_and_uncalculated_formulas(tmp_path):
    error = ods_cell("#DIV/0!", table_formula="of:=1/0", office_string_value="")
    faults = refused(
        write_ods(
            tmp_path / "a.ods",
            changed(tableau(), {(1, 2): error, (2, 3): ods_cell(None, table_formula="of:=1")}),
        )
    )
    assert "C2: The cell holds the error #DIV/0!" in faults and "D3: The formula" in faults


def test_formulas_that_were_only_stored_as_zero_are_uncalculated(tmp_path):
    path = write(tmp_path / "a.xlsx", changed(tableau(), {(1, 1): "=200+14"}))
    assert "B2: The formula" in refused(
        rewritten(path, lambda xml: re.sub(r"<v ?/>|<v></v>", "<v>0</v>", xml))
    )
    assert is_published(
        *read_files([rewritten(path, lambda xml: xml.replace("<v>0</v>", "<v>214</v>"))]).book.plans
    )


def test_a_far_cell_costs_nothing(tmp_path):
    far_row = ods_element("row", table_number_rows_repeated=1_048_000)
    far_row += ods_element("row", ods_cell(None, table_number_columns_repeated=16_000) + ods_cell(1))
    for path in (
        write(tmp_path / "a.xlsx", tableau(), lambda book: book.active.cell(1_048_576, 16_384, "x")),
        write_xls(tmp_path / "a.xls", tableau(), lambda sheet: sheet.write(65_535, 255, 1)),
        write_ods(tmp_path / "a.ods", tableau(), far_row),
    ):
        reading, peak = peak_megabytes(lambda path=path: read_files([path]))
        assert is_published(*reading.book.plans) and peak < 60


OTHER_SPELLINGS = {
    "indented": lambda xml: xml.replace("><", ">\n <"),
    "prefixed": lambda xml: re.sub(r"<(/?)(\w)", r"<\1x:\2", xml).replace("xmlns=", "xmlns:x="),
    "no addresses": lambda xml: re.sub(r' r="\w+"', "", xml),
    "attributes in another order": lambda xml: re.sub(r'<c (r="\w+") (t="\w+")', r"<c \2 \1", xml),
    "a wrong size": lambda xml: re.sub(r'dimension ref="[^"]*"', 'dimension ref="A1:B2"', xml),
    "a cell in a comment": lambda xml: xml.replace(
        "</sheetData>", '<!--<row><c r="B2"><v>9</v></c></row>--></sheetData>'
    ),
    "long numbers": lambda xml: xml.replace("247.4<", "247.40000000000001<").replace(">7500<", ">7.5E3<"),
}


@pytest.mark.parametrize("name", OTHER_SPELLINGS)
def test_xlsx_as_other_programs_write_it(tmp_path, name):
    assert is_published(
        *read_files([rewritten(write(tmp_path / "a.xlsx", tableau()), OTHER_SPELLINGS[name])]).book.plans
    )


def test_the_fast_path_agrees_with_the_xml_parser(tmp_path, monkeypatch):
    chance = random.Random(3)
    cells = [
        None,
        0,
        7,
        -2.5,
        1e-7,
        123456789012345,
        0.1 + 0.2,
        "a & <b>",
        " x ",
        "_x000B_",
        "é",
        "#N/A",
        "=1",
        True,
        date(2023, 5, 1),
    ]
    rows = [
        [chance.choice([*cells, round(chance.random() * 1e4, chance.randrange(12))]) for _ in range(40)]
        for _ in range(60)
    ]
    path = write(tmp_path / "a.xlsx", rows)
    monkeypatch.setattr(xlsx_sheet, "_BYTES_PER_CHUNK", 5000)
    (fast,) = load(path, UNWATCHED).sheets
    monkeypatch.setattr(xlsx_sheet, "lift_ordinary_cells", lambda rows, *_: rows)
    (slow,) = load(path, UNWATCHED).sheets
    assert np.array_equal(fast.kinds, slow.kinds) and np.array_equal(fast.formulas, slow.formulas)
    assert np.array_equal(*(np.where(sheet.kinds < Kind.TEXT, sheet.values, 0) for sheet in (fast, slow)))
    assert all(fast.text(*at) == slow.text(*at) for at in np.ndindex(fast.kinds.shape))


def test_files_that_cannot_be_opened_are_refused_by_name(tmp_path):
    whole = write(tmp_path / "whole.xlsx", tableau()).read_bytes()
    old = write_xls(tmp_path / "whole.xls", tableau()).read_bytes()
    name = "Workbook".encode("utf-16-le").ljust(32, b"\0")
    contents = {
        "empty.xlsx": (b"", "empty"),
        "cut.xlsx": (whole[: len(whole) // 2], "damaged"),
        "cut.xls": (old[: len(old) // 2], "damaged"),
        "noise.xlsx": (random.Random(4).randbytes(5000), "damaged"),
        "locked.xlsx": (old.replace(name, "EncryptedPackage".encode("utf-16-le")), "password"),
        "locked.xls": (old.replace(b"\xe1\x00\x02\x00\xb0\x04", b"\x2f\x00\x02\x00\x01\x00"), "password"),
        "locked.ods": (
            write_ods(tmp_path / "a.ods", [], manifest="<encryption-data/>").read_bytes(),
            "password",
        ),
        "page.xls": (b"<html><table><tr><td>1", "damaged"),
        "entities.xlsx": (
            rewritten(
                tmp_path / "whole.xlsx", lambda xml: '<!DOCTYPE a [<!ENTITY b "c">]>' + xml
            ).read_bytes(),
            "damaged",
        ),
    }
    for file, (data, reason) in contents.items():
        (tmp_path / file).write_bytes(data)
        assert re.match(f"{file}: .*{reason}", refused(tmp_path / file))
    assert "cannot be found" in refused(tmp_path / "absent.xlsx") and "not a workbook" in refused(tmp_path)


def test_over_a_gigabyte_is_refused_unread(tmp_path):
    path = write(tmp_path / "bomb.xlsx", tableau())
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("xl/media/a.bin", "a")
        archive.getinfo("xl/media/a.bin").file_size = 1 << 30
    assert "bomb.xlsx: The file is too large" in refused(path)


def test_too_many_routes_are_refused_before_they_take_memory(tmp_path):
    count = 5001
    sparse = [["Gudang", *(f"T{at}" for at in range(count)), "Stok"], *([f"G{at}", 1] for at in range(count))]
    lists = [
        ["Gudang", "Tujuan", "Biaya", "Stok", "Permintaan"],
        *([f"G{at}", f"T{(at + step) % count}", 1, 1, 1] for at in range(count) for step in (0, 1)),
    ]
    repeated = ods_element(
        "row", ods_cell(1, table_number_columns_repeated=9000), table_number_rows_repeated=9000
    )
    for path in (
        write_text(tmp_path / "a.csv", [*sparse, ["Permintaan", 1]]),
        write_text(tmp_path / "b.csv", lists),
        write_ods(tmp_path / "c.ods", [], repeated),
    ):
        faults, peak = peak_megabytes(lambda path=path: refused(path))
        assert f"“{path.name}” is too large" in faults and peak < 60


def test_any_damage_ends_in_a_plan_or_a_refusal(tmp_path):
    chance = random.Random(5)
    for source in (
        OFFICE / "tables.xlsx",
        OFFICE / "tableau-semicolons.csv",
        write_xls(tmp_path / "a.xls", tableau()),
    ):
        for _ in range(60):
            data = bytearray(source.read_bytes())
            for _ in range(3):
                data[chance.randrange(len(data))] = chance.randrange(256)
            (path := tmp_path / f"damaged{source.suffix}").write_bytes(data)
            try:
                assert read_files([path]).book.plans
            except Refusal as refusal:
                assert refusal.faults


def test_reading_can_be_cancelled():
    job = Job()
    job.cancel()
    with pytest.raises(Cancelled):
        read_files([OFFICE / "tables.xlsx"], job=job)


def test_reading_an_xlsx_loads_no_heavy_library():
    script = "import sys; from core.workbook import read_files; read_files(sys.argv[1:]);"
    script += "print(*{'openpyxl', 'pandas', 'python_calamine'} & set(sys.modules))"
    run = subprocess.run(
        [sys.executable, "-c", script, OFFICE / "tables.xlsx"],
        capture_output=True,
        text=True,
        check=True,
        cwd=OFFICE.parents[2],
    )
    assert run.stdout.strip() == ""


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_files_saved_again_by_libreoffice(tmp_path, suffix):
    names = ["tables-typed-indonesian", "rule-route-limits", "year-month-columns"]
    *same, broken = through_libreoffice(
        [OFFICE / f"{name}.xlsx" for name in (*names, "refuse-error-cell")], tmp_path, suffix
    )
    for name, path in zip(names, same, strict=True):
        assert read_files([path]).book == read_files([OFFICE / f"{name}.xlsx"]).book
    assert "D9" in refused(broken)
