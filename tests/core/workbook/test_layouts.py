"""The published case as many different people might keep it."""

import random
from datetime import date

import pytest

from tests.core.workbook.books import (
    COSTS,
    DEMAND,
    GAP,
    ROUTES,
    SHIPPED,
    STOCK,
    D,
    W,
    beside,
    changed,
    demand_list,
    grid,
    is_published,
    listed,
    padded,
    read,
    refusal_of,
    route_list,
    said,
    stock_list,
    tableau,
    tables,
    told,
    turned,
    unconfirmed,
)

LETTERHEAD = [["PERUM BULOG"], ["Jl. Gatot Subroto No. 180, Medan"], ["Nomor", "12/III"], ["Tahun", 2023], []]
SIGNATURE = [
    [],
    [],
    [None, None, "Medan, 5 Januari 2023"],
    ["Dibuat oleh", None, "Mengetahui"],
    [],
    ["Siti", None, "Budi"],
]
ZEROS = [[0] * 7] * 4
SENT, RECEIVED = [sum(row) for row in SHIPPED], [sum(column) for column in zip(*SHIPPED, strict=True)]
KILOMETRES = [[40 + 7 * row + 13 * column for column in range(7)] for row in range(4)]


def numbered(rows, heading="No"):
    return [[number or heading, *row] for number, row in enumerate(rows)]


def solver_constraints(body):
    rows = [[*row, sum(row[1:]), "<=", stock] for row, stock in zip(grid(body)[1:], STOCK, strict=True)]
    sums = [sum(column) for column in zip(*body, strict=True)]
    return [
        [None, *D, "Total shipped", None, "Supply"],
        *rows,
        ["Total received", *sums],
        [None, *[">="] * 7],
        ["Demand", *DEMAND],
    ]


def grouped_routes(subtotals=False):
    rows = [["No", "Gudang", "Tujuan", "Tarif"]]
    for number, name in enumerate(W):
        rows += [[number + 1, name], *([None, None, *pair] for pair in zip(D, COSTS[number], strict=True))]
        rows += [[None, f"Jumlah {name}", None, sum(COSTS[number])], []] * subtotals
    return rows


