"""Solutions as JSON, with exact numbers. Keys may be added, never removed."""

import json
from collections.abc import Iterable, Sequence
from decimal import Decimal

from core.analysis.savings import baseline_cost
from core.exact import plain
from core.solution import Solution
from core.steps import Frame, Steps
from core.text import Language, Text


def solutions_as_json(
    solutions: Sequence[Solution], notices: Iterable[Text], language: Language, *, steps: bool
) -> str:
    plans = [_plan(solution, language, steps) for solution in solutions]
    return _written({"plans": plans, "notices": [notice.say(language) for notice in notices]})


def _plan(solution: Solution, language: Language, steps: bool) -> dict[str, object]:
    plan = solution.plan
    warehouses, destinations = [w.name for w in plan.warehouses], [d.name for d in plan.destinations]
    entry: dict[str, object] = {
        "name": plan.name,
        "status": solution.status,
        "start": solution.start,
        "initial_cost": solution.initial_cost,
        "total_cost": solution.total_cost,
        "baseline_cost": baseline_cost(plan),
        "iterations": solution.iterations,
        "shipments": [
            {"from": warehouses[s.row], "to": destinations[s.column], "quantity": s.quantity, "cost": s.cost}
            for s in solution.shipments
        ],
        "unmet": _by_name(destinations, solution.unmet) if solution.trace else {},
        "unused": _by_name(warehouses, solution.unused) if solution.trace else {},
    }
    if solution.reason:
        entry["reason"] = solution.reason.say(language)
    if steps:
        entry["steps"] = [_step(frame, language) for frame in Steps(solution)] if solution.trace else []
    return entry


def _by_name(names: list[str], amounts: Sequence[Decimal]) -> dict[str, Decimal]:
    return {name: amount for name, amount in zip(names, amounts, strict=True) if amount}


def _step(frame: Frame, language: Language) -> dict[str, object]:
    layout, loop = frame.layout, frame.loop
    step: dict[str, object] = {"title": frame.title.say(language), "text": frame.sentence.say(language)}
    if loop:
        step["amount"] = loop.amount
        step["loop"] = [
            {
                "from": layout.row_name(row).say(language),
                "to": layout.column_name(column).say(language),
                "sign": sign,
            }
            for (row, column), sign in zip(loop.corners, loop.signs, strict=True)
        ]
    return step


def _written(value: object) -> str:
    """The json module cannot write a Decimal without passing it through a float."""
    if isinstance(value, Decimal):
        return plain(value)
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)}: {_written(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_written, value)) + "]"
    return json.dumps(value)
