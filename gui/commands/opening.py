"""The commands that bring a plan in, and take its allocation back to where it came from."""

from collections.abc import Iterator

from gui.commands import Command, Group, Needs
from gui.language import tr
from gui.tableau.clipboard import copy_allocation
from gui.workspace import Workspace


def commands(workspace: Workspace) -> Iterator[Command]:
    files, idle = workspace.files, Needs.IDLE
    yield Command("new", Group.OPEN, tr("New plan…", "Rencana baru…"), files.new_plan, idle, "Ctrl+N", "new")
    yield Command("open", Group.OPEN, tr("Open…", "Buka…"), files.choose_and_open, idle, "Ctrl+O", "open")
    figures = tr("New figures from a file…", "Angka baru dari berkas…")
    yield Command(
        "add_figures", Group.OPEN, figures, files.choose_figures, Needs.SAVING, "Ctrl+Shift+O", "month"
    )
    marking = tr("Open and mark the ranges…", "Buka dan tandai rentangnya…")
    yield Command("import", Group.OPEN, marking, files.choose_and_import, idle)
    sample = tr("Open the sample", "Buka contoh")
    yield Command("sample", Group.SAMPLES, sample, files.open_sample, idle, picture="sample")
    year = tr("Open the sample year", "Buka contoh setahun")
    yield Command("year", Group.SAMPLES, year, files.open_sample_year, idle)
    network = tr("Open the sample with transit", "Buka contoh dengan transit")
    yield Command("network", Group.SAMPLES, network, files.open_sample_network, idle)
    yield Command(
        "close", Group.CLOSE, tr("Close the plan", "Tutup rencana"), files.close, Needs.SAVING, "Ctrl+W"
    )
    reading = tr("How this was read", "Cara berkas dibaca")
    yield Command("reading", Group.READING, reading, files.show_reading, Needs.SAVING, picture="reading")
    filling = tr("Write the allocation into my workbook…", "Tulis alokasi ke buku kerja saya…")
    yield Command(
        "fill", Group.OUTPUT, filling, files.fill_workbook, Needs.RESULT, "", "fill", lambda: files.can_fill
    )

    def copy_grid() -> None:
        if solution := workspace.results.solution:
            copy_allocation(workspace.table.editor.worker, solution, workspace.table.view.turned)
            workspace.remarked.emit(
                tr("The allocation is copied as a grid.", "Alokasi disalin sebagai tabel.")
            )

    copying = tr("Copy the allocation as a grid", "Salin alokasi sebagai tabel")
    yield Command("copy_allocation", Group.CLIPBOARD, copying, copy_grid, Needs.RESULT, "Ctrl+Shift+C")
