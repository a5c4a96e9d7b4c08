"""Tells a grid of shipments from the grid of tariffs that it looks like."""

import numpy as np

from core.workbook.grid import Array
from core.workbook.layouts.parts import Amounts, Draft, Routes
from core.workbook.layouts.places import are_equal
from core.workbook.layouts.view import Look
from core.workbook.layouts.vocabulary import Role

_FEWEST_TO_JUDGE = 6


def is_sparse(routes: Routes) -> bool:
    """No more routes in use than a cheapest plan has, and nothing on the others."""
    used = np.count_nonzero(routes.cells.figures)
    places = [len(names[0].texts) for names in (routes.first, routes.second)]
    return used <= sum(places) and used * 4 <= places[0] * places[1] * 3


def has_many_zeros(routes: Routes) -> bool:
    """Apart from a dummy's, in the last row or column."""
    zeros = (routes.cells.figures == 0) & (routes.cells.looks == Look.NUMBER)
    if routes.is_grid and min(zeros.shape) > 1 and not zeros.all():
        zeros = zeros[:-1] if zeros[-1].all() else zeros[:, :-1] if zeros[:, -1].all() else zeros
    return bool(np.count_nonzero(zeros) * 4 >= zeros.size)


def is_empty(routes: Routes) -> bool:
    return not routes.cells.figures.any() and not (routes.cells.looks == Look.MARK).any()


def amount_of_each(amounts: Amounts) -> Array:
    names = amounts.names[0]
    each = np.zeros(len(names.texts) + 1)
    np.maximum.at(each, names.index, amounts.cells.figures)
    return each[:-1]


def amount_to_ship(draft: Draft) -> float:
    return float(min(amount_of_each(amounts).sum() for amounts in (draft.stock, draft.demand)))


def line_sums(routes: Routes) -> list[Array]:
    """By its first names, and by its second."""
    body = routes.cells.figures
    if routes.is_grid:
        return [body.sum(axis=1), body.sum(axis=0)]
    return [np.bincount(names[0].index + 1, body)[1:] for names in (routes.first, routes.second)]


def looks_like_shipments(draft: Draft) -> bool:
    """Of what the draft takes for its tariffs."""
    return is_empty(draft.tariffs) or _ships_the_amounts(draft) or _is_mostly_unused(draft)


def _is_mostly_unused(draft: Draft) -> bool:
    """Sparse tariffs are blank where a route is closed. They do not add up to about what there is to ship."""
    tariffs = draft.tariffs
    if len(tariffs.first[0].texts) * len(tariffs.second[0].texts) < _FEWEST_TO_JUDGE or not is_sparse(
        tariffs
    ):
        return False
    figures, to_ship = tariffs.cells.figures, amount_to_ship(draft)
    zeros = np.count_nonzero((figures == 0) & (tariffs.cells.looks == Look.NUMBER))
    is_priced = tariffs.role in (Role.COST, Role.DISTANCE)
    ships_all = 0.9 * to_ship <= figures.sum() <= 1.02 * to_ship
    return (ships_all and (tariffs.is_grid or not is_priced)) or (
        not is_priced and (tariffs.role is Role.SHIPMENT or zeros * 3 >= figures.size)
    )


def _ships_the_amounts(draft: Draft) -> bool:
    tariffs = draft.tariffs
    if min(len(tariffs.first[0].texts), len(tariffs.second[0].texts)) < 2:
        return False
    sums = line_sums(tariffs)[:: -1 if draft.turned else 1]
    lists = draft.stock, draft.demand
    matches = [
        are_equal(np.sort(own), np.sort(amount_of_each(part))) for own, part in zip(sums, lists, strict=True)
    ]
    return all(matches) or (
        any(matches) and (not tariffs.cells.figures.all() or tariffs.role is not Role.COST)
    )
