"""Pairs two lists of place names, despite prefixes and small slips but never across a numbering."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence
from enum import IntEnum
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple

from core.job import UNWATCHED, Job
from core.pattern import lazy_pattern
from core.plan import name_key

_WORD = lazy_pattern(r"[^\W\d_]+|\d+")
_ROMAN = lazy_pattern(r"(x{0,3})(ix|iv|v?i{0,3})")
_ROMAN_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_LEADING_CODE = lazy_pattern(r"^(?:[A-Za-z]{0,2}\d{1,3}[.):]?\s+(?:[-–]\s+)?)|\s*\([^()]*\)$")
_TELLING_WORDS = frozenset((
    "utara", "selatan", "timur", "barat", "tengah", "tenggara", "north", "south", "east", "west",
    "hulu", "hilir", "baru", "lama", "besar", "kecil",
))  # fmt: skip
_KINDS_OF_PLACE = lazy_pattern(
    "asal|dari|from|source|sumber|origin|tujuan|ke|to|destination|dest|gudang|warehouse|wh|pabrik|plant|"
    "factory|depot?|pemasok|supplier|gbb|gsp|toko|store|pasar|market|pelanggan|customer|konsumen|outlet|"
    "agen|retailer|cabang|kancab|distributor|dc|biaya|cost|tarif|ongkos|angkut|per|kg|rp"
)
_DISTRICTS = ("kabupaten", "kota", "kecamatan", "kelurahan", "desa")
_SHORT_FORMS = {
    "kab": "kabupaten",
    "kec": "kecamatan",
    "kel": "kelurahan",
    "gd": "gudang",
    "gdg": "gudang",
    "tj": "tanjung",
}
_MOST_COMPARISONS = 200_000


class Likeness(IntEnum):
    """How a name stands to its partner, from sure to doubtful."""

    SAME = 0
    """But for case and spacing."""
    RESPELT = 1
    """With another prefix, code, punctuation or numeral: STABAT and Kec. Stabat."""
    SLIP = 2
    """A letter or two apart: Brayon and Brayan."""
    PART = 3
    """All its words are among the other's: Kisaran and Kisaran Naga."""


class Pairs(NamedTuple):
    partners: list[int]
    """For each name on the left, its partner on the right, or -1."""
    unlike: dict[int, Likeness]
    """The names on the left whose partner is not the same."""

    @property
    def doubtful(self) -> list[int]:
        return [name for name, likeness in self.unlike.items() if likeness >= Likeness.SLIP]


def pair_names(
    left: Sequence[str], right: Sequence[str], job: Job = UNWATCHED, *, up_to: Likeness = Likeness.PART
) -> Pairs:
    """One to one, the surest first. A name that is as like two others is left alone."""
    if left == right:
        return Pairs(list(range(len(left))), {})
    pairs = Pairs([-1] * len(left), {})
    ours, theirs = dict(enumerate(left)), dict(enumerate(right))
    for likeness, find in _STAGES:
        for one, other in find(ours, theirs, job) if ours and theirs and likeness <= up_to else []:
            # Bogor may be Kota Bogor, but Kabupaten Bogor is another place.
            kinds = {*_districts(left[one])}, {*_districts(right[other])}
            if not likeness or not all(kinds) or kinds[0] & kinds[1]:
                pairs.partners[one] = other
                del ours[one], theirs[other]
                if likeness:
                    pairs.unlike[one] = likeness
    return pairs


_Unpaired = dict[int, str]
_Stage = Callable[[_Unpaired, _Unpaired, Job], list[tuple[int, int]]]


def _equal_in(key: Callable[[str], Hashable]) -> _Stage:
    def find(left: _Unpaired, right: _Unpaired, job: Job) -> list[tuple[int, int]]:
        ours, theirs = _by_key(left, key, job), _by_key(right, key, job)
        groups = ((ones, theirs[shared]) for shared, ones in ours.items() if shared and shared in theirs)
        return [(ones[0], others[0]) for ones, others in groups if len(ones) == len(others) == 1]

    return find


def _close_by(are_close: Callable[[str, str], bool]) -> _Stage:
    def find(left: _Unpaired, right: _Unpaired, job: Job) -> list[tuple[int, int]]:
        ours, theirs = _by_key(left, _numbering, job), _by_key(right, _numbering, job)
        groups = [(ones, theirs[key]) for key, ones in ours.items() if key in theirs]
        if sum(len(ones) * len(others) for ones, others in groups) > _MOST_COMPARISONS:
            return []
        close = []
        for ones, others in groups:
            for one in ones:
                job.check()
                close += [(one, other) for other in others if are_close(left[one], right[other])]
        lefts, rights = Counter(one for one, _ in close), Counter(other for _, other in close)
        return [(one, other) for one, other in close if lefts[one] == rights[other] == 1]

    return find


