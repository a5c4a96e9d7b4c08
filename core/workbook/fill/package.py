"""An .xlsx or .xlsm file as its parts. A part that is not set again is written back byte for byte."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator, Mapping
from html import escape, unescape
from itertools import count
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from core.job import Job
from core.pattern import lazy_pattern
from core.workbook.formats.references import parse_area
from core.workbook.formats.xlsx_cells import unescaped
from core.workbook.grid import Area

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_SPREADSHEET = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_TYPES = "[Content_Types].xml"
_SIGNATURE = (2001, 2, 3, 4, 5, 6)
"""The date of every part in a copy. Any program that saves the copy again puts its own."""
_ATTRIBUTE = lazy_pattern(r"""([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_AFTER_CALCULATION = (
    "oleSize|customWorkbookViews|pivotCaches|smartTagPr|smartTagTypes|webPublishing|fileRecoveryPr"
    "|webPublishObjects|extLst"
)
_PLAIN_STYLES = (
    f'<styleSheet xmlns="{MAIN}"><fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>'
    '<fills count="2"><fill><patternFill patternType="none"/></fill><fill>'
    '<patternFill patternType="gray125"/></fill></fills><borders count="1"><border/></borders>'
    '<cellStyleXfs count="1"><xf/></cellStyleXfs><cellXfs count="1"><xf xfId="0"/></cellXfs>'
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
)


class Table(NamedTuple):
    """One of Excel's tables, which formulas call by name."""

    sheet: str
    whole: Area
    body: Area
    columns: list[str]


def is_untouched_copy(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return {member.date_time for member in archive.infolist()} == {_SIGNATURE}
    except (OSError, zipfile.BadZipFile):
        return False


def attributes_of(tag: str) -> dict[str, str]:
    """Without their prefixes."""
    return {name.rpartition(":")[2]: unescape(one or other) for name, one, other in _ATTRIBUTE.findall(tag)}


def elements(xml: str, name: str) -> Iterator[dict[str, str]]:
    return map(attributes_of, re.findall(rf"""<(?:\w+:)?{name}\s(?:[^<>"]|"[^"]*")*>""", xml))


def prefix_of(xml: str, name: str) -> str:
    """Some programs write <x:sheet> for <sheet>."""
    found = re.search(rf"<(\w+:)?{name}[\s>/]", xml)
    return found[1] or "" if found else ""


def prefixed(fragment: str, prefix: str) -> str:
    return re.sub(r"<(/?)", rf"<\1{prefix}", fragment) if prefix else fragment


def appended(xml: str, parent: str, child: str) -> str:
    """With the child as the last of the first element of that name."""
    prefix = prefix_of(xml, parent)
    xml = re.sub(rf"(<{prefix}{parent}(?:\s[^<>]*?)?)/>", rf"\1></{prefix}{parent}>", xml, count=1)
    end = xml.index(f"</{prefix}{parent}>")
    return xml[:end] + prefixed(child, prefix) + xml[end:]


class Package:
    def __init__(self, content: bytes | None = None) -> None:
        """With no content, a workbook that has no sheets yet."""
        self._archive = zipfile.ZipFile(io.BytesIO(content)) if content else None
        members = self._archive.infolist() if self._archive else []
        self._members = {_key(member.filename): member for member in members}
        self._set: dict[str, tuple[str, bytes]] = {}
        if not content:
            self._begin()
        roots = (part for kind, part in self._related("").values() if kind == "officeDocument")
        self._book = next(roots, "xl/workbook.xml")

    def __contains__(self, part: str) -> bool:
        return _key(part) in self._set or _key(part) in self._members

    def __getitem__(self, part: str) -> str:
        if _key(part) in self._set:
            return self._set[_key(part)][1].decode()
        assert self._archive
        content = self._archive.read(self._members[_key(part)])
        if content[:2] in (b"\xff\xfe", b"\xfe\xff"):
            return re.sub(r"^<\?xml[^>]*>", "", content.decode("utf-16"))
        return content.decode()

    def __setitem__(self, part: str, xml: str) -> None:
        self._set[_key(part)] = part, xml.encode()

    @property
    def sheets(self) -> dict[str, str]:
        """Each sheet's part, by its name."""
        related = self._related(self._book)
        return {
            unescaped(sheet["name"]): related.get(sheet.get("id", ""), ("", ""))[1]
            for sheet in elements(self[self._book], "sheet")
        }

    @property
    def has_macros(self) -> bool:
        """Excel opens such a workbook only under the name .xlsm, and any other only as .xlsx."""
        return _TYPES in self and "sheet.macroEnabled.main" in self[_TYPES]

    @property
    def styles_part(self) -> str:
        parts = (part for kind, part in self._related(self._book).values() if kind == "styles")
        found = next((part for part in parts if part in self), None)
        return found or self._add_part("styles", "styles{}.xml", _PLAIN_STYLES)[0]

    def tables(self) -> dict[str, Table]:
        """By their names, in lower case."""
        tables = {}
        for sheet, sheet_part in self.sheets.items():
            for kind, part in self._related(sheet_part).values():
                for table in elements(self[part], "table") if kind == "table" and part in self else ():
                    if whole := parse_area(table.get("ref", "")):
                        body = whole._replace(
                            top=whole.top + int(table.get("headerRowCount", 1)),
                            bottom=whole.bottom - int(table.get("totalsRowCount", 0)),
                        )
                        columns = [unescaped(c["name"]).lower() for c in elements(self[part], "tableColumn")]
                        tables[table.get("displayName", "").lower()] = Table(sheet, whole, body, columns)
        return tables

    def put_sheet(self, name: str, xml: str, names: Mapping[str, str], *, hidden: bool = False) -> None:
        """In place of the sheet of that name, or else at the end, with its own defined names."""
        sheets = self.sheets
        if name in sheets:
            self[sheets[name]] = xml
            return
        _, link = self._add_part("worksheet", "worksheets/sheet{}.xml", xml)
        book = self[self._book]
        number = 1 + max((int(sheet.get("sheetId", 0)) for sheet in elements(book, "sheet")), default=0)
        declared = re.search(r'<(?:\w+:)?workbook\s[^<>]*xmlns:(\w+)="[^"]*/relationships"', book)
        relation = f"{declared[1]}:id" if declared else f'xmlns:r="{_RELATIONS}" r:id'
        state = ' state="hidden"' if hidden else ""
        entry = f'<sheet name="{escape(name)}" sheetId="{number}"{state} {relation}="{link}"/>'
        self[self._book] = appended(book, "sheets", entry)
        self.define(names, f' localSheetId="{len(sheets)}"')

    def define(self, names: Mapping[str, str], scope: str = "") -> None:
        book = self[self._book]
        for name, meaning in names.items():
            if not re.search(r"<(\w+:)?definedNames[\s>/]", book):
                book = _inserted(book, "<definedNames/>", f"calcPr|{_AFTER_CALCULATION}")
            hidden = ' hidden="1"' if name.startswith("solver_") else ""
            entry = (
                f'<definedName name="{escape(name)}"{scope}{hidden}>{escape(meaning, False)}</definedName>'
            )
            self[self._book] = book = appended(book, "definedNames", entry)

    def ask_for_recalculation(self) -> None:
        book = self[self._book]
        if not re.search(r"<(\w+:)?calcPr[\s>/]", book):
            book = _inserted(book, "<calcPr/>", _AFTER_CALCULATION)
        if not re.search(r"""fullCalcOnLoad=["'](1|true)""", book):
            book = re.sub(r"""\sfullCalcOnLoad=["']\w*["']""", "", book)
            self[self._book] = re.sub(r"<(\w+:)?calcPr", r'\g<0> fullCalcOnLoad="1"', book, count=1)

    def content(self, job: Job) -> bytes:
        output, changed = io.BytesIO(), dict(self._set)

        def put(name: str, data: bytes) -> None:
            job.check()
            archive.writestr(zipfile.ZipInfo(name, _SIGNATURE), data, zipfile.ZIP_DEFLATED, compresslevel=3)

        with zipfile.ZipFile(output, "w") as archive:
            for key, member in self._members.items():
                assert self._archive
                data = changed.pop(key)[1] if key in changed else self._archive.read(member)
                put(member.filename, data)
            for name, data in changed.values():
                put(name, data)
        return output.getvalue()

    def _related(self, part: str) -> dict[str, tuple[str, str]]:
        """Each relationship's kind and target, by its id."""
        links = elements(self[_links_of(part)], "Relationship") if _links_of(part) in self else ()
        return {
            link["Id"]: (
                link["Type"].rpartition("/")[2],
                _resolved(posixpath.dirname(part), link["Target"]),
            )
            for link in links
        }

    def _add_part(self, kind: str, pattern: str, xml: str) -> tuple[str, str]:
        """Under the first free name, linked from the workbook. Gives the part and the link's id."""
        folder, related = posixpath.dirname(self._book), self._related(self._book)
        names = (pattern.format(number if number > 1 or kind == "worksheet" else "") for number in count(1))
        name = next(name for name in names if _resolved(folder, name) not in self)
        link = next(f"rId{number}" for number in count(1) if f"rId{number}" not in related)
        part, links = _resolved(folder, name), _links_of(self._book)
        self[part] = xml
        self[links] = appended(
            self[links],
            "Relationships",
            f'<Relationship Id="{link}" Type="{_RELATIONS}/{kind}" Target="{name}"/>',
        )
        override = f'<Override PartName="/{part}" ContentType="{_SPREADSHEET}.{kind}+xml"/>'
        self[_TYPES] = appended(self[_TYPES], "Types", override)
        return part, link

    def _begin(self) -> None:
        self[_TYPES] = (
            f'<Types xmlns="{_PACKAGE}/content-types"><Default Extension="rels" ContentType='
            '"application/vnd.openxmlformats-package.relationships+xml"/>'
            '<Default Extension="xml" ContentType="application/xml"/>'
            f'<Override PartName="/xl/workbook.xml" ContentType="{_SPREADSHEET}.sheet.main+xml"/></Types>'
        )
        self["_rels/.rels"] = (
            f'<Relationships xmlns="{_PACKAGE}/relationships"><Relationship Id="rId1" '
            f'Type="{_RELATIONS}/officeDocument" Target="xl/workbook.xml"/></Relationships>'
        )
        self["xl/workbook.xml"] = (
            f'<workbook xmlns="{MAIN}" xmlns:r="{_RELATIONS}"><bookViews><workbookView/></bookViews>'
            "<sheets/></workbook>"
        )
        self["xl/_rels/workbook.xml.rels"] = f'<Relationships xmlns="{_PACKAGE}/relationships"/>'


def _key(part: str) -> str:
    return part.replace("\\", "/").lower()


def _links_of(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def _resolved(folder: str, target: str) -> str:
    return posixpath.normpath(posixpath.join(folder, unquote(target).replace("\\", "/"))).lstrip("/")


def _inserted(book: str, element: str, followers: str) -> str:
    """Excel insists on the order of the workbook's elements."""
    prefix = prefix_of(book, "workbook")
    start = book.index(f"</{prefix}sheets>")
    found = re.compile(rf"<{prefix}(?:{followers})[\s>/]|</{prefix}workbook>").search(book, start)
    assert found
    return book[: found.start()] + prefixed(element, prefix) + book[found.start() :]
