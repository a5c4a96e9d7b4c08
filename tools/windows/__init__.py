"""Building the Windows installer."""
