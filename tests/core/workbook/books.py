"""Short ways to write the published case in many layouts, and to compare what was read with it."""

import shutil
import subprocess
from pathlib import Path

import openpyxl
import pytest

from core.workbook import Refusal, read_files
from tests.published import PUBLISHED

OFFICE = Path(__file__).parents[2] / "cases" / "office"

W = [warehouse.name for warehouse in PUBLISHED.warehouses]
D = [destination.name for destination in PUBLISHED.destinations]
STOCK = [int(warehouse.stock) for warehouse in PUBLISHED.warehouses]
DEMAND = [int(destination.demand) for destination in PUBLISHED.destinations]
COSTS = [[float(PUBLISHED.tariffs[row, column]) for column in range(7)] for row in range(4)]
SHIPPED = [
    [1903, 0, 147, 0, 5450, 0, 0],
    [2597, 7550, 0, 9050, 0, 0, 0],
    [0, 0, 0, 0, 0, 4196, 2607],
    [0, 0, 4803, 0, 0, 0, 3393],
]
ROUTES = [(w, d, COSTS[row][column]) for row, w in enumerate(W) for column, d in enumerate(D)]
GAP = [[]]


def grid(body=COSTS, corner=None, down=W, across=D):
    return [[corner, *across], *([name, *row] for name, row in zip(down, body, strict=True))]


def tableau(
    body=COSTS, corner="Gudang", stock="Persediaan", demand="Permintaan", amounts=(STOCK, DEMAND), **names
):
    rows = zip(grid(body, corner, **names), [stock, *amounts[0]], strict=True)
    return [*([*row, amount] for row, amount in rows), [demand, *amounts[1]]]


def listed(headings, *columns):
    return [list(headings), *map(list, zip(*columns, strict=True))]


def stock_list():
    return listed(["Gudang", "Persediaan"], W, STOCK)


def demand_list():
    return listed(["Tujuan", "Permintaan"], D, DEMAND)


def route_list(headings=("Gudang", "Tujuan", "Biaya"), extra=lambda w, d, cost: []):
    return [list(headings), *([*route, *extra(*route)] for route in ROUTES)]


def flat_table():
    headings = "Gudang", "Tujuan", "Biaya", "Stok", "Permintaan"
    return route_list(headings, lambda w, d, _: [STOCK[W.index(w)], DEMAND[D.index(d)]])


def tables(**changes):
    return {"Stok": stock_list(), "Kebutuhan": demand_list(), "Tarif": route_list()} | changes


def padded(rows):
    width = max(map(len, rows))
    return [[*row, *[None] * (width - len(row))] for row in rows]


def turned(rows):
    return list(map(list, zip(*padded(rows), strict=True)))


def beside(*blocks, gap=1):
    height = max(map(len, blocks))
    blocks = [padded([*block, *GAP * (height - len(block))]) for block in blocks]
    return [[cell for block in blocks for cell in (*block[row], *[None] * gap)] for row in range(height)]


def changed(rows, changes):
    rows = padded(rows)
    for (row, column), value in changes.items():
        rows[row][column] = value
    return rows


def write(path, sheets, adjust=None):
    """`sheets` is one sheet's rows, or rows by sheet name."""
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for title, rows in (sheets if isinstance(sheets, dict) else {"Sheet1": sheets}).items():
        sheet = workbook.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if adjust:
        adjust(workbook)
    workbook.save(path)
    return path


def read(folder, sheets, adjust=None):
    return read_files([write(folder / "plan.xlsx", sheets, adjust)])


def refusal_of(folder, sheets, adjust=None):
    with pytest.raises(Refusal) as caught:
        read(folder, sheets, adjust)
    assert caught.value.__cause__ is None
    return caught.value


def unconfirmed(reading):
    points = (point for plan in reading.book.plans for point in plan.unconfirmed)
    return "\n".join(dict.fromkeys(point.message.say("en") for point in points))


def told(reading):
    """Everything that the planner is told of the file."""
    return said(reading.notices + reading.faults) + unconfirmed(reading)


def figures(plan):
    return [w.stock for w in plan.warehouses], [d.demand for d in plan.destinations], plan.tariffs


def is_published(plan):
    return figures(plan) == figures(PUBLISHED)


def said(remarks):
    return "\n".join(remark.full.say("en") for remark in remarks)


def through_libreoffice(paths, folder, suffix):
    program = shutil.which("soffice") or pytest.skip("LibreOffice is absent")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [program, profile, "--headless", "--convert-to", suffix, "--outdir", folder / "again", *paths]
    subprocess.run(command, check=True, capture_output=True)
    return [folder / "again" / f"{path.stem}.{suffix}" for path in paths]
