"""A small Debian in a folder, where Wine 10 is at hand and packages can be tried without touching the host.

Every mount and process belongs to a namespace that ends with the command, so none can be left behind.
"""

import os
import platform
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from tools.machine import debian
from tools.machine.commands import Failure, announce, as_root, output_of, run
from tools.machine.project import ROOT, cached

RELEASE = "trixie"
CHECKOUT = Path("/salur")
WORK = Path("/work")
DESKTOP_PACKAGES = (
    "fonts-dejavu-core", "imagemagick", "openbox", "poppler-utils", "python3", "xdotool", "xvfb",
)  # fmt: skip


class Sandbox:
    """Commands inside see the checkout, read-only, at CHECKOUT, and their working folder at WORK."""

    def __init__(self, root: Path) -> None:
        self._root = root

    @classmethod
    def holding(cls, name: str, *packages: str) -> "Sandbox":
        """A sandbox that is kept in the cache."""
        root = cached(name, RELEASE, packages)
        debian.install("bubblewrap")
        if not root.exists():
            with cls.fresh(name) as sandbox:
                sandbox.install(*packages)
                sandbox._root.rename(root)
        return cls(root)

    @classmethod
    @contextmanager
    def fresh(cls, name: str) -> Iterator["Sandbox"]:
        """A bare Debian that is thrown away afterwards."""
        base = _base()
        root = cached(f"{name}-unfinished")
        _remove(root)
        try:
            run(*as_root("cp", "--archive", "--reflink=auto", base, root))
            yield cls(root)
        finally:
            _remove(root)

    def install(self, *packages: str | Path, work: Path | None = None) -> None:
        announce(f"Installing in the sandbox: {' '.join(map(str, packages))}")
        online = [*self._bubblewrap(work), "--cap-add", "ALL"]
        for settings in ("/etc/resolv.conf", "/etc/hosts"):
            online += ["--ro-bind-try", settings, settings]
        for proxy in {"http_proxy", "https_proxy", "no_proxy"} & set(os.environ):
            online += ["--setenv", proxy, os.environ[proxy]]
        for action in (["update"], ["install", *packages], ["clean"]):
            output_of(*as_root(*online, *debian.APT_GET, *action))

    def run(
        self, *command: str | Path, work: Path, reading: Mapping[str, Path] | None = None, minutes: int = 30
    ) -> None:
        """Runs a command with no network. `reading` adds read-only folders, by their names under /mnt."""
        offline = [*self._bubblewrap(work), "--unshare-net", "--tmpfs", "/mnt"]
        for name, folder in (reading or {}).items():
            offline += ["--ro-bind", folder, f"/mnt/{name}"]
        try:
            run(*as_root(*offline, "timeout", "--verbose", f"{minutes}m", *command))
        except Failure:
            raise Failure(f"Failed in the sandbox: {' '.join(map(str, command))}") from None
        finally:
            run(*as_root("chown", "--recursive", "--no-dereference", f"--reference={work}", work))

    def _bubblewrap(self, work: Path | None) -> list[str | Path]:
        working: list[str | Path] = ["--bind", work, WORK] if work else []
        return [
            "bwrap", "--bind", self._root, "/", "--dev", "/dev", "--proc", "/proc",
            "--perms", "1777", "--tmpfs", "/tmp", "--tmpfs", "/run",
            "--ro-bind", ROOT, CHECKOUT, *working, "--chdir", CHECKOUT,
            "--unshare-pid", "--unshare-ipc", "--die-with-parent", "--clearenv",
            "--setenv", "PATH", "/usr/sbin:/usr/bin", "--setenv", "HOME", "/tmp",
            "--setenv", "LANG", "C.UTF-8", "--setenv", "PYTHONUNBUFFERED", "1",
        ]  # fmt: skip


def _base() -> Path:
    if not debian.is_debian() or platform.machine() != "x86_64":
        raise Failure("This step needs Debian or Ubuntu on an x86-64 processor.")
    debian.install("bubblewrap", "debootstrap", "debian-archive-keyring")
    root = cached("debian", RELEASE)
    if not root.exists():
        announce(f"Fetching a minimal Debian {RELEASE}")
        unfinished = cached("debian-unfinished")
        _remove(unfinished)
        mirror = debian.mirror()
        # debootstrap mounts /proc in its target; a namespace keeps that from outliving it.
        command = ("unshare", "--mount", "debootstrap", "--variant=minbase", RELEASE, unfinished)
        output_of(*as_root(*command, *([mirror] if mirror else [])))
        unfinished.rename(root)
    return root


def _remove(root: Path) -> None:
    run(*as_root("rm", "--recursive", "--force", "--one-file-system", root))
