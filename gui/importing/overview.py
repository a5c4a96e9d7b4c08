"""What was read: the plan's size, where each kind of figure came from, and the reader's notices."""

from collections.abc import Hashable, Sequence
from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QPushButton, QSizePolicy, QVBoxLayout, QWidget

from core.plan import Plan
from core.text import Text, join, one_line
from core.workbook.cell_accounts import Block
from core.workbook.choices import Region
from core.workbook.importer import Attempt, Importer, region_at
from core.workbook.layouts.accounting.ledger import Account
from core.workbook.reading import Figure
from core.workbook.remarks import Remark
from gui.importing.looks import CellLook, Swatch
from gui.importing.points import where
from gui.importing.tabbing import in_layout_order
from gui.language import say, tr
from gui.widgets import STRETCH, ElidedLabel, chooser, column, label, row, with_role

_MOST_NOTICES = 8
_FIRST = Figure.TARIFF, Figure.STOCK, Figure.DEMAND


class _Link(QPushButton):
    """A button that holds labels, and is as tall as they need."""

    def __init__(self, contents: QVBoxLayout, name: str) -> None:
        super().__init__()
        self._contents = contents
        contents.setContentsMargins(6, 4, 6, 5)
        with_role(self, "link").setLayout(contents)
        self.setAutoDefault(False)
        self.setAccessibleName(name)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)

    def sizeHint(self) -> QSize:
        return self._contents.sizeHint()

    def minimumSizeHint(self) -> QSize:
        return self._contents.minimumSize()


class Overview(QWidget):
    chosen = Signal(object)
    """Some Regions."""

    def __init__(self) -> None:
        super().__init__()
        self.links: dict[Hashable, QPushButton] = {}
        self._title = ""
        """Of the plan that it tells of."""
        self._box = column()
        self._contents = QWidget(self)
        self.setLayout(self._box)

    def show_attempt(self, importer: Importer, attempt: Attempt) -> None:
        self.links = {}
        self._contents.hide()
        self._contents.deleteLater()
        self._contents, box = QWidget(), column(spacing=0)
        self._contents.setLayout(box)
        self._box.addWidget(self._contents)
        self.setVisible(attempt.reading is not None)
        if not (reading := attempt.reading):
            return
        plans = reading.book.plans
        plan = next((plan for plan in plans if plan.title == self._title), plans[0])
        top = row(label(tr("What was read", "Yang terbaca"), "heading"), STRETCH, margins=(6, 0, 0, 0))
        if len(plans) > 1:
            options = [(plan.title, plan.title) for plan in plans]
            titles = chooser(options, partial(self.turn_to, importer, attempt), tr("Plan", "Rencana"))
            titles.setCurrentIndex([own.title for own in plans].index(plan.title))
            titles.setMaximumWidth(180)
            top.addWidget(titles)
            self.setFocusProxy(titles)
        box.addLayout(top)
        box.addLayout(row(label(say(_size(plan, len(plans))), "muted", wrap=True), margins=(6, 2, 0, 6)))
        for figure, blocks in _sources(attempt, plan).items():
            regions = [block.region for block in blocks]
            name, place = (
                say(max(blocks, key=lambda block: bool(block.names)).label),
                where(regions, importer.titles),
            )
            swatch = Swatch(CellLook(Account.USED, figure), QSize(15, 15))
            lines = (
                row(swatch, label(name), STRETCH, label(say(_extent(plan, figure)), "strong"), spacing=7),
                row(ElidedLabel(place, "caption", keep_end=True), margins=(22, 0, 0, 0)),
            )
            self._add(box, figure, _Link(column(*lines, spacing=0), f"{name}, {place}"), regions)
        self._add_notices(box, reading.notices, importer)

    def turn_to(self, importer: Importer, attempt: Attempt, title: str) -> None:
        """The sheet follows, to that plan's stock."""
        self._title = title
        self.show_attempt(importer, attempt)
        in_layout_order(self.window())
        self.setFocus()
        if link := self.links.get(Figure.STOCK):
            link.click()

    def _add(self, box: QVBoxLayout, key: Hashable, link: QPushButton, regions: Sequence[Region]) -> None:
        self.links[key] = link
        link.clicked.connect(lambda: self.chosen.emit(regions))
        box.addWidget(link)

    def _add_notices(self, box: QVBoxLayout, notices: Sequence[Remark], importer: Importer) -> None:
        """Like ones come as one."""
        kinds: dict[Hashable, list[Remark]] = {}
        for notice in notices:
            kinds.setdefault(notice.message.kind, []).append(notice)
        if kinds:
            box.addLayout(row(label(tr("Notices", "Catatan"), "heading"), margins=(6, 12, 0, 2)))
        for first, *others in list(kinds.values())[:_MOST_NOTICES]:
            more = Text("And {n} more like it.", "Dan {n} lagi yang serupa.", n=len(others))
            words = one_line(say(join([first.full, more]) if others else first.full))
            regions = list(
                filter(None, (region_at(own.place, importer.views) for own in (first, *others[:50])))
            )
            self._add(box, first, _Link(column(label(words, "caption", wrap=True)), words), regions)


def _size(plan: Plan, count: int) -> Text:
    rows, columns = plan.shape
    size = Text(
        "{rows} warehouses × {columns} destinations",
        "{rows} gudang × {columns} tujuan",
        rows=rows,
        columns=columns,
    )
    return join([Text("{n} plans", "{n} rencana", n=count) if count > 1 else plan.title, size], " · ")


def _sources(attempt: Attempt, plan: Plan) -> dict[Figure, list[Block]]:
    blocks = [block for sheet in attempt.sheets for block in sheet.blocks]
    sources: dict[Figure, list[Block]] = {figure: [] for figure in _FIRST}
    for block in [block for block in blocks if plan.title in block.plans] or blocks:
        if isinstance(block.meaning, Figure):
            sources.setdefault(block.meaning, []).append(block)
    return {figure: own for figure, own in sources.items() if own}


def _extent(plan: Plan, figure: Figure) -> Text:
    """Enough to tell at a glance whether the figures and their unit were read right."""
    if figure in (Figure.STOCK, Figure.DEMAND):
        return plan.units.quantity(plan.total_stock if figure is Figure.STOCK else plan.total_demand)
    if figure is not Figure.TARIFF:
        return Text.of("")
    routes = Text("{n} routes", "{n} rute", n=int((~plan.tariffs.missing).sum()))
    return join(filter(None, (routes, plan.units.tariff_label)), " · ")
