"""The files that `salur solve` writes. None takes the place of something that would be lost."""

from argparse import Namespace
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from core.cli.request import Request
from core.plan import Book, Position
from core.solution import Solution
from core.text import Language, Text, listing
from core.workbook import SaveError, stamp_of

if TYPE_CHECKING:
    from core.report import ReportOptions

PdfWriter = Callable[[Sequence[Solution], Path, "ReportOptions"], None]
MapWriter = Callable[[Sequence[Solution], Mapping[str, Position], Path, Language], Sequence[Text]]


def write_outputs(
    options: Namespace,
    request: Request,
    book: Book,
    solutions: Sequence[Solution],
    write_pdf: PdfWriter,
    write_map: MapWriter,
) -> Iterator[Text]:
    """`book` holds just the plans on which the solutions depend. Yields what there is to say."""
    if not (options.xlsx or options.pdf or options.map or options.fill):
        return
    from core.export import export_book
    from core.geography import NoMap
    from core.report import NotPrintable, ReportOptions
    from core.settings import Settings

    _require_harmless(options)
    if all(solution.total_cost is None for solution in solutions):
        if unwritten := [path.name for path in (options.fill, options.map) if path]:
            yield Text(
                "There is no allocation, so this was not written: {names}.",
                "Tidak ada alokasi, jadi ini tidak ditulis: {names}.",
                names=listing(unwritten),
            )
    else:
        if options.fill:
            yield from _fill(options, request, solutions)
        try:
            yield from write_map(solutions, book.positions, options.map, options.lang) if options.map else ()
        except NoMap as error:
            raise SaveError(error.reason) from None
    report = replace(ReportOptions.remembered(Settings(), options.lang), positions=book.positions)
    if options.xlsx:
        export_book(book, solutions, options.xlsx, report)
    if options.pdf:
        try:
            write_pdf(solutions, options.pdf, report)
        except NotPrintable as error:
            yield error.reason


def _require_harmless(options: Namespace) -> None:
    from core.export import require_replaceable

    outputs = [path for path in (options.xlsx, options.pdf, options.map, options.fill) if path]
    if len({path.absolute() for path in outputs}) < len(outputs):
        raise SaveError(Text("Give each output its own name.", "Beri setiap keluaran nama sendiri."))
    inputs = {stamp_of(path) for path in (*options.files, options.base) if path} - {None}
    is_whole = options.month is None and options.commodity is None and not options.base
    for path in outputs:
        if stamp_of(path) in inputs and not (
            path is options.xlsx and path.suffix.lower() == ".xlsx" and is_whole
        ):
            raise SaveError(
                Text(
                    "“{name}” is the input, and would lose content. Choose another name.",
                    "“{name}” adalah berkas masukan dan isinya akan hilang. Pilih nama lain.",
                    name=path.name,
                )
            )
        if path is not options.fill:
            require_replaceable(path)


def _fill(options: Namespace, request: Request, solutions: Sequence[Solution]) -> Iterator[Text]:
    from core.workbook.fill.copying import prepare
    from core.workbook.fill.own import Own, workbook_of

    owns = [Own.of_reading([options.base] if options.base else options.files, request.reading)]
    if request.update and (new := Own.of_new_months(options.files, request.update, owns[0])):
        owns.append(new)
    chosen = workbook_of(owns, request.book, request.wanted[-1])
    assert chosen
    own, book, titles = chosen
    filling = prepare(own, book, [each for each in solutions if each.plan.title in titles], options.lang)
    filling.write(options.fill)
    yield filling.summary
    yield from filling.notes
