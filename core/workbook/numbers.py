"""Numbers as people type them: 7.500, 7,500, Rp. 247,4, 90%, 12 ton."""

import re
import unicodedata
from decimal import Decimal
from typing import NamedTuple

from core.exact import LARGEST, product, tidy
from core.pattern import lazy_pattern
from core.plan import InvalidPlan
from core.text import Language, Text, one_line
from core.units import Mass

MASS_WORDS = {
    **dict.fromkeys(("t", "ton", "tons", "tonne", "tonnes", "mt"), Mass.TON),
    **dict.fromkeys(("kuintal", "kwintal", "kw", "ku", "quintal", "quintals"), Mass.KUINTAL),
    **dict.fromkeys(("kg", "kgs", "kilo", "kilogram", "kilograms"), Mass.KG),
    **dict.fromkeys(("liter", "litre", "liters", "litres", "ltr"), Mass.LITRE),
}
SCALE_WORDS = {
    **dict.fromkeys(("ribu", "ribuan", "rb", "thousand", "thousands"), 1000),
    **dict.fromkeys(("juta", "jutaan", "jt", "million", "millions"), 1_000_000),
    **dict.fromkeys(("miliar", "milyar", "billion", "billions"), 1_000_000_000),
}
COUNT_WORDS = (
    "karung", "sak", "zak", "koli", "dus", "karton", "tabung", "galon", "drum", "palet", "paket",
    "buah", "ekor", "batang", "lembar", "bal", "pcs", "m3", "sacks", "bags", "box", "boxes", "cases",
    "cartons", "crates", "pallets", "loads", "truckloads", "peti", "krat", "bungkus", "botol",
)  # fmt: skip
"""Things that are counted, and that Salur cannot turn into a weight."""
CURRENCY_WORDS = {"rp": "Rp", "idr": "Rp", "rupiah": "Rp", "$": "$", "usd": "$", "€": "€", "£": "£"}

_DASHES = str.maketrans("−–—‐‑‒", "------", "\u200b\u200e\u200f\ufeff")
NOT_APPLICABLE = ("n/a", "n.a.", "n.a")
_CLOSED_WORDS = frozenset(
    (
        "x",
        "×",
        "m",
        "big m",
        "∞",
        "inf",
        "tutup",
        "ditutup",
        "tertutup",
        "closed",
        "tidak ada rute",
        "no route",
        "no road",
        "putus",
        "terputus",
        "jalan putus",
        "tidak ada jalur",
        "tidak dilayani",
        "tidak bisa",
        "dilarang",
        "not allowed",
        "prohibited",
        "blocked",
        *NOT_APPLICABLE,
    )
)
_MASS, _SCALE, _CURRENCY = (
    "|".join(map(re.escape, words)) for words in (MASS_WORDS, SCALE_WORDS, CURRENCY_WORDS)
)
_WRITTEN = lazy_pattern(
    rf"""'?(?P<sign>[-+])?\ ?(?:(?P<currency>{_CURRENCY})(?:\.\ ?|\ )?)?(?P<late_sign>-)?\ ?
    (?P<digits>[0-9](?:[0-9.,'\ ]*[0-9])?|[.,][0-9]+)(?:e(?P<exponent>[-+]?[0-9]{{1,3}}))?(?:[.,]-{{0,2}})?
    \ ?(?P<scale>{_SCALE})?\ ?(?P<late_currency>{_CURRENCY})?
    \ ?(?:(?P<percent>%)|(?P<per>/\ ?|per\ )?(?:(?P<mass>{_MASS})|units?
    |(?P<counted>{"|".join(COUNT_WORDS)})))?""",
    re.VERBOSE,
)
_STYLES = {
    language: lazy_pattern(
        rf"(?:[0-9]*|[1-9][0-9]{{0,2}}([{group}' ])[0-9]{{3}}(?:\1[0-9]{{3}})*)(?:[{point}][0-9]+)?"
    )
    for language, group, point in (("en", ",", "."), ("id", ".", ","))
}
_TO_PLAIN = {"en": str.maketrans("", "", ",' "), "id": str.maketrans(",", ".", ".' ")}
_LONGEST = 120


