"""How one book differs from another, as a list that a person can read and Salur can apply."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from core import edits
from core.exact import ZERO, product, rounded
from core.monthly.figures import (
    LABELS,
    OF_PLACES,
    OF_ROUTES,
    PRICES,
    UNITLESS,
    Side,
    of_places,
    of_route,
    with_place_figures,
)
from core.plan import Book, Limit, Plan, Shortage, name_key
from core.tariffs import Cell, Tariffs, integer_type
from core.text import Text
from core.units import Mass
from core.workbook.fill.own import Lines, same_places, same_plans
from core.workbook.reading import Figure

Content = Decimal | str | Text | None


class Difference(NamedTuple):
    plan: str
    """Its title in the workbook; empty for the whole book."""
    kind: Text
    warehouse: str = ""
    destination: str = ""
    was: Content = None
    now: Content = None


class Setting(NamedTuple):
    """Something that a plan has one of. With `choices` it is a word, and else text or a number."""

    kind: Text
    of: Callable[[Plan], object]
    put: Callable[..., Plan]
    choices: Mapping[object, Text] | None = None
    is_number: bool = False

    def shown(self, plan: Plan) -> Content:
        value = self.of(plan)
        if self.choices:
            return self.choices.get(value)
        return value or None if isinstance(value, Decimal | str) else None


LINKING = Text("Months", "Antarbulan")
PLAN_ADDED = Text("Plan added, as a copy of", "Rencana baru, salinan dari")
PLAN_REMOVED = Text("Plan removed", "Rencana dihapus")
CONVERTED = Text("Amounts converted", "Jumlah dikonversi")
ADDED = Text("Place added, at position", "Tempat baru, pada urutan")
REMOVED = Text("Place removed", "Tempat dihapus")
RENAMED = Text("Place renamed", "Nama tempat diganti")
ESTIMATE = Text("Tariff is an estimate", "Tarif berupa perkiraan")
PREFERRED = Text("Preferred route, in turn", "Rute pilihan, urutan")
POSITION = Text("Latitude and longitude", "Lintang dan bujur")
POINT = Text("Point to check", "Hal yang perlu diperiksa")
READ_AS = Text("How the sheets are read", "Cara lembar dibaca")
CORRECTED = Text("Cell corrected for the plan", "Sel diperbaiki untuk rencana")
OPEN = Text("open", "belum diperiksa")
KINDS = (
    LINKING, PLAN_ADDED, PLAN_REMOVED, CONVERTED, ADDED, REMOVED, RENAMED, ESTIMATE, PREFERRED,
    POSITION, POINT, READ_AS, CORRECTED,
)  # fmt: skip

_MASSES: dict[object, Text] = {mass: Text.of(str(mass)) for mass in Mass}
NAME = Setting(
    Text("Month's name", "Nama bulan"), lambda p: p.name, lambda p, new: replace(p, name=new or "")
)
SETTINGS = (
    NAME,
    Setting(
        Text("Commodity", "Komoditas"), lambda p: p.commodity, lambda p, new: replace(p, commodity=new or "")
    ),
    Setting(
        Text("Unit of amounts", "Satuan jumlah"),
        lambda p: p.units.amount,
        lambda p, new: replace(p, units=replace(p.units, amount=new)),
        _MASSES,
    ),
    Setting(
        Text("Tariffs are per", "Tarif per"),
        lambda p: p.units.tariff_per,
        lambda p, new: replace(p, units=replace(p.units, tariff_per=new)),
        _MASSES,
    ),
    Setting(
        Text("Currency", "Mata uang"),
        lambda p: p.units.currency,
        lambda p, new: replace(p, units=replace(p.units, currency=new or "")),
    ),
    Setting(
        Text("Aim", "Sasaran"),
        lambda p: p.maximize,
        lambda p, new: replace(p, maximize=bool(new)),
        {False: Text("least cost", "biaya terkecil"), True: Text("most profit", "keuntungan terbesar")},
    ),
    Setting(
        Text("Sharing a shortage", "Pembagian kekurangan"),
        lambda p: p.shortage,
        lambda p, new: replace(p, shortage=new or Shortage.CHEAPEST),
        {
            Shortage.CHEAPEST: Text("cheapest", "termurah"),
            Shortage.PROPORTIONAL: Text("proportional", "proporsional"),
        },
    ),
    Setting(
        Text("Minimum service for all (%)", "Layanan minimum untuk semua (%)"),
        lambda p: p.min_service,
        lambda p, new: replace(p, min_service=new or ZERO),
        is_number=True,
    ),
    Setting(
        Text("Sack size", "Ukuran karung"),
        lambda p: p.lot,
        lambda p, new: replace(p, lot=new),
        is_number=True,
    ),
    Setting(
        Text("Truck size", "Muatan truk"),
        lambda p: p.truck,
        lambda p, new: replace(p, truck=new),
        is_number=True,
    ),
)


def differences(read: Book, wanted: Book, spellings: Mapping[tuple[Side, str], str]) -> Iterator[Difference]:
    """In the order in which they are applied. The workbook's own spellings and order of places stand."""
    partners = same_plans(wanted.plans, read.plans)
    if edits.Linking.of(read) is not edits.Linking.of(wanted):
        yield Difference("", LINKING, was=edits.Linking.of(read).label, now=edits.Linking.of(wanted).label)
    for at, (plan, partner) in enumerate(zip(wanted.plans, partners, strict=True)):
        if partner is None:
            alike = [other for other in read.plans if other.commodity == plan.commodity] or read.plans
            yield Difference(plan.title, PLAN_ADDED, was=alike[-1].title, now=Decimal(at + 1))
            yield from _of_plan(plan.title, alike[-1], plan, spellings)
        else:
            yield from _of_plan(read.plans[partner].title, read.plans[partner], plan, spellings)
    yield from (
        Difference(plan.title, PLAN_REMOVED) for at, plan in enumerate(read.plans) if at not in partners
    )
    yield from _of_positions(read, wanted, spellings)


