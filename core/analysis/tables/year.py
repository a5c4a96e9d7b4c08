"""The year view: stock against capacity, who goes short when, planning together, and more room."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from core.analysis.labels import shipped_label, total_label, with_unit
from core.analysis.recap import Recap
from core.analysis.savings import more_or_less, verdict
from core.analysis.stock import is_full
from core.analysis.tables.base import (
    CLOSING,
    DESTINATION,
    PLACE,
    SHORTFALL,
    TOTAL,
    WAREHOUSE,
    Column,
    Entry,
    Part,
    Row,
    Shown,
    Table,
    amount_column,
    compared,
    money,
    money_column,
    name_column,
    side_by_side,
    summed,
    with_total,
)
from core.analysis.tables.shipments import (
    ARRIVED,
    CAPACITY,
    FULL_MARK,
    FULL_NOTE,
    OPENING,
    PASSED_ON,
    STOCK,
    TO_DEMAND,
)
from core.analysis.trials import Year, gain, in_unit, totals
from core.analysis.year import Bottleneck, bottlenecks, room_step, room_value, together_gain
from core.exact import ZERO, difference, product, total
from core.job import UNWATCHED, Job
from core.months import month_of
from core.plan import Plan, name_key
from core.solution import Solution
from core.text import Text, listing
from core.units import Units

STOCK_BY_MONTH = Text("Stock by month", "Stok per bulan")
SHORT_BY_MONTH = Text("Who goes short when", "Kekurangan per bulan")
MOVEMENT = Text("Stock in and out", "Mutasi stok")
TOGETHER = Text("Planning together", "Perencanaan bersama")
ROOM = Text("More room", "Tambahan kapasitas")

_ROUTES_FOR_PRICING = 400_000
"""Each place is priced by solving the whole year again, so a large year has fewer priced."""
_FEWEST_PRICED, _MOST_PRICED = 3, 60


class Level(NamedTuple):
    """One place in one month."""

    amount: Decimal
    limit: Decimal | None
    """A warehouse's capacity, or a destination's demand."""
    is_full: bool = False


class Series(NamedTuple):
    name: str
    levels: list[Level | None]
    """None in a month that lacks the place, or has no plan."""


def month_headings(year: Year) -> list[Text]:
    """Shortened, where that still tells them apart."""
    months = [month_of(solution.plan.name) for solution in year]
    known = [month for month in months if month]
    if len(set(known)) < len(year):
        return [Text.of(solution.plan.name) for solution in year]
    is_dated = len({month.number for month in known}) < len(known)
    return [
        Text(
            *(
                f"{m.name(tongue)[:3]} {m.year or ''}" if is_dated else m.name(tongue)[:3]
                for tongue in ("en", "id")
            )
        )
        for m in known
    ]


def stock_series(year: Year, units: Units) -> list[Series]:
    found: dict[str, Series] = {}
    for month, solution, scale in _planned(year, units):
        for row, warehouse in enumerate(solution.plan.warehouses):
            limit = None if warehouse.storage_limit is None else product(warehouse.storage_limit, scale)
            series = found.setdefault(name_key(warehouse.name), Series(warehouse.name, [None] * len(year)))
            series.levels[month] = Level(product(solution.unused[row], scale), limit, is_full(solution, row))
    return list(found.values())


def shortfall_series(year: Year, units: Units) -> list[Series]:
    """Only the destinations that go short, the hardest hit first."""
    found: dict[str, Series] = {}
    for month, solution, scale in _planned(year, units):
        for destination, unmet in zip(solution.plan.destinations, solution.unmet, strict=True):
            if unmet:
                series = found.setdefault(
                    name_key(destination.name), Series(destination.name, [None] * len(year))
                )
                series.levels[month] = Level(product(unmet, scale), product(destination.demand, scale))
    return sorted(found.values(), key=lambda series: -total(level.amount for level in series.levels if level))


def stock_by_month_table(year: Year) -> Table:
    plan, lines = year[0].plan, stock_series(year, year[0].plan.units)
    parts: list[Part] = [(name_column(WAREHOUSE), [*(line.name for line in lines), TOTAL])]
    if any(capacities := [capacity_of(line) for line in lines]):
        parts.append((Column(CAPACITY), [*capacities, None]))
    notes = [FULL_NOTE] if any(level and level.is_full for line in lines for level in line.levels) else []
    title = with_unit(Text("Closing stock by month", "Stok akhir per bulan"), plan.units.amount_label)
    return with_total(title, notes, [*parts, *_month_columns(year, lines)])


def capacity_of(series: Series) -> Entry:
    limits = {level.limit for level in series.levels if level}
    return limits.pop() if len(limits) == 1 else Text("varies", "berubah")


def shortfalls_table(year: Year) -> Table:
    title = with_unit(SHORT_BY_MONTH, year[0].plan.units.amount_label)
    if not (lines := shortfall_series(year, year[0].plan.units)):
        return Table(SHORT_BY_MONTH, [NOBODY_SHORT])
    names: Part = name_column(DESTINATION), [*(line.name for line in lines), TOTAL]
    in_all = summed(total(level.amount for level in line.levels if level) for line in lines)
    months = [part for part in _month_columns(year, lines) if part[1][-1]]
    return with_total(title, (), [names, *months, (Column(TOTAL), in_all)])


NOBODY_SHORT = Text("No planned month has a shortfall.", "Tidak ada kekurangan pada bulan yang direncanakan.")


def movement_table(recap: Recap, plan: Plan) -> Table:
    """Each warehouse over all the months. Every row adds up."""
    lines, year = (*recap.warehouses, recap.year), recap.year
    columns = (
        ("opening", OPENING, year.opening),
        ("added", STOCK, True),
        ("arrived", ARRIVED, year.passed_on),
        ("passed_on", PASSED_ON, year.passed_on),
        ("shipped", TO_DEMAND if year.passed_on else shipped_label(plan), True),
        ("lapsed", Text("Not carried over", "Tidak dibawa"), any(line.lapsed for line in lines)),
        ("left", CLOSING, True),
    )
    parts: list[Part] = [(name_column(WAREHOUSE), [*(line.name for line in lines[:-1]), TOTAL])]
    for field, heading, is_used in columns:
        if is_used:
            parts.append((amount_column(plan, heading), [getattr(line, field) for line in lines]))
    return with_total(MOVEMENT, (), parts)


def together_table(year: Year, job: Job = UNWATCHED) -> Table:
    plan, found = year[0].plan, together_gain(year, job)
    apart, joint = totals(found.in_turn), totals(found.together)
    if joint is None:
        conflict = Text(
            "Planned together, the months' rules conflict.",
            "Jika direncanakan bersama, aturan bulan-bulan ini bertentangan.",
        )
        return Table(TOGETHER, [conflict])
    if apart is None or found.same_deliveries is None:
        only = Text(
            "Month by month there is no plan for {names}. Planned together, every month has one.",
            "Bulan demi bulan, tidak ada rencana untuk {names}. Jika direncanakan bersama, semua bulan "
            "memilikinya.",
            names=listing([s.plan.name for s in found.in_turn if s.total_cost is None], most=12),
        )
        return Table(TOGETHER, [only])
    notes = [
        Text(
            "This compares planning together with planning month by month, with stock carried over. If both "
            "deliver the same amounts, planning together {verdict}.",
            "Di sini perencanaan bersama dibandingkan dengan perencanaan bulan demi bulan (sisa stok "
            "dibawa). Jika jumlah yang diterima tujuan disamakan, perencanaan bersama {verdict}.",
            verdict=verdict(plan, gain(plan, apart.cost, found.same_deliveries), apart.cost, is_saving=True),
        )
    ]
    more = difference(joint.shipped, apart.shipped)
    if more and found.same_deliveries == joint.cost:
        notes.append(Text("It delivers {n} in all.", "Seluruhnya terkirim {n}.", n=more_or_less(plan, more)))
    elif more:
        notes.append(
            Text(
                "Planned together, the destinations in fact receive {change}, which is why the totals "
                "differ by another amount.",
                "Dengan perencanaan bersama, tujuan sebenarnya menerima {change}; karena itu selisih "
                "totalnya berbeda.",
                change=more_or_less(plan, more),
            )
        )
    else:
        notes.append(Text("It delivers as much in all.", "Jumlah seluruhnya yang terkirim sama."))
    unmet = (total(product(s.total_unmet, in_unit(s.plan, plan.units)) for s in each) for each in found[:2])
    cost = money(plan.units, apart.cost)
    same = Text("Total if both deliver the same", "Total jika jumlahnya disamakan")
    rows = [
        compared(money_column(plan, same).heading, cost, money(plan.units, found.same_deliveries)),
        compared(money_column(plan, total_label(plan)).heading, cost, money(plan.units, joint.cost)),
        compared(amount_column(plan, shipped_label(plan)).heading, apart.shipped, joint.shipped),
        compared(amount_column(plan, SHORTFALL).heading, *unmet),
    ]
    sides = Text("Month by month", "Bulan demi bulan"), Text("Together", "Bersama")
    return side_by_side(TOGETHER, notes, sides, rows[1:] if found.same_deliveries == joint.cost else rows)


def room_table(year: Year, job: Job = UNWATCHED) -> Table:
    plan, places = year[0].plan, bottlenecks(year)
    if totals(year) is None:
        return Table(
            ROOM, [Text("This needs a plan for every month.", "Ini memerlukan rencana untuk setiap bulan.")]
        )
    if not places:
        spare = Text(
            "No place is at its limit, so more room is worth nothing.",
            "Tidak ada tempat yang mencapai batasnya, jadi tambahan kapasitas tidak berpengaruh.",
        )
        return Table(ROOM, [spare])
    routes = sum(int((~solution.plan.tariffs.missing).sum()) for solution in year)
    priced = places[: min(max(_FEWEST_PRICED, _ROUTES_FOR_PRICING // max(routes, 1)), _MOST_PRICED)]
    changes = {}
    for number, place in enumerate(priced):
        job.report(Text("Pricing more room", "Menghitung tambahan kapasitas"), number / len(priced))
        changes[place] = room_value(year, place, job)

    def worth(place: Bottleneck) -> tuple[bool, Decimal, Decimal]:
        change = changes.get(place)
        return (True, change.shipped, gain(plan, ZERO, change.cost)) if change else (False, ZERO, ZERO)

    short = dict(zip((solution.plan.name for solution in year), month_headings(year), strict=True))
    rows: list[Row] = []
    for place in sorted(places, key=worth, reverse=True):
        limit = Text("Intake", "Kapasitas masuk") if place.is_intake else Text("Storage", "Kapasitas simpan")
        unknown = (
            Text("no plan", "tanpa rencana") if place in changes else Text("not worked out", "tidak dihitung")
        )
        change = changes.get(place)
        figures = (money(plan.units, change.cost), change.shipped) if change else (unknown, None)
        rows.append((place.name, limit, listing([short[name] for name in place.months], most=12), *figures))
    note = Text(
        "What changes over all the months with {step} more room at one place, found by solving again; the "
        "most useful first. The total can rise where more is then delivered.",
        "Perubahan atas semua bulan jika kapasitas satu tempat ditambah {step}, dari perhitungan ulang; "
        "yang paling berguna di atas. Total dapat naik jika yang terkirim menjadi lebih banyak.",
        step=plan.units.quantity(room_step(plan)),
    )
    columns = (
        name_column(PLACE),
        name_column(Text("Limit", "Batas")),
        name_column(Text("Full in", "Penuh pada")),
        money_column(plan, Text("Change in total", "Selisih total"), signed=True),
        amount_column(plan, Text("Change in deliveries", "Selisih terkirim"), signed=True),
    )
    return Table(ROOM, [note], columns, rows)


def _planned(year: Year, units: Units) -> Iterator[tuple[int, Solution, Decimal]]:
    for month, solution in enumerate(year):
        if solution.total_cost is not None:
            yield month, solution, in_unit(solution.plan, units)


def _month_columns(year: Year, lines: Sequence[Series]) -> list[Part]:
    def entry(level: Level | None) -> Decimal | None:
        if level and level.is_full:
            return Shown.of(level.amount, level.amount, mark=FULL_MARK)
        return level.amount if level else None

    parts: list[Part] = []
    for month, heading in enumerate(month_headings(year)):
        entries = [entry(line.levels[month]) for line in lines]
        in_all = None if year[month].total_cost is None else total(amount or ZERO for amount in entries)
        parts.append((Column(heading), [*entries, in_all]))
    return parts
