"""Networks, commodities, lots, points, estimates and positions in a saved workbook."""

import random
from dataclasses import replace
from decimal import Decimal

import openpyxl
import pytest

from core.plan import Book, Destination, Limit, Plan, Point, Position, Warehouse, name_key
from core.tariffs import Tariffs
from core.text import Text
from core.units import OFFICE_UNITS, Mass, Units
from core.workbook import Refusal, read_files, write_template
from core.workbook.saved import tables
from tests.core.workbook.books import said, through_libreoffice
from tests.core.workbook.test_saving import NAMES, add_result, edited, saved
from tests.published import PUBLISHED

DISTINCT = list({name_key(name): name for name in NAMES if name_key(name)}.values())
OPEN = Point("column|E4|biaya tetap", Text("Column {{E}} was not used.", "Kolom {{E}} tidak dipakai."))
SETTLED = Point("=names|A2|", Text("Two spellings.", "Dua ejaan."), Text("Ignore it", "Abaikan"))
MABAR = {"mabar": Position(3.6615, 98.6725)}


def random_book(chance):
    def amount():
        return Decimal(chance.randrange(10 ** chance.choice([1, 4, 20]))).scaleb(-chance.choice([0, 0, 3]))

    def maybe(value, otherwise=None):
        return value if chance.random() < 0.4 else otherwise

    def network():
        names = chance.sample(DISTINCT, 7)
        transit = names[: chance.randint(0, 2)]
        sides = [[*transit, *chance.sample(names[2:], chance.randint(1, 3))] for _ in range(2)]
        origins, ends = (chance.sample(side, len(side)) for side in sides)
        return (
            tuple(
                Warehouse(
                    name,
                    maybe(amount(), Decimal(0)),
                    transit=name in transit,
                    storage_limit=maybe(amount()),
                    storage_cost=maybe(amount(), Decimal(0)),
                )
                for name in origins
            ),
            tuple(
                Destination(name, amount(), Decimal(0), maybe(amount()), maybe(amount(), Decimal(0)))
                for name in ends
            ),
        )

    def plan(month, commodity, places):
        rows, columns = map(len, places)
        route = chance.randrange(rows), chance.randrange(columns)
        tariffs = Tariffs.from_rows([[maybe(amount()) for _ in range(columns)] for _ in range(rows)])
        return Plan(
            month,
            *places,
            tariffs,
            maybe(Units(Mass.LITRE, chance.choice([Mass.LITRE, Mass.KG]), "Rp"), OFFICE_UNITS),
            limits=maybe({route: Limit(maximum=amount())}, {}),
            preferred=maybe((route,), ()),
            commodity=commodity,
            lot=maybe(amount() + 1),
            truck=maybe(amount() + 1),
            estimates=maybe({route: tariffs[route] or amount()}, {}),
            points=tuple(chance.sample([OPEN, SETTLED], chance.randint(0, 2))),
            actual_from_solver=maybe(True, False),
        )

    months, commodities = (chance.sample(NAMES, chance.randint(1, 3)) for _ in range(2))
    pairs = [(month, commodity) for month in months for commodity in commodities]
    scope = chance.choice([slice(0), slice(1), slice(1, 2), slice(2)])
    places = {pair[scope]: network() for pair in pairs}
    plans = [plan(*pair, places[pair[scope]]) for pair in chance.sample(pairs, chance.randint(1, len(pairs)))]
    positions = {
        name_key(name): Position(chance.uniform(-11, 6), round(chance.uniform(95, 141), 4))
        for name in chance.sample(DISTINCT, chance.choice([0, 9]))
    }
    return Book(tuple(plans), maybe(True, False), maybe(True, False), positions)


@pytest.mark.parametrize("seed", range(45))
def test_everything_in_a_book_survives(tmp_path, monkeypatch, seed):
    chance = random.Random(seed)
    monkeypatch.setattr("core.workbook.saved.write.listing_for", lambda *_: list(tables.Listing)[seed % 3])
    book = random_book(chance)
    path = saved(tmp_path, book, chance.choice(["id", "en"]), add_results=chance.choice([None, add_result]))
    reading = read_files([path])
    assert reading.book == book
    assert (said(reading.notices + reading.faults), reading.can_overwrite) == ("", True)


