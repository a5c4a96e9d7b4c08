from dataclasses import replace
from decimal import Decimal

import pytest

from core.monthly import Absent, Answers, Mark, Side, Stranger, merge
from core.monthly.wording import notices_of, with_open_points
from core.plan import Book, InvalidPlan, Limit, Position
from core.units import OFFICE_UNITS, Mass, Units
from core.workbook.reading import Figure, Figures, Found
from tests.published import make_network, make_plan, number

MARCH = make_plan(
    [[1, 2, 3], [4, 5, None]],
    [100, 80],
    [50, 60, 40],
    ["GBB Mabar", "GBB Pulo Brayan"],
    ["Kec. Stabat", "Kec. Wampu", "Kec. Kuala"],
    name="Maret 2026",
    units=OFFICE_UNITS,
)
STOCK, DEMAND = {"PULO BRAYAN": 90, "MABAR": 110}, {"KUALA": 41, "STABAT": 51, "WAMPU": 61}


def figures(name="April 2026", stock=STOCK, demand=DEMAND, routes=None, **others):
    def exact(values):
        return {key: number(value) for key, value in values.items()}

    by_place = {Figure.STOCK: exact(stock or {}), Figure.DEMAND: exact(demand or {})}
    by_route = {figure: exact(values) for figure, values in (routes or {}).items()}
    return Figures(name, by_place=by_place, by_route=by_route, **others)


def merged(*arriving, base=MARCH, is_partial=False, **answers):
    book = base if isinstance(base, Book) else Book((base,))
    return merge(book, 0, Found(arriving), "id", Answers(**answers), is_partial=is_partial)


def demands(plan):
    return {place.name: place.demand for place in plan.destinations}


def test_names_pair_in_any_order_case_and_prefix():
    update = with_open_points(merged(figures()))
    march, april = update.book.plans
    assert (march, april.name, april.tariffs, april.points) == (MARCH, "April 2026", MARCH.tariffs, ())
    assert demands(april) == {"Kec. Stabat": 51, "Kec. Wampu": 61, "Kec. Kuala": 41}
    assert [place.stock for place in april.warehouses] == [110, 90]


def test_what_carries_on_and_what_stays_behind():
    five, nine = Decimal(5), Decimal(9)
    limits = {(0, 0): Limit(five, five), (0, 1): Limit(five, nine), (1, 0): Limit(maximum=Decimal(0))}
    warehouses = (replace(MARCH.warehouses[0], reserve=five, storage_limit=nine), MARCH.warehouses[1])
    rules = {"min_service": five, "lot": five, "truck": nine, "estimates": {(1, 1): five}}
    base = replace(MARCH, warehouses=warehouses, limits=limits, actual={(0, 0): five}, **rules)
    april = merged(figures(), base=base).book.plans[1]
    assert (april.limits, april.actual) == ({(0, 1): Limit(maximum=nine), (1, 0): limits[1, 0]}, {})
    assert (april.warehouses[0].reserve, april.warehouses[0].storage_limit) == (5, 9)
    assert {rule: getattr(april, rule) for rule in rules} == rules


def test_last_months_figures_never_stand_in_unasked():
    assert merged(figures(stock=None)).lacking == (Figure.STOCK,)
    asked = merged(figures(stock=None), stand_in={Figure.STOCK})
    assert (asked.lacking, asked.book.plans[1].total_stock) == ((), 180)
    short = figures(demand={"STABAT": 51, "WAMPU": 61})
    assert demands(merged(short).book.plans[1])["Kec. Kuala"] == 0
    assert "Kec. Kuala" in next(notices_of(merged(short))).say("en")
    for how, expected in ((Absent.KEEP, 40), (Absent.REMOVE, None)):
        update = merged(short, absent={(Side.DESTINATION, "Kec. Kuala"): how})
        assert demands(update.book.plans[1]).get("Kec. Kuala") == expected


def test_a_doubtful_pair_is_open_until_somebody_is_asked():
    slipped = figures(stock={"MABAR": 110, "GBB Pulo Brayon": 90})
    (point,) = with_open_points(merged(slipped)).book.plans[1].unconfirmed
    assert "GBB Pulo Brayon" in point.message.say("id")
    apart = merged(slipped, partners={(Side.WAREHOUSE, "GBB Pulo Brayon"): Stranger.ADD})
    assert [place.stock for place in apart.book.plans[1].warehouses] == [110, 0, 90]


