"""The window on the settings and the recovery copy that release 1 left."""

import shutil
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest

from core.workbook import read_files
from tests.test_release_1 import HOME, SAVED

PLAN = Path("D:/Rencana/Rencana 2025.xlsx")


@pytest.fixture
def upgraded(salur_home, request):
    shutil.copytree(HOME, salur_home, dirs_exist_ok=True)
    return request.getfixturevalue("planner")


def test_the_recent_files_are_listed(upgraded):
    assert upgraded.window.files.recent == [PLAN]


def test_a_recovery_copy_opens_whole(upgraded):
    upgraded.will_answer("Restore")
    assert upgraded.window.recovery.offer()
    upgraded.settle()
    year = read_files([SAVED / "year-with-carry-over.xlsx"]).book
    january, february, march = year.plans[:3]
    february = replace(february, tariffs=february.tariffs.changed({(0, 0): Decimal(123)}))
    document = upgraded.document
    assert document.book == replace(year, plans=(january, february, march)) and document.modified
    assert (document.origin.path, document.origin.can_overwrite) == (PLAN, True)
