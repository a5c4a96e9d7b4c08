"""What Excel's number formats say about a number: that it is a date, a percentage or rupiah."""

import re
from collections.abc import Mapping

from core.workbook.grid import Kind

_BUILT_IN = {9: Kind.PERCENT, 10: Kind.PERCENT} | dict.fromkeys((*range(14, 23), 45, 46, 47), Kind.DATE)
_LITERALS = re.compile(r'"[^"]*"|\[[^]]*\]|[\\_*].')


def kind_shown_by(format_id: int, custom: Mapping[int, str]) -> int:
    if format_id not in custom:
        return _BUILT_IN.get(format_id, Kind.NUMBER)
    code = custom[format_id].lower()
    if re.search("rp|idr", code.replace("\\", "")):
        return Kind.RUPIAH
    symbols = _LITERALS.sub("", code).replace("general", "")
    if "%" in symbols:
        return Kind.PERCENT
    return Kind.DATE if re.search("[dmyh]", symbols) and "#" not in symbols else Kind.NUMBER
