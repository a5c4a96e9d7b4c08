"""The Table tab: the tableau, the sentence under it, and the steps beside it."""

from dataclasses import replace

from PySide6.QtWidgets import QLineEdit, QScrollArea, QWidget

from core.analysis.tables import total_label
from core.solution import Solution
from core.steps import Frame, Stage, Steps
from core.tariffs import Cell
from core.text import Text, join
from gui.icons import icon
from gui.language import say, tr
from gui.panels.steps import StepPanel
from gui.results import Results
from gui.tableau.axis import MARGIN, NAME
from gui.tableau.editor import TableauEditor
from gui.tableau.entries import Layer, real
from gui.tableau.scene import Scene, Show
from gui.tableau.view import TableauView
from gui.widgets import STRETCH, ElidedLabel, card, chooser, column, label, row, scrolling

_CAPTION_HEIGHT = 64


def search_field() -> QLineEdit:
    field = QLineEdit()
    field.setPlaceholderText(tr("Find a name", "Cari nama"))
    field.setAccessibleName(field.placeholderText())
    field.setClearButtonEnabled(True)
    field.addAction(icon("find"), QLineEdit.ActionPosition.LeadingPosition)
    field.setMinimumWidth(90)
    field.setMaximumWidth(170)
    return field


class TablePage(QWidget):
    def __init__(self, results: Results) -> None:
        super().__init__()
        self._results, self._document = results, results.document
        self._solution: Solution | None = None
        self._steps: Steps | None = None
        self._frame: Frame | None = None
        self._asked: Cell | None = None
        self._layer, self._show = Layer.TARIFF, Show.ALL
        self._view_is_chosen = False

        self.view = TableauView()
        self.editor = TableauEditor(self.view, self._document)
        self.steps = StepPanel(results)
        self.search = search_field()
        layers = [
            (tr("Type tariffs", "Isi tarif"), Layer.TARIFF),
            (tr("Type actual shipments", "Isi realisasi"), Layer.ACTUAL),
        ]
        self.layers = chooser(layers, self.use_layer, tr("What to type", "Yang diisi"))
        views = [
            (tr("All routes", "Semua rute"), Show.ALL),
            (tr("Used routes only", "Hanya rute terpakai"), Show.USED),
            (tr("The loop only", "Hanya jalur tertutup"), Show.LOOP),
        ]
        self.views = chooser(views, self._choose_view, tr("What to show", "Yang ditampilkan"))
        self.tools = QWidget()
        self.tools.setLayout(row(self.layers, self.views, self.search, margins=(0, 0, 0, 3)))
        self.title, self.formula = label(role="heading"), ElidedLabel(role="formula", keep_end=True)
        self.total, self.sentence = label(role="muted"), label(wrap=True)
        self.setLayout(
            row(card(column(self.view, self._caption(), spacing=0, margins=(3, 3, 3, 3))), self.steps)
        )

        results.changed.connect(self._follow_results)
        self._document.opened.connect(self._start_afresh)
        self.steps.chosen.connect(self._follow_step)
        self.view.picked.connect(self._follow_cursor)
        self.view.escape_pressed.connect(self._forget_cell)
        self.search.textChanged.connect(self._redraw)
        self.search.returnPressed.connect(self._go_to_found)
        self._follow_results()

    def take_over(self, old: "TablePage") -> None:
        """Goes on from where the page that this replaces was."""
        self.steps.go_to(old.steps.place)
        self.search.setText(old.search.text())
        self._view_is_chosen = old._view_is_chosen
        self._use_view(old._show)
        self.use_layer(old._layer)
        self.view.select(old.view.current, old.view.anchor)

    def use_layer(self, layer: Layer) -> None:
        self._layer = layer
        self.layers.setCurrentIndex(list(Layer).index(layer))
        self._redraw()
        self.view.setFocus()

    def go_to(self, row: int | None, column: int | None) -> None:
        """A route, or the stock or demand of one line."""
        self.search.clear()
        self._use_view(Show.ALL)
        self.view.select((MARGIN if row is None else row, MARGIN if column is None else column))
        self.view.setFocus()
        self._follow_cursor()

    def selected_lines(self) -> tuple[list[int], list[int]]:
        """The plan's own rows and columns that the selection touches."""
        (rows, columns), shape = self.view.selection(), self._document.plan.shape
        return real(rows, shape[0]), real(columns, shape[1])

    def _caption(self) -> QScrollArea:
        heading = row(self.title, self.formula, STRETCH, self.total, spacing=14)
        area = scrolling(column(heading, self.sentence, STRETCH, spacing=2, margins=(10, 7, 10, 0)))
        area.setFixedHeight(_CAPTION_HEIGHT)
        return area

    def _choose_view(self, show: Show) -> None:
        self._view_is_chosen = True
        self._use_view(show)

    def _use_view(self, show: Show) -> None:
        self._show = show
        self.views.setCurrentIndex(list(Show).index(show))
        self._redraw()

    def _start_afresh(self) -> None:
        self._solution = self._steps = self._frame = None
        self._layer, self._show = Layer.TARIFF, Show.ALL
        self._view_is_chosen = False
        self.layers.setCurrentIndex(0)
        self.views.setCurrentIndex(0)
        self.search.clear()
        self.view.show_scene(None)
        self.view.select((0, 0))

    def _follow_results(self) -> None:
        solution = self._results.solution
        if solution is None or solution is not self._solution:
            self._solution = solution
            self._steps = Steps(solution) if solution and solution.trace else None
            self.steps.show_steps(self._steps)

    def _follow_step(self) -> None:
        self._frame = self._steps[self.steps.place] if self._steps else None
        self._asked = None
        # Until the user picks a view, a move on a table too large to see whole shows just its loop.
        cramped = self._show is Show.LOOP or any(axis.overflow > 1 for axis in self.view.axes)
        fitting = Show.LOOP if cramped and self._frame and self._frame.loop else Show.ALL
        self._use_view(self._show if self._view_is_chosen else fitting)
        if self._frame and self._frame.chosen:
            for cell in (*(self._frame.loop.corners if self._frame.loop else ()), self._frame.chosen):
                self.view.reveal(cell)

    def _follow_cursor(self) -> None:
        cell = self.view.current
        single = cell == self.view.anchor and not {NAME, MARGIN} & {*cell}
        self._asked = cell if single else None
        self._redraw()

    def _forget_cell(self) -> None:
        self._asked = None
        self._redraw()

    def _go_to_found(self) -> None:
        if self.view.scene:
            rows, columns = self.view.scene.found
            self.view.select(
                (min(rows, default=self.view.current[0]), min(columns, default=self.view.current[1]))
            )
            self.view.setFocus()

    def _redraw(self) -> None:
        if not self._document.is_open:
            self.view.show_scene(None)
            return
        frame = self._frame if self._layer is Layer.TARIFF else None
        plan = self._solution.plan if self._solution else self._document.plan
        scene = Scene(plan, self._solution, frame, None, self._layer, self._show, self.search.text())
        title, sentence = self._words_without_steps()
        if frame:
            title, sentence, loop = frame.title, frame.sentence, frame.loop
            if frame.stage is Stage.RESULT:
                hint = Text(
                    "Click an empty cell to see its loop.", "Klik sel kosong untuk melihat jalur tertutupnya."
                )
                sentence = join([sentence, hint])
            if self._asked and self._asked != frame.chosen and (answer := frame.explain(self._asked)):
                sentence, loop = answer
            scene = replace(scene, loop=loop)
        if scene.query.strip() and not any(scene.found):
            sentence = Text(
                "No name has “{words}” in it.", "Tidak ada nama yang memuat “{words}”.", words=scene.query
            )
        self.view.show_scene(scene)
        self.title.setText(say(title))
        self.sentence.setText(say(sentence))
        self.formula.setText(say(scene.loop.formula) if scene.loop else "")
        cost = frame.cost if frame else None
        self.total.setText("" if cost is None else say(join([total_label(plan), plan.units.money(cost)])))

    def _words_without_steps(self) -> tuple[Text, Text]:
        if self._layer is Layer.ACTUAL:
            return Text("Actual shipments", "Realisasi"), Text(
                "Type or paste what the office really shipped on each route. "
                "The savings appear under Analysis.",
                "Ketik atau tempel jumlah yang benar-benar dikirim pada tiap rute. "
                "Penghematannya ada di Analisis.",
            )
        if self._document.plan.is_blank:
            return Text("Fill in the table", "Isi tabelnya"), Text(
                "Type the names, each route's tariff, the stock on the right and the demand below, or paste "
                "them from Excel. A route with no tariff is not used.",
                "Ketik nama, tarif tiap rute, persediaan di kanan, dan permintaan di bawah, atau tempel dari "
                "Excel. Rute tanpa tarif tidak dipakai.",
            )
        if self._solution:
            return self._solution.status.label, Text(
                "There is no plan until the marked rules agree. Change them under Rules, or undo.",
                "Tidak ada rencana selama aturan yang ditandai bertentangan. "
                "Ubah di tab Aturan, atau urungkan.",
            )
        if self._results.worker.busy:
            return Text("Solving…", "Menghitung…"), Text.of("")
        return Text("Not solved", "Belum dihitung"), Text("Press Solve (F9).", "Tekan Hitung (F9).")
