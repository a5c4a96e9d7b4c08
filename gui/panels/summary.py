"""The strip of headline figures, with the verdict at its end."""

from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QIcon, QPalette, QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QFrame, QGridLayout, QLayout, QWidget

from core.analysis.choices import who_goes_without
from core.analysis.comparison import headline
from core.analysis.labels import shipped_label, total_label
from core.analysis.savings import cost_per_unit
from core.edits import Linking
from core.exact import ZERO, total
from core.solution import Solution, Status
from core.text import Text, join, one_line
from gui.icons import icon
from gui.language import number, say, tr
from gui.panels.obstacles import Doubts, Lapsing, Obstacles, Promised
from gui.results import Results
from gui.tableau.lettering import RIGHT
from gui.tableau.tips import count_of_routes, count_of_trips
from gui.theme import colours
from gui.widgets import STRETCH, button, column, label, row, tool, tooltip, with_role

_GAP = 18
_LONGEST_DETAIL = 36


class Figure(QFrame):
    def __init__(self, role: str = "divided") -> None:
        super().__init__()
        self.name, self.value, self.detail = label(role="caption"), label(role="figure"), label(role="muted")
        margins = (_GAP if role else 0, 0, 0, 0)
        self._box = column(self.name, row(self.value, self.detail, STRETCH), spacing=0, margins=margins)
        with_role(self, role).setLayout(self._box)

    def warn(self, warning: bool) -> None:
        self.value.setForegroundRole(
            QPalette.ColorRole.BrightText if warning else QPalette.ColorRole.WindowText
        )

    def arrange(self, *, small: bool, flat: bool) -> None:
        with_role(self.value, "small-figure" if small else "figure")
        with_role(self.name, "muted" if flat else "caption")
        self._box.setDirection(QBoxLayout.Direction.LeftToRight if flat else QBoxLayout.Direction.TopToBottom)
        self._box.setSpacing(8 if flat else 0)
        # So that their base lines meet.
        self.detail.setContentsMargins(0, 1 if small else 4, 0, 0)
        self.name.setContentsMargins(0, int(flat), 0, 0)

    def show_figure(
        self, name: Text, value: Text | None = None, detail: Text | None = None, exact: Text | None = None
    ) -> None:
        self.name.setText(say(name))
        self.value.setText(say(value) if value else "–")
        self.detail.setText(one_line(say(detail)) if detail else "")
        self.setToolTip(tooltip("\n".join(say(text) for text in (exact or value, detail) if text)))
        self.show()


class Costs(QWidget):
    """What a network's total is made of."""

    def __init__(self) -> None:
        super().__init__()
        names = tr("Transport", "Angkutan"), tr("Handling", "Bongkar muat"), tr("Storage", "Penyimpanan")
        self.values = {name: label(role="fine") for name in names}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(0)
        for place, (name, value) in enumerate(self.values.items()):
            grid.addWidget(label(name, "fine"), place, 0)
            grid.addWidget(value, place, 1, RIGHT)

    def show_costs(self, solution: Solution) -> str:
        """Returns them as lines of text."""
        units = solution.plan.units
        parts, places = units.money_column(
            [solution.transport_cost or ZERO, solution.handling_cost, solution.storage_cost]
        )
        for value, part in zip(self.values.values(), parts, strict=True):
            value.setText(say(units.money(part, places)))
        return "\n".join(f"{name} {value.text()}" for name, value in self.values.items())


