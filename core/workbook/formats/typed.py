"""Cells of the formats that hold only text: CSV and web pages."""

from contextlib import suppress

from core.pattern import lazy_pattern
from core.workbook.formats.number_formats import is_rupiah, words_around
from core.workbook.grid import Kind, TextPool

_ERROR = lazy_pattern(r"#(N/A|[A-Z/0]+[!?])|Err:\d+|#{3,}")
_WHOLE_NUMBER = lazy_pattern(r"0|[1-9][0-9]{0,14}")
_DATE = lazy_pattern(r"(?i)\b(?!idr)[^\W\d_]{3,}[-/ ]\d|\d[-/]\d")


def content_of(text: str, pool: TextPool, exact: str = "") -> tuple[int, float, int]:
    """Its kind, value and wording. 7.500 stays text, since only the whole file can show what it means."""
    if exact and not _DATE.search(text):
        with suppress(ValueError):
            words = words_around(text)
            kind = Kind.PERCENT if "%" in text else Kind.RUPIAH if is_rupiah(words) else Kind.NUMBER
            return kind, float(exact), pool.wording(words)
    if text.startswith('="') and text.endswith('"'):
        text = text[2:-1]
    if _WHOLE_NUMBER.fullmatch(text):
        return Kind.NUMBER, float(text), 0
    return Kind.ERROR if _ERROR.fullmatch(text) else Kind.TEXT if text else Kind.BLANK, pool[text], 0
