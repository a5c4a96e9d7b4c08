import pytest

from core.workbook import read_files


@pytest.mark.parametrize("first", [998, 1998, 2022])
def test_places_numbered_like_years_or_thousands_are_names(tmp_path, first):
    places = [f"Tujuan {first + step}" for step in range(4)]
    path = tmp_path / "plan.csv"
    path.write_text(
        f"Gudang,{','.join(places)},Persediaan\n"
        f"Gudang {first + 1},5,6,7,9,20\nGudang {first + 2},8,3,4,2,30\nPermintaan,11,12,13,14\n"
    )
    (plan,) = read_files([path]).book.plans
    assert [destination.name for destination in plan.destinations] == places
    assert (plan.total_stock, plan.total_demand) == (50, 50)
