import zipfile
from dataclasses import replace
from decimal import Decimal
from random import Random

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.workbook.defined_name import DefinedName

from core import edits
from core.job import UNWATCHED
from core.monthly import merge
from core.monthly.figures import with_place_figures
from core.plan import Book, Limit
from core.solver import solve_book
from core.workbook import SaveError, read_figures, read_files
from core.workbook.choices import Choice, Field, Region
from core.workbook.fill.copying import prepare
from core.workbook.fill.own import Own
from core.workbook.reader import Files
from core.workbook.reading import Figure
from tests.core.workbook.books import (
    DEMAND,
    GAP,
    OFFICE,
    SHIPPED,
    STOCK,
    D,
    W,
    changed,
    grid,
    listed,
    route_list,
    tableau,
    tables,
    through_libreoffice,
    turned,
    write,
)
from tests.core.workbook.fill.random_edits import edited, essence

TITLE = [["Rencana Maret 2026"], ["Tarif dalam Rp/kg, jumlah dalam ton"], []]
BLANK = [[None] * 7] * 4
TOTAL = 11_967_332_000


def office(path, allocation=BLANK, plan=None, adjust=None):
    """The allocation is in B3:H6, with its totals and cost."""
    rows = [["Alokasi (ton)"], *grid(allocation, "Gudang")]
    rows += [[], ["Total biaya", "=SUMPRODUCT(B3:H6,Rencana!B5:H8)*1000"], ["Teks", '=TEXT(B8,"0")']]
    return write(path, {"Rencana": [*TITLE, *(plan or tableau())], "Alokasi": rows}, adjust)


@pytest.fixture
def fill(tmp_path_factory):
    def run(*paths, change=lambda book: book):
        reading = read_files(paths)
        book = change(reading.book)
        filling = prepare(Own.of_reading(paths, reading), book, solve_book(book), "id")
        # Under the same name, since a plan that names no month is called after its file.
        filling.write(copy := tmp_path_factory.mktemp("copy") / f"{paths[0].stem}{filling.suffix}")
        return filling, copy, book

    return run


def values(path, sheet, cells=None):
    page = openpyxl.load_workbook(path, data_only=True)[sheet]
    return [[cell.value for cell in row] for row in (page[cells] if cells else page.rows)]


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def of_plan(change):
    return lambda book: edits.changed_plans(book, change)


def amounts(rows):
    return [[amount or 0 for amount in row] for row in rows]


def test_their_grid_is_filled_and_all_else_stays_byte_for_byte(fill, tmp_path):
    def decorate(book):
        chart = BarChart()
        chart.add_data(Reference(book["Alokasi"], 2, 3, 2, 6))
        book["Alokasi"].add_chart(chart, "K2")
        book["Rencana"]["B5"].comment = Comment("naik", "kantor")

    before = parts(original := office(tmp_path / "a.xlsx", adjust=decorate))
    filling, copy, book = fill(original)
    assert (filling.added, filling.notes, parts(original)) == ((), (), before)
    assert [name for name, part in parts(copy).items() if part != before[name]] == [
        "xl/worksheets/sheet2.xml"
    ]
    assert amounts(values(copy, "Alokasi", "B3:H6")) == SHIPPED
    assert values(copy, "Alokasi", "B8:B9") == [[TOTAL], [None]]
    assert read_files([copy]).book == book
    assert values(through_libreoffice([copy], tmp_path, "xlsx")[0], "Alokasi", "B9:B9") == [[str(TOTAL)]]


def test_in_their_order_and_units(fill, tmp_path):
    rows = [["Alokasi (kg)"], *turned(grid(BLANK, "Tujuan", down=W[::-1]))]
    _, copy, _ = fill(write(tmp_path / "a.xlsx", {"Rencana": [*TITLE, *tableau()], "Alokasi": rows}))
    assert amounts(values(copy, "Alokasi", "B3:E3")) == [[0, 0, 2_597_000, 1_903_000]]


def test_their_column_is_filled_and_realisasi_is_not(fill, tmp_path):
    routes = route_list(("Gudang", "Tujuan", "Biaya", "Realisasi", "Alokasi"), lambda *_: [7])
    _, copy, book = fill(write(tmp_path / "a.xlsx", tables(Tarif=routes)))
    assert values(copy, "Tarif", "D2:E3") == [[7, 1903], [7, None]]
    assert read_files([copy]).book == book


def test_solvers_changing_cells_are_filled(fill, tmp_path):
    def model(book):
        for name, meaning in (("adj", "$B$9:$H$12"), ("opt", "$B$14")):
            book["S"].defined_names[f"solver_{name}"] = DefinedName(
                f"solver_{name}", attr_text=f"S!{meaning}"
            )

    rows = [*tableau(), *GAP, *grid([[1] * 7] * 4), *GAP, ["Z", "=SUMPRODUCT(B2:H5,B9:H12)"]]
    filling, copy, _ = fill(write(tmp_path / "a.xlsx", {"S": rows}, model))
    assert (values(copy, "S", "B9:H12"), filling.added) == (SHIPPED, ())


