"""The parts of a page that are not tables: letterhead, title, summary and signatures."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage

from core.report import Signer
from core.report.blocks import Facts, Figures, Letterhead, Paragraph, Signatures, Title, shown
from core.report.flow import Strip
from gui.charts.canvas import Align, Canvas, Font, Picture, gap, stacked, written
from gui.printing.style import (
    ACCENT,
    BLOCK_GAP,
    BODY,
    INK,
    OFFICE_NAME,
    PALE_TINT,
    RULE,
    SOFT_INK,
    TABLE,
    TINT,
    TITLE,
    Space,
)

_LOGO_HEIGHT = 46.0
_WIDEST_LOGO = 110.0
_LOGO_GAP = 12.0
_CHIEF_FIGURE = Font(16, bold=True)
_FIGURE = Font(12, bold=True)
_FIGURES_HEIGHT = 44.0
_INSET = 9.0
_LINES_PER_STRIP = 12
_ROOM_TO_SIGN = 44.0
_SIGNATURE_WIDTH = 190.0


def letterhead_strips(letterhead: Letterhead, space: Space) -> Iterator[Strip[Picture]]:
    office = letterhead.office
    logo = QImage.fromData(office.logo) if office.logo else QImage()
    scale = 0 if logo.isNull() else min(_LOGO_HEIGHT / logo.height(), _WIDEST_LOGO / logo.width())
    logo_width, logo_height = logo.width() * scale, logo.height() * scale
    indent = logo_width + _LOGO_GAP if scale else 0
    middle = replace(space, width=space.width - 2 * indent)
    lines = [
        (office.name, OFFICE_NAME, INK),
        *((line, BODY, SOFT_INK) for line in office.address.splitlines()),
    ]
    words = stacked([middle.words(*line, Align.CENTRE) for line in lines if line[0].strip()])
    height = max(words.height, logo_height)

    def draw(canvas: Canvas) -> None:
        if scale:
            canvas.image(0, (height - logo_height) / 2, logo_width, logo_height, logo)
        with canvas.moved(indent, (height - words.height) / 2):
            words.draw(canvas)
        canvas.line(0, height + 6, space.width, height + 6, ACCENT, 1.6)
        canvas.line(0, height + 8.3, space.width, height + 8.3, ACCENT, 0.5)

    yield Strip(Picture(height + 9, draw), keep=True)


def title_strips(title: Title, space: Space) -> Iterator[Strip[Picture]]:
    yield from _text_strips(title.text, TITLE, INK, space, BLOCK_GAP, Align.CENTRE, keep=True)
    for detail in title.details:
        yield from _text_strips(detail, BODY, SOFT_INK, space, 1, Align.CENTRE, keep=True)


def paragraph_strips(paragraph: Paragraph, space: Space) -> Iterator[Strip[Picture]]:
    if not paragraph.urgent:
        yield from _text_strips(paragraph.text, BODY, INK, space, 6)
        return

    def framed(lines: Sequence[str]) -> Picture:
        height = len(lines) * BODY.leading + _INSET

        def draw(canvas: Canvas) -> None:
            canvas.box(QRectF(0, 0, space.width, height), edge=INK, weight=0.7)
            canvas.fill(0, 0, 3, height, INK)
            canvas.lines(_INSET + 2, _INSET / 2, lines, BODY.strong, INK)

        return Picture(height, draw)

    lines = space.ruler.wrap(paragraph.text, BODY.strong, space.width - 2 * _INSET - 2)
    for number, piece in enumerate(_pieces(lines)):
        yield Strip(framed(piece), 0 if number else 8)


def figures_strips(figures: Figures, space: Space) -> Iterator[Strip[Picture]]:
    tiles = [
        (label, shown(number, space.language), _FIGURE if place else _CHIEF_FIGURE)
        for place, (label, number) in enumerate(figures.items)
    ]
    ruler = space.ruler
    needs = [max(ruler.width(label, TABLE), ruler.width(value, font)) for label, value, font in tiles]
    room = space.width - 2 * _INSET * len(tiles)
    spare = (room - sum(needs)) / len(tiles)
    widths = [need + spare if spare >= 0 else need * room / sum(needs) for need in needs]

    def draw(canvas: Canvas) -> None:
        canvas.fill(0, 0, space.width, _FIGURES_HEIGHT, PALE_TINT)
        canvas.fill(0, 0, widths[0] + 2 * _INSET, _FIGURES_HEIGHT, TINT)
        x = 0.0
        for (label, value, font), width in zip(tiles, widths, strict=True):
            if x:
                canvas.line(x, 0, x, _FIGURES_HEIGHT, RULE, 0.4)
            canvas.text(x + _INSET, 12, label, canvas.ruler.fitted(label, TABLE, width), SOFT_INK)
            fitted = canvas.ruler.fitted(value, font, width)
            canvas.text(x + _INSET, 35 - fitted.size * 0.364, value, fitted, INK if x else ACCENT)
            x += width + 2 * _INSET
        canvas.box(QRectF(0, 0, space.width, _FIGURES_HEIGHT), edge=RULE, weight=0.4)

    yield Strip(Picture(_FIGURES_HEIGHT, draw), BLOCK_GAP - 2, keep=True)


def facts_strips(facts: Facts, space: Space) -> Iterator[Strip[Picture]]:
    indent = max((space.ruler.width(label, BODY) for label, _ in facts.items), default=0) + 12

    def draw(label: str, lines: Sequence[str], canvas: Canvas) -> None:
        canvas.lines(0, 0, [label], BODY, SOFT_INK)
        canvas.lines(indent, 0, lines, BODY, INK)

    above = 8.0
    for label, sentences in facts.items:
        for sentence in sentences:
            space.job.check()
            for piece in _pieces(space.ruler.wrap(sentence, BODY, space.width - indent)):
                yield Strip(Picture(len(piece) * BODY.leading, partial(draw, label, piece)), above)
                label, above = "", 0
            above = 1
        above = 3


def signatures_strips(signatures: Signatures, space: Space) -> Iterator[Strip[Picture]]:
    """The place and date stand over the last signer, as in an Indonesian letter."""
    count = len(signatures.signers)
    column = replace(space, width=min(_SIGNATURE_WIDTH, space.width / count - 8))
    dated = column.words(signatures.place_and_date, BODY, INK, Align.CENTRE)
    roles = [_role(signer, column) for signer in signatures.signers]
    names = [_name(signer, column) for signer in signatures.signers]
    line = dated.height + 2 + max(role.height for role in roles) + _ROOM_TO_SIGN
    step = (space.width - column.width) / max(1, count - 1)

    def draw(canvas: Canvas) -> None:
        with canvas.moved(space.width - column.width, 0):
            dated.draw(canvas)
        for place, (role, name) in enumerate(zip(roles, names, strict=True)):
            with canvas.moved(place * step, dated.height + 2):
                role.draw(canvas)
            with canvas.moved(place * step, line):
                name.draw(canvas)

    yield Strip(Picture(line + max(name.height for name in names), draw), BLOCK_GAP + 4)


def _role(signer: Signer, column: Space) -> Picture:
    texts = (signer.salutation, signer.title)
    return stacked([column.words(text, BODY, INK, Align.CENTRE) for text in texts if text])


def _name(signer: Signer, column: Space) -> Picture:
    """With no name given, the line is left for one written by hand."""
    inset = column.width * 0.12
    return stacked(
        [
            column.words(signer.name, BODY.strong, INK, Align.CENTRE),
            Picture(2, lambda canvas: canvas.line(inset, 1, column.width - inset, 1, INK, 0.5)),
            column.words(signer.number, BODY, INK, Align.CENTRE) if signer.number else gap(0),
        ]
    )


def _text_strips(
    text: str,
    font: Font,
    colour: str,
    space: Space,
    above: float,
    align: Align = Align.LEFT,
    *,
    keep: bool = False,
) -> Iterator[Strip[Picture]]:
    for number, lines in enumerate(_pieces(space.ruler.wrap(text, font, space.width))):
        yield Strip(
            written(lines, font, colour, space.width * align.value, align), 0 if number else above, keep
        )


def _pieces(lines: Sequence[str]) -> Iterator[Sequence[str]]:
    return (lines[first : first + _LINES_PER_STRIP] for first in range(0, len(lines), _LINES_PER_STRIP))
