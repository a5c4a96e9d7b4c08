"""What goes into the frozen program, and what is left out."""

import re
from pathlib import Path, PureWindowsPath

from tools.machine.project import ROOT

QT_MODULES = ("QtCore", "QtGui", "QtWidgets", "QtPrintSupport", "QtSvg")

# Qt's X11 plug-in needs the last two.
_QT_LIBRARIES = {*(module.removeprefix("Qt") for module in QT_MODULES), "DBus", "XcbQpa"}

_QT_PLUGINS = {
    "qwindows", "qxcb", "qoffscreen", "qico", "qjpeg", "qsvg", "qsvgicon", "cupsprintersupport",
    "composeplatforminputcontextplugin", "qxdgdesktopportal",
}  # fmt: skip

EXCLUDED_MODULES = [
    # Libraries ask for these "if installed", which they are in a developer's environment.
    "defusedxml", "mypy", "ortools", "ot", "pygments", "pytest", "scipy", "setuptools", "pkg_resources",
    "pandas", "xlwt",
    # Salur uses no network, database or terminal screen. Without _hashlib, Python's own hashes serve.
    "_hashlib", "_ssl", "ssl", "sqlite3", "tkinter", "curses", "readline", "pydoc_data",
    # Salur starts no other process, yet PyInstaller would import this at every start.
    "multiprocessing",
    "jinja2", "numpy.f2py", "numpy.distutils", "PySide6.QtNetwork", "PySide6.QtDBus", "PySide6.QtOpenGL",
]  # fmt: skip

# Imported by NumPy's compiled code, where PyInstaller cannot see it.
UNSEEN_MODULES = ["secrets"]


def own_modules() -> list[str]:
    """All of them, so that one imported by name at run time is not missed."""
    files = [file for package in ("core", "gui") for file in sorted((ROOT / package).rglob("*.py"))]
    return [
        ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__") for file in files
    ]


def resources() -> list[Path]:
    """Every data file, relative to the checkout."""
    files = [file for file in sorted((ROOT / "resources").rglob("*")) if file.is_file()]
    return [file.relative_to(ROOT) for file in files if file.suffix not in (".py", ".pyc")]


def resource_files() -> list[tuple[str, str]]:
    return [(str(ROOT / file), str(file.parent)) for file in resources()]


def is_needed(destination: str) -> bool:
    """Judges a file that PyInstaller has collected, by its place in the frozen folder."""
    path = PureWindowsPath(destination)  # reads both kinds of slash
    name = path.name.removeprefix("lib").partition(".")[0]
    if path.parts[0] == "resources":
        return True
    if path.parts[0] == "PySide6" and "plugins" in path.parts:
        return name in _QT_PLUGINS
    if library := re.fullmatch(r"Qt6(\w+)", name):
        return library[1] in _QT_LIBRARIES
    # Windows 10 has its own C runtime, and under Wine these would be Wine's.
    if name.lower().startswith(("ucrtbase", "api-ms-win-")):
        return False
    # Qt has no Indonesian and needs no English; nothing is drawn with OpenGL.
    return "translations" not in path.parts and name != "opengl32sw"
