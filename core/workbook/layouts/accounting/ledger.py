"""Which account each figure of a file is in."""

from collections.abc import Sequence
from enum import IntEnum

import numpy as np

from core.text import Text
from core.workbook.grid import Array, Mask
from core.workbook.layouts.parts import Cells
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

    def enter(self, cells: Cells, account: Account, *, again: bool = False) -> None:
        """A cell stays in the first account that it is entered in, unless it is entered `again`."""
        for own in on_sheets(cells):
            accounts = self.accounts[own.view]
            present = own.pick(accounts)
            own.put(accounts, np.where((own.looks > 0) & ((present == 0) | again), account, present))

    def enter_rest(self, view: View, account: Account) -> None:
        self.accounts[view][self.open_on(view)] = account

    def open_on(self, view: View) -> Mask:
        return np.asarray(is_figure(view.looks) & (self.accounts[view] == 0))

    def open_among(self, cells: Cells) -> int:
        """How many figures there are still to account for."""
        return sum(
            int((is_figure(own.looks) & (own.pick(self.accounts[own.view]) == 0)).sum())
            for own in on_sheets(cells)
        )
