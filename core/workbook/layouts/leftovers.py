"""What was found but not used. Nothing that looks like a rule, a month or more data goes unmentioned."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from core.text import Text
from core.workbook.layouts.parts import Amounts, Draft, Part, Period, Routes
from core.workbook.layouts.periods import period_named, period_of_column
from core.workbook.layouts.table import Column, Table
from core.workbook.layouts.view import Look, View, is_value
from core.workbook.layouts.vocabulary import RULES, Role, meaning
from core.workbook.numbers import shortened
from core.workbook.remarks import Place, Remark

_FEWEST_VALUES_OF_A_TABLE = 3
_MOST_TABLES_NAMED = 12
_MOST_WORDS_READ = 200
_OUT_OF_USE = re.compile(
    r"\b((di)?tutup|closed|non-? ?aktif|tidak aktif|inactive|dilarang|blocked|putus|wajib|dikunci|locked)\b",
    re.I,
)


def unused_tables(tables: Sequence[Table], used: set[Table]) -> list[Remark]:
    remarks = []
    for table in tables:
        if table in used:
            continue
        looks = table.view.looks[table.rows[:50, None], [column.index for column in table.columns]]
        labels = [
            table.view.text(row, c.index)
            for row in table.rows[:20].tolist()
            for c in table.columns[:3]
            if c.holds_names
        ]
        ruling = next(
            (
                text
                for text in (*labels, *table.captions[:1])
                if meaning(text).role in RULES and meaning(text).pure
            ),
            None,
        )
        if ruling:
            remarks.append(Remark(not_applied(ruling), table.place))
        elif is_value(looks).sum() >= _FEWEST_VALUES_OF_A_TABLE and not all(
            meaning(text).role for text in labels or [""]
        ):
            message = Text(
                "The figures in {extent} were not used.",
                "Angka di {extent} tidak dipakai.",
                extent=table.extent,
            )
            remarks.append(Remark(message, table.place))
    if len(remarks) > _MOST_TABLES_NAMED + 1:
        more = Text(
            "{count} more tables were not used.",
            "{count} tabel lainnya tidak dipakai.",
            count=len(remarks) - _MOST_TABLES_NAMED,
        )
        return [*remarks[:_MOST_TABLES_NAMED], Remark(more)]
    return remarks


def unused_lines(table: Table, parts: Sequence[Part]) -> tuple[list[Remark], list[Remark]]:
    """Notices and faults for the columns, rows and notes of a table that `parts` are all that was read of."""
    read = {index for part in parts for index in np.unique(part.cells.columns).tolist()}
    grids = [part.cells.columns for part in parts if isinstance(part, Routes) and part.is_grid]
    notices, faults = list[Remark](), list[Remark]()
    for column in table.columns:
        looks = table.view.looks[table.rows, column.index] if column.index not in read else table.rows[:0]
        if not looks.any():
            continue
        if period := period_of_column(column):
            if not any(part.period and part.period.agrees_with(period) for part in parts):
                notices.append(Remark(_not_used(period.name), table.place_of(column)))
            continue
        if (
            table.by_period
            and column.holds_names
            and (column.is_plainly(Role.PERIOD) or (looks == Look.MONTH).any())
        ):
            faults += _unreadable_months(table, column)
        elif _has_amount(table, column, parts):
            notices.append(Remark(_not_a_place(column.heading), table.place_of(column)))
        elif column.heading or column.holds_names:
            notices += _unread_column(
                table, column, has_routes=any(isinstance(part, Routes) for part in parts)
            )
        elif table.header is not None and is_value(looks).any():
            place = table.view.sheet.place(int(table.rows[is_value(looks).argmax()]), column.index)
            if table.view.sheet.separator == "," and column.index > max(read):
                faults.append(Remark(_SPILT, place))
            elif any(column.index < columns.max() for columns in grids):
                faults.append(
                    Remark(
                        Text("This column of the table has no name.", "Kolom tabel ini tidak punya nama."),
                        place,
                    )
                )
            else:
                notices.append(
                    Remark(
                        Text(
                            "This column has no heading, and was not used.",
                            "Kolom ini tidak berjudul, dan tidak dipakai.",
                        ),
                        place,
                    )
                )
    return [*notices, *_unread_rows(table, parts), *_ruling_notes(table)], faults


_SPILT = Text(
    "This row has more fields than the headings. A comma inside a number may have split it.",
    "Baris ini punya lebih banyak kolom daripada judulnya. Mungkin ada angka yang terbelah oleh koma.",
)


def not_applied(text: str) -> Text:
    return Text(
        "“{text}” looks like a rule, but was not applied. Set it in the window if it is needed.",
        "“{text}” tampak seperti aturan, tetapi tidak diterapkan. Atur di jendela Salur bila diperlukan.",
        text=shortened(text),
    )


def _unreadable_months(table: Table, column: Column) -> list[Remark]:
    """A blank takes the month above it, so only the first row needs one of its own."""
    looks = table.view.looks[table.rows, column.index]
    unreadable = looks == Look.BROKEN
    unreadable[0] |= looks[0] == Look.BLANK
    message = Text("The month is missing or unreadable here.", "Bulan di sel ini kosong atau tidak terbaca.")
    rows = table.rows[unreadable][:_MOST_TABLES_NAMED].tolist()
    return [Remark(message, table.view.sheet.place(row, column.index)) for row in rows]


def _not_used(heading: str) -> Text:
    return Text(
        "The figures under “{heading}” were not used.",
        "Angka di bawah “{heading}” tidak dipakai.",
        heading=shortened(heading),
    )


def _not_a_place(text: str) -> Text:
    return Text(
        "“{text}” was taken for a heading and not for a place, so its figures were not used.",
        "“{text}” dianggap judul, bukan nama tempat, jadi angkanya tidak dipakai.",
        text=shortened(text),
    )


def _has_amount(table: Table, column: Column, parts: Sequence[Part]) -> bool:
    """Whether a column that was passed over has its own figure in the tableau's margin row."""
    across = [part.cells.rows for part in parts if isinstance(part, Amounts) and np.ptp(part.cells.columns)]
    is_place = bool(column.heading) and column.role not in (
        Role.TOTAL,
        Role.ORDINAL,
        Role.STOCK,
        Role.DEMAND,
        *RULES,
    )
    return is_place and any(table.view.looks[rows[0], column.index] == Look.NUMBER for rows in across)


