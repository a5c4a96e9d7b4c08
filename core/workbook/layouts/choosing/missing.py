"""What a file lacks: all that one plan needs, or all that one of its months needs."""

from collections.abc import Iterator, Sequence

from core.text import Text
from core.workbook.layouts.parts import Amounts, Draft, Period, Routes, Said
from core.workbook.layouts.periods import period_named
from core.workbook.layouts.places import without_headings
from core.workbook.layouts.view import Look, View
from core.workbook.layouts.vocabulary import MARGIN_ROLES, Role
from core.workbook.remarks import Place, Remark

_NO_TARIFFS = Text("No table of tariffs was found.", "Tabel tarif tidak ditemukan.")
_NO_LIST = {
    Role.STOCK: Text(
        "No stock was found. It needs names, and a heading such as “Persediaan” or “Supply”.",
        "Persediaan tidak ditemukan. Perlu ada nama gudang, dan judul seperti “Persediaan” atau “Stok”.",
    ),
    Role.DEMAND: Text(
        "No demand was found. It needs names, and a heading such as “Permintaan” or “Demand”.",
        "Permintaan tidak ditemukan. Perlu ada nama tujuan, dan judul seperti “Permintaan” atau “Kebutuhan”.",
    ),
}


def what_is_missing(views: Sequence[View], parts: Sequence[Amounts | Routes]) -> list[Remark]:
    """Why no plan at all could be put together."""
    routes = (
        part for part in parts if isinstance(part, Routes) and part.role in (Role.COST, Role.DISTANCE, None)
    )
    tariffs = [
        own for part in routes if (own := without_headings(part)) and (own.role or min(own.cells.shape) > 1)
    ]
    lists = {p.role: p for p in reversed(parts) if isinstance(p, Amounts) and p.said >= Said.TITLE}
    absent = [_NO_TARIFFS] * (not tariffs) + [_NO_LIST[role] for role in MARGIN_ROLES if role not in lists]
    if absent:
        return [Remark(message, Place(views[0].sheet.file)) for message in absent]
    message = Text(
        "The names in this table do not match those of the stock ({stock}) and the demand ({demand}).",
        "Nama dalam tabel ini tidak cocok dengan nama pada persediaan ({stock}) dan permintaan ({demand}).",
        stock=lists[Role.STOCK].place.label,
        demand=lists[Role.DEMAND].place.label,
    )
    return [Remark(message, max(tariffs, key=lambda part: part.role is Role.COST).place)]


def unopened_months(
    views: Sequence[View], parts: Sequence[Amounts | Routes], drafts: Sequence[Draft]
) -> Iterator[tuple[Period, Remark]]:
    """Months that the file has figures for, but not all that a plan needs."""
    opened = [draft.period for draft in drafts if draft.period]
    used = [own for draft in drafts for part in draft.parts for own in (part, *part.pieces)]
    tables, wanted = {part.table for part in used}, {part.period for part in used}
    lists = [p for p in parts if p.role in MARGIN_ROLES and p.said >= Said.TITLE and p.cells.figures.any()]
    found = [(p.period, p.place) for p in lists if p.period and (p.period.month or p.table in tables)]
    for view in views:
        is_unused = not any(table.view is view for table in tables)
        if is_unused and (period := period_named(view.sheet.name)) and (view.looks == Look.NUMBER).any():
            found.append((period, view.sheet.whole))
    for period, place in found if opened else []:
        if period not in wanted and not any(map(period.agrees_with, opened)):
            opened.append(period)
            message = Text(
                "{month} cannot be opened: its stock, its demand and its tariffs were not all found.",
                "{month} tidak dapat dibuka: persediaan, permintaan, dan tarifnya tidak ditemukan lengkap.",
                month=period.name,
            )
            yield period, Remark(message, place)
