"""Reads a conflict off a run that ends with an excess, and names its cause.

Take every place from which a unit could still be shifted to one that lacks some. All that leads into those
places is full and all that leads out is at its minimum, so their rules conflict by just the excess. The same
holds the other way round for stock that has nowhere to go.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np

from core.exact import unscaled
from core.job import Job
from core.plan import Plan
from core.solution import Conflict
from core.solver.conflict import easing
from core.solver.conflict.clash import Clash, amount, destinations, in_lots, routes, warehouses
from core.solver.conflict.easing import Rule
from core.solver.network import Network
from core.solver.proof import Cut, verify_cut
from core.solver.run import Run
from core.tariffs import Cell, lines_of
from core.text import Text, join, listing


def cut_clashes(run: Run, job: Job) -> Iterator[Clash]:
    """They are told as the last month's, so the months before it should have a plan."""
    network, excesses = run.trace.network, run.basis.excesses()
    assert network
    lacking = {network.tableau.rows + c: n for (r, c), n in excesses.items() if r == network.dummy[0]}
    overflowing = {row: excess for (row, _), excess in excesses.items() if row < network.dummy[0]}
    for starved, origins in ((True, lacking), (False, overflowing)):
        if origins:
            cut, missing = _cut_round(run, network, list(origins), starved, job), sum(origins.values())
            verify_cut([month.plan for month in run.months], cut, unscaled(missing))
            yield _starved(network, cut, missing) if starved else _flooded(network, cut, origins)


def _cut_round(run: Run, network: Network, origins: list[int], starved: bool, job: Job) -> Cut:
    tableau, (rows, columns) = network.tableau, network.tableau.ends
    real = (rows < network.dummy[0]) & (columns < tableau.rows + network.dummy[1])
    can_rise, can_fall = real.copy(), np.zeros_like(real)
    carried = {
        c: n - tableau.minimums.get(c, 0) for c, n in run.amounts.items() if c not in run.basis.overfilled
    }
    can_fall[tableau.places(*lines_of(cell for cell, n in carried.items() if n))] = True
    can_rise[tableau.places(*lines_of(c for c, n in carried.items() if n and n == tableau.open_cap(c)))] = (
        False
    )
    can_fall &= real
    tails = np.concatenate((rows[can_rise], columns[can_fall]))
    heads = np.concatenate((columns[can_rise], rows[can_fall]))
    near, far = (heads, tails) if starved else (tails, heads)
    inside = np.zeros(tableau.rows + tableau.columns, dtype=bool)
    reached = np.array(origins)
    while len(reached):
        job.check()
        inside[reached] = True
        outside = ~inside[far]
        near, far = near[outside], far[outside]
        reached = far[inside[near]]

    def among(first: int, count: int) -> frozenset[int]:
        return frozenset(inside[first : first + count].nonzero()[0].tolist())

    shapes = [(block, month.plan.shape) for block, month in zip(network.blocks, network.months, strict=True)]
    return Cut(
        starved,
        [among(block.rows.start, shape[0]) for block, shape in shapes],
        [among(tableau.rows + block.columns.start, shape[1]) for block, shape in shapes],
    )


def _flooded(network: Network, cut: Cut, origins: dict[int, int]) -> Clash:
    month, block, missing = network.months[-1], network.blocks[-1], sum(origins.values())
    plan, rows = month.plan, sorted(cut.rows[-1])
    limits = {row: month.floor[row] + month.room[row] for row in rows}
    message = Text(
        "In {month}, {missing} at {names} can be neither shipped nor stored: there is room for only "
        "{room}{lots}.",
        "Pada {month}, {missing} di {names} tidak dapat dikirim maupun disimpan: kapasitas simpannya hanya "
        "{room}{lots}.",
        month=plan.name,
        missing=amount(plan, missing),
        names=listing([plan.warehouses[row].name for row in sorted(rows, key=lambda r: -limits[r])], most=4),
        room=amount(plan, sum(limits.values())),
        lots=in_lots(plan),
    )
    over = {row: origins[block.rows[row]] for row in rows if block.rows[row] in origins}
    over = over or {max(rows, key=limits.__getitem__): missing}
    forced = sorted(c for c in month.bounds.minimums if c[0] not in cut.rows[-1] and c[1] in cut.columns[-1])
    easings = {
        Rule.STORAGE: partial(
            easing.raise_storage, {row: limits[row] + excess for row, excess in over.items()}
        ),
        Rule.MINIMUM: partial(easing.lower_minimums, forced, missing),
    }
    return Clash(
        len(network.months) - 1, Conflict(message, unscaled(missing), tuple(rows), (), tuple(forced)), easings
    )