def test_a_new_place_can_be_added_left_out_or_paired():
    renamed = figures(demand={"STABAT": 51, "WAMPU": 61, "Selesai": 7})
    update = with_open_points(merged(renamed))
    assert [line.mark for line in update.changes[0].lines[:2]] == [Mark.NEW, Mark.GONE]
    assert "Selesai" in update.book.plans[1].unconfirmed[0].message.say("en")
    for choice, kuala in ((Stranger.LEAVE_OUT, 0), ("Kec. Kuala", 7)):
        april = merged(renamed, partners={(Side.DESTINATION, "Selesai"): choice}).book.plans[1]
        assert demands(april) == {"Kec. Stabat": 51, "Kec. Wampu": 61, "Kec. Kuala": kuala}


def test_two_names_never_share_a_place():
    twins = figures(demand={"STABAT": 51, "WAMPU": 61, "Aek": 7, "Batu": 8})
    partners = {(Side.DESTINATION, name): "Kec. Kuala" for name in ("Aek", "Batu")}
    assert merged(twins, partners=partners).book.plans[1].total_demand == 127


def test_units_are_converted_or_doubted():
    kilograms = {name: amount * 1000 for name, amount in DEMAND.items()}
    stated = merged(figures(demand=kilograms, units=Units(Mass.KG)))
    assert (stated.book.plans[1].total_demand, len(stated.changes[0].marked(Mark.FAR))) == (153, 2)
    assert "unit" in merged(figures(demand=kilograms)).changes[0].doubts[0].say("en")
    assert merged(figures(demand=kilograms), unit=Mass.KG).book.plans[1].total_demand == 153


def test_a_tariff_list_changes_only_its_routes_whichever_way_it_runs():
    routes = {Figure.TARIFF: {("STABAT", "Mabar"): 1500, ("Kuala", "Mabar"): None}}
    base = replace(MARCH, estimates={(0, 0): Decimal("1.5")})
    (plan,) = merged(figures("", None, None, routes, units=Units(tariff_per=Mass.TON)), base=base).book.plans
    assert [plan.tariffs[0, column] for column in range(3)] == [Decimal("1.5"), 2, None]
    assert not plan.estimated


def test_realisasi_goes_to_the_month_that_it_names():
    shipped = figures("Maret", None, None, {Figure.ACTUAL: {("MABAR", "WAMPU"): 58}})
    march, april = merged(shipped, figures(), base=replace(MARCH, actual={(0, 0): Decimal(1)})).book.plans
    assert (march.actual, april.actual) == ({(0, 1): 58}, {})
    assert merged(replace(shipped, name="Mei 2026")).changes[0].doubts


def test_months_are_named_and_kept_in_order():
    book = merged(figures("Mei 2026")).book
    assert [plan.name for plan in merged(figures(), base=book).book.plans][1:] == ["April 2026", "Mei 2026"]
    assert merged(figures("")).book.plans[1].name == "April 2026"
    assert [plan.total_stock for plan in merged(figures("Maret 2026")).book.plans] == [200]
    with pytest.raises(InvalidPlan):
        merged(figures(), month_name="maret 2026")


def test_a_list_with_no_heading_is_known_by_its_names():
    (plan,) = merged(Figures(unlabelled=({"wampu": Decimal(9)},)), is_partial=True).book.plans
    assert demands(plan) == {"Kec. Stabat": 50, "Kec. Wampu": 9, "Kec. Kuala": 40}


def test_each_commodity_follows_its_own_last_month():
    base = replace(MARCH, lot=Decimal(5))
    sugar = figures(stock={"MABAR": 2}, demand={"STABAT": 1}, commodity="Gula")
    book = merged(sugar, figures(commodity="Beras"), base=base).book
    assert [(plan.title, plan.lot, plan.total_demand) for plan in book.plans] == [
        ("Maret 2026 · Beras", 5, 150),
        ("April 2026 · Gula", None, 1),
        ("April 2026 · Beras", 5, 153),
    ]
    assert with_open_points(merged(figures("Mei 2026"), base=book)).book.plans[-1].unconfirmed


def test_a_transit_place_carries_on_though_no_list_names_it():
    base = make_network({"Medan": 9}, {"Nias": 5}, {"Medan>Sibolga": 1, "Sibolga>Nias": 2}, {})
    update = merged(figures(stock={"MEDAN": 8}, demand={"NIAS": 6}), base=base)
    assert (update.book.plans[1].transit, update.changes[0].marked(Mark.GONE)) == (base.transit, [])


def test_positions_alone_change_no_plan():
    book = Book((MARCH,), positions={"gbb mabar": Position(1, 1), "kec. wampu": Position(2, 2)})
    update = merge(book, 0, Found((), {"mabar": Position(3, 98), "paris": Position(48, 2)}), "id")
    assert update.book == Book((MARCH,), positions={"gbb mabar": (3, 98), "kec. wampu": (2, 2)})
    assert update.unplaced == ("paris",)
