"""What the search, the user's ranges or Salur's own sheets make of some files."""

from dataclasses import dataclass, field

from core.workbook.grid import Mask
from core.workbook.layouts.parts import Amounts, Draft, Routes
from core.workbook.layouts.view import View
from core.workbook.remarks import Remark


@dataclass(eq=False, repr=False)
class Layout:
    drafts: list[Draft] = field(default_factory=list)
    notices: list[Remark] = field(default_factory=list)
    unopened: list[tuple[str, Remark]] = field(default_factory=list)
    """The name and the fault of each plan that has no draft."""
    parts: list[Amounts | Routes] = field(default_factory=list)
    """All that was proposed, used or not."""
    explained: dict[View, Mask] = field(default_factory=dict)
    """The cells that are part of Salur's own layout, such as row numbers and positions."""
    reasons: list[str] = field(default_factory=list)
    """For a developer: each reading that was weighed, with its evidence."""
