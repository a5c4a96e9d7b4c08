"""What a proven Solution means for the planner: savings, sensitivity, fairer choices and the year."""
