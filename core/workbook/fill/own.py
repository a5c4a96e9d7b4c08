"""The office's own workbook: what it was read as, and in which cell each figure stands."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import field, replace
from decimal import Decimal
from itertools import product
from pathlib import Path
from typing import NamedTuple

from core.frozen import frozen
from core.job import Job
from core.monthly import Side, Update
from core.monthly.figures import OF_PLACES, OF_ROUTES, PRICES, UNITLESS, of_places, of_route
from core.names import Likeness, pair_names
from core.plan import Book, Plan
from core.tariffs import Cell
from core.units import Mass
from core.workbook.choices import Choice
from core.workbook.reading import Figure, Located, Reading
from core.workbook.remarks import Place
from core.workbook.safe_save import Stamp, stamp_of

Sources = Mapping[Figure, Located]
Lines = Sequence[Sequence[int | None]]
"""For each side, and each line of one plan: the line of the same place in another."""


@frozen
class Own:
    paths: tuple[Path, ...]
    plans: tuple[Plan, ...]
    sources: tuple[Sources, ...]
    stamps: tuple[Stamp | None, ...]
    lacks: frozenset[Figure] = frozenset()
    """What another plan had to supply."""
    spellings: Mapping[tuple[Side, str], str] = field(default_factory=dict)
    base: "Own | None" = None
    """That other plan's workbook, whose layout the added sheets follow."""
    is_saved_by_salur: bool = False
    choice: Choice = field(default_factory=Choice)
    has_results: bool = False

    @classmethod
    def of_reading(cls, paths: Sequence[Path], reading: Reading) -> "Own":
        plans = reading.book.plans
        sources, stamps = reading.sources or ({},) * len(plans), tuple(map(stamp_of, paths))
        return cls(
            tuple(paths),
            plans,
            sources,
            stamps,
            is_saved_by_salur=reading.can_overwrite,
            choice=reading.choice,
            has_results=reading.has_results,
        )

    @classmethod
    def of_new_months(
        cls, paths: Sequence[Path], update: Update, base: "Own | None", also: Container[str] = ()
    ) -> "Own | None":
        """None if the figures only changed months that have a workbook, and are not titled in `also`."""
        changes = [
            change
            for change in update.changes
            if change.is_new or (change.plan.title in also and any(s.amount in change.given for s in Side))
        ]
        if not changes:
            return None
        given = frozenset[Figure]().union(*(change.given for change in changes))
        return cls(
            tuple(paths),
            tuple(change.plan for change in changes),
            ({},) * len(changes),
            tuple(map(stamp_of, paths)),
            frozenset((Figure.TARIFF, Figure.STOCK, Figure.DEMAND)) - given,
            {place: name for change in changes for place, name in change.spellings.items()},
            base,
        )

    @property
    def is_addition(self) -> bool:
        """Its figures were added onto another plan."""
        return bool(self.spellings)

    @property
    def is_current(self) -> bool:
        return self.stamps == tuple(map(stamp_of, self.paths))

    def inputs(self, job: Job) -> Iterator[tuple[Place, Located, Decimal | None]]:
        """Every cell that a plan's figure was read from, with that figure."""
        for plan, sources in zip(self.plans, self.sources, strict=True):
            for figure, located in sources.items():
                if figure in OF_PLACES and figure is not Figure.TRANSIT:
                    values = enumerate(of_places(plan, figure))
                    yield from ((at, located, n) for line, n in values if (at := located.place(line)))
                elif figure in OF_ROUTES:
                    for cell in every_route(plan):
                        job.check()
                        if at := located.place(*cell):
                            yield at, located, of_route(plan, figure, cell)


def every_route(plan: Plan) -> Iterator[Cell]:
    return product(range(plan.shape[0]), range(plan.shape[1]))


class Target(NamedTuple):
    own: Own
    book: Book
    """What its copy must open as."""
    titles: set[str]
    """Of its own plans."""


