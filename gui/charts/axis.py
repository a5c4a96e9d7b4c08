"""A money axis with round marks, in thousands, millions or billions where that is easier to read."""

from collections.abc import Sequence
from decimal import Decimal
from math import ceil, floor

from core.exact import ONE, difference, places_of, product, quotient
from core.frozen import frozen
from core.text import Text, join
from gui.charts.canvas import Align, Canvas
from gui.charts.chart import Room

_SCALES = (
    (12, Text("trillion", "triliun")),
    (9, Text("billion", "miliar")),
    (6, Text("million", "juta")),
    (3, Text("thousand", "ribu")),
)
_MOST_STEPS = 5
_FINEST = 40


@frozen
class Axis:
    marks: Sequence[Decimal]
    power: int
    unit: Text

    @classmethod
    def over(cls, low: Decimal, high: Decimal, currency: str) -> "Axis":
        span = difference(high, low) or high.copy_abs() or ONE
        steps = (Decimal(size).scaleb(span.adjusted() - 1) for size in (2, 5, 10, 20))
        step = next(step for step in steps if span <= step * _MOST_STEPS)
        first, last = floor(quotient(low, step, _FINEST)), ceil(quotient(high, step, _FINEST))
        marks = [product(step, Decimal(count)) for count in range(first, max(last, first + 1) + 1)]
        largest = max(low.copy_abs(), high.copy_abs())
        # A scale is used only if the marks then need one decimal at most.
        power, name = next(
            (scale for scale in _SCALES if largest.adjusted() >= scale[0] <= step.adjusted() + 1), (0, None)
        )
        return cls(marks, power, join(part for part in (currency, name) if part))

    def share(self, value: Decimal) -> float:
        """From 0 at the lowest mark to 1 at the highest."""
        return float(difference(value, self.marks[0]) / difference(self.marks[-1], self.marks[0]))

    def in_scale(self, value: Decimal) -> Decimal:
        return product(value, ONE.scaleb(-self.power))

    def labels(self, room: Room) -> list[str]:
        marks = [self.in_scale(mark) for mark in self.marks]
        places = max(map(places_of, marks))
        return [room.say(Text.number(mark, places)) for mark in marks]


class Plot:
    """The frame of a chart with this axis up its left side."""

    def __init__(self, axis: Axis, room: Room, height: float) -> None:
        self._axis, self._look = axis, room.look
        self._labels, self._unit = axis.labels(room), room.say(axis.unit)
        widest = max(room.ruler.width(label, room.look.font) for label in self._labels)
        self.left = min(widest, room.width / 4) + room.look.em * 0.7
        self.right = room.width
        self.top = room.look.em * 2.6
        self.bottom = self.top + height

    def y(self, value: Decimal) -> float:
        return self.bottom - self._axis.share(value) * (self.bottom - self.top)

    def draw(self, canvas: Canvas) -> None:
        look = self._look
        canvas.text(0, look.em * 0.6, self._unit, look.font, look.soft_ink)
        for mark, label in zip(self._axis.marks, self._labels, strict=True):
            y, end = self.y(mark), self.left - look.em * 0.7
            canvas.line(self.left, y, self.right, y, look.grid, look.em / 14)
            canvas.text(
                end, y, label, canvas.ruler.fitted(label, look.font, end + 0.1), look.soft_ink, Align.RIGHT
            )
