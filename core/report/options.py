"""The choices that shape a report, and which of them are remembered from one day to the next."""

from __future__ import annotations

import base64
import binascii
import datetime
from collections.abc import Mapping
from dataclasses import asdict, field
from enum import StrEnum
from typing import TYPE_CHECKING, Any

from core.frozen import frozen
from core.plan import Position
from core.solution import Solution
from core.text import Language, Text

if TYPE_CHECKING:
    from core.settings import Settings

_PAGE_KEY = "report_page"
_OFFICE_KEY = "report_office"

SIGNER_LABELS = (
    Text("Prepared by", "Dibuat oleh"),
    Text("Checked by", "Diperiksa oleh"),
    Text("Acknowledged by", "Mengetahui"),
)
"""One for each place in `Office.signers`. The middle one signs only where the office fills it in."""


class Paper(StrEnum):
    A4 = "A4"
    F4 = "F4"

    @property
    def millimetres(self) -> tuple[int, int]:
        return (210, 297) if self is Paper.A4 else (215, 330)


class Orientation(StrEnum):
    PORTRAIT = "portrait"
    LANDSCAPE = "landscape"

    @property
    def label(self) -> Text:
        return Text("Portrait", "Tegak") if self is Orientation.PORTRAIT else Text("Landscape", "Mendatar")


class Part(StrEnum):
    """What may follow the allocation report, in the order in which it is printed."""

    MATRIX = "matrix"
    MAP = "map"
    CHARTS = "charts"
    ANALYSIS = "analysis"
    DISPATCH = "dispatch"
    APPENDIX = "appendix"

    @property
    def label(self) -> Text:
        return {
            Part.MATRIX: Text("Allocation matrix", "Matriks alokasi"),
            Part.MAP: Text("Map", "Peta"),
            Part.CHARTS: Text("Charts", "Grafik"),
            Part.ANALYSIS: Text("Analysis", "Analisis"),
            Part.DISPATCH: Text("Dispatch pages", "Daftar pengiriman gudang"),
            Part.APPENDIX: Text("Calculation appendix", "Lampiran perhitungan"),
        }[self]


@frozen
class Signer:
    """An empty label stands for the usual one, in the report's language."""

    label: str = ""
    title: str = ""
    name: str = ""
    number: str = ""
    """A staff number as it is to be printed, such as "NIP 123"."""

    @property
    def salutation(self) -> str:
        return f"{self.label.rstrip(',: ')},"


@frozen
class Office:
    name: str = ""
    address: str = ""
    logo: bytes = field(default=b"", repr=False)
    """A PNG image. It is kept whole, so that moving the user's file does not lose it."""
    place: str = ""
    signers: tuple[Signer, ...] = (Signer(),) * len(SIGNER_LABELS)

    def signing(self, language: Language) -> tuple[Signer, ...]:
        """Those who sign, from left to right, each with a label."""
        return tuple(
            Signer(signer.label or label.say(language), signer.title, signer.name, signer.number)
            for place, (signer, label) in enumerate(zip(self.signers, SIGNER_LABELS, strict=False))
            if place != 1 or signer != Signer()
        )


@frozen
class ReportOptions:
    language: Language = "id"
    paper: Paper = Paper.A4
    orientation: Orientation = Orientation.PORTRAIT
    parts: frozenset[Part] = frozenset()
    number: str = ""
    date: datetime.date = field(default_factory=datetime.date.today)
    office: Office = field(default_factory=Office)
    pinned: Solution | None = None
    """Set beside the plan of the same name in the analysis."""
    positions: Mapping[str, Position] = field(default_factory=dict)
    """The book's, for the map."""
    some_months: bool = False
    """The months are a range out of more, so nothing can be said of planning them all together."""
    recap_only: bool = False
    every_tableau: bool = False
    """Even in an appendix that would otherwise be cut down to its moves."""

    @classmethod
    def remembered(cls, settings: Settings, language: Language) -> ReportOptions:
        """Dated today and unnumbered: an old document number on a new report would be a false record."""
        page, office = _record(settings.get(_PAGE_KEY, {})), _record(settings.get(_OFFICE_KEY, {}))
        signers = [*_items(office.get("signers")), *[None] * len(SIGNER_LABELS)][: len(SIGNER_LABELS)]
        return cls(
            language,
            Paper.F4 if page.get("paper") == Paper.F4 else Paper.A4,
            next((way for way in Orientation if way == page.get("orientation")), Orientation.PORTRAIT),
            frozenset(part for part in Part if part in _items(page.get("parts"))),
            office=Office(
                _words(office, "name"),
                _words(office, "address"),
                _image(_words(office, "logo")),
                _words(office, "place"),
                tuple(Signer(*(_words(_record(kept), key) for key in asdict(Signer()))) for kept in signers),
            ),
        )

    def remember(self, settings: Settings) -> None:
        parts = [part.value for part in Part if part in self.parts]
        settings.set(
            _PAGE_KEY, {"paper": self.paper.value, "orientation": self.orientation.value, "parts": parts}
        )
        office = asdict(self.office)
        office.update(logo=base64.b64encode(self.office.logo).decode(), signers=list(office["signers"]))
        settings.set(_OFFICE_KEY, office)


# The settings file can be edited or damaged; whatever is not as it was written counts as not set.
def _record(value: object) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _items(value: object) -> list[Any]:
    return value if isinstance(value, list) else []


def _words(record: dict[str, Any], key: str) -> str:
    value = record.get(key)
    return value if isinstance(value, str) else ""


def _image(encoded: str) -> bytes:
    try:
        return base64.b64decode(encoded, validate=True)
    except (binascii.Error, ValueError):
        return b""
