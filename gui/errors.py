"""An unexpected error is logged and owned up to, and the window carries on with the plan as it is."""

import contextlib
import logging
import sys
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QWidget

from core import __version__
from core.settings import home
from gui.language import tr
from gui.widgets import tell

_LARGEST_LOG_BYTES = 1_000_000


def log_path() -> Path:
    return home() / "salur.log"


class _Log(logging.Handler):
    """Opens the file for each entry, so that a log that cannot be written is never an error itself."""

    def emit(self, record: logging.LogRecord) -> None:
        path = log_path()
        with contextlib.suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            if path.exists() and path.stat().st_size > _LARGEST_LOG_BYTES:
                path.replace(path.with_suffix(".old.log"))
            with path.open("a", encoding="utf-8", errors="replace") as file:
                print(self.format(record), file=file)


class ErrorCatcher(QObject):
    _caught = Signal(str)

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self._seen: set[str] = set()
        # Queued, since the error may have come in the midst of painting.
        self._caught.connect(self._own_up, Qt.ConnectionType.QueuedConnection)
        handler = _Log()
        handler.setFormatter(logging.Formatter(f"%(asctime)s Salur {__version__} %(message)s"))
        logging.getLogger("salur").handlers = [handler]
        sys.excepthook = self._catch

    def _catch(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        # Once each, or an error in painting would bring up dialogs without end.
        if details not in self._seen:
            self._seen.add(details)
            logging.getLogger("salur").error("Unexpected error\n%s", details)
            self._caught.emit(details)

    def _own_up(self, details: str) -> None:
        message = tr(
            "Something unexpected went wrong. Your plan is still open and can be saved.\n\nThe details are "
            "in {log}",
            "Terjadi kesalahan yang tidak terduga. Rencana Anda masih terbuka dan dapat "
            "disimpan.\n\nRinciannya ada di {log}",
            log=str(log_path()),
        )
        tell(self._window, message, details=details)
