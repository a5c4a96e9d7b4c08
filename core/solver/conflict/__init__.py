"""Finds which rules conflict, says so in a planner's words, and finds what is attainable instead."""

from core.solver.conflict.clash import Clash
from core.solver.conflict.plain import plain_clashes
from core.solver.conflict.search import explain, first_clashes
from core.solver.conflict.stranded import stranded_sentence

__all__ = ["Clash", "explain", "first_clashes", "plain_clashes", "stranded_sentence"]
