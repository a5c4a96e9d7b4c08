"""From files to a Reading: Salur's own layout, the user's ranges, or a search for the tables."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from core.job import Job
from core.months import month_in
from core.text import Text
from core.workbook.building.book import Built, build_book
from core.workbook.choices import Choice, ChoiceStore
from core.workbook.corrections import Corrections, corrected, points_of
from core.workbook.fill.added import carried_choice, with_changes
from core.workbook.finding import Finding
from core.workbook.formats import load, refusals
from core.workbook.formats.refusals import refusing
from core.workbook.layouts.view import views_of
from core.workbook.reading import Found, Incomplete, Reading
from core.workbook.remarks import Place, Refusal, Remark
from core.workbook.safe_save import stamp_of

_REMEMBERED = Text(
    "The file was read with the import choices that you made for one of the same shape.",
    "Berkas dibaca dengan pilihan impor yang pernah Anda buat untuk berkas berbentuk sama.",
)


def read(paths: Sequence[Path], choices: ChoiceStore | None, job: Job) -> Reading:
    with refusing(paths):
        files = Files(paths, job)
        if choice := carried_choice(files.views):
            with suppress(Refusal), refusing(paths):
                return files.read(choice, job).reading
        if choices and (choice := choices.recall(files.views)):
            with suppress(Refusal), refusing(paths):
                reading = files.read(choice, job).reading
                return replace(reading, notices=(*_remembered(reading, paths[0]), *reading.notices))
        return files.read(Choice(), job).reading


def _remembered(reading: Reading, path: Path) -> list[Remark]:
    """Each reply that was given again unasked is told with its question."""
    choice = reading.choice
    points = {point.key: point for plan in reading.book.plans for point in plan.points if point.decision}
    told = [
        Remark(
            Text(
                "Your earlier choice, “{reply}”, was applied again to this: {point}",
                "Pilihan Anda sebelumnya, “{reply}”, dipakai lagi untuk ini: {point}",
                reply=reply.label,
                point=points[key].message,
            )
        )
        for key, reply in choice.replies.items()
        if key in points
    ]
    is_all_told = told and replace(choice, replies={}) == Choice()
    return told if is_all_told else [*told, Remark(_REMEMBERED, Place(path))]


def find(paths: Sequence[Path], choices: ChoiceStore | None, job: Job) -> Found:
    from core.workbook.building.figures import figures_of_plan

    try:
        reading = read(paths, choices, job)
    except Incomplete as incomplete:
        return Found(incomplete.figures, incomplete.positions, incomplete.notices)
    if reading.faults:
        raise Refusal(reading.faults)
    plans = reading.book.plans
    figures = (
        figures_of_plan(plan, is_named=len({own.name for own in plans}) > 1 or bool(month_in(plan.name)))
        for plan in plans
    )
    return Found(tuple(figures), reading.book.positions, reading.notices)


class Files:
    """Some files, loaded once, which can then be read in several ways."""

    def __init__(self, paths: Sequence[Path], job: Job) -> None:
        self._paths, self._stamp = paths, stamp_of(paths[0])
        self._sources, faults = [], list[Remark]()
        for path in dict.fromkeys(paths):
            try:
                self._sources.append(load(path, job))
            except Refusal as refusal:
                faults += refusal.faults
        if faults:
            raise Refusal(faults)
        self._sheets = [sheet for source in self._sources for sheet in source.sheets]
        self.views = views_of(self._sheets, job)
        """As they are in the files."""
        if not any(view.looks.any() for view in self.views):
            raise refusals.refuse(paths[0], refusals.EMPTY)
        self._findings: list[tuple[Corrections, Finding]] = []

    def finding(self, corrections: Corrections, job: Job) -> Finding:
        if not self._findings or self._findings[-1][0] != corrections:
            views = views_of(corrected(self._sheets, corrections, job), job) if corrections else self.views
            self._findings = [(corrections, Finding(views, self._sources[0].attachments, job))]
        return self._findings[-1][1]

    def read(self, choice: Choice, job: Job) -> Built:
        finding = self.finding(choice.corrections, job)
        layout = finding.laid_out(choice, job)[0]
        if not layout.drafts and not layout.unopened:
            raise finding.refusal(job)
        settings, fixes = finding.settings, points_of(self._sheets, choice.corrections)
        built = build_book(layout, settings.applied_to if settings else lambda plan: plan, job)
        book = built.reading.book
        plans = (
            tuple(replace(plan, points=plan.points + fixes) for plan in book.plans) if fixes else book.plans
        )
        book = replace(book, plans=plans, positions=finding.positions(plans, job))
        is_lone_xlsx = (
            len(self._sources) == 1 and self._sources[0].is_xlsx and self._paths[0].suffix.lower() == ".xlsx"
        )
        reading = replace(
            built.reading,
            book=settings.applied_to_book(book) if settings else book,
            has_results=bool(settings and any(v.sheet.name in settings.results for v in finding.views)),
            can_overwrite=built.is_lossless and finding.is_all_read and is_lone_xlsx and choice == Choice(),
            stamp=self._stamp,
            choice=choice,
        )
        return built._replace(reading=with_changes(reading, finding.added))
