"""The parts of an .xlsx or .xlsm package: which sheets it has, their shared texts and number formats."""

import posixpath
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import IO
from urllib.parse import unquote
from xml.parsers.expat import ExpatError
from zipfile import ZipFile, ZipInfo

import numpy as np

from core.job import Job
from core.pattern import lazy_pattern
from core.workbook.formats import refusals
from core.workbook.formats.markup import Attributes, Elements, Markup, local
from core.workbook.formats.number_formats import shown_by
from core.workbook.formats.placeholders import doubt_placeholders
from core.workbook.formats.xlsx_cells import Lookups, unescaped
from core.workbook.formats.xlsx_sheet import SheetMarkup
from core.workbook.grid import Array, Attachments, Kind, Sheet, SheetBuilder, Source, TextPool
from core.workbook.remarks import parse_address

_HOLDS_NOTHING_OF_THE_USERS = lazy_pattern(
    r"\[content_types\]\.xml|.*\.rels|.*/|docprops/.*|xl/(theme/.*|printersettings/.*|persons/.*"
    r"|worksheets/[^/]*|workbook\.xml|styles\.xml|sharedstrings\.xml|calcchain\.xml)"
)
_DAYS_FROM_1900_TO_1904 = 1462
_LARGEST_COUNTED_DRAWING = 1 << 20


class Package:
    def __init__(self, path: Path, archive: ZipFile, job: Job) -> None:
        self._path, self._archive, self._job = path, archive, job
        self._members = {part.filename.replace("\\", "/").lower(): part for part in archive.infolist()}
        roots = self._related("").values() if "_rels/.rels" in self._members else []
        book = next((part for kind, part in roots if kind == "officeDocument"), "xl/workbook.xml")
        if (
            not book.endswith(".xml")
            or book.startswith(("word/", "ppt/"))
            or not self._members.keys() & {book, "[content_types].xml"}
        ):
            raise refusals.refuse(path, refusals.NOT_A_WORKBOOK)
        self._parts = self._related(book)
        self._elements = self._find(book, {"sheet", "workbookPr", "calcPr", "definedName"})
        self._pool = TextPool()
        days = _DAYS_FROM_1900_TO_1904 if self.is_set("date1904") else 0
        styles = self._styles()
        self._lookups = Lookups(self._pool, self._shared_texts(), *styles, days)
        self._names: dict[str | None, dict[str, str]] = {}
        """By the number of the sheet that they belong to."""
        for _, tag, found in self._elements:
            if tag == "definedName":
                scope = self._names.setdefault(found.get("localSheetId"), {})
                scope[found.get("name", "").lower()] = found.get("", "")

    @property
    def sheets(self) -> list[Attributes]:
        return [
            attributes for parent, tag, attributes in self._elements if (parent, tag) == ("sheets", "sheet")
        ]

    @cached_property
    def attachments(self) -> Attachments:
        names = [found.get("name", "") for _, tag, found in self._elements if tag == "definedName"]
        named = sum(len(name) for name in names if not name.startswith("_xlnm"))
        measures = [
            (part.file_size, weight)
            for name, part in self._members.items()
            if not _HOLDS_NOTHING_OF_THE_USERS.fullmatch(name) and (weight := self._weight(name, part))
        ]
        return Attachments(*(sum(column) for column in zip((named, named), *measures, strict=True)))

    def read_sheet(self, number: int, entry: Attributes) -> Sheet:
        builder = SheetBuilder(self._path, unescaped(entry["name"]), self._pool)
        kind, part = self._parts.get(entry.get("id", ""), ("macro", ""))
        markup = SheetMarkup(builder, self._lookups, self._job)
        if kind == "worksheet":
            with self._open(part) as stream:
                markup.read_sheet(stream, self._member(part).file_size)
            with suppress(ExpatError, KeyError, ValueError):  # Damage there must not cost the figures.
                self._add_comments(part, builder)
        sheet = builder.finish(self._job, hidden=entry.get("state", "visible") != "visible")
        sheet.formula_at = markup.formulas.text_at
        sheet.own_names, sheet.workbook_names = self._names.get(str(number), {}), self._names.get(None, {})
        return sheet

    def _add_comments(self, sheet: str, builder: SheetBuilder) -> None:
        """Threads come last, to replace the stand-in notes that are written for older programs."""
        related = self._related(sheet).values() if _links_of(sheet).lower() in self._members else []
        for kind, part in sorted(set(related)):
            if kind in ("comments", "threadedComment") and part.lower() in self._members:
                with self._open(part) as stream:
                    _Comments(builder, self._job).read(stream)

    def _weight(self, name: str, part: ZipInfo) -> int:
        """Spreadsheet programs rewrite charts and drawings whenever they save, so those are only counted."""
        if name.startswith("xl/charts/"):
            return int(not name.startswith(("xl/charts/style", "xl/charts/colors")))
        if name.startswith("xl/drawings/drawing") and part.file_size < _LARGEST_COUNTED_DRAWING:
            return len(re.findall(rb"</[\w:]{0,30}Anchor>", self._archive.read(part)))
        return part.file_size

    def is_set(self, option: str) -> bool:
        return any(attributes.get(option) in ("1", "true") for _, _, attributes in self._elements)

    def _member(self, part: str) -> ZipInfo:
        return self._members[part.lower()]

    def _open(self, part: str) -> IO[bytes]:
        return self._archive.open(self._member(part))

    def _find(self, part: str, tags: set[str]) -> list[tuple[str, str, Attributes]]:
        with self._open(part) as stream:
            return Elements(stream, tags, self._job).found

    def _related(self, part: str) -> dict[str, tuple[str, str]]:
        """Each relationship's kind and target, by its id."""
        folder = posixpath.dirname(part)
        return {
            link["Id"]: (
                link["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, unquote(link["Target"]).replace("\\", "/"))).lstrip(
                    "/"
                ),
            )
            for _, _, link in self._find(_links_of(part), {"Relationship"})
        }

    def _part_of_kind(self, wanted: str) -> str | None:
        parts = (part for kind, part in self._parts.values() if kind == wanted)
        return next((part for part in parts if part.lower() in self._members), None)

    def _shared_texts(self) -> np.typing.NDArray[np.intp]:
        texts = _SharedTexts(self._pool, self._job)
        if part := self._part_of_kind("sharedStrings"):
            with self._open(part) as stream:
                texts.read(stream)
        return np.array(texts.numbers, dtype=np.intp)

    def _styles(self) -> tuple[Array, Array, Array]:
        part = self._part_of_kind("styles")
        found = self._find(part, {"numFmt", "xf", "font", "strike"}) if part else []
        custom = {
            int(f["numFmtId"]): f.get("formatCode", "") for parent, _, f in found if parent == "numFmts"
        }
        formats = [int(style.get("numFmtId", 0)) for parent, _, style in found if parent == "cellXfs"]
        shown = {number: shown_by(number, custom) for number in set(formats)}
        kinds, words = zip(*(shown[number] for number in formats), (Kind.NUMBER, ""), strict=True)
        wordings = np.array([*map(self._pool.wording, words)], np.int32)
        return np.array(kinds, np.uint8), wordings, np.array([*_struck_styles(found), False])


