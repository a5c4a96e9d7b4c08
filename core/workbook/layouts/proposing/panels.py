"""A section as names on the left and figures on their right. Tables that touch are several of these."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.plan import name_key
from core.workbook.grid import Indexes
from core.workbook.layouts.parts import Cells, Names, names_in
from core.workbook.layouts.places import reads_as_heading
from core.workbook.layouts.proposing.labels import name_and_unit, without_amounts
from core.workbook.layouts.proposing.sections import Section
from core.workbook.layouts.stated_units import tariff_units
from core.workbook.layouts.table import Column, indexes_of
from core.workbook.layouts.view import Look, View
from core.workbook.layouts.vocabulary import GRID_ROLES, Role, meaning, name_within

_MOST_KEYS = 5


@dataclass(eq=False, repr=False)
class Panel:
    section: Section
    keys: list[Column]
    """Those that could name its rows."""
    values: list[Column]
    heading: str = ""
    """What all its columns hold, where each column's heading says that as well as naming a place."""
    places: Names | None = None
    """Those places."""

    @cached_property
    def row_names(self) -> list[Names]:
        """Alternatives, the fullest and most readable first."""
        named = {column: names for column in self.keys if (names := self.section.names(column)).texts}
        # A label such as "Depot", written once for all the rows, is no name.
        counts = {c: len(own.texts) * (not all(map(reads_as_heading, own.texts))) for c, own in named.items()}
        most = max(counts.values(), default=0)

        def rank(column: Column) -> tuple[bool, ...]:
            is_ordinal = column.role is Role.ORDINAL
            is_code = "code" in column.meaning.groups
            return (
                counts[column] * 3 < most * 2,
                is_ordinal,
                is_code,
                not column.holds_names,
                _is_short(named[column]),
            )

        found = [*self.qualified_names, *(named[column] for column in sorted(named, key=rank))]
        return list(map(without_amounts, found)) or [Names.counted(self.section.cells(self.values[0]))]

    @cached_property
    def qualified_names(self) -> list[Names]:
        """Villages of one name in two districts, as "Mekarsari (Waled)". Empty unless there are such."""
        areas = [c for c in self.keys if c.holds_names and c.meaning.pure and c.meaning.groups == {"name"}]
        if len(areas) < 2:
            return []
        outer, inner = self.section.names(areas[-2]).filled_down(), self.section.names(areas[-1])
        rows = np.flatnonzero((inner.index >= 0) & (outer.index >= 0))
        pairs = list(zip(inner.index[rows].tolist(), outer.index[rows].tolist(), strict=True))
        times = Counter(own for own, _ in pairs)
        if len(set(pairs)) < len(pairs) or len(times) == len(pairs) or len(times) <= len(outer.texts):
            return []
        texts = [inner.texts[own] + f" ({outer.texts[area]})" * (times[own] > 1) for own, area in pairs]
        index = np.full(len(inner.index), -1)
        index[rows] = np.arange(len(rows))
        return [Names(texts, index, inner.cells)]

    @cached_property
    def column_names(self) -> list[Names]:
        """The headings, and the line above them if it names each column too."""
        view, columns = self.section.view, indexes_of(self.values)
        header = self.section.table.header
        if self.places:
            return [self.places]
        if header is None or sum(bool(column.heading) for column in self.values) * 3 <= len(self.values):
            return [Names.counted(Cells.line(view, self.section.rows[0], columns))]
        rows = np.array([column.heading_row for column in self.values], np.intp)
        heads = np.array([c.index if c.heading_column is None else c.heading_column for c in self.values])
        lower = without_amounts(names_in(Cells.line(view, rows, heads)))
        upper = Cells.line(view, np.maximum(rows - 1, 0), columns)
        if len({column.above for column in self.values} - {""}) >= max(2, len(columns) - 2):
            return sorted([lower, names_in(upper, is_code=True)], key=_is_short)
        return [lower]

    @cached_property
    def bands(self) -> dict[str, list[Column]]:
        """Such as Jarak over the places, and then Ongkos over the same places again."""
        bands: dict[str, list[Column]] = {}
        for column in self.values:
            if column.above:
                bands.setdefault(column.above, []).append(column)
        places = [{name_key(column.heading) for column in columns} for columns in bands.values()]
        is_said = any(meaning(heading).role in GRID_ROLES for heading in bands)
        return bands if is_said and len(places) > 1 and len(places[0] & places[1]) > 1 else {}

    @property
    def corner(self) -> str:
        return " / ".join(
            column.heading for column in self.keys[-2:] if column.heading and column.role is not Role.ORDINAL
        )

    def runs(self) -> list[Indexes]:
        """Where the first name comes again, another grid starts under the same headings."""
        index = self.row_names[0].index
        named = np.flatnonzero(index >= 0)
        again = named[index[named] == index[named[0]]][1:] if len(named) > 1 else named[:0]
        is_cycle = len(again) and again[0] > named[1] and len(again) < 20
        return np.split(np.arange(len(index)), again if is_cycle else [])


