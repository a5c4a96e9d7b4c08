"""Accounts for other figures over the plan's routes: shipments, workings, or something that must be asked."""

from functools import cached_property

import numpy as np

from core.pattern import lazy_pattern
from core.text import Text
from core.workbook.grid import Array
from core.workbook.layouts import shipments
from core.workbook.layouts.accounting.ledger import Account
from core.workbook.layouts.choosing.matching import Matcher
from core.workbook.layouts.choosing.overlay import spread
from core.workbook.layouts.formulas import is_changed_by_solver
from core.workbook.layouts.parts import Draft, Routes, Said
from core.workbook.layouts.patchwork import on_sheets
from core.workbook.layouts.places import are_equal
from core.workbook.layouts.stated_units import amount_units
from core.workbook.layouts.vocabulary import COSTS, MARGIN_ROLES, ROUTE_RULES, Role, Side, meaning
from core.workbook.numbers import shortened
from core.workbook.questions import Question, Use

_SHIPS_ABOUT_ALL = 0.75, 1.25
_SCALES = (1, 10, 100, 1000, 1e6, 0.1, 0.01, 0.001, 1e-6)
_VOID = lazy_pattern(r"(?i)\b((tidak|tdk) berlaku|obsolete|superseded|no longer valid)\b")


class Other:
    """Figures that lie over the same routes as the draft's tariffs."""

    def __init__(self, part: Routes, draft: Draft, tariffs: Array, matcher: Matcher) -> None:
        self.part, self._draft, self._tariffs = part, draft, tariffs
        self.table = spread(part, draft, matcher, turned=part.first_side is Side.DESTINATION)
        self._both = ~np.isnan(self.table) & ~np.isnan(tariffs)
        self._titles = {meaning(text).role for text in (part.heading, *part.table.captions)}

    @cached_property
    def is_allocation(self) -> bool:
        part = self.part
        if is_changed_by_solver(part.cells):
            return True
        if part.role in (*ROUTE_RULES, Role.OTHER_RULE) or (
            not part.is_grid and part.role not in (None, Role.SHIPMENT, Role.TOTAL)
        ):
            return False
        figures = part.cells.figures
        if not figures.any() or (figures == 1).all():
            return part.is_grid or part.role is Role.SHIPMENT
        if self._is_copy():
            return False
        # A few routes under a title such as "Hasil rapat" are more likely limits than a whole answer.
        is_headed = part.role is Role.SHIPMENT and (part.is_grid or part.said is Said.HEADING)
        is_titled = is_headed or (Role.SHIPMENT in self._titles and part.is_grid)
        if shipments.is_sparse(part) and (is_titled or self._ships_about_all(figures.sum())):
            return True
        ships_all = any(
            are_equal(figures.sum() * scale, shipments.amount_to_ship(self._draft)) for scale in _SCALES
        )
        return bool(
            ships_all
            or (
                part.role is Role.SHIPMENT
                and (
                    figures.min() == figures.max()
                    or not figures.all()
                    or self._ships_about_all(figures.sum())
                )
            )
        )

    def account(self) -> Account:
        part, draft = self.part, self._draft
        if part.role in (*ROUTE_RULES, Role.OTHER_RULE):
            is_past = part.role is Role.ACTUAL or not part.cells.figures.any() or self._repeats_a_rule()
            return Account.ASIDE if is_past else Account.UNCONFIRMED
        if self.is_allocation or self._is_copy() or self._is_line_costs() or self._is_reduced():
            return Account.WORKED_OUT
        is_total = "total" in meaning(part.heading).groups
        if part.role not in COSTS or is_total:
            is_step = Role.SUMMARY in self._titles or part.role in (Role.SUMMARY, Role.TOTAL)
            if is_step or self._is_by_formula() or not part.cells.figures.any():
                return Account.WORKED_OUT
        elif self._is_by_formula() and shipments.is_sparse(part):
            return Account.WORKED_OUT
        if part.role is Role.DISTANCE and draft.tariffs.role is not Role.DISTANCE:
            return Account.ASIDE
        if self._is_void():
            return Account.ASIDE
        is_unexplained = (part.role is None or part.said < Said.HEADING) and (
            part.table is not draft.tariffs.table or amount_units([part.heading]).mass
        )
        may_matter = part.is_grid or is_unexplained or part.role in (*COSTS, Role.DISTANCE, *MARGIN_ROLES)
        return Account.UNCONFIRMED if may_matter or draft.tariffs.role is not Role.COST else Account.ASIDE

    def _is_void(self) -> bool:
        """Tariffs whose own title withdraws them, where those in use have no such title."""
        voided = [
            any(map(_VOID.search, (p.heading, *p.table.captions[:1])))
            for p in (self.part, self._draft.tariffs)
        ]
        return voided == [True, False]

    def question(self) -> Question:
        part = self.part
        what = (
            Text("The figures under “{text}”", "Angka di bawah “{text}”", text=shortened(part.heading))
            if part.heading
            else Text("The figures here", "Angka-angka di sini")
        )
        message = Text(
            "{what} are for the plan's routes, but were not used. The tariffs come from {where}.",
            "{what} berlaku untuk rute rencana ini, tetapi tidak dipakai. Tarif diambil dari {where}.",
            what=what,
            where=self._draft.tariffs.place.label,
        )
        priced, limits = (Use.TARIFFS, Use.ADDED), (Use.MINIMUM, Use.MAXIMUM, Use.ACTUAL)
        uses = (
            priced
            if part.role in COSTS
            else limits
            if part.role in (*ROUTE_RULES, Role.OTHER_RULE)
            else priced + limits
        )
        return Question("routes", message, part.place, part.heading, (*uses, Use.IGNORE), part.cells, part)

    def _ships_about_all(self, total: float) -> bool:
        low, high = _SHIPS_ABOUT_ALL
        to_ship = shipments.amount_to_ship(self._draft)
        return any(low * to_ship <= total * scale <= high * to_ship for scale in (1, 1000, 0.001))

    def _is_copy(self) -> bool:
        """Also in another unit, or with some lines struck out as Vogel's method does."""
        given = self._both & (self.table != 0)
        own, tariffs = self.table[given], self._tariffs[given]
        is_whole = (
            given.sum() == np.count_nonzero(self.table[~np.isnan(self.table)])
            or given.sum() * 2 > self._both.size
        )
        if not len(own) or not is_whole:
            return False
        scales = (
            _SCALES
            if self.part.role in COSTS and "total" not in meaning(self.part.heading).groups
            else (own.sum() / (tariffs.sum() or 1),)
        )
        return any(are_equal(own, tariffs * scale) for scale in scales) and (
            len(own) > 1 or are_equal(own, tariffs)
        )

    def _is_line_costs(self) -> bool:
        """Tariff times shipment, cell for cell."""
        priced = self._both & (self._tariffs != 0)
        shipped = (self.table[priced] / self._tariffs[priced]).sum()
        to_ship = shipments.amount_to_ship(self._draft)
        is_near = shipments.is_sparse(self.part) and self._ships_about_all(shipped)
        return bool(
            is_near or (priced.sum() > 1 and any(are_equal(shipped * scale, to_ship) for scale in _SCALES))
        )

    def _is_reduced(self) -> bool:
        """A MODI table: its rows' and columns' prices added up, or the tariffs less those."""
        if min(self.table.shape) < 2 or not (np.nan_to_num(self.table) <= 0).any():
            return False
        filled = np.nan_to_num(self.table)
        for rest in (
            self._tariffs - filled,
            self._tariffs + filled,
            np.where(np.isnan(self.table), self._tariffs, filled),
        ):
            residue = rest - rest[:1] - rest[:, :1] + rest[0, 0]
            if (~np.isnan(residue)).sum() * 2 > residue.size and are_equal(np.nansum(abs(residue)), 0.0):
                return True
        return False

    def _is_by_formula(self) -> bool:
        cells = next(on_sheets(self.part.cells))
        return bool(cells.pick(cells.view.sheet.formulas).sum() * 2 >= np.count_nonzero(cells.looks))

    def _repeats_a_rule(self) -> bool:
        own = np.sort(self.part.cells.figures, axis=None)
        rules = (
            np.sort(rule.cells.figures, axis=None)
            for rule in self._draft.rules
            if rule.role is self.part.role
        )
        return any(are_equal(own[own != 0], theirs[theirs != 0]) for theirs in rules)
