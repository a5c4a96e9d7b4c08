"""A report's blocks as worksheet rows of known height, so that page breaks can be placed by hand.

A spreadsheet program repeats only one header for a whole sheet, and a report has several tables.
"""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache, partial
from math import ceil
from typing import NamedTuple

from core.exact import places_of
from core.frozen import frozen
from core.report import blocks
from core.report.blocks import Block, Entry, Holds, Kind, Number, Table, shown
from core.report.flow import Strip, stays_with_next_row
from core.report.wording import with_unit
from core.text import Language, Text
from core.workbook import sheet_writer
from core.workbook.sheet_writer import Style

LINE = 15.0
CHART_ROWS = 20
LOGO_HEIGHT = 45.0

_TALLEST_ROW = 409.0
_LEAST_COLUMNS = 5
_WIDEST_COLUMN = 60
_LEAST_WIDTH = 13
_BOLD = 1.06

_TEXT = Style(wrap=True)
_CENTRED = Style(align="center", wrap=True)
_LABEL = replace(_TEXT, colour=sheet_writer.NOTE.colour)
_TABLE_TITLE = replace(sheet_writer.TITLE, size=11, wrap=True)
_KINDS = {
    Kind.LINE: sheet_writer.BODY,
    Kind.SUBTOTAL: replace(sheet_writer.TOTAL, fill="F5F9F7"),
    Kind.TOTAL: sheet_writer.TOTAL,
}
_WORD_STYLES = {kind: replace(style, wrap=True) for kind, style in _KINDS.items()}
_FIGURE_STYLES = {kind: replace(style, align="right") for kind, style in _KINDS.items()}


class Span(NamedTuple):
    entry: Entry
    style: Style
    columns: int = 1
    decimals: int = 0
    """The most that its column shows, so that the points line up."""


class SheetRow(NamedTuple):
    spans: Sequence[Span]
    height: float = LINE
    source: Block | None = None
    """The table that it is a line of, or the chart or letterhead that is anchored to it."""


@frozen
class Rows:
    rows: Sequence[SheetRow]

    @property
    def height(self) -> float:
        return sum(row.height for row in self.rows)


def _printed_columns(table: Table) -> list[int]:
    """A worksheet numbers its rows itself."""
    return [place for place, column in enumerate(table.columns) if column.holds is not Holds.SERIAL]


def _tables_in(block: Block) -> Sequence[Table]:
    if isinstance(block, blocks.Pair):
        return block.left, block.right
    return [block] if isinstance(block, Table) else []


def column_widths(contents: Sequence[Block], language: Language, least: Sequence[int] = ()) -> list[int]:
    """In digits, and enough for a name to keep to one line. The tables of a sheet share its columns."""
    widths = list(least or [24, 22, *[_LEAST_WIDTH] * (_LEAST_COLUMNS - 2)])
    for block in contents:
        if isinstance(block, blocks.Figures):
            widths[1] = max(widths[1], *(len(shown(number, language)) + 5 for _, number in block.items))
        for table in _tables_in(block):
            for place, column in enumerate(_printed_columns(table)):
                widths += [_LEAST_WIDTH] * (place + 1 - len(widths))
                widths[place] = max(widths[place], _width_needed(table, column))
    return widths


def _width_needed(table: Table, column: int) -> int:
    entries = [row.entries[column] for row in table.rows if row.kind is Kind.LINE or column >= table.keys]
    names = max((_letters(entry) for entry in entries if entry and isinstance(entry, str)), default=0)
    largest = max((abs(int(entry.value)) for entry in entries if not isinstance(entry, str)), default=0)
    figures = len(f"{largest:+,}") + _decimals(entries) + 3
    word = max(map(len, table.columns[column].heading.split()), default=0) + 3
    return min(max(ceil(names * _BOLD) + 2, figures, word), _WIDEST_COLUMN)


def decimals_of(number: Number) -> int:
    if number.places is not None:
        return number.places
    return places_of(Decimal(number.value)) if int(number.value) != number.value else 0


def _decimals(entries: Sequence[Entry]) -> int:
    return max((decimals_of(entry) for entry in entries if not isinstance(entry, str)), default=0)


