"""The look of a page, in points. Every colour is dark or pale enough to survive a black-and-white printer."""

from core.frozen import frozen
from core.job import Job
from core.report import Orientation, ReportOptions
from core.text import Language, Text
from gui.charts.canvas import Align, Font, Picture, Ruler, written

MILLIMETRE = 72 / 25.4
LEFT_MARGIN = 30 * MILLIMETRE
RIGHT_MARGIN = 15 * MILLIMETRE
TOP_MARGIN = 15 * MILLIMETRE
BOTTOM_MARGIN = 19 * MILLIMETRE

PAPER = "#ffffff"
INK = "#16201b"
SOFT_INK = "#4d5852"
ACCENT = "#0a554d"
RULE = "#b4bdb8"
TINT = "#e0eeea"
PALE_TINT = "#f2f7f5"

OFFICE_NAME = Font(13, bold=True)
TITLE = Font(13, bold=True)
HEADING = Font(9.5, bold=True)
BODY = Font(8.5)
TABLE = Font(8)
SMALL = Font(7)

BLOCK_GAP = 12.0


def page_size(options: ReportOptions) -> tuple[float, float]:
    short, long = (side * MILLIMETRE for side in options.paper.millimetres)
    return (long, short) if options.orientation is Orientation.LANDSCAPE else (short, long)


@frozen
class Space:
    """The room inside the margins, and what it takes to measure things for it."""

    width: float
    height: float
    language: Language
    ruler: Ruler
    job: Job

    def words(self, text: str, font: Font, colour: str = INK, align: Align = Align.LEFT) -> Picture:
        return written(self.ruler.wrap(text, font, self.width), font, colour, self.width * align.value, align)

    def continued(self, title: str) -> str:
        return Text("{title}, continued", "{title}, lanjutan", title=title).say(self.language)
