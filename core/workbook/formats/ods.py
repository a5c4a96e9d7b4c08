"""OpenDocument spreadsheets, as LibreOffice saves them."""

from datetime import date
from pathlib import Path
from zipfile import ZipFile

import numpy as np

from core.job import Job
from core.workbook.formats import refusals
from core.workbook.formats.markup import Attributes, Markup
from core.workbook.formats.number_formats import is_rupiah, words_around
from core.workbook.formats.references import from_open_document
from core.workbook.grid import MOST_FORMULAS, Area, Kind, Sheet, SheetBuilder, Source, TextPool, day_number

_CELLS = ("table:table-cell", "table:covered-table-cell")
_NUMBER_KINDS = {"float": Kind.NUMBER, "percentage": Kind.PERCENT, "currency": Kind.NUMBER}
_SPACING = {"text:s": " ", "text:tab": "\t", "text:line-break": "\n"}
_MOST_SPACES = 1000
_MOST_REPEATS = 256


def read_ods(path: Path, archive: ZipFile, job: Job) -> Source:
    with archive.open("META-INF/manifest.xml") as stream:
        if b"encryption-data" in stream.read(1 << 20):
            raise refusals.refuse(path, refusals.PASSWORD)
    content = _Content(path, job)
    size, activity = archive.getinfo("content.xml").file_size, refusals.reading(path)
    with archive.open("content.xml") as stream:
        content.read(stream, lambda: job.report(activity, stream.tell() / size))
    if not content.sheets:
        raise refusals.refuse(path, refusals.NOT_A_WORKBOOK)
    return Source(content.sheets)


