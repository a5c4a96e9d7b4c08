"""Which flows a chart names when it cannot name them all, in an order that keeps ribbons from crossing."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from decimal import Decimal
from heapq import nlargest
from typing import NamedTuple

from core.exact import percent, total
from core.solution import Solution
from core.text import Text

_MOST_WAREHOUSES = 16
_MOST_SINGLE_ROUTES = 30


class Node(NamedTuple):
    name: Text
    amount: Decimal


class Link(NamedTuple):
    source: int
    target: int
    amount: Decimal


class Flows(NamedTuple):
    sources: Sequence[Node]
    targets: Sequence[Node]
    links: Sequence[Link]
    remark: Text | None
    rows: Sequence[int]
    """Each source's row in the plan."""


def flows_of(solution: Solution, most_targets: int) -> Flows:
    plan, transit = solution.plan, set(solution.plan.transit.values())
    names: dict[Hashable, Text] = {}
    amounts: dict[tuple[int, Hashable], list[Decimal]] = defaultdict(list)
    shipments, remark = list(solution.shipments), None
    if sum(map(bool, solution.sent)) > min(_MOST_WAREHOUSES, max(2, most_targets // 2)):
        most = min(_MOST_SINGLE_ROUTES, most_targets)
        shipments = sorted(nlargest(most, shipments, key=lambda shipment: shipment.quantity))
        if len(shipments) < len(solution.shipments):
            remark = Text(
                "Only the {n} largest of {all} shipments are shown and added up: {share}% of the amount.",
                "Hanya {n} pengiriman terbesar dari {all} yang ditampilkan dan dijumlahkan: {share}% muatan.",
                n=len(shipments),
                all=len(solution.shipments),
                share=percent(total(s.quantity for s in shipments), total(solution.sent), 1) or 0,
            )
    named = {shipment.column for shipment in shipments}
    if len(named) > most_targets:
        room = max(1, most_targets - len({shipment.row for shipment in shipments}))
        named = set(nlargest(room, sorted(named), key=solution.received.__getitem__))
        remark = Text(
            "Smaller destinations are grouped under the warehouse that sends to them.",
            "Tujuan yang lebih kecil digabung menurut gudang pengirimnya.",
        )
    for shipment in shipments:
        key: Hashable = shipment.column if shipment.column in named else ("others", shipment.row)
        amounts[shipment.row, key].append(shipment.quantity)
        count = len(amounts[shipment.row, key])
        others = Text("{n} other destinations", "{n} tujuan lainnya", n=count)
        name = plan.destinations[shipment.column].name
        own = (
            Text("{name} (transit)", "{name} (transit)", name=name)
            if shipment.column in transit
            else Text.of(name)
        )
        names[key] = others if count > 1 else own
    links = {pair: total(quantities) for pair, quantities in amounts.items()}
    return _ordered(solution, links, names, remark)


def _ordered(
    solution: Solution,
    links: dict[tuple[int, Hashable], Decimal],
    names: dict[Hashable, Text],
    remark: Text | None,
) -> Flows:
    sent: dict[int, list[Decimal]] = defaultdict(list)
    senders: dict[Hashable, list[int]] = defaultdict(list)
    for (row, key), amount in links.items():
        sent[row].append(amount)
        senders[key].append(row)
    rows = _neighbours_together(list(sent), list(senders.values()))
    place = {row: number for number, row in enumerate(rows)}
    received = {key: total(links[row, key] for row in senders[key]) for key in senders}

    def position(key: Hashable) -> tuple[float, bool, float]:
        middle = sum(place[row] for row in senders[key]) / len(senders[key])
        return middle, isinstance(key, tuple), -float(received[key])

    keys = sorted(senders, key=position)
    return Flows(
        [Node(Text.of(solution.plan.warehouses[row].name), total(sent[row])) for row in rows],
        [Node(names[key], received[key]) for key in keys],
        sorted(
            Link(place[row], target, links[row, key])
            for target, key in enumerate(keys)
            for row in senders[key]
        ),
        remark,
        rows,
    )


def _neighbours_together(rows: list[int], sharing: Sequence[Sequence[int]]) -> list[int]:
    """Walks from warehouse to warehouse through the destinations that they share, from an end inward."""
    neighbours: dict[int, set[int]] = {row: set() for row in rows}
    for group in sharing:
        for row in group:
            neighbours[row].update(group)
    order: list[int] = []
    waiting = sorted(rows, key=lambda row: (len(neighbours[row]), row), reverse=True)
    while waiting:
        row = waiting.pop()
        if row not in order:
            order.append(row)
            waiting += sorted(
                neighbours[row], key=lambda other: (len(neighbours[other]), other), reverse=True
            )
    return order
