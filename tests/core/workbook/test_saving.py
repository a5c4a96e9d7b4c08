import errno
import os
import random
import subprocess
import sys
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from zipfile import ZipFile

import openpyxl
import pytest
from openpyxl.comments import Comment

from core.export import export_book
from core.job import Cancelled, Job
from core.plan import Book, Destination, Limit, Plan, Shortage, Warehouse
from core.report import ReportOptions
from core.solver import solve_book
from core.tariffs import Tariffs
from core.units import Mass, Units
from core.workbook import Refusal, SaveError, read_files, replacing, save_book, stamp_of, write_template
from core.workbook.saved import tables
from core.workbook.sheet_writer import SheetWriter, unique_title
from resources import resource
from tests.core.workbook.books import (
    DEMAND,
    OFFICE,
    ROUTES,
    STOCK,
    D,
    W,
    is_published,
    said,
    through_libreoffice,
)
from tests.core.workbook.test_formats import rewritten
from tests.published import PUBLISHED
from tools.make_samples import make_samples

NAMES = [
    "=1+1",
    "<b>x</b>",
    "NA",
    "Total",
    "Dummy",
    "12",
    "1.500",
    "-",
    "#N/A",
    "Gudang",
    "Permintaan",
    "Mei",
    "mei",
    "a\x00b\x0b\r\nc",
    " a ",
    "_x0041_",
    "a & 'b\"",
    "é米🌾",
    "\uffff",
    "Darat I",
    "Darat II",
    "",
    " ",
]

VERSION_1 = Book(
    (
        replace(
            PUBLISHED,
            name="Januari 2023",
            warehouses=(Warehouse("=1+1", Decimal("7500.25"), Decimal(500)), *PUBLISHED.warehouses[1:]),
            destinations=(*PUBLISHED.destinations[:6], Destination("Total", Decimal(6000), Decimal("99.5"))),
            tariffs=PUBLISHED.tariffs.changed({(1, 1): None, (2, 2): Decimal("1234567890123.456789")}),
            limits={
                (0, 4): Limit(maximum=Decimal(0)),
                (1, 2): Limit(Decimal(100)),
                (3, 3): Limit(Decimal(5), Decimal(5)),
            },
            actual={(0, 0): Decimal(1903)},
            shortage=Shortage.PROPORTIONAL,
            min_service=Decimal(80),
            preferred=((2, 5), (0, 0)),
        ),
        replace(PUBLISHED, name="Februari 2023", maximize=True, units=Units(Mass.KG, Mass.KG, "Rp")),
    ),
    carry_over=True,
)


def random_book(chance):
    def amount(most=25):
        return Decimal(chance.randrange(10 ** chance.choice([1, 3, 6, most]))).scaleb(
            -chance.choice([0, 0, 1, 3, 6])
        )

    def plan():
        rows, columns = chance.randint(1, 4), chance.randint(1, 4)
        cells = [(row, column) for row in range(rows) for column in range(columns)]

        def some():
            return chance.sample(cells, chance.randint(0, min(3, len(cells))))

        return Plan(
            chance.choice(NAMES),
            tuple(
                Warehouse(chance.choice(NAMES), amount(), amount() * chance.randrange(2)) for _ in range(rows)
            ),
            tuple(
                Destination(chance.choice(NAMES), amount(), Decimal(chance.choice(["0", "0.5", "1", "100"])))
                for _ in range(columns)
            ),
            Tariffs.from_rows(
                [
                    [chance.choice([None, amount(), amount(), -amount()]) for _ in range(columns)]
                    for _ in range(rows)
                ]
            ),
            chance.choice(
                [
                    PUBLISHED.units,
                    Units(
                        chance.choice([None, *Mass]),
                        chance.choice([None, *Mass]),
                        chance.choice(["", "Rp", "$", "RM"]),
                    ),
                ]
            ),
            {
                cell: Limit(
                    least := amount() * chance.randrange(2), chance.choice([None, least, least + amount(6)])
                )
                for cell in some()
            },
            {cell: amount() for cell in some()},
            chance.random() < 0.5,
            chance.choice(list(Shortage)),
            Decimal(chance.choice(["0", "0.5", "90"])),
            tuple(some()),
        )

    return Book(tuple(plan() for _ in range(chance.randint(1, 3))), chance.random() < 0.5)


