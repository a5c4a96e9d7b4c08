"""Names the chosen plans, and puts them in the order of the calendar."""

from core.months import year_in
from core.workbook.layouts.parts import Draft
from core.workbook.layouts.periods import calendar_order, in_year


def named_in_order(drafts: list[Draft]) -> list[Draft]:
    """`drafts` are in the file's order. Months come first, and within each the commodities."""
    series = {
        draft.commodity: [own for own in drafts if own.commodity == draft.commodity] for draft in drafts
    }
    ranks: dict[Draft, tuple[int, int]] = {}
    for turn, own in enumerate(series.values()):
        _name(own)
        order = calendar_order([draft.period for draft in own])
        ranks |= {own[at]: (rank, turn) for rank, at in enumerate(order)}
    if len(series) > 1 and not any(draft.period for draft in drafts) and len(series) == len(drafts):
        for draft in drafts:
            draft.name = drafts[0].name
    return sorted(drafts, key=ranks.__getitem__)


def _year_of(draft: Draft) -> int | None:
    titles = (text for part in (draft.stock, draft.demand) for text in (part.heading, *part.table.captions))
    return next(filter(None, map(year_in, titles)), None)


def _name(drafts: list[Draft]) -> None:
    months = [draft.period.month.number for draft in drafts if draft.period and draft.period.month]
    as_given = calendar_order([draft.period for draft in drafts]) == list(range(len(drafts)))
    crosses_new_year = months != sorted(months) and as_given
    sheets = [draft.stock.table.view.sheet for draft in drafts]
    for draft, sheet in zip(drafts, sheets, strict=True):
        year = _year_of(draft)
        if draft.period and draft.period.month and year and not crosses_new_year:
            draft.period = in_year(draft.period, year)
        if draft.period:
            draft.name = draft.period.name
        elif len(drafts) == 1:
            draft.name = str(year or sheet.file.stem)
        else:
            titles = [*draft.tariffs.table.captions[:-1], *draft.stock.table.captions[:-1]]
            draft.name = titles[0] if titles and sheets.count(sheet) > 1 else sheet.title
    names = [draft.name for draft in drafts]
    for at, (draft, sheet) in enumerate(zip(drafts, sheets, strict=True)):
        if names.count(names[at]) > 1:
            by_sheet = [other.title for other in sheets].count(sheet.title) == 1
            draft.name = sheet.title if by_sheet else f"{names[at]} ({names[: at + 1].count(names[at])})"
