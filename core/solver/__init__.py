"""The engine: margins, a balanced tableau, a start, Stepping Stone, and an independent proof."""

from core.solver.engine import solve
from core.solver.months import solve_book

__all__ = ["solve", "solve_book"]