def _unread_column(table: Table, column: Column, *, has_routes: bool) -> Iterator[Remark]:
    sense, view = column.meaning, table.view
    names_somebody = not sense.pure and column.holds_names and sense.side
    if sense.role in RULES and not names_somebody and column is not table.columns[0]:
        yield Remark(not_applied(column.heading), table.place_of(column))
    elif (
        sense.role is Role.COST and not has_routes and not column.holds_names and "total" not in sense.groups
    ):
        yield Remark(_not_used(column.heading), table.place_of(column))
    elif column.holds_names and not sense.heads_names:
        _, firsts = np.unique(view.sheet.values[table.rows, column.index], return_index=True)
        for row in np.sort(table.rows[firsts[:1000]]).tolist():
            if _OUT_OF_USE.search(view.text(row, column.index)):
                yield Remark(not_applied(view.text(row, column.index)), view.sheet.place(row, column.index))


def _unread_rows(table: Table, parts: Sequence[Part]) -> Iterator[Remark]:
    unread = table.rows[~np.isin(table.rows, np.concatenate([part.cells.rows.ravel() for part in parts]))]
    labels = [column.index for column in table.columns[:3] if not table.by_period]
    down = [
        int(part.cells.columns[0]) for part in parts if isinstance(part, Amounts) and np.ptp(part.cells.rows)
    ]
    for row in unread[(table.view.looks[unread[:, None], labels] == Look.TERM).any(axis=1)][
        :_MOST_TABLES_NAMED
    ].tolist():
        for index in labels:
            role = meaning(text := table.view.text(row, index)).role
            if role in RULES:
                yield Remark(not_applied(text), table.view.sheet.place(row, index))
            elif (
                role not in (None, Role.STOCK, Role.DEMAND, Role.ORDINAL)
                and (table.view.looks[row, down] == Look.NUMBER).any()
            ):
                yield Remark(_not_a_place(text), table.view.sheet.place(row, index))


