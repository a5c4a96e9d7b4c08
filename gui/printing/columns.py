"""Shares a page's width among a table's columns, in several bands when they cannot all fit."""

from collections.abc import Sequence
from typing import NamedTuple


class Need(NamedTuple):
    least: float
    """With less, a number or a word would be broken."""
    best: float
    """With this, nothing wraps."""
    stretch: float
    """Its share of any width that is left over."""


class Band(NamedTuple):
    columns: Sequence[int]
    widths: Sequence[float]


def bands_for(needs: Sequence[Need], keys: int, width: float) -> list[Band]:
    """Each band starts with the first `keys` columns, and all are about equally full."""
    if sum(need.least for need in needs) <= width:
        return [Band(range(len(needs)), _shared(needs, width))]
    key_width = min(sum(need.best for need in needs[:keys]), width * (0.3 if keys < 3 else 0.5))
    key_widths = _shared(needs[:keys], key_width) if keys else []
    room = width - key_width
    others = range(keys, len(needs))
    groups = _packed(needs, others, room)
    for share in range(50, 100, 5):
        if len(evener := _packed(needs, others, room * share / 100)) == len(groups):
            groups = evener
            break
    return [
        Band([*range(keys), *group], [*key_widths, *_shared([needs[column] for column in group], room)])
        for group in groups
    ]


def _packed(needs: Sequence[Need], columns: range, room: float) -> list[list[int]]:
    groups: list[list[int]] = [[]]
    used = 0.0
    for column in columns:
        if groups[-1] and used + needs[column].least > room:
            groups.append([])
            used = 0.0
        groups[-1].append(column)
        used += needs[column].least
    return groups


def _shared(needs: Sequence[Need], width: float) -> list[float]:
    least, best = sum(need.least for need in needs), sum(need.best for need in needs)
    if least >= width:
        return [need.least * width / least for need in needs]
    if best > width:
        share = (width - least) / (best - least)
        return [need.least + (need.best - need.least) * share for need in needs]
    stretch = sum(need.stretch for need in needs)
    return [need.best + (width - best) * need.stretch / stretch for need in needs]
