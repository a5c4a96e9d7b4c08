"""Finds the places in Solver's constraints: each route leaves one and enters another."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from core.plan import name_key
from core.workbook.layouts.formulas import Spot
from core.workbook.layouts.places import reads_as_heading
from core.workbook.layouts.solver.model import AT_LEAST, AT_MOST, Constraint, Model
from core.workbook.layouts.view import Look
from core.workbook.layouts.vocabulary import Role, meaning

_LABELS_TRIED = 3


@dataclass(eq=False, repr=False)
class Node:
    constraint: Constraint
    sign: int = 0
    """Times its weights, this gives one for each route that leaves and minus one for each that enters."""
    name: str = ""
    label: Spot | None = None
    intake: Constraint | None = None

    def routes(self, direction: int) -> set[Spot]:
        return {spot for spot, weight in self.constraint.weights.items() if weight * self.sign == direction}

    @property
    def net(self) -> float:
        """Stock, or demand as a negative."""
        return self.constraint.limit.value * self.sign

    @property
    def is_mixed(self) -> bool:
        return len(set(self.constraint.weights.values())) > 1


@dataclass
class Places:
    nodes: list[Node] = field(default_factory=list)
    ends: dict[Spot, list[Node]] = field(default_factory=lambda: defaultdict(list))
    """Where each route starts, and where it ends."""
    bounds: list[Constraint] = field(default_factory=list)
    others: list[Constraint] = field(default_factory=list)
    """Neither a place nor a bound on one route."""


def places_in(model: Model) -> Places:
    found = Places()
    # A place's constraint is seldom entered alone, and only a transit place's has both signs.
    for constraint in sorted(
        model.constraints, key=lambda c: (len(set(c.weights.values())) < 2, -c.siblings)
    ):
        routes = set(constraint.weights)
        is_plain = set(constraint.weights.values()) <= {1, -1}
        hub = next((node for node in found.nodes if node.is_mixed and _is_one_side(node, routes)), None)
        if constraint.spot in model.changing and list(constraint.weights.values()) == [1]:
            found.bounds.append(constraint)
        elif hub and is_plain and constraint.relation == AT_MOST and not hub.constraint.limit.value:
            hub.intake = constraint
        elif is_plain and _fits(routes, found, model):
            found.nodes.append(Node(constraint))
            for spot in routes:
                found.ends[spot].append(found.nodes[-1])
        else:
            found.others.append(constraint)
    return found


def _is_one_side(node: Node, routes: set[Spot]) -> bool:
    weights = node.constraint.weights
    return any(routes == {spot for spot in weights if weights[spot] == sign} for sign in (1, -1))


def _fits(routes: set[Spot], found: Places, model: Model) -> bool:
    """Two places share one route, or one each way."""
    met = [node for spot in routes for node in found.ends[spot]]
    is_everything = len(routes) == len(model.changing) and len(model.constraints) > len(routes) + 1
    return (
        all(len(found.ends[spot]) < 2 for spot in routes)
        and all(met.count(node) <= 1 + node.is_mixed for node in set(met))
        and not (
            is_everything and len({spot.row for spot in routes}) > 1 < len({spot.column for spot in routes})
        )
    )


def orient(found: Places, model: Model) -> bool:
    """False unless every changing cell is a route between two of the places."""
    loose = [spot for spot in model.changing if len(found.ends[spot]) != 2]
    if any(spot.position for spot in loose) or len(loose) == len(model.changing):
        return False
    for spot in loose:  # In a row or a column that was left empty.
        del model.changing[spot]
        for node in found.ends.pop(spot):
            del node.constraint.weights[spot]
    for start in found.nodes:
        if not start.sign and not _spread(start, found):
            return False
    if sum(map(_leaning, found.nodes)) + _by_layout(found, next(iter(model.changing))) < 0:
        for node in found.nodes:
            node.sign = -node.sign
    for spot, ends in found.ends.items():
        ends.sort(key=lambda node: -node.sign * node.constraint.weights[spot])
    found.nodes.sort(key=lambda node: node.constraint.spot[1:])
    return True


def _spread(start: Node, found: Places) -> bool:
    start.sign, pending = 1, [start]
    while pending:
        node = pending.pop()
        for spot, weight in node.constraint.weights.items():
            other = next(end for end in found.ends[spot] if end is not node)
            sign = -int(node.sign * weight * other.constraint.weights[spot])
            if other.sign not in (0, sign):
                return False
            pending += [] if other.sign else [other]
            other.sign = sign
    return True


def _leaning(node: Node) -> float:
    """Above zero if words and signs agree with which end of its routes it was put at."""
    if not node.net:
        return 0
    roles = {
        meaning(label.text).role
        for spot in node.constraint.limit.sources[:1]
        for way in _WAYS
        for label in _labels(spot, way)[:1]
    }
    relation = node.constraint.relation if node.constraint.limit.value > 0 else 0
    sends = (
        3 * ((Role.STOCK in roles) - (Role.DEMAND in roles)) + (relation == AT_MOST) - (relation == AT_LEAST)
    )
    return float(sends * np.sign(node.net))


def _by_layout(found: Places, spot: Spot) -> float:
    """Other things being equal, warehouses have the rows of a grid, and come first in a list."""
    start = max(found.ends[spot], key=lambda node: node.sign * node.constraint.weights[spot])
    if start.is_mixed:
        return 0.1 * start.sign
    routes = start.constraint.weights
    is_first = len({own.row for own in routes}) == 1 or (
        spot._replace(row=spot.row + 1) in routes and len({s.column for s in found.ends}) == 1
    )
    return 0.5 if is_first else -0.5


_WAYS = ((0, -1), (-1, 0))


def _labels(spot: Spot, way: tuple[int, int], figures: frozenset[Spot] | None = None) -> list[Spot]:
    """The nearest words to its left, or above it. Given the model's `figures`, other numbers count too."""
    view, sheet = spot.view, spot.view.sheet
    if way[0]:
        column = int(sheet.columns.searchsorted(spot.column))
        rows = np.arange(sheet.rows.searchsorted(spot.row))[::-1]
        spots = [
            Spot(view, int(row), spot.column)
            for row in sheet.rows[rows[view.looks[rows, min(column, len(sheet.columns) - 1)] > 0]]
        ]
    else:
        row = int(sheet.rows.searchsorted(spot.row))
        columns = np.arange(sheet.columns.searchsorted(spot.column))[::-1]
        spots = [
            Spot(view, spot.row, int(at))
            for at in sheet.columns[columns[view.looks[min(row, len(sheet.rows) - 1), columns] > 0]]
        ]
    if figures is None:
        found: Iterator[Spot] = (own for own in spots if own.look >= Look.WORD and own.text[:1] != "=")
    else:
        found = (
            own
            for own in spots
            if own not in figures and own.look in (Look.NUMBER, Look.WORD, Look.MARK) and not own.formula
        )
    return [own for own, _ in zip(found, range(_LABELS_TRIED), strict=False)]


