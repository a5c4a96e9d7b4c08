"""Builds the Plan of a draft."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import TypeVar

import numpy as np

from core.exact import ZERO, product
from core.job import Job
from core.plan import MOST_ROUTES, Destination, InvalidPlan, Plan, Warehouse, name_key
from core.text import Text
from core.workbook.building.amounts import check_sizes
from core.workbook.building.findings import Findings
from core.workbook.building.measures import Main, Measures, stated_units
from core.workbook.building.network import Network
from core.workbook.building.roster import Roster
from core.workbook.building.sites import Sites
from core.workbook.building.sources import FIGURES, located
from core.workbook.building.styles import Styles
from core.workbook.grid import Kind, too_many_routes
from core.workbook.layouts.parts import Amounts, Cells, Draft, Part
from core.workbook.layouts.patchwork import on_sheets
from core.workbook.layouts.vocabulary import Role, Side, meaning
from core.workbook.questions import Question
from core.workbook.reading import Figure, Located
from core.workbook.remarks import Place

Key = TypeVar("Key")
_HUNDRED = Decimal(100)
_FROM_SOLVER = Text(
    "The plan follows the model that Excel's Solver saved in this workbook.",
    "Rencana ini mengikuti model yang disimpan Solver Excel dalam buku kerja ini.",
)


def build_plans(drafts: Sequence[Draft], job: Job) -> list[tuple[Plan | None, Findings]]:
    """A plan is None where it has faults."""
    styles = Styles(part for draft in drafts for part in draft.parts)
    lists = {
        id(names): names for draft in drafts for part in (draft.stock, draft.demand) for names in part.names
    }
    everyone = (
        {name_key(text) for names in lists.values() for text in names.texts} if len(drafts) > 1 else set()
    )
    built = []
    for done, draft in enumerate(drafts):
        job.report(Text("Checking the figures", "Memeriksa angka"), done / len(drafts))
        findings = Findings(replies=draft.replies)
        try:
            plan = _build(_with_dropped_units(draft, drafts, findings), styles, everyone, findings, job)
        except InvalidPlan as error:
            plan = None
            findings.fault(error.reason, draft.tariffs.place)
        if plan:
            _note_hidden_cells(draft, findings)
        built.append((plan, findings))
    return built


def _build(
    draft: Draft, styles: Styles, everyone: Collection[str], findings: Findings, job: Job
) -> Plan | None:
    measures = Measures(Main(*draft.parts[:3]), styles, findings, job, draft)
    origins, destinations = rosters = tuple(Roster(draft, side, measures, findings, job) for side in Side)
    values = measures.read(draft.tariffs)
    if not draft.literal:
        check_sizes(values, findings, are_tariffs=True)
    sites = Sites(draft, rosters, findings, job)
    for roster in rosters:
        # Shared tariffs may name places that only other months have.
        roster.settle(values, () if draft.literal else everyone, sites.transit)
    transit = sites.join_sides()
    if len(origins.names) * len(destinations.names) > MOST_ROUTES:
        raise too_many_routes(draft.tariffs.place)
    network = Network(draft, (origins, destinations), findings, job)
    tariffs = network.tariffs(
        values,
        is_sparse=bool(transit) or draft.is_sparse or (draft.maximize is not None and not values.blank.any()),
    )
    limits, actual = network.rules(measures)
    lists = {rule.role: rule for rule in draft.rules if isinstance(rule, Amounts)}
    reserves = origins.rule_values(lists[Role.RESERVE]) if Role.RESERVE in lists else {}
    services = {}
    if rule := lists.get(Role.SERVICE):
        services = services_in(rule, destinations.rule_values(rule), findings, literal=draft.literal)
    room, keeping, intake, handling = (
        sites.figures(role, measures)
        for role in (Role.STORAGE_LIMIT, Role.STORAGE_COST, Role.INTAKE_LIMIT, Role.HANDLING_COST)
    )
    if findings.faults:
        return None
    findings.sources = _sources(draft, rosters, network, measures)
    if draft.maximize is not None:
        findings.notice(_FROM_SOLVER, draft.tariffs.place)
    return Plan(
        draft.name,
        tuple(
            Warehouse(
                name,
                stock,
                reserves[row][0] if row in reserves else ZERO,
                transit=row in transit,
                storage_limit=room.get(row),
                storage_cost=keeping.get(row, ZERO),
            )
            for row, (name, stock) in enumerate(zip(origins.names, origins.amounts, strict=True))
        ),
        tuple(
            Destination(
                name, demand, services.get(column, ZERO), intake.get(column), handling.get(column, ZERO)
            )
            for column, (name, demand) in enumerate(
                zip(destinations.names, destinations.amounts, strict=True)
            )
        ),
        tariffs,
        measures.units,
        limits,
        actual,
        maximize=_is_profit(draft, findings) if draft.maximize is None else draft.maximize,
        actual_from_solver=draft.from_solver and bool(actual),
        commodity=draft.commodity,
    )


def _with_dropped_units(draft: Draft, drafts: Sequence[Draft], findings: Findings) -> Draft:
    """A clerk who heads January "(ton)" seldom does so for February."""
    others = [other for other in drafts[:24] if other.commodity == draft.commodity and other.period]
    parts = draft.parts[:3]
    if draft.literal or draft.units or not draft.period or len(others) < 2:
        return draft
    for at, part in enumerate(parts):
        stated = [] if stated_units(part).mass else [other for other in others if other.parts[at].units.mass]
        if not stated:
            continue
        units = stated[0].parts[at].units
        parts[at] = replace(part, units=units._replace(currency=part.units.currency or units.currency))
        if (
            len({own.mass for own in Main(*stated[0].parts[:3]).stated} - {None}) > 1
            or units.scale != part.units.scale
        ):
            message = Text(
                "This month states no unit, though {month} does. It was taken to be in {unit} too.",
                "Bulan ini tidak mencantumkan satuan, padahal {month} mencantumkannya. "
                "Satuannya dianggap {unit} juga.",
                month=stated[0].name,
                unit=str(units.mass),
            )
            place = replace(part.place, row=None, column=None)
            findings.ask(Question("unit", message, place, f"{at} {units.mass}"))
    return replace(draft, stock=parts[0], demand=parts[1], tariffs=parts[2])  # type: ignore[arg-type]


def _sources(
    draft: Draft, rosters: Sequence[Roster], network: Network, measures: Measures
) -> dict[Figure, Located]:
    roles: dict[Part, Role | None] = {
        part: part.role for part in draft.rules if not (draft.from_solver and part.role is Role.ACTUAL)
    }
    roles |= {draft.stock: Role.STOCK, draft.demand: Role.DEMAND, draft.tariffs: Role.COST}
    if draft.allocation:
        allocation = replace(draft.allocation, role=Role.SHIPMENT)
        roles[allocation] = Role.SHIPMENT
        network.locate(allocation)
    finders: dict[Part, Callable[..., int]] = {
        part: entries.item for part, entries in network.entries.items()
    }
    for roster in rosters:
        finders |= {part: partial(_entry_of, entries) for part, entries in roster.entries.items()}
    return {
        FIGURES[role]: located(part, finders[part], measures)
        for part, role in roles.items()
        if part in finders
    }


def _entry_of(entries: Mapping[int, int], line: int) -> int:
    return entries.get(line, -1)


def services_in(
    rule: Amounts, found: Mapping[Key, tuple[Decimal, Place]], findings: Findings, *, literal: bool
) -> dict[Key, Decimal]:
    if rule.units.mass and "%" not in rule.heading and meaning(rule.heading).groups >= {"unit"}:
        message = Text(
            "Minimum service must be a percentage, not an amount.",
            "Layanan minimum harus berupa persentase, bukan jumlah.",
        )
        findings.fault(message, rule.place)
        return {}
    view = rule.cells.view
    kinds, stored = rule.cells.pick(view.sheet.kinds), rule.cells.pick(view.sheet.values)
    signed = (kinds == Kind.PERCENT).any() or any(
        "%" in view.sheet.texts[int(at)] for at in stored[kinds == Kind.TEXT]
    )
    if found and not signed and not literal and max(value for value, _ in found.values()) <= 1:
        message = Text(
            "Minimum service is written as fractions, and was read that way: 0.9 is 90%.",
            "Layanan minimum tertulis sebagai pecahan, dan dibaca demikian: 0,9 berarti 90%.",
        )
        findings.notice(message, rule.place)
        return {column: product(value, _HUNDRED) for column, (value, _) in found.items()}
    for value, place in found.values():
        if value > _HUNDRED:
            findings.fault(
                Text("Minimum service is between 0 and 100%.", "Layanan minimum harus antara 0 dan 100%."),
                place,
            )
    return {column: value for column, (value, _) in found.items()}


def _is_profit(draft: Draft, findings: Findings) -> bool:
    groups = meaning(draft.tariffs.heading).groups
    if draft.literal or "profit" not in groups or "cost" in groups:
        return False
    message = Text(
        "The figures are headed as profit, so the plan seeks the highest total.",
        "Angka-angka ini berjudul keuntungan, jadi rencana mencari total terbesar.",
    )
    findings.notice(message, draft.tariffs.place)
    return True


def _hidden_places(cells: Cells) -> list[Place]:
    """The first hidden row and the first hidden column among a part's cells."""
    sheet = cells.view.sheet
    places = []
    for hidden, real, lines in (
        (sheet.hidden_rows, sheet.rows, cells.rows),
        (sheet.hidden_columns, sheet.columns, cells.columns),
    ):
        if hidden and lines.size:
            starts, stops = np.array(sorted((span.start, span.stop) for span in hidden)).T
            latest = starts.searchsorted(real[lines], "right") - 1
            inside = np.broadcast_to((latest >= 0) & (real[lines] < stops[latest]), cells.shape)
            places += [cells.place(int(inside.argmax()))] if inside.any() else []
    return places


def _note_hidden_cells(draft: Draft, findings: Findings) -> None:
    message = Text(
        "This cell is in a hidden row or column. Hidden figures were read like the others.",
        "Sel ini ada di baris atau kolom tersembunyi. Angka tersembunyi tetap dibaca seperti yang lain.",
    )
    places = {
        part.table: place
        for part in (*draft.rules, draft.stock, draft.demand, draft.tariffs)
        for cells in on_sheets(part.cells)
        for place in _hidden_places(cells)
    }
    for place in places.values():
        findings.notice(message, place, lossy=False)
