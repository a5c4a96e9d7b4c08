import sys

import pytest

from tools.machine import debian, environment
from tools.machine.commands import Failure, output_of
from tools.machine.project import ROOT, cached, requirements
from tools.windows.installer import FILE_LIST, write_file_list
from tools.windows.python import windows_pins


def test_every_requirement_is_pinned():
    assert [pin for pin in requirements("dev", "freeze") if "==" not in pin.partition(";")[0]] == []


def test_the_installer_gets_one_numpy_the_one_that_runs_under_wine():
    assert [pin for pin in windows_pins() if pin.startswith("numpy")] == ["numpy==2.0.2"]


def test_a_renamed_debian_package_counts_as_installed_and_a_removed_one_does_not():
    listing = (
        "installed libegl1, \n"
        "installed libglib2.0-0t64, libglib2.0-0 (= 2.84.4-3), other\n"
        "config-files libxcb-cursor0, \n"
    )
    assert debian.installed_names(listing) == {"libegl1", "libglib2.0-0t64", "libglib2.0-0", "other"}


def test_a_failed_step_shows_what_it_printed():
    with pytest.raises(Failure, match=r"(?s)no such wheel.*Exit code 1"):
        output_of(sys.executable, "-c", "raise SystemExit('no such ' + 'wheel')")


def test_the_cache_is_outside_the_checkout_and_follows_its_ingredients(tmp_path, monkeypatch):
    monkeypatch.setenv("SALUR_BUILD_CACHE", str(tmp_path))
    assert cached("python", "a==1") == cached("python", "a==1") != cached("python", "a==2")
    assert not cached("python").is_relative_to(ROOT)


def test_pip_runs_again_only_after_a_failure_or_a_changed_pin(tmp_path, monkeypatch):
    pins, installed, online = ["a==1"], [], False

    def pip(*command):
        if not online:
            raise Failure("no network")
        installed.append(command[-1])

    monkeypatch.setattr(environment, "create", lambda folder: folder / "python")
    monkeypatch.setattr(environment, "requirements", lambda: pins)
    monkeypatch.setattr(environment, "run", pip)
    with pytest.raises(Failure):
        environment.prepare(tmp_path)
    online = True
    environment.prepare(tmp_path)
    environment.prepare(tmp_path)
    pins = ["a==2"]
    environment.prepare(tmp_path)
    assert installed == ["a==1", "a==2"]


def test_the_uninstall_list_names_a_folder_after_its_files(tmp_path):
    for name in ("Salur.exe", "lib/é.dll", "lib/deep/a.dll", "lib.txt"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    write_file_list(tmp_path)
    write_file_list(tmp_path)
    listed = (tmp_path / FILE_LIST).read_text("utf-16-le").splitlines()
    assert sorted(listed) == ["Salur.exe", "lib", "lib.txt", r"lib\deep", r"lib\deep\a.dll", r"lib\é.dll"]
    assert listed.index(r"lib\deep\a.dll") < listed.index(r"lib\deep") < listed.index("lib")
    assert listed.index(r"lib\é.dll") < listed.index("lib")
