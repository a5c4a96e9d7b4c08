"""Offers tariffs fitted to distance for blank routes. None is used until the planner takes it."""

from collections.abc import Sequence
from itertools import islice

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem, QWidget

from core.geography.tariff_fit import Estimate, Fit, estimates_for, fit_tariffs, with_estimates
from core.plan import InvalidPlan, Plan
from core.text import Text, one_line
from gui.dialogs.form import Form
from gui.document import Document
from gui.language import say, tr
from gui.widgets import tell

_MOST_OFFERED = 2000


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
    for lines in ((rows, columns), map(range, plan.shape)):
        if estimates := list(islice(estimates_for(plan, positions, fit, *lines), _MOST_OFFERED)):
            _form(parent, document, fit, estimates).run()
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


def _form(parent: QWidget, document: Document, fit: Fit, estimates: list[Estimate]) -> Form:
    plan, errors = document.plan, fit.errors()
    table = QTreeWidget()
    table.setRootIsDecorated(False)
    table.setUniformRowHeights(True)
    table.setHeaderLabels([tr("Route", "Rute"), tr("Distance", "Jarak"), tr("Estimate", "Perkiraan")])
    items = [_item(plan, estimate, float(fit.routes.distances.max())) for estimate in estimates]
    table.addTopLevelItems(items)
    table.header().setStretchLastSection(False)
    table.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
    table.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
    table.setMinimumSize(640, 130)

    def apply() -> None:
        pairs = zip(estimates, items, strict=True)
        taken = {
            each.cell: each.tariff for each, item in pairs if item.checkState(0) == Qt.CheckState.Checked
        }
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
    return form


def _item(plan: Plan, estimate: Estimate, longest: float) -> QTreeWidgetItem:
    """A route much longer than any that was fitted is not ticked."""
    distance = tr("{km} km", "{km} km", km=round(estimate.distance))
    tariff = f"≈{say(plan.units.tariff(estimate.tariff))}"
    item = QTreeWidgetItem([one_line(plan.route_name(estimate.cell)), distance, tariff])
    item.setCheckState(
        0, Qt.CheckState.Checked if estimate.distance <= 1.5 * longest else Qt.CheckState.Unchecked
    )
    for place in (1, 2):
        item.setTextAlignment(place, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
    return item
