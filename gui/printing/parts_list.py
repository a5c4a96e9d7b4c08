"""The parts that a report can have, each with the pages that it would add."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from core.report import Part, ReportOptions
from core.solution import Solution
from core.text import Text
from gui.language import say, tr
from gui.printing.pages import Pages, count_pages
from gui.widgets import label
from gui.worker import Worker

_INDENT = 24


class Item(NamedTuple):
    """A line of the list. No part means the report itself."""

    part: Part | None
    every_tableau: bool = False


_WHOLE_APPENDIX = Item(Part.APPENDIX, every_tableau=True)


class PartsList(QWidget):
    changed = Signal()

    def __init__(self, ticked: frozenset[Part], *, with_map: bool) -> None:
        super().__init__()
        self.boxes = {part: QCheckBox(say(part.label)) for part in Part}
        for part, box in self.boxes.items():
            box.setChecked(part in ticked)
        self.every_tableau = QCheckBox(tr("With every tableau", "Dengan semua tabel"))
        self.every_tableau.setStyleSheet(f"margin-left: {_INDENT}px")
        report = QCheckBox(tr("The report", "Laporan"))
        report.setChecked(True)
        report.setEnabled(False)
        self._lines = {
            Item(None): report,
            **{Item(part): box for part, box in self.boxes.items()},
            _WHOLE_APPENDIX: self.every_tableau,
        }
        self.counts = {item: label(role="muted") for item in self._lines}
        self._hidden = set() if with_map else {Item(Part.MAP)}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(7)
        grid.addWidget(label(tr("What to print", "Yang dicetak"), "caption"), 0, 0)
        grid.addWidget(label(tr("Pages", "Halaman"), "caption"), 0, 1, Qt.AlignmentFlag.AlignRight)
        for number, (item, box) in enumerate(self._lines.items(), start=1):
            grid.addWidget(box, number, 0)
            grid.addWidget(self.counts[item], number, 1, Qt.AlignmentFlag.AlignRight)
            box.toggled.connect(self.changed)

    @property
    def ticked(self) -> frozenset[Part]:
        return frozenset(part for part, box in self.boxes.items() if box.isChecked())

    @property
    def wants_every_tableau(self) -> bool:
        return _WHOLE_APPENDIX in self.items and self.every_tableau.isChecked()

    @property
    def items(self) -> list[Item]:
        return [item for item in self._lines if item not in self._hidden]

    def offer_every_tableau(self, is_cut: bool) -> None:
        self._hidden.discard(_WHOLE_APPENDIX)
        if not (is_cut and Part.APPENDIX in self.ticked):
            self._hidden.add(_WHOLE_APPENDIX)
        for item, box in self._lines.items():
            box.setHidden(item in self._hidden)
            self.counts[item].setHidden(item in self._hidden)

    def show_counts(self, counts: Mapping[Item, int]) -> None:
        for item, count in self.counts.items():
            count.setText(say(Text.of(counts.get(item, "…"))))


class PageCounter(QObject):
    """Lays out the parts that are not ticked, one after another, behind the preview."""

    def __init__(self, parts: PartsList) -> None:
        super().__init__(parts)
        self.worker = Worker(self)
        self._list = parts
        self._counts: dict[Item, int] = {}
        self._counted: tuple[Sequence[Solution], ReportOptions] | None = None

    def count(self, solutions: Sequence[Solution], pages: Pages) -> None:
        options = pages.options
        plain = replace(options, parts=frozenset(), every_tableau=False)
        if self._counted != (solutions, plain):
            self._counted, self._counts = (solutions, plain), {}
        if options.recap_only:
            return
        for part in (None, *options.parts):
            item = Item(part, options.every_tableau and part is Part.APPENDIX)
            self._counts[item] = sum(page.section.part is part for page in pages.pages)
        self._go_on(solutions, plain)

    def stop(self) -> None:
        self.worker.cancel()
        self._counted = None
        self._list.show_counts({})

    def _go_on(self, solutions: Sequence[Solution], options: ReportOptions) -> None:
        self._list.show_counts(self._counts)
        item = next((item for item in self._list.items if item not in self._counts), None)
        if item is None or item.part is None:
            return

        def note(count: int) -> None:
            self._counts[item] = count
            self._go_on(solutions, options)

        asked = replace(options, every_tableau=item.every_tableau)
        self.worker.run(partial(count_pages, item.part, solutions, asked), note)
