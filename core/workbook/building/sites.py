"""What the Tempat sheet says of places: which are transit, and their limits and costs."""

from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from core.job import Job
from core.names import Likeness, pair_names
from core.plan import name_key
from core.text import Text, listing
from core.workbook.building.amounts import entry_of_each
from core.workbook.building.findings import Findings
from core.workbook.building.measures import Measures
from core.workbook.building.roster import Roster
from core.workbook.layouts.parts import Amounts, Draft, Names
from core.workbook.layouts.vocabulary import SITE_RULES, Role, says_yes
from core.workbook.numbers import shortened
from core.workbook.questions import Question, Use

_OF_WAREHOUSES = (Role.STORAGE_LIMIT, Role.STORAGE_COST)


class Sites:
    def __init__(self, draft: Draft, rosters: Sequence[Roster], findings: Findings, job: Job) -> None:
        self._draft, self._rosters, self._findings, self._job = draft, rosters, findings, job
        self._rules = [r for r in draft.rules if isinstance(r, Amounts) and r.role in SITE_RULES]
        self.transit = self._marked()
        """Each transit place's name, by its key."""
        self._add_hubs()

    def join_sides(self) -> set[int]:
        """Puts each transit place on both sides under one name, and returns their rows."""
        origins, destinations = self._rosters
        rows = set()
        for name in self.transit.values():
            row, column = origins.line_for(name), destinations.line_for(name)
            destinations.names[column] = origins.names[row]
            rows.add(row)
        return rows

    def figures(self, role: Role, measures: Measures) -> dict[int, Decimal]:
        """By row or by column, whichever that limit or cost belongs to."""
        roster = self._rosters[role not in _OF_WAREHOUSES]
        found = {}
        for rule in (rule for rule in self._rules if rule.role is role and rule.cells.looks.any()):
            names, values = self._names_of(rule), measures.read(rule)
            lines = self._partners(names.texts, roster.names)
            everyone = [name for side in self._rosters for name in side.names]
            known = self._partners(names.texts, list({name_key(name): name for name in everyone}.values()))
            for name, entry in enumerate(entry_of_each(rule, names, values, self._findings)):
                roster.entries.setdefault(rule, {})[lines[name]] = entry
                if values.numeric[entry] and lines[name] >= 0:
                    found[lines[name]] = values[entry]
                elif values.numeric[entry] and known[name] < 0:
                    roster.report_rule_for_stranger(rule, names, name)
        return found

    def _partners(self, names: Sequence[str], others: Sequence[str]) -> list[int]:
        up_to = Likeness.SAME if self._draft.literal else Likeness.RESPELT
        return pair_names(names, others, self._job, up_to=up_to).partners

    def _names_of(self, rule: Amounts) -> Names:
        known = list(self._known().values())
        return max(rule.names, key=lambda names: sum(at >= 0 for at in self._partners(names.texts, known)))

    def _known(self) -> dict[str, str]:
        lists = (names for roster in self._rosters for names in (roster.listed, roster.routed))
        return {name_key(text): text for names in lists for text in names.texts}

    def _marked(self) -> dict[str, str]:
        rules = [rule for rule in self._rules if rule.role is Role.TRANSIT]
        known = self._known() if rules or self._draft.transit else {}
        marked = [name for key, name in known.items() if key in self._draft.transit]
        spellings = list(known.values())
        for rule in rules:
            names = self._names_of(rule)
            partners = self._partners(names.texts, spellings)
            for entry in np.flatnonzero((rule.cells.looks > 0) & (names.index >= 0)).tolist():
                answer, name = says_yes(rule.cells.text(entry)), names.index.item(entry)
                if answer is None:
                    message = Text(
                        "“{text}” is not understood. Type “yes” for a transit place, or leave it blank.",
                        "“{text}” tidak dikenali. Ketik “ya” untuk tempat transit, atau kosongkan selnya.",
                        text=shortened(rule.cells.text(entry)),
                    )
                    self._findings.fault(message, rule.cells.place(entry))
                elif answer and partners[name] >= 0:
                    marked.append(spellings[partners[name]])
                elif answer:
                    self._rosters[0].report_rule_for_stranger(rule, names, name)
        return {name_key(name): name for name in marked}

    def _add_hubs(self) -> None:
        """Routes both enter and leave them, and they have no stock or demand of their own."""
        origins, destinations = self._rosters
        both = {*map(name_key, origins.routed.texts)} & {*map(name_key, destinations.routed.texts)}
        if not both - self.transit.keys() or self._draft.from_solver:
            return
        if self._draft.literal:
            idle = both - {name_key(text) for roster in self._rosters for text in roster.listed.texts}
        else:
            idle = origins.unlisted & destinations.unlisted
        hubs = [text for text in origins.routed.texts if name_key(text) in idle - self.transit.keys()]
        self._ask_about_senders_on(both - idle - self.transit.keys())
        if hubs:
            self.transit |= {name_key(name): name for name in hubs}
            message = Text(
                "Taken as transit, for having routes in and out but no stock or demand: {names}.",
                "Dianggap tempat transit karena ada rute masuk dan keluar, tanpa persediaan atau permintaan: "
                "{names}.",
                names=listing([f"“{shortened(name)}”" for name in hubs]),
            )
            self._findings.notice(message, origins.routed.place(origins.routed.texts.index(hubs[0])))

    def _ask_about_senders_on(self, both: set[str]) -> None:
        """A place with routes out but no stock, or routes in but no demand, can use them only as transit."""
        lacking = set().union(*(both - {*map(name_key, roster.listed.texts)} for roster in self._rosters))
        routed = self._rosters[0].routed
        if (
            self._draft.literal
            or routed.is_code
            or not (names := [text for text in routed.texts if name_key(text) in lacking])
        ):
            return
        message = Text(
            "Routes both enter and leave {names}, but nothing was planned to pass through.",
            "Ada rute masuk dan keluar di {names}, tetapi tidak ada kiriman yang dihitung melewatinya.",
            names=listing([f"“{shortened(name)}”" for name in names]),
        )
        place, uses = routed.place(routed.texts.index(names[0])), (Use.TRANSIT, Use.ACCEPT)
        if self._findings.ask(Question("transit", message, place, repr(names), uses)) is Use.TRANSIT:
            self.transit |= {name_key(name): name for name in names}
