"""A result beside the actual, beside a pinned result, and from each start."""

from collections.abc import Sequence
from decimal import Decimal

from core.analysis.choices import StartResult
from core.analysis.comparison import against_pinned
from core.analysis.labels import cost_word, shipped_label, total_label
from core.analysis.savings import Savings, actual_label, cost_per_unit, savings_sentences
from core.analysis.tables.base import (
    DIFFERENCE,
    LEFT,
    ROUTE,
    SHORTFALL,
    Column,
    Row,
    Table,
    amount_column,
    compared,
    money,
    money_column,
    name_column,
    route_names,
    side_by_side,
)
from core.exact import ZERO, difference, percent
from core.plan import Plan
from core.solution import Solution
from core.tariffs import Cell
from core.text import Text

STARTS = Text("Starts compared", "Banding solusi awal")


def savings_title(plan: Plan) -> Text:
    if plan.actual_from_solver:
        return Text("Against Solver", "Banding Solver")
    return Text("Against the actual", "Banding realisasi")


def savings_tables(solution: Solution, savings: Savings) -> tuple[Table, Table]:
    """The totals, then the routes that change."""
    plan = solution.plan
    sides = actual_label(plan), Text("This plan", "Rencana ini")
    figures = _totals(
        plan, (savings.baseline_cost, savings.baseline_shipped), (solution.total_cost, solution.total_shipped)
    )
    totals = side_by_side(savings_title(plan), savings_sentences(solution, savings), sides, figures)
    rows = [(*route_names(plan, cell), old, new, difference(new, old)) for cell, old, new in savings.changes]
    return totals, _route_changes(plan, sides, rows, [change.cell for change in savings.changes])


def what_if_tables(pinned: Solution, current: Solution) -> tuple[Table, ...]:
    """Routes are matched by name, since rows and columns may have come and gone."""
    plan, title = current.plan, Text("What if", "Bagaimana jika")
    if (pinned.plan.units, pinned.plan.maximize, pinned.plan.commodity) != (
        plan.units,
        plan.maximize,
        plan.commodity,
    ):
        unlike = Text(
            "The pinned result ({name}) is of another commodity, unit or aim, so the two cannot be compared.",
            "Hasil tersemat ({name}) berbeda komoditas, satuan, atau sasarannya, jadi keduanya tidak dapat "
            "dibandingkan.",
            name=pinned.plan.title,
        )
        return (Table(title, [unlike]),)
    sides = Text("Pinned", "Disematkan"), Text("Now", "Sekarang")
    figures = _totals(plan, *((s.total_cost, s.total_shipped) for s in (pinned, current)))
    figures.append(compared(amount_column(plan, SHORTFALL).heading, pinned.total_unmet, current.total_unmet))
    figures.append(compared(amount_column(plan, LEFT).heading, pinned.total_unused, current.total_unused))
    figures.append((Text("Outcome", "Hasil"), pinned.verdict, current.verdict, None))
    notes = [found.sentence] if (found := against_pinned(current, pinned)) else []
    if pinned.plan.name != plan.name:
        notes.append(
            Text(
                "The pinned result is that of {name}.",
                "Hasil tersemat berasal dari {name}.",
                name=pinned.plan.name,
            )
        )
    old, new = (
        {route_names(s.plan, c): amount for c, amount in s.quantities.items()} for s in (pinned, current)
    )
    rows = [
        (*route, *compared(None, old.get(route, ZERO), new.get(route, ZERO))[1:])
        for route in {**new, **old}
        if old.get(route) != new.get(route)
    ]
    return side_by_side(title, notes, sides, figures), _route_changes(plan, sides, rows, ())


def starts_table(solution: Solution, results: Sequence[StartResult]) -> Table:
    plan, best = solution.plan, solution.total_cost or ZERO

    def row(result: StartResult) -> Row:
        cost = result.initial_cost
        gap = None if cost is None else percent(difference(cost, best).copy_abs(), best.copy_abs())
        return result.start.label, money(plan.units, cost), gap, Decimal(result.moves)

    note = Text(
        "Every start reaches the same optimum, {total}.",
        "Semua solusi awal mencapai hasil optimal yang sama, {total}.",
        total=plan.units.money(best),
    )
    columns = (
        name_column(Text("Starting method", "Solusi awal")),
        money_column(plan, Text("Starting total", "Total awal")),
        Column(Text("From the optimum (%)", "Selisih dari optimal (%)")),
        Column(Text("Moves needed", "Jumlah iterasi")),
    )
    return Table(STARTS, (note,), columns, [row(result) for result in results])


def _totals(
    plan: Plan, before: tuple[Decimal | None, Decimal], after: tuple[Decimal | None, Decimal]
) -> list[Row]:
    """Each side is a cost and the amount shipped."""
    per_unit = Text("{cost} per {unit}", "{cost} per {unit}", cost=cost_word(plan), unit=plan.units.one)
    rates = (
        None if cost is None else money(plan.units, cost_per_unit(cost, shipped))
        for cost, shipped in (before, after)
    )
    return [
        compared(
            money_column(plan, total_label(plan)).heading,
            money(plan.units, before[0]),
            money(plan.units, after[0]),
        ),
        compared(amount_column(plan, shipped_label(plan)).heading, before[1], after[1]),
        compared(money_column(plan, per_unit).heading, *rates),
    ]


def _route_changes(plan: Plan, sides: tuple[Text, Text], rows: Sequence[Row], cells: Sequence[Cell]) -> Table:
    return Table(
        Text("Routes that change", "Rute yang berubah"),
        () if rows else (Text("Every route carries the same.", "Muatan setiap rute sama."),),
        (
            *ROUTE,
            *(amount_column(plan, side) for side in sides),
            amount_column(plan, DIFFERENCE, signed=True),
        ),
        rows,
        cells=cells,
    )
