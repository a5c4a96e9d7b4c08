"""From the checkout to dist/Salur-Setup-<version>.exe: on Windows directly, on Linux through Wine."""

import os
import shlex
import shutil
import sys
from pathlib import Path

from core import __version__
from tools.frozen.freeze import freeze_here, pyinstaller_arguments
from tools.machine.commands import Failure, announce, run
from tools.machine.project import BUILD, DIST, ROOT, emptied
from tools.machine.sandbox import CHECKOUT, DESKTOP_PACKAGES, WORK, Sandbox
from tools.windows import wine
from tools.windows.python import windows_python

INSTALLER = DIST / f"Salur-Setup-{__version__}.exe"
FOLDER = BUILD / "windows"
SCRIPT = Path("tools/windows/installer.nsi")
FILE_LIST = "installed-files.txt"
MOST_MEGABYTES = 45
MOST_MEGABYTES_INSTALLED = 150


def build() -> Path:
    if sys.platform == "win32":
        _makensis_on_windows()  # before the long part, in case it is missing
        freeze_here(emptied(FOLDER))
    else:
        freeze_under_wine(emptied(FOLDER))

    program = FOLDER / "program"
    _add_documents(program)
    for executable in program.glob("*.exe"):
        _sign(executable)
    if os.environ.get("SALUR_SIGN_COMMAND"):
        _make_signed_uninstaller(program)
    write_file_list(program)

    announce("Packing the installer")
    _makensis()
    _sign(FOLDER / "installer.exe")
    _check_size("The installed program", program, MOST_MEGABYTES_INSTALLED)
    _check_size("The installer", FOLDER / "installer.exe", MOST_MEGABYTES)
    DIST.mkdir(exist_ok=True)
    return (FOLDER / "installer.exe").replace(INSTALLER)


def wine_sandbox() -> Sandbox:
    return Sandbox.holding(
        "wine", *DESKTOP_PACKAGES, "fonts-liberation", "fonts-wine", "nsis", "wine", "wine64"
    )


def freeze_under_wine(folder: Path, script: str = "main.py") -> None:
    sandbox, python = wine_sandbox(), windows_python()
    announce(f"Freezing {script} under Wine")
    command = (str(wine.PYTHON), *pyinstaller_arguments(wine.windows_path(WORK), script))
    sandbox.run("python3", "-m", "tools.windows.wine", *command, work=folder, reading={"python": python})


def makensis_arguments(checkout: Path, folder: Path, version: str = __version__) -> list[str]:
    """These pack the folder's `program` into its installer.exe."""
    return [
        "-V2",
        "-WX",
        "-INPUTCHARSET",
        "UTF8",
        f"-DVERSION={version}",
        f"-DFOLDER={folder}",
        str(checkout / SCRIPT),
    ]


def write_file_list(program: Path) -> None:
    """The installer removes by this list and never by wildcard. A folder comes after all that is in it."""
    paths = sorted({*program.rglob("*")} - {program / FILE_LIST}, reverse=True)
    lines = ["\\".join(path.relative_to(program).parts) + "\r\n" for path in paths]
    (program / FILE_LIST).write_bytes("".join(lines).encode("utf-16-le"))


def _add_documents(program: Path) -> None:
    """Puts what a person may look for where they can find it, under names in both languages."""
    shutil.copytree(ROOT / "resources" / "licences", program / "Lisensi - Licences")
    samples = emptied(program / "Contoh - Samples")
    for workbook in (ROOT / "resources").glob("*.xlsx"):
        shutil.copy(workbook, samples)


def _makensis(*options: str) -> None:
    if sys.platform == "win32":
        run(_makensis_on_windows(), *options, *makensis_arguments(ROOT, FOLDER))
    else:
        wine_sandbox().run("makensis", *options, *makensis_arguments(CHECKOUT, WORK), work=FOLDER)


def _makensis_on_windows() -> str:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", "")) / "NSIS"
    if found := shutil.which("makensis") or shutil.which("makensis", path=usual):
        return found
    raise Failure("NSIS 3.08 or later is needed. Install it with: winget install NSIS.NSIS")


def _make_signed_uninstaller(program: Path) -> None:
    """NSIS makes the uninstaller in passing. A first run keeps a copy, which is signed and then shipped."""
    (program / FILE_LIST).touch()
    _makensis("-DEXPORT_UNINSTALLER")
    _sign(FOLDER / "uninstall.exe")


def _sign(file: Path) -> None:
    if command := os.environ.get("SALUR_SIGN_COMMAND"):
        announce(f"Signing {file.name}")
        words = shlex.split(command, posix=sys.platform != "win32")
        run(*(word.strip('"') for word in words), file)


def _check_size(what: str, path: Path, most_megabytes: int) -> None:
    megabytes = sum(file.stat().st_size for file in (path, *path.rglob("*")) if file.is_file()) / 1e6
    announce(f"{what} takes {megabytes:.1f} MB")
    if megabytes > most_megabytes:
        raise Failure(f"That is over the limit of {most_megabytes} MB. See tools/frozen/contents.py.")
