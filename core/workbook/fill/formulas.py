"""Works out the common formulas of a planning sheet. Whatever is not sure raises Unknown."""

import operator
import re
from collections.abc import Callable, Iterator, Sequence
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Context, Decimal
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from core.exact import ZERO
from core.workbook.fill.cells import Value
from core.workbook.grid import Area, Array

_AS_A_SPREADSHEET_SHOWS = Context(prec=15)


class Unknown(Exception):
    """A spreadsheet program must work this out."""


class Range(NamedTuple):
    sheet: str
    area: Area


class Sign(NamedTuple):
    """An operator, a bracket, a comma, or a function's name with its opening bracket."""

    text: str


Token = Range | Sign | Decimal | str | bool
_Operand = Any
"""A Value, or a two-dimensional array of them."""
_Thunk = Callable[[], _Operand]

_COMPARISONS = {
    "=": operator.eq, "<>": operator.ne, "<": operator.lt,
    "<=": operator.le, ">": operator.gt, ">=": operator.ge,
}  # fmt: skip
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_LOOSEST_FIRST = (tuple(_COMPARISONS), ("+", "-"), ("*", "/"))


def evaluate(tokens: Sequence[Token], read: Callable[[Range], Array]) -> Value:
    try:
        value = _single(_Parser(tokens, read).whole()())
    except (ArithmeticError, TypeError, ValueError, RecursionError) as error:
        raise Unknown from error
    return _AS_A_SPREADSHEET_SHOWS.plus(value or ZERO) if not isinstance(value, str | bool) else value


class _Parser:
    """Turns tokens into functions of nothing, so that IF works out only the branch that it takes."""

    def __init__(self, tokens: Sequence[Token], read: Callable[[Range], Array]) -> None:
        self._tokens, self._read = list(reversed(tokens)), read
        self._over_ranges = False
        """Outside SUMPRODUCT, an operator on a range means different things to different programs."""

    def whole(self) -> _Thunk:
        result = self._expression()
        if self._tokens:
            raise Unknown
        return result

    def _take(self, *signs: str) -> str:
        following = self._tokens[-1] if self._tokens else None
        if isinstance(following, Sign) and following.text in signs:
            self._tokens.pop()
            return following.text
        return ""

    def _expression(self, level: int = 0) -> _Thunk:
        if level == len(_LOOSEST_FIRST):
            return self._signed()
        result = self._expression(level + 1)
        while sign := self._take(*_LOOSEST_FIRST[level]):
            result = self._operation(sign, result, self._expression(level + 1))
        return result

    def _signed(self) -> _Thunk:
        if sign := self._take("-", "+"):
            return self._operation(sign, lambda: ZERO, self._signed()) if sign == "-" else self._signed()
        result = self._operand()
        return self._operation("/", result, lambda: Decimal(100)) if self._take("%") else result

    def _operation(self, sign: str, left: _Thunk, right: _Thunk) -> _Thunk:
        apply = partial(_compared if sign in _COMPARISONS else _calculated, sign)
        if self._over_ranges:
            return lambda: np.frompyfunc(apply, 2, 1)(left(), right())
        return lambda: apply(_single(left()), _single(right()))

    def _operand(self) -> _Thunk:
        if not self._tokens:
            raise Unknown
        token = self._tokens.pop()
        if isinstance(token, Range):
            return partial(self._read, token)
        if not isinstance(token, Sign):
            return lambda: token
        name = token.text.removesuffix("(")
        if name == token.text or (name and name not in _FUNCTIONS and name not in _CHOICES):
            raise Unknown
        outside, self._over_ranges = self._over_ranges, self._over_ranges or name == "SUMPRODUCT"
        arguments = [self._expression()]
        while name and self._take(","):
            arguments.append(self._expression())
        self._over_ranges = outside
        if not self._take(")"):
            raise Unknown
        if name in _CHOICES:
            return partial(_CHOICES[name], *arguments)
        return (lambda: _FUNCTIONS[name](*(each() for each in arguments))) if name else arguments[0]


def _single(operand: _Operand) -> Any:
    return operand.item() if isinstance(operand, np.ndarray) else operand


