"""Write beside, then replace: whatever goes wrong, the old file stays whole."""

import errno
import os
import stat
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from core.text import Text

# A virus scanner or an indexer holds a new file for a moment.
_PAUSES_BEFORE_RETRY = (0.05, 0.1, 0.2)
_WINDOWS_SHARING_ERRORS = (32, 33)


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
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f"~salur-{os.urandom(4).hex()}{target.suffix}")
    try:
        mode = _writable_mode(target)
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
