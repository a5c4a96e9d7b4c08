"""From a Plan to its proven Solution."""

from dataclasses import replace
from decimal import Decimal
from functools import cache

from core.exact import PLACES, difference, exactly, product, tidy, total, unscaled
from core.job import UNWATCHED, Job
from core.plan import Plan
from core.solution import Conflict, Shipment, Solution, Start, Status
from core.solver.basis import Basis
from core.solver.conflicts import plain_conflicts, service_conflict, stranded_sentence
from core.solver.margins import Margins, Requests
from core.solver.reach import find_reach
from core.solver.starts import allocate
from core.solver.stepping_stone import improve
from core.solver.tableau import Bounds, balance
from core.solver.trace import Role, Trace
from core.solver.verify import verify, verify_conflict


def solve(plan: Plan, start: Start = Start.IAPC, job: Job = UNWATCHED) -> Solution:
    """Ships as much as the rules allow at the least cost. The same plan always gives the same answer."""
    start = Start(start)
    requests = Requests.of(plan)
    if conflicts := tuple(plain_conflicts(plan, requests)):
        return _infeasible(plan, start, conflicts)
    margins, bounds = requests.margins(), Bounds.of(plan)

    def attempt(shipped: int) -> tuple[Basis, Trace]:
        tableau = balance(plan, margins, bounds, shipped)
        return improve(tableau, allocate(tableau, start, job), job, plan.preferred)

    everything = min(sum(margins.available), sum(margins.wanted))
    basis, trace = attempt(everything)
    if not basis.excess():
        return _proven(plan, start, Status.OPTIMAL, margins, basis, trace, job)
    del basis, trace
    reach = find_reach(plan, margins, bounds, job)
    if reach.missing:
        return _infeasible(plan, start, (service_conflict(plan, margins, reach),))
    solution = _proven(plan, start, Status.PARTIAL, margins, *attempt(reach.shipped), job)
    return replace(solution, stranded=stranded_sentence(solution, margins, reach.shipped))


def money_of(plan: Plan, count: int) -> Decimal:
    """An amount times a cost, both as the tableau holds them, in the plan's currency."""
    return product(
        unscaled(-count if plan.maximize else count, PLACES + plan.tariffs.places), plan.units.factor
    )


def _infeasible(plan: Plan, start: Start, conflicts: tuple[Conflict, ...]) -> Solution:
    for conflict in conflicts:
        verify_conflict(plan, conflict)
    return Solution(plan, start, Status.INFEASIBLE, conflicts=conflicts)


def _proven(
    plan: Plan, start: Start, status: Status, margins: Margins, basis: Basis, trace: Trace, job: Job
) -> Solution:
    shipments = _shipments(plan, basis)
    cost = total([shipment.cost for shipment in shipments])
    initial_cost = difference(cost, money_of(plan, _change_once_lawful(trace)))
    solution = Solution(plan, start, status, shipments, cost, initial_cost, trace=trace)
    rows, columns = plan.shape
    verify(
        solution,
        margins.wanted,
        basis.potential[:rows],
        -basis.potential[basis.tableau.rows :][:columns],
        job,
    )
    return solution


def _shipments(plan: Plan, basis: Basis) -> tuple[Shipment, ...]:
    (rows, columns), tariffs, factor = plan.shape, plan.tariffs, plan.units.factor
    decimal = cache(unscaled)
    shipments = []
    with exactly():
        for (row, column), amount in sorted(basis.amounts().items()):
            if amount and row < rows and column < columns:
                quantity, tariff = decimal(amount), decimal(tariffs.counts.item(row, column), tariffs.places)
                shipments.append(Shipment(row, column, quantity, tariff, tidy(quantity * tariff * factor)))
    return tuple(shipments)


def _change_once_lawful(trace: Trace) -> int:
    """The change in cost over the moves made after the last excess was moved off."""
    excess = sum(step.amount for step in trace.allocations if step.role is Role.OVERFILLED)
    change = 0
    for move in trace.moves:
        if excess:
            excess += trace.tableau.split(move.rate)[0] * move.amount
        else:
            change += move.rate * move.amount
    return change
