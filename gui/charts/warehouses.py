"""How much of what it has each warehouse sends."""

from functools import partial

from core.analysis.stock import movements
from core.analysis.tables.shipments import share_of
from core.exact import difference, total
from core.solution import Solution, Status
from core.text import Text, join
from gui.charts.bars import Bar, as_many_as_fit
from gui.charts.canvas import Picture
from gui.charts.chart import Chart, Room, without_plan

_TITLE = Text("Stock sent, by warehouse", "Stok yang keluar per gudang")


def warehouse_chart(solution: Solution) -> Chart:
    if solution.status is Status.INFEASIBLE:
        return without_plan(_TITLE)
    caption = Text(
        "The frame is what the warehouse has, and the bar is what leaves it.",
        "Bingkai adalah stok yang ada di gudang, dan batang adalah yang keluar.",
    )
    return Chart(_TITLE, caption, partial(_body, solution))


def _body(solution: Solution, room: Room) -> Picture:
    units, bars = solution.plan.units, []
    had = [total((moved.opening, moved.added, moved.arrived)) for moved in movements(solution)]
    most = float(max(had)) or 1
    for row in sorted(range(len(had)), key=had.__getitem__, reverse=True):
        left = solution.unused[row]
        sent = difference(had[row], left)
        share = share_of(sent, had[row])
        figures = [
            room.say(units.quantity(sent)),
            "–" if share is None else room.say(join([share, "%"], "")),
            room.say(Text("{amount} left", "sisa {amount}", amount=units.quantity(left))) if left else "",
        ]
        bars.append(
            Bar(solution.plan.warehouses[row].name, float(sent) / most, figures, whole=float(had[row]) / most)
        )
    return as_many_as_fit(bars, room)
