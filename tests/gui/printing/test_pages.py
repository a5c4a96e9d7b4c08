from dataclasses import replace
from functools import partial

import pytest
from PySide6.QtCore import QRectF

from core.plan import Book, Point
from core.report import Office, Orientation, Paper, Part, ReportOptions, Signer
from core.solver import solve, solve_book
from core.steps import Steps
from core.text import Text
from gui.charts.canvas import Ruler
from gui.printing import style, tableaux
from gui.printing.office_form import logo_from
from gui.printing.pages import lay_out
from resources import resource
from tests.core.report.plans import HOSTILE, ODD, PARTIAL, THROUGH_A_PORT, TWO_COMMODITIES, branch, year
from tests.gui.charts.recording import assert_legible, recorded
from tests.published import PUBLISHED

pytestmark = pytest.mark.usefixtures("qapp")

OFFICE = Office("Kantor Wilayah", "Jalan Contoh 1\nMedan", place="Medan")
OPTIONS = ReportOptions("en", number="12/2026", office=OFFICE)
EVERYTHING = replace(OPTIONS, parts=frozenset(Part))


def printed(solutions, options=OPTIONS):
    """The texts of each page, having checked that all are inside the margins and clear of one another."""
    pages, ruler, result = lay_out(solutions, options), Ruler(), []
    width, height = pages.size
    area = QRectF(3 / 2.54 * 72, style.TOP_MARGIN, 0, height - style.TOP_MARGIN - 9 * style.MILLIMETRE)
    area.setRight(width - style.RIGHT_MARGIN)
    for number in range(len(pages)):
        written = recorded(partial(pages.paint, number, ruler=ruler))
        assert_legible(written, area)
        result.append([line.text for line in written])
    return result


@pytest.mark.parametrize("paper", list(Paper))
@pytest.mark.parametrize("language", ["id", "en"])
@pytest.mark.parametrize("plan", [PUBLISHED, PARTIAL])
def test_the_published_case_fits_one_page_or_two_on_its_side(plan, language, paper):
    office = replace(
        OFFICE, logo=logo_from(resource("icon.svg")), signers=(Signer("", "Staf", "Nama", "NIP 1"),) * 3
    )
    options = replace(OPTIONS, language=language, paper=paper, office=office)
    assert len(printed([solve(plan)], options)) == 1
    assert len(printed([solve(plan)], replace(options, orientation=Orientation.LANDSCAPE))) <= 2


@pytest.mark.parametrize("name", ODD)
def test_every_part_of_an_odd_plan_is_legible(name):
    solution = solve(ODD[name])
    assert printed([solution], EVERYTHING)
    assert printed([solution] * 2, replace(OPTIONS, language="id", orientation=Orientation.LANDSCAPE))


def test_the_longest_office_details_are_legible():
    long = "Wilayah " * 15
    office = Office(
        long, "\n".join([long[:79]] * 5), place=long, signers=(Signer(long, long, long, long),) * 3
    )
    assert printed([solve(PUBLISHED)], replace(OPTIONS, office=office, number=long))


def test_a_branch_has_whole_names_repeated_headers_and_numbered_pages():
    plan = branch()
    pages = printed([solve(plan)])
    for number, page in enumerate(pages, start=1):
        assert page[-1] == f"Page {number} of {len(pages)}"
        assert number <= 2 or {"Warehouse", "Destination"} & set(page[:4])
    assert all(
        any(line.name in " ".join(page) for page in pages) for line in plan.warehouses + plan.destinations
    )
    assert {"Summary by warehouse", "Acknowledged by,"} <= set(pages[0])
    assert pages[2][0] == "Shipments by warehouse, continued"
    assert any(text.startswith(warehouse.name) for text in pages[2][:8] for warehouse in plan.warehouses)


def test_a_name_longer_than_a_page_loses_nothing():
    plan = replace(
        PUBLISHED,
        destinations=(replace(PUBLISHED.destinations[0], name="Zq " * 2500), *PUBLISHED.destinations[1:]),
    )
    assert sum(text.count("Zq") for page in printed([solve(plan)]) for text in page) == 3 * 2500


def test_signatures_never_stand_alone():
    for columns in range(8, 44):
        (signed,) = (page for page in printed([solve(branch(3, columns))]) if "Acknowledged by," in page)
        assert {"Total", "Warehouse"} <= set(signed)


def test_a_wide_matrix_goes_on_in_bands_that_repeat_the_names():
    plan = branch(24, 24, long_names=False)
    pages = printed([solve(plan)], replace(OPTIONS, parts=frozenset({Part.MATRIX})))
    matrix = [text for page in pages if page[-2].startswith("Allocation matrix") for text in page]
    bands = sum(text.startswith("Amounts shipped (t), part") and "continued" not in text for text in matrix)
    assert bands > 1
    assert matrix.count("Gudang Naga Pita 2") == bands
    assert all(place.name in " ".join(matrix) for place in plan.destinations)


@pytest.mark.parametrize("shape", [(4, 7), (14, 14), (3, 50)])
def test_every_corner_of_every_loop_has_its_badge_across_bands_and_pages(shape, monkeypatch):
    signs = []
    monkeypatch.setattr(tableaux, "_draw_badge", lambda canvas, x, y, sign: signs.append(sign))
    solution = solve(branch(*shape))
    printed([solution], replace(OPTIONS, parts=frozenset({Part.APPENDIX}), every_tableau=True))
    loops = [frame.loop for frame in Steps(solution) if frame.loop]
    assert len(signs) == sum(len(loop.corners) for loop in loops) > 0
    assert sum(signs) == 0


def test_months_planned_together_are_legible_with_their_calculation():
    lean = replace(
        THROUGH_A_PORT,
        name="Juni",
        warehouses=tuple(replace(w, stock=0 * w.stock) for w in THROUGH_A_PORT.warehouses),
    )
    pages = printed(solve_book(Book((THROUGH_A_PORT, lean), together=True)), EVERYTHING)
    assert sum("Calculation Appendix" in page for page in pages) == 2


def test_every_page_of_a_plan_with_an_open_point_says_so():
    plan = replace(branch(3, 60), points=(Point("key", Text.of("H4")),))
    assert all(page[-2].startswith("Needs checking") for page in printed([solve(plan)]))


def test_a_warehouses_commodities_share_one_dispatch_page():
    pages = printed(list(map(solve, TWO_COMMODITIES)), replace(OPTIONS, parts=frozenset({Part.DISPATCH})))
    assert sum(page[-2].startswith("Dispatch List") for page in pages) == 4


def test_names_stay_text():
    (page,) = printed([solve(ODD["hostile names"])])
    assert {HOSTILE[0], HOSTILE[1], "a b c", HOSTILE[3], "NA 2"} <= set(page)


def test_a_year_opens_with_its_recap():
    pages = printed(year(infeasible_month=4))
    assert {"Distribution Recap", "Period: Januari 2023 – Desember 2023", "Cost by month"} <= set(pages[0])
    assert sum("Distribution Allocation Report" in page for page in pages) == 12
