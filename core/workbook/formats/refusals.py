"""Why a whole file cannot be opened."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from core.job import Cancelled
from core.text import Text
from core.workbook.remarks import Place, Refusal, Remark

MISSING = Text("The file cannot be found.", "Berkas tidak ditemukan.")
FORBIDDEN = Text(
    "The file cannot be read. Another program may be holding it, or you may lack permission.",
    "Berkas tidak dapat dibaca. Mungkin sedang dikunci program lain, atau Anda tidak punya izin.",
)
EMPTY = Text("The file is empty.", "Berkas ini kosong.")
DAMAGED = Text(
    "The file is damaged or incomplete. If Excel can open it, save a new copy from there.",
    "Berkas rusak atau tidak lengkap. Jika masih bisa dibuka di Excel, simpan salinan baru dari sana.",
)
PASSWORD = Text(
    "The file is protected by a password. Save a copy without the password, and open that.",
    "Berkas dilindungi kata sandi. Simpan salinannya tanpa kata sandi, lalu buka salinan itu.",
)
NOT_A_WORKBOOK = Text(
    "This is not a workbook that Salur reads (.xlsx, .xlsm, .xls, .ods or CSV). "
    "If Excel can open it, save it there as .xlsx.",
    "Ini bukan buku kerja yang dapat dibaca Salur (.xlsx, .xlsm, .xls, .ods, atau CSV). "
    "Jika bisa dibuka di Excel, simpan dari sana sebagai .xlsx.",
)
TOO_LARGE = Text(
    "The file is too large: over 1 GB when unpacked.",
    "Berkas terlalu besar: lebih dari 1 GB setelah diekstrak.",
)
OUT_OF_MEMORY = Text(
    "This computer has too little free memory to open the file.",
    "Memori komputer tidak cukup untuk membuka berkas ini.",
)


def refuse(path: Path, reason: Text) -> Refusal:
    return Refusal([Remark(reason, Place(path))])


def reading(path: Path) -> Text:
    """What the progress bar says."""
    return Text("Reading {file}", "Membaca {file}", file=path.name)


@contextmanager
def refusing(paths: Sequence[Path]) -> Iterator[None]:
    """No layout, however strange, may end in anything but a Refusal."""
    try:
        yield
    except (Refusal, Cancelled):
        raise
    except MemoryError as error:
        raise refuse(paths[0], OUT_OF_MEMORY) from error
    except Exception as error:
        message = Text(
            "The layout of this file could not be worked out.", "Susunan berkas ini tidak dapat dikenali."
        )
        raise Refusal([Remark(message, Place(paths[0]) if paths else None)], can_ask=bool(paths)) from error
