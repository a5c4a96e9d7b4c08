"""Tableaux as strips, one to a row. Each row draws its own part of the loop, so a loop can cross pages."""

from collections.abc import Iterator, Sequence
from functools import partial
from math import ceil

from PySide6.QtCore import QRectF

from core.frozen import frozen
from core.report.blocks import Line, Square, Tableau
from core.report.flow import Strip
from core.text import Text
from gui.charts.canvas import Align, Canvas, Font, Picture, Ruler, stacked, written
from gui.printing.style import ACCENT, BLOCK_GAP, INK, PALE_TINT, PAPER, RULE, SOFT_INK, TABLE, TINT, Space
from gui.printing.tables import heading

_CORNER = Font(6.5)
_FIGURE = Font(7)
_AMOUNT = Font(7.5, bold=True)
_PADDING = 2.5
_BADGE_RADIUS = 3.8
_GUTTER = 2 * _BADGE_RADIUS + 3
"""The right edge of a cell, kept clear for the loop, as is the space between its two lines of figures."""
_SQUEEZE = 0.88
"""The rare widest figure may be set this much smaller, which can spare a whole band."""
_NAME_WIDTH = 62.0
_WIDEST_CELL = 74.0
_MARGIN_HEIGHT = 12.0
_MOST_ROOMY_ROWS = 14


@frozen
class _Grid:
    tableau: Tableau
    columns: range
    head: float
    cell: float
    margin: float
    height: float

    def left(self, column: int) -> float:
        return self.head + (column - self.columns.start) * self.cell

    @property
    def end(self) -> float:
        return self.left(self.columns.stop)

    @property
    def width(self) -> float:
        return self.end + self.margin * len(self.tableau.down.margin_headings)


