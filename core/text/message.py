"""A piece of wording that carries both languages, so that neither can be forgotten."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from decimal import Decimal

from core.text.formats import Language, format_number


class Text:
    """English and Indonesian templates with the values for their `{name}` fields.

    A number is written in the reader's style, a nested Text in their language, and a str as it is.
    Users' own words always go in as values, never into a template.
    """

    __slots__ = ("_templates", "_values")

    def __init__(self, english: str, indonesian: str, /, **values: Value) -> None:
        self._templates = {"en": english, "id": indonesian}
        self._values = values

    @classmethod
    def of(cls, value: Value) -> Text:
        """A name or number that needs no translating."""
        return cls("{value}", "{value}", value=value)

    @classmethod
    def number(cls, value: Decimal | int, places: int | None = None, *, signed: bool = False) -> Text:
        english = format_number(value, "en", places, signed=signed)
        return cls(english, format_number(value, "id", places, signed=signed))

    def say(self, language: Language) -> str:
        values = {name: _say(value, language) for name, value in self._values.items()}
        return self._templates[language].format_map(values)

    @property
    def kind(self) -> Hashable:
        """Equal for two that have the same wording, whatever their names and figures."""
        nested = (
            value.kind for value in self._values.values() if isinstance(value, Text) and not value._is_number
        )
        return self._templates["en"], *nested

    @property
    def _is_number(self) -> bool:
        return not self._values and not any(map(str.isalpha, self._templates["en"]))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Text) and (self.say("en"), self.say("id")) == (
            other.say("en"),
            other.say("id"),
        )

    def __hash__(self) -> int:
        return hash(self.say("en"))

    def __repr__(self) -> str:
        return f"Text({self.say('en')!r})"


Value = Text | str | int | Decimal


def _say(value: Value, language: Language) -> str:
    if isinstance(value, Text):
        return value.say(language)
    return value if isinstance(value, str) else format_number(value, language)


def join(parts: Iterable[Value], separator: str = " ") -> Text:
    values = {f"part{number}": part for number, part in enumerate(parts)}
    template = separator.join(f"{{{name}}}" for name in values)
    return Text(template, template, **values)


def listing(items: Sequence[Value], most: int = 6) -> Text:
    """ "A, B and C", with a count in place of all that follow the first `most`."""
    shown = list(items[:most])
    if len(items) > most:
        shown.append(Text("{count} more", "{count} lainnya", count=len(items) - most))
    if len(shown) < 2:
        return join(shown)
    return Text("{others} and {last}", "{others} dan {last}", others=join(shown[:-1], ", "), last=shown[-1])
