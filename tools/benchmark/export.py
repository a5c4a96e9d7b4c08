"""Exporting a year beside opening and solving it, and the same at ten times the months or the warehouses."""

from functools import partial
from pathlib import Path
from statistics import median

from core.export import export_book
from core.plan import Book
from core.report import ReportOptions
from core.solution import Solution
from core.solver import solve_book
from core.text import MONTHS
from core.workbook import read_files, save_book
from tools.benchmark.families import BRANCH, make_problem
from tools.benchmark.measuring import heading, in_turns, line, median_ratio


def _book(shape: tuple[int, int], months: int) -> Book:
    names = (f"{MONTHS['id'][month % 12]} {2026 + month // 12}" for month in range(months))
    return Book(tuple(make_problem("distance", shape, seed).plan(name) for seed, name in enumerate(names)))


def _open_and_solve(path: Path) -> tuple[Solution, ...]:
    return tuple(solve_book(read_files([path]).book))


def export(folder: Path) -> None:
    heading("Export to Excel", "Size", "Months", "Open and solve", "Export", "Ratio", "Over the first export")
    rows, columns = BRANCH
    path, first = folder / "months.xlsx", 0.0
    for shape, months, rounds in ((BRANCH, 12, 7), (BRANCH, 120, 3), ((10 * rows, columns), 12, 3)):
        book = _book(shape, months)
        save_book(book, path, "id")
        write = partial(export_book, book, _open_and_solve(path), folder / "export.xlsx", ReportOptions())
        seconds = in_turns({"open": partial(_open_and_solve, path), "export": write}, rounds)
        opened, exported = median(seconds["open"]), median(seconds["export"])
        first = first or exported
        ratio = median_ratio(seconds["export"], seconds["open"])
        size = f"{shape[0]} x {shape[1]}"
        line(size, months, f"{opened:.2f} s", f"{exported:.2f} s", f"{ratio:.1f}", f"{exported / first:.1f}")
