"""The starting plans. Each one chooses cells; the Allocator keeps the books and completes the basis."""

from core.job import Job
from core.solution import Start
from core.solver.starts.allocator import Allocator
from core.solver.starts.classic import least_cost, northwest, russell, tocm_sum, vogel
from core.solver.starts.iapc import iapc
from core.solver.tableau import Grid
from core.solver.trace import Allocation

_METHODS = {
    Start.IAPC: iapc,
    Start.NORTHWEST: northwest,
    Start.LEAST_COST: least_cost,
    Start.VOGEL: vogel,
    Start.RUSSELL: russell,
    Start.TOCM_SUM: tocm_sum,
}


def choose(tableau: Grid, start: Start, job: Job) -> Allocator:
    """Only the cells that the start itself picks."""
    allocator = Allocator(tableau, job)
    _METHODS[start](allocator)
    return allocator


def allocate(tableau: Grid, start: Start, job: Job) -> list[Allocation]:
    return choose(tableau, start, job).finish()