def add_result(workbook):
    writer = SheetWriter(workbook, "Biaya", [20, 20])
    for row in (["Gudang", "Persediaan"], ["Mabar", "5"]):
        writer.append(map(writer.text, row))


def saved(folder, book=None, language="id", **options):
    save_book(book or Book((PUBLISHED,)), folder / "plan.xlsx", language, **options)
    return folder / "plan.xlsx"


def edited(path, change):
    workbook = openpyxl.load_workbook(path)
    change(workbook)
    workbook.save(path)
    return read_files([path])


@pytest.mark.parametrize("seed", range(60))
def test_what_is_saved_opens_as_an_equal_book(tmp_path, monkeypatch, seed):
    chance = random.Random(seed)
    if seed % 2:
        monkeypatch.setattr(tables, "LONGEST_ROUTE_LIST", 0)
    if seed % 4 == 3:
        monkeypatch.setattr(tables, "_SHEET_COLUMNS", 3)
    book, path = random_book(chance), tmp_path / "plan.xlsx"
    stamp = save_book(book, path, chance.choice(["id", "en"]), add_results=chance.choice([None, add_result]))
    reading = read_files([path])
    assert reading.book == book
    assert (said(reading.notices + reading.faults), reading.can_overwrite, reading.stamp) == ("", True, stamp)


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_saved_again_by_libreoffice(tmp_path, suffix):
    names = [name for name in NAMES if name.isprintable()] + ["a\x0bb", "a\nb"]
    plan = Plan(
        "12",
        tuple(Warehouse(name, Decimal(1)) for name in names),
        (Destination("x", Decimal(1)),),
        Tariffs.from_rows([[1]] * len(names)),
    )
    if suffix == "ods":  # The format has no place for control characters.
        plan = replace(
            plan, warehouses=tuple(replace(w, name=w.name.replace("\x0b", "")) for w in plan.warehouses)
        )
    book = replace(VERSION_1, plans=(*VERSION_1.plans, plan))
    (again,) = through_libreoffice([saved(tmp_path, book, add_results=add_result)], tmp_path, suffix)
    reading = read_files([again])
    assert reading.book == book and reading.can_overwrite == (suffix == "xlsx")


def test_a_year_with_its_chart_can_be_saved_over_after_libreoffice(tmp_path):
    book, path = read_files([resource("sample-year.xlsx")]).book, tmp_path / "year.xlsx"
    export_book(book, solve_book(book), path, ReportOptions())
    (again,) = through_libreoffice([path], tmp_path, "xlsx")
    assert "xl/charts/chart1.xml" in ZipFile(again).namelist() and read_files([again]).can_overwrite
    note = "<xdr:oneCellAnchor><xdr:sp/></xdr:oneCellAnchor></xdr:wsDr>"
    rewritten(again, lambda xml: xml.replace("</xdr:wsDr>", note), "xl/drawings/drawing1.xml")
    assert not read_files([again]).can_overwrite


def test_format_version_1_still_opens():
    assert read_files([OFFICE.parent / "format-version-1.xlsx"]).book == VERSION_1


def test_a_newer_format_is_refused(tmp_path):
    with pytest.raises(Refusal, match="Install a newer Salur") as caught:
        edited(saved(tmp_path), lambda book: book["Pengaturan"].cell(4, 2, 3))
    assert not caught.value.can_ask


