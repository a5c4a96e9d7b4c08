"""Tables in HTML or MHTML, which web systems export under an .xls name."""

import codecs
import re
from contextlib import suppress
from dataclasses import dataclass, field
from html import unescape
from pathlib import Path

from core.job import Job
from core.pattern import lazy_pattern
from core.workbook.formats import refusals
from core.workbook.formats.typed import content_of
from core.workbook.grid import MOST_CELLS, Area, Kind, Sheet, SheetBuilder, Source, TextPool, too_many_routes

# Every branch ends at the next "<" or takes all the rest, so no page can make the search quadratic.
_PIECE = lazy_pattern(
    r"<!--.*?(?:-->|\Z)|<(script|style|title|xml|select)\b.*?(?:</\1|\Z)[^<>]*>?"
    r"""|<(/?[a-z][\w:-]*+)((?:=\s*+"[^"<]*+"|=\s*+'[^'<]*+'|[^<>])*+)>|<[!?][^<>]*+>|(<?[^<]*)""",
    re.I | re.S,
)
_ATTRIBUTE = lazy_pattern(r"""([\w:-]++)(?:\s*+=\s*+(?:"([^"]*+)"|'([^']*+)'|(\S++)))?""")
_CHARSET = lazy_pattern(rb"""(?:charset|encoding)\s*=\s*["']?([\w-]+)""", re.I)
_SHEET_NAME = lazy_pattern(r"<x:ExcelWorksheet>\s*<x:Name>([^<]*)", re.I)
_UNSHOWN = lazy_pattern(r"display\s*:\s*none", re.I)
_ENDS_A_LINE = frozenset(("br", "p", "div", "li", "caption", "center", "h1", "h2", "h3", "h4", "h5", "h6"))


def read_html(path: Path, encoding: str | None, job: Job) -> Source:
    return _source(path, [_decoded(path.read_bytes(), encoding)], job)


def read_mhtml(path: Path, job: Job) -> Source:
    import email

    message = email.message_from_bytes(path.read_bytes().removeprefix(codecs.BOM_UTF8).lstrip())
    parts = (part for part in message.walk() if part.get_content_type() == "text/html")
    pages = ((part.get_payload(decode=True), part.get_content_charset()) for part in parts)
    return _source(path, [_decoded(data, charset) for data, charset in pages if isinstance(data, bytes)], job)


def _decoded(data: bytes, known: str | None) -> str:
    """Pages often declare the wrong character set, while bytes are hardly ever UTF-8 by chance."""
    declared = _CHARSET.search(data[:4096])
    for encoding in filter(None, (known, "utf-8", declared and declared[1].decode())):
        with suppress(UnicodeError, LookupError):
            return data.decode(encoding)
    return data.decode("cp1252", "replace")


def _source(path: Path, pages: list[str], job: Job) -> Source:
    """Excel's own pages name their sheets in a first page of frames, and end with a strip of tabs."""
    pool, names = TextPool(), _SHEET_NAME.findall(pages[0]) if pages else []
    tabled = [page for page in pages[len(pages) > 1 and bool(names) :] if re.search("<t[dh]", page, re.I)]
    if not tabled or "<frameset" in tabled[0]:
        raise refusals.refuse(path, refusals.NOT_A_WORKBOOK)
    titles = list(map(unescape, names)) or [str(n + 1) * (len(tabled) > 1) for n in range(len(tabled))]
    sheets = zip(titles, tabled, strict=False)
    return Source([_Page(SheetBuilder(path, title, pool)).read(page, job) for title, page in sheets])


@dataclass
class _Cell:
    row: int
    column: int
    exact: str
    """The number behind what is shown, where a spreadsheet program wrote the page."""
    is_struck: bool
    words: list[str] = field(default_factory=list)


class _Page:
    """Tables go one under another, even one inside another, and each line between them gets a row."""

    def __init__(self, builder: SheetBuilder) -> None:
        self._builder = builder
        self._row, self._column = -1, 0
        self._passed = 0
        """Cells so far, counting all that a span covers, so that spans cannot make the work endless."""
        self._cell: _Cell | None = None
        self._loose: list[str] = []
        self._in_row = self._is_open = False
        self._covered_to: dict[int, int] = {}
        """For each column, the last row that a cell from above reaches."""

    def read(self, page: str, job: Job) -> Sheet:
        activity = refusals.reading(self._builder.place.file)
        for count, piece in enumerate(_PIECE.finditer(page)):
            if not count % 256:
                job.report(activity, piece.start() / len(page))
            if piece[2]:
                self._tag(piece[2].lower(), piece[3])
            elif piece[4]:
                (self._cell.words if self._cell else self._loose).append(piece[4])
        if self._is_open:
            raise ValueError("the download was cut short")
        self._flush()
        return self._builder.finish(job)

    def _tag(self, tag: str, written: str) -> None:
        name = tag.lstrip("/")
        if name in _ENDS_A_LINE and self._cell:
            self._cell.words.append(" ")
        elif name in _ENDS_A_LINE or name in ("td", "th", "tr", "table"):
            self._flush()
        if name == "table":
            self._row += self._row >= 0
            self._covered_to.clear()
            self._is_open = tag == "table"
        if tag == "tr" or (tag in ("td", "th") and not self._in_row):
            self._row, self._column, self._in_row = self._row + 1, 0, True
            if _UNSHOWN.search(written):
                self._builder.hidden_rows.append(range(self._row, self._row + 1))
        elif tag in ("/tr", "table", "/table"):
            self._in_row = False
        if tag in ("td", "th"):
            self._open_cell({key.lower(): "".join(value) for key, *value in _ATTRIBUTE.findall(written)})
        if self._cell and (tag in ("s", "strike", "del") or "line-through" in written):
            self._cell.is_struck = True

    def _open_cell(self, attributes: dict[str, str]) -> None:
        first = self._column
        while self._covered_to.get(self._column, -1) >= self._row:
            self._column += 1
        row, column = self._row, self._column
        down, across = (_span(attributes.get(way, "")) for way in ("rowspan", "colspan"))
        self._column += across
        self._passed += self._column - first
        if self._passed > MOST_CELLS:
            raise too_many_routes(self._builder.place)
        if down * across > 1:
            self._builder.merges.append(Area(row, column, row + down - 1, column + across - 1))
        if down > 1:
            self._covered_to.update(dict.fromkeys(range(column, self._column), row + down - 1))
        self._cell = _Cell(row, column, attributes.get("x:num") or attributes.get("sdval", ""), False)

    def _flush(self) -> None:
        cell, self._cell = self._cell, None
        if cell is None:
            loose, self._loose = self._loose, []
            if self._in_row or not _text_of(loose):
                return
            self._row += 1
            cell = _Cell(self._row, 0, "", False, loose)
        kind, value, wording = content_of(_text_of(cell.words), self._builder.pool, cell.exact)
        if kind != Kind.BLANK:
            self._builder.add(cell.row, cell.column, kind, value, wording=wording)
            if cell.is_struck:
                self._builder.strike(cell.row, cell.column)


def _text_of(words: list[str]) -> str:
    return " ".join(unescape("".join(words)).replace("\ufeff", "").split())


def _span(written: str) -> int:
    return max(1, int(written[:5])) if written.isdecimal() else 1
