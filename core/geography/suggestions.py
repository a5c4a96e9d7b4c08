"""Positions suggested by name. Among namesakes, those near the other places win, and tariffs break ties."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from core.geography.gazetteer import Entry, Level
from core.geography.namesakes import EXACT, RESPELT, Namesake, namesakes
from core.geography.positions import Positions, place_keys, place_names
from core.geography.sphere import Floats, kilometres
from core.geography.tariff_fit import Fit, fit_tariffs
from core.job import UNWATCHED, Job
from core.plan import Plan, Position
from core.text import Text

_MOST_CHOICES = 12
_LIST_NEIGHBOURS = 5
_CLEAR_LEAD = 0.9
_SAME_TOWN_KILOMETRES, _NEARBY_KILOMETRES, _REMOTE_KILOMETRES = 12, 60, 300
_MOST_MISFIT = 4


class Suggestion(NamedTuple):
    choices: tuple[Entry, ...]
    """The likeliest first."""
    is_clear: bool
    """The whole name fits the first, and no namesake elsewhere comes close."""


class _Question:
    def __init__(self, options: list[Namesake]) -> None:
        self.options = options
        self.spots = np.array([option.entry.position for option in options])
        self._by_name = self.doubts = np.array([option.doubt for option in options])
        self._others = self.spots[:0]

    @property
    def best(self) -> Position:
        return self.options[int(self.doubts.argmin())].entry.position

    def weigh(self, others: Sequence[Position]) -> None:
        if others:
            self._others = np.array(others)
            remoteness = np.log1p(kilometres(self.spots[:, None], self._others) / 40)
            self.doubts = self._by_name + remoteness.mean(axis=1) + remoteness.min(axis=1) / 2

    def weigh_tariffs(self, fit: Fit, ends: Floats, tariffs: Floats) -> None:
        offsets = np.log(tariffs / fit.at(kilometres(self.spots[:, None], ends)))
        misfits = (np.median(abs(offsets), axis=1) / max(fit.spread, 0.05)) ** 2 / 2
        self.doubts = self.doubts + np.minimum(misfits, _MOST_MISFIT)

    def answer(self) -> Suggestion:
        order = np.argsort(self.doubts, kind="stable")
        first = self.options[order[0]]
        elsewhere = kilometres(self.spots, first.entry.position) > _SAME_TOWN_KILOMETRES
        lead = self.doubts[elsewhere].min(initial=np.inf) - self.doubts.min()
        nearest = kilometres(self._others, first.entry.position).min(initial=np.inf)
        if first.wording <= EXACT:
            believable = nearest < _REMOTE_KILOMETRES or first.entry.level <= Level.REGENCY
        else:
            believable = first.wording <= RESPELT and nearest < _NEARBY_KILOMETRES
        choices = tuple(self.options[at].entry for at in order[:_MOST_CHOICES])
        return Suggestion(choices, bool(believable and lead >= _CLEAR_LEAD))


def suggest(plans: Sequence[Plan], positions: Positions, job: Job = UNWATCHED) -> dict[str, Suggestion]:
    """By `name_key`, for each place that has no position and whose name resembles some entry."""
    names = place_names(plans)
    questions = {}
    for done, (key, name) in enumerate(names.items()):
        job.report(Text("Looking up places", "Mencari nama tempat"), done / len(names))
        if key not in positions and (options := namesakes(name, job)):
            questions[key] = _Question(options)
    if not questions:
        return {}
    known = {key: positions[key] for key in names if key in positions}
    start = _middle(known.values() or _in_commonest_province(list(questions.values())))
    for question in questions.values():
        job.check()
        question.weigh([start])
    keys = [key for key in names if key in known or key in questions]
    for _ in range(2):
        # Offices list their places regency by regency, so those next in the list are the best guide.
        picks = [known[key] if key in known else questions[key].best for key in keys]
        for at, key in enumerate(keys):
            job.check()
            if key in questions:
                before, after = picks[max(at - _LIST_NEIGHBOURS, 0) : at], picks[at + 1 :][:_LIST_NEIGHBOURS]
                questions[key].weigh(before + after)
    _weigh_tariffs(plans[0], known, questions, job)
    return {key: question.answer() for key, question in questions.items()}


def look_up(name: str, near: Iterable[Position], job: Job = UNWATCHED) -> tuple[Entry, ...]:
    """For a name that the planner types."""
    options, others = namesakes(name, job), list(near)
    if not options:
        return ()
    question = _Question(options)
    question.weigh([_middle(others)] if others else [])
    return question.answer().choices


def _middle(positions: Iterable[Position]) -> Position:
    return Position(*np.median(list(positions), axis=0).tolist())


def _in_commonest_province(questions: list[_Question]) -> list[Position]:
    """A name that is found in many provinces says little for each."""
    votes: dict[str, float] = defaultdict(float)
    firsts = []
    for question in questions:
        best = {option.entry.code[: Level.PROVINCE]: option for option in reversed(question.options)}
        firsts.append(best)
        for province, option in best.items():
            votes[province] += np.exp(-option.doubt) / np.sqrt(len(best))
    chosen = max(votes, key=votes.__getitem__)
    return [best[chosen].entry.position for best in firsts if chosen in best]


def _weigh_tariffs(plan: Plan, known: Positions, questions: dict[str, _Question], job: Job) -> None:
    picks = {**known, **{key: question.best for key, question in questions.items()}}
    fit = fit_tariffs(plan, picks)
    if fit is None:
        return
    rows, columns, _, tariffs = (values[fit.routes.tariffs > 0] for values in fit.routes)
    warehouses, destinations = place_keys(plan)
    for keys, lines, far_keys, far_lines in (
        (warehouses, rows, destinations, columns),
        (destinations, columns, warehouses, rows),
    ):
        ends = np.array([picks.get(key, (np.nan, np.nan)) for key in far_keys])
        by_line = np.split(np.argsort(lines), np.bincount(lines, minlength=len(keys)).cumsum()[:-1])
        for key, routes in zip(keys, by_line, strict=True):
            job.check()
            if key in questions and len(routes):
                some = routes[:: len(routes) // 100 + 1]
                questions[key].weigh_tariffs(fit, ends[far_lines[some]], tariffs[some])
