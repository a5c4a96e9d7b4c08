"""What to tell the user when tables could be fitted together in more than one way."""

from core.text import Text, join
from core.workbook.layouts.parts import Amounts, Part, Routes
from core.workbook.layouts.vocabulary import Role
from core.workbook.numbers import shortened
from core.workbook.remarks import Remark

_ROLE_NAMES = {
    Role.STOCK: Text("stock", "persediaan"),
    Role.DEMAND: Text("demand", "permintaan"),
    Role.RESERVE: Text("reserve stock", "stok minimum"),
    Role.SERVICE: Text("minimum service", "layanan minimum"),
    Role.MINIMUM: Text("minimum", "minimum"),
    Role.MAXIMUM: Text("maximum", "maksimum"),
    Role.ACTUAL: Text("actual shipment", "realisasi"),
    Role.COST: Text("tariff", "tarif"),
}


def role_name(role: Role | None) -> Text:
    return _ROLE_NAMES.get(role, Text("amount", "jumlah")) if role else Text("amount", "jumlah")


def either_way_round(tariffs: Routes) -> Remark:
    message = Text(
        "Nothing says which names in this table are the warehouses and which the destinations.",
        "Tidak jelas mana gudang dan mana tujuan dalam tabel ini.",
    )
    return Remark(message, tariffs.place)


def taken_as(part: Amounts, role: Role) -> Remark:
    message = Text(
        "No heading says what these amounts are. They were taken as the {role}.",
        "Tidak ada judul yang menjelaskan angka-angka ini. Angka ini dibaca sebagai {role}.",
        role=role_name(role),
    )
    return Remark(message, part.place)


def same_every_month(part: Amounts) -> Remark:
    message = Text(
        "The {role} is not given by month, so the same figures serve for every month.",
        "Angka {role} tidak dirinci per bulan, jadi angka yang sama dipakai untuk setiap bulan.",
        role=role_name(part.role),
    )
    return Remark(message, part.place)


def two_lists(chosen: Part, other: Part) -> Remark:
    message = Text(
        "The {role} is given twice, with different figures: here and at {other}.",
        "Angka {role} ditulis dua kali dan berbeda: di sini dan di {other}.",
        role=role_name(chosen.role),
        other=other.place.label,
    )
    return Remark(message, chosen.place)


def preferred_list(chosen: Amounts, other: Amounts) -> Remark:
    message = Text(
        "“{other}” was not used; the {role} comes from “{chosen}”.",
        "“{other}” tidak dipakai; {role} diambil dari “{chosen}”.",
        other=shortened(other.heading),
        chosen=shortened(chosen.heading),
        role=role_name(chosen.role),
    )
    return Remark(message, other.place)


def two_tariffs(chosen: Routes, other: Routes) -> Remark:
    message = Text(
        "Two different sets of figures could be the tariffs: these and those at {other}.",
        "Ada dua kumpulan angka berbeda yang bisa menjadi tarif: di sini dan di {other}.",
        other=other.place.label,
    )
    return Remark(message, chosen.place)


def preferred_tariffs(chosen: Routes, other: Routes) -> Remark:
    message = Text(
        "These figures were not used. The tariffs come from {chosen}.",
        "Angka-angka ini tidak dipakai. Tarif diambil dari {chosen}.",
        chosen=chosen.place.label,
    )
    return Remark(message, other.place)


def looks_like_shipments(tariffs: Routes) -> Remark:
    message = Text(
        "This table seems to hold shipments, not tariffs, and no other table has its names.",
        "Tabel ini tampaknya berisi pengiriman, bukan tarif, dan tidak ada tabel lain dengan nama-nama yang "
        "sama.",
    )
    return Remark(message, tariffs.place)


def taken_as_tariffs(tariffs: Routes) -> Remark:
    message = Text(
        "Nothing is headed as a cost, so the figures under “{heading}” were taken as the tariffs.",
        "Tidak ada yang berjudul biaya, jadi angka di bawah “{heading}” dibaca sebagai tarif.",
        heading=shortened(tariffs.heading),
    )
    return Remark(message, tariffs.place)


def name_or_heading(margin: Amounts) -> Remark:
    message = Text(
        "“{heading}” could be the heading of these amounts, or somebody's name.",
        "“{heading}” bisa berarti judul angka-angka ini, bisa juga nama tempat.",
        heading=shortened(margin.heading),
    )
    return Remark(message, margin.place)


def list_in_pieces(chosen: Amounts, other: Amounts) -> Remark:
    message = Text(
        "The {role} is split between this list and the one at {other}. Put it all in one list.",
        "Angka {role} terbagi antara daftar ini dan daftar di {other}. Satukan dalam satu daftar.",
        role=role_name(other.role),
        other=other.place.label,
    )
    return Remark(message, chosen.place)


def gathered(part: Part) -> Remark:
    message = Text(
        "The {role} figures are kept in {count} tables, which were read as one: this one and {others}.",
        "Angka {role} terbagi dalam {count} tabel, yang dibaca sebagai satu: tabel ini dan {others}.",
        role=role_name(part.role),
        count=len(part.pieces),
        others=join([piece.place.label for piece in part.pieces[1:]], "; "),
    )
    return Remark(message, part.place)


def only_some_routes(tariffs: Routes) -> Remark:
    message = Text(
        "Only a few routes have a tariff of this date. If the others stay as they were, list them too.",
        "Hanya sedikit rute yang punya tarif untuk tanggal ini. Jika tarif lainnya tetap, cantumkan juga.",
    )
    return Remark(message, tariffs.place)
