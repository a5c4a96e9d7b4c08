"""What the user told the import dialog, and the memory of it for the next file of the same shape."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from core.text import LANGUAGES, Language
from core.units import Mass, Units
from core.workbook.questions import Use
from core.workbook.safe_save import SaveError, replacing

if TYPE_CHECKING:
    from core.workbook.corrections import Corrections
    from core.workbook.layouts.view import View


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


@dataclass(frozen=True)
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


class ChoiceStore:
    """One small file for each shape. Forgetting is harmless, so no failure here is ever raised."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def recall(self, views: Sequence[View]) -> Choice | None:
        try:
            if not any(self._folder.iterdir()):
                return None
            return _from_json(json.loads(self._path(views).read_text(encoding="utf-8")))
        except (OSError, ValueError, TypeError, KeyError, AttributeError):
            return None

    def remember(self, views: Sequence[View], choice: Choice) -> None:
        units = choice.units and [choice.units.amount, choice.units.tariff_per, choice.units.currency]
        with suppress(OSError, SaveError):
            self._folder.mkdir(parents=True, exist_ok=True)
            with replacing(self._path(views)) as temporary:
                temporary.write_text(
                    json.dumps(vars(choice) | {"units": units, "corrections": {}}), encoding="utf-8"
                )

    def forget(self, views: Sequence[View]) -> None:
        with suppress(OSError):
            self._path(views).unlink()

    def _path(self, views: Sequence[View]) -> Path:
        from core.workbook.shape import shape_of

        return self._folder / f"{shape_of(views)}.json"


def _from_json(stored: dict[str, Any]) -> Choice:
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
