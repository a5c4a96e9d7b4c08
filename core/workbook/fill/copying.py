"""Makes the filled copy, then opens it as the reader will, and lists whatever still differs from the plan."""

import tempfile
from collections.abc import Sequence
from dataclasses import field, replace
from functools import cache, cached_property
from pathlib import Path

from core import workbook
from core.exact import product
from core.frozen import frozen
from core.job import UNWATCHED, Job
from core.monthly import Side
from core.plan import Book
from core.solution import Solution
from core.text import Language, Text, join, listing
from core.workbook import Refusal, SaveError, replacing
from core.workbook.choices import Choice
from core.workbook.fill.added import CHANGES, RESULT, is_marked
from core.workbook.fill.cells import Value, with_values
from core.workbook.fill.choice_rows import as_rows
from core.workbook.fill.differences import POINT, Difference, differences
from core.workbook.fill.own import Own
from core.workbook.fill.package import Package, is_untouched_copy
from core.workbook.fill.pages import Page
from core.workbook.fill.results import Spot, new_results
from core.workbook.fill.sheets import Sheets, layout_of
from core.workbook.fill.transcript import Inputs, is_portable, transcribed
from core.workbook.fill.writes import Allocating, Cells, Write, edited_figures, matches
from core.workbook.formats import load
from core.workbook.grid import Sheet
from core.workbook.layouts.view import views_of
from core.workbook.reading import Figure, Reading
from core.workbook.safe_save import stamp_of
from core.workbook.sheet_writer import unique_title

_MOST_ROWS = 1_048_576


@frozen
class Filling:
    """A copy that is ready to be written, and all that it changes."""

    originals: tuple[Path, ...]
    suffix: str
    content: bytes = field(repr=False)
    writes: tuple[Write, ...]
    added: tuple[tuple[str, Text | None], ...]
    """The name of each sheet that it gains, and what that holds."""
    listed: tuple[Difference, ...]
    formulas: int
    """How many formulas get a new result."""
    notes: tuple[Text, ...]

    @property
    def summary(self) -> Text:
        allocated = sum(write.figure is Figure.ALLOCATION for write in self.writes)
        parts = (
            (allocated, Text("allocation cells: {n}", "sel alokasi: {n}", n=allocated)),
            (
                edited := len(self.writes) - allocated,
                Text("edited figures: {n}", "angka yang diubah: {n}", n=edited),
            ),
            (
                self.added,
                Text(
                    "added sheets: {names}",
                    "lembar tambahan: {names}",
                    names=listing([name for name, _ in self.added]),
                ),
            ),
        )
        return Text(
            "Written into the copy of “{name}”: {parts}.",
            "Ditulis ke salinan “{name}”: {parts}.",
            name=self.originals[0].name,
            parts=join(
                [text for count, text in parts if count] or [Text("nothing new", "tidak ada yang baru")], "; "
            ),
        )

    def write(self, path: Path) -> None:
        """Over nothing but an earlier copy that nobody has saved since. Raises SaveError."""
        if path.suffix.lower() != self.suffix:
            raise SaveError(
                Text(
                    "Excel opens this copy only if its name ends in {suffix}.",
                    "Excel hanya dapat membuka salinan ini jika namanya berakhiran {suffix}.",
                    suffix=self.suffix,
                )
            )
        if stamp := stamp_of(path):
            if stamp in map(stamp_of, self.originals):
                raise SaveError(
                    Text(
                        "“{name}” is the original, which is never changed. Choose another name.",
                        "“{name}” adalah berkas asli, yang tidak pernah diubah. Pilih nama lain.",
                        name=path.name,
                    )
                )
            if stamp.size and not is_untouched_copy(path):
                raise SaveError(
                    Text(
                        "“{name}” exists, and may hold somebody's work. Choose another name.",
                        "“{name}” sudah ada dan mungkin berisi pekerjaan seseorang. Pilih nama lain.",
                        name=path.name,
                    )
                )
        with replacing(path) as temporary:
            temporary.write_bytes(self.content)


def prepare(
    own: Own, book: Book, solutions: Sequence[Solution], language: Language, job: Job = UNWATCHED
) -> Filling:
    """The copy opens as `book`, and holds the allocations of `solutions`. Raises SaveError or Refusal."""
    job.report(Text("Filling a copy of {name}", "Mengisi salinan {name}", name=own.paths[0].name))
    try:
        with tempfile.TemporaryDirectory(prefix="salur-") as folder:
            return _Copier(own, book, solutions, language, Path(folder), job).filling()
    except OSError as error:
        reason = Text(
            "The copy could not be made: {cause}",
            "Salinan tidak dapat dibuat: {cause}",
            cause=error.strerror or "",
        )
        raise SaveError(reason) from error


