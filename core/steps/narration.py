"""The sentence that goes with each step."""

from decimal import Decimal

from core.exact import ZERO, product
from core.solution import Solution, Start, Status
from core.solver.trace import Allocation, Role, Tie, Trace
from core.steps.layout import Layout
from core.steps.loop import Loop
from core.tariffs import Cell
from core.text import Text, join, listing

NO_LOOP_YET = Text(
    "An empty cell has its loop once the starting plan is complete.",
    "Sel kosong baru memiliki jalur tertutup setelah solusi awal lengkap.",
)

SHORT_LIST = Text(
    "This plan is large, so entering cells come from a short list, not from the whole table. "
    "The optimum is proven all the same.",
    "Rencana ini besar, jadi sel masuk dipilih dari daftar pendek, bukan dari seluruh tabel. "
    "Hasil optimalnya tetap dibuktikan.",
)

ESTIMATED = Text(
    "In the start, a route's tariff counts together with an estimate of how scarce its warehouse's stock is.",
    "Pada solusi awal, tarif rute dihitung bersama taksiran kelangkaan stok di gudangnya.",
)

TOGETHER = Text(
    "The months are planned together. These are the moves that begin in this month, and their totals are "
    "of all the months.",
    "Bulan-bulan direncanakan bersama. Ini iterasi yang berawal di bulan ini, dan totalnya mencakup semua "
    "bulan.",
)

SHORTFALL = Text(
    "A shortfall is priced M, dearer than anything, and dearer still in an earlier month.",
    "Kekurangan diberi harga M yang sangat mahal, dan lebih mahal lagi pada bulan yang lebih awal.",
)

_TIES = {
    Tie.ALLOCATION: Text(
        "Of the cells tied on tariff, it takes the largest amount.",
        "Di antara sel bertarif sama, sel ini menampung jumlah terbesar.",
    ),
    Tie.REMAINING: Text(
        "Of the cells tied on tariff and amount, it has the most stock plus demand remaining.",
        "Di antara sel dengan tarif dan jumlah sama, sisa persediaan ditambah permintaannya terbesar.",
    ),
    Tie.ORDER: Text(
        "Of the cells tied on every test, it comes first in reading order.",
        "Di antara sel yang sama dalam semua uji, sel ini paling awal menurut urutan baca.",
    ),
}


def penalties(layout: Layout, lines: tuple[int, ...], highest: Decimal | None) -> Text:
    return Text(
        "α is how far a tariff lies from its row's best, β from its column's best, and μ = |α − β|. "
        "A line's penalty is its mean μ. The highest, {highest}, is in {lines}.",
        "α adalah selisih tarif dengan tarif terbaik di barisnya, β dengan tarif terbaik di kolomnya, dan "
        "μ = |α − β|. Penalti adalah rata-rata μ. Yang tertinggi, {highest}, ada di {lines}.",
        highest=highest or ZERO,
        lines=listing([layout.line_name(line) for line in lines[:50]] + [""] * (len(lines) - 50), most=3),
    )


def allocation(layout: Layout, start: Start, step: Allocation, first: bool) -> Text:
    values = {"route": layout.route_name(step.cell), "amount": layout.quantity(step.amount)}
    if step.role is Role.OVERFILLED:
        return Text(
            "No open cell is left here, so {route} holds {amount} beyond its rule for now. The excess is "
            "priced M, dearer than anything, and Stepping Stone will move it off.",
            "Tidak ada lagi sel terbuka di sini, jadi untuk sementara {route} memuat {amount} di luar "
            "aturannya. "
            "Kelebihan itu diberi harga M yang sangat mahal, dan Stepping Stone akan memindahkannya.",
            **values,
        )
    if not step.amount:
        return Text(
            "{route} gets ε, a shipment of zero, so that every empty cell will have a loop.",
            "{route} diberi ε, alokasi nol, agar setiap sel kosong memiliki jalur tertutup.",
            **values,
        )
    if leftover := layout.leftover(step.cell, values["amount"]):
        return leftover
    parts = [Text("{route} gets {amount}.", "{route} mendapat {amount}.", **values)]
    parts.append(_reason(layout, start, step, first))
    if start is Start.IAPC and step.score in _TIES:
        parts.append(_TIES[Tie(step.score or 0)])
    if step.role is Role.FULL:
        parts.append(Text("Its limit allows no more.", "Batasnya tidak mengizinkan lebih."))
    return join(parts)


