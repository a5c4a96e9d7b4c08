"""How much room a scene's figures and names need, so that none is cut and all share one size of type."""

from collections.abc import Iterable
from decimal import Decimal
from heapq import nlargest
from math import ceil

from core.exact import ZERO, unscaled
from gui.language import number, tr
from gui.tableau.entries import Layer
from gui.tableau.faces import ESTIMATE
from gui.tableau.lettering import Type
from gui.tableau.margins import Measure, Role
from gui.tableau.painting import GUTTER, PADDING, TALL
from gui.tableau.scene import Scene

LINE = 24
HEADING_LINE = 15
_MOST_HEADING_LINES = 3
_WIDEST_NAME = 280
_WIDEST_WORD = 124
_NAMES_MEASURED = 40


class Sizes:
    """In unzoomed pixels. `down` is the axis whose lines run down the screen."""

    def __init__(self, scene: Scene, down: int) -> None:
        plan, across = scene.plan, 1 - down
        self._working = scene.working
        self._headings = _longest_names(scene, across)
        self._heights: dict[int, int] = {}
        self._tagged = bool(plan.transit)
        figures = [
            [_figures(measure, plan.shape[axis]) for measure in scene.margins[axis]] for axis in (0, 1)
        ]
        amounts = [*(plan.actual if scene.layer is Layer.ACTUAL else scene.amounts).values()]
        amounts += scene.solution.quantities.values() if scene.solution and scene.working else ()
        places = _places([*amounts, *figures[0][0], *figures[1][0]])
        self.amount_places = places
        """The most decimals of any amount, on which all are lined up."""
        self.tariff_places = plan.tariffs.places
        self.totals = (
            tr("stock {n}", "stok {n}", n=plan.total_stock),
            tr("demand {n}", "diminta {n}", n=plan.total_demand),
        )

        amounts += figures[0][0] + figures[1][0]
        amount = max(number(min(amounts), places), number(max(amounts), places), key=len)
        tariff = number(unscaled(plan.tariffs.largest, self.tariff_places), self.tariff_places)
        tariff = ESTIMATE * bool(plan.estimated) + tariff
        word = max((Type.HEADING.width(word) for name in self._headings for word in name.split()), default=0)
        needs = [
            min(word + 10, _WIDEST_WORD),
            *self._margin_needs(scene.margins[across], figures[across], places),
        ]
        large = Type.LARGE if scene.working else Type.STRONG
        needs += [large.width(text) + GUTTER + PADDING for text in (amount, tariff)]
        if scene.working:
            needs.append(2 * Type.NOTE.width(f"μ {tariff}") + 12)
        self.cell = ceil(max(76, *needs))
        self.row = TALL if scene.working else LINE

        titles = [f"{measure.title} ({plan.units.amount_label})" for measure in scene.margins[across]]
        names = max(map(Type.STRONG.width, titles))
        tag = tag_width() + 6 if self._tagged else 0
        names = max(names, *(Type.BODY.width(name) + tag for name in _longest_names(scene, down)))
        self.names = ceil(min(_WIDEST_NAME, max(120, names + 2 * PADDING + 6)))

        beside = list(self._margin_needs(scene.margins[down], figures[down], places))
        titled = [Type.HEADING.width(measure.title) + 2 * PADDING + 2 for measure in scene.margins[down]]
        self.beside = (
            [ceil(max(*beside, titled[0]))] if scene.working else [*map(ceil, map(max, beside, titled))]
        )
        """The width of each column in the right margin."""
        self.beside[0] += max(
            0, ceil(max(map(Type.NOTE.width, self.totals))) + 2 * PADDING - sum(self.beside)
        )
        count = len(scene.margins[across])
        ruled = any(measure.role is Role.RULE for measure in scene.margins[across])
        self.below = [TALL if ruled else 36] if scene.working else [LINE] * count if count > 1 else [34]
        """The height of each row in the bottom margin."""

    def heading(self, width: int) -> int:
        """The height of the names across the top, over cells of that width."""
        if width not in self._heights:
            lines = max(len(heading_lines(name, width)) for name in self._headings) + self._tagged
            self._heights[width] = max(36, lines * HEADING_LINE + 10)
        return self._heights[width]

    def _margin_needs(
        self, measures: list[Measure], figures: list[list[Decimal]], places: int
    ) -> Iterable[float]:
        for measure, values in zip(measures, figures, strict=True):
            text = number(max(values, default=ZERO), max(places, _places(values))) + measure.suffix
            if self._working and measure.role is not Role.TYPED:
                yield Type.RULE.width(f"{measure.title} {text}") + PADDING + 3
            else:
                yield Type.STRONG.width(text) + 2 * PADDING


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
    if lines and Type.HEADING.width(lines[-1]) > width - 8:
        return Type.HEADING.wrapped(name, width - 8, _MOST_HEADING_LINES)
    return lines


def tag_width() -> float:
    return Type.TAG.width("transit") + 12


def _figures(measure: Measure, count: int) -> list[Decimal]:
    return [value for line in range(count) if (value := measure.value(line)) is not None]


def _places(values: Iterable[Decimal]) -> int:
    return max((len(f"{value:f}".partition(".")[2].rstrip("0")) for value in set(values)), default=0)


def _longest_names(scene: Scene, axis: int) -> list[str]:
    return nlargest(_NAMES_MEASURED, (scene.name(axis, line) for line in range(scene.shape[axis])), key=len)
