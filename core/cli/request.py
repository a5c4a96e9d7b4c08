"""What `salur solve` was asked for: the files' book with the flags applied, and which of its plans."""

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import dataclass, replace

from core.plan import Book, Plan, name_key
from core.text import Text, listing
from core.workbook import Refusal, Remark, find_plan, read_files


@dataclass(frozen=True)
class Request:
    book: Book
    wanted: Sequence[int]
    """The plans to print."""
    notices: Sequence[Text]

    @property
    def needed(self) -> list[int]:
        """The wanted plans, and those on which their answers depend."""
        book, needed = self.book, set(self.wanted)
        for index in self.wanted if book.is_linked else ():
            months = book.months_of(book.plans[index].commodity)
            needed.update(month for month in months if book.together or month < index)
        return sorted(needed)


def read_request(options: Namespace) -> Request:
    reading = read_files(options.files)
    book = _with_flags(reading.book, options)
    try:
        wanted = _chosen(book, range(len(book.plans)), options)
    except Refusal as refusal:
        # The month that was asked for may be one that could not be opened.
        raise Refusal(reading.faults or refusal.faults) from None
    if reading.faults and (options.month is None or book.is_linked):
        raise Refusal(reading.faults)
    notices = [notice.full for notice in reading.notices if notice.plan is None or notice.plan in wanted]
    return Request(book, wanted, notices)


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