def test_figures_edited_in_a_spreadsheet_are_read(tmp_path):
    def change(book):
        book["Persediaan"]["C5"], book["Biaya"]["D5"], book["Biaya"]["F6"] = 8000, "tutup", 70
        book["Biaya"]["D4"], book["Pengaturan"]["C8"] = "Biaya transportasi (Rp/ton)", "Maximise"
        book["Permintaan"].insert_rows(12)
        book["Permintaan"]["B12"], book["Permintaan"]["C12"] = "Sibolga", 5
        book["Biaya"].append([None, "Mabar", "Sibolga", 300])

    reading = edited(saved(tmp_path), change)
    (plan,) = reading.book.plans
    assert (plan.warehouses[0].stock, plan.tariffs[0, 0], plan.tariffs[1, 7]) == (8000, None, 300)
    assert (
        plan.limits == {(0, 1): Limit(maximum=Decimal(70))}
        and plan.maximize
        and plan.units.tariff_per is Mass.TON
    )
    assert reading.can_overwrite


LOSSES = {
    "a note": lambda book: book["Biaya"].cell(2, 9, "cek lagi"),
    "a column": lambda book: book["Persediaan"].cell(5, 5, 17),
    "a note among the numbers": lambda book: book["Persediaan"].cell(5, 1, "cek"),
    "a note by the total": lambda book: book["Persediaan"].cell(9, 4, "cek"),
    "a title": lambda book: book["Biaya"].cell(1, 1, "Kanwil Sumut"),
    "a formula": lambda book: book["Biaya"].cell(5, 1, "=ROW()"),
    "a comment": lambda book: setattr(book["Biaya"]["D5"], "comment", Comment("naik", "Siti")),
    "a link": lambda book: setattr(book["Biaya"]["B5"], "hyperlink", "#Persediaan!A1"),
    "a sheet": lambda book: book.create_sheet("Catatan").append(["halo"]),
    "a setting": lambda book: book["Pengaturan"].cell(20, 1, "halo"),
    "an edited result": lambda book: book["Biaya (2)"].cell(2, 2, "6"),
    "more decimals than are kept": lambda book: book["Biaya"].cell(5, 4, 214.00000012),
    "a renamed table": lambda book: setattr(book["Persediaan"], "title", "Stok gudang"),
}


@pytest.mark.parametrize("name", LOSSES)
def test_a_file_is_not_overwritten_if_anything_would_be_lost(tmp_path, name):
    assert edited(saved(tmp_path, add_results=add_result), lambda book: None).can_overwrite
    reading = edited(tmp_path / "plan.xlsx", LOSSES[name])
    assert reading.book.plans == (PUBLISHED,) and not reading.can_overwrite


def test_a_faulty_month_of_a_saved_book_keeps_the_file_safe(tmp_path):
    reading = edited(saved(tmp_path, VERSION_1), lambda book: book["Persediaan"].cell(5, 4, "habis"))
    assert reading.book.plans == VERSION_1.plans[1:]
    assert reading.faulty_plans == ("Januari 2023",) and not reading.can_overwrite


def test_the_sheets_are_ready_to_read_and_print(tmp_path):
    book = openpyxl.load_workbook(saved(tmp_path, VERSION_1), data_only=True)
    sheet = book["Persediaan"]
    assert book.sheetnames == ["Persediaan", "Permintaan", "Biaya", "Pengaturan"]
    assert (sheet.freeze_panes, sheet.print_title_rows, sheet["D5"].number_format) == (
        "A5",
        "$4:$4",
        "#,##0.00",
    )
    assert (sheet["C5"].value, sheet["C5"].data_type, sheet["D9"].value) == ("=1+1", "s", 41696.25)


@pytest.mark.parametrize("language", ["id", "en"])
def test_the_template_opens_once_it_is_filled_in(tmp_path, language):
    def fill(book):
        for sheet, rows in zip(
            book, (zip(W, STOCK, strict=True), zip(D, DEMAND, strict=True), ROUTES), strict=False
        ):
            for row, cells in enumerate(rows, start=5):
                for column, cell in enumerate(cells, start=2):
                    sheet.cell(row, column, cell)

    write_template(path := tmp_path / "template.xlsx", language)
    with pytest.raises(Refusal, match="No rows have been filled in"):
        read_files([path])
    reading = edited(path, fill)
    assert is_published(*reading.book.plans) and reading.book.plans[0].units == PUBLISHED.units
    assert reading.can_overwrite and not reading.notices


