"""Words an attempt's faults, questions and corrections as cards."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Protocol, TypeVar

from core import edits
from core.plan import Book, Point
from core.text import listing
from core.workbook.choices import Choice, Region
from core.workbook.corrections import FileCell, point_of
from core.workbook.importer import Asked, Attempt, Importer, region_at
from core.workbook.layouts.accounting.ledger import Account
from core.workbook.questions import Use
from core.workbook.remarks import NameDoubt, NumberDoubt, Remark
from core.workbook.sitting import Outcome, Sitting
from gui.importing.adjusting import Page
from gui.importing.cards import Item, Offer, Tone
from gui.importing.sheet_model import address_of
from gui.language import say, tr

_MOST_FAULTS, _MOST_POINTS = 8, 30
_Point = TypeVar("_Point")


class Hands(Protocol):
    """What the cards' buttons do."""

    def reply(self, key: str, use: Use | None) -> None: ...
    def settle(self, key: str, is_settled: bool) -> None: ...
    def correct(self, cell: FileCell, text: str | None) -> None: ...
    def start_correcting(self, region: Region) -> None: ...
    def adjust(self, page: Page) -> None: ...
    def bring_back(self, choice: Choice) -> None: ...


def items_for(sitting: Sitting, outcome: Outcome, hands: Hands, *, is_untouched: bool) -> list[Item]:
    attempt, importer = outcome.attempt, sitting.importer
    items = list(_faults(attempt, importer, hands))
    if importer:
        items += _questions(attempt.asked, importer.titles, hands)
        items += _corrections(outcome.decisions.choice, attempt, importer, hands)
    if outcome.carried:
        items += _strays(outcome.carried.book, items, hands)
    if not items:
        words = (
            tr("Every figure in the file is accounted for.", "Semua angka dalam berkas sudah jelas perannya.")
            if importer
            else tr("This plan was not read from a file.", "Rencana ini tidak dibaca dari berkas.")
        )
        items.append(
            Item("calm", Tone.SETTLED, tr("Nothing to check", "Tidak ada yang perlu diperiksa"), words)
        )
    earlier = _last_time(sitting, outcome, hands) if is_untouched else ()
    return [*earlier, *_notes(sitting, outcome), *items]


def where(regions: Sequence[Region], titles: Sequence[str]) -> str:
    """The first of them, and how many other sheets have any."""
    first, others = regions[0], len({region.sheet for region in regions}) - 1
    words = f"{titles[first.sheet]} · {address_of(first)}" if len(titles) > 1 else address_of(first)
    return f"{words} (+{others})" if others else words


def _last_time(sitting: Sitting, outcome: Outcome, hands: Hands) -> Iterator[Item]:
    if not sitting.last_time or (earlier := sitting.last_time.choice) is None or earlier == Choice():
        return
    heading = tr("Your choices from last time", "Pilihan Anda sebelumnya")
    choice = outcome.decisions.choice
    if (earlier.lasting, earlier.corrections) != (choice.lasting, choice.corrections):
        words = tr("They are not part of the open plan.", "Pilihan itu tidak dipakai rencana yang terbuka.")
        offer = tr("Bring them back", "Pakai lagi"), partial(hands.bring_back, earlier)
        yield Item("earlier", Tone.NOTE, heading, words, offers=[offer])
    elif not sitting.book:
        yield Item("earlier", Tone.NOTE, heading, tr("They are back in place.", "Semuanya dipasang kembali."))


def _notes(sitting: Sitting, outcome: Outcome) -> Iterator[Item]:
    if sitting.is_stale:
        words = tr(
            "This shows it as it is now, not as it was when the plan was opened.",
            "Yang tampil adalah isinya sekarang, bukan isinya saat rencana dibuka.",
        )
        yield Item("stale", Tone.NOTE, tr("The file has changed", "Berkas sudah berubah"), words)
    if (book := sitting.book) and outcome.attempt.reading and not sitting.plan_in_view(outcome):
        words = tr(
            "“{title}” is not in this file. Only the plans that are can be shown here.",
            "“{title}” tidak ada dalam berkas ini. Yang tampil di sini hanya rencana dari berkas ini.",
            title=book.edited.plans[book.in_view].title,
        )
        yield Item("elsewhere", Tone.NOTE, tr("The plan in view", "Rencana yang sedang dibuka"), words)
    edited = tr("Your edits in the window", "Perubahan Anda di jendela utama")
    if (carried := outcome.carried) is None and sitting.importer:
        words = tr(
            "Mend it here, for this plan only, or mend the file in Excel and save it.",
            "Perbaiki di sini, hanya untuk rencana ini, atau perbaiki berkasnya di Excel lalu simpan.",
        )
        yield Item(
            "help", Tone.PLAIN, tr("This file needs your help", "Berkas ini perlu bantuan Anda"), words
        )
    elif carried and carried.lost:
        words = tr(
            "Those in {names} do not fit this reading. Applying it replaces them, until you undo that.",
            "Perubahan pada {names} tidak cocok dengan pembacaan ini. Jika diterapkan, perubahan itu hilang "
            "sampai Anda mengurungkannya.",
            names=listing(carried.lost),
        )
        yield Item("lost", Tone.FAULT, edited, words)
    elif carried and carried.clashes:
        words = tr(
            "Figures that keep the value you gave them, in place of this reading's: {n}.",
            "Angka yang tetap memakai nilai dari Anda, bukan hasil pembacaan ini: {n}.",
            n=carried.clashes,
        )
        yield Item("clashes", Tone.NOTE, edited, words)


