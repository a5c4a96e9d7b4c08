from dataclasses import replace

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

from core.plan import Limit
from core.solution import Start
from core.tariffs import Tariffs
from gui.tableau.axis import MARGIN, NAME
from gui.tableau.painting import badge_centre
from gui.theme import colours
from tests.published import PUBLISHED, make_plan, number


def markers_on_screen(view):
    """Reads the pixels: a plus is a filled disc, and a minus a ring round a bar."""
    picture, ink, found = view.viewport().grab().toImage(), colours().loop, {}

    def inked(centre, x, y):
        colour = picture.pixelColor((centre + QPointF(x, y)).toPoint())
        return abs(colour.red() - ink.red()) + abs(colour.green() - ink.green()) < 150

    for row in view.axes[0].in_view():
        for column in view.axes[1].in_view():
            centre = badge_centre(view.rect_of((row, column)))
            if all(inked(centre, x, y) for x in (-4, 3) for y in (-4, 3)):
                found[row, column] = "+"
            elif inked(centre, 0, 0) and inked(centre, 0, 7) and not inked(centre, 0, -4):
                found[row, column] = "-"
    return found


def test_the_published_case_fits_without_scrolling(planner):
    planner.start_with()
    assert planner.cost == "Rp11,967,332,000"
    assert [axis.overflow for axis in planner.view.axes] == [0, 0]
    assert planner.workspace.summary.gap.detail.text() == "Sarudik"
    assert markers_on_screen(planner.view) == {}


def test_a_total_of_trillions_fits_the_list_of_steps(planner):
    steps = planner.start_with(
        replace(PUBLISHED, tariffs=Tariffs(PUBLISHED.tariffs.counts * 10))
    ).table.steps.list
    assert planner.cost == "Rp1,196,733,200,000"
    assert steps.sizeHintForIndex(steps.currentIndex().siblingAtColumn(1)).width() <= steps.columnWidth(1)


def test_clicking_an_empty_cell_draws_its_loop(planner):
    planner.start_with().click(1, 2)
    assert planner.table.caption.formula.text() == "+287 -214 +214 -275 = +12"
    assert markers_on_screen(planner.view) == {(1, 2): "+", (1, 0): "-", (0, 0): "+", (0, 2): "-"}
    planner.press("Esc")
    assert markers_on_screen(planner.view) == {}


def test_every_move_puts_its_markers_on_its_corners(planner):
    planner.start_with()
    entering = []
    for _ in range(7):
        planner.press("F7")
        loop = planner.view.scene.loop
        entering.insert(0, loop.corners[0])
        signs = ["+" if sign > 0 else "-" for sign in loop.signs]
        assert markers_on_screen(planner.view) == dict(zip(loop.corners, signs, strict=True))
    assert entering == [(4, 5), (1, 1), (0, 2), (2, 5), (3, 2), (2, 6), (0, 0)]


def test_iapc_shows_its_marks_then_strikes_lines(planner):
    planner.start_with().push(planner.table.steps.first)
    assert planner.view.scene.face((0, 2)).marks == ("62", "275", "213")
    assert planner.view.scene.margins[0][-1].phrase(2) == "penalty 213.5"
    planner.push(planner.table.steps.next)
    assert planner.view.scene.face((2, 1)).amount == "6,803"
    assert planner.view.scene.face((2, 4)).dimmed
    assert not planner.view.scene.face((1, 1)).dimmed


def test_play_runs_to_the_result_and_stops(planner, qtbot):
    steps = planner.start_with().table.steps
    steps._timer.setInterval(1)
    places = []
    steps.chosen.connect(lambda: places.append(steps.place))
    planner.push(steps.play)
    qtbot.waitUntil(lambda: not steps.playing)
    assert places == list(range(20))


def test_another_start_is_chosen_by_keyboard(planner):
    planner.start_with()
    QTest.keyClick(planner.table.steps.starts, Qt.Key.Key_Down)
    planner.settle()
    assert planner.solution.start is Start.NORTHWEST
    assert planner.cost == "Rp11,967,332,000"


@pytest.fixture
def wide():
    tariffs = [[(row * row + 7) * (column + 13) % 97 + 1 for column in range(300)] for row in range(40)]
    return make_plan(tariffs, [75] * 40, [10] * 300)


def test_names_and_margins_stay_while_scrolling(planner, wide):
    view = planner.start_with(wide).view
    before = view.rect_of((NAME, NAME)), view.rect_of((MARGIN, MARGIN))
    planner.press("Ctrl+End")
    assert view.current == (39, 299)
    assert view.viewport().rect().contains(view.rect_of(view.current).toRect())
    assert (view.rect_of((NAME, NAME)), view.rect_of((MARGIN, MARGIN))) == before
    planner.press("F4")
    assert "short list" in planner.table.steps._note.text()


def test_a_move_on_a_large_table_shows_just_its_loop(planner, wide):
    planner.start_with(wide).press("F7")
    corners = planner.view.scene.loop.corners
    assert list(planner.view.axes[1].lines) == sorted({column for _, column in corners})
    planner.press("F8")
    assert len(planner.view.axes[1].lines) == 300


def test_find_and_used_routes_narrow_the_table(planner, wide):
    planner.start_with(wide).press("Ctrl+F")
    planner.type("w17")
    assert list(planner.view.axes[0].lines) == [16]
    planner.command("used_only")
    served = [shipment.column for shipment in planner.solution.shipments if shipment.row == 16]
    assert list(planner.view.axes[1].lines) == served


def test_a_conflict_is_explained_and_highlighted(planner):
    planner.start_with(replace(PUBLISHED, limits={(0, 1): Limit(number(7550))}))
    assert "Labuhan Deli holds 7,500 t" in planner.workspace.summary.banner.sentence.text()
    assert "50 t missing" in planner.workspace.summary.banner.sentence.text()
    picture = planner.view.viewport().grab().toImage()
    for cell, faulty in (((0, 1), True), ((0, MARGIN), True), ((1, 1), False)):
        spot = planner.view.rect_of(cell).bottomLeft() + QPointF(6, -6)
        assert (picture.pixelColor(spot.toPoint()) == colours().danger_soft) == faulty
    assert not planner.window.menus.actions["print"].isEnabled()
