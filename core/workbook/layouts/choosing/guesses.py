"""What was only guessed in a chosen reading, and must be said or asked."""

from collections.abc import Sequence

import numpy as np

from core.text import Text, join, listing
from core.workbook.layouts import shipments
from core.workbook.layouts.choosing.balances import movements_behind
from core.workbook.layouts.choosing.candidates import Candidate
from core.workbook.layouts.choosing.matching import Match, Tie
from core.workbook.layouts.parts import Amounts, Draft, Part, Said
from core.workbook.layouts.patchwork import share_cells
from core.workbook.layouts.periods import period_mentioned, period_named
from core.workbook.layouts.places import are_equal, sounds_like_an_amount
from core.workbook.layouts.view import Look
from core.workbook.layouts.vocabulary import MARGIN_ROLES, ROLE_NAMES, Role, meaning
from core.workbook.numbers import shortened
from core.workbook.questions import Question, Use
from core.workbook.remarks import Remark

_CLOSE = 0.5


def own_up(chosen: Candidate, candidates: Sequence[Candidate]) -> None:
    draft = chosen.draft
    if not chosen.matches:
        return
    _on_tariffs(draft)
    _on_stock_card(draft)
    for match, part, role in zip(chosen.matches, (draft.stock, draft.demand), MARGIN_ROLES, strict=True):
        _on_role(draft, part, role, has_rival=_has_rival(chosen, match, candidates))
        _on_order(draft, match, role)
        _on_scope(chosen, part, role)
    _on_way_round(chosen, candidates)
    draft.notices += [_gathered(part) for part in draft.parts[:3] if _is_scattered(part)]
    _on_months(draft)
    draft.faults += [
        fault for part in draft.parts for own in part.pieces or [part] for fault in spilt_rows(own)
    ]


def spilt_rows(part: Part) -> list[Remark]:
    """In a comma-separated file, an unquoted 19,197 is two fields."""
    view, header = part.table.view, part.table.header
    if (
        view.sheet.separator != ","
        or header is None
        or part.cells.view is not view
        or len(part.table.rows) < 2
    ):
        return []
    width = int(np.flatnonzero(view.looks[header]).max(initial=0)) + 1
    beyond = view.looks[np.unique(part.cells.rows), width : width + 1] == Look.NUMBER
    if beyond.sum() == 1 and beyond[-1].any() and isinstance(part, Amounts) and np.ptp(part.cells.columns):
        return []  # A margin's own total.
    message = Text(
        "This row has more fields than the headings. A comma inside a number may have split it.",
        "Baris ini punya lebih banyak kolom daripada judulnya. Mungkin ada angka yang terbelah oleh koma.",
    )
    rows = np.unique(part.cells.rows)[beyond.any(axis=1)]
    return [Remark(message, view.sheet.place(row, width)) for row in rows[:1].tolist() if not beyond.all()]


def _on_tariffs(draft: Draft) -> None:
    tariffs = draft.tariffs
    is_free = (
        tariffs.role is Role.COST
        and shipments.is_empty(tariffs)
        and (tariffs.cells.looks == Look.NUMBER).all()
    )
    if (
        shipments.looks_like_shipments(draft)
        and not is_free
        and not (tariffs.cells.looks == Look.BROKEN).any()
    ):
        message = Text(
            "This table seems to hold shipments, not tariffs, and no other table has its names.",
            "Tabel ini tampaknya berisi pengiriman, bukan tarif, dan tidak ada tabel lain "
            "dengan nama yang sama.",
        )
        draft.faults.append(Remark(message, tariffs.place))
    elif (
        tariffs.role is not Role.COST
        and tariffs.heading
        and (tariffs.role is Role.DISTANCE or tariffs.said is Said.HEADING or not tariffs.is_grid)
    ):
        message = Text(
            "Nothing is headed as a cost, so the figures under “{heading}” were taken as the tariffs.",
            "Tidak ada yang berjudul biaya, jadi angka di bawah “{heading}” dibaca sebagai tarif.",
            heading=shortened(tariffs.heading),
        )
        draft.notices.append(Remark(message, tariffs.place))


def _on_stock_card(draft: Draft) -> None:
    if movements := movements_behind(draft):
        draft.stock.also = movements
        message = Text(
            "“{heading}” was taken as the stock: it is what is left after what came in and went out.",
            "“{heading}” dibaca sebagai persediaan, karena itulah sisanya setelah barang masuk dan keluar.",
            heading=shortened(draft.stock.heading),
        )
        draft.notices.append(Remark(message, draft.stock.place))


def _has_rival(chosen: Candidate, match: Match, candidates: Sequence[Candidate]) -> bool:
    """Another line that no heading sets apart either would do about as well, with other figures."""
    side = chosen.matches.index(match)
    ours = chosen.draft.parts[side]
    close = (
        other
        for other in candidates
        if other.occasion == chosen.occasion and other.score > chosen.score - _CLOSE
    )
    rivals = (
        other.draft.parts[side] for other in close if share_cells(other.draft.tariffs, chosen.draft.tariffs)
    )
    return ours.said < Said.HEADING and any(
        rival.table is ours.table
        and not share_cells(rival, ours)
        and not are_equal(rival.cells.figures, ours.cells.figures)
        for rival in rivals
    )


