"""A new worksheet for somebody else's workbook, with styles added to the end of their own."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from html import escape
from textwrap import wrap
from typing import NamedTuple

from core.exact import places_of, plain
from core.job import Job
from core.text import Text
from core.workbook.fill.cells import Value, address, cell_content
from core.workbook.fill.package import MAIN, Package, appended, elements, prefix_of, prefixed
from core.workbook.formats.references import on_sheet
from core.workbook.grid import Area
from core.workbook.sheet_writer import BODY, Style, fits_double, number_format

_FIRST_CUSTOM_FORMAT = 164
_SIDES = ("left", "right", "top", "bottom")
_BOX = "".join(f'<{side} style="thin"><color rgb="FFB8C2BD"/></{side}>' for side in _SIDES)


class Entry(NamedTuple):
    value: Value = None
    style: Style = BODY
    formula: str = ""
    shown_as: str | None = None
    """A number format. Without one, a number shows its own decimals."""


@dataclass
class Page:
    name: str
    widths: Sequence[float] = ()
    """A column of no width is hidden."""
    rows: dict[int, dict[int, Entry]] = field(default_factory=dict)
    heading_row: int | None = None
    """It stays in view with the first column, and tops each printed page."""
    merges: Sequence[Area] = ()
    names: dict[str, str] = field(default_factory=dict)
    hidden: bool = False
    about: Text | None = None
    """What it holds, for the planner who is about to add it."""

    @property
    def height(self) -> int:
        return next(reversed(self.rows), -1) + 1

    def append(self, entries: Iterable[Entry] = ()) -> None:
        self.rows[self.height] = dict(enumerate(entries))

    def put_into(self, package: Package, job: Job) -> None:
        styles, rows = _Styles(package), []
        for row, entries in self.rows.items():
            job.check()
            cells = "".join(_cell(address((row, at)), entry, styles) for at, entry in entries.items())
            rows.append(f'<row r="{row + 1}"{self._height(entries)}>{cells}</row>')
        styles.finish()
        columns = "".join(
            f'<col min="{at}" max="{at}" width="{width}" customWidth="1" hidden="{int(not width)}"/>'
            for at, width in enumerate(self.widths, start=1)
        )
        merges = "".join(f'<mergeCell ref="{address(a[:2])}:{address(a[2:])}"/>' for a in self.merges)
        view, names = "", dict(self.names)
        if self.heading_row is not None:
            top = self.heading_row + 1
            view = (
                '<sheetViews><sheetView showGridLines="0" workbookViewId="0">'
                f'<pane ySplit="{top}" topLeftCell="A{top + 1}" activePane="bottomLeft" state="frozen"/>'
                "</sheetView></sheetViews>"
            )
            names["_xlnm.Print_Titles"] = on_sheet(self.name, f"${top}:${top}")
        width = sum(self.widths)
        parts = (
            f'<worksheet xmlns="{MAIN}"><sheetPr><pageSetUpPr fitToPage="{int(width < 260)}"/></sheetPr>',
            view,
            columns and f"<cols>{columns}</cols>",
            f"<sheetData>{''.join(rows)}</sheetData>",
            merges and f"<mergeCells>{merges}</mergeCells>",
            '<pageMargins left="0.5" right="0.5" top="0.6" bottom="0.6" header="0.3" footer="0.3"/>',
            '<pageSetup paperSize="9" fitToHeight="0"',
            ' orientation="landscape"' * (width > 100),
            "/></worksheet>",
        )
        package.put_sheet(self.name, "".join(parts), names, hidden=self.hidden)

    def _height(self, entries: Mapping[int, Entry]) -> str:
        """Not every program makes room for a title, or for a heading that wraps."""
        first = entries.get(0)
        if not first or not (first.style.wrap or first.style.size > BODY.size):
            return ""
        cells = zip(entries.values(), self.widths, strict=False) if first.style.wrap else ()
        lines = max(
            (len(wrap(str(entry.value), int(width) - 2)) for entry, width in cells if width), default=1
        )
        return f' ht="{round(lines * first.style.size * 1.35) + 6}" customHeight="1"'


def _cell(at: str, entry: Entry, styles: "_Styles") -> str:
    value, shown_as = entry.value, entry.shown_as
    if isinstance(value, Decimal):
        shown_as = number_format(min(6, places_of(value))) if shown_as is None else shown_as
        value = value if entry.formula or fits_double(value) else plain(value)
    kind, content = cell_content(value, entry.formula and f"<f>{escape(entry.formula, quote=False)}</f>")
    return f'<c r="{at}" s="{styles.number(entry.style, shown_as or "")}"{kind}>{content}</c>'


class _Styles:
    def __init__(self, package: Package) -> None:
        self._package, self._part = package, package.styles_part
        self._xml = self._original = package[self._part]
        self._numbers: dict[tuple[Style, str], int] = {}

    def number(self, style: Style, shown_as: str) -> int:
        if (style, shown_as) not in self._numbers:
            self._numbers[style, shown_as] = self._added(style, shown_as)
        return self._numbers[style, shown_as]

    def finish(self) -> None:
        if self._xml != self._original:
            self._package[self._part] = self._xml

    def _added(self, style: Style, shown_as: str) -> int:
        face = f'<sz val="{style.size}"/><color rgb="FF{style.colour}"/><name val="Calibri"/>'
        font = self._index(
            "fonts", "font", f"<font>{'<b/>' * style.bold}{'<i/>' * style.italic}{face}</font>"
        )
        solid = f'<fill><patternFill patternType="solid"><fgColor rgb="FF{style.fill}"/></patternFill></fill>'
        fill = self._index("fills", "fill", solid) if style.fill else 0
        border = self._index("borders", "border", f"<border>{_BOX}</border>") if style.boxed else 0
        across = f' horizontal="{style.align}"' if style.align else ""
        return self._index(
            "cellXfs",
            "xf",
            f'<xf numFmtId="{self._format(shown_as)}" fontId="{font}" fillId="{fill}" borderId="{border}" '
            'applyNumberFormat="1" applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1">'
            f'<alignment{across} vertical="center" wrapText="{int(style.wrap)}"/></xf>',
        )

    def _format(self, code: str) -> int:
        if not code:
            return 0
        numbers = [int(each["numFmtId"]) for each in elements(self._xml, "numFmt")]
        own = (each for each in elements(self._inside("numFmts"), "numFmt") if each.get("formatCode") == code)
        if same := next(own, None):
            return int(same["numFmtId"])
        number = max([_FIRST_CUSTOM_FORMAT - 1, *numbers]) + 1
        self._index("numFmts", "numFmt", f'<numFmt numFmtId="{number}" formatCode="{escape(code)}"/>')
        return number

    def _inside(self, parent: str) -> str:
        found = re.search(rf"<((?:\w+:)?{parent})(?:\s[^<>]*)?(?<!/)>(.*?)</\1>", self._xml, re.S)
        return found[2] if found else ""

    def _index(self, parent: str, tag: str, element: str) -> int:
        """Where that element stands among its kind, once it has been added if need be."""
        prefix = prefix_of(self._xml, "styleSheet")
        if not re.search(rf"<{prefix}{parent}[\s>/]", self._xml):
            order = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs")
            later = "|".join((*order[order.index(parent) + 1 :], "tableStyles", "colors", "extLst"))
            place = rf"<{prefix}(?:{later})[\s>/]|</{prefix}styleSheet>"
            self._xml = re.sub(place, rf"<{prefix}{parent}/>\g<0>", self._xml, count=1)
        before, is_there, _ = self._inside(parent).partition(prefixed(element, prefix))
        index = len(re.findall(rf"<{prefix}{tag}[\s>/]", before))
        if is_there:
            return index
        if index < {"numFmts": 0, "fills": 2}.get(parent, 1):
            # The first ones are every cell's default, and must stay plain.
            self._xml = appended(self._xml, parent, f"<{tag}/>")
            return self._index(parent, tag, element)
        counted = rf"""(<{prefix}{parent}\s[^<>]*?count=["'])\d+"""
        self._xml = re.sub(counted, rf"\g<1>{index + 1}", appended(self._xml, parent, element), count=1)
        return index