def test_a_formula_in_their_grid_stays_and_the_whole_allocation_is_added(fill, tmp_path):
    filling, copy, _ = fill(office(tmp_path / "a.xlsx", changed(BLANK, {(0, 0): "=C3"})))
    assert openpyxl.load_workbook(copy)["Alokasi"]["B3"].value == "=C3"
    assert "B3" in filling.notes[0].say("en")
    assert amounts(values(copy, "Alokasi (2)", "B6:H9")) == SHIPPED


def test_with_no_grid_a_sheet_is_laid_out_like_their_tariffs(fill, tmp_path):
    _, copy, book = fill(write(tmp_path / "a.xlsx", [*TITLE, *turned(tableau())]))
    assert amounts(values(copy, "Alokasi", "B6:E12")) == turned(SHIPPED)
    again, second, _ = fill(copy)
    assert openpyxl.load_workbook(second).sheetnames == ["Sheet1", "Alokasi"]
    assert (again.notes, read_files([second]).book) == ((), book)


def test_edits_go_into_their_cells_or_onto_a_list(fill, tmp_path):
    def edit(plan):
        plan = with_place_figures(plan, Figure.STOCK, {0: Decimal(9000)})
        plan = replace(plan, tariffs=plan.tariffs.changed({(0, 1): Decimal("99.5")}), truck=Decimal(8))
        return edits.with_limits(plan, {(1, 1): Limit(maximum=Decimal(0))})

    filling, copy, book = fill(office(tmp_path / "a.xlsx"), change=of_plan(edit))
    assert values(copy, "Rencana", "C5:I5")[0][::6] == [99.5, 9000]
    assert [each.kind.say("en") for each in filling.listed] == ["Truck size", "Route maximum"]
    assert values(copy, "Alokasi", "B8:B8") == [[solve_book(book)[0].total_cost]]
    assert read_files([copy]).book == book
    withdrawn = of_plan(lambda plan: replace(plan, truck=None, limits={}))
    assert read_files([fill(copy, change=withdrawn)[1]]).book == withdrawn(book)


def test_a_tariff_that_other_months_share_is_not_changed_for_one(fill):
    def edit(book):
        return edits.changed_plans(
            book, lambda p: replace(p, tariffs=p.tariffs.changed({(0, 0): Decimal(1)})), [2]
        )

    filling, copy, book = fill(OFFICE / "year-month-columns.xlsx", change=edit)
    assert (filling.writes, len(filling.listed), read_files([copy]).book) == ((), 1, book)


@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_other_formats_give_a_new_workbook_in_the_same_layout(fill, tmp_path, suffix):
    filling, copy, book = fill(*through_libreoffice([office(tmp_path / "a.xlsx")], tmp_path, suffix))
    assert ".xlsx" in filling.notes[0].say("id")
    assert amounts(values(copy, "Alokasi", "B3:H6")) == SHIPPED
    assert (values(copy, "Alokasi", "B8:B8"), read_files([copy]).book) == ([[TOTAL]], book)


def test_aprils_copy_opens_without_march_and_has_its_own_grid_filled_in_its_own_unit(tmp_path):
    march, spelt = read_files([office(tmp_path / "march.xlsx")]), [f"KEC. {name.upper()}" for name in D]
    lists = {
        "Stok": [["Stok April 2026"], *listed(["Gudang", "Stok (kg)"], W, [n * 1000 for n in STOCK])],
        "Kebutuhan": listed(["Tujuan", "Kebutuhan (kg)"], spelt, [n * 1000 for n in DEMAND]),
        "Alokasi": [["Alokasi"], *grid(BLANK, "Gudang", across=spelt)],
    }
    paths = [write(tmp_path / "april.xlsx", lists)]
    update = merge(march.book, 0, read_figures(paths), "id")
    book = Book((with_place_figures(update.book.plans[1], Figure.DEMAND, {5: Decimal(7000)}),))
    filling = prepare(Own.of_new_months(paths, update, None), book, solve_book(book), "id")
    filling.write(copy := tmp_path / "copy.xlsx")
    (solution,) = solve_book(read_files([copy]).book)
    assert ([name for name, _ in filling.added], filling.notes) == (["Tarif", "Perubahan di Salur"], ())
    assert (values(copy, "Kebutuhan", "B7:B7"), values(copy, "Alokasi", "C4:C4")) == ([[7e6]], [[7_550_000]])
    assert (solution.total_cost, solution.unconfirmed) == (TOTAL, ())


