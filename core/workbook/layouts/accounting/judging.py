"""Accounts for each line of figures that is left. A new kind of working or of rule is one more test here."""

import re

import numpy as np

from core.months import year_in
from core.names import place_key
from core.pattern import lazy_pattern
from core.plan import name_key
from core.text import Text
from core.workbook.grid import Array
from core.workbook.layouts import shipments
from core.workbook.layouts.accounting.known import Known
from core.workbook.layouts.accounting.ledger import Account
from core.workbook.layouts.accounting.lines import Line, Shape
from core.workbook.layouts.parts import Amounts, Cells, names_in
from core.workbook.layouts.patchwork import on_sheets
from core.workbook.layouts.periods import period_headed
from core.workbook.layouts.places import are_equal, reads_as_heading
from core.workbook.layouts.stated_units import amount_units, tariff_units
from core.workbook.layouts.table import Column, Table
from core.workbook.layouts.view import Look
from core.workbook.layouts.vocabulary import (
    COSTS,
    MARGIN_ROLES,
    ROLE_NAMES,
    RULES,
    Role,
    Side,
    meaning,
    sums_up,
)
from core.workbook.numbers import shortened
from core.workbook.questions import Question, Use

_GATHERS = lazy_pattern(r"\b(SUM|SUMPRODUCT|SUMIFS?|SUBTOTAL|COUNT\w*|MIN|MAX|AVERAGE|SMALL|LARGE)\(", re.I)
_LEFT = lazy_pattern(r"\b(sisa|belum|remaining|outstanding)\b", re.I)
_LIMITS = (*RULES, Role.STORAGE_LIMIT, Role.INTAKE_LIMIT)
_MOST_READ = 200
_NEAR = 2

Verdict = Account | Question


def judge(line: Line, known: Known) -> Verdict:
    figures, sense = line.cells.figures, meaning(line.heading)
    formulas = line.cells.pick(line.cells.view.sheet.formulas)
    if not figures.any() and sense.role not in (Role.MAXIMUM, Role.OTHER_RULE):
        return Account.WORKED_OUT if formulas.any() else Account.ASIDE
    if question := _continues_the_plan(line, known):
        return question
    if question := _is_still_to_send(line, known):
        return question
    if formulas.sum() * 2 >= len(formulas) and (
        gathers(line.cells) or sense.role not in (*_LIMITS, *COSTS, *MARGIN_ROLES)
    ):
        return Account.WORKED_OUT
    if question := _repeats_a_heading(line, known):
        return question
    totals = np.array([part.cells.figures.sum() for part in known.parts if isinstance(part, Amounts)])
    if line.shape is Shape.LOOSE and are_among(figures, totals):
        return Account.WORKED_OUT
    if line.shape is Shape.LOOSE:
        return _loose(line, known)
    if line.shape is Shape.ROUTES:
        return Account.ASIDE if known.is_marked else _asked(line, Text(
            "These figures are for the plan's routes, but were not used.",
            "Angka-angka ini berlaku untuk rute rencana ini, tetapi tidak dipakai.",
        ))  # fmt: skip
    return _about_places(line, known)


def _is_still_to_send(line: Line, known: Known) -> Question | None:
    """With no allocation in the file, "Sisa" is what is left from earlier, and may be the amount to plan."""
    is_left = _LEFT.search(line.heading) and line.shape in (Shape.COLUMN, Shape.ROW)
    if not is_left or known.sums or known.is_marked or any(draft.literal for draft in known.drafts):
        return None
    keys, side, table = _amounts_beside(line, known)
    own = line.cells.figures[: len(keys)]
    if any(_is_restated(own, amounts) for amounts in table) or not any((own <= each).all() for each in table):
        return None
    return _question(line, side, Role.DEMAND)


def _amounts_beside(line: Line, known: Known) -> tuple[list[str], Side, Array]:
    """Its places, their side, and a row for each plan's amounts there."""
    keys = [place_key(line.labels.text(entry)) for entry in range(min(len(line.cells.rows), _MOST_READ))]
    side = max(Side, key=lambda side: sum(key in known.amounts[side] for key in keys))
    depth = max((len(own) for own in known.amounts[side].values()), default=0)
    table = np.array([[*known.amounts[side].get(key, []), *[np.nan] * depth][:depth] for key in keys]).T
    return keys, side, table


