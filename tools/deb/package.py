"""From the checkout to dist/salur_<version>_amd64.deb."""

import os
import platform
import shutil
import sys
from pathlib import Path

from core import __version__
from tools.frozen.freeze import freeze_here
from tools.machine import debian
from tools.machine.commands import Failure, announce, output_of
from tools.machine.project import BUILD, DIST, ROOT, emptied

PACKAGE = DIST / f"salur_{__version__}_amd64.deb"
FOLDER = BUILD / "deb"

_CONTROL = """\
Package: salur
Version: {version}
Architecture: amd64
Maintainer: Salur
Section: math
Priority: optional
Installed-Size: {kilobytes}
Depends: {libraries}, fonts-dejavu-core
Description: perencana distribusi beras / rice distribution planner
 Salur mencari cara termurah untuk mengirim beras dari gudang ke tujuan,
 dengan metode IAPC dan Stepping Stone, lalu mencetak laporan alokasinya.
 .
 Salur finds the cheapest way to send rice from warehouses to destinations,
 by IAPC and Stepping Stone, and prints the allocation report.
"""


def build() -> Path:
    if not debian.is_debian() or platform.machine() != "x86_64":
        raise Failure("The .deb is built on Debian or Ubuntu, on an x86-64 processor.")
    debian.install(*debian.QT_LIBRARIES, "binutils", "dpkg-dev", "libcups2", *_shared_python())
    os.umask(0o022)  # what is installed must be readable by every user
    freeze_here(emptied(FOLDER))

    announce("Packing the .deb")
    tree = FOLDER / "debian" / "salur"
    _lay_out(tree)
    control = _CONTROL.format(
        version=__version__,
        kilobytes=output_of("du", "--summarize", "--apparent-size", "-k", tree).split()[0],
        libraries=_system_libraries(tree),
    )
    (tree / "DEBIAN" / "control").write_text(control, encoding="utf-8")
    DIST.mkdir(exist_ok=True)
    output_of("dpkg-deb", "--root-owner-group", "-Zxz", "-z3", "--build", tree, PACKAGE)
    return PACKAGE


def _shared_python() -> list[str]:
    """PyInstaller needs Python as a library, which Debian's own Python keeps in a separate package."""
    return [f"libpython3.{sys.version_info.minor}"] if sys.base_prefix == "/usr" else []


def _lay_out(tree: Path) -> None:
    for folder in ("DEBIAN", "opt", "usr/bin"):
        (tree / folder).mkdir(parents=True)
    (FOLDER / "program").rename(tree / "opt" / "salur")
    (tree / "usr" / "bin" / "salur").symlink_to("/opt/salur/salur")
    shared = {
        "applications/salur.desktop": Path(__file__).with_name("salur.desktop"),
        "doc/salur/copyright": ROOT / "resources" / "licences" / "NOTICE.txt",
        "icons/hicolor/scalable/apps/salur.svg": ROOT / "resources" / "icon.svg",
    }
    for size in (16, 24, 32, 48, 64, 128, 256):
        shared[f"icons/hicolor/{size}x{size}/apps/salur.png"] = FOLDER / "pictures" / f"salur-{size}.png"
    for place, source in shared.items():
        target = tree / "usr" / "share" / place
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, target)


def _system_libraries(tree: Path) -> str:
    """The packages, with their versions, that hold the libraries which the program links to."""
    (tree.parent / "control").touch()  # dpkg-shlibdeps insists on one
    program = tree / "opt" / "salur"
    libraries = [file for file in program.rglob("*.so*") if not file.is_symlink()]
    private = sorted({f"-l{file.parent}" for file in libraries})
    found = output_of(
        "dpkg-shlibdeps", "-O", "--ignore-missing-info", *private, program / "salur", *libraries, cwd=FOLDER
    )
    return found.strip().removeprefix("shlibs:Depends=")