CLEAR = {
    "tableau": tableau(),
    "turned": turned(tableau()),
    "no corner": tableau(corner=None),
    "turned with no corner": turned(tableau(corner=None)),
    "english capitals": tableau(corner="FROM \\ TO", stock="SUPPLY", demand="DEMAND"),
    "letterhead and signatures": LETTERHEAD + tableau() + SIGNATURE,
    "title with no gap": [["Tabel biaya"], *tableau(corner=None)],
    "far from the corner": GAP * 30 + [[*[None] * 12, *row] for row in tableau()],
    "empty row after every row": [line for row in tableau() for line in (row, [])],
    "empty column after every column": [
        [cell for value in row for cell in (value, None)] for row in tableau()
    ],
    "margins first": [
        [row[0], row[-1], *row[1:-1]] for row in padded([tableau()[at] for at in (0, 5, 1, 2, 3, 4)])
    ],
    "stock left of the names": [[row[-1], *row[:-1]] for row in padded(tableau())],
    "numbered rows": changed(numbered(tableau()), {(5, 0): None}),
    "margin label in the number column": changed(numbered(tableau()), {(5, 0): "Permintaan", (5, 1): None}),
    "numbered columns": [
        numbered(tableau())[0],
        [f"({n})" for n in range(1, 11)],
        *changed(numbered(tableau()), {(5, 0): None})[1:],
    ],
    "two-line heading": [["Gudang", "Tujuan", *[None] * 6, "Persediaan"], [None, *D], *tableau()[1:]],
    "units under the heading": tables(Stok=[["Gudang", "Persediaan"], [None, "(ton)"], *stock_list()[1:]]),
    "codes over the names": [[None, *(f"T{n}" for n in range(1, 8))], *tableau()],
    "codes beside the names": [
        [code, *row] for code, row in zip(["Kode", "A1", "A2", "A3", "A4", None], tableau(), strict=True)
    ],
    "textbook symbols": tableau(stock="Supply (ai)", demand="Demand (bj)"),
    "total margins": tableau(stock="Total Persediaan", demand="Total Permintaan"),
    "wordy margins": tableau(stock="Stok yang siap disalurkan", demand="Kebutuhan menurut Dinas"),
    "misspelt margins": tableau(stock="Persedian", demand="Permintan"),
    "grand total in the corner": changed(tableau(), {(5, 8): "41696/43750"}),
    "remarks column": [
        [*row, note]
        for row, note in zip(padded(tableau()), ["Keterangan", "baik", None, "sewa", None, None], strict=True)
    ],
    "notes at the side": beside(tableau(), [["Catatan:"], ["tarif dari vendor"], ["belum termasuk pajak"]]),
    "total cost below": [*tableau(), [], ["Total biaya", 11967332]],
    "averages": [*tableau(), ["Rata-rata", *COSTS[0]]],
    "subheadings": [tableau()[0], ["Medan Utara"], *tableau()[1:3], ["Medan Timur"], *tableau()[3:]],
    "three sheets": tables(),
    "three sheets backwards": dict(reversed(tables().items())),
    "tables stacked": stock_list() + GAP + demand_list() + GAP + route_list(),
    "tables stacked with no gaps": stock_list() + demand_list() + route_list(),
    "tables stacked, tariffs first": [["Biaya"], *grid(), [], *numbered(stock_list()), [], *demand_list()],
    "tables side by side": beside(stock_list(), demand_list(), route_list()),
    "tables side by side at different heights": beside(
        GAP * 2 + stock_list(), grid(corner="Biaya"), GAP + demand_list()
    ),
    "lists touching": {"Jumlah": beside(stock_list(), demand_list(), gap=0), "Biaya": grid()},
    "numbered lists side by side": beside(
        numbered(stock_list()), numbered(demand_list()), numbered(route_list())
    ),
    "lists across": turned(stock_list()) + GAP + turned(demand_list()) + GAP + grid(),
    "lists with no headings": {"Supply": stock_list()[1:], "Demand": demand_list()[1:], "Cost": grid()},
    "lists with titles only": [
        ["Stok"],
        *stock_list()[1:],
        [],
        ["Permintaan"],
        *demand_list()[1:],
        [],
        ["Biaya"],
        *grid(),
    ],
    "lists headed Jumlah": tables(
        Stok=listed(["Nama", "Jumlah (ton)"], W, STOCK), Kebutuhan=listed(["Nama", "Jumlah (ton)"], D, DEMAND)
    ),
    "lists told by their names": {
        "A": listed(["Gudang", "Ton"], W, STOCK),
        "B": listed(["Toko", "Ton"], D, DEMAND),
        "C": turned(grid()),
    },
    "lists with other columns": tables(
        Stok=listed(
            ["Kode", "Gudang", "Kota", "Lat", "Luas (m2)", "Stok"],
            ["G1", "G2", "G3", "G4"],
            W,
            ["Medan"] * 4,
            [3.5, 3.6, 3.7, 3.8],
            [90, 80, 70, 60],
            STOCK,
        )
    ),
    "lists with totals and signatures": tables(
        Stok=[*LETTERHEAD, *stock_list(), ["JUMLAH", 41696], *SIGNATURE]
    ),
    "unlabelled total": tables(Stok=[*stock_list(), [None, 41696]]),
    "subtotals": tables(
        Stok=[
            *stock_list()[:3],
            ["Total Medan Utara", 26697],
            *stock_list()[3:],
            ["Total Medan Timur", 14999],
            ["Total", 41696],
        ]
    ),
    "headings repeated on each page": tables(
        Tarif=[*route_list()[:11], [], route_list()[0], *route_list()[11:]],
        Kebutuhan=[*demand_list()[:4], demand_list()[0], *demand_list()[4:]],
    ),
    "one list with a type column": {
        "Titik": listed(["Nama", "Jenis", "Jumlah"], W + D, ["Supply"] * 4 + ["Demand"] * 7, STOCK + DEMAND),
        "Tarif": route_list(),
    },
    "one list with both amounts": {
        "Titik": listed(["Kota", "Supply", "Demand"], W + D, STOCK + [None] * 7, [None] * 4 + DEMAND),
        "Tarif": route_list(),
    },
    "one list with zeros for the other amount": {
        "Titik": listed(["Kota", "Supply", "Demand"], W + D, STOCK + [0] * 7, [0] * 4 + DEMAND),
        "Tarif": turned(grid()),
    },
    "stock in the grid, demand apart": [*tableau()[:-1], [], *demand_list()],
    "demand in the grid, stock apart": {"Biaya": [*grid(), ["Permintaan", *DEMAND]], "Stok": stock_list()},
    "routes by destination": tables(
        Tarif=[["Ke", "Dari", "Ongkos"], *([d, w, c] for w, d, c in sorted(ROUTES, key=lambda r: r[1]))]
    ),
    "routes with odd headings": tables(Tarif=route_list(["Muat", "Bongkar", "Rp"])),
    "routes with no headings": tables(Tarif=route_list()[1:]),
    "routes between warehouses": tables(Tarif=route_list(["Gudang Asal", "Gudang Tujuan", "Tarif Angkut"])),
    "routes with other columns": tables(
        Tarif=route_list(
            ["Gudang", "Tujuan", "Tarif", "Moda", "Jarak (km)", "Total biaya"],
            lambda w, d, c: ["Truk", len(d), c * 9],
        )
    ),
    "routes in one column": tables(Tarif=[["Rute", "Biaya"], *([f"{w} - {d}", c] for w, d, c in ROUTES)]),
    "routes under their warehouse": tables(Tarif=grouped_routes()),
    "routes with subtotals": tables(Tarif=grouped_routes(subtotals=True)),
    "routes with a date": tables(
        Tarif=route_list(
            ["Gudang", "Tujuan", "Tarif", "Berlaku sejak"], lambda w, d, c: [date(2022, 1 + len(d) % 3, 1)]
        )
    ),
    "one flat table": route_list(
        ["Source", "Destination", "Cost", "Supply", "Demand"],
        lambda w, d, c: [STOCK[W.index(w)], DEMAND[D.index(d)]],
    ),
    "flat table, amounts by their names": [
        ["Gudang", "Kapasitas", "Tujuan", "Permintaan", "Biaya"],
        *([w, STOCK[W.index(w)], d, DEMAND[D.index(d)], c] for w, d, c in ROUTES),
    ],
    "flat table, amounts written once": route_list(
        ["Dari", "Ke", "Biaya", "Stok", "Permintaan"],
        lambda w, d, c: [STOCK[W.index(w)] if d == D[0] else None, DEMAND[D.index(d)] if w == W[0] else None],
    ),
    "shipments below": tableau() + GAP + tableau(SHIPPED),
    "shipments above": tableau(SHIPPED) + GAP + tableau(),
    "shipments beside": beside(tableau(SHIPPED), tableau()),
    "shipments touching": beside(tableau(), tableau(SHIPPED), gap=0),
    "shipments on an earlier sheet": {"A": tableau(SHIPPED), "B": tableau()},
    "shipments with their own sums": tableau() + GAP + tableau(SHIPPED, amounts=(SENT, RECEIVED)),
    "shipments not yet filled in": tableau(ZEROS) + GAP + grid(),
    "shipments all ones": [
        ["Unit cost"],
        *grid(),
        [],
        ["Decision variables"],
        *solver_constraints([[1] * 7] * 4),
    ],
    "solver constraints": [*grid(), [], *solver_constraints(SHIPPED), [], ["Total cost", 11967332]],
    "solver constraints with blank shipments": [
        *grid(corner="Costs"),
        [],
        *tableau([[None] * 7] * 4, corner="Shipments"),
    ],
    "costs of the shipments": tableau()
    + GAP
    + grid(SHIPPED, "Alokasi")
    + GAP
    + grid(
        [[a * b for a, b in zip(*rows, strict=True)] for rows in zip(COSTS, SHIPPED, strict=True)],
        "Total biaya",
    ),
    "total out and total in": [
        ["Unit Cost", *D],
        *grid()[1:],
        [],
        ["Shipments", *D, "Total Out", None, "Supply"],
        *solver_constraints(ZEROS)[1:5],
        [],
        ["Total In", *[0] * 7],
        [None, *["="] * 7],
        ["Demand", *DEMAND],
    ],
    "sums headed in other words": [
        *grid(),
        [],
        [None, *D, "Jumlah yang diangkut", None, "Kapasitas"],
        *solver_constraints(SHIPPED)[1:5],
        ["Jumlah yang sampai", *RECEIVED],
        ["Kebutuhan", *DEMAND],
    ],
    "from and to around the grid": [
        [None, None, "To"],
        [None, None, *D, "Capacity"],
        *([None if at else "From", *row] for at, row in enumerate(tableau()[1:5])),
        [None, "Demand", *DEMAND],
    ],
    "factories to warehouses": {
        "A": listed(["Pabrik", "Kapasitas produksi"], W, STOCK),
        "B": listed(["Gudang", "Kebutuhan tiap bulan"], D, DEMAND),
        "C": [["Gudang", "Pabrik", "Biaya tiap ton"], *([d, w, c] for w, d, c in ROUTES)],
    },
    "a row of units": [tableau()[0], ["(nama)", *["(Rp/kg)"] * 7, "(ton)"], *tableau()[1:]],
    "a row of units in a route list": tables(Tarif=[route_list()[0], ["-", "-", "Rp"], *route_list()[1:]]),
    "rupiah in a column of its own": tables(
        Tarif=[["Gudang", "Tujuan", "Biaya"], *([w, d, "Rp", c] for w, d, c in ROUTES)]
    ),
    "penalties beside the tableau": [
        [*row, extra] for row, extra in zip(padded(tableau()), ["Penalti", 1, 1, 0.5, 1, None], strict=True)
    ],
    "pivot table": tables(
        Tarif=[
            ["Sum of Biaya", "Column Labels"],
            ["Row Labels", *D, "Grand Total"],
            *([*row, sum(row[1:])] for row in grid()[1:]),
            ["Grand Total", *map(sum, zip(*COSTS, strict=True))],
        ]
    ),
    "an index column": {
        name: [[at - 1 if at else None, *row] for at, row in enumerate(rows)]
        for name, rows in tables().items()
    },
    "routes by code": tables(
        Stok=listed(["Kode", "Gudang", "Stok"], range(1, 5), W, STOCK),
        Kebutuhan=listed(["ID", "Tujuan", "Permintaan"], range(11, 18), D, DEMAND),
        Tarif=[
            ["origin_id", "dest_id", "unit_cost"],
            *([W.index(w) + 1, D.index(d) + 11, c] for w, d, c in ROUTES),
        ],
    ),
    "routes with codes and names": tables(
        Tarif=[
            ["Kode asal", "Nama asal", "Kode tujuan", "Nama tujuan", "Tarif"],
            *([f"A{W.index(w)}", w, f"T{D.index(d)}", d, c] for w, d, c in ROUTES),
        ]
    ),
    "a row of dashes": [tableau()[0], [None, *["-"] * 8], *tableau()[1:]],
    "the state's rice reserve": tables(Stok=listed(["Gudang", "Cadangan Beras Pemerintah (ton)"], W, STOCK)),
    "a quota for demand": tables(Kebutuhan=listed(["Kecamatan", "Kuota (ton)"], D, DEMAND)),
    "years for headings": tables(
        Stok=listed(["Gudang", 2023], W, STOCK), Kebutuhan=listed(["Tujuan", "Tahun 2023"], D, DEMAND)
    ),
    "workings beyond the margin": [
        [*row, extra]
        for row, extra in zip(padded(tableau(stock="ai", demand="bj")), ["u", 0, 1, 2, 3, None], strict=True)
    ],
    "distances beside the costs": tables(Tarif=[["Jarak"], *grid(KILOMETRES), [], ["Biaya"], *grid()]),
    "a tableau of distances too": {"Jarak": tableau(KILOMETRES), "Biaya": tableau()},
    "capacity beside the stock": tables(Stok=listed(["Gudang", "Kapasitas", "Stok"], W, [30000] * 4, STOCK)),
    "a title that sounds like a rule": [["Optimasi distribusi minimum"], *tableau()],
    "a nearer list that is no stock": tables(
        Tarif=beside(route_list(), listed(["Gudang", "Luas"], W, [5, 6, 7, 8]))
    ),
    "some other table": {
        "Data": tableau(),
        "Truk": listed(["Sopir", "Umur"], ["Ali", "Budi", "Cici"], [30, 41, 52]),
    },
    "copies": {"Data": tableau(), "Salinan": tableau()},
    "sheet of prose": {"Sampul": [["Laporan distribusi"], ["Disusun oleh", "Siti"]], "Data": tableau()},
}


