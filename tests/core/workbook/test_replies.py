"""Every reply changes the plan as its label says."""

from dataclasses import replace
from decimal import Decimal

import pytest
from openpyxl.comments import Comment

from core.job import UNWATCHED
from core.plan import Limit
from core.workbook import ChoiceStore, read_files
from core.workbook.choices import Choice
from core.workbook.importer import Importer
from core.workbook.layouts.accounting.ledger import Account
from core.workbook.questions import Use
from core.workbook.shape import shape_of
from tests.core.workbook.books import (
    COSTS,
    DEMAND,
    GAP,
    STOCK,
    D,
    W,
    changed,
    grid,
    is_published,
    listed,
    said,
    tableau,
    tables,
    write,
)

OTHER = [[100 + 17 * row + 3 * column for column in range(7)] for row in range(4)]
CELLS = [(row, column) for row in range(4) for column in range(7)]
BY_WAREHOUSE, BY_DESTINATION = [910, 820, 730, 640], [95, 90, 85, 80, 75, 70, 65]


def second_grid():
    return [*tableau(), *GAP, *GAP, ["Tabel B"], *grid(OTHER, "Gudang")]


def beside_the_stock(heading):
    return tables(Stok=listed(["Gudang", "Persediaan", heading], W, STOCK, BY_WAREHOUSE))


def beside_the_demand(heading):
    return tables(Kebutuhan=listed(["Tujuan", "Permintaan", heading], D, DEMAND, BY_DESTINATION))


def rule_in_words():
    return [*tableau(), *GAP, ["Maksimal 500 ton dari Mabar"]]


def shrunk_stock():
    return changed(tableau(amounts=([750, 980, 900, 820], [400] * 7)), {(1, 8): 1.2})


def hub_with_demand():
    routes = [
        ["Asal", "Tujuan", "Biaya"],
        ["Medan", "Siantar", 2],
        ["Siantar", "Balige", 3],
        ["Medan", "Balige", 9],
    ]
    return {
        "Stok": [["Gudang", "Persediaan"], ["Medan", 100]],
        "Kebutuhan": [["Tujuan", "Permintaan"], ["Siantar", 30], ["Balige", 50]],
        "Tarif": routes,
    }


def two_commodities():
    def each(names, amounts):
        return [
            [name, kind, amount]
            for kind in ("Beras", "Gula")
            for name, amount in zip(names, amounts, strict=True)
        ]

    return tables(
        Stok=[["Gudang", "Komoditas", "Persediaan"], *each(W, STOCK)],
        Kebutuhan=[["Tujuan", "Komoditas", "Permintaan"], *each(D, DEMAND)],
        Batas=[["Gudang", "Tujuan", "Maksimum"], [W[0], D[0], 500], [W[1], D[1], 700]],
    )


def unheaded():
    return {"a": listed(["Xx", "Yy"], W, STOCK), "b": listed(["Zz", "Qq"], D, DEMAND), "c": grid()}


def tariffs(plan):
    return [float(plan.tariffs[cell]) for cell in CELLS]


def table(values):
    return [values[row][column] for row, column in CELLS]


CASES = [
    (Use.HANDLED, rule_in_words(), is_published),
    (Use.IGNORE, second_grid(), lambda plan: is_published(plan) and not plan.limits),
    (Use.ACCEPT, shrunk_stock(), lambda plan: plan.warehouses[0].stock == Decimal("1.2")),
    (Use.TARIFFS, second_grid(), lambda plan: tariffs(plan) == table(OTHER)),
    (
        Use.ADDED,
        second_grid(),
        lambda plan: tariffs(plan) == pytest.approx([COSTS[r][c] + OTHER[r][c] for r, c in CELLS]),
    ),
    (
        Use.ADDED,
        beside_the_stock("Biaya produksi"),
        lambda plan: tariffs(plan) == pytest.approx([COSTS[r][c] + BY_WAREHOUSE[r] for r, c in CELLS]),
    ),
    (
        Use.MINIMUM,
        second_grid(),
        lambda plan: [plan.limit(cell) for cell in CELLS] == [Limit(n) for n in map(Decimal, table(OTHER))],
    ),
    (Use.MAXIMUM, second_grid(), lambda plan: [plan.limit(cell).maximum for cell in CELLS] == table(OTHER)),
    (Use.ACTUAL, second_grid(), lambda plan: [plan.actual[cell] for cell in CELLS] == table(OTHER)),
    (Use.STOCK, beside_the_stock("Batas"), lambda plan: [w.stock for w in plan.warehouses] == BY_WAREHOUSE),
    (
        Use.RESERVE,
        beside_the_stock("Batas"),
        lambda plan: [w.reserve for w in plan.warehouses] == BY_WAREHOUSE,
    ),
    (
        Use.STORAGE,
        beside_the_stock("Batas"),
        lambda plan: [w.storage_limit for w in plan.warehouses] == BY_WAREHOUSE,
    ),
    (
        Use.DEMAND,
        beside_the_demand("Batas"),
        lambda plan: [d.demand for d in plan.destinations] == BY_DESTINATION,
    ),
    (
        Use.SERVICE,
        beside_the_demand("Batas"),
        lambda plan: [d.min_service for d in plan.destinations] == BY_DESTINATION,
    ),
    (
        Use.INTAKE,
        beside_the_demand("Batas"),
        lambda plan: [d.intake_limit for d in plan.destinations] == BY_DESTINATION,
    ),
    (Use.THOUSANDS, shrunk_stock(), lambda plan: [w.stock for w in plan.warehouses] == [1200, 980, 900, 820]),
    (
        Use.TRANSIT,
        hub_with_demand(),
        lambda plan: [plan.warehouses[row].name for row in plan.transit] == ["Siantar"],
    ),
    (
        Use.EACH,
        two_commodities(),
        lambda plan: (
            plan.limits == {(0, 0): Limit(maximum=Decimal(500)), (1, 1): Limit(maximum=Decimal(700))}
        ),
    ),
    (
        Use.TURNED,
        unheaded(),
        lambda plan: (
            [(w.name, w.stock) for w in plan.warehouses] == list(zip(D, DEMAND, strict=True))
            and float(plan.tariffs[2, 1]) == COSTS[1][2]
        ),
    ),
]


