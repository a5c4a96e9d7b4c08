"""Ribbons from warehouses to destinations, each as thick as the amount that it carries."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtGui import QPainterPath

from core.solution import Solution, Status
from core.text import Text
from gui.charts.canvas import Align, Canvas, Picture, gap, stacked
from gui.charts.chart import Chart, Room, without_plan
from gui.charts.links import Flows, Node, flows_of

_TITLE = Text("Flows from warehouses to destinations", "Aliran dari gudang ke tujuan")
_RIBBON_OPACITY = "8c"


class _Label(NamedTuple):
    lines: Sequence[str]
    figure: str
    height: float
    amount: float


def flow_chart(solution: Solution) -> Chart:
    if solution.status is Status.INFEASIBLE:
        return without_plan(_TITLE)
    if not solution.shipments:
        return Chart(_TITLE, Text("Nothing is shipped.", "Tidak ada yang dikirim."))
    caption = Text(
        "{amount} in all. The thicker the ribbon, the larger the shipment.",
        "Seluruhnya {amount}. Makin tebal pita, makin besar kirimannya.",
        amount=solution.plan.units.quantity(solution.total_shipped),
    )
    if solution.plan.transit:
        caption = Text(
            "Demand met: {amount}. A transit place stands on both sides: on the right for what arrives, "
            "and on the left for what it sends on.",
            "Permintaan terpenuhi {amount}. Tempat transit ada di kedua sisi: di kanan untuk yang "
            "tiba, dan di kiri untuk yang diteruskannya.",
            amount=solution.plan.units.quantity(solution.total_shipped),
        )
    return Chart(_TITLE, caption, partial(_body, solution))


def _body(solution: Solution, room: Room) -> Picture:
    em = room.look.em
    most = max(1, int(room.most_height / (em * 1.8)))
    while True:
        flows = flows_of(solution, most)
        remark = stacked([room.remark(flows.remark), gap(em)]) if flows.remark else gap(0)
        diagram = _Diagram(flows, solution, replace(room, most_height=room.most_height - remark.height))
        picture = stacked([remark, Picture(diagram.height, diagram.draw)])
        if picture.height <= room.most_height or most == 1:
            return picture
        most = max(1, min(most, len(flows.targets)) * 9 // 10)


class _Diagram:
    def __init__(self, flows: Flows, solution: Solution, room: Room) -> None:
        look, ruler, em = room.look, room.ruler, room.look.em
        self._links, self._look, self._width = flows.links, look, room.width
        self._colours = [look.of_warehouse(row) for row in flows.rows]

        def figure(node: Node) -> str:
            return room.say(solution.plan.units.quantity(node.amount))

        def widest(texts: Sequence[str], share: float, *, bold: bool = False) -> float:
            font = look.font.strong if bold else look.font
            return min(max(ruler.width(text, font) for text in texts), room.width * share)

        def labels(nodes: Sequence[Node], width: float, *, is_source: bool) -> list[_Label]:
            names = [
                room.label(room.say(n.name), width, look.font.strong if is_source else None) for n in nodes
            ]
            return [
                _Label(name, figure(node), (len(name) + is_source) * look.font.leading, float(node.amount))
                for name, node in zip(names, nodes, strict=True)
            ]

        left = [text for node in flows.sources for text in (room.say(node.name), figure(node))]
        self._left_width = widest(left, 0.22, bold=True)
        self._figure_width = widest([figure(node) for node in flows.targets], 0.15)
        right_width = widest([room.say(node.name) for node in flows.targets], 0.32)
        self._sources = labels(flows.sources, self._left_width, is_source=True)
        self._targets = labels(flows.targets, right_width, is_source=False)
        self._start = self._left_width + em * 1.4
        self._end = room.width - self._figure_width - right_width - em * 2.4
        self._space = em * 0.35

        amount = sum(label.amount for label in self._targets)
        self._scale = max(em * 17, sum(label.height for label in self._targets) * 0.6) / amount
        for _ in range(4):
            self.height = max(sum(self._slots(side)) for side in (self._sources, self._targets))
            if self.height <= room.most_height:
                break
            self._scale *= 0.8
        self.height = max(sum(self._slots(side)) for side in (self._sources, self._targets))
        self._target_middles = self._spread_targets()
        self._source_middles = self._place_sources()

    def _slots(self, labels: Sequence[_Label]) -> list[float]:
        space = self._space * (2.5 if labels is self._sources or len(labels) < 15 else 1)
        return [max(label.height, label.amount * self._scale) + space for label in labels]

    def _spread_targets(self) -> list[float]:
        slots = self._slots(self._targets)
        spare, y, middles = (self.height - sum(slots)) / len(slots), 0.0, []
        for slot in slots:
            middles.append(y + (slot + spare) / 2)
            y += slot + spare
        return middles

    def _place_sources(self) -> list[float]:
        """Each warehouse stands level with its destinations, as far as its neighbours allow."""
        slots = self._slots(self._sources)
        middles = [0.0] * len(slots)
        for source, target, amount in self._links:
            middles[source] += self._target_middles[target] * float(amount) / self._sources[source].amount
        edge = 0.0
        for source, slot in enumerate(slots):
            middles[source] = max(middles[source], edge + slot / 2)
            edge = middles[source] + slot / 2
        edge = self.height
        for source, slot in reversed(list(enumerate(slots))):
            middles[source] = min(middles[source], edge - slot / 2)
            edge = middles[source] - slot / 2
        return middles

    def _tops(self, labels: Sequence[_Label], middles: Sequence[float]) -> list[float]:
        return [
            middle - label.amount * self._scale / 2 for label, middle in zip(labels, middles, strict=True)
        ]

    def draw(self, canvas: Canvas) -> None:
        look, em = self._look, self._look.em
        node, thinnest = em * 0.7, em / 12
        leaving = self._tops(self._sources, self._source_middles)
        arriving = self._tops(self._targets, self._target_middles)
        for source, target, amount in self._links:
            colour, thickness = self._colours[source], float(amount) * self._scale
            shown = max(thickness, thinnest)
            ribbon = self._ribbon(leaving[source], arriving[target], shown)
            canvas.shape(ribbon, f"#{_RIBBON_OPACITY}{colour[1:]}")
            canvas.fill(self._end, arriving[target], node, shown, colour)
            leaving[source] += thickness
            arriving[target] += thickness
        for source, (label, middle) in enumerate(zip(self._sources, self._source_middles, strict=True)):
            thickness, x = max(label.amount * self._scale, thinnest), self._left_width
            canvas.fill(
                self._start - node,
                middle - thickness / 2,
                node,
                thickness,
                self._colours[source],
            )
            canvas.lines(x, middle - label.height / 2, label.lines, look.font.strong, look.ink, Align.RIGHT)
            font = canvas.ruler.fitted(label.figure, look.font, x)
            y = middle + (label.height - look.font.leading) / 2
            canvas.text(x, y, label.figure, font, look.soft_ink, Align.RIGHT)
        for label, middle in zip(self._targets, self._target_middles, strict=True):
            canvas.lines(self._end + 2 * node, middle - label.height / 2, label.lines, look.font, look.ink)
            font = canvas.ruler.fitted(label.figure, look.font, self._figure_width + 0.1)
            canvas.text(self._width, middle, label.figure, font, look.soft_ink, Align.RIGHT)

    def _ribbon(self, leaving: float, arriving: float, thickness: float) -> QPainterPath:
        start, end = self._start, self._end
        middle = (start + end) / 2
        path = QPainterPath()
        path.moveTo(start, leaving)
        path.cubicTo(middle, leaving, middle, arriving, end, arriving)
        path.lineTo(end, arriving + thickness)
        path.cubicTo(middle, arriving + thickness, middle, leaving + thickness, start, leaving + thickness)
        path.closeSubpath()
        return path
