"""The typeface that ships with Salur, so that windows and pages look the same on every PC.

Salur Sans is Inter with digits of equal width as its default. Asking Inter for them as an OpenType
feature would align the columns too, but the numbers in a PDF could then not be searched or copied.
"""

from PySide6.QtGui import QFontDatabase, QGuiApplication

from resources import resource

FAMILY = "Salur Sans"
_FILES = ("SalurSans-Regular.otf", "SalurSans-Bold.otf")


def load_fonts() -> str:
    """Registers the typeface with the running application, once, and returns the family to ask for."""
    if not QFontDatabase.hasFamily(FAMILY):
        for name in _FILES:
            # From memory, because not every font engine opens a path with accents in it.
            QFontDatabase.addApplicationFontFromData(resource(f"fonts/{name}").read_bytes())
    return FAMILY if QFontDatabase.hasFamily(FAMILY) else QGuiApplication.font().family()
