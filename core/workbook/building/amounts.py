"""Checks on a list of amounts: its cells, names that come twice, and its totals."""

from functools import partial

import numpy as np

from core.exact import PLACES, unscaled
from core.text import Text
from core.workbook.building.findings import Findings, remarks_on
from core.workbook.building.measures import Measures
from core.workbook.building.values import Values
from core.workbook.grid import Array, Indexes
from core.workbook.layouts.parts import Amounts, Cells, Names, names_in
from core.workbook.layouts.vocabulary import ROLE_NAMES, Role
from core.workbook.numbers import shortened
from core.workbook.questions import Question, Use
from core.workbook.remarks import Remark

_DIGITS_OF_A_SUM = 10**14
"""A total stored as a double is right to about this many parts."""
_TIMES_SMALLER = 50
_TIMES_LARGER = 100
_FEWEST_TO_COMPARE = 5
_MOST_TYPED = 100_000
_A_COPY = (
    "“{name}” is also listed in {cell}, and was counted once.",
    "“{name}” juga tercantum di {cell}, dan hanya dihitung sekali.",
)
_NOT_A_COPY = (
    "“{name}” also has another row, at {cell}. Give each place one row, with its whole amount.",
    "“{name}” juga punya baris lain di {cell}. Tulis setiap tempat satu kali, dengan jumlah seluruhnya.",
)


def entry_of_each(part: Amounts, names: Names, values: Values, findings: Findings) -> list[int]:
    """The cell that gives each name's amount, after checking that its other cells agree."""
    findings.faults += values.faults(allowed=values.dashes())
    if not part.repeats:
        require_names(names, (names.index < 0) & (values.counts != 0), findings)
    chosen = np.zeros(len(names.texts) + 1, np.intp)
    for eligible in (names.index >= 0, ~values.blank, values.numeric):
        entries = np.flatnonzero(eligible)[::-1]
        chosen[names.index[entries]] = entries
    first = chosen[names.index]
    again = (names.index >= 0) & (values.numeric | values.marked) & (first != np.arange(len(first)))
    differs = again & (values.counts != values.counts[first])
    findings.faults += remarks_on(differs, partial(_conflict, part, names, values, first))
    if not part.repeats and (again & ~differs).any():
        distinct = again & ~differs & _rows_differ(part, first)
        findings.faults += remarks_on(distinct, partial(_listed_twice, _NOT_A_COPY, part, names, first))
        findings.notice_each(again & ~differs, partial(_listed_twice, _A_COPY, part, names, first))
        findings.lossy = True
    return list(map(int, chosen[:-1]))


def require_names(names: Names, unnamed: Array, findings: Findings) -> None:
    message = Text(
        "A name is missing or unreadable here, though there are figures for it.",
        "Nama di sini kosong atau tidak terbaca, padahal ada angkanya.",
    )
    findings.faults += remarks_on(unnamed, lambda entry: Remark(message, names.cells.place(entry)))
    findings.can_ask |= bool(unnamed.any())


def _check_largest(values: Values, findings: Findings) -> None:
    """One figure in kilograms among tonnes."""
    sizes = np.unique(values.counts[values.counts > 0])
    if len(sizes) < _FEWEST_TO_COMPARE or sizes[-1] // _TIMES_LARGER < sizes[-2]:
        return
    entry = int(values.counts.argmax())
    if set(f"{values[entry]:f}".rstrip("0.")) in ({"9"}, {"1"}):
        return  # It stands for no limit.
    message = Text(
        "{value} is far larger than the figures around it. Is it in the same unit?",
        "{value} jauh lebih besar daripada angka di sekitarnya. Apakah satuannya sama?",
        value=values[entry],
    )
    findings.ask(Question("large", message, values.cells.place(entry), str(values[entry])))


