"""The commands that change a plan's lines, rules and months, and how it is solved."""

from collections.abc import Iterator
from functools import partial

from core.edits import Linking, sharing_tariffs
from core.solution import Start
from gui.commands import Command, Group, Needs, Spot
from gui.language import say, tr
from gui.workspace import Workspace


def commands(workspace: Workspace) -> Iterator[Command]:
    for part in (_lines, _solving, _rules, _months, _commodities):
        yield from part(workspace)


def _lines(workspace: Workspace) -> Iterator[Command]:
    plan = workspace.commands
    for axis, (group, spot, kind) in enumerate(
        [
            (Group.WAREHOUSES, Spot.WAREHOUSE, tr("warehouse", "gudang")),
            (Group.DESTINATIONS, Spot.DESTINATION, tr("destination", "tujuan")),
        ]
    ):
        adding = workspace.on_table(partial(plan.add_line, axis))
        text = tr("Add a {kind}", "Tambah {kind}", kind=kind)
        yield Command(f"add_{axis}", group, text, adding, picture="add", spots=(spot,))
        text = tr("Rename the {kind}", "Ganti nama {kind}", kind=kind)
        yield Command(f"rename_{axis}", group, text, partial(plan.rename_line, axis), Needs.TABLE)
        text = tr("Remove the {kind}", "Hapus {kind}", kind=kind)
        yield Command(
            f"remove_{axis}", group, text, partial(plan.remove_lines, axis), Needs.TABLE, spots=(spot,)
        )


def _solving(workspace: Workspace) -> Iterator[Command]:
    results = workspace.results

    def uses(start: Start) -> bool:
        return results.start is start

    yield Command(
        "solve",
        Group.SOLVE,
        tr("Solve", "Hitung"),
        results.solve_again,
        keys="F9",
        picture="solve",
        shown=lambda: not results.solutions and not results.worker.busy,
    )
    for start in Start:
        use = partial(results.use_start, start)
        yield Command(str(start), Group.START, say(start.label), use, Needs.IDLE, ticked=partial(uses, start))
    pin = tr("Pin this result", "Sematkan hasil ini")
    yield Command(
        "pin", Group.FIGURES, pin, lambda: results.pin(results.solution), Needs.RESULT, picture="pin"
    )


def _rules(workspace: Workspace) -> Iterator[Command]:
    plan, results, rules, route = workspace.commands, workspace.results, Group.RULES, (Spot.ROUTE,)
    text = tr("Route rule…", "Aturan rute…")
    yield Command("limit", rules, text, plan.limit_routes, keys="Ctrl+R", picture="rule", spots=route)
    text = tr("Close the route", "Tutup rute")
    yield Command("close_route", rules, text, plan.close_routes, Needs.TABLE, spots=route)
    yield Command(
        "lock",
        rules,
        tr("Lock the shipment", "Kunci pengiriman"),
        plan.lock_routes,
        Needs.TABLE,
        enabled=lambda: results.solution is not None and results.solution.trace is not None,
    )
    text = tr("Remove the route's rule", "Hapus aturan rute")
    yield Command("free", rules, text, plan.free_routes, Needs.TABLE, spots=route)
    text = tr("Reserve stock…", "Stok minimum…")
    yield Command("reserve", rules, text, plan.reserve_stock, spots=(Spot.WAREHOUSE,))
    text = tr("Minimum service…", "Layanan minimum…")
    yield Command("service", rules, text, plan.require_service, spots=(Spot.DESTINATION,))
    text = tr("Sacks and trucks…", "Karung dan truk…")
    yield Command("loads", Group.NETWORK, text, plan.book.set_loads)
    text = tr("Transit, limits and costs…", "Transit, kapasitas, dan biaya…")
    yield Command("place", Group.NETWORK, text, plan.edit_place, spots=(Spot.WAREHOUSE, Spot.DESTINATION))
    text = tr("Change tariffs by a percentage…", "Ubah tarif dengan persentase…")
    yield Command("raise", Group.FIGURES, text, plan.raise_tariffs)


def _months(workspace: Workspace) -> Iterator[Command]:
    book, document, months = workspace.commands.book, workspace.document, Group.MONTHS

    def several() -> bool:
        return len(document.months) > 1

    def is_chosen(linking: Linking) -> bool:
        return Linking.of(document.book) is linking

    yield Command("add_month", months, tr("Add a month…", "Tambah bulan…"), book.add_month, picture="month")
    yield Command("rename_month", months, tr("Rename this month…", "Ganti nama bulan…"), book.rename_month)
    yield Command(
        "remove_month", months, tr("Remove this month", "Hapus bulan ini"), book.remove_month, shown=several
    )
    for name, linking in zip(("separate", "carry_over", "together"), Linking, strict=True):
        yield Command(
            name,
            Group.LINKING,
            say(linking.label),
            partial(book.link_months, linking),
            shown=lambda: several() or document.book.is_linked,
            ticked=partial(is_chosen, linking),
        )
    for name, text, by, keys in (
        ("next_month", tr("Next month", "Bulan berikutnya"), 1, "Ctrl+PgDown"),
        ("previous_month", tr("Previous month", "Bulan sebelumnya"), -1, "Ctrl+PgUp"),
    ):
        yield Command(name, Group.MOVING, text, partial(document.step_month, by), keys=keys, shown=several)


def _commodities(workspace: Workspace) -> Iterator[Command]:
    book, document, group = workspace.commands.book, workspace.document, Group.COMMODITIES

    def several() -> bool:
        return len(document.book.commodities) > 1

    def is_shared() -> bool:
        return bool(sharing_tariffs(document.book, document.month))

    yield Command("add_commodity", group, tr("Add a commodity…", "Tambah komoditas…"), book.add_commodity)
    text = tr("Rename this commodity…", "Ganti nama komoditas…")
    yield Command(
        "rename_commodity",
        group,
        text,
        book.rename_commodity,
        shown=lambda: several() or bool(document.plan.commodity),
    )
    text = tr("Remove this commodity", "Hapus komoditas ini")
    yield Command("remove_commodity", group, text, book.remove_commodity, shown=several)
    yield Command(
        "own_tariffs",
        group,
        tr("It has its own tariffs", "Memakai tarif sendiri"),
        book.toggle_own_tariffs,
        enabled=is_shared,
        shown=several,
        ticked=lambda: document.plan.commodity in document.own_tariffs or not is_shared(),
    )
