"""Tables as strips: names wrap, headers repeat, and columns that do not fit go on in bands."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate
from typing import NamedTuple

from core.report.blocks import Holds, Kind, Number, Pair, Row, Table, shown
from core.report.flow import Strip, stays_with_next_row
from core.text import Text
from gui.charts.canvas import Align, Canvas, Font, Picture, gap, stacked
from gui.printing.columns import Band, Need, bands_for
from gui.printing.style import (
    ACCENT,
    BLOCK_GAP,
    HEADING,
    INK,
    PALE_TINT,
    RULE,
    SMALL,
    SOFT_INK,
    TABLE,
    TINT,
    Space,
)

_SIDE_PADDING = 3.5
_PADDING = 1.7
_ABOVE_A_HEADING = 3.0
_ROOMY_PADDING = 3.0
_ROOM_FOR_A_PEN = 6.0
_HANDWRITING_WIDTH = 46.0
_LEAST_TEXT_WIDTH = 84.0
_WIDEST_UNBROKEN_WORD = 110.0
_MOST_ROWS_BESIDE_THEIR_GROUP = 30
_PAIR_GAP = 12.0
_ROWS_PER_CHECK = 64
_WORDY = (Holds.TEXT, Holds.GROUP)


class _Entry(NamedTuple):
    x: float
    align: Align
    lines: Sequence[str]


def table_strips(table: Table, space: Space) -> Iterator[Strip[Picture]]:
    measured = _Measured(table, space)
    if any(column.holds is Holds.GROUP for column in table.columns) and (
        len(table.rows) > _MOST_ROWS_BESIDE_THEIR_GROUP
        or sum(need.best for need in measured.needs) > space.width
    ):
        measured = _Measured(_under_headings(table), space)
    return measured.strips(space)


def _under_headings(table: Table) -> Table:
    """Each group's name on a row of its own, which keeps the other rows to one line."""
    place = [column.holds for column in table.columns].index(Holds.GROUP)
    rows: list[Row] = []
    for row in table.rows:
        entries = [*row.entries[:place], *row.entries[place + 1 :]]
        if row.kind is Kind.LINE and not (rows and rows[-1].kind is Kind.LINE):
            rows.append(Row([row.entries[place], *[""] * (len(entries) - 1)], Kind.HEADING))
        rows.append(row._replace(entries=entries))
    columns = [*table.columns[:place], *table.columns[place + 1 :]]
    return replace(table, columns=columns, rows=rows, keys=table.keys - 1)


def pair_strips(pair: Pair, space: Space) -> Iterator[Strip[Picture]]:
    tables = [_Measured(table, space) for table in (pair.left, pair.right)]
    widths = [sum(need.best for need in table.needs) for table in tables]
    room = space.width - _PAIR_GAP
    rows = max(len(pair.left.rows), len(pair.right.rows))
    if sum(widths) <= room and rows * (TABLE.leading + 2 * _PADDING) < space.height / 2:
        left_width = widths[0] + (room - sum(widths)) / 2
        left = stacked([strip.content for strip in tables[0].strips(replace(space, width=left_width))])
        right = stacked(
            [strip.content for strip in tables[1].strips(replace(space, width=room - left_width))]
        )

        def draw(canvas: Canvas) -> None:
            left.draw(canvas)
            with canvas.moved(left_width + _PAIR_GAP, 0):
                right.draw(canvas)

        yield Strip(Picture(max(left.height, right.height), draw), BLOCK_GAP)
    else:
        for table in tables:
            yield from table.strips(space)


def heading(title: str, space: Space) -> Picture:
    """Its first lines only, if a name makes it very long: a heading is repeated on every page."""
    if not title:
        return gap(0)
    lines = space.ruler.shorten(title, HEADING, space.width, most_lines=4)
    return Picture(
        len(lines) * HEADING.leading + 3, lambda canvas: canvas.lines(0, 0, lines, HEADING, ACCENT)
    )