class Written(NamedTuple):
    """What a piece of text is worth in each style (None where the style forbids it), and its unit."""

    english: Decimal | None
    indonesian: Decimal | None
    currency: str = ""
    mass: Mass | None = None
    percent: bool = False
    counted: str = ""

    @property
    def ambiguous(self) -> bool:
        return self.english is not None and self.indonesian is not None and self.english != self.indonesian

    @property
    def style(self) -> Language | None:
        """The one style that allows it, if only one does."""
        return "id" if self.english is None else "en" if self.indonesian is None else None

    def value(self, style: Language) -> Decimal:
        value = self.english if (self.style or style) == "en" else self.indonesian
        assert value is not None
        return value


def read_written(text: str) -> Written | None:
    """None when the text is no number in either style."""
    if len(text) > _LONGEST:
        return None
    text = _plain(text)
    bracketed = text.startswith("(") and text.endswith(")")
    match = _WRITTEN.fullmatch(text[1:-1].strip() if bracketed else text)
    if not match:
        return None
    signs = [sign for sign in (match["sign"], match["late_sign"], "-" * bracketed) if sign]
    english, indonesian = (_value(match, style, "".join(signs)[:1]) for style in ("en", "id"))
    if len(signs) > 1 or (english is None and indonesian is None):
        return None
    currency = CURRENCY_WORDS.get(match["currency"] or match["late_currency"], "")
    return Written(
        english,
        indonesian,
        currency,
        MASS_WORDS.get(match["mass"]),
        bool(match["percent"]),
        match["counted"] or "",
    )


def parse_number(text: str, language: Language) -> Decimal:
    """The language settles 7.500; a form that only the other language allows is taken as it is meant."""
    written = read_written(text)
    if written is None:
        if not text.strip():
            raise InvalidPlan(Text("Type a number.", "Ketik sebuah angka."))
        raise InvalidPlan(Text("“{text}” is not a number.", "“{text}” bukan angka.", text=shortened(text)))
    if written.mass or written.counted:
        # Dropping the unit would turn 500 kg into 500 t.
        raise InvalidPlan(Text("Type the number without its unit.", "Ketik angkanya tanpa satuan."))
    value = written.value(language)
    if value.copy_abs() > LARGEST:
        raise InvalidPlan(Text("The number is too large.", "Angkanya terlalu besar."))
    return tidy(value)


def is_dash(text: str) -> bool:
    """A dash, also as accounting formats show zero: "Rp -"."""
    return _plain(text).removeprefix("rp").strip(". ") in ("-", "--", "---")


def is_closed_word(text: str) -> bool:
    return is_dash(text) or _plain(text) in _CLOSED_WORDS


def is_currency_sign(text: str) -> bool:
    return _plain(text).rstrip(".") in CURRENCY_WORDS


def shortened(text: str, most: int = 60) -> str:
    """Users' text cut down to one short line, for quoting in a message."""
    line = " ".join(one_line(text[: most * 4]).split())
    return line if len(line) <= most else line[: most - 1] + "…"


def _plain(text: str) -> str:
    if not text.isascii():
        # Not NFKC, which would read 5² as 52.
        text = unicodedata.normalize("NFC", text).translate(_DASHES).replace("’", "'")
    return " ".join(text.lower().split())


def _value(match: re.Match[str], style: str, sign: str) -> Decimal | None:
    digits = match["digits"]
    if not _STYLES[style].fullmatch(digits):
        return None
    plain = digits.translate(_TO_PLAIN[style])
    if match["exponent"] and len(plain) != len(digits):
        return None
    value = Decimal(f"{sign}{plain}e{match['exponent'] or 0}")
    return product(value, Decimal(SCALE_WORDS[match["scale"]])) if match["scale"] else value
