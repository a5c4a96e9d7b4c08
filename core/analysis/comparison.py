"""The result beside a pinned one or the actual, in a headline that needs no solving."""

from decimal import Decimal
from typing import NamedTuple

from core.analysis.savings import (
    ONE_OF_SEVERAL,
    SAME_DELIVERIES,
    actual_deliveries,
    actual_name,
    baseline_cost,
    more_or_less,
    unlike_deliveries,
    verdict,
)
from core.analysis.trials import gain
from core.exact import ZERO, difference, percent
from core.plan import Plan, name_key
from core.solution import Solution
from core.text import Text, join


class Headline(NamedTuple):
    name: Text
    value: Text
    detail: Text | None
    sentence: Text
    is_saving: bool


def headline(solution: Solution, pinned: Solution | None = None) -> Headline | None:
    """Against the pinned result if that is of this plan, or else against the actual."""
    plan = solution.plan
    if solution.total_cost is None:
        return None
    if pinned and (found := against_pinned(solution, pinned)):
        return found
    if (baseline := baseline_cost(plan)) is None:
        return None
    pairs = zip(plan.destinations, actual_deliveries(plan), solution.delivered, strict=True)
    changes = [(destination.name, difference(now, then)) for destination, then, now in pairs if now != then]
    return _headline(solution, actual_name(plan), baseline, changes, solution.together)


def against_pinned(solution: Solution, pinned: Solution) -> Headline | None:
    """None unless both have a total, of the same month and commodity, in the same units."""
    if (
        pinned.total_cost is None
        or solution.total_cost is None
        or _measure(pinned.plan) != _measure(solution.plan)
    ):
        return None
    then, now = (
        {
            name_key(d.name): (d.name, amount)
            for d, amount in zip(s.plan.destinations, s.delivered, strict=True)
        }
        for s in (pinned, solution)
    )
    nothing = "", ZERO
    changes = [
        (name, change)
        for key, (name, _) in (then | now).items()
        if (change := difference(now.get(key, nothing)[1], then.get(key, nothing)[1]))
    ]
    other = Text("the pinned result", "hasil tersemat")
    return _headline(solution, other, pinned.total_cost, changes, solution.together or pinned.together)


def _measure(plan: Plan) -> object:
    return plan.name, plan.commodity, plan.maximize, plan.units


def _headline(
    solution: Solution, other: Text, before: Decimal, changes: list[tuple[str, Decimal]], together: bool
) -> Headline:
    plan, after = solution.plan, solution.total_cost or ZERO
    gained, more = gain(plan, before, after), sum((change for _, change in changes), ZERO)
    is_saving = gained > 0 and not changes and not together and not plan.maximize
    sentences = [
        Text(
            "Against {other}, this plan {verdict}.",
            "Dibandingkan {other}, rencana ini {verdict}.",
            other=other,
            verdict=verdict(plan, gained, before, is_saving=is_saving),
        ),
        unlike_deliveries(plan, [name for name, _ in changes], more) if changes else SAME_DELIVERIES,
        *([ONE_OF_SEVERAL] if together else []),
    ]
    share = percent(gained.copy_abs(), before.copy_abs())
    detail = join([share, "%"], "") if share else None
    if is_saving:
        name = Text("Saved on {other}", "Hemat dari {other}", other=other)
        return Headline(name, plan.units.money(gained), detail, join(sentences), True)
    if more:
        detail = Text("delivers {change}", "terkirim {change}", change=more_or_less(plan, more))
    elif changes:
        detail = Text("deliveries differ", "kiriman berbeda")
    elif together:
        detail = Text("this month only", "bulan ini saja")
    elif not gained:
        detail = Text("the same total", "totalnya sama")
    name = Text("Against {other}", "Selisih dari {other}", other=other)
    return Headline(
        name, plan.units.money(difference(after, before), signed=True), detail, join(sentences), False
    )
