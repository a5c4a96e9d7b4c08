"""Salur: chooses the window or the command line."""

import gc
import os
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from core.plan import Position
    from core.report import ReportOptions
    from core.solution import Solution
    from core.text import Language, Text

# The engine does no floating-point algebra, so numpy need not start a thread for every core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    if arguments and arguments[0] == "solve":
        from core.cli.arguments import parse_solve_arguments
        from core.cli.command import run_solve

        try:
            return run_solve(parse_solve_arguments(arguments[1:]), _write_pdf, _write_map)
        except BrokenPipeError:
            # The reader, such as `head`, has had enough; Python would complain again on its last flush.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 141

    gc.disable()  # Starting up makes no garbage worth looking for, and the window collects by itself.
    from core.cli.window_options import window_options
    from core.text import LANGUAGES, Text
    from resources import resource

    options = window_options(arguments)
    if sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        from gui.qt_import import import_qt

        import_qt()
        from gui.application import run_window

        return run_window(options.files, sample=options.sample, language=options.lang)
    gc.enable()
    notice = Text(
        "There is no display, so the window cannot open. Here is the solution instead.",
        "Tidak ada layar, jadi jendela tidak dapat dibuka. Berikut solusinya.",
    )
    for language in [options.lang] if options.lang else LANGUAGES:
        print(notice.say(language))
    files = options.files or [resource("sample.xlsx")]
    return main(["solve", "--lang", options.lang or "id", *(str(path.absolute()) for path in files)])


def _write_pdf(solutions: "Sequence[Solution]", path: Path, options: "ReportOptions") -> None:
    from gui.printing.pdf import ensure_application, write_pdf

    ensure_application()
    write_pdf(solutions, path, options)


def _write_map(
    solutions: "Sequence[Solution]", positions: "Mapping[str, Position]", path: Path, language: "Language"
) -> "tuple[Text, ...]":
    from gui.map.picture import write_map

    return write_map(solutions, positions, path, language)


if __name__ == "__main__":
    sys.exit(main())
