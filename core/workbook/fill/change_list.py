"""Reads back the list of changes that had no cell, and applies it to the plans that the workbook gives.

A figure that the office has altered since the list was written is left as they have it, as an open point.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple, TypeVar

from core import edits
from core.exact import ZERO, plain, rounded
from core.monthly.figures import (
    LABELS,
    OF_PLACES,
    OF_ROUTES,
    Side,
    of_places,
    of_route,
    with_place_figures,
    with_route_figures,
)
from core.months import month_in
from core.plan import Book, InvalidPlan, Plan, Point, Position, name_key
from core.tariffs import Cell
from core.text import LANGUAGES, Text, join
from core.units import Mass
from core.workbook.choices import Choice
from core.workbook.fill import differences as kinds
from core.workbook.fill.cells import Value
from core.workbook.fill.own import Sources, moved, rescaled
from core.workbook.fill.results import value_at
from core.workbook.grid import Sheet
from core.workbook.numbers import parse_number, shortened
from core.workbook.reading import Figure, Reading
from core.workbook.remarks import Place, Refusal, Remark

HEADINGS = (
    Text("Plan", "Rencana"),
    Text("What", "Hal"),
    Side.WAREHOUSE.label,
    Side.DESTINATION.label,
    Text("In the workbook", "Di buku kerja"),
    Text("Planned with", "Dipakai rencana"),
)
_Choice = TypeVar("_Choice")


class Row(NamedTuple):
    place: Place
    plan: str
    kind: Text
    names: tuple[str, str]
    was: Value
    now: Value

    def refusal(self, reason: Text) -> Refusal:
        return Refusal([Remark(reason, self.place)])

    def number(self, value: Value) -> Decimal | None:
        try:
            return (
                parse_number(value, "en")
                if isinstance(value, str)
                else None
                if value is None
                else rounded(Decimal(value))
            )
        except InvalidPlan as error:
            raise self.refusal(error.reason) from None

    def choice(self, choices: Iterable[tuple[_Choice, Text]]) -> _Choice:
        for choice, label in choices:
            if _says(label, self.now):
                return choice
        raise self.refusal(_not_known(self.now))


def applied(reading: Reading, sheet: Sheet) -> Reading:
    by_plan: dict[str, list[Row]] = defaultdict(list)
    lost = []
    for row in rows_of(sheet):
        if row.kind not in (kinds.READ_AS, kinds.CORRECTED):  # Those have been used in reading.
            by_plan[row.plan].append(row)
        elif row.kind == kinds.READ_AS and reading.choice.lasting == Choice():
            lost.append(_unused(row, Text("the sheets have changed shape", "bentuk lembarnya sudah berubah")))
    if not (count := sum(map(len, by_plan.values()))) and not lost:
        return reading
    read, sources = reading.book.plans, reading.sources or ({},) * len(reading.book.plans)
    titles = {plan.title: at for at, plan in enumerate(read)}
    # Each plan with its sources and its place among those read, if it has one.
    plans: list[tuple[Plan, Sources, int | None] | None] = [
        *zip(read, sources, range(len(read)), strict=True)
    ]
    added = []
    for title, rows in ((title, rows) for title, rows in by_plan.items() if title):
        origin = next((row for row in rows if row.kind == kinds.PLAN_ADDED), None)
        at = _plan_called(text_of(origin.was) if origin else title, titles, read)
        if at is None:
            lost.append(
                _unused(rows[0], Text("the workbook has no such plan", "rencana itu tidak ada di buku kerja"))
            )
        elif origin:
            added.append((int(origin.number(origin.now) or 0), _Changer(read[at], rows).plan))
        elif any(row.kind == kinds.PLAN_REMOVED for row in rows):
            plans[at] = None
        else:
            changer = _Changer(read[at], rows)
            plans[at] = changer.plan, changer.followed(sources[at]), at
    kept = [each for each in plans if each]
    for position, plan in sorted(added, key=lambda pair: pair[0]):
        kept.insert(position - 1 if position > 0 else len(kept), (plan, {}, None))
    if not kept:
        raise Refusal(
            [Remark(Text("The list removes every plan.", "Daftar ini menghapus semua rencana."), sheet.whole)]
        )
    book = replace(
        reading.book, plans=tuple(replace(plan, points=(*plan.points, *lost)) for plan, _, _ in kept)
    )
    now_at = {old: new for new, (_, _, old) in enumerate(kept)}
    notices = [
        notice if notice.plan is None else Remark(notice.message, notice.place, now_at[notice.plan])
        for notice in reading.notices
        if notice.plan is None or notice.plan in now_at
    ]
    message = Text(
        "The changes listed here ({count}) were made in Salur, and apply on top of the other sheets.",
        "Perubahan di daftar ini ({count}) dibuat di Salur, dan berlaku di atas isi lembar lain.",
        count=count,
    )
    return replace(
        reading,
        book=_with_book_rows(book, by_plan[""]),
        notices=(*[Remark(message, sheet.whole)] * bool(count), *notices),
        sources=tuple(own for _, own, _ in kept),
    )


def rows_of(sheet: Sheet) -> Iterator[Row]:
    labels = (*kinds.KINDS, *(setting.kind for setting in kinds.SETTINGS), *LABELS.values())
    known = {name_key(label.say(language)): label for label in labels for language in LANGUAGES}
    left = None
    for row in sheet.rows.tolist():
        if left is None:
            heads = (c for c in sheet.columns.tolist() if _says(HEADINGS[1], value_at(sheet, (row, c + 1))))
            left = next(heads, None)
            continue
        plan, kind, warehouse, destination, was, now = (value_at(sheet, (row, left + at)) for at in range(6))
        place = Place(sheet.file, sheet.name, row, left + 1)
        if (label := known.get(name_key(text_of(kind)))) is not None:
            if label == kinds.POINT and not destination:
                destination = value_at(sheet, (row, left + len(HEADINGS)))
            elif label == kinds.READ_AS and not was:
                was, now = (value_at(sheet, (row, left + len(HEADINGS) + at)) for at in range(2))
            yield Row(place, text_of(plan), label, (text_of(warehouse), text_of(destination)), was, now)
        elif kind is not None or now is not None:
            raise Refusal([Remark(_not_known(kind), place)])
    if left is None:
        raise Refusal(
            [Remark(Text("The list has lost its headings.", "Judul kolom daftar ini hilang."), sheet.whole)]
        )


def _plan_called(title: str, titles: dict[str, int], read: Sequence[Plan]) -> int | None:
    """A lone month may be named after its file, and so have another name now; but not another month's."""
    if title in titles or len({plan.name for plan in read}) > 1:
        return titles.get(title)
    listed, own = month_in(title), month_in(read[0].name)
    if listed and own and not listed.agrees_with(own):
        return None
    return next(
        (at for at, plan in enumerate(read) if title.endswith(plan.title.removeprefix(plan.name))), None
    )


