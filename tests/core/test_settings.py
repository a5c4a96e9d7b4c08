import json

from core.settings import Settings


def test_version_1_settings_open_and_unknown_keys_are_kept(salur_home):
    path = salur_home / "settings.json"
    path.write_text('{"format": 1, "language": "en", "recent": ["a.xlsx"], "later": 5}')
    first, second = Settings(), Settings()
    assert (first.language, first.get("recent", [])) == ("en", ["a.xlsx"])
    first.set("theme", "dark")
    second.set("language", "id")
    assert json.loads(path.read_text()) == {
        "format": 1,
        "language": "id",
        "recent": ["a.xlsx"],
        "later": 5,
        "theme": "dark",
    }


def test_damaged_settings_fall_back_to_the_defaults(salur_home):
    for content in ("{broken", "[1]", '{"language": 3, "recent": "x"}'):
        (salur_home / "settings.json").write_text(content)
        assert (Settings().language, Settings().get("recent", [])) == ("id", [])
