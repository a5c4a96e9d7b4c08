"""Shares out a network's shortage, where what can be delivered is known only after solving."""

from collections.abc import Iterable

from core.job import Job
from core.plan import Shortage
from core.solution import Start
from core.solver.run import Run


def share(run: Run, start: Start, job: Job) -> Run:
    """Each month's deliverable amount is shared. Where the routes cannot bring everyone their part of that,
    the stock is shared as in a plain plan, so that one who is cut off takes nothing from the rest.

    A month whose shares would break a rule stays unshared.
    """

    def sharing(amounts: dict[int, int]) -> Run | None:
        months = list(run.months)
        for number, amount in amounts.items():
            months[number] = months[number].wanting(
                months[number].requests.shares(months[number].margins, amount)
            )
        if all(new.margins == old.margins for new, old in zip(months, run.months, strict=True)):
            return run
        attempt = Run.on_network(months, start, job)
        return None if attempt.basis.excess() else attempt

    def delivering(numbers: Iterable[int]) -> Run | None:
        amounts = {number: run.delivered(number) for number in numbers}
        attempt = sharing(amounts)
        return attempt if attempt and all(attempt.delivered(n) == amounts[n] for n in amounts) else None

    proportional = [n for n, month in enumerate(run.months) if month.plan.shortage is Shortage.PROPORTIONAL]
    if len(proportional) > 1 and (all_at_once := delivering(range(len(run.months)))):
        return all_at_once
    for number in proportional:
        run = delivering([number]) or sharing({number: run.stock_to_deliver(number)}) or run
    return run
