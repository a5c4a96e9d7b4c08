"""Edits made in the window, carried over to a new reading of the file."""

from dataclasses import replace
from decimal import Decimal

from core import edits
from core.plan import Book, Limit, Point
from core.text import Text
from core.units import Mass
from core.workbook.rereading import carried_over
from tests.published import PUBLISHED

OPEN = Point("key", Text.of("A doubt."))
DECIDED = replace(OPEN, decision=Text.of("Used."))
MAY = replace(PUBLISHED, name="Mei", points=(OPEN,))


def with_first_warehouse(plan, **changes):
    first = replace(plan.warehouses[0], **{name: Decimal(value) for name, value in changes.items()})
    return replace(plan, warehouses=(first, *plan.warehouses[1:]))


def carried(new, *edited):
    return carried_over(Book((MAY,)), Book((replace(new, points=(DECIDED,)),)), Book(edited), {"key"})


def test_both_keep_what_only_they_changed_and_the_planner_wins_a_clash():
    new = with_first_warehouse(MAY, stock=1, reserve=1)
    new = replace(
        new, tariffs=MAY.tariffs.changed({(0, 0): Decimal("0.125"), (0, 1): None, (0, 2): Decimal(7)})
    )
    own = replace(with_first_warehouse(MAY, stock=2), limits={(1, 1): Limit(Decimal(5))}, lot=Decimal(50))
    own = replace(own, tariffs=MAY.tariffs.changed({(0, 2): None, (1, 0): Decimal(10) ** 12}))
    book, clashes, lost = carried(new, own)
    tariffs = own.tariffs.changed({(0, 0): Decimal("0.125"), (0, 1): None})
    assert book.plans == (replace(with_first_warehouse(own, reserve=1), tariffs=tariffs, points=(DECIDED,)),)
    assert (clashes, lost) == (2, ())


def test_figures_are_never_merged_across_other_places_or_another_unit():
    new = with_first_warehouse(MAY, reserve=1)
    for own in (
        edits.rearranged(MAY, [1, 0, 2, 3], range(7), "en"),
        replace(MAY, units=replace(MAY.units, amount=Mass.KG)),
    ):
        assert carried(new, own) == (Book((replace(new, points=(DECIDED,)),)), 0, ("Mei",))


def test_a_month_made_in_the_window_shares_only_a_reply_that_changes_no_figure():
    june = edits.carried_on(MAY, "Juni")
    assert [plan.points for plan in carried(MAY, MAY, june).book.plans] == [(DECIDED,), (DECIDED,)]
    assert carried(with_first_warehouse(MAY, stock=1), MAY, june).book.plans[1] is june


def test_a_removed_month_stays_removed_and_a_renamed_one_keeps_its_name():
    months = MAY, with_first_warehouse(replace(MAY, name="Juni"), stock=9)
    after = Book(tuple(with_first_warehouse(plan, reserve=1) for plan in months))
    (plan,) = carried_over(Book(months), after, Book((replace(months[1], name="June"),))).book.plans
    assert (plan.name, plan.warehouses[0].stock, plan.warehouses[0].reserve) == ("June", 9, 1)
