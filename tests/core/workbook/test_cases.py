"""The office's files and other people's, against the answers kept beside them."""

import json
from decimal import Decimal

import pytest

from core.solver import solve
from core.workbook import Refusal, read_files
from tests.core.workbook.books import OFFICE, said
from tests.published import PUBLISHED

EXPECTED = json.loads((OFFICE / "expected.json").read_text(), parse_float=Decimal)


def check(folder, name, expected):
    try:
        reading = read_files([folder / each for each in (name, *expected.get("with", []))])
    except Refusal as refusal:
        assert refusal.can_ask if expected.get("may_ask") else expected["refusal"] in said(refusal.faults), (
            name
        )
        return None
    costs = [solve(plan).total_cost for plan in reading.book.plans]
    thousandfold = [cost * 1000 for cost in expected["total_cost"]] if "or_times_1000" in expected else None
    assert costs in (expected["total_cost"], thousandfold), name
    assert expected.get("notice", "") in said(reading.notices) and not reading.faults, name
    return reading


@pytest.mark.parametrize("name", EXPECTED)
def test_office_files(name):
    reading = check(OFFICE, name, EXPECTED[name])
    assert reading is None or bool(reading.notices) == ("notice" in EXPECTED[name])


def test_public_files(shared_cases):
    folder = shared_cases / "public"
    for name, expected in json.loads((folder / "expected.json").read_text(), parse_float=Decimal).items():
        check(folder, name, expected)


def test_the_office_format_is_the_published_case_to_the_letter():
    reading = read_files([OFFICE / "tables.xlsx"])
    assert reading.book.plans == (PUBLISHED,)
    assert not reading.can_overwrite


def test_actual_shipments_price_as_expected():
    (plan,) = read_files([OFFICE / "rule-actual-shipments.xlsx"]).book.plans
    baseline = sum(amount * plan.tariffs[cell] for cell, amount in plan.actual.items()) * plan.units.factor
    assert baseline == EXPECTED["rule-actual-shipments.xlsx"]["baseline_cost"]
