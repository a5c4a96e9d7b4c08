"""Seeded changes that must not alter the plan, and one that must."""

import random

import pytest

from core.workbook import Refusal
from core.workbook.layouts.vocabulary import WORDS
from tests.core.workbook.books import read, told, unconfirmed
from tests.core.workbook.offices import Figure, Office

HARD_NAMES = (
    "Pejawaran", "Pagu", "Tahunan", "Kilo", "Juli", "Long Kali", "Kota", "Sumber", "Pasar Minggu",
    "Kota Baru", "Gudang Hirang", "Ujung", "Marga", "Batas Barat", "2 x 11 Enam Lingkung", "IV Koto",
    "X Koto", "Mai", "Bulan", "Sumber Harta", "Muat", "Lat", "Ton", 1, 7, 12, 101, 1001, 2023, 202401, 0,
)  # fmt: skip


def is_read_right(folder, office):
    reading = read(folder, office.sheets())
    return (
        len(reading.book.plans) == 1 and office.is_read_as(*reading.book.plans) and not unconfirmed(reading)
    )


def renamed(seed, name, side):
    office = Office(seed)
    places = (office.warehouses, office.destinations)[side]
    places[random.Random(seed).randrange(len(places))] = name
    return office


@pytest.mark.parametrize("seed", range(120))
def test_habits_do_not_alter_the_plan(tmp_path, seed):
    office = Office(seed)
    reading = read(tmp_path, office.sheets())
    assert office.is_read_as(*reading.book.plans) and told(reading) == ""


@pytest.mark.parametrize("side", [0, 1])
@pytest.mark.parametrize("name", HARD_NAMES)
def test_hard_names_are_places(tmp_path, name, side):
    for seed in random.Random(str(name)).sample(range(1000), 3):
        assert is_read_right(tmp_path, renamed(seed, name, side)), seed


@pytest.mark.parametrize("batch", range(8))
def test_every_word_of_the_vocabulary_is_a_place(tmp_path, batch):
    """A warehouse called Ongkir or Jumlah may be asked about, but seldom, and is never lost in silence."""
    asked = []
    for seed, word in list(enumerate(sorted(WORDS)))[batch::8]:
        office = renamed(seed, word.title(), seed % 2)
        cells = (str(cell).lower() for rows in Office(seed).sheets().values() for row in rows for cell in row)
        # A place that is called just what a heading beside it says cannot be told from that heading.
        if not any(word in cell for cell in cells) and not is_read_right(tmp_path, office):
            assert unconfirmed(read(tmp_path, office.sheets())), word
            asked.append(word)
    assert len(asked) <= 2, asked


@pytest.mark.parametrize("seed", range(60))
def test_places_that_all_go_by_numbers(tmp_path, seed):
    office, first = Office(seed), random.Random(seed).choice([1, 101, 3201])
    office.warehouses = list(range(first, first + len(office.warehouses)))
    office.destinations = list(range(first + 10, first + 10 + len(office.destinations)))
    assert is_read_right(tmp_path, office)


@pytest.mark.parametrize("seed", range(120))
def test_changing_any_figure_changes_the_plan_or_is_asked_about(tmp_path, seed):
    office, chance = Office(seed), random.Random(seed)
    sheets = {title: [list(row) for row in rows] for title, rows in office.sheets().items()}
    cells = [
        (row, at)
        for rows in sheets.values()
        for row in rows
        for at, cell in enumerate(row)
        if type(cell) is Figure
    ]
    row, at = chance.choice(cells)
    row[at] += chance.choice([-7, 1, 400])
    try:
        reading = read(tmp_path, sheets)
    except Refusal as refusal:
        assert refusal.__cause__ is None
    else:
        assert not office.is_read_as(*reading.book.plans) or unconfirmed(reading)


def test_every_district_is_a_place(tmp_path, shared_cases):
    names = (shared_cases / "places" / "kecamatan.txt").read_text(encoding="utf-8").splitlines()
    chance = random.Random(0)
    for seed in range(40):
        office = Office(seed)
        chosen = chance.sample(names, len(office.warehouses) + len(office.destinations))
        office.warehouses, office.destinations = (
            chosen[: len(office.warehouses)],
            chosen[len(office.warehouses) :],
        )
        assert is_read_right(tmp_path, office), chosen
