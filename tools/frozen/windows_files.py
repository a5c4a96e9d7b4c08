"""What Windows asks of a program's files: version information, and every DLL that they import."""

from collections.abc import Iterable
from pathlib import PureWindowsPath

from core import __version__
from tools.machine.commands import Failure

# Present on every 64-bit Windows 10 from 1809 on.
_PART_OF_WINDOWS = {
    "advapi32", "authz", "bcrypt", "bcryptprimitives", "comdlg32", "d3d9", "d3d11", "d3d12", "dwmapi",
    "dwrite", "dxgi", "gdi32", "imm32", "iphlpapi", "kernel32", "mpr", "netapi32", "ntdll", "ole32",
    "oleaut32", "rpcrt4", "setupapi", "shell32", "shlwapi", "uiautomationcore", "user32", "userenv",
    "uxtheme", "version", "winmm", "winspool", "ws2_32", "wtsapi32",
}  # fmt: skip


def version_information(name: str, description: str) -> object:
    from PyInstaller.utils.win32 import versioninfo as info

    major, minor, patch = __version__.split(".")
    number = (int(major), int(minor), int(patch), 0)
    fields = {
        "CompanyName": "Salur",
        "FileDescription": description,
        "FileVersion": __version__,
        "InternalName": name,
        "OriginalFilename": f"{name}.exe",
        "ProductName": "Salur",
        "ProductVersion": __version__,
    }
    indonesian, unicode = 0x0421, 1200
    strings = [info.StringStruct(*field) for field in fields.items()]
    return info.VSVersionInfo(
        ffi=info.FixedFileInfo(filevers=number, prodvers=number),
        kids=[
            info.StringFileInfo([info.StringTable(f"{indonesian:04X}{unicode:04X}", strings)]),
            info.VarFileInfo([info.VarStruct("Translation", [indonesian, unicode])]),
        ],
    )


def check_nothing_is_missing(binaries: list[tuple[str, str, str]]) -> None:
    """Wine has stand-ins for DLLs that an office PC lacks, such as msvcp140, so no trial would notice."""
    from PyInstaller.depend.bindepend import get_imports

    imported = {name for _, source, _ in binaries for name, _ in get_imports(source)}
    if missing := missing_libraries(imported, (destination for destination, _, _ in binaries)):
        raise Failure(f"Needed by the program, but neither shipped nor part of Windows: {', '.join(missing)}")


def missing_libraries(imported: Iterable[str], shipped: Iterable[str]) -> list[str]:
    present = _PART_OF_WINDOWS | {PureWindowsPath(file).stem.lower() for file in shipped}
    needed = {PureWindowsPath(name).stem.lower() for name in imported}
    return sorted(name for name in needed - present if not name.startswith("api-ms-win-"))