def name_places(found: Places, tariff_of: dict[Spot, Spot], model: Model) -> None:
    """By whichever words, in line with their cells, tell all the places of one kind apart."""
    limits = (spot for node in found.nodes for spot in node.constraint.limit.sources)
    figures = frozenset((*model.changing, *tariff_of.values(), *limits))
    anchors: list[Callable[[Node], list[Spot]]] = [
        lambda node: [tariff_of[spot] for spot in _some(node, tariff_of)],
        lambda node: _some(node, tariff_of),
        lambda node: list(node.constraint.limit.sources[:1]),
        lambda node: [node.constraint.spot],
    ]
    kinds = {
        "G": [node for node in found.nodes if not node.routes(-1)],
        "T": [node for node in found.nodes if not node.routes(1)],
        "H": [node for node in found.nodes if node.is_mixed],
    }
    for letter, nodes in kinds.items():
        taken = {name_key(node.name) for node in found.nodes} if letter == "H" else set()
        tries = (
            _told_apart([anchor(node) for node in nodes], way, turn, numbers)
            for numbers in (None, figures)
            for anchor in anchors[2 if letter == "H" else 0 :]
            for turn in range(_LABELS_TRIED)
            for way in _WAYS[:: -1 if letter == "T" else 1]
        )
        labels = next(
            (own for own in tries if own and taken.isdisjoint(name_key(label.text) for label in own)), None
        )
        for at, node in enumerate(nodes):
            node.name, node.label = (labels[at].text, labels[at]) if labels else (f"{letter}{at + 1}", None)


def _some(node: Node, routes: Container[Spot]) -> list[Spot]:
    spots = [spot for spot in node.constraint.weights if spot in routes]
    return spots[:1] + spots[-1:]


def _told_apart(
    anchors: Sequence[list[Spot]], way: tuple[int, int], turn: int, figures: frozenset[Spot] | None
) -> list[Spot]:
    chosen = []
    for spots in anchors:
        labels = [label for spot in spots for label in _labels(spot, way, figures)[turn : turn + 1]]
        if not labels or len(labels) < len(spots) or len({name_key(label.text) for label in labels}) > 1:
            return []
        chosen.append(labels[0])
    are_names = sum(reads_as_heading(label.text) for label in chosen) * 2 < max(2, len(chosen))
    return chosen if are_names and len({name_key(label.text) for label in chosen}) == len(chosen) else []
