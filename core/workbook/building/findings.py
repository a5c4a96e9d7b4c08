"""The notices and faults of one plan."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from core.text import Text
from core.workbook.grid import Array
from core.workbook.questions import Question, Use
from core.workbook.reading import Figure, Located
from core.workbook.remarks import NameDoubt, NumberDoubt, Place, Remark

_MOST_ALIKE = 25
_MOST_NOTICES = 2


@dataclass(eq=False, repr=False)
class Findings:
    notices: list[Remark] = field(default_factory=list)
    faults: list[Remark] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    replies: Mapping[str, Use] = field(default_factory=dict)
    sources: dict[Figure, Located] = field(default_factory=dict)
    can_ask: bool = False
    lossy: bool = False
    """The plan does not hold everything just as its cells say it."""

    def notice(self, message: Text, place: Place | None, *, lossy: bool = True) -> None:
        self.notices.append(Remark(message, place))
        self.lossy |= lossy

    def ask(self, question: Question) -> Use | None:
        """Returns the user's reply, if there is one already."""
        self.questions.append(question)
        return self.replies.get(question.key)

    def notice_each(self, flagged: Array, remark: Callable[[int], Remark]) -> None:
        """A few are told one by one, and many as one."""
        self.notices += remarks_on(
            flagged, remark, _MOST_NOTICES if np.count_nonzero(flagged) <= _MOST_NOTICES else 0
        )

    def doubt_numbers(self, message: Text, place: Place) -> None:
        self.faults.append(NumberDoubt(message, place))
        self.can_ask = True

    def doubt_name(self, message: Text, place: Place) -> None:
        self.faults.append(NameDoubt(message, place))
        self.can_ask = True

    def fault(self, message: Text, place: Place | None, *, can_ask: bool = False) -> None:
        self.faults.append(Remark(message, place))
        self.can_ask |= can_ask


def remarks_on(flagged: Array, remark: Callable[[int], Remark], most: int = _MOST_ALIKE) -> list[Remark]:
    """One for each flagged entry, until a long run of them is summed up."""
    entries = np.flatnonzero(flagged)
    remarks = [remark(entry) for entry in entries[: most + 1].tolist()]
    if len(entries) > most + 1:
        last = remarks.pop()
        message = Text(
            "{same} The like goes for {count} more cells.",
            "{same} Hal serupa berlaku untuk {count} sel lainnya.",
            same=last.message,
            count=len(entries) - most - 1,
        )
        remarks.append(Remark(message, last.place, row=last.row, column=last.column))
    return remarks
