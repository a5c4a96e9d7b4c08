"""What the user chose in "How this was read", and the memory of it for the next file of the same shape."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import field, replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from core.frozen import frozen
from core.text import LANGUAGES, Language
from core.units import Mass, Units
from core.workbook.questions import Use
from core.workbook.safe_save import SaveError, replacing

if TYPE_CHECKING:
    from core.workbook.corrections import Corrections
    from core.workbook.layouts.view import View

UNREADABLE = (OSError, ValueError, TypeError, LookupError, AttributeError)
"""What reading a missing or spoilt memory can raise."""


class Field(StrEnum):
    TARIFFS = "tariffs"
    WAREHOUSES = "warehouses"
    DESTINATIONS = "destinations"
    STOCK = "stock"
    DEMAND = "demand"
    STOCK_NAMES = "stock names"
    DEMAND_NAMES = "demand names"
    RESERVE = "reserve"
    SERVICE = "service"
    MINIMUM = "minimum"
    MAXIMUM = "maximum"
    ACTUAL = "actual"


class Region(NamedTuple):
    """A range on one of the files' sheets, all counted from zero, with both ends included."""

    sheet: int
    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def of_cell(cls, sheet: int, row: int, column: int) -> Region:
        return cls(sheet, row, column, row, column)

    def overlaps(self, other: Region) -> bool:
        level = self.top <= other.bottom and other.top <= self.bottom
        return self.sheet == other.sheet and level and self.left <= other.right and other.left <= self.right


@frozen
class Choice:
    regions: Mapping[Field, Region] | None = None
    """None to let Salur find the tables, and every month in them."""
    style: Language | None = None
    units: Units | None = None
    scale: int | None = None
    """1000 for tariffs stated in thousands."""
    warehouse_pairs: Mapping[str, str | None] = field(default_factory=dict)
    """For a name in the tariffs, the name beside the stock, or None to leave it out."""
    destination_pairs: Mapping[str, str | None] = field(default_factory=dict)
    replies: Mapping[str, Use] = field(default_factory=dict)
    """By the key of each question."""
    corrections: Corrections = field(default_factory=dict)
    """They are for this file's figures, and so are never remembered."""

    @property
    def lasting(self) -> Choice:
        """What holds for another file of the same shape. A rule that was set by hand is not in that one."""
        replies = {key: use for key, use in self.replies.items() if use is not Use.HANDLED}
        return replace(self, replies=replies, corrections={})


Memory = Mapping[str, Choice | None]
"""What to read files with, by their shape. None forgets."""


class ChoiceStore:
    """One small file for each shape. Forgetting is harmless, so no failure here is ever raised."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def recall(self, views: Sequence[View]) -> Choice | None:
        with suppress(OSError):
            if any(self.folder.glob("*.json")):
                from core.workbook.shape import shape_of

                return self.for_shape(shape_of(views))
        return None

    def for_shape(self, shape: str) -> Choice | None:
        with suppress(*UNREADABLE):
            return from_json(json.loads((self.folder / f"{shape}.json").read_text(encoding="utf-8")))
        return None

    def keep(self, memory: Memory) -> None:
        for shape, choice in memory.items():
            is_kept = choice and choice.lasting != Choice()
            write_json(self.folder / f"{shape}.json", to_json(choice) if choice and is_kept else None)


def write_json(path: Path, contents: object) -> None:
    """None removes the file."""
    with suppress(OSError, SaveError):
        if contents is None:
            path.unlink()
            return
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as temporary:
            temporary.write_text(json.dumps(contents), encoding="utf-8")


def to_json(choice: Choice) -> dict[str, Any]:
    units = choice.units and [choice.units.amount, choice.units.tariff_per, choice.units.currency]
    return vars(choice.lasting) | {"units": units}


def from_json(stored: dict[str, Any]) -> Choice:
    units = None
    if stored["units"]:
        amount, per, currency = stored["units"]
        units = Units(amount and Mass(amount), per and Mass(per), str(currency))
    return Choice(
        stored["regions"] and {Field(name): Region(*map(int, at)) for name, at in stored["regions"].items()},
        stored["style"] if stored["style"] in LANGUAGES else None,
        units,
        stored["scale"] and int(stored["scale"]),
        dict(stored["warehouse_pairs"]),
        dict(stored["destination_pairs"]),
        {key: Use(use) for key, use in stored.get("replies", {}).items()},
    )
