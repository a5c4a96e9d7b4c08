"""The rules, the savings and the sensitivity, as the analysis words them, fitted to a report."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from core.analysis import tables
from core.analysis.rules import rule_sentences
from core.analysis.savings import find_savings, savings_sentences, unpriced_warning
from core.analysis.sensitivity import Sensitivity
from core.job import UNWATCHED, Job
from core.report.blocks import Block, Column, Entry, Holds, Kind, Number, Paragraph, Row, Table
from core.report.options import Part
from core.report.wording import Wording
from core.solution import Solution
from core.text import Text, common_places

_MOST_RULES_OF_A_KIND = 200


def rule_and_saving_facts(solution: Solution, words: Wording, job: Job) -> list[tuple[str, Sequence[str]]]:
    rules = [words.say(rule) for rule in rule_sentences(solution.plan, _MOST_RULES_OF_A_KIND)]
    none = words("None besides stock and demand.", "Tidak ada selain persediaan dan permintaan.")
    facts: list[tuple[str, Sequence[str]]] = [(words("Rules", "Aturan"), rules or [none])]
    savings, warning = find_savings(solution, job), unpriced_warning(solution.plan)
    if sentences := savings_sentences(solution, savings) if savings else [warning] if warning else []:
        facts.append((words("Actual", "Realisasi"), [" ".join(map(words.say, sentences))]))
    return facts


def analysis_report(
    solution: Solution, words: Wording, job: Job = UNWATCHED, most_routes: int = tables.MOST_ROUTES_RANGED
) -> Iterator[Block]:
    yield from words.opening(words.say(Part.ANALYSIS.label), letterhead=False)
    if savings := find_savings(solution, job):
        for table in tables.savings_tables(solution, savings):
            yield from as_blocks(table, words)
    if (pinned := words.options.pinned) and pinned.plan.name == solution.plan.name:
        for table in tables.what_if_tables(pinned, solution):
            yield from as_blocks(table, words)
    rows, columns = solution.plan.shape
    if rows * columns > most_routes:
        yield Paragraph(
            words(
                "Tariff ranges and the effect of one more {unit} would be too long to list here. "
                "Salur shows them under Analysis.",
                "Rentang tarif dan pengaruh tambahan satu {unit} terlalu panjang untuk dimuat di sini. "
                "Lihat bagian Analisis di Salur.",
                unit=solution.plan.units.one,
            )
        )
        return
    sensitivity = Sensitivity(solution, job)
    for table_of in (tables.one_more_table, tables.ranges_table, tables.equal_plans_table):
        job.check()
        yield from as_blocks(table_of(sensitivity), words)


def as_blocks(table: tables.Table, words: Wording, note: str = "") -> Iterator[Block]:
    """Nothing is rounded, so every total is the sum of its printed lines."""
    introduction = " ".join(map(words.say, table.notes))
    if not table.rows:
        yield Paragraph(introduction)
        return
    headings = [words.say(column.heading) for column in table.columns]
    lines = [*table.rows, *([table.footer] if table.footer else [])]
    # With no heading over the labels, each row is another kind of figure and has its own decimals.
    by_row = not headings[0]
    column_places = [
        _places(heading, figures, words) for heading, *figures in zip(headings, *lines, strict=True)
    ]
    rows = []
    for line in lines:
        label = line[0]
        row_places = _places(words.say(label), line, words) if by_row and isinstance(label, Text) else None
        entries = [
            _entry(entry, places if row_places is None else row_places, column.signed, words)
            for entry, places, column in zip(line, column_places, table.columns, strict=True)
        ]
        rows.append(Row(["Total", *entries[1:]], Kind.TOTAL) if line is table.footer else Row(entries))
    columns = [
        Column(heading, Holds.NUMBERS if column.numeric else Holds.TEXT)
        for heading, column in zip(headings, table.columns, strict=True)
    ]
    keys = sum(not column.numeric for column in table.columns)
    yield Table(words.say(table.title), columns, rows, keys, note, introduction)


def _places(heading: str, entries: Sequence[tables.Entry], words: Wording) -> int:
    places = common_places(entry for entry in entries if isinstance(entry, Decimal))
    is_money = heading.endswith(f"({words.plan.units.currency})")
    return 2 if is_money and places == 1 else places


def _entry(entry: tables.Entry, places: int, signed: bool, words: Wording) -> Entry:
    if isinstance(entry, Decimal):
        return Number(entry, places, signed=signed)
    return words.say(entry) if isinstance(entry, Text) else entry or ""
