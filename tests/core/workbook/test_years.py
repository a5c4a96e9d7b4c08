from datetime import date

import pytest

from core import text
from core.months import Month, month_of
from core.plan import Book
from core.workbook import find_plan, next_month_name
from core.workbook.layouts.choosing import candidates
from tests.core.workbook import books
from tests.core.workbook.books import (
    COSTS,
    DEMAND,
    GAP,
    ROUTES,
    STOCK,
    D,
    W,
    beside,
    changed,
    demand_list,
    grid,
    listed,
    read,
    route_list,
    said,
    stock_list,
    tableau,
    tables,
    told,
    turned,
    unconfirmed,
)
from tests.published import make_plan

MONTHS = ["Januari", "Februari", "Maret"]
STOCKS = [[amount + month for amount in STOCK] for month in range(3)]
DEMANDS = [[amount + 10 * month for amount in DEMAND] for month in range(3)]
TARIFFS = [[[cost + month for cost in row] for row in COSTS] for month in range(3)]


def month_tableau(month, tariffs=COSTS):
    return tableau(tariffs, amounts=(STOCKS[month], DEMANDS[month]))


def columns(headings):
    return tables(
        Stok=listed(["Gudang", *headings], W, *STOCKS), Kebutuhan=listed(["Tujuan", *headings], D, *DEMANDS)
    )


def long_list(headings, labels, names, amounts, once=False):
    rows = [
        [None if once and at else label, name, own[at]]
        for label, own in zip(labels, amounts, strict=True)
        for at, name in enumerate(names)
    ]
    return [headings, *rows]


def month_column(labels, heading="Bulan", once=False):
    return tables(
        Stok=long_list([heading, "Gudang", "Stok"], labels, W, STOCKS, once),
        Kebutuhan=long_list([heading, "Tujuan", "Permintaan"], labels, D, DEMANDS, once),
    )


def month_lists(month):
    return beside(
        listed(["Gudang", "Stok"], W, STOCKS[month]), listed(["Tujuan", "Permintaan"], D, DEMANDS[month])
    )


def sections(headings, names, amounts):
    return [
        headings,
        *(
            row
            for month, own in zip(MONTHS, amounts, strict=True)
            for row in ([month], *zip(names, own, strict=True))
        ),
    ]


