"""A formula in Excel's A1 syntax as a tree. Nothing here looks at a cell."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from core.pattern import lazy_pattern
from core.workbook.formats.references import parse_area
from core.workbook.grid import Area

LAST_ROW, LAST_COLUMN = (1 << 20) - 1, (1 << 14) - 1

_TOKEN = lazy_pattern(
    r""" "(?P<text>(?:[^"]|"")*)"
    | (?P<function>[^\W\d][\w.]*)\(
    | (?:(?P<sheet>'(?:[^']|'')+'|(?:\[\d+\])?[\w.]*(?::[\w.]+)?)!)?
      (?: (?P<cells>\$?[A-Z]{1,3}\$?\d{1,7}(?::\$?[A-Z]{1,3}\$?\d{1,7})?)(?![\w.\[])
        | (?P<lines>\$?[A-Z]{1,3}:\$?[A-Z]{1,3}|\$?\d{1,7}:\$?\d{1,7})(?![\w.(])
        | (?P<name>(?:[^\W\d]|\\)[\w.\\]*)(?P<part>\[(?:[^][]|\[[^][]*\])*\])?
        | (?P<error>\#[A-Z/0]+[!?]?) )
    | (?P<number>(?:\d+\.?\d*|\.\d+)(?:[Ee][-+]?\d{1,2})?)
    | (?P<sign><>|<=|>=|\S)""",
    re.X,
)
_LOOSEST_FIRST = (("=", "<>", "<", "<=", ">", ">="), ("&",), ("+", "-"), ("*", "/"), ("^",))
_LONGEST = 8192


@dataclass(frozen=True, slots=True)
class Reference:
    sheet: str
    """Without its quotes; empty for the formula's own."""
    area: Area
    """Whole rows and columns reach the sheet's edge."""
    is_absolute: bool


@dataclass(frozen=True, slots=True)
class Name:
    sheet: str
    name: str
    """In lower case."""
    part: str = ""
    """What follows a table's name, such as [Cost]."""


@dataclass(frozen=True, slots=True)
class Call:
    """A function in capitals, or an operator. A minus sign alone has one argument.

    "," is a union of ranges, "{" an array's values, and an error such as "#REF!" or an argument
    that was left out ("") has no arguments.
    """

    name: str
    arguments: tuple["Node", ...] = ()


Node = Reference | Name | Call | Decimal | str | bool


def parse(formula: str) -> Node | None:
    """None if it is empty or cannot be understood."""
    try:
        return _Parser(formula.removeprefix("=")).whole() if 0 < len(formula) <= _LONGEST else None
    except (ValueError, RecursionError):
        return None


def walk(node: Node) -> Iterator[Node]:
    """The node and all that lie under it, from left to right."""
    pending = [node]
    while pending:
        yield (node := pending.pop())
        pending += reversed(node.arguments) if isinstance(node, Call) else ()


class _Parser:
    def __init__(self, formula: str) -> None:
        self._tokens = list(_TOKEN.finditer(formula))[::-1]

    def whole(self) -> Node:
        node = self._union()
        if self._tokens:
            raise ValueError("something is left over")
        return node

    def _take(self, *signs: str) -> str:
        return self._tokens.pop()[0] if self._tokens and self._tokens[-1]["sign"] in signs else ""

    def _list(self, *separators: str) -> tuple[Node, ...]:
        nodes = [self._expression()]
        while self._take(*separators):
            nodes.append(self._expression())
        return tuple(nodes)

    def _closed(self, node: Node, sign: str) -> Node:
        if not self._take(sign):
            raise ValueError(f"{sign} is missing")
        return node

    def _union(self) -> Node:
        nodes = self._list(",")
        return nodes[0] if len(nodes) == 1 else Call(",", nodes)

    def _expression(self, level: int = 0) -> Node:
        if level == len(_LOOSEST_FIRST):
            return self._signed()
        node = self._expression(level + 1)
        while sign := self._take(*_LOOSEST_FIRST[level]):
            node = Call(sign, (node, self._expression(level + 1)))
        return node

    def _signed(self) -> Node:
        if sign := self._take("-", "+"):
            return Call("-", (self._signed(),)) if sign == "-" else self._signed()
        node = self._operand()
        while self._take(":"):
            node = Call(":", (node, self._operand()))
        return Call("/", (node, Decimal(100))) if self._take("%") else node

    def _operand(self) -> Node:
        if not self._tokens:
            raise ValueError("it ends too soon")
        if self._tokens[-1]["sign"] in (",", ")"):
            return Call("")
        token = self._tokens.pop()
        if token["function"]:
            name = token["function"].upper().removeprefix("_XLFN.")
            return Call(name) if self._take(")") else self._closed(Call(name, self._list(",")), ")")
        if token["sign"] == "(":
            return self._closed(self._union(), ")")
        if token["sign"] == "{":
            return self._closed(Call("{", self._list(",", ";")), "}")
        return _leaf(token)


def _leaf(token: re.Match[str]) -> Node:
    if token["text"] is not None:
        return token["text"].replace('""', '"')
    if token["number"]:
        return Decimal(token["number"])
    if token["error"]:
        return Call(token["error"])
    sheet = token["sheet"] or ""
    sheet = sheet[1:-1].replace("''", "'") if sheet.startswith("'") else sheet
    if name := (token["name"] or "").lower():
        return name == "true" if name in ("true", "false") else Name(sheet, name, token["part"] or "")
    written = token["cells"] or token["lines"] or ""
    first, _, last = written.replace("$", "").partition(":")
    if token["lines"]:
        first, last = (
            (f"A{first}", f"XFD{last}") if first.isdigit() else (f"{first}1", f"{last}{LAST_ROW + 1}")
        )
    if (area := parse_area(f"{first}:{last or first}")) is None:
        raise ValueError(f"{token[0]} is out of place")
    (top, bottom), (left, right) = sorted(area[::2]), sorted(area[1::2])
    is_absolute = written.count("$") == (4 if token["cells"] and last else 2)
    return Reference(sheet, Area(top, left, bottom, right), is_absolute)
