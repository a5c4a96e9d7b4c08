"""Runs `salur solve`: read, apply the flags, solve, write, print."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

from core.analysis.savings import unpriced_warning
from core.cli.as_json import solutions_as_json
from core.cli.as_text import solution_as_text
from core.cli.request import read_request
from core.plan import Book
from core.settings import Settings
from core.solution import Solution, Start, Status
from core.solver import solve_book
from core.text import Text, join, one_line
from core.workbook import Refusal, Remark, SaveError

if TYPE_CHECKING:
    from core.report import ReportOptions

PdfWriter = Callable[[Sequence[Solution], Path, "ReportOptions"], None]

OPTIMAL, NOT_OPTIMAL, REFUSED = 0, 1, 2


def run_solve(options: Namespace, write_pdf: PdfWriter) -> int:
    """`write_pdf` comes from outside because it needs Qt."""
    try:
        return _solve(options, write_pdf)
    except Refusal as refusal:
        reasons = [fault.full for fault in refusal.faults]
    except SaveError as error:
        reasons = [error.reason]
    _print((reason.say(options.lang) for reason in reasons), sys.stderr)
    return REFUSED


def _solve(options: Namespace, write_pdf: PdfWriter) -> int:
    request = read_request(options)
    needed = request.needed
    book = replace(request.book, plans=tuple(request.book.plans[index] for index in needed))
    solved = dict(zip(needed, solve_book(book, Start(options.start)), strict=True))
    solutions = [solved[index] for index in request.wanted]
    if options.strict and (points := [point for solution in solutions for point in solution.unconfirmed]):
        raise Refusal(map(Remark, points))
    notices = list(request.notices)
    notices += dict.fromkeys(caution for solution in solutions for caution in solution.cautions)
    notices += [warning for solution in solutions if (warning := unpriced_warning(solution.plan))]
    if options.xlsx or options.pdf:
        _write_files(options, book, solutions, write_pdf)

    if options.json:
        _print([solutions_as_json(solutions, notices, options.lang, steps=options.steps)], sys.stdout)
    else:
        word = Text("Notice", "Catatan")
        _print((join([word, notice], ": ").say(options.lang) for notice in notices), sys.stderr)
        for solution in solutions:
            _print([*solution_as_text(solution, options.lang, steps=options.steps), ""], sys.stdout)
    return OPTIMAL if all(solution.status is Status.OPTIMAL for solution in solutions) else NOT_OPTIMAL


def _write_files(options: Namespace, book: Book, solutions: Sequence[Solution], write_pdf: PdfWriter) -> None:
    from core.export import export_book, require_replaceable, with_analysis
    from core.report import NotPrintable, ReportOptions

    for path, suffix in ((options.xlsx, ".xlsx"), (options.pdf, ".pdf")):
        is_input = path and path.exists() and any(path.samefile(source) for source in options.files)
        if is_input and (
            options.month is not None or options.commodity is not None or suffix != path.suffix.lower()
        ):
            reason = Text(
                "“{name}” is the input, and would lose content. Choose another name.",
                "“{name}” adalah berkas masukan dan isinya akan hilang. Pilih nama lain.",
                name=path.name,
            )
            raise SaveError(reason)
        if path:
            require_replaceable(path)
    report = ReportOptions.remembered(Settings(), options.lang)
    if options.xlsx:
        export_book(book, solutions, options.xlsx, with_analysis(report))
    if options.pdf:
        try:
            write_pdf(solutions, options.pdf, report)
        except NotPrintable as error:
            _print([error.reason.say(options.lang)], sys.stderr)


def _print(lines: Iterable[str], stream: TextIO | None) -> None:
    """A windowed build has no streams, and names may hold what a terminal would obey or cannot show."""
    if stream is None:
        return
    encoding = stream.encoding or "utf-8"
    for line in map(one_line, lines):
        if "utf" not in encoding.lower():
            line = line.translate(_PLAIN_SIGNS)
        print(line.encode(encoding, "replace").decode(encoding), file=stream)


_PLAIN_SIGNS = str.maketrans(
    {"→": "->", "−": "-", "“": '"', "”": '"', "α": "alpha", "β": "beta", "μ": "mu", "ε": "epsilon"}
)
