"""A block of a sheet: a heading row, columns of names, columns of values, and the words around it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from core.workbook.grid import Indexes
from core.workbook.layouts.view import View
from core.workbook.layouts.vocabulary import Meaning, Role, meaning
from core.workbook.remarks import Place


@dataclass(eq=False, repr=False)
class Column:
    index: int
    heading: str
    above: str = ""
    """The upper line of a two-line heading, which may span several columns."""
    heading_row: int | None = None
    holds_names: bool = False
    heading_column: int | None = None
    """If its heading stands over another column."""

    @cached_property
    def meaning(self) -> Meaning:
        return meaning(self.heading)

    @property
    def role(self) -> Role | None:
        return self.meaning.role

    def is_plainly(self, *roles: Role) -> bool:
        """Its heading says one of these and nothing else."""
        return self.meaning.pure and self.role in roles


@dataclass(eq=False, repr=False)
class Table:
    view: View
    header: int | None
    rows: Indexes
    columns: list[Column]
    captions: list[str] = field(default_factory=list)
    """The titles over it, nearest first, and then the name of its sheet."""
    notes: list[str] = field(default_factory=list)
    """Loose words elsewhere on the sheet, which may state units or a month."""

    @property
    def top(self) -> int:
        return int(self.rows[0]) if self.header is None else self.header

    @property
    def place(self) -> Place:
        return self.view.sheet.place(self.top, self.columns[0].index)


def indexes_of(columns: Sequence[Column]) -> Indexes:
    return np.array([column.index for column in columns], np.intp)