@dataclass
class _Border:
    """What crosses the edge of a starved cut in its last month."""

    served: dict[int, int] = field(default_factory=dict)
    reserves: dict[int, int] = field(default_factory=dict)
    promised: dict[Cell, int] = field(default_factory=dict)
    capped: list[Cell] = field(default_factory=list)
    intakes: list[int] = field(default_factory=list)
    stores: list[int] = field(default_factory=list)
    """Warehouses that open the month as full as they may be."""

    @classmethod
    def of(cls, network: Network, cut: Cut) -> "_Border":
        month, rows, columns = network.months[-1], cut.rows[-1], cut.columns[-1]
        transit, required = month.plan.transit, month.margins.required
        asking = (columns - set(transit.values())) | {transit[row] for row in rows if row in transit}
        priced = (cell for cell in month.bounds.maximums if not month.plan.tariffs.missing[cell])
        return cls(
            {c: required[c] for c in sorted(asking) if month.requests.served(c)},
            {row: kept for row in sorted(rows) if (kept := month.reserve(row))},
            {c: n for c, n in sorted(month.bounds.minimums.items()) if c[0] in rows and c[1] not in columns},
            sorted(cell for cell in priced if cell[0] not in rows and cell[1] in columns),
            [column for row, column in transit.items() if row in rows and column not in columns],
            [
                row
                for row, (earlier, same) in month.earlier.items()
                if row in rows and same not in cut.rows[earlier]
            ],
        )


def _starved(network: Network, cut: Cut, missing: int) -> Clash:
    plan, border = network.months[-1].plan, _Border.of(network, cut)
    duties = _duties(plan, border)
    # The first rule that could bear the whole gap is the one that goes short; the next is what it runs into.
    large = [duty for duty in duties if duty.size >= missing]
    short = large[:1] or duties
    needed = sum(duty.size for duty in short)
    values = {
        "duty": listing([duty.name for duty in short]),
        "needed": amount(plan, needed),
        "possible": amount(plan, max(needed - missing, 0)),
        "missing": amount(plan, missing),
        "lots": in_lots(plan),
    }
    message = Text(
        "{cause} leaves only {possible} for {duty}, which needs {needed}{lots}: {missing} missing.",
        "{cause} hanya menyisakan {possible} untuk {duty}, yang memerlukan {needed}{lots}: kurang {missing}.",
        cause=large[1].as_cause if len(large) > 1 else _limit(plan, border, cut),
        **values,
    )
    easings = {
        Rule.SERVICE: partial(easing.lower_service, list(border.served), missing),
        Rule.RESERVE: partial(easing.lower_reserves, list(border.reserves), missing),
        Rule.MINIMUM: partial(easing.lower_minimums, list(border.promised), missing),
    }
    if border.intakes:
        easings[Rule.INTAKE] = partial(easing.raise_intake, border.intakes[0], missing)
    if border.capped:
        easings[Rule.MAXIMUM] = partial(easing.raise_maximum, border.capped[0], missing)
    lines = tuple(sorted(cut.rows[-1])), tuple(sorted({*border.served, *border.intakes}))
    conflict = Conflict(message, unscaled(missing), *lines, (*border.capped, *border.promised))
    return Clash(len(network.months) - 1, conflict, easings)


class _Duty(NamedTuple):
    size: int
    name: Text
    as_cause: Text


def _duties(plan: Plan, border: _Border) -> list[_Duty]:
    kinds = (
        (
            sum(border.served.values()),
            "minimum service of",
            "layanan minimum",
            destinations(plan, border.served),
        ),
        (sum(border.promised.values()), "minimum on", "minimum rute", routes(plan, border.promised)),
        (sum(border.reserves.values()), "reserve at", "stok minimum", warehouses(plan, border.reserves)),
    )
    return [
        _Duty(
            size,
            join([Text(f"the {english}", indonesian), names]),
            join(
                [
                    Text(f"The {english}", indonesian.capitalize()),
                    names,
                    join(["(", amount(plan, size), ")"], ""),
                ]
            ),
        )
        for size, english, indonesian, names in kinds
        if size
    ]


def _limit(plan: Plan, border: _Border, cut: Cut) -> Text:
    if border.intakes:
        names = destinations(plan, border.intakes)
        return Text("The intake limit at {names}", "Kapasitas masuk {names}", names=names)
    if border.capped:
        return Text("The limit on {names}", "Batas pada rute {names}", names=routes(plan, border.capped))
    if border.stores:
        return Text(
            "The storage limit at {names} the month before",
            "Kapasitas simpan {names} pada bulan sebelumnya",
            names=warehouses(plan, border.stores),
        )
    if not cut.rows[-1]:
        return Text("Having no open route", "Tidak adanya rute terbuka")
    if len(cut.rows[-1]) < len(plan.warehouses):
        names = warehouses(plan, cut.rows[-1])
        return Text(
            "Having open routes from {names} alone", "Rute yang terbuka dari {names} saja", names=names
        )
    if any(cut.columns[:-1]):
        return Text(
            "The stock, after the earlier months' minimums,",
            "Persediaan, setelah minimum bulan-bulan sebelumnya,",
        )
    return Text("The stock", "Persediaan yang ada")
