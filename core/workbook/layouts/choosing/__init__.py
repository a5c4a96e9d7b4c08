"""Steps three and four: readings are fitted together, weighed by their evidence, and chosen."""
