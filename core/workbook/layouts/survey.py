"""The whole search of some sheets for plans."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from core.job import Job
from core.months import year_in
from core.text import Text
from core.workbook.layouts import doubts
from core.workbook.layouts.assembly import Assembly
from core.workbook.layouts.extraction import parts_of
from core.workbook.layouts.finder import MOST_TABLES, find_tables
from core.workbook.layouts.fragments import joined
from core.workbook.layouts.gathering import gathered
from core.workbook.layouts.inventory import say_the_same
from core.workbook.layouts.leftovers import closures_on, unused_tables
from core.workbook.layouts.missing import unopened_months, what_is_missing
from core.workbook.layouts.parts import Amounts, Draft, Part, Routes
from core.workbook.layouts.periods import calendar_order, in_year, period_mentioned, period_named
from core.workbook.layouts.table import Table
from core.workbook.layouts.unread_lines import UnreadLines
from core.workbook.layouts.view import Look, View
from core.workbook.layouts.vocabulary import Role
from core.workbook.remarks import Place, Remark


@dataclass
class Layout:
    drafts: list[Draft] = field(default_factory=list)
    notices: list[tuple[Draft | None, Remark]] = field(default_factory=list)
    doubts: list[tuple[Draft | None, Remark]] = field(default_factory=list)
    """Faults that the user could settle by pointing at the right ranges."""
    unopened: list[tuple[str, Remark]] = field(default_factory=list)
    """The name and the fault of each plan that has no draft."""
    tables: list[Table] = field(default_factory=list)
    parts: list[Amounts | Routes] = field(default_factory=list)


def survey(views: Sequence[View], job: Job) -> Layout:
    """Hidden sheets are often old drafts, so they count only if the others hold no plan."""
    if not any((view.looks == Look.NUMBER).any() for view in views):
        message = Text("The file holds no figures.", "Berkas ini tidak berisi angka.")
        return Layout(unopened=[("", Remark(message, Place(views[0].sheet.file)))])
    shown = [view for view in views if not view.sheet.hidden]
    hidden = [view for view in views if view.sheet.hidden and view.looks.any()]
    layout = _survey(shown or views, job)
    if hidden and shown and not layout.drafts:
        layout = _survey(views, job)
    for view in hidden if layout.drafts else []:
        if any(part.table.view is view for draft in layout.drafts for part in draft.on_sheets):
            message = Text(
                "This sheet is hidden, but was read.", "Lembar ini tersembunyi, tetapi tetap dibaca."
            )
        else:
            message = Text(
                "This sheet is hidden, and was not read.", "Lembar ini tersembunyi, dan tidak dibaca."
            )
        layout.notices.append((None, Remark(message, view.sheet.whole)))
    return layout


def _survey(views: Sequence[View], job: Job) -> Layout:
    layout = Layout()
    for done, view in enumerate(views):
        job.report(Text("Looking for tables", "Mencari tabel"), done / len(views))
        tables = find_tables(view, job)
        if len(tables) >= MOST_TABLES:
            message = Text(
                "This sheet has too many separate tables to search.",
                "Lembar ini berisi terlalu banyak tabel terpisah untuk ditelusuri.",
            )
            layout.notices.append((None, Remark(message, view.sheet.whole)))
            continue
        layout.tables += tables
        layout.parts += joined(parts_of(tables, job))
    layout.parts = gathered(layout.parts, job)
    assembly = Assembly(layout.parts, job)
    proposals = {proposal.draft: proposal for proposal in assembly.proposals}
    if not proposals:
        layout.doubts = [(None, remark) for remark in what_is_missing(views, layout.parts)]
        return layout
    drafts = sorted(proposals, key=lambda draft: layout.parts.index(draft.stock))
    _name(drafts)
    drafts = [drafts[at] for at in calendar_order([draft.period for draft in drafts])]
    for draft in drafts:
        if (
            len(drafts) > 1
            and draft.period
            and not (draft.stock.cells.looks.any() or draft.demand.cells.looks.any())
        ):
            message = Text(
                "{month} has no figures yet, and was left out.",
                "{month} belum berisi angka, dan dilewati.",
                month=draft.name,
            )
            layout.notices.append((None, Remark(message, draft.stock.place)))
            continue
        layout.notices += [(draft, remark) for remark in _maybe_workings(draft, layout.drafts)]
        layout.drafts.append(draft)
        layout.notices += [(draft, remark) for remark in (*proposals[draft].notices, *_month_mismatch(draft))]
        layout.notices += [(draft, doubts.gathered(part)) for part in draft.parts[:3] if part.pieces]
        layout.doubts += [(draft, remark) for remark in proposals[draft].faults]
    if not layout.drafts:
        layout.doubts = layout.notices
    _add_leftovers(layout, views, drafts, assembly.set_aside)
    return layout


def _add_leftovers(
    layout: Layout, views: Sequence[View], drafts: list[Draft], set_aside: Sequence[Part]
) -> None:
    read: dict[Table, list[Part]] = {}
    for part in dict.fromkeys(part for draft in drafts for part in draft.on_sheets):
        read.setdefault(part.table, []).append(part)
    for table, parts in read.items():
        unread = UnreadLines(table, parts)
        users = [draft for draft in layout.drafts if any(part.table is table for part in draft.on_sheets)]
        layout.notices += [(users[0] if len(users) == 1 else None, remark) for remark in unread.notices]
        layout.doubts += [(draft, remark) for draft in users for remark in unread.faults]
    used = {*read, *(more for table in read for more in table.continued)}
    unused_views = [view for view in views if not any(table.view is view for table in used)]
    layout.unopened = [
        (period.name, fault) for period, fault in unopened_months(unused_views, layout.parts, drafts, used)
    ]
    known = used | {piece.table for part in set_aside for piece in part.on_sheets}
    remarks = [remark for view in unused_views for remark in closures_on(view)]
    remarks += unused_tables(table for table in layout.tables if table not in known)
    layout.notices += [(None, remark) for remark in remarks]


def _maybe_workings(draft: Draft, earlier: list[Draft]) -> list[Remark]:
    """A later tableau with the same margins may be a step of somebody's working, and no plan at all."""
    if draft.period or draft.tariffs.role is Role.COST:
        return []
    same = (
        other
        for other in earlier[:12]
        if say_the_same(other.stock, draft.stock) and say_the_same(other.demand, draft.demand)
    )
    first = next(same, None)
    message = Text(
        "This table has the same stock and demand as “{plan}”. Check that its figures are tariffs.",
        "Persediaan dan permintaan tabel ini sama dengan “{plan}”. Pastikan angkanya memang tarif.",
        plan=first.name if first else "",
    )
    return [Remark(message, draft.tariffs.place)] if first else []


