"""What a heading or a title means, in Indonesian or English."""

import re
from collections import defaultdict
from enum import Enum, auto
from functools import lru_cache
from itertools import dropwhile
from typing import NamedTuple

from core.months import month_of, without_months
from core.pattern import lazy_pattern
from core.text import Text
from core.units import Mass
from core.workbook.numbers import COUNT_WORDS, CURRENCY_WORDS, MASS_WORDS, SCALE_WORDS


class Role(Enum):
    STOCK = auto()
    DEMAND = auto()
    RESERVE = auto()
    SERVICE = auto()
    COST = auto()
    DISTANCE = auto()
    SHIPMENT = auto()
    ACTUAL = auto()
    CLOSED = auto()
    """A column of statuses, some of which close their route."""
    MINIMUM = auto()
    MAXIMUM = auto()
    TOTAL = auto()
    SUMMARY = auto()
    """Worked out from the data: an average, a remainder, a penalty."""
    ORDINAL = auto()
    PERIOD = auto()
    YEAR = auto()
    REMARK = auto()
    OTHER_RULE = auto()
    """Sounds like a rule, but not like one that Salur has."""
    TRANSIT = auto()
    STORAGE_LIMIT = auto()
    STORAGE_COST = auto()
    INTAKE_LIMIT = auto()
    HANDLING_COST = auto()
    LATITUDE = auto()
    LONGITUDE = auto()
    COMMODITY = auto()
    FIXED_CHARGE = auto()


class Side(Enum):
    ORIGIN = auto()
    DESTINATION = auto()

    @property
    def opposite(self) -> "Side":
        return Side.DESTINATION if self is Side.ORIGIN else Side.ORIGIN


MARGIN_ROLES = (Role.STOCK, Role.DEMAND)
AMOUNT_ROLES = (*MARGIN_ROLES, Role.RESERVE, Role.SERVICE)
ROUTE_RULES = (Role.MINIMUM, Role.MAXIMUM, Role.ACTUAL)
SITE_COSTS = (Role.STORAGE_COST, Role.HANDLING_COST)
SITE_RULES = (Role.TRANSIT, Role.STORAGE_LIMIT, Role.INTAKE_LIMIT, *SITE_COSTS)
COSTS = (Role.COST, Role.FIXED_CHARGE, *SITE_COSTS)
RULES = (Role.RESERVE, Role.SERVICE, Role.MINIMUM, Role.MAXIMUM, Role.OTHER_RULE)
GRID_ROLES = (*COSTS, Role.DISTANCE, Role.SHIPMENT, *ROUTE_RULES, Role.OTHER_RULE)
SIDE_OF = {
    Role.STOCK: Side.ORIGIN,
    Role.RESERVE: Side.ORIGIN,
    Role.DEMAND: Side.DESTINATION,
    Role.SERVICE: Side.DESTINATION,
}

