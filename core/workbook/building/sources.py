"""Where a plan's figures stand in the file, so that an answer or an edit can be written back."""

from collections.abc import Callable

from core.exact import ONE, quotient
from core.workbook.building.measures import Measures
from core.workbook.layouts.parts import Part
from core.workbook.layouts.patchwork import is_computed
from core.workbook.layouts.vocabulary import Role
from core.workbook.reading import Figure, Located
from core.workbook.remarks import Place

FIGURES: dict[Role | None, Figure] = {
    Role.COST: Figure.TARIFF,
    Role.SHIPMENT: Figure.ALLOCATION,
    **{Role[figure.name]: figure for figure in Figure if figure.name in Role.__members__},
}
_FACTOR_PLACES = 15


def located(part: Part, entry_at: Callable[..., int], measures: Measures) -> Located:
    """`entry_at` gives -1 where the figure has no cell."""
    cells, conversion = part.cells, measures.conversion(part)

    def place(*at: object) -> Place | None:
        return cells.place(entry) if (entry := entry_at(*at)) >= 0 else None

    is_mixed = len({mass or conversion.stated for mass in conversion.by_row}) > 1
    return Located(place, quotient(ONE, conversion.factor(), _FACTOR_PLACES), is_computed(cells) or is_mixed)