def _by_key(names: _Unpaired, key: Callable[[str], Hashable], job: Job) -> dict[Hashable, list[int]]:
    found = defaultdict(list)
    for at, text in names.items():
        job.check()
        found[key(text)].append(at)
    return found


def is_part(one: str, other: str) -> bool:
    fewer, more = sorted((set(bare_words(one)), set(bare_words(other))), key=len)
    return fewer < more and any(len(word) > 3 and word not in _DISTRICTS for word in fewer)


def is_slip(one: str, other: str) -> bool:
    """Brayon for Brayan, but never Darat I for Darat II."""
    first, second = _letters(one), _letters(other)
    shortest = min(len(first), len(second))
    allowed = 0 if shortest < 4 else 1 if shortest < 12 else 2
    return _numbering(one) == _numbering(other) and _within(first, second, allowed)


def _within(one: str, other: str, edits: int) -> bool:
    if one == other or not edits or abs(len(one) - len(other)) > edits:
        return one == other
    same = next(
        (at for at, (a, b) in enumerate(zip(one, other, strict=False)) if a != b), min(len(one), len(other))
    )
    one, other = one[same:], other[same:]
    rests = [(one[1:], other[1:]), (one[1:], other), (one, other[1:])]
    rests += [(one[2:], other[2:])] * (one[:2] == other[1::-1])
    return any(_within(*rest, edits - 1) for rest in rests)


def mentioned_in(title: str, names: Sequence[str]) -> str | None:
    """The one name that the title holds. "Gudang Darat II" holds Darat II, and neither Darat nor Darat I."""
    words = f" {' '.join(words_of(title))} "
    held = {key: name for name in names if (key := f" {' '.join(bare_words(name))} ") in words}
    fullest = [name for key, name in held.items() if sum(key in other for other in held) == 1]
    return fullest[0] if len(fullest) == 1 else None


@lru_cache(maxsize=1 << 14)
def words_of(name: str) -> tuple[str, ...]:
    """Without accents and punctuation, and with Roman numerals as numbers."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(c))
    words = [_SHORT_FORMS.get(word, word) for word in _WORD.findall(plain)]
    for at, word in enumerate(words):
        if at and (roman := _ROMAN.fullmatch(word)):
            words[at] = str(10 * len(roman[1]) + _ROMAN_UNITS.index(roman[2]))
    return tuple(word.lstrip("0") or "0" for word in words)


def _is_numbering(word: str) -> bool:
    return word.isdigit() or len(word) == 1 or word in _TELLING_WORDS


@lru_cache(maxsize=1 << 14)
def _numbering(name: str) -> tuple[str, ...]:
    return tuple(filter(_is_numbering, words_of(name)))


@lru_cache(maxsize=1 << 14)
def _letters(name: str) -> str:
    return "".join(word for word in words_of(name) if not _is_numbering(word))


def _spelling(name: str) -> str:
    return "".join(f"<{word}>" if word.isdigit() else word for word in words_of(name))


def _bare(name: str) -> str:
    return _spelling(" ".join(bare_words(name)))


@lru_cache(maxsize=1 << 14)
def place_key(name: str) -> str:
    """The same for names that are at most respelt, and also for a city and the regency of its name."""
    return _bare(_without_kind(name))


@lru_cache(maxsize=1 << 14)
def _without_kind(name: str) -> str:
    return " ".join(bare_words(name)[len(_districts(name)) :]) or name


def _districts(name: str) -> list[str]:
    """Kec. Kota Kisaran starts with two such words."""
    return list(takewhile(_DISTRICTS.__contains__, bare_words(name)[:-1]))


@lru_cache(maxsize=1 << 14)
def bare_words(name: str) -> tuple[str, ...]:
    """ "Gudang Mabar", "A2 Mabar" and "Mabar (A2)" are all Mabar."""
    words = list(
        words_of(_LEADING_CODE.sub("", name) if not re.search(r"\((\d+|[IVX]+|\w)\)$", name) else name)
    )
    while len(words) > 1 and _KINDS_OF_PLACE.fullmatch(words[0]):
        words.pop(0)
    return tuple(words)


_STAGES = (
    (Likeness.SAME, _equal_in(str)),
    (Likeness.SAME, _equal_in(name_key)),
    (Likeness.RESPELT, _equal_in(_spelling)),
    (Likeness.RESPELT, _equal_in(_bare)),
    (Likeness.RESPELT, _equal_in(lambda name: _bare(name).removeprefix("kecamatan"))),
    (Likeness.RESPELT, _equal_in(place_key)),
    (Likeness.SLIP, _close_by(is_slip)),
    (Likeness.SLIP, _close_by(lambda one, other: is_slip(*map(_without_kind, (one, other))))),
    (Likeness.PART, _close_by(is_part)),
)
