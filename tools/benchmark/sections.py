"""The benchmark's sections. Each prints a table for docs/speed.md."""

import argparse
import json
import os
import platform
import tempfile
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from statistics import median

from core.report import ReportOptions
from core.solution import Start
from core.solver import solve, solve_book
from core.steps import Steps
from core.workbook import read_files, save_book
from tools.benchmark.export import export
from tools.benchmark.families import BRANCH, FAMILIES, NATION, PROVINCE, REGION, branch_year, make_problem
from tools.benchmark.measuring import heading, in_turns, line, median_ratio, median_seconds, python, timed
from tools.benchmark.solvers import PEERS, SOLVERS, salur_year
from tools.benchmark.years import COUNTRY, Year, make_year

_SEEDS = 3
_EMPTY_WINDOW = """
import numpy
from PySide6.QtWidgets import QApplication, QMainWindow
application = QApplication([])
window = QMainWindow()
window.show()
while not window.windowHandle().isExposed():
    application.processEvents()
window.repaint()
"""


def _size(shape: tuple[int, int]) -> str:
    return f"{shape[0]:,} x {shape[1]:,}"


def _takes_part(name: str, family: str, shape: tuple[int, int]) -> bool:
    return not (name == "POT" and family == "closed") and not (name == "HiGHS" and shape > PROVINCE)


def _agreed(answers: dict[str, int], name: str, call: Callable[[], int]) -> None:
    answers[name] = call()
    if len(set(answers.values())) > 1:
        raise SystemExit(f"The optima differ: {answers}")


def solving(folder: Path) -> None:
    _families(BRANCH, PROVINCE, REGION)


def largest(folder: Path) -> None:
    _families(NATION)


def _families(*shapes: tuple[int, int]) -> None:
    peers = list(SOLVERS)[1:]
    heading(
        "Solving: Salur's time over each peer's",
        "Size",
        "Family",
        "Salur",
        *peers,
        "Peak MB: " + " / ".join(SOLVERS),
    )
    for shape in shapes:
        for family in FAMILIES:
            names = [name for name in SOLVERS if _takes_part(name, family, shape)]
            seconds: dict[str, list[float]] = {name: [] for name in names}
            for seed in range(1 if shape == NATION else _SEEDS):
                problem, answers = make_problem(family, shape, seed), dict[str, int]()
                calls = {name: partial(_agreed, answers, name, SOLVERS[name](problem)) for name in names}
                for name, times in in_turns(calls, 1 if shape == NATION else 3).items():
                    seconds[name] += times
            ratios = [
                f"{median_ratio(seconds['Salur'], seconds[name]):.2f}" if name in names else ""
                for name in peers
            ]
            peaks = (
                f"{float(python('-m', 'tools.benchmark.solvers', name, family, *shape)):.0f}"
                if name in names
                else "-"
                for name in SOLVERS
            )
            line(_size(shape), family, f"{median(seconds['Salur']):.3f} s", *ratios, " / ".join(peaks))


def _sparse(title: str, years: list[Year], peer: str, rounds: int) -> None:
    seconds: dict[str, list[float]] = {"Salur": [], peer: []}
    for year in years:
        answers, rivals = dict[str, int](), {"Salur": salur_year(year), peer: PEERS[peer](year)}
        calls = {name: partial(_agreed, answers, name, call) for name, call in rivals.items()}
        for name, times in in_turns(calls, rounds).items():
            seconds[name] += times
    ours, theirs = seconds.values()
    line(
        title, f"{median(ours):.3f} s", f"{peer}: {median(theirs):.3f} s", f"{median_ratio(ours, theirs):.2f}"
    )


def networks(folder: Path) -> None:
    heading("Few routes, and months planned together", "Problem", "Salur", "Beside", "Ratio")
    for title, westward in (("A national month", False), ("The same, with stock in the west", True)):
        _sparse(
            title, [make_year(COUNTRY, 1, seed, westward=westward) for seed in range(_SEEDS)], "OR-Tools", 3
        )
    _sparse("A branch's year", [make_year(BRANCH, 12, seed) for seed in range(_SEEDS)], "HiGHS", 3)
    _sparse("The national year", [make_year(COUNTRY, 12)], "OR-Tools", 1)
    print(python("-m", "tools.benchmark.watched"), end="")