@pytest.mark.parametrize("name", CLEAR)
def test_a_clear_layout_opens_without_a_word(tmp_path, name):
    reading = read(tmp_path, CLEAR[name])
    (plan,) = reading.book.plans
    assert [w.name for w in plan.warehouses] == W and [d.name for d in plan.destinations] == D
    assert is_published(plan)
    assert not plan.limits and not plan.actual
    assert told(reading) == ""


@pytest.mark.parametrize("name", CLEAR)
def test_spacing_and_letter_case_change_nothing(tmp_path, name):
    chance = random.Random(name)

    def retyped(rows):
        spell = chance.choice([str.upper, str.lower, lambda text: f" {text.replace(' ', '  ')}\xa0"])
        margin = [None] * chance.randrange(3)
        rows = [[*margin, *(spell(cell) if isinstance(cell, str) else cell for cell in row)] for row in rows]
        rows.insert(chance.randrange(len(rows)), [])
        return [["Kantor Wilayah Sumut"], [], *rows]

    sheets = CLEAR[name] if isinstance(CLEAR[name], dict) else {"Sheet1": CLEAR[name]}
    plans = read(tmp_path, {title: retyped(rows) for title, rows in sheets.items()}).book.plans
    assert all(map(is_published, plans))


NAMES = {
    "numbers": ([1, 2, 3, 4], [1, 2, 3, 4, 5, 6, 7]),
    "codes": ([101, 102, 103, 104], [2001, 2002, 2003, 2004, 2005, 2006, 2007]),
    "letters": (["M", "X", "Y", "Z"], ["X", "T", "M", "A", "B", "C", "D"]),
    "roman": (["I", "II", "III", "IV"], ["A", "B", "C", "D", "E", "F", "G"]),
    "vocabulary": ([f"Supply {n}" for n in range(1, 5)], [f"Demand {n}" for n in range(1, 8)]),
    "places": (
        ["Gudang A", "Gudang Kota", "Total Logistik", "NA"],
        [
            "Pasar Kota",
            "Toko Mei",
            "Sumber Jaya",
            "Toko Beras",
            "Des Moines",
            "Total Buah",
            "Toko Stok Murah",
        ],
    ),
}


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("layout", ["tableau", "turned", "grid", "routes"])
def test_names_that_look_like_something_else(tmp_path, name, layout):
    down, across = NAMES[name]
    lists = {
        "A": listed(["Gudang", "Stok"], down, STOCK),
        "B": listed(["Tujuan", "Permintaan"], across, DEMAND),
    }
    sheets = {
        "tableau": tableau(down=down, across=across),
        "turned": turned(tableau(corner=None, down=down, across=across)),
        "grid": lists | {"Biaya": grid(corner="Dari/Ke", down=down, across=across)},
        "routes": lists
        | {"C": [route_list()[0], *([down[W.index(w)], across[D.index(d)], c] for w, d, c in ROUTES)]},
    }
    (plan,) = read(tmp_path, sheets[layout]).book.plans
    assert [line.name for line in plan.warehouses + plan.destinations] == list(map(str, down + across))
    assert is_published(plan)


