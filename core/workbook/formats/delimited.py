"""CSV and tab-separated text, in the encodings and with the separators that Excel and people use."""

import codecs
import csv
import io
import re
from array import array
from functools import partial
from itertools import chain, islice
from pathlib import Path

import numpy as np

from core.job import Job
from core.pattern import lazy_pattern
from core.plan import MOST_ROUTES
from core.workbook.formats import refusals
from core.workbook.formats.typed import content_of
from core.workbook.grid import Array, Kind, SheetBuilder, Source, TextPool, too_many_routes
from core.workbook.numbers import read_written
from core.workbook.remarks import Place

_SAMPLE_BYTES = 1 << 18
_CELLS_PER_BATCH = 1 << 14
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED_SEPARATOR = lazy_pattern(r'"?sep=(.)"?[\r\n]', re.I)
_END_OF_FILE = "\x1a"
_BINARY = lazy_pattern(r"[\x00-\x08\x0e-\x19]")
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")


class _Fields(dict[str, int]):
    """Numbers each distinct field, and keeps its kind and value under that number."""

    def __init__(self, pool: TextPool) -> None:
        super().__init__()
        self._pool, self._kinds, self._values = pool, array("B"), array("d")

    def contents(self, rows: list[list[str]]) -> tuple[Array, Array]:
        numbers = np.fromiter(map(self.__getitem__, chain.from_iterable(rows)), np.intp)
        return np.frombuffer(self._kinds, np.uint8)[numbers], np.frombuffer(self._values)[numbers]

    def __missing__(self, field: str) -> int:
        kind, value, _ = content_of(field.strip(" \x1a\ufeff"), self._pool)
        self._kinds.append(kind)
        self._values.append(value)
        self[field] = len(self)
        return self[field]


def sample_of(path: Path) -> tuple[str, str | None]:
    """The start of a text file, and its encoding if the bytes mark one."""
    with path.open("rb") as file:
        start = file.read(_SAMPLE_BYTES)
    encoding = _marked_encoding(start)
    return start.decode(encoding or "utf-8", "replace"), encoding


def read_delimited(path: Path, sample: str, encoding: str | None, job: Job) -> Source:
    named_as_workbook = path.suffix.lower() in _WORKBOOK_SUFFIXES
    separator = _separator(sample)
    if len(_BINARY.findall(sample)) * 50 > len(sample) or (named_as_workbook and separator not in sample):
        raise refusals.refuse(path, refusals.DAMAGED if named_as_workbook else refusals.NOT_A_WORKBOOK)
    lines, is_utf8 = _scan(path, job)
    _refuse_if_oversized(path, sample, separator, lines)
    builder = SheetBuilder(path, "", TextPool())
    with path.open(
        encoding=encoding or ("utf-8" if is_utf8 else "cp1252"), errors="replace", newline=""
    ) as text:
        _add_rows(text, separator, lines, builder, job)
    sheet = builder.finish(job)
    sheet.separator = separator
    return Source([sheet])


def _marked_encoding(start: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    even, odd = start[::2].count(0), start[1::2].count(0)
    return ("utf-16-le" if odd > even else "utf-16-be") if abs(odd - even) * 4 > len(start) else None


def _scan(path: Path, job: Job) -> tuple[int, bool]:
    """How many lines the file has, and whether all of it is UTF-8."""
    decoder = codecs.getincrementaldecoder("utf-8")()
    feeds, returns, is_utf8 = 0, 0, True
    with path.open("rb") as file:
        for data in chain(iter(partial(file.read, 1 << 20), b""), [b""]):
            job.check()
            feeds, returns = feeds + data.count(b"\n"), returns + data.count(b"\r")
            try:
                decoder.decode(data if is_utf8 else b"", final=is_utf8 and not data)
            except UnicodeDecodeError:
                is_utf8 = False
    return max(feeds, returns, 1), is_utf8


def _refuse_if_oversized(path: Path, sample: str, separator: str, lines: int) -> None:
    widths = [len([field for field in line.split(separator) if field]) for line in sample.splitlines()]
    titles = next((number for number, width in enumerate(widths) if width * 2 >= max(widths)), 0)
    usual = sorted(widths)[len(widths) // 2] if widths else 0
    routes = (lines - titles - 2) * max(1, usual - 2)
    if MOST_ROUTES < routes < path.stat().st_size:
        raise too_many_routes(Place(path))


def _separator(sample: str) -> str:
    """The one that sets numbers apart on most lines. A comma does that inside 247,4 too, so it comes last."""
    if declared := _DECLARED_SEPARATOR.match(sample):
        return declared[1]
    scores = {}
    for separator in "\t;|,":
        rows = csv.reader(
            io.StringIO(sample[: 1 << 16], newline=""), delimiter=separator, skipinitialspace=True
        )
        scores[separator] = sum(len(row) > 1 and any(map(read_written, row[:20])) for row in list(rows)[:200])
    best = max("\t;|", key=scores.__getitem__)
    if scores[best] and scores[best] * 2 >= scores[","]:
        return best
    return "," if scores[","] else max(",;\t|", key=sample.count)


def _add_rows(text: io.TextIOBase, separator: str, lines: int, builder: SheetBuilder, job: Job) -> None:
    fields, activity = _Fields(builder.pool), refusals.reading(builder.place.file)
    # A line of its own after the last shows whether every quote was closed.
    reader = csv.reader(chain(text, [_END_OF_FILE]), delimiter=separator, skipinitialspace=True)
    top, height, last = 0, 8, ""
    while batch := list(islice(reader, height)):
        job.report(activity, min(1, top / lines))
        kinds, values = fields.contents(batch)
        widths = np.fromiter(map(len, batch), np.intp)
        rows = np.repeat(np.arange(top, top + len(batch)), widths)
        columns = np.arange(len(kinds)) - np.repeat(np.cumsum(widths) - widths, widths)
        used = kinds != Kind.BLANK
        builder.add_many(rows[used], columns[used], kinds[used], values[used], np.zeros(used.sum(), bool))
        top, last = top + len(batch), "".join(batch[-1][-1:])
        height = min(height * 2, 1 + _CELLS_PER_BATCH // int(widths.max() + 1))
    if separator in re.sub(r"^[^\r\n]*", "", last):
        raise ValueError("an unclosed quote has swallowed the last lines")
