"""A section as a block of routes, with names down its side and across its top."""

from core.plan import MOST_ROUTES
from core.workbook.grid import too_many_routes
from core.workbook.layouts.parts import Cells, Routes
from core.workbook.layouts.section import Section
from core.workbook.layouts.table import Column, indexes_of
from core.workbook.layouts.vocabulary import GRID_ROLES, ROUTE_RULES, Side, meaning


def grid_of(section: Section) -> Routes:
    columns = section.named_columns
    if len(section.rows) * len(columns) > MOST_ROUTES:
        raise too_many_routes(section.table.place)
    labels = [column for column in section.labels if column not in columns]
    above = columns[0].above
    title = section.title_for(GRID_ROLES) or (above if meaning(above).role in GRID_ROLES else "")
    role = meaning(title).role
    # A heading may carry the unit after the name: "Sarudik (Rp/kg)".
    nearest = (columns[0].heading if "(" in columns[0].heading else "", above)
    units = section.amount_units(*nearest) if role in ROUTE_RULES else section.tariff_units(*nearest)
    cells = Cells(section.view, section.rows[:, None], indexes_of(columns)[None, :])
    first, second = section.names(labels, section.rows), section.column_names
    return Routes(
        section.table, role, cells, title, units, section.period, first, second, _side_of_rows(labels, above)
    )


def _side_of_rows(labels: list[Column], above: str) -> Side | None:
    corners = [column.meaning.sides for column in labels if column.meaning.pure and column.meaning.sides]
    # "Ke / Dari" is written both for destinations down the side and, split by a diagonal, for the reverse.
    if corners and corners[-1] != (Side.DESTINATION, Side.ORIGIN):
        return corners[-1][0]
    across = meaning(above)
    return across.side.opposite if across.pure and across.side else None
