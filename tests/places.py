"""Where the published case's places are."""

from core.workbook import read_files
from resources import resource

PUBLISHED_POSITIONS = read_files([resource("sample.xlsx")]).book.positions
