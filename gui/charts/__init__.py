"""Charts of a solution, drawn with a plain QPainter for the window and for paper."""

from gui.charts.chart import Chart
from gui.charts.flows import flow_chart
from gui.charts.fulfilment import fulfilment_chart
from gui.charts.moves import moves_chart
from gui.charts.recap import recap_chart
from gui.charts.stock import stock_chart
from gui.charts.view import ChartView
from gui.charts.warehouses import warehouse_chart

__all__ = [
    "Chart",
    "ChartView",
    "flow_chart",
    "fulfilment_chart",
    "moves_chart",
    "recap_chart",
    "stock_chart",
    "warehouse_chart",
]
