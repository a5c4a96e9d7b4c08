from dataclasses import replace
from decimal import Decimal

import pytest

from core.analysis.lapsing import lapsing_sentence
from core.solver import solve
from tests.published import make_plan


def month(name, stock, tariffs=(1, 2), **rules):
    return solve(replace(make_plan([list(tariffs)], [stock], [4, 6], **rules), name=name))


@pytest.mark.parametrize("service", [0, 100])
def test_the_first_shortage_after_a_leftover_is_named(service):
    year = [month("May", 13), month("June", 10), month("July", 2, min_service=Decimal(service))]
    assert lapsing_sentence(year).say("en").startswith("July goes short, while the 3 left in May")


def test_an_ordinary_book_has_nothing_to_say():
    assert lapsing_sentence([month("May", 13), month("June", 12)]) is None
    assert lapsing_sentence([month("May", 11), month("June", 2)]) is None
    assert lapsing_sentence([month("May", 2), month("June", 2), month("July", 13)]) is None
    assert lapsing_sentence([month("May", 13), month("June", 12, (1, None))]) is None