@pytest.mark.parametrize(("rows", "columns"), [(1, 1), (1, 7), (4, 1), (2, 2)])
@pytest.mark.parametrize("layout", ["tableau", "grid", "routes"])
def test_the_smallest_plans(tmp_path, rows, columns, layout):
    body, names = [row[:columns] for row in COSTS[:rows]], {"down": W[:rows], "across": D[:columns]}
    lists = {"A": stock_list()[: rows + 1], "B": demand_list()[: columns + 1]}
    sheets = {
        "tableau": tableau(body, amounts=(STOCK[:rows], DEMAND[:columns]), **names),
        "grid": lists | {"Biaya": grid(body, **names)},
        "routes": lists
        | {"C": [route_list()[0], *(r for r in ROUTES if r[0] in W[:rows] and r[1] in D[:columns])]},
    }
    (plan,) = read(tmp_path, sheets[layout]).book.plans
    assert plan.shape == (rows, columns)
    assert (plan.total_stock, plan.total_demand) == (sum(STOCK[:rows]), sum(DEMAND[:columns]))
    assert plan.tariffs[rows - 1, columns - 1] == COSTS[rows - 1][columns - 1]


DEARER = [[cost + 5 for cost in row] for row in COSTS]
WITH_A_NOTICE = {
    "dummy row": (tableau([*COSTS, [0] * 7], down=[*W, "Dummy"], amounts=([*STOCK, 2054], DEMAND)), "dummy"),
    "margins headed Jumlah": (
        tableau(corner="Gudang / Tujuan", stock="Jumlah", demand="Jumlah"),
        "taken as the stock",
    ),
    "capacity on both margins": (
        tableau(stock="Kapasitas pabrik", demand="Kapasitas gudang"),
        "taken as the demand",
    ),
    "a mistyped name in a flat table": (
        changed(CLEAR["one flat table"], {(13, 1): "Sarudk"}),
        "“Sarudk” was taken to be “Sarudik”",
    ),
    "a column for the surplus": (
        tableau([[*row, 0] for row in COSTS], across=[*D, "Surplus"], amounts=(STOCK, [*DEMAND, 5])),
        "“Surplus” is a ready-made dummy",
    ),
    "a strange heading for the stock": (
        tables(Stok=listed(["Gudang", "Isi"], W, STOCK)),
        "taken as the stock",
    ),
    "prefixed names": (
        tables(Stok=listed(["Nama", "Stok"], [f"Gudang {name}" for name in W], STOCK)),
        "was taken to be",
    ),
    "arabic for roman": (
        tables(Stok=changed(stock_list(), {(3, 0): "Pulo Brayan Darat 1", (4, 0): "Pulo Brayan Darat 2"})),
        "was taken to be",
    ),
    "one mistyped route": (
        tables(Tarif=changed(route_list(), {(9, 0): "Mabarr"})),
        "“Mabarr” was taken to be “Mabar”",
    ),
    "a row typed twice": (tables(Tarif=[*route_list(), ROUTES[3]]), "counted once"),
}


