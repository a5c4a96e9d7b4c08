"""The fixed words of a saved workbook. Files are read by them, so none may change within a version."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from core.plan import Book, Shortage
from core.text import LANGUAGES, Text
from core.workbook.grid import Kind, Sheet

NEWEST_VERSION = 2

STOCK_SHEET = Text("Stock", "Persediaan")
DEMAND_SHEET = Text("Demand", "Permintaan")
COST_SHEET = Text("Costs", "Biaya")
RULES_SHEET = Text("Route rules", "Aturan rute")
PLACES_SHEET = Text("Places", "Tempat")
SETTINGS_SHEET = Text("Settings", "Pengaturan")

TITLES = {
    STOCK_SHEET: Text("Stock at each warehouse", "Data Persediaan"),
    DEMAND_SHEET: Text("Demand at each destination", "Data Permintaan"),
    COST_SHEET: Text(
        "Transport costs from warehouses to destinations", "Data Biaya Transportasi dari Gudang ke Tujuan"
    ),
    RULES_SHEET: Text("Rules and actual shipments by route", "Aturan dan Realisasi per Rute"),
    PLACES_SHEET: Text("Places", "Data Tempat"),
    SETTINGS_SHEET: Text("Salur settings", "Pengaturan Salur"),
}
HINTS = {
    STOCK_SHEET: Text(
        "One row for each warehouse. Reserve stock is optional.",
        "Satu baris untuk setiap gudang. Stok minimum boleh dikosongkan.",
    ),
    DEMAND_SHEET: Text(
        "One row for each destination. Minimum service is optional.",
        "Satu baris untuk setiap tujuan. Layanan minimum boleh dikosongkan.",
    ),
    COST_SHEET: Text(
        "Use the names from the other sheets. Type “closed” in place of a tariff to close a route.",
        "Gunakan nama yang sama dengan lembar lain. Ketik “tutup” sebagai tarif untuk menutup rute.",
    ),
    RULES_SHEET: Text(
        "Only routes that have a figure are listed.", "Hanya rute yang punya angka yang dicantumkan."
    ),
    SETTINGS_SHEET: Text(
        "Salur reads this sheet when it opens the file.", "Salur membaca lembar ini saat membuka berkas."
    ),
}
SITES_HINT = Text(
    "All optional. Type “yes” under Transit for a place that receives and sends on. "
    "A blank capacity is no limit.",
    "Semua boleh dikosongkan. Ketik “ya” pada Transit untuk tempat yang menerima lalu meneruskan. "
    "Kapasitas kosong berarti tanpa batas.",
)
EVERY_PLAN_HINT = Text(
    "A row with no month or commodity holds for all.", "Baris tanpa bulan atau komoditas berlaku untuk semua."
)
POSITIONS_HINT = Text(
    "In degrees, for the map. They never change the plan.",
    "Dalam derajat, untuk peta. Tidak mengubah rencana.",
)
ESTIMATES_HINT = Text("Shaded tariffs are estimates.", "Tarif yang diarsir adalah perkiraan.")
UNITS_HINT = Text("The units are on the Settings sheet.", "Satuannya ada di lembar Pengaturan.")
SENTENCES = (
    *TITLES.values(), *HINTS.values(), SITES_HINT, EVERY_PLAN_HINT, POSITIONS_HINT, ESTIMATES_HINT, UNITS_HINT
)  # fmt: skip

NUMBER = Text.of("No.")
MONTH = Text("Month", "Bulan")
COMMODITY = Text("Commodity", "Komoditas")
WAREHOUSE = Text("Warehouse", "Gudang")
DESTINATION = Text("Destination", "Tujuan")
STOCK = Text("Stock", "Persediaan")
RESERVE = Text("Reserve stock", "Stok minimum")
DEMAND = Text("Demand", "Permintaan")
SERVICE = Text("Minimum service (%)", "Layanan minimum (%)")
COST = Text("Transport cost", "Biaya transportasi")
MINIMUM = Text.of("Minimum")
MAXIMUM = Text("Maximum", "Maksimum")
ACTUAL = Text("Actual", "Realisasi")
TOTAL = Text.of("Total")
CLOSED = Text("closed", "tutup")
PLACE = Text("Place", "Tempat")
TRANSIT = Text.of("Transit")
STORAGE_LIMIT = Text("Storage capacity", "Kapasitas simpan")
STORAGE_COST = Text("Storage cost", "Biaya simpan")
INTAKE_LIMIT = Text("Intake capacity", "Kapasitas masuk")
HANDLING_COST = Text("Handling cost", "Biaya bongkar muat")
LATITUDE = Text("Latitude", "Lintang")
LONGITUDE = Text("Longitude", "Bujur")

VERSION = Text("Salur format version", "Versi format Salur")
CARRY_OVER = Text("Carry stock over", "Bawa sisa stok")
TOGETHER = Text("Plan months together", "Rencanakan bersama")
SPARSE = Text("Only open routes listed", "Hanya rute terbuka")
PLAN = Text("Plan", "Rencana")
PREFERRED = Text("Preferred route", "Rute pilihan")
ESTIMATE = Text("Estimated tariff", "Tarif perkiraan")
POINT = Text("Point to check", "Hal yang diperiksa")
RESULT = Text("Result sheet", "Lembar hasil")
NAME = Text("Name", "Nama")
PLAN_HEADINGS = (
    NAME,
    Text("Aim", "Sasaran"),
    Text("Shortage", "Kekurangan"),
    SERVICE,
    Text("Amounts in", "Satuan jumlah"),
    Text("Tariffs per", "Tarif per"),
    Text("Currency", "Mata uang"),
    Text("Tariff sheet", "Lembar tarif"),
)
LATER_PLAN_HEADINGS = (
    COMMODITY,
    Text("Lot size", "Ukuran karung"),
    Text("Truck size", "Muatan truk"),
    Text("Actual is Solver's", "Realisasi dari Solver"),
)
"""From version 2, in which the next three kinds of row also end with their commodity."""
PREFERRED_HEADINGS = (PLAN, WAREHOUSE, DESTINATION)
ESTIMATE_HEADINGS = (PLAN, WAREHOUSE, DESTINATION, Text("Tariff", "Tarif"))
POINT_HEADINGS = (
    PLAN,
    Text("Code", "Kode"),
    Text("In Indonesian", "Bahasa Indonesia"),
    Text("In English", "Bahasa Inggris"),
    Text("Decision, in Indonesian", "Keputusan (Indonesia)"),
    Text("Decision, in English", "Keputusan (Inggris)"),
)
RESULT_HEADINGS = (NAME, Text("Checksum", "Kode periksa"))

YES_NO = {True: Text("yes", "ya"), False: Text("no", "tidak")}
AIMS = {False: Text("minimise", "minimumkan"), True: Text("maximise", "maksimumkan")}
SHORTAGES = {
    Shortage.CHEAPEST: Text("cheapest", "termurah"),
    Shortage.PROPORTIONAL: Text("proportional", "proporsional"),
}

# Rows refer to each other by name, so an empty or repeated name gets marks that do not show.
_INVISIBLE_MARK = "\u2063"


class PlanKey(NamedTuple):
    """The labels by which rows name their plan. An empty one leaves that unsaid."""

    month: str = ""
    commodity: str = ""

    @property
    def title(self) -> str:
        return " · ".join(filter(None, map(name_of, self)))

    def only(self, fields: Sequence[str]) -> "PlanKey":
        return PlanKey(**{field: getattr(self, field) for field in fields})

    def covers(self, other: "PlanKey") -> bool:
        return self.month in ("", other.month) and self.commodity in ("", other.commodity)


def keys_of(book: Book) -> list[PlanKey]:
    names = book.commodities
    keys: dict[int, PlanKey] = {}
    for commodity, label in zip(names, labels_for(names) if any(names) else names, strict=True):
        own = book.months_of(commodity)
        months = labels_for(book.plans[at].name for at in own)
        keys |= {at: PlanKey(month, label) for at, month in zip(own, months, strict=True)}
    return [keys[at] for at in range(len(book.plans))]


def labels_for(names: Iterable[str]) -> list[str]:
    seen = Counter({"": 1})
    labels = []
    for name in map(name_of, names):
        labels.append(name + _INVISIBLE_MARK * seen[name])
        seen[name] += 1
    return labels


def name_of(label: str) -> str:
    return label.rstrip(_INVISIBLE_MARK)


def is_wording(text: str, wording: Text) -> bool:
    return text.strip().casefold() in _spellings(wording)


@cache
def _spellings(wording: Text) -> set[str]:
    return {wording.say(language).casefold() for language in LANGUAGES}


def checksum(sheet: Sheet, attached: int) -> str:
    """Changes when somebody edits a result sheet, or adds a picture or a comment to the workbook."""
    import hashlib

    digest = hashlib.sha256(repr((sorted(sheet.extras), attached, int(sheet.formulas.sum()))).encode())
    worded = (sheet.kinds == Kind.TEXT) | (sheet.kinds == Kind.ERROR)
    for part in (sheet.rows, sheet.columns, worded, np.where(worded, 0, sheet.values)):
        digest.update(part.astype("<f8").tobytes())
    ids = sheet.values[worded].astype(np.intp)
    for start in range(0, len(ids), 1 << 14):
        texts = (sheet.texts[number] for number in ids[start : start + (1 << 14)].tolist())
        digest.update("\0".join(texts).encode(errors="replace"))
    return "S" + digest.hexdigest()[:16]
