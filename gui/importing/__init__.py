"""The dialog that asks where a file's tables are."""

from gui.importing.dialog import ImportDialog

__all__ = ["ImportDialog"]
