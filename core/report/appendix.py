"""The whole calculation, in enough detail for an auditor to redo it by hand."""

from collections.abc import Iterator
from decimal import Decimal

from core.analysis.tables.base import estimate_notes
from core.exact import unscaled
from core.job import UNWATCHED, Job
from core.report.blocks import Block, Column, Entry, Facts, Holds, Number, Paragraph, Row, Table
from core.report.rounding import Sum
from core.report.tableaux import Tableaux, cell_code, path_of
from core.report.wording import Wording, with_unit
from core.solution import Solution, Start
from core.steps import Frame, Price, Steps, narration

MOST_CELLS_IN_A_TABLEAU = 10_000
MOST_CELLS_IN_ALL = 600_000
"""About 1,500 pages. Beyond it only the first and last tableaux are drawn, whatever is asked."""

MOST_CELLS_UNASKED = 3_000
"""About a dozen pages. Beyond it every tableau is drawn only on request."""

_MOST_LOOPS_LISTED = 200


def is_cut_unless_asked(solution: Solution) -> bool:
    cells = _cells(solution)
    return (
        cells <= MOST_CELLS_IN_A_TABLEAU
        and _most_unasked(solution) < cells * solution.iterations <= MOST_CELLS_IN_ALL
    )


def _most_unasked(solution: Solution) -> int:
    """Loops through other months take more room to tell than their tableaux do."""
    return MOST_CELLS_UNASKED // 3 if solution.together else MOST_CELLS_UNASKED


def _cells(solution: Solution) -> int:
    rows, columns = solution.plan.shape
    return rows * columns


def appendix(solution: Solution, words: Wording, job: Job = UNWATCHED) -> Iterator[Block]:
    if solution.trace is None:
        return
    steps = Steps(solution)
    tableaux = Tableaux(steps.layout, words)
    cells = _cells(solution)
    draws_ends = cells <= MOST_CELLS_IN_A_TABLEAU
    most = MOST_CELLS_IN_ALL if words.options.every_tableau else _most_unasked(solution)
    draws_all = draws_ends and cells * solution.iterations <= most

    yield from words.opening(words("Calculation Appendix", "Lampiran Perhitungan"), letterhead=False)
    yield Facts(list(_how_to_read(steps, words, draws_ends)))
    if not draws_all:
        yield Paragraph(
            words(
                "Not every tableau is printed. All the allocations and moves are listed, "
                "and Salur shows the tableau and loop of each.",
                "Tidak semua tabel dicetak. Semua alokasi dan iterasi didaftar di sini; "
                "tabel dan jalur tertutupnya dapat dilihat di Salur.",
            ),
            urgent=True,
        )
    yield from tableaux.keys()
    if draws_all and solution.start is Start.IAPC:
        yield tableaux.of(steps[0])
    yield _allocations(steps, words, job)
    if solution.iterations:
        yield _moves(steps, words, job)
    if not draws_ends:
        return
    shown = range(steps.first_move, len(steps))
    for step in shown if draws_all else sorted({shown[0], shown[-1]}):
        job.check()
        yield tableaux.of(steps[step])
    # A loop through other months runs to dozens of legs, and its index is in the tableau.
    is_brief = cells <= _MOST_LOOPS_LISTED and not solution.together
    if is_brief and (proof := _final_loops(steps[-1], words)).rows:
        yield proof


def _how_to_read(steps: Steps, words: Wording, has_tableaux: bool) -> Iterator[tuple[str, list[str]]]:
    plan = words.plan
    formula = words(
        "{word} is amount × {tariff}{factor}.",
        "{word} adalah jumlah × {tariff}{factor}.",
        word=words.money_heading,
        tariff=words.tariff_heading[0].lower() + words.tariff_heading[1:],
        factor="" if plan.units.factor == 1 else words(" × {n}", " × {n}", n=plan.units.factor),
    )
    method = words(
        "The starting plan is by {start}, and Stepping Stone improves it.",
        "Solusi awal disusun dengan {start}, lalu diperbaiki dengan Stepping Stone.",
        start=steps.solution.start.label,
    )
    sentences = [f"{method} {formula}", *([words.say(steps.note)] if steps.note else [])]
    if plan.limits or plan.min_service or any(d.min_service for d in plan.destinations):
        sentences.append(
            words(
                "A cell that is locked, or held at a rule's limit, is not part of any other cell's loop. "
                "The index at its top right is for a move away from that limit.",
                "Sel yang dikunci, atau tertahan pada batas aturan, tidak menjadi bagian jalur sel lain. "
                "Indeks di kanan atasnya berlaku untuk perpindahan menjauhi batas itu.",
            )
        )
    if plan.transit or steps.solution.together:
        sentences.append(
            words(
                "A transit place's own cell holds what it hands to its own demand less what arrives. That, "
                "and opening stock, may be negative, so that every row and column adds up. Handling costs "
                "are in each index, but not in the tariffs shown.",
                "Sel milik tempat transit berisi jumlah untuk permintaannya sendiri dikurangi yang tiba. Sel "
                "itu dan stok awal dapat negatif, agar tiap baris dan kolom tetap seimbang. Biaya bongkar "
                "muat masuk dalam indeks, tetapi tidak dalam tarif yang tercantum.",
            )
        )
    yield words("Method", "Metode"), sentences
    if not has_tableaux:
        return
    cells = words(
        "Top left is the {tariff}; × is a closed route. An allocation is in bold, and ε is an allocation "
        "of zero. An empty cell shows its improvement index in brackets.",
        "Kiri atas adalah {tariff}; × berarti rute ditutup. Alokasi dicetak tebal, dan ε adalah alokasi "
        "nol. Sel kosong memuat indeks perbaikannya di dalam kurung.",
        tariff=words.tariff_word.lower(),
    )
    yield words("Cells", "Sel"), [cells, *map(words.say, estimate_notes(plan, plan.estimated))]
    loops = words(
        "The amount moved is added at each + and taken from each −. The entering cell has a heavy frame, "
        "the leaving cell a dashed one. Each tableau is as it stands before its move.",
        "Jumlah yang dipindahkan ditambahkan pada tanda + dan dikurangkan pada tanda −. Sel masuk berbingkai "
        "tebal, sel keluar berbingkai putus-putus. Tiap tabel menunjukkan keadaan sebelum perpindahan.",
    )
    yield words("Loops", "Jalur tertutup"), [loops]