def target_of(own: Own, book: Book, plans: Sequence[Plan]) -> Target:
    """Linked months depend on each other, so the copy needs them all."""
    wanted = book if book.is_linked else replace(book, plans=tuple(plans))
    return Target(own, wanted, {plan.title for plan in plans})


def workbook_of(owns: Sequence[Own], book: Book, index: int) -> Target | None:
    """The workbook that a plan came from.

    A plan made in Salur belongs in the one that was opened, and not in a file of new figures.
    """
    opened = next((own for own in owns if not own.is_addition), None)
    owners = [opened] * len(book.plans)
    for own in (own for own in owns if own.is_addition):
        for at, partner in enumerate(same_plans(book.plans, own.plans, or_the_only=False)):
            owners[at] = owners[at] if partner is None else own
    if (owner := owners[index]) is None:
        return None
    return target_of(owner, book, [p for p, other in zip(book.plans, owners, strict=True) if other is owner])


def same_plans(
    plans: Sequence[Plan], others: Sequence[Plan], *, or_the_only: bool = True
) -> list[int | None]:
    """For each plan, the other that it is: by its title, or else by its amounts or its month."""
    keys: list[Callable[[Plan], object]] = [
        lambda plan: plan.title,
        lambda plan: (plan.total_stock, plan.total_demand),
        lambda plan: plan.name,
        lambda plan: or_the_only and len(others) == len(plans) == 1,
    ]
    partners: list[int | None] = [None] * len(plans)
    for key in keys:
        for at, plan in enumerate(plans):
            free = (other for other in range(len(others)) if other not in partners)
            if partners[at] is None and key(plan):
                partners[at] = next((other for other in free if key(others[other]) == key(plan)), None)
    return partners


def same_places(plan: Plan, other: Plan, spellings: Mapping[tuple[Side, str], str]) -> Lines:
    """By name; and a place with a new name is known by its tariffs, if no other has the same."""
    lines: list[list[int | None]] = []
    for side in Side:
        names, theirs = side.names(plan), side.names(other)
        known = set(theirs)
        spelt = [name if name in known else spellings.get((side, name), name) for name in names]
        partners = pair_names(spelt, theirs, up_to=Likeness.RESPELT).partners
        lines.append([None if partner < 0 else partner for partner in partners])
    for side in Side:
        pairs = [(own, there) for own, there in enumerate(lines[1 - side]) if there is not None]
        ours, others = [own for own, _ in pairs], [there for _, there in pairs]
        free = defaultdict(list)
        for line in sorted(set(range(other.shape[side])) - set(lines[side])):
            free[_tariffs_along(other, side, line, others)].append(line)
        for line in (line for line, partner in enumerate(lines[side]) if partner is None and free):
            tariffs = _tariffs_along(plan, side, line, ours)
            if any(tariffs) and len(free[tariffs]) == 1:
                lines[side][line] = free[tariffs].pop()
    return lines


def _tariffs_along(plan: Plan, side: Side, line: int, across: Sequence[int]) -> tuple[Decimal | None, ...]:
    return tuple(plan.tariffs[(other, line) if side else (line, other)] for other in across)


def moved(sources: Sources, lines: Lines) -> dict[Figure, Located]:
    """The same cells, asked for by other lines."""

    def one(figure: Figure, located: Located) -> Located:
        sides = [OF_PLACES[figure][0]] if figure in OF_PLACES else list(Side)

        def place(*own: int) -> Place | None:
            there = [lines[side][line] for side, line in zip(sides, own, strict=True)]
            return None if None in there else located.place(*there)

        return located._replace(place=place)

    return {figure: one(figure, located) for figure, located in sources.items()}


def rescaled(sources: Sources, was: Mass, now: Mass) -> dict[Figure, Located]:
    """The same cells, for a plan whose amounts have been converted."""
    factor = now.counted_in(was)
    return {
        figure: located if figure in PRICES | UNITLESS else located._replace(factor=located.factor * factor)
        for figure, located in sources.items()
    }
