"""Offers tariffs fitted to distance for blank routes. None is used until the planner takes it."""

from collections.abc import Sequence
from itertools import islice

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QHeaderView, QTreeWidget, QTreeWidgetItem, QWidget

from core.geography.tariff_fit import Estimate, Fit, estimates_for, fit_tariffs, with_estimates
from core.plan import InvalidPlan, Plan
from core.text import Text, one_line
from gui.dialogs.form import Form
from gui.document import Document
from gui.language import say, tr
from gui.widgets import tell

_MOST_OFFERED = 10_000
_FURTHEST_TRUSTED = 1.5
"""Times the longest route that was fitted."""
_WIDTH = 680


def offer_estimates(parent: QWidget, document: Document, rows: Sequence[int], columns: Sequence[int]) -> None:
    """For the blanks among the selected routes, or else among all."""
    plan, positions = document.plan, document.book.positions
    fit = fit_tariffs(plan, positions)
    if fit is None:
        tell(
            parent,
            tr(
                "No estimate can be made. It takes at least eight tariffs between places with a position, "
                "and they must roughly follow distance.",
                "Perkiraan tidak dapat dibuat. Diperlukan sedikitnya delapan tarif antara tempat yang sudah "
                "memiliki posisi, dan tarifnya harus kira-kira mengikuti jarak.",
            ),
        )
        return
    selected = list(islice(estimates_for(plan, positions, fit, rows, columns), _MOST_OFFERED))
    estimates = selected or list(
        islice(estimates_for(plan, positions, fit, *map(range, plan.shape)), _MOST_OFFERED)
    )
    if estimates:
        # Any other blank may be a route that the office closed on purpose.
        new_rows, new_columns = (plan.tariffs.missing.all(axis=axis) for axis in (1, 0))
        longest = _FURTHEST_TRUSTED * float(fit.routes.distances.max())
        items = {}
        for each in estimates:
            wanted = bool(selected or new_rows[each.cell[0]] or new_columns[each.cell[1]])
            items[each] = _item(plan, each, wanted and each.distance <= longest)
        _form(parent, document, fit, items).run()
        return
    tell(
        parent,
        tr(
            "No blank tariff lies between two places with a position. Give a new place its position on the "
            "Map tab first.",
            "Tidak ada tarif kosong antara dua tempat yang memiliki posisi. Beri tempat baru posisinya "
            "dahulu di tab Peta.",
        ),
    )


def _form(parent: QWidget, document: Document, fit: Fit, items: dict[Estimate, QTreeWidgetItem]) -> Form:
    plan, errors = document.plan, fit.errors()
    table = QTreeWidget()
    table.setRootIsDecorated(False)
    table.setUniformRowHeights(True)
    table.setHeaderLabels([tr("Route", "Rute"), tr("Distance", "Jarak"), tr("Estimate", "Perkiraan")])
    table.addTopLevelItems(list(items.values()))
    table.header().setStretchLastSection(False)
    table.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
    table.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
    everything = QCheckBox(tr("All {n} routes", "Semua {n} rute", n=len(items)))
    everything.setChecked(all(map(_is_ticked, items.values())))

    def tick_all() -> None:
        for item in items.values():
            item.setCheckState(0, everything.checkState())

    everything.clicked.connect(tick_all)

    def apply() -> None:
        taken = {each.cell: each.tariff for each, item in items.items() if _is_ticked(item)}
        if not taken:
            raise InvalidPlan(Text("Tick at least one route.", "Centang sedikitnya satu rute."))
        document.edit(Text("estimated tariffs", "perkiraan tarif"), with_estimates(plan, taken))

    intro = tr(
        "On this plan's own tariffs, such estimates are off by {usual}% on average and {worst}% at worst. "
        "They know nothing of roads or ferries. Each ticked route opens, with its tariff marked ≈ until you "
        "type the real one.",
        "Pada tarif rencana ini sendiri, perkiraan seperti ini meleset rata-rata {usual}% dan paling jauh "
        "{worst}%. Jalan dan penyeberangan tidak diperhitungkan. Rute yang dicentang akan terbuka, dan "
        "tarifnya ditandai ≈ sampai Anda mengetik tarif sebenarnya.",
        usual=round(100 * float(errors.mean())),
        worst=round(100 * float(errors.max())),
    )
    form = Form(parent, tr("Estimate tariffs from distance", "Perkirakan tarif dari jarak"), intro, [], apply)
    form.fields.addRow(table)
    form.fields.addRow(everything)
    form.setMinimumWidth(_WIDTH)
    return form


def _is_ticked(item: QTreeWidgetItem) -> bool:
    return item.checkState(0) == Qt.CheckState.Checked


def _item(plan: Plan, estimate: Estimate, ticked: bool) -> QTreeWidgetItem:
    distance = tr("{km} km", "{km} km", km=round(estimate.distance))
    tariff = f"≈{say(plan.units.tariff(estimate.tariff))}"
    item = QTreeWidgetItem([one_line(plan.route_name(estimate.cell)), distance, tariff])
    item.setCheckState(0, Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)
    for place in (1, 2):
        item.setTextAlignment(place, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
    return item
