"""Everything that the tableau shows at one moment, apart from where it is scrolled and what is selected."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

from core.exact import difference
from core.plan import Plan, Shortage, name_key
from core.solution import Solution
from core.steps import Frame, Loop, Stage
from core.tariffs import Cell
from gui.language import language, number, say, tr
from gui.tableau.entries import Layer
from gui.tableau.faces import Face, Tone, frame_face, plain_face


class Show(Enum):
    ALL = auto()
    USED = auto()
    LOOP = auto()


class Margin(NamedTuple):
    rule: str
    amount: str
    note: str
    note_stands_out: bool = False


@dataclass(frozen=True)
class Scene:
    """`axis` is 0 for rows and 1 for columns."""

    plan: Plan
    solution: Solution | None = None
    frame: Frame | None = None
    loop: Loop | None = None
    layer: Layer = Layer.TARIFF
    show: Show = Show.ALL
    query: str = ""

    @property
    def shape(self) -> tuple[int, int]:
        return self.frame.layout.shape if self.frame and self.layer is Layer.TARIFF else self.plan.shape

    @cached_property
    def names(self) -> tuple[list[str], list[str]]:
        rows, columns = [w.name for w in self.plan.warehouses], [d.name for d in self.plan.destinations]
        if self.frame and self.shape[0] > len(rows):
            rows.append(say(self.frame.layout.row_name(len(rows))))
        if self.frame and self.shape[1] > len(columns):
            columns.append(say(self.frame.layout.column_name(len(columns))))
        return rows, columns

    @cached_property
    def found(self) -> tuple[set[int], set[int]]:
        """The rows and the columns whose names have the words looked for."""
        key = name_key(self.query)
        rows, columns = (
            {line for line, name in enumerate(names) if key in name_key(name)} if key else set()
            for names in self.names
        )
        return rows, columns

    @cached_property
    def lines(self) -> tuple[Sequence[int], Sequence[int]]:
        """Those to show. A loop's own always are, so that it is never drawn in part."""
        kept: list[Sequence[int] | set[int]] = [
            self.found[axis] or range(self.shape[axis]) for axis in (0, 1)
        ]
        if self.show is Show.USED and self.frame and self.layer is Layer.TARIFF:
            used = [c for c, n in self.frame.amounts.items() if n and c[0] in kept[0] and c[1] in kept[1]]
            kept = [{cell[axis] for cell in used} for axis in (0, 1)]
        if self.loop and self.show is Show.LOOP:
            kept = [set(), set()]
        corners = self.loop.corners if self.loop else ()
        rows, columns = (
            lines if isinstance(lines, range) else sorted({*lines, *(corner[axis] for corner in corners)})
            for axis, lines in enumerate(kept)
        )
        return rows, columns

    def face(self, cell: Cell) -> Face:
        if self._is_blank:
            return Face()
        if self.layer is Layer.ACTUAL:
            face = plain_face(self.plan, cell, language())
            if amount := self.plan.actual.get(cell):
                face.amount, face.tone = number(amount), Tone.FAULTY if face.closed else Tone.CHOSEN
            return face
        if self.frame is None:
            face = plain_face(self.plan, cell, language())
            face.tone = Tone.FAULTY if cell in self._conflicts[2] else face.tone
            return face
        face = frame_face(self.frame, cell, language())
        in_loop = self.loop and cell in self.loop.corners
        if self.frame.stage is Stage.RESULT and face.closed and not in_loop:
            # An ε that only holds the basis together would look like a use of the route.
            face = plain_face(self.plan, cell, language())
        return Face(dimmed=True) if self.show is Show.USED and not face.amount and not in_loop else face

    def in_conflict(self, axis: int, line: int) -> bool:
        return line in (self._conflicts[1] if axis else self._conflicts[0])

    def is_struck(self, axis: int, line: int) -> bool:
        return bool(self.frame) and self._node(axis, line) in (self.frame.struck if self.frame else ())

    def margin(self, axis: int, line: int) -> Margin:
        rule, amount = self._demand(line) if axis else self._stock(line)
        return Margin(rule, number(amount), *self._note(axis, line))

    @cached_property
    def totals(self) -> tuple[Decimal, Decimal]:
        return self.plan.total_stock, self.plan.total_demand

    def _stock(self, row: int) -> tuple[str, Decimal]:
        if self.frame and row >= self.plan.shape[0]:
            return "", self.frame.layout.supply(row)
        warehouse = (self.solution.plan if self.solution else self.plan).warehouses[row]
        rules = [tr("+{n} carried", "+{n} bawaan", n=warehouse.carried)] if warehouse.carried else []
        rules += [tr("keep {n}", "min. {n}", n=warehouse.reserve)] if warehouse.reserve else []
        return ", ".join(rules), warehouse.stock

    def _demand(self, column: int) -> tuple[str, Decimal]:
        if self.frame and column >= self.plan.shape[1]:
            return "", self.frame.layout.demand(column)
        demand, service = self.plan.destinations[column].demand, self.plan.service_for(column)
        rules = [f"≥{number(service)}%"] if service else []
        if self.frame and self.plan.shortage is Shortage.PROPORTIONAL:
            share = self.frame.layout.demand(column)
            rules += [tr("share {n}", "jatah {n}", n=share)] if share != demand else []
        return ", ".join(rules), demand

    def _note(self, axis: int, line: int) -> tuple[str, bool]:
        frame = self.frame
        if self.layer is Layer.ACTUAL:
            amount = self.plan.actual_totals[axis][line]
            return (tr("actual {n}", "realisasi {n}", n=amount) if amount else ""), False
        if frame is None or self.solution is None:
            return "", False
        if (penalty := frame.penalty(self._node(axis, line))) is not None:
            return tr("penalty {n}", "penalti {n}", n=penalty), True
        if frame.remaining:
            return tr("{n} to go", "tinggal {n}", n=frame.remaining[self._node(axis, line)]), False
        if frame.stage is not Stage.RESULT or line >= self.plan.shape[axis]:
            return "", False
        if axis and (unmet := self.solution.unmet[line]):
            return tr("{n} short", "kurang {n}", n=unmet), True
        left = not axis and difference(self.solution.plan.warehouses[line].held, self.solution.sent[line])
        return (tr("{n} left", "sisa {n}", n=left) if left else ""), False

    @cached_property
    def _is_blank(self) -> bool:
        return self.plan.is_blank

    def _node(self, axis: int, line: int) -> int:
        return line + axis * (self.frame.layout.shape[0] if self.frame else 0)

    @cached_property
    def _conflicts(self) -> tuple[set[int], set[int], set[Cell]]:
        conflicts = self.solution.conflicts if self.solution else ()
        return (
            {row for conflict in conflicts for row in conflict.rows},
            {column for conflict in conflicts for column in conflict.columns},
            {route for conflict in conflicts for route in conflict.routes},
        )
