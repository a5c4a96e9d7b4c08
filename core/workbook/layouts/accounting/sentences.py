"""Whether a note could change the answer.

No list of words knows every way to say a rule. So a note that names a place of the plan, or gives an amount
that the plan lacks, is asked about unless it is plainly something else.
"""

import re
from enum import Enum, auto
from functools import cached_property

import numpy as np

from core.pattern import lazy_pattern
from core.workbook.layouts.accounting import note_words as words
from core.workbook.layouts.accounting.known import Known
from core.workbook.layouts.parts import Cells
from core.workbook.layouts.view import Look
from core.workbook.layouts.vocabulary import COSTS, Role, tokens
from core.workbook.numbers import read_written

_AMOUNT = lazy_pattern(r"(?<![\w.,/:-])(rp\.? ?|\$ ?)?(\d+(?:[.,]\d+)*)(?![\d:-]|[.,/]\d|/\w+/) ?(%|[a-z]*)")
_UNITS = frozenset((
    "%", "t", "ton", "tons", "tonnes", "kg", "kuintal", "kw", "liter", "karung", "sak", "zak", "rit", "truk",
    "persen", "juta", "jt", "ribu", "rb", "units", "pallets", "cases", "trucks", "loads",
))  # fmt: skip
_NOT_AN_AMOUNT = lazy_pattern(
    r"^\W*\w{1,2}[.)] |\b(19|20)\d\d\b"
    r"|\b(no|nomor|tgl|tanggal|pukul|jam|rev|revisi|tahap|minggu|tabel|table|bab|hal|ke|rt|rw)\b\W*\d[\d./]*"
    r"|\d[\d.,]* ?(km|x|jam|hari|minggu|bulan|tahun|menit|days?|hours?|weeks?"
    r"|jan|feb|mar|apr|mei|may|ju[nl]|a[gu]|sep|o[ck]t|nov|de[cs])"
)
_DEFINES = lazy_pattern(
    r"=|\b(kemasan|setara|dikali|isi|per (kpm|rts|kk|pbp|jiwa)|harga jual)\b|\d x \d|\b\d\d? ?kg\b|\d ?ml\b"
)
_IS_WORKING = lazy_pattern(
    r"\d ?x\d|\bmin z\b|\b(objective|constraints?|dummy|kadar air)\b|^(sumber|source)\b.{0,8}:"
)
_IS_PAST = lazy_pattern(r"[^.]*\b((bulan|tahun) (lalu|kemarin)|last (year|month))\b[^.]*\.?")
_DENIES_TROUBLE = lazy_pattern(
    r"\b(tidak (ada|perlu) (kendala|masalah|perubahan|selisih|batas\w*|pembatasan|hambatan|larangan"
    r"|stok rusak|biaya|di\w+)|tanpa batas"
    r"|tidak (naik|turun|berubah|berdampak|berpengaruh|ngaruh|masalah|banjir|rusak)"
    r"|sudah (termasuk|dikoreksi|diperbaiki|betul|benar|included)|not a problem|unchanged"
    r"|no (restriction|limit|finding|change|problem|issue|surcharge|permit)s?)\b"
)
_OTHER_KIND = lazy_pattern(
    r"\b((exactly|only|by|the) one|single[- ]sourc\w+|satu \w+ saja|(hanya|wajib|harus) .{0,30}\bsatu"
    r"|kelipatan|multiples? of|\d+ ?% off|(volume|quantity) discounts?|diskon volume|fixed (cost|charge)s?"
    r"|biaya tetap|full truck\w*|bottleneck|waktu (tempuh )?(maksimum|terlama))\b"
)
_EXPLAINS_A_MARK = lazy_pattern(
    r"""=|["“'(] ?(tutup|closed|-|x|m) ?["”')]"""
    r"|\b(tanda|berarti|artinya|means?|kosong|blank|denotes|tercantum)\b"
)
_RESTATES_THE_MODEL = lazy_pattern(
    r"\b(more than (it|they) (has|have)|(exceed\w*|more than|melebihi|lebih dari) (its |their |the )?"
    r"(supply|stock|capacity|demand|persediaan|stok|kapasitas|permintaan)|(di|ter)penuhi|met|satisfied"
    r"|(get|receive)s? its (own )?(order|demand|requirement)s?|or equal to|minimi[sz]e|tidak dibawa"
    r"|boleh dipasok|tentukan|determine|alokasikan|loop|solver|variables)\b"
)
_PRICE = lazy_pattern(r"(rp\.? ?|\$ ?)\d[\d.,]* ?(/|per\b)")
_STRICT = frozenset(("wajib", "harus", "jangan", "hanya", "must", "only", "khusus"))
_OF_RESERVES = frozenset(("cadangan", "penyangga", "minimum", "reserve", "buffer", "safety"))
_OF_TRANSIT = frozenset(("transit", "singgah", "depo", "transshipment", "through", "melalui"))


class Standing(Enum):
    TITLE = auto()
    """Above a table."""
    NOTE = auto()
    """Under the tables, or on a sheet of notes."""
    ATTACHED = auto()
    """On the row of a place or a route."""
    COMMENT = auto()
    """On one of the plan's cells."""
    LABEL = auto()
    """Of the figure beside it or under it, which has an account of its own."""


_BESIDE = Standing.ATTACHED, Standing.COMMENT


