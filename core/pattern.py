"""Regular expressions that are compiled on first use: a file needs few, and each one slows start-up."""

from collections.abc import Callable
from re import Pattern
from re import compile as compile_now
from typing import Any, AnyStr, cast


class _Uncompiled:
    def __init__(self, source: str | bytes, flags: int) -> None:
        self.pattern, self._flags = source, flags

    def __getattr__(self, name: str) -> Callable[..., Any]:
        def first_call(*arguments: Any, **options: Any) -> Any:
            method = getattr(compile_now(self.pattern, self._flags), name)
            setattr(self, name, method)
            return method(*arguments, **options)

        return first_call


def lazy_pattern(source: AnyStr, flags: int = 0) -> Pattern[AnyStr]:
    """It has a Pattern's methods and `pattern`, but cannot be passed to the functions of `re`."""
    return cast("Pattern[AnyStr]", _Uncompiled(source, flags))
