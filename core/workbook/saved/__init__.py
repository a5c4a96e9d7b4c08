"""The workbook that Salur saves: the office's three tables and a sheet of settings."""