def _is_short(names: Names) -> bool:
    """Such as G1, or A."""
    return all(len(text) <= 3 for text in names.texts[:3])


def panels_of(section: Section) -> Iterator[Panel]:
    panels = [Panel(section, [], [])]
    columns = section.columns
    for column, following in zip(columns, [*columns[1:], None], strict=True):
        panel = panels[-1]
        is_ordinal = column.is_plainly(Role.ORDINAL) and following is not None and following.holds_names
        if (column.holds_names and section.could_name(column)) or is_ordinal:
            if (
                panel.values
                and any(key.holds_names for key in panel.keys)
                and _heads_figures(section, column)
            ):
                panels.append(panel := Panel(section, [], []))
            panel.keys += [column] * (
                len(panel.keys) < _MOST_KEYS and bool(column.heading or not panel.values)
            )
        elif not column.holds_names:
            is_key = len(panel.values) < 3 and section.could_name(column) and not _is_late(panel, column)
            panel.keys += [column] * is_key
            panel.values += [column] * (not is_key or bool(column.heading and panel.keys[0] is not column))
    yield from (panel for panel in panels if panel.values)
    # Unless a heading says so, a first column of whole numbers may be names or figures.
    first = panels[0]
    for key in first.keys if len(first.keys) == 1 else []:
        is_label = key.holds_names or key.meaning.heads_names or key.role is Role.ORDINAL
        if not is_label and (key.heading or section.table.header is None):
            yield Panel(section, [], [key, *first.values])


def narrower_panels(panel: Panel) -> Iterator[Panel]:
    """Tarif and Alokasi under every place or over them all, or "Ongkos dari" before each name."""
    view = panel.section.view
    lower: dict[str, list[Column]] = {}
    worded: dict[str, dict[Column, str]] = {}
    for heading, columns in panel.bands.items():
        yield Panel(panel.section, panel.keys, columns, heading)
    for column in panel.values:
        if column.above and column.heading_row:
            lower.setdefault(name_key(column.heading), []).append(column)
        is_worded = column.role in GRID_ROLES or tariff_units(column.heading.split()[:1]).currency
        if is_worded and not column.meaning.pure and (name := name_within(column.heading)):
            worded.setdefault(" ".join(column.heading.replace(name, " ").split()), {})[column] = name
        elif priced := name_and_unit(column.heading):
            worded.setdefault(priced[1], {})[column] = priced[0]
    for columns in (columns for columns in lower.values() if len(columns) > 1):
        places = names_in(Cells.line(view, *np.array([_upper_cell(view, column) for column in columns]).T))
        if len(places.texts) == len(columns):
            yield Panel(panel.section, panel.keys, columns, columns[0].heading, places)
    for heading, named in worded.items():
        columns, texts = list(named), list(named.values())
        if 1 < len(columns) == len(set(texts)):
            cells = Cells.line(
                view, np.array([column.heading_row for column in columns]), indexes_of(columns)
            )
            yield Panel(
                panel.section, panel.keys, columns, heading, Names(texts, np.arange(len(texts)), cells)
            )


def _upper_cell(view: View, column: Column) -> tuple[int, int]:
    row = (column.heading_row or 1) - 1
    return row, int(np.flatnonzero(view.looks[row, : column.index + 1]).max(initial=0))


def _is_late(panel: Panel, column: Column) -> bool:
    """An unheaded column after full names, or after figures, holds figures."""
    if column.heading:
        return False
    if panel.section.table.header is not None and not panel.section.cells(column).looks.any():
        return True
    rows = len(panel.section.rows)
    full = (key for key in panel.keys if np.count_nonzero(panel.section.cells(key).looks) * 3 >= rows * 2)
    return bool(panel.values) or any(
        not key.meaning.groups & {"code", "ordinal"} and (key.holds_names or not key.heading) for key in full
    )


def _heads_figures(section: Section, column: Column) -> bool:
    """Whether it names the rows of the figures after it, and is no remark on those before."""
    later = [other for other in section.columns if other.index > column.index and not other.holds_names]
    filled = section.cells(column).looks != Look.BLANK
    if not column.heading and not (filled & (section.cells(section.columns[0]).looks > 0)).any():
        return False  # Symbols such as X11, in the lower halves of hand-drawn boxes.
    is_named = column.meaning.heads_names or column.role is Role.ORDINAL
    return bool(later) and (is_named or len(section.names(column).texts) * 2 > filled.sum())
