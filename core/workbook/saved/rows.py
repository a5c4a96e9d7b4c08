"""Table rows written straight as XML and spliced into openpyxl's sheets, whose own cells are slow."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from functools import partial
from itertools import product
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from core.exact import PLACES, plain
from core.job import Job
from core.text import Text
from core.workbook.grid import MOST_BYTES
from core.workbook.safe_save import SaveError
from core.workbook.sheet_writer import (
    BODY,
    HEADING,
    TOTAL,
    SheetWriter,
    Style,
    number_format,
    row_xml,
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
    """Makes cells for rows that are written only after the workbook's styles have been."""

    def __init__(self, writer: SheetWriter) -> None:
        self._writer, self.text = writer, writer.text
        for style in (BODY, TOTAL, ESTIMATED):
            for places in range(PLACES + 1):
                writer.style_id(style, number_format(places))
        for style, shown_as in product((BODY, TOTAL, ESTIMATED, HEADING, CENTRED, RIGHT), ("General", "@")):
            writer.style_id(style, shown_as)

    def number(
        self, value: Decimal | int | None, places: int | None = 0, style: Style = BODY, formula: str = ""
    ) -> str:
        """With `places` None, the cell shows whatever decimals are typed into it."""
        shown_as = "General" if places is None else number_format(places)
        if value is not None and not formula:
            return self._writer.number(value, style, shown_as)
        opening = f'" s="{self._writer.style_id(style, shown_as)}"'
        return opening + ("/>" if value is None else f"><f>{formula}</f><v>{plain(Decimal(value))}</v></c>")


def rows_as_xml(rows: Iterable[list[str]], first: int) -> Iterator[str]:
    return (row_xml(number, cells) for number, cells in enumerate(rows, start=first))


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
