"""Conflicts that show without solving: in one route, one place, a circle, or the months' units."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

from core.exact import ZERO, scaled, unscaled
from core.solution import Conflict
from core.solver.conflict import easing
from core.solver.conflict.circles import paying_circle
from core.solver.conflict.clash import Clash, Easings, amount, in_lots
from core.solver.conflict.easing import Rule
from core.solver.network import Month
from core.solver.proof import Cut, verify_circle, verify_cut, verify_own_rules
from core.text import Text, join, listing


def plain_clashes(months: Sequence[Month]) -> list[Clash]:
    """Those of the first month that has any."""
    for number in range(len(months)):
        search = _Search(months[: number + 1])
        clashes = [*search.unlike()] or [*search.routes(), *search.stores(), *search.circle()]
        if clashes := clashes or [*search.warehouses(), *search.destinations()]:
            return clashes
    return []


class _Search:
    """Of the last of the months."""

    def __init__(self, months: Sequence[Month]) -> None:
        self._months, self._month, self._number = months, months[-1], len(months) - 1
        self._plans = [month.plan for month in months]
        self._plan = self._plans[-1]
        self._amount = partial(amount, self._plan)

    def unlike(self) -> Iterator[Clash]:
        first, plan = self._plans[0], self._plan
        units = [(each.units.amount, each.units.factor, each.lot, each.maximize) for each in (first, plan)]
        if units[0] != units[1]:
            message = Text(
                "Months planned together need the same units, lot size and aim, but {name} differs from "
                "{first}. Make them alike, or carry the stock over month by month.",
                "Bulan yang direncanakan bersama harus sama satuan, ukuran kemasan, dan sasarannya, tetapi "
                "{name} berbeda dari {first}. Samakan, atau bawa sisa stok bulan demi bulan.",
                name=plan.name,
                first=first.name,
            )
            yield Clash(self._number, Conflict(message, ZERO), {})

    def routes(self) -> Iterator[Clash]:
        plan, bounds = self._plan, self._month.bounds
        for cell, least in sorted(bounds.minimums.items()):
            closed, limit = plan.is_closed(cell), plan.limit(cell)
            most = 0 if closed else bounds.maximums.get(cell, least)
            if least <= most:
                continue
            values = {"route": Text.of(plan.route_name(cell)), "minimum": plan.units.quantity(limit.minimum)}
            easings = {Rule.MINIMUM: partial(easing.lower_minimums, [cell], least - most)}
            if closed:
                message = Text(
                    "{route} must carry at least {minimum}, but it is closed. Give it a tariff or drop its "
                    "minimum.",
                    "{route} harus memuat sedikitnya {minimum}, tetapi rutenya ditutup. "
                    "Beri tarif atau hapus minimumnya.",
                    **values,
                )
            else:
                easings[Rule.MAXIMUM] = partial(easing.raise_maximum, cell, least - most)
                values |= {
                    "lot": self._amount(least - most),
                    "maximum": plan.units.quantity(limit.maximum or ZERO),
                }
                message = Text(
                    "{route} must carry from {minimum} to {maximum}, and no whole number of lots of {lot} "
                    "lies between.",
                    "{route} harus memuat {minimum} sampai {maximum}, dan tidak ada kelipatan kemasan {lot} "
                    "di antaranya.",
                    **values,
                )
                if limit.locked:
                    message = Text(
                        "{route} is locked at {minimum}, which is not a whole number of lots of {lot}.",
                        "{route} dikunci pada {minimum}, yang bukan kelipatan kemasan {lot}.",
                        **values,
                    )
            yield self._own(Conflict(message, unscaled(least - most), routes=(cell,)), easings)

    def stores(self) -> Iterator[Clash]:
        for row in [row for row, room in self._month.room.items() if room < 0]:
            warehouse, floor = self._plan.warehouses[row], self._month.floor[row]
            over = floor - scaled(warehouse.storage_limit or ZERO)
            easings = {Rule.STORAGE: partial(easing.raise_storage, {row: floor})}
            kept = Text("what does not make a whole lot", "sisa yang tidak genap satu kemasan")
            if warehouse.reserve:
                easings[Rule.RESERVE] = partial(easing.lower_reserves, [row], over)
                kept = join([Text("its reserve", "stok minimum"), in_lots(self._plan)], "")
            message = Text(
                "{name} must keep {floor} as {kept}, but its storage limit is {limit}: {over} too much.",
                "{name} harus menyimpan {floor} sebagai {kept}, tetapi kapasitas simpannya {limit}: lebih "
                "{over}.",
                name=warehouse.name,
                floor=self._amount(floor),
                kept=kept,
                limit=self._amount(floor - over),
                over=self._amount(over),
            )
            yield self._own(Conflict(message, unscaled(over), rows=(row,)), easings)

    def circle(self) -> Iterator[Clash]:
        if cells := paying_circle(self._month):
            verify_circle(self._plan, cells)
            names = [self._plan.warehouses[row].name for row, _ in (*cells, cells[0])]
            message = Text(
                "The circle {circle} pays for every round, without limit. Correct a tariff, or give one of "
                "its routes a maximum.",
                "Putaran {circle} selalu menguntungkan setiap kali dilalui, tanpa batas. Perbaiki tarifnya, "
                "atau beri maksimum pada salah satu rutenya.",
                circle=join(names, " → "),
            )
            yield Clash(self._number, Conflict(message, ZERO, routes=cells), {})

    def warehouses(self) -> Iterator[Clash]:
        month = self._month
        for row, owed in enumerate(month.requests.promised_from):
            lacking = owed - month.margins.available[row]
            if lacking > 0 and (inflow := self._most_inflow(row)) is not None and lacking > inflow:
                yield self._overdrawn(row, lacking - inflow, inflow > 0)

    def _overdrawn(self, row: int, missing: int, receives: bool) -> Clash:
        month, plan = self._month, self._plan
        cells = tuple(sorted(cell for cell in month.bounds.minimums if cell[0] == row))
        service = month.margins.required[plan.transit[row]] if row in plan.transit else 0
        duties = (
            (month.reserve(row), "its reserve of {a}", "stok minimum {a}"),
            (month.requests.promised_from[row], "route minimums of {a}", "minimum rute {a}"),
            (service, "its minimum service of {a}", "layanan minimum {a}"),
        )
        message = Text(
            "{name} {has} {stock}{lots}, too little for {duties}: {missing} missing. Add stock or lower "
            "the rule.",
            "{name} {has} {stock}{lots}, tidak cukup untuk {duties}: kurang {missing}. "
            "Tambah persediaan atau turunkan aturannya.",
            name=plan.warehouses[row].name,
            has=Text("can get at most", "paling banyak mendapat") if receives else Text("holds", "memiliki"),
            stock=self._amount(sum(duty[0] for duty in duties) - service - missing),
            lots=in_lots(plan),
            duties=listing([Text(en, id_, a=self._amount(size)) for size, en, id_ in duties if size]),
            missing=self._amount(missing + service),
        )
        easings = {
            Rule.RESERVE: partial(easing.lower_reserves, [row], missing + service),
            Rule.MINIMUM: partial(easing.lower_minimums, cells, missing + service),
        }
        return self._cut(Conflict(message, unscaled(missing + service), rows=(row,), routes=cells), easings)

    def destinations(self) -> Iterator[Clash]:
        month, plan, owed = self._month, self._plan, Counter[int]()
        for (_, column), least in month.bounds.minimums.items():
            owed[column] += least
        transit = set(plan.transit.values())
        for column in sorted({*owed, *month.intake}):
            most = month.intake.get(column, owed[column]) if column in transit else month.most[column]
            if owed[column] > most:
                yield self._oversent(column, owed[column], most)
            elif column not in transit and month.margins.required[column] > most:
                yield self._shut_out(column, month.margins.required[column], most)

    def _oversent(self, column: int, owed: int, most: int) -> Clash:
        cells = tuple(sorted(cell for cell in self._month.bounds.minimums if cell[1] == column))
        easings = {Rule.MINIMUM: partial(easing.lower_minimums, cells, owed - most)}
        why = Text("needs", "meminta")
        if self._month.intake.get(column) == most:
            easings[Rule.INTAKE] = partial(easing.raise_intake, column, owed - most)
            why = Text("can take in", "dapat menerima")
        message = Text(
            "Route minimums send {owed}{lots} to {name}, which {why} only {most}: {over} too much.",
            "Minimum rute mengirim {owed}{lots} ke {name}, yang hanya {why} {most}: lebih {over}.",
            name=self._plan.destinations[column].name,
            owed=self._amount(owed),
            lots=in_lots(self._plan),
            why=why,
            most=self._amount(most),
            over=self._amount(owed - most),
        )
        return self._cut(Conflict(message, unscaled(owed - most), columns=(column,), routes=cells), easings)

    def _shut_out(self, column: int, required: int, most: int) -> Clash:
        message = Text(
            "The intake limit at {name} lets in only {most}{lots}, but its minimum service needs {required}: "
            "{missing} missing.",
            "Kapasitas masuk {name} hanya {most}{lots}, padahal layanan minimumnya memerlukan {required}: "
            "kurang {missing}.",
            name=self._plan.destinations[column].name,
            most=self._amount(most),
            lots=in_lots(self._plan),
            required=self._amount(required),
            missing=self._amount(required - most),
        )
        easings = {
            Rule.SERVICE: partial(easing.lower_service, [column], required - most),
            Rule.INTAKE: partial(easing.raise_intake, column, required - most),
        }
        return self._own(Conflict(message, unscaled(required - most), columns=(column,)), easings)

    def _most_inflow(self, row: int) -> int | None:
        """By route and from an earlier month; None if nothing limits it."""
        month, limits = self._month, list[int | None]()
        if row in self._plan.transit:
            limits.append(month.intake.get(self._plan.transit[row]))
        if row in month.earlier:
            earlier, same = month.earlier[row]
            limits.append(self._months[earlier].room.get(same))
        return None if None in limits else sum(filter(None, limits))

    def _own(self, conflict: Conflict, easings: Easings) -> Clash:
        verify_own_rules(self._plans, conflict)
        return Clash(self._number, conflict, easings)

    def _cut(self, conflict: Conflict, easings: Easings) -> Clash:
        """A warehouse that is starved, or a destination that is flooded."""
        before = [frozenset[int]()] * self._number
        cut = Cut(
            bool(conflict.rows), [*before, frozenset(conflict.rows)], [*before, frozenset(conflict.columns)]
        )
        verify_cut(self._plans, cut, conflict.missing)
        return Clash(self._number, conflict, easings)
