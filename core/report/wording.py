"""The terms, headings and openings that every part of a report shares."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from core.months import month_in, year_in
from core.plan import Plan
from core.report.blocks import Block, Letterhead, Number, Signatures, Title
from core.report.options import ReportOptions
from core.text import Text, common_places, format_date
from core.text.message import Value


class Wording:
    """Speaks of one plan in the report's language, with that plan's units and aim."""

    def __init__(self, plan: Plan, options: ReportOptions) -> None:
        self.plan = plan
        self.options = options
        self.warehouse = self("Warehouse", "Gudang")
        self.destination = self("Destination", "Tujuan")
        self.money_word = self("Profit", "Keuntungan") if plan.maximize else self("Cost", "Biaya")
        self.total_money = self("Total {word}", "Total {word}", word=self.money_word.lower())
        self.tariff_word = (
            self("Unit profit", "Keuntungan satuan") if plan.maximize else self("Tariff", "Tarif")
        )

    def __call__(self, english: str, indonesian: str, /, **values: Value) -> str:
        return self.say(Text(english, indonesian, **values))

    def say(self, text: Text) -> str:
        return text.say(self.options.language)

    @property
    def amount_unit(self) -> str:
        return self.plan.units.amount_label

    def of_amounts(self, english: str, indonesian: str) -> str:
        return with_unit(self(english, indonesian), self.amount_unit)

    @property
    def tariff_heading(self) -> str:
        units = self.plan.units
        per_only = units.tariff_per and not units.currency
        return with_unit(self.tariff_word, f"per {units.tariff_per}" if per_only else units.tariff_label)

    @property
    def money_heading(self) -> str:
        return with_unit(self.money_word, self.plan.units.currency)

    def quantity(self, value: Decimal) -> Number:
        return Number(value, common_places([value]), suffix=f" {self.amount_unit}".rstrip())

    def money(self, value: Decimal, places: int) -> Number:
        return Number(value, places, prefix=self.plan.units.currency)

    def opening(self, title: str, period: str | None = None, *, letterhead: bool = True) -> Iterator[Block]:
        office = self.options.office
        if letterhead and (office.name.strip() or office.address.strip() or office.logo):
            yield Letterhead(office)
        period = self.plan.name if period is None else period
        details = []
        if period.strip():
            is_dated = month_in(period) or year_in(period) or period != self.plan.name
            details.append(f"{self('Period', 'Periode') if is_dated else self('Plan', 'Rencana')}: {period}")
        if self.options.number.strip():
            details.append(f"{self('Number', 'Nomor')}: {self.options.number}")
        yield Title(title, details)

    def footer(self, title: str, period: str | None = None) -> str:
        return dotted([title, self.plan.name if period is None else period, self.options.number])

    def signatures(self) -> Signatures:
        place, day = self.options.office.place.strip(), format_date(self.options.date, self.options.language)
        return Signatures(
            f"{place}, {day}" if place else day, self.options.office.signing(self.options.language)
        )


def with_unit(heading: str, unit: str) -> str:
    return f"{heading} ({unit})" if unit else heading


def dotted(parts: Sequence[str]) -> str:
    return " · ".join(part for part in parts if part.strip())