def with_plan(**changes):
    return Book((replace(PUBLISHED, **changes),))


def first_changed(lines, **changes):
    return (replace(lines[0], **changes), *lines[1:])


VERSIONS = {
    "plain": (Book((PUBLISHED,), carry_over=True), 1),
    "positions": (Book((PUBLISHED,), positions=MABAR), 1),
    "together": (Book((PUBLISHED,), together=True), 2),
    "storage": (with_plan(warehouses=first_changed(PUBLISHED.warehouses, storage_limit=Decimal(0))), 2),
    "handling": (with_plan(destinations=first_changed(PUBLISHED.destinations, handling_cost=Decimal(1))), 2),
    "commodity": (with_plan(commodity="Beras"), 2),
    "litres": (with_plan(units=Units(Mass.LITRE, Mass.LITRE, "Rp")), 2),
    "lot": (with_plan(lot=Decimal("0.05")), 2),
    "truck": (with_plan(truck=Decimal(8)), 2),
    "points": (with_plan(points=(OPEN,)), 2),
    "estimates": (with_plan(estimates={(0, 0): Decimal(214)}), 2),
    "solver": (with_plan(actual={(0, 0): Decimal(1)}, actual_from_solver=True), 2),
}


@pytest.mark.parametrize("name", VERSIONS)
def test_version_2_is_written_only_where_it_is_needed(tmp_path, name):
    book, version = VERSIONS[name]
    path = saved(tmp_path, book)
    assert openpyxl.load_workbook(path)["Pengaturan"]["B4"].value == version
    assert read_files([path]).book == book


def test_a_large_sparse_plan_lists_only_its_open_routes(tmp_path):
    plan = Plan(
        "Mei",
        tuple(Warehouse(f"G{row}", Decimal(9)) for row in range(101)),
        tuple(Destination(f"T{column}", Decimal(1)) for column in range(500)),
        Tariffs.from_rows(
            [[7 if column % 100 == row else None for column in range(500)] for row in range(101)]
        ),
        lot=Decimal(1),
    )
    reading = read_files([path := saved(tmp_path, Book((plan,)))])
    assert reading.book.plans == (plan,) and not reading.notices
    assert openpyxl.load_workbook(path)["Biaya"].max_row == 4 + 500 + 1


def test_saved_again_by_libreoffice(tmp_path):
    plans = [
        replace(VERSIONS["storage"][0].plans[0], name=month, commodity=commodity, points=(OPEN, SETTLED))
        for month in ("Mei 2026", "Juni 2026")
        for commodity in ("Beras", "Gula")
    ]
    book = Book(
        (*plans[:3], replace(plans[3], warehouses=PUBLISHED.warehouses)), together=True, positions=MABAR
    )
    reading = read_files(through_libreoffice([saved(tmp_path, book)], tmp_path, "xlsx"))
    assert reading.book == book and reading.can_overwrite


def filled_template(folder, language, places):
    stock, demand = [("Medan", 100)], [("Nias", 60), ("Sibolga", 10)]
    routes = [("Medan", "Pelabuhan", 5), ("Pelabuhan", "Nias", 7), ("Pelabuhan", "Sibolga", 1)]

    def fill(book):
        for sheet, rows in zip(book, (stock, demand, routes, places), strict=False):
            for row, cells in enumerate(rows, start=5):
                for column, cell in enumerate(cells, start=2):
                    sheet.cell(row, column, cell)

    write_template(path := folder / "template.xlsx", language)
    return edited(path, fill)


@pytest.mark.parametrize("language", ["id", "en"])
def test_the_templates_places_can_be_filled_in_by_hand(tmp_path, language):
    places = [("pelabuhan ", "Ya", 30, 2, 80, 3, "1,74", 98.78), ("Medan", None, 500)]
    reading = filled_template(tmp_path, language, places)
    (plan,) = reading.book.plans
    assert plan.warehouses == (
        Warehouse("Medan", Decimal(100), storage_limit=Decimal(500)),
        Warehouse("Pelabuhan", Decimal(0), transit=True, storage_limit=Decimal(30), storage_cost=Decimal(2)),
    )
    assert plan.destinations[2] == Destination("Pelabuhan", Decimal(0), Decimal(0), Decimal(80), Decimal(3))
    assert reading.book.positions == {"pelabuhan": Position(1.74, 98.78)}
    assert reading.can_overwrite and not reading.notices and not plan.unconfirmed


