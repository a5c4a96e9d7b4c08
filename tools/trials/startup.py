"""Start-up time of the installed Salur beside an empty frozen window. Runs inside the sandbox."""

import os
import statistics
import time
from pathlib import Path

from tools.trials.windows import INSTALLED, SETUP
from tools.windows import wine

ROUNDS = 15
YARDSTICK = "An empty window"


def seconds_until_usable(command: tuple[str | Path, ...]) -> float:
    started = time.perf_counter()
    wine.run(*command)
    return time.perf_counter() - started


def main() -> None:
    os.environ["SALUR_QUIT_WHEN_READY"] = "1"
    wine.start()
    wine.run(SETUP, "/S")
    commands: dict[str, tuple[str | Path, ...]] = {
        YARDSTICK: (Path("/mnt/empty/program/Salur.exe"),),
        "Salur": (INSTALLED / "Salur.exe",),
        "Salur on the sample": (INSTALLED / "Salur.exe", "--sample"),
    }
    # Taken in turns, so that a busy spell slows all alike. The first round only warms the caches.
    rounds = [
        {name: seconds_until_usable(each) for name, each in commands.items()} for _ in range(ROUNDS + 1)
    ]
    medians = {name: statistics.median(times[name] for times in rounds[1:]) for name in commands}
    for name, median in medians.items():
        print(f"{name:<22}{median:5.2f} s  {median / medians[YARDSTICK]:.2f} x")


if __name__ == "__main__":
    main()
