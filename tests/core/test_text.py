import ast
from datetime import date
from decimal import Decimal
from pathlib import Path
from string import Formatter

from core.text import Text, format_date, format_number, listing
from core.units import OFFICE_UNITS

ROOT = Path(__file__).parents[2]


def test_each_language_writes_its_own_way():
    assert OFFICE_UNITS.money(Decimal("1234567.89")).say("id") == "Rp1.234.567,89"
    assert OFFICE_UNITS.money(Decimal("-0.5")).say("en") == "-Rp0.50"
    assert format_number(Decimal("-0.004"), "en", 2, signed=True) == "0.00"
    assert format_date(date(2026, 12, 20), "id") == "20 Desember 2026"
    assert listing(["a", "b", "c", "d"], most=2).say("id") == "a, b dan 2 lainnya"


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
