import random
from decimal import Decimal

import pytest

from core.plan import InvalidPlan
from core.text import LANGUAGES, format_number
from core.workbook import is_closed_word, parse_number
from core.workbook.numbers import read_written


@pytest.mark.parametrize(
    ("text", "indonesian", "english"),
    [
        ("7.500", "7500", "7.5"),
        ("7,500", "7.5", "7500"),
        ("247.4", "247.4", "247.4"),
        ("Rp. 247,4", "247.4", "247.4"),
        ("Rp1.250.000,-", "1250000", "1250000"),
        ("1,234.5", "1234.5", "1234.5"),
        ("0.500", "0.5", "0.5"),
        ("1234.567", "1234.567", "1234.567"),
        ("7\xa0500", "7500", "7500"),
        ("−5", "-5", "-5"),
        ("(5)", "-5", "-5"),
        ("1,5E+03", "1500", "1500"),
        (",5", "0.5", "0.5"),
        ("90 %", "90", "90"),
        ("2,5 juta", "2500000", "2500000"),
    ],
)
def test_typed_numbers(text, indonesian, english):
    assert (parse_number(text, "id"), parse_number(text, "en")) == (Decimal(indonesian), Decimal(english))


@pytest.mark.parametrize(
    "text",
    [
        "",
        "abc",
        "1.2.3",
        "1,23,4",
        "12 34",
        "1.234,567.8",
        "--5",
        "NaN",
        "inf",
        "1e999",
        "5²",
        "500 kg",
        "3-5",
        "=1+1",
        "1_000",
    ],
)
def test_what_is_no_number_is_refused_with_a_reason(text):
    with pytest.raises(InvalidPlan) as caught:
        parse_number(text, "id")
    assert caught.value.reason.say("id")


def test_whatever_is_shown_reads_back_and_the_other_style_is_never_silently_wrong():
    chance = random.Random(1)
    for _ in range(3000):
        value = Decimal(chance.randrange(-(10**12), 10**12) // 10 ** chance.randrange(12)).scaleb(
            -chance.randrange(7)
        )
        for language, other in (LANGUAGES, LANGUAGES[::-1]):
            text = format_number(value, language)
            assert parse_number(text, language) == value
            assert parse_number(text, other) == value or read_written(text).ambiguous


def test_random_text_gives_a_number_or_a_reason():
    chance = random.Random(2)
    for _ in range(5000):
        text = "".join(
            chance.choices(
                ["0", "1", "500", ".", ",", " ", "-", "e", "Rp", "%", "(", ")", "'", "rb"],
                k=chance.randrange(7),
            )
        )
        try:
            assert parse_number(text, "id").is_finite()
        except InvalidPlan as error:
            assert error.reason.say("en")


def test_closed_words():
    assert all(map(is_closed_word, ["-", " – ", "X", "M", "Tutup", "closed", "Rp -", "N/A"]))
    assert not any(map(is_closed_word, ["", "0", "Mabar", "NA"]))
