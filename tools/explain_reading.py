"""Prints why a file was read as it was: python -m tools.explain_reading FILE..."""

import sys
from pathlib import Path

from core.job import UNWATCHED
from core.workbook.reader import Files


def main() -> None:
    found = Files([Path(name) for name in sys.argv[1:]], UNWATCHED).finding({}, UNWATCHED).found
    print("Proposed:")
    for part in found.parts:
        role = part.role.name if part.role else "?"
        where = f"{part.place.sheet}!{part.place.address}" if part.cells.looks.size else ""
        month = part.period.name if part.period else ""
        print(
            f"  {type(part).__name__} {where} {part.cells.shape}: {role} by {part.said.name}",
            repr(part.heading),
            month,
            part.commodity,
        )
    print("Weighed:", *found.reasons, sep="\n")


if __name__ == "__main__":
    main()
