"""The map: one painter for the tab, the report and the picture file."""
