"""The window's language, including the Indonesian that Qt lacks for its own buttons and dialogs."""

import json
from decimal import Decimal
from functools import cache

from PySide6.QtCore import QCoreApplication, QTranslator

from core.text import Language, Text, format_number
from core.text.message import Value
from resources import resource

_language: Language = "id"


class _QtInIndonesian(QTranslator):
    def __init__(self, application: QCoreApplication) -> None:
        super().__init__(application)
        self._words: dict[str, str] = json.loads(resource("qt-indonesian.json").read_text(encoding="utf-8"))

    def isEmpty(self) -> bool:
        return False

    def translate(self, context: str, source: str, /, disambiguation: str | None = None, n: int = -1) -> str:
        return self._words.get(source, source)


@cache
def _translator(application: QCoreApplication) -> QTranslator:
    return _QtInIndonesian(application)


def language() -> Language:
    return _language


def set_language(chosen: Language) -> None:
    """Widgets that exist already keep their words; the window builds its own anew."""
    set_words(chosen)
    set_locale()


def set_locale() -> None:
    """For Qt's own dates and sizes. It is slow the first time, and nothing on the first screen needs it."""
    from PySide6.QtCore import QLocale

    QLocale.setDefault(QLocale("id_ID" if _language == "id" else "en_GB"))


def set_words(chosen: Language) -> None:
    global _language
    _language = chosen
    application = QCoreApplication.instance()
    if application is None:
        return
    translator = _translator(application)
    application.removeTranslator(translator)
    if chosen == "id":
        application.installTranslator(translator)


def say(text: Text) -> str:
    return text.say(_language)


def tr(english: str, indonesian: str, /, **values: Value) -> str:
    return say(Text(english, indonesian, **values))


def number(value: Decimal | int, places: int | None = None, *, signed: bool = False) -> str:
    return format_number(value, _language, places, signed=signed)
