"""The warehouses, or the destinations, of a plan: who they are, what each has, and where its routes lie."""

import re
from collections.abc import Collection
from decimal import Decimal

import numpy as np

from core.exact import ZERO, total, unscaled
from core.job import Job
from core.text import Text, listing
from core.workbook.building.findings import Findings, remarks_on
from core.workbook.building.measures import Measures
from core.workbook.building.values import Values
from core.workbook.grid import Array, Indexes
from core.workbook.layouts.doubts import role_name
from core.workbook.layouts.pairing import best_pairing, is_slip
from core.workbook.layouts.parts import Amounts, Draft, Names, Part, name_key
from core.workbook.layouts.view import Look
from core.workbook.layouts.vocabulary import Role, Side
from core.workbook.numbers import shortened
from core.workbook.remarks import Place, Remark

_DUMMY = re.compile(r"\b(dummy|dumy|dummi|semu|fiktif|bayangan|fictitious)\b", re.I)
_MOST_NAMED = 25
UNNAMED, LEFT_OUT = -1, -2


def entries_with(flags: Array, names: Names, axis: int) -> Array:
    """Whether each name has a flagged cell. `axis` is the names' own, if the flags are a block."""
    per_entry = flags.any(axis=1 - axis) if flags.ndim == 2 else flags
    return np.bincount(names.index[per_entry & (names.index >= 0)], minlength=len(names.texts)) > 0