class _Measured:
    """A table's texts and what each column needs, in the largest type that avoids bands."""

    def __init__(self, table: Table, space: Space) -> None:
        self.table = table
        self.texts = []
        for number, row in enumerate(table.rows):
            if number % _ROWS_PER_CHECK == 0:
                space.job.check()
            self.texts.append([shown(entry, space.language) for entry in row.entries])
        self._point = "," if space.language == "id" else "."
        for font in (TABLE, SMALL):
            self.font = font
            self._fractions = [
                max((self._fraction(row, column, space) for row in range(len(table.rows))), default=0)
                for column in range(len(table.columns))
            ]
            for crowded in (False, True):
                self.needs = [self._need(column, space, crowded) for column in range(len(table.columns))]
                if sum(need.best for need in self.needs) <= space.width:
                    return
            if sum(need.least for need in self.needs) <= space.width:
                break

    def inset(self, row: int, column: int, space: Space) -> float:
        """How far from the right a figure ends. Figures line up on the point, and are never padded."""
        is_figure = isinstance(self.table.rows[row].entries[column], Number)
        return self._fractions[column] - self._fraction(row, column, space) if is_figure else 0

    def _fraction(self, row: int, column: int, space: Space) -> float:
        if not isinstance(self.table.rows[row].entries[column], Number):
            return 0
        _, point, decimals = self.texts[row][column].partition(self._point)
        return space.ruler.width(point + "0" * len(decimals), self.font)

    def _need(self, column: int, space: Space, crowded: bool) -> Need:
        space.job.check()
        ruler, font, (title, holds) = space.ruler, self.font, self.table.columns[column]
        widest = max(
            (
                ruler.width(texts[column], font.strong if row.is_bold else font)
                + self.inset(number, column, space)
                for number, (row, texts) in enumerate(zip(self.table.rows, self.texts, strict=True))
                if texts[column] and (row.kind is Kind.LINE or column >= self.table.keys)
            ),
            default=0,
        )
        whole_title = ruler.width(title, font.strong)
        least = widest
        if holds in _WORDY:
            least = min(widest, _LEAST_TEXT_WIDTH)
        elif holds is Holds.HANDWRITING:
            least = _HANDWRITING_WIDTH
        title_word = min(ruler.widest_word(title, font.strong), _WIDEST_UNBROKEN_WORD)
        least = max(least, title_word, min(whole_title / 4, _WIDEST_UNBROKEN_WORD))
        stretch = 0.01 if holds is Holds.SERIAL else 2 if holds in _WORDY else 1
        # Headings wrap before names do, and a pen wants more than the least.
        best = max(least * (1.3 if holds is Holds.HANDWRITING else 1), widest, 0 if crowded else whole_title)
        return Need(least + 2 * _SIDE_PADDING, best + 2 * _SIDE_PADDING, stretch)

    def strips(self, space: Space) -> Iterator[Strip[Picture]]:
        bands = bands_for(self.needs, self.table.keys, space.width)
        for number, band in enumerate(bands, start=1):
            title = self.table.title
            if len(bands) > 1:
                part = Text("{title}, part {n} of {all}", "{title}, bagian {n} dari {all}",
                            title=title, n=number, all=len(bands))  # fmt: skip
                title = part.say(space.language)
            yield from _BandLayout(self, band, space).strips(title, is_last=number == len(bands))


