"""What is made of each cell: styles, units, rules, blanks and faults."""

from datetime import date
from decimal import Decimal

import pytest

from core.plan import Limit
from core.text import format_number
from core.units import Mass, Units
from tests.core.workbook.books import (
    COSTS,
    DEMAND,
    GAP,
    SHIPPED,
    STOCK,
    D,
    W,
    changed,
    demand_list,
    grid,
    is_published,
    listed,
    read,
    refusal_of,
    route_list,
    said,
    stock_list,
    tableau,
    tables,
    told,
    turned,
)

WHOLE = [[int(cost) for cost in row] for row in COSTS]


def typed(amounts, language):
    return [format_number(amount, language) for amount in amounts]


@pytest.mark.parametrize("language", ["id", "en"])
def test_a_style_that_nothing_settles_is_asked(tmp_path, language):
    refusal = refusal_of(tmp_path, tableau(WHOLE, amounts=(typed(STOCK, language), typed(DEMAND, language))))
    assert refusal.can_ask and "7500" in said(refusal.faults) and "7.5" in said(refusal.faults)


@pytest.mark.parametrize(
    ("stock", "demand", "first"),
    [
        (["7.500", "1.019.197", "6.803", "8.196"], typed(DEMAND, "id"), 7500),
        (["7.500", "19.2", "6.803", "8.196"], typed(DEMAND, "id"), Decimal("7.5")),
        (["7.500", *STOCK[1:]], DEMAND, 7500),
        (["7,500", *STOCK[1:]], DEMAND, 7500),
        (["7.500", 950, "6.803", "8.196"], typed(DEMAND, "id"), 7500),
    ],
)
def test_the_other_numbers_settle_the_style(tmp_path, stock, demand, first):
    (plan,) = read(tmp_path, tableau(WHOLE, amounts=(stock, demand))).book.plans
    assert plan.warehouses[0].stock == first


@pytest.mark.parametrize(
    "rows",
    [
        tableau(WHOLE, amounts=(["7.500", 12, 9, 15], [5] * 7)),
        tableau(WHOLE, amounts=(["7.500", "1,5", "2.5", 9], [5] * 7)),
        changed(tableau(amounts=(["7.500", *STOCK[1:]], DEMAND)), {(1, 4): "247.4"}),
    ],
)
def test_weak_or_conflicting_signs_of_a_style_are_asked(tmp_path, rows):
    assert refusal_of(tmp_path, rows).can_ask


def test_rupiah_with_three_digits_are_thousands(tmp_path):
    (plan,) = read(tmp_path, tableau([[f"Rp {cost}.000" for cost in row] for row in WHOLE])).book.plans
    assert plan.tariffs[0, 0] == 214_000 and plan.units.currency == "Rp"


@pytest.mark.parametrize(
    ("heading", "units", "first"),
    [
        ("Biaya", Units(), 214),
        ("Biaya (Rp/kg)", Units(None, Mass.KG, "Rp"), 214),
        ("Cost per ton", Units(None, Mass.TON), 214),
        ("Tarif (Rp / Kwintal)", Units(None, Mass.KUINTAL, "Rp"), 214),
        ("Biaya (ribu Rp/ton)", Units(None, Mass.TON, "Rp"), 214_000),
        ("Biaya (Rp 000)", Units(currency="Rp"), 214_000),
        ("Biaya (Rp.000/ton)", Units(None, Mass.TON, "Rp"), 214_000),
        ("Biaya x1.000", Units(), 214_000),
        ("Cost (IDR millions)", Units(currency="Rp"), 214_000_000),
        ("Biaya_Rp_kg", Units(None, Mass.KG, "Rp"), 214),
        ("Cost ($)", Units(currency="$"), 214),
        ("Tarif 2000", Units(), 214),
    ],
)
def test_units_of_the_tariffs(tmp_path, heading, units, first):
    reading = read(tmp_path, tables(Tarif=route_list(["Gudang", "Tujuan", heading])))
    (plan,) = reading.book.plans
    assert (plan.units, plan.tariffs[0, 0]) == (units, first)
    assert ("multiplied" in said(reading.notices)) == (first != 214)


