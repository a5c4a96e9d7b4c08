"""Solutions for a person at a terminal."""

from collections.abc import Iterator
from decimal import Decimal

from core.analysis.labels import total_label
from core.analysis.savings import find_savings, savings_sentences
from core.analysis.tables import rounding_sentences
from core.report import ReportOptions
from core.report.balances import costs_table, keeps_stock_account, stock_table
from core.report.blocks import Column, Entry, Holds, Kind, Number, Row, Table, shown
from core.report.facts import estimates_sentence
from core.report.rounding import PrintedCosts
from core.report.shipments import shipments_table
from core.report.wording import Wording
from core.solution import Solution
from core.steps import Frame, Stage, Steps
from core.text import Language, Text, join

_WIDEST_TABLEAU = 12


def solution_as_text(solution: Solution, language: Language, *, steps: bool) -> Iterator[str]:
    plan = solution.plan
    words = Wording([solution], ReportOptions(language))
    yield join([plan.title, solution.verdict], ": ").say(language)
    yield from (f"  - {point.say(language)}" for point in solution.unconfirmed)
    if solution.reason:
        yield solution.reason.say(language)
    if solution.total_cost is None:
        return
    if steps:
        yield from _steps(Steps(solution), words)
    (costs,) = PrintedCosts.of_each([solution])
    yield ""
    yield from _table(shipments_table(costs, words), language)
    if keeps_stock_account(solution):
        for table in (stock_table(costs, words, with_costs=False), costs_table(costs, words)):
            yield from ("", table.title, *_table(table, language))
    yield ""
    lines = [_method(solution), join([total_label(plan), plan.units.money(solution.total_cost)], ": ")]
    for heading, names, amounts in (
        (Text("Shortfall", "Kekurangan"), [d.name for d in plan.destinations], solution.unmet),
        (Text("Stock left", "Sisa stok"), [w.name for w in plan.warehouses], solution.unused),
    ):
        parts = [join([name, plan.units.quantity(n)]) for name, n in zip(names, amounts, strict=True) if n]
        if parts:
            lines.append(join([heading, join(parts, "; ")], ": "))
    lines += filter(None, (*rounding_sentences(solution), estimates_sentence([solution])))
    lines += [join([point.message, point.decision]) for point in plan.points if point.decision]
    if savings := find_savings(solution):
        lines += savings_sentences(solution, savings)
    yield from (line.say(language) for line in lines)


def _method(solution: Solution) -> Text:
    """Of months planned together only the sum improves, so one month's starting cost would mislead."""
    start = Text("Start ({start})", "Solusi awal ({start})", start=solution.start.label)
    if solution.initial_cost is not None and not solution.together:
        start = join([start, solution.plan.units.money(solution.initial_cost)], ": ")
    return Text(
        "{start}. Stepping Stone moves: {moves}.",
        "{start}. Iterasi Stepping Stone: {moves}.",
        start=start,
        moves=solution.iterations,
    )


def _steps(steps: Steps, words: Wording) -> Iterator[str]:
    language = words.options.language
    yield ""
    if steps.note:
        yield steps.note.say(language)
    for place, frame in enumerate(steps):
        yield join([frame.title, frame.sentence], ": ").say(language)
        if frame.stage is Stage.PENALTIES and frame.layout.shape[1] <= _WIDEST_TABLEAU:
            yield from _table(_penalties(frame, words), language)
        if frame.loop:
            corners = zip(frame.loop.signs, frame.loop.corners, strict=True)
            path = [
                join(["(+)" if sign > 0 else "(-)", frame.layout.route_name(cell)]) for sign, cell in corners
            ]
            yield "    " + join(path, ", ").say(language)
            yield "    " + frame.loop.formula.say(language)
        if frame.loop or place == steps.first_move - 1:
            cost = steps.cost_after(place - steps.first_move + 1)
            if cost is not None:
                plan = frame.layout.plan
                yield "    " + join([total_label(plan), plan.units.money(cost)], ": ").say(language)


def _penalties(frame: Frame, words: Wording) -> Table:
    def figure(value: Decimal | None) -> Entry:
        return "" if value is None else Number(value)

    layout, word = frame.layout, words("Penalty", "Penalti")
    rows, columns = map(range, layout.shape)
    lines = []
    for row in rows:
        marks = (frame.marks((row, column)) for column in columns)
        figures = [*(mark.mu if mark else None for mark in marks), frame.penalty(row)]
        lines.append(Row([words.say(layout.row_name(row)), *map(figure, figures)]))
    lines.append(Row([word, *(figure(frame.penalty(len(rows) + column)) for column in columns), ""]))
    headings = (*(words.say(layout.column_name(column)) for column in columns), word)
    return Table("", [Column("μ", Holds.TEXT), *map(Column, headings)], lines)


def _table(table: Table, language: Language) -> Iterator[str]:
    """With no serial numbers or subtotals, so that each line stands on its own."""
    rows = [row for row in table.rows if row.kind is not Kind.SUBTOTAL]
    point = "," if language == "id" else "."
    columns: list[list[str]] = []
    for place, (heading, holds) in enumerate(table.columns):
        if holds is Holds.SERIAL:
            continue
        texts = [
            shown(row.entries[place if columns or row.kind is Kind.LINE else 0], language) for row in rows
        ]
        if holds is Holds.NUMBERS:
            fractions = [len(text) - len(text.partition(point)[0]) for text in texts]
            most = max(fractions, default=0)
            texts = [text + " " * (most - fraction) for text, fraction in zip(texts, fractions, strict=True)]
        width = max(map(len, [heading, *texts]))
        align = str.rjust if holds is Holds.NUMBERS else str.ljust
        columns.append([align(text, width) for text in (heading, *texts)])
    yield from ("  ".join(line).rstrip() for line in zip(*columns, strict=True))
    if table.note:
        yield table.note