@pytest.mark.parametrize("name", WITH_A_NOTICE)
def test_a_small_doubt_opens_with_a_notice(tmp_path, name):
    sheets, expected = WITH_A_NOTICE[name]
    reading = read(tmp_path, sheets)
    (plan,) = reading.book.plans
    assert is_published(plan)
    assert expected in said(reading.notices) and not unconfirmed(reading)


SQUARE = {"down": W, "across": W}
UNCONFIRMED = {
    "two grids of tariffs": (tables(Tarif=grid() + GAP + grid(DEARER)), "B8: The figures under “Tarif”"),
    "another grid headed as tariffs": ([*tableau(), [], ["Tarif baru"], *grid(DEARER)], "were not used"),
    "two columns of tariffs": (
        tables(Tarif=route_list(["Gudang", "Tujuan", "Tarif lama", "Tarif baru"], lambda w, d, c: [c + 1])),
        "“Tarif lama” are for the plan's routes",
    ),
    "two columns of stock": (
        tables(Stok=listed(["Gudang", "Stok awal", "Stok akhir"], W, STOCK, [1, 2, 3, 4])),
        "“Stok akhir” differs from the stock",
    ),
    "two lists of demand": (tables(Revisi=changed(demand_list(), {(1, 1): 5})), "differs from the demand"),
    "demand on two sheets that overlap": (
        tables(Kebutuhan=demand_list()[:7], Lagi=[demand_list()[0], *demand_list()[6:]]),
        "Sheet Lagi",
    ),
    "other names altogether": (tables(Stok=listed(["Gudang", "Stok"], "ABCD", STOCK)), "paired in order"),
    "margins with no headings": (tableau(stock=None, demand=None), "No heading says"),
    "the same towns on both sides": (
        {
            "A": stock_list(),
            "B": listed(["Kota", "Permintaan"], W, DEMAND[:4]),
            "Biaya": grid([row[:4] for row in COSTS], **SQUARE),
        },
        "which names",
    ),
    "a list of routes that must be used": (
        {"Data": tableau(), "Rute": [["Catatan"], [f"{W[0]} wajib mengirim ke {D[0]}"]]},
        "looks like a rule",
    ),
    "unknown rule column": (
        tables(Stok=listed(["Gudang", "Stok", "Batas kirim"], W, STOCK, [9] * 4)),
        "“Batas kirim” looks like a rule",
    ),
    "status column": (
        tables(Stok=listed(["Gudang", "Stok", "Status"], W, STOCK, ["Aktif", "Nonaktif", "Aktif", "Aktif"])),
        "“Nonaktif” looks like a rule",
    ),
    "rule in a note": ([*tableau(), [], ["Catatan: stok minimum 500 ton"]], "looks like a rule"),
    "rule as a setting": ([["Layanan minimum", 0.9], [], *tableau()], "“Layanan minimum” looks like a rule"),
    "a cost of production": (
        tables(Stok=listed(["Gudang", "Stok", "Biaya produksi"], W, STOCK, [9, 8, 7, 12])),
        "“Biaya produksi” sounds like a cost",
    ),
}