def _ruling_notes(table: Table) -> Iterator[Remark]:
    """Such as "Catatan: stok minimum 500 ton" under the table."""
    sheet = table.view.sheet
    for note in table.notes:
        figures = re.search(r"\d", re.sub(r"\b(19|20)\d\d\b", "", note)) and note not in table.captions
        if (meaning(note).role in RULES[:4] and figures) or (
            _OUT_OF_USE.search(note) and re.search(r"\b(rute|route)\b", note, re.I) and "=" not in note
        ):
            yield Remark(not_applied(note), Place(sheet.file, sheet.name))


def closures_on(view: View) -> Iterator[Remark]:
    """A list of closed routes has no numbers, and so is never found as a table."""
    cells = np.argwhere(view.looks[:_MOST_WORDS_READ, :10] >= Look.MARK)[:_MOST_WORDS_READ].tolist()
    texts = [view.sheet.title, *(view.text(*cell) for cell in cells)]
    if closing := next((text for text in texts if len(text) < 40 and _OUT_OF_USE.search(text)), None):
        yield Remark(not_applied(closing), Place(view.sheet.file, view.sheet.name))


def unopened_months(
    views: Sequence[View], parts: Sequence[Amounts | Routes], drafts: Sequence[Draft], used: set[Table]
) -> Iterator[tuple[Period, Remark]]:
    """Months that the file has figures for, but not all that a plan needs."""
    opened = [draft.period for draft in drafts if draft.period]
    wanted = {part for draft in drafts for part in draft.parts}
    found: list[tuple[Period, Place]] = []
    for part in parts:
        counts = (
            part.role in (Role.STOCK, Role.DEMAND)
            and part not in wanted
            and (part.cells.looks != Look.BLANK).any()
        )
        if part.period and counts and (part.period.month or part.table in used):
            found.append((part.period, part.place))
    for view in views:
        if (
            (period := period_named(view.sheet.name))
            and (view.looks == Look.NUMBER).any()
            and not any(table.view is view for table in used)
        ):
            found.append((period, Place(view.sheet.file, view.sheet.name)))
    for period, place in found if opened else []:
        if not any(map(period.agrees_with, opened)):
            opened.append(period)
            message = Text(
                "{month} cannot be opened: its stock, its demand and its tariffs were not all found.",
                "{month} tidak dapat dibuka: persediaan, permintaan, dan tarifnya tidak ditemukan lengkap.",
                month=period.name,
            )
            yield period, Remark(message, place)


def what_is_missing(views: Sequence[View], parts: Sequence[Amounts | Routes]) -> list[Remark]:
    """Why no plan at all could be put together."""
    tariffs = [
        part for part in parts if isinstance(part, Routes) and part.role in (Role.COST, Role.DISTANCE, None)
    ]
    lists = {part.role: part for part in reversed(parts) if isinstance(part, Amounts)}
    whole = Place(views[0].sheet.file)
    absent = {
        Text("No table of tariffs was found.", "Tabel tarif tidak ditemukan."): not tariffs,
        Text(
            "No stock was found. Head it “Persediaan” or “Supply”.",
            "Persediaan tidak ditemukan. Beri judul “Persediaan” atau “Stok”.",
        ): Role.STOCK not in lists,
        Text(
            "No demand was found. Head it “Permintaan” or “Demand”.",
            "Permintaan tidak ditemukan. Beri judul “Permintaan” atau “Kebutuhan”.",
        ): Role.DEMAND not in lists,
    }
    if any(absent.values()):
        return [Remark(message, whole) for message, applies in absent.items() if applies]
    message = Text(
        "The names in this table do not match those of the stock ({stock}) and the demand ({demand}).",
        "Nama dalam tabel ini tidak cocok dengan nama pada persediaan ({stock}) dan permintaan ({demand}).",
        stock=lists[Role.STOCK].place.label,
        demand=lists[Role.DEMAND].place.label,
    )
    return [Remark(message, max(tariffs, key=lambda part: part.role is Role.COST).place)]
