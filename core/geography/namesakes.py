"""The gazetteer's entries that a name could mean, judged by the words alone."""

import re
from collections import defaultdict
from collections.abc import Iterator
from difflib import SequenceMatcher
from functools import lru_cache
from typing import NamedTuple

from core.geography.gazetteer import Entry, Level, entries, parent_code
from core.job import UNWATCHED, Job
from core.names import words_of
from core.pattern import lazy_pattern

EXACT, RESPELT = 0.0, 1.2
"""Doubt is counted so that 1 is worth about as much as lying 50 km from the other places."""
_CONFIRMED, _NUMBERED, _BEGUN, _PARTLY, _WRONG_LEVEL = -1.0, 0.6, 1.5, 2.0, 2.5
_BY_LEVEL = {Level.PROVINCE: 0.2, Level.REGENCY: 0.0, Level.DISTRICT: 0.5, Level.VILLAGE: 1.0}
_MOST_WORDS = 8

_LEVEL_WORDS = {
    "provinsi": Level.PROVINCE, "prov": Level.PROVINCE, "kabupaten": Level.REGENCY, "kota": Level.REGENCY,
    "kecamatan": Level.DISTRICT, "distrik": Level.DISTRICT, "kelurahan": Level.VILLAGE,
    "desa": Level.VILLAGE, "nagari": Level.VILLAGE, "gampong": Level.VILLAGE,
}  # fmt: skip
_OFFICE_WORDS = lazy_pattern(
    "gbb|gsp|gudang|kompleks?|pergudangan|perum|bulog|kantor|cabang|kancab|kcp|kanwil|sub|(sub)?divre|"
    "depot?|pelabuhan|pabrik|toko|agen|tujuan|warehouse|destination|plant"
)
_SHORTENED = {"pulau": "p", "pulo": "p", "sungai": "sei", "sungei": "sei"}
_RESPELLINGS = (
    (lazy_pattern(r"\b(pulau|pulo)\b"), "p"),
    (lazy_pattern(r"\bsung[ae]i\b"), "sei"),
    (lazy_pattern(r"\btj\b"), "tanjung"),
    (lazy_pattern(r"(?<= )[ivx]+\b|[^bcdfgj-np-tv-z]"), ""),
    (lazy_pattern(r"(.)\1+"), r"\1"),
)
_AREA_TITLE = lazy_pattern(r"^(Kabupaten|Kota)( Administrasi)? ")


class Namesake(NamedTuple):
    entry: Entry
    wording: float
    """The doubt that comes of the words."""
    doubt: float
    """With the doubt that comes of the kind of place."""


class _Index(NamedTuple):
    by_code: dict[str, Entry]
    by_outline: dict[str, list[tuple[str, Entry]]]
    by_first_word: dict[str, list[tuple[str, Entry]]]


_loaded: list[_Index] = []


def _outline(name: str) -> str:
    """Consonants alone, which survive most of the ways in which offices spell a name."""
    name = name.lower()
    for pattern, replacement in _RESPELLINGS:
        name = pattern.sub(replacement, name)
    return name


def _index(job: Job) -> _Index:
    if not _loaded:
        index = _Index({}, defaultdict(list), defaultdict(list))
        for entry in entries():
            job.check()
            index.by_code[entry.code] = entry
            own = _AREA_TITLE.sub("", entry.name) if entry.capital else entry.name
            for name in filter(None, {own, entry.capital}):
                index.by_outline[_outline(name)].append((name, entry))
            if " " in own:
                index.by_first_word[own.partition(" ")[0].lower()].append((own, entry))
        _loaded.append(index)
    return _loaded[0]


def _spelling(words: tuple[str, ...]) -> str:
    return "".join(_SHORTENED.get(word, word) for word in words)


@lru_cache(maxsize=1 << 16)
def _spelling_of(name: str) -> str:
    return _spelling(words_of(name))


def _wholes(entry: Entry) -> Iterator[Entry]:
    """What it lies in, from the smallest."""
    code = entry.code
    while code := parent_code(code):
        yield _index(UNWATCHED).by_code[code]


