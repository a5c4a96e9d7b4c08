"""The analysis, as it is worded for the window, fitted to a report."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from core.analysis import tables
from core.report.blocks import Block, Column, Entry, Holds, Kind, Number, Paragraph, Row, Table
from core.report.options import Part
from core.report.wording import Wording
from core.text import Text


def analysis_report(found: Iterable[tables.Table], words: Wording) -> Iterator[Block]:
    yield from words.opening(words.say(Part.ANALYSIS.label), letterhead=False)
    for table in found:
        yield as_block(table, words)


def as_block(table: tables.Table, words: Wording, note: str = "") -> Block:
    introduction = " ".join(map(words.say, table.notes))
    if not table.rows:
        return Paragraph(words.titled(introduction))

    def entries(line: tables.Row) -> list[Entry]:
        return [
            _entry(entry, column.signed, words) for entry, column in zip(line, table.columns, strict=True)
        ]

    rows = [Row(entries(line)) for line in table.rows]
    if table.footer:
        rows.append(Row(["Total", *entries(table.footer)[1:]], Kind.TOTAL))
    columns = [
        Column(words.say(column.heading), Holds.NUMBERS if column.numeric else Holds.TEXT)
        for column in table.columns
    ]
    keys = next((place for place, column in enumerate(table.columns) if column.numeric), 1)
    return Table(words.titled(words.say(table.title)), columns, rows, keys, note, introduction)


def _entry(entry: tables.Entry, signed: bool, words: Wording) -> Entry:
    if isinstance(entry, tables.Shown):
        return Number(entry.near, entry.places, entry.mark, signed=signed, exact=Decimal(entry))
    if isinstance(entry, Decimal):
        return Number(entry, signed=signed)
    return words.say(entry) if isinstance(entry, Text) else entry or ""
