"""The log of what went wrong, for whoever is asked to help."""

import contextlib
import traceback
from datetime import datetime
from pathlib import Path

from core import __version__
from core.settings import home

_LARGEST_BYTES = 1_000_000


def log_path() -> Path:
    return home() / "salur.log"


def log(message: str, error: BaseException | None = None) -> None:
    """Opens the file for each entry, so that a log that cannot be written is never an error itself."""
    path, details = log_path(), "".join(traceback.format_exception(error)) if error else ""
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _LARGEST_BYTES:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8", errors="replace") as file:
            print(f"{datetime.now():%Y-%m-%d %H:%M:%S} Salur {__version__} {message}\n{details}", file=file)
