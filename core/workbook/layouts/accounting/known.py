"""What the plans on one sheet hold, for other figures to be held against."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from core.names import bare_words, mentioned_in, place_key, words_of
from core.workbook.grid import Array
from core.workbook.layouts import shipments
from core.workbook.layouts.parts import Amounts, Draft, Part
from core.workbook.layouts.vocabulary import SIDE_OF, Side, meaning

_MOST_NAMES = 2000


@dataclass(eq=False, repr=False)
class Known:
    parts: list[Part]
    drafts: Sequence[Draft]
    sums: list[Array]
    """Of the rows and the columns of every allocation."""
    is_marked: bool
    """The user has pointed at the stock, the demand and the tariffs, and so has passed over their rivals."""

    def places_in(self, text: str) -> list[list[str]]:
        """The warehouses and the destinations that it names."""
        words = dict.fromkeys(words_of(text))
        likely = ({name: None for word in words for name in own.get(word, ())} for own in self._names_by_word)
        return [[name for name in own if mentioned_in(text, [name])] for own in likely]

    @cached_property
    def _names_by_word(self) -> list[dict[str, list[str]]]:
        """By the rarest word of each. Names that any sentence might hold, such as "Gudang", are left out."""
        found: list[dict[str, list[str]]] = [{}, {}]
        for draft in self.drafts[:1]:
            for by_word, part in zip(found, (draft.stock, draft.demand), strict=True):
                names = list(filter(_is_telling, part.names[0].texts[:_MOST_NAMES]))
                counts = Counter(word for name in names for word in bare_words(name))
                for name in names:
                    rarest = min(bare_words(name), key=counts.__getitem__, default="")
                    by_word.setdefault(rarest, []).append(name)
        return found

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


def _is_telling(name: str) -> bool:
    return len(name) > 1 and not name.isdigit() and not meaning(name).pure
