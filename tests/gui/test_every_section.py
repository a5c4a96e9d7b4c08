"""Every section of every tab, on books that mix transit, limits, sacks, trucks, conflicts and commodities."""

import random
from dataclasses import replace
from decimal import Decimal

import pytest

from core import edits
from core.plan import Book
from core.text import Text
from core.units import OFFICE_UNITS, Mass
from gui.charts import ChartView
from gui.document import Origin
from gui.workspace import Tab
from tests.gui.test_analysis_pages import go_to, sections_of, words_on
from tests.oracle import random_network


def mixed_book(seed):
    rng = random.Random(seed)
    plans = [
        replace(plan, units=OFFICE_UNITS, truck=Decimal(40), actual={(0, 0): Decimal(2)})
        for plan in random_network(rng, months=rng.choice([1, 3]), lots=seed % 2)
    ]
    book = edits.linked(Book(tuple(plans)), list(edits.Linking)[seed % 3])
    return edits.with_commodity(edits.with_commodity_renamed(book, "", "Rice"), "Rice", "Oil", Mass.LITRE)


@pytest.mark.parametrize("seed", range(6))
def test_each_section_has_something_to_say(planner, seed):
    planner.document.open(mixed_book(seed), Origin(Text.of("plan")))
    planner.settle()
    planner.window.results.pin(planner.window.results.solutions[-1 if seed % 4 else 0])
    for tab in (Tab.SHIPMENTS, Tab.ANALYSIS, Tab.CHARTS, Tab.RECAP):
        for name in sections_of(go_to(planner, tab)):
            page = go_to(planner, tab, name)
            assert not page.grab().isNull()
            assert "Working it out" not in words_on(page)
            assert words_on(page) or page.findChild(ChartView).accessibleName()
