"""Finds the first month whose rules conflict, and remedies that were each solved before being offered."""

from collections.abc import Sequence
from dataclasses import replace

from core.job import Job
from core.plan import Plan
from core.solution import Conflict, Remedy, Start
from core.solver.conflict.clash import Clash
from core.solver.conflict.cuts import cut_clashes
from core.solver.conflict.easing import Rule, attainable_service, label
from core.solver.conflict.plain import plain_clashes
from core.solver.network import as_typed, months_of
from core.solver.run import Run
from core.text import Text, join

_ROUNDS = 8
"""Easing one clash can bring another to light. A remedy that takes more rounds is not offered."""


def first_clashes(run: Run, job: Job) -> list[Clash]:
    """The run ended with an excess. So does that of its first months, from some month on: find which."""
    plans, sound = [month.plan for month in run.months], 0
    while sound + 1 < len(run.months):
        count = (sound + len(run.months)) // 2
        shorter = Run.on_network(months_of(plans[:count], job), Start.IAPC, job)
        run, sound = (shorter, sound) if shorter.basis.excess() else (run, count)
    return list(cut_clashes(run, job))


def explain(plans: Sequence[Plan], clashes: list[Clash], job: Job) -> list[tuple[Conflict, ...]]:
    """Each month's conflicts. Those planned with the month at fault only say where the fault is."""
    month, conflicts = clashes[0].month, [clash.conflict for clash in clashes]
    plan = plans[month]
    easings = [found for rule in Rule if (found := _eased(plans[: month + 1], clashes, [rule], job))]
    if not easings and (together := _eased(plans[: month + 1], clashes, list(Rule), job)):
        easings = [together]
    for eased, rules in easings:
        message = conflicts[0].message
        if rules == [Rule.SERVICE]:
            percent = attainable_service(plan, eased)
            message = join([message, Text("{n}% is attainable.", "Yang dapat dicapai {n}%.", n=percent)])
        remedy = Remedy(join([label(rule, plan, eased) for rule in rules], "; "), as_typed(eased))
        conflicts[0] = replace(conflicts[0], message=message, remedies=(*conflicts[0].remedies, remedy))
    pointer = Text(
        "The months are planned together, and the rules of {name} conflict.",
        "Bulan-bulan ini direncanakan bersama, dan aturan {name} bertentangan.",
        name=plan.name,
    )
    elsewhere = Conflict(join([pointer, conflicts[0].message]), conflicts[0].missing)
    return [tuple(conflicts) if number == month else (elsewhere,) for number in range(len(plans))]


def _eased(
    plans: Sequence[Plan], clashes: list[Clash], rules: list[Rule], job: Job
) -> tuple[Plan, list[Rule]] | None:
    """The last plan, eased until these months have a plan, and which of those kinds of rule gave way."""
    *earlier, plan = plans
    used: set[Rule] = set()
    for _ in range(_ROUNDS):
        job.report(Text("Looking for what is attainable", "Mencari yang dapat dicapai"))
        before = plan
        for clash in clashes if clashes[0].month == len(earlier) else ():
            for rule in rules:
                if rule in clash.easings and (eased := clash.easings[rule](plan)) != plan:
                    plan = eased
                    used.add(rule)
                    break
        if plan == before:
            return None
        months = months_of([*earlier, plan], job)
        if not (clashes := plain_clashes(months)):
            run = Run.on_network(months, Start.IAPC, job)
            if not run.basis.excess():
                return plan, [rule for rule in rules if rule in used]
            clashes = first_clashes(run, job)
    return None
