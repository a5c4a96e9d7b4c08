"""Clerks' shorthand, databases' flags and other habits that change what a figure means."""

from datetime import date

import openpyxl
import pytest

from core.workbook import read_files
from tests.core.workbook import books
from tests.core.workbook.books import (
    COSTS,
    DEMAND,
    ROUTES,
    STOCK,
    D,
    W,
    demand_list,
    is_published,
    listed,
    read,
    route_list,
    said,
    stock_list,
    tables,
    unconfirmed,
)

HEADINGS = ["Gudang", "Tujuan", "Biaya"]


PLAIN = {
    "tonnes in store and tonnes to deliver": tables(
        Stok=listed(["Site", "Tonnes in store"], W, STOCK),
        Kebutuhan=listed(["Buyer", "Tonnes to deliver"], D, DEMAND),
    ),
    "the state's reserve in the letterhead of the demand": tables(
        Kebutuhan=[["Cadangan Pangan Pemerintah Daerah"], [], *listed(["Desa", "Bantuan (ton)"], D, DEMAND)]
    ),
    "the stock that is ready to go": tables(Stok=listed(["Gudang", "Stok siap salur"], W, STOCK)),
    "demand on the routes under a word of the office's own": [
        ["Gudang", "Stok (Ton)", "Tujuan", "Jatah kios (Ton)", "Tarif"],
        *([w, STOCK[W.index(w)], d, DEMAND[D.index(d)], cost] for w, d, cost in ROUTES),
    ],
    "printed pages that repeat their headings": {
        "Stok": stock_list(),
        "Cetak": [
            row
            for page in (range(4), range(4, 7))
            for row in (
                ["DAFTAR PESANAN"],
                ["Outlet", "Pesanan", *(f"Ongkos dr {name}" for name in W)],
                *([D[at], DEMAND[at], *(costs[at] for costs in COSTS)] for at in page),
                [],
                [],
            )
        ],
    },
    **{
        f"{mark} for the name above": tables(
            Tarif=[HEADINGS, *([w if d == D[0] else mark, d, cost] for w, d, cost in ROUTES)]
        )
        for mark in ('"', "sda", "Idem")
    },
    "a column of units for the stock": tables(
        Stok=listed(
            ["Gudang", "Stok", "Satuan"], W, [7500, 19197000, 68030, 8196], ["ton", "Kg", "kw", "ton"]
        )
    ),
    "a column of units for the tariffs": tables(
        Tarif=[
            [*HEADINGS, "Satuan"],
            *([w, d, c * 1000, "Rp/ton"] if w == "Mabar" else [w, d, c, "Rp/kg"] for w, d, c in ROUTES),
        ]
    ),
    "costs and their total": tables(
        Tarif=[
            ["Gudang", "Tujuan", "Biaya angkut", "Biaya muat", "Total biaya (Rp/kg)"],
            *([w, d, cost - 20, 20, cost] for w, d, cost in ROUTES),
        ]
    ),
    "districts with their kind": tables(
        Kebutuhan=listed(["Tujuan", "Pagu"], [f"Kab. {d}" for d in D], DEMAND)
    ),
    "a place named like a month": books.tableau(across=[*D[:6], "Juli"]),
    "the objective under the margin": [*books.tableau(), [*[None] * 8, 99999]],
}


@pytest.mark.parametrize("name", PLAIN)
def test_habits_that_are_read(tmp_path, name):
    reading = read(tmp_path, PLAIN[name])
    assert is_published(*reading.book.plans) and not books.unconfirmed(reading)


REFUSED = {
    "sacks in the heading": (
        tables(
            Stok=listed(["Gudang", "Stok (ton)"], W, STOCK),
            Kebutuhan=listed(["Tujuan", "Pagu (zak)"], D, DEMAND),
        ),
        "“zak”",
    ),
    "sacks in a column of units": (
        tables(
            Stok=listed(["Gudang", "Stok (ton)"], W, STOCK),
            Kebutuhan=listed(["Tujuan", "Pagu", "Satuan"], D, DEMAND, ["karung"] * 7),
        ),
        "“karung”",
    ),
    "a mangled name in a flat table": (
        books.changed(books.flat_table(), {(9, 0): "MBR"}),
        "cell A10: “MBR” has just the routes",
    ),
    "a mangled name in a route list": (
        tables(Tarif=books.changed(books.route_list(), {(9, 0): "MBR"})),
        "that “Mabar” lacks",
    ),
    "a city is not its regency": (
        tables(
            Kebutuhan=books.changed(books.demand_list(), {(7, 0): "Kab. Bogor"}),
            Tarif=books.grid(across=[*D[:6], "Kota Bogor"]),
        ),
        "do not match",
    ),
}


@pytest.mark.parametrize("name", REFUSED)
def test_habits_that_could_mislead_are_refused(tmp_path, name):
    sheets, expected = REFUSED[name]
    assert expected in said(books.refusal_of(tmp_path, sheets).faults)


@pytest.mark.parametrize(
    "heading, open_, closed", [("Aktif", "Ya", "Tidak"), ("is_active", 1, 0), ("Ditutup", "N", "Y")]
)
def test_a_flag_closes_its_route(tmp_path, heading, open_, closed):
    rows = books.route_list(
        [*HEADINGS, heading], lambda w, d, _: [closed if (w, d) == (W[1], D[2]) else open_]
    )
    (plan,) = read(tmp_path, tables(Tarif=rows)).book.plans
    assert {cell: limit.maximum for cell, limit in plan.limits.items()} == {(1, 2): 0}


