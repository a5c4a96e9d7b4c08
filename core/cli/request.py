"""What `salur solve` was asked for: the files' book with the flags applied, and which of its plans."""

from argparse import Namespace
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from core import workbook
from core.frozen import frozen
from core.plan import Book, InvalidPlan, Plan, name_key
from core.text import Text, listing
from core.workbook import Refusal, Remark, find_plan
from core.workbook.reading import Figure, Incomplete, Reading

if TYPE_CHECKING:
    from core.monthly import Update


@frozen
class Request:
    book: Book
    wanted: Sequence[int]
    """The plans to print."""
    notices: Sequence[Text]
    reading: Reading
    """Of the base, if there is one."""
    update: "Update | None" = None

    @property
    def needed(self) -> list[int]:
        """The wanted plans, and those on which their answers depend."""
        book, needed = self.book, set(self.wanted)
        for index in self.wanted if book.is_linked else ():
            months = book.months_of(book.plans[index].commodity)
            needed.update(month for month in months if book.together or month < index)
        return sorted(needed)


def read_request(options: Namespace) -> Request:
    request = _on_base(options) if options.base else _whole(options)
    reading, book = request.reading, _with_flags(request.book, options)
    try:
        wanted = _chosen(book, request.wanted if options.month is None else range(len(book.plans)), options)
    except Refusal as refusal:
        # The month that was asked for may be one that could not be opened.
        raise Refusal(reading.faults or refusal.faults) from None
    if reading.faults and (options.month is None or book.is_linked or options.base):
        raise Refusal(reading.faults)
    remarks = list(reading.notices if request.update is None else ())
    if book.positions:
        from core.geography.tariff_fit import tariff_notices

        remarks += tariff_notices(book)
    notices = [remark.full for remark in remarks if remark.plan is None or remark.plan in wanted]
    return replace(request, book=book, wanted=wanted, notices=[*request.notices, *notices])


def _whole(options: Namespace) -> Request:
    try:
        reading = workbook.read_files(options.files)
    except Incomplete as incomplete:
        hint = Text(
            "To take the rest from an earlier plan, add --base FILE.",
            "Untuk melengkapinya dari rencana sebelumnya, tambahkan --base FILE.",
        )
        raise Refusal([*incomplete.faults, Remark(hint)]) from None
    return Request(reading.book, range(len(reading.book.plans)), (), reading)


def _on_base(options: Namespace) -> Request:
    from core.monthly import merge
    from core.monthly.wording import lack_of, notices_of, with_open_points

    reading, found = workbook.read_files([options.base]), workbook.read_figures(options.files)
    base = reading.book
    among = base.months_of(base.commodities[0])
    with suppress(Refusal):
        among = _chosen(base, range(len(base.plans)) if options.commodity else among, options)
    if options.commodity is not None:
        named = (replace(each, commodity=each.commodity or options.commodity) for each in found.figures)
        found = replace(found, figures=tuple(named))
    try:
        update = with_open_points(merge(base, among[-1], found, options.lang))
    except InvalidPlan as error:
        raise Refusal([Remark(error.reason)]) from None
    if lacks := [Remark(lack_of(change)) for change in update.changes if change.lacking]:
        raise Refusal(lacks)
    if not update.fits and not any(Figure.TARIFF in change.given for change in update.changes):
        strangers = Text(
            "Most of the names in the new figures are not among the places of “{base}”.",
            "Sebagian besar nama di angka baru tidak ada di antara tempat dalam “{base}”.",
            base=options.base.name,
        )
        raise Refusal([Remark(strangers)])
    months, plans = {change.plan.name for change in update.changes}, update.book.plans
    wanted = [at for at, plan in enumerate(plans) if plan.name in months or not months]
    notices = [*(notice.full for notice in found.notices), *notices_of(update)]
    return Request(update.book, wanted, notices, reading, update)


def _with_flags(book: Book, options: Namespace) -> Book:
    def flagged(plan: Plan) -> Plan:
        sized = options.commodity is None or name_key(plan.commodity) == name_key(options.commodity)
        return replace(
            plan,
            maximize=plan.maximize or options.maximize,
            shortage=options.shortage or plan.shortage,
            min_service=plan.min_service if options.min_service is None else options.min_service,
            lot=(options.lot if sized else None) or plan.lot,
            truck=(options.truck if sized else None) or plan.truck,
        )

    return replace(
        book,
        plans=tuple(map(flagged, book.plans)),
        carry_over=book.carry_over or options.carry_over,
        together=options.together or (book.together and not options.carry_over),
    )


def _chosen(book: Book, among: Sequence[int], options: Namespace) -> list[int]:
    chosen = list(among)
    if options.commodity is not None:
        chosen = [at for at in among if name_key(book.plans[at].commodity) == name_key(options.commodity)]
        if not chosen:
            known = [name for name in dict.fromkeys(book.plans[at].commodity for at in among) if name]
            raise _unknown(Text("commodity", "komoditas"), options.commodity, known)
    if options.month is not None:
        months = {book.plans[at].name: book.plans[at] for at in chosen}
        found = find_plan(Book(tuple(months.values())), options.month)
        if found is None:
            raise _unknown(Text("plan", "rencana"), options.month, list(months))
        chosen = [at for at in chosen if book.plans[at].name == list(months)[found]]
    return chosen


def _unknown(kind: Text, name: str, known: Sequence[str]) -> Refusal:
    if not known:
        return Refusal(
            [Remark(Text("The file names no {kind}.", "Berkas tidak menyebut {kind}.", kind=kind))]
        )
    message = Text(
        "There is no {kind} named “{name}”. The file has {names}.",
        "Tidak ada {kind} bernama “{name}”. Berkas ini memuat {names}.",
        kind=kind,
        name=name,
        names=listing(known, most=24),
    )
    return Refusal([Remark(message)])