def _reason(layout: Layout, start: Start, step: Allocation, first: bool) -> Text:
    best = Text("best", "terbaik") if layout.plan.maximize else Text("cheapest", "termurah")
    values = {
        "best": best,
        "line": listing([layout.line_name(line) for line in step.lines[:2]]),
        "score": Text.of(layout.as_tariff(step.score or 0)),
    }
    if start is Start.IAPC and step.score == Tie.NEW_CHAIN:
        return Text(
            "A chain begins in {line}, the open line with the highest penalty; this is its {best} open cell.",
            "Rantai dimulai di {line}, yang penaltinya tertinggi dan masih terbuka; inilah sel yang {best}.",
            **values,
        )
    if start is Start.IAPC and first:
        return Text(
            "It is the {best} cell in the lines with the highest penalty.",
            "Inilah sel {best} pada baris atau kolom berpenalti tertinggi.",
            **values,
        )
    if start is Start.IAPC:
        return Text(
            "The chain goes on along {line}, where this is the {best} open cell.",
            "Rantai berlanjut di {line}; inilah sel terbuka yang {best}.",
            **values,
        )
    if start is Start.NORTHWEST:
        return Text("It is the open cell furthest up and left.", "Inilah sel terbuka yang paling kiri atas.")
    if start is Start.LEAST_COST:
        return Text("It is the {best} open cell of all.", "Inilah sel terbuka yang {best}.", **values)
    if start is Start.VOGEL:
        return Text(
            "It is the {best} cell in {line}, which has the highest penalty, {score}.",
            "Inilah sel {best} di {line}, yang penaltinya tertinggi, {score}.",
            **values,
        )
    if start is Start.RUSSELL:
        return Text(
            "Its tariff less the worst of its row and of its column, {score}, is the lowest.",
            "Tarifnya dikurangi tarif terburuk di baris dan di kolomnya, {score}, adalah yang terendah.",
            **values,
        )
    return Text(
        "It has the least opportunity cost in {line}, whose opportunity costs add up highest, to {score}.",
        "Biaya peluangnya terkecil di {line}, yang jumlah biaya peluangnya tertinggi, {score}.",
        **values,
    )


def move(layout: Layout, trace: Trace, number: int, loop: Loop) -> Text:
    values = {"route": loop.legs[0].name, "index": loop.index.text}
    if number >= trace.moves_to_optimum:
        choice = Text(
            "{route} has an index of zero, so this move leads to the equal plan that you chose.",
            "Indeks {route} nol, jadi perpindahan ini menuju rencana setara yang Anda pilih.",
            **values,
        )
    elif number in trace.guarded:
        choice = Text(
            "After many moves of nothing, the first improving cell enters, which rules out going in circles: "
            "{route}, index {index}.",
            "Setelah banyak perpindahan nol, sel perbaikan pertama yang masuk agar tidak berputar-putar: "
            "{route}, indeks {index}.",
            **values,
        )
    elif trace.textbook:
        choice = Text(
            "{route} has the best improvement index, {index}.",
            "{route} memiliki indeks perbaikan terbaik, {index}.",
            **values,
        )
    else:
        choice = Text(
            "{route} is next on the short list of improving cells, with index {index}.",
            "{route} adalah sel berikutnya dalam daftar pendek, dengan indeks perbaikan {index}.",
            **values,
        )
    if not loop.amount:
        effect = Text(
            "Nothing can move round this loop, so only the basic cells change.",
            "Tidak ada yang dapat dipindahkan pada jalur ini, jadi hanya sel basis yang berganti.",
        )
        return join([choice, effect])
    amount = layout.plan.units.quantity(loop.amount)
    effect = Text(
        "Its loop takes {amount}.", "Sebanyak {amount} dipindahkan sepanjang jalurnya.", amount=amount
    )
    return join(filter(None, [choice, effect, loop.passage, loop.ending]))


