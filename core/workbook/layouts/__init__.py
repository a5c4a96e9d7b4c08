"""From sheets to drafts of plans: find the tables, take them apart, and fit the parts together by name."""
