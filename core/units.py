"""The units of a plan's amounts and tariffs, and the one rule by which a person is shown its figures.

Rupiah are whole and other money has two decimals. A quantity or a tariff has its own decimals and is never
padded with zeros, so it is no finer than the plan was typed in or a rule requires.
"""

from collections.abc import Sequence
from decimal import Decimal
from enum import StrEnum

from core.exact import ONE, PLACES, ZERO, places_of, quotient, rounded, total
from core.frozen import frozen
from core.text import Text, common_places, join, rounded_to_add_up

_RUPIAH = {"rp", "rp.", "idr", "rupiah"}
_FEWEST_DIGITS = 6


def is_rupiah(currency: str) -> bool:
    return currency.casefold() in _RUPIAH


class Mass(StrEnum):
    TON = "ton"
    KUINTAL = "kuintal"
    KG = "kg"
    LITRE = "liter"
    """Priced as a kilogram where the tariffs are by weight, and never added to a weight."""

    @property
    def symbol(self) -> str:
        return {Mass.TON: "t", Mass.KUINTAL: "kuintal", Mass.KG: "kg", Mass.LITRE: "L"}[self]

    def counted_in(self, other: "Mass") -> Decimal:
        """How many of the other unit make one of this."""
        kilograms = {Mass.TON: Decimal(1000), Mass.KUINTAL: Decimal(100), Mass.KG: ONE, Mass.LITRE: ONE}
        return quotient(kilograms[self], kilograms[other])


@frozen
class Units:
    """None and an empty currency mean "not stated"."""

    amount: Mass | None = None
    tariff_per: Mass | None = None
    currency: str = ""

    @property
    def factor(self) -> Decimal:
        """Cost is amount times tariff times this."""
        return self.amount.counted_in(self.tariff_per) if self.amount and self.tariff_per else ONE

    @property
    def amount_label(self) -> str:
        """Such as "t"; empty when nothing is stated."""
        return self.amount.symbol if self.amount else ""

    @property
    def tariff_label(self) -> str:
        """Such as "Rp/kg"; empty when nothing is stated."""
        return f"{self.currency}/{self.tariff_per}" if self.tariff_per else self.currency

    @property
    def one(self) -> Text:
        """The name of one unit of amount, as in "cost per tonne"."""
        if self.amount is Mass.TON:
            return Text("tonne", "ton")
        if self.amount is Mass.LITRE:
            return Text("litre", "liter")
        return Text.of(str(self.amount or "unit"))

    def quantity(self, value: Decimal, *, signed: bool = False) -> Text:
        number = Text.number(value, signed=signed)
        return join([number, self.amount.symbol]) if self.amount else number

    def money_places(self, values: Sequence[Decimal]) -> int:
        """The decimals with which these sums are shown, alone or as one column."""
        if self.currency:
            return 0 if is_rupiah(self.currency) else 2
        # With no currency they may be hours or millions, and small ones need their decimals.
        largest = max(map(Decimal.copy_abs, values), default=ZERO)
        needed = common_places(values)
        return min(needed, PLACES, max(2, _FEWEST_DIGITS - 1 - largest.adjusted()))

    def money_figure(self, value: Decimal, places: int | None = None, *, signed: bool = False) -> Text:
        """Without the currency. A sum that would read as nothing keeps its decimals."""
        if places is None:
            places = self.money_places([value])
            places = places if rounded(value, places) or not value else places_of(value)
        return Text.number(value, places, signed=signed)

    def money(self, value: Decimal, places: int | None = None, *, signed: bool = False) -> Text:
        """By the rule, unless it must have the `places` of a column."""
        shown = value if places is None else rounded(value, places)
        sign = "-" if shown < 0 else "+" if signed and shown else ""
        return join([sign, self.currency, self.money_figure(shown.copy_abs(), places)], "")

    def exact_money(self, value: Decimal, *, signed: bool = False) -> Text:
        """For a tooltip, or a calculation that is written out."""
        places = places_of(value)
        return self.money(value, 2 if places == 1 and self.currency else places, signed=signed)

    def money_column(self, values: Sequence[Decimal]) -> tuple[list[Decimal], int]:
        """The sums rounded so that they add up to their rounded total, and the decimals to show them with."""
        places = self.money_places([*values, total(values)])
        return rounded_to_add_up(values, places), places

    def tariff(self, value: Decimal) -> Text:
        sign = "-" if value < 0 else ""
        per = f"/{self.tariff_per}" if self.tariff_per else ""
        return join([sign, self.currency, value.copy_abs(), per], "")


OFFICE_UNITS = Units(Mass.TON, Mass.KG, "Rp")
