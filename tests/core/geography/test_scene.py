from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest

from core.geography.areas import service_areas
from core.geography.coast import Outline, outlines
from core.geography.scene import actual_shipments, scene_of
from core.geography.sphere import flattened, kilometres, position_at
from core.plan import Destination, Plan, Warehouse
from core.solver import solve
from core.tariffs import Tariffs
from tests.places import PUBLISHED_POSITIONS as POSITIONS
from tests.published import PUBLISHED

SOLVED = solve(PUBLISHED)


def site(scene, key):
    return scene.sites[scene.numbers[key]]


def is_inside(point, ring):
    (x, y), (xs, ys), (nx, ny) = point, ring.T, np.roll(ring, 1, axis=0).T
    crosses = (ys > y) != (ny > y)
    at = xs[crosses] + (y - ys[crosses]) / (ny - ys)[crosses] * (nx - xs)[crosses]
    return bool((at > x).sum() % 2)


def test_the_scene_holds_every_shipment_and_shortfall():
    scene = scene_of([PUBLISHED], [SOLVED], POSITIONS)
    assert {(leg.origin, leg.target - 4): leg.amount for leg in scene.drawn_legs} == SOLVED.quantities
    assert {each.name: each.unmet for each in scene.sites if each.unmet} == {"Sarudik": 2054}
    assert site(scene, "kisaran naga").supplier == scene.numbers["mabar"]


def test_months_add_up_by_name_whatever_their_order():
    turned = replace(
        PUBLISHED,
        warehouses=PUBLISHED.warehouses[::-1],
        tariffs=PUBLISHED.tariffs.rearranged([3, 2, 1, 0], range(7)),
    )
    scene = scene_of([PUBLISHED, turned], [SOLVED, solve(turned)], POSITIONS)
    assert (len(scene.sites), site(scene, "mabar").sent, site(scene, "sarudik").unmet) == (11, 38394, 4108)


def test_nothing_is_drawn_to_a_missing_or_merely_suggested_position():
    known = {key: spot for key, spot in POSITIONS.items() if key not in ("mabar", "palopat")}
    scene = scene_of([PUBLISHED], [SOLVED], known, suggested={"mabar": POSITIONS["mabar"]})
    ends = {scene.sites[end].key for leg in scene.drawn_legs for end in leg[:2]}
    assert scene.unplaced == ["Palopat"]
    assert ends.isdisjoint({"mabar", "palopat"})
    assert "sarudik" in ends


def test_changes_include_the_routes_that_were_given_up():
    unused = next((0, column) for column in range(7) if (0, column) not in SOLVED.quantities)
    plan = replace(PUBLISHED, actual={**SOLVED.quantities, unused: Decimal(5)})
    solution = solve(plan)
    scene = scene_of([plan], [solution], POSITIONS, actual_shipments([solution]))
    assert [(leg.origin, leg.target - 4, leg.change) for leg in scene.legs if leg.change] == [(*unused, -5)]


def test_a_transit_place_is_one_site_and_may_be_full():
    ten, four = Decimal(10), Decimal(4)
    plan = Plan(
        "",
        (
            Warehouse("Mabar", ten, storage_limit=Decimal(0)),
            Warehouse("Sarudik", Decimal(0), transit=True, storage_limit=four),
        ),
        (Destination("Sarudik", Decimal(1)), Destination("Palopat", Decimal(5))),
        Tariffs.from_rows([[1, None], [None, 1]]),
    )
    scene = scene_of([plan], [solve(plan)], POSITIONS)
    port = site(scene, "sarudik")
    assert (port.is_transit, port.is_full, port.sent, port.left) == (True, True, 5, 4)
    assert [leg[:3] for leg in scene.legs] == [(0, 1, 10), (1, 2, 5)]


def test_each_service_area_holds_only_what_is_nearest_to_its_destination():
    scene = scene_of([PUBLISHED], [SOLVED], POSITIONS)
    areas = service_areas(scene)
    assert len(areas) == 7
    for area in areas:
        gaps = np.linalg.norm(area.corners[:, None] - scene.points[4:], axis=2)
        assert np.allclose(gaps[:, area.site - 4], gaps.min(axis=1))
        assert is_inside(scene.points[area.site], area.corners)


@pytest.mark.parametrize(
    ("position", "rings"),
    [((3.59, 98.67), 1), ((3.9, 99.3), 0), ((2.78, 98.62), 2), ((2.6, 98.8), 1), ((48.85, 2.35), 1)],
    ids=["Medan", "the strait", "Lake Toba", "Samosir", "Paris"],
)
@pytest.mark.parametrize("reach", [0.01, 3])
def test_land_and_water_stay_true_in_a_cropped_view(position, rings, reach):
    (point,) = flattened(position)
    found = outlines(Outline.SHORE, point - reach, point + reach, reach / 300)
    assert sum(is_inside(point, ring) for ring in found) == rings


def test_distances_and_the_way_back_from_the_sheet():
    assert round(float(kilometres((0, 100), (0, 101)))) == 111
    assert round(float(kilometres((60, 100), (60, 101)))) == 56
    assert position_at(*flattened((-8.5, 115.25))[0]) == (-8.5, 115.25)
