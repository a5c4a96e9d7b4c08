"""The commands of the tableau: undo, the clipboard, and what is shown."""

from collections.abc import Iterator
from functools import partial

from gui.commands import Command, Group, Needs, Spot
from gui.language import say, tr
from gui.workspace import Workspace


def commands(workspace: Workspace) -> Iterator[Command]:
    yield from _editing(workspace)
    yield from _viewing(workspace)


def _editing(workspace: Workspace) -> Iterator[Command]:
    document, editor = workspace.document, workspace.table.editor
    yield Command(
        "undo",
        Group.UNDO,
        tr("Undo", "Urungkan"),
        document.undo,
        keys="Ctrl+Z",
        picture="undo",
        enabled=lambda: bool(document.undo_label),
        detail=lambda: say(document.undo_label) if document.undo_label else "",
    )
    yield Command(
        "redo",
        Group.UNDO,
        tr("Redo", "Ulangi"),
        document.redo,
        keys="Ctrl+Y Ctrl+Shift+Z",
        picture="redo",
        enabled=lambda: bool(document.redo_label),
        detail=lambda: say(document.redo_label) if document.redo_label else "",
    )
    group, table, anywhere = Group.CLIPBOARD, Needs.TABLE, tuple(Spot)
    yield Command("cut", group, tr("Cut", "Potong"), editor.cut, table, "Ctrl+X")
    yield Command("copy", group, tr("Copy", "Salin"), workspace.copy, keys="Ctrl+C", spots=anywhere)
    yield Command("paste", group, tr("Paste", "Tempel"), editor.paste, table, "Ctrl+V", spots=anywhere)
    yield Command("clear", group, tr("Clear the cells", "Kosongkan sel"), editor.delete, table)
    yield Command(
        "select_all", group, tr("Select all", "Pilih semua"), workspace.table.view.select_all, table
    )
    yield Command(
        "find", group, tr("Find a name", "Cari nama"), workspace.start_search, keys="Ctrl+F", picture="find"
    )
    yield Command(
        "actual", Group.FIGURES, tr("Type actual shipments", "Isi realisasi"), workspace.type_actual
    )


def _viewing(workspace: Workspace) -> Iterator[Command]:
    steps, document = workspace.table.steps, workspace.document
    for name, text, run, keys in (
        ("previous", tr("Previous step", "Langkah sebelumnya"), partial(steps.move_by, -1), "F7"),
        ("next", tr("Next step", "Langkah berikutnya"), partial(steps.move_by, 1), "F8"),
        ("play", tr("Play or pause the steps", "Putar atau jeda langkah"), steps.toggle_play, "F5"),
    ):
        yield Command(name, Group.STEPS, text, workspace.on_table(run), keys=keys, picture=name)
    for name, text, by, keys in (
        ("next_tab", tr("Next tab", "Tab berikutnya"), 1, "Ctrl+Tab F6"),
        ("previous_tab", tr("Previous tab", "Tab sebelumnya"), -1, "Ctrl+Shift+Tab Shift+F6"),
    ):
        yield Command(name, Group.MOVING, text, partial(workspace.next_tab, by), keys=keys)
    yield Command(
        "notices",
        Group.READING,
        tr("Notices on the file", "Catatan berkas"),
        workspace.notices.show,
        picture="notice",
        enabled=lambda: bool(document.notices or document.faults),
    )
