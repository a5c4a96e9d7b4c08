"""Where the checkout and the cache are, and what the project declares about itself."""

from __future__ import annotations

import hashlib
import os
import shutil
import sys
from pathlib import Path

from tools.machine.commands import Failure

# Checked before tomllib is imported, since an older Python does not have it.
if not (3, 11) <= sys.version_info[:2] <= (3, 13):
    raise Failure(f"Salur needs Python 3.11, 3.12 or 3.13. This is Python {sys.version.split()[0]}.")

import tomllib

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"
DIST = ROOT / "dist"


def requirements(*extras: str) -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    optional = project["optional-dependencies"]
    return [*project["dependencies"], *(pin for extra in extras for pin in optional[extra])]


def fingerprint(*ingredients: object) -> str:
    return hashlib.sha256(repr(ingredients).encode()).hexdigest()[:12]


def cached(name: str, *ingredients: object) -> Path:
    """A place outside the checkout, which changes with the things that it is made from."""
    usual = Path(os.environ.get("LOCALAPPDATA") or os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    cache = Path(os.environ.get("SALUR_BUILD_CACHE") or usual / "salur-build").resolve()
    cache.mkdir(parents=True, exist_ok=True)
    return cache / f"{name}-{fingerprint(*ingredients)}"


def emptied(folder: Path) -> Path:
    if folder.exists():
        shutil.rmtree(folder)
    folder.mkdir(parents=True)
    return folder
