"""The command line's grammar and help, in the language that it asks for."""

import argparse
import re
import sys
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from typing import NoReturn

from core import __version__
from core.exact import tidy
from core.plan import Destination, InvalidPlan, Shortage
from core.solution import Start
from core.text import LANGUAGES, Language, Text

_ARGPARSE_IN_INDONESIAN = {
    "^usage:": "pemakaian:",
    "^positional arguments:": "argumen:",
    "^options:": "pilihan:",
    "show this help message and exit": "tampilkan bantuan ini",
    "the following arguments are required": "argumen berikut wajib diisi",
    "unrecognized arguments": "argumen tidak dikenal",
    "invalid choice": "pilihan tidak sah",
    "choose from": "pilih dari",
    "expected one argument": "perlu satu nilai",
    "^argument ": "argumen ",
}


class _Parser(argparse.ArgumentParser):
    def __init__(self, program: str, description: Text, arguments: Sequence[str]) -> None:
        asked = re.findall(r"(?:^| )--lang[ =](\w+)", " ".join(arguments))
        self.language: Language = "en" if asked[-1:] == ["en"] else "id"
        super().__init__(program, description=description.say(self.language), allow_abbrev=False)
        self.option("--lang", Text("language (default: id)", "bahasa (bawaan: id)"), choices=LANGUAGES)

    def option(self, name: str, help_text: Text, **details: object) -> None:
        self.add_argument(name, help=help_text.say(self.language), **details)  # type: ignore[arg-type]

    def format_help(self) -> str:
        return self._translated(super().format_help())

    def error(self, message: str) -> NoReturn:
        print(
            f"{self._translated(self.format_usage())}{self.prog}: {self._translated(message)}",
            file=sys.stderr,
        )
        raise SystemExit(2)

    def _translated(self, text: str) -> str:
        if self.language == "id":
            for english, indonesian in _ARGPARSE_IN_INDONESIAN.items():
                text = re.sub(english, indonesian, text, flags=re.MULTILINE)
        return text


def parse_window_arguments(arguments: Sequence[str]) -> argparse.Namespace:
    description = Text(
        "Opens the window. To solve without one, see: salur solve --help",
        "Membuka jendela. Untuk menghitung tanpa jendela, lihat: salur solve --help",
    )
    parser = _Parser("salur", description, arguments)
    parser.option(
        "files", Text("workbook to open", "berkas yang dibuka"), nargs="*", type=Path, metavar="FILE"
    )
    parser.option("--sample", Text("open the published case", "buka contoh kasus"), action="store_true")
    version = Text("show the version", "tampilkan versi")
    parser.option("--version", version, action="version", version=f"Salur {__version__}")
    return parser.parse_args(arguments)


def parse_solve_arguments(arguments: Sequence[str]) -> argparse.Namespace:
    description = Text(
        "Finds the cheapest distribution. Exit 0: optimal. 1: partial or infeasible. 2: input refused.",
        "Mencari distribusi termurah. Kode keluar 0: optimal. 1: sebagian atau tidak layak. "
        "2: masukan ditolak.",
    )
    parser = _Parser("salur solve", description, arguments)

    def percentage(text: str) -> Decimal:
        try:
            return Destination("", Decimal(0), Decimal(text.removesuffix("%").replace(",", "."))).min_service
        except (ArithmeticError, InvalidPlan):
            reason = Text("give a number from 0 to 100", "isi dengan angka 0 sampai 100")
            raise argparse.ArgumentTypeError(reason.say(parser.language)) from None

    def size(text: str) -> Decimal:
        try:
            if amount := Destination("", Decimal(text.replace(",", "."))).demand:
                return tidy(amount)
        except (ArithmeticError, InvalidPlan):
            pass
        reason = Text(
            "give a number above 0, in the plan's unit", "isi angka di atas 0, dalam satuan rencana"
        )
        raise argparse.ArgumentTypeError(reason.say(parser.language))

    files = Text("several files form one plan", "beberapa berkas membentuk satu rencana")
    parser.option("files", files, nargs="+", type=Path, metavar="FILE")
    base = Text("an earlier plan that supplies the rest", "rencana sebelumnya yang melengkapi angka baru")
    parser.option("--base", base, type=Path, metavar="FILE")
    start = Text("starting method (default: iapc)", "metode solusi awal (bawaan: iapc)")
    parser.option("--start", start, choices=list(map(str, Start)), default=str(Start.IAPC))
    month = Text("only this month (default: all)", "hanya bulan ini (bawaan: semua)")
    parser.option("--month", month, metavar="NAME")
    commodity = Text("only this commodity (default: all)", "hanya komoditas ini (bawaan: semua)")
    parser.option("--commodity", commodity, metavar="NAME")
    shortage = Text("who bears a shortage", "cara membagi kekurangan")
    parser.option("--shortage", shortage, choices=list(map(str, Shortage)))
    service = Text("least share of every demand", "bagian terkecil dari setiap permintaan")
    parser.option("--min-service", service, type=percentage, metavar="PERCENT")
    lot = Text("ship whole sacks of this size", "kirim dalam karung utuh seukuran ini")
    parser.option("--lot", lot, type=size, metavar="AMOUNT")
    truck = Text("count the trips of a truck of this size", "hitung rit truk dengan muatan ini")
    parser.option("--truck", truck, type=size, metavar="AMOUNT")
    for flag, text in (
        ("--maximize", Text("treat the tariffs as profits", "anggap tarif sebagai keuntungan")),
        ("--carry-over", Text("add stock left to the next month", "bawa sisa stok ke bulan berikutnya")),
        ("--together", Text("plan all the months as one", "rencanakan semua bulan sekaligus")),
        ("--strict", Text("refuse a plan that needs checking", "tolak rencana yang perlu diperiksa")),
        ("--steps", Text("print the steps too", "cetak juga langkah-langkahnya")),
        ("--json", Text("print JSON only", "cetak JSON saja")),
    ):
        parser.option(flag, text, action="store_true")
    for flag, text in (
        ("--xlsx", Text("write a workbook", "tulis buku kerja Excel")),
        ("--pdf", Text("write the report", "tulis laporan PDF")),
        ("--fill", Text("write the allocation into a copy of FILE", "tulis alokasi ke salinan FILE")),
        ("--map", Text("write the map as a PNG picture", "tulis peta sebagai gambar PNG")),
    ):
        parser.option(flag, text, type=Path, metavar="OUT")
    options = parser.parse_intermixed_args(arguments)
    options.lang = parser.language
    return options
