from dataclasses import replace
from decimal import Decimal

import pytest

from core import edits
from core.edits import Intake, Storage, Terms
from core.plan import Book, InvalidPlan, Limit, Point, Position
from core.text import Text
from core.units import Mass
from tests.published import make_plan

MARCH = make_plan(
    [[1, 2], [3, 4]], [5, 6], [4, 7], ["Mabar", "Sibolga"], ["Stabat", "Nias"], name="Maret 2026"
)
PORT = edits.with_transit(MARCH, "Sibolga", True)


def names(plan):
    return [w.name for w in plan.warehouses], [d.name for d in plan.destinations]


def with_sugar(*months):
    book = edits.with_commodity_renamed(Book(months or (MARCH,)), "", "Beras")
    return edits.with_commodity(book, "Beras", "Gula", Mass.LITRE)


def retyped(book, index, tariff, **options):
    plan = book.plans[index]
    return edits.revised(
        book, index, replace(plan, tariffs=plan.tariffs.changed({(0, 0): Decimal(tariff)})), **options
    )


def test_marking_transit_adds_the_missing_side_and_unmarking_keeps_it():
    assert names(PORT) == (["Mabar", "Sibolga"], ["Stabat", "Nias", "Sibolga"])
    assert PORT.transit == {1: 2}
    assert edits.with_transit(MARCH, "Nias", True).transit == {2: 1}
    plain = edits.with_transit(PORT, "sibolga", False)
    assert (names(plain), plain.is_network) == (names(PORT), False)


def test_joining_two_of_one_name_drops_the_rule_between_them():
    plan = make_plan([[1, 2]], [5], [1, 1], ["A"], ["a ", "B"], limits={(0, 0): Limit(Decimal(1))})
    joined = edits.with_transit(plan, "A", True)
    assert (joined.shape, joined.transit, joined.limits) == ((1, 2), {0: 0}, {})


def test_a_transit_place_is_renamed_and_removed_on_both_sides():
    typed = [*PORT.destinations[:2], replace(PORT.destinations[2], name="Sarudik")]
    assert names(edits.with_places(PORT, PORT.warehouses, typed))[0] == ["Mabar", "Sarudik"]
    with pytest.raises(InvalidPlan, match="used already"):
        edits.with_places(
            PORT, [PORT.warehouses[0], replace(PORT.warehouses[1], name="Nias")], PORT.destinations
        )
    for rows, columns in (([0], [0, 1, 2]), ([0, 1], [0, 1])):
        assert names(edits.rearranged(PORT, rows, columns, "id")) == (["Mabar"], ["Stabat", "Nias"])


def test_a_position_follows_its_place():
    here = Position(1.7, 98.8)
    book = Book((PORT, replace(PORT, name="April 2026")), positions={"sibolga": here})
    typed = [PORT.warehouses[0], replace(PORT.warehouses[1], name="Sarudik")]
    book = edits.renamed_throughout(book, PORT, edits.with_places(PORT, typed, PORT.destinations))
    assert book.positions == {"sarudik": here}
    assert [plan.destinations[2].name for plan in book.plans] == ["Sarudik"] * 2
    for index, left in ((0, {"sarudik": here}), (1, {})):
        book = edits.revised(book, index, edits.rearranged(book.plans[index], [0], [0, 1], "id"))
        assert book.positions == left


def test_a_name_for_one_month_reaches_its_commodities():
    book = with_sugar(MARCH, replace(MARCH, name="April 2026"))
    rice = book.plans[0]
    typed = edits.with_places(
        rice, [replace(rice.warehouses[0], name="Medan"), rice.warehouses[1]], rice.destinations
    )
    book = edits.renamed_throughout(book, rice, typed, every_month=False)
    assert [names(plan)[0][0] for plan in book.plans] == ["Medan", "Medan", "Mabar", "Mabar"]


def test_transit_holds_for_every_commodity_but_a_limit_does_not():
    book = with_sugar(MARCH, replace(MARCH, name="April 2026"))
    terms = Terms(True, Storage(Decimal(9), Decimal(2)), Intake(Decimal(8), Decimal(1)))
    book = edits.with_terms(book, [0], "Sibolga", terms)
    assert [edits.terms_of(plan, "Sibolga") for plan in book.plans] == [terms, Terms(True), Terms(), Terms()]


