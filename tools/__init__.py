"""Scripts that set up, test, package and measure Salur. None of this is shipped."""
