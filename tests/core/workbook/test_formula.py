from decimal import Decimal

import pytest

from core.workbook.formula import LAST_ROW, Call, Name, Reference, parse, walk
from core.workbook.grid import Area


def test_operators_bind_as_in_excel():
    one, two, three = map(Decimal, (1, 2, 3))
    assert parse("=1+2*-3>1") == Call(">", (Call("+", (one, Call("*", (two, Call("-", (three,)))))), one))
    assert parse("(1-2)-3%") == Call("-", (Call("-", (one, two)), Call("/", (three, Decimal(100)))))


def test_references_and_names_keep_their_sheets():
    formula = parse(
        """SUMPRODUCT('Jan''s'!$B$2:$C$3,C:D,Biaya,Rute[[#This Row],[Ton]],"A1",TRUE,LOG10(A1))"""
    )
    assert [node for node in walk(formula) if not isinstance(node, Call)] == [
        Reference("Jan's", Area(1, 1, 2, 2), True),
        Reference("", Area(0, 2, LAST_ROW, 3), False),
        Name("", "biaya"),
        Name("", "rute", "[[#This Row],[Ton]]"),
        "A1",
        True,
        Reference("", Area(0, 0, 0, 0), False),
    ]


def test_a_name_may_stand_for_several_ranges():
    assert [node.area.top for node in parse("Data!$A$1,Data!$A$3:$B$3").arguments] == [0, 2]


@pytest.mark.parametrize("text", ["", "SUM(A1", "1+", "A1 B1", "[@Ton]", "(" * 3000 + "1" + ")" * 3000])
def test_what_is_not_understood_has_no_tree(text):
    assert parse(text) is None