def test_a_new_month_keeps_standing_rules_and_drops_those_of_the_month():
    one, two = Decimal(1), Decimal(2)
    limits = {
        (0, 0): Limit(one, one),
        (0, 1): Limit(one, two),
        (1, 0): Limit(one),
        (1, 1): Limit(maximum=Decimal(0)),
    }
    ruled = replace(MARCH, limits=limits, actual={(0, 0): one}, lot=one, actual_from_solver=True)
    book = with_sugar(ruled)
    book = edits.with_month(book, "Maret 2026", edits.new_month_name(book, "id"))
    assert [plan.title for plan in book.plans[2:]] == ["April 2026 · Beras", "April 2026 · Gula"]
    april = book.plans[2]
    assert april.limits == {(0, 1): Limit(maximum=two), (1, 1): limits[1, 1]}
    assert (april.actual, april.actual_from_solver, april.lot) == ({}, False, 1)
    with pytest.raises(InvalidPlan):
        edits.with_month(book, "Maret 2026", "april  2026")


def test_a_copied_month_says_so_until_it_is_edited():
    book = edits.with_month(Book((replace(MARCH, actual={(0, 0): Decimal(1)}),)), "Maret 2026", "April 2026")
    assert edits.copy_warning(book, 0) is None
    assert "April 2026 is an unedited copy of Maret 2026" in edits.copy_warning(book, 1).say("en")
    april = book.plans[1]
    for change, warns in (({"carried": Decimal(3)}, True), ({"stock": Decimal(3)}, False)):
        edited = replace(april, warehouses=(replace(april.warehouses[0], **change), april.warehouses[1]))
        assert bool(edits.copy_warning(edits.revised(book, 1, edited), 1)) is warns


def test_a_shared_tariff_changes_for_the_months_other_commodities():
    book = with_sugar(MARCH, replace(MARCH, name="April 2026"))
    assert [plan.tariffs[0, 0] for plan in retyped(book, 1, 9).plans] == [9, 9, 1, 1]
    own = retyped(book, 1, 9, apart={"Gula"})
    assert [plan.tariffs[0, 0] for plan in retyped(own, 0, 7).plans] == [7, 9, 1, 1]


def test_tariffs_are_shared_by_name_where_the_places_differ():
    rice, sugar = with_sugar().plans
    book = Book((rice, edits.rearranged(sugar, [1, 0], [0], "id")))
    assert [retyped(book, 0, "0.5").plans[1].tariffs[row, 0] for row in (0, 1)] == [3, Decimal("0.5")]
    assert retyped(book, 1, 8).plans[0].tariffs == MARCH.tariffs.changed({(1, 0): Decimal(8)})


def test_a_place_comes_to_every_commodity_and_stays_where_it_has_an_amount():
    book = with_sugar()
    grown = edits.revised(book, 0, edits.with_added(book.plans[0], [], ["Binjai"]))
    assert names(grown.plans[1])[1] == ["Stabat", "Nias", "Binjai"]
    shrunk = edits.revised(grown, 1, edits.rearranged(grown.plans[1], [0, 1], [0], "id"))
    assert names(shrunk.plans[0]) == names(MARCH)


def test_a_place_that_another_commodity_has_comes_with_its_tariffs():
    rice, sugar = with_sugar().plans
    book = Book((rice, edits.rearranged(sugar, [0, 1], [0], "id")))
    book = edits.revised(book, 1, edits.with_added(book.plans[1], [], ["Nias"]))
    assert [plan.tariffs for plan in book.plans] == [MARCH.tariffs] * 2


def test_an_estimate_raised_by_a_percentage_is_still_one():
    plan = replace(MARCH, estimates={(0, 0): Decimal(1), (0, 1): Decimal("2.2")})
    assert edits.with_tariffs_raised(plan, [0], [0, 1], Decimal(10)).estimated == {(0, 0)}


def test_the_last_month_and_the_last_commodity_stay():
    book = with_sugar()
    assert edits.without_commodity(book, "Beras").commodities == ("Gula",)
    with pytest.raises(InvalidPlan):
        edits.without_month(book, "Maret 2026")
    with pytest.raises(InvalidPlan):
        edits.without_commodity(Book((MARCH,)), "")
    with pytest.raises(InvalidPlan):
        edits.with_commodity_renamed(book, "Gula", "BERAS")


def test_a_point_is_settled_in_every_month_that_has_it():
    doubtful = replace(MARCH, points=(Point("a", Text.of("A?")), Point("b", Text.of("B?"))))
    book = Book((doubtful, replace(doubtful, name="April")))
    settled = edits.settled(book, ["a"])
    assert [[point.key for point in plan.unconfirmed] for plan in settled.plans] == [["b"], ["b"]]
    assert edits.unsettled(settled, ["a"]) == book
    corrected = Book((replace(MARCH, points=(Point("a", Text.of("A?"), Text.of("Corrected to 5.")),)),))
    assert edits.unsettled(corrected, ["a"]) == corrected
