from dataclasses import replace
from decimal import Decimal
from itertools import product

import numpy as np
import pytest

from core import edits
from core.geography.tariff_fit import estimates_for, fit_tariffs, tariff_notices, with_estimates
from core.plan import Book, Limit, Position
from core.tariffs import Tariffs
from core.workbook import read_files
from resources import resource
from tests.places import PUBLISHED_POSITIONS as POSITIONS
from tests.published import PUBLISHED

CELLS = list(product(range(4), range(7)))


def changed(tariffs, plan=PUBLISHED):
    return replace(plan, tariffs=plan.tariffs.changed(tariffs))


def noticed(*plans, positions=POSITIONS):
    return [(remark.row, remark.column) for remark in tariff_notices(Book(plans, positions=positions))]


@pytest.mark.parametrize("name", ["sample", "sample-year", "north-sumatra-year"])
def test_the_samples_have_a_fit_and_raise_nothing(name):
    book = read_files([resource(f"{name}.xlsx")]).book
    assert fit_tariffs(book.plans[0], book.positions)
    assert tariff_notices(book) == ()


def test_a_branch_raises_nothing_until_a_point_slips(shared_cases):
    book = read_files([shared_cases / "routine/march.xlsx", shared_cases / "routine/coordinates.csv"]).book
    plan = book.plans[0]
    assert tariff_notices(book) == ()
    slips = {(2, 40): plan.tariffs[2, 40] * 10, (8, 3): plan.tariffs[8, 3] / 10}
    assert set(noticed(changed(slips, plan), positions=book.positions)) == set(slips)


def test_the_published_case_is_as_far_off_as_the_docs_say():
    errors = fit_tariffs(PUBLISHED, POSITIONS).errors()
    assert (round(100 * errors.mean()), round(100 * errors.max())) == (9, 26)


@pytest.mark.parametrize("factor", ["10", "0.1", "100", "0.001", "0"])
def test_any_slipped_point_is_noticed_alone(factor):
    for cell in CELLS:
        assert noticed(changed({cell: PUBLISHED.tariffs[cell] * Decimal(factor)})) == [cell]


def test_the_notice_names_the_route_and_both_figures():
    (remark,) = tariff_notices(Book((changed({(1, 0): Decimal(2140)}),), positions=POSITIONS))
    assert remark.full.say("id").startswith("Tarif Mabar → Sumber Mufakat adalah Rp2.140/kg, padahal")
    assert "about 62 km cost about Rp197/kg" in remark.full.say("en")


def test_many_slips_do_not_hide_each_other():
    slips = {cell: PUBLISHED.tariffs[cell] * 10 for cell in CELLS[::4]}
    assert set(noticed(changed(slips))) == set(slips)


@pytest.mark.parametrize("big", [999, 9999, 10_000, 1_000_000, 50_000])
def test_a_prohibitive_tariff_is_no_slip_and_hides_none(big):
    closed = {cell: Decimal(big) for cell in CELLS if sum(cell) % 2}
    assert noticed(changed(closed)) == []
    assert noticed(changed({**closed, (0, 0): Decimal("21.4")})) == [(0, 0)]


def test_closed_routes_and_profits_are_not_judged():
    plan = changed({(0, 0): Decimal(2140), (1, 1): None})
    assert noticed(replace(plan, limits={(0, 0): Limit(maximum=Decimal(0))})) == []
    assert noticed(replace(plan, maximize=True)) == []


def test_a_misplaced_warehouse_is_one_notice():
    assert noticed(PUBLISHED, positions={**POSITIONS, "mabar": Position(-6.2, 106.8)}) == [(1, None)]


def test_a_slip_copied_through_the_months_is_one_notice():
    slip = changed({(0, 0): Decimal(2140)})
    plans = PUBLISHED, replace(slip, name="Mei"), replace(changed({(1, 1): Decimal(220)}, slip), name="Juni")
    (remark,) = tariff_notices(Book(plans, positions=POSITIONS))
    assert (remark.plan, remark.full.say("en")[:4]) == (1, "Mei:")


def test_tariffs_that_ignore_distance_raise_nothing():
    for seed in range(50):
        counts = np.random.default_rng(seed).integers(1, 900, (4, 7))
        assert noticed(replace(PUBLISHED, tariffs=Tariffs(counts))) == []


def test_places_on_one_spot_or_with_no_position_do_no_harm():
    assert noticed(PUBLISHED, positions=dict.fromkeys(POSITIONS, Position(0, 0))) == []
    assert fit_tariffs(PUBLISHED, {"mabar": POSITIONS["mabar"]}) is None


def test_a_new_warehouse_is_offered_estimates_that_stay_marked_until_typed_over():
    plan = edits.rearranged(PUBLISHED, [0, 1, 2, 3, None], range(7), "en")
    plan = replace(plan, limits={(4, 6): Limit(maximum=Decimal(0))})
    fit = fit_tariffs(plan, POSITIONS)
    assert list(estimates_for(plan, POSITIONS, fit, range(5), range(7))) == []

    positions = {**POSITIONS, "warehouse 5": POSITIONS["mabar"]}
    offers = {each.cell: each.tariff for each in estimates_for(plan, positions, fit, range(5), range(7))}
    assert list(offers) == [(4, column) for column in range(6)]
    assert all(0.7 < tariff / plan.tariffs[1, column] < 1.3 for (_, column), tariff in offers.items())

    taken = with_estimates(plan, offers)
    assert taken.estimated == set(offers)
    assert fit_tariffs(taken, positions).base == fit.base
    assert changed({(4, 0): Decimal(222)}, taken).estimated == set(offers) - {(4, 0)}
