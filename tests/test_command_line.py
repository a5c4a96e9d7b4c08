import json
import os
import re
import shutil
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest

from core.plan import Book
from core.workbook import read_files, save_book
from main import main
from tests.core.workbook.books import STOCK, W, demand_list, listed, write
from tests.published import make_plan

ROOT = Path(__file__).parents[1]
OFFICE = ROOT / "tests" / "cases" / "office"
TABLES, YEAR = OFFICE / "tables.xlsx", OFFICE / "year-sheet-per-month.xlsx"
NO_DISPLAY = {
    k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
}


@pytest.fixture
def solve(capsys):
    def run(*arguments):
        status = main(["solve", *map(str, arguments)])
        out, err = capsys.readouterr()
        return status, json.loads(out, parse_float=Decimal) if "--json" in arguments and out else out, err

    return run


def salur(*arguments, **environment):
    command = [sys.executable, ROOT / "main.py", *arguments]
    environment = {**NO_DISPLAY, "SALUR_HOME": os.environ["SALUR_HOME"], **environment}
    return subprocess.run(command, env=environment, capture_output=True, text=True, errors="replace")


def test_the_json_of_the_published_case(solve):
    status, answer, _ = solve(TABLES, "--json")
    (plan,) = answer["plans"]
    assert (status, answer["notices"]) == (0, [])
    assert plan.pop("shipments")[0] == {
        "from": "Labuhan Deli",
        "to": "Sumber Mufakat",
        "quantity": 1903,
        "cost": 407242000,
    }
    assert plan.pop("name")
    assert plan == {
        "status": "optimal", "start": "iapc", "initial_cost": 12438506700, "total_cost": 11967332000,
        "baseline_cost": None, "iterations": 7, "unmet": {"Sarudik": 2054}, "unused": {},
        "commodity": "", "unconfirmed": [], "transport_cost": 11967332000, "handling_cost": 0,
        "storage_cost": 0,
    }  # fmt: skip


@pytest.mark.parametrize(("name", "expected"), json.loads((OFFICE / "expected.json").read_text()).items())
def test_every_office_file(solve, name, expected):
    status, answer, error = solve(OFFICE / name, "--json")
    if "refusal" in expected:
        assert (status, answer) == (2, "")
        assert expected["refusal"] in error
        return
    assert [plan["total_cost"] for plan in answer["plans"]] == expected["total_cost"]
    assert answer["plans"][0]["baseline_cost"] == expected.get("baseline_cost")
    assert expected.get("notice", "") in " ".join(answer["notices"])


@pytest.mark.parametrize(
    ("flags", "status", "cost"),
    [
        (["--shortage", "proportional"], 0, 12231616000),
        (["--min-service", "90", "--start", "vogel"], 0, 12089745000),
        (["--min-service", "96"], 1, None),
    ],
)
def test_rules_as_flags(solve, flags, status, cost):
    code, answer, _ = solve(TABLES, "--json", *flags)
    assert (code, answer["plans"][0]["total_cost"]) == (status, cost)
    assert ("reason" in answer["plans"][0]) == (cost is None)


def test_numbers_are_exact_and_have_no_exponents(tmp_path, capsys):
    save_book(
        Book((make_plan([["0.000001", "1e22"]], ["0.000002"], ["0.000001", 1]),)), tmp_path / "a.xlsx", "en"
    )
    assert main(["solve", str(tmp_path / "a.xlsx"), "--json", "--maximize"]) == 0
    assert '"total_cost": 20000000000000000,' in capsys.readouterr().out
    main(["solve", str(tmp_path / "a.xlsx"), "--json"])
    out = capsys.readouterr().out
    assert '"cost": 0.000000000001}' in out
    assert not re.search(r"\d[eE][-+\d]", out)