class _Copier:
    def __init__(
        self, own: Own, book: Book, solutions: Sequence[Solution], language: Language, folder: Path, job: Job
    ) -> None:
        self._own, self._book, self._solutions, self._job = own, book, solutions, job
        self._originals = own.paths
        self._notes: list[Text] = []
        # Under the original's name, since a plan that names no month is called after its file.
        self._draft = folder / f"{own.paths[0].stem}.xlsx"
        self._content, self._cells = self._gathered()
        if not own.is_current:
            raise SaveError(
                Text(
                    "“{name}” has changed since it was opened. Open it again first.",
                    "“{name}” berubah sejak dibuka. Buka lagi dahulu.",
                    name=own.paths[0].name,
                )
            )
        sheets = list(self._cells.sheets.values())
        self._earlier = [sheet.name for sheet in sheets if is_marked(sheet, RESULT, CHANGES)]
        self._old_lists = [sheet.name for sheet in sheets if is_marked(sheet, CHANGES)]
        self._taken = [sheet.name for sheet in sheets if sheet.name not in self._earlier]
        self._sheets = Sheets(language, cache(self._new_name))
        self._supplied: list[Page] = []
        if own.is_addition:
            self._make_whole()
        self._matches = matches(self._own, book.plans)

    def filling(self) -> Filling:
        allocating = Allocating(self._cells, self._job)
        pages = self._pages(allocating)
        edited = edited_figures(list(self._matches.values()), self._cells, self._job)
        # An edit that leaves the copy unreadable, or raises a question in it, is listed and not written.
        for writes in ([*edited, *allocating.writes], allocating.writes)[not edited :]:
            package, results = self._patched(writes, pages)
            carried = self._choice_rows(package)
            content = self._with_list(package, carried)
            listed = self._differences(content)
            if listed is not None and not any(map(self._is_new_question, listed)):
                break
        opens = listed is not None
        if listed is None:
            as_read = replace(self._book, plans=self._own.plans)
            listed = list(differences(as_read, self._book, self._own.spellings))
        if listed:
            content = self._with_list(package, [*carried, *listed])
        pages += [self._sheets.changes([])] if listed or carried else []
        if not opens or (listed and self._differences(content) != []):
            self._notes.append(
                Text(
                    "Salur will not open this copy as the same plan by itself. Save the plan too.",
                    "Salur tidak dapat langsung membuka salinan ini sebagai rencana yang sama. Simpan juga "
                    "rencananya.",
                )
            )
        if self._own.is_saved_by_salur and (edited or listed):
            self._notes.append(
                Text(
                    "Any report that Salur saved in this workbook still shows the plan before your edits.",
                    "Laporan yang disimpan Salur di buku kerja ini masih memuat rencana sebelum diubah.",
                )
            )
        is_macro_name = self._main is not None and self._main.suffix.lower() == ".xlsm"
        return Filling(
            self._originals,
            ".xlsm" if package.has_macros or is_macro_name else ".xlsx",
            content,
            tuple(sorted(writes, key=lambda write: write.spot)),
            tuple((page.name, page.about) for page in (*self._supplied, *pages)),
            tuple(listed),
            results,
            (*allocating.notes, *self._notes),
        )

    def _is_new_question(self, difference: Difference) -> bool:
        """One that the workbook raised already is not an edit's doing, though a plan may lack it."""
        _, kind, _, key, _, now = difference
        asked = (point.key for plan in self._own.plans for point in plan.points)
        return kind == POINT and now is None and key not in asked

    def _gathered(self) -> tuple[bytes, Cells]:
        """One package: the first .xlsx file, with the sheets of the other files after its own."""
        sources = {path: load(path, self._job) for path in self._own.paths}
        self._main = main = next((path for path, source in sources.items() if source.is_xlsx), None)
        sheets = {(sheet.file, sheet.name): sheet for source in sources.values() for sheet in source.sheets}
        if main and len(sources) == 1:
            return main.read_bytes(), Cells(sheets)
        package, names, lost = Package(main.read_bytes() if main else None), {}, 0
        for (path, name), sheet in sheets.items():
            names[path, name] = name if path == main else unique_title(sheet.title, package.sheets)
            if path != main:
                page, unread = transcribed(sheet, names[path, name], lambda: self._inputs, self._job)
                self._put(package, page)
                lost += unread
        if main is None:
            shared = {
                key: meaning for sheet in sheets.values() for key, meaning in sheet.workbook_names.items()
            }
            package.define({key: meaning for key, meaning in shared.items() if is_portable(key, meaning)})
        note = Text(
            "{names} cannot be filled in place, so the cells are copied into a new .xlsx in the same layout, "
            "without colours or pictures.",
            "{names} tidak dapat diisi langsung, jadi isinya disalin ke .xlsx baru dengan susunan yang sama, "
            "tanpa warna dan gambar.",
            names=listing([path.name for path in sources if path != main]),
        )
        left_out = Text(
            "Formulas that Salur cannot read are left out: {count}.",
            "Rumus yang tidak terbaca oleh Salur tidak disalin: {count}.",
            count=lost,
        )
        self._notes += [note, left_out] if lost else [note]
        self._draft.write_bytes(content := package.content(self._job))
        copied = {sheet.name: sheet for sheet in load(self._draft, self._job).sheets}
        return content, Cells({origin: copied[name] for origin, name in names.items()})

    def _make_whole(self) -> None:
        """A file of new figures gains what its base supplied, and is then a workbook like any other."""
        own, package = self._own, Package(self._content)
        if own.lacks:
            self._supplied.append(self._sheets.lacking(own, self._usual_side))
            self._put(package, self._supplied[0])
            self._content = package.content(self._job)
        if reading := self._read(self._content):
            self._own = replace(Own.of_reading([self._draft], reading), spellings=own.spellings)
            self._cells = Cells({(s.file, s.name): s for s in load(self._draft, self._job).sheets})

    @cached_property
    def _usual_side(self) -> Side:
        """The one that runs down in their tariffs."""
        model = self._own.base or self._own
        return layout_of(model.plans[-1], model.sources[-1]).down

    @cached_property
    def _inputs(self) -> Inputs:
        return {
            at: None if value is None or located.is_derived else product(value, located.factor)
            for at, located, value in self._own.inputs(self._job)
        }

    @cached_property
    def _input_spots(self) -> set[Spot | None]:
        return set(map(self._cells.spot, self._inputs))

    def _new_name(self, wanted: str) -> str:
        """A sheet that Salur added before is written anew under its name."""
        name = unique_title(wanted, self._taken)
        self._taken.append(next((own for own in self._earlier if own.casefold() == name.casefold()), name))
        return self._taken[-1]

    def _pages(self, allocating: Allocating) -> list[Page]:
        pages = []
        solved = [solution for solution in self._solutions if solution.total_cost is not None]
        if unsolved := [each.plan.title for each in self._solutions if each.total_cost is None]:
            note = Text(
                "{names}: there is no allocation to write.",
                "{names}: tidak ada alokasi untuk ditulis.",
                names=listing(unsolved),
            )
            self._notes.append(note)
        if any(solution.unconfirmed for solution in solved):
            self._notes.append(Text("The plan still needs checking.", "Rencana ini masih perlu diperiksa."))
        for solution in solved:
            match = self._matches.get(solution.plan.title)
            if not allocating.fill(solution, match):
                layout = layout_of(solution.plan, match.sources if match else {})
                layout = layout if match else replace(layout, down=self._usual_side)
                pages.append(self._sheets.allocation(solution, layout, is_alone=len(self._book.plans) == 1))
        if any(each.plan.is_network or each.together or each.plan.lot or each.plan.truck for each in solved):
            pages.append(self._sheets.details(solved))
        return pages

    def _patched(self, writes: Sequence[Write], pages: Sequence[Page]) -> tuple[Package, int]:
        """With the number of formulas whose results change."""
        package, sheets = Package(self._content), list[Sheet](self._cells.sheets.values())
        # Results of other months stay when only some are filled, but a list of changes is always made anew.
        stale = self._earlier if len(self._solutions) == len(self._book.plans) else self._old_lists
        pages = [*map(self._sheets.emptied, stale), *pages]
        values: dict[Spot, Value] = {write.spot: write.after for write in writes}
        replaced = {page.name for page in pages}
        results = new_results(
            sheets, package.tables(), values, replaced, lambda spot: spot in self._input_spots, self._job
        )
        values |= results
        for name, part in package.sheets.items():
            if own := {spot[1:]: value for spot, value in values.items() if spot.sheet == name}:
                package[part] = with_values(package[part], own, self._job)
        if None in results.values():
            package.ask_for_recalculation()
        for page in pages:
            self._put(package, page)
        return package, len(results)

    def _choice_rows(self, package: Package) -> list[Difference]:
        if self._own.choice == Choice():
            return []
        self._draft.write_bytes(package.content(self._job))
        views = views_of(load(self._draft, self._job).sheets, self._job)
        names = [view.sheet.name for view in views]
        moved = {index: names.index(sheet.name) for index, sheet in enumerate(self._cells.sheets.values())}
        return list(as_rows(self._own.choice, views, moved))

    def _with_list(self, package: Package, rows: Sequence[Difference]) -> bytes:
        if rows:
            self._put(package, self._sheets.changes(rows))
        return package.content(self._job)

    def _put(self, package: Package, page: Page) -> None:
        if page.height > _MOST_ROWS:
            raise SaveError(
                Text(
                    "“{name}” would have more rows than Excel holds.",
                    "“{name}” melebihi batas baris Excel.",
                    name=page.name,
                )
            )
        page.put_into(package, self._job)

    def _read(self, content: bytes) -> Reading | None:
        self._draft.write_bytes(content)
        try:
            return workbook.read_files([self._draft], job=self._job)
        except Refusal:
            return None

    def _differences(self, content: bytes) -> list[Difference] | None:
        """None if the copy does not open."""
        reading = self._read(content)
        return list(differences(reading.book, self._book, self._own.spellings)) if reading else None