@pytest.mark.parametrize(
    "rows",
    [
        [["Biaya dalam Rp/kg, persediaan dan permintaan dalam ton"], *tableau()],
        [*tableau(), [], ["Keterangan: biaya dalam Rp/kg"], ["Satuan: ton"]],
        tableau(corner="Biaya (Rp/kg)", demand="Permintaan (t)"),
        tableau(
            [[f"Rp{cost}/kg" for cost in row] for row in COSTS], amounts=([f"{n} ton" for n in STOCK], DEMAND)
        ),
    ],
)
def test_units_wherever_they_are_stated(tmp_path, rows):
    (plan,) = read(tmp_path, rows).book.plans
    assert is_published(plan) and plan.units == Units(Mass.TON, Mass.KG, "Rp")


@pytest.mark.parametrize(
    ("heading", "demand"),
    [
        ("Permintaan (kg)", [n * 1000 for n in DEMAND]),
        ("Permintaan (ribu ton)", [n / 1000 for n in DEMAND]),
        ("Permintaan", ["4500000 kg", *DEMAND[1:]]),
    ],
)
def test_demand_is_converted_to_the_unit_of_the_stock(tmp_path, heading, demand):
    (plan,) = read(tmp_path, tableau(stock="Stok (ton)", demand=heading, amounts=(STOCK, demand))).book.plans
    assert is_published(plan) and plan.units.amount is Mass.TON


def test_marks_close_a_route_and_blanks_do_so_with_a_notice(tmp_path):
    reading = read(
        tmp_path,
        changed(
            tableau(),
            {(1, 1): "-", (1, 2): "x", (1, 3): "M", (1, 4): "Tutup", (2, 5): None, (3, 8): "-", (5, 2): None},
        ),
    )
    (plan,) = reading.book.plans
    assert plan.tariffs.missing.sum() == 5 and plan.warehouses[2].stock == plan.destinations[1].demand == 0
    assert [(notice.place.address, notice.row, notice.column) for notice in reading.notices] == [
        ("C6", None, 1),
        ("F3", 1, 4),
    ]


def test_routes_and_places_that_one_table_lacks(tmp_path):
    reading = read(
        tmp_path,
        tables(Tarif=route_list()[:-1], Stok=[*stock_list(), ["Belawan", 5]], Kebutuhan=demand_list()[:-1]),
    )
    (plan,) = reading.book.plans
    assert plan.shape == (5, 7) and plan.tariffs.missing.sum() == 8 and plan.destinations[6].demand == 0
    assert len(reading.notices) == 3


BAD_CELLS = ["#N/A", "=1+1", "belum ada", date(2023, 1, 2), True, "5%", 1e300, "stok kosong"]


@pytest.mark.parametrize("bad", BAD_CELLS)
@pytest.mark.parametrize(
    "layout", [tableau(), turned(tableau()), stock_list() + GAP + demand_list() + GAP + route_list()]
)
def test_a_bad_cell_is_named_wherever_it_is(tmp_path, bad, layout):
    cells = [
        (row, at)
        for row, line in enumerate(layout)
        for at, cell in enumerate(line)
        if isinstance(cell, int | float)
    ]
    for row, column in (*cells[:2], cells[7], cells[11], *cells[-2:]):
        refusal = refusal_of(tmp_path, changed(layout, {(row, column): bad}))
        assert [(fault.place.row, fault.place.column) for fault in refusal.faults] == [(row, column)]


def test_a_word_for_the_first_amount_is_not_taken_for_the_heading(tmp_path):
    refusal = refusal_of(tmp_path, tables(Stok=listed(["Gudang", "Ton"], W, ["kosong", *STOCK[1:]])))
    assert "B2: “kosong” is not an amount" in said(refusal.faults)


