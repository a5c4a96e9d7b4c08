"""The national year in a process of its own: its peak memory, and how long Cancel and progress wait."""

import time
from itertools import pairwise

from core.job import Job
from core.solver import solve_book
from tools.benchmark.measuring import heading, line, peak_megabytes
from tools.benchmark.years import COUNTRY, make_year


class _Watched(Job):
    def __init__(self) -> None:
        self.checks: list[float] = []
        self.reports: list[float] = []
        super().__init__(lambda activity, fraction: self.reports.append(time.perf_counter()))

    def check(self) -> None:
        self.checks.append(time.perf_counter())


if __name__ == "__main__":
    book, job, began = make_year(COUNTRY, 12).book(), _Watched(), time.perf_counter()
    solve_book(book, job=job)
    ended = time.perf_counter()
    heading("The national year", "Measure", "Result")
    line("Peak memory, the plans included", f"{peak_megabytes():.0f} MB")
    for name, times in (("Longest wait for Cancel", job.checks), ("Longest wait for progress", job.reports)):
        line(name, f"{max(later - earlier for earlier, later in pairwise([began, *times, ended])):.2f} s")
