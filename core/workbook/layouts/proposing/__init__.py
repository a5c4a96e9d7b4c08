"""Step two: everything that each table could hold. A new habit of layout is a new proposal here."""

from collections.abc import Iterator, Sequence

from core.job import Job
from core.workbook.layouts.parts import Amounts, Routes
from core.workbook.layouts.periods import periods_of
from core.workbook.layouts.proposing.grids import folded_tableau, grids_of
from core.workbook.layouts.proposing.labels import amounts_in
from core.workbook.layouts.proposing.lists import lists_across, lists_down
from core.workbook.layouts.proposing.panels import narrower_panels, panels_of
from core.workbook.layouts.proposing.routes import route_columns, route_ends
from core.workbook.layouts.proposing.sections import Section, sections_of
from core.workbook.layouts.table import Table


def propose_parts(tables: Sequence[Table], job: Job) -> Iterator[Amounts | Routes]:
    """Of one sheet's tables."""
    for table, period in zip(tables, periods_of(tables), strict=True):
        for section in sections_of(table, period):
            for part in _parts_of(section, job):
                job.check()
                yield part


def _parts_of(section: Section, job: Job) -> Iterator[Amounts | Routes]:
    ends, panels = route_ends(section, job), list(panels_of(section))
    if ends and ends.first_side is None and any(panel.qualified_names for panel in panels):
        ends = None  # A village and its district are one place, not two ends.
    if ends:
        yield from route_columns(section, ends, job)
    for panel in panels:
        if ends:
            yield from lists_down(panel, ends)
        # A warehouse's town beside its name looks like the other end of a route, until names repeat.
        if not ends or any(len(end[0].texts) == len(ends.real) for end in (ends.first, ends.second)):
            yield from (
                part
                for part in lists_down(panel, None)
                if not ends or len(part.names[0].texts) == len(part.cells.rows)
            )
            yield from lists_across(panel)
            yield from grids_of(panel)
            yield from folded_tableau(panel)
            for names in (panel.row_names[0], panel.column_names[0]):
                yield from amounts_in(names, section)
            for narrower in narrower_panels(panel):
                yield from lists_across(narrower)
                yield from grids_of(narrower)