def _repeats_a_heading(line: Line, known: Known) -> Question | None:
    """The stock's or the demand's own heading again, as on a second page, over places that the plan lacks."""
    lists = (
        part for part in known.parts if isinstance(part, Amounts) and part.heading and not known.is_marked
    )
    part = next((part for part in lists if name_key(part.heading) == name_key(line.heading)), None)
    if (
        part is None
        or line.shape is not Shape.LOOSE
        or _strangers_in(line) < 2
        or are_among(line.cells.figures, part.cells.figures)
    ):
        return None
    return _asked(line, Text(
        "“{text}” goes on here, for places that are not in the plan.",
        "“{text}” berlanjut di sini, untuk tempat yang tidak ada dalam rencana.",
        text=shortened(line.heading),
    ))  # fmt: skip


def _strangers_in(line: Line) -> int:
    """How many of its figures have a label that is no heading."""
    labelled = np.flatnonzero(line.labels.columns != line.cells.columns)[:_MOST_READ].tolist()
    return sum(not reads_as_heading(line.labels.text(at)) for at in labelled)


def gathers(cells: Cells) -> bool:
    return any(
        _GATHERS.search(cells.view.sheet.formula(*cells.position(at))) for at in (0, len(cells.rows) - 1)
    )


def _continues_the_plan(line: Line, known: Known) -> Question | None:
    """A named figure in the very line of the stock, the demand or a list of tariffs."""
    view, cells = line.cells.view, line.cells
    real = view.sheet.rows, view.sheet.columns
    for part in known.parts:
        if part.role not in (*MARGIN_ROLES, Role.COST, None) or known.is_marked:
            continue
        for own in (own for own in on_sheets(part.cells) if own.view is view and len(own.shape) == 1):
            for axis in (axis for axis in (0, 1) if not np.ptp((own.columns, own.rows)[axis])):
                along, fixed = ((own.rows, own.columns), (own.columns, own.rows))[axis]
                ours, theirs = ((cells.rows, cells.columns), (cells.columns, cells.rows))[axis]
                # Along a row, a box drawn by hand may take several columns.
                low, high = real[axis][along.min()] - 1 - axis, real[axis][along.max()] + _NEAR + axis
                near = (theirs == fixed[0]) & (real[axis][ours] >= low) & (real[axis][ours] <= high)
                for entry in np.flatnonzero(near & (cells.figures != 0))[:_MOST_READ].tolist():
                    name = _name_of_stranger(line, entry, axis, own)
                    if name and not any(
                        cells.figures[entry] in each.get(place_key(name), [])
                        for each in known.amounts.values()
                    ):
                        message = Text(
                            "“{name}” has a {role} figure here, but it is not in the plan.",
                            "“{name}” punya angka {role} di sini, tetapi angka itu tidak masuk rencana.",
                            name=shortened(name),
                            role=ROLE_NAMES[part.role],
                        )
                        one = cells.only(np.array([entry]))
                        return Question("left out", message, one.place(), name, (Use.IGNORE,), one)
    return None


def _name_of_stranger(line: Line, entry: int, axis: int, used: Cells) -> str:
    view, at = line.cells.view, line.cells.position(entry)
    figure, figures = line.cells.figures[entry], used.figures
    running = np.concatenate([np.cumsum(figures), np.cumsum(figures[::-1])])
    runs = np.concatenate([[0], running[: len(figures)]])
    is_sum = (
        np.isclose(runs[:, None] + figure, runs[None, 2:]).any()
        if len(runs) < 2000
        else are_equal(figure, runs[-1])
    )
    is_sum = is_sum and len(figures) > 1 and not np.isclose(figures, figure).any()
    if is_sum or _GATHERS.search(view.sheet.formula(*at)):
        return ""
    if axis and (view.looks[at[0], used.columns.max() + 1 : at[1]] >= Look.WORD).any():
        return ""  # The row of another table.
    beside = view.looks[at[0], : at[1]] if axis == 0 else view.looks[: at[0], at[1]]
    words = np.flatnonzero(beside >= Look.WORD)[::-1][: 1 if axis else 4].tolist()
    texts = [view.text(at[0], index) if axis == 0 else view.text(index, at[1]) for index in words]
    if not texts or any(map(reads_as_heading, texts)) or (axis and line.shape is Shape.COLUMN):
        return ""
    return texts[0] if not texts[0].rstrip().endswith(("=", ":")) and len(texts[0]) > 1 else ""


