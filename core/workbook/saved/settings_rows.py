"""What goes on the sheet of settings, and the lowest format version that can hold a book."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from core.exact import ZERO
from core.plan import Book, Plan, Shortage
from core.text import LANGUAGES, Text
from core.units import Mass
from core.workbook.saved import wording
from core.workbook.saved.tables import labels_of, shared_units

Setting = Sequence[Text | str | Decimal | int | None]
"""A row that starts with None holds headings; any other starts with its key."""


def version_for(book: Book) -> int:
    """Version 1 wherever release 1 would read the same plans. It passes over positions, which is harmless."""
    return 2 if book.together or any(map(_needs_version_2, book.plans)) else 1


def _needs_version_2(plan: Plan) -> bool:
    has_litres = Mass.LITRE in (plan.units.amount, plan.units.tariff_per)
    added = plan.commodity, plan.lot, plan.truck, plan.estimates, plan.points, plan.actual_from_solver
    return plan.is_network or has_litres or any(added)


def blank_settings(name: Text) -> Iterator[Setting]:
    """Version 2, since whoever fills the template in may use its Tempat sheet."""
    yield from _opening(Book(()), 2)
    yield wording.PLAN, name, wording.AIMS[False], wording.SHORTAGES[Shortage.CHEAPEST], ZERO, *[""] * 8


def settings_of(
    book: Book, tableaus: Sequence[str], checksums: Mapping[str, str], *, is_sparse: bool
) -> Iterator[Setting]:
    version, keys, headed = 2 if is_sparse else version_for(book), wording.keys_of(book), shared_units(book)
    yield from _opening(book, version, is_sparse=is_sparse)
    for plan, key, tableau in zip(book.plans, keys, tableaus, strict=True):
        # Each unit is stated in one place only, so that editing a heading cannot contradict this sheet.
        units = [
            str(getattr(plan.units, name) or "") * (not getattr(headed, name))
            for name in ("amount", "tariff_per", "currency")
        ]
        aims = wording.AIMS[plan.maximize], wording.SHORTAGES[plan.shortage], plan.min_service
        added = key.commodity, plan.lot, plan.truck, wording.YES_NO[plan.actual_from_solver]
        yield wording.PLAN, key.month, *aims, *units, tableau, *(added if version > 1 else ())
    for headings, rows_of in (
        (wording.PREFERRED_HEADINGS, _preferred),
        (wording.ESTIMATE_HEADINGS, _estimates),
        (wording.POINT_HEADINGS, _points),
    ):
        rows = [
            (kind, key.month, *cells, *[key.commodity] * (version > 1))
            for plan, key in zip(book.plans, keys, strict=True)
            for kind, *cells in rows_of(plan)
        ]
        if rows:
            yield from ((), (None, *headings, *[wording.COMMODITY] * (version > 1)), *rows)
    if checksums:
        yield from ((), (None, *wording.RESULT_HEADINGS))
        yield from ((wording.RESULT, *pair) for pair in checksums.items())


def _opening(book: Book, version: int, *, is_sparse: bool = False) -> Iterator[Setting]:
    yield wording.VERSION, version
    yield wording.CARRY_OVER, wording.YES_NO[book.carry_over]
    if version > 1:
        yield wording.TOGETHER, wording.YES_NO[book.together]
    if is_sparse:
        yield wording.SPARSE, wording.YES_NO[True]
    yield ()
    yield None, *wording.PLAN_HEADINGS, *(wording.LATER_PLAN_HEADINGS if version > 1 else ())


def _preferred(plan: Plan) -> Iterator[Setting]:
    warehouses, destinations = labels_of(plan)
    return ((wording.PREFERRED, warehouses[row], destinations[column]) for row, column in plan.preferred)


def _estimates(plan: Plan) -> Iterator[Setting]:
    warehouses, destinations = labels_of(plan)
    for (row, column), tariff in plan.estimates.items():
        yield wording.ESTIMATE, warehouses[row], destinations[column], tariff


def _points(plan: Plan) -> Iterator[Setting]:
    for point in plan.points:
        texts = point.message, point.decision or Text.of("")
        yield wording.POINT, point.key, *(text.say(language) for text in texts for language in LANGUAGES)
