"""How much room a scene's figures and names need, so that none is cut and all share one size of type."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from heapq import nlargest
from math import ceil

from core.exact import ZERO, unscaled
from core.steps import Stage
from gui.language import number, tr
from gui.tableau.entries import Layer
from gui.tableau.faces import ESTIMATE
from gui.tableau.lettering import Type
from gui.tableau.margins import Role
from gui.tableau.painting import GUTTER, PADDING, TALL
from gui.tableau.scene import Scene

LINE = 24
HEADING_LINE = 15
_MOST_HEADING_LINES = 3
_TWO_LINES = 36
_NARROWEST_CELL = 76
_NARROWEST_NAME = 120
_WIDEST_NAME = 280
_WIDEST_WORD = 124
_NAMES_MEASURED = 40


class Sizes:
    """In unzoomed pixels. `down` is the axis whose lines run down the screen."""

    def __init__(self, scene: Scene, down: int) -> None:
        plan, across = scene.plan, 1 - down
        self._scene = scene
        self._headings = _longest_names(scene, across)
        self._heights: dict[int, int] = {}
        # The typed margins bound the amounts of every step, so the columns keep still from one to the next.
        amounts = [*scene.amounts.values(), *(n for axis in (0, 1) for n in self._figures(axis, 0))]
        self.amount_places = _places(amounts)
        """The most decimals of any amount, on which all are lined up."""
        self.beside_places = [
            _places(self._figures(down, place)) for place in range(len(scene.margins[down]))
        ]
        self.tariff_places = plan.tariffs.places
        self.totals = (
            tr("stock {n}", "stok {n}", n=plan.total_stock),
            tr("demand {n}", "diminta {n}", n=plan.total_demand),
        )
        self.cell = ceil(max(_NARROWEST_CELL, *self._route_needs(amounts), *self._margin_needs(across)))
        self.row = TALL if scene.working else LINE
        self.names = ceil(self._names(down))
        self.beside = self._beside(down)
        """The width of each column in the right margin."""
        self.below = self._below(across)
        """The height of each row in the bottom margin."""

    def heading(self, width: int) -> int:
        """The height of the names across the top, over cells of that width."""
        if width not in self._heights:
            lines = max(len(heading_lines(name, width)) for name in self._headings)
            self._heights[width] = max(
                _TWO_LINES, (lines + bool(self._scene.plan.transit)) * HEADING_LINE + 10
            )
        return self._heights[width]

    def _route_needs(self, amounts: list[Decimal]) -> Iterator[float]:
        scene, plan = self._scene, self._scene.plan
        words = (word for name in self._headings for word in name.split())
        yield min(_WIDEST_WORD, max(map(Type.HEADING.width, words), default=0) + 7)
        figures = [number(extreme(amounts), self.amount_places) for extreme in (min, max)]
        tariff = number(unscaled(plan.tariffs.largest, self.tariff_places), self.tariff_places)
        figures += [ESTIMATE * bool(plan.estimated) + tariff] * (scene.working or scene.layer is Layer.TARIFF)
        yield max(map((Type.LARGE if scene.working else Type.STRONG).width, figures)) + GUTTER + PADDING
        if scene.working:
            # One prohibitive tariff widens IAPC's marks, and should not widen every other step too.
            marks = 2 * Type.NOTE.width(f"μ {tariff}") + 12
            yield marks if scene.frame and scene.frame.stage is Stage.PENALTIES else min(marks, _WIDEST_WORD)

    def _margin_needs(self, axis: int) -> Iterator[float]:
        for place, measure in enumerate(self._scene.margins[axis]):
            values = self._figures(axis, place)
            text = (
                number(max(values, default=ZERO), max(self.amount_places, _places(values))) + measure.suffix
            )
            if self._scene.working and measure.role is not Role.TYPED:
                yield Type.RULE.width(f"{measure.title} {text}") + PADDING + 3
            else:
                yield Type.STRONG.width(text) + 2 * PADDING

    def _names(self, down: int) -> float:
        scene, units = self._scene, self._scene.plan.units
        titles = [f"{measure.title} ({units.amount_label})" for measure in scene.margins[1 - down]]
        tag = tag_width() + 6 if scene.plan.transit else 0
        widths = [
            *map(Type.STRONG.width, titles),
            *(Type.BODY.width(n) + tag for n in _longest_names(scene, down)),
        ]
        return min(_WIDEST_NAME, max(_NARROWEST_NAME, max(widths) + 2 * PADDING + 2))

    def _beside(self, down: int) -> list[int]:
        figures = list(self._margin_needs(down))
        titles = [
            Type.HEADING.width(measure.title) + 2 * PADDING + 2 for measure in self._scene.margins[down]
        ]
        widths = [max(*figures, titles[0])] if self._scene.working else list(map(max, figures, titles))
        widths[0] += max(0, max(map(Type.NOTE.width, self.totals)) + PADDING + 5 - sum(widths))
        return list(map(ceil, widths))

    def _below(self, across: int) -> list[int]:
        measures = self._scene.margins[across]
        if self._scene.working:
            return [TALL if any(measure.role is Role.RULE for measure in measures) else _TWO_LINES]
        return [LINE] * len(measures) if len(measures) > 1 else [_TWO_LINES]

    def _figures(self, axis: int, place: int) -> list[Decimal]:
        value_of = self._scene.margins[axis][place].value
        return [value for line in range(self._scene.shape[axis]) if (value := value_of(line)) is not None]


def heading_lines(name: str, width: float) -> list[str]:
    """With some air on either side, unless that would leave too much for the last line."""
    lines = Type.HEADING.wrapped(name, width - 18, _MOST_HEADING_LINES)
    main, bracket, aside = name.partition(" (")
    if (
        bracket
        and len(lines) > 1
        and max(Type.HEADING.width(main), Type.HEADING.width(f"({aside}")) <= width - 8
    ):
        return [main, f"({aside}"]
    if lines and Type.HEADING.width(lines[-1]) > width - 7:
        return Type.HEADING.wrapped(name, width - 7, _MOST_HEADING_LINES)
    return lines


def tag_width() -> float:
    return Type.TAG.width("transit") + 12


def _places(values: Iterable[Decimal]) -> int:
    return max((len(f"{value:f}".partition(".")[2].rstrip("0")) for value in set(values)), default=0)


def _longest_names(scene: Scene, axis: int) -> list[str]:
    return nlargest(_NAMES_MEASURED, (scene.name(axis, line) for line in range(scene.shape[axis])), key=len)
