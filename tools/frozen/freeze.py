"""Running PyInstaller on build.spec."""

import sys
from collections.abc import Sequence
from pathlib import Path

from tools.machine import environment
from tools.machine.commands import announce, run
from tools.machine.project import ROOT, cached, requirements


def pyinstaller_arguments(folder: str, script: str = "main.py") -> Sequence[str]:
    """With these, Python run in the checkout leaves `program` and `pictures` in the folder."""
    return (
        "-m", "PyInstaller", "build.spec", "--noconfirm", "--log-level=WARN",
        f"--distpath={folder}", f"--workpath={folder}/pyinstaller", "--", f"--script={script}",
    )  # fmt: skip


def freeze_here(folder: Path) -> None:
    """Freezes for this system, in an environment that holds nothing for tests."""
    python = environment.prepare(cached("freeze", sys.version, requirements("freeze")), "freeze")
    announce("Freezing the program")
    run(python, *pyinstaller_arguments(str(folder)), cwd=ROOT)
