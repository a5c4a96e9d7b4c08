"""Salur beside OR-Tools, POT and HiGHS, and the window under load."""
