"""Preparing the machine that Salur is run, tested or built on."""