def _with_book_rows(book: Book, rows: Sequence[Row]) -> Book:
    positions = dict(book.positions)
    for row in rows:
        if row.kind == kinds.LINKING:
            book = edits.linked(book, row.choice((linking, linking.label) for linking in edits.Linking))
        elif row.kind == kinds.POSITION and row.now is None:
            positions.pop(name_key(row.names[0]), None)
        elif row.kind == kinds.POSITION:
            try:
                latitude, longitude = map(float, text_of(row.now).replace(",", ".").split(";"))
            except ValueError:
                raise row.refusal(_not_known(row.now)) from None
            if not (abs(latitude) <= 90 and abs(longitude) <= 180):
                raise row.refusal(_not_known(row.now))
            positions[name_key(row.names[0])] = Position(latitude, longitude)
        else:
            raise row.refusal(Text("The row does not name its plan.", "Baris ini tidak menyebut rencananya."))
    return replace(book, positions=positions)


class _Changer:
    """Makes one plan's changes."""

    def __init__(self, read: Plan, rows: Sequence[Row]) -> None:
        self.plan, self._points = read, {point.key: point for point in read.points}
        self._rows: dict[Text, list[Row]] = defaultdict(list)
        for row in rows:
            self._rows[row.kind].append(row)
        self._row = rows[0]
        self._units: tuple[Mass, Mass] | None = None
        try:
            self._settings()
            self._places()
            self._figures()
            self._marks()
        except InvalidPlan as error:
            raise self._row.refusal(error.reason) from None
        self.plan = replace(self.plan, points=tuple(self._points.values()))

    def followed(self, sources: Sources) -> Sources:
        """Where the changed plan's figures stand."""
        return moved(rescaled(sources, *self._units) if self._units else sources, self._lines)

    def _each(self, kind: Text) -> Iterator[Row]:
        """A value that no plan can hold is then blamed on the row in hand."""
        for row in self._rows[kind]:
            self._row = row
            yield row

    def _settings(self) -> None:
        for row in self._each(kinds.CONVERTED):
            unit = row.choice((mass, Text.of(str(mass))) for mass in Mass)
            self._units = self.plan.units.amount or unit, unit
            self.plan = kinds.converted(self.plan, unit)
        for setting in kinds.SETTINGS:
            for row in self._each(setting.kind):
                value: object = row.number(row.now) if setting.is_number else text_of(row.now) or None
                if setting.choices and value:
                    value = row.choice(setting.choices.items())
                self.plan = setting.put(self.plan, value)

    def _places(self) -> None:
        read = self.plan
        self._lines: list[list[int | None]] = []
        names = []
        for side in Side:
            own = {name_key(name): (line, name) for line, name in enumerate(side.names(read))}
            places: dict[str, tuple[int | None, str]] = dict(own)
            for kind in (kinds.REMOVED, kinds.RENAMED):
                for row in (row for row in self._each(kind) if row.names[side]):
                    if (key := name_key(row.names[side])) in places and kind == kinds.RENAMED:
                        places[key] = own[key][0], text_of(row.now)
                    elif kind == kinds.REMOVED:
                        places.pop(key, None)
            order, present = list(places.values()), {name_key(name) for _, name in places.values()}
            for row in self._each(kinds.ADDED):
                if row.names[side] and name_key(row.names[side]) not in present:
                    order.insert(int(row.number(row.now) or len(order) + 1) - 1, (None, row.names[side]))
            self._lines.append([line for line, _ in order])
            names.append([name for _, name in order])
            edits.require_distinct(names[side])
        self._at = [{name_key(name): line for line, name in enumerate(each)} for each in names]
        self._transit: dict[int, Decimal | None] = {
            row: Decimal(line in read.transit and name_key(names[0][row]) in self._at[1])
            for row, line in enumerate(self._lines[0])
        }
        self.plan = kinds.aligned(read, self._lines, names)

    def _figures(self) -> None:
        for figure, (side, _) in OF_PLACES.items():
            is_transit = figure is Figure.TRANSIT
            current = list(self._transit.values()) if is_transit else of_places(self.plan, figure)
            values = dict(self._transit) if is_transit else {}
            for row in self._each(LABELS[figure]):
                line = self._line(row, side)
                if line is not None and (is_transit or self._holds(row, current[line])):
                    values[line] = row.number(row.now)
            self.plan = with_place_figures(self.plan, figure, values)
        if self._rows[LABELS[Figure.ACTUAL]] and self.plan.actual_from_solver:
            self.plan = replace(self.plan, actual={}, actual_from_solver=False)
        before = self.plan
        for figure in OF_ROUTES:
            routes = self._routes(LABELS[figure])
            new = {
                cell: row.number(row.now)
                for cell, row in routes
                if self._holds(row, of_route(before, figure, cell))
            }
            self.plan = with_route_figures(self.plan, figure, new)

    def _marks(self) -> None:
        estimates = {
            **self.plan.estimates,
            **{c: row.number(row.now) for c, row in self._routes(kinds.ESTIMATE)},
        }
        self.plan = replace(self.plan, estimates={cell: n for cell, n in estimates.items() if n is not None})
        if turns := sorted(
            (row.number(row.now) or ZERO, cell) for cell, row in self._routes(kinds.PREFERRED)
        ):
            self.plan = replace(self.plan, preferred=tuple(cell for turn, cell in turns if turn))
        for row in self._each(kinds.POINT):
            key, listed = row.names[1], text_of(row.was)
            point = self._points.pop(key, None) or Point(key, Text.of(listed))
            if row.now is not None:
                decision = None if _says(kinds.OPEN, row.now) else Text.of(text_of(row.now))
                self._points[key] = replace(point, decision=decision)

    def _routes(self, kind: Text) -> Iterator[tuple[Cell, Row]]:
        for row in self._each(kind):
            warehouse, destination = (self._line(row, side) for side in Side)
            if warehouse is not None and destination is not None:
                yield (warehouse, destination), row

    def _line(self, row: Row, side: Side) -> int | None:
        line = self._at[side].get(name_key(row.names[side]))
        if line is None:
            why = Text("the plan has no “{name}”", "“{name}” tidak ada di rencana", name=row.names[side])
            self._doubt(_unused(row, why))
        return line

    def _holds(self, row: Row, current: Decimal | None) -> bool:
        if current in (row.number(row.was), row.number(row.now)):
            return True
        why = Text(
            "the workbook's own figure for {where} has changed since",
            "angka {where} di buku kerja sudah berubah sejak itu",
            where=join(filter(None, row.names), " → "),
        )
        self._doubt(_unused(row, why))
        return False

    def _doubt(self, point: Point) -> None:
        self._points[point.key] = point


def _unused(row: Row, why: Text) -> Point:
    message = Text("This change was not applied: {why}.", "Perubahan ini tidak diterapkan: {why}.", why=why)
    return Point(f"change: {row.plan} {row.kind.say('en')} {row.names}", Remark(message, row.place).full)


def text_of(value: Value) -> str:
    return plain(value) if isinstance(value, Decimal) else str(value or "")


def _says(label: Text, value: Value) -> bool:
    return name_key(text_of(value)) in {name_key(label.say(language)) for language in LANGUAGES}


def _not_known(value: Value) -> Text:
    return Text(
        "“{text}” means nothing in this list.",
        "“{text}” tidak dikenal di daftar ini.",
        text=shortened(text_of(value)),
    )