def test_null_is_a_blank(tmp_path):
    reading = read(tmp_path, tables(Tarif=books.changed(books.route_list(), {(2, 2): "NULL"})))
    assert reading.book.plans[0].tariffs[0, 1] is None and "no tariff" in said(reading.notices)


def test_thousands_that_excel_took_for_decimals_are_pointed_out(tmp_path):
    reading = read(tmp_path, tables(Stok=listed(["Gudang", "Stok"], W, [980, 1.25, 700, 2])))
    assert "cell B3: 1.25 is far smaller" in books.unconfirmed(reading)


def test_one_revised_tariff_is_not_a_months_plan(tmp_path):
    rows = books.route_list([*HEADINGS, "Berlaku mulai"], lambda *_: [date(2024, 1, 1)])
    reading = read(tmp_path, tables(Tarif=[*rows, [W[0], D[0], 300, date(2024, 6, 1)]]))
    assert is_published(*reading.book.plans) and "C30" in books.unconfirmed(reading)


def test_quarters_as_columns(tmp_path):
    reading = read(tmp_path, tables(Kebutuhan=listed(["Tujuan", "TW I", "TW II"], D, DEMAND, [1] * 7)))
    first, second = reading.book.plans
    assert is_published(first) and (second.name, second.total_demand) == ("TW II", 7)


def edited(folder, edit):
    workbook = openpyxl.load_workbook(books.OFFICE.parents[2] / "resources" / "sample.xlsx", data_only=True)
    edit(workbook)
    workbook.save(folder / "edited.xlsx")
    return read_files([folder / "edited.xlsx"])


def test_a_status_added_to_a_saved_workbook_closes_the_route(tmp_path):
    def edit(book):
        book["Biaya"]["H4"], book["Biaya"]["H6"] = "Status", "tutup"

    assert edited(tmp_path, edit).book.plans[0].limits[0, 1].maximum == 0


def test_a_saved_workbook_without_its_row_numbers(tmp_path):
    assert is_published(*edited(tmp_path, lambda book: book["Persediaan"].delete_cols(1)).book.plans)


def test_a_saved_workbook_with_months_as_columns(tmp_path):
    def edit(book):
        sheet = book["Persediaan"]
        sheet["C4"], sheet["D4"] = "Januari", "Februari"
        for row in range(5, 9):
            sheet.cell(row, 4, 1)

    reading = edited(tmp_path, edit)
    assert [plan.total_stock for plan in reading.book.plans] == [sum(STOCK), 4]
    assert not books.unconfirmed(reading)


def test_a_month_added_to_a_saved_workbook_may_be_spelt_in_several_ways(tmp_path):
    def edit(book):
        spellings = {"Persediaan": date(2031, 1, 1), "Permintaan": "Januari 2031", "Biaya": "Jan 2031"}
        for name, month in spellings.items():
            sheet = book[name]
            rows = [row for row in list(sheet.values)[4:] if row[0] != "Total"]
            sheet.insert_cols(2)
            sheet["B4"], sheet["B5"] = "Bulan", "Desember 2030"
            for row in rows:
                sheet.append([row[0], month, *row[1:]])

    plans = edited(tmp_path, edit).book.plans
    assert len(plans) == 2 and all(map(is_published, plans))


def test_commodities_under_a_word_that_is_not_demand(tmp_path):
    def under(word, names, amounts):
        return [
            ["Nama", word],
            [None, "Urea", "NPK"],
            *([n, a, a / 2] for n, a in zip(names, amounts, strict=True)),
        ]

    def merge(workbook):
        for name in ("Stok", "Kebutuhan"):
            workbook[name].merge_cells("B1:C1")
        workbook["Kebutuhan"].title = "Oktober"

    sheets = tables(Stok=under("STOK (TON)", W, STOCK), Kebutuhan=under("ALOKASI (TON)", D, DEMAND))
    urea, npk = read(tmp_path, sheets, merge).book.plans
    assert (urea.commodity, npk.commodity) == ("Urea", "NPK")
    assert is_published(urea) and npk.total_demand * 2 == urea.total_demand


def test_months_under_a_corner_that_says_what_they_hold(tmp_path):
    def months(corner, names, amounts):
        return [[corner, "Jul", "Agu"], *([n, a, a + 1] for n, a in zip(names, amounts, strict=True))]

    sheet = [["PROGNOSA"], [], *months("Stok siap salur", W, STOCK), [], *months("Kebutuhan", D, DEMAND)]
    reading = read(tmp_path, {"Prognosa": sheet, "Tarif": route_list()})
    assert len(reading.book.plans) == 2 and is_published(reading.book.plans[0]) and not unconfirmed(reading)


def test_a_reserve_is_taken_for_the_stock_before_a_year_is(tmp_path):
    barns = listed(["Lumbung", "Tahun dibangun", "Cadangan beras"], W, range(2015, 2019), STOCK)
    reading = read(tmp_path, {"Lumbung": barns, "Kebutuhan": demand_list(), "Tarif": route_list()})
    assert is_published(reading.book.plans[0])