def _on_role(draft: Draft, part: Amounts, role: Role, *, has_rival: bool) -> None:
    sense = meaning(part.heading)
    says_little = (
        sense.pure or bool(part.units.mass or part.period) or not any(map(str.isalpha, part.heading))
    )
    if (
        not has_rival
        and part.role is role
        and part.said >= Said.NAMES
        and (says_little or part.said is Said.HEADING)
    ):
        return
    message = Text(
        "No heading says what these amounts are. They were taken as the {role}.",
        "Tidak ada judul yang menjelaskan angka-angka ini. Angka ini dibaca sebagai {role}.",
        role=ROLE_NAMES[role],
    )
    other = draft.demand if part is draft.stock else draft.stock
    is_placed = draft.tariffs.first_side or (other.role in MARGIN_ROLES and other.role is not role)
    is_amount = sounds_like_an_amount(part) or (part.role is role and part.said is Said.TITLE)
    balances = are_equal(*(shipments.amount_of_each(own).sum() for own in (part, other)))
    if is_placed and (is_amount or balances) and not has_rival:
        taken = Text(
            "The amounts under “{heading}” were taken as the {role}.",
            "Angka di bawah “{heading}” dibaca sebagai {role}.",
            heading=shortened(part.heading),
            role=ROLE_NAMES[role],
        )
        draft.notices.append(Remark(taken if part.heading else message, part.place))
    else:
        uses = (Use.ACCEPT,) if is_placed else (Use.TURNED, Use.ACCEPT)
        if is_placed or role is Role.STOCK:
            draft.questions.append(Question("unheaded", message, part.place, part.heading, uses, part.cells))


def _on_order(draft: Draft, match: Match, role: Role) -> None:
    if match.tie is Tie.ORDER and not (match.routed.is_position or match.listed.is_position):
        lines = [
            (name, entry)
            for name, entry in zip(match.axis.name_of_line(match.routed), match.entries, strict=True)
        ]
        pairs = [
            f"“{shortened(match.routed.texts[name])}” = "
            f"“{shortened(match.listed.texts[match.listed.index[entry]])}”"
            for name, entry in lines
            if entry >= 0
        ]
        message = Text(
            "The names do not match those of the tariffs, so the {role} was paired in order: {pairs}.",
            "Namanya tidak cocok dengan tabel tarif, jadi {role} dipasangkan menurut urutan: {pairs}.",
            role=ROLE_NAMES[role],
            pairs=listing(pairs, most=3),
        )
        draft.questions.append(
            Question("order", message, match.part.place, repr(pairs), cells=match.part.cells)
        )


def _on_scope(chosen: Candidate, part: Amounts, role: Role) -> None:
    draft, occasion = chosen.draft, chosen.occasion
    if occasion.period and occasion.period.month and not part.period:
        message = Text(
            "The {role} is not given by month, so the same figures serve for every month.",
            "Angka {role} tidak dirinci per bulan, jadi angka yang sama dipakai untuk setiap bulan.",
            role=ROLE_NAMES[role],
        )
        draft.notices.append(Remark(message, part.place))
    if occasion.commodity and part.commodity.casefold() != occasion.commodity.casefold():
        message = Text(
            "The {role} is not given for each commodity, so each was planned with all of it. Salur does not "
            "plan commodities that share a capacity.",
            "Angka {role} tidak dirinci per komoditas, jadi tiap komoditas memakai seluruhnya. Salur tidak "
            "menghitung komoditas yang berbagi kapasitas.",
            role=ROLE_NAMES[role],
        )
        draft.questions.append(Question("shared", message, part.place, part.heading, cells=part.cells))


def _on_way_round(chosen: Candidate, candidates: Sequence[Candidate]) -> None:
    """The same towns may stand on both sides."""
    draft, figures = chosen.draft, chosen.draft.tariffs.cells.figures
    turned = (
        other.draft
        for other in candidates
        if other.draft.turned != draft.turned
        and other.draft.tariffs.is_grid == draft.tariffs.is_grid
        and other.score > chosen.score - _CLOSE
    )
    is_symmetric = draft.tariffs.is_grid and are_equal(figures, figures.T)
    if not is_symmetric and any(all(map(share_cells, other.parts[:3], draft.parts[:3])) for other in turned):
        message = Text(
            "Nothing says which names in this table are the warehouses and which the destinations.",
            "Tidak jelas mana gudang dan mana tujuan dalam tabel ini.",
        )
        uses = Use.TURNED, Use.ACCEPT
        draft.questions.append(
            Question("way", message, draft.tariffs.place, uses=uses, cells=draft.tariffs.cells)
        )


def _is_scattered(part: Part) -> bool:
    """Headings that are merely repeated on each page need no word."""
    titles = {(piece.table.view, *piece.table.captions) for piece in part.pieces[1:]}
    is_paged = (
        titles == {(part.table.view, part.table.view.sheet.title)} and len(part.pieces[0].cells.shape) == 1
    )
    return bool(part.pieces) and not is_paged


def _gathered(part: Part) -> Remark:
    message = Text(
        "The {role} figures are kept in {count} tables, which were read as one: this one and {others}.",
        "Angka {role} terbagi dalam {count} tabel, yang dibaca sebagai satu: tabel ini dan {others}.",
        role=ROLE_NAMES[part.role or Role.COST],
        count=len(part.pieces),
        others=join([piece.place.label for piece in part.pieces[1:]], "; "),
    )
    return Remark(message, part.place)


def _on_months(draft: Draft) -> None:
    table = draft.stock.table
    named, titled = period_named(table.view.sheet.name), period_mentioned(table.captions[:-1])
    pairs = [(draft.stock.period, draft.demand.period), *([(named, titled)] * (named == draft.stock.period))]
    wording = (
        "One heading says {one} and another says {other}.",
        "Satu judul menyebut {one}, tetapi judul lain menyebut {other}.",
    )
    draft.notices += [
        Remark(Text(*wording, one=one.name, other=other.name), table.place)
        for one, other in pairs
        if one and other and not one.agrees_with(other)
    ]
