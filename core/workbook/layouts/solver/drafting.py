"""Makes a draft of the model, and asks about whatever in it Salur does not solve."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np

from core.job import Job
from core.plan import name_key
from core.text import Text
from core.workbook.layouts.formulas import Spot
from core.workbook.layouts.parts import Amounts, Cells, Draft, Names, Routes
from core.workbook.layouts.patchwork import computed, patched
from core.workbook.layouts.places import are_equal
from core.workbook.layouts.proposing.marked import described
from core.workbook.layouts.solver.model import (
    AT_LEAST,
    AT_MOST,
    EQUAL,
    Broken,
    Constraint,
    Model,
    Term,
    Unfollowable,
)
from core.workbook.layouts.solver.places import Node, Places, name_places, orient, places_in
from core.workbook.layouts.view import View
from core.workbook.layouts.vocabulary import Role, Side
from core.workbook.questions import Question, Use
from core.workbook.remarks import Place

_SIDE_CONSTRAINT = Text(
    "Solver's model has a side constraint here, which Salur did not apply.",
    "Model Solver memuat kendala tambahan di sini, yang tidak diterapkan Salur.",
)
_OTHER_AIM = Text(
    "Solver's model counts more here than tariff times shipment, such as fixed charges. Salur did not.",
    "Model Solver di sini menghitung lebih dari tarif kali kiriman, misalnya biaya tetap. Salur tidak.",
)
_YES_OR_NO = Text(
    "Solver's model has yes-or-no decisions, such as fixed charges or single sourcing. Salur did not "
    "apply them.",
    "Model Solver memuat keputusan ya-atau-tidak, misalnya biaya tetap atau pemasok tunggal. Salur tidak "
    "menerapkannya.",
)
_OTHER_SENSE = Text(
    "Solver's model lets a different amount move here. Salur ships the lesser of the stock and the demand.",
    "Model Solver di sini mengizinkan jumlah kiriman yang berbeda. Salur mengirim sebanyak persediaan atau "
    "permintaan, mana yang lebih kecil.",
)


@dataclass
class Modelled:
    draft: Draft | None = None
    questions: list[Question] = field(default_factory=list)
    """They hold for whatever plan is read from that sheet."""


def solver_model(view: View, views: Sequence[View], parts: Sequence[Amounts | Routes], job: Job) -> Modelled:
    """A model that is stale or unfinished gives nothing, and the search goes on without it."""
    found = Modelled()
    with suppress(Broken, Unfollowable):
        model = Model(view, views, job)
        places = places_in(model)
        doubts = [(spot, _OTHER_AIM if spot == model.aim else _SIDE_CONSTRAINT) for spot in model.unfollowed]
        doubts += [
            (own.spot, _SIDE_CONSTRAINT) for own in places.others if not _is_implied(own, places, model)
        ]
        if model.is_binary and any(abs(node.constraint.limit.value) > 1 for node in places.nodes):
            doubts.insert(0, (next(iter(model.changing)), _YES_OR_NO))
        if model.objective.constant.value:
            doubts.append((model.aim, _OTHER_AIM))
        found.questions = _asked(doubts)
        if all(spot in model.objective.terms for spot in model.changing) and orient(places, model):
            found.draft = _draft(model, places, parts)
            found.questions += _asked(
                [(node.constraint.spot, _OTHER_SENSE) for node in _of_other_sense(model, places)]
            )
    return found


def _asked(doubts: list[tuple[Spot, Text]]) -> list[Question]:
    """One for each kind."""
    first = {message: spot for spot, message in reversed(doubts)}
    return [
        Question(
            "solver",
            message,
            Place(spot.view.sheet.file, spot.view.sheet.name, *spot[1:]),
            str(len(doubts)),
            (Use.IGNORE,),
        )
        for message, spot in reversed(first.items())
    ]


def _is_implied(constraint: Constraint, places: Places, model: Model) -> bool:
    """Entered twice, or only a grand total of the others."""
    if any(
        (constraint.weights, constraint.limit.value) == (node.constraint.weights, node.constraint.limit.value)
        for node in places.nodes
    ):
        return True
    limits = [node.constraint for node in places.nodes]
    totals = [
        sum(own.limit.value for own in limits if own.relation == sense)
        for sense in (AT_MOST, EQUAL, AT_LEAST)
    ]
    is_total = any(are_equal(constraint.limit.value, total) for total in (*totals, sum(totals) / 2))
    return len(constraint.weights) == len(model.changing) and is_total


def _of_other_sense(model: Model, places: Places) -> list[Node]:
    """Places that must ship, or may take, what Salur's own rule would not."""
    stock, demand = (sum(max(0, node.net * sign) for node in places.nodes) for sign in (1, -1))
    ends = [node for node in places.nodes if not node.is_mixed and node.constraint.limit.value > 0]
    forced = [node for node in ends if node.net > 0 and node.constraint.relation != AT_MOST]
    optional = [node for node in ends if node.net < 0 and node.constraint.relation == AT_MOST]
    senders, takers = ([node for node in ends if node.net * sign > 0] for sign in (1, -1))
    if (
        stock > demand + 1e-9
        and forced
        and (len(forced) < len(senders) or any(n.constraint.relation == AT_LEAST for n in takers))
    ):
        return forced
    if (
        model.maximize
        and stock > demand + 1e-9
        and (open_ended := [n for n in takers if n.constraint.relation == AT_LEAST])
    ):
        return open_ended
    is_loss = model.maximize and any(term.value < 0 for term in model.objective.terms.values())
    return optional if 0 < len(optional) < len(takers) or (is_loss and not forced) else []