def address(entry: Entry) -> str:
    """Such as Mabar, Kec. Medan Deli, Kota Medan, Sumatera Utara."""
    parts = (
        f"Kec. {part.name}" if part.level is Level.DISTRICT else part.name.replace("Kabupaten ", "Kab. ")
        for part in (entry, *_wholes(entry))
    )
    return ", ".join(parts)


def namesakes(name: str, job: Job = UNWATCHED) -> list[Namesake]:
    """The least doubtful first."""
    index, words = _index(job), words_of(name)[:_MOST_WORDS]
    while words and (_OFFICE_WORDS.fullmatch(words[0]) or words[0].isdigit()):
        words = words[1:]
    level = _LEVEL_WORDS.get(words[0]) if len(words) > 1 else None
    # Kota Pinang is a district, and Kota Medan a city.
    readings = [(words[1:], level), (words, None)] if level else [(words, None)]
    found = [(entry, doubt, kind) for part, kind in readings for entry, doubt in _spelt_like(part, index)]
    words = readings[0][0]
    if len(words) == 1:
        found += [(entry, _BEGUN, level) for _, entry in index.by_first_word.get(words[0], ())]
    elif not any(doubt == EXACT for _, doubt, _ in found):
        found += [(entry, doubt, level) for entry, doubt in _within(words, index)]
    is_city = level is Level.REGENCY and readings[1][0][0] == "kota"
    best: dict[str, Namesake] = {}
    for entry, doubt, kind in found:
        fits = entry.level is kind and (
            kind is not Level.REGENCY or entry.name.startswith("Kota ") == is_city
        )
        extra = _BY_LEVEL[entry.level] if kind is None else 0 if fits else _WRONG_LEVEL
        if entry.code not in best or doubt + extra < best[entry.code].doubt:
            best[entry.code] = Namesake(entry, doubt, doubt + extra)
    return sorted(best.values(), key=lambda namesake: namesake.doubt)


def _spelt_like(words: tuple[str, ...], index: _Index) -> Iterator[tuple[Entry, float]]:
    spelling = _spelling(words)
    if sum(map(str.isalpha, spelling)) < 3:
        return
    for name, entry in index.by_outline.get(_outline(" ".join(words)), ()):
        other = _spelling_of(name)
        if other == spelling:
            yield entry, EXACT
        elif _is_respelt(spelling, other):
            yield entry, RESPELT


@lru_cache(maxsize=1 << 12)
def _is_respelt(one: str, other: str) -> bool:
    """Brayan for Berayan, but never Darat I for Darat II."""
    if len(one) < 6 or re.findall(r"\d+", one) != re.findall(r"\d+", other):
        return False
    return SequenceMatcher(None, one, other).ratio() >= 0.83


def _within(words: tuple[str, ...], index: _Index) -> Iterator[tuple[Entry, float]]:
    """Entries named by some of the words. The rest may say where, as in Naga Pita Pematangsiantar."""
    for start in range(len(words)):
        for end in range(start + 1, len(words) + (start > 0)):
            rest = [word for word in (*words[:start], *words[end:]) if word not in _LEVEL_WORDS]
            telling = [word for word in rest if not word.isdigit() and len(word) > 1]
            for entry, doubt in _spelt_like(words[start:end], index):
                yield entry, doubt + (_doubt_of_rest(telling, entry) if telling else _NUMBERED)


def _doubt_of_rest(words: list[str], entry: Entry) -> float:
    """Offices also call a regency by the name of its capital."""
    wholes = list(_wholes(entry))
    around = " ".join(_spelling_of(whole.name) for whole in wholes)
    seat = " ".join(_spelling_of(whole.capital) for whole in wholes if whole.level is Level.REGENCY)
    left = [word for word in words if _spelling((word,)) not in around]
    unexplained = sum(_spelling((word,)) not in seat for word in left)
    return _PARTLY + unexplained / 2 if unexplained else EXACT if left else _CONFIRMED
