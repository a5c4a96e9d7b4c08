"""Pairs the names of one table with those of another."""

from collections.abc import Sequence
from typing import NamedTuple

from core.job import Job
from core.names import Likeness, pair_names
from core.workbook.layouts.parts import Names


class Pairing(NamedTuple):
    left: Names
    right: Names
    partners: list[int]
    """For each name on the left, its partner on the right, or -1."""
    slips: dict[int, Likeness]
    """The names on the left whose partner is spelt differently."""

    @property
    def paired(self) -> int:
        return len(self.partners) - self.partners.count(-1)

    @property
    def overlap(self) -> float:
        """From 0 for nobody in common to 1 for the same names."""
        return self.paired / max(1, len(self.left.texts) + len(self.right.texts) - self.paired)

    @property
    def convincing(self) -> bool:
        fewer = min(len(self.left.texts), len(self.right.texts))
        return self.paired * 2 >= max(1, fewer) and self.paired >= min(2, fewer)


def best_pairing(
    left: Sequence[Names], right: Sequence[Names], job: Job, *, up_to: Likeness = Likeness.PART
) -> Pairing:
    """Between whichever of each table's columns of names agree best."""
    pairings = (
        Pairing(one, other, *pair_names(one.texts, other.texts, job, up_to=up_to))
        for one in left
        for other in right
    )
    return max(pairings, key=lambda pairing: (pairing.paired, pairing.overlap, -len(pairing.slips)))
