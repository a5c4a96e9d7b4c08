"""The map as a finished picture, for the report and for a file of its own."""

from collections.abc import Sequence
from math import ceil
from pathlib import Path

import numpy as np
from PySide6.QtCore import QBuffer, QIODevice
from PySide6.QtGui import QColor, QImage, QImageWriter, QPainter

from core.exact import total
from core.geography import NoMap
from core.geography.positions import Positions
from core.geography.scene import Scene, can_be_added, scene_of
from core.geography.wording import left_off
from core.solution import Solution, Status
from core.text import Language, Text, join, listing
from core.workbook.safe_save import replacing
from gui.charts.canvas import Canvas, Picture, Ruler, canvas_on, gap, stacked
from gui.charts.chart import Chart, Room, screen_look
from gui.map.frame import SIDE_MARGINS, Frame
from gui.map.key import draw_scale, legend, scale_area
from gui.map.layout import Layout, Showing
from gui.map.painting import paint_map
from gui.map.style import palette_for

_FILE_WIDTH, _FILE_HEIGHT, _FILE_MARGIN, _FILE_SHARPNESS = 1100, 1100, 24, 2
_MARGIN_EMS = 3.5

_TITLES = {
    Showing.FLOWS: Text("Distribution map", "Peta penyaluran"),
    Showing.AREAS: Text("Service areas", "Wilayah layanan"),
    Showing.CHANGES: Text("Changes in shipments", "Perubahan pengiriman"),
}


def map_chart(solutions: Sequence[Solution], positions: Positions) -> Chart:
    """Of the first commodity, with its months added up."""
    drawn = _like_the_first(solutions)
    return chart_of(scene_of([solution.plan for solution in drawn], drawn, positions), drawn)


def _like_the_first(solutions: Sequence[Solution]) -> list[Solution]:
    return [solution for solution in solutions if can_be_added((solutions[0].plan, solution.plan))]


def chart_of(
    scene: Scene, solutions: Sequence[Solution], showing: Showing = Showing.FLOWS, title: Text | None = None
) -> Chart:
    def body(room: Room) -> Picture:
        em, points = room.look.em, scene.points[scene.placed]
        note = [gap(em / 3), room.remark(left_off(scene.unplaced))] if scene.unplaced else []
        across, down = np.ptp(points, axis=0) + 0.1 if len(points) else (2, 1)
        wanted = max(
            (room.width - SIDE_MARGINS * em * _MARGIN_EMS) * down / across + 2 * em * _MARGIN_EMS,
            room.width / 2,
        )
        height = min(wanted, room.most_height - 4 * em - sum(part.height for part in note))
        frame = Frame.around(points, room.width, max(height, 12 * em), em * _MARGIN_EMS)
        layout = Layout(scene, frame, em, showing)

        def draw(canvas: Canvas) -> None:
            paint_map(canvas, layout, room.look, kept_clear=[scale_area(frame, em)])
            draw_scale(canvas, frame, room.look)
            canvas.box(frame.area, edge=palette_for(room.look).shore, weight=em / 14)

        return stacked([Picture(frame.height, draw), gap(em / 2), legend(layout, room), *note])

    return Chart(title or _TITLES[showing], _caption(solutions), body)


def _caption(solutions: Sequence[Solution]) -> Text:
    first, last = solutions[0].plan, solutions[-1].plan
    parts: list[Text | str] = [first.title if len(solutions) == 1 else f"{first.name} – {last.title}"]
    solved = [solution for solution in solutions if solution.total_cost is not None]
    if solved:
        shipped = first.units.quantity(total(solution.total_shipped for solution in solved))
        money = first.units.money(total(s.total_cost for s in solved if s.total_cost is not None))
        if first.transit:
            parts.append(Text("{amount} of demand met", "{amount} permintaan terpenuhi", amount=shipped))
        else:
            parts.append(Text("{amount} delivered", "{amount} terkirim", amount=shipped))
        if first.maximize:
            parts.append(Text("total profit {money}", "total keuntungan {money}", money=money))
        else:
            parts.append(Text("total cost {money}", "total biaya {money}", money=money))
    if any(not solution.plan.estimated.isdisjoint(solution.quantities) for solution in solved):
        parts.append(Text("with estimated tariffs", "dengan tarif perkiraan"))
    parts += dict.fromkeys(s.verdict for s in solutions if s.unconfirmed or s.status is not Status.OPTIMAL)
    return join(filter(None, parts), " · ")


def write_map(
    solutions: Sequence[Solution], positions: Positions, path: Path, language: Language
) -> tuple[Text, ...]:
    """Of the first commodity, with its months added up. Returns what the picture leaves out."""
    from gui.printing.pdf import ensure_application

    drawn = _like_the_first(solutions)
    scene = scene_of([solution.plan for solution in drawn], drawn, positions)
    if not scene.is_solved:
        raise NoMap(Text("There is no allocation to draw.", "Tidak ada alokasi untuk digambar."))
    if not scene.placed:
        raise NoMap(
            Text(
                "No map was written, because no place has a position: {names}. Give Latitude and Longitude "
                "columns, in the workbook or in a file of their own, or set the positions on the Map tab.",
                "Peta tidak dibuat karena belum ada tempat yang memiliki posisi: {names}. Berikan kolom "
                "Lintang dan Bujur, di buku kerja atau di berkas tersendiri, atau atur posisinya di "
                "tab Peta.",
                names=listing(scene.unplaced),
            )
        )
    ensure_application()
    write_picture(chart_of(scene, drawn), path, language)
    notices = [left_off(scene.unplaced, most=len(scene.unplaced))] if scene.unplaced else []
    if len(drawn) < len(solutions):
        shown = listing([solution.plan.title for solution in drawn])
        notices.append(Text("The map shows only {plans}.", "Peta hanya menampilkan {plans}.", plans=shown))
    return tuple(notices)


def write_picture(chart: Chart, path: Path, language: Language) -> None:
    """A PNG. After SaveError, an older file is as it was."""
    ruler, inside = Ruler(), _FILE_WIDTH - 2 * _FILE_MARGIN
    picture = chart.picture(Room(inside, _FILE_HEIGHT, screen_look(language, dark=False, size=14), ruler))
    height = ceil(picture.height) + 2 * _FILE_MARGIN
    image = QImage(_FILE_WIDTH * _FILE_SHARPNESS, height * _FILE_SHARPNESS, QImage.Format.Format_RGB32)
    image.fill(QColor("white"))
    with QPainter(image) as painter:
        painter.scale(_FILE_SHARPNESS, _FILE_SHARPNESS)
        with canvas_on(painter, ruler) as canvas, canvas.moved(_FILE_MARGIN, _FILE_MARGIN):
            picture.draw(canvas)
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    QImageWriter(buffer, b"png").write(image)
    with replacing(path) as temporary:
        temporary.write_bytes(buffer.data().data())
