"""Rules that are written in words: a status beside a place, or a sentence under the table."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from core.job import Job
from core.names import mentioned_in
from core.pattern import lazy_pattern
from core.text import Text
from core.workbook.grid import Kind, Mask
from core.workbook.layouts.accounting.known import Known
from core.workbook.layouts.parts import Cells
from core.workbook.layouts.view import Look, View
from core.workbook.layouts.vocabulary import COSTS, Role, meaning, says_yes
from core.workbook.numbers import read_written, shortened
from core.workbook.questions import Question, Use

_FORBIDS = lazy_pattern(
    r"\b((di|ter)?tutup|closed|non-? ?aktif|inactive|dilarang|blocked|(ter)?putus|unavailable|prohibited"
    r"|tidak (aktif|beroperasi|boleh|bisa|dapat|layak)|cannot|can't|may not|must not|not allowed)\b",
    re.I,
)
_CLOSES = lazy_pattern(
    rf"{_FORBIDS.pattern}|\b(rusak|banjir|longsor|renovasi|(di)?fumigasi|diperbaiki"
    r"|perbaikan (jalan|jembatan|gudang))\b",
    re.I,
)
_BINDS = lazy_pattern(
    r"\b(wajib|harus|hanya|dikunci|locked|must|only|min(imum|imal)?|maks(imum|imal)?|max(imum|imal)?"
    r"|paling (sedikit|banyak)|at (least|most)|no more than|limited to|dibatasi"
    r"|cadangan|reserve|disisakan|jangan|do not|don't)\b",
    re.I,
)
_ORDERS = lazy_pattern(r"\b(wajib|harus|hanya|jangan|must|only|do not|don't)\b", re.I)
_IS_MET = lazy_pattern(r"\b((di|ter)penuhi|met|satisfied|its (own )?(order|demand|requirement)s?)\b", re.I)
_SAY_LITTLE = {"minimum", "maximum", "filler", "to"}
_ALTERS = lazy_pattern(
    r"\b(naik|turun|tambah\w*|ditambah|diskon|discount|surcharge|plus|extra|increase\w*)\b", re.I
)
_OTHER_KIND = lazy_pattern(
    r"\b((exactly|only) one|single[- ]sourc\w+|satu \w+ saja|hanya .{0,30}\bsatu|kelipatan|multiples? of"
    r"|\d+ ?% off|(volume|quantity) discounts?|diskon volume|fixed (cost|charge)s?|biaya tetap"
    r"|full truck\w*|bottleneck|waktu (tempuh )?(maksimum|terlama))\b",
    re.I,
)
_EXPLAINS = lazy_pattern(
    r"""=|["“'](tutup|closed|-|x|m)["”']|\b(tanda|berarti|artinya|means?|kosong|blank|denotes)\b""", re.I
)
_IS_A_KEY = lazy_pattern(
    r"""["“'](tutup|closed|-|x|m)["”']|\b(tanda|kosong|blank|[xm-]) ?=|\b(tanda|kosong|blank)\b""", re.I
)
_RESTATES = lazy_pattern(
    r"\b(more than (it|they) (has|have)|(exceed|more than|melebihi|lebih dari) (its |their |the )?"
    r"(supply|stock|capacity|demand|persediaan|stok|kapasitas|permintaan))",
    re.I,
)
_PRICE = lazy_pattern(r"(rp\.? ?|\$ ?)\d[\d.,]* ?(/|per\b)", re.I)
_ROUTE = lazy_pattern(r"\b(rute|route|jalur|lane|jembatan|bridge)s?\b", re.I)
_FIGURE = lazy_pattern(r"(?<![\w.,/-])(?!(19|20)\d\d\b)\d+(?:[.,]\d+)*(?![\w/-]|[.)] )")
_MOST_TEXTS = 5000
_LONGEST_STATUS = 30


def rules_in_words(view: View, used: Mask, is_place: Mask, known: Known, job: Job) -> Iterator[Question]:
    worded = (view.sheet.kinds == Kind.TEXT) & (view.looks >= Look.MARK) & ~used & ~is_place
    rows, columns = np.nonzero(worded)
    _, firsts = np.unique(view.sheet.values[worded], return_index=True)
    names = _names(known)
    if (
        is_place.any()
        and not used.any()
        and not (view.looks == Look.NUMBER).any()
        and _CLOSES.search(view.sheet.title)
    ):
        yield _asked(view, view.sheet.title, *map(int, np.argwhere(is_place)[0]))
        return
    for at in np.sort(firsts)[:_MOST_TEXTS].tolist():
        job.check()
        row, column = int(rows[at]), int(columns[at])
        text = view.text(row, column)
        if meaning(text).pure and meaning(text).role is Role.TRANSIT:
            below = np.flatnonzero(worded[row + 1 :, column])[:_MOST_TEXTS] + row + 1
            is_rule = any(says_yes(view.text(own, column)) and is_place[own].any() for own in below.tolist())
        elif len(text) > _LONGEST_STATUS or not _CLOSES.search(text):
            is_rule = _is_a_rule(text, names, known)
        else:
            heads_a_list = (
                is_place[row + 1 : row + 3].any() and not (view.looks[row + 1 : row + 3] == Look.NUMBER).any()
            )
            is_rule = (
                (is_place[row].any() and not _is_closed_there(view, row, used))
                or heads_a_list
                or _is_a_rule(text, names, known)
            )
            is_rule &= not any(part.heading == text for part in known.parts)
        if is_rule:
            yield _asked(view, text, row, column)


