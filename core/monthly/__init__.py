"""New figures onto a plan that is already there: next month's stock and demand, tariffs, or Realisasi."""

from core.monthly.changes import Absent, Answers, Change, Line, Mark, Stranger, Update
from core.monthly.figures import Side
from core.monthly.merge import merge

__all__ = ["Absent", "Answers", "Change", "Line", "Mark", "Side", "Stranger", "Update", "merge"]
