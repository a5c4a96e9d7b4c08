"""What the program remembers between runs, in one JSON file in the user's own folder."""

import contextlib
import json
import os
import sys
from pathlib import Path
from typing import Any, TypeVar

from core.text import LANGUAGES, Language

FORMAT_VERSION = 1

_Value = TypeVar("_Value")


def home() -> Path:
    """Holds the settings, recovery copies, import choices and the log."""
    if chosen := os.environ.get("SALUR_HOME"):
        return Path(chosen)
    if sys.platform == "win32":
        return Path(os.environ.get("APPDATA") or Path.home()) / "Salur"
    return Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config") / "salur"


class Settings:
    """A damaged or unwritable file costs only the settings. Keys that this version does not know are kept."""

    def __init__(self) -> None:
        self._path = home() / "settings.json"
        self._values = self._stored()

    def get(self, key: str, default: _Value) -> _Value:
        """The default also stands in for a stored value of another type."""
        value: _Value = self._values.get(key, default)
        return value if default is None or isinstance(value, type(default)) else default

    def set(self, key: str, value: object) -> None:
        # Read again first, since a second window may have written its own keys meanwhile.
        self._values = {"format": FORMAT_VERSION, **self._values, **self._stored(), key: value}
        draft = self._path.with_suffix(f".{os.getpid()}.tmp")
        with contextlib.suppress(OSError):
            self._path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_text(json.dumps(self._values, indent=1), encoding="utf-8")
            draft.replace(self._path)

    @property
    def language(self) -> Language:
        return next((known for known in LANGUAGES if known == self.get("language", "")), LANGUAGES[0])

    def _stored(self) -> dict[str, Any]:
        try:
            values = json.loads(self._path.read_text(encoding="utf-8-sig"))
        except (OSError, ValueError):
            return {}
        return values if isinstance(values, dict) else {}