class _Content(Markup):
    def __init__(self, path: Path, job: Job) -> None:
        super().__init__(job)
        self.sheets: list[Sheet] = []
        self._path, self._pool = path, TextPool()
        self._builder = SheetBuilder(path, "", self._pool)
        self._style, self._hiding_styles, self._hidden = "", set[str](), False
        self._row = self._column = self._height = self._paragraphs = self._aside = 0
        self._cell: Attributes = {}
        self._striking_styles: set[str | None] = set()
        self._struck_columns: list[range] = []
        """Those whose cells are struck through unless they have a style of their own."""
        self._in_comment = False
        self._formulas: dict[tuple[int, int], str] = {}
        self._workbook_names: dict[str, str] = {}
        self._names = self._workbook_names

    def start(self, tag: str, attributes: Attributes) -> None:
        if self._aside or tag == "office:annotation" or tag.startswith("draw:"):
            self._in_comment |= tag == "office:annotation" and not self._aside
            self._aside += 1
            if self._in_comment and tag.startswith("text:") and tag != "text:span":
                self.keep(" ")
                self.keeping = True
        elif tag in _CELLS:
            self._cell, self.kept, self._paragraphs = attributes, "", 0
        elif tag == "text:p":
            self.keep("\n" * bool(self._paragraphs))
            self._paragraphs += 1
            self.keeping = True
        elif tag in _SPACING:
            self.keep(_SPACING[tag] * min(int(attributes.get("text:c", 1)), _MOST_SPACES))
        elif tag == "table:table-row":
            self._column, self._height = 0, int(attributes.get("table:number-rows-repeated", 1))
            if attributes.get("table:visibility", "visible") != "visible":
                self._builder.hidden_rows.append(range(self._row, self._row + self._height))
        elif tag == "table:table-column":
            first = self._column
            self._column += int(attributes.get("table:number-columns-repeated", 1))
            if attributes.get("table:visibility", "visible") != "visible":
                self._builder.hidden_columns.append(range(first, self._column))
            if attributes.get("table:default-cell-style-name") in self._striking_styles:
                self._struck_columns.append(range(first, self._column))
        elif tag == "table:table":
            self._builder = SheetBuilder(self._path, attributes.get("table:name", ""), self._pool)
            self._hidden = attributes.get("table:style-name") in self._hiding_styles
            self._row = self._column = 0
            self._formulas, self._names, self._struck_columns = {}, {}, []
        elif tag in ("table:named-range", "table:named-expression"):
            meaning = attributes.get("table:expression") or f"[{attributes.get('table:cell-range-address')}]"
            self._names[attributes.get("table:name", "").lower()] = from_open_document(meaning)
        elif tag == "style:style":
            self._style = attributes.get("style:name", "")
        elif attributes.get("style:text-line-through-style", "none") != "none":
            self._striking_styles.add(self._style)
        elif attributes.get("table:display") == "false":
            self._hiding_styles.add(self._style)

    def end(self, tag: str) -> None:
        if self._aside:
            self._aside -= 1
            if self._in_comment and not self._aside:
                self._builder.comment(self._row, self._column, self.kept)
                self.kept, self.keeping, self._in_comment = "", False, False
        elif tag == "text:p":
            self.keeping = False
        elif tag in _CELLS:
            self._add_cell(self._cell)
        elif tag == "table:table-row":
            self._row += self._height
        elif tag == "table:table":
            self._add_sheet()

    def _add_sheet(self) -> None:
        sheet, formulas = self._builder.finish(self.job, hidden=self._hidden), self._formulas
        sheet.formula_at = lambda row, column: from_open_document(formulas.get((row, column), ""))
        sheet.own_names, sheet.workbook_names = self._names, self._workbook_names
        self._names = self._workbook_names
        self.sheets.append(sheet)

    def _add_cell(self, cell: Attributes) -> None:
        row, column, width = self._row, self._column, int(cell.get("table:number-columns-repeated", 1))
        self._column += width
        down, across = (int(cell.get(f"table:number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if down * across > 1:
            self._builder.merges.append(Area(row, column, row + down - 1, column + across - 1))
        kind, value = self._content(cell)
        formula, count = "table:formula" in cell, width * self._height
        words = words_around(self.kept) if Kind.NUMBER <= kind <= Kind.RUPIAH else ""
        if is_rupiah(words):
            kind = Kind.RUPIAH
        wording = self._pool.wording(words)
        if formula:
            self._add_formula(cell, row, column, width)
        if kind and count == 1:
            self._builder.add(row, column, kind, value, formula, wording)
        elif kind:
            self._builder.reserve(count)
            rows, columns = np.divmod(np.arange(count, dtype=np.int32), width)
            same = (np.broadcast_to(part, count) for part in (kind, value, formula, wording))
            self._builder.add_many(rows + row, columns + column, *same)
        if kind and self._striking_styles:
            self._strike(cell.get("table:style-name"), range(column, column + width))

    def _strike(self, style: str | None, columns: range) -> None:
        spans = [columns] * (style in self._striking_styles) if style else self._struck_columns
        for span in spans:
            across = np.arange(max(span.start, columns.start), min(span.stop, columns.stop))
            self._builder.strike(*np.meshgrid(np.arange(self._row, self._row + self._height), across))

    def _add_formula(self, cell: Attributes, row: int, column: int, width: int) -> None:
        down, across = (int(cell.get(f"table:number-matrix-{way}-spanned", 1)) for way in ("rows", "columns"))
        if down * across > 1:
            self._builder.arrays.append(Area(row, column, row + down - 1, column + across - 1))
        for number in range(min(width * self._height, _MOST_REPEATS, MOST_FORMULAS - len(self._formulas))):
            self._formulas[row + number // width, column + number % width] = cell["table:formula"]

    def _content(self, cell: Attributes) -> tuple[int, float]:
        stored_as, shown = cell.get("office:value-type"), self.kept
        failed = "table:formula" in cell and shown.startswith(("#", "Err:")) and not shown.startswith("##")
        if failed or cell.get("calcext:value-type") == "error":
            return Kind.ERROR, self._pool[shown or "#N/A"]
        if stored_as in _NUMBER_KINDS and "office:value" in cell:
            rupiah = cell.get("office:currency") == "IDR"
            return Kind.RUPIAH if rupiah else _NUMBER_KINDS[stored_as], float(cell["office:value"])
        if stored_as == "date":
            return Kind.DATE, day_number(date.fromisoformat(cell["office:date-value"][:10]))
        if text := shown or cell.get("office:string-value") or cell.get("office:boolean-value"):
            return Kind.TEXT, self._pool[text]
        # LibreOffice writes an empty result as an empty paragraph.
        pending = "table:formula" in cell and stored_as != "string" and not self._paragraphs
        return Kind.UNCALCULATED if pending else Kind.BLANK, 0
