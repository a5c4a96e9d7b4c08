"""Installing with pip, from a wheel and from a git URL, and using the result away from the checkout."""

import os
import subprocess
import tempfile
from functools import partial
from pathlib import Path

from tools.machine import debian, environment
from tools.machine.commands import announce, output_of, run
from tools.machine.project import ROOT
from tools.trials import main_job
from tools.trials.main_job import check


def try_pip() -> None:
    """Both are made from the last commit, so a file that was never added shows up as missing."""
    debian.install(*debian.QT_LIBRARIES, "git", "poppler-utils")
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        python = environment.create(folder / "venv")

        announce("Installing a wheel")
        run("git", "clone", "--quiet", ROOT, folder / "source")
        run(python, "-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", folder, folder / "source")
        run(python, *environment.PIP_INSTALL, *folder.glob("salur-*.whl"))
        _check_installed(python, folder / "from a wheel")

        announce("Installing from a git URL")
        run(python, "-m", "pip", "uninstall", "--quiet", "--yes", "salur")
        run(python, *environment.PIP_INSTALL, f"git+{ROOT.as_uri()}")
        _check_installed(python, folder / "from git")


def _check_installed(python: Path, home: Path) -> None:
    workbook = main_job.published_workbook(home)
    settings = {"SALUR_HOME": str(home), "PYTHONPATH": ""}
    command = environment.program_in(python.parents[1], "salur")
    where = output_of(python, "-c", "import sysconfig; print(sysconfig.get_path('purelib'))")
    installed = Path(where.strip())

    main_job.check_resources(installed)
    main_job.check_command_line(partial(output_of, command, cwd=home, env=settings), workbook, installed)
    unseen = {"QT_QPA_PLATFORM": "offscreen", "SALUR_QUIT_WHEN_READY": "1"}
    code = subprocess.call(
        (command, workbook), cwd=home, env={**os.environ, **settings, **unseen}, timeout=180
    )
    check(code == 0, "the window starts", code)
