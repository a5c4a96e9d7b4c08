"""The units of a plan's amounts and tariffs."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from core.exact import ONE, places_of, quotient
from core.text import Text, join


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


@dataclass(frozen=True)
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

    def money(self, value: Decimal, places: int | None = None, *, signed: bool = False) -> Text:
        """Exact unless `places` is given. A fraction shows two decimals at least: Rp1.250,50."""
        if places is None and places_of(value) == 1:
            places = 2
        sign = "-" if value < 0 else "+" if signed and value else ""
        return join([sign, self.currency, Text.number(value.copy_abs(), places)], "")

    def tariff(self, value: Decimal) -> Text:
        sign = "-" if value < 0 else ""
        per = f"/{self.tariff_per}" if self.tariff_per else ""
        return join([sign, self.currency, value.copy_abs(), per], "")


OFFICE_UNITS = Units(Mass.TON, Mass.KG, "Rp")