class Roster:
    def __init__(self, draft: Draft, side: Side, measures: Measures, findings: Findings, job: Job) -> None:
        self._draft, self._side, self._measures, self._findings, self._job = (
            draft,
            side,
            measures,
            findings,
            job,
        )
        self._list = draft.stock if side is Side.ORIGIN else draft.demand
        self._role = role_name(Role.STOCK if side is Side.ORIGIN else Role.DEMAND)
        axis = draft.tariffs.axis(side, turned=draft.turned)
        self._axis = int(axis is draft.tariffs.second)
        pairing = best_pairing(axis, self._list.names, job)
        self.routed, self.listed = pairing.left, pairing.right
        self.partners, self._slips = list(pairing.partners), set(pairing.slips)
        self._decided: set[int] = set()
        self._apply_users_pairs()
        self._pair_stray_spellings()
        self.names: list[str] = []
        self.amounts: list[Decimal] = []
        self.lines: Indexes = np.zeros(0, np.intp)
        """For each entry of the tariffs, its row or column in the plan, or UNNAMED or LEFT_OUT."""
        self.without_tariffs: set[int] = set()

    def settle(self, tariffs: Values, in_other_plans: Collection[str]) -> None:
        shape = self._draft.tariffs.cells.shape
        priced = entries_with(~tariffs.blank.reshape(shape), self.routed, self._axis)
        charged = entries_with((tariffs.counts != 0).reshape(shape), self.routed, self._axis)
        values = self._measures.read(self._list)
        entries = self._entry_of_each(self._list, self.listed, values)
        self._check_totals(values)
        routed_as = {partner: name for name, partner in enumerate(self.partners)}
        line_of_listed: dict[int, int] = {}
        for name, entry in enumerate(entries):
            self._job.check()
            routed = routed_as.get(name)
            # A bare line of text inside a table is a subheading or a footnote.
            bare = values.blank[entry] and (
                routed is None or (self._list.table is self._draft.tariffs.table and not priced[routed])
            )
            if self._draft.literal or not (
                bare or self._is_dummy(self.listed, name, routed is not None and charged[routed])
            ):
                line_of_listed[name] = self._add(
                    self._display_name(name, entry), values[entry] if values.counts[entry] > 0 else ZERO
                )
                self._note_blank(values, entry, line_of_listed[name])
        lines = [line_of_listed.get(partner, LEFT_OUT) for partner in self.partners]
        strangers = [
            name
            for name, text in enumerate(self.routed.texts)
            if self.partners[name] < 0 and priced[name] and name not in self._decided and name_key(text) not in in_other_plans
            and not self._is_dummy(self.routed, name, charged[name])
        ]  # fmt: skip
        unrouted = {name: line for name, line in line_of_listed.items() if name not in routed_as}
        self._report_unpaired(strangers, unrouted, lines)
        self._report_slips(lines)
        self.lines = np.array([*lines, UNNAMED], np.intp)[self.routed.index]
        self._line_of_listed = np.array(
            [*(line_of_listed.get(name, LEFT_OUT) for name in range(len(entries))), UNNAMED]
        )

    def lines_of(self, names: list[Names], part: Part) -> tuple[Names, Indexes]:
        """For a table of rules: its names, and the plan's line for each of its entries."""
        if self.routed in names:
            return self.routed, self.lines
        if self.listed in names:
            return self.listed, self._line_of_listed[self.listed.index]
        sources = [(self.listed, self._line_of_listed[:-1]), (self.routed, self._line_of_each_routed())]
        pairing, lines = max(
            ((best_pairing(names, [known], self._job), lines) for known, lines in sources),
            key=lambda pair: pair[0].paired,
        )
        found = [int(lines[partner]) if partner >= 0 else LEFT_OUT for partner in pairing.partners]
        filled = entries_with(
            part.cells.looks == Look.NUMBER, pairing.left, int(names is getattr(part, "second", None))
        )
        for name in [name for name, partner in enumerate(pairing.partners) if partner < 0 and filled[name]][
            :_MOST_NAMED
        ]:
            message = Text(
                "“{name}” has a {rule} here, but is not in the plan.",
                "“{name}” diberi {rule} di sini, tetapi tidak ada dalam rencana.",
                name=shortened(pairing.left.texts[name]),
                rule=role_name(part.role),
            )
            if self._draft.period and not part.period:
                self._findings.notice(message, pairing.left.place(name))
            else:
                self._findings.fault(message, pairing.left.place(name))
        for name in pairing.slips[:_MOST_NAMED]:
            self._report_slip(pairing.left, name, pairing.right, pairing.partners[name], found[name])
        return pairing.left, np.array([*found, UNNAMED], np.intp)[pairing.left.index]

    def rule_values(self, rule: Amounts) -> dict[int, tuple[Decimal, Place]]:
        names, lines = self.lines_of(rule.names, rule)
        values = self._measures.read(rule)
        entries = [entry for entry in self._entry_of_each(rule, names, values) if values.counts[entry] > 0]
        return {
            int(lines[entry]): (values[entry], rule.cells.place(entry))
            for entry in entries
            if lines[entry] >= 0
        }

    def at(self, line: int) -> dict[str, int | None]:
        return {"row" if self._side is Side.ORIGIN else "column": line if line >= 0 else None}

    def _line_of_each_routed(self) -> Indexes:
        lines = np.full(len(self.routed.texts) + 1, LEFT_OUT)
        lines[self.routed.index] = self.lines
        return lines[:-1]

    def _add(self, name: str, amount: Decimal) -> int:
        self.names.append(name)
        self.amounts.append(amount)
        return len(self.names) - 1

    def _display_name(self, name: int, entry: int) -> str:
        """The name rather than the code, where the list has both."""
        best = self._list.names[0]
        if (
            best is not self.listed
            and len(best.texts) == len(self.listed.texts)
            and best.index[entry] >= 0
            and (self.listed.is_code or len(self.listed.texts[name]) <= 3)
        ):
            return best.texts[best.index[entry]]
        return self.listed.texts[name]

    def _apply_users_pairs(self) -> None:
        listed = {text: name for name, text in enumerate(self.listed.texts)}
        for name, text in enumerate(self.routed.texts if self._draft.pairs else []):
            wanted = self._draft.pairs.get((self._side, text), "")
            if wanted is None or wanted in listed:
                self.partners[name] = -1 if wanted is None else listed[wanted]
                self._decided.add(name)
        self._slips -= self._decided

    def _pair_stray_spellings(self) -> None:
        """In a route list, one of a warehouse's many rows may be mistyped."""
        strays = [
            name for name, partner in enumerate(self.partners) if partner < 0 and name not in self._decided
        ]
        if self._draft.tariffs.is_grid or len(strays) * len(self.listed.texts) > 100_000:
            return
        others = (self._draft.tariffs.first if self._axis else self._draft.tariffs.second)[0].index
        for name in strays:
            self._job.check()
            close = [
                at for at, text in enumerate(self.listed.texts) if is_slip(self.routed.texts[name], text)
            ]
            if len(close) == 1:
                kin = [other for other, partner in enumerate(self.partners) if partner == close[0]]
                if (
                    kin
                    and not np.isin(
                        others[self.routed.index == name], others[np.isin(self.routed.index, kin)]
                    ).any()
                ):
                    self.partners[name] = close[0]
                    self._slips.add(name)

    def _entry_of_each(self, part: Amounts, names: Names, values: Values) -> list[int]:
        """The cell that gives each name's amount, after checking that its other cells agree."""
        self._findings.faults += values.faults(allowed=values.dashes())
        unnamed = (names.index < 0) & values.numeric & ~part.repeats
        self._findings.faults += remarks_on(
            unnamed & (values.counts != 0), lambda entry: no_name(names, entry)
        )
        self._findings.can_ask |= bool(unnamed.any())
        chosen = np.zeros(len(names.texts) + 1, np.intp)
        for eligible in (names.index >= 0, ~values.blank, values.numeric):
            entries = np.flatnonzero(eligible)[::-1]
            chosen[names.index[entries]] = entries
        first = chosen[names.index]
        again = (names.index >= 0) & (values.numeric | values.marked) & (first != np.arange(len(first)))
        differs = again & (values.counts != values.counts[first])

        def remark(entry: int, wording: tuple[str, str]) -> Remark:
            message = Text(
                *wording, name=shortened(names.texts[names.index[entry]]), role=role_name(part.role), here=values[entry],
                there=values[int(first[entry])], cell=part.cells.place(int(first[entry])).address,
            )  # fmt: skip
            return Remark(message, part.cells.place(entry))

        conflict = (
            "The {role} of “{name}” is {here} here but {there} in {cell}.",
            "Angka {role} “{name}” tertulis {here} di sini, tetapi {there} di {cell}.",
        )
        twice = (
            "“{name}” is also listed in {cell}, and was counted once.",
            "“{name}” juga tercantum di {cell}, dan hanya dihitung sekali.",
        )
        self._findings.faults += remarks_on(differs, lambda entry: remark(entry, conflict))
        if not part.repeats and (again & ~differs).any():
            self._findings.notices += remarks_on(again & ~differs, lambda entry: remark(entry, twice))
            self._findings.lossy = True
        return list(map(int, chosen[:-1]))

    def _check_totals(self, values: Values) -> None:
        totals = self._list.totals
        if totals is None or not totals.looks.any() or self._findings.faults:
            return
        stated = self._measures.read_beside(self._list, totals)
        down = (
            len(set(self._list.cells.columns.tolist())) == 1
            and (totals.columns == self._list.cells.columns[0]).all()
        )
        ours, theirs = (cells.rows if down else cells.columns for cells in (self._list.cells, totals))
        whole = total(values[entry] for entry in np.flatnonzero(values.numeric).tolist())
        for entry in np.flatnonzero(stated.numeric).tolist():
            since = max(theirs[theirs < theirs[entry]], default=-1)
            until = min(theirs[theirs > theirs[entry]], default=1 << 30)
            spans = (
                (ours > since) & (ours < theirs[entry]),
                ours < theirs[entry],
                (ours > theirs[entry]) & (ours < until),
            )
            sums = [int(values.counts[span].astype(object).sum()) for span in spans if span.any()]
            slack = len(ours) * self._measures.rounded + abs(int(stated.counts[entry])) // 10**14
            if stated[entry] != whole and all(
                abs(found - int(stated.counts[entry])) > slack for found in sums
            ):
                message = Text(
                    "The total says {stated}, but the figures add up to {actual}. The figures were used.",
                    "Total tertulis {stated}, padahal rinciannya berjumlah {actual}. Yang dipakai adalah rinciannya.",
                    stated=stated[entry],
                    actual=whole if entry == len(theirs) - 1 or not sums else unscaled(sums[0]),
                )
                self._findings.notice(message, totals.place(entry), lossy=False)

    def _note_blank(self, values: Values, entry: int, line: int) -> None:
        if values.blank[entry]:
            message = Text(
                "The {role} of “{name}” is blank, and was taken as zero.",
                "Angka {role} “{name}” kosong, dan dianggap nol.",
                role=self._role,
                name=shortened(self.names[line]),
            )
            self._findings.notice(message, values.cells.place(entry), lossy=False, **self.at(line))

    def _is_dummy(self, names: Names, name: int, charged: bool) -> bool:
        if self._draft.literal or not _DUMMY.search(names.texts[name]):
            return False
        if charged:
            wording = (
                "“{name}” looks like a dummy, but has tariffs of its own, so it was kept as a real place.",
                "“{name}” tampak seperti dummy, tetapi punya tarif sendiri, jadi diperlakukan sebagai tempat nyata.",
            )
        else:
            wording = (
                "“{name}” is a ready-made dummy and was left out. Salur balances the plan itself.",
                "“{name}” adalah dummy dan tidak disertakan. Salur menyeimbangkan rencana dengan sendirinya.",
            )
        self._findings.notice(Text(*wording, name=shortened(names.texts[name])), names.place(name))
        return not charged

    def _report_unpaired(self, strangers: list[int], unrouted: dict[int, int], lines: list[int]) -> None:
        if strangers and unrouted:
            message = Text(
                "The names do not match. Only the tariffs have {routed}; only the {role} has {listed}.",
                "Nama-namanya tidak cocok. {routed} hanya ada di tabel tarif; {listed} hanya ada di tabel {role}.",
                routed=listing([f"“{shortened(self.routed.texts[name])}”" for name in strangers]),
                listed=listing([f"“{shortened(self.listed.texts[name])}”" for name in unrouted]),
                role=self._role,
            )
            self._findings.fault(message, self.routed.place(strangers[0]), can_ask=True)
        for count, name in enumerate(strangers):
            lines[name] = self._add(self.routed.texts[name], ZERO)
            message = Text(
                "“{name}” has tariffs but no {role}, which was taken as zero.",
                "“{name}” punya tarif tetapi tidak punya angka {role}, jadi dianggap nol.",
                name=shortened(self.routed.texts[name]),
                role=self._role,
            )
            if count < _MOST_NAMED:
                self._findings.notice(message, self.routed.place(name), lossy=False, **self.at(lines[name]))
        for name, line in list(unrouted.items())[:_MOST_NAMED]:
            self.without_tariffs.add(line)
            message = Text(
                "“{name}” has no tariffs, so all its routes are closed.",
                "“{name}” tidak punya tarif, jadi semua rutenya ditutup.",
                name=shortened(self.names[line]),
            )
            self._findings.notice(message, self.listed.place(name), lossy=False, **self.at(line))

    def _report_slips(self, lines: list[int]) -> None:
        for name in sorted(self._slips)[:_MOST_NAMED]:
            self._report_slip(self.routed, name, self.listed, self.partners[name], lines[name])

    def _report_slip(self, names: Names, name: int, others: Names, other: int, line: int) -> None:
        message = Text(
            "“{name}” was taken to be “{other}” ({where}).",
            "“{name}” dianggap sama dengan “{other}” ({where}).",
            name=shortened(names.texts[name]),
            other=shortened(others.texts[other]),
            where=others.place(other).label,
        )
        self._findings.notice(message, names.place(name), **self.at(line))


def no_name(names: Names, entry: int) -> Remark:
    message = Text(
        "A name is missing or unreadable here, though there are figures for it.",
        "Nama di sini kosong atau tidak terbaca, padahal ada angkanya.",
    )
    return Remark(message, names.cells.place(entry))
