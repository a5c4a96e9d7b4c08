"""Tables and notes that no plan uses. Nothing that looks like a rule or like more data goes unmentioned."""

import re
from collections.abc import Iterable, Iterator

import numpy as np

from core.text import Text
from core.workbook.layouts.table import Table, indexes_of
from core.workbook.layouts.view import Look, View, is_value
from core.workbook.layouts.vocabulary import RULES, Role, meaning, restricts_use
from core.workbook.numbers import shortened
from core.workbook.remarks import Remark

_FEWEST_VALUES_OF_A_TABLE = 3
_MOST_TABLES_NAMED = 12
_ROWS_READ = 50
_LONGEST_STATUS = 40
_FIGURE = re.compile(r"(?<!\d)(?!(19|20)\d\d\b)\d")
_EXPLAINS = re.compile(r"""=|["“](tutup|closed)["”]""", re.I)
_ROUTE = re.compile(r"\b(rute|route)\b", re.I)


def not_applied(text: str) -> Text:
    return Text(
        "“{text}” looks like a rule, but was not applied. Set it in the window if it is needed.",
        "“{text}” tampak seperti aturan, tetapi tidak diterapkan. Atur di jendela Salur bila diperlukan.",
        text=shortened(text),
    )


def unused_tables(tables: Iterable[Table]) -> list[Remark]:
    remarks = [Remark(message, table.place) for table in tables if (message := _about_unused(table))]
    if (more := len(remarks) - _MOST_TABLES_NAMED) > 1:
        message = Text(
            "{count} more tables were not used.", "{count} tabel lainnya tidak dipakai.", count=more
        )
        remarks[_MOST_TABLES_NAMED:] = [Remark(message)]
    return remarks


def _about_unused(table: Table) -> Text | None:
    rows, named = table.rows[:_ROWS_READ], [column for column in table.columns[:3] if column.holds_names]
    labels = [table.view.text(row, column.index) for row in rows.tolist() for column in named]
    headings = [column.heading for column in table.columns[:8]]
    for text in (*labels, *headings, *table.captions[:1]):
        if meaning(text).pure and meaning(text).role in RULES:
            return not_applied(text)
    values = is_value(table.view.looks[rows[:, None], indexes_of(table.columns)]).sum()
    # Lines such as "Total biaya" and "Total persediaan" are only somebody's sums.
    if values < _FEWEST_VALUES_OF_A_TABLE or (labels and all(meaning(text).role for text in labels)):
        return None
    return Text(
        "The figures in {extent} were not used.", "Angka di {extent} tidak dipakai.", extent=table.extent
    )


def ruling_notes(table: Table) -> Iterator[Remark]:
    """Such as "Catatan: stok minimum 500 ton" under the table."""
    for note in table.notes:
        is_bound = meaning(note).role in (Role.RESERVE, Role.SERVICE, Role.MINIMUM, Role.MAXIMUM)
        sets_a_bound = is_bound and _FIGURE.search(note) and note not in table.captions
        # "x = rute ditutup" and "Ketik “tutup”" only explain a mark.
        closes_a_route = restricts_use(note) and _ROUTE.search(note) and not _EXPLAINS.search(note)
        if sets_a_bound or closes_a_route:
            yield Remark(not_applied(note), table.view.sheet.whole)


def closures_on(view: View) -> Iterator[Remark]:
    """A list of closed routes has no numbers, and so is never found as a table."""
    cells = np.argwhere(view.looks[:_ROWS_READ, :10] >= Look.MARK).tolist()
    texts = [view.sheet.title, *(view.text(*cell) for cell in cells)]
    if closing := next((text for text in texts if len(text) < _LONGEST_STATUS and restricts_use(text)), None):
        yield Remark(not_applied(closing), view.sheet.whole)
