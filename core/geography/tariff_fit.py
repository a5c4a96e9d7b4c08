"""Tariffs against distance: a straight line, the tariffs that lie far off it, and estimates from it."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from math import log
from typing import NamedTuple

import numpy as np

from core.exact import rounded
from core.frozen import frozen
from core.geography.positions import Positions, place_keys
from core.geography.sphere import Floats, kilometres
from core.plan import Book, Plan
from core.tariffs import Cell
from core.text import Text
from core.workbook.remarks import Remark

_FEWEST_ROUTES = 8
_FIRST_SAMPLE, _SECOND_SAMPLE = 150, 20_000
_TIGHT_SPREAD, _WIDEST_SPREAD = 0.15, 0.4
"""Between these, the line counts only if it halves the spread that the tariffs have without it."""
_FAR_FACTOR, _FAR_SPREADS = 2.5, 5
"""A ferry can double a tariff; a slipped decimal point is a factor of ten."""
_SLACK_KILOMETRES = 10
"""A position is often only the middle of a district."""
_MOST_NOTICES = 10

# People close a route with a tariff that nobody would pay.
_NINES = [10.0**digits - 1 for digits in range(3, 16)]
_ROUND_FIGURES = [first * 10.0**zeros for zeros in range(3, 16) for first in range(1, 10)]


class Routes(NamedTuple):
    """The open routes whose ends have positions and whose tariffs the office gave."""

    rows: Floats
    columns: Floats
    distances: Floats
    tariffs: Floats


@frozen
class Fit:
    base: float
    per_kilometre: float
    spread: float
    """A robust standard deviation of the logarithm of tariff over fit."""
    routes: Routes

    def at(self, distances: Floats | float) -> Floats:
        return np.asarray(self.base + self.per_kilometre * np.maximum(distances, 1))

    def is_far(self, distances: Floats, tariffs: Floats) -> Floats:
        factor = max(_FAR_FACTOR, np.exp(_FAR_SPREADS * self.spread))
        too_high = tariffs > self.at(distances + _SLACK_KILOMETRES) * factor
        too_low = tariffs < self.at(distances - _SLACK_KILOMETRES) / factor
        free_next_door = (tariffs == 0) & (distances < _SLACK_KILOMETRES)
        return np.asarray(too_high | (too_low & ~free_next_door))

    def errors(self) -> Floats:
        """How far off an estimate would have been, as a share of each sound tariff."""
        _, _, distances, tariffs = self.routes
        sound = ~self.is_far(distances, tariffs) & (tariffs > 0)
        return np.asarray(abs(self.at(distances[sound]) / tariffs[sound] - 1))

    def figure(self, distance: float) -> Decimal:
        """To three digits, or to a whole number: more would claim too much."""
        value = Decimal(float(self.at(distance)))
        return rounded(value, min(max(2 - value.adjusted(), 0), 6))


class Estimate(NamedTuple):
    cell: Cell
    distance: float
    tariff: Decimal


def fit_tariffs(plan: Plan, positions: Positions) -> Fit | None:
    """None for profits, for too few routes, and for tariffs that do not follow distance."""
    if plan.maximize:
        return None
    routes = _routes(plan, positions)
    priced = np.flatnonzero(routes.tariffs > 0)
    if len(priced) < _FEWEST_ROUTES:
        return None
    sample = np.random.default_rng(0).choice(priced, min(len(priced), _SECOND_SAMPLE), replace=False)
    distances, tariffs = np.maximum(routes.distances[sample], 1), routes.tariffs[sample]
    base, slope = _repeated_median(distances[:_FIRST_SAMPLE], tariffs[:_FIRST_SAMPLE])
    for _ in range(3):
        fitted = base + slope * distances
        offsets = abs(np.log(tariffs / fitted))
        near = offsets <= max(3 * float(np.median(offsets)), log(1.5))
        base, slope = _least_squares(distances[near], tariffs[near], fitted[near] ** -2)
    spread, unexplained = (_spread(tariffs / line) for line in (base + slope * distances, np.median(tariffs)))
    follows_distance = spread <= min(max(_TIGHT_SPREAD, unexplained / 2), _WIDEST_SPREAD)
    return Fit(base, slope, spread, routes) if follows_distance else None


def _spread(ratios: Floats) -> float:
    return 1.4826 * float(np.median(abs(np.log(ratios))))


def _repeated_median(distances: Floats, tariffs: Floats) -> tuple[float, float]:
    """Siegel's line, which holds until half of the points are wrong."""
    runs, rises = distances - distances[:, None], tariffs - tariffs[:, None]
    apart = abs(runs) > 1
    slopes = np.sort(np.divide(rises, runs, out=np.full(runs.shape, np.inf), where=apart))
    medians = slopes[np.arange(len(slopes)), apart.sum(axis=1) // 2][apart.any(axis=1)]
    slope = max(float(np.median(medians)), 0) if len(medians) else 0
    return max(float(np.median(tariffs - slope * distances)), 0), slope


def _least_squares(distances: Floats, tariffs: Floats, weights: Floats) -> tuple[float, float]:
    """With neither the base nor the slope below zero."""
    distance, tariff = (float(np.average(values, weights=weights)) for values in (distances, tariffs))
    variance = np.average((distances - distance) ** 2, weights=weights)
    covariance = np.average((distances - distance) * (tariffs - tariff), weights=weights)
    slope = min(max(float(covariance / variance), 0), tariff / distance) if variance > 1 else 0
    return max(tariff - slope * distance, 0), slope


def _ends(plan: Plan, positions: Positions) -> tuple[Floats, Floats]:
    """Not a number where there is no position."""
    here, there = (
        np.array([positions.get(key, (np.nan, np.nan)) for key in keys]) for keys in place_keys(plan)
    )
    return here, there


def _routes(plan: Plan, positions: Positions) -> Routes:
    here, there = _ends(plan, positions)
    usable = ~(plan.tariffs.missing | np.isnan(here[:, :1]) | np.isnan(there[:, 0]))
    closed = (cell for cell, limit in plan.limits.items() if limit.closed)
    for cell in (*closed, *plan.estimated, *plan.transit.items()):
        usable[cell] = False
    rows, columns = np.nonzero(usable)
    tariffs = plan.tariffs.counts[rows, columns].astype(float) / 10**plan.tariffs.places
    meant = ~_is_prohibitive(tariffs)
    rows, columns = rows[meant], columns[meant]
    return Routes(rows, columns, kilometres(here[rows], there[columns]), tariffs[meant])


def _is_prohibitive(tariffs: Floats) -> Floats:
    """A round figure must be too large to be a tariff with one zero too many."""
    nines, round_figures = np.isin(tariffs, _NINES), np.isin(tariffs, _ROUND_FIGURES)
    others = tariffs[~(nines | round_figures)]
    usual = np.median(others) if len(others) else np.inf
    return np.asarray((nines & (tariffs > 2 * usual)) | (round_figures & (tariffs > 20 * usual)))


def tariff_notices(book: Book) -> tuple[Remark, ...]:
    """One for each tariff far off the fit, in the first plan that has it. They never change an answer."""
    found: dict[Text, Remark] = {}
    seen: list[Plan] = []
    for number, plan in enumerate(book.plans if book.positions else ()):
        if any(_has_same_routes(plan, earlier) for earlier in seen):
            continue
        seen.append(plan)
        if fit := fit_tariffs(plan, book.positions):
            for remark in _remarks(plan, fit):
                found.setdefault(remark.message, replace(remark, plan=number))
    if len(book.plans) == 1:
        return tuple(found.values())
    return tuple(_with_title(remark, book.plans[remark.plan or 0]) for remark in found.values())


def _has_same_routes(plan: Plan, other: Plan) -> bool:
    return (
        plan.tariffs == other.tariffs
        and plan.limits == other.limits
        and place_keys(plan) == place_keys(other)
    )


def _with_title(remark: Remark, plan: Plan) -> Remark:
    return replace(
        remark, message=Text("{plan}: {rest}", "{plan}: {rest}", plan=plan.title, rest=remark.message)
    )


def _remarks(plan: Plan, fit: Fit) -> Iterator[Remark]:
    rows, columns, distances, tariffs = fit.routes
    far = fit.is_far(distances, tariffs)
    for row in _mostly_far(rows, far):
        yield Remark(_about_place(plan.warehouses[row].name), row=row)
        far &= rows != row
    for column in _mostly_far(columns, far):
        yield Remark(_about_place(plan.destinations[column].name), column=column)
        far &= columns != column
    singles = np.flatnonzero(far)
    offsets = abs(np.log(np.maximum(tariffs[singles], 1e-9) / fit.at(distances[singles])))
    for route in singles[np.argsort(-offsets, kind="stable")[:_MOST_NOTICES]].tolist():
        cell = int(rows[route]), int(columns[route])
        message = Text(
            "The tariff for {route} is {tariff}, but routes of about {km} km cost about {fitted}. "
            "Check it for a slip, such as a decimal point.",
            "Tarif {route} adalah {tariff}, padahal rute sejauh sekitar {km} km bertarif sekitar {fitted}. "
            "Periksa apakah salah ketik, misalnya letak koma.",
            route=plan.route_name(cell),
            tariff=plan.units.tariff(plan.tariffs[cell] or Decimal(0)),
            km=round(float(distances[route])),
            fitted=plan.units.tariff(fit.figure(distances[route])),
        )
        yield Remark(message, row=cell[0], column=cell[1])
    if len(singles) > _MOST_NOTICES:
        yield Remark(
            Text(
                "More tariffs are far from what their distance suggests: {count}.",
                "Ada {count} tarif lain yang jauh dari perkiraan menurut jaraknya.",
                count=len(singles) - _MOST_NOTICES,
            )
        )


def _mostly_far(lines: Floats, far: Floats) -> list[int]:
    """Where the place is more likely to be wrong than each of its tariffs."""
    routes, counts = np.bincount(lines), Counter(lines[far].tolist())
    return [line for line, count in counts.most_common(_MOST_NOTICES) if count >= max(3, routes[line] / 2)]


def _about_place(name: str) -> Text:
    return Text(
        "Most tariffs of {name} are far from what their distance suggests. Check them and its position on "
        "the map, unless it is reached by sea or air.",
        "Sebagian besar tarif {name} jauh dari perkiraan menurut jaraknya. Periksa tarif dan posisinya di "
        "peta, kecuali jika tempat itu dicapai lewat laut atau udara.",
        name=name,
    )


def estimates_for(
    plan: Plan, positions: Positions, fit: Fit, rows: Sequence[int], columns: Sequence[int]
) -> Iterator[Estimate]:
    """For the blank tariffs on those lines, but for routes that a rule closes."""
    here, there = _ends(plan, positions)
    chosen = np.array(columns, dtype=int)
    for row in rows:
        blank = chosen[plan.tariffs.missing[row, chosen]]
        distances = kilometres(here[row], there[blank]).tolist()
        for column, distance in zip(blank.tolist(), distances, strict=True):
            if not (
                np.isnan(distance) or plan.limit((row, column)).closed or plan.transit.get(row) == column
            ):
                yield Estimate((row, column), distance, fit.figure(distance))


def with_estimates(plan: Plan, tariffs: Mapping[Cell, Decimal]) -> Plan:
    return replace(plan, tariffs=plan.tariffs.changed(tariffs), estimates={**plan.estimates, **tariffs})
