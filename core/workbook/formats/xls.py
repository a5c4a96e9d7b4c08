"""Excel 97-2003 workbooks. Calamine reads the values; a walk over the records adds what it leaves out."""

import io
import struct
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from python_calamine import CalamineWorkbook

from core.job import Job
from core.workbook.formats import refusals
from core.workbook.formats.compound import CompoundFile
from core.workbook.formats.number_formats import shown_by
from core.workbook.formats.placeholders import doubt_placeholders
from core.workbook.formats.xls_formulas import ERRORS, Scope, formula_text, text_at
from core.workbook.grid import MOST_FORMULAS, Area, Kind, SheetBuilder, Source, TextPool, day_number

_BEGIN, _END, _PASSWORD, _SHEET, _FORMAT, _STYLE = 0x809, 0x00A, 0x02F, 0x085, 0x41E, 0x0E0
_FORMULA, _BOOLEAN_OR_ERROR, _NUMBERS = 0x006, 0x205, 0x0BD
_ROW, _COLUMNS, _MERGES, _DIMENSIONS = 0x208, 0x07D, 0x0E5, 0x200
_CELLS = frozenset((_FORMULA, _BOOLEAN_OR_ERROR, _NUMBERS, 0x203, 0x27E, 0x0FD, 0x204, 0x0D6))
_NAME, _LINKS, _LINKED_BOOK, _SHARED_FORMULA, _ARRAY = 0x018, 0x017, 0x1AE, 0x4BC, 0x221
_FONT, _OBJECT, _OBJECT_TEXT, _CONTINUED, _NOTE = 0x031, 0x05D, 0x1B6, 0x03C, 0x01C
_EXCEL_97, _THIS_BOOK, _SEE_OTHER_CELL = b"\0\6", b"\1\4", b"\1"
_SHARED_TEXTS, _UNCALCULATED = 0x0FC, 0x05E
_LAST_COLUMN = 255
_PLAIN = Kind.NUMBER, ""


@dataclass
class _Globals:
    """What the records before the first sheet say."""

    starts: list[tuple[int, bool]] = field(default_factory=list)
    """Where each sheet begins, and whether it is hidden."""
    styles: list[tuple[int, str]] = field(default_factory=list)
    struck_styles: set[int] = field(default_factory=set)
    scope: Scope = field(default_factory=Scope)
    names: dict[int, dict[str, bytes]] = field(default_factory=dict)
    """Their tokens, by their sheet's number. Sheets count from one, and zero is the workbook."""
    has_known_tokens: bool = False
    is_uncalculated: bool = False

    def names_of(self, number: int) -> dict[str, str]:
        return {name: formula_text(tokens, self.scope) for name, tokens in self.names.get(number, {}).items()}


@dataclass
class _Survey:
    """What a sheet's records say besides its values."""

    builder: SheetBuilder
    hidden: bool
    book: _Globals
    rows: dict[int, int] = field(default_factory=dict)
    """The number under which calamine sees each real row."""
    styles: dict[tuple[int, int], tuple[int, str]] = field(default_factory=dict)
    formulas: dict[tuple[int, int], bytes] = field(default_factory=dict)
    shared: dict[tuple[int, int], bytes] = field(default_factory=dict)
    """The tokens that several cells use, by the first of those cells."""
    struck: set[tuple[int, int]] = field(default_factory=set)
    last_formula: tuple[int, int] = (0, 0)

    def formula_at(self, row: int, column: int) -> str:
        tokens = self.formulas.get((row, column), b"")
        if len(tokens) == 5 and tokens.startswith(_SEE_OTHER_CELL):
            tokens = self.shared.get(struct.unpack("<xHH", tokens), b"")
        return formula_text(tokens, self.book.scope, row, column)


