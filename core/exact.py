"""Decimal arithmetic that never rounds unasked, and the whole numbers that the engine works in."""

from collections.abc import Iterable
from contextlib import AbstractContextManager
from decimal import ROUND_HALF_UP, Context, Decimal, localcontext
from functools import reduce

PLACES = 6
"""Decimals kept of every amount and tariff."""

ZERO = Decimal(0)
ONE = Decimal(1)

LARGEST = Decimal("1e40")
"""No amount or tariff is larger, so that `_WIDE` holds any product of them."""

# Python's default context keeps 28 digits, fewer than a large tariff times a large amount.
_WIDE = Context(prec=200, rounding=ROUND_HALF_UP)


def exactly() -> AbstractContextManager[Context]:
    """Within this the ordinary operators are exact too, and much quicker than the functions here."""
    return localcontext(_WIDE)


def tidy(value: Decimal) -> Decimal:
    """The same number with no trailing zeros, positive exponent or negative zero."""
    whole = _WIDE.quantize(value, ONE)
    return (whole or ZERO) if whole == value else _WIDE.normalize(value)


def rounded(value: Decimal, places: int = PLACES) -> Decimal:
    return tidy(_WIDE.quantize(value, ONE.scaleb(-places)))


def places_of(value: Decimal) -> int:
    return -int(tidy(value).as_tuple().exponent)


def scaled(value: Decimal, places: int = PLACES) -> int:
    """The value as a count of its last decimal place. It must have no more than `places`."""
    return int(value.scaleb(places, _WIDE)) if value else 0


def unscaled(count: int, places: int = PLACES) -> Decimal:
    whole, rest = divmod(count, 10**places)
    return _WIDE.normalize(Decimal(count).scaleb(-places, _WIDE)) if rest else Decimal(whole)


def total(values: Iterable[Decimal]) -> Decimal:
    return tidy(reduce(_WIDE.add, values, ZERO))


def difference(first: Decimal, second: Decimal) -> Decimal:
    return tidy(_WIDE.subtract(first, second))


def product(*values: Decimal) -> Decimal:
    return tidy(reduce(_WIDE.multiply, values))


def quotient(dividend: Decimal, divisor: Decimal, places: int = PLACES) -> Decimal:
    return rounded(_WIDE.divide(dividend, divisor), places)


def percent(part: Decimal, whole: Decimal, places: int = 2) -> Decimal | None:
    """None when the whole is zero."""
    return quotient(product(part, Decimal(100)), whole, places) if whole else None


def plain(value: Decimal) -> str:
    """Digits and a point, with no exponent or grouping."""
    return f"{tidy(value):f}"