def _about_places(line: Line, known: Known) -> Verdict:
    figures, sense = line.cells.figures, meaning(line.heading)
    keys, side, table = _amounts_beside(line, known)
    is_sum = any(are_among(figures, sums) for sums in known.sums)
    role = (
        Role.COST
        if sense.role in (None, Role.SHIPMENT) and tariff_units([line.heading]).currency
        else sense.role
    )
    if role in (Role.TOTAL, Role.SUMMARY, Role.SHIPMENT) or (
        role in COSTS and sense.groups & {"total", "actual", "summary"} and "short" not in sense.groups
    ):
        return Account.WORKED_OUT if sense.pure or role in COSTS else Account.ASIDE
    if role not in (*COSTS, *MARGIN_ROLES, *_LIMITS):
        return Account.WORKED_OUT if is_sum else Account.ASIDE
    if role in COSTS:
        is_spent = figures.sum() >= _least_cost(known) and role is Role.COST
        return (
            Account.WORKED_OUT
            if is_spent and (known.sums or len(figures) == 1)
            else _question(line, side, role)
        )
    own = figures[: len(keys)]
    if any(_is_restated(own, amounts) for amounts in table) or _repeats_a_rule(own, role, known):
        return Account.WORKED_OUT
    if role in MARGIN_ROLES:
        period = period_headed(line.heading)
        is_other_month = period and all(d.period and not period.agrees_with(d.period) for d in known.drafts)
        if (is_sum or sense.groups & {"shipment", "summary"}) and any(
            (own <= amounts + 1e-6).all() for amounts in table
        ):
            return Account.WORKED_OUT
        is_room = sense.groups & {"capacity", "stock"} == {"capacity"} and not any(
            d.literal for d in known.drafts
        )
        is_roomy = (
            is_room and _has_stock_heading(known, side) and any((own >= amounts).all() for amounts in table)
        )
        if (
            is_other_month
            or is_roomy
            or known.is_marked
            or re.search(r"\b(lalu|last|previous)\b", line.heading, re.I)
        ):
            return Account.ASIDE
    return _question(line, side, role)


def _has_stock_heading(known: Known, side: Side) -> bool:
    lists = (draft.stock if side is Side.ORIGIN else draft.demand for draft in known.drafts)
    return not any(
        "capacity" in meaning(part.heading).groups and "stock" not in meaning(part.heading).groups
        for part in lists
    )


def are_among(figures: Array, sums: Array) -> bool:
    return bool(np.isclose(figures[:_MOST_READ, None], sums[None, :20_000]).any(axis=1).all())


def _is_restated(figures: Array, amounts: Array) -> bool:
    """The same, or in another unit or in sacks."""
    given = ~np.isnan(amounts)
    if figures[~given].any() or not amounts[given].sum() or not figures[given].sum():
        return False
    ratio = figures[given].sum() / amounts[given].sum()
    steps = max(ratio, 1 / ratio) if ratio > 0 else 0
    # One figure alone is some multiple of any other.
    is_a_unit = are_equal(steps, 1.0) or (
        given.sum() > 1 and steps >= 4.99 and are_equal(steps, float(round(steps)))
    )
    return (is_a_unit or are_equal(ratio, -1.0)) and are_equal(figures[given], amounts[given] * ratio)


def _repeats_a_rule(figures: Array, role: Role | None, known: Known) -> bool:
    return any(
        part.role is role and role not in MARGIN_ROLES and are_among(figures, part.cells.figures.ravel())
        for part in known.parts
    )


def _least_cost(known: Known) -> float:
    """Half of what no plan could cost less than. A figure above it is a total, and no rate."""
    costs = []
    for draft in known.drafts:
        tariffs = draft.tariffs.cells.figures
        costs.append(shipments.amount_to_ship(draft) * tariffs[tariffs > 0].min(initial=np.inf) / 2)
    return min(costs, default=np.inf)


