"""What Salur must ask about a file before its answer can be signed, and the planner's possible replies."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING

from core.months import without_months
from core.plan import Point, name_key
from core.text import Text
from core.workbook.remarks import Place, Remark

if TYPE_CHECKING:
    from core.workbook.layouts.parts import Amounts, Cells, Routes

IN_WORDS = "words"
"""The kind of question about a note that only the planner can turn into a rule."""


class Use(StrEnum):
    """Remembered imports hold these values, so none may change."""

    IGNORE = "ignore"
    ACCEPT = "accept"
    TARIFFS = "tariffs"
    ADDED = "added"
    STOCK = "stock"
    DEMAND = "demand"
    RESERVE = "reserve"
    SERVICE = "service"
    MINIMUM = "minimum"
    MAXIMUM = "maximum"
    ACTUAL = "actual"
    STORAGE = "storage"
    INTAKE = "intake"
    THOUSANDS = "thousands"
    TRANSIT = "transit"
    EACH = "each"
    TURNED = "turned"
    HANDLED = "handled"

    @property
    def label(self) -> Text:
        """For its button."""
        return _LABELS[self]

    @property
    def decision(self) -> Text:
        """For the report, where it follows the question."""
        return Text("The planner decided: “{reply}”.", "Perencana memutuskan: “{reply}”.", reply=self.label)

    def settled(self, point: Point) -> bool:
        """By its words, because a saved plan keeps no more of a decision."""
        return point.decision is not None and point.decision.say("en") == self.decision.say("en")


_LABELS = {
    Use.IGNORE: Text("Ignore it", "Abaikan"),
    Use.ACCEPT: Text("It is right as read", "Sudah benar"),
    Use.TARIFFS: Text("Use as the tariffs", "Pakai sebagai tarif"),
    Use.ADDED: Text("Add to the tariffs", "Tambahkan ke tarif"),
    Use.STOCK: Text("Use as the stock", "Pakai sebagai persediaan"),
    Use.DEMAND: Text("Use as the demand", "Pakai sebagai permintaan"),
    Use.RESERVE: Text("Use as reserve stock", "Pakai sebagai stok minimum"),
    Use.SERVICE: Text("Use as minimum service", "Pakai sebagai layanan minimum"),
    Use.MINIMUM: Text("Use as route minimums", "Pakai sebagai minimum rute"),
    Use.MAXIMUM: Text("Use as route maximums", "Pakai sebagai maksimum rute"),
    Use.ACTUAL: Text("Use as actual shipments", "Pakai sebagai realisasi"),
    Use.STORAGE: Text("Use as storage capacity", "Pakai sebagai kapasitas simpan"),
    Use.INTAKE: Text("Use as intake capacity", "Pakai sebagai kapasitas masuk"),
    Use.THOUSANDS: Text("Read as thousands", "Baca sebagai ribuan"),
    Use.TRANSIT: Text("Treat as transit", "Jadikan tempat transit"),
    Use.EACH: Text("Apply to each commodity", "Terapkan pada tiap komoditas"),
    Use.HANDLED: Text("I have set it under Rules", "Sudah saya atur di tab Aturan"),
    Use.TURNED: Text("Swap warehouses and destinations", "Tukar gudang dan tujuan"),
}


@dataclass(frozen=True, eq=False, repr=False)
class Question:
    kind: str
    message: Text
    place: Place
    about: str = ""
    """The words or the figure that must recur for the reply to hold in next month's file."""
    uses: tuple[Use, ...] = (Use.ACCEPT,)
    """The last leaves the plan as it was read."""
    cells: Cells | None = None
    """To colour on the sheet, if there is more than its place."""
    part: Amounts | Routes | None = None
    """What the other replies would bring into the plan."""

    @property
    def key(self) -> str:
        """Without the sheet, so that one reply serves for the same question on every month's."""
        return f"{self.kind}|{self.place.address}|{name_key(without_months(self.about))[:200]}"

    def point(self, reply: Use | None) -> Point:
        decision = reply.decision if reply and reply in self.uses else None
        return Point(self.key, Remark(self.message, self.place).full, decision)


def is_a_rule_in_words(point: Point) -> bool:
    return point.key.startswith(f"{IN_WORDS}|")
