"""Draws a branch's map, pans a national one and scores suggestions, all on places from the gazetteer."""

from decimal import Decimal
from statistics import median

import numpy as np

from core.exact import ZERO
from core.geography.gazetteer import Level, entries
from core.geography.sphere import kilometres
from core.geography.suggestions import suggest
from core.plan import Book, Destination, Plan, Warehouse, name_key
from core.tariffs import Tariffs
from core.text import Text
from core.units import OFFICE_UNITS
from gui.document import Origin
from gui.map.page import MapPage
from gui.workspace import Tab
from tools.benchmark.measuring import heading, line
from tools.benchmark.window import Driver
from tools.made_up_branch import made_up_branch

_ROUTES_EACH = 10


def made_up_nation(rows: int = 480, columns: int = 7200) -> Book:
    """Each district has routes from its ten nearest warehouses, which hold a little more than is needed."""
    rng = np.random.default_rng(0)
    districts = [e for e in entries() if e.level is Level.DISTRICT][:columns]
    seats = [districts[at] for at in rng.choice(columns, rows, replace=False)]
    distances = kilometres([[seat.position] for seat in seats], [place.position for place in districts])
    closed = distances > np.sort(distances, axis=0)[_ROUTES_EACH - 1]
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


def measure_suggestions() -> None:
    """Bare names in random order, with no tariffs, which is the least that an office's list could tell."""
    rng, places = np.random.default_rng(0), list(entries())
    heading("Suggestions", "Lists", "Names", "First within 10 km", "Clear", "Clear but further off")
    for title, level, within in (
        ("Up to 100 districts of each province", Level.DISTRICT, Level.PROVINCE),
        ("Up to 100 villages of one regency in each province", Level.VILLAGE, Level.REGENCY),
    ):
        outcomes = []
        for whole in {e.code[: Level.PROVINCE]: e.code for e in places if e.level is within}.values():
            parts = [e for e in places if e.level is level and e.code.startswith(whole)]
            listed = {name_key(parts[at].name): parts[at] for at in rng.permutation(len(parts))[:100]}
            warehouse, *others = (entry.name for entry in listed.values())
            plan = Plan(
                "",
                (Warehouse(warehouse, ZERO),),
                tuple(Destination(name, ZERO) for name in others),
                Tariffs.from_rows([[None] * len(others)]),
            )
            found = suggest([plan], {})
            for key, entry in listed.items():
                near = key in found and kilometres(found[key].choices[0].position, entry.position) < 10
                outcomes.append((near, key in found and found[key].is_clear))
        right, clear = np.array(outcomes).T
        line(title, len(outcomes), *(f"{each.mean():.1%}" for each in (right, clear, clear & ~right)))


if __name__ == "__main__":
    running = Driver()
    measure(running, "9 x 124", made_up_branch())
    measure(running, "480 x 7,200", made_up_nation())
    measure_suggestions()
