from decimal import Decimal

import pytest

from core import edits
from core.plan import InvalidPlan, Limit
from tests.published import PUBLISHED, make_plan


def test_a_percentage_changes_only_the_chosen_tariffs_and_rounds_half_away():
    plan = make_plan([["0.000005", None, "-0.000005", 7]], [1], [1] * 4)
    tariffs = edits.with_tariffs_raised(plan, [0], [0, 1, 2], Decimal(10)).tariffs
    assert [tariffs[0, column] for column in range(4)] == [Decimal("0.000006"), None, Decimal("-0.000006"), 7]


def test_equal_tables_are_equal_however_they_were_reached():
    there = PUBLISHED.tariffs.changed({(0, 0): Decimal("1e30"), (0, 1): Decimal("0.000001")})
    assert there[0, 0] == Decimal("1e30")
    assert there.changed({(0, 0): Decimal(214), (0, 1): Decimal(213)}) == PUBLISHED.tariffs


def test_new_lines_get_names_that_are_free():
    plan = make_plan([[1]], [1], [1], ["gudang 2"])
    grown = edits.rearranged(plan, [0, None, None], [0], "id")
    assert [warehouse.name for warehouse in grown.warehouses] == ["gudang 2", "Gudang 3", "Gudang 4"]


@pytest.mark.parametrize(
    "nonsense",
    [
        lambda: Limit(Decimal(2), Decimal(1)),
        lambda: edits.with_service(PUBLISHED, [0], Decimal(101)),
        lambda: edits.with_reserve(PUBLISHED, [0], Decimal(-1)),
        lambda: edits.with_limits(make_plan([[None]], [1], [1]), {(0, 0): Limit(Decimal(1))}),
        lambda: edits.rearranged(PUBLISHED, [], [0], "en"),
        lambda: edits.with_tariffs_raised(PUBLISHED, [0], [0], Decimal(-101)),
    ],
)
def test_nonsense_is_refused_in_both_languages(nonsense):
    with pytest.raises(InvalidPlan) as refusal:
        nonsense()
    assert refusal.value.reason.say("id") != refusal.value.reason.say("en")
