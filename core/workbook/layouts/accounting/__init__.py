"""Step five: every figure is used, worked out, aside or unconfirmed."""
