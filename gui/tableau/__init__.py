"""The transportation tableau: drawn, scrolled and edited like a spreadsheet."""
