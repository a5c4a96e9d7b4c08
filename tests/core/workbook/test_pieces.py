"""One plan whose lists or tariffs are kept in several tables."""

import csv

import pytest

from core.workbook import read_files
from tests.core.workbook import books
from tests.core.workbook.books import COSTS, DEMAND, GAP, D, W, is_published, listed, read, said

WEST, EAST = books.demand_list()[:4], [books.demand_list()[0], *books.demand_list()[4:]]
LISTS = {"Stok": books.stock_list(), "Kebutuhan": books.demand_list()}
FROM_EACH = {name: listed(["Tujuan", "Tarif"], D, row) for name, row in zip(W, COSTS, strict=True)}


def in_two(rows):
    return [row[:4] for row in rows], [row[:1] + row[4:] for row in rows]


IN_PIECES = {
    "demand on two sheets": books.tables(Kebutuhan=WEST, Timur=EAST),
    "demand under two titles": books.tables(Kebutuhan=[["Barat"], *WEST, [], ["Timur"], *EAST]),
    "demand in two units": books.tables(
        Kebutuhan=listed(["Tujuan", "Permintaan (ton)"], D[:3], DEMAND[:3]),
        Timur=listed(["Tujuan", "Permintaan (kg)"], D[3:], [amount * 1000 for amount in DEMAND[3:]]),
    ),
    "routes on two sheets": books.tables(
        Tarif=books.route_list()[:10], Lagi=[books.route_list()[0], *books.route_list()[10:]]
    ),
    "a grid on two sheets": LISTS | dict(zip(("Barat", "Timur"), in_two(books.grid()), strict=True)),
    "a tableau continued below": in_two(books.tableau())[0] + GAP + in_two(books.tableau())[1],
    "a sheet for each warehouse": LISTS | FROM_EACH,
    "a title for each warehouse": LISTS
    | {f"T{at}": [["BULOG Mabar"], [f"Dari Gudang {name}"], *FROM_EACH[name]] for at, name in enumerate(W)},
}


@pytest.mark.parametrize("name", IN_PIECES)
def test_pieces_are_read_as_one(tmp_path, name):
    reading = read(tmp_path, IN_PIECES[name])
    assert is_published(*reading.book.plans)
    assert "read as one" in said(reading.notices) and not books.unconfirmed(reading)


def test_subheadings_name_the_warehouses(tmp_path):
    rows = [["No", "Tujuan", "Tarif"]]
    for letter, name in zip("ABCD", W, strict=True):
        rows += [[letter, f"Gudang {name}"], *([at, *row] for at, row in enumerate(FROM_EACH[name][1:], 1))]
    assert is_published(*read(tmp_path, books.tables(Tarif=rows)).book.plans)


def test_pieces_may_be_files(tmp_path):
    for name, rows in (LISTS | FROM_EACH).items():
        with (tmp_path / f"{name}.csv").open("w", newline="") as file:
            csv.writer(file).writerows(rows)
    assert is_published(*read_files(sorted(tmp_path.glob("*.csv"))).book.plans)


def test_each_piece_is_checked_in_its_own_cells(tmp_path):
    refusal = books.refusal_of(
        tmp_path, books.tables(Kebutuhan=WEST, Timur=books.changed(EAST, {(2, 1): -5}))
    )
    assert said(refusal.faults) == "Sheet Timur, cell B3: An amount cannot be negative: -5."
    reading = read(tmp_path, books.tables(Kebutuhan=WEST, Timur=[*EAST, ["Total", 99999]]))
    assert "Sheet Timur, cell B6: The total says 99,999" in said(reading.notices)


def test_rules_in_pieces_all_apply(tmp_path):
    sheets = {
        name: listed(["Tujuan", "Tarif", "Maksimum"], D, COSTS[at], [at + 1] * 7) for at, name in enumerate(W)
    }
    (plan,) = read(tmp_path, LISTS | sheets).book.plans
    assert [plan.limits[row, 2].maximum for row in range(4)] == [1, 2, 3, 4]


@pytest.mark.parametrize("title, tab", [("Tarif", "MBR")])
def test_a_sheet_that_is_not_clearly_one_warehouses_is_asked_about(tmp_path, title, tab):
    sheets = {name: rows for name, rows in FROM_EACH.items() if name != "Mabar"}
    refusal = books.refusal_of(tmp_path, LISTS | sheets | {tab: [[title], *FROM_EACH["Mabar"]]})
    assert refusal.can_ask and "only the stock has “Mabar”" in said(refusal.faults)


def test_districts_never_each_spend_the_same_stock(tmp_path):
    west, east = in_two([row[:8] for row in books.tableau()])
    reading = read(tmp_path, {"Stok": books.stock_list(), "Barat": [["Rp/kg"], *west], "Timur": east})
    assert is_published(*reading.book.plans)