def test_one_month_still_gets_what_earlier_months_left(solve):
    whole = solve(YEAR, "--json", "--carry-over")[1]["plans"]
    assert solve(YEAR, "--json", "--carry-over", "--month", "aug")[1]["plans"] == [whole[7]]
    assert solve(YEAR, "--json", "--month", "Agustus")[1]["plans"][0]["total_cost"] == 919371600
    assert whole[7]["unmet"] == {}
    status, _, error = solve(YEAR, "--month", "Smarch")
    assert (status, "Januari 2023" in error) == (2, True)


def test_steps_are_printed_in_either_language(solve):
    assert "Total cost: Rp12,194,620,500" in solve(TABLES, "--steps", "--lang", "en")[1]
    assert "Iterasi 7: Labuhan Deli → Sumber Mufakat" in solve(TABLES, "--steps")[1]
    assert len(solve(TABLES, "--steps", "--json")[1]["plans"][0]["steps"]) == 20


def test_an_export_opens_as_the_same_plan_and_can_be_written_again(solve, tmp_path):
    for _ in range(2):
        assert solve(YEAR, "--xlsx", tmp_path / "out.xlsx", "--month", "Mei")[0] == 0
    assert read_files([tmp_path / "out.xlsx"]).book.plans == read_files([YEAR]).book.plans[4:5]


def test_no_output_overwrites_what_it_would_lose(solve, tmp_path):
    memo, year = tmp_path / "memo.xlsx", shutil.copyfile(YEAR, tmp_path / "year.xlsx")
    book = openpyxl.Workbook()
    book.active["A1"] = "keep me"
    book.save(memo)
    before = memo.read_bytes(), year.read_bytes()
    for flags in (["--xlsx", memo], ["--pdf", memo], ["--pdf", year], ["--xlsx", year, "--month", "Mei"]):
        assert solve(year, *flags)[0] == 2
    assert (memo.read_bytes(), year.read_bytes()) == before
    assert solve(year, "--xlsx", tmp_path / "absent" / "out.xlsx")[0] == 2


@pytest.mark.parametrize("flags", [["--min-service", "101"], ["--min-service", "nan"], ["--start", "best"]])
def test_a_bad_flag_is_refused_in_indonesian(solve, capsys, flags):
    with pytest.raises(SystemExit, match="2"):
        solve(TABLES, *flags)
    assert "pemakaian" in capsys.readouterr().err


def test_a_pdf_needs_no_display_and_an_infeasible_plan_gets_none(tmp_path):
    run = salur("solve", TABLES, "--json", "--pdf", tmp_path / "a.pdf")
    assert (run.returncode, run.stderr, bool(json.loads(run.stdout))) == (0, "", True)
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")
    assert salur("solve", TABLES, "--min-service", "96", "--pdf", tmp_path / "b.pdf").returncode == 1
    assert not (tmp_path / "b.pdf").exists()


def test_a_narrow_console_gets_plain_signs():
    run = salur("solve", TABLES, "--steps", PYTHONIOENCODING="ascii")
    assert (run.returncode, "Mabar -> Naga Pita" in run.stdout) == (0, True)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_with_no_display_the_sample_is_printed():
    run = salur("--sample")
    assert (run.returncode, "no display" in run.stdout, "Rp11.967.332.000" in run.stdout) == (0, True, True)


def test_the_window_starts_on_the_sample():
    run = salur("--sample", QT_QPA_PLATFORM="offscreen", SALUR_QUIT_WHEN_READY="1")
    assert run.returncode == 0
    assert not (Path(os.environ["SALUR_HOME"]) / "salur.log").exists()


def test_core_never_imports_qt_or_the_window():
    for path in ROOT.glob("core/**/*.py"):
        assert not re.search(r"^\s*(from|import) (PySide6|gui)\b", path.read_text(encoding="utf-8"), re.M), (
            path
        )


