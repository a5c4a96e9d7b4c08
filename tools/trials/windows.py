"""The life of the Windows installer in a fresh Wine, with no network. Runs inside the sandbox."""

import json
import os
import re
import shutil
import struct
import time
import zlib
from functools import partial
from pathlib import Path

from core import __version__
from tools.machine import desktop
from tools.machine.commands import announce, output_of
from tools.machine.sandbox import CHECKOUT, WORK
from tools.trials import dialogs, flags, main_job
from tools.trials.main_job import check
from tools.windows import installer, release_1, wine

SETUP = WORK / installer.INSTALLER.name
OLD_SETUP = Path("/mnt/release-1") / release_1.INSTALLER_NAME
CASES = CHECKOUT / "tests" / "cases"
OLD_HOME = CASES / "release-1-home"
PICTURES = WORK / "pictures"
SCREENSHOTS = WORK / "screenshots"

USER = wine.PREFIX / "drive_c" / "users" / "root"
INSTALLED = USER / "AppData" / "Local" / "Programs" / "Salur"
SETTINGS = USER / "AppData" / "Roaming" / "Salur"
SHORTCUTS = (
    USER / "Desktop" / "Salur.lnk",
    USER / "AppData" / "Roaming" / "Microsoft" / "Windows" / "Start Menu" / "Programs" / "Salur.lnk",
)
CLASSES = r"HKCU\Software\Classes"
UNINSTALL_KEY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\Salur"
WINDOWED, CONSOLE = 2, 3
EXIT_WINDOWS_TOO_OLD, EXIT_SALUR_IS_RUNNING = 3, 4


def main() -> None:
    os.chdir(Path.home())  # away from the checkout, so that nothing can be found there by luck
    wine.start()
    workbook = main_job.published_workbook(USER / "Documents")
    pretend_excel_is_installed()
    associations = registry(CLASSES)

    try_windows_too_old()
    try_first_installation()
    main_job.check_resources(INSTALLED / "_internal")
    main_job.check_command_line(salur, workbook, INSTALLED / "_internal")
    flags.check_flags(salur, workbook, INSTALLED / "_internal")
    try_clearing_after_a_killed_save(workbook)
    shutil.copytree(workbook.parent, WORK / "exports")  # for a person to look at
    try_installing_over_a_running_copy(workbook)
    try_uninstalling(workbook)
    check(registry(CLASSES) == associations, "file associations are as they were before Salur")
    if OLD_SETUP.exists():
        try_upgrading()
    else:
        announce("NOT TRIED: upgrading, because this checkout's git history does not hold release 1")


def salur(*arguments: str | Path) -> str:
    return wine.run(INSTALLED / "salur-cli.exe", *arguments)


def registry(key: str) -> str:
    return wine.Program("reg", "query", key, "/s").wait().output


