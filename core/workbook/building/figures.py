"""Figures by name, of a file that is not a whole plan or of one that is."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

import numpy as np

from core.exact import ONE, ZERO
from core.job import Job
from core.plan import Plan
from core.text import Text
from core.workbook.building.amounts import check_sizes, check_totals, entry_of_each
from core.workbook.building.findings import Findings
from core.workbook.building.measures import Main, Measures
from core.workbook.building.plans import services_in
from core.workbook.building.sources import FIGURES
from core.workbook.building.styles import Styles
from core.workbook.layouts.choosing.occasions import distinct_commodities, is_same_commodity
from core.workbook.layouts.parts import Amounts, Period, Routes
from core.workbook.layouts.periods import calendar_order, distinct_periods
from core.workbook.layouts.vocabulary import Role, Side, says_yes
from core.workbook.reading import Figure, Figures
from core.workbook.remarks import Remark


def figures_of_parts(parts: Sequence[Amounts | Routes], findings: Findings, job: Job) -> list[Figures]:
    """One for each month and commodity. Their points are left in `findings`."""
    periods, commodities = distinct_periods(parts), distinct_commodities(parts)
    by_month = any(len(distinct_periods([p for p in parts if p.role is role])) > 1 for role in FIGURES)
    named = [part.period for part in parts if part.role is Role.DEMAND and part.period] or periods
    months: list[Period | None] = [
        *([periods[at] for at in calendar_order(periods)] if by_month else named[:1])
    ]
    is_listed = any(
        part.commodity and any(c.is_plainly(Role.COMMODITY) for c in part.table.columns) for part in parts
    )
    styles, found = Styles(parts), []
    for month in months or [None]:
        for commodity in commodities if len(commodities) > 1 or is_listed else [""]:
            own = [p for p in parts if not (by_month and month and p.period) or p.period.agrees_with(month)]
            own = [
                p for p in own if not (commodity and p.commodity) or is_same_commodity(p.commodity, commodity)
            ]
            if any(part.cells.looks.any() for part in own):
                found.append(_figures(month.name if month else "", commodity, own, styles, findings, job))
    return found


def _figures(
    name: str, commodity: str, parts: Sequence[Amounts | Routes], styles: Styles, findings: Findings, job: Job
) -> Figures:
    first = {part.role: part for part in reversed(parts)}
    amounts = first.get(Role.STOCK) or first.get(None) or first.get(Role.ACTUAL)
    measures = Measures(Main(amounts, first.get(Role.DEMAND), first.get(Role.COST)), styles, findings, job)
    by_route: dict[Figure, Mapping[tuple[str, str], Decimal | None]] = {}
    by_place, unlabelled = {}, []
    for part in parts:
        if isinstance(part, Routes):
            if part.role is not Role.SHIPMENT:
                by_route[FIGURES[part.role]] = _by_route(part, measures, findings)
        elif part.role is None:
            unlabelled.append(_by_place(part, measures, findings))
        else:
            by_place[FIGURES[part.role]] = _by_place(part, measures, findings)
    return Figures(name, commodity, measures.units, by_place, by_route, tuple(unlabelled))


def _by_place(part: Amounts, measures: Measures, findings: Findings) -> dict[str, Decimal]:
    names, values = part.names[0], measures.read(part)
    if part.role is Role.TRANSIT:
        entries = {names.texts[name]: entry for entry, name in enumerate(names.index.tolist())}
        return {text: ONE if says_yes(part.cells.text(entry)) else ZERO for text, entry in entries.items()}
    entries = dict(zip(names.texts, entry_of_each(part, names, values, findings), strict=True))
    check_totals(part, values, measures, findings)
    if part.role in (Role.STOCK, Role.DEMAND, None):
        check_sizes(values, findings)
    figures = {text: (max(ZERO, values[entry]), part.cells.place(entry)) for text, entry in entries.items()}
    if part.role is Role.SERVICE:
        return services_in(part, figures, findings, literal=False)
    return {text: amount for text, (amount, _) in figures.items()}


def _by_route(part: Routes, measures: Measures, findings: Findings) -> dict[tuple[str, str], Decimal | None]:
    values = measures.read(part)
    findings.faults += values.faults(allowed=values.marked)
    ends = part.first[0], part.second[0]
    lines = (
        np.broadcast_arrays(ends[0].index[:, None], ends[1].index)
        if part.is_grid
        else [end.index for end in ends]
    )
    order = slice(None, None, -1 if part.first_side is Side.DESTINATION else 1)
    figures: dict[tuple[str, str], Decimal | None] = {}
    for entry, (one, other) in enumerate(zip(*(own.ravel().tolist() for own in lines), strict=True)):
        if one < 0 or other < 0:
            continue
        origin, destination = (ends[0].texts[one], ends[1].texts[other])[order]
        value = values[entry] if values.numeric[entry] else None
        if (
            (origin, destination) in figures
            and not values.blank[entry]
            and figures[origin, destination] != value
        ):
            message = Text(
                "{route} is listed twice, with different figures.",
                "{route} tercantum dua kali dengan angka berbeda.",
                route=f"{origin} → {destination}",
            )
            findings.faults.append(Remark(message, part.cells.place(entry)))
        if values.numeric[entry] or (values.marked[entry] and part.role is Role.COST):
            figures[origin, destination] = value
    return figures


def figures_of_plan(plan: Plan, *, is_named: bool) -> Figures:
    """Only what the file has: a rule that it lacks is not a rule that it lifts."""
    of_rows = {
        Figure.STOCK: "stock",
        Figure.RESERVE: "reserve",
        Figure.TRANSIT: "transit",
        Figure.STORAGE_LIMIT: "storage_limit",
        Figure.STORAGE_COST: "storage_cost",
    }
    of_columns = {
        Figure.DEMAND: "demand",
        Figure.SERVICE: "min_service",
        Figure.INTAKE_LIMIT: "intake_limit",
        Figure.HANDLING_COST: "handling_cost",
    }
    by_place = {}
    for places, fields in ((plan.warehouses, of_rows), (plan.destinations, of_columns)):
        for figure, field in fields.items():
            own = {
                place.name: Decimal(value) for place in places if (value := getattr(place, field)) is not None
            }
            if figure in (Figure.STOCK, Figure.DEMAND) or any(own.values()):
                by_place[figure] = own

    def route(row: int, column: int) -> tuple[str, str]:
        return plan.warehouses[row].name, plan.destinations[column].name

    limits = plan.limits.items()
    by_route: dict[Figure, Mapping[tuple[str, str], Decimal | None]] = {
        Figure.TARIFF: {route(*cell): plan.tariffs[cell[0], cell[1]] for cell in np.ndindex(plan.shape)},
        Figure.MINIMUM: {route(*cell): limit.minimum for cell, limit in limits if limit.minimum},
        Figure.MAXIMUM: {route(*cell): limit.maximum for cell, limit in limits if limit.maximum is not None},
        Figure.ACTUAL: {}
        if plan.actual_from_solver
        else {route(*cell): n for cell, n in plan.actual.items()},
    }

    return Figures(
        plan.name if is_named else "",
        plan.commodity,
        plan.units,
        by_place,
        {figure: own for figure, own in by_route.items() if own},
        points=plan.points,
    )
