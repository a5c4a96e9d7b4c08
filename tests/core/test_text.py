import ast
from datetime import date
from decimal import Decimal
from pathlib import Path
from string import Formatter

import pytest

from core.text import Text, format_date, format_number, listing
from core.units import OFFICE_UNITS, Units

ROOT = Path(__file__).parents[2]


def test_each_language_writes_its_own_way():
    assert OFFICE_UNITS.exact_money(Decimal("1234567.89")).say("id") == "Rp1.234.567,89"
    assert OFFICE_UNITS.exact_money(Decimal("-0.5")).say("en") == "-Rp0.50"
    assert format_number(Decimal("-0.004"), "en", 2, signed=True) == "0.00"
    assert format_date(date(2026, 12, 20), "id") == "20 Desember 2026"
    assert listing(["a", "b", "c", "d"], most=2).say("id") == "a, b dan 2 lainnya"


@pytest.mark.parametrize(
    ("currency", "value", "shown"),
    [
        ("Rp", "595694696.506", "Rp595.694.697"),
        ("IDR", "-1250.4", "-IDR1.250"),
        ("Rp", "0", "Rp0"),
        ("Rp", "-0.25", "-Rp0,25"),
        ("$", "1250", "$1.250,00"),
        ("$", "1250.505", "$1.250,51"),
        ("", "4525", "4.525"),
        ("", "595694696.506", "595.694.696,51"),
        ("", "153.675", "153,675"),
    ],
)
def test_rupiah_are_whole_and_other_money_has_two_decimals(currency, value, shown):
    assert Units(currency=currency).money(Decimal(value)).say("id") == shown


def test_a_column_of_money_adds_up_to_its_rounded_total():
    assert OFFICE_UNITS.money_column([Decimal("10.4"), Decimal("10.45"), Decimal("10.3")]) == (
        [10, 11, 10],
        0,
    )


def test_texts_of_one_wording_are_of_one_kind():
    def notice(name, amount, what):
        return Text("{n}: {a} {w}", "{n}: {a} {w}", n=name, a=OFFICE_UNITS.quantity(Decimal(amount)), w=what)

    short, spare = Text("short", "kurang"), Text("spare", "lebih")
    assert notice("A", 1, short).kind == notice("B", "2.5", short).kind != notice("A", 1, spare).kind


def test_users_words_are_never_a_template():
    assert Text("{name}!", "{name}!", name="{0} %s").say("en") == "{0} %s!"


def test_every_message_has_the_same_fields_in_both_languages():
    checked = 0
    for path in (*ROOT.glob("core/**/*.py"), *ROOT.glob("gui/**/*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if not isinstance(node, ast.Call) or getattr(node.func, "id", "") not in ("Text", "tr"):
                continue
            if not all(isinstance(argument, ast.Constant) for argument in node.args):
                continue
            english, indonesian = (
                {field for _, field, _, _ in Formatter().parse(a.value) if field} for a in node.args
            )
            given = {keyword.arg for keyword in node.keywords}
            assert english == indonesian, (path, node.lineno)
            assert None in given or english <= given, (path, node.lineno)
            checked += 1
    assert checked > 500