class Summary(QWidget):
    command_asked = Signal(str)

    def __init__(self, results: Results, was_read: Callable[[], bool]) -> None:
        super().__init__()
        self._was_read = was_read
        self._results, self._compact, self._has_costs = results, False, False
        show_reading = partial(self.command_asked.emit, "reading")
        self.doubts, self.banner = Doubts(results, show_reading), Obstacles(results)
        self.lapsing = Lapsing(results)
        self.promised = Promised(results)
        self.banners = self.doubts, self.promised, self.lapsing, self.banner
        """Whoever lays out the page places these."""
        self.cost, self.shipped, self.gap, self.compared = Figure(""), Figure(), Figure(), Figure()
        self.costs = Costs()
        words = tr("How this was read", "Cara berkas dibaca")
        self.reading = tool("reading", words, show_reading, words)
        about = tr("Notices on the file", "Catatan berkas")
        self.notices = tool(
            "notice", about, partial(self.command_asked.emit, "notices"), "0", colours().warning
        )
        self.status = button("", self._recall)
        self.status.setIconSize(QSize(15, 15))
        self.status.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        end = row(self.notices, self.reading, self.status, spacing=4)
        self._row = row(
            self.cost,
            self.costs,
            self.shipped,
            self.gap,
            self.compared,
            STRETCH,
            end,
            spacing=_GAP,
            margins=(14, 0, 0, 0),
        )
        self.setLayout(self._row)
        self.setMinimumWidth(1)
        results.changed.connect(self._refresh)
        results.pin_changed.connect(self._refresh)
        self._refresh()

    def count_notices(self, count: int) -> None:
        self.notices.setText(number(count))
        self.notices.setVisible(bool(count))
        self._fit()

    def make_compact(self, compact: bool) -> None:
        self._compact = compact
        self.setFixedHeight(34 if compact else 44)
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._fit()

    def _recall(self) -> None:
        for banner in self.banners:
            banner.recall()

    def _refresh(self) -> None:
        if self._results.document.is_open:
            self.reading.setVisible(self._was_read())
            self._show_figures(self._results.solution)
            self._show_verdict(self._results.solution)
            self._fit()

    def _show_verdict(self, solution: Solution | None) -> None:
        if (
            solution
            and solution.status is Status.OPTIMAL
            and not (solution.unconfirmed or solution.plan.has_amounts)
        ):
            role, words = "waiting", tr("No figures yet", "Belum ada angka")
        elif solution:
            role = "bad" if solution.status is Status.INFEASIBLE else "doubtful"
            role = "good" if solution.status is Status.OPTIMAL and not solution.unconfirmed else role
            # The cheapest way to deliver too little is not all good news.
            role = "proven" if role == "good" and solution.total_unmet else role
            words = say(solution.verdict)
        elif self._results.document.plan.is_blank:
            role, words = "waiting", tr("Not filled in", "Belum diisi")
        elif self._results.worker.busy:
            role, words = "waiting", tr("Solving…", "Menghitung…")
        else:
            role, words = "waiting", tr("Not solved", "Belum dihitung")
        marks = {
            "good": ("proven", colours().accent),
            "proven": ("proven", colours().muted),
            "doubtful": ("notice", colours().warning),
            "bad": ("notice", colours().danger),
        }
        with_role(self.status, role).setText(words)
        self.status.setIcon(icon(*marks[role]) if role in marks else QIcon())

    def _show_figures(self, solution: Solution | None) -> None:
        plan = self._results.document.plan
        units, shipped = plan.units, shipped_label(plan)
        self.compared.hide()
        self._has_costs = False
        self.gap.warn(solution is not None and not solution.conflicts and bool(solution.total_unmet))
        if solution is None or solution.total_cost is None:
            self.cost.show_figure(total_label(plan))
            self.shipped.show_figure(shipped)
            self.gap.show_figure(Text("Shortfall", "Kekurangan"))
            return
        rate = cost_per_unit(solution.total_cost, solution.total_shipped)
        per_unit = None if rate is None else join([units.money(rate), units.one], "/")
        exact = units.exact_money(solution.total_cost)
        if solution.handling_cost or solution.storage_cost:
            self._has_costs = True
            exact = join([exact, self.costs.show_costs(solution)], "\n")
        self.cost.show_figure(total_label(plan), units.money(solution.total_cost), per_unit, exact)
        self.shipped.show_figure(
            shipped, units.quantity(solution.total_shipped), join(_loads(solution), " · ")
        )
        if solution.total_unmet:
            who = who_goes_without(solution, 2)
            count = sum(map(bool, solution.unmet))
            if who and count > 1 and len(say(who)) > _LONGEST_DETAIL:
                who = Text("{n} destinations", "{n} tujuan", n=count)
            self.gap.show_figure(Text("Shortfall", "Kekurangan"), units.quantity(solution.total_unmet), who)
        else:
            self.gap.show_figure(Text("Stock left", "Sisa stok"), units.quantity(solution.total_unused))
        if compared := headline(solution, self._results.pinned):
            self.compared.show_figure(compared.name, compared.value, compared.detail, compared.sentence)
        else:
            self._show_year()

    def _show_year(self) -> None:
        """When the months bear on each other, one month's total is only part of the answer."""
        book, year = self._results.document.book, self._results.year
        measures = {(month.plan.units.currency, month.plan.maximize) for month in year}
        if (
            book.is_linked
            and len(year) > 1
            and len(measures) == 1
            and not any(month.conflicts for month in year)
        ):
            units, linking = year[0].plan.units, Linking.of(book)
            whole = total(month.total_cost or ZERO for month in year)
            name = Text("{n} months, {how}", "{n} bulan, {how}", n=len(year), how=say(linking.label).lower())
            self.compared.show_figure(
                name, units.money(whole), None, join([units.exact_money(whole), linking.meaning], "\n")
            )

    def _fit(self) -> None:
        """Where room is short, details go whole, least important first. The tooltips keep them."""
        figures = self.cost, self.shipped, self.gap, self.compared
        styles = Qt.ToolButtonStyle

        def arrange(*, small: bool, flat: bool) -> None:
            for figure in figures:
                figure.arrange(small=small, flat=flat)

        arrange(small=self._compact, flat=self._compact)
        for figure in figures:
            figure.detail.setVisible(bool(figure.detail.text()))
        self.shipped.show()
        self.costs.setVisible(self._has_costs and not self._compact)
        self.reading.setToolButtonStyle(styles.ToolButtonTextBesideIcon)
        for give_up in (
            self.cost.detail.hide,
            partial(self.reading.setToolButtonStyle, styles.ToolButtonIconOnly),
            self.shipped.detail.hide,
            self.gap.detail.hide,
            partial(arrange, small=True, flat=False),
            self.costs.hide,
            self.compared.detail.hide,
            self.shipped.hide,
        ):
            for layout in self.findChildren(QLayout):
                layout.invalidate()
            for figure in figures:
                figure.updateGeometry()
            if self._row.sizeHint().width() <= self.width():
                break
            give_up()


def _loads(solution: Solution) -> Iterator[Text]:
    routes = count_of_routes(len(solution.shipments))
    if solution.plan.transit and solution.shipments:
        moved = solution.plan.units.quantity(total(solution.sent))
        routes = Text("{amount} on {routes}", "{amount} lewat {routes}", amount=moved, routes=routes)
    elif solution.total_shipped and not solution.total_unmet:
        yield Text("all demand met", "semua terpenuhi")
    yield routes
    if solution.plan.truck:
        yield count_of_trips(sum(solution.trips(each.quantity) or 0 for each in solution.shipments))