def read_xls(path: Path, job: Job) -> Source:
    container = CompoundFile(bytearray(path.read_bytes()))
    if "encryptedpackage" in container.streams:
        raise refusals.refuse(path, refusals.PASSWORD)
    name = next((name for name in ("workbook", "book") if name in container.streams), None)
    if name is None:
        raise refusals.refuse(path, refusals.NOT_A_WORKBOOK)
    stream, pool = container.read(name), TextPool()
    book = _read_globals(path, stream)
    surveys = [_Survey(SheetBuilder(path, "", pool), hidden, book) for _, hidden in book.starts]
    for survey, (start, _) in zip(surveys, book.starts, strict=True):
        _walk(stream, start, survey, job)
    container.write(name, stream)
    sheets = []
    try:
        with CalamineWorkbook.from_filelike(io.BytesIO(container.data)) as workbook:
            book.scope.sheets = workbook.sheet_names
            names = book.names_of(0)
            for number, (title, survey) in enumerate(zip(book.scope.sheets, surveys, strict=True), 1):
                if survey.rows:
                    _add_values(
                        workbook.get_sheet_by_name(title).to_python(skip_empty_area=False), survey, job
                    )
                sheet = survey.builder.finish(job, hidden=survey.hidden)
                sheet.name, sheet.formula_at = title, survey.formula_at
                sheet.own_names, sheet.workbook_names = book.names_of(number), names
                sheets.append(sheet)
    except BaseException as error:
        if type(error).__name__ == "PanicException":  # Rust's panics are not Exceptions.
            raise ValueError("calamine gave up") from error
        raise
    # Spreadsheet programs always describe their file, and libraries that cannot calculate do not.
    is_described = "\x05summaryinformation" in container.streams
    doubt_placeholders(sheets, asks_to_recalculate=book.is_uncalculated or not is_described)
    return Source(sheets)


def _records(stream: bytearray, at: int) -> Iterator[tuple[int, int, int]]:
    """The code, start and length of each record of one sheet, without those of charts inside it."""
    depth = 0
    while True:
        code, length = struct.unpack_from("<HH", stream, at)
        depth += (code == _BEGIN) - (code == _END)
        if depth <= 0:
            return
        if depth == 1:
            yield code, at + 4, length
        at += 4 + length


