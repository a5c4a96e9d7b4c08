"""Words that follow a plan's aim and units. Light enough for the window to import as it starts."""

from core.plan import Plan
from core.text import Text
from core.units import Mass

NO_FIGURES = Text("There is no stock or demand yet.", "Belum ada persediaan maupun permintaan.")


def with_unit(heading: Text, unit: str) -> Text:
    return Text("{heading} ({unit})", "{heading} ({unit})", heading=heading, unit=unit) if unit else heading


def total_label(plan: Plan) -> Text:
    return Text("Total profit", "Total keuntungan") if plan.maximize else Text("Total cost", "Total biaya")


def shipped_label(plan: Plan) -> Text:
    """A transit place can meet its own demand from stock, and then nothing is sent."""
    return Text("Demand met", "Permintaan terpenuhi") if plan.transit else Text("Delivered", "Terkirim")


def cost_word(plan: Plan) -> Text:
    return Text("Profit", "Keuntungan") if plan.maximize else Text("Cost", "Biaya")


def lots_word(plan: Plan) -> Text:
    return Text("Packs", "Kemasan") if plan.units.amount is Mass.LITRE else Text("Sacks", "Karung")


def step_word(plan: Plan) -> Text:
    """As in "one more tonne"."""
    if plan.lot is None:
        return plan.units.one
    return Text("pack", "kemasan") if plan.units.amount is Mass.LITRE else Text("sack", "karung")
