"""Trials that install a finished package and use it as a person would."""
