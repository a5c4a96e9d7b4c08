"""Numbers and dates as each language writes them."""

from datetime import date
from decimal import Decimal
from typing import Literal

from core.exact import places_of, rounded

Language = Literal["id", "en"]
LANGUAGES: tuple[Language, ...] = ("id", "en")

MONTHS: dict[Language, tuple[str, ...]] = {
    "id": ("Januari", "Februari", "Maret", "April", "Mei", "Juni",
           "Juli", "Agustus", "September", "Oktober", "November", "Desember"),
    "en": ("January", "February", "March", "April", "May", "June",
           "July", "August", "September", "October", "November", "December"),
}  # fmt: skip

_SWAP_MARKS = str.maketrans(",.", ".,")


def format_number(
    value: Decimal | int, language: Language, places: int | None = None, *, signed: bool = False
) -> str:
    """Grouped digits: every decimal that the value has, or exactly `places` of them."""
    number = Decimal(value)
    if places is None:
        places = places_of(number)
    number = rounded(number, places)
    digits = f"{number:+,.{places}f}" if signed and number else f"{number:,.{places}f}"
    return digits.translate(_SWAP_MARKS) if language == "id" else digits


def format_date(day: date, language: Language) -> str:
    return f"{day.day} {MONTHS[language][day.month - 1]} {day.year}"


def one_line(text: str) -> str:
    """Users' text with a space for each line break or control character."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)
