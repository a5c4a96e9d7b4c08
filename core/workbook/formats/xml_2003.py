"""Excel 2003's XML spreadsheets, which web systems export under an .xls name."""

import re
from datetime import date
from pathlib import Path

from core.job import Job
from core.pattern import lazy_pattern
from core.workbook.formats import refusals
from core.workbook.formats.markup import Attributes, Markup, local
from core.workbook.formats.number_formats import shown_by
from core.workbook.formats.references import from_rows_and_columns
from core.workbook.grid import MOST_FORMULAS, Area, Kind, Sheet, SheetBuilder, Source, TextPool, day_number

_NAMED_FORMATS = {"Percent": "0%", "General Number": "0", "Fixed": "0", "Standard": "0", "Currency": "0"}
_NUMBER = lazy_pattern(r"\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*", re.I)


def read_xml_2003(path: Path, job: Job) -> Source:
    workbook, size, activity = _Workbook(path, job), path.stat().st_size, refusals.reading(path)
    with path.open("rb") as stream:
        # Exporters often leave blank lines before the declaration, which XML forbids.
        start = stream.read(1024)
        stream.seek(0 if b"\0" in start else start.index(b"<"))
        workbook.read(stream, lambda: job.report(activity, stream.tell() / size))
    return Source(workbook.sheets)


class _Workbook(Markup):
    def __init__(self, path: Path, job: Job) -> None:
        super().__init__(job)
        self.sheets: list[Sheet] = []
        self._path, self._pool = path, TextPool()
        self._builder = SheetBuilder(path, "", self._pool)
        self._styles: dict[str, tuple[int, str]] = {}
        self._formulas: dict[tuple[int, int], str] = {}
        self._workbook_names: dict[str, str] = {}
        self._names = self._workbook_names
        self._striking_styles: set[str] = set()
        self._cell: Attributes = {}
        self._style = self._type = ""
        self._row = self._next_row = self._next_column = 0
        self._hidden = self._in_comment = False

    def start(self, tag: str, attributes: Attributes) -> None:
        tag, attributes = local(tag), {local(key): value for key, value in attributes.items()}
        if tag == "Cell":
            self._cell, self._type, self.kept = attributes, "", ""
        elif tag == "Data" and not self._in_comment:
            self._type, self.keeping = attributes.get("Type", "String"), True
        elif tag == "Row":
            rows = _lines(attributes, self._next_row, "Span")
            self._row, self._next_row, self._next_column = rows.start, rows.stop, 0
            self._builder.hidden_rows += [rows] * (attributes.get("Hidden") == "1")
        elif tag == "Column":
            columns = _lines(attributes, self._next_column, "Span")
            self._next_column = columns.stop
            self._builder.hidden_columns += [columns] * (attributes.get("Hidden") == "1")
        elif tag == "Comment":
            self._in_comment = True
        elif tag == "Visible":
            self.kept, self.keeping = "", True
        elif tag == "Style":
            self._style = attributes.get("ID", "")
        elif tag == "NumberFormat":
            code = attributes.get("Format", "General")
            self._styles[self._style] = shown_by(0, {0: _NAMED_FORMATS.get(code, code)})
        elif tag == "Font" and attributes.get("StrikeThrough") == "1":
            self._striking_styles.add(self._style)
        elif tag == "NamedRange":
            meaning = from_rows_and_columns(attributes.get("RefersTo", ""), 0, 0)
            self._names[attributes.get("Name", "").lower()] = meaning
        elif tag == "Worksheet":
            self._builder = SheetBuilder(self._path, attributes.get("Name", ""), self._pool)
            self._formulas, self._names, self._hidden = {}, {}, False
            self._next_row = self._next_column = 0

    def end(self, tag: str) -> None:
        tag = local(tag)
        if tag == "Cell":
            self._add_cell(self._cell)
        elif tag == "Data":
            self.keeping = False
        elif tag == "Comment":
            self._in_comment = False
        elif tag == "Visible":
            self._hidden, self.keeping = "Hidden" in self.kept, False
        elif tag == "Worksheet":
            sheet, formulas = self._builder.finish(self.job, hidden=self._hidden), self._formulas
            sheet.formula_at = lambda *at: from_rows_and_columns(formulas.get((at[0], at[1]), ""), *at)
            sheet.own_names, sheet.workbook_names = self._names, self._workbook_names
            self._names = self._workbook_names
            self.sheets.append(sheet)

    def _add_cell(self, cell: Attributes) -> None:
        row, columns = self._row, _lines(cell, self._next_column, "MergeAcross")
        self._next_column, down = columns.stop, int(cell.get("MergeDown", 0))
        if down or len(columns) > 1:
            self._builder.merges.append(Area(row, columns[0], row + down, columns[-1]))
        shown_as, words = self._styles.get(cell.get("StyleID", ""), (Kind.NUMBER, ""))
        kind, value = self._content(shown_as, "Formula" in cell)
        if "Formula" in cell and len(self._formulas) < MOST_FORMULAS:
            self._formulas[row, columns[0]] = cell["Formula"]
        if kind or "Formula" in cell:
            self._builder.add(row, columns[0], kind, value, "Formula" in cell, self._pool.wording(words))
        if kind and cell.get("StyleID") in self._striking_styles:
            self._builder.strike(row, columns[0])

    def _content(self, shown_as: int, is_formula: bool) -> tuple[int, float]:
        text = self.kept
        if not text:
            return Kind.UNCALCULATED if is_formula and self._type != "String" else Kind.BLANK, 0
        if self._type == "Number" and _NUMBER.fullmatch(text):
            return Kind.NUMBER if shown_as == Kind.DATE else shown_as, float(text)
        if self._type == "DateTime":
            return Kind.DATE, day_number(date.fromisoformat(text.strip()[:10]))
        if self._type == "Boolean":
            text = "TRUE" if text == "1" else "FALSE"
        return Kind.ERROR if self._type == "Error" else Kind.TEXT, self._pool[text]


def _lines(attributes: Attributes, following: int, extent: str) -> range:
    first = int(attributes.get("Index", following + 1)) - 1
    return range(first, first + 1 + int(attributes.get(extent, 0)))