def test_all_faults_come_together(tmp_path):
    sheets = tables(
        Stok=changed(stock_list(), {(1, 1): -1, (2, 1): "banyak"}),
        Kebutuhan=[*demand_list(), [D[0], 1]],
        Tarif=[*changed(route_list(), {(5, 2): "#REF!"}), [W[0], D[0], 9]],
    )
    refusal = refusal_of(tmp_path, sheets)
    assert {(fault.place.sheet, fault.place.address) for fault in refusal.faults} == {
        ("Stok", "B2"),
        ("Stok", "B3"),
        ("Kebutuhan", "B9"),
        ("Tarif", "C6"),
        ("Tarif", "C30"),
    }
    assert not refusal.can_ask


@pytest.mark.parametrize("line", ["row", "column"])
def test_a_whole_line_of_words_is_a_fault_and_not_the_end_of_the_table(tmp_path, line):
    cells = [(2, column) for column in range(1, 9)] if line == "row" else [(row, 3) for row in range(1, 5)]
    refusal = refusal_of(tmp_path, changed(tableau(), dict.fromkeys(cells, "belum ada")))
    assert len(refusal.faults) == len(cells)


def test_only_typed_decimals_are_reported_as_rounded(tmp_path):
    noisy = read(tmp_path, changed(tableau(), {(1, 1): 0.1 + 0.2, (1, 8): 1e12 + 0.25}))
    long = read(tmp_path, changed(tableau(), {(1, 1): 1 / 3, (1, 2): 0.0000005}))
    assert (noisy.book.plans[0].tariffs[0, 0], noisy.book.plans[0].warehouses[0].stock) == (
        Decimal("0.3"),
        Decimal("1000000000000.25"),
    )
    assert not noisy.notices
    assert [long.book.plans[0].tariffs[0, at] for at in (0, 1)] == [Decimal("0.333333"), Decimal("0.000001")]
    assert len(long.notices) == 1


def test_hidden_rows_are_read_with_a_notice(tmp_path):
    reading = read(tmp_path, tableau(), lambda book: setattr(book.active.row_dimensions[3], "hidden", True))
    assert is_published(*reading.book.plans) and "B3" in said(reading.notices)


def test_profit_is_maximised(tmp_path):
    reading = read(tmp_path, [["Keuntungan per ton"], *tableau()])
    assert reading.book.plans[0].maximize and "highest total" in said(reading.notices)


def only(cell, value):
    return [[value if (row, column) == cell else None for column in range(7)] for row in range(4)]


def rule_columns(*headings):
    def extra(w, d, cost):
        return [
            100 if (w, d) == (W[1], D[2]) else None,
            3000 if (w, d) == (W[0], D[4]) else None,
            SHIPPED[W.index(w)][D.index(d)],
        ]

    return route_list(["Gudang", "Tujuan", "Biaya", *headings], extra)


ROUTE_RULES = {
    "columns": tables(Tarif=rule_columns("Minimum", "Maksimum", "Realisasi")),
    "english columns": tables(Tarif=rule_columns("Min qty", "Max shipment", "Actual")),
    "bounds": tables(Tarif=rule_columns("Batas bawah", "Batas atas", "Pengiriman aktual")),
    "route capacity": tables(Tarif=rule_columns("Kirim minimal", "Kapasitas", "Realisasi 2023")),
    "a list of their own": {
        "Data": tableau(),
        "Aturan": [[*row[:2], *row[3:]] for row in rule_columns("Min", "Maks", "Realisasi")],
    },
    "grids": tableau()
    + GAP
    + grid(only((1, 2), 100), "Minimum")
    + GAP
    + turned(grid(only((0, 4), 3000), "Kapasitas rute"))
    + GAP
    + [["Realisasi"], *tableau(SHIPPED)],
}


@pytest.mark.parametrize("name", ROUTE_RULES)
def test_route_rules(tmp_path, name):
    reading = read(tmp_path, ROUTE_RULES[name])
    (plan,) = reading.book.plans
    assert is_published(plan) and told(reading) == ""
    assert plan.limits == {(1, 2): Limit(Decimal(100)), (0, 4): Limit(maximum=Decimal(3000))}
    assert plan.actual == {
        (row, column): amount for row in range(4) for column, amount in enumerate(SHIPPED[row]) if amount
    }


