"""Service areas. Boundaries are not known, so each destination stands for the land that is nearest to it."""

from functools import lru_cache
from math import cos, hypot, sin, tau
from typing import NamedTuple

import numpy as np

from core.geography.scene import Scene
from core.geography.sphere import Floats

_NEIGHBOURS = 24
_RIM_CORNERS = 28
_REACH_IN_SPACINGS = 2.2
_OPEN = -1

_Corner = tuple[float, float, int]
"""With the site that lies beyond the edge that starts there."""


class Area(NamedTuple):
    site: int
    corners: Floats
    borders: Floats
    """For the edge that starts at each corner: beyond it is another warehouse's land, or nobody's."""


@lru_cache(maxsize=1)
def service_areas(scene: Scene) -> list[Area]:
    """The Voronoi cell of each supplied destination, cut off at a little more than their usual spacing."""
    owners = {n: site.supplier for n, site in enumerate(scene.sites) if site.position and site.is_destination}
    _, firsts = np.unique(scene.points[list(owners)], axis=0, return_index=True)
    members = np.array(list(owners), dtype=int)[firsts]
    if len(members) < 2:
        return []
    points = scene.points[members]
    neighbours = _nearest(points)
    spacings = np.hypot(*(points[neighbours[:, 0]] - points).T)
    usual = float(np.median(spacings))
    reach = usual * (_REACH_IN_SPACINGS if len(members) > _NEIGHBOURS else 0.75)
    turns = [tau * step / _RIM_CORNERS for step in range(_RIM_CORNERS)]
    rim = [(reach * cos(turn), reach * sin(turn), _OPEN) for turn in turns]
    areas = []
    for site, centre, near in zip(members.tolist(), points, neighbours, strict=True):
        if owners[site] is None:
            continue
        corners = rim
        for other, (x, y) in zip(members[near].tolist(), (points[near] - centre).tolist(), strict=True):
            if hypot(x, y) > 2 * reach:
                break
            corners = _cut(corners, x, y, other)
        borders = [owners.get(beyond) != owners[site] for _, _, beyond in corners]
        areas.append(Area(site, np.array(corners)[:, :2] + centre, np.array(borders)))
    return areas


def _nearest(points: Floats) -> Floats:
    """For each point, its neighbours in order of distance."""
    count = min(_NEIGHBOURS, len(points) - 1)
    found = []
    for block in np.array_split(points, len(points) // 64 + 1):
        squares = (block[:, :1] - points[:, 0]) ** 2 + (block[:, 1:] - points[:, 1]) ** 2
        near = squares.argpartition(count)[:, : count + 1]
        found.append(np.take_along_axis(near, np.take_along_axis(squares, near, 1).argsort(), 1)[:, 1:])
    return np.concatenate(found)


def _cut(corners: list[_Corner], x: float, y: float, other: int) -> list[_Corner]:
    """The part that is nearer to the origin than to (x, y)."""
    halfway = (x * x + y * y) / 2
    excesses = [across * x + down * y - halfway for across, down, _ in corners]
    if max(excesses) <= 0:
        return corners
    kept = []
    for at in range(-1, len(corners) - 1):
        start, end, first, second = corners[at], corners[at + 1], excesses[at], excesses[at + 1]
        if first <= 0:
            kept.append(start)
        if (first <= 0) != (second <= 0):
            share = first / (first - second)
            crossing = start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])
            kept.append((*crossing, other if first <= 0 else start[2]))
    return kept
