"""Puts one month's figures, by name, onto one plan."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from math import inf
from statistics import median

from core import edits
from core.exact import ONE, ZERO, product, rounded, total
from core.job import Job
from core.monthly.changes import Absent, Answers, Change, Line, Mark, Stranger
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
    with_route_figures,
)
from core.monthly.roster import Roster
from core.plan import Plan
from core.tariffs import Cell
from core.text import Text
from core.units import is_rupiah
from core.workbook.reading import Figure, Figures

_FAR_AMOUNT, _FAR_PRICE, _ALWAYS_FAR, _ANOTHER_UNIT = 2, 1.5, 9, 20
"""A figure is that many times last month's, or the other way round."""
_ENOUGH_TO_JUDGE = 8


def put_on(
    base: Plan, start: Plan, figures: Figures, answers: Answers, *, is_partial: bool, job: Job
) -> Change:
    """`start` is the base itself, or what a new month inherits from it.

    Partial figures, such as a paste, say nothing of the places that they leave out.
    """
    return _Month(base, start, figures, answers, is_partial, job).change()


class _Month:
    def __init__(
        self, base: Plan, start: Plan, figures: Figures, answers: Answers, is_partial: bool, job: Job
    ) -> None:
        self._base, self._start, self._figures, self._answers = base, start, figures, answers
        self._is_new, self._is_partial, self._job = start is not base, is_partial, job
        self._rosters = [Roster(side, start, answers, job) for side in Side]
        self._doubts: list[Text] = []
        self._absent: dict[tuple[Side, int], Absent] = {}

    def change(self) -> Change:
        by_place = {figure: self._by_line(figure, values) for figure, values in self._lists().items()}
        by_route = {
            figure: self._by_cell(figure, self._figures.by_route[figure])
            for figure in OF_ROUTES
            if self._figures.by_route.get(figure)
        }
        before = edits.with_added(self._start, *(roster.names[roster.known :] for roster in self._rosters))
        plan = self._with_routes(self._with_places(before, by_place), by_route)
        lines = [
            *self._unsure_lines(before, plan),
            *self._place_lines(before, plan, by_place),
            *self._route_lines(before, plan, by_route),
        ]
        self._doubt_units(plan, by_place, by_route)
        kept = [
            [line for line in range(plan.shape[side]) if self._absent.get((side, line)) is not Absent.REMOVE]
            for side in Side
        ]
        if Absent.REMOVE in self._absent.values():
            plan = edits.rearranged(plan, kept[0], kept[1], "en")
        points = {point.key: point for point in (*plan.points, *self._figures.points)}
        supplied = by_place.keys() | self._answers.stand_in
        return Change(
            self._base,
            replace(plan, points=tuple(points.values())),
            self._figures,
            self._is_new,
            frozenset((*by_place, *by_route)),
            tuple(sorted(lines, key=lambda line: line.mark)),
            tuple(side.amount for side in Side if self._is_new and side.amount not in supplied),
            tuple(self._doubts),
            {(r.side, r.names[line]): name for r in self._rosters for line, name in r.spellings.items()},
            sum(line < roster.known for roster in self._rosters for line in roster.spellings),
        )

    def _lists(self) -> dict[Figure, Mapping[str, Decimal]]:
        """A list with no heading is the stock if it names the warehouses, and else the demand."""
        lists = {figure: values for figure in OF_PLACES if (values := self._figures.by_place.get(figure))}
        for values in self._figures.unlabelled:
            shares = {roster.side: roster.share_known(list(values)) for roster in self._rosters}
            free = [side for side in Side if side.amount not in lists and shares[side] >= 0.5]
            first = next(iter(values), "")
            if free:
                figure = max(free, key=shares.__getitem__).amount
                lists[figure] = values
                doubt = Text(
                    "The list that starts with “{first}” has no heading, and was taken as: {kind}.",
                    "Daftar yang diawali “{first}” tidak berjudul, jadi dianggap: {kind}.",
                    first=first,
                    kind=LABELS[figure],
                )
            else:
                doubt = Text(
                    "The list that starts with “{first}” has no heading, and was not used.",
                    "Daftar yang diawali “{first}” tidak berjudul, jadi tidak dipakai.",
                    first=first,
                )
            self._doubts.append(doubt)
        return lists

    def _by_line(self, figure: Figure, values: Mapping[str, Decimal]) -> dict[int, Decimal | None]:
        factor, lines = self._factor(figure), self._rosters[OF_PLACES[figure][0]].lines_of(values)
        return {lines[name]: _times(value, factor) for name, value in values.items() if name in lines}

    def _by_cell(
        self, figure: Figure, values: Mapping[tuple[str, str], Decimal | None]
    ) -> dict[Cell, Decimal | None]:
        ends = [list(dict.fromkeys(route[end] for route in values)) for end in (0, 1)]
        fits = [
            sum(roster.share_known(ends[roster.side ^ turn]) for roster in self._rosters) for turn in (0, 1)
        ]
        first, second = (1, 0) if fits[1] > fits[0] else (0, 1)
        rows, columns = self._rosters[0].lines_of(ends[first]), self._rosters[1].lines_of(ends[second])
        factor, cells = self._factor(figure), {}
        for route, value in values.items():
            self._job.check()
            if route[first] in rows and route[second] in columns:
                cells[rows[route[first]], columns[route[second]]] = _times(value, factor)
        return cells

    def _factor(self, figure: Figure) -> Decimal:
        """From the new figures' unit to the plan's."""
        own, new = self._start.units, self._figures.units
        if figure in PRICES:
            per = own.tariff_per or own.amount
            return per.counted_in(new.tariff_per) if per and new.tariff_per else ONE
        unit = new.amount or self._answers.unit
        return unit.counted_in(own.amount) if unit and own.amount and figure not in UNITLESS else ONE

    def _with_places(self, plan: Plan, by_place: Mapping[Figure, Mapping[int, Decimal | None]]) -> Plan:
        for roster in self._rosters:
            side, given = roster.side, by_place.get(roster.side.amount)
            if given is None:
                continue
            is_whole = self._is_new or (not self._is_partial and 2 * len(given) >= roster.known)
            if is_whole or 2 * len(given) >= roster.known:
                for line, amount in enumerate(of_places(plan, side.amount)):
                    if amount and line not in given:
                        usual = Absent.ZERO if is_whole else Absent.KEEP
                        self._absent[side, line] = self._answers.absent.get((side, roster.names[line]), usual)
            gone = {
                line: ZERO
                for (of, line), how in self._absent.items()
                if of is side and how is not Absent.KEEP
            }
            plan = with_place_figures(plan, side.amount, gone)
            if side is Side.WAREHOUSE:
                plan = with_place_figures(plan, Figure.RESERVE, gone)
        for figure, values in by_place.items():
            if figure is not Figure.TRANSIT:
                plan = with_place_figures(plan, figure, values)
        for row, is_transit in by_place.get(Figure.TRANSIT, {}).items():
            if bool(is_transit) != plan.warehouses[row].transit:
                plan = edits.with_transit(plan, plan.warehouses[row].name, bool(is_transit))
        return plan

    def _with_routes(self, plan: Plan, by_route: Mapping[Figure, Mapping[Cell, Decimal | None]]) -> Plan:
        if Figure.ACTUAL in by_route and (plan.actual_from_solver or not self._is_partial):
            plan = replace(plan, actual={}, actual_from_solver=False)
        if tariffs := by_route.get(Figure.TARIFF):
            plan = replace(plan, estimates={c: n for c, n in plan.estimates.items() if c not in tariffs})
        for figure, values in by_route.items():
            plan = with_route_figures(plan, figure, values)
        return plan

    def _unsure_lines(self, before: Plan, plan: Plan) -> Iterator[Line]:
        for roster in self._rosters:
            side, figure = roster.side, roster.side.amount
            old, new = of_places(before, figure), of_places(plan, figure)
            for name, (line, was_guessed) in roster.asked.items():
                mark = Mark.DOUBTFUL if was_guessed else Mark.NEW
                if line is None:
                    yield Line(mark, figure, "", name, None, None, side, Stranger.LEAVE_OUT)
                elif line < roster.known:
                    yield Line(
                        mark, figure, roster.names[line], name, old[line], new[line], side, roster.names[line]
                    )
                else:
                    choice = Stranger.ADD if roster.names[line] == name else roster.names[line]
                    yield Line(mark, figure, roster.names[line], name, None, new[line], side, choice)
            for (of, line), how in self._absent.items():
                if of is side:
                    after = None if how is Absent.REMOVE else new[line]
                    yield Line(Mark.GONE, figure, roster.names[line], "", old[line], after, side, how)

    def _place_lines(
        self, before: Plan, plan: Plan, by_place: Mapping[Figure, Mapping[int, Decimal | None]]
    ) -> Iterator[Line]:
        for figure, values in by_place.items():
            roster = self._rosters[OF_PLACES[figure][0]]
            old, new, is_amount = (
                of_places(before, figure),
                of_places(plan, figure),
                figure is roster.side.amount,
            )
            lines = (
                Line(
                    Mark.PLAIN, figure, roster.names[at], roster.spellings[at], old[at], new[at], roster.side
                )
                for at in sorted(values)
                if ((roster.spellings[at] not in roster.asked) if is_amount else (old[at] != new[at]))
            )
            yield from self._marked(figure, list(lines))

    def _route_lines(
        self, before: Plan, plan: Plan, by_route: Mapping[Figure, Mapping[Cell, Decimal | None]]
    ) -> Iterator[Line]:
        for figure, values in by_route.items():
            lines = []
            for cell in sorted(values):
                self._job.check()
                if (old := of_route(before, figure, cell)) != (new := of_route(plan, figure, cell)):
                    lines.append(Line(Mark.PLAIN, figure, plan.route_name(cell), "", old, new))
            yield from self._marked(figure, lines)

    def _marked(self, figure: Figure, lines: list[Line]) -> list[Line]:
        """The farthest first. Where most figures swing widely, it takes more to stand out."""
        if (
            figure not in (*PRICES, Figure.STOCK, Figure.DEMAND)
            or self._start.commodity != self._base.commodity
        ):
            return lines
        swings = [_swing(line.before, line.after) for line in lines]
        usual = median(swings) ** 3 if len(swings) >= _ENOUGH_TO_JUDGE else 1
        limit = min(_ALWAYS_FAR, max(usual, _FAR_PRICE if figure in PRICES else _FAR_AMOUNT))
        far = sorted((at for at, swing in enumerate(swings) if swing > limit), key=lambda at: -swings[at])
        near = (line for line, swing in zip(lines, swings, strict=True) if swing <= limit)
        return [*(lines[at]._replace(mark=Mark.FAR) for at in far), *near]

    def _doubt_units(
        self,
        plan: Plan,
        by_place: Mapping[Figure, Mapping[int, Decimal | None]],
        by_route: Mapping[Figure, Mapping[Cell, Decimal | None]],
    ) -> None:
        own, new = self._start.units, self._figures.units
        pairs: dict[Figure, list[tuple[Decimal | None, Decimal | None]]] = {}
        for side in Side if not (own.amount and (new.amount or self._answers.unit)) else ():
            old = of_places(self._start, side.amount)
            pairs[side.amount] = [
                (old[at], n) for at, n in by_place.get(side.amount, {}).items() if at < len(old)
            ]
        tariffs = by_route.get(Figure.TARIFF, {})
        if not (own.tariff_per and new.tariff_per):
            rows, columns = self._start.shape
            known = (cell for cell in tariffs if cell[0] < rows and cell[1] < columns)
            pairs[Figure.TARIFF] = [(self._start.tariffs[cell], plan.tariffs[cell]) for cell in known]
        for figure, both in pairs.items():
            before, after = (total(pair[end] or ZERO for pair in both if all(pair)) for end in (0, 1))
            if _swing(before, after) > _ANOTHER_UNIT:
                self._doubts.append(
                    Text(
                        "{kind}: the total is {after} against {before}. Is it in another unit?",
                        "{kind}: jumlahnya {after}, sebelumnya {before}. Apakah satuannya berbeda?",
                        kind=LABELS[figure],
                        before=before,
                        after=after,
                    )
                )
        currencies = {"Rp" if is_rupiah(each.currency) else each.currency for each in (own, new)} - {""}
        if tariffs and len(currencies) > 1:
            self._doubts.append(
                Text(
                    "The new tariffs are in {new} and the plan's in {own}. They were not converted.",
                    "Tarif baru dalam {new}, sedangkan tarif rencana dalam {own}. Nilainya tidak dikonversi.",
                    new=new.currency,
                    own=own.currency,
                )
            )


def _times(value: Decimal | None, factor: Decimal) -> Decimal | None:
    return value if value is None or factor == 1 else rounded(product(value, factor))


def _swing(before: Decimal | None, after: Decimal | None) -> float:
    """How many times the one is the other. A figure that vanishes swings most, and a first one least."""
    if not before or not after:
        return inf if before else 1
    return float(max(abs(before / after), abs(after / before)))
