"""Formatted sheets in a write-only openpyxl workbook, where text stays text and numbers stay exact.

openpyxl keeps the styles, charts and page set-up. The cells are written here as XML, at a tenth of its cost.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from copy import copy
from decimal import Decimal
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, Literal
from weakref import WeakKeyDictionary
from xml.sax.saxutils import escape

from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.worksheet._write_only import WriteOnlyWorksheet

from core.exact import places_of, plain
from core.frozen import frozen
from core.pattern import lazy_pattern

_LONGEST_TITLE = 31
_LONGEST_TEXT = 32_767
_DIGITS_IN_A_DOUBLE = 15
_PAPER_CODES = {"A4": 9, "F4": 14}
_UNSAFE = lazy_pattern(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{1,4}(?:_|[^ -~]))")
_NO_ROWS = lazy_pattern(rb"<sheetData ?/>|<sheetData></sheetData>")
_TYPEFACE = "Arial"
"""Every system has it or one with the same widths, so that columns and pages come out alike."""

_RULE = Side(style="thin", color="B8C2BD")


@frozen
class Style:
    bold: bool = False
    italic: bool = False
    size: int = 10
    colour: str = "000000"
    fill: str | None = None
    align: Literal["left", "center", "right"] | None = None
    wrap: bool = False
    boxed: bool = False


TITLE = Style(bold=True, size=14, colour="1F4D3A")
NOTE = Style(italic=True, size=9, colour="5A6660")
HEADING = Style(bold=True, colour="FFFFFF", fill="1F6B4F", align="center", wrap=True, boxed=True)
BODY = Style(boxed=True)
TOTAL = Style(bold=True, fill="E8F1EC", boxed=True)


_dressed: WeakKeyDictionary[Any, dict[Style, Any]] = WeakKeyDictionary()
"""Each workbook's styles as openpyxl holds them, since assigning fonts and borders is slow."""


def escaped(text: str) -> str:
    """Characters that XML cannot hold, in the _x000B_ form that spreadsheet programs read back."""
    return _UNSAFE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def fits_double(value: Decimal) -> bool:
    return len(plain(value).replace(".", "").strip("-0")) <= _DIGITS_IN_A_DOUBLE


@cache
def number_format(places: int, prefix: str = "", room: int = 0) -> str:
    """With `room` for more decimals than it shows, it lines up with those that have them."""
    digits = "#,##0" + ("." + "0" * places if places else "_." * bool(room)) + "_0" * (room - places)
    return '"{}"{}'.format(prefix.replace('"', ""), digits) if prefix else digits


def text_format(text: str) -> str:
    """Text that could pass for a formula must stay text when somebody edits the cell."""
    return "@" if text.startswith(("=", "+", "-", "@")) else "General"


def unique_title(wanted: str, taken: Iterable[str]) -> str:
    """A sheet title that Excel accepts and that differs from the taken ones in more than case."""
    printable = "".join(c if c.isprintable() and c not in "[]:*?/\\" else " " for c in wanted)
    base = " ".join(_UNSAFE.sub(" ", printable).split()).strip("' ") or "Sheet"
    used = {title.casefold() for title in taken} | {"history"}
    title, number = _cut(base, _LONGEST_TITLE).rstrip("' "), 1
    while title.casefold() in used:
        number += 1
        suffix = f" ({number})"
        title = _cut(base, _LONGEST_TITLE - len(suffix)) + suffix
    return title


def _cut(text: str, units: int) -> str:
    """Excel counts UTF-16 units, of which an emoji takes two."""
    return text.encode("utf-16-le")[: 2 * units].decode("utf-16-le", errors="ignore")


def width_for(texts: Iterable[str], least: int = 12, most: int = 48) -> int:
    return max(least, min(most, max(map(len, texts), default=0) + 3))


def row_xml(number: int, cells: Sequence[str | None], height: float | None = None) -> str:
    row, pairs = str(number), zip(_openings(len(cells)), cells, strict=True)
    joined = "".join([opening + row + cell for opening, cell in pairs if cell])
    tall = f' ht="{height:g}" customHeight="1"' if height else ""
    return f'<row r="{row}"{tall}>{joined}</row>'


@lru_cache(32)
def _openings(count: int) -> list[str]:
    return [f'<c r="{get_column_letter(column + 1)}' for column in range(count)]


