"""Reads and presses Windows dialogs. Run by the Windows Python, since Wine shows X only their titles.

With no arguments, prints each visible dialog's text as JSON. `press HANDLE ID` presses a button, and
`choose HANDLE ID TEXT` picks from a drop-down list.
"""

import ctypes
import json
import sys
from ctypes import wintypes

assert sys.platform == "win32"

WM_GETTEXT, WM_COMMAND, CB_FINDSTRINGEXACT, CB_SETCURSEL = 0x000D, 0x0111, 0x0158, 0x014E
DIALOG_CLASS = "#32770"
user32 = ctypes.WinDLL("user32")


def visible_windows(parent: int | None) -> list[int]:
    found: list[int] = []
    note = ctypes.WINFUNCTYPE(wintypes.BOOL, wintypes.HWND, wintypes.LPARAM)(
        lambda window, _: found.append(window) or True
    )
    user32.EnumChildWindows(parent, note, None)
    return [window for window in found if user32.IsWindowVisible(window)]


def is_dialog(window: int) -> bool:
    name = ctypes.create_unicode_buffer(64)
    user32.GetClassNameW(window, name, len(name))
    return name.value == DIALOG_CLASS


def text_of(window: int) -> str:
    text = ctypes.create_unicode_buffer(2048)
    user32.SendMessageW(window, WM_GETTEXT, len(text), text)
    return text.value


match sys.argv[1:]:
    case ["press", dialog, button]:
        user32.PostMessageW(int(dialog), WM_COMMAND, int(button), user32.GetDlgItem(int(dialog), int(button)))
    case ["choose", dialog, control, choice]:
        choices = user32.GetDlgItem(int(dialog), int(control))
        place = user32.SendMessageW(choices, CB_FINDSTRINGEXACT, -1, choice)
        user32.SendMessageW(choices, CB_SETCURSEL, place, None)
    case _:
        dialogs = filter(is_dialog, visible_windows(None))
        print(json.dumps({each: "\n".join(map(text_of, [each, *visible_windows(each)])) for each in dialogs}))