DATES = [date(2023, month, 1) for month in (1, 2, 3)]
SHARED_TARIFFS = {
    "a tableau on each sheet": {name: month_tableau(at) for at, name in enumerate(MONTHS)},
    "sheets out of order": {MONTHS[at]: month_tableau(at) for at in (2, 0, 1)},
    "sheets named by number": {f"2023-0{at + 1}": month_tableau(at) for at in range(3)},
    "months in the titles": {
        f"Sheet{at}": [[f"Distribusi bulan {name} 2023"], *month_tableau(at)]
        for at, name in enumerate(MONTHS)
    },
    "tableaus down one sheet": [
        row for at, name in enumerate(MONTHS) for row in ([name], *month_tableau(at), [])
    ],
    "lists on each sheet": {"Tarif": route_list()}
    | {name: month_lists(at) for at, name in enumerate(MONTHS)},
    "tariffs on the first sheet only": {
        name: month_lists(at) + (GAP + grid(corner="Biaya")) * (not at) for at, name in enumerate(MONTHS)
    },
    "a sheet for each list": {"Tarif": grid()}
    | {f"Stok {m}": listed(["Gudang", "Ton"], W, STOCKS[at]) for at, m in enumerate(MONTHS)}
    | {f"Permintaan {m}": listed(["Tujuan", "Ton"], D, DEMANDS[at]) for at, m in enumerate(MONTHS)},
    "month columns": columns(MONTHS),
    "short english columns": columns(["JAN", "Feb.", "mar"]),
    "columns with years": columns(["Jan-23", "Feb-23", "Mar-23"]),
    "date columns": columns(DATES),
    "columns that also say what they hold": tables(
        Stok=listed(["Gudang", *(f"Stok {m}" for m in MONTHS)], W, *STOCKS),
        Kebutuhan=listed(["Tujuan", *(f"Permintaan {m}" for m in MONTHS)], D, *DEMANDS),
    ),
    "columns in two languages": columns(MONTHS)
    | {"Kebutuhan": columns(["January", "February", "March"])["Kebutuhan"]},
    "columns stacked on one sheet": [
        ["Persediaan"],
        *columns(MONTHS)["Stok"],
        [],
        ["Permintaan"],
        *columns(MONTHS)["Kebutuhan"],
        [],
        *route_list(),
    ],
    "stock and demand under each month": {
        "Tarif": grid(),
        "Data": [
            [None, *(cell for m in MONTHS for cell in (m, None))],
            ["Nama", *["Stok", "Permintaan"] * 3],
            *([w, *(cell for own in STOCKS for cell in (own[at], None))] for at, w in enumerate(W)),
            *([d, *(cell for own in DEMANDS for cell in (None, own[at]))] for at, d in enumerate(D)),
        ],
    },
    "a heading over the months": {
        "Tarif": grid(),
        "A": [["Nama", "Persediaan"], *listed([None, *MONTHS], W, *STOCKS)],
        "B": [["Nama", "Permintaan"], *listed([None, *MONTHS], D, *DEMANDS)],
    },
    "months as a tableau's margins": [
        [None, *D, *(f"Stok {m}" for m in MONTHS)],
        *([w, *COSTS[at], *(own[at] for own in STOCKS)] for at, w in enumerate(W)),
        *([f"Permintaan {m}", *own] for m, own in zip(MONTHS, DEMANDS, strict=True)),
    ],
    "month rows": tables(
        Stok=turned(listed(["Bulan", *MONTHS], W, *STOCKS)),
        Kebutuhan=turned(listed(["Bulan", *MONTHS], D, *DEMANDS)),
    ),
    "a Bulan column": month_column(MONTHS),
    "a Bulan column written once": month_column(MONTHS, once=True),
    "a column of month numbers": month_column([1, 2, 3], "Month"),
    "a column of dates": month_column(DATES, "Tanggal"),
    "a column of typed dates": month_column(["31/01/2023", "28/02/2023", "31/03/2023"], "Periode"),
    "month subheadings": tables(
        Stok=sections(["Gudang", "Stok"], W, STOCKS), Kebutuhan=sections(["Tujuan", "Permintaan"], D, DEMANDS)
    ),
    "columns for one, a Bulan column for the other": columns(MONTHS)
    | {"Kebutuhan": month_column(DATES)["Kebutuhan"]},
}
MONTHLY_TARIFFS = {
    "a tableau on each sheet": {name: month_tableau(at, TARIFFS[at]) for at, name in enumerate(MONTHS)},
    "three tables on each sheet": {
        name: month_lists(at) + GAP + grid(TARIFFS[at]) for at, name in enumerate(MONTHS)
    },
    "tariff columns": columns(MONTHS)
    | {"Tarif": [["Gudang", "Tujuan", *MONTHS], *([w, d, c, c + 1, c + 2] for w, d, c in ROUTES)]},
    "tariff sheets": {k: v for k, v in columns(MONTHS).items() if k != "Tarif"}
    | {f"Tarif {m}": grid(TARIFFS[at]) for at, m in enumerate(MONTHS)},
    "a Bulan column": month_column(MONTHS)
    | {
        "Tarif": [
            ["Bulan", *route_list()[0]],
            *([m, w, d, c + at] for at, m in enumerate(MONTHS) for w, d, c in ROUTES),
        ]
    },
    "one flat table": [
        ["Tahun", "Bulan", "Dari", "Ke", "Biaya", "Stok", "Permintaan"],
        *(
            [2023, m, w, d, c + at, STOCKS[at][W.index(w)], DEMANDS[at][D.index(d)]]
            for at, m in enumerate(MONTHS)
            for w, d, c in ROUTES
        ),
    ],
    "one long tableau": [
        ["Bulan", *tableau()[0]],
        *([m, *row] for at, m in enumerate(MONTHS) for row in month_tableau(at, TARIFFS[at])[1:]),
    ],
}


def check(reading, rise):
    assert [month_of(plan.name).number for plan in reading.book.plans] == [1, 2, 3]
    for month, plan in enumerate(reading.book.plans):
        assert [w.stock for w in plan.warehouses] == STOCKS[month]
        assert [d.demand for d in plan.destinations] == DEMANDS[month]
        assert plan.tariffs[3, 6] == 412 + rise * month
    assert told(reading) == ""


@pytest.mark.parametrize("name", SHARED_TARIFFS)
def test_a_year_with_shared_tariffs(tmp_path, name):
    check(read(tmp_path, SHARED_TARIFFS[name]), rise=0)


@pytest.mark.parametrize("name", MONTHLY_TARIFFS)
def test_a_year_with_tariffs_by_month(tmp_path, name):
    check(read(tmp_path, MONTHLY_TARIFFS[name]), rise=1)


def test_the_search_grows_only_in_step_with_the_months(tmp_path, monkeypatch):
    monkeypatch.setattr(candidates, "_MOST_TRIES", 2000)
    rows = [*books.stock_list(), [], *books.demand_list(), [], *books.grid(corner="Biaya")]
    sheets = {f"{month} {year}": rows for year in (2023, 2024, 2025) for month in text.MONTHS["id"]}
    reading = books.read(tmp_path, sheets)
    assert len(reading.book.plans) == 36 and not reading.faults


def test_a_months_title_holds_for_the_tables_under_it(tmp_path):
    rows = []
    for more, month in enumerate(text.MONTHS["id"][:3]):
        demand = books.listed(["Tujuan", "Permintaan"], books.D, [n + more for n in books.DEMAND])
        rows += [[month], *books.stock_list(), [], *demand, [], *books.grid(corner="Biaya"), [], []]
    reading = books.read(tmp_path, rows)
    assert [plan.destinations[0].demand - books.DEMAND[0] for plan in reading.book.plans] == [0, 1, 2]
    assert not books.unconfirmed(reading)


