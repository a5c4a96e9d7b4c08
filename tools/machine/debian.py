"""System packages, on Debian and its relatives."""

from __future__ import annotations

import re
import shutil

from tools.machine.commands import announce, as_root, output_of, run

# What PySide6's wheel expects of the system, for a window on X11 or Wayland and for text in a PDF.
QT_LIBRARIES = (
    "fonts-dejavu-core", "libdbus-1-3", "libegl1", "libfontconfig1", "libgl1", "libglib2.0-0",
    "libwayland-client0", "libwayland-cursor0", "libx11-xcb1", "libxcb-cursor0", "libxcb-icccm4",
    "libxcb-image0", "libxcb-keysyms1", "libxcb-randr0", "libxcb-render-util0", "libxcb-shape0",
    "libxcb-shm0", "libxcb-sync1", "libxcb-util1", "libxcb-xfixes0", "libxcb-xkb1", "libxkbcommon-x11-0",
    "libxkbcommon0",
)  # fmt: skip

APT_GET = (
    "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "--yes", "--no-install-recommends",
    "-o", "Acquire::Retries=5", "-o", "DPkg::Lock::Timeout=300",
)  # fmt: skip


def is_debian() -> bool:
    return bool(shutil.which("apt-get") and shutil.which("dpkg-query"))


def install(*packages: str) -> None:
    """Installs those that are missing. Other systems are trusted to have their equivalents."""
    if not is_debian():
        return
    listing = output_of("dpkg-query", "--show", "--showformat=${db:Status-Status} ${Package}, ${Provides}\n")
    missing = sorted(set(packages) - installed_names(listing))
    if missing:
        announce(f"Installing Debian packages: {' '.join(missing)}")
        _update()
        output_of(*as_root(*APT_GET, "install", *missing))


def installed_names(listing: str) -> set[str]:
    """Former names count too: newer releases have libglib2.0-0t64, which provides libglib2.0-0."""
    lines = [line.partition(" ") for line in listing.splitlines()]
    names = [names for status, _, names in lines if status == "installed"]
    return set(re.findall(r"(?:^|, )([^\s,]+)", ", ".join(names)))


def mirror() -> str | None:
    """The Debian archive that this machine's apt uses, if it uses one."""
    _update()
    found = output_of("apt-get", "indextargets", "--format", "$(REPO_URI)", "Label: Debian").split()
    return next((address for address in found if address.startswith("http")), None)


def _update() -> None:
    # One unreachable source among several is no reason to stop; a package that is then missing will be.
    run(*as_root("sh", "-c", '"$@" || true', "sh", *APT_GET, "-qq", "update"))
