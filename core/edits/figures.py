"""Changes to one plan's figures and rules."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

import numpy as np

from core.exact import PLACES, ZERO
from core.plan import NO_LIMIT, InvalidPlan, Limit, Plan
from core.tariffs import Cell, Integers, Tariffs, integer_type
from core.text import Text


def with_reserve(plan: Plan, rows: Iterable[int], reserve: Decimal) -> Plan:
    chosen = set(rows)
    warehouses = (replace(w, reserve=reserve) if r in chosen else w for r, w in enumerate(plan.warehouses))
    return replace(plan, warehouses=tuple(warehouses))


def with_service(plan: Plan, columns: Iterable[int], level: Decimal) -> Plan:
    chosen = set(columns)
    served = (replace(d, min_service=level) if c in chosen else d for c, d in enumerate(plan.destinations))
    return replace(plan, destinations=tuple(served))


def with_limits(plan: Plan, limits: Mapping[Cell, Limit]) -> Plan:
    limits = {cell: limit for cell, limit in limits.items() if plan.transit.get(cell[0]) != cell[1]}
    for cell, limit in limits.items():
        if limit.minimum and plan.tariffs.missing[cell]:
            raise InvalidPlan(
                Text(
                    "{route} has no tariff, so it cannot have a minimum.",
                    "{route} belum memiliki tarif, jadi tidak dapat diberi minimum.",
                    route=plan.route_name(cell),
                )
            )
    merged = {**plan.limits, **limits}
    return replace(plan, limits={cell: limit for cell, limit in merged.items() if limit != NO_LIMIT})


def with_actual(plan: Plan, amounts: Mapping[Cell, Decimal]) -> Plan:
    """They take the place of Solver's last answer, since a mix of the two would be neither."""
    merged = amounts if plan.actual_from_solver else {**plan.actual, **amounts}
    actual = {cell: amount for cell, amount in merged.items() if amount}
    return replace(plan, actual=actual, actual_from_solver=False) if amounts else plan


def without_tariffs(plan: Plan, rows: Sequence[int], columns: Sequence[int]) -> Plan:
    missing = plan.tariffs.missing.copy()
    missing[np.ix_(rows, columns)] = True
    return replace(plan, tariffs=Tariffs(plan.tariffs.counts, plan.tariffs.places, missing))


def with_tariffs_raised(plan: Plan, rows: Sequence[int], columns: Sequence[int], percent: Decimal) -> Plan:
    """Exact to six decimals, with halves rounded away from zero."""
    if percent < -100:
        raise InvalidPlan(
            Text("A tariff cannot fall by more than 100%.", "Tarif tidak dapat turun lebih dari 100%.")
        )
    from fractions import Fraction

    tariffs, factor = plan.tariffs, 1 + Fraction(percent) / 100
    grow = 10 ** (PLACES - tariffs.places)
    largest = 2 * (tariffs.largest + 1) * grow * max(factor.numerator, factor.denominator)
    counts: Integers = tariffs.counts.astype(integer_type(largest)) * grow
    part = counts[np.ix_(rows, columns)]
    size = (2 * np.abs(part) * factor.numerator + factor.denominator) // (2 * factor.denominator)
    counts[np.ix_(rows, columns)] = np.where(part < 0, -size, size)
    raised = Tariffs(counts, PLACES, tariffs.missing)
    # A percentage of an estimate is still an estimate.
    return replace(plan, tariffs=raised, estimates={cell: raised[cell] or ZERO for cell in plan.estimated})


def preferring(plan: Plan, cell: Cell) -> Plan:
    return replace(plan, preferred=(*(other for other in plan.preferred if other != cell), cell))