class _SharedTexts(Markup):
    def __init__(self, pool: TextPool, job: Job) -> None:
        super().__init__(job)
        self.numbers: list[int] = []
        self._pool = pool
        self._phonetic = False

    def start(self, tag: str, attributes: Attributes) -> None:
        tag = local(tag)
        self._phonetic |= tag == "rPh"
        self.keeping = tag == "t" and not self._phonetic

    def end(self, tag: str) -> None:
        self.keeping = False
        if local(tag) == "si":
            self.numbers.append(self._pool[unescaped(self.kept)])
            self.kept, self._phonetic = "", False


class _Comments(Markup):
    def __init__(self, builder: SheetBuilder, job: Job) -> None:
        super().__init__(job)
        self._builder = builder
        self._cell: tuple[int, int] | None = None

    def start(self, tag: str, attributes: Attributes) -> None:
        if "ref" in attributes:
            cell = parse_address(attributes["ref"])
            # The replies of a thread follow each other.
            self._cell, self.kept = cell, f"{self.kept} " if cell == self._cell else ""
        self.keeping |= local(tag) == "text"

    def end(self, tag: str) -> None:
        if local(tag) == "text" and self._cell:
            self._builder.comment(*self._cell, unescaped(self.kept))
            self.keeping = False


def _links_of(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def _struck_styles(found: list[tuple[str, str, Attributes]]) -> Iterator[bool]:
    struck, fonts, is_listed = set[str](), 0, False
    for parent, tag, attributes in found:
        if tag == "font":
            is_listed = parent == "fonts"  # Conditional formats have fonts too.
            fonts += is_listed
        elif tag == "strike" and is_listed and attributes.get("val") not in ("0", "false"):
            struck.add(str(fonts - 1))
    return (style.get("fontId", "0") in struck for parent, _, style in found if parent == "cellXfs")


def read_xlsx(path: Path, archive: ZipFile, job: Job) -> Source:
    package = Package(path, archive, job)
    sheets = [package.read_sheet(number, entry) for number, entry in enumerate(package.sheets)]
    doubt_placeholders(sheets, asks_to_recalculate=package.is_set("fullCalcOnLoad"))
    return Source(sheets, True, package.attachments)
