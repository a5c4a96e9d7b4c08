from dataclasses import replace
from decimal import Decimal

from core import edits
from core.analysis import loads, tables
from core.analysis.recap import why_not_added
from core.analysis.rules import rules_of
from core.plan import Limit
from core.solver import solve
from core.units import Mass, Units
from tests.published import make_plan

KG = Units(Mass.KG, Mass.KG, "Rp")
SPLIT = make_plan([[1, 1], [9, 3]], [104, 200], [100, 90], truck=Decimal(50))
"""W1 has 4 left for D2, whose other 86 come from W2."""


def test_sacks_and_trips_are_counted_by_shipment_and_by_warehouse():
    solution = solve(make_plan([[2, 3]], [1000], [101, 240], units=KG, lot=Decimal(50), truck=Decimal(200)))
    table = tables.shipments_table(solution)
    assert [row[2:5] for row in (*table.rows, table.footer)] == [(150, 3, 1), (250, 5, 2), (400, 8, 3)]
    assert tables.warehouses_table(solution).rows[0][:5] == ("W1", 2, 400, 8, 3)
    assert tables.fulfilment_table(solution).footer[1:] == (341, 400, 59, 0, 100)
    assert loads.rounding_change(solution) == (49 * 2 + 10 * 3, 59)
    assert "+Rp128" in tables.rounding_sentences(solution)[1].say("en")


def test_a_small_shipment_is_priced_from_the_main_warehouse():
    solution = solve(SPLIT)
    (small,) = loads.small_shipments(solution)
    merged = loads.merger(solution, small)
    assert (small.shipment.cell, merged.change, merged.trips) == ((0, 1), (8, 0), -1)
    after = solve(loads.with_merger(SPLIT, merged))
    assert (after.total_cost - solution.total_cost, loads.small_shipments(after)) == (8, [])
    assert edits.carried_on(after.plan, "next").limits == {}


def test_a_small_shipment_that_cannot_move_says_why():
    capped = edits.with_limits(SPLIT, {(1, 1): Limit(maximum=Decimal(88))})
    poor = replace(SPLIT, warehouses=(SPLIT.warehouses[0], replace(SPLIT.warehouses[1], stock=Decimal(86))))
    alone = make_plan([[1]], [9], [4], truck=Decimal(50))
    for plan, reason in ((capped, "route rule"), (poor, "stock or rules"), (alone, "no larger")):
        solution = solve(plan)
        assert reason in loads.merger(solution, loads.small_shipments(solution)[0]).say("en")
    assert loads.small_shipments(solve(replace(alone, truck=Decimal(40)))) == []


def test_commodities_add_up_money_and_never_amounts():
    rice = make_plan([[2]], [10], [10], units=KG, commodity="Beras")
    oil = make_plan([[3]], [5], [7], units=replace(KG, amount=Mass.LITRE), commodity="Minyak")
    table = tables.commodities_table([solve(rice), solve(oil)])
    assert table.rows == [("Beras", "kg", 10, 0, 0, 20), ("Minyak", "L", 5, 2, 0, 15)]
    assert table.footer[1:] == (None, None, None, None, 35)
    assert why_not_added([solve(rice), solve(replace(oil, commodity="Beras"))])


def test_an_estimate_is_marked_until_it_is_typed_over():
    plan = make_plan([[2, 3]], [10], [5, 5], estimates={(0, 0): Decimal(2), (0, 1): Decimal(4)})
    table = tables.shipments_table(solve(plan))
    assert [tables.entry_text(row[3]).say("en") for row in table.rows] == ["≈ 2", "3"]
    assert next(rules_of(plan)).sentence.say("en").endswith("estimates from distance (1): W1 → D1.")
