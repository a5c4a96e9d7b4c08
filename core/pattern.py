"""Regular expressions that are compiled on first use: a file needs few, and each one slows start-up."""

import re
from typing import Any, AnyStr, cast


class _Uncompiled:
    def __init__(self, source: str | bytes, flags: int) -> None:
        self.pattern, self._flags = source, flags

    def __getattr__(self, name: str) -> Any:
        """Asked once for each method, which is then kept."""
        found = getattr(re.compile(self.pattern, self._flags), name)
        setattr(self, name, found)
        return found


def lazy_pattern(source: AnyStr, flags: int = 0) -> re.Pattern[AnyStr]:
    """It has a Pattern's attributes, but cannot be passed to the functions of `re`."""
    return cast("re.Pattern[AnyStr]", _Uncompiled(source, flags))
