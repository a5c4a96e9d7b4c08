import json
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest

from core.exact import unscaled
from core.plan import Limit, Shortage
from core.solution import Start, Status
from core.solver import solve
from tests.published import PUBLISHED, make_plan

INSTANCES = json.loads((Path(__file__).parents[2] / "cases" / "instances.json").read_text())


def label(cell):
    return f"A{cell[0] + 1}-T{cell[1] + 1}"


def test_iapc_gives_table_7_in_order():
    solution = solve(PUBLISHED)
    assert solution.initial_cost == 12_438_506_700
    assert [(label(step.cell), unscaled(step.amount)) for step in solution.trace.allocations] == [
        ("A3-T2", 6803), ("A5-T2", 747), ("A5-T4", 1307), ("A2-T4", 7743), ("A2-T1", 4500), ("A2-T3", 4950),
        ("A2-T5", 2004), ("A1-T5", 3446), ("A1-T7", 4054), ("A4-T7", 1946), ("A4-T6", 6250),
    ]  # fmt: skip


def test_seven_moves_lead_to_table_8():
    solution = solve(PUBLISHED)
    assert [(label(m.entering), m.rate / 10, unscaled(m.amount)) for m in solution.trace.moves] == [
        ("A5-T6", -186.6, 1307), ("A2-T2", -221, 697), ("A1-T3", -221, 50), ("A3-T6", -12.5, 2000),
        ("A4-T3", -12.5, 2196), ("A3-T7", -12.5, 704), ("A1-T1", -0.5, 1903),
    ]  # fmt: skip
    assert {label(cell): quantity for cell, quantity in solution.quantities.items()} == {
        "A1-T1": 1903, "A1-T3": 147, "A1-T5": 5450, "A2-T1": 2597, "A2-T2": 7550, "A2-T4": 9050,
        "A3-T6": 4196, "A3-T7": 2607, "A4-T3": 4803, "A4-T7": 3393,
    }  # fmt: skip
    assert solution.total_cost == 11_967_332_000
    assert solution.unmet == (0, 0, 0, 0, 0, 2054, 0)


RESERVES = tuple(replace(warehouse, reserve=Decimal(500)) for warehouse in PUBLISHED.warehouses)


@pytest.mark.parametrize("start", Start)
@pytest.mark.parametrize(
    ("rule", "cost"),
    [
        ({"tariffs": PUBLISHED.tariffs.changed({(0, 4): None})}, 12_032_732_000),
        ({"limits": {(0, 4): Limit(maximum=Decimal(0))}}, 12_032_732_000),
        ({"limits": {(0, 4): Limit(maximum=Decimal(3000))}}, 11_996_732_000),
        ({"warehouses": RESERVES}, 11_123_332_000),
        ({"min_service": Decimal(90)}, 12_089_745_000),
        ({"min_service": Decimal(96)}, None),
        ({"shortage": Shortage.PROPORTIONAL}, 12_231_616_000),
    ],
)
def test_planning_rules(rule, cost, start):
    assert solve(replace(PUBLISHED, **rule), start).total_cost == cost


def test_proportional_shares_are_rounded_by_largest_remainder():
    solution = solve(replace(PUBLISHED, shortage=Shortage.PROPORTIONAL))
    assert solution.received == (4289, 7195, 4718, 8625, 5194, 5957, 5718)
    assert solution.status is Status.OPTIMAL


@pytest.mark.parametrize("case", INSTANCES, ids=lambda case: case["id"])
def test_published_instances_from_every_start(case):
    plan = make_plan(case["cost"], case["supply"], case["demand"], maximize=case["sense"] == "max")
    for start in Start:
        solution = solve(plan, start)
        assert solution.status == case["status"]
        assert float(solution.total_cost) == pytest.approx(case["optimum"], abs=1e-5)
        allowed = case.get("start_costs_under_any_tie_break", {}).get(start.replace("-", "_"))
        assert allowed is None or solution.initial_cost in allowed, start
    if "iapc_as_in_method_md" in case:
        assert float(solve(plan).initial_cost) == case["iapc_as_in_method_md"]
