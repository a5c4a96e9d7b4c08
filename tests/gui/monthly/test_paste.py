from decimal import Decimal

import pytest
from PySide6.QtWidgets import QApplication

from core.plan import Limit
from gui.tableau.axis import MARGIN, NAME
from tests.published import PUBLISHED, make_plan

DEMANDS = [[number] for number in range(11, 18)]


def paste(planner, cell, rows, *answers):
    QApplication.clipboard().setText("\n".join("\t".join(map(str, row)) for row in rows))
    planner.click(*cell)
    planner.will_answer(*answers)
    planner.press("Ctrl+V")


def go_ahead(review):
    review.go.click()


def demands(planner):
    return [place.demand for place in planner.plan.destinations]


@pytest.mark.parametrize("cell", [(MARGIN, 0), (MARGIN, 3), (2, 2), (NAME, NAME)])
def test_a_bare_column_that_fits_the_demand_fills_it(planner, cell):
    paste(planner.start_with(), cell, [["Kebutuhan"], *DEMANDS, [98]])
    assert (demands(planner), planner.plan.warehouses) == (list(range(11, 18)), PUBLISHED.warehouses)


def test_a_line_that_fits_at_the_cursor_is_tariffs_there_but_asked_about_over_allocations(planner):
    line = [list(range(11, 18))]
    paste(planner.start_with(), (0, 0), line, "Demand")
    assert (demands(planner), planner.plan.limits) == (line[0], {})
    paste(planner.on_tariffs(), (1, 0), line)
    assert planner.plan.tariffs[1, 6] == 17


def test_a_paste_that_would_add_places_says_so_first(planner):
    paste(planner.start_with(), (MARGIN, 0), [*DEMANDS, [1], [2]], "Cancel")
    assert (planner.plan, "2 new destinations" in planner.asked[-1]) == (PUBLISHED, True)
    paste(planner, (MARGIN, 0), [*DEMANDS, [1], [2]], "Add and paste")
    assert planner.plan.shape == (4, 9)


def test_names_with_figures_land_by_name_wherever_the_cursor_is(planner):
    paste(planner.start_with(), (1, 1), [["KEC. PALOPAT", 6100], ["sarudik", 6200]])
    assert (demands(planner)[-2:], planner.plan.limits) == ([6200, 6100], {})
    paste(planner, (0, 0), [["Sarudik", 62000]], lambda review: review.reject())
    assert demands(planner)[-2] == 6200


def test_a_whole_table_is_known_from_any_cell_and_either_way_round(planner):
    plan = make_plan([[1, 2], [3, 4]], [10, 10], [5, 5], limits={(0, 1): Limit(maximum=Decimal(3))})
    table = [
        ["", "W2", "W1", "Baru", "Kebutuhan"],
        ["D2", 40, 20, 9, 6],
        ["D1", 30, 11, 8, 2],
        ["Stok", 7, 8, 1],
    ]
    paste(planner.start_with(plan), (1, 1), table, go_ahead)
    assert [(w.name, w.stock) for w in planner.plan.warehouses] == [("W1", 8), ("W2", 7), ("Baru", 1)]
    assert (demands(planner), planner.plan.tariffs[0, 1], planner.plan.limits) == ([2, 6], 20, plan.limits)
    planner.press("Ctrl+Z")
    assert planner.plan == plan


def test_a_whole_table_is_copied_into_a_new_plan(planner):
    planner.start_with().on_tariffs().press("Ctrl+A", "Ctrl+C")
    planner.will_answer(lambda form: form.accept(), go_ahead)
    planner.press("Ctrl+N", "Ctrl+V")
    assert (planner.plan.destinations, planner.cost) == (PUBLISHED.destinations, "Rp11,967,332,000")


def test_names_alone_take_their_figures_with_them(planner):
    names = [[place.name] for place in reversed(PUBLISHED.warehouses)]
    paste(planner.start_with(), (0, NAME), names)
    assert planner.plan.warehouses == PUBLISHED.warehouses[::-1]


def test_the_allocation_copies_as_a_grid(planner):
    planner.start_with().command("copy_allocation")
    rows = [line.split("\t") for line in QApplication.clipboard().text().splitlines()]
    assert rows[1] == ["Labuhan Deli", "1903", "", "147", "", "5450", "", "", "7500"]
    assert (rows[0][-1], rows[-1][-1]) == ("Total", "41696")
