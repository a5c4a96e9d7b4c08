"""What the window was started with."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from core.text import Language


class WindowOptions(NamedTuple):
    files: list[Path]
    sample: bool = False
    lang: Language | None = None


def window_options(arguments: Sequence[str]) -> WindowOptions:
    """A double-click gives only files, and is spared the loading of argparse."""
    files = [argument for argument in arguments if argument != "--sample"]
    if not any(argument.startswith("-") for argument in files):
        return WindowOptions(list(map(Path, files)), "--sample" in arguments)
    from core.cli.arguments import parse_window_arguments

    return WindowOptions(**vars(parse_window_arguments(arguments)))