def _month_mismatch(draft: Draft) -> list[Remark]:
    table = draft.stock.table
    named, titled = period_named(table.view.sheet.name), period_mentioned(table.captions[:-1])
    pairs = [
        (draft.stock.period, draft.demand.period),
        *([(named, titled)] if named == draft.stock.period else []),
    ]
    wording = (
        "One heading says {one} and another says {other}.",
        "Satu judul menyebut {one}, tetapi judul lain menyebut {other}.",
    )
    return [
        Remark(Text(*wording, one=one.name, other=other.name), table.place)
        for one, other in pairs
        if one and other and not one.agrees_with(other)
    ]


def _year_of(draft: Draft) -> int | None:
    titles = (text for part in (draft.stock, draft.demand) for text in (part.heading, *part.table.captions))
    return next(filter(None, map(year_in, titles)), None)


def _name(drafts: list[Draft]) -> None:
    months = [draft.period.month.number for draft in drafts if draft.period and draft.period.month]
    crosses_new_year = months != sorted(months) and calendar_order([d.period for d in drafts]) == list(
        range(len(drafts))
    )
    sheets = [draft.stock.table.view.sheet for draft in drafts]
    for draft, sheet in zip(drafts, sheets, strict=True):
        year = _year_of(draft)
        if draft.period and draft.period.month and year and not crosses_new_year:
            draft.period = in_year(draft.period, year)
        if draft.period:
            draft.name = draft.period.name
        elif len(drafts) == 1:
            draft.name = str(year or sheet.file.stem)
        else:
            titles = [*draft.tariffs.table.captions[:-1], *draft.stock.table.captions[:-1]]
            draft.name = titles[0] if titles and sheets.count(sheet) > 1 else sheet.title
    names = [draft.name for draft in drafts]
    for at, (draft, sheet) in enumerate(zip(drafts, sheets, strict=True)):
        if names.count(names[at]) > 1:
            by_sheet = sheets.count(sheet) == 1 and not any(
                other.title == sheet.title for other in sheets if other is not sheet
            )
            draft.name = sheet.title if by_sheet else f"{names[at]} ({names[: at + 1].count(names[at])})"
