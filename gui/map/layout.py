"""Where each marker and flow of a scene falls in a frame. Drawing and pointing both go by this."""

from collections import defaultdict
from collections.abc import Iterator
from enum import Enum, auto
from itertools import cycle
from typing import NamedTuple

import numpy as np

from core.geography.scene import Scene
from core.geography.sphere import Floats
from gui.map.frame import Frame
from gui.map.style import DIAMOND_TIP, FULL_FRAME

_BENDS = (0.1, 0.02, 0.18, -0.06, 0.26)
"""Flows into one place bend by turns, or those from one town would hide each other."""
_MOST_PARTED = 80
_CURVE_STEPS = np.linspace(0, 1, 17)[:, None, None]


class Showing(Enum):
    FLOWS = auto()
    AREAS = auto()
    CHANGES = auto()
    POSITIONS = auto()
    """Flows, but a selection dims nothing, since the planner is judging where it lies among the others."""


class Focus(NamedTuple):
    """A selected site, or the leg from it to `target`."""

    site: int
    target: int | None = None

    def takes(self, origin: int, target: int) -> bool:
        return self.site in (origin, target) if self.target is None else self == (origin, target)


class Layout:
    def __init__(
        self,
        scene: Scene,
        frame: Frame,
        em: float,
        showing: Showing = Showing.FLOWS,
        focus: Focus | None = None,
    ) -> None:
        self.scene, self.frame, self.em, self.showing = scene, frame, em, showing
        self.focus = focus
        taken = [leg[:2] for leg in scene.legs if focus.takes(*leg[:2])] if focus else []
        self.dims = bool(taken) and showing is not Showing.POSITIONS
        """What the focus does not concern is faded."""
        self._concerned = {site for ends in taken for site in ends}
        self.spots = frame.to_view(scene.points)
        self.in_view = np.flatnonzero(frame.holds(self.spots, em))
        spacing = self._spacing()
        self.roominess = float(np.clip(spacing / (3 * em), 0.22, 1.2))
        """Symbols shrink where places are crowded."""
        self.is_warehouse = np.array([site.is_warehouse for site in scene.sites])
        demands = np.array([float(site.demand) for site in scene.sites])
        dots = (0.2 + 0.2 * np.sqrt(demands / (demands.max() or 1))) * em * self.roominess
        self.radii = np.where(self.is_warehouse, 0.56 * em * min(self.roominess**0.7, 1.1), dots)
        self._part_warehouses()

        self.legs = [] if showing is Showing.AREAS else scene.drawn_legs
        self.amounts = np.array(
            [float(abs(leg.change) if showing is Showing.CHANGES else leg.amount) for leg in self.legs]
        )
        self.widest = float(np.clip(spacing / 6, 0.13 * em, 0.85 * em))
        self.largest = float(self.amounts.max(initial=0))
        self.widths = np.maximum(self.amounts / (self.largest or 1) * self.widest, em * self.roominess / 14)
        ends = np.array([leg[:2] for leg in self.legs], dtype=int).reshape(-1, 2)
        first, last = self.spots[ends[:, 0]], self.spots[ends[:, 1]]
        turns: dict[int, Iterator[float]] = defaultdict(lambda: cycle(_BENDS))
        shares = np.array([next(turns[leg.target]) for leg in self.legs])[:, None]
        bends = (first + last) / 2 + (last - first)[:, ::-1] * (1, -1) * shares
        self.curves = np.stack((first, bends, last), axis=1)
        """Each leg's start, control point and end."""
        low, high = self.curves.min(axis=1), self.curves.max(axis=1)
        self.legs_in_view = np.flatnonzero(((high >= 0) & (low <= (frame.width, frame.height))).all(axis=1))

    def is_lit(self, site: int, target: int | None = None) -> bool:
        """The site, or the leg from it to `target`, is not faded."""
        if not (self.dims and self.focus):
            return True
        return site in self._concerned if target is None else self.focus.takes(site, target)

    def reach(self, number: int) -> float:
        """How far the site's symbol spreads."""
        site, radius = self.scene.sites[number], float(self.radii[number])
        if site.is_warehouse:
            return radius * (DIAMOND_TIP if site.is_transit else 1) * (FULL_FRAME if site.is_full else 1)
        return 0.6 * self.em * self.roominess if site.unmet else radius

    def along_legs(self, steps: Floats = _CURVE_STEPS) -> Floats:
        """Points by step and by leg in view."""
        first, bend, last = self.curves[self.legs_in_view].transpose(1, 0, 2)
        return np.asarray((1 - steps) ** 2 * first + 2 * steps * (1 - steps) * bend + steps**2 * last)

    def at(self, x: float, y: float) -> Focus | None:
        """What a pointer there means: a warehouse before a destination, and a place before a flow."""
        reach = 0.4 * self.em
        gaps = np.hypot(*(self.spots[self.in_view] - (x, y)).T) - self.radii[self.in_view]
        gaps[(gaps < 0) & self.is_warehouse[self.in_view]] -= self.em
        if gaps.min(initial=np.inf) < reach:
            return Focus(int(self.in_view[gaps.argmin()]))
        points = self.along_legs() - (x, y)
        starts, runs = points[:-1], np.diff(points, axis=0)
        shares = np.clip(-(starts * runs).sum(axis=2) / np.maximum((runs**2).sum(axis=2), 1e-9), 0, 1)
        gaps = np.linalg.norm(starts + shares[..., None] * runs, axis=2).min(axis=0)
        gaps -= self.widths[self.legs_in_view] / 2
        if gaps.min(initial=np.inf) < reach:
            return Focus(*self.legs[self.legs_in_view[gaps.argmin()]][:2])
        return None

    def _spacing(self) -> float:
        """Between places, were they spread evenly over the squares of a coarse grid that hold any."""
        points = self.scene.points[self.scene.placed]
        side = float(np.ptp(points, axis=0).max()) if len(points) else 0
        if not side:
            return np.inf
        square = side / np.sqrt(len(points)) * 1.5
        squares = np.floor((points - points.min(axis=0)) / square) @ (1, 1e6)
        return float(square * np.sqrt(len(np.unique(squares)) / len(points)) * self.frame.scale)

    def _part_warehouses(self) -> None:
        """Those of one town would hide each other, so they step aside until the view is close enough."""
        near = self.in_view[self.is_warehouse[self.in_view]]
        if not 1 < len(near) <= _MOST_PARTED:
            return
        spots = self.spots[near] + np.arange(len(near))[:, None] * (1e-3, 0)
        reaches = np.array([self.reach(number) for number in near])
        sides = 1.15 * (reaches + reaches[:, None])
        for _ in range(30):
            offsets = spots[:, None] - spots
            overlaps = np.maximum(sides - abs(offsets).max(axis=2), 0) * ~np.eye(len(near), dtype=bool)
            if overlaps.max() < self.em / 40:
                break
            lengths = np.maximum(np.linalg.norm(offsets, axis=2), 1e-9)
            spots = spots + (offsets * (overlaps / lengths)[..., None]).sum(axis=1) / 2.5
        self.spots[near] = spots
