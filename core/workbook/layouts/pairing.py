"""Pairs the names of one table with those of another, despite small slips but never across a numbering."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache
from typing import NamedTuple

from core.job import Job
from core.plan import name_key
from core.workbook.layouts.parts import Names
from core.workbook.layouts.vocabulary import group_of

_WORD = re.compile(r"[^\W\d_]+|\d+")
_ROMAN = re.compile(r"(x{0,3})(ix|iv|v?i{0,3})")
_ROMAN_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_LEADING_CODE = re.compile(r"^(?:[A-Za-z]{0,2}\d{1,3}[.):]?\s+(?:[-–]\s+)?)|\s*\([^()]*\)$")
_TELLING_WORDS = frozenset(
    [
        "utara",
        "selatan",
        "timur",
        "barat",
        "tengah",
        "tenggara",
        "north",
        "south",
        "east",
        "west",
        "hulu",
        "hilir",
        "baru",
        "lama",
        "besar",
        "kecil",
    ]
)
_KINDS_OF_PLACE = ("from", "to", "sender", "receiver", "cost")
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


class Pairing(NamedTuple):
    left: Names
    right: Names
    partners: list[int]
    """For each name on the left, its partner on the right, or -1."""
    slips: list[int]
    """The names on the left whose partner is spelt differently."""

    @property
    def paired(self) -> int:
        return len(self.partners) - self.partners.count(-1)

    @property
    def overlap(self) -> float:
        """From 0 for nobody in common to 1 for the same names."""
        return self.paired / max(1, len(self.left.texts) + len(self.right.texts) - self.paired)

    @property
    def convincing(self) -> bool:
        fewer = min(len(self.left.texts), len(self.right.texts))
        return self.paired * 2 >= max(1, fewer) and self.paired >= min(
            2, len(self.left.texts), len(self.right.texts)
        )


def best_pairing(left: Sequence[Names], right: Sequence[Names], job: Job, *, slips: bool = True) -> Pairing:
    """Between whichever of each table's columns of names agree best."""
    pairings = (_pair(one, other, job, slips) for one in left for other in right)
    return max(pairings, key=lambda pairing: (pairing.paired, pairing.overlap, -len(pairing.slips)))


def _pair(left: Names, right: Names, job: Job, lenient: bool) -> Pairing:
    if left.texts == right.texts:
        return Pairing(left, right, list(range(len(left.texts))), [])
    partners, slips = [-1] * len(left.texts), []
    keys: list[Callable[[str], Hashable]] = [str, name_key, _spelling, _bare, _without_district]
    for stage, key in enumerate(keys if lenient else keys[:2]):
        ours, theirs = (_by_key(names, key, job) for names in _unpaired(left, right, partners))
        for shared in ours.keys() & theirs.keys():
            if shared and len(ours[shared]) == len(theirs[shared]) == 1:
                (one,), (other,) = ours[shared], theirs[shared]
                # Bogor may be Kota Bogor, but Kabupaten Bogor is another place.
                if stage < 2 or len({_district(left.texts[one]), _district(right.texts[other])} - {""}) < 2:
                    partners[one] = other
                    slips += [one] * (stage > 1)
    for one, other in _close_pairs(*_unpaired(left, right, partners), job) if lenient else []:
        partners[one] = other
        slips.append(one)
    return Pairing(left, right, partners, sorted(slips))


def _unpaired(left: Names, right: Names, partners: list[int]) -> tuple[dict[int, str], dict[int, str]]:
    taken = set(partners)
    return (
        {at: text for at, text in enumerate(left.texts) if partners[at] < 0},
        {at: text for at, text in enumerate(right.texts) if at not in taken},
    )


def _by_key(names: dict[int, str], key: Callable[[str], Hashable], job: Job) -> dict[Hashable, list[int]]:
    found = defaultdict(list)
    for at, text in names.items():
        job.check()
        found[key(text)].append(at)
    return found


def _close_pairs(left: dict[int, str], right: dict[int, str], job: Job) -> list[tuple[int, int]]:
    """Only where neither name is close to any other."""
    ours, theirs = _by_key(left, _numbering, job), _by_key(right, _numbering, job)
    groups = [(ours[key], theirs[key]) for key in ours.keys() & theirs.keys()]
    if sum(len(ones) * len(others) for ones, others in groups) > _MOST_COMPARISONS:
        return []
    close = []
    for ones, others in groups:
        for one in ones:
            job.check()
            close += [(one, other) for other in others if is_slip(left[one], right[other])]
    lefts, rights = [one for one, _ in close], [other for _, other in close]
    return [(one, other) for one, other in close if lefts.count(one) == rights.count(other) == 1]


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
    words = f" {' '.join(_words(title))} "
    held = {key: name for name in names if (key := f" {' '.join(_bare_words(name))} ") in words}
    fullest = [name for key, name in held.items() if sum(key in other for other in held) == 1]
    return fullest[0] if len(fullest) == 1 else None


@lru_cache(maxsize=1 << 14)
def _words(name: str) -> tuple[str, ...]:
    """Without accents and punctuation, and with Roman numerals as numbers."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(c))
    words = [_SHORT_FORMS.get(word, word) for word in _WORD.findall(plain)]
    for at, word in enumerate(words):
        if at and (roman := _ROMAN.fullmatch(word)):
            words[at] = str(10 * len(roman[1]) + _ROMAN_UNITS.index(roman[2]))
    return tuple(word.lstrip("0") or "0" for word in words)


def _is_numbering(word: str) -> bool:
    return word.isdigit() or len(word) == 1 or word in _TELLING_WORDS


def _numbering(name: str) -> tuple[str, ...]:
    return tuple(filter(_is_numbering, _words(name)))


def _letters(name: str) -> str:
    return "".join(word for word in _words(name) if not _is_numbering(word))


def _spelling(name: str) -> str:
    return "".join(f"<{word}>" if word.isdigit() else word for word in _words(name))


def _bare(name: str) -> str:
    return _spelling(" ".join(_bare_words(name)))


def _without_district(name: str) -> str:
    return _bare(" ".join(_bare_words(name)[1:]) if _district(name) else name)


def _district(name: str) -> str:
    return next((word for word in _bare_words(name)[:1] if word in _DISTRICTS), "")


@lru_cache(maxsize=1 << 14)
def _bare_words(name: str) -> tuple[str, ...]:
    """ "Gudang Mabar", "A2 Mabar" and "Mabar (A2)" are all Mabar."""
    words = list(
        _words(_LEADING_CODE.sub("", name) if not re.search(r"\((\d+|[IVX]+|\w)\)$", name) else name)
    )
    while len(words) > 1 and group_of(words[0]) in _KINDS_OF_PLACE:
        words.pop(0)
    return tuple(words)
