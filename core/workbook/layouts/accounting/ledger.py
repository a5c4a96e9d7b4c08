"""Which account each figure of a file is in."""

from collections.abc import Sequence
from enum import IntEnum

import numpy as np

from core.text import Text
from core.workbook.grid import Array, Mask
from core.workbook.layouts.parts import Cells, Names
from core.workbook.layouts.patchwork import on_sheets
from core.workbook.layouts.view import Look, View


class Account(IntEnum):
    NONE = 0
    """No figure, or not yet accounted for."""
    USED = 1
    WORKED_OUT = 2
    ASIDE = 3
    UNCONFIRMED = 4

    @property
    def label(self) -> Text:
        return (
            Text.of(""),
            Text("Used", "Dipakai"),
            Text("Worked out", "Hasil hitungan"),
            Text("Aside", "Tidak berkaitan"),
            Text("Unconfirmed", "Belum dipastikan"),
        )[self]


def is_figure(looks: Array) -> Mask:
    return np.asarray((looks == Look.NUMBER) | (looks == Look.BROKEN))


class Ledger:
    def __init__(self, views: Sequence[View]) -> None:
        self.accounts = {view: np.zeros(view.looks.shape, np.uint8) for view in views}
        self.named: dict[View, Mask] = {}
        """Where the names of places stand."""

    def enter(self, cells: Cells, account: Account, *, again: bool = False) -> None:
        """A cell stays in the first account that it is entered in, unless it is entered `again`."""
        for own in on_sheets(cells):
            accounts = self.accounts[own.view]
            present = own.pick(accounts)
            own.put(accounts, np.where((own.looks > 0) & ((present == 0) | again), account, present))

    def enter_names(self, names: Sequence[Names], account: Account) -> None:
        for own in (own for own in names if not own.is_position):
            self.enter(own.cells, account)
            for cells in on_sheets(own.cells):
                named = self.named.setdefault(cells.view, np.zeros(cells.view.looks.shape, bool))
                named[cells.rows, cells.columns] |= cells.looks > 0

    def enter_rest(self, view: View, account: Account, within: Mask | bool = True) -> None:
        self.accounts[view][self.open_on(view) & within] = account

    def set_aside(self, cells: Cells) -> None:
        """A figure of the plan stays used: what is passed over is then only a comment or a mark on it."""
        for own in on_sheets(cells):
            accounts = self.accounts[own.view]
            present = own.pick(accounts)
            own.put(accounts, np.where((own.looks > 0) & (present != Account.USED), Account.ASIDE, present))

    def open_on(self, view: View) -> Mask:
        return np.asarray(is_figure(view.looks) & (self.accounts[view] == 0))

    def open_among(self, cells: Cells) -> int:
        """How many figures there are still to account for."""
        return sum(
            int((is_figure(own.looks) & (own.pick(self.accounts[own.view]) == 0)).sum())
            for own in on_sheets(cells)
        )
