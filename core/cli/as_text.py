"""Solutions for a person at a terminal."""

from collections.abc import Iterator
from decimal import Decimal

from core.analysis.savings import find_savings, savings_sentences
from core.analysis.tables import Column, Entry, Table, shipments_table, total_label
from core.solution import Solution
from core.steps import Frame, Stage, Steps
from core.text import Language, Text, join

_WIDEST_TABLEAU = 12


def solution_as_text(solution: Solution, language: Language, *, steps: bool) -> Iterator[str]:
    plan = solution.plan
    yield join([plan.name, solution.status.label], ": ").say(language)
    if solution.reason:
        yield solution.reason.say(language)
    if solution.total_cost is None or solution.initial_cost is None:
        return
    if steps:
        yield from _steps(Steps(solution), language)
    yield ""
    yield from _table(shipments_table(solution), language)
    yield ""
    lines = [
        Text(
            "Start ({start}): {cost}. Stepping Stone moves: {moves}.",
            "Solusi awal ({start}): {cost}. Iterasi Stepping Stone: {moves}.",
            start=solution.start.label,
            cost=plan.units.money(solution.initial_cost),
            moves=solution.iterations,
        ),
        join([total_label(plan), plan.units.money(solution.total_cost)], ": "),
    ]
    for heading, names, amounts in (
        (Text("Shortfall", "Kekurangan"), [d.name for d in plan.destinations], solution.unmet),
        (Text("Stock left", "Sisa stok"), [w.name for w in plan.warehouses], solution.unused),
    ):
        parts = [join([name, plan.units.quantity(n)]) for name, n in zip(names, amounts, strict=True) if n]
        if parts:
            lines.append(join([heading, join(parts, "; ")], ": "))
    if savings := find_savings(solution):
        lines += savings_sentences(solution, savings)
    yield from (line.say(language) for line in lines)


def _steps(steps: Steps, language: Language) -> Iterator[str]:
    yield ""
    if steps.note:
        yield steps.note.say(language)
    for place, frame in enumerate(steps):
        yield join([frame.title, frame.sentence], ": ").say(language)
        if frame.stage is Stage.PENALTIES and frame.layout.shape[1] <= _WIDEST_TABLEAU:
            yield from _table(_penalties(frame), language)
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


def _penalties(frame: Frame) -> Table:
    layout, word = frame.layout, Text("Penalty", "Penalti")
    rows, columns = map(range, layout.shape)
    return Table(
        frame.title,
        (),
        [
            Column(Text.of("μ"), numeric=False),
            *(Column(layout.column_name(c)) for c in columns),
            Column(word),
        ],
        [
            (layout.row_name(r), *((m := frame.marks((r, c))) and m.mu for c in columns), frame.penalty(r))
            for r in rows
        ],
        (word, *(frame.penalty(len(rows) + c) for c in columns), None),
    )


def _table(table: Table, language: Language) -> Iterator[str]:
    def written(entry: Entry | Decimal) -> str:
        return "" if entry is None else Text.of(entry).say(language)

    rows = [[column.heading for column in table.columns], *table.rows, table.footer or ()]
    cells = [[written(entry) for entry in row] for row in rows if row]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        yield "  ".join(
            text.rjust(width) if column.numeric else text.ljust(width)
            for text, width, column in zip(row, widths, table.columns, strict=True)
        ).rstrip()
