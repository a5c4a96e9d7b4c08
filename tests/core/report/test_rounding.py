import random
from decimal import Decimal

from core.analysis.tables.shipments import share_of
from core.exact import rounded, total
from core.report.rounding import PrintedCosts
from core.solver import solve
from core.text import rounded_to_add_up
from core.units import OFFICE_UNITS
from tests.published import make_plan


def test_thirds_still_make_a_whole():
    thirds = [Decimal("0.333333"), Decimal("0.333333"), Decimal("0.333334")]
    assert rounded_to_add_up(thirds, 2) == [Decimal("0.33"), Decimal("0.33"), Decimal("0.34")]


def test_lines_add_up_to_subtotals_and_those_to_the_total():
    chance = random.Random(6)

    def figures(count, low=0):
        return [Decimal(chance.randint(low, 9_000_000)).scaleb(-6) for _ in range(count)]

    for _ in range(60):
        tariffs = [figures(6, low=-3_000_000) for _ in range(4)]
        solution = solve(make_plan(tariffs, figures(4), figures(6), units=OFFICE_UNITS))
        (costs,) = PrintedCosts.of_each([solution])
        subtotals = [kinds.transport.printed for kinds in costs.warehouses]
        assert costs.total.printed == total(subtotals) == rounded(solution.total_cost, 0)
        for lines, subtotal in zip(costs.lines, subtotals, strict=True):
            assert total(cost.printed for _, cost in lines) == subtotal
            assert all(abs(cost.printed - line.cost) < 1 and cost.printed % 1 == 0 for line, cost in lines)


def test_a_rounded_share_hides_neither_a_shortfall_nor_a_delivery():
    whole = Decimal(100_000)
    shares = [share_of(Decimal(part), whole) for part in (0, 1, 99_999, 100_000)]
    assert shares == [0, Decimal("0.1"), Decimal("99.9"), 100]
    assert share_of(Decimal(0), Decimal(0)) is None
