"""What the reports say, as plain data. `gui.printing` puts it on pages and `sheets` on worksheets."""

from core.report.contents import NotPrintable, report_sections
from core.report.options import Office, Orientation, Paper, Part, ReportOptions, Signer

__all__ = [
    "NotPrintable",
    "Office",
    "Orientation",
    "Paper",
    "Part",
    "ReportOptions",
    "Signer",
    "report_sections",
]
