"""Ranges of the tableau as the tab-separated text that spreadsheets copy and paste."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication

from core.exact import plain, total
from core.job import Job
from core.plan import Plan
from core.solution import Solution
from core.tariffs import Cell
from core.text import LANGUAGES, Language, Text
from gui.language import say
from gui.results import PATIENCE_SECONDS
from gui.tableau.axis import MARGIN, NAME
from gui.tableau.entries import DEMAND, STOCK, editable, entry_at
from gui.worker import Worker

POINTS: dict[Language, str] = {"id": ",", "en": "."}
_STYLE_FORMAT = "application/x-salur-number-style"


def tab_separated(rows: Iterable[Iterable[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, "excel-tab", lineterminator="\n").writerows(rows)
    return text.getvalue()


def copy_range(
    worker: Worker,
    plan: Plan,
    lines: Sequence[Sequence[int]],
    amounts: Mapping[Cell, Decimal] | None,
    is_turned: bool,
    others: Mapping[Cell, str | Decimal] | None = None,
) -> None:
    """As it is seen, in the system's number style, which is the one that Excel expects.

    `others` stand in place of what those cells would give.
    """
    from PySide6.QtCore import QLocale  # Slow to import.

    style: Language = "id" if QLocale.system().decimalPoint() == "," else "en"
    rows, columns = (editable(each, count) for each, count in zip(lines, plan.shape, strict=True))
    own = {(NAME, MARGIN): say(STOCK), (MARGIN, NAME): say(DEMAND), **(others or {})}

    def text(cell: Cell) -> str:
        if (value := own.get(cell)) is None:
            return entry_at(plan, cell, amounts, POINTS[style]) or ""
        return value if isinstance(value, str) else plain(value).replace(".", POINTS[style])

    def task(job: Job) -> str:
        def seen(line: int) -> list[str]:
            job.check()
            return [text((row, line)) for row in rows] if is_turned else [text((line, c)) for c in columns]

        return tab_separated(map(seen, columns if is_turned else rows))

    def offer(text: str) -> None:
        contents = QMimeData()
        contents.setText(text)
        contents.setData(_STYLE_FORMAT, style.encode())
        QGuiApplication.clipboard().setMimeData(contents)

    worker.run(task, offer, patience=PATIENCE_SECONDS)


def copy_allocation(worker: Worker, solution: Solution, is_turned: bool) -> None:
    """With its names, and totals in place of the stock and demand."""
    plan, word = solution.plan, say(Text("Total", "Jumlah"))
    others: dict[Cell, str | Decimal] = {
        (NAME, NAME): say(Text("Allocation", "Alokasi")),
        (NAME, MARGIN): word,
        (MARGIN, NAME): word,
        (MARGIN, MARGIN): total(solution.sent),
        **{(row, MARGIN): amount for row, amount in enumerate(solution.sent)},
        **{(MARGIN, column): amount for column, amount in enumerate(solution.received)},
    }
    lines = [[NAME, *range(count), MARGIN] for count in plan.shape]
    copy_range(worker, plan, lines, solution.quantities, is_turned, others)


def contents() -> tuple[str, Language | None]:
    """The clipboard's text, and its number style if Salur put it there."""
    held = QGuiApplication.clipboard().mimeData()
    own = bytes(held.data(_STYLE_FORMAT).data()) if held and held.hasFormat(_STYLE_FORMAT) else b""
    return held.text() if held else "", next((style for style in LANGUAGES if style.encode() == own), None)
