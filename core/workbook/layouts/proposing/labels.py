"""What a place's label may hold beside its name: a unit of money, or its very amount."""

import re
from dataclasses import replace

import numpy as np

from core.pattern import lazy_pattern
from core.workbook.layouts.parts import Amounts, Names
from core.workbook.layouts.patchwork import computed
from core.workbook.layouts.proposing.sections import Section
from core.workbook.layouts.stated_units import amount_units
from core.workbook.layouts.view import Look
from core.workbook.layouts.vocabulary import MARGIN_ROLES, meaning
from core.workbook.numbers import read_written

_PRICED = lazy_pattern(r"(?P<name>.*\w)[ (]+(?P<unit>(?:rp|idr|usd|\$)(?![a-z])[^()]*)\)?", re.I)
_WITH_AMOUNT = lazy_pattern(
    r"(?P<name>.+?) ?\((?P<word>[a-z. ]+?)[ :=]+(?P<amount>\d[\d.,]*)(?P<unit> ?[a-z]*)\)", re.I
)


def name_and_unit(heading: str) -> tuple[str, str] | None:
    """Of "Mabar (Rp/kg)"."""
    found = _PRICED.fullmatch(heading)
    return (found["name"], found["unit"]) if found and not meaning(found["name"]).pure else None


def without_amounts(names: Names) -> Names:
    """Omaha, of "Omaha (supply 175)"."""
    if sum(bool(amount_in(text)) for text in names.texts[:3]) < 2:
        return names
    texts = [found["name"] if (found := amount_in(text)) else text for text in names.texts]
    return replace(names, texts=texts) if len(set(texts)) == len(texts) else names


def amounts_in(names: Names, section: Section) -> list[Amounts]:
    if names.is_position or not any(
        amount_in(names.cells.view.text(*names.cells.position(at))) for at in range(min(3, len(names.index)))
    ):
        return []
    labels = [amount_in(names.cells.text(entry)) for entry in range(len(names.index))]
    found = [label for label in labels if label]
    written = [own for label in found if (own := read_written(label["amount"]))]
    if len(written) < max(2, len(found)):
        return []
    # A doubtful 7.500 is far more often thousands.
    figures = [max(float(value) for value in own[:2] if value is not None) for own in written]
    named = names.only(np.array([bool(label) for label in labels]))
    heading = found[0]["word"] + found[0]["unit"]
    cells, units = computed(named.cells, np.array(figures), Look.WORD), amount_units(section.around(heading))
    return [Amounts(section.table, meaning(heading).role, cells, heading, units, section.period, [named])]


def amount_in(label: str) -> re.Match[str] | None:
    found = _WITH_AMOUNT.fullmatch(label) if label.endswith(")") else None
    return found if found and meaning(found["word"]).role in MARGIN_ROLES else None
