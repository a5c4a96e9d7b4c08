from collections.abc import Sequence
from itertools import pairwise

from core.text import Text
from core.workbook.months import Month, month_in


def skipped_months(names: Sequence[str]) -> list[Text]:
    """The months that lie between those named, such as one that could not be opened."""
    skipped = []
    for month, later in pairwise(map(month_in, names)):
        if month is None or later is None:
            continue
        apart = later.number - month.number
        apart = apart + 12 * (later.year - month.year) if month.year and later.year else apart % 12
        for count in range(month.number, month.number + min(apart, 25) - 1):
            missing = Month(count % 12 + 1, month.year and month.year + count // 12)
            skipped.append(Text(missing.name("en"), missing.name("id")))
    return skipped
