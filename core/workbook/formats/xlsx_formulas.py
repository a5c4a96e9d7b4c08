"""The formulas of one worksheet. They stay as the file has them until one is asked for."""

from functools import cached_property

from core.pattern import lazy_pattern
from core.workbook.formats.markup import Attributes
from core.workbook.formats.references import parse_area, shifted
from core.workbook.grid import MOST_FORMULAS, Area, Indexes

_ATTRIBUTE = lazy_pattern(r"""(\w+)=["']([^"']*)""")
_FILLS_A_RANGE = lazy_pattern(rb'<f [^<>]*t="(?:array|dataTable)"[^<>]*')


class Formulas:
    def __init__(self) -> None:
        self.ranges: list[Area] = []
        """What each array formula fills. The file marks only the first cell as a formula."""
        self._unparsed: list[tuple[Indexes, Indexes, bytes]] = []
        self._parsed: dict[tuple[int, int], tuple[str | None, str]] = {}
        """The number of the formula that the cell shares, and its own text."""
        self._count = 0

    def add(self, row: int, column: int, attributes: Attributes, text: str) -> None:
        self._note_range(attributes)
        if self._count < MOST_FORMULAS:
            self._count += 1
            self._parsed[row, column] = attributes.get("si"), text

    def add_many(self, rows: Indexes, columns: Indexes, xml: bytes, starts: Indexes, ends: Indexes) -> None:
        """Each formula's element stands in `xml` from its start to its end."""
        if b'"array"' in xml or b'"dataTable"' in xml:
            for tag in _FILLS_A_RANGE.findall(xml):
                self._note_range(dict(_ATTRIBUTE.findall(tag.decode())))
        if self._count < MOST_FORMULAS:
            self._count += len(rows)
            elements = [xml[start:end] for start, end in zip(starts.tolist(), ends.tolist(), strict=True)]
            self._unparsed.append((rows, columns, b"".join(elements)))

    def text_at(self, row: int, column: int) -> str:
        originals = self._originals
        shared, text = self._parsed.get((row, column), (None, ""))
        if text or shared not in originals:
            return text
        top, left = originals[shared]
        return shifted(self._parsed[top, left][1], row - top, column - left)

    @cached_property
    def _originals(self) -> dict[str | None, tuple[int, int]]:
        """The cell that spells out each shared formula."""
        from html import unescape

        while self._unparsed:
            rows, columns, xml = self._unparsed.pop()
            elements = xml.decode(errors="replace").split("<f")[1:]
            for row, column, element in zip(rows.tolist(), columns.tolist(), elements, strict=False):
                tag, _, text = element.removesuffix("</f>").partition(">")
                shared = dict(_ATTRIBUTE.findall(tag)).get("si") if "si=" in tag else None
                self._parsed[row, column] = shared, unescape(text)
        return {shared: cell for cell, (shared, text) in self._parsed.items() if shared and text}

    def _note_range(self, attributes: Attributes) -> None:
        if attributes.get("t") in ("array", "dataTable") and (area := parse_area(attributes.get("ref", ""))):
            self.ranges.append(area)
