"""Workbooks in which Excel's Solver saved a model."""

from decimal import Decimal

from openpyxl.utils import get_column_letter
from openpyxl.workbook.defined_name import DefinedName

from core.plan import Limit
from core.solver import solve_book
from tests.core.workbook.books import (
    DEMAND,
    GAP,
    ROUTES,
    SHIPPED,
    STOCK,
    D,
    W,
    grid,
    is_published,
    read,
    unconfirmed,
)

AT_MOST, EQUAL, AT_LEAST = 1, 2, 3


def model(changing, aim, *constraints, maximize=False):
    def adjust(workbook):
        sheet = workbook.worksheets[0]
        names = {"adj": changing, "opt": aim, "typ": 1 if maximize else 2, "num": len(constraints)}
        for number, (left, relation, right) in enumerate(constraints, start=1):
            names |= {f"lhs{number}": left, f"rel{number}": relation, f"rhs{number}": right}
        for name, value in names.items():
            text = f"'{sheet.title}'!{value}" if str(value)[0].isupper() else str(value)
            sheet.defined_names[f"solver_{name}"] = DefinedName(f"solver_{name}", attr_text=text, hidden=True)

    return adjust


def two_grids(shipped=SHIPPED, aim="=SUMPRODUCT(B2:H5,B8:H11)"):
    """No word says which grid is which, or which list."""
    rows = [[w, *shipped[at], f"=SUM(B{at + 8}:H{at + 8})", STOCK[at]] for at, w in enumerate(W)]
    sums = [f"=SUM({letter}8:{letter}11)" for letter in map(get_column_letter, range(2, 9))]
    return [*grid(), *GAP, [None, *D], *rows, [None, *sums], [None, *DEMAND], *GAP, ["Z", aim]]


def grid_model(*more, **options):
    places = ("I8:I11", AT_MOST, "J8:J11"), ("B12:H12", EQUAL, "B13:H13")
    return model("B8:H11", "B15", *places, *more, **options)


def test_the_model_says_what_no_heading_does(tmp_path):
    reading = read(tmp_path, two_grids(), grid_model())
    (plan,) = reading.book.plans
    assert is_published(plan) and not unconfirmed(reading)
    assert [w.name for w in plan.warehouses] == W and [d.name for d in plan.destinations] == D


def test_its_last_answer_is_the_actual(tmp_path):
    (plan,) = read(tmp_path, two_grids(), grid_model()).book.plans
    assert plan.actual_from_solver and plan.actual[1, 3] == 9050 and sum(plan.actual.values()) == sum(STOCK)


def test_starting_values_are_no_answer(tmp_path):
    (plan,) = read(tmp_path, two_grids([[1] * 7] * 4), grid_model()).book.plans
    assert is_published(plan) and not plan.actual


def test_it_may_maximise(tmp_path):
    assert read(tmp_path, two_grids(), grid_model(maximize=True)).book.plans[0].maximize


def test_bounds_on_a_cell_are_route_limits(tmp_path):
    bounds = ("B8", AT_MOST, 1000), ("C10", AT_LEAST, 50)
    (plan,) = read(tmp_path, two_grids(), grid_model(*bounds)).book.plans
    assert dict(plan.limits) == {(0, 0): Limit(maximum=Decimal(1000)), (2, 1): Limit(minimum=Decimal(50))}


def test_a_side_constraint_is_asked_about(tmp_path):
    rows = [*two_grids(), ["Jembatan", "=B8+C9"]]
    assert "side constraint" in unconfirmed(read(tmp_path, rows, grid_model(("B16", AT_MOST, 5000))))


def test_an_aim_that_counts_more_is_asked_about(tmp_path):
    rows = two_grids(aim="=SUMPRODUCT(B2:H5,B8:H11)+5000")
    assert "more here than tariff times shipment" in unconfirmed(read(tmp_path, rows, grid_model()))


def test_a_sheets_name_does_not_make_the_sums_a_reserve(tmp_path):
    rows = two_grids()
    for at, row in enumerate(rows[7:11]):
        row[8] = sum(SHIPPED[at])
    rows[6] += [None, "Supply"]
    rows[12][0] = "Demand"
    (plan,) = read(tmp_path, {"Buffer method": rows}).book.plans
    assert is_published(plan) and not any(warehouse.reserve for warehouse in plan.warehouses)


def test_each_sheets_model_is_a_plan(tmp_path):
    other = two_grids()
    other[7][9] += 500

    def both(workbook):
        grid_model()(workbook)
        workbook.move_sheet("b", -1)
        grid_model()(workbook)

    plans = read(tmp_path, {"a": two_grids(), "b": other}, both).book.plans
    assert [plan.warehouses[0].stock for plan in plans] == [STOCK[0] + 500, STOCK[0]]


def test_a_list_of_routes(tmp_path):
    rows = [["a", "b", "c", "x"], *([w, d, cost, 0] for w, d, cost in ROUTES), *GAP]
    rows += [
        [w, f"=SUMIF(A2:A29,A{at},D2:D29)", n] for at, (w, n) in enumerate(zip(W, STOCK, strict=True), 31)
    ]
    rows += [
        [d, f"=SUMIF(B2:B29,A{at},D2:D29)", n] for at, (d, n) in enumerate(zip(D, DEMAND, strict=True), 35)
    ]
    rows += [["Z", "=SUMPRODUCT(C2:C29,D2:D29)"]]
    places = ("B31:B34", AT_MOST, "C31:C34"), ("B35:B41", EQUAL, "C35:C41")
    reading = read(tmp_path, rows, model("D2:D29", "B42", *places))
    assert is_published(*reading.book.plans) and not unconfirmed(reading)


def test_a_network_of_net_flows(tmp_path):
    routes = [("Medan", "Siantar", 2), ("Siantar", "Balige", 3), ("Medan", "Balige", 9)]
    rows = [
        ["From", "To", "Unit cost", "Ship"],
        *([*route, 0] for route in routes),
        *GAP,
        ["Node", "Net", "Supply/Demand"],
    ]
    for at, (name, net) in enumerate((("Medan", 50), ("Siantar", 0), ("Balige", -50)), start=7):
        rows.append([name, f"=SUMIF(A2:A4,A{at},D2:D4)-SUMIF(B2:B4,A{at},D2:D4)", net])
    rows += [*GAP, ["Total", "=SUMPRODUCT(C2:C4,D2:D4)"]]
    reading = read(tmp_path, rows, model("D2:D4", "B11", ("B7:B9", EQUAL, "C7:C9")))
    assert solve_book(reading.book)[0].total_cost == 50 * (2 + 3) and not unconfirmed(reading)
