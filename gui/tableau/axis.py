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
        self.head = self.step = self.tail = 1
        self.extent = 0
        self.scrolled = 0

    def fit(self, extent: int, head: int, tail: int, least: int, most: int) -> None:
        """Lines share the room, within limits."""
        self.extent, self.head, self.tail = extent, head, tail
        self.step = max(least, min(most, (extent - head - tail) // max(1, len(self.lines))))

    @property
    def window(self) -> int:
        """The length of the part that scrolls."""
        return max(0, min(self.extent - self.head - self.tail, len(self.lines) * self.step))

    @property
    def overflow(self) -> int:
        return len(self.lines) * self.step - self.window

    def span(self, line: int) -> tuple[int, int]:
        """Start and length."""
        if line == NAME:
            return 0, self.head
        if line == MARGIN:
            return self.head + self.window, self.tail
        return self.head + bisect_left(self.lines, line) * self.step - self.scrolled, self.step

    def line_at(self, pixel: float) -> int:
        if pixel < self.head:
            return NAME
        if pixel >= self.head + self.window:
            return MARGIN
        return self.lines[min(len(self.lines) - 1, int(pixel - self.head + self.scrolled) // self.step)]

    def in_view(self) -> Sequence[int]:
        return self.lines[self.scrolled // self.step : -(-(self.scrolled + self.window) // self.step)]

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

    def scroll_for(self, line: int) -> int:
        """The least scrolling that brings the line into view."""
        if line in (NAME, MARGIN):
            return self.scrolled
        start = bisect_left(self.lines, line) * self.step
        return min(start, max(self.scrolled, start + self.step - self.window))
