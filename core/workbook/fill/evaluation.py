"""Works out the common formulas of a planning sheet. Whatever is not sure raises Unknown."""

import operator
import re
from collections.abc import Callable, Iterator, Sequence
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Context, Decimal
from functools import partial
from typing import Any

import numpy as np

from core.exact import ZERO
from core.workbook.fill.cells import Value
from core.workbook.formula import Call, Node, Reference
from core.workbook.grid import Array

_AS_A_SPREADSHEET_SHOWS = Context(prec=15)


class Unknown(Exception):
    """A spreadsheet program must work this out."""


_Operand = Any
"""A Value, or a two-dimensional array of them."""
_Thunk = Callable[[], _Operand]

_COMPARISONS = {
    "=": operator.eq, "<>": operator.ne, "<": operator.lt,
    "<=": operator.le, ">": operator.gt, ">=": operator.ge,
}  # fmt: skip
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


def evaluate(formula: Node, read: Callable[[Reference], Array]) -> Value:
    """The formula's names must have been replaced by what they stand for."""
    try:
        value = _single(_value(formula, read, over_ranges=False))
    except (ArithmeticError, TypeError, ValueError, RecursionError) as error:
        raise Unknown from error
    return value if isinstance(value, str | bool) else _AS_A_SPREADSHEET_SHOWS.plus(value or ZERO)


def _value(node: Node, read: Callable[[Reference], Array], over_ranges: bool) -> _Operand:
    """Outside SUMPRODUCT, an operator on a range means different things to different programs."""
    if isinstance(node, Reference):
        return read(node)
    if isinstance(node, Decimal | str | bool):
        return node
    if not isinstance(node, Call):
        raise Unknown
    name = node.name
    arguments = [partial(_value, each, read, over_ranges or name == "SUMPRODUCT") for each in node.arguments]
    if name in _CHOICES:
        return _CHOICES[name](*arguments)
    if name in _FUNCTIONS:
        return _FUNCTIONS[name](*(argument() for argument in arguments))
    if name not in _COMPARISONS and name not in _ARITHMETIC:
        raise Unknown
    operands = [ZERO, *(argument() for argument in arguments)][-2:]
    apply = partial(_compared if name in _COMPARISONS else _calculated, name)
    return np.frompyfunc(apply, 2, 1)(*operands) if over_ranges else apply(*map(_single, operands))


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
    "AND": lambda *operands: all(list(map(_number, operands))),
    "OR": lambda *operands: any(list(map(_number, operands))),
    "ROUND": partial(_rounded, ROUND_HALF_UP),
    "ROUNDUP": partial(_rounded, ROUND_UP),
    "ROUNDDOWN": partial(_rounded, ROUND_DOWN),
}
