"""The commands that write a workbook."""

from collections.abc import Iterator

from gui.commands import Command, Group, Needs
from gui.language import tr
from gui.workspace import Workspace


def commands(workspace: Workspace) -> Iterator[Command]:
    saving = workspace.files.saving
    template = tr("Save a blank template…", "Simpan templat kosong…")
    yield Command("template", Group.SAMPLES, template, saving.save_template, Needs.IDLE)
    yield Command("save", Group.SAVE, tr("Save", "Simpan"), saving.save, Needs.SAVING, "Ctrl+S", "save")
    save_as = tr("Save As…", "Simpan Sebagai…")
    yield Command("save_as", Group.SAVE, save_as, saving.save_as, Needs.SAVING, "Ctrl+Shift+S F12")
    export = tr("Export to Excel…", "Ekspor Excel…")
    yield Command("export", Group.OUTPUT, export, saving.export, Needs.RESULT, "Ctrl+E", "sheet")
