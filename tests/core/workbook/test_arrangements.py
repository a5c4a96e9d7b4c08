"""Less usual ways to set a plan out, and what each must be read as."""

from decimal import Decimal

import pytest

from core.solver import solve_book
from tests.core.workbook.books import (
    COSTS,
    DEMAND,
    GAP,
    STOCK,
    D,
    W,
    beside,
    changed,
    figures,
    grid,
    is_published,
    listed,
    read,
    refusal_of,
    said,
    tableau,
    tables,
    turned,
    unconfirmed,
)

KILOMETRES = [[3 + 5 * row + 2 * column for column in range(7)] for row in range(4)]
BLANKS = [None] * 6


def stock_card(out):
    opening = [stock - 90 + gone for stock, gone in zip(STOCK, out, strict=True)]
    return listed(["Gudang", "Stok awal", "Masuk", "Keluar", "Stok akhir"], W, opening, [90] * 4, out, STOCK)


PUBLISHED = {
    "distances and tariffs in bands": [
        ["Asal", "Stok", "Jarak (km)", *BLANKS, "Ongkos (Rp/kg)"],
        [None, None, *D, *D],
        *([w, STOCK[at], *KILOMETRES[at], *COSTS[at]] for at, w in enumerate(W)),
        ["Kebutuhan", None, None, *BLANKS, *DEMAND],
    ],
    "a symbol under each tariff": [
        tableau()[0],
        *(
            line
            for at, row in enumerate(tableau()[1:5], 1)
            for line in (row, [None, *(f"X{at}{n + 1}" for n in range(7))])
        ),
        tableau()[5],
    ],
    "codes over the names": [
        ["Gudang", *(81.01 + n / 100 for n in range(7)), "Stok"],
        [None, *D, "(koli)"],
        *tableau()[1:],
    ],
    "a block for each warehouse": {
        "Tarif": [
            row
            for at, w in enumerate(W)
            for row in (
                ["Gudang :", w],
                ["Stok :", STOCK[at]],
                *listed(["No", "Tujuan", "Biaya"], range(1, 8), D, COSTS[at]),
                [],
            )
        ],
        "Kebutuhan": listed(["Tujuan", "Permintaan"], D, DEMAND),
    },
    "lettered titles over tables of different widths": [
        ["A. Persediaan"],
        *listed(["Gudang", "Stok", "Luas"], W, STOCK, [90, 80, 75, 60]),
        *GAP,
        ["B. Kebutuhan"],
        *listed(["Posko", "Jumlah KK", "Jiwa", "Kebutuhan"], D, range(50, 57), range(210, 217), DEMAND),
        *GAP,
        ["C. Biaya"],
        *grid(),
    ],
    "an unheaded quantity between households and tariffs": {
        "Desa": [
            ["No", "Desa", "KPM", "Kuantum (kg)", "Tarif dari gudang (Rp/kg)"],
            [None] * 4 + W,
            *listed([], range(1, 8), D, [n // 10 for n in DEMAND], DEMAND, *COSTS)[1:],
        ],
        "Gudang": listed(["Gudang", "Stok (kg)"], W, STOCK),
    },
    "two printed pages": [
        *(
            row
            for page in (slice(4), slice(4, 7))
            for row in (
                *listed(
                    ["Kecamatan", "Kuantum (kg)", *(f"Rp/kg {w}" for w in W)],
                    D[page],
                    DEMAND[page],
                    *(c[page] for c in COSTS),
                ),
                [],
                [],
            )
        ),
        *listed(["Gudang", "Stok (kg)"], W, STOCK),
    ],
    "a sheet for each warehouse, with its stock": {
        "Permintaan": listed(["Tujuan", "Permintaan"], D, DEMAND),
        **{
            w: [["Stok", STOCK[at]], *GAP, *listed(["Tujuan", "Ongkos"], D, COSTS[at])]
            for at, w in enumerate(W)
        },
    },
    "amounts inside the labels": grid(
        corner="Cost",
        down=[f"{w} (supply {n})" for w, n in zip(W, STOCK, strict=True)],
        across=[f"{d} (demand {n})" for d, n in zip(D, DEMAND, strict=True)],
    ),
    "a stock card": tables(Stok=stock_card([300, 410, 520, 630])),
    "kilograms typed with their unit": tableau(
        amounts=[[f"{n:,} kg".replace(",", ".") for n in own] for own in (STOCK, DEMAND)]
    ),
    "a memo": [
        ["Perihal", ": Usulan pengiriman"],
        *GAP,
        ["1. Stok"],
        *map(list, zip(W, STOCK, strict=True)),
        *GAP,
        ["2. Kebutuhan"],
        *map(list, zip(D, DEMAND, strict=True)),
        *GAP,
        ["3. Ongkos"],
        *grid(),
    ],
    "steps of Vogel's method": {
        "Soal": [["Biaya"], *tableau()],
        "VAM": [["Iterasi 2"], *tableau(COSTS[1:], amounts=(STOCK[1:], [5, *DEMAND[1:]]), down=W[1:])],
    },
    "each stock on a labelled line": [
        *listed(
            ["Tujuan", "Sasaran", "Kebutuhan", *(f"Ongkos {w}" for w in W)], D, range(70, 77), DEMAND, *COSTS
        ),
        *GAP,
        *GAP,
        *([f"Stok {w}", stock] for w, stock in zip(W, STOCK, strict=True)),
    ],
}


@pytest.mark.parametrize("name", PUBLISHED)
def test_the_published_case(tmp_path, name):
    reading = read(tmp_path, PUBLISHED[name])
    assert is_published(*reading.book.plans) and not unconfirmed(reading)


def halved(amounts):
    return [amount // 2 for amount in amounts]


def in_columns(headings):
    return {
        "Stok": [["Posisi stok"], *listed(["Gudang", *headings], W, STOCK, halved(STOCK))],
        "Kebutuhan": [["Kebutuhan kios"], *listed(["Kios", *headings], D, DEMAND, halved(DEMAND))],
        "Ongkos": grid(corner="Gudang"),
    }


@pytest.mark.parametrize(
    ("headings", "field"),
    [
        (("Urea", "NPK Phonska"), "commodity"),
        (("Beras", "Gula"), "commodity"),
        (("Minggu 32", "Minggu 33"), "name"),
    ],
)
def test_a_plan_for_each_column(tmp_path, headings, field):
    reading = read(tmp_path, in_columns(headings))
    first, second = reading.book.plans
    assert (getattr(first, field), getattr(second, field)) == headings and not unconfirmed(reading)
    assert is_published(first) and figures(second)[:2] == (halved(STOCK), halved(DEMAND))


def test_months_down_the_side_of_the_stock(tmp_path):
    months = "Januari", "Februari"
    sheets = in_columns(months) | {"Stok": turned(listed(["Pasokan", *months], W, STOCK, halved(STOCK)))}
    first, second = read(tmp_path, sheets).book.plans
    assert is_published(first) and figures(second)[0] == halved(STOCK)


def test_months_as_six_digits(tmp_path):
    def each(names, amounts):
        return [
            [month, name, amount]
            for month in (202401, 202402)
            for name, amount in zip(names, amounts, strict=True)
        ]

    sheets = tables(
        Stok=[["Periode", "Gudang", "Stok"], *each(W, STOCK)],
        Kebutuhan=[["Periode", "Tujuan", "Permintaan"], *each(D, DEMAND)],
    )
    plans = read(tmp_path, sheets).book.plans
    assert [plan.name for plan in plans] == ["Januari 2024", "Februari 2024"] and all(
        map(is_published, plans)
    )


def test_villages_of_one_name_are_told_apart_by_their_districts(tmp_path):
    villages = ["Mekarsari", "Sukamaju", "Cikulak", "Mekarsari", "Sukamaju", "Babakan", "Gebang"]
    headings = ["Kecamatan", "Desa", "Permintaan", *(f"Tarif {w}" for w in W)]
    rows = listed(headings, ["Waled"] * 3 + ["Losari"] * 4, villages, DEMAND, *COSTS)
    (plan,) = read(tmp_path, {"Desa": rows, "Stok": listed(["Gudang", "Stok"], W, STOCK)}).book.plans
    assert is_published(plan)
    assert [d.name for d in plan.destinations][2:4] == ["Cikulak", "Mekarsari (Losari)"]


def test_a_column_with_its_own_total_in_the_line_of_the_stock_is_no_warehouse(tmp_path):
    rows = listed(["Sekolah", *W, "Siswa", "Kebutuhan"], D, *COSTS, [n - 90 for n in DEMAND], DEMAND)
    assert is_published(*read(tmp_path, [*rows, ["Kapasitas", *STOCK, sum(DEMAND) - 630]]).book.plans)


def test_a_unit_in_each_warehouses_heading(tmp_path):
    rows = listed(
        ["Tujuan", "Pesanan (karung)", "Pesanan (ton)", *(f"{w} (Rp/kg)" for w in W)],
        D,
        [n * 20 for n in DEMAND],
        DEMAND,
        *COSTS,
    )
    reading = read(tmp_path, {"a": rows, "b": listed(["Gudang", "Stok (ton)"], W, STOCK)})
    assert solve_book(reading.book)[0].total_cost == 11_967_332_000 and not unconfirmed(reading)
    assert [warehouse.name for warehouse in reading.book.plans[0].warehouses] == W


def test_a_tariff_for_each_trip_is_not_one_for_each_tonne(tmp_path):
    rows = tableau(across=[f"{d} (Rp/rit)" for d in D], stock="Stok (ton)")
    assert "“rit”" in said(refusal_of(tmp_path, rows).faults)


def test_a_stock_card_whose_outflow_is_the_demand_may_be_the_plan_itself(tmp_path):
    assert "Stok akhir" in unconfirmed(
        read(tmp_path, tables(Stok=stock_card([sum(DEMAND) - 600, 100, 200, 300])))
    )


def test_two_sites_for_a_warehouse_are_two_plans(tmp_path):
    other = changed(tableau(down=[*W[:3], "Kabanjahe"]), {(4, 1): 77})
    plans = read(tmp_path, [["Biaya angkut"], *tableau(), *GAP, ["Pilihan lain"], *other]).book.plans
    assert [plan.warehouses[3].name for plan in plans] == [W[3], "Kabanjahe"]


def test_two_stages_with_the_depots_capacity_as_a_margin(tmp_path):
    rows = [
        ["Pola suplai tepung"],
        *GAP,
        ["Tarif pabrik ke depo"],
        ["Pabrik", "Depo Kendari", "Depo Kolaka", "Stok"],
        ["Makassar", 3, 5, 70],
        ["Sidrap", 4, 6, 50],
        *GAP,
        ["Tarif depo ke kota"],
        ["Depo", "Unaaha", "Raha", "Wanci", "Kapasitas"],
        ["Depo Kendari", 1, 1, 1, 60],
        ["Depo Kolaka", 2, 2, 2, 90],
        ["Kebutuhan", 30, 30, 20],
    ]
    reading = read(tmp_path, rows)
    # Kendari takes its 60, and of all 80 the last 10 come from Sidrap at one more.
    assert solve_book(reading.book)[0].total_cost == 60 * 4 + 20 * 7 + 10 and not unconfirmed(reading)


@pytest.mark.parametrize(
    ("title", "rate", "factor"),
    [
        ("Jarak (km)", "Tarif per km (Rp)", "90"),
        ("Distance in thousands of miles", "Freight in $ per thousand miles", "90"),
        ("Distance in miles", "Freight in $ per thousand miles", "0.09"),
    ],
)
def test_distances_times_a_rate(tmp_path, title, rate, factor):
    sheets = tables(Tarif=[[rate, 90]]) | {"Peta": [[title], *grid(KILOMETRES)]}
    reading = read(tmp_path, sheets)
    assert reading.book.plans[0].tariffs[1, 2] == 12 * Decimal(factor) and not unconfirmed(reading)


@pytest.mark.parametrize("word", ["jalan putus", "Tidak dilayani", "prohibited"])
def test_words_that_close_a_route(tmp_path, word):
    (plan,) = read(tmp_path, changed(tableau(), {(2, 3): word})).book.plans
    assert plan.tariffs[1, 2] is None


def test_a_list_of_closed_routes(tmp_path):
    closed = [["Rute ditutup"], ["Gudang", "Tujuan"], [W[1], D[2]], [W[3], D[0]]]
    (plan,) = read(tmp_path, beside(tableau(), closed, gap=2)).book.plans
    assert {route: limit.maximum for route, limit in plan.limits.items()} == {(1, 2): 0, (3, 0): 0}


def test_a_dummys_zeros_do_not_make_the_tariffs_look_like_shipments(tmp_path):
    body = [*(row[:4] for row in COSTS[:3]), [0] * 4]
    own = tableau(
        body, "Biaya", amounts=([60, 45, 55, 30], [55, 40, 40, 55]), down=[*W[:3], "dummy"], across=D[:4]
    )
    (plan,) = read(
        tmp_path, [*own, *GAP, ["Jawab:"], [None, *D[:4]], [W[0], 20, None, 40], [W[1], None, None, None, 45]]
    ).book.plans
    assert plan.tariffs[0, 0] == Decimal(str(COSTS[0][0]))
