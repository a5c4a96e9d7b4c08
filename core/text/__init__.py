"""Indonesian and English wording, and each language's way of writing numbers and dates."""

from core.text.formats import LANGUAGES, MONTHS, Language, format_date, format_number, one_line
from core.text.message import Text, join, listing

__all__ = [
    "LANGUAGES",
    "MONTHS",
    "Language",
    "Text",
    "format_date",
    "format_number",
    "join",
    "listing",
    "one_line",
]
