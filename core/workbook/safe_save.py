"""Write beside, then replace: whatever goes wrong, the old file stays whole."""

import errno
import os
import stat
import sys
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from core.pattern import lazy_pattern
from core.text import Text

# A virus scanner or an indexer holds a new file for a moment.
_PAUSES_BEFORE_RETRY = (0.05, 0.1, 0.2)
_WINDOWS_SHARING_ERRORS = (32, 33)
_WINDOWS_NETWORK_ERRORS = (51, 53, 55, 59, 64, 67, 121, 1231, 1326)
_TEMPORARY = lazy_pattern(r"~salur-[0-9a-f]{8}(?:-([0-9a-f]{8})-([0-9]{1,9}))?(?:\.\w+)?")
_LONGEST_SAVE_SECONDS = 3600


class SaveError(Exception):
    """The file could not be written. `reason` is fit to show to the user."""

    def __init__(self, reason: Text) -> None:
        super().__init__(reason.say("en"))
        self.reason = reason


class Stamp(NamedTuple):
    """Equal stamps mean that the file has not changed on disk."""

    size: int
    modified: int
    identity: int


def stamp_of(path: Path) -> Stamp | None:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return Stamp(status.st_size, status.st_mtime_ns, status.st_ino)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yields an empty file beside `path`, which takes its place if the block ends well."""
    target = path.absolute()
    with suppress(OSError):  # On a share that has dropped, writing will fail too, and say why.
        target = Path(os.path.realpath(path))
    temporary = target.parent / f"~salur-{os.urandom(4).hex()}-{_machine()}-{os.getpid()}{target.suffix}"
    try:
        mode = _writable_mode(target)
        _clear_abandoned(target.parent)
        temporary.touch(exist_ok=False)
        yield temporary
        with temporary.open("rb+") as file:
            os.fsync(file.fileno())
        if mode is not None:
            with suppress(OSError):  # Memory sticks and some network drives keep no modes.
                temporary.chmod(mode)
        _replace(temporary, target)
    except OSError as error:
        raise SaveError(_reason(error, target)) from error
    finally:
        with suppress(OSError):
            temporary.unlink()


def _clear_abandoned(folder: Path) -> None:
    """Removes what killed saves left. Whether another computer is still writing can only be told by age."""
    with suppress(OSError):
        for path in folder.glob("~salur-*"):
            if (name := _TEMPORARY.fullmatch(path.name)) and (stamp := stamp_of(path)):
                is_old = time.time() - stamp.modified / 1e9 > _LONGEST_SAVE_SECONDS
                if is_old or (name[1] == _machine() and not _is_running(int(name[2]))):
                    with suppress(OSError):
                        path.unlink()


def _machine() -> str:
    name = os.environ.get("COMPUTERNAME", "") if sys.platform == "win32" else os.uname().nodename
    return f"{zlib.crc32(os.fsencode(name)):08x}"


def _is_running(process: int) -> bool:
    try:
        if sys.platform == "win32":
            import _winapi

            _winapi.CloseHandle(_winapi.OpenProcess(_winapi.SYNCHRONIZE, False, process))
        else:
            os.kill(process, 0)
    except OSError as error:
        return isinstance(error, PermissionError)
    return True


def _writable_mode(target: Path) -> int | None:
    """Replacing needs only the folder's permission, so the file's own is checked here."""
    if not target.exists():
        return None
    mode = target.stat().st_mode
    if not stat.S_ISREG(mode):
        raise SaveError(
            Text(
                "“{name}” is a folder or a device.",
                "“{name}” adalah folder atau perangkat.",
                name=target.name,
            )
        )
    if not mode & 0o222 or not os.access(target, os.W_OK):
        raise SaveError(
            Text(
                "“{name}” is read-only. Save under another name.",
                "“{name}” hanya bisa dibaca. Simpan dengan nama lain.",
                name=target.name,
            )
        )
    return stat.S_IMODE(mode)


def _replace(temporary: Path, target: Path) -> None:
    for pause in _PAUSES_BEFORE_RETRY:
        try:
            temporary.replace(target)
        except PermissionError:
            time.sleep(pause)
        else:
            return
    try:
        temporary.replace(target)
    except PermissionError as error:
        # The folder took the new file, so it is the old one that is held.
        raise OSError(errno.EBUSY, error.strerror) from error


def _reason(error: OSError, target: Path) -> Text:
    if (
        error.errno in (errno.EBUSY, errno.ETXTBSY)
        or getattr(error, "winerror", 0) in _WINDOWS_SHARING_ERRORS
    ):
        return Text(
            "“{name}” is open in another program, such as Excel. Close it there and try again.",
            "“{name}” sedang dibuka program lain, misalnya Excel. Tutup dahulu, lalu coba lagi.",
            name=target.name,
        )
    if (
        error.errno in (errno.ESTALE, errno.EHOSTDOWN, errno.ENOTCONN, errno.ETIMEDOUT)
        or getattr(error, "winerror", 0) in _WINDOWS_NETWORK_ERRORS
    ):
        return Text(
            "The network folder “{folder}” cannot be reached. Connect to it again, or save somewhere else.",
            "Folder jaringan “{folder}” tidak terjangkau. Sambungkan lagi, atau simpan di tempat lain.",
            folder=str(target.parent),
        )
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return Text(
            "The disk is too full to save “{name}”. Free some space or save somewhere else.",
            "Disk terlalu penuh untuk menyimpan “{name}”. Kosongkan ruang atau simpan di tempat lain.",
            name=target.name,
        )
    if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
        return Text(
            "The folder “{folder}” is read-only. Save somewhere else.",
            "Folder “{folder}” hanya bisa dibaca. Simpan di tempat lain.",
            folder=str(target.parent),
        )
    if error.errno in (errno.ENOENT, errno.ENOTDIR):
        return Text(
            "The folder “{folder}” cannot be found.",
            "Folder “{folder}” tidak ditemukan.",
            folder=str(target.parent),
        )
    return Text(
        "“{name}” could not be saved: {cause}",
        "“{name}” tidak dapat disimpan: {cause}",
        name=target.name,
        cause=error.strerror or str(error),
    )
