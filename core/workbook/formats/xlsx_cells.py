"""The fast path for .xlsx: thousands of cells at a time, by array operations on the bytes.

Spreadsheet programs write nearly every cell in one way: `<c r="B5" s="3" t="n"><v>247.4</v></c>`.
Only cells that match such a form to the byte are taken here. All others go to the XML parser.
"""

from typing import NamedTuple

import numpy as np

from core.pattern import lazy_pattern
from core.workbook.formats.xlsx_formulas import Formulas
from core.workbook.grid import Array, Indexes, Kind, Mask, SheetBuilder, TextPool

_EXACT_DIGITS = 15
_POWERS_OF_TEN = 10.0 ** np.arange(_EXACT_DIGITS + 1)
_ESCAPE = lazy_pattern("_x([0-9A-Fa-f]{4})_")
_ENTITIES = (("&lt;", "<"), ("&gt;", ">"), ("&quot;", '"'), ("&apos;", "'"), ("&amp;", "&"))


class Lookups(NamedTuple):
    pool: TextPool
    shared: Indexes
    """The pool's number for each of the workbook's shared texts."""
    style_kinds: Array
    """The Kind of a number in each cell style; the last entry serves styles that do not exist."""
    style_wordings: Array
    style_struck: Mask
    date_offset: int


def unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    text = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


class _Bytes:
    """Looks at many positions of one buffer at once."""

    def __init__(self, data: bytes) -> None:
        padded = data + bytes(96)
        self.single = np.frombuffer(padded, np.uint8)
        self._eight: Array = np.ndarray((len(padded) - 7,), "<u8", padded, strides=(1,))

    def words(self, at: Indexes) -> Array:
        return self._eight[at]

    def has(self, at: Indexes, expected: bytes) -> Mask:
        found = _begin(self.words(at), expected[:8])
        return found & self.has(at + 8, expected[8:]) if len(expected) > 8 and found.any() else found

    def digits(self, at: Indexes, most: int, first: str = "0", base: int = 10) -> tuple[Array, Indexes]:
        """The value of the digits at each position, and where they end. Letters count from one."""
        value, at = np.zeros(len(at), np.int64), at.copy()
        for _ in range(most):
            digit = self.single[at] - np.uint8(ord(first))
            going = digit < base
            if not going.any():
                break
            value = np.where(going, value * base + (digit + np.uint8(base != 10)), value)
            at += going
        return value, at


def _begin(words: Array, expected: bytes) -> Mask:
    mask, wanted = np.uint64((1 << 8 * len(expected)) - 1), np.uint64(int.from_bytes(expected, "little"))
    return np.asarray(words & mask == wanted)


def lift_ordinary_cells(rows: bytes, builder: SheetBuilder, lookups: Lookups, texts: Formulas) -> bytes:
    """Adds the ordinary cells of some whole rows to the builder, and returns the XML that is left."""
    view = _Bytes(rows)
    tags = np.flatnonzero(view.single == ord("<"))
    openings = view.words(tags)
    is_cell = _begin(openings, b'<c r="')
    any_cell = _begin(openings, b"<c") & (view.single[tags + 2] < ord("A"))
    if not is_cell.any() or (any_cell != is_cell).any():
        return rows
    tag = np.flatnonzero(is_cell)
    starts = tags[tag]
    tags = np.append(tags, [len(rows)] * 6)

    columns, at = view.digits(starts + 6, 3, "A", 26)
    row_numbers, at = view.digits(at, 7)
    styled = view.has(at, b'" s="')
    styles, at = view.digits(at + 5 * styled, 6)
    following = view.words(at)
    shared, typed = _begin(following, b'" t="s">'), _begin(following, b'" t="n">')
    inline = view.has(at, b'" t="inlineStr"><is><t>')
    empty = _begin(following, b'"/>') | _begin(following, b'" />')
    numeric = shared | typed | _begin(following, b'"><')

    # A formula is one tag, or two around its text, before the stored result.
    inner = view.words(tags[tag + 1])
    formulas = _begin(inner, b"<f>") | _begin(inner, b"<f ")
    value_tag = tag + 1
    if formulas.any():
        value_tag += formulas * (1 + view.has(tags[tag + 2], b"</f>"))
    opens, closes = tags[value_tag], tags[value_tag + 1]
    numeric &= view.has(opens, b"<v>") & view.has(closes, b"</v></c>") & (closes > opens + 3)
    values = _numbers(view, rows, opens + 3, closes, numeric)
    styles = np.minimum(styles, len(lookups.style_kinds) - 1)
    kinds = lookups.style_kinds[styles]
    values[kinds == Kind.DATE] += lookups.date_offset * ~shared[kinds == Kind.DATE]
    shared &= numeric
    values[shared] = lookups.shared[values[shared].astype(np.intp)]
    ends = np.where(empty, tags[tag + 1], closes + 8)
    if inline.any():
        inline &= view.has(tags[tag + 3], b"</t></is></c>")
        values[inline] = _texts(rows, tags[tag[inline] + 2] + 3, tags[tag[inline] + 3], lookups.pool)
        inline &= ~np.isnan(values)
        ends[inline] = tags[tag[inline] + 3] + 13
    kinds[shared | inline] = Kind.TEXT

    filled = numeric | inline
    cells = [part[filled] for part in (row_numbers - 1, columns - 1, kinds, values, formulas)]
    if lookups.style_wordings.any():
        cells.append(lookups.style_wordings[styles[filled]])
    builder.add_many(*cells)
    if lookups.style_struck.any():
        struck = filled & lookups.style_struck[styles]
        builder.strike(row_numbers[struck] - 1, columns[struck] - 1)
    if (at := np.flatnonzero(formulas & filled)).size:
        texts.add_many(row_numbers[at] - 1, columns[at] - 1, rows, tags[tag[at] + 1], opens[at])
    taken = filled | empty
    if taken.all() and rows.startswith(b"<row ") and b'hidden="1' not in rows and b'hidden="t' not in rows:
        return b""
    kept = zip([0, *ends[taken].tolist()], [*starts[taken].tolist(), len(rows)], strict=True)
    return b"".join([rows[start:end] for start, end in kept if start < end])


def _numbers(view: _Bytes, data: bytes, starts: Indexes, ends: Indexes, wanted: Mask) -> Array:
    whole, point = view.digits(starts, _EXACT_DIGITS)
    pointed = view.single[point] == ord(".")
    fraction, at = view.digits(point + pointed, _EXACT_DIGITS)
    scale = _POWERS_OF_TEN[at - point - pointed]
    # Both terms are whole numbers that a double holds exactly, so the division rounds as float() does.
    values: Array = (whole * scale + fraction) / scale
    others = np.flatnonzero(wanted & ((at != ends) | (at - starts > _EXACT_DIGITS)))
    values[others] = [
        float(data[start:end])
        for start, end in zip(starts[others].tolist(), ends[others].tolist(), strict=True)
    ]
    return values


def _texts(data: bytes, starts: Indexes, ends: Indexes, pool: TextPool) -> list[float]:
    """The pool's number for each text; NaN where it takes an XML parser."""
    raw = [data[start:end] for start, end in zip(starts.tolist(), ends.tolist(), strict=True)]
    numbers: dict[bytes, float] = {}
    for piece in dict.fromkeys(raw):
        if not piece or b"&#" in piece or b"\r" in piece:
            numbers[piece] = np.nan
            continue
        text = piece.decode()
        for entity, character in _ENTITIES if "&" in text else ():
            text = text.replace(entity, character)
        numbers[piece] = pool[unescaped(text)]
    return [numbers[piece] for piece in raw]