def _allocations(steps: Steps, words: Wording, job: Job) -> Table:
    amounts = [unscaled(allocation.amount) for allocation in steps.allocations]
    rows = []
    for number, (allocation, amount) in enumerate(zip(steps.allocations, amounts, strict=True), start=1):
        job.check()
        why = narration.allocation(steps.layout, steps.solution.start, allocation, number == 1)
        placed: Entry = Number(amount) if amount else "ε"
        rows.append(Row([Number(number), cell_code(allocation.cell), placed, words.say(why)]))
    columns = [
        Column("No.", Holds.SERIAL),
        Column(words("Cell", "Sel"), Holds.TEXT),
        Column(words.of_amounts("Amount", "Jumlah")),
        Column(words("Why", "Alasan"), Holds.TEXT),
    ]
    title = words("Starting plan: {start}", "Solusi awal: {start}", start=steps.solution.start.label)
    note = words(
        "Route minimums are placed first, and come on top of these amounts.",
        "Minimum rute dialokasikan lebih dahulu dan belum termasuk dalam jumlah ini.",
    )
    return Table(title, columns, rows, keys=2, note=note if steps.layout.has_minimums else "")


def _moves(steps: Steps, words: Wording, job: Job) -> Table:
    costs = [steps.cost_after(moves) for moves in range(len(steps.moves) + 1)]

    def total(cost: Decimal | None) -> Entry:
        unpriced = words("not yet feasible", "belum layak")
        return unpriced if cost is None else Sum.of([cost], words.plan.units).number()

    solution, note = steps.solution, ""
    numbers = solution.trace.moves_in(solution.month) if solution.trace else ()
    rows = [Row(["", words("Starting plan", "Solusi awal"), "", "", "", total(costs[0])])]
    for number, move, cost in zip(numbers, steps.moves, costs[1:], strict=True):
        job.check()
        leaving = cell_code(move.leaving)
        if solution.together and move.leaving == move.entering:
            leaving = "–"
            note = words(
                "– means that the move ends at a cell of another month, or at the entering cell's own limit.",
                "– berarti perpindahan dibatasi sel bulan lain, atau batas sel masuk itu sendiri.",
            )
        figures = (
            words.say(Price.of(steps.layout, move.rate).text),
            Number(unscaled(move.amount)),
            total(cost),
        )
        rows.append(Row([Number(number + 1), cell_code(move.entering), leaving, *figures]))
    columns = [
        Column("No.", Holds.SERIAL),
        Column(words("Entering cell", "Sel masuk"), Holds.TEXT),
        Column(words("Leaving cell", "Sel keluar"), Holds.TEXT),
        Column(words("Index", "Indeks")),
        Column(words.of_amounts("Moved", "Dipindahkan")),
        Column(with_unit(f"{words.total_money} {words('after', 'sesudahnya')}", words.plan.units.currency)),
    ]
    return Table(words("Stepping Stone moves", "Iterasi Stepping Stone"), columns, rows, keys=2, note=note)


def _final_loops(frame: Frame, words: Wording) -> Table:
    height, width = frame.layout.shape
    loops = (frame.loop_of((row, column)) for row in range(height) for column in range(width))
    rows = [
        Row([cell_code(loop.corners[0]), path_of(loop, words), words.say(loop.formula)])
        for loop in loops
        if loop
    ]
    headings = words("Cell", "Sel"), words("Loop", "Jalur tertutup"), words("Index", "Indeks perbaikan")
    title = words("Proof: every loop of the last tableau", "Bukti: semua jalur tertutup pada tabel terakhir")
    return Table(title, [Column(heading, Holds.TEXT) for heading in headings], rows)