def _cells(spots: Sequence[Spot]) -> Cells:
    positions = [spot.position for spot in spots]
    if None in positions or not positions:
        raise Broken
    if len({spot.view for spot in spots}) == 1:
        return Cells.line(spots[0].view, *np.array(positions).T)
    return patched([_cells([spot]) for spot in spots])


def _read(terms: Sequence[Term], carriers: Sequence[Spot]) -> tuple[Cells, bool]:
    """The cells that hold those values, or else worked-out ones, and whether it is the former."""
    uses = Counter(spot for term in terms for spot in term.sources)
    own = [
        min(term.sources, key=uses.__getitem__, default=spot)
        for term, spot in zip(terms, carriers, strict=True)
    ]
    cells, values = _cells(own), np.array([term.value for term in terms])
    # A factor of a thousand only turns tonnes into kilograms, which the headings say too.
    is_direct = all(term.sources for term in terms) and any(
        are_equal(cells.figures * n, values) for n in (1, 1000, 0.001)
    )
    return cells if is_direct else computed(cells, values), is_direct


def _names(nodes: Sequence[Node], cells: Cells) -> Names:
    distinct = list(dict.fromkeys(nodes))
    labels = [node.label for node in nodes if node.label]
    index = {node: at for at, node in enumerate(distinct)}
    return Names(
        [n.name for n in distinct],
        np.array([index[n] for n in nodes]),
        _cells(labels) if len(labels) == len(nodes) else cells,
    )


def _draft(model: Model, places: Places, parts: Sequence[Amounts | Routes]) -> Draft:
    # A row that was left empty has no cells to read.
    places.nodes = [
        node
        for node in places.nodes
        if node.is_mixed or all(s.position for s in node.constraint.limit.sources)
    ]
    routes = [spot for spot in model.changing if all(end in places.nodes for end in places.ends[spot])]
    terms = [model.objective.terms[spot] for spot in routes]
    uses = Counter(spot for term in terms for spot in term.sources)
    tariff_of = {
        spot: min(term.sources, key=uses.__getitem__, default=spot)
        for spot, term in zip(routes, terms, strict=True)
    }
    name_places(places, tariff_of, model)

    def over(spots: Sequence[Spot], role: Role, cells: Cells) -> Routes:
        first, second = ([_names([places.ends[spot][end] for spot in spots], cells)] for end in (0, 1))
        return Routes(*described(role, cells, parts), first, second, Side.ORIGIN)

    def listed(nodes: Sequence[Node], role: Role, limits: Sequence[Constraint]) -> Amounts:
        amounts = [Term(abs(own.limit.value), own.limit.sources) for own in limits]
        cells, _ = _read(amounts, [own.spot for own in limits])
        return Amounts(*described(role, cells, parts), [_names(nodes, cells)])

    cells, is_direct = _read(terms, routes)
    inputs = [
        _cells([spot for spot in model.inputs if spot.view is view])
        for view in {s.view for s in model.inputs}
    ]
    tariffs = replace(over(routes, Role.COST, cells), also=inputs)
    if not is_direct:
        tariffs.units = tariffs.units._replace(other="", mass=None)
    senders = [node for node in places.nodes if node.net > 0 or not node.routes(-1)]
    takers = [node for node in places.nodes if node.net < 0 or not node.routes(1)]
    if set(senders) & set(takers):
        raise Broken
    stock, demand = (
        listed(nodes, role, [n.constraint for n in nodes])
        for nodes, role in ((senders, Role.STOCK), (takers, Role.DEMAND))
    )
    rules: list[Amounts | Routes] = []
    for role, other in ((Role.MINIMUM, AT_MOST), (Role.MAXIMUM, AT_LEAST)):
        bounds = [
            own
            for own in places.bounds
            if own.spot in tariff_of
            and own.relation != other
            and (own.limit.value > 0 or role is Role.MAXIMUM)
        ]
        if bounds:
            spots = [own.spot for own in bounds]
            cells, _ = _read([own.limit for own in bounds], [tariff_of[spot] for spot in spots])
            rules.append(over(spots, role, cells))
    if hubs := [node for node in places.nodes if node.intake]:
        rules.append(listed(hubs, Role.INTAKE_LIMIT, [node.intake for node in hubs if node.intake]))
    draft = Draft("", tariffs, stock, demand, period=demand.period or stock.period, rules=rules)
    draft.maximize, draft.from_solver = model.maximize, True
    draft.transit = frozenset(name_key(node.name) for node in places.nodes if node.is_mixed)
    with suppress(Broken):
        draft.allocation = replace(over(routes, Role.SHIPMENT, _cells(routes)), units=stock.units)
    return draft
