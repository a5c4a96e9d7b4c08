"""The total of each month, with its shortfall underneath."""

from collections.abc import Sequence
from decimal import Decimal
from functools import partial

from core.analysis.recap import why_not_added
from core.exact import ZERO
from core.months import month_of
from core.solution import Solution, Status
from core.text import Text
from gui.charts.axis import Axis, Plot
from gui.charts.bars import Bar, as_many_as_fit
from gui.charts.canvas import Align, Canvas, Picture
from gui.charts.chart import Chart, Room, without_plan

_NO_PLAN = Text("no plan", "tanpa rencana")


def recap_chart(solutions: Sequence[Solution]) -> Chart:
    title = Text("Cost by month", "Biaya per bulan")
    if solutions and solutions[0].plan.maximize:
        title = Text("Profit by month", "Keuntungan per bulan")
    solved = [solution for solution in solutions if solution.status is not Status.INFEASIBLE]
    if not solved:
        return without_plan(title)
    if obstacle := why_not_added(solutions):
        return Chart(title, obstacle)
    caption = Text(
        "Each month's total, and its shortfall if it has one.",
        "Total tiap bulan, beserta kekurangannya bila ada.",
    )
    if not any(solution.total_unmet for solution in solved):
        caption = Text(
            "No planned month has a shortfall.", "Tidak ada kekurangan pada bulan yang direncanakan."
        )
    return Chart(title, caption, partial(_body, tuple(solutions)))


def _body(solutions: Sequence[Solution], room: Room) -> Picture:
    costs = [ZERO, *(solution.total_cost or ZERO for solution in solutions)]
    axis = Axis.over(min(costs), max(costs), solutions[0].plan.units.currency)
    plot = Plot(axis, room, min(room.look.em * 17, room.most_height - room.look.em * 10))
    slot = (plot.right - plot.left) / len(solutions) - room.look.em * 0.8
    font = room.look.font
    for names in ([solution.plan.name for solution in solutions], _short_names(solutions, room)):
        fits = all(room.ruler.widest_word(name, font) <= slot for name in names)
        if fits and all(len(room.ruler.wrap(name, font, slot)) <= 3 for name in names):
            lines = [room.ruler.wrap(name, font, slot) for name in names]
            if all(len(name.split()) == 2 for name in names) and max(map(len, lines)) == 2:
                lines = [name.split() for name in names]  # "Jul 2025" like the others, though it would fit.
            return _columns(solutions, lines, axis, plot, room)
    return _bars(solutions, max(costs, key=abs), room)


def _short_names(solutions: Sequence[Solution], room: Room) -> list[str]:
    names = []
    for solution in solutions:
        month = month_of(solution.plan.name)
        names.append(
            f"{month.name(room.look.language)[:3]} {month.year or ''}" if month else solution.plan.name
        )
    return names


def _shortfall(solution: Solution, room: Room) -> str:
    is_short = solution.total_cost is not None and solution.total_unmet
    return room.say(solution.plan.units.quantity(solution.total_unmet)) if is_short else ""


def _columns(
    solutions: Sequence[Solution], names: Sequence[Sequence[str]], axis: Axis, plot: Plot, room: Room
) -> Picture:
    look, em = room.look, room.look.em
    slot = (plot.right - plot.left) / len(solutions)
    names_top = plot.bottom + em * 0.5
    names_end = names_top + max(map(len, names)) * look.font.leading
    places = max(0, 3 - max(axis.in_scale(mark).adjusted() for mark in axis.marks if mark))
    shortfalls = [_shortfall(solution, room) for solution in solutions]
    figures = [
        None if s.total_cost is None else room.say(Text.number(axis.in_scale(s.total_cost), min(places, 2)))
        for s in solutions
    ]
    no_plan = room.say(_NO_PLAN).split()

    def draw(canvas: Canvas) -> None:
        plot.draw(canvas)
        zero, fitted = plot.y(ZERO), partial(canvas.ruler.fitted, width=slot - em / 4)
        for place, (solution, figure, short) in enumerate(zip(solutions, figures, shortfalls, strict=True)):
            x = plot.left + (place + 0.5) * slot
            canvas.lines(x, names_top, names[place], look.font, look.ink, Align.CENTRE)
            if figure is None:
                font = fitted(no_plan[-1], look.font)
                canvas.lines(x, zero - 2.3 * font.leading, no_plan, font, look.warning, Align.CENTRE)
                continue
            top, bottom = sorted((zero, plot.y(solution.total_cost or ZERO)))
            width = min(slot * 0.62, em * 6)
            canvas.fill(x - width / 2, top, width, bottom - top, look.accent)
            canvas.text(x, top - em * 0.8, figure, fitted(figure, look.font), look.ink, Align.CENTRE)
            canvas.text(x, names_end + em, short, fitted(short, look.font.strong), look.warning, Align.CENTRE)
        canvas.line(plot.left, zero, plot.right, zero, look.soft_ink, em / 12)

    return Picture(names_end + (em * 1.8 if any(shortfalls) else 0), draw)


def _bars(solutions: Sequence[Solution], largest: Decimal, room: Room) -> Picture:
    """For names too long, or months too many, to stand side by side."""
    bars = []
    for solution in solutions:
        cost = solution.total_cost
        figure = room.say(_NO_PLAN if cost is None else solution.plan.units.money(cost))
        length = abs(float(cost / largest)) if cost else 0
        bars.append(Bar(solution.plan.name, length, [figure, _shortfall(solution, room)]))
    return as_many_as_fit(bars, room)
