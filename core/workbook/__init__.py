"""Opening and saving workbooks. The readers and openpyxl load on first use, to keep start-up quick."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from core.job import UNWATCHED, Job
from core.months import find_plan, next_month_name
from core.plan import Book
from core.text import Language
from core.workbook.choices import ChoiceStore
from core.workbook.numbers import is_closed_word, parse_number
from core.workbook.reading import Found, Incomplete, Reading
from core.workbook.remarks import Place, Refusal, Remark
from core.workbook.safe_save import SaveError, Stamp, replacing, stamp_of

__all__ = [
    "ChoiceStore",
    "Found",
    "Incomplete",
    "Place",
    "Reading",
    "Refusal",
    "Remark",
    "SaveError",
    "Stamp",
    "find_plan",
    "is_closed_word",
    "next_month_name",
    "parse_number",
    "read_figures",
    "read_files",
    "replacing",
    "save_book",
    "stamp_of",
    "write_template",
]


def read_files(paths: Sequence[Path], *, choices: ChoiceStore | None = None, job: Job = UNWATCHED) -> Reading:
    """Several files form one book. Raises Refusal or Cancelled, and nothing else."""
    from core.workbook.reader import read

    return read([Path(path) for path in paths], choices, job)


def read_figures(paths: Sequence[Path], *, choices: ChoiceStore | None = None, job: Job = UNWATCHED) -> Found:
    """What the files hold by name, whether or not that is a whole plan. Raises Refusal or Cancelled."""
    from core.workbook.reader import find

    return find([Path(path) for path in paths], choices, job)


def save_book(
    book: Book,
    path: Path,
    language: Language,
    *,
    add_results: Callable[[Any], None] | None = None,
    job: Job = UNWATCHED,
) -> Stamp:
    """`add_results` may append sheets to the write-only openpyxl Workbook. Raises SaveError or Cancelled."""
    from core.workbook.saved.write import write_book

    return write_book(book, path, language, add_results, job)


def write_template(path: Path, language: Language) -> None:
    from core.workbook.saved.write import write_blank

    write_blank(path, language)
