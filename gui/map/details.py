"""Beside the map: every place with its figures, or the chosen one with its routes."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton, QWidget

from core.geography.scene import Leg, Scene
from core.geography.wording import NO_POSITION, about, facts, left_off, load
from core.plan import name_key
from core.text import Text, join
from gui.language import say, tr
from gui.map.layout import Focus
from gui.map.place_list import Item, PlaceList
from gui.map.style import palette_for
from gui.map.view import window_look
from gui.theme import colours
from gui.widgets import button, card, column, label, row, search_field, tooltip


class Details(QWidget):
    chosen = Signal(object)
    """A Focus, or None."""
    opened = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._shown: tuple[Scene, Focus | None, Sequence[Text]] | None = None
        self._subject: int | None = None
        """The place whose routes are listed; None while all places are."""
        self._is_choosing = False
        self.search = search_field()
        self.search.setMaximumWidth(self.maximumWidth())
        self.missing = label(role="error", wrap=True)
        self.title = label(role="heading", wrap=True)
        self.lines = label(role="muted", wrap=True)
        self.route = label(wrap=True)
        self._route_card = card(column(self.route, margins=(8, 4, 8, 4)), "info-card")
        self.list = PlaceList(tr("Places", "Tempat"))
        self.back = button(tr("All places", "Semua tempat"), lambda: self.chosen.emit(None), "small")
        self.to_table = button(tr("Show in table", "Lihat di tabel"), self.opened.emit, "small")
        self.estimate = QPushButton(tr("Estimate tariffs from distance…", "Perkirakan tarif dari jarak…"))
        layout = column(self.search, self.missing, self.title, self.lines, spacing=4)
        layout.addWidget(self.list, 1)
        layout.addLayout(
            column(self._route_card, self.estimate, row(self.back, self.to_table, spacing=6), spacing=4)
        )
        self.setLayout(layout)
        self.search.textChanged.connect(self._fill)
        self.list.chosen.connect(self._choose)
        self.list.activated.connect(self._enter)

    def show_scene(self, scene: Scene, focus: Focus | None, more: Sequence[Text] = ()) -> None:
        """`more` is said of a chosen route, after what the scene knows."""
        self._shown = scene, focus, more
        if not self._is_choosing:
            self._subject = focus.site if focus else None
        self._fill()

    def _choose(self, focus: Focus) -> None:
        """Moving along a list leaves it in place."""
        self._is_choosing = True
        self.chosen.emit(focus)
        self._is_choosing = False

    def _enter(self) -> None:
        if self._subject is None and self._shown:
            self.chosen.emit(self._shown[1])
        else:
            self.opened.emit()

    def _fill(self) -> None:
        if not self._shown:
            return
        scene, focus, more = self._shown
        subject = self._subject
        self.search.setVisible(subject is None)
        self.missing.setVisible(subject is None and bool(scene.unplaced))
        self.missing.setText(say(left_off(scene.unplaced, most=2)))
        self.missing.setToolTip(tooltip(say(left_off(scene.unplaced, most=40))))
        for widget in (self.title, self.lines):
            widget.setVisible(subject is not None)
        for each in (self.back, self.to_table):
            each.setVisible(focus is not None)
        self._route_card.setVisible(bool(focus and focus.target is not None))
        if focus and focus.target is not None:
            title, *lines = about(scene, *focus)
            self.route.setText(say(join([title, join([*lines, *more], " · ")], "\n")))
        if subject is None:
            self._list_all(scene, focus)
            return
        title, *lines = about(scene, subject)
        self.title.setText(say(title))
        self.lines.setText(say(join(lines, " · ")))
        legs = {Focus(*leg[:2]): leg for leg in scene.legs if subject in leg[:2]}
        self.list.fill(list(legs), lambda route: _leg_item(scene, legs[route], subject), focus)

    def _list_all(self, scene: Scene, focus: Focus | None) -> None:
        """The largest changes first; or warehouses, then those who go short, then the rest."""
        wanted, sites = name_key(self.search.text()), scene.sites
        found = [number for number, site in enumerate(sites) if wanted in site.key]
        changed = [leg for leg in scene.legs if leg.change] if scene.is_compared else []
        if changed:
            changed.sort(key=lambda leg: -abs(leg.change))
            named = set(found)
            legs = {Focus(*leg[:2]): leg for leg in changed if not named.isdisjoint(leg[:2])}
            self.list.fill(list(legs), lambda route: _change_item(scene, legs[route]), focus)
        else:
            found.sort(key=lambda number: (not sites[number].is_warehouse, not sites[number].unmet))
            self.list.fill(list(map(Focus, found)), lambda place: _place_item(scene, place.site), focus)


def _place_item(scene: Scene, number: int) -> Item:
    site = scene.sites[number]
    colour = palette_for(window_look()).of_warehouse(number if site.is_warehouse else site.supplier)
    note = say(join([*([] if site.position else [NO_POSITION]), *facts(site, scene)], " · "))
    warning = colours().danger if site.unmet else None
    return Item(site.name, note, colour, site.is_warehouse, not site.position, warning)


def _change_item(scene: Scene, leg: Leg) -> Item:
    palette, change = palette_for(window_look()), say(scene.units.quantity(leg.change, signed=True))
    note = tr(
        "{change} from {name}", "{change} dari {name}", change=change, name=scene.sites[leg.origin].name
    )
    return Item(scene.sites[leg.target].name, note, palette.more if leg.change > 0 else palette.less)


def _leg_item(scene: Scene, leg: Leg, subject: int) -> Item:
    leaves = leg.origin == subject
    other = scene.sites[leg.target if leaves else leg.origin]
    name = (
        tr("to {name}", "ke {name}", name=other.name)
        if leaves
        else tr("from {name}", "dari {name}", name=other.name)
    )
    colour = palette_for(window_look()).of_warehouse(leg.origin)
    return Item(name, say(load(leg, scene)), colour, other.is_warehouse)
