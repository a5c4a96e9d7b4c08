"""Proves each answer from its plans alone, sharing none of the engine's tableau, tree or pivots."""

from core.solver.proof.optimum import Evidence, verify
from core.solver.proof.rules import ProofFailed
from core.solver.proof.shortfall import Cut, verify_circle, verify_cut, verify_own_rules

__all__ = ["Cut", "Evidence", "ProofFailed", "verify", "verify_circle", "verify_cut", "verify_own_rules"]
