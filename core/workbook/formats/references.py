"""Cell references inside formulas, in Excel's A1 syntax."""

import re

from core.pattern import lazy_pattern
from core.workbook.grid import Area
from core.workbook.remarks import column_letters, parse_address

_REFERENCE = lazy_pattern(
    r""" "[^"]*" | '[^']*' | \[[^][]*\]
    | (?<![\w.$]) (\$?[A-Z]{1,3}\$?\d{1,7} | \$?[A-Z]{1,3}:\$?[A-Z]{1,3} | \$?\d{1,7}:\$?\d{1,7})
      (?![\w.(!])""",
    re.X,
)
_RELATIVE = lazy_pattern(r"\$(?:[A-Z]+|\d+)|([A-Z]+)|(\d+)")
_OPEN_DOCUMENT = lazy_pattern(r""""[^"]*"|\[([^][]*)\]|[;|~]""")
_OPEN_DOCUMENT_END = lazy_pattern(r"\$?('(?:[^']|'')*'|[^.:']*)\.([^:]*):?")
_ROW_AND_COLUMN = lazy_pattern(r""""[^"]*"|'[^']*'|(?<![\w.])R(\[-?\d+\]|\d*)C(\[-?\d+\]|\d*)(?![\w.(!])""")
_ROWS, _COLUMNS = 1 << 20, 1 << 14


def parse_area(reference: str) -> Area | None:
    """Of a range with both its ends, such as B2:D9."""
    first, last = map(parse_address, reference.partition(":")[::2])
    return Area(*first, *last) if first and last else None


def on_sheet(sheet: str, reference: str) -> str:
    is_plain = re.fullmatch(r"[^\W\d]\w*", sheet) and not parse_address(sheet)
    return f"{sheet}!{reference}" if is_plain else "'{}'!{}".format(sheet.replace("'", "''"), reference)


def shifted(formula: str, down: int, across: int) -> str:
    """As it reads when copied that far."""

    def moved(line: re.Match[str]) -> str:
        if line[1] and (address := parse_address(f"{line[1]}1")):
            return column_letters((address[1] + across) % _COLUMNS)
        return str((int(line[2]) - 1 + down) % _ROWS + 1) if line[2] else line[0]

    return _REFERENCE.sub(lambda found: _RELATIVE.sub(moved, found[1]) if found[1] else found[0], formula)


def from_rows_and_columns(formula: str, row: int, column: int) -> str:
    """SUM(A$1:A3) for =SUM(R1C:R[-1]C) in A4."""

    def line(written: str, own: int) -> tuple[str, int]:
        return ("$", int(written) - 1) if written.isdecimal() else ("", own + int(written[1:-1] or 0))

    def translated(found: re.Match[str]) -> str:
        if found[1] is None:
            return found[0]
        (row_mark, down), (column_mark, across) = line(found[1], row), line(found[2], column)
        return f"{column_mark}{column_letters(across % _COLUMNS)}{row_mark}{down % _ROWS + 1}"

    return _ROW_AND_COLUMN.sub(translated, formula.removeprefix("="))


def from_open_document(formula: str) -> str:
    """SUM(A1:B2,Data!C3) for of:=SUM([.A1:.B2];[$Data.C3])."""

    def translated(found: re.Match[str]) -> str:
        if found[1] is not None:
            return _from_open_document_range(found[1])
        return {";": ",", "|": ";", "~": ","}.get(found[0], found[0])

    return _OPEN_DOCUMENT.sub(translated, re.sub(r"^(\w+:)?=", "", formula))


def _from_open_document_range(address: str) -> str:
    ends, at = [], 0
    while end := _OPEN_DOCUMENT_END.match(address, at):
        ends.append(end.groups())
        at = end.end()
    if not ends or at < len(address):
        return "#REF!"
    sheets = dict.fromkeys(
        (sheet[1:-1].replace("''", "'") if sheet.startswith("'") else sheet) for sheet, _ in ends if sheet
    )
    cells = ":".join(cell for _, cell in ends)
    return on_sheet(":".join(sheets), cells) if sheets else cells
