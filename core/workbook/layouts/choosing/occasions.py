"""The plans that one table of tariffs could serve: one, or one for each month, commodity or sheet."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from core.names import words_of
from core.workbook.layouts.parts import Amounts, Draft, Part, Period
from core.workbook.layouts.periods import distinct_periods
from core.workbook.layouts.view import View


class Occasion(NamedTuple):
    """Each is None, or empty, unless the file tells plans apart by it."""

    period: Period | None = None
    commodity: str = ""
    view: View | None = None

    def takes(self, parts: Sequence[Amounts]) -> list[Amounts]:
        """Lists that name no month serve for every month, unless others do name theirs."""
        kept = [part for part in parts if self.view in (None, part.table.view)]
        if self.period and any(part.period for part in parts):
            kept = [part for part in kept if part.period and part.period.agrees_with(self.period)]
        if self.commodity and (own := [p for p in kept if is_same_commodity(p.commodity, self.commodity)]):
            return own
        return kept if not self.commodity or len(distinct_commodities(parts)) < 2 else []


def occasions_of(stock: Sequence[Amounts], demand: Sequence[Amounts], tariffs: Part) -> Iterator[Occasion]:
    periods: Sequence[Period | None] = [None]
    if max(len(distinct_periods(parts)) for parts in (stock, demand)) > 1:
        periods = distinct_periods([*stock, *demand])
    commodities = [""]
    if max(len(distinct_commodities(parts)) for parts in (stock, demand)) > 1:
        commodities = distinct_commodities([*stock, *demand])
    if periods[0] or commodities[0]:
        yield from (Occasion(period, commodity) for period in periods for commodity in commodities)
        return
    yield Occasion()
    views = [part.table.view for part in demand]
    sheets = [view for view in dict.fromkeys(part.table.view for part in stock) if view in views]
    if len(sheets) > 1 and tariffs.table.view not in sheets:
        yield from (Occasion(view=view) for view in sheets)


def is_same_commodity(one: str, other: str) -> bool:
    return words_of(one) == words_of(other)


def distinct_commodities(parts: Sequence[Part]) -> list[str]:
    named = {words_of(part.commodity): part.commodity for part in reversed(parts) if part.commodity}
    in_order = dict.fromkeys(words_of(part.commodity) for part in parts if part.commodity)
    # A letterhead's "Beras" is no third commodity beside Beras medium and Beras premium.
    return [named[words] for words in in_order if not any(other[:-1] == words for other in named)]


def drafts_for(part: Part, drafts: Sequence[Draft]) -> list[Draft]:
    """Those that a rule or a leftover concerns: by its month and commodity, then by where it stands."""
    found = list(drafts)
    if part.period and len({draft.period for draft in drafts}) > 1:
        found = [draft for draft in found if not draft.period or part.period.agrees_with(draft.period)]
    own = [draft for draft in found if is_same_commodity(draft.commodity, part.commodity)]
    found = own if part.commodity and own else found
    beside = [draft for draft in found if any(used.table is part.table for used in draft.parts[:3])]
    on_sheet = [
        draft for draft in found if any(used.table.view is part.table.view for used in draft.parts[:3])
    ]
    return beside or on_sheet or found