def _of_positions(
    read: Book, wanted: Book, spellings: Mapping[tuple[Side, str], str]
) -> Iterator[Difference]:
    known = {name_key(name): name for plan in read.plans for side in Side for name in side.names(plan)}
    names = {key: name for key, name in known.items() if key in read.positions}
    positions = {}
    for side, name in {(s, name): None for plan in wanted.plans for s in Side for name in s.names(plan)}:
        spelt = spellings.get((side, name), name)
        own = spelt if name_key(name) not in known and name_key(spelt) in known else name
        names[name_key(own)], positions[name_key(own)] = own, wanted.positions.get(name_key(name))
    for key, name in names.items():
        was, now = read.positions.get(key), positions.get(key, wanted.positions.get(key))
        if was != now:
            before, after = (at and f"{at.latitude!r}; {at.longitude!r}" for at in (was, now))
            yield Difference("", POSITION, name, was=before, now=after)


def changed_routes(before: Plan, after: Plan, figure: Figure) -> list[Cell]:
    """Of two plans with the same lines."""
    if figure is Figure.TARIFF:
        return _changed_tariffs(before.tariffs, after.tariffs)
    cells = {*before.actual, *after.actual} if figure is Figure.ACTUAL else {*before.limits, *after.limits}
    return sorted(cell for cell in cells if of_route(before, figure, cell) != of_route(after, figure, cell))


def aligned(read: Plan, lines: Lines, names: Sequence[Sequence[str]]) -> Plan:
    """With those lines under those names, and no transit, which would tie the two sides together."""
    plan = with_place_figures(read, Figure.TRANSIT, dict.fromkeys(read.transit, ZERO))
    plan = edits.rearranged(plan, lines[0], lines[1], "en")
    warehouses = (replace(w, name=name) for w, name in zip(plan.warehouses, names[0], strict=True))
    destinations = (replace(d, name=name) for d, name in zip(plan.destinations, names[1], strict=True))
    return replace(plan, warehouses=tuple(warehouses), destinations=tuple(destinations))


def conversion(read: Plan, plan: Plan) -> tuple[Mass, Mass] | None:
    """From which unit to which, unless the unit is the same or only its name was put right."""
    was, now = read.units.amount, plan.units.amount
    if not was or not now or was is now:
        return None
    distances = (abs(each.total_demand - plan.total_demand) for each in (converted(read, now), read))
    return (was, now) if next(distances) < next(distances) else None


def converted(plan: Plan, unit: Mass) -> Plan:
    factor = (plan.units.amount or unit).counted_in(unit)

    def times(value: Decimal | None) -> Decimal | None:
        return value and rounded(product(value, factor))

    for figure in OF_PLACES.keys() - PRICES - UNITLESS:
        plan = with_place_figures(plan, figure, dict(enumerate(map(times, of_places(plan, figure)))))
    return replace(
        plan,
        units=replace(plan.units, amount=unit),
        limits={
            cell: Limit(times(each.minimum) or ZERO, times(each.maximum))
            for cell, each in plan.limits.items()
        },
        actual={cell: times(amount) or ZERO for cell, amount in plan.actual.items()},
    )


