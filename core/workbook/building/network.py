"""Lays the cells of a route table out as the plan's warehouses by destinations."""

from decimal import Decimal
from functools import partial

import numpy as np

from core.exact import PLACES, ZERO
from core.job import Job
from core.plan import InvalidPlan, Limit, name_key
from core.tariffs import Cell, Integers, Tariffs, row_blocks
from core.text import Text
from core.workbook.building.amounts import require_names
from core.workbook.building.findings import Findings, remarks_on
from core.workbook.building.measures import Measures
from core.workbook.building.roster import UNNAMED, Roster
from core.workbook.building.values import Values
from core.workbook.grid import Indexes, Mask
from core.workbook.layouts.pairing import best_pairing
from core.workbook.layouts.parts import Draft, Names, Routes, Said, names_in
from core.workbook.layouts.vocabulary import ROLE_NAMES, ROUTE_RULES, Role, Side, says_closed
from core.workbook.numbers import NOT_APPLICABLE, shortened
from core.workbook.remarks import Remark

_UNLIMITED = ("m", "big m", "inf", "∞", *NOT_APPLICABLE)


def _drop_spare_places(counts: Integers, missing: Mask, job: Job) -> int:
    """In place, and in steps that can be cancelled. Returns how many decimals remain."""
    spare = PLACES
    for block in row_blocks(*counts.shape):
        job.check()
        counts[block][missing[block]] = 0
        while spare and (counts[block] // 10**spare * 10**spare != counts[block]).any():
            spare -= 1
    for block in row_blocks(*counts.shape):
        job.check()
        counts[block] //= 10**spare
    return PLACES - spare


class Network:
    def __init__(self, draft: Draft, rosters: tuple[Roster, Roster], findings: Findings, job: Job) -> None:
        self._draft, self._rosters, self._findings, self._job = draft, rosters, findings, job
        self._shape = len(rosters[0].names), len(rosters[1].names)
        self.entries: dict[Routes, Indexes] = {}
        """For each part that has been read, the entry of each route of the plan, or -1."""

    def tariffs(self, values: Values, *, is_sparse: bool) -> Tariffs:
        """Nobody expects a route between every two places of a network."""
        routes = self._draft.tariffs
        self._findings.faults += values.faults(allowed=values.marked)
        entries = self.entries[routes] = self._entries(routes, values, self._draft.turned)
        self._job.check()
        absent = entries < 0
        blank = (absent | values.blank[entries]) & (not is_sparse)
        self._job.check()
        counts, missing = values.counts[entries], absent | ~values.numeric[entries]
        self._job.check()
        blank[sorted(self._rosters[0].without_tariffs)] = False
        blank[:, sorted(self._rosters[1].without_tariffs)] = False
        wordings = (
            (
                ~absent & values.marked_with(lambda text: text.strip().lower() in NOT_APPLICABLE)[entries],
                (
                    "{route} is marked N/A, so the route is closed.",
                    "{route} bertanda N/A, jadi rutenya ditutup.",
                ),
            ),
            (
                blank,
                (
                    "{route} has no tariff, so the route is closed.",
                    "{route} tidak punya tarif, jadi rutenya ditutup.",
                ),
            ),
            (
                ~missing & (counts < 0) & (not self._draft.literal),
                ("The tariff of {route} is negative.", "Tarif {route} bernilai negatif."),
            ),
        )
        for flagged, wording in wordings:
            self._findings.notice_each(flagged, partial(self._about, wording, routes, entries))
        self._job.check()
        return Tariffs(counts, _drop_spare_places(counts, missing, self._job), missing)

    def rules(self, measures: Measures) -> tuple[dict[Cell, Limit], dict[Cell, Decimal]]:
        tables = {rule.role: rule for rule in self._draft.rules if isinstance(rule, Routes)}
        read = {role: self._rule(tables[role], measures) for role in ROUTE_RULES if role in tables}
        least, most, actual = (read.get(role, {}) for role in (Role.MINIMUM, Role.MAXIMUM, Role.ACTUAL))
        if Role.CLOSED in tables:
            most |= self._closed_by_status(tables[Role.CLOSED])
        limits = {}
        for cell in sorted(least.keys() | most.keys()):
            self._job.check()
            try:
                limits[cell] = Limit(
                    least[cell][0] if cell in least else ZERO, most[cell][0] if cell in most else None
                )
            except InvalidPlan as error:
                self._findings.fault(error.reason, tables[Role.MINIMUM].cells.place(least[cell][1]))
        return limits, {cell: amount for cell, (amount, _) in actual.items()}

    def locate(self, allocation: Routes) -> None:
        """Nothing that stands in the office's own answer is a fault."""
        (_, rows), (_, columns) = (
            roster.lines_of(allocation.axis(side, turned=self._is_turned(allocation)), None)
            for roster, side in zip(self._rosters, Side, strict=True)
        )
        if allocation.is_grid:
            self.entries[allocation] = self._block_entries(rows, columns, self._is_turned(allocation))
        else:
            known = np.flatnonzero((rows >= 0) & (columns >= 0))
            self.entries[allocation] = np.full(self._shape, -1)
            self.entries[allocation][rows[known], columns[known]] = known

    def _closed_by_status(self, statuses: Routes) -> dict[Cell, tuple[Decimal, int]]:
        words = names_in(statuses.cells)
        closing = np.array([*(says_closed(text, statuses.heading) for text in words.texts), False])[
            words.index
        ]
        closing |= statuses.said is Said.TITLE  # The title says it of the whole list.
        (_, rows), (_, columns) = self._lines(statuses, self._is_turned(statuses))
        closing &= (rows >= 0) & (columns >= 0)
        wording = (
            "{route} is marked as closed, and was closed.",
            "{route} ditandai tutup, jadi rutenya ditutup.",
        )

        def remark(entry: int) -> Remark:
            row, column = rows.item(entry), columns.item(entry)
            message = Text(*wording, route=self._route_name(row, column))
            return Remark(message, statuses.cells.place(entry), row=row, column=column)

        self._findings.notice_each(closing, remark)
        return {(rows.item(at), columns.item(at)): (ZERO, at) for at in np.flatnonzero(closing).tolist()}

    def _lines(self, routes: Routes, turned: bool) -> list[tuple[Names, Indexes]]:
        sides = zip(self._rosters, Side, strict=True)
        return [roster.lines_of(routes.axis(side, turned=turned), routes) for roster, side in sides]

    def _rule(self, rule: Routes, measures: Measures) -> dict[Cell, tuple[Decimal, int]]:
        """The amount on each route that has one, and the entry that gave it."""
        values = measures.read(rule)
        dashes, closing = values.dashes(), np.zeros(len(values.marked), bool)
        if rule.role is Role.MAXIMUM:
            words = np.flatnonzero(values.marked & ~dashes).tolist()
            closing[[entry for entry in words if name_key(rule.cells.text(entry)) not in _UNLIMITED]] = True
        self._findings.faults += values.faults(allowed=values.marked if rule.role is Role.MAXIMUM else dashes)
        if rule.role is Role.MAXIMUM and dashes.any():
            message = Text(
                "A dash under the maximum was taken as no limit.",
                "Tanda “-” pada maksimum dianggap tanpa batas.",
            )
            self._findings.notice(message, rule.cells.place(int(dashes.argmax())), lossy=False)
        keeps_zero = rule.role is Role.MAXIMUM or self._draft.literal
        given = closing | (values.numeric & (values.counts >= (0 if keeps_zero else 1)))
        entries = self.entries[rule] = self._entries(rule, values, self._is_turned(rule))
        found = {}
        for row, column in np.argwhere((entries >= 0) & given[entries]).tolist():
            self._job.check()
            found[row, column] = values[entry := entries.item(row, column)], entry
        return found

    def _is_turned(self, rule: Routes) -> bool:
        tariffs = self._draft.tariffs
        if rule.first is tariffs.first or rule.first[0] is tariffs.first[0]:
            return self._draft.turned
        as_headed = rule.first_side is Side.DESTINATION if rule.first_side else self._draft.turned
        if rule.first_side:
            return as_headed

        def paired(turned: bool) -> int:
            sides = zip(self._rosters, Side, strict=True)
            return sum(
                best_pairing(rule.axis(side, turned=turned), [roster.routed], self._job).paired
                for roster, side in sides
            )

        return max((as_headed, not as_headed), key=paired)

    def _entries(self, routes: Routes, values: Values, turned: bool) -> Indexes:
        """For each route of the plan, the entry that gives its figure, or -1."""
        (origins, rows), (destinations, columns) = self._lines(routes, turned)
        figures = ~(values.blank | values.marked).reshape(routes.cells.shape)
        for names, lines, axis in ((origins, rows, int(turned)), (destinations, columns, int(not turned))):
            has_figures = figures.any(axis=1 - axis) if routes.is_grid else figures
            require_names(names, (lines == UNNAMED) & has_figures, self._findings)
        if routes.is_grid:
            if all(len(np.unique(lines[lines >= 0])) == (lines >= 0).sum() for lines in (rows, columns)):
                return self._block_entries(rows, columns, turned)
            rows, columns = (rows[None, :], columns[:, None]) if turned else (rows[:, None], columns[None, :])
        routed = np.where((rows >= 0) & (columns >= 0), rows * self._shape[1] + columns, -1).ravel()
        entries = np.full(self._shape[0] * self._shape[1] + 1, -1)
        for eligible in (routed >= 0, ~values.blank):
            found = np.flatnonzero(eligible)[::-1]
            entries[routed[found]] = found
        self._report_repeats(routes, values, routed, entries[routed])
        return entries[:-1].reshape(self._shape)

    def _block_entries(self, rows: Indexes, columns: Indexes, turned: bool) -> Indexes:
        offsets = []
        steps = (1, len(rows)) if turned else (len(columns), 1)
        for lines, count, step in zip((rows, columns), self._shape, steps, strict=True):
            offset = np.full(count, -len(rows) * len(columns) - 1, np.int32)
            offset[lines[lines >= 0]] = np.flatnonzero(lines >= 0) * step
            offsets.append(offset)
        return np.asarray(np.maximum(offsets[0][:, None] + offsets[1][None, :], -1))

    def _report_repeats(self, routes: Routes, values: Values, routed: Indexes, first: Indexes) -> None:
        again = (routed >= 0) & (values.numeric | values.marked) & (first != np.arange(len(first)))
        if not again.any():
            return
        differs = again & ((values.counts != values.counts[first]) | (values.marked != values.marked[first]))

        def remark(entry: int, wording: tuple[str, str]) -> Remark:
            row, column = divmod(int(routed[entry]), self._shape[1])
            other = int(first[entry])
            message = Text(
                *wording,
                route=self._route_name(row, column),
                role=ROLE_NAMES[Role.COST if routes is self._draft.tariffs else routes.role],
                here=shortened(routes.cells.text(entry)),
                there=shortened(routes.cells.text(other)),
                cell=routes.cells.place(other).address,
            )
            return Remark(message, routes.cells.place(entry), row=row, column=column)

        conflict = (
            "The {role} of {route} is {here} here but {there} in {cell}.",
            "Angka {role} {route} tertulis {here} di sini, tetapi {there} di {cell}.",
        )
        twice = (
            "{route} is also listed in {cell}, and was counted once.",
            "{route} juga tercantum di {cell}, dan hanya dihitung sekali.",
        )
        self._findings.faults += remarks_on(differs, lambda entry: remark(entry, conflict))
        self._findings.notice_each(again & ~differs, lambda entry: remark(entry, twice))
        self._findings.lossy = True

    def _route_name(self, row: int, column: int) -> str:
        return f"{shortened(self._rosters[0].names[row])} → {shortened(self._rosters[1].names[column])}"

    def _about(self, wording: tuple[str, str], routes: Routes, entries: Indexes, at: int) -> Remark:
        row, column = divmod(at, self._shape[1])
        entry, sheet = entries.item(row, column), routes.cells.view.sheet
        place = routes.cells.place(entry) if entry >= 0 else sheet.whole
        return Remark(Text(*wording, route=self._route_name(row, column)), place, row=row, column=column)
