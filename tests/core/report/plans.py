"""Made-up plans of the kinds that a report has to cope with."""

import random
from dataclasses import replace
from decimal import Decimal

from core.plan import Book, Limit
from core.solver import solve_book
from core.text import MONTHS
from core.units import OFFICE_UNITS, Mass, Units
from tests.published import PUBLISHED, make_network, make_plan

_PLACES = ("Sumber Mufakat", "Naga Pita", "Lumban Pea", "Kisaran Naga", "Bakaran Batu", "Sarudik", "Palopat")


def branch(rows=9, columns=124, *, long_names=True, name="Januari 2023", seed=1):
    """Stock is 3% short. Every third name is long enough to wrap."""
    chance = random.Random(seed)
    demand = [chance.randint(200, 9000) / 10 for _ in range(columns)]
    stock = [round(sum(demand) * 0.97 / rows)] * rows
    here, there = ([complex(chance.random(), chance.random()) for _ in range(n)] for n in (rows, columns))
    tariffs = [[round(90 + 400 * abs(a - b), 1) for b in there] for a in here]

    def names(count, short, long):
        return [
            (long if long_names and place % 3 == 0 else short).format(_PLACES[place % 7], place + 1)
            for place in range(count)
        ]

    warehouses = names(rows, "Gudang {} {}", "Kompleks Pergudangan Beras Terpadu {} Unit {}")
    destinations = names(columns, "{} {}", "Kecamatan {} Hulu Bagian Selatan, Kabupaten Tapanuli Tengah {}")
    return make_plan(tariffs, stock, demand, warehouses, destinations, name, units=OFFICE_UNITS)


PARTIAL = replace(
    PUBLISHED, limits={(row, column): Limit(maximum=Decimal(0)) for row in range(4) for column in (5,)}
)
INFEASIBLE = replace(PUBLISHED, min_service=Decimal(96))
WITH_ACTUAL = replace(
    PUBLISHED,
    actual={
        cell: Decimal(amount)
        for cell, amount in {
            (0, 0): 4500, (0, 1): 3000, (1, 1): 4550, (1, 2): 4950, (1, 3): 9050, (1, 4): 647,
            (2, 4): 4803, (2, 5): 2000, (3, 5): 4250, (3, 6): 3946,
        }.items()
    },
)  # fmt: skip

THROUGH_A_PORT = make_network(
    {"Medan": 100},
    {"Sibolga": 20, "Nias": 30},
    {"Medan>Sibolga": 400, "Sibolga>Nias": 300},
    {
        "Medan": {"storage_cost": 20},
        "Sibolga": {"storage_limit": 10, "storage_cost": 15, "handling_cost": 30},
    },
    units=OFFICE_UNITS,
)
TWO_COMMODITIES = (
    replace(PUBLISHED, commodity="Beras"),
    replace(
        PUBLISHED, commodity="Minyak", units=Units(Mass.LITRE, Mass.KG, "Rp"), min_service=Decimal("33.33")
    ),
)


def year(*, infeasible_month=None):
    """The published case twelve times, with changing demand and stock carried over."""
    plans = []
    for month, name in enumerate(MONTHS["id"]):
        factor = Decimal((90, 85, 100, 115, 120, 95)[month % 6]) / 100
        plan = WITH_ACTUAL if month < 2 else PUBLISHED
        places = tuple(replace(place, demand=place.demand * factor) for place in plan.destinations)
        plans.append(replace(plan, name=f"{name} 2023", destinations=places))
    if infeasible_month is not None:
        plans[infeasible_month] = replace(plans[infeasible_month], min_service=Decimal(100))
    return solve_book(Book(tuple(plans), carry_over=True))


HOSTILE = ("=1+1", "<b>x</b>", "a\x0bb\x00c\uffff", "{name} &P %s", "\u202eNA\n2")


def _renamed(plan, warehouses=(), destinations=()):
    def named(lines, names):
        return (
            *(replace(line, name=name) for line, name in zip(lines, names, strict=False)),
            *lines[len(names) :],
        )

    return replace(
        plan,
        warehouses=named(plan.warehouses, warehouses),
        destinations=named(plan.destinations, destinations),
    )


ODD = {
    "published": PUBLISHED,
    "partial": PARTIAL,
    "actual": WITH_ACTUAL,
    "maximising": replace(WITH_ACTUAL, maximize=True),
    "bounded": replace(
        PUBLISHED,
        limits={(0, 4): Limit(maximum=Decimal(3000)), (1, 5): Limit(Decimal(100), Decimal(100))},
        min_service=Decimal(90),
    ),
    "hostile names": replace(_renamed(PUBLISHED, HOSTILE[:4], HOSTILE), name="=A1/<i>:[x]"),
    "endless names": _renamed(PUBLISHED, ["W" * 300], ["Sumber Mufakat " * 40]),
    "network": THROUGH_A_PORT,
    "sacks and trucks": replace(
        PUBLISHED, lot=Decimal("0.03"), truck=Decimal(8), estimates={(0, 0): Decimal(214)}
    ),
    "no units": make_plan([[1, 2.5], [3, -1]], [5, 5], [4, 3]),
    "one route": make_plan([[7]], [5], [5], name=""),
    "nothing to ship": make_plan([[1, None], [None, None]], [0, 5], [0, 0]),
    "huge": make_plan([[1e20, 2e20], [3e20, 1e19]], [1e25, 1e25], [5e24, 2e25], units=OFFICE_UNITS),
    "tiny": make_plan(
        [[0.000001, 0.000003], [0.000002, 0.000001]], [0.000003, 0.000002], [0.000001, 0.000004]
    ),
    "fractions": make_plan(
        [[1.333333, 2.777777, 3.111111]] * 2, [1.000005, 2.123457], [1.111111] * 3, units=OFFICE_UNITS
    ),
}
