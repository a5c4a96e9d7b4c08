"""How much of its demand each destination receives, the worst served first."""

from collections.abc import Sequence
from decimal import Decimal
from functools import partial

from core.analysis.tables.shipments import share_of
from core.exact import difference, total
from core.solution import Solution, Status
from core.text import Text
from gui.charts.bars import Bar, bar_rows
from gui.charts.canvas import Picture, stacked
from gui.charts.chart import Chart, Room, without_plan

_TITLE = Text("Fulfilment by destination", "Pemenuhan per tujuan")


def fulfilment_chart(solution: Solution) -> Chart:
    if solution.status is Status.INFEASIBLE:
        return without_plan(_TITLE)
    caption = Text(
        "Every destination receives all that it needs.", "Semua tujuan menerima seluruh permintaannya."
    )
    if short := sum(map(bool, solution.unmet)):
        caption = Text(
            "Destinations that go short: {short} of {all}, by {amount} in all.",
            "Tujuan yang kekurangan: {short} dari {all}, seluruhnya {amount}.",
            short=short,
            all=len(solution.unmet),
            amount=solution.plan.units.quantity(solution.total_unmet),
        )
    return Chart(_TITLE, caption, partial(_body, solution))


def _body(solution: Solution, room: Room) -> Picture:
    places, received = solution.plan.destinations, solution.delivered

    def rank(column: int) -> tuple[float, float]:
        demand = float(places[column].demand)
        return (-float(solution.unmet[column]) / demand if demand else 0), -demand

    def bar(name: str, columns: Sequence[int]) -> Bar:
        demand = total(places[column].demand for column in columns)
        missing = total(solution.unmet[column] for column in columns)
        made = _bar(name, total(received[column] for column in columns), demand, missing, solution, room)
        whole = float(demand) / most if len(columns) == 1 else 0  # A group would run off the scale.
        return made._replace(length=made.length * whole, whole=whole)

    passing = set(solution.plan.transit.values())
    wanting = [column for column, place in enumerate(places) if place.demand or column not in passing]
    most = float(max(place.demand for place in places)) or 1
    order = sorted(wanting or passing, key=rank)
    named = min(len(order), int(room.most_height / (room.look.em * 1.65)))
    while True:
        named -= named == len(order) - 1 and named > 1  # A group of one would only hide a name.
        bars = [bar(places[column].name, [column]) for column in order[:named]]
        if rest := order[named:]:
            others = Text("{n} other destinations", "{n} tujuan lainnya", n=len(rest))
            bars.append(bar(room.say(others), rest))
        picture = stacked(bar_rows(bars, room))
        if picture.height <= room.most_height or named <= 1:
            return picture
        named = max(1, min(named - 1, int(named * room.most_height / picture.height)))


def _bar(
    name: str, received: Decimal, demand: Decimal, missing: Decimal, solution: Solution, room: Room
) -> Bar:
    units, share = solution.plan.units, share_of(difference(demand, missing), demand)
    warning = Text("{amount} short", "kurang {amount}", amount=units.quantity(missing))
    return Bar(
        name,
        float(share or 0) / 100,
        [room.say(units.quantity(received)), "–" if share is None else room.say(Text.of(share)) + "%"],
        room.say(warning) if missing else "",
    )
