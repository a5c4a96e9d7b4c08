"""Going through the installer's dialogs as a person does: read, then press."""

import json
import time
from pathlib import Path

from tools.machine import desktop
from tools.machine.sandbox import WORK
from tools.windows import wine

# Windows' numbers for buttons. A wizard's Install and Finish are its OK.
OK, RETRY = "1", "4"

_LANGUAGE_LIST = "1002"
_PROBE = (wine.PYTHON, Path(__file__).with_name("dialog_probe.py"))


def any_saying(words: str) -> str | None:
    dialogs: dict[str, str] = json.loads(wine.run(*_PROBE))
    return next((dialog for dialog, text in dialogs.items() if words in text), None)


def saying(words: str, screenshot: str | None = None) -> str:
    """Waits for a dialog with these words and returns it."""
    dialog = desktop.wait_for(f'a dialog that says "{words}"', lambda: any_saying(words))
    print(f'ok  a dialog says "{words}"', flush=True)
    if screenshot:
        time.sleep(0.5)
        desktop.screenshot(WORK / "screenshots" / f"{screenshot}.png")
    return dialog


def press(dialog: str, button: str) -> None:
    wine.run(*_PROBE, "press", dialog, button)


def choose_language(dialog: str, language: str) -> None:
    wine.run(*_PROBE, "choose", dialog, _LANGUAGE_LIST, language)
    press(dialog, OK)
