"""The tableau in words: the caption under it, and each cell's tooltip."""

import itertools
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from core.analysis.rules import limit_sentence
from core.exact import ZERO, difference, product, quotient, total
from core.plan import NO_LIMIT, Plan
from core.solution import Solution
from core.steps import Frame, Stage
from core.tariffs import Cell
from core.text import Text, join
from gui.language import say, tr
from gui.tableau.axis import MARGIN, NAME
from gui.tableau.entries import Layer
from gui.tableau.faces import EPSILON
from gui.tableau.scene import Scene

WHY_NOT = Text("Why not this one?", "Mengapa bukan rute ini?")
ITSELF = Text(
    "A transit place is both a row and a column. There is no route from it to itself.",
    "Tempat transit adalah baris sekaligus kolom. Tidak ada rute ke dirinya sendiri.",
)
_PASSING = Text(
    "What it hands to its own demand, less what arrives: below zero when goods pass through or stay.",
    "Yang diserahkan untuk permintaannya sendiri, dikurangi yang masuk: "
    "negatif jika barang lewat atau disimpan.",
)
_LINES_SEARCHED = 12
_EPSILON = Text(
    "ε is a shipment of zero, kept so that every empty cell has a loop.",
    "ε adalah alokasi nol, agar setiap sel kosong memiliki jalur tertutup.",
)


class Telling(NamedTuple):
    title: Text
    sentence: Text
    figure: Text | None = None
    """A loop's sum, or a price, to stand beside the title."""


def of_step(frame: Frame) -> Telling:
    """With what the brackets and ε mean, wherever they are in view."""
    parts = [frame.sentence]
    if frame.stage is Stage.RESULT:
        cells = itertools.product(*(range(min(count, _LINES_SEARCHED)) for count in frame.layout.shape))
        indices = (index.value for cell in cells if (index := frame.index(cell)) and not index.big)
        if example := next(filter(None, indices), None):
            parts.append(_index_meaning(frame.layout.plan, example))
    amounts = map(frame.amounts.get, frame.loop.corners) if frame.loop else frame.amounts.values()
    if frame.stage is not Stage.ALLOCATION and ZERO in amounts:
        parts.append(_EPSILON)
    return Telling(frame.title, join(parts), frame.loop.formula if frame.loop else None)


def of_table(scene: Scene, busy: bool) -> Telling:
    """When no step and no cell has anything to say."""
    if scene.layer is Layer.ACTUAL:
        return Telling(
            Text("Actual shipments", "Realisasi"),
            Text(
                "Type or paste what the office really shipped on each route. The savings are under Analysis.",
                "Ketik atau tempel jumlah yang benar-benar dikirim pada tiap rute. "
                "Penghematannya ada di Analisis.",
            ),
        )
    if scene.is_blank:
        return Telling(
            Text("Fill in the table", "Isi tabelnya"),
            Text(
                "Type the names, tariffs, stock and demand, or paste them from Excel. "
                "A route with no tariff is not used.",
                "Ketik nama, tarif, persediaan, dan permintaan, atau tempel dari Excel. "
                "Rute tanpa tarif tidak dipakai.",
            ),
        )
    if scene.solution is None:
        if busy:
            return Telling(Text("Solving…", "Menghitung…"), Text.of(""))
        stopped = Text(
            "Solving was cancelled. F9 starts it again.", "Perhitungan dibatalkan. F9 mengulanginya."
        )
        return Telling(Text("Not solved", "Belum dihitung"), stopped)
    if scene.solution.conflicts:
        return Telling(
            scene.solution.status.label,
            Text(
                "There is no plan until the marked rules agree. Change them under Rules, or undo.",
                "Tidak ada rencana selama aturan yang ditandai bertentangan. "
                "Ubah di tab Aturan, atau urungkan.",
            ),
        )
    if scene.layer is Layer.TARIFF:
        return Telling(
            Text("Tariffs", "Tarif"),
            Text(
                "The coloured routes are the ones in use. Type over a tariff, and the plan follows at once.",
                "Rute berwarna adalah yang dipakai. Ketik tarif baru, dan rencananya langsung mengikuti.",
            ),
        )
    return Telling(
        Text("Who sends what where", "Siapa mengirim ke mana"),
        Text(
            "Click an empty cell to see why its route is not used. Type an amount to lock a route to it.",
            "Klik sel kosong untuk melihat mengapa rutenya tidak dipakai. Ketik jumlah untuk mengunci rute.",
        ),
    )


def of_nothing_found(query: str) -> Telling:
    sentence = Text("No name has “{words}” in it.", "Tidak ada nama yang memuat “{words}”.", words=query)
    return Telling(Text("Not found", "Tidak ditemukan"), sentence)


