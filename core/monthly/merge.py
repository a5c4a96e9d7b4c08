"""Decides which month new figures belong to, and which plan supplies the rest."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from core import edits
from core.exact import ONE, total
from core.job import UNWATCHED, Job
from core.monthly.changes import Answers, Change, Update
from core.monthly.figures import Side
from core.monthly.month import put_on
from core.months import Month, month_in
from core.names import Likeness, pair_names
from core.plan import Book, Plan, Position, name_key
from core.text import Language, Text
from core.workbook.reading import Figure, Figures, Found

_ALIKE = 5
"""Two months of one commodity are within this many times of each other."""


def merge(
    book: Book,
    at: int,
    found: Found,
    language: Language,
    answers: Answers | None = None,
    *,
    is_partial: bool = False,
    job: Job = UNWATCHED,
) -> Update:
    """`at` is the plan in view, which takes whatever names no month or commodity. Raises InvalidPlan."""
    answers, book = answers or Answers(), _with_commodity_named(book, found.figures)
    viewed = latest = book.plans[at]
    with_amounts = {figures.name: figures for figures in found.figures if _has_amounts(figures)}
    if len(with_amounts) > 1:
        answers = replace(answers, as_new_month=None, month_name=None)
    months: dict[str, str] = {}
    changes: dict[str, Change] = {}
    for figures in sorted(found.figures, key=lambda figures: not _has_amounts(figures)):
        if answers.grid_is_actual and Figure.TARIFF in figures.by_route:
            figures = replace(figures, by_route={Figure.ACTUAL: figures.by_route[Figure.TARIFF]})
        is_dated = _has_amounts(figures) or Figure.ACTUAL in figures.by_route
        if _has_amounts(figures) and figures.name not in months:
            months[figures.name] = _month_of_amounts(book, figures, viewed, answers, is_partial, language)
        if _has_amounts(figures) or (figures.name and figures.name in months):
            name = months[figures.name]
        else:
            # A tariff list goes with the month that came with it, but Realisasi is of a month gone by.
            named = None if is_partial else _month_named(book, figures.name)
            name = named or (viewed if is_dated else latest).name
        commodity = _commodity_of(book, figures, viewed, name)
        base, start = _base_and_start(book, name, commodity, figures, viewed)
        change = put_on(base, start, figures, answers, is_partial=is_partial, job=job)
        if is_dated:
            change = replace(change, doubts=(*_doubts(book, figures, change, is_partial), *change.doubts))
        book, latest = _with_plan(book, change), change.plan
        earlier = changes.get(latest.title)
        changes[latest.title] = _joined(earlier, change) if earlier else change
    return _with_positions(Update(book, tuple(changes.values())), found.positions, job)


def _has_amounts(figures: Figures) -> bool:
    return bool(figures.unlabelled) or any(figures.by_place.get(side.amount) for side in Side)


def _with_commodity_named(book: Book, arriving: Sequence[Figures]) -> Book:
    """A book that names no commodity is about the one whose amounts are of its own size."""
    plan, distances = book.plans[-1], {}
    for figures in arriving if book.commodities == ("",) else ():
        own, unit = plan.units.amount, figures.units.amount
        factor = unit.counted_in(own) if own and unit else ONE
        for figure, usual in ((Figure.STOCK, plan.total_stock), (Figure.DEMAND, plan.total_demand)):
            size = total(figures.by_place.get(figure, {}).values()) * factor
            if figures.commodity and size and usual:
                distances[figures.commodity] = max(size / usual, usual / size)
    nearest = min(distances, key=distances.__getitem__, default="")
    return (
        edits.with_commodity_renamed(book, "", nearest) if nearest and distances[nearest] < _ALIKE else book
    )


def _month_named(book: Book, heading: str) -> str | None:
    month = month_in(heading)
    same = (
        p.name for p in reversed(book.plans) if month and (own := month_in(p.name)) and own.agrees_with(month)
    )
    return next(same, None)


def _month_of_amounts(
    book: Book, figures: Figures, viewed: Plan, answers: Answers, is_partial: bool, language: Language
) -> str:
    """Stock and demand make a new month, unless they name one that the book has."""
    named, names = _month_named(book, figures.name), list(dict.fromkeys(plan.name for plan in book.plans))
    is_new = not (named or is_partial) if answers.as_new_month is None else answers.as_new_month
    if not is_new:
        return viewed.name if is_partial else named or viewed.name
    if answers.month_name is not None:
        edits.require_distinct([*names, answers.month_name])
        return answers.month_name.strip()
    is_free = figures.name and not named and name_key(figures.name) not in map(name_key, names)
    return figures.name if is_free else edits.new_month_name(book, language)


def _commodity_of(book: Book, figures: Figures, viewed: Plan, month: str) -> str:
    if figures.commodity:
        (partner,) = pair_names([figures.commodity], book.commodities, up_to=Likeness.RESPELT).partners
        if partner >= 0:
            return book.commodities[partner]
        if _has_amounts(figures) or book.commodities != ("",):
            return figures.commodity
    own = [plan.commodity for plan in book.plans if plan.name == month]
    return viewed.commodity if viewed.commodity in own or not own or _has_amounts(figures) else own[0]


def _doubts(book: Book, figures: Figures, change: Change, is_partial: bool) -> Iterator[Text]:
    headed, month = month_in(figures.name), month_in(change.plan.name)
    if not change.is_new and headed and month and not headed.agrees_with(month):
        yield Text(
            "The figures are headed {headed}, but were put into {month}.",
            "Angka ini berjudul {headed}, tetapi dimasukkan ke {month}.",
            headed=figures.name,
            month=change.plan.name,
        )
    if len(book.commodities) > 1 and not figures.commodity and not is_partial:
        yield Text(
            "The figures name no commodity, and were taken as {commodity}.",
            "Angka ini tidak menyebut komoditas, jadi dianggap {commodity}.",
            commodity=change.plan.commodity,
        )


def _base_and_start(
    book: Book, name: str, commodity: str, figures: Figures, viewed: Plan
) -> tuple[Plan, Plan]:
    if commodity not in book.commodities:
        base = _month_before(book, viewed.commodity, name)
        emptied = edits.with_commodity(Book((base,)), base.commodity, commodity, figures.units.amount)
        start = replace(emptied.plans[-1], name=name)
        return base, start if start.units.amount else replace(start, units=base.units)
    base = _month_before(book, commodity, name)
    return base, base if base.name == name else edits.carried_on(base, name)


def _month_before(book: Book, commodity: str, name: str) -> Plan:
    """That month itself if the book has it, or else the one that it follows."""
    plans = [book.plans[index] for index in book.months_of(commodity)]
    earlier = [plan for plan in plans if not _is_later(plan.name, name)]
    return next((plan for plan in plans if plan.name == name), earlier[-1] if earlier else plans[0])


def _is_later(name: str, other: str) -> bool:
    months: Sequence[Month | None] = month_in(name), month_in(other)
    dates = [(month.year, month.number) for month in months if month and month.year]
    return len(dates) == 2 and dates[0] > dates[1]


def _with_plan(book: Book, change: Change) -> Book:
    plans = book.plans
    if not change.is_new:
        return edits.revised(book, [plan.title for plan in plans].index(change.plan.title), change.plan)
    at = next((at for at, plan in enumerate(plans) if _is_later(plan.name, change.plan.name)), len(plans))
    return replace(book, plans=(*plans[:at], change.plan, *plans[at:]))


def _joined(first: Change, second: Change) -> Change:
    return replace(
        first,
        plan=second.plan,
        given=first.given | second.given,
        lines=tuple(sorted((*first.lines, *second.lines), key=lambda line: line.mark)),
        lacking=tuple(figure for figure in first.lacking if figure not in second.given),
        doubts=(*first.doubts, *second.doubts),
        spellings={**second.spellings, **first.spellings},
        recognised=max(first.recognised, second.recognised),
    )


def _with_positions(update: Update, positions: Mapping[str, Position], job: Job) -> Update:
    """Only by sure pairs, since nobody is asked about a position."""
    if not positions:
        return update
    plans, written = update.book.plans, list(positions)
    keys = list({name_key(name): None for plan in plans for side in Side for name in side.names(plan)})
    spelt = {
        name_key(name): name_key(own)
        for change in update.changes
        for (_, own), name in change.spellings.items()
    }
    partners = pair_names(written, keys, job, up_to=Likeness.RESPELT).partners
    paired = {
        name: keys[partner] if partner >= 0 else spelt.get(name_key(name))
        for name, partner in zip(written, partners, strict=True)
    }
    placed = {key: positions[name] for name, key in paired.items() if key}
    return replace(
        update,
        book=replace(update.book, positions={**update.book.positions, **placed}),
        placed=len(placed),
        unplaced=tuple(name for name, key in paired.items() if not key),
    )