def starts(folder: Path) -> None:
    heading("Each start at 500 x 2,000: seconds (moves)", "Start", *FAMILIES)
    plans = [make_problem(family, REGION).plan() for family in FAMILIES]
    for start in Start:
        runs = [timed(partial(solve, plan, start)) for plan in plans]
        line(
            start.label.say("en"), *(f"{seconds:.2f} ({solution.iterations:,})" for seconds, solution in runs)
        )


@cache
def _region_workbook(folder: Path) -> Path:
    """A bare tableau, which the pandas script can read too."""
    from openpyxl import Workbook

    problem, book = make_problem("distance", REGION), Workbook(write_only=True)
    sheet = book.create_sheet("Tabel")
    sheet.append(["Gudang", *(f"Tujuan {column + 1}" for column in range(REGION[1])), "Persediaan"])
    for row, costs in enumerate(problem.cost.tolist()):
        sheet.append([f"Gudang {row + 1}", *costs, int(problem.stock[row])])
    sheet.append(["Permintaan", *problem.demand.tolist()])
    book.save(folder / "region.xlsx")
    return folder / "region.xlsx"


def process(folder: Path) -> None:
    path, answers = _region_workbook(folder), dict[str, int]()
    calls = {
        "Salur": lambda: int(
            json.loads(python("main.py", "solve", path, "--json"))["plans"][0]["total_cost"]
        ),
        "script": lambda: int(python("-m", "tools.benchmark.pandas_and_pot", path)),
    }
    whole = in_turns({name: partial(_agreed, answers, name, call) for name, call in calls.items()}, 15)
    quitting = {**os.environ, "SALUR_QUIT_WHEN_READY": "1"}
    windows = {
        "empty": partial(python, "-c", _EMPTY_WINDOW),
        "welcome": partial(python, "main.py", environment=quitting),
        "sample": partial(python, "main.py", "--sample", environment=quitting),
    }
    opened = in_turns(windows, 61)
    heading("Whole processes", "Measure", "Salur", "Beside", "Ratio")
    for name, ours, rival, theirs in (
        ("500 x 2,000, .xlsx to answer", whole["Salur"], "pandas, calamine and POT", whole["script"]),
        ("Start-up", opened["welcome"], "an empty window with numpy", opened["empty"]),
        ("Start-up, with the sample solved", opened["sample"], "the same", opened["empty"]),
    ):
        line(
            name,
            f"{median(ours):.2f} s",
            f"{rival}: {median(theirs):.2f} s",
            f"{median_ratio(ours, theirs):.2f}",
        )


def branch(folder: Path) -> None:
    from gui.printing.pdf import ensure_application, write_pdf

    ensure_application()
    year, path = branch_year(), folder / "year.xlsx"
    save_book(year, path, "id")
    solution = solve(year.plans[0])
    heading("A branch, 9 x 124", "Measure", "Result")
    for name, call in (
        ("Solve, and replay every step", lambda: list(Steps(solve(year.plans[0])))),
        ("Open and solve twelve months", lambda: solve_book(read_files([path]).book)),
        ("One month's PDF", lambda: write_pdf([solution], folder / "month.pdf", ReportOptions())),
    ):
        line(name, f"{median_seconds(call):.3f} s")


def window(folder: Path) -> None:
    print(python("-m", "tools.benchmark.window", _region_workbook(folder)), end="")


def maps(folder: Path) -> None:
    print(python("-m", "tools.benchmark.map"), end="")


def main() -> None:
    everything = solving, largest, networks, starts, process, branch, window, export, maps
    sections = {section.__name__: section for section in everything}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"of: {', '.join(sections)}")
    chosen = parser.parse_args().sections or list(sections)
    if unknown := set(chosen) - set(sections):
        parser.error(f"no such section: {', '.join(unknown)}")
    if platform.system() == "Linux" and not os.environ.get("DISPLAY"):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    # Timed processes use cached bytecode, as an installed program does.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["SALUR_HOME"] = folder
        for name in chosen:
            sections[name](Path(folder))


if __name__ == "__main__":
    main()