def check_sizes(values: Values, findings: Findings, *, are_tariffs: bool = False) -> None:
    """An English Excel turns a typed 1.200 into 1.2, and leaves the 980 under it alone."""
    counts, one = values.counts, 10**PLACES
    if len(counts) > _MOST_TYPED:
        return
    if not are_tariffs:
        _check_largest(values, findings)
    is_broken = (counts > 0) & (counts % one != 0)
    broken, whole = counts[is_broken], counts[(counts > 0) & ~is_broken]
    if not len(broken) or not len(whole) or broken.min() < one or (broken % (one // 1000)).any():
        return
    usual = whole.max() if whole.max() < 1000 * one and not are_tariffs else np.median(whole.astype(float))
    if broken.max() < usual / _TIMES_SMALLER:
        entry = int(is_broken.argmax())
        message = Text(
            "{value} is far smaller than the figures around it. Was {meant} meant?",
            "{value} jauh lebih kecil daripada angka di sekitarnya. Apakah maksudnya {meant}?",
            value=values[entry],
            meant=unscaled(int(broken[0]) * 1000),
        )
        uses = Use.THOUSANDS, Use.ACCEPT
        if (
            findings.ask(Question("size", message, values.cells.place(entry), str(broken.tolist()), uses))
            is uses[0]
        ):
            # A typed 2.000 became a plain 2.
            counts[counts < usual / _TIMES_SMALLER] *= 1000
            findings.lossy = True


def check_totals(part: Amounts, values: Values, measures: Measures, findings: Findings) -> None:
    """A total may cover the lines since the last one, all lines so far, those after it, or the whole list."""
    totals = part.totals
    if totals is None or not totals.looks.any() or findings.faults or not len(part.cells.rows):
        return
    stated = measures.read_beside(part, totals)
    down = bool((totals.columns == part.cells.columns[0]).all())
    ours, theirs = (cells.rows if down else cells.columns for cells in (part.cells, totals))
    counts = values.counts.astype(object)
    for entry in np.flatnonzero(stated.numeric).tolist():
        line, count = theirs[entry], stated.counts.item(entry)
        since, until = theirs[theirs < line].max(initial=-1), theirs[theirs > line].min(initial=1 << 30)
        spans = (ours > since) & (ours < line), ours < line, (ours > line) & (ours < until), ours >= 0
        sums = [int(counts[span].sum()) for span in spans if span.any()]
        slack = len(ours) * measures.rounded + abs(count) // _DIGITS_OF_A_SUM
        if all(abs(found - count) > slack for found in sums):
            message = Text(
                "The total says {stated}, but the figures add up to {actual}. The figures were used.",
                "Total tertulis {stated}, padahal rinciannya berjumlah {actual}. Rinciannya yang dipakai.",
                stated=stated[entry],
                actual=unscaled(min(sums, key=lambda found: abs(found - count))),
            )
            # Less than one of its own figures, it may be no stale total but a place that was left out.
            is_typed = not totals.pick(totals.view.sheet.formulas)[entry]
            if is_typed and 0 < count < min(int(counts[span].max()) for span in spans if span.any()):
                findings.ask(Question("total", message, totals.place(entry)))
            else:
                findings.notice(message, totals.place(entry), lossy=False)


def _conflict(part: Amounts, names: Names, values: Values, first: Indexes, entry: int) -> Remark:
    message = Text(
        "The {role} of “{name}” is {here} here but {there} in {cell}.",
        "Angka {role} “{name}” tertulis {here} di sini, tetapi {there} di {cell}.",
        role=ROLE_NAMES[part.role],
        name=shortened(names.texts[names.index[entry]]),
        here=values[entry],
        there=values[first.item(entry)],
        cell=part.cells.place(first.item(entry)).address,
    )
    return Remark(message, part.cells.place(entry))


def _rows_differ(part: Amounts, first: Indexes) -> Array:
    """Two orders of the same size, or two kinds of rice, are not one row typed twice."""
    differ = np.zeros(len(first), bool)
    if not part.pieces and not np.ptp(part.cells.columns):
        for column in part.table.columns:
            if not column.is_plainly(Role.ORDINAL):
                index = names_in(Cells.line(part.cells.view, part.cells.rows, column.index)).index
                differ |= (index != index[first]) & (index >= 0)
    return differ


def _listed_twice(
    wording: tuple[str, str], part: Amounts, names: Names, first: Indexes, entry: int
) -> Remark:
    message = Text(
        *wording,
        name=shortened(names.texts[names.index[entry]]),
        cell=part.cells.place(first.item(entry)).address,
    )
    return Remark(message, part.cells.place(entry))
