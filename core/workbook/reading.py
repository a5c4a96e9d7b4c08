"""The result of opening files."""

from dataclasses import dataclass

from core.plan import Book
from core.workbook.remarks import Remark
from core.workbook.safe_save import Stamp


@dataclass(frozen=True)
class Reading:
    book: Book
    notices: tuple[Remark, ...] = ()
    faults: tuple[Remark, ...] = ()
    """Of the months that could not be opened, while the others could."""
    faulty_plans: tuple[str, ...] = ()
    can_overwrite: bool = False
    """Saving over the file would lose nothing."""
    stamp: Stamp | None = None
    """Of the first file, from just before it was read."""
