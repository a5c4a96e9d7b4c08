"""The analysis as plain tables, worded once for the window, the workbook and the page."""

from core.analysis.tables.base import (
    DESTINATION,
    TOTAL,
    WAREHOUSE,
    Column,
    Entry,
    Row,
    Shown,
    Table,
    entry_text,
    lots_word,
    total_label,
    with_unit,
)
from core.analysis.tables.comparison import savings_tables, savings_title, starts_table, what_if_tables
from core.analysis.tables.loads import rounding_sentences, small_shipments_table
from core.analysis.tables.overview import detours_table, overview_sentences
from core.analysis.tables.recap import commodities_table, recap_tables
from core.analysis.tables.reports import analysis_tables, year_analysis_tables, year_tables
from core.analysis.tables.sensitivity import (
    MOST_ROUTES_RANGED,
    equal_plans_table,
    one_more_table,
    ranges_table,
)
from core.analysis.tables.shipments import (
    costs_table,
    fulfilment_table,
    place_costs_table,
    shipments_table,
    stock_table,
    warehouses_table,
)
from core.analysis.tables.year import (
    movement_table,
    room_table,
    shortfalls_table,
    stock_by_month_table,
    together_table,
)

__all__ = [
    "DESTINATION",
    "MOST_ROUTES_RANGED",
    "TOTAL",
    "WAREHOUSE",
    "Column",
    "Entry",
    "Row",
    "Shown",
    "Table",
    "analysis_tables",
    "commodities_table",
    "costs_table",
    "detours_table",
    "entry_text",
    "equal_plans_table",
    "fulfilment_table",
    "lots_word",
    "movement_table",
    "one_more_table",
    "overview_sentences",
    "place_costs_table",
    "ranges_table",
    "recap_tables",
    "room_table",
    "rounding_sentences",
    "savings_tables",
    "savings_title",
    "shipments_table",
    "shortfalls_table",
    "small_shipments_table",
    "starts_table",
    "stock_by_month_table",
    "stock_table",
    "together_table",
    "total_label",
    "warehouses_table",
    "what_if_tables",
    "with_unit",
    "year_analysis_tables",
    "year_tables",
]