def files_in(folder: Path) -> dict[str, bytes]:
    return {str(file.relative_to(folder)): file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def names_in(folder: Path) -> set[str]:
    return {str(path.relative_to(folder)) for path in folder.rglob("*")}


def subsystem(program: Path) -> int:
    image = program.read_bytes()
    (header,) = struct.unpack_from("<I", image, 0x3C)
    return int(struct.unpack_from("<H", image, header + 0x5C)[0])


def pretend_excel_is_installed() -> None:
    wine.run("reg", "add", rf"{CLASSES}\.xlsx", "/ve", "/d", "Excel.Sheet.12", "/f")
    wine.run("reg", "add", rf"{CLASSES}\.xlsx\OpenWithProgids", "/v", "Excel.Sheet.12", "/f")
    wine.run("reg", "add", rf"{CLASSES}\SystemFileAssociations\.xlsx\shell\print", "/ve", "/d", "Print", "/f")


def try_windows_too_old() -> None:
    announce("Windows 7")
    wine.pretend_to_be("win7")
    setup = wine.Program(SETUP)
    dialogs.press(dialogs.saying("Salur memerlukan Windows 10", "too-old"), dialogs.OK)
    codes = [setup.wait().code, wine.Program(SETUP, "/S").wait().code]
    check(codes == [EXIT_WINDOWS_TOO_OLD] * 2 and not INSTALLED.exists(), "nothing is installed", codes)
    wine.pretend_to_be("win10")


def try_first_installation() -> None:
    announce("A silent installation")
    wine.run(SETUP, "/S")
    check(all(shortcut.exists() for shortcut in SHORTCUTS), "the desktop and the Start menu have shortcuts")
    check(__version__ in registry(UNINSTALL_KEY), "Windows lists it among this user's programs")
    check(subsystem(INSTALLED / "Salur.exe") == WINDOWED, "Salur.exe opens no console")
    check(subsystem(INSTALLED / "salur-cli.exe") == CONSOLE, "salur-cli.exe is a console program")
    for program in (SETUP, INSTALLED / "Salur.exe", INSTALLED / "salur-cli.exe", INSTALLED / "uninstall.exe"):
        image = program.read_bytes()
        check(b'level="asInvoker"' in image, f"{program.name} asks for no elevation")
        branding = ((PICTURES / "salur-48.png").read_bytes(), __version__.encode("utf-16-le"))
        check(all(part in image for part in branding), f"{program.name} has our icon and version")

    extension = registry(rf"{CLASSES}\.xlsx")
    owner = wine.run("reg", "query", rf"{CLASSES}\.xlsx", "/ve")
    check(
        "Salur.Workbook" in extension and "Excel" in owner, ".xlsx is offered, but stays Excel's", extension
    )
    menu = registry(rf"{CLASSES}\SystemFileAssociations\.xlsx\shell\Salur")
    command = f'"{wine.windows_path(INSTALLED / "Salur.exe")}" "%1"'
    check("Buka dengan Salur" in menu and command in menu, "the right-click menu has Buka dengan Salur", menu)


def try_clearing_after_a_killed_save(workbook: Path) -> None:
    """Windows has its own way to tell whether the process that left a file is still running."""
    machine = zlib.crc32(wine.run("cmd", "/c", "echo", "%COMPUTERNAME%").strip().encode())
    (running, *_) = re.findall(r"services\.exe\s+(\d+)", wine.run("tasklist"))
    left = [
        workbook.with_name(f"~salur-0123abcd-{machine:08x}-{each}.xlsx") for each in (running, 999_999_996)
    ]
    for file in left:
        file.touch()
    salur("solve", workbook, "--xlsx", workbook.with_name("lagi.xlsx"))
    check([file.exists() for file in left] == [True, False], "a save clears only what an ended process left")
    left[0].unlink()


def try_installing_over_a_running_copy(workbook: Path) -> None:
    announce("The window, by way of Open with; then the installer while it is open")
    running = open_with_salur(workbook)
    window = main_job.check_window(workbook, SCREENSHOTS / "window.png")

    before = files_in(INSTALLED)
    code = wine.Program(SETUP, "/S").wait().code
    check(
        code == EXIT_SALUR_IS_RUNNING and files_in(INSTALLED) == before,
        "/S refuses and changes nothing",
        code,
    )

    setup = wine.Program(SETUP)
    dialogs.choose_language(dialogs.saying("Bahasa Indonesia", "language"), "Bahasa Indonesia")
    dialogs.press(dialogs.saying("Klik Pasang", "welcome-id"), dialogs.OK)
    prompt = dialogs.saying("Salur masih terbuka", "still-open-id")
    desktop.close(window)
    check(running.wait().code == 0, "the window closes cleanly")
    dialogs.press(prompt, dialogs.RETRY)
    finish_and_open("Salur siap dipakai", "finish-id")
    check(setup.wait().code == 0 and files_in(INSTALLED) == before, "Retry completes the installation")


def open_with_salur(workbook: Path) -> wine.Program:
    """Runs the registered command as Explorer would. Wine's own shell overlooks a user's associations."""
    command = re.findall(r'"(.*?)"', registry(rf"{CLASSES}\Salur.Workbook\shell\open\command"))
    return wine.Program(*(workbook if word == "%1" else word for word in command))


def finish_and_open(words: str, screenshot: str) -> None:
    dialogs.press(dialogs.saying(words, screenshot), dialogs.OK)
    desktop.wait_for("the wizard to close", lambda: not dialogs.any_saying(words))
    close_empty_window("the last page opens Salur")


def close_empty_window(claim: str) -> None:
    def look() -> str | None:
        windows = desktop.windows()
        return next((windows[title] for title in windows if title.split(" - ")[-1] == "Salur"), None)

    window = desktop.wait_for(claim, look)
    desktop.wait_for("it to be painted", lambda: desktop.screenshot(SCREENSHOTS / "start.png", window) > 50)
    desktop.close(window)
    desktop.wait_for("Salur to end", lambda: "Salur.exe" not in wine.run("tasklist"))
    print(f"ok  {claim}", flush=True)


def try_uninstalling(workbook: Path) -> None:
    announce("Uninstalling, with a plan saved among the program's files")
    shutil.copy(workbook, INSTALLED / "Contoh - Samples" / "rencana saya.xlsx")
    settings, documents = files_in(SETTINGS), files_in(workbook.parent)
    check(settings, r"Salur keeps its settings in %APPDATA%\Salur")
    logged = [text.decode() for text in settings.values() if b"Traceback" in text]
    check(not logged, "it logged no error", logged)

    wine.Program(INSTALLED / "uninstall.exe")
    dialogs.press(dialogs.saying("Klik Hapus", "uninstall-id"), dialogs.OK)
    dialogs.press(dialogs.saying("Salur sudah dihapus", "uninstalled-id"), dialogs.OK)
    left = names_in(INSTALLED)
    check(left == {"Contoh - Samples", "Contoh - Samples/rencana saya.xlsx"}, "only that plan is left", left)
    check(
        (files_in(SETTINGS), files_in(workbook.parent)) == (settings, documents),
        "plans and settings are kept",
    )
    check(not any(shortcut.exists() for shortcut in SHORTCUTS), "the shortcuts are gone")
    check("Salur" not in registry(UNINSTALL_KEY), "Windows no longer lists it")


def try_upgrading() -> None:
    announce("Upgrading release 1 in a folder of the user's choice, in English")
    folder = USER / "Aplikasi kantor é" / "Salur"
    command = partial(wine.run, folder / "salur-cli.exe")
    # NSIS wants /D= unquoted even with spaces in it, which is what separate arguments amount to.
    wine.run(OLD_SETUP, "/S", "/LANG=en", *f"/D={wine.windows_path(folder)}".split())
    check(release_1.VERSION in command("--version"), "release 1 is installed there")
    check("Open with Salur" in registry(rf"{CLASSES}\SystemFileAssociations"), "/LANG=en is heeded")
    (folder / "catatan.txt").write_text("the user's own")
    add_a_retired_file(folder)
    shutil.rmtree(SETTINGS)
    shutil.copytree(OLD_HOME, SETTINGS, ignore=shutil.ignore_patterns("files", "recovery"))
    plan = folder / "rencana lama.xlsx"
    before = shipments(command("solve", CASES / "release-1" / "every-rule.xlsx", "--json", "--xlsx", plan))
    settings = files_in(SETTINGS)

    wine.run(SETUP, "/S")
    check(files_in(SETTINGS) == settings, "the installer leaves release 1's settings as they are")
    check(__version__ in registry(UNINSTALL_KEY) and __version__ in command("--version"), "it is replaced")
    listed = (folder / installer.FILE_LIST).read_text("utf-16-le").replace("\\", "/").splitlines()
    others = names_in(folder) - {*listed, installer.FILE_LIST, "uninstall.exe"}
    check(others == {"catatan.txt", plan.name}, "no stale file is left, and the user's own are", others)
    try_what_release_1_left(command, plan, before)

    setup = wine.Program(SETUP)
    dialogs.choose_language(dialogs.saying("Choose a language"), "English")
    dialogs.press(dialogs.saying("Click Install", "welcome-en"), dialogs.OK)
    finish_and_open("Salur is ready", "finish-en")
    check(setup.wait().code == 0, "the wizard installs in English")
    try_recovering()

    for own in ("catatan.txt", plan.name):
        (folder / own).unlink()
    wine.run(folder / "uninstall.exe", "/S")
    desktop.wait_for("the uninstaller to finish", lambda: "Salur" not in registry(UNINSTALL_KEY))
    check(not folder.exists(), "a silent uninstall leaves nothing", names_in(folder))


def add_a_retired_file(folder: Path) -> None:
    """So that there is surely a file that the older version has and today's has not."""
    (folder / "_internal" / "retired").mkdir()
    (folder / "_internal" / "retired" / "library.dll").touch()
    listed = folder / installer.FILE_LIST
    added = "_internal\\retired\\library.dll\r\n_internal\\retired\r\n"
    listed.write_bytes(added.encode("utf-16-le") + listed.read_bytes())


def shipments(answer: str) -> list[tuple[object, ...]]:
    (plan,) = json.loads(answer)["plans"]
    return [tuple(each[key] for key in ("from", "to", "quantity", "cost")) for each in plan["shipments"]]


def try_what_release_1_left(command: main_job.Salur, plan: Path, before: object) -> None:
    report = USER / "Documents" / "laporan lama.pdf"
    after = shipments(command("solve", plan, "--json", "--pdf", report))
    check(after == before, "a plan that release 1 saved keeps its very shipments", after)
    printed = output_of("pdftotext", report, "-")
    check("kantor wilayah contoh" in printed.lower(), "the report has the letterhead that was set", printed)
    # Without the remembered name pairs, a question would come up in place of the plan.
    paired = OLD_HOME / "files" / "name-pairs-and-units.xlsx"
    running = wine.Program(plan.with_name("Salur.exe"), paired)
    desktop.close(main_job.check_window(paired, SCREENSHOTS / "remembered.png"))
    check(running.wait().code == 0, "a remembered import still applies")


def try_recovering() -> None:
    shutil.copytree(OLD_HOME / "recovery", SETTINGS / "recovery", dirs_exist_ok=True)
    wine.Program("start", SHORTCUTS[0])

    def restored() -> str | None:
        """The offer's default button is Restore."""
        output_of("xdotool", "key", "Return")
        time.sleep(3)
        return next((window for title, window in desktop.windows().items() if "Rencana 2025" in title), None)

    desktop.wait_for("Salur to offer the copy", lambda: "Salur" in desktop.windows())
    desktop.screenshot(SCREENSHOTS / "recovered.png", desktop.wait_for("the recovered plan", restored))
    print("ok  the desktop shortcut opens Salur, which restores release 1's recovery copy", flush=True)
    wine.run("taskkill", "/f", "/im", "Salur.exe")
    desktop.wait_for("Salur to end", lambda: "Salur.exe" not in wine.run("tasklist"))


if __name__ == "__main__":
    with desktop.pictured_on_failure(SCREENSHOTS / "failure.png"):
        main()