def _of_plan(
    title: str, read: Plan, plan: Plan, spellings: Mapping[tuple[Side, str], str]
) -> Iterator[Difference]:
    if units := conversion(read, plan):
        read = converted(read, units[1])
        yield Difference(title, CONVERTED, was=_MASSES[units[0]], now=_MASSES[units[1]])
    for setting in SETTINGS:
        if setting.of(read) != setting.of(plan):
            yield Difference(title, setting.kind, was=setting.shown(read), now=setting.shown(plan))
    lines, names = same_places(plan, read, spellings), [side.names(plan) for side in Side]

    def of_place(kind: Text, side: Side, name: str, was: Content = None, now: Content = None) -> Difference:
        return Difference(title, kind, "" if side else name, name if side else "", was, now)

    for side in Side:
        theirs, kept = side.names(read), set(lines[side])
        yield from (of_place(REMOVED, side, name) for at, name in enumerate(theirs) if at not in kept)
        for at, (name, line) in enumerate(zip(side.names(plan), lines[side], strict=True)):
            if line is None:
                yield of_place(ADDED, side, name, now=Decimal(at + 1))
            elif theirs[line] == spellings.get((side, name)) and at not in _transit_lines(plan, side):
                names[side][at] = theirs[line]
            elif theirs[line] != name:
                yield of_place(RENAMED, side, theirs[line], now=name)
    before = aligned(read, lines, names)
    for figure, (side, _) in OF_PLACES.items():
        old = of_places(before, figure)
        if figure is Figure.TRANSIT:
            old = [Decimal(line in read.transit) for line in lines[side]]
        for name, was_value, value in zip(names[side], old, of_places(plan, figure), strict=True):
            if was_value != value:
                yield of_place(LABELS[figure], side, name, was_value, value)

    def of_cell(kind: Text, cell: Cell, was: Content, now: Content) -> Difference:
        return Difference(title, kind, names[0][cell[0]], names[1][cell[1]], was, now)

    # Solver's last answer is now the allocation that was written.
    is_solvers = plan.actual_from_solver or (read.actual_from_solver and not plan.actual)
    before = replace(before, actual={}) if read.actual_from_solver else before
    for figure in OF_ROUTES:
        for cell in [] if figure is Figure.ACTUAL and is_solvers else changed_routes(before, plan, figure):
            yield of_cell(LABELS[figure], cell, of_route(before, figure, cell), of_route(plan, figure, cell))
    for cell in sorted(plan.estimated | before.estimates.keys()):
        now = plan.tariffs[cell] if cell in plan.estimated else None
        if (fitted := before.estimates.get(cell)) != now and (now or fitted == plan.tariffs[cell]):
            yield of_cell(ESTIMATE, cell, fitted, now)
    if before.preferred != plan.preferred:
        turns = {cell: Decimal(turn) for turn, cell in enumerate(plan.preferred, start=1)}
        yield from (
            of_cell(PREFERRED, cell, None, turns.get(cell))
            for cell in {**dict.fromkeys(before.preferred), **turns}
        )
    yield from _of_points(title, read, plan)


def _transit_lines(plan: Plan, side: Side) -> Sequence[int]:
    return list(plan.transit.values() if side else plan.transit)


def _of_points(title: str, read: Plan, plan: Plan) -> Iterator[Difference]:
    """The key stands where a destination would, and the message as what the workbook has."""
    theirs, ours = ({point.key: point for point in each.points} for each in (read, plan))
    for key, point in {**theirs, **ours}.items():
        was, now = (each[key].decision or OPEN if key in each else None for each in (theirs, ours))
        if (was is None, was == OPEN) != (now is None, now == OPEN):
            yield Difference(title, POINT, "", key, point.message, now)


def _changed_tariffs(before: Tariffs, after: Tariffs) -> list[Cell]:
    places = max(before.places, after.places)
    kind = integer_type(max(before.largest, after.largest) * 10**places)
    old, new = (each.counts.astype(kind) * 10 ** (places - each.places) for each in (before, after))
    return [
        (row, column)
        for row, column in np.argwhere((old != new) | (before.missing != after.missing)).tolist()
    ]
