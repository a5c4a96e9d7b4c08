"""The installed .deb at work. Runs inside the sandbox."""

import os
import subprocess
from functools import partial
from pathlib import Path

from tools.machine import desktop
from tools.machine.commands import output_of
from tools.machine.sandbox import WORK
from tools.trials import flags, main_job
from tools.trials.main_job import check

INSTALLED = Path("/opt/salur/_internal")
MENU_ENTRY = Path("/usr/share/applications/salur.desktop")
SCREENSHOTS = WORK / "screenshots"


def main() -> None:
    os.chdir(Path.home())  # away from the checkout, so that nothing can be found there by luck
    workbook = main_job.published_workbook(Path.home())
    closed = [path for path in INSTALLED.parent.rglob("*") if not path.stat().st_mode & 0o004]
    check(not closed, "every user may read the program", closed)
    main_job.check_resources(INSTALLED)
    main_job.check_command_line(partial(output_of, "salur"), workbook, INSTALLED)
    flags.check_flags(partial(output_of, "salur"), workbook, INSTALLED)

    complaints = output_of("desktop-file-validate", MENU_ENTRY)
    check(not complaints, "the menu entry is valid", complaints)
    desktop.start()
    with desktop.pictured_on_failure(SCREENSHOTS / "failure.png"):
        running = subprocess.Popen(("salur", workbook))
        desktop.close(main_job.check_window(workbook, SCREENSHOTS / "window.png"))
        check(running.wait(120) == 0, "the window closes cleanly")

    output_of("dpkg", "--remove", "salur")
    check(not INSTALLED.parent.exists() and not MENU_ENTRY.exists(), "removing it leaves nothing")


if __name__ == "__main__":
    main()
