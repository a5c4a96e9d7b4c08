"""Runs `salur solve`: read, apply the flags, solve, write, print."""

import sys
from argparse import Namespace
from collections.abc import Iterable
from dataclasses import replace
from typing import TextIO

from core.analysis.savings import unpriced_warning
from core.cli.as_json import solutions_as_json
from core.cli.as_text import solution_as_text
from core.cli.outputs import MapWriter, PdfWriter, write_outputs
from core.cli.request import read_request
from core.solution import Start, Status
from core.solver import solve_book
from core.text import Text, join, one_line
from core.workbook import Refusal, Remark, SaveError

OPTIMAL, NOT_OPTIMAL, REFUSED = 0, 1, 2


def run_solve(options: Namespace, write_pdf: PdfWriter, write_map: MapWriter) -> int:
    """The writers come from outside because they need Qt."""
    try:
        return _solve(options, write_pdf, write_map)
    except Refusal as refusal:
        reasons = [fault.full for fault in refusal.faults]
    except SaveError as error:
        reasons = [error.reason]
    _print((reason.say(options.lang) for reason in reasons), sys.stderr)
    return REFUSED


def _solve(options: Namespace, write_pdf: PdfWriter, write_map: MapWriter) -> int:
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
    notices += write_outputs(options, request, book, solutions, write_pdf, write_map)

    if options.json:
        _print([solutions_as_json(solutions, notices, options.lang, steps=options.steps)], sys.stdout)
    else:
        word = Text("Notice", "Catatan")
        _print((join([word, notice], ": ").say(options.lang) for notice in notices), sys.stderr)
        for solution in solutions:
            _print([*solution_as_text(solution, options.lang, steps=options.steps), ""], sys.stdout)
    return OPTIMAL if all(solution.status is Status.OPTIMAL for solution in solutions) else NOT_OPTIMAL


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
    | {"≈": "~", "×": "x", "·": "-"}
)
