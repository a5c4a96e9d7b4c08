"""Months in headings, sheet names and dates, in Indonesian or English."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from core.pattern import lazy_pattern
from core.plan import Book
from core.text import MONTHS, Language, Text

_OTHER_SPELLINGS = {
    "pebruari": 2,
    "febuari": 2,
    "peb": 2,
    "febr": 2,
    "mrt": 3,
    "ags": 8,
    "agt": 8,
    "agst": 8,
    "agust": 8,
    "sept": 9,
    "nopember": 11,
    "nop": 11,
}
_NUMBERS = _OTHER_SPELLINGS | {
    spelling.lower(): number
    for names in MONTHS.values()
    for number, name in enumerate(names, start=1)
    for spelling in (name, name[:3])
}
_SHORT_AND_FULL = ("mei", "juni", "juli", "june", "july")
_NAMED = lazy_pattern(
    rf"(?<![a-z])(?P<month>{'|'.join(_NUMBERS)})(?![a-z])(?:[ ._/',-]*(?P<year>\d{{4}}|\d\d)(?![\d,]))?", re.I
)
_YEAR = lazy_pattern(r"(?<![\d/.,])(?:19|20)\d\d(?!\d)")
_YEAR_FIRST = lazy_pattern(r"((?:19|20)\d\d)[-/._ ](\d\d?)(?:[-/.]\d\d?(?:[ t][\d:.]+z?)?)?")
_RUN_TOGETHER = lazy_pattern(r"(20\d\d)(\d\d)")
_YEAR_LAST = lazy_pattern(r"(?:(\d\d?)[-/.])?(\d\d?)[-/. ]((?:19|20)\d\d)(?: [\d:.]+)?")
_AROUND_A_MONTH = lazy_pattern(r"\b(?:bulan|bln|month|periode|period|tahun)\b|[\d\W_]", re.I)


class Month(NamedTuple):
    number: int
    year: int | None = None

    def name(self, language: Language = "id") -> str:
        name = MONTHS[language][self.number - 1]
        return f"{name} {self.year}" if self.year else name

    def agrees_with(self, other: "Month") -> bool:
        return self.number == other.number and (not self.year or not other.year or self.year == other.year)


def month_in(text: str) -> Month | None:
    """The month that a title mentions; None if it mentions none, or a range of them."""
    matches = list(_NAMED.finditer(text))
    if len({_NUMBERS.get(match["month"].lower()) for match in matches}) != 1:
        return _numeric_month(text)
    number = _NUMBERS.get(matches[0]["month"].lower())
    short_year = matches[0]["year"] and len(matches[0]["year"]) == 2 and 2000 + int(matches[0]["year"])
    return Month(number, year_in(text) or short_year or None) if number else None


def has_full_month(text: str) -> bool:
    """Des may be Des Moines and May a name, but Desember and "Des 2023" are months."""
    return any(
        len(match["month"]) > 4 or match["year"] or match["month"].lower() in _SHORT_AND_FULL
        for match in _NAMED.finditer(text)
    )


@lru_cache(maxsize=1 << 14)
def month_of(text: str) -> Month | None:
    """The month that the text names and nothing else: "Mei 2023", but not "Toko Mei"."""
    if len(text) > 40:
        return None
    return _numeric_month(text) or (None if _AROUND_A_MONTH.sub("", without_months(text)) else month_in(text))


def without_months(text: str) -> str:
    return _NAMED.sub(" ", text)


def year_in(text: str) -> int | None:
    years = set(_YEAR.findall(text))
    return int(years.pop()) if len(years) == 1 else None


def _numeric_month(text: str) -> Month | None:
    text = text.strip().lower()
    if match := _YEAR_FIRST.fullmatch(text) or _RUN_TOGETHER.fullmatch(text):
        year, number = int(match[1]), int(match[2])
    elif match := _YEAR_LAST.fullmatch(text):
        year, number = int(match[3]), int(match[2])
        # Months are dated by their first or last day, so 2/1/2023 is February, like 1/2/2023.
        if match[1] and (number > 12 or (number == 1 and int(match[1]) <= 12)):
            number = int(match[1])
    else:
        return None
    return Month(number, year) if 1 <= number <= 12 else None


def find_plan(book: Book, name: str) -> int | None:
    """By its exact name, or by its month in either language. None unless just one plan fits."""
    names = [plan.name for plan in book.plans]
    if name in names:
        return names.index(name)
    fitting = [index for index, other in enumerate(names) if other.casefold() == name.strip().casefold()]
    if not fitting and (wanted := month_of(name)):
        months = enumerate(map(month_in, names))
        fitting = [index for index, month in months if month and month.agrees_with(wanted)]
    return fitting[0] if len(fitting) == 1 else None


def next_month_name(name: str, language: Language) -> str:
    """ "Desember 2023" gives "Januari 2024"; a name with no month gets the next number."""
    month = month_in(name)
    if month is None:
        if counted := re.fullmatch(r"(.*?)([0-9]{1,9})", name, re.S):
            return f"{counted[1]}{int(counted[2]) + 1:0{len(counted[2])}}"
        return f"{name} 2".strip()
    following = Month(month.number % 12 + 1, month.year and month.year + month.number // 12)
    match = _NAMED.search(name)
    if match is None or month_of(name):
        return following.name(language)
    before, after = (
        _YEAR.sub(str(following.year), part) for part in (name[: match.start()], name[match.end() :])
    )
    return before + Month(following.number, following.year if match["year"] else None).name(language) + after


def skipped_months(names: Sequence[str]) -> list[Text]:
    """The months that lie between those named, such as one that could not be opened."""
    skipped = []
    for month, later in pairwise(map(month_in, names)):
        if month is None or later is None:
            continue
        apart = later.number - month.number
        apart = apart + 12 * (later.year - month.year) if month.year and later.year else apart % 12
        for count in range(month.number, month.number + min(apart, 25) - 1):
            missing = Month(count % 12 + 1, month.year and month.year + count // 12)
            skipped.append(Text(missing.name("en"), missing.name("id")))
    return skipped
