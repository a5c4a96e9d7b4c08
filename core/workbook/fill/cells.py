"""Changes single cells in a worksheet's XML, and leaves every other character where it is."""

import re
from collections import defaultdict
from collections.abc import Mapping
from decimal import Decimal
from html import escape

from core.exact import plain
from core.job import Job
from core.pattern import lazy_pattern
from core.tariffs import Cell
from core.workbook.fill.package import attributes_of, elements, prefix_of, prefixed
from core.workbook.formats.references import parse_area
from core.workbook.remarks import column_letters, parse_address
from core.workbook.sheet_writer import escaped

Value = Decimal | str | bool | None

_ROW_NUMBER = lazy_pattern(r"""\sr\s*=\s*["'](\d+)""")
_DESCRIBES_THE_OLD_VALUE = lazy_pattern(r"""\s(?:t|vm)\s*=\s*["'][^"']*["']""")


def address(cell: Cell) -> str:
    return f"{column_letters(cell[1])}{cell[0] + 1}"


def cell_content(value: Value, formula: str = "") -> tuple[str, str]:
    """The cell's type attribute and its children. With a formula, the value is its stored result."""
    if value is None:
        return "", formula
    if isinstance(value, bool):
        return ' t="b"', f"{formula}<v>{int(value)}</v>"
    if isinstance(value, Decimal):
        return "", f"{formula}<v>{plain(value)}</v>"
    text = escape(escaped(value), quote=False)
    if formula:
        return ' t="str"', f"{formula}<v>{text}</v>"
    space = ' xml:space="preserve"' if text != text.strip() else ""
    return ' t="inlineStr"', f"<is><t{space}>{text}</t></is>"


def with_values(xml: str, values: Mapping[Cell, Value], job: Job) -> str:
    """A cell keeps its style, and its formula if it has one. None leaves it with no value."""
    return _Patch(xml, values).applied(job)


class _Patch:
    def __init__(self, xml: str, values: Mapping[Cell, Value]) -> None:
        self._prefix = prefix = prefix_of(xml, "sheetData")
        self._xml = xml.replace(f"<{prefix}sheetData/>", f"<{prefix}sheetData></{prefix}sheetData>")
        self._values = values
        self._by_row: dict[int, dict[int, Value]] = defaultdict(dict)
        for (row, column), value in values.items():
            self._by_row[row][column] = value
        self._rows, self._cells, self._formula = (
            re.compile(rf"(<{prefix}{tag}(?:\s[^<>]*?)?)(?:/>|>(.*?)</{prefix}{tag}\s*>)", re.S)
            for tag in ("row", "c", "f")
        )
        self._start = self._xml.index(f"<{prefix}sheetData")
        self._column_styles = [
            (range(int(column["min"]) - 1, int(column["max"])), column["style"])
            for column in elements(self._xml[: self._start], "col")
            if "style" in column
        ]

    def applied(self, job: Job) -> str:
        xml, pending = self._xml, sorted(self._by_row, reverse=True)
        pieces, done, row = [self._with_dimension(xml[: self._start])], self._start, -1
        end = xml.index(f"</{self._prefix}sheetData>")
        for found in self._rows.finditer(xml, self._start, end):
            job.check()
            if not pending:
                break
            row = int(number[1]) - 1 if (number := _ROW_NUMBER.search(found[1])) else row + 1
            if pending[-1] <= row:
                pieces.append(xml[done : found.start()])
                done = found.start()
            while pending and pending[-1] < row:
                pieces.append(self._row(pending.pop()))
            if pending and pending[-1] == row:
                pieces.append(self._row(pending.pop(), found[1], found[2] or ""))
                done = found.end()
        return "".join([*pieces, xml[done:end], *map(self._row, reversed(pending)), xml[end:]])

    def _row(self, row: int, opening: str = "", children: str = "") -> str:
        values, prefix = self._by_row[row], self._prefix
        opening = opening or f'<{prefix}row r="{row + 1}"'
        settings = attributes_of(opening)
        style = settings.get("s") if settings.get("customFormat") in ("1", "true") else None
        cells, column, done = {}, -1, 0
        for found in self._cells.finditer(children):
            stated = re.search(r"""\sr\s*=\s*["'](\w+)""", found[1])
            column = at[1] if stated and (at := parse_address(stated[1])) else column + 1
            cells[column] = (
                self._cell(found[1], found[2] or "", values[column]) if column in values else found[0]
            )
            done = found.end()
        for column in values.keys() - cells.keys():
            # A cell that was not there showed the style of its row, or else of its column.
            own = style or next((each for span, each in self._column_styles if column in span), None)
            tag = f'<{prefix}c r="{address((row, column))}"' + (f' s="{own}"' if own else "")
            cells[column] = self._cell(tag, "", values[column])
            opening = re.sub(r"""\sspans=["'][^"']*["']""", "", opening)
        return f"{opening}>{''.join(cells[at] for at in sorted(cells))}{children[done:]}</{prefix}row>"

    def _cell(self, opening: str, children: str, value: Value) -> str:
        formula = self._formula.search(children)
        kind, content = cell_content(value, "\0" if formula else "")
        content = prefixed(content, self._prefix).replace("\0", formula[0] if formula else "")
        return f"{_DESCRIBES_THE_OLD_VALUE.sub('', opening)}{kind}>{content}</{self._prefix}c>"

    def _with_dimension(self, head: str) -> str:
        """Some programs read no further than the sheet says that it reaches."""

        def widened(found: re.Match[str]) -> str:
            area = parse_area(found[2] if ":" in found[2] else f"{found[2]}:{found[2]}")
            if area is None:
                return found[0]
            rows, columns = zip(area[:2], area[2:], *self._values, strict=True)
            corners = (min(rows), min(columns)), (max(rows), max(columns))
            return found[0] if corners == (area[:2], area[2:]) else found[1] + ":".join(map(address, corners))

        return re.sub(r"""(dimension\s+ref=["'])([^"']*)""", widened, head, count=1)
