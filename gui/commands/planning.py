"""The commands that change a plan's lines, rules and months, and how it is solved."""

from collections.abc import Iterator
from functools import partial

from core.solution import Start
from gui.commands import Command, Group, Needs, Spot
from gui.language import say, tr
from gui.workspace import Workspace


def commands(workspace: Workspace) -> Iterator[Command]:
    for part in (_lines, _solving, _rules, _months):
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
        tr("Solve again", "Hitung ulang"),
        results.solve_again,
        keys="F9",
        picture="solve",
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
    text = tr("Change tariffs by a percentage…", "Ubah tarif dengan persentase…")
    yield Command("raise", Group.FIGURES, text, plan.raise_tariffs)


def _months(workspace: Workspace) -> Iterator[Command]:
    plan, document, months = workspace.commands, workspace.document, Group.MONTHS
    text = tr("Add next month", "Tambah bulan berikutnya")
    yield Command("add_month", months, text, plan.add_month, picture="month")
    yield Command("rename_month", months, tr("Rename this month…", "Ganti nama bulan…"), plan.rename_month)
    text = tr("Remove this month", "Hapus bulan ini")
    yield Command(
        "remove_month", months, text, plan.remove_month, enabled=lambda: len(document.book.plans) > 1
    )
    text = tr("Carry stock left over", "Bawa sisa stok")
    yield Command("carry_over", months, text, plan.toggle_carry_over, ticked=lambda: document.book.carry_over)
    for name, text, by, keys in (
        ("next_month", tr("Next month", "Bulan berikutnya"), 1, "Ctrl+PgDown"),
        ("previous_month", tr("Previous month", "Bulan sebelumnya"), -1, "Ctrl+PgUp"),
    ):
        yield Command(name, Group.MOVING, text, partial(_move_month, workspace, by), keys=keys)


def _move_month(workspace: Workspace, by: int) -> None:
    workspace.document.show_month(workspace.document.month + by)
