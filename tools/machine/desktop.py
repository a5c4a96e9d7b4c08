"""A virtual screen of an office PC's size. For use inside the sandbox, whose end also ends it."""

import os
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from tools.machine.commands import Failure, output_of

Found = TypeVar("Found")


def wait_for(what: str, look: Callable[[], Found | None], seconds: float = 180) -> Found:
    """Generous by default: a busy machine must not fail a trial."""
    deadline = time.monotonic() + seconds
    while not (found := look()):
        if time.monotonic() > deadline:
            raise Failure(f"Gave up waiting for {what}.")
        time.sleep(0.2)
    return found


def start() -> None:
    screen = ("Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp", "-noreset")
    server = subprocess.Popen(screen, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    if not (number := server.stdout and server.stdout.readline().strip()):
        raise Failure("Xvfb did not start.")
    os.environ["DISPLAY"] = f":{number}"
    ready = Path("/tmp/window-manager-ready")
    subprocess.Popen(
        ("openbox", "--startup", f"touch {ready}"), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    wait_for("the window manager", ready.exists)
    output_of("xdotool", "mousemove", "1365", "767")  # where it raises no tooltip


def windows() -> dict[str, str]:
    """The identifier of each visible window, by its title."""
    found = _xdotool("search", "--onlyvisible", "--name", ".").split()
    return {_xdotool("getwindowname", window).strip(): window for window in found}


def window_titled(title: str) -> str:
    return wait_for(f'a window titled "{title}"', lambda: windows().get(title))


def close(window: str) -> None:
    """As with a click on the title bar's cross."""
    output_of("xdotool", "windowactivate", "--sync", window, "key", "alt+F4")


def screenshot(file: Path, window: str = "root") -> int:
    """Returns the number of colours, which tells a painted window from a blank one."""
    file.parent.mkdir(exist_ok=True)
    output_of("import", "-silent", "-window", window, file)
    return int(output_of("identify", "-format", "%k", file))


@contextmanager
def pictured_on_failure(file: Path) -> Iterator[None]:
    try:
        yield
    except Failure:
        screenshot(file)
        print(f"The screen is in {file.name}. Its windows: {list(windows())}", flush=True)
        raise


def _xdotool(*arguments: str) -> str:
    # It fails when there is no window, or one has just closed; neither is an error here.
    return subprocess.run(("xdotool", *arguments), capture_output=True, text=True, check=False).stdout
