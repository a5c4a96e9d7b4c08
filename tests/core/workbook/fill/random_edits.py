"""Whatever a planner can do to a book in the window, at random."""

from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

from core import edits
from core.monthly.figures import OF_PLACES, OF_ROUTES, Side, with_place_figures, with_route_figures
from core.plan import InvalidPlan, Point, Position, Shortage, name_key
from core.text import Text
from core.units import Mass
from core.workbook.reading import Figure


def edited(book, random, count):
    for step in range(count):
        with suppress(InvalidPlan):
            book = _once(book, random, step)
    return book


def _once(book, random, step):
    at = random.randrange(len(book.plans))
    plan, side = book.plans[at], random.choice(list(Side))
    cell = tuple(map(random.randrange, plan.shape))
    name, amount = side.names(plan)[cell[side]], Decimal(random.randint(1, 900)) / 10
    fresh = random.choice(["=Baru <{}>", "{}", "Total {}", " Ujung {} & Co"]).format(step + 700).strip()

    def place_figure():
        figure = random.choice([each for each in OF_PLACES if each is not Figure.TRANSIT])
        return with_place_figures(plan, figure, {cell[OF_PLACES[figure][0]]: random.choice([amount, None])})

    def renamed():
        places = [list(each.places(plan)) for each in Side]
        places[side][cell[side]] = replace(places[side][cell[side]], name=fresh)
        return edits.with_places(plan, *places)

    def rearranged(lines):
        orders = [[*range(count)] for count in plan.shape]
        orders[side][cell[side] : cell[side] + 1] = lines
        return edits.rearranged(plan, *orders, "id")

    of_plan = (
        *[place_figure] * 4,
        *[lambda: with_route_figures(plan, random.choice(OF_ROUTES), {cell: random.choice([amount, None])})]
        * 5,
        renamed,
        lambda: rearranged([]),
        lambda: rearranged([None, cell[side]]),
        lambda: edits.with_transit(plan, name, random.random() < 0.8),
        lambda: edits.preferring(plan, cell),
        lambda: replace(plan, tariffs=plan.tariffs.changed({cell: amount}), estimates={cell: amount}),
        lambda: replace(
            plan, lot=amount, truck=amount * 9, min_service=amount, shortage=Shortage.PROPORTIONAL
        ),
        lambda: replace(plan, units=replace(plan.units, amount=random.choice(list(Mass))), maximize=True),
        lambda: replace(
            plan, points=(*plan.points, Point(fresh, Text.of("?"), random.choice([None, Text.of("ya")])))
        ),
    )
    of_book = (
        lambda: edits.with_month(book, plan.name, edits.new_month_name(book, "id")),
        lambda: edits.with_month_renamed(book, plan.name, fresh),
        lambda: edits.without_month(book, plan.name),
        lambda: edits.with_commodity(book, plan.commodity, fresh, Mass.LITRE),
        lambda: edits.linked(book, random.choice(list(edits.Linking))),
        lambda: replace(book, positions={**book.positions, name_key(name): Position(random.random(), 98.5)}),
    )
    if random.random() < 0.2:
        return random.choice(of_book)()
    return edits.revised(book, at, random.choice(of_plan)())


def essence(book):
    """Without estimates that have been typed over, which mean nothing."""
    plans = (replace(plan, estimates={c: plan.estimates[c] for c in plan.estimated}) for plan in book.plans)
    return replace(book, plans=tuple(plans))
