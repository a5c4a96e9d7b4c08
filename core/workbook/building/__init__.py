"""From a draft to a Plan: every cell is read, checked and converted, and every doubt is recorded."""
