"""Table rows written straight as XML and spliced into openpyxl's sheets, whose own cells are slow."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from functools import partial
from pathlib import Path
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

from core.exact import PLACES, plain
from core.job import Job
from core.text import Text
from core.workbook.grid import MOST_BYTES
from core.workbook.remarks import column_letters
from core.workbook.safe_save import SaveError
from core.workbook.sheet_writer import (
    BODY,
    HEADING,
    NOTE,
    TOTAL,
    SheetWriter,
    Style,
    escaped,
    fits_double,
    number_format,
    text_format,
)

CENTRED = Style(boxed=True, align="center")
RIGHT = Style(boxed=True, align="right")
ESTIMATED = Style(boxed=True, italic=True, fill="FDF0CF")
_BYTES_PER_WRITE = 1 << 18
_TOO_LARGE = Text(
    "The workbook would be over 1 GB unpacked, and could not be opened again. Save fewer months in it.",
    "Buku kerja akan melebihi 1 GB setelah diekstrak dan tidak bisa dibuka lagi. Kurangi jumlah bulannya.",
)


class Pen:
    """Makes cells, each as the XML that follows its address."""

    def __init__(self, writer: SheetWriter) -> None:
        """Styles must be known to the workbook before it is saved, so all are declared here."""
        self._styles = {
            (style, shown_as): writer.blank(style, shown_as).style_id
            for style in (BODY, TOTAL, HEADING, NOTE, CENTRED, RIGHT, ESTIMATED)
            for shown_as in ("General", "@", *map(number_format, range(PLACES + 1)))
        }

    def text(self, value: str, style: Style = BODY) -> str:
        spaced = ' xml:space="preserve"' if value != " ".join(value.split()) else ""
        content = f'" t="inlineStr"><is><t{spaced}>{escape(escaped(value))}</t></is></c>' if value else '"/>'
        return f'" s="{self._styles[style, text_format(value)]}{content}'

    def number(
        self, value: Decimal | int | None, places: int | None = 0, style: Style = BODY, formula: str = ""
    ) -> str:
        """With `places` None, the cell shows whatever decimals are typed into it."""
        opening = f'" s="{self._styles[style, "General" if places is None else number_format(places)]}"'
        if value is None:
            return opening + "/>"
        if not formula and not fits_double(Decimal(value)):
            return self.text(plain(Decimal(value)), RIGHT)
        return f"{opening}>{f'<f>{formula}</f>' if formula else ''}<v>{plain(Decimal(value))}</v></c>"


def rows_as_xml(rows: Iterable[list[str]], first: int) -> Iterator[str]:
    openings: list[str] = []
    for number, cells in enumerate(rows, start=first):
        openings += [f'<c r="{column_letters(column)}' for column in range(len(openings), len(cells))]
        digits = str(number)
        joined = "".join(
            [opening + digits + cell for opening, cell in zip(openings, cells, strict=False) if cell]
        )
        yield f'<row r="{number}">{joined}</row>'


def splice(staged: ZipFile, path: Path, bodies: Mapping[str, Iterator[str]], job: Job) -> None:
    """Copies the package, with each body added to the end of its sheet's rows."""
    written = 0
    with ZipFile(path, "w", ZIP_DEFLATED, compresslevel=3) as archive:
        for name in staged.namelist():
            with staged.open(name) as source, archive.open(name, "w") as target:
                whole = iter(partial(source.read, _BYTES_PER_WRITE), b"")
                for data in _with_body(source.read(), bodies[name], job) if name in bodies else whole:
                    job.check()
                    written += target.write(data)
                    if written > MOST_BYTES:
                        raise SaveError(_TOO_LARGE)


def _with_body(sheet: bytes, body: Iterator[str], job: Job) -> Iterator[bytes]:
    head, closing, tail = sheet.partition(b"</sheetData>")
    pending = bytearray(head)
    for row in body:
        job.check()
        pending += row.encode()
        if len(pending) > _BYTES_PER_WRITE:
            yield bytes(pending)
            pending.clear()
    yield bytes(pending) + closing + tail
