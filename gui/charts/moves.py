"""The total after each Stepping Stone move, from the start down to the optimum."""

from decimal import Decimal
from functools import partial

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainterPath, QPolygonF

from core.solution import Solution, Status
from core.steps import Steps
from core.text import Text
from gui.charts.axis import Axis, Plot
from gui.charts.canvas import Align, Canvas, Picture
from gui.charts.chart import Chart, Room, without_plan

_MOST_POINTS = 300
_MOST_DOTS = 40


def moves_chart(solution: Solution) -> Chart:
    plan = solution.plan
    title = Text("Profit by move", "Keuntungan per iterasi")
    if not plan.maximize:
        title = Text("Cost by move", "Biaya per iterasi")
    if solution.together and solution.status is not Status.INFEASIBLE:
        shared = Text(
            "This does not hold for months planned together: a move can change the total of several.",
            "Ini tidak berlaku untuk bulan yang direncanakan bersama: satu iterasi dapat mengubah total "
            "beberapa bulan.",
        )
        return Chart(title, shared)
    if solution.status is Status.INFEASIBLE or solution.total_cost is None or solution.initial_cost is None:
        return without_plan(title)
    values = {"start": solution.start.label, "last": plan.units.money(solution.total_cost)}
    if not solution.iterations:
        already = Text(
            "The starting plan ({start}) is already the best, at {last}.",
            "Solusi awal ({start}) sudah yang terbaik, yaitu {last}.",
            **values,
        )
        return Chart(title, already)
    caption = Text(
        "From {first} ({start}) to {last}. The scale spans only the change.",
        "Dari {first} ({start}) menjadi {last}. Skalanya hanya mencakup perubahan itu.",
        first=plan.units.money(solution.initial_cost),
        **values,
    )
    return Chart(title, caption, partial(_body, Steps(solution)))


def _points(steps: Steps) -> list[tuple[int, Decimal]]:
    """A plan with an overfilled route has no cost, so the line begins once there is none."""
    moves = steps.solution.iterations
    first = next(move for move in range(moves + 1) if steps.cost_after(move) is not None)
    picked = sorted({*range(first, moves, max(1, (moves - first) // _MOST_POINTS)), moves})
    return [(move, cost) for move in picked if (cost := steps.cost_after(move)) is not None]


def _body(steps: Steps, room: Room) -> Picture:
    look, em, moves = room.look, room.look.em, steps.solution.iterations
    points = _points(steps)
    costs = [cost for _, cost in points]
    axis = Axis.over(min(costs), max(costs), steps.solution.plan.units.currency)
    plot = Plot(axis, room, min(em * 20, room.most_height - em * 7))

    def x_of(move: int) -> float:
        return plot.left + em + (plot.right - plot.left - 3 * em) * move / moves

    most_marks = max(2, min(12, (plot.right - plot.left) // (em * 4.5)))
    strides = (size * 10**power for power in range(12) for size in (1, 2, 5))
    stride = next(stride for stride in strides if moves / stride <= most_marks)
    marks = [move for move in range(0, moves, stride) if not move or moves - move > stride * 0.6] + [moves]
    places = [QPointF(x_of(move), plot.y(cost)) for move, cost in points]
    labels = [room.say(Text.of(move) if move else Text("Start", "Awal")) for move in marks]
    axis_title = room.say(Text("Move", "Iterasi"))

    def draw(canvas: Canvas) -> None:
        plot.draw(canvas)
        for move, label in zip(marks, labels, strict=True):
            canvas.text(x_of(move), plot.bottom + em * 1.2, label, look.font, look.soft_ink, Align.CENTRE)
        middle = (plot.left + plot.right) / 2
        canvas.text(middle, plot.bottom + em * 2.8, axis_title, look.font, look.soft_ink, Align.CENTRE)
        line = QPainterPath()
        line.addPolygon(QPolygonF(places))
        canvas.shape(line, edge=look.accent, weight=em / 5.5)
        for place in places if len(places) <= _MOST_DOTS else places[:1]:
            canvas.dot(place.x(), place.y(), em * 0.3, look.accent)
        canvas.dot(places[-1].x(), places[-1].y(), em * 0.42, look.series[1], look.accent, em / 6)

    return Picture(plot.bottom + em * 3.6, draw)