_GROUPS = {
    "stock": "persediaan stok stock stocks supply supplies suply supplay suplay suplai pasokan penawaran "
    "ketersediaan tersedia available availability inventory inventori sediaan ai",
    "capacity": "kapasitas capacity capacities cap output produksi production",
    "demand": "permintaan demand demands kebutuhan keperluan requirement requirements required need needs "
    "needed pesanan order orders diminta dibutuhkan pagu bj",
    "cost": "biaya cost costs tarif tariff tariffs ongkos ongkir freight rate rates harga price fare charge",
    "profit": "profit profits keuntungan laba untung margin",
    "distance": "jarak distance distances km miles mileage waktu time durasi duration",
    "shipment": "alokasi allocation allocations shipment shipments shipping shipped pengiriman kiriman "
    "dikirim terkirim diterima received sent flow flows inflow outflow solusi solution hasil result results "
    "keputusan decision decisions variabel variable variables masuk keluar used terpakai "
    "delivered out outgoing incoming inbound outbound supplied allocated dialokasikan lhs",
    "actual": "realisasi aktual actual actuals realised realized realisation realization eksisting existing",
    "minimum": "minimum min minimal",
    "maximum": "maksimum maximum max maks maksimal maximal",
    "bound": "batas limit limits bound kuota quota",
    "lower": "bawah lower",
    "reserve": "cadangan reserve reserved reserves buffer safety pengaman penyangga",
    "service": "layanan pelayanan service pemenuhan fill",
    "total": "total totals jumlah jml jlh jmlh sum subtotal",
    "summary": "rata rerata average mean avg selisih difference sisa remaining slack surplus kekurangan "
    "unmet shortfall objective penalty penalti pinalti ui vj balance unused persentase",
    "ordinal": "no nomor nomer nr urut # index",
    "period": "bulan bln month months periode period skenario scenario",
    "year": "tahun thn year",
    "remark": "keterangan ket catatan note notes remark remarks comment comments status sign tanda satuan "
    "tanggal tgl date alamat address jenis tipe type kategori category",
    "rule": "wajib kunci dikunci terkunci lock locked tutup ditutup closed aktif active dilarang forbidden "
    "prioritas priority kontrak contract enabled allowed",
    "from": "asal dari from source sources sumber origin origins pengirim",
    "to": "tujuan ke to destination destinations dest destinasi penerima",
    "sender": "gudang warehouse warehouses pabrik plant plants factory factories depot depo pemasok "
    "supplier suppliers gbb",
    "receiver": "toko store stores pasar market markets pelanggan customer customers konsumen outlet "
    "outlets agen retailer retailers cabang distributor",
    "code": "kode code id kd",
    "name": "nama name names lokasi location kota city daerah wilayah region kabupaten kecamatan node titik",
    "route": "rute route routes jalur lane arc",
    "filler": "data tabel table matriks matrix daftar list beras rice per unit units dalam in of the dan and "
    "tiap setiap each bulanan monthly tahunan annual transportasi transport transportation angkut angkutan "
    "kirim distribusi distribution barang qty quantity amount volume kuantitas kuantum awal akhir grand sub "
    "keseluruhan seluruh semua all level tingkat persen percent atas upper tetap fixed simpan constraint "
    "constraints rencana karung sak zak pcs kilometer value nilai",
}
_GROUP_OF = {word: group for group, words in _GROUPS.items() for word in words.split()}
_GROUP_OF |= dict.fromkeys((*MASS_WORDS, *SCALE_WORDS, *CURRENCY_WORDS), "unit")
_FIRST_GROUP_OF = {word: group for word, group in _GROUP_OF.items() if MASS_WORDS.get(word) is not Mass.LITRE}
"""Remembered imports are found by what these words alone make of a file, so new words go below."""
_LATER_GROUPS = {
    "stock": "siap hand onhand saldo ready unrestricted",
    "capacity": "tampung",
    "demand": "minta perlu butuh pesenan forecast req reqd ordered requested tebusan penebusan",
    "cost": "oa denda charges prices fee fees bea upah sewa rent lease cij",
    "profit": "revenue pendapatan",
    "shipment": "penyaluran pemasukan pengeluaran disalurkan transported diangkut assigned xij",
    "summary": "cek check periksa deviasi reduced shadow iterasi iteration nwc vam ri kj",
    "rule": "anggaran budget diskon discount potongan susut penyusutan spoilage loss",
    "short": "short shortage shortages backorder stockout",
    "must": "wajib mandatory compulsory committed",
    "fixed": "tetap fixed setup",
    "storage": "simpan penyimpanan storage holding",
    "handling": "bongkar muat handling loading unloading",
    "intake": "masuk intake inbound throughput receiving",
    "transit": "transit",
    "latitude": "lintang latitude lat",
    "longitude": "bujur longitude lon lng long",
    "commodity": "komoditas komoditi commodity commodities produk product products item",
    "name": "tempat place places desa kelurahan nodes",
    "from": "dr",
    "receiver": "dc shop shops",
    "filler": " ".join(("daya rhs ship on salur dlm utk", *COUNT_WORDS)),
}
_GROUP_OF |= {word: group for group, words in _LATER_GROUPS.items() for word in words.split()}
WORDS = _GROUP_OF.keys()
_PLACE_GROUPS = {"from", "to", "sender", "receiver", "code", "name"}
_OF_FIGURES = {"stock", "capacity", "demand", "cost", "distance", "shipment"}
_ABOUT_AN_ORDER = (
    {"demand", "remark"},
    {"demand", "ordinal"},
    {"demand", "code"},
    {"rule", "ordinal"},
    {"rule", "code"},
)
"""Such as Order date, or No. pesanan."""
_SHORTEST_WITH_SLIPS = 8
_LONGEST_HEADING = 200
_TOKEN = lazy_pattern(r"[^\W\d_]+|\d+|[#$€£]")
_CLOSED = lazy_pattern(
    r"(di|ter)?tutup|closed|non-? ?aktif|tidak aktif|inactive|dilarang|blocked|putus", re.I
)
_OPEN = ("aktif", "active", "buka", "dibuka", "open", "enabled", "allowed")
_YES = ("ya", "y", "yes", "true", "benar", "1", "x", "v", "✓")
_NO = ("tidak", "tdk", "n", "no", "false", "salah", "0")
# The government's rice reserve is the very stock that is shipped.
_STATE_RESERVE = lazy_pattern(r"\b(cadangan (beras|pangan) pemerintah|cbp|cpp)\b", re.I)
_IN_STORE = lazy_pattern(r"\b(isi gudang|in (store|storage))\b", re.I)
_TO_DELIVER = lazy_pattern(r"\bto (deliver|be delivered)\b", re.I)
_COMMODITY = lazy_pattern(
    r"""\b(?: (?:beras|gula|minyak|jagung|kedelai|tepung|terigu|garam|daging|pupuk|semen|gabah|minyakita
    |rice|sugar|oil|corn|maize|wheat|flour|salt|soybeans?)
    (?:\ (?:medium|premium|cbp|cpp|sphp|komersial|pasir|goreng|terigu|kristal|urea|npk))?
    | (?:produk|product|komoditas|komoditi|commodity)\ (?:[a-z]|\d\d?) )\b""",
    re.I | re.X,
)
_CAMEL_HUMP = lazy_pattern(r"(?<=[a-z]{2})(?=[A-Z])")
_NOT_A_NUMBERING = lazy_pattern(r"(19|20)\d\d|1?000")


