"""The Tempat sheet: which places are transit, their limits and costs, and where they lie."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import chain
from typing import NamedTuple

from core.exact import places_of
from core.plan import Book, Plan, Position, name_key
from core.text import Text
from core.workbook.saved import wording
from core.workbook.saved.rows import CENTRED, Pen, rows_as_xml
from core.workbook.saved.tables import FIRST_ROW, Body, TableWriter, labels_of, require_room
from core.workbook.saved.wording import PlanKey
from core.workbook.sheet_writer import width_for


class _Site(NamedTuple):
    transit: bool = False
    storage_limit: Decimal | None = None
    storage_cost: Decimal | None = None
    intake_limit: Decimal | None = None
    handling_cost: Decimal | None = None


class _Row(NamedTuple):
    label: str = ""
    site: _Site = _Site()
    position: Position | None = None
    key: PlanKey = PlanKey()
    """Blank where the row holds for every plan."""


def places_of_book(tables: TableWriter, book: Book) -> Body | None:
    """None for a book that has nothing to say of its places."""
    has_sites = any(plan.is_network for plan in book.plans)
    if not has_sites and not book.positions:
        return None
    sites = dict(zip(tables.keys, map(_sites_of, book.plans), strict=True))
    varying = _varying(sites)
    shared = {} if varying else sites[tables.keys[0]]
    rows, positions = [], dict(book.positions)
    for label in dict.fromkeys(chain.from_iterable(chain(*labels_of(plan)) for plan in book.plans)):
        position = positions.pop(name_key(wording.name_of(label)), None)
        if position or not varying:
            rows.append(_Row(label, shared.get(label, _Site()), position))
    rows += [_Row(name, position=position) for name, position in positions.items()]
    for key, own in {key.only(varying): own for key, own in sites.items()}.items() if varying else ():
        rows += [_Row(label, site, None, key) for label, site in own.items()]
    return _body(tables, rows, varying, has_sites=has_sites)


def blank_places(tables: TableWriter, count: int) -> Body:
    return _body(tables, [_Row()] * count, (), has_sites=True)


def _sites_of(plan: Plan) -> dict[str, _Site]:
    if not plan.is_network:
        return {}
    warehouses, destinations = labels_of(plan)
    sites = {
        label: _Site(w.transit, w.storage_limit, w.storage_cost or None)
        for label, w in zip(warehouses, plan.warehouses, strict=True)
    }
    joined = {column: warehouses[row] for row, column in plan.transit.items()}
    for column, d in enumerate(plan.destinations):
        label = joined.get(column, destinations[column])
        sites[label] = _Site(*sites.get(label, _Site())[:3], d.intake_limit, d.handling_cost or None)
    return {label: site for label, site in sites.items() if site != _Site()}


def _varying(sites: dict[PlanKey, dict[str, _Site]]) -> Sequence[str]:
    """The fewest fields of a plan's key that tell which figures it has."""
    for fields in ((), ("commodity",), ("month",)):
        first: dict[PlanKey, dict[str, _Site]] = {}
        if all(first.setdefault(key.only(fields), own) == own for key, own in sites.items()):
            return fields
    return PlanKey._fields


def _body(tables: TableWriter, rows: Sequence[_Row], varying: Sequence[str], *, has_sites: bool) -> Body:
    language = tables.language
    sites = [
        (wording.TRANSIT.say(language), 10),
        (tables.measured(wording.STORAGE_LIMIT), 18),
        (tables.priced(wording.STORAGE_COST), 16),
        (tables.measured(wording.INTAKE_LIMIT), 18),
        (tables.priced(wording.HANDLING_COST), 20),
    ]
    columns = [
        *tables.leading_columns(varying),
        (wording.PLACE.say(language), width_for((row.label for row in rows), 24)),
        *sites * has_sites,
        *((heading.say(language), 13) for heading in (wording.LATITUDE, wording.LONGITUDE)),
    ]
    hints: list[Text] = [wording.SITES_HINT] * has_sites + [wording.EVERY_PLAN_HINT] * bool(varying)
    require_room(len(rows))
    writer = tables.start(wording.PLACES_SHEET, columns, hints=hints or [wording.POSITIONS_HINT])
    pen = Pen(writer)

    def cells() -> Iterator[list[str]]:
        for number, row in enumerate(rows, start=1):
            transit, *figures = row.site
            site = [pen.text(wording.YES_NO[True].say(language) if transit else "", CENTRED)]
            site += [pen.number(figure, places_of(figure) if figure else None) for figure in figures]
            degrees = [Decimal(repr(float(angle))) for angle in row.position] if row.position else [None] * 2
            yield [
                *tables.leading(pen, number, row.key, varying),
                pen.text(row.label),
                *site * has_sites,
                *(pen.number(angle, None) for angle in degrees),
            ]

    return Body(writer, rows_as_xml(cells(), FIRST_ROW))
