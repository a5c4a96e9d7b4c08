"""All the parts that were found, sorted by what they could be, and how they relate to each other."""

from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from core.job import Job
from core.plan import name_key
from core.workbook.grid import Array
from core.workbook.layouts import shipments
from core.workbook.layouts.pairing import Pairing, best_pairing
from core.workbook.layouts.parts import GUESSED, Amounts, Names, Part, Routes
from core.workbook.layouts.periods import distinct_periods
from core.workbook.layouts.stated_units import tariff_units
from core.workbook.layouts.vocabulary import MARGIN_ROLES, ROUTE_RULES, Role, meaning

TARIFF_RANKS = {Role.COST: 3, None: 2, Role.DISTANCE: 1, Role.SHIPMENT: 0}
_MOST_CLOSE_PAIRINGS = 5000
"""Beyond this, the workbook is a heap of tables, and only exact names are worth the time."""
Item = TypeVar("Item")


class Inventory:
    def __init__(self, parts: Sequence[Amounts | Routes], job: Job) -> None:
        self.job = job
        self._pairings: dict[tuple[int, int], Pairing] = {}
        routes = [part for part in parts if isinstance(part, Routes) and part.first and part.second]
        lists = [part for part in parts if isinstance(part, Amounts) and part.role in (*MARGIN_ROLES, None)]
        self._retitle_lone_tableaus(routes, lists)
        self.rules = [part for part in parts if part.role in (Role.RESERVE, Role.SERVICE)]
        self.rules += [part for part in routes if part.role in (*ROUTE_RULES, Role.CLOSED)]
        grids = {part.table: part for part in routes if part.is_grid and min(part.cells.shape) > 1}
        self.sums = {
            part for part in lists if part.table in grids and shipments.is_sum_of(part, grids[part.table])
        }
        """Margins that only add up their grid."""
        self.lists = [part for part in lists if part.preference > GUESSED or part not in self.sums]
        candidates = [part for part in routes if part.role in TARIFF_RANKS]
        self.shipments = self._shipments_among(candidates)
        self.tariffs = [part for part in candidates if part not in self.shipments]
        headed = {(part.table, part.role) for part in self.lists if part.preference > GUESSED}
        self.tableaus = {
            part.table for part in self.tariffs if all((part.table, role) in headed for role in MARGIN_ROLES)
        }
        """Tables with tariffs, stock and demand all of their own."""

    def pairing(self, one: list[Names], other: list[Names]) -> Pairing:
        key = id(one), id(other)
        if key not in self._pairings:
            self._pairings[key] = best_pairing(
                one, other, self.job, slips=len(self._pairings) < _MOST_CLOSE_PAIRINGS
            )
        return self._pairings[key]

    def same_routes(self, one: Routes, other: Routes) -> bool:
        return any(
            self.pairing(one.first, first).convincing and self.pairing(one.second, second).convincing
            for first, second in ((other.first, other.second), (other.second, other.first))
        )

    def is_counterpart(self, one: Routes, other: Routes) -> bool:
        """Itself, or a like table on the same sheet."""
        beside = one.table.view is other.table.view and one.table is not other.table
        return one is other or (beside and one.role is other.role and self.same_routes(one, other))

    def _retitle_lone_tableaus(self, routes: list[Routes], lists: list[Amounts]) -> None:
        """With no other tariffs in sight, a whole tableau under "Solusi minimum" is no table of rules."""
        others = [part for part in routes if part.role in TARIFF_RANKS]
        for part in routes:
            if part.role in ROUTE_RULES and part.is_grid:
                margins = {margin.role for margin in lists if margin.table is part.table}
                if margins >= set(MARGIN_ROLES) and not any(
                    self.same_routes(part, other) for other in others
                ):
                    part.role, part.units = (
                        Role.SHIPMENT,
                        tariff_units([*part.table.captions, *part.table.notes]),
                    )

    def _shipments_among(self, candidates: list[Routes]) -> list[Routes]:
        """Those that look like shipments, and have a sounder table of the same routes and month."""
        suspects = [routes for routes in candidates if len(candidates) > 1 and self._is_suspect(routes)]
        sound = [routes for routes in candidates if routes not in suspects]
        return [
            routes
            for routes in suspects
            if any(
                len(distinct_periods([routes, other])) < 2 and self.same_routes(routes, other)
                for other in sound
            )
        ]

    def _is_suspect(self, routes: Routes) -> bool:
        self.job.check()
        if routes.role is Role.SHIPMENT or any(
            p.table is routes.table and p.preference > GUESSED for p in self.sums
        ):
            return True
        is_priced = routes.role is Role.COST and "total" not in meaning(routes.heading).groups
        return shipments.is_empty(routes) if is_priced else shipments.is_sparse(routes)


def closeness(one: Part, other: Part) -> int:
    ours, theirs = one.table.view.sheet, other.table.view.sheet
    return (one.table is other.table) + (ours is theirs) + (ours.file == theirs.file)


def best_of(items: Sequence[Item], rank: Callable[[Item], tuple[float, ...]]) -> list[Item]:
    """All that share the highest rank."""
    if len(items) < 2:
        return list(items)
    ranks = [rank(item) for item in items]
    highest = max(ranks)
    return [item for item, own in zip(items, ranks, strict=True) if own == highest]


def say_the_same(one: Amounts | Routes, other: Amounts | Routes) -> bool:
    """Even in another order, or the other way round."""
    return all(map(np.array_equal, _content(one), _content(other)))


def _content(part: Amounts | Routes) -> tuple[Array, Array]:
    def keys(names: list[Names]) -> Array:
        return np.array([*(hash(name_key(text)) for text in names[0].texts), 0])[names[0].index]

    if isinstance(part, Amounts):
        whose = keys(part.names)
    else:
        whose = (keys(part.first)[:, None] if part.is_grid else keys(part.first)) + keys(part.second)
    numbers = part.cells.numbers("en")
    whose, numbers = whose[numbers != 0], numbers[numbers != 0]
    order = np.lexsort((numbers, whose))
    return whose[order], numbers[order]
