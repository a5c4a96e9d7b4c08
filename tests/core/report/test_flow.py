from typing import NamedTuple

from core.report.flow import Strip, paginate


class Piece(NamedTuple):
    name: str
    height: float = 10


def names(strips, height):
    return ["".join(piece.name for _, piece in page) for page in paginate(strips, height)]


def test_strips_that_are_kept_together_move_together():
    strips = [
        Strip(Piece("a")),
        Strip(Piece("b"), keep=True),
        Strip(Piece("c"), keep=True),
        Strip(Piece("d")),
    ]
    assert names(strips, 30) == ["a", "bcd"]


def test_a_run_taller_than_a_page_keeps_its_end_together():
    assert names([Strip(Piece(name), keep=name != "d") for name in "abcd"], 30) == ["a", "bcd"]


def test_a_page_opens_with_the_header_and_without_the_gap():
    strips = [
        Strip(Piece("a", 25)),
        Strip(Piece("b"), above=5, at_top=lambda: Piece("Hb", 20)),
        Strip(Piece("c")),
    ]
    assert list(paginate(strips, 30))[1] == [(0, Piece("Hb", 20)), (20, Piece("c"))]
