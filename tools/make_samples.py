"""Writes the sample workbooks and the template into resources/. Run: python -m tools.make_samples"""

import random
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from core.job import UNWATCHED
from core.plan import Book, Destination, Plan, Position, Warehouse, name_key
from core.tariffs import Cell, Tariffs
from core.text import MONTHS
from core.units import OFFICE_UNITS
from core.workbook import read_files, write_template
from core.workbook.saved.write import write_book

CREDIT = "Sumber: Naomy Abellia dan Suryati Sitepu, Universitas Sumatera Utara"
MADE_UP = "Contoh dengan angka rekaan (made-up figures), bukan data kantor mana pun"
PARTLY_MADE_UP = (
    "Sebagian rekaan (partly made up): tarif dari kasus yang diterbitkan; waktu, simpan, bongkar muat, "
    "dan rute Nias rekaan"
)

_ROOT = Path(__file__).parents[1]
_STOCK = {"Labuhan Deli": 7500, "Mabar": 19197, "Pulo Brayan Darat I": 6803, "Pulo Brayan Darat II": 8196}
_DEMAND = {"Sumber Mufakat": 4500, "Naga Pita": 7550, "Lumban Pea": 4950, "Kisaran Naga": 9050,
           "Bakaran Batu": 5450, "Sarudik": 6250, "Palopat": 6000}  # fmt: skip
_TARIFFS = """
214 213   275 247.4 285 422 412
214 213   287 247.4 297 422 412
214 213.5 287 247.4 297 422 412
214 213   275 247.4 297 422 412
"""
# The centres of the villages of these names in the bundled gazetteer. Nias is Gunungsitoli.
_POSITIONS = {
    "Labuhan Deli": (3.7376, 98.6704), "Mabar": (3.6615, 98.6725), "Pulo Brayan Darat I": (3.6222, 98.6835),
    "Pulo Brayan Darat II": (3.6272, 98.6826), "Sumber Mufakat": (3.1307, 98.5087),
    "Naga Pita": (2.9823, 99.0720), "Lumban Pea": (2.3633, 99.0958), "Kisaran Naga": (2.9698, 99.6238),
    "Bakaran Batu": (2.0812, 99.8487), "Sarudik": (1.7333, 98.8159), "Palopat": (1.3385, 99.2994),
    "Nias": (1.2826, 97.6135),
}  # fmt: skip
# Percent of an average month: stock follows the harvests, demand the lean season and the holidays.
_HARVEST = (96, 100, 124, 132, 116, 104, 102, 114, 108, 98, 94, 96)
_APPETITE = (108, 104, 110, 106, 94, 92, 94, 92, 96, 100, 102, 110)


def published_case() -> Plan:
    return Plan(
        "2023",
        tuple(Warehouse(name, Decimal(stock)) for name, stock in _STOCK.items()),
        tuple(Destination(name, Decimal(demand)) for name, demand in _DEMAND.items()),
        Tariffs.from_rows([list(map(Decimal, line.split())) for line in _TARIFFS.strip().splitlines()]),
        OFFICE_UNITS,
    )


def made_up_year() -> Book:
    case, chance = published_case(), random.Random(2023)
    # The published tariffs hardly differ between warehouses, which would leave a plan little to save.
    tariffs = Tariffs.from_rows(
        [[(case.tariffs[row, column] or 0) + chance.randrange(45) for column in range(7)] for row in range(4)]
    )

    def monthly(yearly: Decimal, percent: int) -> Decimal:
        return Decimal(int(yearly) * (percent + chance.randint(-4, 4)) // 6000 * 5)

    plans = []
    for month, harvest, appetite in zip(MONTHS["id"], _HARVEST, _APPETITE, strict=True):
        plan = replace(
            case,
            name=f"{month} 2025",
            warehouses=tuple(replace(w, stock=monthly(w.stock, harvest)) for w in case.warehouses),
            destinations=tuple(replace(d, demand=monthly(d.demand, appetite)) for d in case.destinations),
            tariffs=tariffs,
        )
        plans.append(replace(plan, actual=_shipped_by_habit(plan)))
    return Book(tuple(plans))


def _shipped_by_habit(plan: Plan) -> dict[Cell, Decimal]:
    """Each warehouse is emptied in turn, whatever the tariffs; the dearest destination is served last."""
    wanted = [destination.demand for destination in plan.destinations]
    shipped = {}
    for row, warehouse in enumerate(plan.warehouses):
        left = warehouse.stock
        for column in (0, 1, 2, 3, 4, 6, 5):
            if amount := min(left, wanted[column]):
                shipped[row, column] = amount
                left, wanted[column] = left - amount, wanted[column] - amount
    return shipped


def network_year() -> Book:
    book = read_files([_ROOT / "tests" / "cases" / "network" / "north-sumatra-year.xlsx"]).book
    return Book(tuple(map(_in_order, book.plans)), together=True)


def _in_order(plan: Plan) -> Plan:
    """The transit places last, and in the same order as among the destinations."""
    rows = sorted(range(plan.shape[0]), key=lambda row: plan.transit.get(row, -1))
    tariffs = plan.tariffs
    return replace(
        plan,
        warehouses=tuple(plan.warehouses[row] for row in rows),
        tariffs=Tariffs(tariffs.counts[rows], tariffs.places, tariffs.missing[rows]),
        limits={(rows.index(row), column): limit for (row, column), limit in plan.limits.items()},
    )


def _with_positions(book: Book) -> Book:
    names = [place.name for side in (book.plans[0].warehouses, book.plans[0].destinations) for place in side]
    return replace(book, positions={name_key(name): Position(*_POSITIONS[name]) for name in names})


def make_samples(folder: Path) -> None:
    for name, book, note in (
        ("sample.xlsx", Book((published_case(),)), CREDIT),
        ("sample-year.xlsx", made_up_year(), MADE_UP),
        ("north-sumatra-year.xlsx", network_year(), PARTLY_MADE_UP),
    ):
        write_book(_with_positions(book), folder / name, "id", None, UNWATCHED, note)
    write_template(folder / "template.xlsx", "id")


if __name__ == "__main__":
    make_samples(_ROOT / "resources")
