"""What is said of a place or a flow on the map."""

from collections.abc import Iterator, Sequence

from core.geography.scene import Leg, Scene, Site
from core.geography.sphere import kilometres
from core.plan import Position
from core.text import Text, join, listing
from core.units import Units

NO_POSITION = Text("No position yet", "Belum ada posisi")


def left_off(names: Sequence[str], most: int = 12) -> Text:
    return Text(
        "Not on the map, for want of a position: {names}.",
        "Tidak tampil di peta karena belum ada posisinya: {names}.",
        names=listing(names, most),
    )


def coordinates(position: Position) -> Text:
    """With points in both languages, as a web map takes them."""
    return Text.of(f"{position.latitude:.4f}, {position.longitude:.4f}")


def sends(site: Site, units: Units) -> Text:
    return Text("sends {amount}", "kirim {amount}", amount=units.quantity(site.sent))


def needs(site: Site, units: Units) -> Text:
    return Text("needs {amount}", "butuh {amount}", amount=units.quantity(site.demand))


def short_by(site: Site, units: Units) -> Text:
    return Text("short by {amount}", "kurang {amount}", amount=units.quantity(site.unmet))


def facts(site: Site, scene: Scene) -> Iterator[Text]:
    """What is wrong comes first."""
    if not scene.is_solved:
        return
    if site.unmet:
        yield short_by(site, scene.units)
    if site.is_full:
        yield Text("full", "penuh") if scene.months == 1 else Text("full at times", "pernah penuh")
    if site.sent or not site.is_destination:
        yield sends(site, scene.units)
    if site.demand or not site.is_warehouse:
        yield needs(site, scene.units)
    if site.left:
        yield Text("{amount} left", "sisa {amount}", amount=scene.units.quantity(site.left))


def load(leg: Leg, scene: Scene) -> Text:
    amount = scene.units.quantity(leg.amount)
    if not scene.is_compared or not leg.change:
        return amount
    change = scene.units.quantity(leg.change, signed=True)
    return Text("{amount} ({change})", "{amount} ({change})", amount=amount, change=change)


def about(scene: Scene, site: int, target: int | None = None) -> list[Text]:
    """A title, then lines, for a place or for the route from it to `target`."""
    here = scene.sites[site]
    if target is None:
        lines = [join(facts(here, scene), " · ")] if scene.is_solved else []
        return [
            Text.of(here.name),
            *lines,
            *([NO_POSITION] if here.is_suggested or not here.position else []),
        ]
    there = scene.sites[target]
    lines = [join([here.name, there.name], " → ")]
    if scene.is_solved:
        leg = next((leg for leg in scene.legs if leg[:2] == (site, target)), None)
        lines.append(load(leg, scene) if leg else Text("Not used", "Tidak dipakai"))
    if here.position and there.position:
        distance = round(float(kilometres(here.position, there.position)))
        lines.append(Text("{km} km in a straight line", "{km} km garis lurus", km=distance))
    return lines
