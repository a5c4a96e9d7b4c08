"""Indonesia's provinces, regencies, districts and villages. tools/make_map_data.py writes the list."""

import gzip
from collections.abc import Iterator
from enum import IntEnum
from functools import cache
from itertools import takewhile
from typing import NamedTuple

from core.plan import Position
from resources import resource

GAZETTEER_FILE = "map/gazetteer.tsv.gz"


class Level(IntEnum):
    """By the length of its official code, which starts with the code of what it lies in."""

    PROVINCE = 2
    REGENCY = 4
    DISTRICT = 6
    VILLAGE = 10


class Entry(NamedTuple):
    code: str
    name: str
    position: Position
    capital: str
    """Of a province or a regency, whose position is its capital's."""

    @property
    def level(self) -> Level:
        return Level(len(self.code))


def parent_code(code: str) -> str:
    """Empty for a province."""
    return code[: min(len(code) - 2, Level.DISTRICT)]


def entries() -> Iterator[Entry]:
    """The largest first."""
    with gzip.open(resource(GAZETTEER_FILE), "rt", encoding="utf-8") as lines:
        for line in lines:
            code, name, latitude, longitude, capital = line.rstrip("\n").split("\t")
            yield Entry(code, name, Position(float(latitude), float(longitude)), capital)


@cache
def capitals() -> tuple[Entry, ...]:
    """Of the provinces, then the cities, then the regencies: the towns that a reader finds their way by."""
    seats = takewhile(lambda entry: entry.level <= Level.REGENCY, entries())
    ranked = sorted(seats, key=lambda entry: (entry.level, not entry.name.startswith("Kota ")))
    firsts: dict[tuple[str, str], Entry] = {}
    for entry in ranked:
        firsts.setdefault((entry.code[: Level.PROVINCE], entry.capital), entry)
    return tuple(entry for entry in firsts.values() if entry.capital)
