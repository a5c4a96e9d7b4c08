"""Writes a book together with its results, and keeps clear of workbooks that would lose something."""

from collections.abc import Sequence
from pathlib import Path

from core.job import UNWATCHED, Job
from core.plan import Book
from core.report import ReportOptions
from core.report.sheets import add_result_sheets
from core.solution import Solution
from core.text import Text
from core.workbook import Refusal, SaveError, Stamp, read_files, save_book

_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class WouldLoseContent(SaveError):
    def __init__(self, path: Path) -> None:
        super().__init__(
            Text(
                "“{name}” holds things that Salur does not keep, such as formulas or other sheets, so it is "
                "left as it is. Choose another name.",
                "“{name}” berisi hal yang tidak disimpan Salur, misalnya rumus atau lembar lain, jadi berkas "
                "itu "
                "tidak ditimpa. Pilih nama lain.",
                name=path.name,
            )
        )


def require_replaceable(path: Path, job: Job = UNWATCHED) -> None:
    """Passes unless there is a workbook at the path with content that Salur would not read."""
    try:
        with path.open("rb") as file:
            if file.read(4) not in _WORKBOOK_SIGNATURES:
                return
    except OSError:
        return  # Nothing is there, or saving will fail and say why.
    try:
        if read_files([path], job=job).can_overwrite:
            return
    except Refusal:
        pass
    raise WouldLoseContent(path)


def export_book(
    book: Book, solutions: Sequence[Solution], path: Path, options: ReportOptions, job: Job = UNWATCHED
) -> Stamp:
    """With no solutions, only the plans are written."""
    return save_book(
        book,
        path,
        options.language,
        add_results=(lambda sheets: add_result_sheets(sheets, solutions, options, job))
        if solutions
        else None,
        job=job,
    )
