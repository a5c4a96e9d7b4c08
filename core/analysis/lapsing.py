"""Stock that separate months let lapse, while a later month goes short."""

from collections.abc import Sequence

from core.solution import Solution
from core.solver.conflict.stranded import without_tariffs
from core.text import Text


def lapsing_sentence(year: Sequence[Solution]) -> Text | None:
    """Of one commodity's separate months. It names the first shortage that an earlier month could bear on."""
    leaving, has_stores = None, False
    for month in year:
        if (leaving or has_stores) and _goes_short(month):
            if leaving is None:
                return Text(
                    "Each month is planned alone, although there is storage or transit, and {later} goes "
                    "short.",
                    "Tiap bulan dihitung sendiri-sendiri meskipun ada penyimpanan atau transit, dan {later} "
                    "kekurangan.",
                    later=month.plan.name,
                )
            return Text(
                "{later} goes short, while the {amount} left in {earlier} is not carried over: each month is "
                "planned alone.",
                "{later} kekurangan, padahal sisa stok {earlier} sebanyak {amount} tidak dibawa: tiap bulan "
                "dihitung sendiri-sendiri.",
                later=month.plan.name,
                earlier=leaving.plan.name,
                amount=leaving.plan.units.quantity(leaving.total_unused),
            )
        leaving = month if _leaves_much(month) else leaving
        has_stores |= any(
            w.transit or w.storage_cost or w.storage_limit is not None for w in month.plan.warehouses
        )
    return None


def _leaves_much(month: Solution) -> bool:
    """A small remainder is usually counted in the next month's stock already."""
    return month.total_cost is not None and month.total_unused * 10 > month.plan.total_stock


def _goes_short(month: Solution) -> bool:
    """No stock would help a destination that has no tariff."""
    if month.total_cost is None:
        return month.plan.total_demand > month.plan.total_stock
    return sum(map(bool, month.unmet)) > len(without_tariffs(month).columns)
