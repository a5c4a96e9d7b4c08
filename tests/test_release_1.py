"""Whatever release 1 saved opens whole. It wrote these files itself, and they are never regenerated."""

import json
import shutil
from decimal import Decimal
from pathlib import Path

import pytest

from core.report import Part, ReportOptions
from core.settings import Settings
from core.workbook import ChoiceStore, read_files
from main import main
from tests.published import PUBLISHED

SAVED = Path(__file__).parent / "cases" / "release-1"
HOME = SAVED.with_name("release-1-home")
EXPECTED = json.loads((SAVED / "expected.json").read_text(), parse_float=Decimal)


@pytest.mark.parametrize("name", EXPECTED)
def test_saved_plans_keep_their_very_shipments(name, capsys):
    status = main(["solve", str(SAVED / name), "--json", "--strict"])
    answer = json.loads(capsys.readouterr().out, parse_float=Decimal)
    assert (status, answer["notices"]) == (EXPECTED[name]["exit"], [])
    for plan, expected in zip(answer["plans"], EXPECTED[name]["plans"], strict=True):
        if "shipments" in expected:
            keys = expected["shipments"][0]
            plan["shipments"] = [{key: shipment[key] for key in keys} for shipment in plan["shipments"]]
        assert {key: plan[key] for key in expected} == expected


@pytest.mark.parametrize("name", EXPECTED)
def test_saved_workbooks_can_still_be_saved_over(name):
    assert read_files([SAVED / name]).can_overwrite


def test_settings(salur_home):
    shutil.copy(HOME / "settings.json", salur_home)
    stored, settings = json.loads((HOME / "settings.json").read_text()), Settings()
    options = ReportOptions.remembered(settings, settings.language)
    assert (options.language, options.paper, options.orientation) == ("en", "F4", "landscape")
    assert options.parts >= {Part.MATRIX, Part.DISPATCH, Part.APPENDIX}
    office, kept = options.office, stored["report_office"]
    assert [office.name, office.address, office.place] == [kept[key] for key in ("name", "address", "place")]
    assert office.logo.startswith(b"\x89PNG") and list(map(vars, office.signers)) == kept["signers"]
    settings.set("another", 1)
    assert json.loads((salur_home / "settings.json").read_text()) == stored | {"another": 1}


def remembered(name):
    (plan,) = read_files([HOME / "files" / name], choices=ChoiceStore(HOME / "imports")).book.plans
    assert plan.tariffs == PUBLISHED.tariffs and not plan.unconfirmed
    return plan


def test_remembered_ranges():
    plan = remembered("marked-ranges.xlsx")
    assert (plan.warehouses, plan.destinations) == (PUBLISHED.warehouses, PUBLISHED.destinations)


def test_remembered_name_pairs_and_units():
    plan = remembered("name-pairs-and-units.xlsx")
    assert [(w.name, w.stock) for w in plan.warehouses[:2]] == [("GBB 01", 7500), ("GBB 02", 19197)]
    assert [(d.name, d.demand) for d in plan.destinations[5:]] == [("Sibolga", 6250), ("Sidempuan", 6000)]
    assert plan.units == PUBLISHED.units