def test_a_short_list_of_rules_and_a_rule_for_a_stranger(tmp_path):
    rules = [["Gudang", "Tujuan", "Maksimum"], [W[1], D[3], 50]]
    assert read(tmp_path, {"Data": tableau(), "Aturan": rules}).book.plans[0].limits == {
        (1, 3): Limit(maximum=Decimal(50))
    }
    refusal = refusal_of(
        tmp_path, {"Data": tableau(), "Aturan": [*rules, [W[0], D[0], 5], ["Belawan", D[1], 5]]}
    )
    assert "Belawan" in said(refusal.faults)


def test_a_minimum_above_its_maximum_is_a_fault(tmp_path):
    refusal = refusal_of(
        tmp_path, tables(Tarif=changed(rule_columns("Minimum", "Maksimum", "Realisasi"), {(5, 3): 4000}))
    )
    assert "D6" in said(refusal.faults) and "above the maximum" in said(refusal.faults)


def test_a_status_column_closes_routes(tmp_path):
    rows = route_list(
        ["Gudang", "Tujuan", "Biaya", "Status"],
        lambda w, d, c: ["Tutup" if (w, d) == (W[0], D[4]) else "Buka"],
    )
    reading = read(tmp_path, tables(Tarif=rows))
    assert reading.book.plans[0].limits == {(0, 4): Limit(maximum=Decimal(0))} and "D6" in said(
        reading.notices
    )


RESERVES, SERVICES = [500, None, 0, 250], [None, 90, None, None, None, 100, None]
LINE_RULES = {
    "columns": tables(
        Stok=listed(["Gudang", "Stok", "Stok minimum"], W, STOCK, RESERVES),
        Kebutuhan=listed(["Tujuan", "Permintaan", "Layanan minimum (%)"], D, DEMAND, SERVICES),
    ),
    "english": tables(
        Stok=listed(["Warehouse", "Safety stock", "Stock"], W, RESERVES, STOCK),
        Kebutuhan=listed(["Store", "Demand", "Min %"], D, DEMAND, [s and f"{s}%" for s in SERVICES]),
    ),
    "margins": [
        *([*row, extra] for row, extra in zip(tableau(), ["Cadangan", *RESERVES], strict=False)),
        tableau()[-1],
        ["Service level", *SERVICES],
    ],
    "lists of their own": {
        "Data": tableau(),
        "Aturan": listed(["Gudang", "Stok minimum"], W[::3], [500, 250])
        + GAP
        + listed(["Tujuan", "Layanan minimum"], D[1::4], [0.9, 1]),
    },
}


@pytest.mark.parametrize("name", LINE_RULES)
def test_reserves_and_minimum_service(tmp_path, name):
    (plan,) = read(tmp_path, LINE_RULES[name]).book.plans
    assert is_published(plan)
    assert [w.reserve for w in plan.warehouses] == [amount or 0 for amount in RESERVES]
    assert [d.min_service for d in plan.destinations] == [amount or 0 for amount in SERVICES]


def test_service_formatted_as_a_percentage(tmp_path):
    sheets = tables(
        Kebutuhan=listed(["Tujuan", "Permintaan", "Layanan minimum (%)"], D, DEMAND, [0.005, 80, *[None] * 5])
    )
    reading = read(tmp_path, sheets, lambda book: setattr(book["Kebutuhan"]["C2"], "number_format", "0.0%"))
    assert [d.min_service for d in reading.book.plans[0].destinations[:2]] == [Decimal("0.5"), 80]


@pytest.mark.parametrize(("heading", "value"), [("Layanan minimum", 120), ("Layanan minimum (ton)", 50)])
def test_service_that_is_no_percentage_is_a_fault(tmp_path, heading, value):
    sheets = tables(Kebutuhan=listed(["Tujuan", "Permintaan", heading], D, DEMAND, [value, *[None] * 6]))
    assert "C2" in said(refusal_of(tmp_path, sheets).faults)