@pytest.mark.parametrize("name", UNCONFIRMED)
def test_what_could_change_the_answer_is_unconfirmed(tmp_path, name):
    sheets, expected = UNCONFIRMED[name]
    assert expected in unconfirmed(read(tmp_path, sheets))


TWO_WAYS = {
    "only shipments": (tableau(SHIPPED), "shipments"),
    "only shipments, headed as costs": ([["Biaya"], *tableau(SHIPPED)], "shipments"),
    "only shipments that do not add up": (changed(tableau(SHIPPED), {(1, 1): 1900}), "shipments"),
    "only an empty grid": (tableau(ZEROS), "shipments"),
    "no demand": (tableau()[:-1], "No demand"),
    "Darat II is not Darat III": (
        tables(Stok=changed(stock_list(), {(4, 0): "Pulo Brayan Darat III"})),
        "do not match",
    ),
    "a destination with no name": (changed(tableau(), {(0, 3): None}), "name is missing"),
    "a first destination with no name": (changed(tableau(), {(0, 1): None}), "name is missing"),
    "a warehouse with no name": (changed(tableau(), {(2, 0): None}), "name is missing"),
    "tariffs per kilometre": (tables(Tarif=route_list(["Gudang", "Tujuan", "Tarif (Rp/ton/km)"])), "km"),
}


