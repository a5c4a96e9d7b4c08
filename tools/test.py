"""Sets up whatever is missing, then runs the tests. Arguments go to pytest."""

import subprocess
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tools.machine import debian, environment
from tools.machine.project import ROOT


def main() -> int:
    debian.install(*debian.QT_LIBRARIES, "poppler-utils")
    python = environment.prepare(ROOT / ".venv", "dev")
    return subprocess.call([python, "-m", "pytest", *sys.argv[1:]], cwd=ROOT)


if __name__ == "__main__":
    sys.exit(main())
