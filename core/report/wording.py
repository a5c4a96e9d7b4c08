"""The terms, headings and openings that every part of a report shares."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from core.analysis.tables.base import ESTIMATE_MARK
from core.months import month_in, year_in
from core.report.blocks import Block, Facts, Letterhead, Number, Paragraph, Signatures, Title
from core.report.options import ReportOptions
from core.report.rounding import Sum
from core.solution import Solution
from core.tariffs import Cell
from core.text import Text, format_date, listing
from core.text.message import Value

_MOST_POINTS = 100


class Wording:
    """Speaks of some solutions in the report's language, with the first one's units and aim."""

    def __init__(self, solutions: Sequence[Solution], options: ReportOptions, commodity: str = "") -> None:
        """A `commodity` is named in titles, where a page has several."""
        self.solutions, self.options, self.commodity = solutions, options, commodity
        self.plan = plan = solutions[0].plan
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

    def about(self, *solutions: Solution) -> "Wording":
        """For one commodity's share of the page."""
        has_several = len(self._commodities) > 1
        return Wording(solutions, self.options, solutions[0].plan.commodity if has_several else "")

    def titled(self, title: str) -> str:
        return f"{self.commodity}: {title}" if self.commodity else title

    @property
    def amount_unit(self) -> str:
        return self.plan.units.amount_label

    def of_amounts(self, english: str, indonesian: str) -> str:
        return with_unit(self(english, indonesian), self.amount_unit)

    def of_money(self, english: str, indonesian: str) -> str:
        return with_unit(self(english, indonesian), self.plan.units.currency)

    @property
    def tariff_heading(self) -> str:
        units = self.plan.units
        per_only = units.tariff_per and not units.currency
        return with_unit(self.tariff_word, f"per {units.tariff_per}" if per_only else units.tariff_label)

    @property
    def money_heading(self) -> str:
        return with_unit(self.money_word, self.plan.units.currency)

    def quantity(self, value: Decimal) -> Number:
        return Number(value, suffix=f" {self.amount_unit}".rstrip())

    def money(self, amount: Sum) -> Number:
        return amount.number(self.plan.units.currency)

    def tariff(self, cell: Cell, value: Decimal) -> Number:
        return Number(value, prefix=ESTIMATE_MARK if cell in self.plan.estimated else "")

    def opening(self, title: str, *, letterhead: bool = True) -> Iterator[Block]:
        """A page with the letterhead is one to sign, so it lists whatever stands in the way of that."""
        office = self.options.office
        if letterhead and (office.name.strip() or office.address.strip() or office.logo):
            yield Letterhead(office)
        period, details = self._period, []
        if period.strip():
            is_dated = month_in(period) or year_in(period) or period != self.plan.name
            details.append(f"{self('Period', 'Periode') if is_dated else self('Plan', 'Rencana')}: {period}")
        if any(self._commodities):
            details.append(f"{self('Commodity', 'Komoditas')}: {self.say(listing(self._commodities, 12))}")
        if self.options.number.strip():
            details.append(f"{self('Number', 'Nomor')}: {self.options.number}")
        yield Title(title, details)
        if points := self.open_points:
            warning = self(
                "Needs checking. The file holds figures that Salur did not use or only guessed, so this may "
                "not be the plan that was meant. It cannot be signed until they are settled.",
                "Perlu diperiksa. Berkas memuat angka yang tidak dipakai atau hanya diduga oleh Salur, jadi "
                "rencana ini mungkin bukan yang dimaksud. Dokumen belum dapat ditandatangani sebelum hal itu "
                "dipastikan.",
            )
            yield Paragraph(warning, urgent=True)
            if letterhead:
                yield Facts([(self("Open points", "Belum dipastikan"), points)])

    @property
    def open_points(self) -> list[str]:
        points = list(dict.fromkeys(self.say(point) for s in self.solutions for point in s.unconfirmed))
        if (more := len(points) - _MOST_POINTS) > 1:
            points[_MOST_POINTS:] = [self("And {n} more.", "Dan {n} hal lainnya.", n=more)]
        return points

    def footer(self, title: str) -> str:
        """A page that is parted from the first still says that it needs checking."""
        doubt = self("Needs checking", "Perlu diperiksa") if self.open_points else ""
        commodity = self._commodities[0] if len(self._commodities) == 1 else ""
        return dotted([doubt, title, self._period, commodity, self.options.number])

    def signatures(self) -> Iterator[Signatures]:
        if self.open_points:
            return
        place, day = self.options.office.place.strip(), format_date(self.options.date, self.options.language)
        yield Signatures(
            f"{place}, {day}" if place else day, self.options.office.signing(self.options.language)
        )

    @property
    def _commodities(self) -> list[str]:
        return list(dict.fromkeys(solution.plan.commodity for solution in self.solutions))

    @property
    def _period(self) -> str:
        return " – ".join(dict.fromkeys((self.plan.name, self.solutions[-1].plan.name)))


def with_unit(heading: str, unit: str) -> str:
    return f"{heading} ({unit})" if unit else heading


def dotted(parts: Sequence[str]) -> str:
    return " · ".join(part for part in parts if part.strip())
