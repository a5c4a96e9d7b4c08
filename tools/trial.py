"""Installs a package somewhere harmless and checks that it does the job. Screenshots go under build/."""

import argparse
import shutil
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tools.deb.package import PACKAGE
from tools.machine.commands import Failure, announce
from tools.machine.project import BUILD, emptied
from tools.machine.sandbox import DESKTOP_PACKAGES, WORK, Sandbox
from tools.trials.wheel import try_pip
from tools.windows import installer, release_1
from tools.windows.python import windows_python

# Run before anything else is installed, since the trial's own tools could hide a missing dependency.
_NO_LIBRARY_IS_MISSING = """
export LD_LIBRARY_PATH=/opt/salur/_internal
find /opt/salur -name '*.so*' -exec ldd {} + > /tmp/libraries && ! grep 'not found' /tmp/libraries
"""


def folder_with(package: Path, build: str) -> Path:
    if not package.exists():
        raise Failure(f"There is no {package.name} yet. Build it with: python3 tools/build.py {build}")
    folder = emptied(BUILD / f"{build}-trial")
    shutil.copy(package, folder)
    return folder


def try_windows() -> None:
    work = folder_with(installer.INSTALLER, "windows")
    shutil.copytree(installer.FOLDER / "pictures", work / "pictures")
    reading = {"python": windows_python()}
    if older := release_1.folder_with_installer():
        reading["release-1"] = older
    installer.wine_sandbox().run("python3", "-m", "tools.trials.windows", work=work, reading=reading)
    announce(f"Screenshots: {work / 'screenshots'}")


def try_deb() -> None:
    work = folder_with(PACKAGE, "deb")
    with Sandbox.fresh("deb-trial") as sandbox:
        sandbox.install(WORK / PACKAGE.name, work=work)
        sandbox.run("sh", "-c", _NO_LIBRARY_IS_MISSING, work=work)
        sandbox.install(*DESKTOP_PACKAGES, "desktop-file-utils")
        sandbox.run("python3", "-m", "tools.trials.deb", work=work)
    announce(f"Screenshots: {work / 'screenshots'}")


def time_startup() -> None:
    work = folder_with(installer.INSTALLER, "windows")
    empty = emptied(BUILD / "empty-window")
    installer.freeze_under_wine(empty, "tools/frozen/empty_window.py")
    installer.wine_sandbox().run("python3", "-m", "tools.trials.startup", work=work, reading={"empty": empty})


TRIALS = {"windows": try_windows, "deb": try_deb, "pip": try_pip, "startup": time_startup}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("trial", choices=TRIALS, help="startup only measures, and asserts nothing")
    TRIALS[parser.parse_args().trial]()
