"""Solutions as JSON, with exact numbers. Keys may be added, never removed."""

import json
from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal

from core.analysis.savings import baseline_cost
from core.exact import plain
from core.solution import Shipment, Solution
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
    is_solved = solution.total_cost is not None
    entry: dict[str, object] = {
        "name": plan.name,
        "commodity": plan.commodity,
        "status": solution.status,
        "unconfirmed": [point.say(language) for point in solution.unconfirmed],
        "start": solution.start,
        "initial_cost": solution.initial_cost,
        "total_cost": solution.total_cost,
        "transport_cost": solution.transport_cost,
        "handling_cost": solution.handling_cost if is_solved else None,
        "storage_cost": solution.storage_cost if is_solved else None,
        "baseline_cost": baseline_cost(plan),
        "iterations": solution.iterations,
        "shipments": [_shipment(solution, shipment) for shipment in solution.shipments],
        "unmet": _by_name(destinations, solution.unmet) if is_solved else {},
        "unused": _by_name(warehouses, solution.unused) if is_solved else {},
    }
    if plan.truck:
        trips = Counter[str]()
        for shipment in solution.shipments:
            trips[warehouses[shipment.row]] += solution.trips(shipment.quantity) or 0
        entry["trips"] = trips
    if solution.reason:
        entry["reason"] = solution.reason.say(language)
    if steps:
        entry["steps"] = [_step(frame, language) for frame in Steps(solution)] if solution.trace else []
    return entry


def _shipment(solution: Solution, shipment: Shipment) -> dict[str, object]:
    plan = solution.plan
    entry: dict[str, object] = {
        "from": plan.warehouses[shipment.row].name,
        "to": plan.destinations[shipment.column].name,
        "quantity": shipment.quantity,
        "cost": shipment.cost,
    }
    if plan.truck:
        entry["trips"] = solution.trips(shipment.quantity)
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
