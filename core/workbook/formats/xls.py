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
from core.workbook.formats.number_formats import kind_shown_by
from core.workbook.grid import Area, Kind, SheetBuilder, Source, TextPool, day_number

_BEGIN, _END, _PASSWORD, _SHEET, _FORMAT, _STYLE = 0x809, 0x00A, 0x02F, 0x085, 0x41E, 0x0E0
_FORMULA, _BOOLEAN_OR_ERROR, _NUMBERS = 0x006, 0x205, 0x0BD
_ROW, _COLUMNS, _MERGES, _DIMENSIONS = 0x208, 0x07D, 0x0E5, 0x200
_CELLS = frozenset((_FORMULA, _BOOLEAN_OR_ERROR, _NUMBERS, 0x203, 0x27E, 0x0FD, 0x204, 0x0D6))
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_SHARED_TEXTS = 0x0FC
_LAST_COLUMN = 255


@dataclass
class _Survey:
    """What a sheet's records say besides its values."""

    builder: SheetBuilder
    hidden: bool
    rows: dict[int, int] = field(default_factory=dict)
    """The number under which calamine sees each real row."""
    kinds: dict[tuple[int, int], int] = field(default_factory=dict)
    pending: list[tuple[int, int]] = field(default_factory=list)
    """Formulas whose stored result is empty text, which is all that some programs write."""
    calculated: bool = False


def read_xls(path: Path, job: Job) -> Source:
    container = CompoundFile(bytearray(path.read_bytes()))
    if "encryptedpackage" in container.streams:
        raise refusals.refuse(path, refusals.PASSWORD)
    name = next((name for name in ("workbook", "book") if name in container.streams), None)
    if name is None:
        raise refusals.refuse(path, refusals.NOT_A_WORKBOOK)
    stream, pool = container.read(name), TextPool()
    starts, style_kinds = _read_globals(path, stream)
    surveys = [_Survey(SheetBuilder(path, "", pool), hidden) for _, hidden in starts]
    for survey, (start, _) in zip(surveys, starts, strict=True):
        _walk(stream, start, survey, style_kinds, job)
    container.write(name, stream)
    sheets = []
    try:
        with CalamineWorkbook.from_filelike(io.BytesIO(container.data)) as workbook:
            for title, survey in zip(workbook.sheet_names, surveys, strict=True):
                if survey.rows:
                    _add_values(
                        workbook.get_sheet_by_name(title).to_python(skip_empty_area=False), survey, job
                    )
                sheets.append(survey.builder.finish(job, hidden=survey.hidden))
                sheets[-1].name = title
    except BaseException as error:
        if type(error).__name__ == "PanicException":  # Rust's panics are not Exceptions.
            raise ValueError("calamine gave up") from error
        raise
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


def _read_globals(path: Path, stream: bytearray) -> tuple[list[tuple[int, bool]], list[int]]:
    starts, formats, custom = [], [], {}
    for code, at, length in _records(stream, 0):
        if code == _PASSWORD:
            raise refusals.refuse(path, refusals.PASSWORD)
        if code == _SHARED_TEXTS and struct.unpack_from("<I", stream, at + 4)[0] > len(stream):
            raise ValueError("calamine would reserve room for more texts than the file can hold")
        if code == _SHEET:
            starts.append((struct.unpack_from("<I", stream, at)[0], bool(stream[at + 4] & 3)))
        elif code == _STYLE:
            formats.append(struct.unpack_from("<H", stream, at + 2)[0])
        elif code == _FORMAT:
            encoding = "utf-16-le" if length > 4 and stream[at + 4] == 1 else "latin-1"
            custom[struct.unpack_from("<H", stream, at)[0]] = stream[at + 5 : at + length].decode(
                encoding, "replace"
            )
    return starts, [kind_shown_by(number, custom) for number in formats]


def _walk(stream: bytearray, start: int, survey: _Survey, style_kinds: list[int], job: Job) -> None:
    builder = survey.builder
    for code, at, length in _records(stream, start):
        job.check()
        if code in _CELLS:
            _survey_cell(stream, code, at, length, survey, style_kinds)
        elif code == _ROW and stream[at + 12] & 0x20:
            (row,) = struct.unpack_from("<H", stream, at)
            builder.hidden_rows.append(range(row, row + 1))
        elif code == _COLUMNS and stream[at + 8] & 1:
            first, last = struct.unpack_from("<HH", stream, at)
            builder.hidden_columns.append(range(first, last + 1))
        elif code == _MERGES:
            areas = struct.iter_unpack("<4H", stream[at + 2 : at + length])
            builder.merges += [Area(top, left, bottom, right) for top, bottom, left, right in areas]
        elif code == _DIMENSIONS:
            stream[at : at + length] = bytes(length)  # Calamine would reserve all that it declares.


def _survey_cell(
    stream: bytearray, code: int, at: int, length: int, survey: _Survey, style_kinds: list[int]
) -> None:
    row, column, style = struct.unpack_from("<3H", stream, at)
    if column > _LAST_COLUMN:
        raise ValueError("a cell lies outside the sheet")
    # Calamine allocates the whole bounding box, so it is shown the rows with no gaps between them.
    struct.pack_into("<H", stream, at, survey.rows.setdefault(row, len(survey.rows)))
    special = code == _FORMULA and stream[at + 12 : at + 14] == b"\xff\xff"
    if (special and stream[at + 6] == 2) or (code == _BOOLEAN_OR_ERROR and stream[at + 7]):
        error = _ERRORS.get(stream[at + (8 if special else 6)], "#N/A")
        survey.builder.add(row, column, Kind.ERROR, survey.builder.pool[error])
    elif special and stream[at + 6] == 3:
        survey.pending.append((row, column))
    elif code == _FORMULA:
        survey.calculated = True
    styles = (
        struct.unpack_from("<" + "H4x" * (length // 6 - 1), stream, at + 4) if code == _NUMBERS else (style,)
    )
    for offset, style in enumerate(styles):
        if style < len(style_kinds) and style_kinds[style] in (Kind.PERCENT, Kind.RUPIAH):
            survey.kinds[row, column + offset] = style_kinds[style]


def _add_values(rows: Sequence[Sequence[object]], survey: _Survey, job: Job) -> None:
    builder = survey.builder
    for row, values in zip(survey.rows, rows, strict=False):
        job.check()
        for column, value in enumerate(values):
            if isinstance(value, bool):
                builder.add(row, column, Kind.TEXT, builder.pool[str(value).upper()])
            elif isinstance(value, int | float):
                builder.add(row, column, survey.kinds.get((row, column), Kind.NUMBER), value)
            elif isinstance(value, date):
                builder.add(row, column, Kind.DATE, day_number(value))
            elif value != "":
                builder.add(row, column, Kind.TEXT, builder.pool[str(value)])
    for row, column in [] if survey.calculated else survey.pending:
        builder.add(row, column, Kind.UNCALCULATED, 0, formula=True)
