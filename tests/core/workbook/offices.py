"""Made-up offices, each with its own mix of habits for laying one plan out."""

import random
from dataclasses import dataclass

from tests.core.workbook.books import GAP, beside, padded, turned

TOWNS = (
    "Stabat", "Binjai", "Tiga Binanga", "Mabar", "Labuhan Deli", "Kisaran Naga", "Sarudik", "Palopat",
    "Demak",
    "Jepara", "Kudus", "Pati", "Blora", "Cepu", "Ambarawa", "Sigli", "Takengon", "Calang", "Dompu", "Sidrap",
)  # fmt: skip
LETTERHEAD = [
    ["PERUM BULOG"],
    ["Jl. Merdeka No. 12", None, "Kode pos", 20123],
    ["Nomor", "B-114/II/2026"],
    [],
]
SIGNATURES = [
    [],
    [None, None, "Medan, 2 Maret 2026"],
    ["Mengetahui,", None, "Manajer"],
    [],
    ["NIP", 19800412],
]


class Figure(int):
    """One of the plan's own numbers, as against totals, codes and workings."""


@dataclass
class Office:
    """The same seed gives the same habits and figures, whatever the places are called."""

    seed: int

    def __post_init__(self):
        chance = random.Random(self.seed)
        rows, columns = chance.randint(2, 5), chance.randint(3, 8)
        names = chance.sample(TOWNS, rows + columns)
        self.warehouses, self.destinations = names[:rows], names[rows:]
        self.stock = [Figure(chance.randint(900, 4000)) for _ in range(rows)]
        self.demand = [Figure(chance.randint(300, 2500)) for _ in range(columns)]
        self.tariffs = [[Figure(chance.randint(150, 480)) for _ in range(columns)] for _ in range(rows)]
        self.reserves = (
            [Figure(chance.randint(10, 90)) for _ in range(rows)] if chance.random() < 0.25 else None
        )

    def is_read_as(self, plan):
        rows, columns = (
            {place.name: at for at, place in enumerate(own)} for own in (plan.warehouses, plan.destinations)
        )
        down, across = list(map(str, self.warehouses)), list(map(str, self.destinations))
        return (
            (sorted(rows), sorted(columns)) == (sorted(down), sorted(across))
            and [plan.warehouses[rows[name]].stock for name in down] == self.stock
            and [plan.warehouses[rows[name]].reserve for name in down] == (self.reserves or [0] * len(down))
            and [plan.destinations[columns[name]].demand for name in across] == self.demand
            and [[plan.tariffs[rows[w], columns[d]] for d in across] for w in down] == self.tariffs
            and not (plan.limits or plan.actual or plan.is_network or plan.maximize)
        )

    def sheets(self):
        self._chance = chance = random.Random(-self.seed)
        self._words = chance.choice(
            [
                (
                    "Gudang",
                    "Tujuan",
                    "Persediaan",
                    "Permintaan",
                    "Biaya",
                    "Stok minimum",
                    "Jumlah",
                    "Alokasi",
                ),
                (
                    "Asal",
                    "Kecamatan",
                    "Stok (kg)",
                    "Kebutuhan (kg)",
                    "Tarif (Rp/kg)",
                    "Cadangan",
                    "TOTAL",
                    "Pengiriman",
                ),
                ("Plant", "Customer", "Supply", "Demand", "Unit cost", "Safety stock", "Total", "Shipments"),
            ]
        )
        blocks = chance.choice([self._tableau, self._lists_and_grid, self._lists_and_routes])()
        if chance.random() < 0.35:
            blocks.append(self._workings())
        chance.shuffle(blocks)
        arrangement = chance.choice(["sheets", "stacked", "beside"])
        if arrangement == "sheets":
            return {f"Sheet{at + 1}": self._dressed(block) for at, block in enumerate(blocks)}
        if arrangement == "beside":
            return {"Data": self._dressed(beside(*blocks, gap=chance.randint(1, 2)))}
        return {
            "Data": self._dressed([row for block in blocks for row in (*block, *GAP * chance.randint(1, 3))])
        }

    def _dressed(self, rows):
        chance = self._chance
        top = [list(row) for row in LETTERHEAD] if chance.random() < 0.5 else GAP * chance.randint(0, 3)
        if len(top) == len(LETTERHEAD) and chance.random() < 0.4:
            top[0] += [None] * chance.randint(2, 5) + [chance.randint(-99, 99)]
        margin = [None] * chance.randint(0, 2)
        return [[*margin, *row] for row in (*top, *rows, *SIGNATURES * (chance.random() < 0.4))]

    def _numbered(self, rows, count):
        """Row numbers or codes, for the `count` rows under the headings."""
        heading, first = self._chance.choice([("No.", 1), ("Kode", "K1"), (None, None), (None, None)])
        labels = [heading, *(at + 1 if first == 1 else f"K{at + 1}" for at in range(count))]
        return [[(labels[at:] or [None])[0], *row] for at, row in enumerate(rows)] if heading else rows

    def _grid(self, body, corner):
        return [
            [corner, *self.destinations],
            *([w, *row] for w, row in zip(self.warehouses, body, strict=True)),
        ]

    def _tableau(self):
        chance, (origin, _, stock, demand, cost, reserve, *_) = self._chance, self._words
        rows = self._grid(self.tariffs, chance.choice([None, cost]))
        for heading, figures in ((stock, self.stock), (reserve, self.reserves)):
            rows = (
                [[*row, cell] for row, cell in zip(rows, [heading, *figures], strict=True)]
                if figures
                else rows
            )
        rows.append([demand, *self.demand, *[sum(self.demand)] * (chance.random() < 0.4)])
        if chance.random() < 0.4:
            return [self._numbered(turned(rows), len(self.destinations))]
        rows[0][0] = rows[0][0] or chance.choice([None, origin])
        return [self._numbered(padded(rows), len(self.warehouses))]

    def _list(self, heading, names, *columns):
        chance, columns = self._chance, [column for column in columns if column[1]]
        if chance.random() < 0.3:
            columns.insert(0, ("KPM", [chance.randint(40, 9000) for _ in names]))
        order = chance.sample(range(len(names)), len(names))
        rows = [
            [heading, *(own for own, _ in columns)],
            *([names[at], *(own[at] for _, own in columns)] for at in order),
        ]
        if chance.random() < 0.4:
            rows.append([self._words[6], *(sum(own) for _, own in columns)])
        return turned(rows) if chance.random() < 0.15 else self._numbered(rows, len(names))

    def _lists(self):
        origin, destination, stock, demand, _, reserve, *_ = self._words
        return [
            self._list(origin, self.warehouses, (stock, self.stock), (reserve, self.reserves)),
            self._list(destination, self.destinations, (demand, self.demand)),
        ]

    def _lists_and_grid(self):
        grid = self._grid(self.tariffs, None)
        return [*self._lists(), [[self._words[4]], *(turned(grid) if self._chance.random() < 0.4 else grid)]]

    def _lists_and_routes(self):
        chance, (origin, destination, _, _, cost, *_) = self._chance, self._words
        is_once, has_distance = chance.random() < 0.3, chance.random() < 0.3
        rows = [[origin, destination, *["Jarak (km)"] * has_distance, cost]]
        for w, tariffs in zip(self.warehouses, self.tariffs, strict=True):
            for at, (d, tariff) in enumerate(zip(self.destinations, tariffs, strict=True)):
                rows.append(
                    [None if is_once and at else w, d, *[chance.randint(5, 300)] * has_distance, tariff]
                )
        return [*self._lists(), self._numbered(rows, len(rows) - 1)]

    def _workings(self):
        """A north-west corner allocation with its sums."""
        stock, demand, body = list(self.stock), list(self.demand), []
        for row in range(len(stock)):
            body.append([])
            for column in range(len(demand)):
                body[-1].append(amount := min(stock[row], demand[column]) + 0)
                stock[row], demand[column] = stock[row] - amount, demand[column] - amount
        total, shown = self._words[6], self._chance.choice([0, None])
        rows = self._grid([[*(amount or shown for amount in row), sum(row)] for row in body], None)
        rows[0].append(total)
        return [[self._words[7]], *rows, [total, *map(sum, zip(*body, strict=True))]]
