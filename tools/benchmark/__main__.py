"""Sets up whatever is missing, then runs the benchmark: python3 -m tools.benchmark [SECTION...]"""

import subprocess
import sys

from tools.machine import debian, environment
from tools.machine.project import ROOT

if __name__ == "__main__":
    debian.install(*debian.QT_LIBRARIES)
    python = environment.prepare(ROOT / ".venv", "dev")
    sys.exit(subprocess.call([python, "-m", "tools.benchmark.sections", *sys.argv[1:]], cwd=ROOT))