def could_matter(text: str, standing: Standing, known: Known) -> bool:
    if text.startswith("=") or any(text == part.heading for part in known.parts):
        return False
    note = _Note(text, known, is_beside=standing in _BESIDE)
    if note.is_of_another_kind:
        return True
    if not (note.signals or note.negations or note.subjects or note.is_placed):
        return False
    if note.is_already_so or (standing is Standing.LABEL and len(note.words) < 6):
        return False
    if standing is Standing.COMMENT:
        note.signals -= words.REPAIRS
        standing = Standing.ATTACHED
    if note.gives_an_amount(note.is_placed and standing is not Standing.TITLE):
        return bool(note.signals or (standing is not Standing.TITLE and (note.is_placed or note.subjects)))
    if note.is_routine:
        return False
    if standing is Standing.TITLE:
        return bool(any(note.places) and (note.words & (words.CLOSING | _STRICT) or note.negations))
    if any(note.places):
        return bool(note.signals or note.negations or (standing is Standing.NOTE and len(note.words) > 3))
    if standing is Standing.ATTACHED:
        return bool(
            note.signals & words.CLOSING or ((note.signals or note.negations) and len(note.words) > 1)
        )
    return bool(note.subjects and (note.signals or note.negations) and len(note.words) > 2)


def closes(text: str) -> bool:
    return not words.CLOSING.isdisjoint(tokens(text))


class _Note:
    def __init__(self, text: str, known: Known, *, is_beside: bool) -> None:
        self._known = known
        self._whole = self._text = text.casefold()
        self.places = known.places_in(text)
        self.is_placed = is_beside or any(self.places)
        for name in (name for own in self.places for name in own):
            self._text = self._text.replace(name.casefold(), " ")
        spelt = [words.SPELT_OUT.get(word, word) for word in tokens(re.sub("['’]", "", self._text))]
        self._plain, self.words = " ".join(spelt), frozenset(filter(str.isalpha, spelt))
        self.signals = self.words & (words.CLOSING | words.BINDING | words.CHANGING | words.FRACTIONS)
        self.negations, self.subjects = self.words & words.NEGATIONS, self.words & words.SUBJECTS

    @property
    def is_of_another_kind(self) -> bool:
        """Of problem, or of price."""
        by_distance = any(draft.tariffs.role is Role.DISTANCE for draft in self._known.drafts)
        return bool(
            (len(self.words) > 3 and (self.signals or self.subjects) and _OTHER_KIND.search(self._text))
            or (by_distance and _PRICE.search(self._text))
        )

    @property
    def is_already_so(self) -> bool:
        """It says what every plan assumes, or explains what this one has."""
        forbids = self.negations or self.words & words.CLOSING
        if all(self.places) and (forbids or self.words & _STRICT):
            return self._has_closed_routes and _EXPLAINS_A_MARK.search(self._text) is not None
        if not self.words or _IS_WORKING.search(self._whole):
            return True
        if not (self.signals or self.negations or any(self.places)) or self.gives_an_amount(False):
            return False
        roles = {part.role for part in self._known.parts}
        explains = _EXPLAINS_A_MARK.search(self._text) or not self.is_placed
        return bool(
            _RESTATES_THE_MODEL.search(self._plain)
            or (forbids and explains and self._has_closed_routes)
            or (
                _EXPLAINS_A_MARK.search(self._text)
                and not any(self.places)
                and not self.words & (_STRICT | words.COLOURS)
            )
            or (Role.RESERVE in roles and self.words & _OF_RESERVES)
            or (self.words & _OF_TRANSIT and any(draft.tariffs.pieces for draft in self._known.drafts))
        )

    @property
    def is_routine(self) -> bool:
        """What closes or binds a place never is, whatever letter or signature it cites."""
        alarms = self.signals | self.negations
        rest = frozenset(_DENIES_TROUBLE.sub(" ", self._plain).split() if alarms else ())
        if self.is_placed and self.signals & rest & words.CLOSING:
            return bool("sudah" in self.words and self.words & words.ENDED and not self.negations)
        if any(self.places) and self.signals & rest & _STRICT:
            return False
        return bool(
            self.words & words.PAPERWORK
            or (self.words & words.SIGNERS and not self.signals)
            or (self.words & (words.REASSURING | words.ENDED) and not self.negations)
            or (alarms and not alarms & rest)
        )

    def gives_an_amount(self, even_bare: bool) -> bool:
        """One that the plan does not have. A figure with no unit counts only if `even_bare`."""
        if self.words & words.FRACTIONS and (self.subjects or any(self.places) or even_bare):
            return True
        if not any(map(str.isdigit, self._text)):
            return False
        if not self.signals and (_DEFINES.search(self._text) or _IS_PAST.fullmatch(self._text)):
            return False
        is_sentence = self.signals or self.negations or (even_bare and (self.subjects or len(self.words) > 2))
        counts_bare = is_sentence and not self.words & words.PAPERWORK
        return any(
            (money or unit in _UNITS or counts_bare)
            and (unit == "%" or not self._is_in_the_plan(figure, bool(money)))
            for money, figure, unit in _AMOUNT.findall(_NOT_AN_AMOUNT.sub(" ", self._text))
        )

    @cached_property
    def _has_closed_routes(self) -> bool:
        return any(_closed_count(draft.tariffs.cells) for draft in self._known.drafts[:1])

    def _is_in_the_plan(self, figure: str, is_money: bool) -> bool:
        written = read_written(figure)
        values = [float(value) for value in (written[:2] if written else ()) if value is not None]
        lists = [
            part.cells.figures
            for part in self._known.parts[:40]
            if part.cells.looks.size < 1 << 16 and (part.role in COSTS) == is_money
        ]
        return any(
            value in (0, *[own.sum() for own in lists]) or any(np.isclose(own, value).any() for own in lists)
            for value in values
        )


def _closed_count(cells: Cells) -> int:
    figures = cells.figures
    is_huge = figures > 50 * np.median(figures) if figures.size < 1 << 16 else np.zeros(figures.shape, bool)
    return int(((cells.looks != Look.NUMBER) | is_huge).sum())
