"""Formatted sheets in a write-only openpyxl workbook, where text stays text and numbers stay exact."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal

from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter

from core.exact import places_of, plain

_LONGEST_TITLE = 31
_DIGITS_IN_A_DOUBLE = 15
_PAPER_CODES = {"A4": 9, "F4": 14}
_UNSAFE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{1,4}(?:_|[^ -~]))")
_RULE = Side(style="thin", color="B8C2BD")


@dataclass(frozen=True)
class Style:
    bold: bool = False
    italic: bool = False
    size: int = 11
    colour: str = "000000"
    fill: str | None = None
    align: Literal["left", "center", "right"] | None = None
    wrap: bool = False
    boxed: bool = False


TITLE = Style(bold=True, size=14, colour="1F4D3A")
NOTE = Style(italic=True, size=10, colour="5A6660")
HEADING = Style(bold=True, colour="FFFFFF", fill="1F6B4F", align="center", wrap=True, boxed=True)
BODY = Style(boxed=True)
TOTAL = Style(bold=True, fill="E8F1EC", boxed=True)


def escaped(text: str) -> str:
    """Characters that XML cannot hold, in the _x000B_ form that spreadsheet programs read back."""
    return _UNSAFE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def fits_double(value: Decimal) -> bool:
    return len(plain(value).replace(".", "").strip("-0")) <= _DIGITS_IN_A_DOUBLE


def number_format(places: int, prefix: str = "") -> str:
    digits = "#,##0" + ("." + "0" * places if places else "")
    return '"{}"{}'.format(prefix.replace('"', ""), digits) if prefix else digits


def text_format(text: str) -> str:
    """Text that could pass for a formula must stay text when somebody edits the cell."""
    return "@" if text.startswith(("=", "+", "-", "@")) else "General"


def unique_title(wanted: str, taken: Iterable[str]) -> str:
    """A sheet title that Excel accepts and that differs from the taken ones in more than case."""
    printable = "".join(c if c.isprintable() and c not in "[]:*?/\\" else " " for c in wanted)
    base = " ".join(_UNSAFE.sub(" ", printable).split()).strip("' ") or "Sheet"
    used = {title.casefold() for title in taken} | {"history"}
    title, number = base[:_LONGEST_TITLE].rstrip("' "), 1
    while title.casefold() in used:
        number += 1
        suffix = f" ({number})"
        title = base[: _LONGEST_TITLE - len(suffix)] + suffix
    return title


def width_for(texts: Iterable[str], least: int = 12, most: int = 48) -> int:
    return max(least, min(most, max(map(len, texts), default=0) + 3))


class SheetWriter:
    """One new sheet. Widths, frozen headings and print set-up come first, then the rows in order."""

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
        self.sheet = sheet = workbook.create_sheet(unique_title(title, workbook.sheetnames))
        self.rows_written = 0
        self._styles: dict[tuple[Style, str], Any] = {}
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

    def text(self, value: str, style: Style = BODY) -> Any:
        """Never a formula or an error value, whatever it starts with."""
        cell = self.blank(style, text_format(value))
        if value:
            cell.value = escaped(value)
            cell.data_type = "s"
        return cell

    def number(
        self, value: Decimal | int | None, style: Style = BODY, places: int | None = None, prefix: str = ""
    ) -> Any:
        """Shows all its decimals unless `places` is given. What a double would round is written as text."""
        if value is None:
            return self.blank(style)
        number = Decimal(value)
        cell = self.blank(style, number_format(places_of(number) if places is None else places, prefix))
        # As digits, because openpyxl would print a float with noise in its sixteenth place.
        cell.value = plain(number)
        cell.data_type = "n" if fits_double(number) else "s"
        return cell

    def blank(self, style: Style = BODY, shown_as: str = "General") -> Any:
        cell = WriteOnlyCell(self.sheet)
        # Assigning fonts and borders takes ten times as long as copying the result.
        if (style, shown_as) not in self._styles:
            _apply(cell, style, shown_as)
            self._styles[style, shown_as] = cell._style
        cell._style = copy(self._styles[style, shown_as])
        return cell

    def append(self, cells: Iterable[Any] = (), *, height: float | None = None) -> None:
        self.rows_written += 1
        if height:
            self.sheet.row_dimensions[self.rows_written].height = height
        self.sheet.append(list(cells))

    def merge(self, first_column: int, last_column: int) -> None:
        """Joins cells of the row just written; columns count from one."""
        first, last = get_column_letter(first_column), get_column_letter(last_column)
        self.sheet.merged_cells.add(f"{first}{self.rows_written}:{last}{self.rows_written}")


def _apply(cell: Any, style: Style, shown_as: str) -> None:
    cell.font = Font(
        name="Calibri", size=style.size, bold=style.bold, italic=style.italic, color=style.colour
    )
    cell.alignment = Alignment(horizontal=style.align, vertical="center", wrap_text=style.wrap)
    cell.number_format = shown_as
    if style.fill:
        cell.fill = PatternFill("solid", fgColor=style.fill)
    if style.boxed:
        cell.border = Border(left=_RULE, right=_RULE, top=_RULE, bottom=_RULE)
