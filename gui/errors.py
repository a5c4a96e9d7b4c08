"""An unexpected error is logged and owned up to, and the window carries on with the plan as it is."""

import sys
import traceback
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QWidget

from gui.language import tr
from gui.log import log, log_path
from gui.widgets import tell


class ErrorCatcher(QObject):
    _caught = Signal(str)

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self._seen: set[str] = set()
        # Queued, since the error may have come in the midst of painting.
        self._caught.connect(self._own_up, Qt.ConnectionType.QueuedConnection)
        sys.excepthook = self._catch

    def _catch(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        # Once each, or an error in painting would bring up dialogs without end.
        if details not in self._seen:
            self._seen.add(details)
            log("Unexpected error", error.with_traceback(trace))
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
