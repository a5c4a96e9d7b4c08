"""The monthly round trip in the window: new figures in, and the allocation back out."""
