"""One worksheet's XML. Ordinary cells are lifted out in bulk; an XML parser reads whatever remains."""

from datetime import date
from typing import IO

from core.job import Job
from core.plan import MOST_ROUTES
from core.workbook.formats import refusals
from core.workbook.formats.markup import Attributes, Markup, local
from core.workbook.formats.references import parse_area
from core.workbook.formats.xlsx_cells import Lookups, lift_ordinary_cells, unescaped
from core.workbook.formats.xlsx_formulas import Formulas
from core.workbook.grid import Area, Kind, SheetBuilder, day_number, too_many_routes
from core.workbook.remarks import parse_address

_BYTES_PER_CHUNK = 1 << 19
_LEAST_BYTES_OF_A_CELL = 15
_LONGEST_ROW = 1 << 22
_EXTRAS = frozenset(
    ("hyperlink", "dataValidation",
     "conditionalFormatting", "tablePart", "oleObject", "control", "sparkline", "scenario")
)  # fmt: skip
_TRUE = ("1", "true")


class SheetMarkup(Markup):
    def __init__(self, builder: SheetBuilder, lookups: Lookups, job: Job) -> None:
        super().__init__(job)
        self._builder, self._lookups = builder, lookups
        self._row = self._column = -1
        self._cell: Attributes | None = None
        self._formula: Attributes | None = None
        self._stored: dict[str, str] = {}
        """The text of the cell's v element, and of its t elements."""
        self._phonetic = False
        self.formulas = Formulas()
        builder.arrays = self.formulas.ranges
        self._declared: Area | None = None

    def read_sheet(self, stream: IO[bytes], size: int) -> None:
        activity = refusals.reading(self._builder.place.file)
        pending, done, liftable = b"", 0, True
        while data := stream.read(_BYTES_PER_CHUNK):
            pending += data
            done += len(data)
            self.job.report(activity, done / size)
            # Inside a comment or CDATA, what looks like a cell is none.
            liftable = liftable and len(pending) < _LONGEST_ROW and not (b"!" in pending and b"<!" in pending)
            if not liftable:
                self.feed(pending)
                pending = b""
            elif (last := pending.rfind(b"</row>")) >= 0:
                rows, pending = pending[: last + len(b"</row>")], pending[last + len(b"</row>") :]
                first = done <= 2 * _BYTES_PER_CHUNK
                self.feed(lift_ordinary_cells(rows, self._builder, self._lookups, self.formulas))
                if first:
                    self._refuse_if_oversized(rows, size)
        self.feed(pending)
        self.close()

    def _refuse_if_oversized(self, rows: bytes, size: int) -> None:
        """Judged from the first rows, so that the refusal does not wait for the whole sheet."""
        if size < MOST_ROUTES * _LEAST_BYTES_OF_A_CELL:
            return
        sample = rows.split(b"</row>")[:-1]
        widths = [row.count(b"</c>") for row in sample]
        titles = next(number for number, width in enumerate(widths) if width * 2 >= max(widths))
        # Further down, each cell's address has more digits.
        height = size // (len(sample[-1]) + widths[-1] * (4 - len(str(len(sample)))) + 1)
        # The declared size is more exact, but alone it proves nothing: one stray cell makes it huge.
        if self._declared and (declared := self._declared.bottom - self._declared.top + 1) < 2 * height:
            height = declared
        if (height - titles - 2) * (max(widths) - 2) > MOST_ROUTES and widths[-1] * 2 >= max(widths):
            raise too_many_routes(self._builder.place)

    def start(self, tag: str, attributes: Attributes) -> None:
        if ":" in tag:
            tag = local(tag)
        if self._cell is not None:
            if tag == "f":
                self._formula = attributes
            self._phonetic |= tag == "rPh"
            self.kept = ""
            self.keeping = tag in ("f", "v", "t") and not self._phonetic
        elif tag == "c":
            self._cell, self._stored, self._formula, self._phonetic = attributes, {}, None, False
            self._row, self._column = (
                _address(attributes["r"]) if "r" in attributes else (self._row, self._column + 1)
            )
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
            if attributes.get("hidden") in _TRUE:
                self._builder.hidden_rows.append(range(self._row, self._row + 1))
        elif tag == "col" and attributes.get("hidden") in _TRUE:
            self._builder.hidden_columns.append(range(int(attributes["min"]) - 1, int(attributes["max"])))
        elif tag == "mergeCell" and (area := parse_area(attributes.get("ref", ""))):
            self._builder.merges.append(area)
        elif tag == "dimension":
            self._declared = parse_area(attributes.get("ref", ""))
        elif tag in _EXTRAS:
            self._builder.extras.add(tag)

    def end(self, tag: str) -> None:
        self.keeping = False
        if self._cell is None:
            return
        if ":" in tag:
            tag = local(tag)
        if tag == "f":
            self.formulas.add(self._row, self._column, self._formula or {}, self.kept)
        elif tag in ("v", "t"):
            self._stored[tag] = self._stored.get(tag, "") + self.kept
        elif tag == "c":
            style = min(int(self._cell.get("s") or 0), len(self._lookups.style_kinds) - 1)
            kind, value = self._content(self._cell, style)
            if kind or self._formula is not None:
                wording = self._lookups.style_wordings.item(style) if kind else 0
                self._builder.add(self._row, self._column, kind, value, self._formula is not None, wording)
            if kind and self._lookups.style_struck[style]:
                self._builder.strike(self._row, self._column)
            self._cell = None

    def _content(self, cell: Attributes, style: int) -> tuple[int, float]:
        lookups, stored_as = self._lookups, cell.get("t", "n")
        if "t" in self._stored and (stored_as == "inlineStr" or not self._stored.get("v")):
            stored_as, stored = "inlineStr", self._stored["t"]
        elif "v" not in self._stored and self._formula is not None and stored_as != "e":
            return Kind.UNCALCULATED, 0
        else:
            stored = self._stored.get("v", "")
        if stored_as == "e":
            return Kind.ERROR, lookups.pool[stored or "#N/A"]
        if stored_as in ("str", "inlineStr"):
            return (Kind.TEXT, lookups.pool[unescaped(stored)]) if stored else (Kind.BLANK, 0)
        if not stored.strip():
            return Kind.BLANK if self._formula is None else Kind.UNCALCULATED, 0
        if stored_as == "s":
            return Kind.TEXT, lookups.shared[int(stored)]
        if stored_as == "b":
            return Kind.TEXT, lookups.pool["TRUE" if stored in _TRUE else "FALSE"]
        if stored_as == "d":
            return Kind.DATE, day_number(date.fromisoformat(stored[:10])) if stored[4:5] == "-" else 0
        kind = lookups.style_kinds.item(style)
        return kind, float(stored) + (lookups.date_offset if kind == Kind.DATE else 0)


def _address(reference: str) -> tuple[int, int]:
    if address := parse_address(reference):
        return address
    raise ValueError(f"{reference!r} is no cell address")
