"""Answers "why not this route?" for a finished plan, in a planner's words and from the route's loop."""

from core.exact import product
from core.steps.layout import Layout
from core.steps.loop import Loop
from core.text import Text, join

NOTHING_TO_GAIN = Text(
    "Using this route would gain nothing: the plan is already as good as it can be without it.",
    "Memakai rute ini tidak memberi keuntungan: rencana sudah sebaik mungkin tanpa rute ini.",
)


def why_not(layout: Layout, loop: Loop) -> Text:
    plan, price, rising = layout.plan, loop.index, loop.signs[0] > 0
    if price.big:
        return Text(
            "Sending {more} this way would leave demand unmet or break a rule elsewhere.",
            "Mengirim {more} lewat rute ini membuat permintaan lain tak terpenuhi atau melanggar aturan.",
            more=Text("more", "lebih banyak") if rising else Text("less", "lebih sedikit"),
        )
    full = Text("This route is at its maximum.", "Rute ini sudah pada maksimumnya.")
    if not price.value:
        return _equal(layout, loop) if rising else full
    # A loop that can take nothing only gives a lower bound.
    bound = Text.of("") if loop.amount else Text("at least ", "sedikitnya ")
    money = join([bound, plan.units.exact_money(product(price.value.copy_abs(), plan.units.factor))], "")
    if plan.maximize:
        effect = Text("would take {money} off the total", "mengurangi total {money}", money=money)
    else:
        effect = Text("would add {money} to the total", "menambah total {money}", money=money)
    values = {"unit": plan.units.one, "effect": effect}
    if not rising:
        taken = Text("Each {unit} taken off it {effect}.", "Setiap {unit} yang dialihkan {effect}.", **values)
        return join([full, taken])
    answer = Text(
        "Each {unit} more this way {effect}: {swap}.",
        "Setiap tambahan satu {unit} lewat rute ini {effect}: {swap}.",
        swap=_swap(layout, loop),
        **values,
    )
    return join([answer, loop.passage]) if loop.passage else answer


def _equal(layout: Layout, loop: Loop) -> Text:
    if not loop.amount:
        return NOTHING_TO_GAIN
    return Text(
        "This route is just as good: {amount} could go this way for the same total.",
        "Rute ini sama baiknya: {amount} dapat dikirim lewat sini dengan total yang sama.",
        amount=layout.plan.units.quantity(loop.amount),
    )


def _swap(layout: Layout, loop: Loop) -> Text:
    """What gives way at each end of the route: the loop's corners on either side of it."""
    (row, column), beside, before = loop.corners[0], loop.corners[1], loop.corners[-1]
    here, there = layout.row_name(row), layout.column_name(column)
    if layout.is_route(before):
        first = Text(
            "it replaces a shipment from {name}",
            "menggantikan kiriman dari {name}",
            name=layout.row_name(before[0]),
        )
    elif layout.plan.transit.get(before[0]) == column:
        first = Text(
            "{name} must keep it or send it on", "{name} harus menyimpan atau meneruskannya", name=there
        )
    else:
        first = Text("another destination goes short instead", "tujuan lain yang menjadi kekurangan")
    if layout.is_route(beside):
        second = Text(
            "{name} has less for {other}",
            "kiriman {name} ke {other} berkurang",
            name=here,
            other=layout.column_name(beside[1]),
        )
    elif beside[1] == layout.plan.shape[1]:
        second = Text("{name} has less left", "sisa stok {name} berkurang", name=here)
    else:
        second = Text("{name} must get hold of it first", "{name} harus memperolehnya lebih dulu", name=here)
    return Text("{first}, and {second}", "{first}, dan {second}", first=first, second=second)