def tableau_strips(tableau: Tableau, space: Space) -> Iterator[Strip[Picture]]:
    ruler, rows = space.ruler, tableau.down.lines
    margin = _margin_width(tableau, ruler)
    margins = margin * len(tableau.down.margin_headings)
    least = min(_cell_width(tableau, ruler), space.width / 3)
    head = max(ruler.width(text, _CORNER.strong) for text in tableau.across.margin_headings) + 2 * _PADDING
    count = len(tableau.across.lines)
    row_labels = [[line.code] for line in rows]
    if _NAME_WIDTH + margins + least * count <= space.width and (named := _row_names(rows, ruler)):
        head, row_labels = max(head, _NAME_WIDTH), named
    bands = ceil(count / max(1, int((space.width - head - margins) // least)))
    across = ceil(count / bands)
    cell = min(max(least, _WIDEST_CELL), (space.width - head - margins) / across)
    height = 23 if len(rows) <= _MOST_ROOMY_ROWS else 19

    yield Strip(heading(tableau.title, space), BLOCK_GAP + 2, keep=True)
    for sentence in tableau.sentences:
        for line in ruler.wrap(sentence, TABLE, space.width):
            yield Strip(written([line], TABLE, INK), keep=True)
    for first in range(0, count, across):
        grid = _Grid(tableau, range(first, min(count, first + across)), head, cell, margin, height)
        header = _header(grid, ruler)
        title = tableau.title
        if bands > 1:
            ends = tableau.across.lines[first].code, tableau.across.lines[grid.columns[-1]].code
            title = Text("{t}, {a} to {b}", "{t}, {a} sampai {b}", t=title, a=ends[0], b=ends[1]).say(
                space.language
            )
        again = stacked([heading(space.continued(title), space), header])
        yield Strip(header, 5, keep=True, at_top=partial(stacked, [again]))
        for row, label in enumerate(row_labels):
            picture = Picture(height, partial(_draw_row, grid, row, label))
            keep = len(rows) <= _MOST_ROOMY_ROWS or row in (0, len(rows) - 2, len(rows) - 1)
            yield Strip(picture, keep=keep, at_top=partial(stacked, [again, picture]))
        yield Strip(Picture(_MARGIN_HEIGHT * len(tableau.across.margin_headings), partial(_draw_foot, grid)))


def _margin_width(tableau: Tableau, ruler: Ruler) -> float:
    figures = (ruler.width(figure, _FIGURE) for line in tableau.down.lines for figure in line.margins)
    headings = (ruler.width(text, _CORNER.strong) for text in tableau.down.margin_headings)
    return min(max(*figures, *headings) + 2 * _PADDING, _WIDEST_CELL)


def _cell_width(tableau: Tableau, ruler: Ruler) -> float:
    widest = tableau.widest
    if widest.bottom_right:
        return 2 * ruler.width(widest.top_left, _CORNER) + 3 * _PADDING
    return max(ruler.width(widest.bottom_left, _CORNER) * _SQUEEZE, 16) + _PADDING + _GUTTER


def _row_names(lines: Sequence[Line], ruler: Ruler) -> list[list[str]]:
    """Names stand beside their codes only if every one fits whole; the key has them in any case."""
    labels = [ruler.wrap(f"{line.code} {line.name}", _CORNER, _NAME_WIDTH - 2 * _PADDING) for line in lines]
    return labels if all(len(label) <= 2 for label in labels) else []


def _header(grid: _Grid, ruler: Ruler) -> Picture:
    lines = [grid.tableau.across.lines[column] for column in grid.columns]
    room = grid.cell - 2
    names = [ruler.wrap(line.name, _CORNER, room) for line in lines]
    if any(len(name) > 2 for name in names) or any(ruler.widest_word(n.name, _CORNER) > room for n in lines):
        names = [[] for _ in lines]
    height = (1 + max(map(len, names))) * _CORNER.leading + 2 * _PADDING

    def draw(canvas: Canvas) -> None:
        canvas.fill(0, 0, grid.width, height, PALE_TINT)
        for column, line, name in zip(grid.columns, lines, names, strict=True):
            middle = grid.left(column) + grid.cell / 2
            canvas.lines(middle, _PADDING, [line.code], _CORNER.strong, INK, Align.CENTRE)
            canvas.lines(middle, _PADDING + _CORNER.leading, name, _CORNER, INK, Align.CENTRE)
        for place, text in enumerate(grid.tableau.down.margin_headings):
            canvas.text(
                grid.end + (place + 0.5) * grid.margin, height / 2, text, _CORNER.strong, INK, Align.CENTRE
            )
        canvas.line(0, 0, grid.width, 0, ACCENT, 0.7)
        _draw_rules(canvas, grid, height, grid.width)

    return Picture(height, draw)


def _draw_rules(canvas: Canvas, grid: _Grid, height: float, width: float) -> None:
    edges = [0, *map(grid.left, grid.columns), grid.end]
    edges += [
        grid.end + grid.margin * place for place in range(1, round((width - grid.end) / grid.margin) + 1)
    ]
    for x in edges:
        canvas.line(x, 0, x, height, RULE, 0.4)
    canvas.line(0, height, width, height, RULE, 0.4)


def _draw_row(grid: _Grid, row: int, label: Sequence[str], canvas: Canvas) -> None:
    tableau, height = grid.tableau, grid.height
    canvas.fill(0, 0.2, grid.head, height - 0.2, PALE_TINT)
    font = _CORNER.strong if label == [tableau.down.lines[row].code] else _CORNER
    canvas.lines(_PADDING, (height - len(label) * font.leading) / 2, label, font, INK)
    squares = [tableau.square((row, column)) for column in grid.columns]
    for column, square in zip(grid.columns, squares, strict=True):
        if square.is_used:
            canvas.fill(grid.left(column), 0.2, grid.cell, height - 0.2, TINT)
    _draw_rules(canvas, grid, height, grid.width)
    for column, square in zip(grid.columns, squares, strict=True):
        _draw_square(canvas, grid, grid.left(column), square)
    for place, figure in enumerate(tableau.down.lines[row].margins, start=1):
        font = canvas.ruler.fitted(figure, _FIGURE, grid.margin - 2 * _PADDING)
        canvas.text(grid.end + place * grid.margin - _PADDING, height / 2, figure, font, INK, Align.RIGHT)
    if tableau.loop:
        _draw_loop(canvas, grid, row)


def _draw_square(canvas: Canvas, grid: _Grid, x: float, square: Square) -> None:
    has_marks = bool(grid.tableau.widest.bottom_right)
    room = grid.cell - _PADDING - (_PADDING if has_marks else _GUTTER)
    top_font = _CORNER.strong if has_marks else _CORNER
    bottom_font = _AMOUNT if square.is_used else _CORNER
    for y, left, right, font in (
        (grid.height * 0.26, square.top_left, square.top_right, top_font),
        (grid.height * 0.75, square.bottom_left, square.bottom_right, bottom_font),
    ):
        font = canvas.ruler.fitted(f"{left} {right}".strip(), font, room)
        canvas.text(x + _PADDING, y, left, font, INK)
        canvas.text(x + _PADDING + room, y, right, Font(font.size), SOFT_INK, Align.RIGHT)


def _draw_loop(canvas: Canvas, grid: _Grid, row: int) -> None:
    tableau, middle = grid.tableau, grid.height / 2

    def lane(column: int) -> float:
        return min(max(grid.left(column + 1) - _GUTTER / 2 - 0.5, grid.head), grid.end)

    corners = [cell for cell, _ in tableau.loop]
    for (row1, column1), (row2, column2) in zip(corners, [*corners[1:], corners[0]], strict=True):
        top, bottom = sorted((row1, row2))
        if top == bottom == row:
            canvas.line(lane(column1), middle, lane(column2), middle, ACCENT, 1)
        elif top <= row <= bottom and column1 == column2 and column1 in grid.columns:
            start, end = middle if row == top else 0, middle if row == bottom else grid.height
            canvas.line(lane(column1), start, lane(column1), end, ACCENT, 1)
    for cell, sign in tableau.loop:
        if cell[0] != row or cell[1] not in grid.columns:
            continue
        frame = QRectF(grid.left(cell[1]), 0, grid.cell, grid.height).adjusted(0.6, 0.6, -0.6, -0.6)
        if cell == corners[0]:
            canvas.box(frame, edge=INK, weight=1.2)
        elif cell == tableau.leaving:
            canvas.box(frame, edge=INK, weight=0.9, dashed=True)
        _draw_badge(canvas, lane(cell[1]), middle, sign)


def _draw_badge(canvas: Canvas, x: float, y: float, sign: int) -> None:
    """Plus is dark and minus is light, so they differ at a glance even in black and white."""
    paper, ink = (ACCENT, PAPER) if sign > 0 else (PAPER, INK)
    arm = _BADGE_RADIUS * 0.6
    canvas.dot(x, y, _BADGE_RADIUS, paper, ACCENT, 0.7)
    canvas.line(x - arm, y, x + arm, y, ink, 1)
    if sign > 0:
        canvas.line(x, y - arm, x, y + arm, ink, 1)


def _draw_foot(grid: _Grid, canvas: Canvas) -> None:
    across, middle = grid.tableau.across, _MARGIN_HEIGHT / 2
    for place, text in enumerate(across.margin_headings):
        with canvas.moved(0, place * _MARGIN_HEIGHT):
            canvas.fill(0, 0.2, grid.end, _MARGIN_HEIGHT - 0.2, PALE_TINT)
            canvas.text(_PADDING, middle, text, _CORNER.strong, INK)
            for column in grid.columns:
                figure = across.lines[column].margins[place]
                font = canvas.ruler.fitted(figure, _FIGURE, grid.cell - 2 * _PADDING)
                canvas.text(grid.left(column) + _PADDING, middle, figure, font, INK)
            _draw_rules(canvas, grid, _MARGIN_HEIGHT, grid.end)
