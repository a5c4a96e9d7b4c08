"""What every chart shares: a title, a look, and the room that it has to fit."""

from collections.abc import Callable
from dataclasses import replace

from core.frozen import frozen
from core.text import Language, Text
from gui.charts.canvas import Font, Picture, Ruler, gap, stacked, written

_MOST_LABEL_LINES = 3

SERIES = ("#0d8573", "#e08a12", "#3563c4", "#b03f8c", "#6a9a1f", "#7450bd",
          "#1499c2", "#9a5b2a", "#405568", "#b59a00", "#dd7096", "#1f6b34")  # fmt: skip
DARK_SERIES = ("#3fc7ab", "#f4ad45", "#7aa2f7", "#e583c6", "#a3cf5a", "#b197f0",
               "#55c8ec", "#cf9566", "#a9bccd", "#e3d15a", "#f5b0c6", "#5fba78")  # fmt: skip


@frozen
class Look:
    language: Language
    font: Font
    ink: str
    soft_ink: str
    grid: str
    accent: str
    warning: str
    warning_tint: str
    series: tuple[str, ...]
    """The warehouses' colours, in charts and on the map. No red, which is kept for shortfalls."""

    def of_warehouse(self, row: int) -> str:
        return self.series[row % len(self.series)]

    @property
    def em(self) -> float:
        """Every distance in a chart is a multiple of this, so one layout serves pixels and points."""
        return self.font.size


def screen_look(language: Language, *, dark: bool, size: float = 13) -> Look:
    if dark:
        return Look(
            language,
            Font(size),
            "#e7ecea",
            "#a5b1ad",
            "#3a4542",
            "#35b39c",
            "#f5b75a",
            "#5c4520",
            DARK_SERIES,
        )
    return Look(
        language, Font(size), "#16201d", "#55615d", "#dde3e0", "#12806f", "#9a4a00", "#fde7c4", SERIES
    )


def paper_look(language: Language) -> Look:
    return replace(screen_look(language, dark=False, size=7.5), grid="#cdd4d0", accent="#0f6357")


@frozen
class Room:
    width: float
    most_height: float
    """A chart with more to show than fits groups the rest, and says so."""
    look: Look
    ruler: Ruler

    def say(self, text: Text) -> str:
        return text.say(self.look.language)

    def label(self, name: str, width: float, font: Font | None = None) -> list[str]:
        return self.ruler.shorten(name, font or self.look.font, width, _MOST_LABEL_LINES)

    def remark(self, text: Text) -> Picture:
        look = self.look
        return written(self.ruler.wrap(self.say(text), look.font, self.width), look.font, look.soft_ink)

    def others(self, count: int) -> Picture:
        return self.remark(
            Text("The other {n} are in the table.", "{n} lainnya tercantum dalam tabel.", n=count)
        )


@frozen
class Chart:
    """Cheap to make: the work is done when it is given its room."""

    title: Text
    caption: Text
    body: Callable[[Room], Picture] | None = None

    def picture(self, room: Room) -> Picture:
        look = room.look
        font = Font(look.em * 1.25, bold=True)
        title = written(room.ruler.wrap(room.say(self.title), font, room.width), font, look.ink)
        head = stacked([title, gap(look.em / 4), room.remark(self.caption), gap(look.em)])
        if self.body is None:
            return head
        return stacked([head, self.body(replace(room, most_height=room.most_height - head.height))])


def without_plan(title: Text) -> Chart:
    return Chart(title, Text("There is no plan to show.", "Tidak ada rencana untuk ditampilkan."))
