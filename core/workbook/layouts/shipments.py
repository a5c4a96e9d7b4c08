"""Tells a grid of shipments from the grid of tariffs that it looks like."""

import math

import numpy as np

from core.text import LANGUAGES, Language
from core.workbook.grid import Array
from core.workbook.layouts.parts import Amounts, Draft, Routes
from core.workbook.layouts.view import Look
from core.workbook.layouts.vocabulary import Role

_LARGEST_WORTH_TWO_STYLES = 10_000
_FEWEST_TO_JUDGE = 6


def _styles(routes: Routes) -> tuple[Language, ...]:
    return LANGUAGES if math.prod(routes.cells.shape) <= _LARGEST_WORTH_TWO_STYLES else LANGUAGES[:1]


def is_sum_of(margin: Amounts, grid: Routes) -> bool:
    """Whether a row or column of the grid's own table just adds the grid up."""
    across = margin.names is grid.second
    if not grid.is_grid or margin.cells.shape != (grid.cells.shape[across],):
        return False
    if (margin.cells.looks == Look.BROKEN).all() or not margin.cells.looks.any():
        return True
    return any(
        np.allclose(
            grid.cells.numbers(style).sum(axis=int(not across)), margin.cells.numbers(style), rtol=1e-9
        )
        for style in _styles(grid)
    )


def is_sparse(routes: Routes) -> bool:
    """No more routes in use than a cheapest plan has, and nothing on the others."""
    size, lines = math.prod(routes.cells.shape), len(routes.first[0].texts) + len(routes.second[0].texts)
    used = np.count_nonzero(
        (routes.cells.looks == Look.NUMBER) & (routes.cells.pick(routes.cells.view.sheet.values) != 0)
    )
    if size <= _LARGEST_WORTH_TWO_STYLES:  # Where it is quick, also discount zeros typed as text.
        used = np.count_nonzero(routes.cells.numbers("en"))
    return used <= lines and used * 4 <= size * 3


def is_empty(routes: Routes) -> bool:
    return (
        not (routes.cells.looks > Look.NUMBER).any()
        and is_sparse(routes)
        and not routes.cells.numbers("en").any()
    )


def looks_like_shipments(draft: Draft) -> bool:
    return is_empty(draft.tariffs) or _ships_the_amounts(draft) or _is_mostly_unused(draft)


def _is_mostly_unused(draft: Draft) -> bool:
    """Sparse tariffs are blank where a route is closed. They are not zero, nor add up to about the stock."""
    tariffs = draft.tariffs
    if (
        tariffs.role is Role.COST
        or math.prod(tariffs.cells.shape) < _FEWEST_TO_JUDGE
        or not is_sparse(tariffs)
    ):
        return False
    numbers = tariffs.cells.numbers("en")
    zeros = np.count_nonzero((numbers == 0) & (tariffs.cells.looks == Look.NUMBER))
    to_ship = min(_each_once(amounts, "en").sum() for amounts in (draft.stock, draft.demand))
    return (
        tariffs.role is Role.SHIPMENT
        or zeros * 3 >= numbers.size
        or 0.9 * to_ship <= numbers.sum() <= to_ship
    )


def _ships_the_amounts(draft: Draft) -> bool:
    """Whether the supposed tariffs add up, line by line, to what there is to ship."""
    tariffs = draft.tariffs
    if min(len(tariffs.first[0].texts), len(tariffs.second[0].texts)) < 2:
        return False
    for style in _styles(tariffs):
        body = tariffs.cells.numbers(style)
        stock, demand = (np.sort(_each_once(amounts, style)) for amounts in (draft.stock, draft.demand))
        sums = _line_sums(tariffs, body)
        sent, received = sums[::-1] if draft.turned else sums
        matches = [
            len(a) == len(b) and np.allclose(a, b, rtol=1e-9) for a, b in ((sent, stock), (received, demand))
        ]
        if body.any() and (
            all(matches) or (any(matches) and (not body.all() or tariffs.role is not Role.COST))
        ):
            return True
    return False


def _each_once(amounts: Amounts, style: Language) -> Array:
    names = amounts.names[0]
    each = np.zeros(len(names.texts) + 1)
    np.maximum.at(each, names.index, amounts.cells.numbers(style))
    return each[:-1]


def _line_sums(routes: Routes, body: Array) -> list[Array]:
    if routes.is_grid:
        return [np.sort(body.sum(axis=1)), np.sort(body.sum(axis=0))]
    return [np.sort(np.bincount(names[0].index + 1, body)[1:]) for names in (routes.first, routes.second)]
