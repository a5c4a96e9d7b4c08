"""What the reader has to say about a file, and where in it."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from core.frozen import frozen
from core.pattern import lazy_pattern
from core.text import Text, join

_ADDRESS = lazy_pattern(r"\$?([A-Z]{1,3})\$?([1-9][0-9]{0,6})")


def column_letters(column: int) -> str:
    """Counted from zero: A, B ... Z, AA."""
    above, letter = divmod(column, 26)
    return (column_letters(above - 1) if above else "") + chr(ord("A") + letter)


def parse_address(address: str) -> tuple[int, int] | None:
    """The row and column of D9 or $D$9, counted from zero."""
    match = _ADDRESS.fullmatch(address.upper())
    if not match:
        return None
    column = 0
    for letter in match[1]:
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(match[2]) - 1, column - 1


@frozen
class Place:
    """A file, a sheet in it, or a cell. Rows and columns count from zero; a text file has no sheet."""

    file: Path
    sheet: str = ""
    row: int | None = None
    column: int | None = None

    @property
    def address(self) -> str:
        """Such as D9; empty when no cell is meant."""
        if self.row is None or self.column is None:
            return ""
        return f"{column_letters(self.column)}{self.row + 1}"

    @property
    def label(self) -> Text:
        whole = (
            Text("Sheet {name}", "Lembar {name}", name=self.sheet) if self.sheet else Text.of(self.file.name)
        )
        if not self.address:
            return whole
        return Text("{whole}, cell {cell}", "{whole}, sel {cell}", whole=whole, cell=self.address)


@frozen
class Remark:
    """`plan` indexes the book; `row` and `column` are that plan's warehouse and destination."""

    message: Text
    place: Place | None = None
    plan: int | None = None
    row: int | None = None
    column: int | None = None

    @property
    def full(self) -> Text:
        return join([self.place.label, self.message], ": ") if self.place else self.message


class NumberDoubt(Remark):
    """A fault that choosing the number style or the units would mend."""


class NameDoubt(Remark):
    """A fault that pairing a name would mend."""


class Refusal(Exception):
    """Nothing could be opened. `can_ask` says that the import dialog could help."""

    def __init__(self, faults: Iterable[Remark], *, can_ask: bool = False) -> None:
        self.faults = tuple(dict.fromkeys(faults))
        self.can_ask = can_ask
        super().__init__("\n".join(fault.full.say("en") for fault in self.faults))
