"""The places of one side of a plan, as lists of names arrive and are paired with them."""

from collections.abc import Iterable, Sequence

from core.job import Job
from core.monthly.changes import Answers, Stranger
from core.monthly.figures import Side
from core.names import pair_names
from core.plan import Plan, name_key


class Roster:
    def __init__(self, side: Side, base: Plan, answers: Answers, job: Job) -> None:
        self.side, self._job = side, job
        self.names = side.names(base)
        self.known = len(self.names)
        """The lines from here on are new places."""
        self.spellings: dict[int, str] = {}
        self.asked: dict[str, tuple[int | None, bool]] = {}
        """Each name that is not surely a known place: its line, and whether Salur guessed a partner."""
        self._answers = {name: said for (of, name), said in answers.partners.items() if of is side}

    def share_known(self, names: Sequence[str]) -> float:
        partners = pair_names(names, self.names[: self.known], self._job).partners
        return 1 - partners.count(-1) / len(partners) if partners else 0

    def lines_of(self, written: Iterable[str]) -> dict[str, int]:
        """No two names share a line. Strangers get new ones, unless they are to be left out."""
        names = list(dict.fromkeys(written))
        pairs = pair_names(names, self.names, self._job)
        doubtful = set(pairs.doubtful)
        sure = {
            names[at]: line
            for at, line in enumerate(pairs.partners)
            if line >= 0 and at not in doubtful and names[at] not in self.asked
        }
        lines, taken = dict(sure), set(sure.values())
        # What the planner chose goes before what Salur guessed.
        for at, name in sorted(enumerate(names), key=lambda pair: pair[1] not in self._answers):
            if name not in sure:
                if name not in self.asked:
                    self.asked[name] = self._line_for(name, pairs.partners[at], taken), at in doubtful
                if (line := self.asked[name][0]) is not None and line not in taken:
                    lines[name] = line
                    taken.add(line)
        for name, line in lines.items():
            self.spellings.setdefault(line, name)
        return lines

    def _line_for(self, name: str, guess: int, taken: set[int]) -> int | None:
        said = self._answers.get(name)
        if said is Stranger.LEAVE_OUT:
            return None
        line = guess if said is None else self.names.index(said) if said in self.names else -1
        if line >= 0 and line not in taken:
            return line
        if line < 0 and name_key(name) in map(name_key, self.names):
            name = f"{name} ({len(self.names) + 1})"
        self.names.append(name)
        return len(self.names) - 1