def _loose(line: Line, known: Known) -> Verdict:
    """Such as "Layanan minimum: 90%", or another list of demand."""
    sense, figures = meaning(line.heading), line.cells.figures
    has_label = line.labels.columns != line.cells.columns
    labels = [line.labels.text(at) if has_label[at] else "" for at in range(min(len(figures), _MOST_READ))]
    if sense.role is Role.FIXED_CHARGE and sense.pure and _strangers_in(line) > 1:
        return _question(line, None, sense.role)
    to_ship = max((shipments.amount_to_ship(draft) for draft in known.drafts), default=np.inf)
    formulas = line.cells.pick(line.cells.view.sheet.formulas)
    for at, label in enumerate(labels):
        row, column = line.cells.position(at)
        looks = line.cells.view.looks
        text = label or (
            line.heading if len(figures) == 1 and row and looks[row - 1, column] >= Look.WORD else ""
        )
        own = meaning(text)
        if not figures[at] or formulas[at] or sums_up(text) or own.groups & {"total", "summary", "year"}:
            continue
        if year_in(line.cells.text(at)) and not (label and own.pure):
            continue
        is_limit = own.role in _LIMITS and figures[at] <= to_ship
        is_cost = own.role in COSTS and (own.role is not Role.COST or figures[at] < _least_cost(known))
        is_tariff = any(
            np.isclose(draft.tariffs.cells.figures, figures[at]).any() for draft in known.drafts[:12]
        )
        if is_limit or (is_cost and not (is_tariff and own.groups & {"minimum", "maximum"})):
            one = Line(line.shape, line.cells.only(np.array([at])), text, line.labels.only(np.array([at])))
            return _question(one, None, own.role)
    return Account.ASIDE


def _question(line: Line, side: Side | None, role: Role | None) -> Question:
    text = shortened(line.heading)
    if role is Role.FIXED_CHARGE:
        wording = (
            "“{text}” was not counted: Salur plans by cost per unit, not by fixed charges. The total lacks "
            "them, and with them another plan may be cheaper.",
            "“{text}” tidak dihitung: Salur memakai biaya per satuan, bukan biaya tetap. Total belum "
            "mencakupnya, dan dengan biaya itu rencana lain mungkin lebih murah.",
        )
    elif role in COSTS:
        wording = (
            "“{text}” sounds like a cost, but was not counted.",
            "“{text}” tampak seperti biaya, tetapi tidak dihitung.",
        )
    elif role in MARGIN_ROLES:
        wording = (
            "“{text}” differs from the {role} that the plan uses, and was not used.",
            "“{text}” berbeda dari {role} yang dipakai rencana ini, dan tidak dipakai.",
        )
    else:
        wording = (
            "“{text}” looks like a rule, but was not applied.",
            "“{text}” tampak seperti aturan, tetapi tidak diterapkan.",
        )
    own = role if side is None or role not in MARGIN_ROLES else MARGIN_ROLES[side is Side.DESTINATION]
    message = Text(*wording, text=text, role=ROLE_NAMES[own])
    if side is None or role is Role.FIXED_CHARGE:
        return _asked(line, message)
    uses: tuple[Use, ...] = (Use.ADDED,)
    if role not in COSTS:
        uses = (
            (Use.STOCK, Use.RESERVE, Use.STORAGE)
            if side is Side.ORIGIN
            else (Use.DEMAND, Use.SERVICE, Use.INTAKE)
        )
    cells = line.cells
    table = Table(cells.view, None, np.unique(cells.rows), [Column(int(cells.columns[0]), line.heading)])
    units = (tariff_units if role in COSTS else amount_units)([line.heading])
    part = Amounts(table, role, cells, line.heading, units, None, [names_in(line.labels)])
    return Question("places", message, line.cells.place(), line.heading, (*uses, Use.IGNORE), cells, part)


def _asked(line: Line, message: Text) -> Question:
    about = line.heading + (f" {line.cells.text(0)}" if len(line.cells.rows) == 1 else "")
    return Question("figures", message, line.cells.place(), about, (Use.IGNORE,), line.cells)