class RowMaker:
    def __init__(self, widths: Sequence[int], language: Language) -> None:
        self._widths, self._language = widths, language

    def strips(self, block: Block) -> Iterator[Strip[Rows]]:
        match block:
            case blocks.Letterhead():
                yield Strip(Rows(self._letterhead(block)), keep=True)
            case blocks.Title(text, details):
                title = self._across(text, replace(sheet_writer.TITLE, align="center", wrap=True))
                yield Strip(
                    Rows([title, *(self._across(line, _CENTRED) for line in details)]), LINE, keep=True
                )
            case blocks.Paragraph(text, urgent):
                yield Strip(Rows([self._across(text, replace(_TEXT, bold=urgent))]), LINE)
            case blocks.Figures(items):
                figure = Style(bold=True, align="left")
                rows = [
                    self._row([Span(with_unit(label, number.suffix.strip()), _LABEL), Span(number, figure)])
                    for label, number in items
                ]
                yield Strip(Rows(rows), LINE, keep=True)
            case blocks.Facts(items):
                for label, sentences in items:
                    for place, sentence in enumerate(sentences):
                        spans = [
                            Span("" if place else label, _LABEL),
                            Span(sentence, _TEXT, len(self._widths) - 1),
                        ]
                        yield Strip(Rows([self._row(spans)]))
            case blocks.Signatures():
                yield Strip(Rows(self._signatures(block)), LINE)
            case blocks.ChartOf(blocks.ChartKind.RECAP):
                yield Strip(Rows([SheetRow([], LINE, block), *[SheetRow([])] * (CHART_ROWS - 1)]), LINE)
            case _:
                for table in _tables_in(block):
                    yield from self._table(table)

    def _letterhead(self, block: blocks.Letterhead) -> list[SheetRow]:
        """With a logo in the first column, the words start in the second."""
        office = block.office
        style = _TEXT if office.logo else _CENTRED
        beside = [Span("", style)] if office.logo else []
        lines = [(office.name, replace(style, bold=True, size=14))]
        lines += [(line, style) for line in office.address.splitlines()]
        rows = [self._row([*beside, Span(*line, len(self._widths) - len(beside))]) for line in lines]
        if office.logo:
            missing = max(0, LOGO_HEIGHT - Rows(rows).height)
            rows[0] = SheetRow(rows[0].spans, rows[0].height + missing, block)
        return rows

    def _table(self, table: Table) -> Iterator[Strip[Rows]]:
        columns = _printed_columns(table)
        header = self._row([Span(table.columns[column].heading, sheet_writer.HEADING) for column in columns])
        continued = Text("{title}, continued", "{title}, lanjutan", title=table.title).say(self._language)
        again = [self._across(continued, _TABLE_TITLE), header]
        introduction = [self._across(table.introduction, _LABEL)] if table.introduction else []
        yield Strip(Rows([self._across(table.title, _TABLE_TITLE), *introduction, header]), LINE, keep=True)
        styles = [
            _FIGURE_STYLES if table.columns[c].holds is Holds.NUMBERS else _WORD_STYLES for c in columns
        ]
        decimals = [_decimals([row.entries[column] for row in table.rows]) for column in columns]
        empties = {
            kind: [Span("", style[kind], 1, most) for style, most in zip(styles, decimals, strict=True)]
            for kind in _KINDS
        }
        for number, (entries, kind, stands_out) in enumerate(table.rows):
            spans = [
                empty if entries[column] == "" else Span(entries[column], empty.style, 1, empty.decimals)
                for column, empty in zip(columns, empties[kind], strict=True)
            ]
            if kind is not Kind.LINE:
                keys = sum(column < table.keys for column in columns)
                spans[:keys] = [Span(entries[0], _WORD_STYLES[kind], keys)]
            elif stands_out:
                spans = [span._replace(style=replace(span.style, bold=True)) for span in spans]
            row = self._row(spans, table if kind is Kind.LINE else None)
            yield Strip(
                Rows([row]), keep=stays_with_next_row(table, number), at_top=partial(Rows, [*again, row])
            )
        if table.note:
            yield Strip(Rows([self._across(table.note, replace(sheet_writer.NOTE, wrap=True))]))

    def _signatures(self, block: blocks.Signatures) -> list[SheetRow]:
        count = len(self._widths)
        shares = [2, count - 2] if len(block.signers) == 2 else [1, 2, count - 3]

        def row(texts: Sequence[str], style: Style = _CENTRED) -> SheetRow:
            return self._row([Span(text, style, share) for text, share in zip(texts, shares, strict=True)])

        signers = block.signers
        return [
            row([""] * (len(signers) - 1) + [block.place_and_date]),
            row([signer.salutation for signer in signers]),
            row([signer.title for signer in signers]),
            SheetRow([], 3 * LINE),
            row([signer.name or f"({'.' * 32})" for signer in signers], replace(_CENTRED, bold=True)),
            row([signer.number for signer in signers]),
        ]

    def _across(self, text: str, style: Style) -> SheetRow:
        return self._row([Span(text, style, len(self._widths))])

    def _row(self, spans: Sequence[Span], source: Block | None = None) -> SheetRow:
        height, column = LINE, 0
        for entry, style, columns, _ in spans:
            if style.wrap and entry and isinstance(entry, str):
                width = sum(self._widths[column : column + columns])
                lines = _lines_taken(
                    entry, (width - 1) * _TEXT.size / style.size / (_BOLD if style.bold else 1)
                )
                height = max(height, ceil(lines * LINE * style.size / _TEXT.size))
            column += columns
        return SheetRow(spans, min(height, _TALLEST_ROW), source)


@lru_cache(maxsize=4096)
def _letters(text: str) -> float:
    """Its width in digits: a generous guess, since each program wraps in its own way."""
    return len(text) + 0.35 * sum(letter.isupper() + 3 * (letter > "\u2e7f") for letter in text)


def _lines_taken(text: str, width: float) -> int:
    """Never too few, for a row that is too low hides text."""
    if _letters(text) <= width and text.isprintable():
        return 1
    letters = max(1, int(width * len(text) / _letters(text)))
    return sum(len(textwrap.wrap(line, letters)) or 1 for line in text.splitlines()) or 1
