"""Takes a table apart into every list and route table that it could be. Fitting them together decides."""

from collections.abc import Iterator

from core.job import Job
from core.workbook.layouts.amount_lists import lists_across, lists_down, lists_for_one_end
from core.workbook.layouts.grids import grid_of
from core.workbook.layouts.parts import Amounts, Routes
from core.workbook.layouts.periods import period_of_column, period_of_table, split_by_period
from core.workbook.layouts.route_lists import route_columns, route_ends
from core.workbook.layouts.section import Section
from core.workbook.layouts.table import Table
from core.workbook.layouts.vocabulary import Role


def parts_of(tables: list[Table], job: Job) -> list[Amounts | Routes]:
    """From the tables of one sheet."""
    several = len({period_of_table(table, several=True) for table in tables} - {None}) > 1
    parts: list[Amounts | Routes] = []
    for table in tables:
        groups, period_columns = split_by_period(table)
        columns = [column for column in table.columns if column not in period_columns]
        periods = {*map(period_of_column, columns), *(period for period, _ in groups)} - {None}
        table.by_period = len(periods) > 1 or any(period and period.month for period in periods)
        for period, rows in groups:
            job.check()
            section = Section(table, rows, columns, period or period_of_table(table, several=several))
            parts += _parts_of_section(section, job)
    return parts


def _parts_of_section(section: Section, job: Job) -> Iterator[Amounts | Routes]:
    if not section.values:
        return
    has_rows = bool(len(section.rows) and section.labels)
    ends = route_ends(section, job) if has_rows else None
    for routes in route_columns(section, ends, job) if ends else ():
        yield routes
        if routes.role is Role.MAXIMUM:
            section.forget_amounts_in(int(routes.cells.columns[0]))
    if has_rows:
        yield from lists_down(section, ends)
    if has_rows and not (ends and ends.first_side) and not section.named_columns:
        yield from lists_for_one_end(section)
    if section.named_columns and not (ends and ends.first_side):
        yield from lists_across(section)
        if has_rows:
            yield grid_of(section)