def test_equal_months_stay_apart_and_a_year_may_start_in_november(tmp_path):
    names = ["November", "Desember", "Januari"]
    reading = read(tmp_path, {name: [["Tahun 2023"], *tableau()] for name in names})
    assert [plan.name for plan in reading.book.plans] == names


def test_warehouses_may_differ_between_months(tmp_path):
    sheets = month_column(MONTHS)
    del sheets["Stok"][6]
    reading = read(tmp_path, sheets)
    assert [plan.shape for plan in reading.book.plans] == [(4, 7), (3, 7), (4, 7)]
    assert "Left out of Februari, for having no stock there: “Mabar”" in said(reading.notices)


@pytest.mark.parametrize(
    "february", [changed(month_tableau(1), {(2, 2): "#REF!"}), month_tableau(1)[:-1], grid(), [["belum", 1]]]
)
def test_a_faulty_month_is_named_and_the_others_open(tmp_path, february):
    reading = read(tmp_path, SHARED_TARIFFS["a tableau on each sheet"] | {"Februari": february})
    assert [plan.name for plan in reading.book.plans] == ["Januari", "Maret"]
    assert reading.faulty_plans == ("Februari",)
    assert {fault.place.sheet for fault in reading.faults} == {"Februari"}


@pytest.mark.parametrize("short", ["Stok", "Kebutuhan", "Tarif"])
def test_a_month_missing_from_one_table_is_a_fault(tmp_path, short):
    sheets = MONTHLY_TARIFFS["a Bulan column"]
    reading = read(tmp_path, sheets | {short: [row for row in sheets[short] if row[0] != "Maret"]})
    assert reading.faulty_plans == ("Maret",)
    assert len(reading.book.plans) == 2


@pytest.mark.parametrize(("row", "value"), [(1, None), (5, "#REF!")])
def test_a_row_whose_month_is_unreadable_is_asked_about(tmp_path, row, value):
    sheets = month_column(MONTHS)
    reading = read(tmp_path, sheets | {"Stok": changed(sheets["Stok"], {(row, 0): value})})
    assert f"C{row + 1}: “Labuhan Deli” has a stock figure here" in unconfirmed(reading)


def test_one_month_of_stock_does_not_serve_for_the_others(tmp_path):
    sheets = month_column(MONTHS)
    reading = read(tmp_path, sheets | {"Stok": sheets["Stok"][:5]})
    assert reading.faulty_plans == ("Februari", "Maret")


def test_months_not_yet_filled_in_are_left_out(tmp_path):
    sheets = columns(MONTHS)
    for name in ("Stok", "Kebutuhan"):
        sheets[name][0].append("April")
    reading = read(tmp_path, sheets)
    assert len(reading.book.plans) == 3 and not reading.faults


def test_stock_with_no_month_serves_every_month_with_a_notice(tmp_path):
    reading = read(tmp_path, columns(MONTHS) | {"Stok": stock_list()})
    assert [plan.total_stock for plan in reading.book.plans] == [41696] * 3
    assert "same figures serve for every month" in said(reading.notices)


def test_dates_in_the_titles_of_one_plan_do_not_split_it(tmp_path):
    sheets = tables(
        Stok=[["Stok per 31 Desember 2022"], *stock_list()],
        Kebutuhan=[["Januari 2023"], *demand_list()],
        Tarif=[["Berlaku Maret 2022"], *route_list()],
    )
    reading = read(tmp_path, sheets)
    assert [plan.name for plan in reading.book.plans] == ["Januari 2023"] and not reading.faults


def test_a_notice_says_which_month_and_route(tmp_path):
    reading = read(
        tmp_path,
        SHARED_TARIFFS["a tableau on each sheet"] | {"Maret": changed(month_tableau(2), {(2, 3): None})},
    )
    (notice,) = reading.notices
    assert (notice.plan, notice.row, notice.column, notice.place.address) == (2, 1, 2, "D3")


@pytest.mark.parametrize(
    ("text", "month"),
    [
        ("Agt 2023", Month(8, 2023)),
        ("Nopember", Month(11)),
        ("bulan Mei", Month(5)),
        ("03/2023", Month(3, 2023)),
        ("Toko Mei", None),
        ("Jan-Mar", None),
        ("13/2023", None),
    ],
)
def test_month_names(text, month):
    assert month_of(text) == month


def test_find_plan():
    names = ["Desember 2022", "Mei 2023", "Desember 2023", "Darurat"]
    book = Book(tuple(make_plan([[1]], [1], [1], name=name) for name in names))
    wanted = ["may", "darurat", "Dec 2023", "Desember", "Juni", "Mei 2024"]
    assert [find_plan(book, name) for name in wanted] == [1, 3, 2, None, None, None]


@pytest.mark.parametrize(
    ("name", "language", "following"),
    [
        ("Desember 2023", "id", "Januari 2024"),
        ("Jul", "en", "August"),
        ("Revisi Maret 2023", "id", "Revisi April 2023"),
        ("Minggu 09", "id", "Minggu 10"),
        ("Dasar", "en", "Dasar 2"),
    ],
)
def test_next_month_name(name, language, following):
    assert next_month_name(name, language) == following
