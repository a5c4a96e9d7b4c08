"""Programs that cannot calculate store a zero or an empty text as every formula's result."""

from collections.abc import Sequence

import numpy as np

from core.workbook.grid import Array, Kind, Sheet


def doubt_placeholders(sheets: Sequence[Sheet], *, asks_to_recalculate: bool) -> None:
    """Marks such results as uncalculated, on each sheet where no formula has any other."""
    idle = []
    with_formulas = [sheet for sheet in sheets if sheet.formulas.any()]
    for sheet in with_formulas:
        kinds, values = sheet.kinds[sheet.formulas], sheet.values[sheet.formulas]
        is_text = kinds == Kind.TEXT
        if not values[kinds <= Kind.DATE].any() and _all_say_zero(sheet, values[is_text]):
            idle.append((sheet, kinds, bool(is_text.any())))
    for sheet, kinds, has_zero_as_text in idle:
        # No spreadsheet program stores a calculated zero as text, so that needs no other sign.
        if asks_to_recalculate or has_zero_as_text:
            trusted = [Kind.ERROR] if len(idle) == len(with_formulas) else [Kind.ERROR, Kind.BLANK]
            sheet.kinds[sheet.formulas] = np.where(np.isin(kinds, trusted), kinds, Kind.UNCALCULATED)


def _all_say_zero(sheet: Sheet, texts: Array) -> bool:
    return all(sheet.texts[int(number)] in ("0", "0.0") for number in np.unique(texts))
