"""The warehouses, or the destinations, of a plan: who they are, what each has, and where its routes lie."""

import re
from collections.abc import Collection, Mapping
from decimal import Decimal
from itertools import chain, permutations

import numpy as np

from core.exact import ZERO
from core.job import Job
from core.names import Likeness, is_slip, words_of
from core.pattern import lazy_pattern
from core.plan import name_key
from core.text import Text, listing
from core.workbook.building.amounts import check_sizes, check_totals, entry_of_each
from core.workbook.building.findings import Findings
from core.workbook.building.measures import Measures
from core.workbook.building.values import Values
from core.workbook.grid import Array, Indexes
from core.workbook.layouts.pairing import Pairing, best_pairing
from core.workbook.layouts.parts import Amounts, Draft, Names, Part, Routes
from core.workbook.layouts.view import Look
from core.workbook.layouts.vocabulary import ROLE_NAMES, Role, Side
from core.workbook.numbers import shortened
from core.workbook.questions import Question
from core.workbook.remarks import Place, Remark

UNNAMED, LEFT_OUT = -1, -2
_DUMMY = lazy_pattern(r"\b(dummy|dumy|dummi|semu|fiktif|bayangan|fictitious)\b", re.I)
_SLACK = lazy_pattern(r"(surplus|slack|sisa|unused|unmet|excess|shortage|kekurangan)\b", re.I)
_MOST_NAMED = 25
_MOST_COMPARISONS = 100_000


