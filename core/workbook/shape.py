"""What makes next month's file the same shape. Remembered imports are found by it, so it never changes."""

import hashlib
from collections.abc import Sequence

import numpy as np

from core.workbook.layouts.stated_units import amount_units, tariff_units
from core.workbook.layouts.view import Look, View
from core.workbook.layouts.vocabulary import meaning
from core.workbook.numbers import NOT_APPLICABLE

_WORDS_IN_A_SHAPE = 300


def shape_of(views: Sequence[View]) -> str:
    """The same extent, headings and units, with any names and numbers."""
    digest = hashlib.sha256()
    for view in views:
        marks = np.flatnonzero(view.looks == Look.MARK)
        ids = view.sheet.values.ravel()[marks].astype(np.intp)
        worded = [
            at for at in np.unique(ids).tolist() if view.sheet.texts[at].strip().lower() in NOT_APPLICABLE
        ]
        words = np.union1d(np.flatnonzero(view.looks >= Look.WORD), marks[np.isin(ids, worded)])
        texts = [view.text(*divmod(at, view.looks.shape[1])) for at in words[:_WORDS_IN_A_SHAPE].tolist()]
        senses = [
            (sense.role, sense.pure and sense.sides, amount_units([text]), tariff_units([text]))
            for text, sense in ((text, meaning(text, first_words=True)) for text in texts)
        ]
        for part in (view.sheet.rows, view.sheet.columns, words):
            digest.update(part.astype("<i8").tobytes() + b"|")
        digest.update(repr(senses).encode())
    return digest.hexdigest()[:32]