@pytest.mark.parametrize(
    ("row", "cell"),
    [(("Pelabuhan", "mungkin"), "C5"), (("Medan", None, "penuh"), "D5"), ((None, None, 5), "B5")],
)
def test_a_bad_cell_among_the_places_is_named(tmp_path, row, cell):
    with pytest.raises(Refusal, match=f"Tempat, cell {cell}"):
        filled_template(tmp_path, "id", [row])


def test_a_bad_position_costs_only_itself(tmp_path):
    reading = filled_template(tmp_path, "id", [("Medan", *[None] * 5, 98.67, 3.59)])
    assert not reading.book.positions and not reading.can_overwrite and "H5" in said(reading.notices)


def two_months():
    limits = (first_changed(PUBLISHED.warehouses, storage_limit=Decimal(limit)) for limit in (10, 20))
    return Book(tuple(replace(PUBLISHED, name=n, warehouses=next(limits)) for n in ("Mei 2026", "Juni 2026")))


def test_a_row_for_one_month_overrides_the_row_for_all(tmp_path):
    def change(book):
        book["Tempat"]["B5"], book["Tempat"]["F5"] = None, 4

    plans = edited(saved(tmp_path, two_months()), change).book.plans
    assert [(p.warehouses[0].storage_limit, p.warehouses[0].storage_cost) for p in plans] == [
        (10, 4),
        (20, 4),
    ]


def test_a_mistyped_month_among_the_places_is_refused(tmp_path):
    with pytest.raises(Refusal, match=r"Tempat, cell B6.*no plan for “Jumi”"):
        edited(saved(tmp_path, two_months()), lambda book: book["Tempat"].cell(6, 2, "Jumi"))


def test_commodities_typed_in_by_hand_share_the_tariffs_and_the_open_points(tmp_path):
    def change(book):
        for title, name in (("Persediaan", "Mabar"), ("Permintaan", "Sarudik")):
            sheet = book[title]
            sheet["E4"], sheet["E5"] = "Komoditas", "beras"
            sheet.append([None, name, 5, None, "Gula"])

    book = with_plan(commodity="Beras", lot=Decimal(5), points=(OPEN, SETTLED))
    rice, sugar = edited(saved(tmp_path, book), change).book.plans
    assert rice == book.plans[0]
    assert (sugar.commodity, sugar.total_stock, sugar.lot, sugar.tariffs[0, 0]) == ("Gula", 5, None, 422)
    assert OPEN in sugar.points and SETTLED not in sugar.points


@pytest.mark.parametrize("longest", [0, 50_000])
def test_a_commodity_named_by_hand_keeps_each_months_settings(tmp_path, monkeypatch, longest):
    def change(book):
        for title in ("Persediaan", "Permintaan"):
            book[title]["F4"], book[title]["F5"] = "Komoditas", "Beras"

    monkeypatch.setattr(tables, "LONGEST_ROUTE_LIST", longest)
    plans = replace(PUBLISHED, name="Mei", min_service=Decimal(50)), replace(PUBLISHED, name="Juni")
    reading = edited(saved(tmp_path, Book(plans)), change)
    assert reading.book.plans == tuple(replace(plan, commodity="Beras") for plan in plans)


def test_a_renamed_commodity_does_not_take_anothers_units_unasked(tmp_path):
    def change(book):
        for sheet in book.worksheets[:3]:
            for (cell,) in sheet.iter_rows(min_col=2, max_col=2):
                cell.value = "Beras medium" if cell.value == "Beras" else cell.value

    oil = replace(PUBLISHED, commodity="Minyak", units=Units(Mass.LITRE, Mass.LITRE, "Rp"))
    book = Book((replace(PUBLISHED, commodity="Beras"), oil))
    same, renamed = edited(saved(tmp_path, book), change).book.plans
    assert same == oil and "its units were taken from" in renamed.unconfirmed[0].message.say("en")


def test_the_users_own_sheet_may_be_called_tempat(tmp_path):
    book = with_plan(min_service=Decimal(5))
    reading = edited(
        saved(tmp_path, book), lambda book: book.create_sheet("Tempat").append(["Rapat", "Aula"])
    )
    assert reading.book == book and not reading.can_overwrite
