"""Indonesian and English wording, and each language's way of writing numbers and dates."""

from core.text.formats import LANGUAGES, MONTHS, Language, format_date, format_number, one_line
from core.text.message import Text, join, listing
from core.text.rounding import common_places, rounded_to_add_up

__all__ = [
    "LANGUAGES",
    "MONTHS",
    "Language",
    "Text",
    "common_places",
    "format_date",
    "format_number",
    "join",
    "listing",
    "one_line",
    "rounded_to_add_up",
]