def trial(layout: Layout, loop: Loop) -> Text:
    """What a move round any cell's loop would do."""
    plan, route = layout.plan, loop.legs[0].name
    if not loop.amount:
        return Text(
            "{route} has index {index}, but nothing can move round its loop: {blocker} has no room.",
            "Indeks {route} adalah {index}, tetapi tidak ada yang dapat dipindahkan: {blocker} sudah pada "
            "batasnya.",
            route=route,
            index=loop.index.text,
            blocker=loop.blocker,
        )
    change = product(loop.index.value, loop.amount, plan.units.factor)
    if loop.index.big and loop.index.improves:
        effect = Text(
            "would take an excess or a shortfall off", "akan mengurangi kelebihan muatan atau kekurangan"
        )
    elif loop.index.big:
        effect = Text(
            "would break a limit or deliver less", "akan melanggar batas atau mengurangi penyaluran"
        )
    elif not change:
        effect = Text("would leave the total as it is", "tidak mengubah total")
    else:
        money = plan.units.money(change.copy_abs())
        effect = Text("would raise the total by {money}", "akan menaikkan total sebesar {money}", money=money)
        if change < 0:
            effect = Text(
                "would lower the total by {money}", "akan menurunkan total sebesar {money}", money=money
            )
    attempt = Text(
        "Moving {amount} round the loop of {route} {effect}.",
        "Memindahkan {amount} pada jalur {route} {effect}.",
        amount=plan.units.quantity(loop.amount),
        route=route,
        effect=effect,
    )
    return join(filter(None, [attempt, loop.passage, loop.ending]))


def fixed(layout: Layout, cell: Cell) -> Text:
    if layout.is_route(cell) and layout.tariff(cell) is None:
        return Text(
            "{route} has no tariff, so it is closed. Type one to open it.",
            "{route} tidak memiliki tarif, jadi ditutup. Ketik tarifnya untuk membukanya.",
            route=layout.route_name(cell),
        )
    limit = layout.plan.limit(cell)
    if layout.is_route(cell) and limit.closed:
        return Text(
            "{route} is closed by a rule. Open it to see whether it would be used.",
            "{route} ditutup oleh aturan. Buka rutenya untuk melihat apakah akan dipakai.",
            route=layout.route_name(cell),
        )
    if layout.is_route(cell) and limit.locked:
        return Text(
            "{route} is locked at {amount}, whatever it costs.",
            "{route} dikunci pada {amount}, berapa pun biayanya.",
            route=layout.route_name(cell),
            amount=layout.plan.units.quantity(limit.minimum),
        )
    return Text(
        "{route} is closed or fixed by a rule, so it has no loop.",
        "{route} ditutup atau dikunci oleh aturan, jadi tidak memiliki jalur tertutup.",
        route=layout.route_name(cell),
    )


def result(solution: Solution) -> Text:
    if solution.plan.maximize:
        proof = Text(
            "No index is positive, so no plan earns more.",
            "Tidak ada indeks yang positif, jadi tidak ada rencana yang lebih menguntungkan.",
        )
    else:
        proof = Text(
            "No index is negative, so no plan costs less.",
            "Tidak ada indeks yang negatif, jadi tidak ada rencana yang lebih murah.",
        )
    return (
        join([solution.stranded, proof]) if solution.status is Status.PARTIAL and solution.stranded else proof
    )
