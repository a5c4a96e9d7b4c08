from dataclasses import replace
from decimal import Decimal
from random import Random

import pytest

from core import edits
from core.job import UNWATCHED
from core.monthly.figures import with_place_figures
from core.plan import Book, Limit
from core.units import Mass
from core.workbook import Reading, Refusal
from core.workbook.fill.change_list import applied
from core.workbook.fill.differences import converted, differences
from core.workbook.fill.package import Package
from core.workbook.fill.sheets import Sheets
from core.workbook.formats import load
from core.workbook.reading import Figure
from tests.core.workbook.fill.random_edits import edited, essence
from tests.published import PUBLISHED

MARCH = replace(PUBLISHED, name="Maret 2026")


@pytest.fixture
def apply(tmp_path):
    def to(book, listed, language="id"):
        package = Package()
        Sheets(language, str).changes(listed).put_into(package, UNWATCHED)
        (path := tmp_path / "list.xlsx").write_bytes(package.content(UNWATCHED))
        return applied(Reading(book), load(path, UNWATCHED).sheets[0]).book

    return to


def listed(before, after):
    return list(differences(Book((before,)), Book((after,)), {}))


def with_stock(amount):
    return with_place_figures(MARCH, Figure.STOCK, {1: Decimal(amount)})


@pytest.mark.parametrize("seed", range(150))
def test_the_list_turns_any_book_into_any_other(apply, seed):
    random = Random(seed)
    read = edited(Book((MARCH,)), random, random.choice([0, 6]))
    wanted = edited(read, random, 8)
    assert essence(apply(read, list(differences(read, wanted, {})), random.choice(["id", "en"]))) == essence(
        wanted
    )


def test_another_unit_is_one_line(apply):
    changes = listed(MARCH, wanted := converted(MARCH, Mass.KG))
    assert (len(changes), apply(Book((MARCH,)), changes).plans) == (1, (wanted,))


def test_a_figure_that_the_office_has_changed_since_wins_and_is_pointed_out(apply):
    (plan,) = apply(Book((with_stock(500),)), listed(MARCH, with_stock(900))).plans
    assert plan.warehouses[1].stock == 500
    assert "Mabar has changed since" in plan.unconfirmed[0].message.say("en")


def test_one_months_lock_does_not_pass_to_the_next_month_typed_over_it(apply):
    locked = edits.with_limits(MARCH, {(0, 0): Limit(Decimal(5), Decimal(5))})
    (plan,) = apply(Book((replace(MARCH, name="April 2026"),)), listed(MARCH, locked)).plans
    assert (plan.limits, len(plan.unconfirmed)) == ({}, 1)


def test_the_list_still_applies_when_plans_are_named_after_a_renamed_file(apply):
    def book(name, **rules):
        rice = replace(MARCH, name=name, commodity="Beras")
        return Book((rice, replace(rice, commodity="Gula", **rules)))

    changes = list(differences(book("lama"), book("lama", lot=Decimal(5)), {}))
    assert apply(book("baru"), changes) == book("baru", lot=Decimal(5))


@pytest.mark.parametrize("wrong", [{"now": "banyak"}, {"now": Decimal(-1)}, {"kind": "Stik"}])
def test_nonsense_in_the_list_is_refused_by_its_cell(apply, wrong):
    with pytest.raises(Refusal, match="cell B5"):
        apply(Book((MARCH,)), [listed(MARCH, with_stock(900))[0]._replace(**wrong)])
