"""Changes to a book's months, and to the points that its file left open."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from enum import Enum, auto

from core.edits.places import require_distinct, without_lost_positions
from core.exact import ZERO
from core.months import next_month_name
from core.plan import Book, InvalidPlan, Limit, Plan, name_key
from core.text import Language, Text

_ACCEPTED = Text("The planner accepted the plan as it is.", "Perencana menerima rencana ini apa adanya.")


class Linking(Enum):
    """How one month bears on the next."""

    SEPARATE = auto()
    CARRIED = auto()
    TOGETHER = auto()

    @classmethod
    def of(cls, book: Book) -> "Linking":
        return cls.TOGETHER if book.together else cls.CARRIED if book.carry_over else cls.SEPARATE

    @property
    def label(self) -> Text:
        return {
            Linking.SEPARATE: Text("Separate", "Terpisah"),
            Linking.CARRIED: Text("Stock carried over", "Sisa stok dibawa"),
            Linking.TOGETHER: Text("Planned together", "Direncanakan bersama"),
        }[self]

    @property
    def meaning(self) -> Text:
        return {
            Linking.SEPARATE: Text(
                "Each month has only its own stock.", "Tiap bulan hanya memakai persediaannya sendiri."
            ),
            Linking.CARRIED: Text(
                "Each month opens with what the one before has left.",
                "Tiap bulan dimulai dengan sisa stok bulan sebelumnya.",
            ),
            Linking.TOGETHER: Text(
                "Stock is carried over, and each month's shipments allow for the months that follow.",
                "Sisa stok dibawa, dan pengiriman tiap bulan memperhitungkan bulan-bulan berikutnya.",
            ),
        }[self]


def linked(book: Book, linking: Linking) -> Book:
    if linking is Linking.of(book):
        return book
    return replace(book, carry_over=linking is Linking.CARRIED, together=linking is Linking.TOGETHER)


def changed_plans(book: Book, change: Callable[[Plan], Plan], indexes: Iterable[int] | None = None) -> Book:
    """The change made to those plans, or to all."""
    chosen = range(len(book.plans)) if indexes is None else set(indexes)
    plans = (change(plan) if index in chosen else plan for index, plan in enumerate(book.plans))
    return replace(book, plans=tuple(plans))


def carried_on(plan: Plan, name: str) -> Plan:
    """As a later month starts. Locks, route minimums and actual shipments belong to their own month."""
    limits = {
        cell: Limit(maximum=limit.maximum)
        for cell, limit in plan.limits.items()
        if limit.maximum is not None and not limit.locked
    }
    return replace(plan, name=name, limits=limits, actual={}, actual_from_solver=False, preferred=())


def new_month_name(book: Book, language: Language) -> str:
    names = list(dict.fromkeys(plan.name for plan in book.plans))
    taken, name = set(map(name_key, names)), names[-1]
    for _ in names:
        name = next_month_name(name, language)
        if name_key(name) not in taken:
            return name
    return f"{name} ({len(names) + 1})"


def with_month(book: Book, source: str, name: str) -> Book:
    """Adds at the end a copy of that month, for each of its commodities."""
    require_distinct([*dict.fromkeys(plan.name for plan in book.plans), name])
    copies = (carried_on(plan, name.strip()) for plan in book.plans if plan.name == source)
    return replace(book, plans=(*book.plans, *copies))


def with_month_renamed(book: Book, old: str, new: str) -> Book:
    require_distinct([*dict.fromkeys(plan.name for plan in book.plans if plan.name != old), new])
    return changed_plans(book, lambda plan: replace(plan, name=new.strip()) if plan.name == old else plan)


def without_month(book: Book, name: str) -> Book:
    if not (plans := tuple(plan for plan in book.plans if plan.name != name)):
        raise InvalidPlan(
            Text("The only month cannot be removed.", "Bulan satu-satunya tidak dapat dihapus.")
        )
    return without_lost_positions(book, replace(book, plans=plans))


def copy_warning(book: Book, index: int) -> Text | None:
    """Says so if that plan is just what Add month makes of an earlier one."""

    def as_typed(plan: Plan) -> Plan:
        return replace(plan, warehouses=tuple(replace(w, carried=ZERO) for w in plan.warehouses), points=())

    plan = book.plans[index]
    for earlier in reversed(book.plans[:index]):
        alike = earlier.commodity == plan.commodity and earlier.destinations == plan.destinations
        if alike and as_typed(carried_on(earlier, plan.name)) == as_typed(plan):
            return Text(
                "{name} is an unedited copy of {source}: its stock and demand are still that month's.",
                "{name} adalah salinan {source} yang belum diubah: persediaan dan permintaannya masih "
                "angka bulan itu.",
                name=plan.title,
                source=earlier.name,
            )
    return None


def settled(book: Book, keys: Iterable[str]) -> Book:
    """Accepts the plan as it is on those points, in every plan that has them open."""
    return _decided(book, set(keys), None, _ACCEPTED)


def unsettled(book: Book, keys: Iterable[str]) -> Book:
    """Opens again what `settled` closed. Other decisions changed figures, which only reading anew undoes."""
    return _decided(book, set(keys), _ACCEPTED, None)


def _decided(book: Book, keys: set[str], old: Text | None, new: Text | None) -> Book:
    def decide(plan: Plan) -> Plan:
        points = tuple(
            replace(point, decision=new) if point.key in keys and point.decision == old else point
            for point in plan.points
        )
        return plan if points == plan.points else replace(plan, points=points)

    return changed_plans(book, decide)