def test_marked_ranges_and_corrections_go_with_the_copy_until_the_cells_change(tmp_path):
    rows = [["a", "p", "q", "x1", "x2"], ["b", 1, 2, 9, 6], ["c", 4, "rusak", 1, 6], ["y", 5, 5]]
    regions = {
        Field.TARIFFS: Region(0, 1, 1, 2, 2),
        Field.WAREHOUSES: Region(0, 1, 0, 2, 0),
        Field.DESTINATIONS: Region(0, 0, 1, 0, 2),
        Field.STOCK: Region(0, 1, 4, 2, 4),
        Field.DEMAND: Region(0, 3, 1, 3, 2),
    }
    paths, choice = [write(tmp_path / "Mei 2026.xls", rows)], Choice(regions, corrections={(0, 2, 2): "3"})
    reading = Files(paths, UNWATCHED).read(choice, UNWATCHED).reading
    filling = prepare(Own.of_reading(paths, reading), reading.book, solve_book(reading.book), "en")
    filling.write(copy := tmp_path / "Mei 2026.xlsx")
    assert (filling.notes, read_files([copy]).book) == ((), reading.book)
    book = openpyxl.load_workbook(copy)
    book.active["C3"] = 8
    book.save(copy)
    assert read_files([copy]).book.plans[0].tariffs[1, 1] == 8
    book.active.insert_rows(1)
    book.save(copy)
    assert "changed shape" in read_files([copy]).book.plans[0].unconfirmed[-1].message.say("en")


def test_a_network_shows_its_legs_costs_and_stock(fill):
    path = OFFICE.parent / "network" / "north-sumatra-year.xlsx"
    _, copy, book = fill(path, change=lambda book: replace(book, together=True))
    rows = values(copy, "Rincian")
    stock = [row[1:7] for row in rows if all(isinstance(n, int | float) for n in row[1:7])]
    assert len(stock) == sum(plan.shape[0] for plan in book.plans)
    assert all(sum(row[:3]) == sum(row[3:]) for row in stock)
    costs = ("Biaya angkut", "Biaya bongkar", "Biaya simpan")
    assert sum(row[1] for row in rows if str(row[0]).startswith(costs)) == 15_534_663_000
    assert read_files([copy]).book == book


def test_a_copy_replaces_only_an_untouched_copy(fill, tmp_path):
    filling, copy, _ = fill(original := office(tmp_path / "a.xlsx"))
    filling.write(copy)
    openpyxl.load_workbook(copy).save(copy)
    before = original.read_bytes(), copy.read_bytes()
    for path in (original, copy, tmp_path / "b.xlsm"):
        with pytest.raises(SaveError):
            filling.write(path)
    assert (original.read_bytes(), copy.read_bytes()) == before


@pytest.mark.parametrize("seed", range(18))
def test_any_edits_to_any_office_file_come_back(fill, seed):
    names = ["tableau.xlsx", "tables.xlsx", "tableau-semicolons.csv", "tables-typed-indonesian.xlsx"]
    names += [
        "tables-as-printed.xlsx",
        *(f"rule-{rule}.xlsx" for rule in ("route-limits", "minimum-service")),
    ]
    names += ["rule-actual-shipments.xlsx", "rule-reserve-stock.xlsx"]
    _, copy, book = fill(OFFICE / names[seed % len(names)], change=lambda book: edited(book, Random(seed), 6))
    assert essence(read_files([copy]).book) == essence(book)


def test_an_added_allocation_states_a_shortage_and_who_bears_it(fill, tmp_path):
    rows = [["", "X", "Y", "Stok"], ["A", 1, 5, 20], ["B", 2, 6, 40], ["Permintaan", 30, 70]]
    filling, copy, _ = fill(write(tmp_path / "short.xlsx", rows))
    sheet = values(copy, filling.added[0][0])
    assert sheet[3][0].startswith("Permintaan kurang terpenuhi 40 ")
    assert sheet[-1][:4] == ["Y", 70, 30, 40]


def test_edits_reach_their_cells_though_a_plan_lacks_a_point_of_the_workbook(fill, tmp_path):
    rows = [["", "X", "Y", "Stok"], ["A", 1, 5, 50], ["B", 2, 6, 60], ["Permintaan", 30, 70]]
    path = write(tmp_path / "noted.xlsx", [*rows, [], ["Catatan: rute A ke X ditutup, jembatan rusak"]])

    def change(book):
        (plan,) = book.plans
        assert plan.points
        plan = replace(
            plan, destinations=(replace(plan.destinations[0], demand=Decimal(35)), *plan.destinations[1:])
        )
        return replace(
            book, plans=(replace(plan, commodity="Beras"), replace(plan, commodity="Gula", points=()))
        )

    filling, copy, _ = fill(path, change=change)
    assert [(each.figure, each.after) for each in filling.writes] == [(Figure.DEMAND, 35)]
    assert [len(plan.points) for plan in read_files([copy]).book.plans] == [1, 0]
    page = openpyxl.load_workbook(copy)[filling.added[-1][0]]
    keys = [cell for row in page.rows for cell in row if str(cell.value).startswith("words|")]
    assert keys
    assert all(page.column_dimensions[cell.column_letter].hidden for cell in keys)
