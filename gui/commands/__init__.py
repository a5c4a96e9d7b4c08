"""What a feature offers the window. Each module here lists one feature's commands; the menus arrange them."""

from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple

Condition = Callable[[], bool]


def always() -> bool:
    return True


class Needs(Enum):
    """What must hold before a command can run."""

    NOTHING = auto()
    IDLE = auto()
    """No file is being read or written."""
    PLAN = auto()
    """A plan is open, and no other is on its way."""
    TABLE = auto()
    """PLAN, with the tableau in view."""
    SAVING = auto()
    """PLAN and IDLE."""
    RESULT = auto()
    """SAVING, and the month in view has shipments."""


class Group(Enum):
    """A run of commands between two separators, or a submenu, in the order of the menus."""

    OPEN = auto()
    SAMPLES = auto()
    SAVE = auto()
    OUTPUT = auto()
    CLOSE = auto()

    UNDO = auto()
    CLIPBOARD = auto()
    WAREHOUSES = auto()
    DESTINATIONS = auto()

    SOLVE = auto()
    START = auto()
    RULES = auto()
    NETWORK = auto()
    FIGURES = auto()
    MONTHS = auto()
    LINKING = auto()
    COMMODITIES = auto()

    TABLEAU = auto()
    ZOOM = auto()
    STEPS = auto()
    MOVING = auto()
    READING = auto()
    LANGUAGE = auto()
    THEME = auto()

    HELP = auto()


class Spot(Enum):
    """Where a right click on the tableau offers a command."""

    ROUTE = auto()
    WAREHOUSE = auto()
    DESTINATION = auto()


class Command(NamedTuple):
    name: str
    group: Group
    text: str
    run: Callable[[], object]
    needs: Needs = Needs.PLAN
    keys: str = ""
    """Shortcuts, separated by spaces."""
    picture: str = ""
    """One of resources/icons."""
    enabled: Condition = always
    """Asked only when `needs` holds."""
    shown: Condition | None = None
    """For a feature that stays out of sight until a plan uses it. Asked only while a plan is open."""
    ticked: Condition | None = None
    detail: Callable[[], str] | None = None
    """Follows the text, as in “Undo: paste”."""
    spots: tuple[Spot, ...] = ()
