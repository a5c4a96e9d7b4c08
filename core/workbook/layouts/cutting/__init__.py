"""Step one: a sheet is cut into tables, once stopping at every gap and once bridging them."""

from core.job import Job
from core.workbook.layouts.cutting.captions import add_captions
from core.workbook.layouts.cutting.cutter import Cutter
from core.workbook.layouts.table import Table
from core.workbook.layouts.view import View


def cut_tables(view: View, job: Job) -> list[Table]:
    """They may overlap: later steps choose among them."""
    tables: dict[object, Table] = {}
    has_gaps = any(
        len(lines) and lines[-1] - lines[0] >= len(lines) for lines in (view.sheet.rows, view.sheet.columns)
    )
    for bridging in (True, False):
        cut = Cutter(view, job, bridging=bridging).tables()
        add_captions(view, cut)
        for table in cut:
            columns = tuple((column.index, column.holds_names) for column in table.columns)
            tables.setdefault((table.header, table.rows.tobytes(), columns), table)
        if len(cut) == 1 and not has_gaps:
            break
    return list(tables.values())