@pytest.mark.parametrize("name", TWO_WAYS)
def test_what_could_be_read_two_ways_is_asked(tmp_path, name):
    sheets, expected = TWO_WAYS[name]
    refusal = refusal_of(tmp_path, sheets)
    assert refusal.can_ask
    assert expected in said(refusal.faults)


OTHER = tableau(DEARER, amounts=([amount + 1 for amount in STOCK], DEMAND))
MORE_STOCK = listed(["Gudang", "Persediaan"], W, [amount + 1 for amount in STOCK])
SEVERAL = {
    "a sheet each": {"Dasar": tableau(), "Naik": OTHER},
    "one under the other": [["Dasar"], *tableau(), [], ["Naik"], *OTHER],
    "side by side": beside([["Dasar"], *tableau()], [["Naik"], *OTHER]),
    "three tables on each sheet": {
        "Dasar": beside(stock_list(), demand_list(), grid()),
        "Naik": beside(MORE_STOCK, demand_list(), grid(DEARER)),
    },
    "shared tariffs": {
        "Tarif": grid(),
        "Dasar": beside(stock_list(), demand_list()),
        "Naik": beside(MORE_STOCK, demand_list()),
    },
    "solver sheets": {
        "Dasar": grid() + GAP + tableau(ZEROS),
        "Naik": grid(DEARER) + GAP + tableau(ZEROS, amounts=([amount + 1 for amount in STOCK], DEMAND)),
    },
}


@pytest.mark.parametrize("name", SEVERAL)
def test_several_plans_are_all_offered(tmp_path, name):
    first, second = read(tmp_path, SEVERAL[name]).book.plans
    assert (first.name, second.name) == ("Dasar", "Naik")
    assert is_published(first) and second.total_stock == first.total_stock + 4


def test_problems_of_different_regions_on_one_sheet_are_not_run_together(tmp_path):
    def region(name, stock):
        down, across = ([f"{place} {name}" for place in places] for places in (W, D))
        lists = listed(["Gudang", "Stok"], down, stock), listed(["Tujuan", "Permintaan"], across, DEMAND)
        return [
            [name, None, None, name, None, None, name],
            *beside(*lists, grid(down=down, across=across)),
            [],
        ]

    plans = read(tmp_path, region("Utara", STOCK) + region("Selatan", [9, 8, 7, 6])).book.plans
    assert [plan.name for plan in plans] == ["Utara", "Selatan"]
    assert is_published(plans[0]) and plans[1].total_stock == 30


def test_a_tariff_merged_over_several_destinations_holds_for_each(tmp_path):
    rows = changed(tableau(), {(2, 1): None, (3, 1): None, (4, 1): None})
    reading = read(tmp_path, rows, lambda book: book.active.merge_cells("B2:B5"))
    assert is_published(reading.book.plans[0])


def test_hidden_sheets_count_only_when_needed(tmp_path):
    def hide(book):
        book["Tarif"].sheet_state = "hidden"

    needed = read(tmp_path, tables(), hide)
    spare = read(tmp_path, {"Data": tableau(), "Tarif": OTHER}, hide)
    assert is_published(*needed.book.plans) and "hidden, but was read" in said(needed.notices)
    assert is_published(*spare.book.plans) and "hidden, and was not read" in said(spare.notices)