def test_sacks_and_trucks(solve):
    (plan,) = solve(TABLES, "--json", "--lot", "50", "--truck", "7,5")[1]["plans"]
    assert all(shipment["quantity"] % 50 == 0 for shipment in plan["shipments"])
    assert all(0 <= each["trips"] * Decimal("7.5") - each["quantity"] < 7.5 for each in plan["shipments"])
    assert sum(plan["trips"].values()) == sum(shipment["trips"] for shipment in plan["shipments"])


def test_one_month_of_a_year_planned_together(solve):
    flags = OFFICE.parent / "network" / "north-sumatra-year.xlsx", "--json", "--together"
    plans = solve(*flags)[1]["plans"]
    kinds = "transport_cost", "handling_cost", "storage_cost"
    assert sum(plan[kind] for plan in plans for kind in kinds) == 15_534_663_000
    assert solve(*flags, "--month", "Maret")[1]["plans"] == [plans[2]]


def test_a_month_has_every_commodity_unless_one_is_picked(solve, tmp_path):
    plans = (
        make_plan([[1]], [9], [2], name=name, commodity=commodity)
        for name in ("Maret", "April")
        for commodity in ("Beras", "Gula")
    )
    save_book(Book(tuple(plans), carry_over=True), path := tmp_path / "a.xlsx", "id")
    assert [plan["commodity"] for plan in solve(path, "--json", "--month", "apr")[1]["plans"]] == [
        "Beras",
        "Gula",
    ]
    (plan,) = solve(path, "--json", "--month", "April", "--commodity", "gula")[1]["plans"]
    assert (plan["commodity"], plan["unused"]) == ("Gula", {"W1": 14})
    assert solve(path, "--commodity", "Jagung")[0] == 2


def test_on_a_base_a_doubt_is_unconfirmed_and_nothing_stands_in(solve, tmp_path):
    slipped = listed(["Gudang", "Persediaan"], ["Labuhan Delli", *W[1:]], STOCK)
    new = write(tmp_path / "new.xlsx", {"Stok": slipped, "Kebutuhan": demand_list()})
    status, answer, _ = solve(new, "--base", TABLES, "--json", "--fill", tmp_path / "out.xlsx")
    (plan,) = answer["plans"]
    assert (status, plan["total_cost"], len(plan["unconfirmed"])) == (0, 11967332000, 1)
    assert solve(tmp_path / "out.xlsx", "--json")[1]["plans"][0]["unconfirmed"] == plan["unconfirmed"]
    status, _, error = solve(new, "--base", TABLES, "--strict")
    assert (status, "Labuhan Delli" in error) == (2, True)
    assert "--base" in solve(new)[2]
    save_book(read_files([TABLES]).book, base := tmp_path / "base.xlsx", "id")
    assert solve(new, "--base", base, "--xlsx", base)[0] == 2
    status, _, error = solve(write(new, demand_list()), "--base", TABLES)
    assert (status, "Persediaan" in error) == (2, True)


def test_the_map_needs_positions(solve, tmp_path):
    assert solve(TABLES, "--map", tmp_path / "a.png")[0] == 2
    assert salur("solve", ROOT / "resources" / "sample.xlsx", "--map", tmp_path / "a.png").returncode == 0
    assert int.from_bytes((tmp_path / "a.png").read_bytes()[16:20]) >= 1000


def test_a_branchs_routine(solve, shared_cases, tmp_path, monkeypatch):
    monkeypatch.chdir(shared_cases / "routine")
    for case in json.loads(Path("expected.json").read_text(), parse_float=Decimal):
        for arguments in ([*case["solve"], "--fill", tmp_path / "out.xlsx"], [tmp_path / "out.xlsx"]):
            status, answer, _ = solve(*arguments, "--json", "--strict")
            assert (status, [plan["total_cost"] for plan in answer["plans"]]) == (0, case["total_cost"])
        if case["solve"][0] == "march.xlsx":
            total = openpyxl.load_workbook(tmp_path / "out.xlsx", data_only=True)["Alokasi"]["C132"]
            assert total.value == float(case["total_cost"][0])
