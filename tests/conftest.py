import os
from pathlib import Path

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


@pytest.fixture(autouse=True)
def salur_home(tmp_path_factory, monkeypatch):
    """Keeps settings, recovery copies and logs out of the real user's folders."""
    home = tmp_path_factory.mktemp("salur-home")
    monkeypatch.setenv("SALUR_HOME", str(home))
    return home


@pytest.fixture
def shared_cases():
    """Other people's workbooks, which are kept beside the checkout and never in it."""
    folder = Path(__file__).parents[2] / "shared" / "cases"
    if not folder.is_dir():
        pytest.skip("../shared is absent")
    return folder
