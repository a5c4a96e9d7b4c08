"""Carries the edits made to an open book over to a new reading of its file."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import fields, replace
from typing import Any, NamedTuple, TypeVar

import numpy as np

from core.monthly.figures import Side
from core.plan import Book, InvalidPlan, Plan, Point
from core.tariffs import Tariffs, integer_type
from core.workbook.fill.own import same_plans

_Value = TypeVar("_Value")
_Place = TypeVar("_Place")


class Carried(NamedTuple):
    book: Book
    clashes: int = 0
    """How many figures the planner and the new reading both changed. The planner's stand."""
    lost: tuple[str, ...] = ()
    """The titles of the plans whose edits do not fit the new reading, which takes their place."""


def carried_over(before: Book, after: Book, edited: Book, asked: Container[str] = ()) -> Carried:
    """`edited` grew from `before`. Points whose keys are `asked` are settled by `after` alone."""
    merger, lost, plans = _Merger(), [], []
    successors = same_plans(before.plans, after.plans)
    origins = same_plans(edited.plans, before.plans)
    if edited == before:
        return Carried(edited if after == before else after)
    is_same = [
        at is not None and _bare(old) == _bare(after.plans[at])
        for old, at in zip(before.plans, successors, strict=True)
    ]
    successor_of: list[int | None] = []
    for own, origin in zip(edited.plans, origins, strict=True):
        if origin is None:
            # A month made in the window keeps its figures, so only a reply that changes none holds for it.
            decided = {
                p.key: p for plan in after.plans for p in plan.points if all(is_same) and p.key in asked
            }
            plans.append(_with_points(own, [decided.get(point.key, point) for point in own.points]))
            successor_of.append(None)
            continue
        old, at = before.plans[origin], successors[origin]
        new = None if at is None else after.plans[at]
        merged = own if is_same[origin] else new and merger.plan(old, new, own)
        if merged is None and _bare(own) != _bare(old):
            lost.append(own.title)
        if new:
            plans.append(_with_points(merged or new, _points(old, new, own, asked)))
            successor_of.append(at)
    for at in (at for at in range(len(after.plans)) if at not in successors):
        place = next(
            (n for n, other in enumerate(successor_of) if other is not None and other > at), len(plans)
        )
        if all(plan.title != after.plans[at].title for plan in plans):
            plans.insert(place, after.plans[at])
            successor_of.insert(place, at)
    positions = merger.mapping(before.positions, after.positions, edited.positions)
    book = replace(edited, plans=tuple(plans) or after.plans, positions=positions)
    return Carried(book, merger.clashes, tuple(lost))


def _bare(plan: Plan) -> Plan:
    return replace(plan, points=()) if plan.points else plan


def _with_points(plan: Plan, points: Sequence[Point]) -> Plan:
    """The very same plan if it can be, so that its answer need not be worked out again."""
    return plan if tuple(points) == plan.points else replace(plan, points=tuple(points))


def _points(old: Plan, new: Plan, own: Plan, asked: Container[str]) -> list[Point]:
    was, now, ours = ({point.key: point for point in plan.points} for plan in (old, new, own))
    chosen = (
        now.get(key) if was.get(key) != now.get(key) or (key in asked and key in now) else ours.get(key)
        for key in ours | now
    )
    return list(filter(None, chosen))


class _Merger:
    """Each method takes a thing as it was read, as it is read now, and as the planner has it."""

    def __init__(self) -> None:
        self.clashes = 0

    def plan(self, old: Plan, new: Plan, own: Plan) -> Plan | None:
        """None where the figures of the three cannot be matched one for one."""
        if _bare(own) == _bare(old):
            return new
        names = {tuple(tuple(side.names(plan)) for side in Side) for plan in (old, new, own)}
        may_be_converted = old.units.amount not in (None, own.units.amount)
        if len(names) > 1 or may_be_converted:
            return None
        ways = {
            "warehouses": self._places,
            "destinations": self._places,
            "tariffs": self._tariffs,
            "limits": self.mapping,
            "actual": self.mapping,
            "points": lambda *points: points[-1],
        }
        try:
            return self._fields(old, new, own, ways)
        except InvalidPlan:
            return None

    def mapping(
        self, old: Mapping[Any, _Value], new: Mapping[Any, _Value], own: Mapping[Any, _Value]
    ) -> dict[Any, _Value]:
        merged = {key: self._value(old.get(key), new.get(key), own.get(key)) for key in {**own, **new}}
        return {key: value for key, value in merged.items() if value is not None}

    def _value(self, old: _Value, new: _Value, own: _Value) -> _Value:
        if own == old:
            return new
        self.clashes += new not in (old, own)
        return own

    def _fields(self, old: Any, new: Any, own: _Value, ways: Mapping[str, Any]) -> _Value:
        merged = {
            name: ways.get(name, self._value)(getattr(old, name), getattr(new, name), getattr(own, name))
            for name in (field.name for field in fields(old))
        }
        return type(own)(**merged)

    def _places(
        self, old: Sequence[_Place], new: Sequence[_Place], own: Sequence[_Place]
    ) -> tuple[_Place, ...]:
        return tuple(self._fields(*three, {}) for three in zip(old, new, own, strict=True))

    def _tariffs(self, old: Tariffs, new: Tariffs, own: Tariffs) -> Tariffs:
        tables = old, new, own
        places = max(table.places for table in tables)
        kind = integer_type(max(table.largest * 10 ** (places - table.places) for table in tables))
        was, now, ours = (table.counts.astype(kind) * 10 ** (places - table.places) for table in tables)
        edited = (ours != was) | (own.missing != old.missing)
        reread = (now != was) | (new.missing != old.missing)
        self.clashes += int(
            np.count_nonzero(edited & reread & ((now != ours) | (new.missing != own.missing)))
        )
        return Tariffs(np.where(edited, ours, now), places, np.where(edited, own.missing, new.missing))
