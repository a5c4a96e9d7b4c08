"""The banners that say what is wrong with the plan in view, and offer what would mend it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal

from core.analysis.choices import Fairer, fairer_choices
from core.analysis.lapsing import lapsing_sentence
from core.analysis.rules import has_own_rules
from core.edits import Linking, linked
from core.exact import quotient
from core.plan import Shortage
from core.solution import Solution
from core.solver.conflict.stranded import without_tariffs
from core.text import Text, join
from core.workbook.questions import Use, is_a_rule_in_words
from gui.panels.banner import Banner, Offer
from gui.results import PATIENCE_SECONDS, Results
from gui.worker import Worker

_OPEN_RULES = Text("Open Rules", "Buka Aturan")
_MOST_TOLD = 2
_MOST_REMEDIES = 3


class Doubts(Banner):
    """What the file has that Salur did not use, or only guessed."""

    rules_asked = Signal()

    def __init__(self, results: Results, show_reading: Callable[[], object]) -> None:
        super().__init__()
        self._results, self._show_reading = results, show_reading
        results.document.opened.connect(self.recall)
        results.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        document, solution = self._results.document, self._results.solution
        own = document.plan.unconfirmed if document.is_open else ()
        if not (points := solution.unconfirmed if solution else tuple(point.message for point in own)):
            self.clear()
            return
        more = Text("And {n} more to check.", "Dan {n} lagi yang perlu diperiksa.", n=len(points) - 1)
        sentence = join([points[0], more]) if len(points) > 1 else points[0]
        offers: list[Offer] = [(Text("Settle…", "Putuskan…"), self._show_reading)]
        if any(map(is_a_rule_in_words, own)):
            offers.append((_OPEN_RULES, self.rules_asked.emit))
        self.say(sentence, offers)


class Promised(Banner):
    """A rule in the file that the planner said was set, for as long as the plan has none."""

    rules_asked = Signal()

    def __init__(self, results: Results) -> None:
        super().__init__()
        self._document = results.document
        results.document.opened.connect(self.recall)
        results.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        points = self._document.plan.points if self._document.is_open else ()
        left = list(filter(Use.HANDLED.settled, points))
        if not left or has_own_rules(self._document.plan):
            self.clear()
            return
        lead = Text(
            "You said that you had set this, but the plan has no rule.",
            "Anda menyatakan sudah mengaturnya, tetapi rencana belum memiliki aturan.",
        )
        self.say(join([lead, left[0].message]), [(_OPEN_RULES, self.rules_asked.emit)])


class Lapsing(Banner):
    """In every month of a book whose separate months lose stock that a later one lacks."""

    def __init__(self, results: Results) -> None:
        super().__init__()
        self._results, self._document = results, results.document
        results.document.opened.connect(self.recall)
        results.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        year = () if self._document.book.is_linked else self._results.year
        if sentence := lapsing_sentence(year):
            offers = [
                (Text("Carry stock over", "Bawa sisa stok"), partial(self._link, Linking.CARRIED)),
                (Text("Plan together", "Rencanakan bersama"), partial(self._link, Linking.TOGETHER)),
            ]
            self.say(sentence, offers, subject=Linking.SEPARATE)
        else:
            is_awaited = self._results.worker.busy and not self._document.book.is_linked
            (self.blank if is_awaited else self.clear)()

    def _link(self, linking: Linking) -> None:
        self._document.edit_book(linking.label, linked(self._document.book, linking))


class Obstacles(Banner):
    """Conflicts, and what stands in the way of full deliveries."""

    tariffs_asked = Signal(int, int)
    """The first route of a place that has none."""

    def __init__(self, results: Results) -> None:
        super().__init__()
        self._results, self._document = results, results.document
        self.worker = Worker(self)
        results.document.opened.connect(self.recall)
        results.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        self.worker.cancel()
        if (solution := self._results.solution) is None:
            # While solving it is kept in place but empty, so that the table does not jump with every edit.
            (self.blank if self._results.worker.busy else self.clear)()
        elif solution.conflicts:
            self._show_conflicts(solution)
        elif sentences := [*solution.cautions, *filter(None, [solution.stranded or _shortage(solution)])]:
            self._offer(solution, join(sentences), ())
            if solution.total_unmet:
                offer = partial(self._offer, solution, join(sentences))
                self.worker.run(partial(fairer_choices, solution), offer, patience=PATIENCE_SECONDS / 4)
        else:
            self.clear()

    def _show_conflicts(self, solution: Solution) -> None:
        told = solution.conflicts[:_MOST_TOLD]
        messages = [conflict.message for conflict in told]
        if more := len(solution.conflicts) - len(told):
            messages.append(Text("Further conflicts: {count}.", "Pertentangan lain: {count}.", count=more))
        remedies = {remedy.label: remedy.plan for conflict in told for remedy in conflict.remedies}
        offers = [(label, partial(self._document.edit, label, plan)) for label, plan in remedies.items()]
        self.say(join(messages), offers[:_MOST_REMEDIES], "danger-card")

    def _offer(self, solution: Solution, sentence: Text, choices: tuple[Fairer, ...]) -> None:
        units, buttons = solution.plan.units, list[Offer]()
        rows, columns, names = without_tariffs(solution)
        if columns and not solution.stranded:
            lack = Text("There is no tariff yet for {names}.", "{names} belum memiliki tarif.", names=names)
            sentence = join([lack, sentence])
        if columns or (rows and solution.stranded):
            place = (0, columns[0]) if columns else (rows[0], 0)
            typing = Text("Type the tariffs", "Isi tarifnya"), partial(self.tariffs_asked.emit, *place)
            buttons, choices = [typing], ()
        for choice in choices:
            price = [units.money(choice.extra_cost, signed=True)]
            price += [units.quantity(-choice.less_shipped, signed=True)] if choice.less_shipped else []
            buttons.append((join([choice.label, join(price, ", ")], ": "), partial(self._adopt, choice)))
        # A shortage that was dismissed does not come back with each edit that changes its figures.
        subject = solution.plan.title, solution.status, solution.cautions
        self.say(sentence, buttons, subject=subject, lead=Text("Fairer", "Lebih adil") if choices else None)

    def _adopt(self, choice: Fairer) -> None:
        plan = replace(self._document.plan, shortage=choice.shortage, min_service=choice.min_service)
        self._document.edit(choice.label, plan)


def _shortage(solution: Solution) -> Text | None:
    plan = solution.plan
    if not solution.total_unmet:
        return None
    if plan.shortage is Shortage.PROPORTIONAL:
        return Text(
            "Stock is {amount} short, and the shortage is shared in proportion.",
            "Persediaan kurang {amount}, dan kekurangannya dibagi secara proporsional.",
            amount=plan.units.quantity(solution.total_unmet),
        )
    _, worst = max(
        (quotient(unmet, destination.demand), -place)
        for place, (destination, unmet) in enumerate(zip(plan.destinations, solution.unmet, strict=True))
        if unmet
    )
    name, whole = plan.destinations[-worst].name, plan.units.quantity(plan.destinations[-worst].demand)
    gets = Text(
        "{name} gets none of its {whole}",
        "{name} tidak menerima apa pun dari {whole}",
        name=name,
        whole=whole,
    )
    if part := solution.delivered[-worst]:
        gets = Text(
            "{name} gets only {part} of {whole}",
            "{name} hanya menerima {part} dari {whole}",
            name=name,
            part=plan.units.quantity(part),
            whole=whole,
        )
    if (count := sum(map(bool, solution.unmet))) > 1:
        return Text(
            "Stock is short for {n} destinations; {gets}.",
            "Persediaan kurang untuk {n} tujuan; {gets}.",
            n=count,
            gets=gets,
        )
    return Text("Stock is short: {gets}.", "Persediaan kurang: {gets}.", gets=gets)