class _BandLayout:
    def __init__(self, measured: _Measured, band: Band, space: Space) -> None:
        self._table, self._texts, self._font = measured.table, measured.texts, measured.font
        self._measured, self._band, self._space = measured, band, space
        self._edges = [0.0, *accumulate(band.widths)]
        self._holds = [self._table.columns[column].holds for column in band.columns]
        self._padding = _PADDING
        if self._table.roomy:
            self._padding = _ROOM_FOR_A_PEN if Holds.HANDWRITING in self._holds else _ROOMY_PADDING
        self._most_lines = int(space.height / 3 / self._font.leading)

    def strips(self, title: str, *, is_last: bool) -> Iterator[Strip[Picture]]:
        space, rows = self._space, self._table.rows
        titles = [self._table.columns[column].heading for column in self._band.columns]
        header = self._pictures(self._entries(titles, self._font.strong), self._font.strong, None)
        again = stacked([heading(space.continued(title) if title else "", space), header[0]])
        yield Strip(heading(title, space), BLOCK_GAP, keep=True)
        if self._table.introduction:
            yield Strip(stacked([space.words(self._table.introduction, TABLE, SOFT_INK), gap(4)]), keep=True)
        yield from (Strip(piece, keep=True) for piece in header)
        note = self._table.note
        has_note = is_last and bool(note)
        group = None
        for number in range(len(rows)):
            if number % _ROWS_PER_CHECK == 0:
                space.job.check()
            keep = stays_with_next_row(self._table, number) and (has_note or number < len(rows) - 1)
            group = number if rows[number].kind is Kind.HEADING else group
            for piece, picture in enumerate(self._row(number, repeats_group=False)):
                at_top = partial(self._under, again, number, piece, picture, group)
                yield Strip(picture, keep=keep, at_top=at_top)
        if has_note:
            yield Strip(space.words(note, SMALL, SOFT_INK), above=3)

    def _under(
        self, header: Picture, number: int, piece: int, picture: Picture, group: int | None
    ) -> Picture:
        """At the top of a page, a row names its group again."""
        if group is not None and group != number and self._table.rows[number].kind is Kind.LINE:
            name = [self._space.continued(self._texts[group][0])]
            entries = self._entries(name, self._font.strong, self._table.keys)
            if len(again := self._pictures(entries, self._font.strong, Kind.HEADING)) == 1:
                return stacked([header, *again, picture])
        if (
            not piece
            and Holds.GROUP in self._holds
            and len(named := self._row(number, repeats_group=True)) == 1
        ):
            picture = named[0]
        return stacked([header, picture])

    def _row(self, number: int, *, repeats_group: bool) -> list[Picture]:
        kind = self._table.rows[number].kind
        font = self._font.strong if self._table.rows[number].is_bold else self._font
        texts = [self._texts[number][column] for column in self._band.columns]
        if kind is not Kind.LINE:
            return self._pictures(self._entries(texts, font, self._table.keys, number), font, kind)
        if number and not repeats_group and self._table.rows[number - 1].kind is Kind.LINE:
            for place, holds in enumerate(self._holds):
                if (
                    holds is Holds.GROUP
                    and texts[place] == self._texts[number - 1][self._band.columns[place]]
                ):
                    texts[place] = ""
        return self._pictures(self._entries(texts, font, 0, number), font, kind)

    def _entries(
        self, texts: Sequence[str], font: Font, label_span: int = 0, row: int | None = None
    ) -> list[_Entry]:
        entries = []
        for place, text in enumerate(texts):
            if not text:
                continue
            is_label = place < label_span
            # A label lines up with the names, not with the serial numbers.
            first = int(self._holds[0] is Holds.SERIAL and label_span > 1) if is_label else place
            left = self._edges[first] + _SIDE_PADDING
            right = self._edges[label_span if is_label else place + 1] - _SIDE_PADDING
            lines = self._space.ruler.wrap(text, font, right - left)
            if is_label or self._holds[place] not in (Holds.NUMBERS, Holds.SERIAL):
                entries.append(_Entry(left, Align.LEFT, lines))
            else:
                if row is not None and len(lines) == 1:
                    right -= self._measured.inset(row, self._band.columns[place], self._space)
                entries.append(_Entry(right, Align.RIGHT, lines))
        return entries

    def _pictures(self, entries: Sequence[_Entry], font: Font, kind: Kind | None) -> list[Picture]:
        """One picture, unless a name runs to a third of a page. No kind means the header."""
        most = self._most_lines
        tallest = max((len(entry.lines) for entry in entries), default=1)
        if tallest <= most:
            return [self._picture(entries, tallest, font, kind)]
        return [
            self._picture(
                [entry._replace(lines=entry.lines[first : first + most]) for entry in entries],
                min(most, tallest - first),
                font,
                kind,
            )
            for first in range(0, tallest, most)
        ]

    def _picture(self, entries: Sequence[_Entry], lines: int, font: Font, kind: Kind | None) -> Picture:
        padding = self._padding if kind else _PADDING + 1
        above = _ABOVE_A_HEADING if kind is Kind.HEADING else 0
        height, width = above + lines * font.leading + 2 * padding, self._edges[-1]
        ink = ACCENT if kind is Kind.HEADING else INK
        uprights = self._edges if self._table.ruled else ()

        def draw(canvas: Canvas) -> None:
            if kind not in (Kind.LINE, Kind.HEADING):
                canvas.fill(0, 0.2, width, height - 0.2, PALE_TINT if kind is Kind.SUBTOTAL else TINT)
            for x in uprights:
                canvas.line(x, 0, x, height, RULE, 0.3)
            if kind in (None, Kind.TOTAL):
                canvas.line(0, 0, width, 0, ACCENT, 0.7)
                canvas.line(0, height, width, height, ACCENT, 0.7 if kind else 0.4)
            else:
                canvas.line(0, height, width, height, RULE, 0.3)
            for entry in entries:
                lowered = above if kind else (lines - len(entry.lines)) * font.leading
                canvas.lines(entry.x, padding + lowered, entry.lines, font, ink, entry.align)

        return Picture(height, draw)
