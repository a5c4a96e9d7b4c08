"""Where the rows, or the columns, lie on screen. Names and margins stay put while the rest scrolls."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence

NAME = -1
MARGIN = 1 << 40
"""The stock column, or the demand row. Like NAME, it sorts where it lies."""


class Axis:
    def __init__(self) -> None:
        self.lines: Sequence[int] = ()
        """Those that are shown, in rising order."""
        self.head = self.step = 1
        self.tails = [1]
        """The margin's parts. The first holds the figure that is typed."""
        self.fitting = 0
        self.scrolled = 0
        """In whole lines, since a cell cut at its edge would show a number without its first digits."""

    def fit(self, extent: int, head: int, tails: list[int], least: int, most: int) -> None:
        """As many lines as fit share the room, within limits. The names take what does not divide."""
        room = extent - head - sum(tails)
        self.fitting = min(len(self.lines), max(1, room // least))
        self.step = max(least, min(most, room // max(1, self.fitting)))
        spare = room - self.window
        self.head, self.tails = head + (spare if 0 < spare < self.fitting else 0), tails

    @property
    def length(self) -> int:
        return self.head + self.window + sum(self.tails)

    @property
    def window(self) -> int:
        """The length of the part that scrolls."""
        return self.fitting * self.step

    @property
    def overflow(self) -> int:
        return len(self.lines) - self.fitting

    def span(self, line: int) -> tuple[int, int]:
        """Start and length."""
        if line == NAME:
            return 0, self.head
        if line == MARGIN:
            return self.head + self.window, self.tails[0]
        return self.head + (bisect_left(self.lines, line) - self.scrolled) * self.step, self.step

    def line_at(self, pixel: int) -> int:
        if pixel < self.head:
            return NAME
        if pixel >= self.head + self.window:
            return MARGIN
        return self.lines[self.scrolled + (pixel - self.head) // self.step]

    def in_view(self) -> Sequence[int]:
        return self.lines[self.scrolled : self.scrolled + self.fitting]

    def moved(self, line: int, by: int) -> int:
        place = -1 if line == NAME else bisect_left(self.lines, line)
        place += by
        return NAME if place < 0 else MARGIN if place >= len(self.lines) else self.lines[place]

    def nearest(self, line: int) -> int:
        """The line itself if it is still shown."""
        if line in (NAME, MARGIN) or not self.lines:
            return line if line == NAME else MARGIN
        return self.lines[min(bisect_left(self.lines, line), len(self.lines) - 1)]

    def between(self, first: int, last: int) -> list[int]:
        """Ends included, in either order."""
        low, high = sorted((first, last))
        body = self.lines[bisect_left(self.lines, low) : bisect_right(self.lines, high)]
        return [*[NAME] * (low == NAME), *body, *[MARGIN] * (high == MARGIN)]

    def holds(self, lines: Sequence[int]) -> bool:
        """Whether they can all be in view at once."""
        return bisect_left(self.lines, max(lines)) - bisect_left(self.lines, min(lines)) < self.fitting

    def scroll_for(self, line: int) -> int:
        """The least scrolling that brings the line into view."""
        if line in (NAME, MARGIN):
            return self.scrolled
        place = bisect_left(self.lines, line)
        return min(place, max(self.scrolled, place + 1 - self.fitting))
