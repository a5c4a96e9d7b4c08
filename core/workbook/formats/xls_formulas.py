"""The formulas of Excel 97-2003, from their tokens to A1 text. A token not known here gives no text."""

import struct
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from core.workbook.formats.references import on_sheet
from core.workbook.remarks import column_letters

ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}

_BETWEEN = dict(enumerate(["+", "-", "*", "/", "^", "&", "<", "<=", "=", ">=", ">", "<>", " ", ",", ":"], 3))
_AROUND = {0x12: "+{}", 0x13: "-{}", 0x14: "{}%", 0x15: "({})"}
_MISSING, _TEXT, _ATTRIBUTE, _ERROR, _BOOLEAN, _INTEGER, _NUMBER = 0x16, 0x17, 0x19, 0x1C, 0x1D, 0x1E, 0x1F
_FUNCTION, _FUNCTION_WITH_COUNT, _NAME = 0x21, 0x22, 0x23
_CELL, _AREA, _SHARED_CELL, _SHARED_AREA, _SHEET_CELL, _SHEET_AREA = 0x24, 0x25, 0x2C, 0x2D, 0x3A, 0x3B
_HINT_BYTES = {0x26: 6, 0x27: 6, 0x28: 6, 0x29: 2}
_BROKEN_REFERENCE_BYTES = {0x2A: 4, 0x2B: 8, 0x3C: 6, 0x3D: 10}
_CHOOSES, _SUMS = 0x04, 0x10
_FUNCTIONS = {
    0: "COUNT", 1: "IF", 4: "SUM", 5: "AVERAGE", 6: "MIN", 7: "MAX", 29: "INDEX", 36: "AND", 37: "OR",
    64: "MATCH", 101: "HLOOKUP", 102: "VLOOKUP", 169: "COUNTA", 183: "PRODUCT", 228: "SUMPRODUCT",
    336: "CONCATENATE", 344: "SUBTOTAL", 345: "SUMIF",
}  # fmt: skip
_FIXED_FUNCTIONS = {
    10: ("NA", 0), 20: ("SQRT", 1), 24: ("ABS", 1), 25: ("INT", 1), 27: ("ROUND", 2), 83: ("TRANSPOSE", 1),
    165: ("MMULT", 2), 212: ("ROUNDUP", 2), 213: ("ROUNDDOWN", 2), 346: ("COUNTIF", 2),
}  # fmt: skip


@dataclass
class Scope:
    """What tokens refer to by number."""

    sheets: list[str] = field(default_factory=list)
    links: list[int | None] = field(default_factory=list)
    """The sheet that each link means; None for another workbook or several sheets."""
    names: list[str] = field(default_factory=list)


def formula_text(tokens: bytes, scope: Scope, row: int = 0, column: int = 0) -> str:
    with suppress(LookupError, ValueError, struct.error):
        return _Decoder(tokens, scope, row, column).text()
    return ""


def text_at(data: bytes | bytearray, at: int, characters: int) -> tuple[str, int]:
    """A text behind the byte that says whether it is wide, and where it ends."""
    is_wide = data[at] & 1
    end = at + 1 + (characters << is_wide)
    return data[at + 1 : end].decode("utf-16-le" if is_wide else "latin-1", "replace"), end


class _Decoder:
    def __init__(self, tokens: bytes, scope: Scope, row: int, column: int) -> None:
        self._tokens, self._scope, self._row, self._column = tokens, scope, row, column
        self._at = 0
        self._stack: list[str] = []

    def text(self) -> str:
        while self._at < len(self._tokens):
            (token,) = self._take("B")
            # From 0x20 on, each token comes in three classes that read the same.
            if (text := self._apply(token if token < 0x20 else token & 0x1F | 0x20)) is not None:
                self._stack.append(text)
        (whole,) = self._stack
        return whole

    def _apply(self, token: int) -> str | None:
        if token in _BETWEEN:
            return _BETWEEN[token].join(self._pop(2))
        if token in _AROUND:
            return _AROUND[token].format(*self._pop(1))
        if token == _FUNCTION:
            return self._call(*_FIXED_FUNCTIONS[self._take("H")[0]])
        if token == _FUNCTION_WITH_COUNT:
            count, number = self._take("BH")
            return self._call(_FUNCTIONS[number], count & 0x7F)
        if token == _ATTRIBUTE:
            flags, jumps = self._take("BH")
            self._at += 2 * (jumps + 1) if flags & _CHOOSES else 0
            return self._call("SUM", 1) if flags & _SUMS else None
        if token in _HINT_BYTES:
            self._at += _HINT_BYTES[token]
            return None
        return self._constant(token) if token <= _NUMBER else self._reference(token)

    def _constant(self, token: int) -> str:
        if token == _TEXT:
            (characters,) = self._take("B")
            text, self._at = text_at(self._tokens, self._at, characters)
            return '"{}"'.format(text.replace('"', '""'))
        if token == _ERROR:
            return ERRORS.get(self._take("B")[0], "#N/A")
        if token == _BOOLEAN:
            return "TRUE" if self._take("B")[0] else "FALSE"
        if token == _MISSING:
            return ""
        return f"{self._take({_INTEGER: 'H', _NUMBER: 'd'}[token])[0]:.15g}"

    def _reference(self, token: int) -> str:
        if token == _NAME:
            return self._scope.names[int(self._take("I")[0]) - 1]
        if token in _BROKEN_REFERENCE_BYTES:
            self._at += _BROKEN_REFERENCE_BYTES[token]
            return "#REF!"
        if token in (_SHEET_CELL, _SHEET_AREA):
            sheet = self._scope.links[self._take("H")[0]]
            if sheet is None:
                raise LookupError("not one sheet of this workbook")
            return on_sheet(self._scope.sheets[sheet], self._reference(token - _SHEET_CELL + _CELL))
        ends = {_CELL: 1, _SHARED_CELL: 1, _AREA: 2, _SHARED_AREA: 2}[token]
        rows, columns = self._take("H" * ends), self._take("H" * ends)
        top, left = (self._row, self._column) if token >= _SHARED_CELL else (0, 0)
        return ":".join(
            (
                column_letters((left + column) & 0xFF)
                if column & 0x4000
                else f"${column_letters(column & 0xFF)}"
            )
            + (str((top + row) % 0x10000 + 1) if column & 0x8000 else f"${row + 1}")
            for row, column in zip(rows, columns, strict=True)
        )

    def _call(self, function: str, count: int) -> str:
        return f"{function}({','.join(self._pop(count))})"

    def _pop(self, count: int) -> list[str]:
        return [self._stack.pop() for _ in range(count)][::-1]

    def _take(self, layout: str) -> tuple[Any, ...]:
        values = struct.unpack_from(f"<{layout}", self._tokens, self._at)
        self._at += struct.calcsize(f"<{layout}")
        return values
