"""What the plans on one sheet hold, for other figures to be held against."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from core.names import place_key
from core.workbook.grid import Array
from core.workbook.layouts import shipments
from core.workbook.layouts.parts import Amounts, Draft, Part
from core.workbook.layouts.vocabulary import SIDE_OF, Side


@dataclass
class Known:
    parts: list[Part]
    drafts: Sequence[Draft]
    sums: list[Array]
    """Of the rows and the columns of every allocation."""
    is_marked: bool
    """The user has pointed at the stock, the demand and the tariffs, and so has passed over their rivals."""

    @cached_property
    def amounts(self) -> dict[Side, dict[str, list[float]]]:
        """By the key of each place, its stock or demand in each plan."""
        found: dict[Side, dict[str, list[float]]] = {side: {} for side in Side}
        lists = [pair for own in self.drafts for pair in zip(Side, (own.stock, own.demand), strict=True)]
        lists = lists or [
            (SIDE_OF[part.role], part)
            for part in self.parts
            if isinstance(part, Amounts) and part.role in SIDE_OF
        ]
        for side, part in lists:
            for names in part.names:
                amounts = shipments.amount_of_each(replace(part, names=[names]))
                for text, amount in zip(names.texts, amounts.tolist(), strict=True):
                    found[side].setdefault(place_key(text), []).append(amount)
        for draft in self.drafts:
            for side in Side:
                for text in draft.tariffs.axis(side, turned=draft.turned)[0].texts:
                    found[side].setdefault(place_key(text), [])
        return found
