"""PyInstaller's recipe for Windows and Linux: one folder, no UPX. tools/build.py runs it."""

import argparse
import subprocess
import sys
from pathlib import Path

from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis
from PyInstaller.config import CONF

sys.path.insert(0, CONF["specpath"])

from tools.frozen import contents, windows_files
from tools.machine.project import ROOT

parser = argparse.ArgumentParser()
parser.add_argument("--script", default="main.py", help="another program, to compare start-up times with")
script = parser.parse_args().script

analysis = Analysis(
    [str(ROOT / script)],
    pathex=[str(ROOT)],
    datas=contents.resource_files(),
    hiddenimports=[*contents.own_modules(), *contents.UNSEEN_MODULES] if script == "main.py" else [],
    runtime_hooks=[str(ROOT / "tools/frozen/before_qt.py")] if script == "main.py" else [],
    excludes=contents.EXCLUDED_MODULES,
)
analysis.exclude_system_libraries()
binaries = [entry for entry in analysis.binaries if contents.is_needed(entry[0])]
data = [entry for entry in analysis.datas if contents.is_needed(entry[0])]
modules = PYZ(analysis.pure)

# In a process of its own, because a loaded Qt would change where this one looks for libraries.
pictures = Path(CONF["distpath"]) / "pictures"
subprocess.run([sys.executable, "-m", "tools.frozen.pictures", pictures], cwd=ROOT, check=True)


def program(name, **options):
    return EXE(modules, analysis.scripts, name=name, exclude_binaries=True, upx=False, **options)


def windows_program(name, description, console):
    version = windows_files.version_information(name, description)
    return program(name, console=console, icon=str(pictures / "salur.ico"), version=version)


if sys.platform == "win32":
    programs = [
        windows_program("Salur", "Salur", console=False),
        windows_program("salur-cli", "Salur (baris perintah / command line)", console=True),
    ]
    windows_files.check_nothing_is_missing(binaries)
else:
    programs = [program("salur")]

COLLECT(*programs, binaries, data, name="program", upx=False)
