"""What the caption under the tableau says."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from core.analysis.labels import total_label
from core.analysis.rules import limit_sentence
from core.analysis.savings import actual_label
from core.exact import ZERO, difference, product, total
from core.plan import NO_LIMIT, Plan
from core.solution import Solution
from core.steps import Frame, Loop, Stage
from core.tariffs import Cell
from core.text import Text, join
from gui.language import say, tr
from gui.tableau.entries import Layer
from gui.tableau.scene import Scene
from gui.tableau.tips import EPSILON_MEANING, ITSELF, count_of_routes, count_of_trips, index_meaning, loads

_LINES_SEARCHED = 12
_WHY_NOT = Text("Why not this one?", "Mengapa bukan rute ini?")


class Telling(NamedTuple):
    title: Text
    sentence: Text
    figure: Text | None = None
    """A loop's sum, or a price, to stand beside the title."""


def of_step(frame: Frame) -> Telling:
    """With what the brackets and ε mean, wherever they are in view."""
    parts = [frame.sentence]
    if frame.stage is Stage.RESULT:
        rows, columns = (range(min(count, _LINES_SEARCHED)) for count in frame.layout.shape)
        cells = ((row, column) for row in rows for column in columns)
        cells = (cell for cell in cells if not frame.is_full(cell))
        indices = (index.value for cell in cells if (index := frame.index(cell)) and not index.big)
        if example := next(filter(None, indices), None):
            parts.append(index_meaning(frame.layout.plan, example))
    amounts = map(frame.amounts.get, frame.loop.corners) if frame.loop else frame.amounts.values()
    if frame.stage is not Stage.ALLOCATION and ZERO in amounts:
        parts.append(EPSILON_MEANING)
    return Telling(frame.title, join(parts), frame.loop.formula if frame.loop else None)


def total_so_far(scene: Scene) -> Text | None:
    """On the way to the result, whose total is in the summary."""
    frame = scene.frame
    if frame is None or frame.stage is Stage.RESULT or frame.cost is None:
        return None
    together = scene.solution is not None and scene.solution.together
    name = Text("All months", "Semua bulan") if together else total_label(scene.plan)
    return join([name, scene.plan.units.money(frame.cost)])


def of_table(scene: Scene, busy: bool) -> Telling:
    """When no step and no cell has anything to say."""
    if scene.layer is Layer.ACTUAL and scene.plan.actual_from_solver:
        return Telling(
            actual_label(scene.plan),
            Text(
                "As Excel's Solver left it in the file. It is priced beside this plan under Analysis.",
                "Seperti yang ditinggalkan Solver Excel di berkas. Perbandingan biayanya ada di Analisis.",
            ),
        )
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
        stopped = Text("Solving was cancelled.", "Perhitungan dibatalkan.")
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


def of_cell(
    scene: Scene, cell: Cell, frame_of: Callable[[], Frame | None]
) -> tuple[Telling, Loop | None] | None:
    """Its shipment, or why it has none, with its loop. None if the step in view says it all."""
    solution, frame = scene.solution, scene.frame
    at_result = frame is None or frame.stage is Stage.RESULT
    if solution is None:
        return None
    if not scene.working and scene.plan.transit.get(cell[0]) == cell[1]:
        return Telling(Text.of(scene.name(0, cell[0])), ITSELF), None
    if at_result and cell in solution.quantities and not (frame and frame.index(cell)):
        return _of_shipment(solution, cell), None
    frame = frame_of()
    if frame is None or cell == frame.chosen or not (answer := frame.explain(cell)):
        return None
    unused = at_result and frame.layout.is_route(cell) and cell not in solution.quantities
    loop = answer[1] if scene.working or scene.layer is Layer.ALLOCATION else None
    return Telling(
        _WHY_NOT if unused else frame.title, answer[0], _sum_of(loop, scene) if loop else None
    ), loop


def _sum_of(loop: Loop, scene: Scene) -> Text:
    """The plan level leaves out the corners that cost nothing."""
    return Text.of(" ".join(t for t in say(loop.formula).split() if scene.working or t not in ("+0", "-0")))


def _of_shipment(solution: Solution, cell: Cell) -> Telling:
    plan, amount = solution.plan, solution.quantities[cell]
    units, tariff = plan.units, plan.tariffs[cell] or ZERO
    cost = units.money(product(amount, tariff, units.factor))
    parts = [join([units.quantity(amount), "×", units.tariff(tariff), "=", join([cost, "."], "")])]
    if packing := loads(solution, amount):
        parts.append(join([join(packing, ", "), "."], ""))
    if cell in plan.estimated:
        parts.append(Text("The tariff is estimated from distance.", "Tarifnya perkiraan dari jarak."))
    if plan.limit(cell) != NO_LIMIT:
        parts.append(limit_sentence(plan, tr("The route", "Rute ini"), plan.limit(cell)))
    return Telling(Text.of(plan.route_name(cell)), join(parts))


def of_range(solution: Solution, rows: Sequence[int], columns: Sequence[int]) -> Telling:
    """The shipments from those warehouses to those destinations, added up. None of either means all."""
    plan, units, title = solution.plan, solution.plan.units, Text("Selected", "Yang dipilih")
    if len(rows) + len(columns) == 1:
        title = Text.of(plan.warehouses[rows[0]].name if rows else plan.destinations[columns[0]].name)
    sources, targets = set(rows or range(plan.shape[0])), set(columns or range(plan.shape[1]))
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
