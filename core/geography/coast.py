"""The bundled shores and borders, cut down to what one view needs. tools/make_map_data.py writes them."""

from enum import IntEnum
from functools import cache
from typing import NamedTuple

import numpy as np

from core.geography.sphere import Floats, flattened
from resources import resource

OUTLINES_FILE = "map/outlines.npz"
STEPS_PER_DEGREE = 2000


class Outline(IntEnum):
    SHORE = 0
    """A closed ring. Land and water alternate across rings: an island, its lake, the island in that."""
    BORDER = 1


class _Lines(NamedTuple):
    points: list[Floats]
    kinds: Floats
    lows: Floats
    highs: Floats


@cache
def _lines() -> _Lines:
    with np.load(resource(OUTLINES_FILE)) as stored:
        points = flattened(stored["steps"].cumsum(axis=1).T / STEPS_PER_DEGREE)
        starts, kinds = stored["starts"], stored["kinds"]
    corners = np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)
    return _Lines(np.split(points, starts[1:]), kinds, *corners)


def outlines(kind: Outline, low: Floats, high: Floats, grain: float) -> list[Floats]:
    """Flattened lines that are true between the two corners, to within `grain`."""
    lines = _lines()
    in_view = ((lines.highs >= low) & (lines.lows <= high)).all(axis=1)
    visible = (lines.highs - lines.lows).max(axis=1) > 2 * grain
    chosen = np.flatnonzero(in_view & visible & (lines.kinds == kind))
    return [thinned(_cropped(lines.points[line], low, high), grain) for line in chosen]


def thinned(points: Floats, grain: float | Floats) -> Floats:
    """Of each run of points in one square of the grid, the first; and the line's end."""
    squares = np.floor(points / grain)
    kept = np.ones(len(points), dtype=bool)
    kept[1:-1] = (squares[1:-1] != squares[:-2]).any(axis=1)
    return np.compress(kept, points, axis=0)


def _cropped(points: Floats, low: Floats, high: Floats) -> Floats:
    """A run of points beyond one side or corner of the view becomes one stroke, which stays out of sight."""
    x, y = points.T
    zone = (x < low[0]) + 2 * (x > high[0]) + 4 * (y < low[1]) + 8 * (y > high[1])
    kept = zone == 0
    crossings = np.flatnonzero(zone[1:] != zone[:-1])
    kept[crossings] = kept[crossings + 1] = kept[0] = kept[-1] = True
    return np.compress(kept, points, axis=0)