def _number(operand: _Operand) -> Decimal:
    value = _single(operand)
    if isinstance(value, str):
        raise Unknown  # Whether "1,5" is a number depends on the program's language.
    return Decimal(value or 0)


def _calculated(sign: str, left: Value, right: Value) -> Any:
    return _ARITHMETIC[sign](_number(left), _number(right))


def _compared(sign: str, left: Value, right: Value) -> Any:
    if isinstance(left, bool) or isinstance(right, bool):
        raise Unknown
    if isinstance(left, str) or isinstance(right, str):
        if sign not in ("=", "<>"):
            raise Unknown
        one, other = (
            side.lower() if isinstance(side, str) else "" if side is None else side for side in (left, right)
        )
        return _COMPARISONS[sign](one, other)
    return _COMPARISONS[sign](*(_AS_A_SPREADSHEET_SHOWS.plus(_number(side)) for side in (left, right)))


def _numbers(operands: Sequence[_Operand]) -> Iterator[Decimal]:
    """Text and blanks in a range are passed over."""
    for operand in operands:
        if isinstance(operand, np.ndarray):
            yield from (value for value in operand.ravel().tolist() if isinstance(value, Decimal))
        else:
            yield _number(operand)


def _sum(*operands: _Operand) -> Decimal:
    return sum(_numbers(operands), ZERO)


def _sum_of_products(*operands: _Operand) -> Decimal:
    arrays = [np.asarray(operand, object) for operand in operands]
    if len({array.shape for array in arrays}) > 1:
        raise Unknown
    total = ZERO
    for factors in zip(*(array.ravel().tolist() for array in arrays), strict=True):
        if all(isinstance(factor, Decimal) for factor in factors):
            total += np.multiply.reduce(factors)
        elif any(isinstance(factor, bool) for factor in factors):
            raise Unknown  # Excel counts TRUE as 0 here, and LibreOffice as 1.
    return total


def _sum_where(amounts: Array, *conditions: _Operand) -> Decimal:
    chosen = np.ones(np.shape(amounts), bool)
    for cells, operand in zip(conditions[::2], conditions[1::2], strict=True):
        wanted = _single(operand)
        is_plain_text = isinstance(wanted, str) and re.fullmatch(r"[^\W\d][^*?~]*", wanted)
        if np.shape(cells) != chosen.shape or not is_plain_text:
            raise Unknown
        chosen &= np.frompyfunc(partial(_compared, "=", wanted), 1, 1)(cells).astype(bool)
    return _sum(amounts[chosen])


def _rounded(rounding: str, value: _Operand, places: _Operand) -> Decimal:
    return _number(value).quantize(Decimal(1).scaleb(-int(_number(places))), rounding)


def _if(condition: _Thunk, then: _Thunk, otherwise: _Thunk = lambda: False) -> Any:
    return then() if _number(condition()) else otherwise()


def _if_error(attempt: _Thunk, otherwise: _Thunk) -> Any:
    try:
        return attempt()
    except ZeroDivisionError:
        return otherwise()


_CHOICES: dict[str, Callable[..., Any]] = {"IF": _if, "IFERROR": _if_error}
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "SUM": _sum,
    "SUMPRODUCT": _sum_of_products,
    "SUMIF": lambda cells, wanted, amounts: _sum_where(amounts, cells, wanted),
    "SUMIFS": _sum_where,
    "MIN": lambda *operands: min(_numbers(operands), default=ZERO),
    "MAX": lambda *operands: max(_numbers(operands), default=ZERO),
    "COUNT": lambda *operands: Decimal(len(list(_numbers(operands)))),
    "AVERAGE": lambda *operands: _sum(*operands) / len(list(_numbers(operands))),
    "ABS": lambda value: abs(_number(value)),
    "AND": lambda *operands: all([_number(operand) for operand in operands]),  # noqa: C419
    "OR": lambda *operands: any([_number(operand) for operand in operands]),  # noqa: C419
    "ROUND": partial(_rounded, ROUND_HALF_UP),
    "ROUNDUP": partial(_rounded, ROUND_UP),
    "ROUNDDOWN": partial(_rounded, ROUND_DOWN),
}
