import csv
from dataclasses import replace
from decimal import Decimal

import pytest

from core.geography.gazetteer import Level, entries, parent_code
from core.geography.namesakes import address
from core.geography.positions import parse_position
from core.geography.sphere import kilometres
from core.geography.suggestions import look_up, suggest
from core.plan import Destination, Position, name_key
from core.tariffs import Tariffs
from core.workbook import read_files
from tests.places import PUBLISHED_POSITIONS
from tests.published import PUBLISHED
from tools.make_map_data import mended

MEDAN, JAKARTA = Position(3.59, 98.67), Position(-6.2, 106.8)


def first(name, *near):
    return address(look_up(name, near)[0])


@pytest.mark.parametrize(
    ("name", "begins"),
    [
        ("KEC. STABAT", "Kec. Stabat, Kab. Langkat"),
        ("GBB Pulo Brayan Darat II", "P Berayan Darat II,"),
        ("Gudang Bulog Bakaran Batu Rantau Prapat", "Bakaran Batu, Kec. Rantau Selatan"),
        ("Mabar, Medan", "Mabar, Kec. Medan Deli"),
        ("Kancab Tebingtinggi", "Kota Tebing Tinggi"),
        ("Gudang Kisaran 2", "Kab. Asahan"),
        ("Kota Bogor", "Kota Bogor"),
        ("Kab. Bogor", "Kab. Bogor"),
        ("Kota Pinang", "Kec. Kotapinang"),
        ("Desa Sarudik", "Sarudik, Kec. Sarudik"),
    ],
)
def test_a_name_is_found_however_the_office_writes_it(name, begins):
    assert first(name, MEDAN).startswith(begins)


@pytest.mark.parametrize("name", ["", "Gudang 1", "Tujuan B", "42", "Minneapolis", "<b>", "北京"])
def test_a_name_that_says_nothing_gets_nothing(name):
    assert look_up(name, [MEDAN]) == ()


def test_the_namesake_near_the_other_places_wins():
    assert first("Kec. Simpang Empat", Position(3.1, 98.4)).startswith("Kec. Simpang Empat, Kab. Karo")
    assert first("Kec. Simpang Empat", Position(3.0, 99.7)).startswith("Kec. Simpang Empat, Kab. Asahan")


def test_the_published_case_is_found_by_its_names_and_doubt_is_admitted():
    found = suggest([PUBLISHED], {})
    off = {key: kilometres(found[key].choices[0].position, spot) for key, spot in PUBLISHED_POSITIONS.items()}
    assert max(off.values()) < 12
    assert not found["palopat"].is_clear
    assert PUBLISHED_POSITIONS["palopat"] in [entry.position for entry in found["palopat"].choices]


def test_tariffs_tell_namesakes_apart():
    without = replace(PUBLISHED, tariffs=Tariffs.from_rows([[None] * 7] * 4))
    assert "Labuhanbatu" in address(suggest([PUBLISHED], {})["bakaran batu"].choices[0])
    assert not suggest([without], {})["bakaran batu"].is_clear


def test_a_lone_match_far_from_everything_is_not_clear():
    plan = replace(PUBLISHED, destinations=(*PUBLISHED.destinations[:-1], Destination("Solo", Decimal(1))))
    found = suggest([plan], PUBLISHED_POSITIONS)
    assert list(found) == ["solo"]
    assert not found["solo"].is_clear


def test_a_branch_is_placed_by_its_names(shared_cases):
    folder = shared_cases / "routine"
    rows = list(csv.reader((folder / "coordinates.csv").read_text().splitlines()))[1:]
    found = suggest(read_files([folder / "march.xlsx"]).book.plans, {})
    off = [kilometres(found[name_key(name)].choices[0].position, (float(a), float(b))) for name, a, b in rows]
    assert len(off) == 133
    assert max(off) < 8
    assert all(suggestion.is_clear for suggestion in found.values())


def test_every_entry_lies_in_indonesia_and_in_something():
    by_code = {entry.code: entry for entry in entries()}
    assert all(
        -11.1 < e.position.latitude < 6.1 and 94.9 < e.position.longitude < 141.1 for e in by_code.values()
    )
    assert all(parent_code(code) in by_code for code in by_code if len(code) > Level.PROVINCE)


def test_stray_coordinates_are_moved_or_left_out():
    given = {"12": MEDAN, "1201": JAKARTA, "120101": MEDAN, "1201010001": MEDAN, "1201010002": JAKARTA}
    assert mended(given) == dict.fromkeys(("12", "1201", "120101", "1201010001"), MEDAN)


@pytest.mark.parametrize(
    "typed", ["-3.59, 98.67", "-3.59,98.67", "−3,59; 98,67", " -3,59 98,67", "-3,59, 98,67"]
)
def test_coordinates_are_typed_in_either_style(typed):
    assert parse_position(typed) == (-3.59, 98.67)


@pytest.mark.parametrize("typed", ["3,59", "3.59", "98.67, 3.59", "3.59, 198.67", "Darat 1 2", "nan nan"])
def test_what_is_not_a_position_is_not_taken_for_one(typed):
    assert parse_position(typed) is None
