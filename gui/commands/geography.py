"""The commands that come with positions. They stay out of sight until a plan has some."""

from collections.abc import Iterator

from core.workbook import SaveError
from gui.commands import Command, Group, Needs
from gui.language import say, tr
from gui.widgets import tell
from gui.workspace import Tab, Workspace


def commands(workspace: Workspace) -> Iterator[Command]:
    document = workspace.document

    def has_positions() -> bool:
        return bool(document.book.positions)

    def estimate() -> None:
        from gui.map.estimates import offer_estimates

        offer_estimates(workspace.window(), document, *workspace.table.selected_lines())

    def save_map() -> None:
        from gui.map.page import MapPage
        from gui.written_file import offer_to_open

        workspace.show_tab(Tab.MAP)
        assert isinstance(workspace.page, MapPage)
        title, kind = tr("Save the map", "Simpan peta"), tr("Picture", "Gambar")
        if path := workspace.files.saving.choose(title, tr("Map", "Peta"), ".png", kind):
            try:
                workspace.page.save_picture(path)
            except SaveError as error:
                tell(workspace.window(), say(error.reason))
            else:
                offer_to_open(workspace.window(), path)

    text = tr("Save the map as a picture…", "Simpan peta sebagai gambar…")
    yield Command("save_map", Group.OUTPUT, text, save_map, Needs.RESULT, shown=has_positions)
    text = tr("Estimate blank tariffs from distance…", "Perkirakan tarif kosong dari jarak…")
    yield Command("estimate", Group.FIGURES, text, estimate, shown=has_positions)
