"""Amounts written out in words (terbilang), as a signed document repeats its total."""

from decimal import Decimal

from core.exact import places_of, plain, scaled
from core.text import Language
from core.units import is_rupiah

_UNITS = {
    "id": ("nol", "satu", "dua", "tiga", "empat", "lima", "enam", "tujuh", "delapan", "sembilan",
           "sepuluh", "sebelas"),
    "en": ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven",
           "twelve", "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen"),
}  # fmt: skip
_ENGLISH_TENS = ("twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety")
_SCALES = {
    "id": ("ribu", "juta", "miliar", "triliun", "kuadriliun", "kuintiliun", "sekstiliun", "septiliun",
           "oktiliun", "noniliun", "desiliun"),
    "en": ("thousand", "million", "billion", "trillion", "quadrillion", "quintillion", "sextillion",
           "septillion", "octillion", "nonillion", "decillion"),
}  # fmt: skip
_POINT = {"id": "koma", "en": "point"}


def in_words(value: Decimal, language: Language, currency: str = "") -> str:
    """Rupiah take their fraction as sen; any other fraction is read digit by digit."""
    size = value.copy_abs()
    words = ["minus"] if value < 0 else []
    words.append(_whole(int(size), language))
    if is_rupiah(currency) and places_of(size) <= 2:
        words.append("rupiah")
        if sen := scaled(size, 2) % 100:
            words += ["and"] if language == "en" else []
            words += [_whole(sen, language), "sen"]
    else:
        if digits := plain(size).partition(".")[2]:
            words += [_POINT[language], *(_UNITS[language][int(digit)] for digit in digits)]
        if currency:
            words.append("rupiah" if is_rupiah(currency) else currency)
    sentence = " ".join(words)
    return sentence[0].upper() + sentence[1:]


def _whole(number: int, language: Language) -> str:
    if number < len(_UNITS[language]):
        return _UNITS[language][number]
    if number < 100:
        return _indonesian_tens(number) if language == "id" else _english_tens(number)
    if number < 1000:
        size, name = 100, "ratus" if language == "id" else "hundred"
    else:
        power = min((len(str(number)) - 1) // 3, len(_SCALES[language]))
        size, name = 1000**power, _SCALES[language][power - 1]
    count, rest = divmod(number, size)
    contracts = language == "id" and count == 1 and size <= 1000  # seratus and seribu, but satu juta
    head = f"se{name}" if contracts else f"{_whole(count, language)} {name}"
    return f"{head} {_whole(rest, language)}" if rest else head


def _indonesian_tens(number: int) -> str:
    tens, units = divmod(number, 10)
    names = _UNITS["id"]
    if tens == 1:
        return f"{names[units]} belas"
    return f"{names[tens]} puluh {names[units]}" if units else f"{names[tens]} puluh"


def _english_tens(number: int) -> str:
    tens, units = divmod(number, 10)
    name = _ENGLISH_TENS[tens - 2]
    return f"{name}-{_UNITS['en'][units]}" if units else name
