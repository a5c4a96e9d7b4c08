"""Fills pages with strips, none of which is ever cut in two. Paper and worksheets both break this way."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Generic, Protocol, TypeVar

from core.frozen import frozen
from core.report.blocks import Block, Kind, Signatures, Table

_ROWS_KEPT_TOGETHER = 2
_MOST_ROWS_NEVER_PARTED = 8


class _Tall(Protocol):
    @property
    def height(self) -> float: ...


_Content = TypeVar("_Content", bound=_Tall)


@frozen
class Strip(Generic[_Content]):
    content: _Content
    above: float = 0
    """Space before it, which is dropped at the top of a page."""
    keep: bool = False
    """Whether it stays on the page of the strip that follows."""
    at_top: Callable[[], _Content] | None = None
    """What takes its place at the top of a page, such as the same row under its table's header."""

    def opening(self) -> _Content:
        return self.at_top() if self.at_top else self.content


def paginate(strips: Iterable[Strip[_Content]], height: float) -> Iterator[list[tuple[float, _Content]]]:
    """Each page is a list of contents, with how far down each one starts."""
    page: list[tuple[float, _Content]] = []
    used = 0.0
    for run in _runs(strips, height):
        if page and used + _height(run) > height:
            yield page
            page, used = [], 0.0
        for strip in run:
            content, top = (strip.content, used + strip.above) if page else (strip.opening(), 0.0)
            page.append((top, content))
            used = top + content.height
    if page:
        yield page


def stays_with_next_row(table: Table, number: int) -> bool:
    """No total opens a page, no heading ends one, and no row is left alone at either end of its table."""
    following = len(table.rows) - 1 - number
    if not following:
        return bool(table.note)
    near_an_end = number < _ROWS_KEPT_TOGETHER - 1 or following <= _ROWS_KEPT_TOGETHER
    is_short = len(table.rows) <= _MOST_ROWS_NEVER_PARTED
    kind, next_kind = table.rows[number].kind, table.rows[number + 1].kind
    return is_short or near_an_end or kind is Kind.HEADING or next_kind in (Kind.SUBTOTAL, Kind.TOTAL)


def noting_the_rounding(blocks: Iterable[Block], note: str) -> list[Block]:
    """Once, under the last table whose lines are rounded to a total."""
    noted = list(blocks)
    for place, block in reversed(list(enumerate(noted))):
        if isinstance(block, Table) and block.rows[-1].kind is Kind.TOTAL and block.is_rounded:
            noted[place] = replace(block, note=f"{block.note} {note}".strip())
            break
    return noted


def in_sequence(
    blocks: Iterable[Block], strips_of: Callable[[Block], Iterable[Strip[_Content]]]
) -> Iterator[Strip[_Content]]:
    """Signatures take the end of what they vouch for onto their page with them."""
    waiting = None
    for block in blocks:
        for strip in strips_of(block):
            if waiting:
                yield replace(waiting, keep=True) if isinstance(block, Signatures) else waiting
            waiting = strip
    if waiting:
        yield waiting


def _runs(strips: Iterable[Strip[_Content]], height: float) -> Iterator[Sequence[Strip[_Content]]]:
    """Strips that stay together. A run taller than a page lets go of its first strips, never its last."""
    run: list[Strip[_Content]] = []
    for strip in strips:
        run.append(strip)
        while len(run) > 1 and run[0].opening().height + _height(run[1:]) > height:
            yield [run.pop(0)]
        if not strip.keep:
            yield run
            run = []
    if run:
        yield run


def _height(run: Sequence[Strip[_Content]]) -> float:
    return sum(strip.above + strip.content.height for strip in run)
