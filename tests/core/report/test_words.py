from decimal import Decimal

import pytest

from core.report.words import in_words


@pytest.mark.parametrize(
    ("value", "indonesian", "english"),
    [
        ("0", "Nol", "Zero"),
        ("10", "Sepuluh", "Ten"),
        ("11", "Sebelas", "Eleven"),
        ("19", "Sembilan belas", "Nineteen"),
        ("40", "Empat puluh", "Forty"),
        ("111", "Seratus sebelas", "One hundred eleven"),
        ("1021", "Seribu dua puluh satu", "One thousand twenty-one"),
        ("101000", "Seratus satu ribu", "One hundred one thousand"),
        ("1001000", "Satu juta seribu", "One million one thousand"),
        ("2000000000005", "Dua triliun lima", "Two trillion five"),
        ("-12.05", "Minus dua belas koma nol lima", "Minus twelve point zero five"),
        ("1e39", "Satu juta desiliun", "One million decillion"),
    ],
)
def test_numbers(value, indonesian, english):
    assert (in_words(Decimal(value), "id"), in_words(Decimal(value), "en")) == (indonesian, english)


def test_the_published_total():
    assert in_words(Decimal(11_967_332_000), "id", "Rp") == (
        "Sebelas miliar sembilan ratus enam puluh tujuh juta tiga ratus tiga puluh dua ribu rupiah"
    )


def test_a_fraction_of_a_rupiah_is_sen_unless_it_is_finer():
    assert in_words(Decimal("1250.5"), "id", "Rp") == "Seribu dua ratus lima puluh rupiah lima puluh sen"
    assert in_words(Decimal("2.05"), "en", "Rp") == "Two rupiah and five sen"
    assert in_words(Decimal("2.125"), "id", "Rp") == "Dua koma satu dua lima rupiah"


def test_another_currency_is_not_called_rupiah():
    assert in_words(Decimal("3.5"), "en", "USD") == "Three point five USD"


@pytest.mark.parametrize("language", ["id", "en"])
def test_no_two_numbers_read_the_same(language):
    numbers = {*range(2200), *range(0, 2_100_000, 1000)}
    assert len({in_words(Decimal(number), language) for number in numbers}) == len(numbers)
