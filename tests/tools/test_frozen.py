"""What a change to Salur could break only in the frozen program, caught before the long build."""

import ast
import re
import struct
import sys

import pytest
from PySide6.QtGui import QImage

from resources import resource
from tools.frozen import contents
from tools.frozen.pictures import SIZES, write_pictures
from tools.frozen.windows_files import missing_libraries
from tools.machine.project import ROOT
from tools.windows.python import windows_pins

SHIPPED_PACKAGES = {"PySide6", "shiboken6", "numpy", "openpyxl", "python_calamine"}


def imported_modules():
    for file in [ROOT / "main.py", *(ROOT / "core").rglob("*.py"), *(ROOT / "gui").rglob("*.py")]:
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_salur_imports_only_what_is_shipped():
    modules = set(imported_modules())
    available = {"core", "gui", "resources", "_typeshed", *SHIPPED_PACKAGES, *sys.stdlib_module_names}
    assert {name.split(".")[0] for name in modules} <= available - set(contents.EXCLUDED_MODULES)
    assert {name.split(".")[1] for name in modules if name.startswith("PySide6.Qt")} <= {*contents.QT_MODULES}


@pytest.mark.parametrize(
    ("destination", "needed"),
    [
        (r"PySide6\Qt6Widgets.dll", True),
        (r"PySide6\Qt6Network.dll", False),
        (r"PySide6\opengl32sw.dll", False),
        (r"PySide6\plugins\platforms\qoffscreen.dll", True),
        (r"PySide6\plugins\imageformats\qwebp.dll", False),
        (r"PySide6\translations\qt_de.qm", False),
        ("PySide6/Qt/lib/libQt6XcbQpa.so.6", True),
        ("libQt6Quick.so.6", False),
        ("PySide6/Qt/plugins/printsupport/libcupsprintersupport.so", True),
        ("ucrtbase.dll", False),
        ("resources/translations/id.qm", True),
        (r"numpy.libs\libscipy_openblas64_.dll", True),
    ],
)
def test_unused_parts_of_qt_are_left_out(destination, needed):
    assert contents.is_needed(destination) is needed


def test_a_dll_that_only_wine_would_supply_is_reported():
    imported = ["KERNEL32.dll", "api-ms-win-crt-heap-l1-1-0.dll", "MSVCP140.dll", "Qt6Core.dll"]
    assert missing_libraries(imported, [r"PySide6\qt6core.dll"]) == ["msvcp140"]


def test_the_icon_file_holds_every_size(qapp, tmp_path):
    write_pictures(tmp_path)
    ico = (tmp_path / "salur.ico").read_bytes()
    (count,) = struct.unpack_from("<H", ico, 4)
    places = [struct.unpack_from("<2I", ico, 14 + 16 * number) for number in range(count)]
    images = [QImage.fromData(ico[start : start + length]) for length, start in places]
    assert tuple(image.width() for image in images) == SIZES
    for image in images:
        assert image.pixelColor(0, 0).alpha() == 0
        assert image.pixelColor(image.rect().center()).alpha() == 255


def test_the_notice_names_every_shipped_package_and_its_version():
    notice = resource("licences/NOTICE.txt").read_text(encoding="utf-8").lower()
    assert [pin for pin in windows_pins() if pin.lower().replace("==", " ") not in notice] == []


def test_the_notice_and_the_licence_files_agree():
    named = set(re.findall(r"[\w.-]+\.txt", resource("licences/NOTICE.txt").read_text(encoding="utf-8")))
    assert named == {file.name for file in resource("licences").glob("*.txt")} - {"NOTICE.txt"}
