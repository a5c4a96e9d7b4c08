"""Imports PySide without some work that only its own developers need, which is a third of the import.

On every start it compiles its generator of type stubs from source, and a huge regular expression that serves
to word a TypeError. If a later PySide does neither, this changes nothing. Its other modules must load as
usual: it aborts on a TypeError without them.
"""

import builtins
import re
from importlib import import_module
from typing import Any

from core.pattern import lazy_pattern

_STUB_GENERATOR = {f"shibokensupport/signature/lib/{name}.py" for name in ("pyi_generator", "enum_sig")}
_HUGE = 1000


def import_qt() -> None:
    """Call it before any other thread starts."""
    compile_code, compile_pattern = builtins.compile, re.compile

    def code(source: Any, filename: Any, *others: Any, **options: Any) -> Any:
        return compile_code("" if filename in _STUB_GENERATOR else source, filename, *others, **options)

    def pattern(pattern: Any, flags: int = 0) -> Any:
        is_huge = isinstance(pattern, str) and len(pattern) > _HUGE
        return (lazy_pattern if is_huge else compile_pattern)(pattern, flags)

    builtins.compile, re.compile = code, pattern
    try:
        import_module("PySide6")
    finally:
        builtins.compile, re.compile = compile_code, compile_pattern