class _Worksheet(WriteOnlyWorksheet):  # type: ignore[misc]
    """Takes in its rows and merges when the workbook is saved."""

    def __init__(self, workbook: Any, title: str) -> None:
        super().__init__(workbook, title)
        self.xml_rows: list[str] = []
        self.xml_merges: list[str] = []
        workbook._add_sheet(self)

    def close(self) -> None:
        super().close()
        file = Path(self._writer.out)
        head, tail = _NO_ROWS.split(file.read_bytes())
        # Merges follow the rows directly, as long as the sheet has no filter or protection.
        merges = f"<mergeCells>{''.join(self.xml_merges)}</mergeCells>" if self.xml_merges else ""
        file.write_bytes(head + f"<sheetData>{''.join(self.xml_rows)}</sheetData>{merges}".encode() + tail)


class SheetWriter:
    """One new sheet, whose rows come in order. A cell is the XML that follows its address."""

    def __init__(
        self,
        workbook: Any,
        title: str,
        widths: Sequence[float],
        *,
        freeze: str | None = None,
        repeat_rows: str | None = None,
        repeat_columns: str | None = None,
        landscape: bool = False,
        paper: str = "A4",
        fit_width: bool = True,
    ) -> None:
        """`freeze` is the first cell that scrolls ("A5"); `repeat_rows` ("4:4") head every page."""
        self.sheet = sheet = _Worksheet(workbook, unique_title(title, workbook.sheetnames))
        self.rows_written = 0
        if workbook not in _dressed:  # Column widths are counted in digits of the workbook's first font.
            usual = Font(name=_TYPEFACE, size=BODY.size)
            workbook._fonts = IndexedList([usual, *workbook._fonts[1:]])
            workbook._named_styles["Normal"].font = usual
        self._dressed = _dressed.setdefault(workbook, {})
        self._style_ids: dict[tuple[Style, str], int] = {}
        for column, width in enumerate(widths, start=1):
            sheet.column_dimensions[get_column_letter(column)].width = width
        sheet.freeze_panes = freeze
        sheet.sheet_view.showGridLines = False
        sheet.print_title_rows = repeat_rows
        sheet.print_title_cols = repeat_columns
        sheet.page_setup.orientation = "landscape" if landscape else "portrait"
        sheet.page_setup.paperSize = _PAPER_CODES[paper]
        sheet.page_setup.fitToHeight = 0
        sheet.sheet_properties.pageSetUpPr.fitToPage = fit_width
        sheet.page_margins.left, sheet.page_margins.right = 1.18, 0.6  # Inches: 3 cm for binding.
        sheet.oddFooter.center.text = "&P / &N"

    def text(self, value: str, style: Style = BODY) -> str:
        """Never a formula or an error value, whatever it starts with."""
        opening = f'" s="{self.style_id(style, text_format(value))}"'
        if not value:
            return opening + "/>"
        spaced = ' xml:space="preserve"' if value != " ".join(value.split()) else ""
        return f'{opening} t="inlineStr"><is><t{spaced}>{escape(escaped(value[:_LONGEST_TEXT]))}</t></is></c>'

    def number(self, value: Decimal | int, style: Style = BODY, shown_as: str = "") -> str:
        """Shows all its decimals unless a format is given. What a double would round is written as text."""
        number = Decimal(value)
        digits = plain(number)
        if len(digits) > _DIGITS_IN_A_DOUBLE and not fits_double(number):
            return self.text(digits, style)
        return (
            f'" s="{self.style_id(style, shown_as or number_format(places_of(number)))}"><v>{digits}</v></c>'
        )

    def style_id(self, style: Style, shown_as: str = "General") -> int:
        """A style must have been asked for by the time that the workbook is saved."""
        if (style, shown_as) not in self._style_ids:
            cell = WriteOnlyCell(self.sheet)
            if style not in self._dressed:
                _apply(cell, style)
                self._dressed[style] = cell._style
            cell._style = copy(self._dressed[style])
            cell.number_format = shown_as
            self._style_ids[style, shown_as] = cell.style_id
        return self._style_ids[style, shown_as]

    def append(self, cells: Iterable[str | None] = (), *, height: float | None = None) -> None:
        self.rows_written += 1
        self.sheet.xml_rows.append(row_xml(self.rows_written, list(cells), height))

    def merge(self, first_column: int, last_column: int) -> None:
        """Joins cells of the row just written; columns count from one."""
        first, last, row = get_column_letter(first_column), get_column_letter(last_column), self.rows_written
        self.sheet.xml_merges.append(f'<mergeCell ref="{first}{row}:{last}{row}"/>')


def _apply(cell: Any, style: Style) -> None:
    cell.font = Font(
        name=_TYPEFACE, size=style.size, bold=style.bold, italic=style.italic, color=style.colour
    )
    cell.alignment = Alignment(horizontal=style.align, vertical="center", wrap_text=style.wrap)
    if style.fill:
        cell.fill = PatternFill("solid", fgColor=style.fill)
    if style.boxed:
        cell.border = Border(left=_RULE, right=_RULE, top=_RULE, bottom=_RULE)