def _read_globals(path: Path, stream: bytearray) -> _Globals:
    book = _Globals(has_known_tokens=stream[4:6] == _EXCEL_97)
    formats, custom, is_this_book, struck_fonts = list[int](), {}, [], list[bool]()
    for code, at, length in _records(stream, 0):
        if code == _PASSWORD:
            raise refusals.refuse(path, refusals.PASSWORD)
        if code == _SHARED_TEXTS and struct.unpack_from("<I", stream, at + 4)[0] > len(stream):
            raise ValueError("calamine would reserve room for more texts than the file can hold")
        if code == _SHEET:
            book.starts.append((struct.unpack_from("<I", stream, at)[0], bool(stream[at + 4] & 3)))
        elif code == _FONT:
            # No font has the number 4.
            struck_fonts += [bool(stream[at + 2] & 8)] * (1 + (len(struck_fonts) == 3))
        elif code == _STYLE:
            font, number_format = struct.unpack_from("<HH", stream, at)
            if any(struck_fonts[font : font + 1]):
                book.struck_styles.add(len(formats))
            formats.append(number_format)
        elif code == _FORMAT:
            encoding = "utf-16-le" if length > 4 and stream[at + 4] == 1 else "latin-1"
            custom[struct.unpack_from("<H", stream, at)[0]] = stream[at + 5 : at + length].decode(
                encoding, "replace"
            )
        elif code == _LINKED_BOOK:
            is_this_book.append(stream[at + 2 : at + length] == _THIS_BOOK)
        elif code == _LINKS and book.has_known_tokens:
            links = struct.iter_unpack("<3H", stream[at + 2 : at + 2 + (length - 2) // 6 * 6])
            book.scope.links += [
                first if first == last and any(is_this_book[linked : linked + 1]) else None
                for linked, first, last in links
            ]
        elif code == _NAME and book.has_known_tokens:
            characters, size, sheet = struct.unpack_from("<3xBH2xH", stream, at)
            name, end = text_at(stream, at + 14, characters)
            book.scope.names.append(name)
            if name.isprintable():
                tokens = stream[end : min(end + size, at + length)]
                book.names.setdefault(sheet, {})[name.lower()] = bytes(tokens)
    book.styles = [shown_by(number, custom) for number in formats]
    return book


def _walk(stream: bytearray, start: int, survey: _Survey, job: Job) -> None:
    builder, drawn, previous = survey.builder, b"", 0
    texts: dict[bytes, str] = {}
    for code, at, length in _records(stream, start):
        job.check()
        if code in _CELLS:
            _survey_cell(stream, code, at, length, survey)
        elif code in (_SHARED_FORMULA, _ARRAY):
            tokens = _tokens(stream, at + (12 if code == _ARRAY else 8), at + length)
            survey.shared[survey.last_formula] = tokens
        elif code == _ROW and stream[at + 12] & 0x20:
            (row,) = struct.unpack_from("<H", stream, at)
            builder.hidden_rows.append(range(row, row + 1))
        elif code == _COLUMNS and stream[at + 8] & 1:
            first, last = struct.unpack_from("<HH", stream, at)
            builder.hidden_columns.append(range(first, last + 1))
        elif code == _MERGES:
            areas = struct.iter_unpack("<4H", stream[at + 2 : at + length])
            builder.merges += [Area(top, left, bottom, right) for top, bottom, left, right in areas]
        elif code == _OBJECT:
            drawn = bytes(stream[at + 6 : at + 8])
        elif code == _CONTINUED and previous == _OBJECT_TEXT and length:
            texts[drawn] = text_at(stream, at, (length - 1) >> (stream[at] & 1))[0]
        elif code == _NOTE and length >= 8:
            row, column, note = struct.unpack_from("<HH2x2s", stream, at)
            builder.comment(row, column, texts.get(note, ""))
        elif code == _UNCALCULATED:
            survey.book.is_uncalculated = True
        elif code == _DIMENSIONS:
            stream[at : at + length] = bytes(length)  # Calamine would reserve all that it declares.
        previous = code


def _tokens(stream: bytearray, at: int, end: int) -> bytes:
    return bytes(stream[at + 2 : min(end, at + 2 + int.from_bytes(stream[at : at + 2], "little"))])


def _survey_cell(stream: bytearray, code: int, at: int, length: int, survey: _Survey) -> None:
    row, column, style = struct.unpack_from("<3H", stream, at)
    if column > _LAST_COLUMN:
        raise ValueError("a cell lies outside the sheet")
    # Calamine allocates the whole bounding box, so it is shown the rows with no gaps between them.
    struct.pack_into("<H", stream, at, survey.rows.setdefault(row, len(survey.rows)))
    if code == _FORMULA:
        is_kept = survey.book.has_known_tokens and len(survey.formulas) < MOST_FORMULAS
        survey.formulas[row, column] = _tokens(stream, at + 20, at + length) if is_kept else b""
        survey.last_formula = row, column
    special = code == _FORMULA and stream[at + 12 : at + 14] == b"\xff\xff"
    if (special and stream[at + 6] == 2) or (code == _BOOLEAN_OR_ERROR and stream[at + 7]):
        error = ERRORS.get(stream[at + (8 if special else 6)], "#N/A")
        survey.builder.add(row, column, Kind.ERROR, survey.builder.pool[error], code == _FORMULA)
    elif special and stream[at + 6] == 3:
        survey.builder.add(row, column, Kind.BLANK, 0, formula=True)
    styles = (
        struct.unpack_from("<" + "H4x" * (length // 6 - 1), stream, at + 4) if code == _NUMBERS else (style,)
    )
    for offset, style in enumerate(styles):
        kind, words = shown = survey.book.styles[style] if style < len(survey.book.styles) else _PLAIN
        if words or kind == Kind.PERCENT:
            survey.styles[row, column + offset] = shown
        if style in survey.book.struck_styles:
            survey.struck.add((row, column + offset))


def _add_values(rows: Sequence[Sequence[object]], survey: _Survey, job: Job) -> None:
    builder = survey.builder
    for row, values in zip(survey.rows, rows, strict=False):
        job.check()
        for column, value in enumerate(values):
            formula = (row, column) in survey.formulas
            if survey.struck and value != "" and (row, column) in survey.struck:
                builder.strike(row, column)
            if isinstance(value, bool):
                builder.add(row, column, Kind.TEXT, builder.pool[str(value).upper()], formula)
            elif isinstance(value, int | float):
                kind, words = survey.styles.get((row, column), _PLAIN)
                builder.add(row, column, kind, value, formula, builder.pool.wording(words))
            elif isinstance(value, date):
                builder.add(row, column, Kind.DATE, day_number(value), formula)
            elif value != "":
                builder.add(row, column, Kind.TEXT, builder.pool[str(value)], formula)