def marks_on_cells(view: View, used: Mask) -> Iterator[Question]:
    """A figure of the plan that somebody struck out, or a rule in a cell's comment."""
    sheet = view.sheet
    if sheet.struck is not None and (struck := sheet.struck & used).any():
        cells = Cells.line(view, *np.nonzero(struck))
        message = Text(
            "“{text}” is struck through, but was used as it stands. Cells like this: {count}.",
            "“{text}” dicoret, tetapi tetap dipakai apa adanya. Sel seperti ini: {count}.",
            text=shortened(cells.text(0)),
            count=len(cells.rows),
        )
        yield Question(
            "struck", message, cells.place(), str(len(cells.rows)), (Use.HANDLED, Use.ACCEPT), cells
        )
    # Most comments only say why a figure is what it is, as "Jembatan sedang diperbaiki" does of a tariff.
    for (row, column), text in sheet.comments.items():
        at = sheet.position(row, column)
        if (
            at
            and used[at]
            and view.looks[at] != Look.MARK
            and (_FORBIDS.search(text) or _ORDERS.search(text))
        ):
            yield _asked(view, text, *at)


def _is_closed_there(view: View, row: int, used: Mask) -> bool:
    """The words only give the reason for a dash among the row's tariffs."""
    return bool((used[row] & (view.looks[row] == Look.MARK)).any())


def _names(known: Known) -> list[list[str]]:
    lists = ([draft.stock for draft in known.drafts[:1]], [draft.demand for draft in known.drafts[:1]])
    return [
        [text for part in own for text in part.names[0].texts[:2000] if len(text) > 1 and not text.isdigit()]
        for own in lists
    ]


def _is_a_rule(text: str, names: Sequence[list[str]], known: Known) -> bool:
    if len(text.split()) > 3 and _OTHER_KIND.search(text):
        return True
    if any(draft.tariffs.role is Role.DISTANCE for draft in known.drafts) and _PRICE.search(text):
        return True
    closes, binds, alters = (pattern.search(text) for pattern in (_CLOSES, _BINDS, _ALTERS))
    if (
        not (closes or binds or alters)
        or text.startswith("=")
        or any(text == part.heading for part in known.parts)
    ):
        return False
    mentioned = [[name for name in own if mentioned_in(text, [name])] for own in names]
    plain = text
    for name in (name for own in mentioned for name in own):
        plain = re.sub(re.escape(name), " ", plain, flags=re.I)
    figures = [found[0] for found in _FIGURE.finditer(plain)]
    is_news = bool(figures) and not all(_is_in_the_plan(figure, known) for figure in figures)
    is_money = meaning(text).role in COSTS
    if _RESTATES.search(text) and not is_news:
        return False
    if closes and all(mentioned):
        return not _has_closed_routes(known)
    if closes and (any(mentioned) or (_ROUTE.search(text) and not _IS_A_KEY.search(text))):
        return not _has_closed_routes(known) or (any(mentioned) and not _EXPLAINS.search(text))
    if binds and not is_money:
        is_about_the_plan = any(mentioned) or len(text.split()) < 4 or meaning(text).groups - _SAY_LITTLE
        is_an_order = any(mentioned) and _ORDERS.search(text) and not _IS_MET.search(text)
        return bool((is_news and is_about_the_plan) or is_an_order)
    return bool(alters and figures and (is_money or (is_news and any(mentioned))))


def _has_closed_routes(known: Known) -> bool:
    return any(_closed_count(draft.tariffs.cells) for draft in known.drafts[:1])


def _closed_count(cells: Cells) -> int:
    figures = cells.figures
    is_huge = figures > 50 * np.median(figures) if figures.size < 1 << 16 else np.zeros(figures.shape, bool)
    return int(((cells.looks != Look.NUMBER) | is_huge).sum())


def _is_in_the_plan(figure: str, known: Known) -> bool:
    written = read_written(figure)
    values = [float(value) for value in (written[:2] if written else ()) if value is not None]
    lists = [part.cells.figures for part in known.parts[:40] if part.cells.looks.size < 1 << 16]
    return any(
        value in (0, *[own.sum() for own in lists]) or any(np.isclose(own, value).any() for own in lists)
        for value in values
    )


def _asked(view: View, text: str, row: int, column: int) -> Question:
    message = Text(
        "“{text}” looks like a rule, but was not applied. Set it in the window if it is needed.",
        "“{text}” tampak seperti aturan, tetapi tidak diterapkan. Atur di jendela Salur bila diperlukan.",
        text=shortened(text, 240),
    )
    cells = Cells.line(view, np.array([row]), column)
    return Question("words", message, cells.place(), text, (Use.HANDLED, Use.IGNORE), cells)
