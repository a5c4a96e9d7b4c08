"""The strongest evidence: the model that Excel's Solver keeps in a sheet's hidden names, in any language."""
