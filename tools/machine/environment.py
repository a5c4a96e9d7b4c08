"""Virtual environments that hold the pinned packages."""

import importlib.util
import subprocess
import sys
from pathlib import Path

from tools.machine import debian
from tools.machine.commands import announce, run
from tools.machine.project import fingerprint, requirements

PIP_INSTALL = ("-m", "pip", "install", "--quiet", "--disable-pip-version-check")


def program_in(environment: Path, name: str) -> Path:
    if sys.platform == "win32":
        return environment / "Scripts" / f"{name}.exe"
    return environment / "bin" / name


def create(environment: Path) -> Path:
    """Makes the environment unless a working one is there, and returns its Python."""
    python = program_in(environment, "python")
    if not (
        python.exists() and subprocess.call([python, "-c", "import pip"], stderr=subprocess.DEVNULL) == 0
    ):
        announce(f"Creating {environment}")
        if importlib.util.find_spec("ensurepip") is None:
            debian.install(f"python3.{sys.version_info.minor}-venv")
        # What is there may be half made or tied to a Python that has gone, but only a venv is cleared.
        clear = ["--clear"] if (environment / "pyvenv.cfg").exists() else []
        run(sys.executable, "-m", "venv", *clear, environment)
    return python


def prepare(environment: Path, *extras: str) -> Path:
    """Brings the environment up to date with pyproject.toml and returns its Python."""
    python = create(environment)
    pins = requirements(*extras)
    receipt = environment / f"installed-{'-'.join(['salur', *extras])}.txt"
    if not receipt.exists() or receipt.read_text(encoding="ascii") != fingerprint(pins):
        announce("Installing the pinned Python packages (a few minutes, the first time only)")
        run(python, *PIP_INSTALL, "--prefer-binary", *pins)
        receipt.write_text(fingerprint(pins), encoding="ascii")
    return python
