"""What a table of the analysis is made of, and how its figures are shown."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from core.analysis.labels import with_unit
from core.exact import difference, places_of, rounded, total
from core.frozen import frozen
from core.plan import Plan
from core.tariffs import Cell
from core.text import Text, join
from core.units import Units

ESTIMATE_MARK = "≈"

WAREHOUSE = Text("Warehouse", "Gudang")
DESTINATION = Text("Destination", "Tujuan")
PLACE = Text("Place", "Tempat")
TOTAL = Text("Total", "Jumlah")
TARIFF = Text("Tariff", "Tarif")
AMOUNT = Text("Amount", "Alokasi")
SHIPPED = Text("Delivered", "Terkirim")
SHORTFALL = Text("Shortfall", "Kekurangan")
LEFT = Text("Stock left", "Sisa stok")
CLOSING = Text("Closing stock", "Stok akhir")
DIFFERENCE = Text("Difference", "Selisih")
TRANSPORT = Text("Transport", "Angkutan")
HANDLING = Text("Handling", "Bongkar muat")
STORAGE = Text("Storage", "Penyimpanan")


class Shown(Decimal):
    """An exact figure that a person is shown rounded, or after a mark."""

    near: Decimal
    places: int | None
    mark: str

    @classmethod
    def of(cls, exact: Decimal, near: Decimal, places: int | None = None, mark: str = "") -> "Shown":
        figure = cls(exact)
        figure.near, figure.places, figure.mark = near, places, mark
        return figure


Entry = Text | str | Decimal | None
"""A str is the user's own text; None is an empty cell."""

Row = tuple[Entry, ...]


@frozen
class Column:
    heading: Text
    numeric: bool = True
    signed: bool = False


@frozen
class Table:
    """One with no rows says all that it has to say in its notes."""

    title: Text
    notes: Sequence[Text]
    columns: Sequence[Column] = ()
    rows: Sequence[Row] = ()
    footer: Row | None = None
    cells: Sequence[Cell] = ()
    """The route that each row is about, if the rows are routes."""


Part = tuple[Column, Sequence[Entry]]
"""A column with its entries, of which the last is for the footer."""

ROUTE = (Column(WAREHOUSE, numeric=False), Column(DESTINATION, numeric=False))


def entry_text(entry: Entry, *, signed: bool = False) -> Text:
    if isinstance(entry, Shown):
        figure = Text.number(entry.near, entry.places, signed=signed)
        return join([entry.mark, figure]) if entry.mark else figure
    if isinstance(entry, Decimal):
        return Text.number(entry, signed=signed)
    return entry if isinstance(entry, Text) else Text.of(entry or "")


def name_column(heading: Text) -> Column:
    return Column(heading, numeric=False)


def amount_column(plan: Plan, heading: Text, *, signed: bool = False) -> Column:
    return Column(with_unit(heading, plan.units.amount_label), signed=signed)


def money_column(plan: Plan, heading: Text, *, signed: bool = False) -> Column:
    return Column(with_unit(heading, plan.units.currency), signed=signed)


def tariff_column(plan: Plan, heading: Text) -> Column:
    return Column(with_unit(heading, plan.units.tariff_label))


def route_names(plan: Plan, cell: Cell) -> tuple[str, str]:
    return plan.warehouses[cell[0]].name, plan.destinations[cell[1]].name


def tariff_entry(plan: Plan, cell: Cell) -> Decimal | None:
    tariff = plan.tariffs[cell]
    if tariff is None or cell not in plan.estimated:
        return tariff
    return Shown.of(tariff, tariff, mark=ESTIMATE_MARK)


def estimate_notes(plan: Plan, cells: Iterable[Cell]) -> list[Text]:
    if not plan.estimated or plan.estimated.isdisjoint(cells):
        return []
    note = Text(
        "{mark} marks a tariff that is an estimate from distance.",
        "{mark} menandai tarif yang merupakan perkiraan dari jarak.",
        mark=ESTIMATE_MARK,
    )
    return [note]


def money(units: Units, value: Decimal | None) -> Decimal | None:
    """A sum that stands alone. One that would read as nothing keeps its decimals."""
    if value is None:
        return None
    places = units.money_places([value])
    places = places if rounded(value, places) or not value else places_of(value)
    return Shown.of(value, rounded(value, places), places)


def money_lines(units: Units, values: Sequence[Decimal]) -> list[Shown]:
    """The sums and then their total, rounded so that what is shown adds up."""
    near, places = units.money_column(values)
    pairs = zip((*values, total(values)), (*near, total(near)), strict=True)
    return [Shown.of(exact, shown, places) for exact, shown in pairs]


def compared(label: Entry, before: Decimal | None, after: Decimal | None) -> Row:
    """With the difference, which is that of the two as they are shown."""
    if before is None or after is None:
        return label, before, after, None
    change = difference(after, before)
    if isinstance(before, Shown) and isinstance(after, Shown):
        places = max(before.places or 0, after.places or 0)
        change = Shown.of(change, difference(after.near, before.near), places)
    return label, before, after, change


def side_by_side(title: Text, notes: Sequence[Text], sides: tuple[Text, Text], rows: Sequence[Row]) -> Table:
    """Each row is another kind of figure, as `compared` makes it."""
    return Table(
        title, notes, (name_column(Text.of("")), *map(Column, sides), Column(DIFFERENCE, signed=True)), rows
    )


def with_total(
    title: Text,
    notes: Sequence[Text],
    parts: Sequence[Part],
    cells: Sequence[Cell] = (),
) -> Table:
    *rows, footer = zip(*(entries for _, entries in parts), strict=True)
    return Table(title, notes, [column for column, _ in parts], rows, footer, cells)


def summed(values: Iterable[Decimal | int]) -> list[Decimal]:
    """The values and then their total."""
    figures = list(map(Decimal, values))
    return [*figures, total(figures)]