def test_the_samples_are_those_that_the_tool_makes(tmp_path):
    make_samples(tmp_path)
    for name in ("sample.xlsx", "sample-year.xlsx", "north-sumatra-year.xlsx"):
        reading = read_files([resource(name)])
        assert reading.book == read_files([tmp_path / name]).book and not reading.notices
        assert reading.book.positions and not any(plan.points for plan in reading.book.plans)
    assert read_files([resource("sample.xlsx")]).book.plans == (PUBLISHED,)


def fail_with(code):
    def fail(*_, **__):
        raise OSError(code, os.strerror(code))

    return fail


FAILURES = {
    "locked": (Path, "replace", errno.EACCES, "open in another program"),
    "full": (os, "fsync", errno.ENOSPC, "too full"),
    "read-only folder": (Path, "touch", errno.EROFS, "read-only"),
}


@pytest.mark.parametrize("name", FAILURES)
def test_a_failed_save_leaves_the_old_file_whole(tmp_path, monkeypatch, name):
    owner, function, code, reason = FAILURES[name]
    before = stamp_of(path := saved(tmp_path))
    monkeypatch.setattr(owner, function, fail_with(code))
    with pytest.raises(SaveError, match=reason):
        saved(tmp_path, VERSION_1)
    assert stamp_of(path) == before and list(tmp_path.iterdir()) == [path]


def test_a_cancelled_save_leaves_nothing_behind(tmp_path, monkeypatch):
    before, job = stamp_of(path := saved(tmp_path)), Job()
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    with pytest.raises(Cancelled):
        saved(
            tmp_path, add_results=lambda workbook: (add_result(workbook), job.cancel(), job.check()), job=job
        )
    assert stamp_of(path) == before and list(tmp_path.iterdir()) == [path]


def test_read_only_files_and_missing_folders(tmp_path):
    saved(tmp_path).chmod(0o444)
    with pytest.raises(SaveError, match="read-only"):
        saved(tmp_path)
    with pytest.raises(SaveError, match="cannot be found"), replacing(tmp_path / "absent" / "a.xlsx"):
        pytest.fail("there is nowhere to write")


def test_a_dropped_network_share_is_named_as_such(tmp_path, monkeypatch):
    def dropped(*_, **__):
        error = OSError(errno.EINVAL, "The specified network name is no longer available")
        error.winerror = 64
        raise error

    with monkeypatch.context() as patch, pytest.raises(SaveError, match="cannot be reached"):
        patch.setattr(os.path, "realpath", dropped)
        patch.setattr(Path, "touch", dropped)
        saved(tmp_path)


_SAVE_FOR_EVER = """
import pathlib, sys
from core.workbook import replacing
with replacing(pathlib.Path(sys.argv[1])) as temporary:
    print(temporary, flush=True)
    input()
"""


def test_what_a_killed_save_left_is_cleared_and_nothing_else(tmp_path):
    old, the_users, elsewhere = others = [
        tmp_path / f"~salur-{name}.xlsx" for name in ("0123abcd", "catatan", "0123abcd-00000000-999999999")
    ]
    for path in others:
        path.touch()
    for path in (old, the_users):
        os.utime(path, (1e9, 1e9))
    command = [sys.executable, "-c", _SAVE_FOR_EVER, tmp_path / "other.xlsx"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, cwd=OFFICE.parents[2], text=True, **pipes) as process:
        temporary = Path(process.stdout.readline().strip())
        saved(tmp_path)
        assert temporary.name.startswith("~salur-") and temporary.exists()
        process.kill()
        process.wait()
    path = saved(tmp_path)
    assert set(tmp_path.iterdir()) == {path, the_users, elsewhere}


def test_stamps_tell_a_change(tmp_path):
    before = stamp_of(saved(tmp_path))
    assert before != stamp_of(saved(tmp_path)) and stamp_of(tmp_path / "absent") is None


def test_sheet_titles():
    assert unique_title("a/b: [c]", []) == "a b c"
    assert unique_title("x" * 40, ["X" * 31]) == "x" * 27 + " (2)"