def test_no_reply_is_without_a_case():
    assert {use for use, *_ in CASES} == set(Use)


@pytest.mark.parametrize("use, sheets, holds", CASES, ids=[use for use, *_ in CASES])
def test_a_reply_does_what_it_says_and_settles_its_point(tmp_path, use, sheets, holds):
    importer = Importer([write(tmp_path / "a.xlsx", sheets)], UNWATCHED)
    before = importer.attempt(Choice(), UNWATCHED)
    ((question, _, (region, *_)),) = before.asked
    assert use in question.uses and all(plan.unconfirmed for plan in before.reading.book.plans)
    assert account_at(before, region) == Account.UNCONFIRMED

    after = importer.attempt(Choice(replies={question.key: use}), UNWATCHED)
    assert after.reading, said(after.faults)
    assert [own.reply for own in after.asked] == [use]
    assert account_at(after, region) == (Account.ASIDE if use in (Use.IGNORE, Use.HANDLED) else Account.USED)
    for old, new in zip(before.reading.book.plans, after.reading.book.plans, strict=True):
        assert holds(new) and new.points and not new.unconfirmed
        assert (replace(new, points=()) == replace(old, points=())) == (
            use in (question.uses[-1], Use.HANDLED)
        )


def test_a_reply_that_spoils_the_plan_can_still_be_changed(tmp_path):
    sheets = tables(Kebutuhan=listed(["Tujuan", "Permintaan", "Batas"], D, DEMAND, range(700, 1400, 100)))
    importer = Importer([write(tmp_path / "a.xlsx", sheets)], UNWATCHED)
    (asked,) = importer.attempt(Choice(), UNWATCHED).asked
    attempt = importer.attempt(Choice(replies={asked.question.key: Use.SERVICE}), UNWATCHED)
    assert attempt.reading is None and "between 0 and 100%" in said(attempt.faults)
    assert [own.reply for own in attempt.asked] == [Use.SERVICE]


def test_a_rule_that_was_set_by_hand_is_asked_about_again_next_month(tmp_path):
    path, store = write(tmp_path / "a.xlsx", rule_in_words()), ChoiceStore(tmp_path / "choices")
    importer = Importer([path], UNWATCHED)
    (asked,) = importer.attempt(Choice(), UNWATCHED).asked
    for use, is_asked in ((Use.IGNORE, False), (Use.HANDLED, True)):
        store.keep({shape_of(importer.views): Choice(replies={asked.question.key: use})})
        assert bool(read_files([path], choices=store).book.plans[0].unconfirmed) == is_asked


def account_at(attempt, region):
    sheet = attempt.sheets[region.sheet]
    return sheet.accounts[sheet.view.sheet.position(region.top, region.left)]


def test_a_remembered_reply_is_told_with_what_it_ignores(tmp_path):
    path, store = write(tmp_path / "plan.xlsx", second_grid()), ChoiceStore(tmp_path / "imports")
    (point,) = read_files([path]).book.plans[0].points
    store.keep({shape_of(Importer([path], UNWATCHED).views): Choice(replies={point.key: Use.IGNORE})})
    told = read_files([path], choices=store).notices[0].full.say("en")
    assert "“Ignore it”" in told and point.message.say("en") in told


@pytest.mark.parametrize("use", [Use.IGNORE, Use.HANDLED])
def test_a_figure_stays_used_when_its_comment_is_passed_over(tmp_path, use):
    def comment(workbook):
        workbook["Stok"]["B2"].comment = Comment("Tidak boleh dikeluarkan", "")

    importer = Importer([write(tmp_path / "a.xlsx", tables(), comment)], UNWATCHED)
    ((question, _, (region, *_)),) = importer.attempt(Choice(), UNWATCHED).asked
    after = importer.attempt(Choice(replies={question.key: use}), UNWATCHED)
    assert account_at(after, region) == Account.USED
    assert use.settled(after.reading.book.plans[0].points[0])