def _faults(attempt: Attempt, importer: Importer | None, hands: Hands) -> Iterator[Item]:
    offered: set[Page] = set()
    for fault in attempt.faults[:_MOST_FAULTS]:
        region = region_at(fault.place, importer.views) if importer else None
        offers = list(_mends(fault, region, attempt, hands, offered)) if importer else []
        heading = say(fault.place.label) if fault.place else tr("Ranges", "Rentang")
        yield Item(fault, Tone.FAULT, heading, say(fault.message), [region] if region else [], offers)
    yield from _more(len(attempt.faults) - _MOST_FAULTS, Tone.FAULT)


def _mends(
    fault: Remark, region: Region | None, attempt: Attempt, hands: Hands, offered: set[Page]
) -> Iterator[Offer]:
    page, words = None, ""
    if isinstance(fault, NumberDoubt):
        page, words = Page.NUMBERS, tr("Numbers and units", "Angka dan satuan")
    elif isinstance(fault, NameDoubt):
        page, words = Page.NAMES, tr("Pair the names", "Pasangkan nama")
    elif attempt.needs_ranges:
        page, words = Page.RANGES, tr("Mark the ranges", "Tandai rentangnya")
    if page is not None and page not in offered:
        offered.add(page)
        yield words, partial(hands.adjust, page)
    if region and fault.place and fault.place.address and page is not Page.RANGES:
        yield tr("Correct the cell", "Perbaiki sel"), partial(hands.start_correcting, region)


def _questions(asked: Sequence[Asked], titles: Sequence[str], hands: Hands) -> Iterator[Item]:
    for question, reply, regions in _fitting(asked, lambda own: bool(own.reply)):
        answer: Callable[..., None] = partial(hands.reply, question.key)
        offers = [(say(use.label), partial(answer, use)) for use in question.uses]
        yield Item(
            question.key,
            Tone.SETTLED if reply else Tone.OPEN,
            where(regions, titles) if regions and question.place.address else say(question.place.label),
            say(question.message),
            regions,
            [(tr("Change", "Ubah"), partial(answer, None))] if reply else offers,
            say(reply.label) if reply else "",
        )
    yield from _more(sum(not own.reply for own in asked) - _MOST_POINTS, Tone.OPEN)


def _corrections(choice: Choice, attempt: Attempt, importer: Importer, hands: Hands) -> Iterator[Item]:
    sheets = [view.sheet for view in importer.views]
    for cell, text in choice.corrections.items():
        if not (point := point_of(sheets, cell, text)) or not point.decision:
            continue
        region, accounts = Region.of_cell(*cell), attempt.sheets[cell[0]]
        message = say(point.message).partition(f"{address_of(region)}: ")[2]
        at = accounts.view.sheet.position(*cell[1:])
        if attempt.reading and at and not accounts.block_at(*at) and any(s.formulas.any() for s in sheets):
            message += tr(
                " Formulas that use this cell are not worked out again.",
                " Rumus yang memakai sel ini tidak dihitung ulang.",
            )
        undo = tr("Put it back", "Kembalikan"), partial(hands.correct, cell, None)
        yield Item(
            point.key,
            Tone.SETTLED,
            where([region], importer.titles),
            message,
            [region],
            [undo],
            say(point.decision),
        )


def _strays(book: Book, listed: Sequence[Item], hands: Hands) -> Iterator[Item]:
    """Points whose cells are not in these files, as in a workbook that Salur saved, can only be accepted."""
    tones = {item.key: item.tone for item in listed}
    points: dict[str, Point] = {}
    for point in (point for plan in book.plans for point in plan.points):
        is_listed = point.key in tones and (point.decision or tones[point.key] is Tone.OPEN)
        if not is_listed and (point.key not in points or not point.decision):
            points[point.key] = point
    reopenable = {point.key for plan in edits.unsettled(book, points).plans for point in plan.unconfirmed}
    if reopenable & points.keys():
        words = tr(
            "Their cells are not here. Check that the plan is right in spite of each, or edit it first.",
            "Sel-selnya tidak ada di sini. Pastikan rencana sudah benar, atau ubah dulu rencananya.",
        )
        yield Item(
            "strays", Tone.PLAIN, tr("Points kept with the plan", "Hal yang tersimpan bersama rencana"), words
        )
    for point in _fitting(list(points.values()), lambda point: bool(point.decision)):
        key, words = ("stray", point.key), say(point.message)
        if point.decision:
            change = tr("Change", "Ubah"), partial(hands.settle, point.key, False)
            offers = [change] * (point.key in reopenable)
            yield Item(
                key, Tone.SETTLED, tr("Settled", "Sudah diputuskan"), words, (), offers, say(point.decision)
            )
        else:
            offer = say(Use.ACCEPT.label), partial(hands.settle, point.key, True)
            yield Item(key, Tone.OPEN, say(Account.UNCONFIRMED.label), words, offers=[offer])
    yield from _more(sum(not point.decision for point in points.values()) - _MOST_POINTS, Tone.OPEN)


def _fitting(points: Sequence[_Point], is_settled: Callable[[_Point], bool]) -> Sequence[_Point]:
    """In their order, so that none moves as it is settled. Of too many, the settled ones make room."""
    return points if len(points) <= _MOST_POINTS else sorted(points, key=is_settled)[:_MOST_POINTS]


def _more(count: int, tone: Tone) -> Iterator[Item]:
    if count > 0:
        heading = tr("And {n} more", "Dan {n} lagi", n=count)
        yield Item(
            tone,
            tone,
            heading,
            tr("They follow as these are dealt with.", "Akan tampil setelah yang di atas selesai."),
        )
