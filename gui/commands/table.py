"""The commands of the tableau: undo, the clipboard, and what is shown."""

from collections.abc import Callable, Iterator
from functools import partial

from gui.commands import Command, Group, Needs, Spot
from gui.language import say, tr
from gui.panels.table_page import USED_ONLY
from gui.tableau.entries import Layer
from gui.workspace import Workspace


def commands(workspace: Workspace) -> Iterator[Command]:
    for part in (_editing, _viewing, _walking, _moving):
        yield from part(workspace)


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
    table, group, there = workspace.table, Group.TABLEAU, workspace.on_table

    def leads(layer: Layer) -> bool:
        return table.layer is layer

    for name, text, layer, keys in (
        ("allocation", tr("Allocation", "Alokasi"), Layer.ALLOCATION, "Ctrl+1"),
        ("tariffs", tr("Tariffs", "Tarif"), Layer.TARIFF, "Ctrl+2"),
    ):
        yield Command(
            name, group, text, there(partial(table.use_layer, layer)), keys=keys, ticked=partial(leads, layer)
        )
    yield Command(
        "used_only",
        group,
        say(USED_ONLY),
        there(lambda: table.show_used_only(not table.used_only)),
        ticked=lambda: table.used_only,
    )
    text = tr("Turn the table", "Tukar baris dan kolom")
    yield Command("turn", group, text, there(table.turn), keys="Ctrl+T", picture="turn")
    for name, text, steps, keys, picture in (
        ("zoom_in", tr("Zoom in", "Perbesar"), 1, "Ctrl++ Ctrl+=", "plus"),
        ("zoom_out", tr("Zoom out", "Perkecil"), -1, "Ctrl+-", "minus"),
        ("zoom_fit", tr("Fit to the window", "Paskan ke jendela"), 0, "Ctrl+0", ""),
    ):
        zoom = partial(workspace.zoom, steps)
        yield Command(
            name,
            Group.ZOOM,
            text,
            zoom,
            keys=keys,
            picture=picture,
            enabled=lambda: hasattr(workspace.page, "zoom"),
        )


def _walking(workspace: Workspace) -> Iterator[Command]:
    table, steps, there = workspace.table, workspace.table.steps, workspace.on_table

    def walk(run: Callable[[], None]) -> None:
        table.show_working(True)
        run()

    yield Command(
        "working",
        Group.STEPS,
        tr("Show the working", "Tampilkan perhitungan"),
        there(lambda: table.show_working(not table.working)),
        keys="F4",
        ticked=lambda: table.working,
    )
    yield Command(
        "steps",
        Group.STEPS,
        tr("The list of steps", "Daftar langkah"),
        there(lambda: table.show_steps(not (table.working and table.steps_shown))),
        ticked=lambda: table.working and table.steps_shown,
    )
    for name, text, run, keys in (
        ("previous", tr("Previous step", "Langkah sebelumnya"), partial(steps.move_by, -1), "F7"),
        ("next", tr("Next step", "Langkah berikutnya"), partial(steps.move_by, 1), "F8"),
        ("play", tr("Play or pause the steps", "Putar atau jeda langkah"), steps.toggle_play, "F5"),
    ):
        yield Command(name, Group.STEPS, text, there(partial(walk, run)), keys=keys, picture=name)


def _moving(workspace: Workspace) -> Iterator[Command]:
    for name, text, by, keys in (
        ("next_tab", tr("Next tab", "Tab berikutnya"), 1, "Ctrl+Tab F6"),
        ("previous_tab", tr("Previous tab", "Tab sebelumnya"), -1, "Ctrl+Shift+Tab Shift+F6"),
    ):
        yield Command(name, Group.MOVING, text, partial(workspace.next_tab, by), keys=keys)
    yield Command(
        "notices",
        Group.READING,
        tr("Notices on the file", "Catatan berkas"),
        lambda: workspace.notices.setVisible(workspace.notices.isHidden()),
        picture="notice",
        enabled=lambda: bool(workspace.notices.count),
    )
