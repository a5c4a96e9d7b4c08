"""Any file to sheets of cells. The format is told from the content, since names are often wrong."""

import re
import stat
import zipfile
from pathlib import Path

from core.job import Cancelled, Job
from core.pattern import lazy_pattern
from core.workbook.formats import refusals
from core.workbook.grid import MOST_BYTES, Source
from core.workbook.remarks import Refusal

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_XML_2003 = lazy_pattern(r"<(\w+:)?Workbook[\s>]")
_MHTML = lazy_pattern(r"\s*(MIME-Version|From: <Saved|X-Document-Type)", re.I)
_MARKUP = lazy_pattern(r"\s*<[a-z!?]", re.I)
_HAS_TAGS = lazy_pattern(r"<(\?xml|!doctype|html|table|style|tr)\b", re.I)
_OTHER_FORMAT = lazy_pattern(r"\s*(%PDF|\{\\rtf)")


def load(path: Path, job: Job) -> Source:
    try:
        return _load(path, job)
    except (Refusal, Cancelled):
        raise
    except (FileNotFoundError, NotADirectoryError) as error:
        raise refusals.refuse(path, refusals.MISSING) from error
    except PermissionError as error:
        raise refusals.refuse(path, refusals.FORBIDDEN) from error
    except MemoryError as error:
        raise refusals.refuse(path, refusals.OUT_OF_MEMORY) from error
    except Exception as error:  # Broken bytes can upset a parser in any way at all.
        raise refusals.refuse(path, refusals.DAMAGED) from error


def _load(path: Path, job: Job) -> Source:
    status = path.stat()
    if not stat.S_ISREG(status.st_mode):
        raise refusals.refuse(path, refusals.NOT_A_WORKBOOK)
    if status.st_size > MOST_BYTES:
        raise refusals.refuse(path, refusals.TOO_LARGE)
    with path.open("rb") as file:
        start = file.read(8)
    if not start:
        raise refusals.refuse(path, refusals.EMPTY)
    if start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _load_archive(path, job)
    if start == _COMPOUND_FILE:
        from core.workbook.formats.xls import read_xls

        return read_xls(path, job)
    return _load_text(path, job)


def _load_text(path: Path, job: Job) -> Source:
    from core.workbook.formats.delimited import read_delimited, sample_of

    sample, encoding = sample_of(path)
    if _OTHER_FORMAT.match(sample):
        raise refusals.refuse(path, refusals.NOT_A_WORKBOOK)
    if _MHTML.match(sample):
        from core.workbook.formats.web_page import read_mhtml

        return read_mhtml(path, job)
    if _MARKUP.match(sample) and _XML_2003.search(sample):
        from core.workbook.formats.xml_2003 import read_xml_2003

        return read_xml_2003(path, job)
    # A script may print a title or a warning before its table.
    may_be_a_page = _MARKUP.match(sample) or path.suffix.lower().startswith(".xls")
    if may_be_a_page and _HAS_TAGS.search(sample):
        from core.workbook.formats.web_page import read_html

        return read_html(path, encoding, job)
    return read_delimited(path, sample, encoding, job)


def _load_archive(path: Path, job: Job) -> Source:
    with zipfile.ZipFile(path) as archive:
        # zipfile never unpacks more than a member declares, so the declared sizes can be trusted.
        if sum(member.file_size for member in archive.infolist()) > MOST_BYTES:
            raise refusals.refuse(path, refusals.TOO_LARGE)
        if any(member.flag_bits & 1 for member in archive.infolist()):
            raise refusals.refuse(path, refusals.PASSWORD)
        if "META-INF/manifest.xml" in archive.namelist():
            from core.workbook.formats.ods import read_ods

            return read_ods(path, archive, job)
        from core.workbook.formats.xlsx import read_xlsx

        return read_xlsx(path, archive, job)
