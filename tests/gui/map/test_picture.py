from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from PySide6.QtGui import QColor, QImage

from core.geography import NoMap
from core.geography.scene import scene_of
from core.plan import Point, Position
from core.solver import solve
from core.text import Text
from gui.charts.canvas import Ruler
from gui.charts.chart import Room, paper_look, screen_look
from gui.map.frame import Frame
from gui.map.labels import place_labels
from gui.map.layout import Focus, Layout
from gui.map.picture import map_chart, write_map
from gui.map.style import palette_for
from tests.places import PUBLISHED_POSITIONS as POSITIONS
from tests.published import PUBLISHED
from tools.made_up_branch import made_up_branch

pytestmark = pytest.mark.usefixtures("qapp")

SOLVED = solve(PUBLISHED)
LOOK = screen_look("en", dark=False)


def laid_out(plan, positions, width=1000, height=480):
    scene = scene_of([plan], [solve(plan)], positions)
    return Layout(scene, Frame.around(scene.points[scene.placed], width, height, 34), LOOK.em)


@pytest.mark.parametrize("size", [(1000, 480), (550, 190), (1100, 1000)])
def test_names_stay_inside_and_cover_neither_each_other_nor_a_warehouse(size):
    book = made_up_branch()
    layout = laid_out(book.plans[0], book.positions, *size)
    labels = place_labels(layout, LOOK, Ruler())
    assert sum(bool(label.name.frame_colour) for label in labels) == 9
    assert all(layout.frame.area.contains(label.box) for label in labels)
    assert not any(one.box.intersects(other.box) for one, other in combinations(labels, 2))
    assert not any(label.box.contains(x, y) for label in labels for x, y in layout.spots[:9].tolist())


def test_widths_follow_the_amounts():
    layout = laid_out(PUBLISHED, POSITIONS)
    thick = layout.widths > layout.widths.min()
    assert thick.sum() > 5
    assert np.allclose(layout.widths[thick] / layout.amounts[thick], layout.widest / 9050)


def test_every_place_can_be_pointed_at_even_in_one_town():
    layout = laid_out(PUBLISHED, POSITIONS)
    assert [layout.at(x, y) for x, y in layout.spots] == [Focus(site) for site in range(11)]
    assert layout.at(*layout.along_legs()[12, 0]) == layout.legs[0][:2]
    assert layout.at(5, 5) is None


def test_the_picture_file_has_land_sea_and_the_shortfall(tmp_path):
    assert write_map([SOLVED], POSITIONS, tmp_path / "peta.png", "id") == ()
    image, palette = QImage(str(tmp_path / "peta.png")), palette_for(LOOK)
    assert image.width() >= 1000
    seen = set(np.frombuffer(image.constBits(), np.uint32).tolist())
    assert {QColor(name).rgb() for name in (palette.sea, palette.land, palette.short)} <= seen


def test_places_without_a_position_are_named(tmp_path):
    some = {key: spot for key, spot in POSITIONS.items() if key != "palopat"}
    (notice,) = write_map([SOLVED], some, tmp_path / "some.png", "en")
    assert "Palopat" in notice.say("id")
    with pytest.raises(NoMap, match="no place has a position: Labuhan Deli"):
        write_map([SOLVED], {}, tmp_path / "none.png", "en")
    assert [path.name for path in tmp_path.iterdir()] == ["some.png"]


@pytest.mark.parametrize(
    "positions",
    [
        {"mabar": Position(0, 0)},
        dict.fromkeys(POSITIONS, Position(3, 98)),
        {**POSITIONS, "mabar": Position(90, -180), "palopat": Position(-90, 180)},
    ],
    ids=["one place", "one spot", "the poles"],
)
def test_odd_positions_still_fit_the_page(positions, tmp_path):
    write_map([SOLVED], positions, tmp_path / "odd.png", "en")
    assert map_chart([SOLVED], positions).picture(Room(500, 400, paper_look("id"), Ruler())).height <= 400


def test_an_unconfirmed_plan_says_so_on_its_map():
    doubtful = solve(replace(PUBLISHED, points=(Point("key", Text.of("?")),)))
    assert map_chart([SOLVED], POSITIONS).caption.say("id").endswith("Rp11.967.332.000")
    assert map_chart([doubtful], POSITIONS).caption.say("id").endswith("Perlu diperiksa")


def test_a_cost_that_rests_on_an_estimate_says_so():
    plan = replace(PUBLISHED, estimates={(1, 3): PUBLISHED.tariffs[1, 3]})
    assert "with estimated tariffs" in map_chart([solve(plan)], POSITIONS).caption.say("en")


def test_unlike_commodities_are_not_added(tmp_path):
    both = [solve(replace(PUBLISHED, commodity=name)) for name in ("Beras", "Gula")]
    (notice,) = write_map(both, POSITIONS, tmp_path / "peta.png", "en")
    assert notice.say("en") == "The map shows only 2023 · Beras."
    assert "41,696 t" in map_chart(both, POSITIONS).caption.say("en")
