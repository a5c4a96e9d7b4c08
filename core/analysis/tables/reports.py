"""Which tables hold for a result, in the order in which a report prints them."""

from collections.abc import Iterator

from core.analysis.recap import Recap
from core.analysis.savings import find_savings
from core.analysis.sensitivity import Sensitivity, why_not_ranged
from core.analysis.tables.base import Table
from core.analysis.tables.comparison import savings_tables, what_if_tables
from core.analysis.tables.sensitivity import (
    MOST_ROUTES_RANGED,
    RANGES,
    equal_plans_table,
    one_more_table,
    ranges_table,
)
from core.analysis.tables.year import (
    movement_table,
    room_table,
    shortfalls_table,
    stock_by_month_table,
    together_table,
)
from core.analysis.trials import Year
from core.analysis.year import bottlenecks
from core.job import UNWATCHED, Job
from core.solution import Solution
from core.text import Text


def analysis_tables(
    solution: Solution,
    pinned: Solution | None = None,
    job: Job = UNWATCHED,
    most_routes: int = MOST_ROUTES_RANGED,
) -> Iterator[Table]:
    """Of one month that has a plan. Tariff ranges are left out beyond `most_routes`."""
    plan = solution.plan
    if savings := find_savings(solution, job):
        yield from savings_tables(solution, savings)
    if pinned and pinned.plan.title == plan.title:
        yield from what_if_tables(pinned, solution)
    if reason := why_not_ranged(solution):
        yield Table(RANGES, [reason])
    elif plan.shape[0] * plan.shape[1] > most_routes:
        too_long = Text(
            "Tariff ranges and the effect of one more {unit} would be too long to list here. "
            "Salur shows them under Analysis.",
            "Rentang tarif dan pengaruh tambahan satu {unit} terlalu panjang untuk dimuat di sini. "
            "Lihat bagian Analisis di Salur.",
            unit=plan.units.one,
        )
        yield Table(RANGES, [too_long])
    else:
        sensitivity = Sensitivity(solution, job)
        for table_of in (one_more_table, ranges_table, equal_plans_table):
            job.check()
            yield table_of(sensitivity)


def year_tables(year: Year, recap: Recap) -> Iterator[Table]:
    """The year view, which needs no solving. Plain months that are separate have none."""
    if any(solution.plan.is_network for solution in year) or year[0].linked:
        yield movement_table(recap, year[0].plan)
        yield stock_by_month_table(year)
        if recap.year.unmet:
            yield shortfalls_table(year)


def year_analysis_tables(year: Year, job: Job = UNWATCHED) -> Iterator[Table]:
    """Each of these solves all the months again, some many times. `year` must be the commodity's whole."""
    if year[0].together and len(year) > 1:
        yield together_table(year, job)
    if bottlenecks(year):
        yield room_table(year, job)