def _shortenings(word: str) -> set[str]:
    return {word, *(word[:at] + word[at + 1 :] for at in range(1, len(word)))}


_SLIPS = {
    short: group
    for word, group in _GROUP_OF.items()
    if len(word) >= _SHORTEST_WITH_SLIPS and group in ("stock", "capacity", "demand", "actual", "maximum")
    for short in _shortenings(word)
}


ROLE_NAMES: dict[Role | None, Text] = defaultdict(
    lambda: Text("amount", "jumlah"),
    {
        Role.STOCK: Text("stock", "persediaan"),
        Role.DEMAND: Text("demand", "permintaan"),
        Role.RESERVE: Text("reserve stock", "stok minimum"),
        Role.SERVICE: Text("minimum service", "layanan minimum"),
        Role.MINIMUM: Text("minimum", "minimum"),
        Role.MAXIMUM: Text("maximum", "maksimum"),
        Role.ACTUAL: Text("actual shipment", "realisasi"),
        Role.COST: Text("tariff", "tarif"),
        Role.TRANSIT: Text("transit mark", "tanda transit"),
        Role.STORAGE_LIMIT: Text("storage capacity", "kapasitas simpan"),
        Role.STORAGE_COST: Text("storage cost", "biaya simpan"),
        Role.INTAKE_LIMIT: Text("intake capacity", "kapasitas masuk"),
        Role.HANDLING_COST: Text("handling cost", "biaya bongkar muat"),
    },
)


