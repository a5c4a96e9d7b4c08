"""Everything that the tableau shows at one moment, apart from where it is scrolled and what is selected."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from core.plan import Plan, name_key
from core.solution import Solution
from core.steps import Frame, Loop, Stage
from core.tariffs import Cell
from gui.language import number, say
from gui.tableau.entries import Layer
from gui.tableau.faces import Face, Tone, frame_face, plain_face
from gui.tableau.margins import Measure, measures


@dataclass(frozen=True, eq=False, repr=False)
class Scene:
    """Rows (axis 0) are warehouses and columns (axis 1) destinations, however the view is turned."""

    plan: Plan
    solution: Solution | None = None
    layer: Layer = Layer.ALLOCATION
    working: bool = False
    """With indices, the dummy and the steps. Otherwise a cell is one line."""
    frame: Frame | None = None
    """The step in view. The plan level has one only while it shows a loop."""
    loop: Loop | None = None
    narrowed: tuple[bool, bool] = (False, False)
    """The axes on which only the loop's own lines are shown."""
    used_only: bool = False
    query: str = ""

    @property
    def shape(self) -> tuple[int, int]:
        """Without the lines that only a loop brings in."""
        return self.frame.layout.shape if self.frame and self.working else self.plan.shape

    @cached_property
    def amounts(self) -> Mapping[Cell, Decimal]:
        if self.layer is Layer.ACTUAL:
            return self.plan.actual
        if self.frame and self.working:
            return self.frame.amounts
        return self.solution.quantities if self.solution else {}

    def name(self, axis: int, line: int) -> str:
        if self.frame and not self.is_own(axis, line):
            layout = self.frame.layout
            in_method = layout.column_name if axis else layout.row_name
            return say(in_method(line) if self.working else layout.everyday_name(axis, line))
        return (self.plan.destinations if axis else self.plan.warehouses)[line].name

    def is_own(self, axis: int, line: int) -> bool:
        """A place of the plan, not a line that the method adds."""
        return line < self.plan.shape[axis]

    def is_transit(self, axis: int, line: int) -> bool:
        return line in (self.plan.transit.values() if axis else self.plan.transit)

    @cached_property
    def found(self) -> tuple[set[int], set[int]]:
        """The rows and the columns whose names have the words looked for."""
        key = name_key(self.query)
        rows, columns = (
            {line for line in range(count) if key in name_key(self.name(axis, line))} if key else set()
            for axis, count in enumerate(self.shape)
        )
        return rows, columns

    @cached_property
    def lines(self) -> tuple[Sequence[int], Sequence[int]]:
        """Those to show. A loop's own always are, so that it is never drawn in part."""
        kept: list[range | set[int]] = [self.found[axis] or range(self.shape[axis]) for axis in (0, 1)]
        if self.used_only and self.amounts:
            used = [c for c, n in self.amounts.items() if n and c[0] in kept[0] and c[1] in kept[1]]
            kept = [{cell[axis] for cell in used} for axis in (0, 1)]
        corners = self._corners
        rows, columns = (
            sorted({*(() if self.narrowed[axis] else lines), *(corner[axis] for corner in corners)})
            if corners or isinstance(lines, set)
            else lines
            for axis, lines in enumerate(kept)
        )
        return rows, columns

    @cached_property
    def margins(self) -> tuple[list[Measure], list[Measure]]:
        """What stands beside each warehouse and each destination. The first is the figure that is typed."""
        frame = self.frame if self.working else None
        rows, columns = (measures(self.plan, self.solution, frame, self.layer, axis) for axis in (0, 1))
        return rows, columns

    def face(self, cell: Cell) -> Face:
        if self.is_blank:
            return Face()
        in_loop = cell in self._corners
        if self.frame and (self.working or in_loop):
            face = frame_face(self.frame, cell)
            if face.tariff == "0" and not self.working and not self.frame.layout.is_route(cell):
                face.tariff = ""
            # An ε that only holds the basis together would look like a use of a closed route.
            if in_loop or self.frame.stage is not Stage.RESULT or not face.closed:
                return face
        tariffs = self.layer is Layer.TARIFF
        face = plain_face(self.plan, cell, priced=self.working or tariffs)
        if amount := self.amounts.get(cell):
            face.amount, face.tone = "" if tariffs and not self.working else number(amount), Tone.USED
            if self.layer is Layer.ACTUAL:
                face.tone = Tone.FAULTY if face.closed else Tone.CHOSEN
        if cell in self._conflicts[2]:
            face.tone = Tone.FAULTY
        return face

    def in_conflict(self, axis: int, line: int) -> bool:
        return line in (self._conflicts[1] if axis else self._conflicts[0])

    def all_in_conflict(self, axis: int) -> bool:
        """Then it is their amounts that are at fault, and marking the names tells nothing."""
        return len(self._conflicts[1] if axis else self._conflicts[0]) == self.plan.shape[axis] > 1

    def is_quiet(self, axis: int, line: int) -> bool:
        """The dummy, or a line that the start has finished with."""
        frame = self.frame
        struck = frame is not None and line + axis * frame.layout.shape[0] in frame.struck
        return struck or not self.is_own(axis, line)

    @cached_property
    def is_blank(self) -> bool:
        return self.solution is None and self.plan.is_blank

    @cached_property
    def _corners(self) -> set[Cell]:
        return set(self.loop.corners if self.loop else ())

    @cached_property
    def _conflicts(self) -> tuple[set[int], set[int], set[Cell]]:
        conflicts = self.solution.conflicts if self.solution else ()
        return (
            {row for conflict in conflicts for row in conflict.rows},
            {column for conflict in conflicts for column in conflict.columns},
            {route for conflict in conflicts for route in conflict.routes},
        )
