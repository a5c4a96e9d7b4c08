"""What a report says of a plan in sentences: its outcome, its rules, and what its figures rest on."""

from collections.abc import Sequence

from core.analysis.labels import NO_FIGURES
from core.analysis.rules import Kind, rules_of
from core.analysis.savings import actual_label, find_savings, savings_sentences, unpriced_warning
from core.analysis.tables import rounding_sentences
from core.exact import total
from core.job import Job
from core.report.rounding import PrintedCosts, Sum
from core.report.wording import Wording
from core.report.words import in_words
from core.solution import Solution, Status
from core.text import Text, join, listing

Fact = tuple[str, Sequence[str]]

MOST_COMMODITIES_HEADLINED = 3
_MOST_RULES_OF_A_KIND = 200
_MOST_RULES_SIGNED = 8


def no_plan(solution: Solution) -> Text:
    return Text(
        "There is no allocation for “{name}”, because its rules conflict. {reason}",
        "Tidak ada alokasi untuk “{name}” karena aturannya saling bertentangan. {reason}",
        name=solution.plan.title,
        reason=solution.reason or "",
    )


def with_figures(costs: Sequence[PrintedCosts]) -> Sequence[PrintedCosts]:
    """Without the commodities that have neither stock nor demand yet, unless that is all of them."""
    return [each for each in costs if each.solution.plan.has_amounts] or costs


def total_in_words(whole: Sum, words: Wording) -> Fact:
    spelled = in_words(whole.printed, words.options.language, words.plan.units.currency)
    return words("In words", "Terbilang"), [spelled]


def plan_facts(solution: Solution, words: Wording, job: Job, *, briefly: bool = False) -> list[Fact]:
    """`briefly` leaves out the method, and that there are no rules."""
    savings = find_savings(solution, job)
    compared = savings_sentences(solution, savings) if savings else [unpriced_warning(solution.plan)]
    optional = {
        Text("Transit", "Transit"): _moved(solution),
        Text("Rounding", "Pembulatan"): rounding_sentences(solution, job=job),
        actual_label(solution.plan): [sentence for sentence in compared if sentence],
    }
    facts = [
        (words("Result", "Hasil"), _outcome(solution, words)[: 1 if briefly else None]),
        *_signed_rules(solution, words, briefly),
    ]
    for label, sentences in optional.items():
        if sentences:
            facts.append((words.say(label), [words.say(join(sentences))]))
    return facts


def _moved(solution: Solution) -> list[Text]:
    """Only where the routes carry another amount than the headline."""
    if (moved := total(solution.sent)) == solution.total_shipped:
        return []
    return [
        Text(
            "The routes carry {amount}, counting every leg. A transit place can also meet its own demand "
            "from its stock.",
            "Muatan semua ruas rute berjumlah {amount}. Tempat transit juga dapat memenuhi permintaannya "
            "dari stoknya sendiri.",
            amount=solution.plan.units.quantity(moved),
        )
    ]


def rule_facts(solution: Solution, words: Wording) -> list[Fact]:
    rules = [
        words.say(rule.sentence) for rule in rules_of(solution.plan, _MOST_RULES_OF_A_KIND, grouped=True)
    ]
    none = words("None besides stock and demand.", "Tidak ada selain persediaan dan permintaan.")
    return [(words.titled(words("Rules", "Aturan")), rules or [none])]


def has_many_rules(solution: Solution) -> bool:
    """Too many for the page that is signed, so they are attached."""
    return len(list(rules_of(solution.plan, _MOST_RULES_SIGNED + 1, grouped=True))) > _MOST_RULES_SIGNED


def _signed_rules(solution: Solution, words: Wording, briefly: bool) -> list[Fact]:
    """Whoever signs still sees what was estimated, and how each doubt about the file was settled."""
    rules = list(rules_of(solution.plan, grouped=True))
    if not has_many_rules(solution):
        return rule_facts(solution, words) if rules or not briefly else []
    kept = [words.say(rule.sentence) for rule in rules if rule.kind in (Kind.ESTIMATE, Kind.SETTLED)]
    attached = words("The rules are listed in the attachment.", "Daftar aturan tercantum dalam lampiran.")
    return [(words("Rules", "Aturan"), [attached, *kept])]


def estimates_sentence(solutions: Sequence[Solution]) -> Text | None:
    """An estimate on a route that is not used has still helped to choose the plan."""
    routes = {
        (solution.plan.route_name(cell), cell in solution.quantities): None
        for solution in solutions
        for cell in sorted(solution.plan.estimated)
    }
    if not routes:
        return None
    used = [name for name, is_used in routes if is_used]
    return Text(
        "Tariffs that are estimates from distance (≈): {n}. {used}",
        "Tarif yang merupakan perkiraan dari jarak (≈): {n}. {used}",
        n=len({name for name, _ in routes}),
        used=Text("In use: {routes}.", "Yang dipakai: {routes}.", routes=listing(used))
        if used
        else Text("None of them is used.", "Tidak ada yang dipakai."),
    )


def _outcome(solution: Solution, words: Wording) -> list[str]:
    plan = solution.plan
    if not plan.has_amounts:
        return [words.say(NO_FIGURES)]
    best = Text("highest profit", "keuntungan tertinggi") if plan.maximize else None
    best = best or Text("lowest cost", "biaya terendah")
    if solution.together:
        best = Text(
            "{best} over the months planned together",
            "{best} untuk semua bulan yang direncanakan bersama",
            best=best,
        )
    if solution.unconfirmed:
        verdict = Text(
            "Needs checking: the {best} only for the figures as they were read.",
            "Perlu diperiksa: {best} hanya untuk angka sebagaimana terbaca.",
            best=best,
        )
    elif solution.status is Status.PARTIAL:
        verdict = Text(
            "Partial plan: it ships the most that the routes allow, at the {best}.",
            "Rencana sebagian: mengirim sebanyak yang dimungkinkan rute, dengan {best}.",
            best=best,
        )
    else:
        verdict = Text("Proven optimal, at the {best}.", "Terbukti optimal dengan {best}.", best=best)
    short, asking = sum(map(bool, solution.unmet)), sum(bool(place.demand) for place in plan.destinations)
    served = Text("All demand is met.", "Semua permintaan terpenuhi.")
    if short:
        served = Text(
            "Destinations that go short: {n} of {all}.",
            "Tujuan yang kekurangan: {n} dari {all}.",
            n=short,
            all=asking,
        )
    method = Text(
        "Starting plan: {start}; Stepping Stone moves: {moves}.",
        "Solusi awal: {start}; iterasi Stepping Stone: {moves}.",
        start=solution.start.label,
        moves=solution.iterations,
    )
    return [words.say(join([verdict, served])), words.say(method)]