class Meaning(NamedTuple):
    role: Role | None = None
    sides: tuple[Side, ...] = ()
    """Whom it names: one side, or both in a corner such as "Dari / Ke"."""
    pure: bool = False
    """Nothing but vocabulary, so that it cannot be somebody's name."""
    groups: frozenset[str] = frozenset()

    @property
    def side(self) -> Side | None:
        return self.sides[0] if len(self.sides) == 1 else None

    @property
    def heads_names(self) -> bool:
        named = self.sides or self.groups & {"name", "code", "route"}
        return self.pure and self.role is None and bool(named)

    @property
    def only_units(self) -> bool:
        return self.pure and self.groups <= {"unit", "filler"}


def tokens(text: str) -> list[str]:
    return _TOKEN.findall(_CAMEL_HUMP.sub(" ", text).casefold())


@lru_cache(maxsize=1 << 14)
def _group_of(token: str, first_words: bool) -> str | None:
    known = _FIRST_GROUP_OF if first_words else _GROUP_OF
    if token in known or len(token) < _SHORTEST_WITH_SLIPS - 1:
        return known.get(token)
    return next((_SLIPS[short] for short in sorted(_shortenings(token)) if short in _SLIPS), None)


@lru_cache(maxsize=1 << 14)
def meaning(text: str, *, first_words: bool = False) -> Meaning:
    if len(text) > _LONGEST_HEADING or month_of(text):
        return Meaning()
    words = _plain_words(text, first_words)
    # A year or "000" qualifies a figure, as in "Stok 2023", but "Tujuan 2023" is a numbered place.
    if not {_group_of(word, first_words) for word in words} - {None} <= _PLACE_GROUPS or len(words) == 1:
        words = [word for word in words if not _NOT_A_NUMBERING.fullmatch(word)]
    found = [_group_of(word, first_words) for word in words]
    if len(words) == 2 and words[1] == "t" and "(" not in text:
        found[1] = None  # "Gudang T" is a name; "Stok (t)" is not.
    groups = frozenset(filter(None, found))
    pure = None not in found and (bool(words) or "%" in text) and words != ["t"]
    # Pejawaran is a district, one letter from "penawaran": only its place in a table can make it a heading.
    pure &= first_words or all(word in _GROUP_OF for word in words)
    if not groups:
        return Meaning(pure=pure)
    role = _role(groups, "%" in text)
    if pure and not first_words and groups in _ABOUT_AN_ORDER and "satuan" not in words:
        role = Role.REMARK
    if role is Role.YEAR and any(map(str.isdigit, text)):
        role = None  # "Tahun 2023" heads that year's figures, not a column of years.
    # "Stok Mei" is a heading, but "Toko Mei" a name.
    return Meaning(
        role, _sides(found, text), pure and (role is not None or without_months(text) == text), groups
    )


def _plain_words(text: str, first_words: bool) -> list[str]:
    text = without_months(text)
    if not first_words:
        text = _TO_DELIVER.sub("demand", _IN_STORE.sub("stok", text))
        # In a letterhead, the state's reserve is the name of a programme.
        text = _STATE_RESERVE.sub("beras", text) if len(text.split()) > 3 and "(" not in text else text
    return tokens(_STATE_RESERVE.sub("stok", text))


