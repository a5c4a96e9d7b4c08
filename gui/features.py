"""Every feature's commands and tabs. A page's code is imported when its tab is first opened."""

from collections.abc import Iterator

from PySide6.QtWidgets import QWidget

from gui.commands import Command, geography, opening, planning, printing, saving, table
from gui.language import tr
from gui.workspace import Page, Tab, Workspace


def commands(workspace: Workspace) -> Iterator[Command]:
    """Within a group, the menus keep this order."""
    for feature in (table, opening, saving, printing, planning, geography):
        yield from feature.commands(workspace)


def pages() -> dict[Tab, Page]:
    return {
        Tab.SHIPMENTS: Page(tr("Shipments", "Pengiriman"), _shipments),
        Tab.RULES: Page(tr("Rules", "Aturan"), _rules),
        Tab.ANALYSIS: Page(tr("Analysis", "Analisis"), _analysis),
        Tab.CHARTS: Page(tr("Charts", "Grafik"), _charts),
        Tab.MAP: Page(tr("Map", "Peta"), _map),
        Tab.RECAP: Page(tr("Recap", "Rekap"), _recap, lambda book: len(book.plans) > 1),
    }


def _shipments(workspace: Workspace) -> QWidget:
    from gui.panels.sections import ShipmentsPage

    return ShipmentsPage(workspace.results)


def _rules(workspace: Workspace) -> QWidget:
    from gui.panels.rules import RulesPage

    return RulesPage(workspace.document, workspace.commands)


def _analysis(workspace: Workspace) -> QWidget:
    from gui.panels.analysis import AnalysisPage

    return AnalysisPage(workspace.results, workspace.table, workspace.type_actual)


def _charts(workspace: Workspace) -> QWidget:
    from gui.panels.sections import charts_page

    return charts_page(workspace.results)


def _map(workspace: Workspace) -> QWidget:
    from gui.map.page import MapPage

    return MapPage(workspace.results, lambda: workspace.files.choose_figures())


def _recap(workspace: Workspace) -> QWidget:
    from gui.panels.sections import recap_page

    return recap_page(workspace.results)
