"""The office's files and other people's, against the answers kept beside them."""

import json
from dataclasses import replace
from decimal import Decimal

import pytest

from core.months import month_in
from core.solver import solve, solve_book
from core.workbook import Refusal, read_files
from tests.core.workbook.books import OFFICE, said, unconfirmed
from tests.published import PUBLISHED

READING, NETWORK = OFFICE.with_name("reading"), OFFICE.with_name("network")


def expected_in(folder):
    return json.loads((folder / "expected.json").read_text(), parse_float=Decimal)


def check(folder, name, expected):
    """Returns the reading if it asked nothing."""
    try:
        reading = read_files([folder / each for each in (name, *expected.get("with", []))])
        asked = said(reading.faults) + unconfirmed(reading)
    except Refusal as refusal:
        assert refusal.__cause__ is None and (refusal.can_ask or not expected.get("may_ask")), name
        reading, asked = None, said(refusal.faults)
    if "total_cost" not in expected:
        assert asked and expected.get("refusal", expected.get("must_ask")) in asked, name
        assert reading is None or "must_ask" in expected, name
    elif not (asked and expected.get("may_ask")):
        assert not asked, name
        costs = [solve(plan).total_cost for plan in reading.book.plans]
        thousandfold = (
            [cost * 1000 for cost in expected["total_cost"]] if "or_times_1000" in expected else None
        )
        assert costs in (expected["total_cost"], thousandfold), name
        assert expected.get("notice", "") in said(reading.notices), name
        assert not (
            expected.get("no_month_names") and any(month_in(plan.name) for plan in reading.book.plans)
        )
    return None if asked else reading


@pytest.mark.parametrize(("name", "expected"), expected_in(OFFICE).items())
def test_office_files(name, expected):
    reading = check(OFFICE, name, expected)
    assert reading is None or bool(reading.notices) == ("notice" in expected)


@pytest.mark.parametrize(("name", "expected"), expected_in(READING).items())
def test_files_that_the_first_release_misread(name, expected):
    check(READING, name, expected)


@pytest.mark.parametrize(("name", "expected"), expected_in(NETWORK).items())
def test_networks(name, expected):
    reading = read_files([NETWORK / name])
    solutions = solve_book(replace(reading.book, together="--together" in expected["flags"]))
    assert sum(solution.total_cost for solution in solutions) == expected["cost_in_all"]
    assert not unconfirmed(reading)


def test_public_files(shared_cases):
    for name, expected in expected_in(shared_cases / "public").items():
        check(shared_cases / "public", name, expected)


def test_the_office_format_is_the_published_case_to_the_letter():
    reading = read_files([OFFICE / "tables.xlsx"])
    assert reading.book.plans == (PUBLISHED,)
    assert not reading.can_overwrite


def test_actual_shipments_price_as_expected():
    (plan,) = read_files([OFFICE / "rule-actual-shipments.xlsx"]).book.plans
    baseline = sum(amount * plan.tariffs[cell] for cell, amount in plan.actual.items()) * plan.units.factor
    assert baseline == expected_in(OFFICE)["rule-actual-shipments.xlsx"]["baseline_cost"]
