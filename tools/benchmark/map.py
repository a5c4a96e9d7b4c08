"""Draws a branch's map and pans a national one, on districts from the gazetteer with made-up figures."""

from decimal import Decimal
from statistics import median

import numpy as np

from core.geography.gazetteer import Level, entries
from core.geography.sphere import kilometres
from core.plan import Book, Destination, Plan, Warehouse, name_key
from core.tariffs import Tariffs
from core.text import Text
from core.units import OFFICE_UNITS
from gui.document import Origin
from gui.map.page import MapPage
from gui.workspace import Tab
from tools.benchmark.measuring import heading, line
from tools.benchmark.window import Driver

_NORTH_SUMATRA = "12"
_ROUTES_EACH = 10


def made_up_book(rows: int, columns: int, province: str = "") -> Book:
    """Each district has routes from its ten nearest warehouses, which hold a little more than is needed."""
    rng = np.random.default_rng(0)
    districts = [e for e in entries() if e.level is Level.DISTRICT and e.code.startswith(province)][:columns]
    seats = [districts[at] for at in rng.choice(columns, rows, replace=False)]
    distances = kilometres([[seat.position] for seat in seats], [place.position for place in districts])
    closed = distances > np.sort(distances, axis=0)[min(_ROUTES_EACH, rows) - 1]
    demand = rng.integers(10, 200, columns)
    stock = np.bincount(distances.argmin(axis=0), demand, rows) * rng.uniform(0.9, 1.4, rows)
    plan = Plan(
        "Benchmark",
        tuple(Warehouse(f"Gudang {seat.name} {n}", Decimal(int(stock[n]))) for n, seat in enumerate(seats)),
        tuple(Destination(f"{place.name} {n}", Decimal(int(demand[n]))) for n, place in enumerate(districts)),
        Tariffs((130 + distances).astype(np.int64), 0, closed),
        OFFICE_UNITS,
    )
    names = [name_key(place.name) for side in (plan.warehouses, plan.destinations) for place in side]
    return Book((plan,), positions=dict(zip(names, (e.position for e in (*seats, *districts)), strict=True)))


def measure(driver: Driver, title: str, book: Book) -> None:
    workspace = driver.window.workspace
    workspace.document.open(book, Origin(Text.of(title)))
    driver.watch()

    def is_drawn() -> bool:
        page = workspace.page
        return isinstance(page, MapPage) and page.view.is_current

    def report(name: str, seconds: float, pause: float) -> None:
        line(name, f"{seconds:.2f} s", f"{pause * 1000:.0f} ms")

    heading(f"The map at {title}", "While", "Takes", "Longest pause")
    report("Opening the tab", *driver.watch(lambda: workspace.show_tab(Tab.MAP), until=is_drawn))
    page = workspace.page
    assert isinstance(page, MapPage)
    view = page.view
    draws = [driver.watch(lambda: view.pan(1, 0), until=is_drawn) for _ in range(5)]
    report(
        "Drawing the whole plan", median(seconds for seconds, _ in draws), max(pause for _, pause in draws)
    )
    pans = [*[lambda: view.pan(2, 1)] * 150, *[lambda: view.pan(-2, -1)] * 150]
    report("Panning, 300 steps", *driver.watch(*pans, until=is_drawn))
    report("Zooming in, then panning", *driver.watch(lambda: view.zoom(4), *pans, until=is_drawn))


if __name__ == "__main__":
    running = Driver()
    measure(running, "9 x 124", made_up_book(9, 124, _NORTH_SUMATRA))
    measure(running, "480 x 7,200", made_up_book(480, 7200))
