"""The commands that bring a plan in."""

from collections.abc import Iterator

from gui.commands import Command, Group, Needs
from gui.language import tr
from gui.workspace import Workspace


def commands(workspace: Workspace) -> Iterator[Command]:
    files, idle = workspace.files, Needs.IDLE
    yield Command("new", Group.OPEN, tr("New plan…", "Rencana baru…"), files.new_plan, idle, "Ctrl+N", "new")
    yield Command("open", Group.OPEN, tr("Open…", "Buka…"), files.choose_and_open, idle, "Ctrl+O", "open")
    marking = tr("Open and mark the ranges…", "Buka dan tandai rentangnya…")
    yield Command("import", Group.OPEN, marking, files.choose_and_import, idle)
    sample = tr("Open the sample", "Buka contoh")
    yield Command("sample", Group.SAMPLES, sample, files.open_sample, idle, picture="sample")
    year = tr("Open the sample year", "Buka contoh setahun")
    yield Command("year", Group.SAMPLES, year, files.open_sample_year, idle)
    yield Command(
        "close", Group.CLOSE, tr("Close the plan", "Tutup rencana"), files.close, Needs.SAVING, "Ctrl+W"
    )
