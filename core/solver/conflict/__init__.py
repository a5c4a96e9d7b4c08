"""Finds which rules conflict, says so in a planner's words, and finds what is attainable instead."""
