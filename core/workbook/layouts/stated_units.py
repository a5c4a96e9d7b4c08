"""The units that a heading, a title or a note states."""

from collections.abc import Iterable
from functools import lru_cache, reduce
from typing import NamedTuple

from core.pattern import lazy_pattern
from core.units import Mass
from core.workbook.layouts.vocabulary import COSTS, Role, meaning, tokens
from core.workbook.numbers import CURRENCY_WORDS, MASS_WORDS, SCALE_WORDS

_ZEROS = lazy_pattern(r"(?:(?<![\d.,])|(?<=[a-zA-Z]\.))(?:1[.,]?)?000([.,]?000)?(?![.,]?\d)")
_YEARS = lazy_pattern(r"\b(19|20)\d\d\b")
_SACKS = ("karung", "sak", "zak", "sack", "sacks", "bag", "bags", "koli")
_PACKAGES = (*_SACKS, "truk", "truck", "trucks", "rit", "trip", "kontainer", "container", "kpm")
DISTANCES = ("km", "kilometer", "kilometre", "mile", "miles")


class StatedUnits(NamedTuple):
    mass: Mass | None = None
    """What an amount is counted in, or what a tariff is charged for."""
    currency: str = ""
    scale: int = 1
    other: str = ""
    """A measure that Salur cannot convert, such as a sack or a kilometre."""


def amount_units(texts: Iterable[str]) -> StatedUnits:
    """From the texts around some amounts, nearest first. The first that states anything settles it."""
    stated = (_of_amounts(text) for text in texts)
    return next((units for units in stated if units != StatedUnits()), StatedUnits())


def tariff_units(texts: Iterable[str]) -> StatedUnits:
    """A heading may give the currency and a title the rest."""
    texts = list(texts)
    stated = list(map(_of_tariffs, texts))
    # Under "Cost per unit", a rate for each mile elsewhere on the sheet is only what they were made from.
    if texts and "per" in _words(texts[0]):
        stated[1:] = [units for units in stated[1:] if units.other not in DISTANCES]
    return reduce(_filled, stated, StatedUnits())


def _filled(near: StatedUnits, far: StatedUnits) -> StatedUnits:
    measure = near if near.mass or near.other else far
    scale = near.scale if near.scale != 1 or (near.currency and near.mass and far.mass) else far.scale
    return StatedUnits(measure.mass, near.currency or far.currency, scale, measure.other)


def _words(text: str) -> list[str]:
    """With two empty words in front and one behind, so that every word has neighbours."""
    spelt = _ZEROS.sub(lambda zeros: " juta " if zeros[1] else " ribu ", _YEARS.sub(" ", text))
    return ["", "", *tokens(spelt.replace("/", " per ")), ""]


def _about_money(text: str, words: list[str]) -> bool:
    return meaning(text).role in COSTS or not CURRENCY_WORDS.keys().isdisjoint(words)


@lru_cache(maxsize=1 << 12)
def _of_amounts(text: str) -> StatedUnits:
    words = _words(text)
    for earlier, before, word in zip(words, words[1:], words[2:], strict=False):
        # "Rp/kg" is a tariff's unit and "karung 50 kg" a sack's weight.
        if before == "per" or before.isdigit() or (earlier == "per" and before in SCALE_WORDS):
            continue
        if word in MASS_WORDS and (len(word) > 2 or word == "kg" or f"({word})" in text.lower()):
            return StatedUnits(MASS_WORDS[word], scale=SCALE_WORDS.get(before) or _lone_scale(text, words))
        if word in _SACKS[:3] or (word in _PACKAGES and f"({word}" in text.lower()):
            return StatedUnits(other=word, scale=SCALE_WORDS.get(before, 1))
    return StatedUnits(scale=_lone_scale(text, words))


def _lone_scale(text: str, words: list[str]) -> int:
    """As in "Stok (ribuan)". In a title that mentions no amounts, it is more likely meant for the money."""
    if _about_money(text, words) or meaning(text).role not in (Role.STOCK, Role.DEMAND):
        return 1
    return _scale(words, range(len(words)))


def _scale(words: list[str], positions: Iterable[int]) -> int:
    # "Anggaran 5 juta" states a sum, not a unit.
    scales = (
        SCALE_WORDS[words[at]] for at in positions if words[at] in SCALE_WORDS and not words[at - 1].isdigit()
    )
    return next(scales, 1)


@lru_cache(maxsize=1 << 12)
def _of_tariffs(text: str) -> StatedUnits:
    words = _words(text)
    mass, other = None, ""
    for earlier, before, word in zip(words, words[1:], words[2:], strict=False):
        if word in MASS_WORDS and (before == "per" or (earlier, before) == ("per", "1")):
            mass = mass or MASS_WORDS[word]
        elif word in MASS_WORDS and earlier == "per" and (before.isdigit() or before in SCALE_WORDS):
            other = f"{before} {word}"
        elif word in (*_PACKAGES, *DISTANCES) and (
            before == "per" or (earlier == "per" and before in MASS_WORDS)
        ):
            other = word
    currency = next((CURRENCY_WORDS[word] for word in words if word in CURRENCY_WORDS), "")
    if not _about_money(text, words) and not meaning(text).only_units:
        return StatedUnits(mass, other=other)
    if mass is None and len(words) == 5 + (words[2] not in CURRENCY_WORDS) and words[-3] in CURRENCY_WORDS:
        mass = MASS_WORDS.get(words[-2])  # As in Biaya_Rp_kg.
    of_money = (at for at in range(len(words) - 1) if words[at + 1] not in (*MASS_WORDS, "unit", "units"))
    return StatedUnits(mass, currency, _scale(words, of_money), other)
