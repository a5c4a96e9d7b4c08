"""Running other programs, and ending a script with a sentence when one fails."""

from __future__ import annotations

import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path


class Failure(SystemExit):
    """Ends the script with its message and exit code 1."""


def announce(step: str) -> None:
    # Standard output is left to Salur, whose JSON may be on its way into a pipe.
    print(f"==> {step}", file=sys.stderr, flush=True)


def run(*command: str | Path, cwd: Path | None = None, env: Mapping[str, str] | None = None) -> None:
    """Runs a step, showing what it prints."""
    code = subprocess.call(command, cwd=cwd, env={**os.environ, **(env or {})}, stdout=2)
    if code:
        raise Failure(f"Exit code {code} from: {shlex.join(map(str, command))}")


def output_of(*command: str | Path, cwd: Path | None = None, env: Mapping[str, str] | None = None) -> str:
    """Runs a step quietly. What it printed is returned, or shown if it fails."""
    done = subprocess.run(
        command,
        cwd=cwd,
        env={**os.environ, **(env or {})},
        input="",
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    if done.returncode:
        printed = (done.stdout + done.stderr)[-4000:]
        raise Failure(f"{printed}\nExit code {done.returncode} from: {shlex.join(map(str, command))}")
    return done.stdout


def as_root(*command: str | Path) -> list[str | Path]:
    if sys.platform == "win32" or os.geteuid() == 0:
        return list(command)
    if not shutil.which("sudo"):
        raise Failure(f"There is no sudo here. Run this as root: {shlex.join(map(str, command))}")
    return ["sudo", *command]
