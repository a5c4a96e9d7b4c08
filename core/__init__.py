"""Everything that Salur knows apart from its window. Nothing here imports Qt."""

__version__ = "2.0.0"
