"""Sets up whatever is missing, then opens Salur on the sample. Arguments go to Salur instead."""

import subprocess
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tools.machine import debian, environment
from tools.machine.commands import Failure, announce
from tools.machine.project import ROOT


def main() -> int:
    try:
        debian.install(*debian.QT_LIBRARIES)
    except Failure as failure:
        announce(f"{failure}\nGoing on without them: solving works, but the window may not open.")
    python = environment.prepare(ROOT / ".venv")
    try:
        return subprocess.call([python, ROOT / "main.py", *(sys.argv[1:] or ["--sample"])])
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
