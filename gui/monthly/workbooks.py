"""Which of the office's workbooks a saved plan came from, and which one each filled copy is of.

Both are kept in the settings, since a path in a workbook would travel to other people's computers.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path

from core.settings import Settings
from resources import resource

Paths = tuple[Path, ...]
OPENED = ""
"""In place of a plan's title: every plan that has no workbook of its own."""

_MOST_KEPT = 200


def is_sample(path: Path) -> bool:
    return path == resource(path.name)


class Workbooks:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings

    def behind(self, saved: Path | None) -> dict[str, Paths]:
        """By each plan's title."""
        entry = self._stored("workbooks").get(str(saved))
        return {
            title: tuple(Path(str(path)) for path in paths)
            for title, paths in (entry.items() if isinstance(entry, dict) else ())
            if paths and isinstance(paths, list)
        }

    def keep(self, saved: Path, workbooks: Mapping[str, Paths]) -> None:
        entry = {title: list(map(str, paths)) for title, paths in workbooks.items() if saved not in paths}
        if entry or self.behind(saved):
            self._put("workbooks", saved, entry)

    def note_copy(self, copy: Path, original: Path) -> Sequence[Path]:
        """Returns the other copies of that original. A copy of a copy counts as one of the first."""
        copies = self._stored("copies")
        first = copies.get(str(original), str(original))
        self._put("copies", copy, first)
        return [Path(other) for other, source in copies.items() if source == first and other != str(copy)]

    def _stored(self, key: str) -> dict[str, object]:
        return self._settings.get(key, dict[str, object]())

    def _put(self, key: str, path: Path, value: object) -> None:
        others = [pair for pair in self._stored(key).items() if pair[0] != str(path)]
        self._settings.set(key, dict([*others[1 - _MOST_KEPT :], (str(path), value)]))
