"""Release 1's installer, built from the git history by release 1's own tools, to try upgrading from."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tools.machine.commands import announce, run
from tools.machine.project import ROOT, cached

COMMIT, VERSION = "38615b8", "1.0.0"
INSTALLER_NAME = f"Salur-Setup-{VERSION}.exe"


def folder_with_installer() -> Path | None:
    """None in a checkout whose history does not reach back that far."""
    folder = cached("release-1", COMMIT)
    if folder.exists():
        return folder
    with tempfile.TemporaryDirectory(dir=folder.parent) as temporary:
        archive, source = Path(temporary) / "source.tar", Path(temporary) / "source"
        if not shutil.which("git") or subprocess.call(("git", "archive", "-o", archive, COMMIT), cwd=ROOT):
            return None
        announce(f"Building release 1 ({COMMIT}), the first time only")
        source.mkdir()
        run("tar", "--extract", "--file", archive, "--directory", source)
        run(sys.executable, source / "tools" / "build.py", "windows")
        return (source / "dist").rename(folder)
