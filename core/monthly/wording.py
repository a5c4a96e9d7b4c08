"""An update in sentences. Where nobody can be asked, its guesses become open points."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from core.monthly.changes import Absent, Change, Line, Mark, Stranger, Update
from core.monthly.figures import LABELS, Side
from core.plan import Plan, Point
from core.text import Text, join, listing
from core.workbook.reading import Figure


def inherited(change: Change) -> tuple[list[Text], list[Text]]:
    """What a new month takes from its base, and what stays behind."""
    base, given = change.base, change.given
    limits = base.limits.values()
    is_same = base.commodity == change.plan.commodity
    carried = (
        (Figure.TARIFF not in given, Text("tariffs", "tarif")),
        (any(limit.closed for limit in limits), Text("closed routes", "rute tertutup")),
        (
            is_same and any(limit.maximum and not limit.locked for limit in limits),
            Text("maximums", "batas maksimum"),
        ),
        (is_same and any(w.reserve for w in base.warehouses), Text("reserves", "stok minimum")),
        (
            is_same and (base.min_service or any(d.min_service for d in base.destinations)),
            Text("minimum service", "layanan minimum"),
        ),
        (base.transit, Text("transit places", "tempat transit")),
        (is_same and base.is_network, Text("places' limits and costs", "kapasitas dan biaya tempat")),
        (is_same and base.lot, Text("sack size", "ukuran karung")),
        (is_same and base.truck, Text("truck size", "muatan truk")),
    )
    dropped = (
        (any(limit.locked for limit in limits), Text("locks", "kunci rute")),
        (any(limit.minimum and not limit.locked for limit in limits), Text("route minimums", "minimum rute")),
        (base.actual and not base.actual_from_solver, Text("actual shipments", "realisasi")),
    )
    return [text for holds, text in carried if holds], [text for holds, text in dropped if holds]


def lack_of(change: Change) -> Text:
    return Text(
        "{name} has no figures for: {kinds}. Those of {base} do not stand in unasked.",
        "{name} belum memiliki angka: {kinds}. Angka {base} tidak dipakai tanpa diminta.",
        name=change.plan.title,
        kinds=listing([LABELS[figure] for figure in change.lacking]),
        base=change.base.title,
    )


def without_routes(change: Change) -> Text | None:
    """About the new places that have an amount but no tariff."""
    plan, names = change.plan, []
    for side in Side:
        new = {
            line.place
            for line in change.lines
            if line.side is side and line.choice is Stranger.ADD and line.after
        }
        cut_off = plan.tariffs.missing.all(axis=1 - side) if new else ()
        names += [
            name for name, is_cut in zip(side.names(plan), cut_off, strict=False) if is_cut and name in new
        ]
    if not names:
        return None
    return Text(
        "New, and with no tariff yet, so nothing is shipped from or to: {names}.",
        "Baru dan belum bertarif, jadi tidak ada kiriman dari atau ke: {names}.",
        names=listing(names, most=12),
    )


def with_open_points(update: Update) -> Update:
    def points(change: Change) -> Iterator[Text]:
        yield from change.doubts
        for line in change.marked(Mark.DOUBTFUL):
            yield Text(
                "“{written}” was taken to be “{place}”, though it is spelt differently.",
                "“{written}” dianggap sama dengan “{place}”, padahal ejaannya berbeda.",
                written=line.written,
                place=line.place,
            )
        yield from filter(None, [without_routes(change)])

    def doubted(plan: Plan) -> Plan:
        messages = (
            point for change in update.changes if change.plan.title == plan.title for point in points(change)
        )
        added = tuple(Point(f"new figures: {message.say('en')}", message) for message in messages)
        return replace(plan, points=(*plan.points, *added)) if added else plan

    return replace(update, book=replace(update.book, plans=tuple(map(doubted, update.book.plans))))


def notices_of(update: Update) -> Iterator[Text]:
    for change in update.changes:
        sentences = [_origin(change)]
        gone = [line for line in change.marked(Mark.GONE) if line.choice is not Absent.KEEP]
        for lines, heading in (
            (change.marked(Mark.NEW), Text("New places", "Tempat baru")),
            (
                gone,
                Text(
                    "Not in the new figures, so taken as zero", "Tidak ada di angka baru, jadi dianggap nol"
                ),
            ),
        ):
            if lines:
                sentences.append(_headed(heading, [line.place for line in lines]))
        if far := change.marked(Mark.FAR):
            sentences.append(_headed(Text("Far from before", "Jauh dari sebelumnya"), list(map(_step, far))))
        yield join(sentences)
    yield from notices_on_positions(update)


def notices_on_positions(update: Update) -> Iterator[Text]:
    if update.unplaced:
        heading = Text(
            "Positions of places that the plan does not have", "Posisi tempat yang tidak ada di rencana"
        )
        yield _headed(heading, update.unplaced)


def _origin(change: Change) -> Text:
    carried, dropped = inherited(change)
    if not change.is_new:
        kinds = [label for figure, label in LABELS.items() if figure in change.given]
        return _headed(
            Text("New figures for {name}", "Angka baru untuk {name}", name=change.plan.title), kinds
        )
    base = change.base.title
    sentences = [
        Text("{name} is based on {base}.", "{name} disusun dari {base}.", name=change.plan.title, base=base)
    ]
    sentences += [_headed(Text("Carried on", "Tetap berlaku"), carried)] if carried else []
    sentences += [_headed(Text("Left behind", "Tidak dibawa"), dropped)] if dropped else []
    return join(sentences)


def _headed(heading: Text, items: Sequence[Text | str]) -> Text:
    return Text("{heading}: {items}.", "{heading}: {items}.", heading=heading, items=listing(items, most=9))


def _step(line: Line) -> Text:
    before, after = ("-" if value is None else value for value in (line.before, line.after))
    return Text("{place} ({a} → {b})", "{place} ({a} → {b})", place=line.place, a=before, b=after)
