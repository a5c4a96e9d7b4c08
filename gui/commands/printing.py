"""The command that leads to paper."""

from collections.abc import Iterator

from gui.commands import Command, Group, Needs
from gui.language import tr
from gui.workspace import Workspace


def commands(workspace: Workspace) -> Iterator[Command]:
    def print_report() -> None:
        from gui.printing.dialog import PrintDialog

        results = workspace.results
        dialog = PrintDialog(
            results.solutions,
            workspace.document.month,
            workspace.settings,
            workspace.window(),
            results.pinned,
            workspace.document.book.positions,
            workspace.document.origin.path,
        )
        dialog.exec()
        dialog.deleteLater()

    text = tr("Print or PDF…", "Cetak atau PDF…")
    yield Command("print", Group.OUTPUT, text, print_report, Needs.RESULT, "Ctrl+P", "print")
