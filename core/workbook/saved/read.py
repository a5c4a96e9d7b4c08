"""The drafts of a workbook that Salur saved, and whether saving over it would lose anything."""

from collections.abc import Sequence
from contextlib import suppress

from core.job import Job
from core.text import Text
from core.workbook.grid import Attachments
from core.workbook.layouts.layout import Layout
from core.workbook.layouts.parts import Amounts, Draft, Period, Routes
from core.workbook.layouts.view import View
from core.workbook.layouts.vocabulary import Role, Side
from core.workbook.remarks import Remark
from core.workbook.saved import wording
from core.workbook.saved.places_sheet import PlacesSheet
from core.workbook.saved.settings import Settings
from core.workbook.saved.sheets import LISTS, ListSheet, Rearranged, TableauSheet
from core.workbook.saved.wording import PlanKey


def read_saved(
    others: Sequence[View], views: Sequence[View], settings: Settings, attachments: Attachments, job: Job
) -> tuple[Layout, bool] | None:
    """And whether the drafts and the settings account for everything in the workbook.

    `others` are the views that hold neither settings nor results. None if their layout is no longer Salur's.
    """
    results = [view for view in views if view.sheet.name in settings.results]
    try:
        tables = _Tables(others, settings)
    except Rearranged:
        return None
    layout = tables.layout(job)
    strangers = [view for view in others if view not in [sheet.view for sheet in tables.sheets]]
    if strangers:
        from core.workbook.layouts.search import propose

        layout.parts = propose(strangers, job)
    # Each checksum also covers the attachments, which only result sheets can account for.
    untouched = [
        settings.results[view.sheet.name] in (wording.checksum(view.sheet, each) for each in set(attachments))
        for view in results
    ]
    all_read = settings.all_read and not strangers and all(sheet.all_read for sheet in tables.sheets)
    return layout, all_read and all(untouched or [not attachments.weight])


class _Tables:
    def __init__(self, views: Sequence[View], settings: Settings) -> None:
        self._settings = settings
        by_name = {view.sheet.name: view for view in views}
        titles = {key: plan.tableau for key, plan in settings.plans.items() if plan.tableau}
        if not by_name.keys() >= set(titles.values()):
            raise Rearranged
        self._tableaus = {
            key: TableauSheet(by_name.pop(title), key, settings) for key, title in titles.items()
        }
        self._lists = {
            sheet: ListSheet(view, sheet, settings)
            for name, view in by_name.items()
            for sheet in LISTS
            if wording.is_wording(name, sheet)
        }
        self._keys = _plans_named([key for sheet in self._lists.values() for key in sheet.plans], settings)
        needed = {wording.STOCK_SHEET, wording.DEMAND_SHEET, *([] if titles else [wording.COST_SHEET])}
        if not self._keys or not needed <= self._lists.keys():
            raise Rearranged
        self._places: list[PlacesSheet] = []
        for view in (
            view for name, view in by_name.items() if wording.is_wording(name, wording.PLACES_SHEET)
        ):
            with suppress(Rearranged):  # The user's own sheet, which happens to have that name.
                self._places.append(PlacesSheet(view, settings, self._keys))
        settings.positions = {name: at for sheet in self._places for name, at in sheet.positions.items()}
        self.sheets: list[ListSheet | TableauSheet | PlacesSheet] = [
            *self._lists.values(),
            *self._tableaus.values(),
            *self._places,
        ]

    def layout(self, job: Job) -> Layout:
        layout = Layout(explained={sheet.view: sheet.read for sheet in self.sheets})
        for key in self._keys:
            job.check()
            self._add_plan(key, layout)
        layout.notices += [remark for sheet in self._places for remark in sheet.notices]
        return layout

    def _add_plan(self, key: PlanKey, layout: Layout) -> None:
        lists = self._lists[wording.STOCK_SHEET], self._lists[wording.DEMAND_SHEET]
        routes = [sheet.tariffs for scope, sheet in self._tableaus.items() if scope.covers(key)]
        for sheet in (wording.COST_SHEET, wording.RULES_SHEET):
            routes += self._lists[sheet].routes(key) if sheet in self._lists else []
        empty = [sheet for sheet in lists if not len(sheet.rows_of(key))]
        if not routes or routes[0].role is not Role.COST:
            empty.append(self._lists.get(wording.COST_SHEET, lists[0]))
        if empty:
            message = Text(
                "No rows have been filled in for “{plan}”.",
                "Belum ada baris yang diisi untuk “{plan}”.",
                plan=key.title,
            )
            layout.unopened += [(key.title, Remark(message, sheet.view.sheet.whole)) for sheet in empty]
            return
        (stock, *reserve), (demand, *service) = (sheet.amounts(key) for sheet in lists)
        sites = (rule for sheet in self._places for rule in sheet.rules(key))
        rules: list[Amounts | Routes] = [*reserve, *service, *routes[1:], *sites]
        turned = routes[0].first_side is Side.DESTINATION
        draft = Draft(key.month, routes[0], stock, demand, turned, Period(key.month), rules, literal=True)
        draft.commodity, draft.is_sparse = key.commodity, self._settings.is_sparse
        layout.drafts.append(draft)


def _plans_named(typed: list[PlanKey], settings: Settings) -> list[PlanKey]:
    """In the order that they were saved in. A sheet with no column for a month or a commodity serves all."""
    first = next(iter(settings.plans), PlanKey())
    months = dict.fromkeys(key.month for key in typed if key.month) or [first.month]
    commodities = dict.fromkeys(key.commodity for key in typed if key.commodity) or [first.commodity]
    every = [PlanKey(month, commodity) for month in months for commodity in commodities]
    named = {key for key in every if key in typed}
    for scope in typed or [PlanKey()]:
        if not any(scope.covers(key) for key in every if key in typed):
            named.update(filter(scope.covers, every))
    return [key for key in dict.fromkeys((*settings.plans, *every)) if key in named and key.month]
