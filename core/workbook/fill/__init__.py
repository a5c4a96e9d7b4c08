"""Writes the allocation into a copy of the office's own workbook. The way in is `copying.prepare`."""
