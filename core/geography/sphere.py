"""Distances on the globe, and the flat sheet that the map is drawn on."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.plan import Position

Floats = NDArray[Any]

KILOMETRES_PER_DEGREE = 111.195
_FURTHEST_NORTH = 85


def kilometres(here: ArrayLike, there: ArrayLike) -> Floats:
    """As the crow flies. The last axis is latitude and longitude; the others broadcast."""
    first, second = np.radians(here), np.radians(there)
    halves = np.sin((first - second) / 2) ** 2
    chord = halves[..., 0] + np.cos(first[..., 0]) * np.cos(second[..., 0]) * halves[..., 1]
    return np.asarray(np.degrees(2 * np.arcsin(np.sqrt(np.minimum(chord, 1)))) * KILOMETRES_PER_DEGREE)


def flattened(positions: ArrayLike) -> Floats:
    """Mercator's x and y in degrees of the equator, with y growing southwards as on a screen."""
    degrees = np.asarray(positions, dtype=float).reshape(-1, 2)
    latitude = np.radians(degrees[:, 0].clip(-_FURTHEST_NORTH, _FURTHEST_NORTH))
    return np.column_stack((degrees[:, 1], -np.degrees(np.arcsinh(np.tan(latitude)))))


def position_at(x: float, y: float) -> Position:
    """To four decimals, which is eleven metres."""
    latitude = float(np.degrees(np.arctan(np.sinh(np.radians(-y)))))
    return Position(round(latitude, 4), round(min(max(float(x), -180), 180), 4))
