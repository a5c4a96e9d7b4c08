import datetime
from dataclasses import replace

import pytest

from core.report import Office, Orientation, Paper, Part, ReportOptions, Signer
from core.settings import Settings


def test_everything_but_the_number_and_date_is_remembered():
    office = Office(
        "Kantor",
        "Jalan 1\nMedan",
        b"\x89PNG\x00",
        "Medan",
        (Signer(title="Staf"), Signer(), Signer("Setuju")),
    )
    options = ReportOptions(
        "id",
        Paper.F4,
        Orientation.LANDSCAPE,
        frozenset({Part.CHARTS}),
        "7/2020",
        datetime.date(2020, 1, 2),
        office,
    )
    options.remember(Settings())
    again = ReportOptions.remembered(Settings(), "en")
    assert again == replace(options, language="en", number="", date=again.date)
    assert again.date != options.date


@pytest.mark.parametrize(
    "stored", [None, 5, [], {"paper": [], "parts": 3, "name": 4, "logo": "é!", "signers": [1, {"name": []}]}]
)
def test_damaged_settings_count_as_none(stored):
    settings = Settings()
    settings.set("report_page", stored)
    settings.set("report_office", stored)
    options = ReportOptions.remembered(settings, "id")
    assert options == ReportOptions(date=options.date)


def test_the_middle_signer_signs_only_when_filled_in():
    assert [signer.salutation for signer in Office().signing("id")] == ["Dibuat oleh,", "Mengetahui,"]
    three = Office(signers=(Signer(), Signer(title="Auditor"), Signer("Approved,")))
    assert [signer.salutation for signer in three.signing("en")] == [
        "Prepared by,",
        "Checked by,",
        "Approved,",
    ]