class Roster:
    """Names are `routed` as the tariffs spell them and `listed` as the amounts do. Lines are the plan's."""

    def __init__(self, draft: Draft, side: Side, measures: Measures, findings: Findings, job: Job) -> None:
        self._draft, self._side = draft, side
        self._measures, self._findings, self._job = measures, findings, job
        self._list = draft.stock if side is Side.ORIGIN else draft.demand
        self._role = ROLE_NAMES[Role.STOCK if side is Side.ORIGIN else Role.DEMAND]
        self._axis = draft.tariffs.axis(side, turned=draft.turned)
        pairing = best_pairing(self._axis, self._list.names, job)
        self.routed, self.listed = pairing.left, pairing.right
        self._partners, self._slips = list(pairing.partners), dict(pairing.slips)
        self._decided: set[int] = set()
        self._apply_users_pairs()
        self._pair_stray_spellings()
        self._is_flat = self._list.repeats and self.listed.texts == self.routed.texts
        """The amounts are written on the routes."""
        self._merge_own_spellings()
        self._transit: Collection[str] = ()
        self.names: list[str] = []
        self.amounts: list[Decimal] = []
        self.entries: dict[Amounts, dict[int, int]] = {self._list: {}}
        """For each list that has been read, the entry of each line."""
        self.without_tariffs: set[int] = set()
        """Lines that a notice has already said this of."""
        self._line_of_routed = [LEFT_OUT] * len(self.routed.texts)
        self._line_of_listed = [LEFT_OUT] * len(self.listed.texts)

    @property
    def unlisted(self) -> set[str]:
        """The keys of the names on routes that have no amount, or zero."""
        amounts = self._rough_amounts()
        pairs = zip(self.routed.texts, self._partners, strict=True)
        return {name_key(text) for text, partner in pairs if partner < 0 or not amounts[partner]}

    def line_for(self, name: str) -> int:
        """Of a transit place, which is added if it has nothing on this side."""
        key = name_key(name)
        routed = (
            self._line_of_routed[at] for at, text in enumerate(self.routed.texts) if name_key(text) == key
        )
        named = (line for line, text in enumerate(self.names) if name_key(text) == key)
        line = next((line for line in chain(routed, named) if line >= 0), None)
        return self._add(name, ZERO) if line is None else line

    def settle(self, tariffs: Values, in_other_plans: Collection[str], transit: Mapping[str, str]) -> None:
        """Decides who is in the plan: those in the list first, then those that only the tariffs name."""
        shape, across = self._draft.tariffs.cells.shape, self._axis is self._draft.tariffs.second
        priced = _names_with(~tariffs.blank.reshape(shape), self.routed, across=across)
        charged = _names_with((tariffs.counts != 0).reshape(shape), self.routed, across=across)
        self._transit = transit
        self._doubt_stand_ins()
        routed_as = {partner: name for name, partner in enumerate(self._partners)}
        self._add_listed(routed_as, priced, charged)
        strangers, absent = list[int](), list[int]()
        for name, partner in enumerate(self._partners):
            if partner >= 0:
                self._line_of_routed[name] = self._line_of_listed[partner]
        # In one order whichever routes this month has, so that their rows stay put.
        passing = {key: self.line_for(name) for key, name in transit.items()}
        for name, partner in enumerate(self._partners):
            if partner < 0 and priced[name] and name not in self._decided:
                if name_key(self.routed.texts[name]) in passing:
                    self._line_of_routed[name] = passing[name_key(self.routed.texts[name])]
                elif name_key(self.routed.texts[name]) in in_other_plans:
                    absent.append(name)
                elif not self._is_dummy(self.routed, name, charged[name]):
                    strangers.append(name)
        if absent:
            self._report_absent(absent)
        unrouted = [
            name
            for name, line in enumerate(self._line_of_listed)
            if line >= 0 and name not in routed_as and name_key(self.names[line]) not in transit
        ]
        self._add_unpaired(strangers, unrouted)
        self._ask_about_twins()
        self._report_slips(
            Pairing(self.routed, self.listed, self._partners, self._slips), self._line_of_routed
        )

    def lines_of(self, names: list[Names], part: Part | None) -> tuple[Names, Indexes]:
        """A part's names, and the plan's line for each of its entries: UNNAMED or LEFT_OUT if it has none."""
        sources = ((self.routed, self._line_of_routed), (self.listed, self._line_of_listed))
        for known, lines in sources:
            if known in names:
                return known, np.array([*lines, UNNAMED], np.intp)[known.index]
        pairings = [(best_pairing(names, [known], self._job), lines) for known, lines in sources]
        pairing, lines = max(pairings, key=lambda found: (found[0].paired, -len(found[0].slips)))
        own = [lines[partner] if partner >= 0 else LEFT_OUT for partner in pairing.partners]
        if part is None:
            return pairing.left, np.array([*own, UNNAMED], np.intp)[pairing.left.index]
        across = isinstance(part, Routes) and names is part.second
        filled = _names_with(part.cells.looks == Look.NUMBER, pairing.left, across=across)
        for name in [name for name, partner in enumerate(pairing.partners) if partner < 0 and filled[name]][
            :_MOST_NAMED
        ]:
            self.report_rule_for_stranger(part, pairing.left, name)
        self._report_slips(pairing, own)
        return pairing.left, np.array([*own, UNNAMED], np.intp)[pairing.left.index]

    def rule_values(self, rule: Amounts) -> dict[int, tuple[Decimal, Place]]:
        """By line, where the rule gives more than zero."""
        names, lines = self.lines_of(rule.names, rule)
        values = self._measures.read(rule)
        entries = entry_of_each(rule, names, values, self._findings)
        self.entries[rule] = {lines.item(entry): entry for entry in entries}
        given = [entry for entry in entries if values.counts[entry] > 0 and lines[entry] >= 0]
        return {lines.item(entry): (values[entry], rule.cells.place(entry)) for entry in given}

    def _apply_users_pairs(self) -> None:
        listed = {text: name for name, text in enumerate(self.listed.texts)}
        for name, text in enumerate(self.routed.texts if self._draft.pairs else []):
            wanted = self._draft.pairs.get((self._side, text), "")
            if wanted is None or wanted in listed:
                self._partners[name] = -1 if wanted is None else listed[wanted]
                self._decided.add(name)
        self._slips = {name: how for name, how in self._slips.items() if name not in self._decided}

    def _pair_stray_spellings(self) -> None:
        """In a route list, one of a warehouse's many rows may be mistyped."""
        tariffs, partners, index = self._draft.tariffs, self._partners, self.routed.index
        strays = [name for name, partner in enumerate(partners) if partner < 0 and name not in self._decided]
        if tariffs.is_grid or len(strays) * len(self.listed.texts) > _MOST_COMPARISONS:
            return
        far_ends = self._far_ends
        for name in strays:
            self._job.check()
            close = [
                at for at, text in enumerate(self.listed.texts) if is_slip(self.routed.texts[name], text)
            ]
            kin = [other for other, partner in enumerate(partners) if [partner] == close]
            if kin and not np.isin(far_ends[index == name], far_ends[np.isin(index, kin)]).any():
                partners[name] = close[0]
                self._slips[name] = Likeness.SLIP

    def _merge_own_spellings(self) -> None:
        """Where the amounts are written on the routes, a mistyped name would count its amount twice."""
        tariffs, texts, index = self._draft.tariffs, self.routed.texts, self.routed.index
        if not self._is_flat or self._draft.literal or tariffs.is_grid:
            return
        far_ends = self._far_ends
        rows = np.bincount(index[index >= 0], minlength=len(texts))
        short = [name for name in np.flatnonzero(rows < rows.max()).tolist() if name not in self._decided]
        amounts = self._rough_amounts()
        for name in sorted(short, key=rows.item) if len(short) ** 2 <= _MOST_COMPARISONS else []:
            self._job.check()
            alike = (other for other in short if other != name and self._partners[other] == other)
            close = [
                other
                for other in alike
                if amounts[name] in (0, amounts[other]) and is_slip(texts[name], texts[other])
            ]
            if len(close) == 1 and not np.isin(far_ends[index == name], far_ends[index == close[0]]).any():
                self._partners[name] = close[0]
                self._slips[name] = Likeness.SLIP

    def _doubt_stand_ins(self) -> None:
        """A name with no amount of its own, on just the routes that another lacks, may be that other."""
        if self._draft.tariffs.is_grid or self._draft.literal or self._transit:
            return
        index, far_ends, partners = self.routed.index, self._far_ends, np.array([*self._partners, -1])
        full = int(far_ends.max()) + 1
        if len(index) == len(self.routed.texts) * full:
            return
        # Names that were already found to be one count as one.
        owners = np.where(partners[index] >= 0, partners[index], len(self.listed.texts) + index)[index >= 0]
        rows = np.bincount(owners)
        short = np.flatnonzero((rows > 0) & (rows < full))
        if len(short) > _MOST_NAMED or not (rows == full).any():
            return
        amounts, ends = self._rough_amounts(), far_ends[index >= 0]
        for stray, other in permutations(sorted(short.tolist(), key=rows.item), 2):
            entry = int(np.flatnonzero(index >= 0)[(owners == stray).argmax()])
            name, is_listed = index.item(entry), stray < len(self.listed.texts)
            if other >= len(self.listed.texts) or name in self._decided or rows[stray] + rows[other] != full:
                continue
            echoes = self._is_flat and rows[stray] <= rows[other] and amounts[stray] in (0, amounts[other])
            echoes = echoes and other not in self._decided
            if (echoes or not is_listed) and len(np.unique(ends[np.isin(owners, (stray, other))])) == full:
                message = Text(
                    "“{name}” has just the routes that “{other}” lacks. Say whether they are the same place.",
                    "Rute “{name}” persis rute yang tidak dimiliki “{other}”. Pastikan apakah keduanya sama.",
                    name=shortened(self.routed.texts[name]),
                    other=shortened(self.listed.texts[other]),
                )
                self._findings.doubt_name(message, self.routed.place(name))
                return

    @property
    def _far_ends(self) -> Indexes:
        tariffs = self._draft.tariffs
        return (tariffs.first if self._axis is tariffs.second else tariffs.second)[0].index

    def _rough_amounts(self) -> Array:
        amounts = np.zeros(len(self.listed.texts) + 1)
        np.maximum.at(amounts, self.listed.index, self._list.cells.numbers("en"))
        return amounts

    def _add(self, name: str, amount: Decimal) -> int:
        self.names.append(name)
        self.amounts.append(amount)
        return len(self.names) - 1

    def _add_listed(self, routed_as: dict[int, int], priced: Array, charged: Array) -> None:
        values = self._measures.read(self._list)
        entries = entry_of_each(self._list, self.listed, values, self._findings)
        for piece in self._list.pieces:
            assert isinstance(piece, Amounts)
            check_totals(piece, self._measures.read(piece), self._measures, self._findings)
        check_totals(self._list, values, self._measures, self._findings)
        if not self._draft.literal:
            check_sizes(values, self._findings)
        is_margin, blanks = self._list.table is self._draft.tariffs.table, []
        for name, entry in enumerate(entries):
            self._job.check()
            routed = routed_as.get(name)
            if routed is None and self._is_flat:
                continue  # Its routes turned out to be another's, and so its amount is too.
            # A bare line of text inside a table is a subheading or a footnote.
            is_bare = values.blank[entry] and (routed is None or (is_margin and not priced[routed]))
            if (is_bare and not self._draft.literal) or self._is_dummy(
                self.listed, name, routed is not None and charged[routed]
            ):
                continue
            line = self._line_of_listed[name] = self._add(
                self._display_name(name, entry), max(ZERO, values[entry])
            )
            self.entries[self._list][line] = entry
            if values.blank[entry] and name_key(self.names[line]) not in self._transit:
                blanks.append((line, values.cells.place(entry)))
        wording = (
            "The {role} of {name} is blank, and was taken as zero.",
            "Angka {role} {name} kosong, dan dianggap nol.",
        )
        self._note(wording, blanks)

    def _ask_about_twins(self) -> None:
        """Kec. Stabat and STABAT, or Darat I and Darat 1, in one list."""
        first: dict[str, int] = {}
        for line, name in enumerate(self.names if not self._draft.literal else []):
            words = words_of(name)
            other = first.setdefault("|".join(words[words[:1] == ("kecamatan",) :]) or name, line)
            if other != line and line in self.entries[self._list]:
                message = Text(
                    "“{name}” and “{other}” were kept as two places, though they may be one.",
                    "“{name}” dan “{other}” dianggap dua tempat, padahal mungkin sama.",
                    name=shortened(name),
                    other=shortened(self.names[other]),
                )
                self._findings.ask(
                    Question("twins", message, self._list.cells.place(self.entries[self._list][line]), name)
                )
                return

    def _display_name(self, name: int, entry: int) -> str:
        """The name rather than the code, where the list has both."""
        best, text = self._list.names[0], self.listed.texts[name]
        is_code = self.listed.is_code or len(text) <= 3
        if is_code and len(best.texts) == len(self.listed.texts) and best.index[entry] >= 0:
            return best.texts[int(best.index[entry])]
        return text

    def _is_dummy(self, names: Names, name: int, charged: bool) -> bool:
        if self._draft.literal or not (
            _DUMMY.search(text := names.texts[name]) or (_SLACK.match(text) and not charged)
        ):
            return False
        if charged:
            wording = (
                "“{name}” looks like a dummy, but has tariffs of its own, so it was kept as a real place.",
                "“{name}” tampak seperti dummy, tetapi punya tarif sendiri, jadi dianggap tempat nyata.",
            )
        else:
            wording = (
                "“{name}” is a ready-made dummy and was left out. Salur balances the plan itself.",
                "“{name}” adalah dummy dan tidak disertakan. Salur menyeimbangkan rencana secara otomatis.",
            )
        self._findings.notice(Text(*wording, name=shortened(names.texts[name])), names.place(name))
        return not charged

    def _add_unpaired(self, strangers: list[int], unrouted: list[int]) -> None:
        if strangers and unrouted:
            message = Text(
                "The names do not match. Only the tariffs have {routed}; only the {role} has {listed}.",
                "Namanya tidak cocok. {routed} hanya ada di tabel tarif; {listed} hanya di tabel {role}.",
                routed=listing([f"“{shortened(self.routed.texts[name])}”" for name in strangers]),
                listed=listing([f"“{shortened(self.listed.texts[name])}”" for name in unrouted]),
                role=self._role,
            )
            self._findings.doubt_name(message, self.routed.place(strangers[0]))
        for name in strangers:
            self._line_of_routed[name] = self._add(self.routed.texts[name], ZERO)
        wording = (
            "{name} has tariffs but no {role}, which was taken as zero.",
            "{name} punya tarif tetapi tidak punya angka {role}, jadi dianggap nol.",
        )
        self._note(wording, [(self._line_of_routed[name], self.routed.place(name)) for name in strangers])
        self.without_tariffs |= {self._line_of_listed[name] for name in unrouted}
        wording = (
            "{name} has no tariffs, so all its routes are closed.",
            "{name} tidak punya tarif, jadi semua rutenya ditutup.",
        )
        lines = [(self._line_of_listed[name], name) for name in unrouted]
        self._note(wording, [(line, self.listed.place(name)) for line, name in lines if self.amounts[line]])

    def _report_absent(self, absent: list[int]) -> None:
        message = Text(
            "Left out of {plan}, for having no {role} there: {names}.",
            "Tidak disertakan dalam {plan} karena tidak punya angka {role}: {names}.",
            plan=self._draft.name,
            role=self._role,
            names=listing([f"“{shortened(self.routed.texts[name])}”" for name in absent]),
        )
        self._findings.notice(message, self._list.place)

    def report_rule_for_stranger(self, rule: Part, names: Names, name: int) -> None:
        message = Text(
            "“{name}” has a {rule} here, but is not in the plan.",
            "“{name}” diberi {rule} di sini, tetapi tidak ada dalam rencana.",
            name=shortened(names.texts[name]),
            rule=ROLE_NAMES[rule.role],
        )
        # Rules for the whole year may name a place that this month lacks.
        for_the_year = self._draft.period and not rule.period
        (self._findings.notice if for_the_year else self._findings.fault)(message, names.place(name))

    def _report_slips(self, pairing: Pairing, lines: list[int]) -> None:
        """One notice for all that differ only in form, and one question for all that are guesses."""
        for likeness in (Likeness.RESPELT, Likeness.SLIP, Likeness.PART):
            if not (names := sorted(name for name, how in pairing.slips.items() if how is likeness)):
                continue
            spellings = [
                (pairing.left.texts[name], pairing.right.texts[pairing.partners[name]]) for name in names
            ]
            wording = "“{name}” was taken to be “{other}”", "“{name}” dianggap sama dengan “{other}”"
            pairs = [
                Text(*wording, name=shortened(name), other=shortened(other)) for name, other in spellings
            ]
            message = Text(
                "{pairs} ({where}).",
                "{pairs} ({where}).",
                pairs=listing(pairs, most=1 if likeness is Likeness.RESPELT else _MOST_NAMED),
                where=pairing.right.place(pairing.partners[names[0]]).label,
            )
            place = pairing.left.place(names[0])
            if likeness is Likeness.PART:
                self._findings.ask(Question("names", message, place, repr(spellings)))
            else:
                self._findings.notices.append(self._remark(message, place, lines[names[0]]))
            self._findings.lossy = True

    def _note(self, wording: tuple[str, str], lines: list[tuple[int, Place]]) -> None:
        """One notice for them all, at the first."""
        if lines:
            names = listing([f"“{shortened(self.names[line])}”" for line, _ in lines])
            self._findings.notices.append(
                self._remark(Text(*wording, name=names, role=self._role), *lines[0][::-1])
            )

    def _remark(self, message: Text, place: Place, line: int) -> Remark:
        at = line if line >= 0 else None
        return (
            Remark(message, place, row=at) if self._side is Side.ORIGIN else Remark(message, place, column=at)
        )


def _names_with(flags: Array, names: Names, *, across: bool) -> Array:
    """Whether each name has a flagged cell. In a block, the names run `across` it or down it."""
    per_entry = flags.any(axis=int(not across)) if flags.ndim == 2 else flags
    return np.bincount(names.index[per_entry & (names.index >= 0)], minlength=len(names.texts)) > 0
