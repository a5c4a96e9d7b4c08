"""Where places are: the coastline, the gazetteer, what a map shows, and tariffs against distance."""

from core.text import Text


class NoMap(Exception):
    """There is nothing to draw. `reason` is fit to show to the user."""

    def __init__(self, reason: Text) -> None:
        super().__init__(reason.say("en"))
        self.reason = reason
