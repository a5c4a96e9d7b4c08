"""What Excel's number formats say about a number: a date, a percentage, rupiah, or words such as "ton"."""

import re
from collections.abc import Mapping
from functools import lru_cache

from core.pattern import lazy_pattern
from core.workbook.grid import Kind

_BUILT_IN = {9: Kind.PERCENT, 10: Kind.PERCENT} | dict.fromkeys((*range(14, 23), 45, 46, 47), Kind.DATE)
_LITERALS = lazy_pattern(r'"[^"]*"|\[[^]]*\]|[\\_*].')
_FIRST_SECTION = lazy_pattern(rf"(?:{_LITERALS.pattern}|[^;])*")
_PIECES = lazy_pattern(
    r'"([^"]*)"|\\(.)|\[\$([^]-]*)[^]]*\]|\[[^]]*\]|[_*].|general|[0#?@][0#?.,]*(?:e[+-]0+)?', re.I
)
_SHOWN_NUMBER = lazy_pattern(r"\d(?:[.,\s']?\d)*(?:E[+-]\d+)?")
_WORDS = lazy_pattern(r"[^\W\d_]|[$€£¥]")
_RUPIAH = lazy_pattern(r"(?<![a-z])(rp|idr)(?![a-z])|rupiah", re.I)
_LONGEST_CODE = 255


def shown_by(format_id: int, custom: Mapping[int, str]) -> tuple[int, str]:
    """The Kind of a number in this format, and the words that stand with it."""
    if format_id not in custom:
        return _BUILT_IN.get(format_id, Kind.NUMBER), ""
    code = custom[format_id][:_LONGEST_CODE]
    positive = _FIRST_SECTION.findall(code)[0]
    words = _tidy(_PIECES.sub(lambda piece: "".join(piece.groups("")) or " ", positive))
    if is_rupiah(words):
        return Kind.RUPIAH, words
    symbols = _LITERALS.sub("", code.lower()).replace("general", "")
    if "%" in symbols:
        return Kind.PERCENT, words
    return (Kind.DATE, "") if re.search("[dmyh]", symbols) and "#" not in symbols else (Kind.NUMBER, words)


def words_around(shown: str) -> str:
    """The words of a number as it is displayed: "Rp /kg" for Rp1.250/kg."""
    return _tidy(_SHOWN_NUMBER.sub(" ", shown[:_LONGEST_CODE], count=1))


def is_rupiah(words: str) -> bool:
    return bool(words and _RUPIAH.search(words))


@lru_cache(256)
def _tidy(text: str) -> str:
    return " ".join(text.replace("-", " ").split()).strip("() ") if _WORDS.search(text) else ""
