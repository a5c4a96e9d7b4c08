"""The notices and faults of one plan."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from core.text import Text
from core.workbook.grid import Array
from core.workbook.questions import Question
from core.workbook.remarks import NameDoubt, NumberDoubt, Place, Remark

_MOST_ALIKE = 25


@dataclass
class Findings:
    notices: list[Remark] = field(default_factory=list)
    faults: list[Remark] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    can_ask: bool = False
    lossy: bool = False
    """The plan does not hold everything just as its cells say it."""

    def notice(self, message: Text, place: Place | None, *, lossy: bool = True) -> None:
        self.notices.append(Remark(message, place))
        self.lossy |= lossy

    def doubt_numbers(self, message: Text, place: Place) -> None:
        self.faults.append(NumberDoubt(message, place))
        self.can_ask = True

    def doubt_name(self, message: Text, place: Place) -> None:
        self.faults.append(NameDoubt(message, place))
        self.can_ask = True

    def fault(self, message: Text, place: Place | None, *, can_ask: bool = False) -> None:
        self.faults.append(Remark(message, place))
        self.can_ask |= can_ask


def remarks_on(flagged: Array, remark: Callable[[int], Remark]) -> list[Remark]:
    """One for each flagged entry, until a long run of them is summed up."""
    entries = np.flatnonzero(flagged)
    remarks = [remark(entry) for entry in entries[: _MOST_ALIKE + 1].tolist()]
    if len(entries) > _MOST_ALIKE + 1:
        last = remarks.pop()
        message = Text(
            "{same} The like goes for {count} more cells.",
            "{same} Hal serupa berlaku untuk {count} sel lainnya.",
            same=last.message,
            count=len(entries) - _MOST_ALIKE - 1,
        )
        remarks.append(Remark(message, last.place, row=last.row, column=last.column))
    return remarks
