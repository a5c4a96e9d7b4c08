"""Running Windows programs, inside the sandbox. As a script: runs one command in a fresh Wine."""

import os
import subprocess
import sys
import threading
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath
from typing import IO

from tools.machine import desktop
from tools.machine.commands import Failure

PREFIX = Path("/tmp/wine")
PYTHON = Path("/mnt/python/python.exe")


@dataclass(frozen=True)
class Result:
    code: int
    output: str
    errors: str


class Program:
    """A running Windows program. Arguments that are Paths are given to it as Windows paths."""

    def __init__(self, *command: str | Path) -> None:
        self._command = [windows_path(part) if isinstance(part, Path) else part for part in command]
        # Windows Python will not start with its output on a plain file, hence pipes.
        self._process = subprocess.Popen(
            ["wine", *self._command], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE
        )
        self._printed = (bytearray(), bytearray())
        self._readers = [
            threading.Thread(target=_drain, args=pair, daemon=True)
            for pair in zip((self._process.stdout, self._process.stderr), self._printed, strict=True)
        ]
        for reader in self._readers:
            reader.start()

    def wait(self, seconds: float = 300) -> Result:
        try:
            code = self._process.wait(seconds)
        except subprocess.TimeoutExpired:
            raise Failure(f"Still running after {seconds} s: {' '.join(self._command)}") from None
        # Wine's own background programs may inherit a pipe and hold it open, so its end is not awaited long.
        for reader in self._readers:
            reader.join(2)
        output, errors = (printed.decode(errors="replace") for printed in self._printed)
        return Result(code, output, errors)


def _drain(pipe: IO[bytes], printed: bytearray) -> None:
    while chunk := os.read(pipe.fileno(), 65536):
        printed += chunk


def run(*command: str | Path, seconds: float = 300) -> str:
    """The output of a program that has to succeed."""
    result = Program(*command).wait(seconds)
    if result.code:
        words = " ".join(map(str, command))
        raise Failure(f"{result.output}{result.errors}\nExit code {result.code} from: {words}")
    return result.output


def windows_path(path: Path) -> str:
    if path.is_relative_to(PREFIX / "drive_c"):
        return str(PureWindowsPath("C:/", path.relative_to(PREFIX / "drive_c")))
    return str(PureWindowsPath("Z:", path))


def pretend_to_be(version: str) -> None:
    run("winecfg", "-v", version)


def start() -> None:
    """A new 64-bit Windows 10 on a virtual screen."""
    desktop.start()
    os.environ.update(
        WINEPREFIX=str(PREFIX),
        WINEARCH="win64",
        WINEDEBUG="-all",
        PYTHONPYCACHEPREFIX=r"C:\pycache",  # the Windows Python is read-only here
        WINEDLLOVERRIDES="mscoree,mshtml=;winemenubuilder.exe,winedbg.exe=d",
    )
    PREFIX.mkdir()
    # Keeping the server up spares every later program the seconds that Wine takes to boot.
    for command in (("wineserver", "--persistent"), ("wine", "wineboot", "--init")):
        subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
    pretend_to_be("win10")


if __name__ == "__main__":
    start()
    finished = Program(*sys.argv[1:]).wait(seconds=1800)
    print(finished.output + finished.errors, end="")
    sys.exit(finished.code)
