"""One cell in words, with its exact figures and what its signs mean."""

from decimal import Decimal

from core.analysis.labels import lots_word
from core.analysis.rules import limit_sentence
from core.exact import product
from core.plan import NO_LIMIT, Plan
from core.solution import Solution
from core.tariffs import Cell
from core.text import Text, join
from gui.language import say, tr
from gui.tableau.axis import MARGIN, NAME
from gui.tableau.faces import EPSILON
from gui.tableau.scene import Scene

ITSELF = Text(
    "A transit place is both a row and a column. There is no route from it to itself.",
    "Tempat transit adalah baris sekaligus kolom. Tidak ada rute ke dirinya sendiri.",
)
_PASSING = Text(
    "What it hands to its own demand, less what arrives: below zero when goods pass through or stay.",
    "Yang diserahkan untuk permintaannya sendiri, dikurangi yang masuk: "
    "negatif jika barang lewat atau disimpan.",
)
EPSILON_MEANING = Text(
    "ε is a shipment of zero, kept so that every empty cell has a loop.",
    "ε adalah alokasi nol, agar setiap sel kosong memiliki jalur tertutup.",
)


def described(scene: Scene, cell: Cell) -> str:
    """Exactly, for the cell's tooltip and for screen readers."""
    lines = [(axis, line) for axis, line in enumerate(cell) if line not in (NAME, MARGIN)]
    words = [" → ".join(scene.name(axis, line) for axis, line in lines)]
    if len(lines) == 2:
        words += map(say, _route_details(scene, cell))
    elif lines:
        axis, line = lines[0]
        if scene.is_transit(axis, line):
            words.append(
                tr(
                    "Transit: it receives, keeps and sends on.",
                    "Transit: menerima, menyimpan, dan meneruskan.",
                )
            )
        words += [f"{each.title} {text}" for each in scene.margins[axis] if (text := each.text(line))]
    return "\n".join(filter(None, words))


def count_of_routes(count: int) -> Text:
    return Text("1 route", "1 rute") if count == 1 else Text("{n} routes", "{n} rute", n=count)


def count_of_trips(count: int) -> Text:
    return Text("1 trip", "1 rit") if count == 1 else Text("{n} trips", "{n} rit", n=count)


def _route_details(scene: Scene, cell: Cell) -> list[Text]:
    plan, frame, units = scene.plan, scene.frame, scene.plan.units
    own = scene.is_own(0, cell[0]) and scene.is_own(1, cell[1])
    tariff, amount, details = plan.tariffs[cell] if own else None, scene.amounts.get(cell), []
    if plan.transit.get(cell[0]) == cell[1]:
        details.append(ITSELF if frame is None else _PASSING)
    if tariff is not None:
        details.append(Text("Tariff {n}", "Tarif {n}", n=units.tariff(tariff)))
    if cell in plan.estimated:
        details.append(Text("Estimated from distance", "Perkiraan dari jarak"))
    if amount:
        details.append(Text("Amount {n}", "Jumlah {n}", n=units.quantity(amount)))
        details += loads(scene.solution, amount) if scene.solution and own else []
    if amount and tariff is not None:
        details.append(units.exact_money(product(amount, tariff, units.factor)))
    if scene.face(cell).amount == EPSILON:
        details.append(EPSILON_MEANING)
    if frame and scene.face(cell).index and (index := frame.index(cell)) and not index.big:
        details.append(index_meaning(plan, index.value, is_full=frame.is_full(cell)))
    if plan.limit(cell) != NO_LIMIT:
        details.append(limit_sentence(plan, tr("The route", "Rute ini"), plan.limit(cell)))
    return details


def loads(solution: Solution, amount: Decimal) -> list[Text]:
    lots, trips, word = solution.lots(amount), solution.trips(amount), say(lots_word(solution.plan)).lower()
    sacks = [] if lots is None else [join([lots, word])]
    return sacks if trips is None else [*sacks, count_of_trips(trips)]


def index_meaning(plan: Plan, index: Decimal, *, is_full: bool = False) -> Text:
    """A route at its maximum can only lose, so its index is the price of that."""
    units = plan.units
    way = Text("out of", "keluar dari") if is_full else Text("into", "ke")
    return Text(
        "({index}) means that each {one} moved {way} that cell would change the total by {money}.",
        "({index}) berarti total berubah {money} per {one} yang pindah {way} sel itu.",
        way=way,
        index=Text.number(index, signed=True),
        one=units.one,
        money=units.exact_money(product(index, units.factor), signed=True),
    )
