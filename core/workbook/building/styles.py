"""Settles whether 7.500 typed as text is seven and a half or seven thousand five hundred."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

import numpy as np

from core.text import LANGUAGES, Language, Text
from core.units import Mass
from core.workbook.building.findings import Findings
from core.workbook.grid import Array, Kind
from core.workbook.layouts.parts import Amounts, Cells, Part
from core.workbook.layouts.view import Look

_TIMES_CLOSER = 10
"""How much nearer to its neighbours one reading must lie before their size alone settles it."""


class _Typed:
    """The numbers of some cells that are typed as text."""

    def __init__(self, cells: Cells) -> None:
        sheet, self.lexicon = cells.view.sheet, cells.view.lexicon
        self.entries = np.flatnonzero((cells.pick(sheet.kinds) == Kind.TEXT) & (cells.looks == Look.NUMBER))
        self.ids = (
            cells.pick(sheet.values).ravel()[self.entries].astype(np.intp)
            if len(self.entries)
            else self.entries
        )
        english, indonesian = (self.lexicon.numbers[style][self.ids] for style in ("en", "id"))
        self.styles: set[Language] = {
            s for s, other in zip(LANGUAGES, (english, indonesian), strict=True) if np.isnan(other).any()
        }
        self.ambiguous = abs(english - indonesian) > 0
        self.first_doubt = int(self.entries[self.ambiguous.argmax()]) if self.ambiguous.any() else None

    @cached_property
    def grouping_style(self) -> Language | None:
        """The style in which the doubtful marks group thousands, if they are all the same mark."""
        english, indonesian = (
            abs(self.lexicon.numbers[style][self.ids[self.ambiguous]]) for style in ("en", "id")
        )
        return "en" if (english > indonesian).all() else "id" if (indonesian > english).all() else None

    @property
    def has_no_thousandths(self) -> bool:
        """Nobody plans in grams, or in thousandths of a rupiah."""
        written = self.lexicon.written(int(self.ids[self.ambiguous.argmax()]))
        return written.currency == "Rp" or (written.mass is Mass.KG and not written.currency)


class Styles:
    def __init__(self, parts: Iterable[Part]) -> None:
        self._parts = list(dict.fromkeys(parts))
        self._typed: dict[Part, _Typed] = {}

    def of(self, part: Part, alike: Sequence[Part], findings: Findings) -> Language:
        """`alike` are the parts whose numbers should be of the same size, itself included."""
        typed = self._typed_in(part)
        if typed.first_doubt is None:
            return "en"
        shown = next((styles for styles in self._shown_styles(part) if styles), set())
        hint = self._hint(part, alike)
        if len(shown) == 1 and typed.grouping_style and hint in (None, *shown):
            return next(iter(shown))
        text, place = part.cells.text(typed.first_doubt), part.cells.place(typed.first_doubt)
        values = {style: self._reading(part, typed.first_doubt, style) for style in LANGUAGES}
        if hint and len(shown) != 1:
            message = Text(
                "Going by the other figures, “{text}” was read as {value}.",
                "Berdasarkan angka-angka lainnya, “{text}” dibaca sebagai {value}.",
                text=text,
                value=values[hint],
            )
            findings.notice(message, place)
            return hint
        message = Text(
            "“{text}” could mean {one} or {other}, and the file's other numbers do not settle which.",
            "“{text}” bisa berarti {one} atau {other}, dan angka lain dalam berkas tidak memastikannya.",
            text=text,
            one=values["id"],
            other=values["en"],
        )
        findings.doubt_numbers(message, place)
        return "en"

    def _typed_in(self, part: Part) -> _Typed:
        if part not in self._typed:
            self._typed[part] = _Typed(part.cells)
        return self._typed[part]

    def _reading(self, part: Part, entry: int, style: Language) -> Text:
        """Without grouping, which would only repeat the question."""
        row, column = part.cells.position(entry)
        digits = f"{part.cells.view.numbers(np.array([row]), column, style)[0]:.15g}"
        return Text(digits, digits.replace(".", ","))

    def _shown_styles(self, part: Part) -> Iterator[set[Language]]:
        """What the unmistakable numbers say: the part's own first, then ever wider circles."""
        sheet = part.cells.view.sheet
        yield self._typed_in(part).styles
        in_file = [other for other in self._parts if other.cells.view.sheet.file == sheet.file]
        for circle in ([other for other in in_file if other.cells.view.sheet is sheet], in_file, self._parts):
            yield {style for other in circle for style in self._typed_in(other).styles}

    def _hint(self, part: Part, alike: Sequence[Part]) -> Language | None:
        typed = self._typed_in(part)
        if isinstance(part, Amounts) and (style := _style_that_adds_up(part)):
            return style
        grouping = typed.grouping_style
        if grouping is None or typed.has_no_thousandths:
            return grouping
        certain = np.concatenate([_certain_numbers(other.cells) for other in alike])
        if len(certain) == 0 or (certain % 1).any():
            return None
        doubtful = abs(typed.lexicon.numbers[grouping][typed.ids[typed.ambiguous]])
        # The smallest of them should continue where the numbers under a thousand leave off.
        distance = np.log(doubtful.min()) - np.log(
            np.median(certain) if certain.max() >= 1000 else certain.max()
        )
        return (
            grouping
            if abs(distance - np.log(1000)) - abs(distance) > np.log(_TIMES_CLOSER) or distance < 0
            else None
        )


def _certain_numbers(cells: Cells) -> Array:
    english, indonesian = cells.numbers("en"), cells.numbers("id")
    return np.asarray(english[(english == indonesian) & (english > 0)])


def _style_that_adds_up(part: Amounts) -> Language | None:
    if part.totals is None or not part.totals.looks.any():
        return None
    fitting = [
        s for s in LANGUAGES if np.isclose(part.cells.numbers(s).sum(), part.totals.numbers(s)[-1], rtol=1e-9)
    ]
    return fitting[0] if len(fitting) == 1 else None
