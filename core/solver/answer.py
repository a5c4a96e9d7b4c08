"""Reads each month's Solution off a finished run."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cache

from core.exact import PLACES, ZERO, difference, exactly, product, tidy, total, unscaled
from core.job import Job
from core.plan import Plan, Shortage
from core.solution import Shipment, Solution, Start, Status
from core.solver.conflict.stranded import stranded_sentence
from core.solver.network import Month
from core.solver.run import Run
from core.solver.stepping_stone import basis_after
from core.tariffs import Cell
from core.text import Text

_ACTIVITY = Text("Checking the result", "Memeriksa hasil")
UNSHARED = Text(
    "The shortage is not shared in proportion, because the shares would break another rule.",
    "Kekurangan tidak dibagi secara proporsional, karena pembagian itu akan melanggar aturan lain.",
)


def answers(run: Run, start: Start, job: Job) -> list[Solution]:
    solutions: list[Solution] = []
    network = run.trace.network
    job.report(_ACTIVITY)
    cells = sorted(cell for cell, amount in run.amounts.items() if amount)
    job.check()
    changes = _changes_since_lawful(run, job)
    for number, month in enumerate(run.months):
        job.report(_ACTIVITY, number / len(run.months))
        plan = _opening_with(month, solutions)
        corner = (
            (network.blocks[number].rows.start, network.blocks[number].columns.start) if network else (0, 0)
        )
        shipments = _shipments(plan, corner, cells, run.amounts)
        served = {}
        if network:
            block = network.blocks[number]
            for row, column in block.own.items():
                served[plan.transit[row]] = unscaled(run.amounts.get((block.rows[row], column), 0))
        draft = Solution(plan, start, Status.OPTIMAL, shipments, served=served)
        handling, storage = _fees(draft)
        cost = total([handling, storage, *(shipment.cost for shipment in shipments)])
        stock, delivered = run.stock_to_deliver(number), run.delivered(number)
        stranded = min(stock, sum(month.margins.wanted)) - delivered
        solutions.append(
            replace(
                draft,
                status=Status.PARTIAL if stranded > 0 else Status.OPTIMAL,
                total_cost=cost,
                initial_cost=difference(cost, money_of(plan, changes[number], run.places)),
                stranded=stranded_sentence(draft, run.months[number:], stranded) if stranded > 0 else None,
                cautions=(UNSHARED,) if _is_unshared(month, max(stock, delivered)) else (),
                trace=run.trace,
                handling_cost=handling,
                storage_cost=storage,
                together=len(run.months) > 1,
                month=number,
            )
        )
    return solutions


def money_of(plan: Plan, count: int, places: int | None = None) -> Decimal:
    """An amount times a cost, both as the tableau holds them, in the plan's currency."""
    places = plan.tariffs.places if places is None else places
    return product(unscaled(-count if plan.maximize else count, PLACES + places), plan.units.factor)


def _is_unshared(month: Month, stock: int) -> bool:
    demand = month.requests.unshared().wanted if month.plan.shortage is Shortage.PROPORTIONAL else []
    return month.margins.wanted == demand and stock < sum(demand)


def _opening_with(month: Month, before: Sequence[Solution]) -> Plan:
    if not month.earlier:
        return month.plan
    warehouses = list(month.plan.warehouses)
    for row, (earlier, same) in month.earlier.items():
        warehouses[row] = replace(warehouses[row], carried=before[earlier].unused[same])
    return replace(month.plan, warehouses=tuple(warehouses))


def _shipments(plan: Plan, corner: Cell, cells: list[Cell], amounts: dict[Cell, int]) -> tuple[Shipment, ...]:
    (rows, columns), (top, left), tariffs, factor = plan.shape, corner, plan.tariffs, plan.units.factor
    decimal = cache(unscaled)
    shipments = []
    with exactly():
        for cell in cells[bisect_left(cells, (top, 0)) : bisect_left(cells, (top + rows, 0))]:
            row, column = cell[0] - top, cell[1] - left
            if 0 <= column < columns and amounts[cell] > 0:
                quantity, tariff = (
                    decimal(amounts[cell]),
                    decimal(tariffs.counts.item(row, column), tariffs.places),
                )
                shipments.append(Shipment(row, column, quantity, tariff, tidy(quantity * tariff * factor)))
    return tuple(shipments)


def _fees(draft: Solution) -> tuple[Decimal, Decimal]:
    """For handling and for storage."""
    plan = draft.plan
    if not plan.is_network:
        return ZERO, ZERO
    with exactly():
        factor = -plan.units.factor if plan.maximize else plan.units.factor
        handling = sum(d.handling_cost * n for d, n in zip(plan.destinations, draft.received, strict=True))
        storage = sum(w.storage_cost * n for w, n in zip(plan.warehouses, draft.unused, strict=True))
        return tidy(factor * handling), tidy(factor * storage)


def _changes_since_lawful(run: Run, job: Job) -> list[int]:
    """Each month's change in cost since the first plan that obeyed every rule and delivered as much."""
    trace = run.trace
    first = trace.first_lawful
    if trace.network is None or len(run.months) == 1:
        return [sum(move.rate * move.amount for move in trace.moves[first:])]
    basis = basis_after(trace.tableau, trace.allocations, trace.moves[:first])
    job.check()
    now, then = run.amounts, basis.amounts()
    changes = {cell: now.get(cell, 0) - then.get(cell, 0) for cell, _ in now.items() ^ then.items()}
    return trace.network.costs_of(changes)
