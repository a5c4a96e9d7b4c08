"""A sheet as the eye scans it: where the numbers, the names and the headings are."""

from typing import Final

import numpy as np

from core.job import Job
from core.months import month_of
from core.pattern import lazy_pattern
from core.text import Language
from core.workbook.grid import Array, Indexes, Kind, Sheet
from core.workbook.layouts.vocabulary import Role, meaning
from core.workbook.numbers import Written, is_closed_word, read_written

_SIGNS = frozenset(("", "<=", ">=", "=", "==", "=<", "=>", "<", ">", "≤", "≥", "≦", "≧", ":", "ε"))
_DATABASE_BLANKS = ("NULL", "null", "\\N")
_SIMPLE_DECIMAL = lazy_pattern(r"[0-9]{1,9}([.,])(?:[0-9]{1,2}|[0-9]{4,6})")
_DIGITS_IN_A_DOUBLE = 15


class Look:
    """Ordered, so that comparisons pick out values and words."""

    BLANK: Final = 0
    NUMBER: Final = 1
    BROKEN: Final = 2
    """An error value or an uncalculated formula."""
    MARK: Final = 3
    """A dash or a word for a closed route."""
    WORD: Final = 4
    MONTH: Final = 5
    TOTAL: Final = 6
    TERM: Final = 7
    """A heading made of vocabulary alone."""


_LOOK_OF_KIND = np.array(
    [Look.BLANK, Look.NUMBER, Look.NUMBER, Look.NUMBER, Look.MONTH, Look.WORD, Look.BROKEN, Look.BROKEN],
    np.uint8,
)


def is_value(looks: Array) -> Array:
    return (looks >= Look.NUMBER) & (looks <= Look.MARK)


class Lexicon:
    """Each distinct text of a file, judged once."""

    def __init__(self, texts: list[str], job: Job) -> None:
        self.texts = texts
        self.looks = np.zeros(len(texts), np.uint8)
        self.numbers: dict[Language, Array] = {
            "en": np.full(len(texts), np.nan),
            "id": np.full(len(texts), np.nan),
        }
        """NaN where that style cannot read the text."""
        self.is_special = np.zeros(len(texts), bool)
        """Numbers with a unit, or with more digits than a double holds."""
        for number, text in enumerate(texts):
            job.check()
            self.looks[number] = self._judge(number, text)

    def values(self, ids: Indexes, style: Language) -> Array:
        """In that style, or in the other where only the other allows it."""
        preferred = self.numbers[style][ids]
        return np.where(np.isnan(preferred), self.numbers["en" if style == "id" else "id"][ids], preferred)

    def rough(self, kinds: Array, stored: Array, looks: Array, style: Language) -> Array:
        """Cells' values, good enough to tell a sum from a tariff. Zero where there is no number."""
        values = np.where(looks == Look.NUMBER, stored, 0)
        texts = (kinds == Kind.TEXT) & (looks == Look.NUMBER)
        values[texts] = self.values(values[texts].astype(np.intp), style)
        return np.asarray(np.clip(values, -1e100, 1e100, out=values))

    def written(self, number: int) -> Written:
        written = read_written(self.texts[number])
        assert written is not None
        return written

    def _judge(self, number: int, text: str) -> int:
        if simple := _SIMPLE_DECIMAL.fullmatch(text):
            self.numbers["en" if simple[1] == "." else "id"][number] = float(text.replace(",", "."))
            return Look.NUMBER
        if text.strip().strip("\u200b\ufeff") in _SIGNS or text in _DATABASE_BLANKS:
            return Look.BLANK
        if written := read_written(text):
            for numbers, value in zip(self.numbers.values(), written[:2], strict=True):
                numbers[number] = np.nan if value is None else np.clip(float(value), -1e300, 1e300)
            self.is_special[number] = written != Written(*written[:2]) or len(text) > _DIGITS_IN_A_DOUBLE
            return Look.NUMBER
        return Look.MARK if is_closed_word(text) else look_of_words(text)


def look_of_words(text: str) -> int:
    sense = meaning(text)
    if sense.pure and sense.role in (Role.TOTAL, Role.SUMMARY):
        return Look.TOTAL
    if sense.heads_names or (sense.pure and sense.role):
        return Look.TERM
    return Look.MONTH if month_of(text) else Look.WORD


class View:
    def __init__(self, sheet: Sheet, lexicon: Lexicon) -> None:
        self.sheet, self.lexicon = sheet, lexicon
        self.looks = _LOOK_OF_KIND[sheet.kinds]
        texts = sheet.kinds == Kind.TEXT
        self.looks[texts] = lexicon.looks[sheet.values[texts].astype(np.intp)]

    def text(self, row: int, column: int) -> str:
        """On one line, with single spaces."""
        return " ".join(self.sheet.text(row, column).split()) if self.looks[row, column] else ""

    def shown(self, row: int, column: int) -> str:
        """Also where a merged range covers the cell."""
        return self.text(*self.sheet.merge_origin(row, column))

    def numbers(self, rows: Indexes | int, columns: Indexes | int, style: Language) -> Array:
        at = rows, columns
        return self.lexicon.rough(self.sheet.kinds[at], self.sheet.values[at], self.looks[at], style)


def views_of(sheets: list[Sheet], job: Job) -> list[View]:
    lexicons: dict[int, Lexicon] = {}
    for sheet in sheets:
        if id(sheet.texts) not in lexicons:
            lexicons[id(sheet.texts)] = Lexicon(sheet.texts, job)
    return [View(sheet, lexicons[id(sheet.texts)]) for sheet in sheets]