def of_shipment(solution: Solution, cell: Cell) -> Telling:
    plan, amount = solution.plan, solution.quantities[cell]
    units, tariff = plan.units, plan.tariffs[cell] or ZERO
    cost = units.money(product(amount, tariff, units.factor))
    parts = [join([units.quantity(amount), "×", units.tariff(tariff), "=", join([cost, "."], "")])]
    if loads := _loads(solution, amount):
        parts.append(join([join(loads, ", "), "."], ""))
    if cell in plan.estimated:
        parts.append(Text("The tariff is estimated from distance.", "Tarifnya perkiraan dari jarak."))
    if plan.limit(cell) != NO_LIMIT:
        parts.append(limit_sentence(plan, tr("The route", "Rute ini"), plan.limit(cell)))
    return Telling(Text.of(plan.route_name(cell)), join(parts))


def of_range(solution: Solution, rows: Sequence[int], columns: Sequence[int], title: Text) -> Telling:
    """The shipments from those warehouses to those destinations, added up."""
    sources, targets, units = set(rows), set(columns), solution.plan.units
    shipments = [each for each in solution.shipments if each.row in sources and each.column in targets]
    if not shipments:
        return Telling(title, Text("Nothing is shipped here.", "Tidak ada pengiriman di sini."))
    parts: list[Text] = [
        units.quantity(total(each.quantity for each in shipments)),
        count_of_routes(len(shipments)),
        units.money(total(each.cost for each in shipments)),
    ]
    if solution.plan.truck:
        parts.append(count_of_trips(sum(solution.trips(each.quantity) or 0 for each in shipments)))
    return Telling(title, join(parts, "  ·  "))


def of_lock(
    plan: Plan, cells: Sequence[Cell], before: Sequence[Solution], after: Sequence[Solution]
) -> Telling:
    """What typing over allocations has cost. The solutions are this month's, or all that it bears on."""
    what = Text("{n} routes are locked.", "{n} rute dikunci.", n=len(cells))
    if len(cells) == 1:
        what = limit_sentence(plan, plan.route_name(cells[0]), plan.limit(cells[0]))
    title = Text("Locked", "Dikunci")
    if any(solution.conflicts for solution in after):
        return Telling(
            title, join([what, Text("No plan can obey that.", "Tidak ada rencana yang dapat memenuhinya.")])
        )
    if not before or any(solution.conflicts for solution in before):
        return Telling(title, what)
    was, now = (total(solution.total_cost or ZERO for solution in each) for each in (before, after))
    whole = (
        Text("the total of all months", "total semua bulan") if len(after) > 1 else Text("the total", "total")
    )
    change = plan.units.money(difference(now, was).copy_abs())
    if now == was:
        price = Text("That leaves {whole} as it was.", "Ini tidak mengubah {whole}.", whole=whole)
    elif now > was:
        price = Text(
            "That raises {whole} by {n}.", "Ini menaikkan {whole} sebesar {n}.", whole=whole, n=change
        )
    else:
        price = Text(
            "That lowers {whole} by {n}.", "Ini menurunkan {whole} sebesar {n}.", whole=whole, n=change
        )
    parts = [what, price]
    less = difference(*(total(solution.total_shipped for solution in each) for each in (before, after)))
    if less > 0:
        parts.append(
            Text("{n} less is delivered.", "Yang terkirim berkurang {n}.", n=plan.units.quantity(less))
        )
    elif [solution.delivered for solution in before] != [solution.delivered for solution in after]:
        parts.append(Text("Who receives how much changes too.", "Jumlah yang diterima tujuan ikut berubah."))
    return Telling(title, join(parts), plan.units.money(difference(now, was), signed=True))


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
        details += _loads(scene.solution, amount) if scene.solution and own else []
    if amount and tariff is not None:
        details.append(units.exact_money(product(amount, tariff, units.factor)))
    if scene.face(cell).amount == EPSILON:
        details.append(_EPSILON)
    if frame and scene.face(cell).index and (index := frame.index(cell)) and not index.big:
        details.append(_index_meaning(plan, index.value))
    if plan.limit(cell) != NO_LIMIT:
        details.append(limit_sentence(plan, tr("The route", "Rute ini"), plan.limit(cell)))
    return details


def _loads(solution: Solution, amount: Decimal) -> list[Text]:
    lot, trips = solution.plan.lot, solution.trips(amount)
    sacks = [Text("{n} sacks", "{n} karung", n=quotient(amount, lot, 2))] if lot else []
    return sacks if trips is None else [*sacks, count_of_trips(trips)]


def _index_meaning(plan: Plan, index: Decimal) -> Text:
    units = plan.units
    return Text(
        "({index}) means that each {one} moved into that cell would change the total by {money}.",
        "({index}) berarti tiap {one} yang dipindahkan ke sel itu mengubah total sebesar {money}.",
        index=Text.number(index, signed=True),
        one=units.one,
        money=units.exact_money(product(index, units.factor), signed=True),
    )
