"""A solve replayed for people: each tableau along the way, its loops, and a sentence on each step."""

from core.steps.frame import Frame, Stage
from core.steps.loop import Loop, Price
from core.steps.replay import Steps

__all__ = ["Frame", "Loop", "Price", "Stage", "Steps"]
