from dataclasses import replace
from decimal import Decimal

import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QScrollArea

from core.exact import total
from core.geography.scene import scene_of
from core.plan import name_key
from core.solver import solve
from gui.charts import ChartView, flow_chart, fulfilment, fulfilment_chart, moves_chart, recap_chart
from gui.charts.axis import Axis
from gui.charts.canvas import Canvas, Font, Ruler, canvas_on
from gui.charts.chart import Room, paper_look, screen_look
from gui.charts.links import flows_of
from gui.map.style import palette_for
from tests.core.report.plans import INFEASIBLE, ODD, branch, year
from tests.gui.charts.recording import assert_legible, recorded
from tests.published import PUBLISHED

pytestmark = pytest.mark.usefixtures("qapp")

SCREEN = screen_look("en", dark=False)
PLANS = {**ODD, "infeasible": INFEASIBLE, "branch": branch(), "province": branch(40, 400)}


def texts(chart, width=900, height=4400, look=SCREEN):
    ruler = Ruler()
    picture = chart.picture(Room(width, height, look, ruler))

    def paint(painter):
        with canvas_on(painter, ruler) as canvas:
            picture.draw(canvas)

    written = recorded(paint)
    assert picture.height <= height
    assert_legible(written, QRectF(0, 0, width, picture.height))
    return [line.text for line in written]


@pytest.mark.parametrize("name", PLANS)
def test_every_chart_is_legible_on_screen_and_on_paper(name):
    solution = solve(PLANS[name])
    for chart in (
        flow_chart(solution),
        fulfilment_chart(solution),
        moves_chart(solution),
        recap_chart([solution] * 3),
    ):
        for width, height, look in ((900, 4400, SCREEN), (420, 4400, SCREEN), (468, 420, paper_look("id"))):
            assert texts(chart, width, height, look)


def test_a_branch_has_every_destination_named_on_screen():
    solution = solve(branch(long_names=False))
    served = {solution.plan.destinations[shipment.column].name for shipment in solution.shipments}
    assert served <= set(texts(flow_chart(solution)))
    assert {place.name for place in solution.plan.destinations} <= set(texts(fulfilment_chart(solution)))


@pytest.mark.parametrize("most", [20, 50, 200])
def test_grouping_destinations_loses_no_rice(most):
    solution = solve(branch())
    flows = flows_of(solution, most)
    assert len(flows.targets) <= most
    for side in (flows.sources, flows.targets, flows.links):
        assert total(each.amount for each in side) == solution.total_shipped


def test_a_chart_of_only_the_largest_flows_says_so():
    assert any("Only the 30 largest" in text for text in texts(flow_chart(solve(PLANS["province"]))))


def test_the_worst_served_comes_first():
    assert texts(fulfilment_chart(solve(PUBLISHED)))[2:6] == ["Sarudik", "4,196 t", "67.1%", "2,054 t short"]


def test_every_bar_is_to_one_scale_and_a_group_has_none(monkeypatch):
    solution, bars = solve(branch()), {}
    rows = fulfilment.bar_rows
    monkeypatch.setattr(fulfilment, "bar_rows", lambda own, room: bars.update(last=own) or rows(own, room))
    texts(fulfilment_chart(solution), 468, 420, paper_look("en"))
    *named, group = bars["last"]
    demand = {place.name: float(place.demand) for place in solution.plan.destinations}
    assert (group.name.endswith("other destinations"), group.length, group.whole) == (True, 0, 0)
    assert [bar.whole * max(demand.values()) for bar in named] == pytest.approx(
        [demand[b.name] for b in named]
    )


@pytest.mark.parametrize("dark", [False, True])
def test_a_warehouse_has_the_colour_that_it_has_on_the_map(dark, monkeypatch):
    solution, look, fills = solve(branch()), screen_look("en", dark=dark), []
    monkeypatch.setattr(Canvas, "fill", lambda *arguments: fills.append(arguments[-1]))
    texts(flow_chart(solution), look=look)
    numbers = scene_of([solution.plan], [solution], {}).numbers
    drawn = [numbers[name_key(node.name.say("en"))] for node in flows_of(solution, 188).sources]
    assert drawn != sorted(drawn)
    assert fills[-len(drawn) :] == [palette_for(look).of_warehouse(number) for number in drawn]


def test_moves_run_from_the_start_to_the_optimum():
    assert "From Rp12,438,506,700 (IAPC) to Rp11,967,332,000" in texts(moves_chart(solve(PUBLISHED)))[1]
    assert moves_chart(solve(ODD["maximising"])).title.say("en") == "Profit by move"


def test_profits_and_costs_are_not_drawn_side_by_side():
    assert "cannot be added up" in texts(recap_chart([solve(PUBLISHED), solve(ODD["maximising"])]))[1]


def test_the_recap_marks_a_month_with_no_plan_and_copes_with_many():
    months = year(infeasible_month=4)
    assert {"11.55", "3,841 t", "no", "plan"} <= set(texts(recap_chart(months)))
    many = [
        replace(month, plan=replace(month.plan, name=f"Perencanaan {n}"))
        for n, month in enumerate(months * 8)
    ]
    assert "in the table" in texts(recap_chart(many), 468, 420, paper_look("en"))[-1]


@pytest.mark.parametrize(
    ("low", "high"), [("0", "0"), ("5", "5"), ("-3", "7"), ("0", "1e-12"), ("1e9", "1000000001")]
)
def test_an_axis_holds_its_values(low, high):
    axis = Axis.over(Decimal(low), Decimal(high), "Rp")
    assert 2 <= len(axis.marks) <= 7
    assert 0 <= axis.share(Decimal(low)) <= axis.share(Decimal(high)) <= 1


def test_wrapping_keeps_all_the_text_and_shortening_keeps_the_end():
    ruler, font = Ruler(), Font(8)
    name = "Kompleks Pergudangan " + "X" * 40 + " Pulo Brayan Darat II"
    lines = ruler.wrap(name, font, 60)
    assert "".join(lines).replace(" ", "") == name.replace(" ", "")
    assert all(ruler.width(line, font) <= 60.01 for line in lines)
    assert ruler.shorten(name, font, 90)[0].endswith("Darat II")


def test_the_view_is_as_tall_as_its_chart_and_follows_the_palette(qtbot):
    area, view = QScrollArea(widgetResizable=True), ChartView()
    qtbot.addWidget(area)
    area.setWidget(view)
    area.resize(800, 500)
    area.show()
    view.show_chart(fulfilment_chart(solve(branch())))
    qtbot.waitUntil(lambda: area.verticalScrollBar().maximum() > 1000)
    view.show_chart(fulfilment_chart(solve(PUBLISHED)))
    qtbot.waitUntil(lambda: area.verticalScrollBar().maximum() == 0)

    def has_bars(look):
        image = view.grab().toImage()
        return any(image.pixelColor(300, y) == QColor(look.accent) for y in range(image.height()))

    for dark, ink in ((False, "black"), (True, "white")):
        palette = view.palette()
        palette.setColor(QPalette.ColorRole.WindowText, QColor(ink))
        view.setPalette(palette)
        assert has_bars(screen_look("id", dark=dark))
    view.show_chart(None)
    assert view.minimumHeight() == 0
