"""What else a file may hold beside its plan: some of it must be asked about, and some must not."""

import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font

from core.workbook.layouts import search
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
    grid,
    is_published,
    listed,
    read,
    route_list,
    tableau,
    tables,
    unconfirmed,
)


def under(*rows):
    return [*tableau(), *GAP, *rows]


ASKED = {
    "a few routes' limits under the title of a meeting": (
        {
            **tables(),
            "Info": [
                ["Hasil rapat"],
                *GAP,
                *listed(["Dari", "Ke", "Sanggup (ton)"], W[:3], D[:3], [90, 80, 70]),
            ],
        },
        "Info, cell C4",
    ),
    "a lease, though its heading says used": (
        tables(Stok=listed(["Gudang", "Persediaan", "If used ($)"], W, STOCK, [4500, 6000, 5000, 7000])),
        "If used",
    ),
    "a discount under a place's column": (under(["Discount", 0.25]), "Discount"),
    "a discount in words": (under(["The carrier gives 25% off on full lanes."]), "25% off"),
    "a fixed charge": (under(["Biaya tetap gudang", 2_500_000]), "fixed charge"),
    "a closed road in a note": (under([f"Jalan {W[0]} ke {D[1]} putus sampai Mei"]), "looks like a rule"),
    "one supplier for each": (under(["Tiap tujuan hanya boleh dilayani satu gudang"]), "looks like a rule"),
    "a total that is less than one of its figures": (
        tables(Stok=[*listed(["Gudang", "Persediaan"], W, STOCK), ["Jumlah", 577]]),
        "The total says 577",
    ),
    "what is still to be sent": (
        tables(
            Kebutuhan=listed(["Tujuan", "Pagu", "Sisa harus dikirim"], D, DEMAND, [n - 700 for n in DEMAND])
        ),
        "Sisa harus dikirim",
    ),
    "an order about one place": (under([f"Separuh stok {W[1]} jangan dipakai."]), "jangan dipakai"),
    "a capacity that two plans share": (
        [
            *beside(
                tableau(corner="Pencils cost"),
                tableau([row[::-1] for row in COSTS], "Pens cost", amounts=([900] * 4, [500] * 7)),
            ),
            *GAP,
            ["Route capacity (both together)"],
            *grid([[6000] * 7] * 4),
        ],
        "would have to share it",
    ),
    "kilograms among tonnes": (
        tables(Kebutuhan=listed(["Tujuan", "Permintaan (ton)"], D, [*DEMAND[:6], 6_000_000])),
        "far larger",
    ),
    "a change that is not in the table yet": (under([f"{D[2]} minta ditambah jadi 5109 ton"]), "ditambah"),
    "a closure by colour": (under(["Sel merah = jembatan rusak, tanya Dishub dulu"]), "jembatan rusak"),
    "a second cost": (
        tables(Stok=listed(["Gudang", "Persediaan", "Biaya produksi"], W, STOCK, [5, 7, 9, 4])),
        "Biaya produksi",
    ),
    "a second demand": (
        tables(
            Kebutuhan=listed(["Tujuan", "Permintaan", "Kebutuhan revisi"], D, DEMAND, [n + 9 for n in DEMAND])
        ),
        "Kebutuhan revisi",
    ),
}


@pytest.mark.parametrize("name", ASKED)
def test_what_could_change_the_answer_is_asked_about(tmp_path, name):
    sheets, words = ASKED[name]
    assert words in unconfirmed(read(tmp_path, sheets))


ANSWER = [
    [w, d, SHIPPED[W.index(w)][D.index(d)], cost] for w, d, cost in ROUTES if SHIPPED[W.index(w)][D.index(d)]
]
HARMLESS = {
    "a contract's number": tables(
        Kebutuhan=listed(["Tujuan", "No. kontrak", "Permintaan"], D, range(44810, 44880, 10), DEMAND)
    ),
    "tariffs that say they no longer apply": {
        **tables(),
        "Arsip": [["Tarif 2024, TIDAK BERLAKU LAGI"], *grid([[cost + 9 for cost in row] for row in COSTS])],
    },
    "an allocation": under(["Alokasi"], *grid(SHIPPED)),
    "a list of somebody's shipments": under(["From", "To", "Shipment", "Cost per unit"], *ANSWER),
    "the cost so far": under(["Biaya perusahaan sebelum optimasi", 9_800_000]),
    "the plain rules in words": under([f"{W[0]} cannot ship more than it has"]),
    "the date of each order": tables(
        Kebutuhan=listed(["Customer", "Order Date", "Order Qty"], D, range(45717, 45724), DEMAND)
    ),
    "a limit on something else": under(["kadar air maks 25%, hampa maks 10%"]),
    "signatures": under(["Medan, 5 Maret 2026"], ["NIP", 197104121996]),
    "other facts about the places": tables(
        Kebutuhan=listed(["Tujuan", "Jumlah KK", "Permintaan"], D, range(310, 317), DEMAND)
    ),
    "distances beside the tariffs": tables(
        Tarif=route_list(("Gudang", "Tujuan", "Biaya", "Jarak (km)"), lambda w, d, cost: [len(w) * len(d)])
    ),
    "tariff times shipment": beside(
        tableau(),
        grid([[c * n for c, n in zip(*row, strict=True)] for row in zip(COSTS, SHIPPED, strict=True)]),
    ),
}


@pytest.mark.parametrize("name", HARMLESS)
def test_what_cannot_is_passed_over(tmp_path, name):
    reading = read(tmp_path, HARMLESS[name])
    assert is_published(*reading.book.plans) and not unconfirmed(reading)


def test_tables_beyond_the_most_that_are_weighed_are_asked_about(tmp_path, monkeypatch):
    rows = under(["Gula"], *tableau([row[::-1] for row in COSTS], "Biaya", amounts=([900] * 4, [500] * 7)))
    assert len(read(tmp_path, rows).book.plans) == 2
    monkeypatch.setattr(search, "_MOST_ON_A_SHEET", 17)
    reading = read(tmp_path, rows)
    assert is_published(*reading.book.plans) and "were not used" in unconfirmed(reading)


@pytest.mark.parametrize(("cell", "is_asked"), [("C3", True), ("A8", False)])
def test_a_struck_figure_is_asked_about_if_the_plan_uses_it(tmp_path, cell, is_asked):
    def strike(workbook):
        workbook.active[cell].font = Font(strike=True)

    asked = unconfirmed(read(tmp_path, under(["Konsep"]), strike))
    assert ("cell C3" in asked and "struck through" in asked) if is_asked else not asked


@pytest.mark.parametrize(
    ("words", "is_asked"), [("Jembatan putus", True), ("Jembatan sedang diperbaiki", False)]
)
def test_a_comment_is_asked_about_if_it_reads_as_a_rule(tmp_path, words, is_asked):
    def comment(workbook):
        workbook.active["C3"].comment = Comment(words, "Kasi")

    assert (words in unconfirmed(read(tmp_path, tableau(), comment))) == is_asked