@lru_cache(maxsize=1 << 10)
def _role(groups: frozenset[str], percent: bool) -> Role | None:
    def has(*wanted: str) -> bool:
        return not groups.isdisjoint(wanted)

    stock, demand = has("stock", "capacity"), has("demand")
    least = has("minimum") or {"bound", "lower"} <= groups
    if has("cost", "profit"):
        kinds = ("fixed", Role.FIXED_CHARGE), ("storage", Role.STORAGE_COST), ("handling", Role.HANDLING_COST)
        return next((role for group, role in kinds if has(group)), Role.COST)
    if has("capacity", "maximum", "bound") and has("storage", "intake") and not least:
        return Role.STORAGE_LIMIT if has("storage") else Role.INTAKE_LIMIT
    if has("summary") and has("short"):
        return Role.COST  # A penalty for each unit short, unlike those of Vogel's method.
    if has("summary"):
        return Role.SUMMARY
    if has("service") or (least and percent and not stock):
        return Role.SERVICE
    if has("reserve") or (least and has("stock")):
        return Role.RESERVE
    if has("actual"):
        return Role.ACTUAL
    if has("capacity") and has("route"):
        return Role.MINIMUM if least else Role.MAXIMUM
    if demand and not has("stock"):
        return Role.DEMAND
    if stock:
        return None if demand else Role.MINIMUM if least else Role.STOCK
    ranked = (
        (least or has("must"), Role.MINIMUM),
        (has("maximum", "bound"), Role.MAXIMUM),
        (has("distance"), Role.DISTANCE),
        (has("fixed") and has("shipment"), Role.OTHER_RULE),
        (has("shipment", "intake"), Role.SHIPMENT),
        (has("total"), Role.TOTAL),
        (has("rule"), Role.OTHER_RULE),
        (groups <= {"ordinal", "filler"} and has("ordinal"), Role.ORDINAL),
        (has("period") and not has("unit"), Role.PERIOD),
        (groups == {"year"}, Role.YEAR),
        (has("commodity"), Role.COMMODITY),
        (has("latitude"), Role.LATITUDE),
        (has("longitude"), Role.LONGITUDE),
        (has("transit") and not has("sender", "name", "from", "to"), Role.TRANSIT),
        (has("remark"), Role.REMARK),
    )
    return next((role for applies, role in ranked if applies), None)


def _sides(found: list[str | None], text: str) -> tuple[Side, ...]:
    side_of = {"from": Side.ORIGIN, "to": Side.DESTINATION}
    # "Gudang tujuan" is a destination, but "Gudang / Tujuan" is a corner.
    if side_of.keys().isdisjoint(found) or re.search(r"[/\\|]|\s\s", text):
        side_of |= {"sender": Side.ORIGIN, "receiver": Side.DESTINATION}
    return tuple(dict.fromkeys(side_of[group] for group in found if group in side_of))


def is_sentence(text: str) -> bool:
    """A note or a hint, whose words say less about a table than a title's do."""
    return len(text.split()) > 9 or (len(text.split()) > 4 and text.endswith("."))


@lru_cache(maxsize=1 << 14)
def sums_up(text: str) -> bool:
    """Such as "Jumlah", "Total Medan Utara" or "Rata-rata". It may still be somebody's name."""
    return any(_GROUP_OF.get(word) in ("total", "summary") for word in tokens(text[:40])[:2])


def commodity_in(text: str) -> str:
    """Such as "Beras medium" in "Stok beras medium (kg)". Empty if it names none, or several."""
    found = {match[0].title() for match in _COMMODITY.finditer(text[:_LONGEST_HEADING].replace("_", " "))}
    return re.sub("Cbp|Sphp|Cpp", lambda code: code[0].upper(), found.pop()) if len(found) == 1 else ""


def says_closed(text: str, heading: str) -> bool:
    """As a route's status: in so many words, or as a no under "Aktif" or a yes under "Ditutup"."""
    asked = " ".join(word for word in tokens(heading) if word not in ("is", "status", "rute", "route"))
    answers = _YES if _CLOSED.fullmatch(asked) else _NO if asked in _OPEN else ()
    return _CLOSED.fullmatch(text.strip()) is not None or text.strip().casefold() in answers


def says_yes(text: str) -> bool | None:
    """None if it says neither yes nor no."""
    word = text.strip().casefold()
    return True if word in (*_YES, "transit") else False if word in (*_NO, "-", "bukan") else None


def mentions_closing(text: str) -> bool:
    return re.search(rf"\b({_CLOSED.pattern})\b", text, re.I) is not None


def name_within(heading: str) -> str:
    """Mabar in "Ongkos dari Mabar (Rp/kg)", "Stok Mabar" or "Mabar supply"."""

    def is_wording(word: str) -> bool:
        groups = {_GROUP_OF.get(token, "unit" if token in COUNT_WORDS else None) for token in tokens(word)}
        return not groups.isdisjoint(_OF_FIGURES) or (
            groups <= {"unit", "filler", "from", "to"} and len(word) > 1
        )

    words = list(dropwhile(is_wording, heading.split()))
    return " ".join(list(dropwhile(is_wording, reversed(words)))[::-1]).strip(" :=")
