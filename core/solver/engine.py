"""From a Plan, or from months planned together, to proven Solutions."""

from collections.abc import Sequence

from core.job import UNWATCHED, Job
from core.plan import Plan
from core.solution import Solution, Start, Status
from core.solver.answer import answers
from core.solver.conflict.clash import Clash
from core.solver.conflict.plain import plain_clashes
from core.solver.network import Month, months_of
from core.solver.proof import verify
from core.solver.run import Run
from core.solver.sharing import share
from core.solver.tableau import is_textbook


def solve(plan: Plan, start: Start = Start.IAPC, job: Job = UNWATCHED) -> Solution:
    """Delivers as much as the rules allow at the least cost. The same plan always gives the same answer."""
    return solve_together([plan], start, job)[0]


def solve_together(plans: Sequence[Plan], start: Start, job: Job) -> list[Solution]:
    """Delivers the most in the first month, then in the second, and so on; then pays the least in all."""
    start, months = Start(start), months_of(plans, job)
    if clashes := plain_clashes(months):
        return _infeasible(plans, start, clashes, job)
    is_plain = len(plans) == 1 and not plans[0].is_network
    if is_plain:
        months = [
            months[0].wanting(months[0].requests.shares(months[0].margins, sum(months[0].margins.available)))
        ]
        if solutions := _shipping_everything(months[0], start, job):
            return solutions

    run = Run.on_network(months, start, job)
    if run.basis.excess():
        from core.solver.conflict.search import first_clashes

        return _infeasible(plans, start, first_clashes(run, job), job)
    if is_plain and is_textbook(plans):
        # A partial plan is shown on the paper's grid too. Any optimum's evidence proves every other.
        return _proven(Run.on_grid(months[0], run.delivered(0), start, job), start, job, by=run)
    solutions = _proven(run, start, job)
    shared = run if is_plain else share(run, start, job)
    return solutions if shared is run else _proven(shared, start, job)


def _shipping_everything(month: Month, start: Start, job: Job) -> list[Solution] | None:
    """The usual case of a plain plan. A large one with few open routes is quicker as a network."""
    if not is_textbook([month.plan]) and month.plan.tariffs.is_sparse:
        return None
    run = Run.on_grid(month, min(sum(month.margins.available), sum(month.margins.wanted)), start, job)
    return None if run.basis.excess() else _proven(run, start, job)


def _proven(run: Run, start: Start, job: Job, by: Run | None = None) -> list[Solution]:
    solutions = answers(run, start, job)
    verify(solutions, (by or run).evidence(), run.places, job)
    return solutions


def _infeasible(plans: Sequence[Plan], start: Start, clashes: list[Clash], job: Job) -> list[Solution]:
    from core.solver.conflict.search import explain

    together = len(plans) > 1
    return [
        Solution(plan, start, Status.INFEASIBLE, conflicts=conflicts, together=together, month=month)
        for month, (plan, conflicts) in enumerate(zip(plans, explain(plans, clashes, job), strict=True))
    ]
