"""Imports PySide without compiling the three huge regular expressions of its signature parser.

They take a fifth of its import, and serve only to write type stubs and to word a TypeError.
"""

import re
from importlib import import_module
from typing import AnyStr

from core.pattern import lazy_pattern

_HUGE = 1000


def import_qt() -> None:
    """Call it before any other thread starts."""
    usual = re.compile

    def unless_huge(pattern: AnyStr, flags: int = 0) -> re.Pattern[AnyStr]:
        return (
            lazy_pattern(pattern, flags)
            if isinstance(pattern, str) and len(pattern) > _HUGE
            else usual(pattern, flags)
        )

    re.compile = unless_huge  # type: ignore[assignment]
    try:
        import_module("PySide6")
    finally:
        re.compile = usual
