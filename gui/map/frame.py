"""Which part of the world is in view, and how large."""

from __future__ import annotations

from math import cos, radians
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from core.geography.sphere import KILOMETRES_PER_DEGREE, Floats, flattened, position_at
from core.plan import Position

SIDE_MARGINS = 4
"""Both sides together. Names stand beside their places, so they need twice the room of top and bottom."""
_INDONESIA = (-10, 96), (5, 140)
_LEAST_DEGREES = 0.15
"""The side of the first view of places that stand close together."""
_WIDEST_DEGREES, _NARROWEST_DEGREES = 400, 0.02


class Frame(NamedTuple):
    """The centre is on the flattened sheet; `scale` is the painter's units to a degree."""

    x: float
    y: float
    scale: float
    width: float
    height: float

    @classmethod
    def around(cls, points: Floats, width: float, height: float, margin: float) -> Frame:
        """All of Indonesia when there are no points."""
        points = points if len(points) else flattened(_INDONESIA)
        low, high = points.min(axis=0), points.max(axis=0)
        across, down = np.maximum(high - low, _LEAST_DEGREES)
        scale = min(
            max(width - SIDE_MARGINS * margin, width / 2) / across,
            max(height - 2 * margin, height / 2) / down,
        )
        x, y = ((low + high) / 2).tolist()
        return cls(x, y, float(scale), width, height)

    @property
    def area(self) -> QRectF:
        return QRectF(0, 0, self.width, self.height)

    @property
    def kilometres_per_unit(self) -> float:
        return KILOMETRES_PER_DEGREE * cos(radians(position_at(self.x, self.y).latitude)) / self.scale

    def to_view(self, points: Floats) -> Floats:
        return np.asarray((points - (self.x, self.y)) * self.scale + (self.width / 2, self.height / 2))

    def to_sheet(self, spots: Floats | tuple[float, float]) -> Floats:
        return np.asarray(
            np.subtract(spots, (self.width / 2, self.height / 2)) / self.scale + (self.x, self.y)
        )

    def position(self, spot: QPointF) -> Position:
        return position_at(*self.to_sheet((spot.x(), spot.y())))

    def holds(self, spots: Floats, margin: float = 0) -> Floats:
        inside = (spots >= -margin) & (spots <= (self.width + margin, self.height + margin))
        return np.asarray(inside.all(axis=-1))

    def moved(self, across: float, down: float) -> Frame:
        """The land moves that way."""
        x, y = np.clip((self.x - across / self.scale, self.y - down / self.scale), -180, 180).tolist()
        return self._replace(x=x, y=y)

    def zoomed(self, factor: float, about: QPointF) -> Frame:
        scale = min(max(self.scale * factor, self.width / _WIDEST_DEGREES), self.width / _NARROWEST_DEGREES)
        drift = (about - self.area.center()) * (1 - scale / self.scale)
        return self._replace(scale=scale).moved(drift.x(), drift.y())
