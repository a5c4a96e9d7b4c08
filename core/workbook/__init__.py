"""Opening and saving workbooks."""

from core.workbook.months import find_plan, next_month_name
from core.workbook.numbers import is_closed_word, parse_number
from core.workbook.remarks import Place, Refusal, Remark
from core.workbook.safe_save import SaveError, Stamp, replacing, stamp_of

__all__ = [
    "Place",
    "Refusal",
    "Remark",
    "SaveError",
    "Stamp",
    "find_plan",
    "is_closed_word",
    "next_month_name",
    "parse_number",
    "replacing",
    "stamp_of",
]
